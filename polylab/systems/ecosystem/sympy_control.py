"""To and from sympy.physics.control.

Its connections are read block by block, and joined here. Their `doit()` gives a loop the open loop's poles a second
time, and a series of state-space models only its first two blocks.
"""

from __future__ import annotations

from functools import reduce
from typing import Any

from polylab.algebra.convert import described
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.errors import InputError, WrongType
from polylab.solvers.arguments import public
from polylab.solvers.structure import is_proper
from polylab.systems.connections.joining import loop, parallel, series
from polylab.systems.connections.kinds import Block, as_model, over_its_modes, shape_of
from polylab.systems.ecosystem.exchange import outgoing
from polylab.systems.equations import StateSpace


@public
def to_sympy_control(x: Any, form: str | None = None) -> Any:
    """A `TransferFunction`, `TransferFunctionMatrix` or `StateSpace` of sympy.physics.control. Parameters stay.

    >>> to_sympy_control("1/(s + 2)")
    TransferFunction(1, s + 2, s)
    """
    import sympy
    from sympy.physics import control

    model, discrete = outgoing(x, form, None)
    if isinstance(model, StateSpace):
        if discrete:
            raise InputError('the StateSpace of sympy is in continuous time: pass form="tf"')
        return control.StateSpace(*(M.to_sympy() for M in (model.A, model.B, model.C, model.D)))
    symbol = sympy.Symbol(model.variable)
    rows = [
        [control.TransferFunction(h.numerator.to_sympy(), h.denominator.to_sympy(), symbol) for h in row]
        for row in model.tolist()
    ]
    return rows[0][0] if model.shape == (1, 1) else control.TransferFunctionMatrix(rows)


def from_sympy_control(system: Any) -> Any:
    """A `PolyFraction`, `RationalMatrix` or `StateSpace` from sympy.physics.control. Other symbols become parameters.

    Parameters
    ----------
    system : system of sympy.physics.control
        It may be a `Series`, `Parallel` or `Feedback`, or one of their MIMO kinds, nested in any way. Scalar and
        state-space connections have the modes of their blocks and no others, so a pole that cancels stays hidden.

    Examples
    --------
    >>> from sympy.physics.control import Feedback
    >>> from_sympy_control(Feedback(to_sympy_control("1/(s - 1)"), to_sympy_control(3)))
    1/(s + 2)
    >>> from_sympy_control(to_sympy_control("[1/s, 2]"))
    [1/s, 2]
    """
    from sympy.physics import control

    if isinstance(system, control.Series | control.MIMOSeries):
        return reduce(lambda *pair: series(*_alike(*pair)), map(from_sympy_control, system.args))
    if isinstance(system, control.Parallel | control.MIMOParallel):
        return reduce(lambda *pair: parallel(*_alike(*pair)), map(from_sympy_control, system.args))
    if isinstance(system, control.Feedback | control.MIMOFeedback):
        forward, back = _alike(from_sympy_control(system.sys1), from_sympy_control(system.sys2))
        return loop(forward, back, int(system.sign))
    if isinstance(system, control.StateSpace):
        return _state_space([PolyMatrix(M, variable="s", parameters=M.free_symbols) for M in system.args[:4]])
    if isinstance(system, control.TransferFunctionMatrix):
        return RationalMatrix([[from_sympy_control(h) for h in row] for row in system.args[0]])
    if not isinstance(system, control.TransferFunction):
        raise WrongType(f"a system of sympy.physics.control is needed; got {described(system)}")
    h = _quotient(_part(system.num, system.var), _part(system.den, system.var))
    if isinstance(system, control.PIDController):
        # It is put over s (tf s + 1) even if it has no integral or no derivative action.
        lowest = h.coprime()
        return lowest if lowest.denominator.degree < h.denominator.degree else h
    return h


def _alike(first: Block, second: Block) -> tuple[Block, Block]:
    """Two blocks as sympy would join them: as models if one is, unless the other is improper, as an ideal PID is."""
    fractions = [block for block in (first, second) if not isinstance(block, StateSpace)]
    if len(fractions) == 2:
        return first, second
    # A state-space model of sympy's names no variable, so it takes that of the fractions that it is joined to.
    variable = next((block.variable for block in (first, second) if block.variable != "s"), "s")
    in_state_space = all(map(is_proper, fractions))

    def converted(block: Block) -> Block:
        if not isinstance(block, StateSpace):
            return _with_states_reversed(as_model(block), variable) if in_state_space else block
        model = StateSpace(block.A, block.B, block.C, block.D, variable=variable)
        if in_state_space:
            return model
        return over_its_modes(model) if shape_of(model) == (1, 1) else RationalMatrix(model)

    return converted(first), converted(second)


def _with_states_reversed(model: StateSpace, variable: str) -> StateSpace:
    """Reversed, the states of the controller form are in the order that sympy gives them."""
    return StateSpace(model.A[::-1, ::-1], model.B[::-1, :], model.C[:, ::-1], model.D, variable=variable)


def _state_space(matrices: list[PolyMatrix]) -> StateSpace:
    A, B, C, D = matrices
    if A.shape == (1, 1) and not (A or B or C):
        # sympy fills in this one state for a model that is given only its D.
        return StateSpace(A[:0, :0], B[:0, :], C[:, :0], D)
    return StateSpace(A, B, C, D)


def _part(expression: Any, variable: Any) -> PolyFraction:
    """A numerator or denominator of sympy's, which may itself be a fraction, as in powers of 1/z, or a system."""
    if not hasattr(expression, "as_expr"):
        return from_sympy_control(expression)
    return PolyFraction(expression, variable=variable, parameters=expression.free_symbols - {variable})


def _quotient(top: PolyFraction, bottom: PolyFraction) -> PolyFraction:
    """With both multiplied by the least polynomial that clears their own denominators."""
    _, first, second = cofactors(top.denominator, bottom.denominator)
    return fraction_of(top.numerator * second, bottom.numerator * first)
