"""Minors, the adjugate and the inverse, of polynomial and of rational matrices."""

from __future__ import annotations

import math
from itertools import combinations

from polylab.algebra.divisors import cofactors, least_common_multiple
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly, constant
from polylab.identities.basic import ONE, divides, is_monic, multiplies_to
from polylab.identities.matrix.determinants import is_determinant
from polylab.identities.scalar.divisibility import is_cancelled, is_in_lowest_terms
from polylab.identities.systems.fractions import is_over_denominator
from polylab.identities.systems.transfer import transfers_add_up
from polylab.identities.tolerance import asked


def _has_lowest_terms(G: RationalMatrix) -> bool:
    return isinstance(G, RationalMatrix) and all(is_in_lowest_terms(entry) for row in G._rows for entry in row)


def is_least_denominator(G: RationalMatrix, d: Poly, N: PolyMatrix) -> bool:
    """`G = N/d`, with `d` the least common denominator of the entries in lowest terms."""
    return is_over_denominator(G.coprime(tol=asked()), d, N)


def has_cleared_rows(G: Matrix, by: str, N: PolyMatrix) -> bool:
    """Each row of `N` is that of `G` times its least common denominator; with "rows", the reader sees columns."""
    G, N = (RationalMatrix(G).T, N.T) if by == "rows" else (RationalMatrix(G), N)
    G = G.coprime(tol=asked())
    commons = [least_common_multiple((entry.denominator for entry in row), asked()) for row in G._rows]
    return G.shape == N.shape and all(is_over_denominator(G[[i], :], d, N[[i], :]) for i, d in enumerate(commons))


def is_divided(N: PolyMatrix, d: Poly, G: RationalMatrix) -> bool:
    """`G` is `N/d`, with each entry in lowest terms."""
    entries = zip(N._polys(), (entry for row in G._rows for entry in row), strict=True)
    return N.shape == G.shape and all(is_cancelled(PolyFraction(top, d), entry) for top, entry in entries)


def is_any_determinant(G: Matrix, det: Poly | PolyFraction) -> bool:
    """Of `D⁻¹N`, with `D` diagonal, it is `det N / det D` in lowest terms."""
    if isinstance(G, PolyMatrix):
        return isinstance(det, Poly) and is_determinant(G, det)
    if not isinstance(det, PolyFraction) or not is_in_lowest_terms(det):
        return False
    denominators, N = RationalMatrix(G)._by_rows(asked())
    return is_determinant(PolyMatrix.diagonal([N, det.denominator]), math.prod(denominators, start=det.numerator))


def is_adjugate(A: PolyMatrix, X: PolyMatrix) -> bool:
    """`A X = det A · I`. That does not fix `X` if `A` is singular, and then each entry is held against its minor."""
    size = A.shape[0]
    if not isinstance(X, PolyMatrix) or X.shape != A.shape:
        return False
    if determinant := A.det(tol=asked()):
        return multiplies_to(A, X, PolyMatrix.identity(size) * determinant)
    others = [[k for k in range(size) if k != i] for i in range(size)]
    places = [(i, j) for i in range(size) for j in range(size)]
    return all(is_determinant(A[others[i], others[j]], (-1) ** (i + j) * X[j, i]) for i, j in places)


def are_minors(A: PolyMatrix, minors: PolyMatrix) -> bool:
    """With the signs of a chessboard, and transposed, they are the adjugate."""
    signs = PolyMatrix.diagonal([(-1) ** k for k in range(A.shape[0])])
    return is_adjugate(A, signs @ minors.T @ signs)


def is_any_adjugate(G: Matrix, X: Matrix) -> bool:
    """Of `N/d` it is that of `N`, over `d` to the size of a minor."""
    if isinstance(G, PolyMatrix):
        return isinstance(X, PolyMatrix) and is_adjugate(G, X)
    d, N = RationalMatrix(G)._over_one_denominator(asked())
    scale = PolyMatrix.identity(N.shape[0]) * d ** max(N.shape[0] - 1, 0)
    return (
        isinstance(X, RationalMatrix)
        and _has_lowest_terms(X)
        and transfers_add_up([[X, scale]], N.adjugate(tol=asked()))
    )


def is_inverse(G: Matrix, X: RationalMatrix) -> bool:
    return _has_lowest_terms(X) and transfers_add_up([[G, X]], PolyMatrix.identity(G.shape[0]))


def are_largest_minors(M: PolyMatrix, minors: PolyMatrix) -> bool:
    """One for each choice of as many columns as there are rows."""
    choices = list(combinations(range(M.shape[1]), M.shape[0]))
    if minors.shape != (len(choices), 1):
        return False
    return all(is_determinant(M[:, list(columns)], minors[n, 0]) for n, columns in enumerate(choices))


def is_gcd_of_all(polys: list[Poly], g: Poly) -> bool:
    """It is monic, divides each, and leaves quotients that have no common root."""
    if not any(polys):
        return isinstance(g, Poly) and not g
    if not is_monic(g) or not all(divides(g, p) for p in polys):
        return False
    rest = constant(0)
    for p in polys:
        rest = cofactors(rest, p // g, asked()).gcd
    return rest == ONE
