"""A matrix under elementary operations, and the forms that it is taken to. `by` is "columns" or "rows"."""

from __future__ import annotations

from collections.abc import Callable

from polylab.algebra.matrices import PolyMatrix, forms
from polylab.algebra.matrices.polynomial import beside, padded, stacked, turned
from polylab.algebra.poly import monomial
from polylab.identities.basic import identical, multiplies_to
from polylab.identities.matrix.determinants import is_unimodular, rank_of
from polylab.identities.tolerance import accepted, asked


def is_transformed(start: PolyMatrix, L: PolyMatrix | None, R: PolyMatrix | None, M: PolyMatrix) -> bool:
    """`M = L start R`. `None` stands for a side on which nothing was done."""
    if not isinstance(M, PolyMatrix):
        return False
    if R is not None:
        return multiplies_to(start if L is None else L @ start, R, M)
    return identical(start, M) if L is None else multiplies_to(start.T, L.T, M.T)


def is_transformed_to(
    start: PolyMatrix, L: PolyMatrix | None, R: PolyMatrix | None, goal: Callable[[PolyMatrix], bool], M: PolyMatrix
) -> bool:
    return is_transformed(start, L, R, M) and goal(M)


def has_form(test: Callable[[PolyMatrix], bool], by: str, M: PolyMatrix) -> bool:
    """`test` is for columns."""
    return test(turned(M, by))


def has_reduced_form(by: str, M: PolyMatrix) -> bool:
    return forms.is_reduced(turned(M, by), asked())


def has_smith_form(M: PolyMatrix) -> bool:
    return forms.is_smith(M, accepted())


def tops(M: PolyMatrix) -> list[int]:
    """For each column that is not zero, the first row in which it is not."""
    return [next(i for i, entry in enumerate(column) if entry) for column in M.T._rows if any(column)]


def has_pivots(pivots: list[int], by: str, M: PolyMatrix) -> bool:
    """It is an echelon form whose columns start in these rows."""
    return forms.is_echelon(turned(M, by)) and tops(turned(M, by)) == pivots


def is_above_identity(data: PolyMatrix, by: str, M: PolyMatrix) -> bool:
    height, width = data.shape
    M = turned(M, by)
    return identical((data, PolyMatrix.identity(width)), (M[:height, :], M[height:, :]))


def is_compression(A: PolyMatrix, record: PolyMatrix, by: str, G: PolyMatrix, P: PolyMatrix, V: PolyMatrix) -> bool:
    """`A [P V] = [G 0]`, with `G` in Hermite form and no zero columns. `[P V]` is the unimodular `record`."""
    G, P, V = (turned(M, by) for M in (G, P, V))
    if G.shape[1] != P.shape[1] or len(tops(G)) != G.shape[1] or not forms.is_hermite(G):
        return False
    U = beside(P, V)
    return identical(record, U) and multiplies_to(A, U, padded(G, A.shape[1])) and is_unimodular(U)


def is_bezout_compression(
    pair: PolyMatrix,
    record: PolyMatrix,
    cut: int,
    by: str,
    G: PolyMatrix,
    P: PolyMatrix,
    Q: PolyMatrix,
    V: PolyMatrix,
    W: PolyMatrix,
) -> bool:
    """`A P + B Q = G` and `A V + B W = 0`, where `A` is the first `cut` columns of the pair."""
    P, Q, V, W = (turned(M, by) for M in (P, Q, V, W))
    return P.shape[0] == V.shape[0] == cut and is_compression(
        pair, record, "columns", turned(G, by), stacked(P, Q), stacked(V, W)
    )


def are_leading_coefficients(A: PolyMatrix, by: str, leading: PolyMatrix) -> bool:
    """Taking them off, each at the degree of its column, leaves every column of `A` with a lower degree."""
    degrees = A.column_degrees
    powers = PolyMatrix.diagonal([monomial(1, max(k, 0), A._variable) for k in degrees])
    rest = A - turned(leading, by) @ powers
    return leading.degree <= 0 and all(left < max(k, 0) for left, k in zip(rest.column_degrees, degrees, strict=True))


def are_first_independent(A: PolyMatrix, kept: list[int]) -> bool:
    """Each of these columns raises the rank of those before it, and no other does."""
    if kept != sorted(set(kept)) or not len(kept) == rank_of(A) == rank_of(A[:, kept]):
        return False
    return all(rank_of(A[:, :j]) == count for count, j in enumerate(kept))
