"""numpy's polynomials keep their meaning among ours."""

import operator
from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Hermite, HermiteE, Laguerre, Legendre, Polynomial

import polylab as pl
from polylab import Poly, s, z

OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv]


@pytest.mark.parametrize(("symbol", "variable"), [("x", "s"), ("z", "z"), ("Z", "z"), ("d", "d"), ("λ", "lambda")])
def test_the_symbol_is_the_variable(symbol, variable):
    for theirs in (Polynomial([2, 1], symbol=symbol), np.poly1d([1, 2], variable=symbol)):
        assert Poly(theirs) == pl.variable(variable) + 2
        assert pl.is_stable(theirs) == (variable != "z")


def test_a_named_symbol_binds_the_other_arguments():
    named, plain = Polynomial([2, 1], symbol="z"), np.poly1d([1, 3])
    assert pl.PolyFraction(plain, named) == (z + 3) / (z + 2)
    assert pl.PolyMatrix([[plain, named]]) == pl.PolyMatrix("[z + 3, z + 2]")
    for mixing in (lambda: Poly(named, variable="s"), lambda: s * named, lambda: named * s, lambda: pl.gcd(named, "s")):
        with pytest.raises(pl.InputError, match="cannot be mixed"):
            mixing()


@pytest.mark.parametrize("kind", [Polynomial, Chebyshev, Legendre, Laguerre, Hermite, HermiteE])
@pytest.mark.parametrize("mapping", [{}, {"domain": [0, 4]}, {"domain": [1, 3], "window": [0, 8]}])
def test_a_series_has_its_own_values(kind, mapping):
    theirs = kind([1, 2, 3, 4], symbol="z", **mapping)
    points = np.array([-1, 0.5, 2, 7])
    assert Poly(theirs).variable == "z"
    assert np.allclose(Poly(theirs)(points), theirs(points))


def test_exact_coefficients_stay_exact():
    assert Poly(Polynomial([Fraction(1, 3), 1])).is_exact


def test_the_coefficients_of_a_numpy_polynomial_are_taken_in_its_own_order():
    for descending in (False, True):
        assert Poly.from_coefficients(np.poly1d([1, 2]), descending=descending) == s + 2
    assert Poly.from_coefficients(Chebyshev([0, 0, 1])) == 2 * s**2 - 1


@pytest.mark.parametrize("combine", OPERATORS)
@pytest.mark.parametrize("ours", [s + 1, z + 1, 1 / z, pl.PolyMatrix("[z]")], ids=repr)
def test_arithmetic_with_ours_on_the_left(ours, combine):
    for theirs in (np.poly1d([1, 2]), Polynomial([2, 1]), Chebyshev([2, 1])):
        assert combine(ours, theirs) == combine(ours, pl.variable(ours.variable) + 2.0)


@pytest.mark.parametrize("combine", OPERATORS[:3])
@pytest.mark.parametrize("ours", [s + 1, 1 / z, pl.PolyMatrix("[z]")], ids=repr)
def test_a_series_on_the_left_hands_over_to_ours(ours, combine):
    result = combine(Polynomial([2, 1]), ours)
    assert type(result) is type(ours)
    assert result == combine(pl.variable(ours.variable) + 2.0, ours)


@pytest.mark.parametrize("combine", [*OPERATORS, np.polymul, np.polyadd, np.polydiv])
@pytest.mark.parametrize("ours", [s + 1, 1 / z], ids=repr)
def test_numpy_is_stopped_from_taking_ours_for_a_coefficient(ours, combine):
    with pytest.raises(pl.InputError, match="single coefficient"):
        combine(np.poly1d([1, 2]), ours)


def test_numpy_can_still_hold_ours_and_evaluate_at_them():
    k = pl.parameters("k")
    assert pl.PolyMatrix(np.array([[s, 1]])) == pl.PolyMatrix("[s, 1]")
    assert np.atleast_1d(s)[0] == s
    assert Polynomial([2, 1])(z) == z + 2
    assert Poly(np.poly1d([k, 1])) == k * s + 1
