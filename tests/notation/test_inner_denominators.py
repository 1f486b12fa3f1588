"""Typed text has the common factors that were written, and no others."""

import pytest

import polylab as pl


@pytest.mark.parametrize(
    ("text", "numerator", "denominator"),
    [
        ("(1 + 0.5z^-1)/(1 - 0.8z^-1)", "z + 0.5", "z - 0.8"),
        (r"\frac{1 + 0.5z^{-1}}{1 - 0.8z^{-1}}", "z + 0.5", "z - 0.8"),
        ("(1 + 0.5z⁻¹)(1 - 0.8z⁻¹)^-1", "z + 0.5", "z - 0.8"),
        ("(1 + 0.5/z)/(1 - 0.8/z)", "z + 0.5", "z - 0.8"),
        ("(1 + 0.5z^-1)/(1 - 0.8/z)", "z + 0.5", "z - 0.8"),
        ("1/(1 - 0.8z^-1) * (1 + 0.5z^-1)", "z + 0.5", "z - 0.8"),
        ("z^-1 * (1/(1 - 0.8z^-1))", "1", "z - 0.8"),
        ("(z^-1 + z^-2)/(1 - z^-1 + 2z^-3)", "z^2 + z", "z^3 - z^2 + 2"),
        ("z^-3/(1 - z^-1)", "1", "z^3 - z^2"),
        ("z^-1/(z^-1 - 2z^-2)", "z", "z - 2"),
        ("((1 + z^-1)/(1 - z^-1))^3", "(z + 1)^3", "(z - 1)^3"),
        ("z^2 (1 + z^-1)^2/(z - 3)", "(z + 1)^2", "z - 3"),
        ("z^-1/(1 - z^-1) + z^-1/(1 - 2z^-1)", "2z - 3", "(z - 1)(z - 2)"),
        ("1 + z^-1 - z^-1", "1", "1"),
        ("0 z^-1", "0", "1"),
        ("k z^-1/(1 + i z^-1)", "k", "z + i"),
        ("(1 + z^-700)/(1 - z^-700)", "z^700 + 1", "z^700 - 1"),
        ("(1 + 1/s)/(1 + 2/s)", "s + 1", "s + 2"),
        ("(1 + s^-1)(1 + 2s^-1)^-1", "s + 1", "s + 2"),
        ("(1/(s - 1))/(1 + 3/(s - 1))", "1", "s + 2"),
        # These factors were written.
        ("(1 - z^-1)/((1 - z^-1)(1 - 2z^-1))", "z(z - 1)", "(z - 1)(z - 2)"),
        ("z/(z(z - 1))", "z", "z(z - 1)"),
        ("z^-1 z^2/(z(z - 1))", "z", "z(z - 1)"),
        ("1/s * s/(s + 1)", "s", "s(s + 1)"),
        ("s^-1 * s/(s + 1)", "s", "s(s + 1)"),
        ("(s - 1) * (1/(s - 1))", "s - 1", "s - 1"),
    ],
)
def test_numerator_and_denominator(text, numerator, denominator):
    h = pl.PolyFraction(text, parameters="k")
    assert (h.numerator, h.denominator) == (pl.Poly(numerator, parameters="k"), pl.Poly(denominator))


def test_each_entry_of_a_matrix_is_read_by_itself():
    G = pl.RationalMatrix("[z^-1/(1 - 0.8z^-1), z/z^2]")
    assert [h.denominator for h in G.tolist()[0]] == [pl.Poly("z - 0.8"), pl.z**2]


def test_a_filter_has_no_hidden_mode():
    assert pl.realize("(1 + 0.5z^-1)/(1 - 0.8z^-1)").order == 1
    assert pl.realize(pl.PolyFraction("q^-1 * (1/(1 - 0.8q^-1))", variable="q")).order == 1
