"""Rank, determinant, adjugate and inverse."""

from __future__ import annotations

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.value import shared_variable
from polylab.identities.basic import identical
from polylab.identities.matrix.minors import minors_gcd
from polylab.identities.systems.values import are_proportional, log_determinants, probes, rough_roots
from polylab.identities.tolerance import accepted, asked


def rank_of(A: PolyMatrix) -> int:
    return A.rank(tol=asked())


def _has_values_of_determinant(A: PolyMatrix, p: Poly, equal: bool) -> bool:
    variable = shared_variable([*A._polys(), p])
    if not p:
        return rank_of(A) < A.shape[0]
    points = probes([*rough_roots(A), *rough_roots(p)], variable)
    found = log_determinants(PolyMatrix._of([[p]], 1), points)
    return are_proportional(log_determinants(A, points), found, equal=equal)


def is_determinant(A: PolyMatrix, det: Poly) -> bool:
    """By Bareiss's elimination, which is not the textbook's; in floats, by values at points."""
    if not isinstance(det, Poly):
        return False
    if A.is_exact and det.is_exact:
        return A.det() == det
    return _has_values_of_determinant(A, det, equal=True)


def has_roots_of_determinant(A: PolyMatrix, p: Poly) -> bool:
    """`p` is a constant times `det A`."""
    if A.is_exact and p.is_exact:
        return A.det().monic() == p.monic()
    return _has_values_of_determinant(A, p, equal=False)


def have_proportional_determinants(A: PolyMatrix, B: PolyMatrix) -> bool:
    if A.is_exact and B.is_exact:
        return A.det().monic() == B.det().monic()
    points = probes([*rough_roots(A), *rough_roots(B)], shared_variable([*A._polys(), *B._polys()]))
    return are_proportional(log_determinants(A, points), log_determinants(B, points))


def is_unimodular(U: PolyMatrix) -> bool:
    if U.shape[0] != U.shape[1]:
        return False
    if has_roots_of_determinant(U, Poly(1)):
        return True
    # Round-off in a leading coefficient makes a distant root, near which the values of the determinant are not level.
    return not U.is_exact and U.det(tol=accepted()).degree == 0


def has_rank_drops(A: PolyMatrix, p: Poly) -> bool:
    """`p` is the monic gcd of the largest minors of an exact matrix that are not all zero."""
    return identical(minors_gcd(A, A.rank()), p)
