"""Identities that in floats turn on a rank, which the stable methods must decide. For exact input, minors do."""

from __future__ import annotations

from polylab.algebra.matrices import PolyMatrix, forms
from polylab.algebra.matrices.polynomial import stacked
from polylab.algebra.poly import Poly
from polylab.identities.matrix.determinants import rank_of
from polylab.identities.matrix.minors import minors_gcd
from polylab.identities.systems.fractions import as_right, is_fraction_of
from polylab.identities.systems.values import System
from polylab.identities.tolerance import asked
from polylab.solvers.matrix.engine import engine_for


def rank_drops(A: PolyMatrix) -> Poly:
    """The monic polynomial of the points at which the rank falls."""
    if A.is_exact:
        return minors_gcd(A, A.rank())
    return engine_for(A, asked()).zero_polynomial(A)


def has_prime_columns(A: PolyMatrix) -> bool:
    """The columns are independent at every point."""
    return not A.shape[1] or (rank_of(A) == A.shape[1] and rank_drops(A).degree == 0)


def is_coprime_fraction(x: System, side: str, D: PolyMatrix, N: PolyMatrix) -> bool:
    return is_fraction_of(x, side, D, N) and has_prime_columns(stacked(as_right(side, D), as_right(side, N)))


def is_least_fraction(x: System, side: str, D: PolyMatrix, N: PolyMatrix) -> bool:
    """A coprime fraction of `x` with a reduced denominator."""
    return forms.is_reduced(as_right(side, D), asked()) and is_coprime_fraction(x, side, D, N)
