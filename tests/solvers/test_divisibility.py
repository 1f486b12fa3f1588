import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import Poly, s
from polylab.exact.scalar import irreducible_factors
from tests.strategies import K, S, close, gaussians, in_any_field, integers, pairs, polys, rationals, same, same_points

METHODS = [None, "euclid", "sylvester"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("a", "b", "g"),
    [
        pytest.param(
            "s^10 + 31/3*s^9 + 10/3*s^8 + s + 10",
            "s^10 + 71/7*s^9 + 10/7*s^8 - 6/7*s - 60/7",
            "s + 10",
            id="Zeng 2011, example 2.1",
        ),
        pytest.param("-3s^2 - 3/2*s", "9s^4 + 6s^3 + 4s^2 + 3/2*s", "s", id="python-control issue 772"),
        ("0", "0", "0"),
        ("0", "2s + 2", "s + 1"),
        ("2s + 2", "0", "s + 1"),
        ("3", "s", "1"),
        ("3", "6", "1"),
    ],
)
def test_examples(a, b, g, method):
    assert pl.gcd(a, b, method=method) == Poly(g)
    assert pl.extended_gcd(a, b, method=method).verify()
    assert close(pl.gcd(Poly(a).numeric(), b), g)
    assert pl.extended_gcd(Poly(a).numeric(), b).verify()


@given(in_any_field(pairs))
def test_all_methods_agree_with_each_other_and_with_sympy(pair):
    a, b = pair
    results = [pl.extended_gcd(a, b, method=method) for method in METHODS]
    first = results[0]
    assert first.verify()
    assert all(pl.gcd(a, b, method=method) == first.g for method in METHODS)
    assert all((r.g, r.v, r.w) == (first.g, first.v, first.w) and r.verify() for r in results)
    assert first.lcm == pl.lcm(a, b) == (first.lcm).monic()
    assert (first.g * first.lcm).monic() == (a * b).monic()
    if a or b:
        assert same(first.g, sympy.Poly(sympy.gcd(a.to_sympy(), b.to_sympy()), S).monic().as_expr())


@given(in_any_field(lambda c: st.tuples(polys(c, 3).filter(bool), polys(c, 3).filter(bool))))
def test_resultant(pair):
    a, b = pair
    resultant = pl.resultant(a, b)
    assert pl.sylvester_matrix(a, b).det() == resultant
    assert (resultant != 0) == pl.are_coprime(a, b)
    if a.degree >= b.degree > 0:
        assert sympy.expand(resultant - sympy.resultant(a.to_sympy(), b.to_sympy(), S)) == 0
    if not a.parameters + b.parameters:
        assert pl.resultant(a.numeric(), b) == pytest.approx(complex(resultant), abs=1e-6)


@given(st.sampled_from([rationals, gaussians]).flatmap(pairs), st.sampled_from(["1", "1/700", "3000"]))
def test_rounded_polynomials_keep_their_gcd_at_any_scale(pair, scale):
    a, b = (p(Poly(scale) * s) / 3 for p in pair)
    found = pl.extended_gcd(a.numeric(), b.numeric())
    assert close(found.g(s / Poly(scale)._lead), pl.gcd(a, b)(s / Poly(scale)._lead))
    assert found.verify()


def test_roots_of_very_different_sizes():
    common = (s + 1e-4) * (s + 3e4)
    assert same_points(pl.zeros(pl.gcd(common * (s + 0.3) * (s + 7e5), common * (s + 2e-6))), [-1e-4, -3e4])


def test_the_tolerance_decides_and_a_close_call_warns():
    a, b = (s + 1.0) * (s + 2), (s + 1 + 1e-9) * (s + 3)
    with pytest.warns(pl.NumericalWarning, match=r"exact\(\)"):
        assert pl.gcd(a, b) == 1
    assert pl.gcd(a, b, tol=1e-5).degree == 1
    assert pl.gcd(a, b, tol=1e-14).degree == 0


def test_euclid_in_floats_says_when_it_lost_the_gcd():
    a, b = Poly("(s + 10)(s^9 + s^8/3 + 1)").numeric(), Poly("(s + 10)(s^9 + s^8/7 - 6/7)")
    with pytest.warns(pl.NumericalWarning, match="misled"):
        assert pl.gcd(a, b, method="euclid").degree == 0


def test_text_may_use_the_symbols_of_the_other_argument():
    p = pl.variable("p")
    assert pl.gcd(p**2 - K**2, "p + k") == p + K


@given(in_any_field(pairs))
def test_factors_agree_with_sympy(pair):
    p = pair[0] * pair[1]
    found = pl.factor(p)
    assert found.verify()
    theirs = sympy.factor_list(p.to_sympy(), gaussian=not p.is_real)[1]
    expected = sorted((sympy.degree(f, S), n) for f, n in theirs if sympy.degree(f, S) > 0)
    assert sorted((f.degree, n) for f, n in found.factors) == expected


@given(pairs(gaussians), st.booleans())
def test_factors_with_i_are_those_of_sympy(pair, is_real):
    p = pair[0] * pair[1] * (pair[0].conjugate() * pair[1].conjugate() if is_real else 1)
    if p.degree > 0:
        theirs = sympy.factor_list(p.to_sympy(), S, gaussian=True)[1]
        assert set(irreducible_factors(p, gaussian=True)) == {(Poly(f).monic(), n) for f, n in theirs}


def test_real_factors():
    p = Poly("3(s + 1/2)^3 (s^2 + 2s + 5)^2 s")
    assert pl.factor(p, "reals").factors == ((s, 1), (Poly("s + 1/2"), 3), (s**2 + 2 * s + 5, 2))
    rounded = pl.factor((p(s / 3)).numeric())
    assert [(f.degree, n) for f, n in rounded.factors] == [(1, 1), (1, 3), (2, 2)]
    assert rounded.verify()
    assert pl.factor(p, "complex").verify()
    assert all(f.is_exact for f, _ in pl.factor(p, "complex").factors)


@pytest.mark.parametrize(("text", "degrees"), [("s^2 - 2", [1, 1]), ("s^4 + 1", [2, 2]), ("s^3 - 2", [1, 2])])
def test_irrational_factors_warn(text, degrees):
    with pytest.warns(pl.InexactWarning, match="irrational"):
        found = pl.factor(text, over="reals")
    assert [f.degree for f, _ in found.factors] == degrees
    assert found.verify()


@given(st.sampled_from([integers, gaussians]).flatmap(pairs))
def test_zeros_multiply_back(pair):
    p = pair[0] * pair[1]
    if p:
        assert close(Poly.from_roots(pl.zeros(p)), p.monic())
        assert close(Poly.from_roots(pl.zeros(p.numeric())), p.monic(), 1e-6)


def test_exact_zeros_are_accurate_where_floats_are_not():
    assert pl.zeros(Poly.from_roots(range(1, 31))).tolist() == list(range(1, 31))
    assert np.allclose(pl.zeros("s^2 + 1e-60 s + 1").real / -5e-61, 1)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: pl.gcd("s", "z"), "s and z"),
        (lambda: pl.gcd(s, [1, 2]), "b must be a polynomial"),
        (lambda: pl.gcd(s, s, method="fast"), "'euclid', 'sylvester'"),
        (lambda: pl.gcd(1.0 * s, s, tol=-1), "tol"),
        (lambda: pl.factor(0.5 * s, "rationals"), "exact"),
        (lambda: pl.factor("s + i", "reals"), "complex"),
        (lambda: pl.zeros(s + K), "subs"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.PolylabError, match=message):
        action()
