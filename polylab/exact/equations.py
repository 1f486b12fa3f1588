"""Null spaces and solutions of `A X = B`, from the echelon form of a block Sylvester matrix.

The unknowns are ordered by power and then by row. The first one of each row that depends on those before it is then a
pivot of the null space's Popov basis, and the solution that leaves all dependent ones at zero has the least degree.
"""

from __future__ import annotations

from polylab.algebra.kernels.elimination import row_echelon
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.determinants import cramer, rank_profile
from polylab.algebra.matrices.polynomial import beside
from polylab.algebra.matrices.sylvester import augmented_rows, block_rows, degree_bound, unstacked
from polylab.algebra.scalars import ONE, ZERO, Scalar


def _independent_rows(A: PolyMatrix) -> list[int]:
    return list(range(A.shape[0])) if A.rank() == A.shape[0] else rank_profile(A)[0]


def _combination(reduced: list[list[Scalar]], pivots: list[int], column: int, size: int) -> list[Scalar]:
    """The weights by which the pivot columns make up `column`."""
    weights = [ZERO] * size
    for row, pivot in zip(reduced, pivots, strict=True):
        if pivot < column:
            weights[pivot] = row[column]
    return weights


def _usual_degree(A: PolyMatrix) -> int:
    """The highest minimal index of a generic wide matrix with these row degrees."""
    return -(-sum(A.row_degrees) // (A.shape[1] - A.shape[0]))


def null_basis(A: PolyMatrix) -> PolyMatrix:
    """The basis of the right null space in Popov form, which is a minimal one."""
    A = A[_independent_rows(A), :]
    height, width = A.shape
    if height == width:
        return PolyMatrix.zeros(width, 0)
    degree = min(_usual_degree(A), A.degree + 1)
    while True:
        size = width * (degree + 1)
        reduced, pivots = row_echelon(block_rows(A, degree, A.degree + degree + 1))
        dependent = set(range(size)) - set(pivots)
        firsts = sorted(column for column in dependent if column - width not in dependent)
        if len(firsts) == width - height:
            break
        degree = max(2 * degree, 1) if degree >= _usual_degree(A) else min(2 * degree, _usual_degree(A))
    vectors = [[*(-x for x in _combination(reduced, pivots, column, column)), ONE] for column in firsts]
    return unstacked(vectors, width, A._variable)


def solve(A: PolyMatrix, B: PolyMatrix) -> PolyMatrix | None:
    """The solution of `A X = B` whose columns have the least degrees; `None` if there is no polynomial one."""
    rows, width = _independent_rows(A), A.shape[1]
    if len(rows) == width:
        determinant, scaled = cramer(A[rows, :], B[rows, :])  # type: ignore[misc]
        X = scaled._map(lambda entry: entry // determinant)
        return X if A @ X == B else None
    bound = degree_bound(A, B, len(rows))
    degree = min(max(B.degree - A.degree, 1), bound)
    while True:
        size = width * (degree + 1)
        reduced, pivots = row_echelon(augmented_rows(A, B, degree))
        if not pivots or pivots[-1] < size:
            vectors = [_combination(reduced, pivots, size + j, size) for j in range(B.shape[1])]
            return unstacked(vectors, width, beside(A, B)._variable)
        if degree == bound:
            return None
        degree = min(2 * degree, bound)
