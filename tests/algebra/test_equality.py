"""Equal values have equal hashes, so that sets and dictionaries can hold any mixture of them."""

import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import polylab as pl
from polylab import Poly, PolyFraction, PolyMatrix, RationalMatrix, s, z

k, m = pl.parameters("k m")


def descriptions(poly):
    """Many ways to hold one polynomial, exactly and rounded."""
    factor = Poly("3s + 1/7")
    exact = [poly, PolyFraction(poly), PolyFraction(poly * 3, 3), PolyFraction(poly * factor, factor)]
    exact += [PolyMatrix(poly), RationalMatrix(exact[-1]), poly / factor]
    if poly.parameters or abs(complex(poly(0) / 10**300)) > 1:
        return exact
    rounded = PolyFraction(poly.numeric() * factor, factor)
    return [*exact, *(x.numeric() for x in exact), rounded, RationalMatrix(rounded)]


NUMBERS = [0, 0.0, 1, 0.5, 0.1, 1 / 3, Fraction(1, 3), Decimal("0.1"), 2**53 + 1, 2.0**53, 10**400, 1 + 2j, 1j / 3]
POLYS = ["0", "1", "1/2", "1/3", "0.1", "2^53 + 1", "10^400", "1 + 2i", "i/3", "1e-400", "1e-400 s + 1", "s/3 + 0.1"]


def test_equal_values_have_equal_hashes():
    polys = [*map(Poly, POLYS), s**2 + Fraction(1, 3), k + m - m, k, k * s / m]
    values = [*NUMBERS, *(value for poly in polys for value in descriptions(poly))]
    hashes = list(map(hash, values))
    for (a, first), (b, second) in itertools.combinations(zip(values, hashes, strict=True), 2):
        assert first == second or not (a == b or b == a), (a, b)


@pytest.mark.parametrize("number", [Fraction(1, 3), Decimal("0.1"), 2**53 + 1, 10**400, 0.1, 1 + 2j, np.float32(0.5)])
def test_a_constant_finds_its_number_in_a_dictionary(number):
    table = {number: "found"}
    assert table[Poly(number)] == table[PolyFraction(Poly(number) * s, s)] == "found"


def test_a_matrix_fraction_finds_its_transfer_matrix_in_a_dictionary():
    fraction = pl.LeftFraction("(3s + 1)(s + 2)", "[3s + 1, (3s + 1)(s + 2)/3]")
    assert {RationalMatrix("[1/(s + 2), 1/3]"): "found"}[fraction] == "found"


def test_a_constant_compares_as_a_number_of_python():
    assert Poly("1/2") == 0.5 == Poly(0.5) == Fraction(1, 2)
    assert Poly("1/3") != 1 / 3
    assert Poly(1 / 3) != Fraction(1, 3)
    assert Poly(2**53 + 1) != Poly(2.0**53)


@pytest.mark.parametrize(
    "value",
    [
        s / 3 + Fraction(1, 10),
        PolyFraction("(z + 1/3)(z + 1/7)/(z + 1/3)"),
        PolyFraction("1/(3s + 1)"),
        PolyMatrix("[1/3, s; 0.1, 1]"),
        RationalMatrix("[1/3, 1/z]"),
        pl.StateSpace("1/3", "0.1", 1),
    ],
    ids=repr,
)
def test_any_other_value_equals_its_floats(value):
    assert {value: "found"}[value.numeric()] == "found"


def test_a_factor_that_is_left_in_floats_changes_nothing():
    random = np.random.default_rng(0)
    for _ in range(100):
        p, q = (Poly.from_coefficients(random.normal(size=4), variable=z) for _ in range(2))
        assert {p: "found"}[p * q / q] == "found"
