"""Two blocks in series, in parallel or in a loop, with no mode added, and none lost that the description can hold.

Two fractions give a fraction in which nothing cancels. If either block is a state-space model the result is one, with
the states of the first block before those of the second. Transfer matrices give a transfer matrix.
"""

from __future__ import annotations

from typing import NamedTuple

from polylab.algebra.cancellation import add_product
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.errors import DivisionByZero
from polylab.solvers.structure import is_proper
from polylab.systems.ecosystem.exchange import Model
from polylab.systems.equations import StateSpace
from polylab.systems.realizations.realize import minimal_realization, realize

_ILL_POSED = "the loop is not well posed: its equations do not determine the output"


class _Matrices(NamedTuple):
    A: PolyMatrix
    B: PolyMatrix
    C: PolyMatrix
    D: PolyMatrix


def series(first: Model, second: Model) -> Model:
    """The output of `first` is the input of `second`."""
    if _needs_states(first, second):
        A1, B1, C1, D1 = _matrices(first)
        A2, B2, C2, D2 = _matrices(second)
        A = PolyMatrix.block([[A1, PolyMatrix.zeros(A1.shape[0], A2.shape[0])], [B2 @ C1, A2]])
        return _model(_Matrices(A, stacked(B1, B2 @ D1), beside(D2 @ C1, C2), D2 @ D1), first, second)
    G, H = _as_fractions(first), _as_fractions(second)
    if isinstance(G, PolyFraction) and isinstance(H, PolyFraction):
        return fraction_of(G.numerator * H.numerator, G.denominator * H.denominator)
    return RationalMatrix(H) @ RationalMatrix(G)


def parallel(first: Model, second: Model) -> Model:
    """Both have the same input, and their outputs are added. Fractions with the same denominator share it."""
    if _needs_states(first, second):
        A1, B1, C1, D1 = _matrices(first)
        A2, B2, C2, D2 = _matrices(second)
        return _model(_Matrices(PolyMatrix.diagonal([A1, A2]), stacked(B1, B2), beside(C1, C2), D1 + D2), first, second)
    G, H = _as_fractions(first), _as_fractions(second)
    if not (isinstance(G, PolyFraction) and isinstance(H, PolyFraction)):
        return RationalMatrix(G) + RationalMatrix(H)
    if G.denominator == H.denominator:
        return fraction_of(G.numerator + H.numerator, G.denominator)
    numerator = add_product(G.numerator * H.denominator, H.numerator, G.denominator)
    return fraction_of(numerator, G.denominator * H.denominator)


def loop(forward: Model, back: Model, sign: int) -> Model:
    """From `r` to `y`, where `y = forward(u)` and `u = r + sign · back(y)`."""
    if _needs_states(forward, back):
        return _model(_closed(_matrices(forward), _matrices(back), sign), forward, back)
    G, H = _as_fractions(forward), _as_fractions(back)
    if isinstance(G, PolyFraction) and isinstance(H, PolyFraction):
        characteristic = add_product(G.denominator * H.denominator, G.numerator, H.numerator * -sign)
        if not characteristic:
            raise DivisionByZero(_ILL_POSED)
        return fraction_of(G.numerator * H.denominator, characteristic)
    G, H = RationalMatrix(G), RationalMatrix(H)
    return _inverse_of_difference(G @ H * sign) @ G


def _closed(forward: _Matrices, back: _Matrices, sign: int) -> _Matrices:
    A1, B1, C1, D1 = forward
    A2, B2, C2, D2 = back
    # Solve u = r + sign (C2 x2 + D2 (C1 x1 + D1 u)) for u = F x + L r, where x holds both states.
    L = PolyMatrix(_inverse_of_difference(RationalMatrix(D2 @ D1 * sign)))
    F = L @ beside(D2 @ C1, C2) * sign
    # Until u is put in, the blocks are in series, and the output is that of the first.
    A = PolyMatrix.block([[A1, PolyMatrix.zeros(A1.shape[0], A2.shape[0])], [B2 @ C1, A2]])
    B = stacked(B1, B2 @ D1)
    C = beside(C1, PolyMatrix.zeros(C1.shape[0], A2.shape[0]))
    return _Matrices(A + B @ F, B @ L, C + D1 @ F, D1 @ L)


def _inverse_of_difference(gain: RationalMatrix) -> RationalMatrix:
    """`(I - gain)⁻¹`."""
    try:
        return (RationalMatrix.identity(gain.shape[0]) - gain).inverse()
    except DivisionByZero:
        raise DivisionByZero(_ILL_POSED) from None


def _needs_states(*blocks: Model) -> bool:
    """An improper block, such as an ideal PID controller, has no state-space model to join to another."""
    fractions = [block for block in blocks if not isinstance(block, StateSpace)]
    return len(fractions) < len(blocks) and all(map(is_proper, fractions))


def _as_fractions(block: Model) -> PolyFraction | RationalMatrix:
    """A scalar state-space model is put over its characteristic polynomial, which keeps its hidden modes."""
    if not isinstance(block, StateSpace):
        return block
    if block.shape != (1, 1):
        return RationalMatrix(block)
    # The determinant of the system matrix is that of sI - A times the transfer function.
    return fraction_of(block.matrix.det(), block._blocks[0].det())


def _matrices(block: Model) -> _Matrices:
    if isinstance(block, StateSpace):
        return _Matrices(block.A, block.B, block.C, block.D)
    model = realize(block) if isinstance(block, PolyFraction) else minimal_realization(block)
    # Reversed, the states of the controller form are in the order that sympy gives them.
    return _Matrices(model.A[::-1, ::-1], model.B[::-1, :], model.C[:, ::-1], model.D)


def _model(matrices: _Matrices, *blocks: Model) -> StateSpace:
    """A state-space model of sympy's names no variable, so it takes that of the fractions that it is joined to."""
    names = [block.variable for block in blocks if block.variable != "s"]
    return StateSpace(*matrices, variable=names[0] if names else "s")
