import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import PolyFraction, d, s, z
from tests.strategies import S, close, in_any_field, polys, same, same_points


def fractions(coefficients):
    return st.builds(PolyFraction, polys(coefficients, 2), polys(coefficients, 2).filter(bool))


@given(in_any_field(lambda c: st.tuples(fractions(c), fractions(c))))
def test_field_operations_agree_with_sympy_and_cancel(pair):
    g, h = pair
    assert same(g + h, g.to_sympy() + h.to_sympy())
    assert same(g * h, g.to_sympy() * h.to_sympy())
    assert pl.are_coprime((g - h).numerator, (g - h).denominator)
    assert hash(g.coprime()) == hash(g)
    if h:
        assert g / h * h == g


@given(fractions(st.integers(-3, 3)).filter(bool))
def test_as_many_poles_as_zeros_counting_infinity(h):
    assert len(pl.poles(h)) + pl.poles_at_infinity(h) == len(pl.zeros(h)) + pl.zeros_at_infinity(h)
    assert pl.zeros_at_infinity(h) == list(pl.zeros(h(1 / s))).count(0)


def test_stays_as_written():
    for h in [(s + 1) / (2 * s**2 - 2), PolyFraction("(s + 1)/(2s^2 - 2)"), PolyFraction(s + 1, "2s^2 - 2")]:
        assert (h.numerator, h.denominator) == (s + 1, 2 * s**2 - 2)
        assert h.coprime().denominator == s - 1
        assert pl.hidden_modes(h).tolist() == [-1]
        assert pl.poles(h).tolist() == [1]
        assert h(-1) == pytest.approx(-0.25)


def test_floats_cancel_within_round_off():
    h = ((s + 0.1) * (s + 0.7)) / ((s + 0.1) * (s + 0.3) * (s + 1 / 3))
    assert close(h.coprime().numerator, s + 0.7)
    assert same_points(pl.hidden_modes(h), [-0.1])
    assert not h - h
    assert (1 / (s + 0.1) - 1 / (s + 0.3)).numerator.degree == 0


@pytest.mark.parametrize(
    ("text", "proper", "strictly", "biproper"),
    [("1/s", True, True, False), ("s/(s+1)", True, False, True), ("s", False, False, False), ("0", True, True, False)],
)
def test_properness(text, proper, strictly, biproper):
    assert (pl.is_proper(text), pl.is_proper(text, strictly=True), pl.is_biproper(text)) == (proper, strictly, biproper)


@pytest.mark.parametrize(
    ("h", "causal", "strictly"),
    [(d / (1 - d), True, True), (1 / (1 - d), True, False), (1 / d, False, False), (d**2 / d, True, True),
     (1 / z, True, True), (z, False, False), (0.5 * d / d, True, False)],
)  # fmt: skip
def test_causality_is_read_from_the_coprime_form(h, causal, strictly):
    assert (pl.is_causal(h), pl.is_causal(h, strictly=True)) == (causal, strictly)


def test_evaluation():
    h = 1 / (s + 1)
    assert np.allclose(h(1j * np.array([0, 1])), [1, 0.5 - 0.5j])
    assert h([-1, 1]).tolist() == [np.inf, 0.5]
    assert h("i") == sympy.Rational(1, 2) - sympy.I / 2
    assert PolyFraction(1 / (S + 1) + 1) == h + 1


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: PolyFraction(1, 0), "denominator"),
        (lambda: (1 / s)(0), "pole at s = 0"),
        (lambda: 1 / PolyFraction(0), "zero"),
        (lambda: s / z, "s and z"),
        (lambda: pl.is_causal(1 / s), "discrete"),
        (lambda: pl.zeros(0), "every number"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.PolylabError, match=message):
        action()
