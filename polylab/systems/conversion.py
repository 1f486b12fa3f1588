"""The coprime, reduced fractions of any system, and what they say of its poles, zeros and properness."""

from __future__ import annotations

from functools import partial, singledispatch
from math import prod
from typing import Any

from polylab.algebra.convert import described
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix
from polylab.algebra.matrices.forms import is_popov
from polylab.algebra.matrices.polynomial import beside, turned
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly, constant
from polylab.errors import WrongType
from polylab.identities.systems.fractions import (
    holds_both_parts,
    is_diagonal_fraction,
    is_pole_polynomial,
    is_reduced_fraction,
    is_zero_polynomial,
)
from polylab.notation.phrase import say
from polylab.solvers.explain import TRACED, explainable
from polylab.solvers.identities import is_coprime_fraction
from polylab.solvers.matrix.equations import kernel
from polylab.solvers.matrix.forms import compress, popov, smith_mcmillan
from polylab.solvers.structure import orders_at_infinity, pole_polynomial_of, properness_of, zero_polynomial_of
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.fractions import LeftFraction, MatrixFraction, RightFraction, as_system, normalized, transfer

Kind = type[MatrixFraction]


def opposite(log: Log, F: MatrixFraction, tol: float | None) -> Any:
    """A coprime fraction of the other side. `D⁻¹N = Y X⁻¹` says that `[N, -D]` annuls `X` stacked on `Y`."""
    kind = type(F.T)
    D, N = F._parts
    M = beside(N.T, -D.T)
    log.step(
        say("Look for the {} null space of this matrix, made of $N$ and $-D$.", kind._side),
        say("Two fractions $D_L^{-1} N_L$ and $N_R D_R^{-1}$ are equal just if $N_L D_R - D_L N_R = 0$."),
        turned(M, kind._by),
        check=Claim(holds_both_parts, F._side, F.D, F.N),
    )
    basis, size = kernel(log, M, kind._by, tol=tol), N.shape[0]
    result = kind._of(basis[:size, :], basis[size:, :])
    reason = say("They are coprime, as a minimal basis has full rank at every point.")
    log.step(
        say("Cut the basis into a denominator and a numerator."),
        reason,
        Facts(D=result.D, N=result.N),
        check=Claim(is_coprime_fraction, F, kind._side),
    )
    return result


@singledispatch
def coprime_fraction_of(x: Any, kind: Kind, log: Log, tol: float | None) -> Any:
    raise WrongType(f"{described(x)} cannot be written as a matrix fraction")


@coprime_fraction_of.register
def _(x: MatrixFraction, kind: Kind, log: Log, tol: float | None) -> Any:
    if not isinstance(x, kind):
        return opposite(log, x, tol)
    return TRACED[MatrixFraction.coprime](log, x, tol=tol)


def uncancelled(G: Matrix, kind: Kind, tol: float | None) -> Any:
    """The fraction whose denominator is diagonal."""
    denominators, N = RationalMatrix(G if kind._side == "left" else G.T)._by_rows(tol)
    return kind._of(PolyMatrix.diagonal(denominators), N.T)


@coprime_fraction_of.register
def _(x: Matrix, kind: Kind, log: Log, tol: float | None) -> Any:
    """In floats, one null space from the other side is the shortest way."""
    F = uncancelled(x, kind if x.is_exact else LeftFraction if kind is RightFraction else RightFraction, tol)
    log.step(
        say("Put the least common denominator of each {} on the diagonal of $D$.", F._by[:-1]),
        say("That gives a {} fraction, though it may not be coprime.", F._side),
        Facts(D=F.D, N=F.N),
        check=Claim(is_diagonal_fraction, x, F._side),
    )
    return coprime_fraction_of(F, kind, log, tol)


def reduced_fraction(log: Log, x: Any, kind: Kind, tol: float | None) -> Any:
    F = coprime_fraction_of(x, kind, log, tol)
    # A fraction that was found on a model is finished. Further work in floats would only cost it digits.
    if (not log and is_popov(F._parts[0])) if x.is_exact else F._is_clearly_reduced():
        return F
    return normalized(log, F, popov if x.is_exact else compress, tol)


def _fraction(log: Log, given: Any, kind: Kind, tol: float | None) -> Any:
    x = as_system(given)
    log.title(say("A coprime {} fraction of ${}$.", kind._side, x))
    return timed_like(reduced_fraction(log, x, kind, tol), x)


@explainable
def left_fraction(log: Log, x: Any, *, tol: float | None = None) -> LeftFraction:
    """The coprime fraction `D⁻¹N` of any system, with `D` row-reduced. For exact input `D` is in Popov form.

    >>> left_fraction("[1/s; 1/(s^2 + s)]")
    LeftFraction("[s, 0; -1, s + 1]", "[1; 0]")
    """
    return _fraction(log, x, LeftFraction, tol)


@explainable
def right_fraction(log: Log, x: Any, *, tol: float | None = None) -> RightFraction:
    """The coprime fraction `N D⁻¹` of any system, with `D` column-reduced. For exact input `D` is in Popov form.

    >>> right_fraction("[1/s; 1/(s^2 + s)]")
    RightFraction("[s + 1; 1]", "[s^2 + s]")
    """
    return _fraction(log, x, RightFraction, tol)


def _structure(x: Any, log: Log, tol: float | None, part: str) -> Poly:
    """The zero polynomial of a coprime fraction's "N" or "D"."""
    if log and x.is_exact and isinstance(x, RationalMatrix):
        entries = TRACED[smith_mcmillan](log, x).invariant_factors
        word = "numerator" if part == "N" else "denominator"
        result = prod((getattr(entry, word) for entry in entries), start=constant(1, x.variable))
        log.step(
            say("Multiply the {}s.", word),
            say("A root counts as often as it occurs among them."),
            Facts(p=result),
            check=Claim(is_zero_polynomial if part == "N" else is_pole_polynomial, x),
        )
        return result
    own = type(x) if isinstance(x, MatrixFraction) else RightFraction
    coprime = coprime_fraction_of(x, own if x.is_exact or own is not type(x) else type(x.T), log, tol)
    with log.nested(say(f"These are the zeros of ${part}$."), say("The fraction is coprime now.")) as inner:
        found = zero_polynomial_of(getattr(coprime, part), inner, tol)._in(x.variable)
    return found if x.is_exact else found.numeric()


for _kind in (MatrixFraction, RationalMatrix):
    zero_polynomial_of.register(_kind, partial(_structure, part="N"))
    pole_polynomial_of.register(_kind, partial(_structure, part="D"))


@orders_at_infinity.register
def _(x: MatrixFraction, tol: float | None) -> list[int]:
    return orders_at_infinity(transfer(x, tol=tol), tol)


@properness_of.register
def _(x: MatrixFraction, log: Log, strictly: bool, tol: float | None) -> bool:
    F = TRACED[MatrixFraction.reduced](log, x, tol=tol)
    below, above = (part.column_degrees for part in F._parts)
    proper = all(n <= k - strictly for n, k in zip(above, below, strict=True))
    log.step(
        say("The {} degrees are {} in $N$ and {} in $D$.", F._by[:-1], str(above), str(below)),
        say(
            "With $D$ reduced, the fraction is {} just if each in $N$ is {} that in $D$. So it is{}.",
            *(("strictly proper", "below") if strictly else ("proper", "at most")),
            "" if proper else " not",
        ),
        Facts(D=F.D, N=F.N),
        check=Claim(is_reduced_fraction, x, F._side),
    )
    return proper
