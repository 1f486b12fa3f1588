"""To and from python-control."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import described, require_numbers
from polylab.errors import InputError, WrongType
from polylab.solvers.arguments import public
from polylab.systems.ecosystem.exchange import (
    arrays_of,
    fraction_from,
    highest_first,
    incoming_fractions,
    incoming_model,
    outgoing,
)
from polylab.systems.equations import StateSpace
from polylab.systems.timebase import as_time_base


@public
def to_control(x: Any, form: str | None = None, *, dt: Any = None) -> Any:
    """A python-control `TransferFunction` (`form="tf"`) or `StateSpace` ("ss"); by default the one that `x` is like.

    Parameters
    ----------
    x : system, or its text
        A transfer matrix gets a minimal realization, without slycot.
    form : {"tf", "ss"}, optional
    dt : float or True, optional
        The sampling time, if `x` does not know it. As in python-control, 0 is continuous time and True is discrete time
        with no stated period. Without it the variable decides, and a static gain gets None, which goes with both.

    Examples
    --------
    >>> to_control("[1/s, 1/(s + 1)]", "ss").nstates
    2
    >>> to_control("1/s").dt, to_control("1/z").dt, to_control(2).dt
    (0, True, None)
    """
    try:
        import control
    except ImportError:
        raise InputError("this needs python-control, which is optional: pip install control") from None
    model, time_base = outgoing(x, form, dt)
    if not model.is_real:
        raise InputError("python-control takes only real coefficients")
    if isinstance(model, StateSpace):
        return control.ss(*arrays_of(model), time_base, remove_useless_states=False)
    require_numbers(model, "the conversion")
    numerators = [[highest_first(h.numerator) for h in row] for row in model.tolist()]
    denominators = [[highest_first(h.denominator) for h in row] for row in model.tolist()]
    return control.tf(numerators, denominators, time_base)


def from_control(system: Any) -> Any:
    """A `StateSpace`, `PolyFraction` or `RationalMatrix` in floats. A discrete system is in `z`, and keeps its `dt`.

    >>> import control
    >>> h = from_control(control.tf([1, 2], [1, 3, 5], 0.1))
    >>> h.exact(), h.dt
    ((z + 2)/(z^2 + 3*z + 5), 0.1)
    """
    if all(hasattr(system, name) for name in ("A", "B", "C", "D", "nstates")):
        return incoming_model([system.A, system.B, system.C, system.D], as_time_base(system.dt))
    if not all(hasattr(system, name) for name in ("num", "den", "ninputs")):
        raise WrongType(f"a TransferFunction or a StateSpace of python-control is needed; got {described(system)}")
    dt = as_time_base(system.dt)
    rows = [
        [fraction_from(top, bottom, dt) for top, bottom in zip(tops, bottoms, strict=True)]
        for tops, bottoms in zip(system.num, system.den, strict=True)
    ]
    return incoming_fractions(rows, dt)
