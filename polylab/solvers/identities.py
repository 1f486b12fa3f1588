"""Identities that in floats turn on a rank, which the stable methods must decide. For exact input, minors do."""

from __future__ import annotations

from polylab.algebra.matrices import PolyMatrix, forms
from polylab.algebra.matrices.polynomial import beside, stacked, turned
from polylab.algebra.poly import Poly, constant
from polylab.algebra.value import Value
from polylab.identities.basic import agrees, identical
from polylab.identities.matrix.determinants import rank_of
from polylab.identities.matrix.minors import minors_gcd, smith_factors
from polylab.identities.systems.fractions import as_right, is_fraction_of
from polylab.identities.systems.values import System, has_dependent_columns, rough_roots
from polylab.identities.tolerance import asked
from polylab.solvers.matrix.engine import engine_for


def rank_drops(A: PolyMatrix) -> Poly:
    """The monic polynomial of the points at which the rank falls."""
    if A.is_exact:
        return minors_gcd(A, A.rank())
    return engine_for(A, asked()).zero_polynomial(A)


def has_prime_columns(A: PolyMatrix) -> bool:
    """The columns are independent at every point."""
    return has_prime_rows(A.T)


def has_prime_rows(A: PolyMatrix) -> bool:
    """The rows are independent at every point."""
    return not A.shape[0] or (rank_of(A) == A.shape[0] and rank_drops(A).degree == 0)


def is_coprime_fraction(x: System, side: str, D: PolyMatrix, N: PolyMatrix) -> bool:
    both = stacked(as_right(side, D), as_right(side, N))
    if not is_fraction_of(x, side, D, N):
        return False
    if both.is_exact or not both.shape[1]:
        return has_prime_columns(both)
    # Beside the large coefficients of a stiff system, a small one can pass for zero. So the values must confirm a zero.
    return not any(has_dependent_columns(both, zero) for zero in rough_roots(rank_drops(both)))


def is_least_fraction(x: System, side: str, D: PolyMatrix, N: PolyMatrix) -> bool:
    """A coprime fraction of `x` with a reduced denominator."""
    return forms.is_reduced(as_right(side, D), asked()) and is_coprime_fraction(x, side, D, N)


def _span_size(A: PolyMatrix) -> tuple[int, int]:
    """More columns span more just if they raise the rank or remove a zero."""
    rank = rank_of(A)
    return rank, rank_drops(A).degree if rank else 0


def is_in_span(A: PolyMatrix, B: PolyMatrix) -> bool:
    """`A X = B` has a polynomial solution."""
    return _span_size(A) == _span_size(beside(A, B))


def have_same_span(A: PolyMatrix, B: PolyMatrix) -> bool:
    return _span_size(A) == _span_size(beside(A, B)) == _span_size(B)


def has_no_solution(given_A: PolyMatrix, given_B: PolyMatrix, A: PolyMatrix, B: PolyMatrix) -> bool:
    return identical((given_A, given_B), (A, B)) and not is_in_span(A, B)


def raises_rank(given_A: PolyMatrix, given_B: PolyMatrix, A: PolyMatrix, B: PolyMatrix) -> bool:
    return identical((given_A, given_B), (A, B)) and rank_of(beside(A, B)) > rank_of(A)


def is_no_divisor(pair: PolyMatrix, target: PolyMatrix, by: str, G: PolyMatrix, C: PolyMatrix) -> bool:
    """`G` is the greatest common divisor of the pair, in its canonical form, and does not divide `C`."""
    G = turned(G, by)
    canonical = forms.is_hermite(G) if G.is_exact else forms.is_popov(G)
    return canonical and identical(target, turned(C, by)) and have_same_span(pair, G) and not is_in_span(pair, target)


def is_smith_form_of(A: PolyMatrix, S: PolyMatrix) -> bool:
    factors = smith_factors(A) if A.is_exact else engine_for(A, asked()).invariant_factors(A)
    expected = [*factors, *[constant(0)] * (min(A.shape) - len(factors))]
    return S.shape == A.shape and forms.is_diagonal(S) and all(map(agrees, expected, forms.diagonal(S)))


def are_canonical_forms(A: PolyMatrix, B: PolyMatrix, side: str, first: PolyMatrix, second: PolyMatrix) -> bool:
    """Under equivalence on this side they are the Hermite forms of `A` and `B`, and on both their Smith forms."""
    if side == "both":
        return is_smith_form_of(A, first) and is_smith_form_of(B, second)
    by = "rows" if side == "left" else "columns"
    pairs = [(turned(M, by), turned(form, by)) for M, form in ((A, first), (B, second))]
    return all(M.shape == form.shape and forms.is_hermite(form) and have_same_span(M, form) for M, form in pairs)


def are_not_equivalent(A: PolyMatrix, B: PolyMatrix, C: PolyMatrix, apart: PolyMatrix, coupled: PolyMatrix) -> bool:
    """Roth's obstacle to `A X + Y B = C`: `[A 0; 0 B]` and `[A C; 0 B]` have different Smith forms."""
    below = PolyMatrix.zeros(B.shape[0], A.shape[1])
    if not identical(tuple(PolyMatrix.block([[A, corner], [below, B]]) for corner in (C * 0, C)), (apart, coupled)):
        return False
    invariants = smith_factors if apart.is_exact else engine_for(apart, asked()).invariant_factors
    return [p.degree for p in invariants(apart)] != [p.degree for p in invariants(coupled)]


def is_coprime_description(x: System, side: str, F: Value) -> bool:
    """`F` is a coprime fraction of `x` on this side."""
    return F._side == side and is_coprime_fraction(x, side, F.D, F.N)  # type: ignore[attr-defined]
