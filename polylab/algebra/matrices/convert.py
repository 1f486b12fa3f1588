"""Whatever a user passes as a matrix becomes one here."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from polylab.algebra.convert import (
    OPEN,
    alike,
    as_fraction,
    as_poly,
    expression_in,
    is_polynomial,
    is_sympy,
    vocabulary_around,
)
from polylab.algebra.foreign import adopt
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices.base import Matrix, shape_text
from polylab.algebra.matrices.polynomial import PolyMatrix
from polylab.algebra.matrices.rational import RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.reading import Reader
from polylab.algebra.value import Value
from polylab.errors import DivisionByZero, InputError, ParseError, WrongType
from polylab.notation.layout import Passage, looks_like_matrix, parse_matrix, parse_scalar
from polylab.notation.names import Vocabulary
from polylab.notation.syntax import Node


def matrix_of(rows: list[list[Any]], width: int) -> Any:
    """A `PolyMatrix` if every entry is a `Poly`, else a `RationalMatrix`."""
    kind = PolyMatrix if all(isinstance(entry, Poly) for row in rows for entry in row) else RationalMatrix
    return kind._of(rows, width)


def _simplest(fraction: PolyFraction) -> Poly | PolyFraction:
    return as_poly(fraction) if is_polynomial(fraction) else fraction


def _parse(passage: Passage, vocabulary: Vocabulary) -> tuple[list[list[Node]], int]:
    """One line without brackets is one entry if it can be: `s (s + 1)` is a product, not a row."""
    parted = any(token.kind in (",", "newline") or token.gap == "\t" for token in passage.tokens[1:])
    if not looks_like_matrix(passage) and not parted:
        with suppress(ParseError):
            return [[parse_scalar(passage, vocabulary)]], 1
    return parse_matrix(passage, vocabulary)


def read_matrix(passage: Passage, vocabulary: Vocabulary) -> Any:
    passage, vocabulary = expression_in(passage, vocabulary)
    trees, width = _parse(passage, vocabulary)
    reader = Reader(passage.text, vocabulary)
    return matrix_of([[_simplest(reader.read(tree)) for tree in row] for row in trees], width)


def as_matrix(value: Any, vocabulary: Vocabulary = OPEN, name: str = "the matrix") -> Any:
    """A `PolyMatrix` or a `RationalMatrix`. A scalar is 1×1, a flat list is a row, and a system its transfer matrix."""
    if isinstance(value, str):
        return read_matrix(Passage.of(value), vocabulary)
    value = adopt(value)
    if isinstance(value, Value) and not isinstance(value, Matrix) and getattr(value, "shape", (1, 1)) != (1, 1):
        value = value._transfer()
    if isinstance(value, Matrix):
        if vocabulary.variable is None or all(poly._variable == vocabulary.variable for poly in value._polys()):
            return value
        return value._map(lambda poly: as_poly(poly, vocabulary))
    if is_sympy(value) and getattr(value, "is_Matrix", False):
        from polylab.algebra.symbolic import choose_variable

        vocabulary = Vocabulary(choose_variable(value, vocabulary), vocabulary.parameters)
        rows, width = value.tolist(), value.shape[1]
    else:
        rows, width = _rows_of(value, name)
    vocabulary = vocabulary_around((entry for row in rows for entry in row), vocabulary)
    each = name if not isinstance(value, list | tuple | np.ndarray) else f"each entry of {name}"
    return matrix_of([[_simplest(as_fraction(entry, vocabulary, each)) for entry in row] for row in rows], width)


def _rows_of(value: Any, name: str) -> tuple[list[list[Any]], int]:
    if hasattr(value, "toarray"):  # a sparse matrix of scipy's
        value = value.toarray()
    if isinstance(value, np.ndarray):
        if value.ndim > 2:
            raise InputError(f"{name} has {value.ndim} axes; for coefficients there is PolyMatrix.from_coefficients")
        array = np.atleast_2d(value)
        return array.tolist(), array.shape[1]
    if not isinstance(value, list | tuple):
        return [[value]], 1
    nested = [isinstance(row, list | tuple | np.ndarray) for row in value]
    if not any(nested):
        return [list(value)] if value else [], len(value)
    if not all(nested):
        raise WrongType(f"{name} mixes rows and single entries: give a list of rows, as in [[1, s], [0, 1]]")
    for number, row in enumerate(value, 1):
        if len(row) != len(value[0]):
            raise InputError(f"row {number} of {name} has length {len(row)}, but row 1 has length {len(value[0])}")
    return [list(row) for row in value], len(value[0])


def as_poly_matrix(value: Any, vocabulary: Vocabulary = OPEN, name: str = "the matrix") -> PolyMatrix:
    if isinstance(value, str | list | tuple):
        vocabulary = vocabulary_around([value], vocabulary, are_polynomials=True)
    matrix = as_matrix(value, vocabulary, name)
    if isinstance(matrix, PolyMatrix):
        return matrix
    rows = enumerate(matrix._rows, 1)
    entries = [[as_poly(x, OPEN, f"entry ({i}, {j}) of {name}") for j, x in enumerate(row, 1)] for i, row in rows]
    return PolyMatrix._of(entries, matrix.shape[1])


def as_matrices(named: Mapping[str, Any], vocabulary: Vocabulary = OPEN) -> list[Any]:
    """Several arguments, by name, as matrices that are `alike`."""
    vocabulary = vocabulary_around(named.values(), vocabulary)
    return alike(*(as_matrix(value, vocabulary, name) for name, value in named.items()))


def as_poly_matrices(named: Mapping[str, Any], vocabulary: Vocabulary = OPEN) -> list[PolyMatrix]:
    vocabulary = vocabulary_around(named.values(), vocabulary, are_polynomials=True)
    matrices = as_matrices(named, vocabulary)
    return [as_poly_matrix(matrix, OPEN, name) for matrix, name in zip(matrices, named, strict=True)]


def as_value(value: Any, vocabulary: Vocabulary = OPEN, name: str = "the value") -> Any:
    """A value of the kind that the input looks like: a polynomial, a fraction, or a matrix of either."""
    value = adopt(value)
    if isinstance(value, Value):
        return value
    if isinstance(value, str):
        is_matrix = looks_like_matrix(Passage.of(value))
    elif isinstance(value, np.ndarray):
        is_matrix = value.ndim > 1
    elif isinstance(value, list | tuple):  # a flat list of numbers is more likely meant as coefficients
        is_matrix = any(isinstance(row, list | tuple | np.ndarray | Value | str) for row in value)
    else:
        is_matrix = getattr(value, "is_Matrix", False) or hasattr(value, "toarray")
    return as_matrix(value, vocabulary, name) if is_matrix else _simplest(as_fraction(value, vocabulary, name))


def require_same(by: str, **matrices: Matrix) -> None:
    """Refuse matrices that differ in their number of "rows" or of "columns"."""
    if len({matrix.shape[by == "columns"] for matrix in matrices.values()}) > 1:
        shapes = ", ".join(f"{name} is {shape_text(matrix)}" for name, matrix in matrices.items())
        *others, last = matrices
        raise InputError(f"{', '.join(others)} and {last} must have the same number of {by}, but {shapes}")


def require_nonsingular(matrix: PolyMatrix, name: str, tol: float | None = None) -> None:
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{name} must be square, but it is {shape_text(matrix)}")
    if (rank := matrix.rank(tol=tol)) < matrix.shape[0]:
        raise DivisionByZero(f"{name} is singular, so it has no inverse: it is {shape_text(matrix)}, of rank {rank}")
