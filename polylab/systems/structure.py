"""The transfer matrix, fractions, poles and zeros of a system that is given by its equations."""

from __future__ import annotations

from typing import Any, TypeGuard

from flint import fmpq_mat

from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.determinants import cramer
from polylab.algebra.matrices.rational import over
from polylab.algebra.poly import Poly, from_flint
from polylab.exact import realization
from polylab.exact.models import Model, PolyRows
from polylab.identities.systems.fractions import is_first_equation, is_fraction_of, is_free_motion, is_system_matrix
from polylab.notation.phrase import formula, say
from polylab.notation.printing import symbol
from polylab.numeric.judge import Judge
from polylab.solvers.matrix.engine import engine_for
from polylab.solvers.matrix.float_engine import from_zeros
from polylab.solvers.scalar.roots import root_array, spread
from polylab.solvers.structure import (
    orders_at_infinity,
    pole_polynomial_of,
    poles_of,
    properness_of,
    zero_polynomial_of,
    zeros_of,
)
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems import floats
from polylab.systems.conversion import Kind, coprime_fraction_of, opposite
from polylab.systems.equations import Equations, StateSpace, in_floats
from polylab.systems.floats.fractions import doubt_if_long
from polylab.systems.floats.reading import has_constant_direct_term, stored_rows
from polylab.systems.fractions import (
    LeftFraction,
    RightFraction,
    determinant_name,
    over_determinant,
    transfer,
    transfer_of,
)


def _has_zeros_on_model(x: Equations) -> TypeGuard[StateSpace]:
    return isinstance(x, StateSpace) and has_constant_direct_term(x) and floats.is_plain_model(x)


def _is_rational_model(x: Equations) -> TypeGuard[StateSpace]:
    """Such a one has fast exact methods, which a plain call takes in place of the textbook's."""
    if not isinstance(x, StateSpace) or x.is_descriptor or not x.is_exact or 0 in (x.order, *x.shape):
        return False
    return all(p._is_rational() for p in x._polys())


def _rational_model(x: StateSpace) -> Model:
    A, B, C = (fmpq_mat(M._coefficient(0)) for M in (x.A, x.B, x.C))
    return Model(A, B, C, stored_rows(x.D))


def _poly_matrix(rows: PolyRows, variable: str) -> PolyMatrix:
    return PolyMatrix._of(([from_flint(p, variable) for p in row] for row in rows), len(rows[0]))


def forced_motions(x: Equations, log: Log, tol: float | None) -> RightFraction:
    """The controllable part, from one null space that holds the inner variables, the input and the output."""
    T, U, V, W = x._blocks
    size, (outputs, inputs) = T.shape[0], W.shape
    M = PolyMatrix.block([[T, -U, PolyMatrix.zeros(size, outputs)], [V, W, -PolyMatrix.identity(outputs)]])
    basis = engine_for(M, tol, log).null_basis(M)
    return RightFraction._of(basis[size : size + inputs, :], basis[size + inputs :, :])


@transfer_of.register
def _(x: Equations, log: Log, tol: float | None) -> RationalMatrix:
    if in_floats(x) or floats.is_precise(x):
        return floats.transfer(x, Judge(tol, log))
    if not log and _is_rational_model(x):
        numerators, a = _rational_model(x).transfer()
        return over(_poly_matrix(numerators, x.variable), from_flint(a, x.variable))._map(lambda p: p._in(x.variable))
    if not x.is_exact:
        return transfer_of(forced_motions(x, log, tol), log, tol)
    T, U, V, W = x._blocks
    determinant, scaled = cramer(T, U)  # type: ignore[misc]
    numerator = V @ scaled + W * determinant
    written = formula("V T^{-1} U + W")
    if isinstance(x, StateSpace):
        written = formula(f"C ({{}} {'E' if x.is_descriptor else 'I'} - A)^{{-1}} B + D", symbol(x.variable))
    action = say("Write {} as a polynomial matrix $M$ over one determinant {}.", written, determinant_name(x.variable))
    reason = say("An inverse is the adjugate over the determinant, which is the characteristic polynomial.")
    return over_determinant(log, x, action, reason, numerator, determinant._in(x.variable), tol)


@coprime_fraction_of.register
def _(x: Equations, kind: Kind, log: Log, tol: float | None) -> Any:
    if floats.is_precise(x) and 0 not in x.shape:
        return floats.coprime_fraction(x, kind, Judge(tol, log))
    if not log and _is_rational_model(x):
        exact = _rational_model(x)
        top, bottom = realization.right_fraction(exact if kind is RightFraction else exact.dual)
        return kind._of(_poly_matrix(bottom, x.variable), _poly_matrix(top, x.variable))
    if in_floats(x):
        judge = Judge(tol, log)
        model = floats.minimal(x, judge)
        doubt_if_long(model, judge)
        return kind._of(*forced_motions(model if kind is RightFraction else model.dual, log, tol)._parts)
    if not x.is_exact:
        return kind._of(*opposite(log, forced_motions(x.dual if kind is RightFraction else x, log, tol), tol)._parts)
    T, U, V, W = x._blocks
    inner: Any = LeftFraction._of(T.T, U.T) if kind is RightFraction else RightFraction._of(T, V)
    ends = "the input to the inner variables" if kind is RightFraction else "the inner variables to the output"
    log.step(
        say("Start with the way from {}.", ends),
        say("It is a {} fraction as it stands.", inner._side),
        inner,
        check=Claim(is_first_equation, x, inner._side),
    )
    D, N = opposite(log, inner, tol)._parts
    F = kind._of(D, V @ N + W @ D if kind is RightFraction else U.T @ N + W.T @ D)
    log.step(
        say("Take the {} equation into the numerator.", "output" if kind is RightFraction else "input"),
        say(
            "The fraction is coprime unless the system is {}.",
            "unobservable" if kind is RightFraction else "uncontrollable",
        ),
        Facts(D=F.D, N=F.N),
        check=Claim(is_fraction_of, x, F._side),
    )
    return coprime_fraction_of(F, kind, log, tol)


@zero_polynomial_of.register
def _(x: Equations, log: Log, tol: float | None) -> Poly:
    if _has_zeros_on_model(x):
        return from_zeros(floats.invariant_zeros(x, Judge(tol, log)), x.variable)
    log.step(
        say("Form the system matrix."),
        say("Its zeros are the invariant zeros of the system."),
        x.matrix,
        check=Claim(is_system_matrix, x),
    )
    return zero_polynomial_of(x.matrix, log, tol)._in(x.variable)


@pole_polynomial_of.register
def _(x: Equations, log: Log, tol: float | None) -> Poly:
    if in_floats(x) or (not log and floats.is_precise(x)):
        return from_zeros(floats.poles(x, Judge(tol)), x.variable)
    if not log and _is_rational_model(x):
        return from_flint(_rational_model(x).A.charpoly(), x.variable)
    T = x._blocks[0]
    log.step(
        say("Take the matrix of the free motions."),
        say("Its zeros are the poles, hidden ones too."),
        T,
        check=Claim(is_free_motion, x),
    )
    return zero_polynomial_of(T, log, tol)._in(x.variable)


@zeros_of.register
def _(x: Equations, log: Log, tol: float | None) -> Any:
    if _has_zeros_on_model(x):
        return spread(floats.invariant_zeros(x, Judge(tol, log)))
    return root_array(zero_polynomial_of(x, log, tol)) if x.is_exact else zeros_of(x.matrix, log, tol)


@poles_of.register
def _(x: Equations, log: Log, tol: float | None) -> Any:
    if in_floats(x) or floats.is_precise(x):
        return spread(floats.poles(x, Judge(tol)))
    return root_array(pole_polynomial_of(x, log, tol)) if x.is_exact else zeros_of(x._blocks[0], log, tol)


@orders_at_infinity.register
def _(x: Equations, tol: float | None) -> list[int]:
    if floats.is_precise(x):
        return floats.orders_at_infinity(x, Judge(tol))
    return orders_at_infinity(transfer(x, tol=tol), tol)


@properness_of.register
def _(x: StateSpace, log: Log, strictly: bool, tol: float | None) -> bool:
    """Without `E` the states add nothing at infinity, so `D` alone decides."""
    if log or x.is_descriptor or (strictly and x.D and not x.is_exact):
        return properness_of.dispatch(object)(x, log, strictly, tol)
    return x.D.degree <= -strictly
