"""The identities of factoring a matrix by its zeros, and of matching a model. They need roots, so they lie here."""

from __future__ import annotations

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, forms
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Region
from polylab.identities.basic import identical, multiplies_to
from polylab.identities.matrix.determinants import rank_of
from polylab.identities.systems.fractions import reciprocal
from polylab.identities.systems.transfer import transfers_add_up
from polylab.identities.tolerance import asked
from polylab.results.stability import INSIDE
from polylab.solvers.identities import rank_drops
from polylab.solvers.scalar.roots import locate
from polylab.systems.polynomial.selection import Selection


def is_inner_triangle(A: PolyMatrix, M: PolyMatrix, N: PolyMatrix, T: PolyMatrix) -> bool:
    """`A = M T N`, where `T` is a triangle of the size of the rank, and has all the zeros."""
    is_triangle = T.shape == (rank_of(A),) * 2 and forms.is_echelon(T)
    return is_triangle and multiplies_to(M @ T, N, A) and identical(rank_drops(A), T.det().monic())


def is_drawn_out(T: PolyMatrix, column: int, kept: Poly, L: PolyMatrix, R: PolyMatrix) -> bool:
    """`T = L R`, and in this column the diagonal of `L` has kept just the wanted factor."""
    return identical(kept, L[column, column]) and multiplies_to(L, R, T)


def is_left_factor(N: PolyMatrix, R: PolyMatrix, L: PolyMatrix) -> bool:
    """`N = L R`, with as many columns in `L` as the rank."""
    return L.shape[1] == rank_of(N) and multiplies_to(L, R, N)


def has_chosen_zero(given: PolyMatrix, selection: Selection, D: PolyMatrix) -> bool:
    return identical(given, D) and any(chosen for _, _, chosen in selection(rank_drops(D)))


def _is_stable_and_proper(h: PolyFraction, region: Region) -> bool:
    poles = locate(h.coprime(tol=asked()).denominator, region, quiet=True)
    return (not h or h.relative_degree >= 0) and all(pole.place == INSIDE for pole in poles)


def matches_model(G: RationalMatrix, H: RationalMatrix, region: Region, delayed: bool, K: RationalMatrix) -> bool:
    """`G K = H` with `K` stable and proper. If the problem was `delayed`, `K` is in `d` and the others in `z`."""
    if not isinstance(K, RationalMatrix) or (delayed and any(p.degree > 0 and p.variable != "d" for p in K._polys())):
        return False
    K = RationalMatrix(K(reciprocal("z"))) if delayed else K
    return transfers_add_up([[G, K]], H) and all(_is_stable_and_proper(h, region) for row in K._rows for h in row)
