"""Matrix fractions, and the matrices that are cut from a system. `side` is "left" for `D⁻¹N`, or "right"."""

from __future__ import annotations

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix, forms
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.poly import Poly
from polylab.identities.basic import identical, multiplies_to
from polylab.identities.matrix.determinants import have_proportional_determinants, is_unimodular
from polylab.identities.matrix.minors import mcmillan_factors, mcmillan_poles, mcmillan_zeros
from polylab.identities.scalar.divisibility import is_common_denominator, is_same_fraction
from polylab.identities.systems.transfer import exact_transfer, same_transfer
from polylab.identities.systems.values import Blocks, System, described, fraction_blocks
from polylab.identities.tolerance import asked


def as_right(side: str, M: PolyMatrix) -> PolyMatrix:
    """A part of a fraction, transposed if that is a left one."""
    return M.T if side == "left" else M


def blocks_of(x: System) -> Blocks:
    blocks = described(x)
    if not isinstance(blocks, Blocks):
        raise TypeError("a transfer matrix has no equations of its own")
    return blocks


def is_fraction_of(x: System, side: str, D: PolyMatrix, N: PolyMatrix) -> bool:
    return same_transfer(x, fraction_blocks(side, D, N))


def is_diagonal_fraction(G: Matrix, side: str, D: PolyMatrix, N: PolyMatrix) -> bool:
    """A fraction of `G` whose denominator holds that of each row, or on the right of each column."""
    lines = RationalMatrix(G if side == "left" else G.T).coprime(tol=asked()).tolist()
    pairs = zip(lines, forms.diagonal(D), strict=True)
    least = all(is_common_denominator(line, denominator) for line, denominator in pairs)
    return least and forms.is_diagonal(D) and is_fraction_of(G, side, D, N)


def is_over_denominator(G: RationalMatrix, d: Poly, N: PolyMatrix) -> bool:
    """`G = N/d`, with `d` the least common denominator of the entries as they are written."""
    entries = [entry for row in G._rows for entry in row]
    if N.shape != G.shape or not is_common_denominator(entries, d):
        return False
    return all(is_same_fraction(entry, top, d) for entry, top in zip(entries, N._polys(), strict=True))


def is_transformed_fraction(
    side: str, old_D: PolyMatrix, old_N: PolyMatrix, U: PolyMatrix, D: PolyMatrix, N: PolyMatrix
) -> bool:
    """Both parts were multiplied by one unimodular `U`. The old ones and `U` are as for a right fraction."""
    both = stacked(as_right(side, D), as_right(side, N))
    return D.shape == old_D.shape and is_unimodular(U) and multiplies_to(stacked(old_D, old_N), U, both)


def is_reduced_fraction(x: System, side: str, D: PolyMatrix, N: PolyMatrix) -> bool:
    """A fraction of `x` with the same modes, and a reduced denominator."""
    same_modes = have_proportional_determinants(blocks_of(x).T, D)
    return same_modes and forms.is_reduced(as_right(side, D), asked()) and is_fraction_of(x, side, D, N)


def holds_both_parts(side: str, D: PolyMatrix, N: PolyMatrix, M: PolyMatrix) -> bool:
    """`M` is `[N, -D]` of a left fraction, or those two of a right one stacked."""
    return identical(beside(N, -D) if side == "left" else stacked(N, -D), M)


def is_first_equation(x: System, side: str, fraction: System) -> bool:
    """The fraction is `T⁻¹U` of `x`, or on the right `V T⁻¹`."""
    T, U, V, _ = blocks_of(x)
    return identical(tuple(fraction_blocks(side, T, U if side == "left" else V)), tuple(blocks_of(fraction)))


def is_system_matrix(x: System, M: PolyMatrix) -> bool:
    """`M` is `[T U; -V W]`."""
    size = blocks_of(x).T.shape[0]
    return identical(tuple(blocks_of(x)), (M[:size, :size], M[:size, size:], -M[size:, :size], M[size:, size:]))


def is_free_motion(x: System, T: PolyMatrix) -> bool:
    return identical(blocks_of(x).T, T)


def is_zero_polynomial(x: System, p: Poly) -> bool:
    """Of the transfer matrix of an exact system."""
    return identical(mcmillan_zeros(exact_transfer(x)), p)


def is_pole_polynomial(x: System, p: Poly) -> bool:
    """Of the transfer matrix of an exact system."""
    return identical(mcmillan_poles(exact_transfer(x)), p)


def is_mcmillan_form(G: Matrix, M: RationalMatrix) -> bool:
    """Of an exact matrix: the diagonal holds the invariant factors, and all else is zero."""
    expected = RationalMatrix.zeros(*G.shape).tolist()
    for k, factor in enumerate(mcmillan_factors(G)):
        expected[k][k] = factor
    return identical(RationalMatrix._of(expected, G.shape[1]), M)


def reciprocal(variable: str) -> PolyFraction:
    """One over the variable."""
    return PolyFraction(1, Poly.from_coefficients([0, 1], variable=variable))
