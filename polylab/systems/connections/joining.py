"""Series, parallel, the loop and the inverse, for any kinds of systems.

The result is of the first of these kinds that is among them:

1. a `StateSpace`, with the states of all;
2. a `SystemMatrix`. Matrix fractions give one too, because a left fraction cannot hold a mode that the output does
   not show, nor a right one a mode that the input does not reach. A fraction that only meets a polynomial stays one;
3. a transfer matrix, in lowest terms;
4. a scalar fraction, in which nothing cancels.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.cancellation import add_product, sum_of_products
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.sampling import is_clearly_regular
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.polynomial import from_cube
from polylab.algebra.period import shared_period, timed_like
from polylab.algebra.poly import Poly
from polylab.errors import DivisionByZero, InputError
from polylab.notation.printing import counted
from polylab.systems.connections import formulas
from polylab.systems.connections.formulas import Constraint, M, Quadruple
from polylab.systems.connections.kinds import Block, Joint, as_polynomial, shape_of
from polylab.systems.equations import Equations
from polylab.systems.fractions import LeftFraction, MatrixFraction, RightFraction, System
from polylab.systems.polynomial.states import to_state_space

_CANCELLED = 1e-13
"""In floats, a direct gain round the loop that is this near to 1 is 1."""


class IllPosed(DivisionByZero):
    """The equations of a loop do not determine its signals."""


_UNDETERMINED = (
    "the loop is not well posed, so its output is not defined: the gain round the loop cancels the identity, "
    "as when the controller is minus the plant's inverse"
)
_DIRECT_TERMS_CANCEL = (
    "the loop is not well posed: the direct terms round the loop cancel the identity, so the state and the reference "
    "do not determine the output"
)


def shape_text(x: Block) -> str:
    outputs, inputs = shape_of(x)
    return f"{outputs}×{inputs}"


def _has_equations(*systems: Block) -> bool:
    return any(isinstance(x, System) for x in systems)


def series(first: Block, second: Block) -> Block:
    """The output of `first` is the input of `second`, so the transfer matrix is `second @ first`."""
    outputs, inputs = shape_of(first)[0], shape_of(second)[1]
    if outputs != inputs:
        raise InputError(
            f"cannot multiply a {shape_text(second)} by a {shape_text(first)} system: the first has "
            f"{counted(inputs, 'input')} and the second {counted(outputs, 'output')}"
        )
    if isinstance(first, PolyFraction) and isinstance(second, PolyFraction):
        top = first.numerator * second.numerator
        return fraction_of(top, first.denominator * second.denominator, shared_period(first, second))
    if not _has_equations(first, second):
        return RationalMatrix(second) @ RationalMatrix(first)
    if isinstance(second, LeftFraction) and (gain := as_polynomial(first)) is not None:
        return timed_like(LeftFraction(second.D, second.N @ gain), first, second)
    if isinstance(first, RightFraction) and (gain := as_polynomial(second)) is not None:
        return timed_like(RightFraction(gain @ first.N, first.D), first, second)
    for F, other in ((first, second), (second, first)):
        if isinstance(F, MatrixFraction) and (factor := _as_multiple_of_identity(other)) is not None:
            D, N = F._parts
            return timed_like(F._of(D, N * factor), first, second)
    joint = Joint([first, second])
    return joint.result(formulas.in_series(*joint.parts))


def _as_multiple_of_identity(x: Block) -> Poly | None:
    """Such a polynomial matrix commutes with a denominator, and so reaches the numerator from either side."""
    gain = as_polynomial(x)
    if gain is None or 0 in gain.shape:
        return None
    return gain[0, 0] if gain == PolyMatrix.identity(gain.shape[0]) * gain[0, 0] else None


def parallel(first: Block, second: Block) -> Block:
    """Both have the same input, and their outputs are added. Scalar fractions with the same denominator share it."""
    if shape_of(first) != shape_of(second):
        raise InputError(f"cannot add or subtract a {shape_text(first)} and a {shape_text(second)} system")
    if isinstance(first, PolyFraction) and isinstance(second, PolyFraction):
        return timed_like(_scalar_sum(first, second), first, second)
    if not _has_equations(first, second):
        return RationalMatrix(first) + RationalMatrix(second)
    for F, other in ((first, second), (second, first)):
        if isinstance(F, MatrixFraction) and (direct := as_polynomial(other)) is not None:
            D, N = F._parts
            return timed_like(F._of(D, N + (direct.T if F._side == "left" else direct) @ D), first, second)
    joint = Joint([first, second])
    return joint.result(formulas.in_parallel(*joint.parts))


def _scalar_sum(first: PolyFraction, second: PolyFraction) -> PolyFraction:
    if first.denominator == second.denominator:
        return fraction_of(first.numerator + second.numerator, first.denominator)
    top = add_product(first.numerator * second.denominator, second.numerator, first.denominator)
    return fraction_of(top, first.denominator * second.denominator)


def loop(forward: Block, back: Block, sign: int) -> Block:
    """From `r` to `y`, where `y = forward(u)` and `u = r + sign · back(y)`. Their shapes must fit."""
    if isinstance(forward, PolyFraction) and isinstance(back, PolyFraction):
        modes = scalar_characteristic([forward, back], sign)
        if not modes:
            raise IllPosed(_UNDETERMINED)
        return fraction_of(forward.numerator * back.denominator, modes, shared_period(forward, back))
    if not _has_equations(forward, back):
        return _loop_of_matrices(RationalMatrix(forward), RationalMatrix(back), sign)
    if isinstance(forward, MatrixFraction) and (gain := as_polynomial(back)) is not None:
        return timed_like(_loop_of_fraction(forward, gain * sign), forward, back)
    return _loop_of_equations(forward, back, sign)


def scalar_characteristic(blocks: list[PolyFraction], sign: int) -> Poly:
    """`a·p - sign · b·q` for the blocks `b/a` and `q/p` round a loop, and likewise for more of them."""
    first, *others = blocks
    top, bottom = first.numerator, first.denominator
    for h in others[:-1]:
        top = top * h.numerator
        bottom = bottom * h.denominator
    last = others[-1]
    return sum_of_products([(bottom, last.denominator), (top, last.numerator if sign < 0 else -last.numerator)])


def _loop_of_matrices(G: RationalMatrix, H: RationalMatrix, sign: int) -> RationalMatrix:
    try:
        return (RationalMatrix.identity(G.shape[0]) - G @ H * sign).inverse() @ G
    except DivisionByZero:
        raise IllPosed(_UNDETERMINED) from None


def _loop_of_fraction(F: MatrixFraction, gain: PolyMatrix) -> MatrixFraction:
    """With `u = r + gain · y`, only the denominator changes."""
    try:
        if isinstance(F, LeftFraction):
            return LeftFraction(F.D - F.N @ gain, F.N)
        return RightFraction(F.N, F.D - gain @ F.N)
    except DivisionByZero:
        raise IllPosed(_UNDETERMINED) from None


def _loop_of_equations(forward: Block, back: Block, sign: int) -> Equations:
    # The open loop, from `u` to both `y` and `v = back(y)`. In it an improper block has met the others already.
    joint = Joint([forward, back])
    first, second = joint.parts
    joint = Joint([joint.result(formulas.in_series(first, formulas.with_input_shown(second)))])
    A, B, C, D = joint.parts[0]
    outputs = shape_of(forward)[0]
    system = Quadruple(A, B, C[:outputs, :], D[:outputs, :])

    # The constraint is r = u - sign · v.
    constraint = Constraint(C[outputs:, :] * -sign, _identity_less(D[outputs:, :] * sign))
    is_singular = _is_constant(constraint.D) and _constant_inverse(constraint.D) is None
    # In `d` the direct term is the value at 0, and `D` is the one at infinity.
    if is_singular and joint.in_state_space and not joint.is_descriptor and joint.variable != "d":
        raise IllPosed(_DIRECT_TERMS_CANCEL)
    try:
        return _constrained(joint, system, constraint)
    except DivisionByZero:
        raise IllPosed(_UNDETERMINED) from None


def _identity_less(gain: M) -> M:
    if isinstance(gain, PolyMatrix):
        # A product leaves no round-off behind where its terms cancel.
        unit = PolyMatrix.identity(gain.shape[0])
        return PolyMatrix.block([[unit, gain]]) @ PolyMatrix.block([[unit], [-unit]])
    difference = np.eye(len(gain)) - gain
    return np.where(np.abs(difference) <= _CANCELLED * np.abs(gain), 0, difference)


def _is_constant(D: Array | PolyMatrix) -> bool:
    return isinstance(D, np.ndarray) or D.degree <= 0


def _constant_inverse(D: Array | PolyMatrix) -> Array | PolyMatrix | None:
    """`None` if it is singular."""
    if isinstance(D, np.ndarray):
        return np.linalg.inv(D) if is_clearly_regular(D) else None
    if D.is_exact:
        return PolyMatrix(D.inverse()) if D.det() else None
    found = _constant_inverse(D._cube()[0])
    return None if found is None else from_cube(np.asarray(found)[None], None)


def _constrained(joint: Joint, system: Quadruple[Any], constraint: Constraint[Any]) -> Equations:
    """The system with the new input that the constraint defines."""
    found = _constant_inverse(constraint.D) if _is_constant(constraint.D) else None
    if found is not None:
        return joint.result(formulas.with_input_replaced(system, constraint, found))
    extended = formulas.with_input_as_variable(system, constraint)
    if not joint.in_state_space or joint.is_descriptor:
        return joint.result(extended)
    return to_state_space(joint.equations(extended)).system


def inverse(x: System) -> System:
    """The system that gives the input of a square one from its output, with the same hidden modes."""
    try:
        if isinstance(x, LeftFraction):
            return timed_like(LeftFraction(x.N, x.D), x)
        if isinstance(x, RightFraction):
            return timed_like(RightFraction(x.D, x.N), x)
        joint = Joint([x])
        A, B, C, D = formulas.with_input_shown(joint.parts[0])
        size = x.shape[0]
        return _constrained(joint, Quadruple(A, B, C[:size, :], D[:size, :]), Constraint(C[size:, :], D[size:, :]))
    except DivisionByZero:
        raise DivisionByZero("the system has no inverse: its transfer matrix is singular") from None
