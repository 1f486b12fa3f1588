"""Multiplication by a polynomial matrix, as a constant matrix that acts on stacked coefficients."""

from __future__ import annotations

from collections.abc import Sequence

from polylab.algebra.matrices.polynomial import PolyMatrix, from_columns
from polylab.algebra.poly import from_scalars
from polylab.algebra.scalars import Scalar


def block_rows(A: PolyMatrix, degree: int, powers: int) -> list[list[Scalar]]:
    """Block `(i, k)` is the coefficient `i - k` of `A`, for `i` below `powers` and `k` up to `degree`."""
    blocks = {power: A._coefficient(power) for power in range(-degree, powers)}
    return [
        [x for k in range(degree + 1) for x in blocks[power - k][i]]
        for power in range(powers)
        for i in range(A.shape[0])
    ]


def augmented_rows(A: PolyMatrix, B: PolyMatrix, degree: int) -> list[list[Scalar]]:
    """The equations `A X = B` for the coefficients of an `X` of this degree, with the right side as last columns."""
    powers = max(A.degree + degree, B.degree, 0) + 1
    return [a + b for a, b in zip(block_rows(A, degree, powers), block_rows(B, 0, powers), strict=True)]


def unstacked(vectors: Sequence[Sequence[Scalar]], height: int, variable: str | None) -> PolyMatrix:
    """The matrix whose columns have these stacked coefficients."""
    return from_columns([[from_scalars(v[i::height], variable) for i in range(height)] for v in vectors], height)


def degree_bound(A: PolyMatrix, B: PolyMatrix, rank: int) -> int:
    """If `A X = B` has a polynomial solution, it has one of at most this degree.

    Take a largest minor Δ that is not zero. The unknowns outside it can be reduced modulo Δ, to a degree below
    `rank · deg A`. Cramer's rule then bounds the others.
    """
    return max(rank * A.degree - 1, (rank - 1) * A.degree + B.degree, 0) if rank else 0
