"""Sums and products of matrices in text."""

import pytest
from hypothesis import given

import polylab as pl
from polylab import PolyMatrix, RationalMatrix, s
from polylab.algebra.matrices import as_value
from tests.strategies import matrices


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("eye(2)", "[1, 0; 0, 1]"),
        ("eye(1, 2) + ones(1, 2) + zeros(1, 2)", "[2, 1]"),
        ("(1/s)*[-1,2;2,-1]", "[-1/s, 2/s; 2/s, -1/s]"),
        ("(1/s)*[1,2]", "[1/s, 2/s]"),
        ("1/(s + 1) [1 s]", "[1/(s + 1), s/(s + 1)]"),
        ("G(s) = [1, 0; 0, 2]/s;", "[1/s, 0; 0, 2/s]"),
        (r"\frac{1}{s}\left(\begin{array}{cc} 1 & 2 \end{array}\right)", "[1/s, 2/s]"),
        (r"\begin{bmatrix} 1 & 2 \end{bmatrix} \cdot \begin{bmatrix} s \\ 1 \end{bmatrix}", "[s + 2]"),
        ("2*[1/(s + 1) -1/s]", "[2/(s + 1), -2/s]"),
        ("[2 s]*[1 0; 0 1]", "[2, s]"),
        ("-[1, s]", "[-1, -s]"),
        ("2 (1, s)", "[2; 2s]"),
        ("2diag(1, s)", "[2, 0; 0, 2s]"),
        ("sI - [0 1; -2 -3]", "[s, -1; 2, s + 3]"),
        ("s*eye(2) - [[0, 1], [-2, -3]]", "[s, -1; 2, s + 3]"),
        ("[1 2]'*[1 s]", "[1, s; 2, 2s]"),
        ("s ([1, 2] + [3, 4])", "[4s, 6s]"),
        ("[s eye(2), [0; 1]; ones(1, 3)]", "[s, 0, 0; 0, s, 1; 1, 1, 1]"),
    ],
)
def test_as_on_a_blackboard(text, plain):
    # As text, so that a common factor which nobody wrote would show.
    assert str(as_value(text)) == str(RationalMatrix(text)) == str(as_value(plain))


@given(matrices(2, 3), matrices(3, 2), matrices(2, 2))
def test_text_computes_what_sympy_does(A, B, C):
    expected = (s + 1).to_sympy() * A.to_sympy() * B.to_sympy() - C.to_sympy().T
    assert PolyMatrix(f"(s + 1) {A} * {B} - {C}^T") == PolyMatrix(expected)


@pytest.mark.parametrize(
    "text", ["1/[s (s + 1)]", "[s +1]/(s (s + 1)^2)", "2/[2 s (s + 1)]", "0,5/[s^2/2+0,5s]", "2[s/2+0,5]/[s+1]^2/s"]
)
def test_square_brackets_still_group(text):
    assert as_value(text) == 1 / (s**2 + s)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1 + [1, 2]", "multiply it by I"),
        ("[1, 2] + [1; 2]", "a 1×2 and a 2×1"),
        ("I + [1, 2]", "a 1×2 and a 1×1"),
        ("[1, 2]*[1, 2]", "a 1×2 by a 1×2"),
        ("[1, 2; 3, 4]^-1", r"\.inverse\(\)"),
        ("1/[1, 2; 3, 4]", r"\.inverse\(\)"),
        ("inv([1, 2; 3, 4])", r"\.inverse\(\)"),
        ("exp([1, 2; 3, 4])", "not a matrix"),
        ("eye(s)", "numbers of rows"),
        ("[eye(2), 1]", "differ in height"),
    ],
)
def test_refusals(text, reason):
    with pytest.raises(pl.ParseError, match=reason):
        RationalMatrix(text)


def test_where_a_scalar_is_asked_for_a_space_separates_nothing():
    assert pl.Poly("2*[s -1]") == 2 * s - 2


def test_a_matrix_is_no_number_with_a_decimal_comma():
    with pytest.raises(pl.ParseError, match="this is a matrix"):
        pl.PolyFraction("(1/s)*[1,2]")


@pytest.mark.parametrize("text", ["eye(101)", "ones(100)*ones(100)", "*".join(["ones(2)"] * 40), "eye(2)" * 500])
def test_limits(text):
    with pytest.raises(pl.LimitExceeded):
        PolyMatrix(text)
