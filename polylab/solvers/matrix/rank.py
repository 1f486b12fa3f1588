"""Independent columns, the zeros and poles of matrices, and the traces of their methods."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import Any

from polylab.algebra.fraction import fraction_of
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_matrix
from polylab.algebra.matrices.rational import over
from polylab.algebra.poly import Poly, constant
from polylab.identities.basic import restates
from polylab.identities.matrix.inverses import is_any_adjugate, is_any_determinant, is_inverse, is_least_denominator
from polylab.identities.systems.fractions import is_diagonal_fraction
from polylab.notation.phrase import say
from polylab.solvers.explain import TRACED, explainable
from polylab.solvers.matrix.engine import engine_for
from polylab.solvers.matrix.float_engine import FloatEngine
from polylab.solvers.scalar.roots import root_array, spread
from polylab.solvers.structure import orders_at_infinity, pole_polynomial_of, zero_polynomial_of, zeros_of
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.textbook.matrix import determinants


def cleared(log: Log, G: PolyMatrix | RationalMatrix, tol: float | None) -> tuple[list[Poly], PolyMatrix]:
    """The least common denominator of each row, and the rows multiplied by them."""
    if isinstance(G, PolyMatrix):
        return [constant(1)] * G.shape[0], G
    denominators, N = G._by_rows(tol)
    log.step(
        say("Multiply each row by its least common denominator."),
        say("That writes the matrix as $D^{-1} N$, and keeps every dependence between its columns."),
        Facts(D=PolyMatrix.diagonal(denominators), N=N),
        check=Claim(is_diagonal_fraction, G, "left"),
    )
    return denominators, N


@explainable
def independent_columns(log: Log, A: Any, *, tol: float | None = None) -> tuple[int, ...]:
    """The indices of the columns that do not depend on those before them. This is Pernebo's LD.

    >>> independent_columns("[1, s, 0; s, s^2, 1]")
    (0, 2)
    """
    A = as_matrix(A, name="A")
    log.title(say("The rank of $A = {}$, and its first independent columns.", A))
    N = cleared(log, A, tol)[1]
    if log and N.is_exact:
        return tuple(determinants.independent_columns(log, N))
    return tuple(engine_for(N, tol, log).independent_columns(N))


def _interpolated(log: Log, G: Any, result: Any, identity: Callable[..., bool], tol: float | None) -> Any:
    FloatEngine(log, tol).rank(cleared(log, G, tol)[1])
    reason = say("A coefficient that round-off could have made, on every circle, is zero.")
    log.step(
        say("Take values on circles about the origin, and interpolate them."), reason, result, check=Claim(identity, G)
    )
    return result


def _determinant(log: Log, G: Any, *, tol: float | None = None) -> Any:
    G = as_matrix(G, name="the matrix")
    G._require_square("a determinant")
    log.title(say("The determinant of $A = {}$.", G))
    if not G.is_exact:
        return _interpolated(log, G, G.det(tol=tol), is_any_determinant, tol)
    denominators, N = cleared(log, G, tol)
    result = determinants.determinant(log, N, tol)
    if isinstance(G, PolyMatrix):
        return result
    quotient = fraction_of(result, prod(denominators, start=constant(1))).coprime(tol=tol)
    log.step(
        say("Divide by the determinant of $D$."),
        say("That undoes the first step."),
        Facts(det=quotient),
        check=Claim(is_any_determinant, G),
    )
    return quotient


def _inverse(log: Log, G: Any, *, tol: float | None = None) -> RationalMatrix:
    G = as_matrix(G, name="the matrix")
    log.title(say("The inverse of $A = {}$.", G))
    if not G.is_exact:
        return _interpolated(log, G, G.inverse(tol=tol), is_inverse, tol)
    denominators, N = cleared(log, G, tol)
    result = determinants.inverse(log, N, tol)
    if isinstance(G, RationalMatrix):
        result = result @ PolyMatrix.diagonal(denominators)
        log.step(
            say("Multiply by $D$ from the right."),
            say("The inverse of $D^{-1} N$ is $N^{-1} D$."),
            Facts(A_inverse=result),
            check=Claim(is_inverse, G),
        )
    return result


def _adjugate(log: Log, G: Any, *, tol: float | None = None) -> Any:
    G = as_matrix(G, name="the matrix")
    if isinstance(G, PolyMatrix):
        return determinants.adjugate(log, G, tol)
    log.title(say("The adjugate of $G = {}$.", G))
    common, N = G._over_one_denominator(tol)
    log.step(
        say("Write $G = A/d$."),
        say("Here $d$ is the least common denominator."),
        Facts(d=common, A=N),
        check=Claim(is_least_denominator, G),
    )
    result = over(determinants.adjugate(log, N, tol), common ** max(G.shape[0] - 1, 0), tol)
    log.step(
        say("Divide by a power of $d$."),
        say("Each row of a minor brings one factor $d$."),
        result,
        check=Claim(is_any_adjugate, G),
    )
    return result


for _kind in (PolyMatrix, RationalMatrix):
    TRACED[_kind.det], TRACED[_kind.inverse], TRACED[_kind.adjugate] = _determinant, _inverse, _adjugate
    TRACED[_kind.rank] = lambda log, A, **options: len(TRACED[independent_columns](log, A, **options))


@zero_polynomial_of.register
def _(x: PolyMatrix, log: Log, tol: float | None) -> Poly:
    if log and x.is_exact:
        return determinants.zero_polynomial(log, x)
    return engine_for(x, tol, log).zero_polynomial(x)


@zeros_of.register
def _(x: PolyMatrix, log: Log, tol: float | None) -> Any:
    return root_array(zero_polynomial_of(x, log, tol)) if x.is_exact else spread(FloatEngine(log, tol).zeros(x))


@pole_polynomial_of.register
def _(x: PolyMatrix, log: Log, tol: float | None) -> Poly:
    log.step(
        say("There are no finite poles."), say("A polynomial matrix has no denominator."), x, check=Claim(restates, x)
    )
    return constant(1 if x.is_exact else 1.0, x._variable)


@orders_at_infinity.register
def _(x: PolyMatrix, tol: float | None) -> list[int]:
    return engine_for(x, tol).orders_at_infinity(x)


@orders_at_infinity.register
def _(x: RationalMatrix, tol: float | None) -> list[int]:
    common, N = x._over_one_denominator(tol)
    return [order + common.degree for order in orders_at_infinity(N, tol)]
