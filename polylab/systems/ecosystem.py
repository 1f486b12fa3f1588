"""To and from python-control, scipy.signal and sympy.physics.control. Each is imported only when it is asked for."""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.convert import check_choice, described, require_numbers
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly
from polylab.errors import InputError, WrongType
from polylab.systems.equations import Equations, StateSpace, sampling_time
from polylab.systems.fractions import as_system, transfer
from polylab.systems.polynomial.operators import invert_operator
from polylab.systems.polynomial.states import to_state_space
from polylab.systems.realizations.realize import minimal_realization


class SampledFraction(PolyFraction):
    """A fraction that knows its sampling time `dt`. What is computed from it does not."""

    __slots__ = ("dt",)


class SampledMatrix(RationalMatrix):
    """A transfer matrix that knows its sampling time `dt`. What is computed from it does not."""

    __slots__ = ("dt",)


def with_sampling_time(x: PolyFraction | RationalMatrix, dt: float | None) -> Any:
    if dt is None:
        return x
    sampled = SampledFraction(x) if isinstance(x, PolyFraction) else SampledMatrix(x)
    sampled._set(dt=dt)
    return sampled


def _outgoing(given: Any, form: str | None, dt: Any) -> tuple[Any, Any]:
    """A `RationalMatrix` or a plain `StateSpace`, never in `d`; and 0, the sampling time, or True
    if that is unknown.
    """
    check_choice(form, "form", (None, "tf", "ss"))
    x = as_system(given)
    dt = sampling_time(getattr(given, "dt", None) if dt is None else dt)
    if dt and x.variable not in ("z", "d") and any(p.degree > 0 for p in transfer(x)._polys()):
        raise InputError(f"a sampling time belongs to a system in z or d, and this one is in {x.variable}")
    dt = dt or x.variable in ("z", "d") or 0
    form = form or ("ss" if isinstance(x, Equations) else "tf")
    if x.variable == "d":
        x = invert_operator(RationalMatrix(x) if isinstance(x, Matrix) else transfer(x))
    if form == "tf":
        return RationalMatrix(x) if isinstance(x, Matrix) else transfer(x), dt
    if not isinstance(x, StateSpace) or x.is_descriptor:
        x = to_state_space(x).system if isinstance(x, Equations) else minimal_realization(x)
    if x.D.degree > 0:
        raise InputError('the system is improper, so it has no state-space model there: pass form="tf"')
    return x, dt


def _highest_first(p: Poly) -> Any:
    return p._array()[::-1] if p else np.zeros(1)


def _arrays(x: StateSpace) -> list[Any]:
    require_numbers(x, "the conversion")
    return [x._array(name) for name in "ABCD"]


def to_control(x: Any, form: str | None = None, *, dt: Any = None) -> Any:
    """A python-control `TransferFunction` (`form="tf"`) or `StateSpace` ("ss"); by default the one that `x` is like.

    A transfer matrix gets a minimal realization, without slycot. `dt` is the sampling time, if `x` does not know it.

    >>> to_control("[1/s, 1/(s + 1)]", "ss").nstates
    2
    """
    try:
        import control
    except ImportError:
        raise InputError("this needs python-control, which is optional: pip install control") from None
    x, dt = _outgoing(x, form, dt)
    if not x.is_real:
        raise InputError("python-control takes only real coefficients")
    if isinstance(x, StateSpace):
        return control.ss(*_arrays(x), dt)
    require_numbers(x, "the conversion")
    return control.tf(*([[_highest_first(h._polys()[part]) for h in row] for row in x.tolist()] for part in (0, 1)), dt)


def _incoming(dt: Any) -> tuple[str, float | None]:
    return "z" if dt else "s", float(dt) if dt and dt is not True else None


def _from_coefficients(tops: Any, bottoms: Any, dt: Any) -> Any:
    variable, dt = _incoming(dt)
    rows = [
        [
            fraction_of(
                *(Poly.from_coefficients(np.asarray(c) * 1.0, descending=True, variable=variable) for c in pair)
            )
            for pair in zip(top, bottom, strict=True)
        ]
        for top, bottom in zip(tops, bottoms, strict=True)
    ]
    G = RationalMatrix(rows)
    return with_sampling_time(G[0, 0] if G.shape == (1, 1) else G, dt)


def _from_arrays(system: Any) -> StateSpace:
    variable, dt = _incoming(system.dt)
    return StateSpace(*(np.asarray(getattr(system, name)) * 1.0 for name in "ABCD"), variable=variable, dt=dt)


def from_control(system: Any) -> Any:
    """A `StateSpace`, `PolyFraction` or `RationalMatrix` in floats. A discrete system is in `z`, and keeps its `dt`.

    >>> import control
    >>> h = from_control(control.tf([1, 2], [1, 3, 5], 0.1))
    >>> h.exact(), h.dt
    ((z + 2)/(z^2 + 3*z + 5), 0.1)
    """
    if all(hasattr(system, name) for name in ("A", "B", "C", "D", "nstates")):
        return _from_arrays(system)
    if not all(hasattr(system, name) for name in ("num", "den", "ninputs")):
        raise WrongType(f"a TransferFunction or a StateSpace of python-control is needed; got {described(system)}")
    return _from_coefficients(system.num, system.den, system.dt)


def to_scipy(x: Any, form: str | None = None, *, dt: Any = None) -> Any:
    """An `lti` or `dlti` of scipy.signal. `form` and `dt` are as for `to_control`, but a matrix is "ss" by default.

    >>> to_scipy("(s + 2)/(s^2 + 3s + 5)").den
    array([1., 3., 5.])
    """
    from scipy import signal

    scalar = as_system(x).shape == (1, 1)
    if form == "tf" and not scalar:
        raise InputError('scipy.signal has no transfer matrices: pass form="ss"')
    x, dt = _outgoing(x, form or (None if scalar else "ss"), dt)
    options = {"dt": dt} if dt else {}
    if isinstance(x, StateSpace):
        return signal.StateSpace(*_arrays(x), **options)
    require_numbers(x, "the conversion")
    return signal.TransferFunction(*map(_highest_first, x[0, 0]._polys()), **options)


def from_scipy(system: Any) -> Any:
    """As `from_control`, for an `lti` or `dlti` of scipy.signal.

    >>> from scipy import signal
    >>> from_scipy(signal.ZerosPolesGain([], [-1, -2], 4)).exact()
    4/(s^2 + 3*s + 2)
    """
    from scipy import signal

    if isinstance(system, signal.StateSpace):
        return _from_arrays(system)
    if not isinstance(system, signal.lti | signal.dlti):
        raise WrongType(f"an lti or a dlti of scipy.signal is needed; got {described(system)}")
    system = system.to_tf()
    tops = np.atleast_2d(system.num)
    return _from_coefficients([[top] for top in tops], [[system.den]] * len(tops), system.dt)


def to_sympy_control(x: Any, form: str | None = None) -> Any:
    """A `TransferFunction`, `TransferFunctionMatrix` or `StateSpace` of sympy.physics.control. Parameters stay.

    >>> to_sympy_control("1/(s + 2)")
    TransferFunction(1, s + 2, s)
    """
    import sympy
    from sympy.physics import control

    x, discrete = _outgoing(x, form, None)
    if isinstance(x, StateSpace):
        if discrete:
            raise InputError('the StateSpace of sympy is in continuous time: pass form="tf"')
        return control.StateSpace(*(M.to_sympy() for M in (x.A, x.B, x.C, x.D)))
    symbol = sympy.Symbol(x.variable)
    rows = [[control.TransferFunction(*(p.to_sympy() for p in h._polys()), symbol) for h in row] for row in x.tolist()]
    return rows[0][0] if x.shape == (1, 1) else control.TransferFunctionMatrix(rows)


def from_sympy_control(system: Any) -> Any:
    """A `PolyFraction`, `RationalMatrix` or `StateSpace` from sympy.physics.control. Other symbols become parameters.

    >>> from_sympy_control(to_sympy_control("[1/s, 2]"))
    [1/s, 2]
    """
    from sympy.physics import control

    if isinstance(system, control.Series | control.Parallel | control.Feedback):
        system = system.doit()
    if isinstance(system, control.StateSpace):
        return StateSpace(*(PolyMatrix(M, variable="s", parameters=M.free_symbols) for M in system.args[:4]))
    if isinstance(system, control.TransferFunctionMatrix):
        return RationalMatrix([[from_sympy_control(h) for h in row] for row in system.args[0]])
    if not isinstance(system, control.TransferFunction):
        raise WrongType(f"a system of sympy.physics.control is needed; got {described(system)}")
    return PolyFraction(system.num, system.den, variable=system.var, parameters=system.free_symbols - {system.var})
