"""Roots, exponentials and other numbers in text."""

import cmath
import math
import warnings

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import Poly, PolyFraction, PolyMatrix, s


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((text, math.sqrt(2)) for text in ["sqrt(2)", "√2", "√(2)", r"\sqrt{2}", "sqrt2", "np.sqrt(2)", "2^0.5"]),
        *((text, math.pi) for text in ["pi", "π", r"\pi", "math.pi"]),
        *((text, math.exp(-0.1)) for text in ["exp(-0.1)", "e^-0.1", "e^{-0.1}", r"\exp(-1/10)"]),
        ("1/e", 1 / math.e),
        ("√2/2", math.sqrt(0.5)),
        ("-1 + j√3", complex(-1, math.sqrt(3))),
        ("jsqrt(3)", 1j * math.sqrt(3)),
        ("2cos(0.1)", 2 * math.cos(0.1)),
        ("ln(2) + log(3)", math.log(6)),
        ("10^(-3/20)", 10**-0.15),
        ("exp(j pi/3)", cmath.exp(1j * math.pi / 3)),
    ],
)
def test_an_irrational_number_makes_the_value_numeric_and_says_so(text, value):
    with pytest.warns(pl.InexactWarning, match="is irrational, so the value is in floating point"):
        p = Poly(f"s + ({text})")
    assert not p.is_exact
    assert p.coefficients == pytest.approx((value, 1), rel=4e-16)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("sqrt(4/9)", "2/3"),
        ("√0.25", "1/2"),
        ("sqrt(-9)", "3i"),
        ("8^(2/3)", "4"),
        ("exp(0) + cos(0) + ln(1)", "2"),
        ("1 + j2", "1 + 2i"),
        ("1 - j0.5", "1 - i/2"),
        ("1/j2", "-i/2"),
        ("j 2", "2i"),
        ("j2s", "2i s"),
    ],
)
def test_what_is_rational_stays_exact(text, plain):
    assert Poly(text).is_exact and Poly(text) == Poly(plain)


@pytest.mark.filterwarnings("ignore::polylab.InexactWarning")
def test_rounding_comes_last():
    assert Poly("(s + √2)(s - √2)").coefficients == (-2, 0, 1)
    assert Poly("(sqrt(2)^2 - 2) s^2 + sin(pi) s + 1").coefficients == (1,)
    assert Poly("exp(j pi)").is_real
    assert Poly("exp(1e-12) - 1").leading_coefficient == pytest.approx(math.expm1(1e-12), rel=1e-15)
    assert Poly("√2s").degree == 1


@pytest.mark.filterwarnings("ignore::polylab.InexactWarning")
@given(st.sampled_from(["sqrt", "exp", "log", "sin", "cos", "tan"]), st.fractions(-20, 20, max_denominator=50))
def test_functions_agree_with_sympy(name, number):
    true = getattr(sympy, name)(sympy.Rational(number))
    if true.is_finite:
        assert complex(Poly(f"{name}({number})").leading_coefficient) == pytest.approx(complex(true), rel=1e-15)


def test_one_text_warns_once_and_a_parameter_keeps_it_exact():
    with warnings.catch_warnings(record=True, action="always") as caught:
        PolyMatrix("[sqrt(2) 1; -pi j2]")
    assert len(caught) == 1
    with pytest.warns(pl.InexactWarning, match="rounded to a decimal"):
        p = Poly("√2 s + k", parameters="k")
    assert p == Poly(f"{math.sqrt(2)} s + k", parameters="k")


@pytest.mark.filterwarnings("ignore::polylab.InexactWarning")
def test_lists_of_such_numbers():
    assert Poly.from_roots("-1+j2 -1-j2") == Poly.from_roots("-1 ± j2") == s**2 + 2 * s + 5
    assert Poly.from_roots("-sqrt(2) -1").degree == 2


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("exp(-2s)/(s + 1)", r"pade\(2, order\).*sample\(plant, period, delay=2\)"),
        ("e^(-0.5s)", r"pade\(0.5, order\)"),
        ("e^-s", r"pade\(1, order\)"),
        ("e^-2s", r"exp\(-2\*s\) or exp\(-2\)\*s"),
        ("sqrt(s)", "takes a number"),
        ("exp 2", "needs brackets"),
        ("ln(0)", "not finite"),
        ("1/sin(pi)", "divides by zero"),
        ("tan(pi/2)", "no finite value"),
        ("0^-0.5", "divides by zero"),
        (r"\sqrt[3]{8}", "as a power"),
        ("1e + 3", "unknown name 'e'"),
        ("p^2 + pi", r"π or p\*i"),
    ],
)
def test_refusals(text, reason):
    with pytest.raises(pl.ParseError, match=reason):
        PolyFraction(text)


@pytest.mark.parametrize("text", ["exp(1e9)", "exp(exp(exp(9)))", "9^(1e9/7)", "pi^10000", "+".join(["pi"] * 9000)])
def test_limits(text):
    with pytest.raises(pl.LimitExceeded):
        Poly(text)


def test_a_declared_name_wins():
    assert Poly("pi s + e^2 + j2", parameters="pi e j2").parameters == ("e", "j2", "pi")
