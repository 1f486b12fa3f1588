"""How one part of an answer is read: as a number, a polynomial, a fraction, a list or a matrix."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from typing import Any, TypeVar

from polylab.algebra.convert import read_fraction
from polylab.algebra.divisors import divide_exactly
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import Matrix, PolyMatrix, as_poly_matrix
from polylab.algebra.matrices.convert import matrix_of, read_matrix
from polylab.algebra.poly import Poly
from polylab.algebra.reading import Reader
from polylab.algebra.value import Value
from polylab.errors import InputError, LimitExceeded, ParseError
from polylab.exercises.feedback import Misfit, wrong
from polylab.notation.layout import Passage, parse_list
from polylab.notation.names import Vocabulary
from polylab.notation.syntax import Node, written_factors

LONGEST_ANSWER = 2_000
"""Characters, as typed and after multiplying out."""
HIGHEST_DEGREE = 40
LARGEST = 12
"""Rows or columns of a matrix."""

PartReader = Callable[[Passage, Vocabulary], Any]
V = TypeVar("V", bound=Value)
T = TypeVar("T")

_RECIPROCALS: dict[str | None, str] = {"z": "d", "d": "z"}


def affordable(value: V) -> V:
    """`value`, if it is small enough to check at once."""
    if max((p.degree for p in value._polys()), default=0) > HIGHEST_DEGREE or len(str(value)) > LONGEST_ANSWER:
        raise LimitExceeded(f"multiplied out, it passes degree {HIGHEST_DEGREE} or {LONGEST_ANSWER:,} characters")
    return value


def in_either_operator(read: Callable[[Vocabulary], T], vocabulary: Vocabulary) -> T:
    """What `read` gives in the problem's variable, or else in its reciprocal, if that is `z` or `d`."""
    try:
        return read(vocabulary)
    except ParseError:
        other = _RECIPROCALS.get(vocabulary.variable)
        if other and other not in vocabulary.parameters:
            with suppress(ParseError):
                return read(replace(vocabulary, variable=other))
        raise


def _in_variable(value: Poly | PolyFraction, variable: str | None) -> PolyFraction:
    """With `1/d` for `z`, or the other way round. A common factor that was written stays."""
    top, bottom = value.numerator, value.denominator
    if variable is None or value.variable == variable:
        return fraction_of(top, bottom)
    degree = max(top.degree, bottom.degree)
    top, bottom = (p._like(p._at(degree - power) for power in range(degree + 1))._in(variable) for p in (top, bottom))
    return fraction_of(top, bottom)


def fraction(passage: Passage, vocabulary: Vocabulary) -> PolyFraction:
    found = in_either_operator(lambda names: read_fraction(passage, names), vocabulary)
    return _in_variable(affordable(found), vocabulary.variable)


def _polynomial(value: PolyFraction) -> Poly:
    quotient = divide_exactly(value.numerator, value.denominator)
    if quotient is None:
        feedback = wrong(
            "a fraction for a polynomial",
            "That is a fraction, with the denominator ${}$. The answer must be a polynomial in {}.",
            value.denominator,
            value.variable,
        )
        raise Misfit(feedback, value)
    return quotient


def polynomial(passage: Passage, vocabulary: Vocabulary) -> Poly:
    return _polynomial(fraction(passage, vocabulary))


def _constant(value: PolyFraction) -> Poly:
    quotient = divide_exactly(value.numerator, value.denominator)
    if quotient is None or quotient.degree > 0:
        feedback = wrong("a polynomial for a number", "A number was asked for, and this depends on {}.", value.variable)
        raise Misfit(feedback, value)
    return quotient


def number(passage: Passage, vocabulary: Vocabulary) -> Poly:
    return _constant(fraction(passage, vocabulary))


def integer(passage: Passage, vocabulary: Vocabulary) -> int:
    value = number(passage, vocabulary).exact()
    if not value._is_rational() or value._lead.q != 1:
        raise Misfit(wrong("not a whole number", "The answer must be a whole number, and ${}$ is not.", value), value)
    return int(value._lead)


def _fractions(passage: Passage, vocabulary: Vocabulary) -> list[PolyFraction]:
    reader = Reader(passage.text, vocabulary)
    return [affordable(reader.read(tree)) for tree in parse_list(passage, vocabulary)]


def polynomials(passage: Passage, vocabulary: Vocabulary) -> list[Poly]:
    return [_polynomial(value) for value in _fractions(passage, vocabulary)]


def numbers(passage: Passage, vocabulary: Vocabulary) -> list[Poly]:
    return [_constant(value) for value in _fractions(passage, vocabulary)]


def factors(passage: Passage, vocabulary: Vocabulary, *, doubles_product: bool = False) -> list[Poly]:
    """A list of polynomials, in which a product stands for its factors. Constant factors are left out.

    A `±` makes two of the factor that it stands in, or with `doubles_product`, two of the whole product.
    """
    polynomials(passage, vocabulary)  # refuses what is too costly as a whole
    reader = Reader(passage.text, vocabulary)
    nodes: list[Node] = []
    for tree in parse_list(passage, vocabulary):
        # A node knows its place in the text, so it comes again only in the second reading of a `±`.
        nodes += [node for node in written_factors(tree, HIGHEST_DEGREE) if doubles_product or node not in nodes]
    pieces = [_polynomial(reader.read(node)) for node in nodes]
    return [piece for piece in pieces if piece.degree != 0] or pieces


def rational_matrix(passage: Passage, vocabulary: Vocabulary) -> Matrix:
    found = in_either_operator(lambda names: read_matrix(passage, names), vocabulary)
    if found.shape == (1, 1) and not found.is_real and any(token.text == "I" for token in passage.tokens):
        raise passage.error("I does not say how large it is: write the matrix out, as in [1, 0; 0, 1] or diag(1, 1)")
    if max(found.shape) > LARGEST:
        raise LimitExceeded(f"it has more than {LARGEST} rows or columns")
    affordable(found)
    if found.variable != _RECIPROCALS.get(vocabulary.variable):
        return found
    rows = [[_in_variable(entry, vocabulary.variable) for entry in row] for row in found.tolist()]
    return matrix_of(rows, found.shape[1])


def matrix(passage: Passage, vocabulary: Vocabulary) -> PolyMatrix:
    found = rational_matrix(passage, vocabulary)
    try:
        return as_poly_matrix(found)
    except InputError:
        entries = (entry for row in found.tolist() for entry in row)
        culprit = next(entry for entry in entries if divide_exactly(entry.numerator, entry.denominator) is None)
        feedback = wrong("a fraction for a polynomial", "Every entry must be a polynomial, and ${}$ is not.", culprit)
        raise Misfit(feedback, found) from None


class Layout(Enum):
    """What a part looks like, which decides the other ways to write it."""

    NUMBER = auto()
    POLYNOMIAL = auto()
    FRACTION = auto()
    NUMBERS = auto()
    POLYNOMIALS = auto()
    MATRIX = auto()


LAYOUTS: dict[PartReader, Layout] = {
    number: Layout.NUMBER,
    integer: Layout.NUMBER,
    polynomial: Layout.POLYNOMIAL,
    fraction: Layout.FRACTION,
    numbers: Layout.NUMBERS,
    polynomials: Layout.POLYNOMIALS,
    factors: Layout.POLYNOMIALS,
    matrix: Layout.MATRIX,
    rational_matrix: Layout.MATRIX,
}
"""A plugin's own reader is not among these, and gets its text as it was typed."""
