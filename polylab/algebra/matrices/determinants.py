"""Determinant, adjugate and normal rank of a polynomial matrix."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

from polylab.algebra.kernels import kronecker, sampling
from polylab.algebra.kernels.approximate import tolerance, without_noise
from polylab.algebra.kernels.elimination import fraction_free, row_echelon
from polylab.algebra.matrices.polynomial import PolyMatrix, beside, from_cube
from polylab.algebra.poly import Poly, constant, from_flint, from_scalars
from polylab.algebra.stored import as_stored

_MOST_AS_STORED = 130
"""The size times the number of powers, up to which exact work on floats takes at most seconds."""


@dataclass(frozen=True)
class _Entry:
    """A polynomial with the operators that elimination uses: `/` is exact division and `len` a measure of size."""

    poly: Poly

    def __mul__(self, other: _Entry) -> _Entry:
        return _Entry(self.poly * other.poly)

    def __sub__(self, other: _Entry) -> _Entry:
        return _Entry(self.poly - other.poly)

    def __truediv__(self, other: _Entry) -> _Entry:
        return _Entry(self.poly // other.poly)

    def __len__(self) -> int:
        return self.poly.degree + 1


def _common_denominator(entries: Iterable[Poly]) -> fmpz:
    return reduce(fmpz.lcm, (entry._raw.denom() for entry in entries), fmpz(1))


def _integral(matrix: PolyMatrix) -> tuple[list[list[Any]], Any, Callable[[Any], Poly]]:
    """Rows for elimination, their 1, and the way back for a minor that takes in every row.

    Rational rows are multiplied up to integers, on which FLINT is fastest.
    """
    if not matrix._is_rational():
        return [[_Entry(entry) for entry in row] for row in matrix._rows], _Entry(constant(1)), lambda x: x.poly
    rows, product, variable = [], fmpz(1), matrix._variable
    for row in matrix._rows:
        scale = _common_denominator(row)
        rows.append([(entry._raw if scale == 1 else entry._raw * scale).numer() for entry in row])
        product *= scale
    return rows, fmpz_poly([1]), lambda minor: from_flint(fmpq_poly(minor, product), variable)


def is_clearly_reduced(matrix: PolyMatrix) -> bool:
    """Square, and with a determinant whose degree is that of its columns or of its rows, beyond any round-off."""
    sides = (matrix, matrix.T) if matrix.shape[0] == matrix.shape[1] else ()
    return any(sampling.is_clearly_regular(M.leading_coefficients()._cube()[0]) for M in sides)


def _is_best_as_stored(matrix: PolyMatrix, tol: float | None) -> bool:
    """With no degree to decide, exact work is safe. Interpolation loses the small coefficients of a stiff matrix."""
    is_small = matrix.shape[0] * (matrix.degree + 1) <= _MOST_AS_STORED
    return tol is None and matrix.is_real and is_small and is_clearly_reduced(matrix)


def _rounded(p: Poly) -> Poly:
    rounded = p.numeric()
    return rounded._like(without_noise(rounded._array()).tolist())


def determinant(matrix: PolyMatrix, tol: float | None = None) -> Poly:
    if not matrix.is_exact and _is_best_as_stored(matrix, tol):
        return _rounded(determinant(as_stored(matrix)))
    if not matrix.is_exact:
        singular = matrix.rank(tol=tol) < matrix.shape[0]
        return from_scalars(
            [] if singular else sampling.determinant(matrix._cube(), tol).tolist(), matrix._variable, True
        )
    rows, one, back = _integral(matrix)
    if len(rows) > 3 and matrix._is_rational() and (packed := kronecker.determinant(rows)) is not None:
        return back(packed)
    found = fraction_free(rows, one, len(rows))
    return back(found.minor) * (found.sign if len(found.pivot_columns) == len(rows) else 0)


def cramer(A: PolyMatrix, B: PolyMatrix) -> tuple[Poly, PolyMatrix] | None:
    """`det A` and `adj(A)·B` for exact matrices; `None` if `A` is singular."""
    size = A.shape[0]
    if A._is_rational() and B._is_rational() and (common := _common_denominator(B._polys())) != 1:
        solved = cramer(A, B * constant(fmpq(common)))  # or the rows of A would be multiplied up along with those of B
        return solved and (solved[0], solved[1] * constant(fmpq(1, common)))
    rows, one, back = _integral(beside(A, B))
    found = fraction_free(rows, one, size, above=True)
    if len(found.pivot_columns) < size:
        return None
    product = PolyMatrix._of(([back(entry) for entry in row[size:]] for row in found.rows), B.shape[1])
    return (back(found.minor), product) if found.sign == 1 else (-back(found.minor), -product)


def adjugate(matrix: PolyMatrix, tol: float | None = None) -> PolyMatrix:
    size = matrix.shape[0]
    if size == 1:
        return matrix._map(lambda entry: entry.denominator)
    if not matrix.is_exact:
        cube = sampling.adjugate(matrix._cube(), tol)
        return from_cube(cube if matrix.rank(tol=tol) >= size - 1 else 0 * cube, matrix._variable)
    if (solved := cramer(matrix, PolyMatrix.identity(size))) is not None:
        return solved[1]
    others = [[k for k in range(size) if k != i] for i in range(size)]
    cofactors = (
        [determinant(matrix[others[j], others[i]]) * (-1) ** (i + j) for j in range(size)] for i in range(size)
    )
    return PolyMatrix._of(cofactors, size)


def rank_profile(matrix: PolyMatrix) -> tuple[list[int], list[int]]:
    """The rows and the columns of a largest minor that is not zero, for an exact matrix. The columns are the first."""
    rows, one, _ = _integral(matrix)
    found = fraction_free(rows, one, matrix.shape[1])
    return sorted(found.order[: len(found.pivot_columns)]), found.pivot_columns


def normal_rank(matrix: PolyMatrix, tol: float | None = None) -> int:
    tol = tolerance(tol)
    if not matrix.is_exact:
        return sampling.normal_rank(matrix._cube(), tol)
    if matrix.degree <= 0:
        return len(row_echelon(matrix._coefficient(0))[1])
    if matrix._is_rational():  # full rank at one point settles it
        point = fmpq(101)
        if fmpq_mat([[entry._raw(point) for entry in row] for row in matrix._rows]).rank() == min(matrix.shape):
            return min(matrix.shape)
    return len(rank_profile(matrix)[1])
