"""Matrices of polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq_poly

from polylab.algebra import budget
from polylab.algebra.cancellation import sum_of_products
from polylab.algebra.convert import check_choice, variable_name
from polylab.algebra.matrices.base import Matrix, shape_text
from polylab.algebra.poly import Poly, from_flint, from_scalars
from polylab.algebra.scalars import Scalar
from polylab.algebra.value import shared_variable
from polylab.errors import DivisionByZero, InputError

if TYPE_CHECKING:
    from polylab.algebra.matrices.rational import RationalMatrix


_CANCELLED = 1e-12
"""In a product of floats, a coefficient below this share of its terms is zero. Factors are often computed ones."""


class PolyMatrix(Matrix):
    """A matrix of polynomials, or equally a polynomial whose coefficients are matrices.

    Parameters
    ----------
    value : str, rows of values or of text, numpy array or sympy matrix
        Text may be written as in Matlab, as nested lists, with a row per line, or in LaTeX.
    variable, parameters : str, optional
        As for `Poly`.

    Examples
    --------
    >>> A = PolyMatrix("[1 + s, s^2; 3, 4]")
    >>> A.det(), A.column_degrees, A[0, 1], A(1)
    (-3*s^2 + 4*s + 4, (1, 2), s^2, [2, 1; 3, 4])
    >>> A.coefficients
    ([1, 0; 3, 4], [1, 0; 0, 0], [0, 1; 0, 0])
    """

    __slots__ = ()
    _rational = False

    @classmethod
    def _entry(cls, entry: Any) -> Any:
        return entry

    @classmethod
    def from_coefficients(
        cls, coefficients: Iterable[Any], *, descending: bool = False, variable: str | Poly = "s"
    ) -> PolyMatrix:
        """`A0 + A1 s + A2 s² + …` from constant matrices, lowest power first unless `descending`.

        >>> PolyMatrix.from_coefficients([[[1, 0], [0, 1]], [[0, 2], [0, 0]]])
        [1, 2*s; 0, 1]
        """
        parts = cls._blocks(list(coefficients))
        if not parts:
            raise InputError("at least one coefficient matrix is needed, to give the shape")
        for number, part in enumerate(parts):
            if part.degree > 0:
                raise InputError(f"coefficient {number} must be a constant matrix, but it depends on {part.variable}")
            if part.shape != parts[0].shape:
                raise InputError(
                    f"coefficient {number} is {shape_text(part)} but coefficient 0 is {shape_text(parts[0])}"
                )
        parts, name = parts[::-1] if descending else parts, variable_name(variable)
        height, width = parts[0].shape
        entries = [[[part._rows[i][j]._at(0) for part in parts] for j in range(width)] for i in range(height)]
        return cls._of(([from_scalars(entry, name) for entry in row] for row in entries), width)

    @property
    def degree(self) -> int:
        """The highest degree of an entry; -1 for a zero or empty matrix."""
        return max(self.row_degrees, default=-1)

    @property
    def row_degrees(self) -> tuple[int, ...]:
        """The highest degree in each row; -1 for a zero row."""
        return tuple(max((entry.degree for entry in row), default=-1) for row in self._rows)

    @property
    def column_degrees(self) -> tuple[int, ...]:
        """The highest degree in each column; -1 for a zero column."""
        return self.T.row_degrees

    @property
    def coefficients(self) -> tuple[PolyMatrix, ...]:
        """The constant matrices `A0, A1, …` in `A0 + A1 s + …`."""
        return tuple(from_numbers(self._coefficient(power), self._width) for power in range(self.degree + 1))

    def leading_coefficients(self, by: str = "columns") -> PolyMatrix:
        """The constant matrix of the coefficients at each column's degree, or with `by="rows"` at each row's.

        >>> PolyMatrix("[s^3 + s, s; s^2 + s + 1, 1]").leading_coefficients()
        [1, 1; 0, 0]
        """
        check_choice(by, "by", ("columns", "rows"))
        if by == "columns":
            return self.T.leading_coefficients("rows").T
        rows = zip(self._rows, self.row_degrees, strict=True)
        return from_numbers([[entry._at(degree) for entry in row] for row, degree in rows], self._width)

    def det(self, *, tol: float | None = None) -> Poly:
        """The determinant; 1 for the 0×0 matrix.

        >>> PolyMatrix("[s, 1; 2, s]").det()
        s^2 - 2
        """
        from polylab.algebra.matrices.determinants import determinant

        self._require_square("a determinant")
        return determinant(self, tol)

    def adjugate(self, *, tol: float | None = None) -> PolyMatrix:
        """The transposed matrix of cofactors, for which `A @ A.adjugate()` is `A.det()` times the identity.

        >>> PolyMatrix("[s, 1; 2, s]").adjugate()
        [s, -1; -2, s]
        """
        from polylab.algebra.matrices.determinants import adjugate

        self._require_square("an adjugate")
        return adjugate(self, tol)

    def rank(self, *, tol: float | None = None) -> int:
        """The normal rank: the rank at all but finitely many values of the variable.

        >>> PolyMatrix("[1, s; s, s^2]").rank()
        1
        """
        from polylab.algebra.matrices.determinants import normal_rank

        return normal_rank(self, tol)

    def inverse(self, *, tol: float | None = None) -> RationalMatrix:
        """The inverse, with each entry in lowest terms. `PolyMatrix(U.inverse())` makes that of a unimodular `U`.

        >>> PolyMatrix("[s, 1; 0, s]").inverse()
        [1/s, -1/s^2; 0, 1/s]
        """
        from polylab.algebra.matrices.rational import over

        self._require_square("an inverse")
        if not (determinant := self.det(tol=tol)):
            raise DivisionByZero("the matrix is singular: its determinant is zero, so it has no inverse")
        return over(self.adjugate(tol=tol), determinant, tol)

    def _coefficient(self, power: int) -> list[list[Scalar]]:
        return [[entry._at(power) for entry in row] for row in self._rows]

    def _is_rational(self) -> bool:
        return all(entry._is_rational() for row in self._rows for entry in row)

    @property
    def _variable(self) -> str | None:
        return shared_variable(self._polys())

    def _cube(self) -> Any:
        """The coefficients in floats, as an array indexed by power, row and column. It has at least one power."""
        cube = np.zeros((max(self.degree, 0) + 1, *self.shape), dtype=float if self.is_real else complex)
        for i, row in enumerate(self._rows):
            for j, entry in enumerate(row):
                cube[: entry.degree + 1, i, j] = entry._array()
        return cube

    def _times(self, other: PolyMatrix) -> PolyMatrix:
        columns = other.T._rows
        budget.require_entries(len(self._rows), len(columns))
        if not (self._is_rational() and other._is_rational() and budget.is_light_product(self._rows, columns)):
            tally = budget.Tally()
            sums = (
                [tally.counted(sum_of_products(zip(row, column, strict=True), _CANCELLED)) for column in columns]
                for row in self._rows
            )
            return self._of(sums, other._width)
        variable, zero = shared_variable([*self._polys(), *other._polys()]), fmpq_poly([])
        return self._raw(
            (
                [from_flint(sum((x._raw * y._raw for x, y in zip(r, c, strict=True)), zero), variable) for c in columns]
                for r in self._rows
            ),
            other._width,
        )


def from_numbers(rows: Iterable[Iterable[Scalar]], width: int, variable: str | None = None) -> PolyMatrix:
    """The constant matrix with these scalars."""
    return PolyMatrix._of(([from_scalars([number], variable) for number in row] for row in rows), width)


def from_cube(cube: Any, variable: str | None) -> PolyMatrix:
    """The numeric matrix whose coefficients are this array, indexed by power, row and column."""
    rows = np.moveaxis(cube, 0, -1).tolist()
    return PolyMatrix._raw(([from_scalars(entry, variable, True) for entry in row] for row in rows), cube.shape[2])


def beside(*blocks: PolyMatrix) -> PolyMatrix:
    return PolyMatrix.block([blocks])


def stacked(*blocks: PolyMatrix) -> PolyMatrix:
    return PolyMatrix.block([[block] for block in blocks])


def from_columns(columns: Sequence[Sequence[Poly]], height: int) -> PolyMatrix:
    return PolyMatrix._of(columns, height).T


def turned(matrix: PolyMatrix, by: str) -> PolyMatrix:
    """Transposed if `by` is "rows": what is written for columns then serves for rows."""
    return matrix.T if by == "rows" else matrix


def nonzero_columns(matrix: PolyMatrix) -> PolyMatrix:
    return matrix[:, [j for j, degree in enumerate(matrix.column_degrees) if degree >= 0]]


def padded(matrix: PolyMatrix, width: int) -> PolyMatrix:
    """With zero columns after it, up to this width."""
    if matrix.shape[1] == width:
        return matrix
    return beside(matrix, PolyMatrix.zeros(matrix.shape[0], width - matrix.shape[1]))


def kronecker(A: PolyMatrix, B: PolyMatrix) -> PolyMatrix:
    rows = ([a * b for a in first for b in second] for first in A._rows for second in B._rows)
    return PolyMatrix._of(rows, A.shape[1] * B.shape[1])
