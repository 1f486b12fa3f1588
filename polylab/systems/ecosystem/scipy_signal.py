"""To and from scipy.signal.

Its `TransferFunction` passes what it is given through `normalize`, which drops leading coefficients of the numerator
that are below 1e-14. So no coefficients go through that constructor, in either direction.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from polylab.algebra.convert import described, require_numbers
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.poly import Poly
from polylab.errors import InputError, WrongType
from polylab.solvers.arguments import public
from polylab.systems.ecosystem.exchange import (
    arrays_of,
    fraction_from,
    highest_first,
    in_floats,
    incoming_fractions,
    incoming_model,
    outgoing,
    variable_of,
)
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import as_system
from polylab.systems.timebase import as_time_base


@public
def to_scipy(x: Any, form: str | None = None, *, dt: Any = None) -> Any:
    """An `lti` or `dlti` of scipy.signal. `form` and `dt` are as for `to_control`, but a matrix is "ss" by default.

    >>> to_scipy("(s + 2)/(s^2 + 3s + 5)").den
    array([1., 3., 5.])
    """
    from scipy import signal

    scalar = as_system(x).shape == (1, 1)
    if form == "tf" and not scalar:
        raise InputError('scipy.signal has no transfer matrices: pass form="ss"')
    model, time_base = outgoing(x, form or (None if scalar else "ss"), dt)
    options = {"dt": time_base} if time_base else {}
    if isinstance(model, StateSpace):
        return signal.StateSpace(*arrays_of(model), **options)
    require_numbers(model, "the conversion")
    h = model[0, 0]
    theirs = signal.TransferFunction([1], [1], **options)
    theirs.num = highest_first(h.numerator // h.denominator._lead)
    theirs.den = highest_first(h.denominator.monic())
    return theirs


def from_scipy(system: Any) -> Any:
    """As `from_control`, for an `lti` or `dlti` of scipy.signal.

    >>> from scipy import signal
    >>> from_scipy(signal.ZerosPolesGain([], [-1, -2], 4)).exact()
    4/(s^2 + 3*s + 2)
    """
    from scipy import signal

    if not isinstance(system, signal.lti | signal.dlti):
        raise WrongType(f"an lti or a dlti of scipy.signal is needed; got {described(system)}")
    # Here the class tells the kind of time: a `dlti` is discrete even if its `dt` is 0 or None.
    dt = (as_time_base(system.dt) or True) if isinstance(system, signal.dlti) else None
    if isinstance(system, signal.StateSpace):
        return incoming_model(_without_placeholder(system.A, system.B, system.C, system.D), dt)
    if isinstance(system, signal.ZerosPolesGain):
        outputs = _from_roots(system.zeros, system.poles, system.gain, variable_of(dt))
    else:
        outputs = [fraction_from(top, system.den, dt) for top in np.atleast_2d(system.num)]
    return incoming_fractions([[h] for h in outputs], dt)


def _without_placeholder(A: Array, B: Array, C: Array, D: Array) -> list[Array]:
    """scipy gives a static gain one state, with `A`, `B` and `C` all zero. It would be a hidden mode at the origin."""
    if A.shape == (1, 1) and not (A.any() or B.any() or C.any()):
        return [A[:0, :0], B[:0], C[:, :0], D]
    return [A, B, C, D]


def _from_roots(zeros: ArrayLike, poles: ArrayLike, gain: ArrayLike, variable: str) -> list[PolyFraction]:
    """A fraction for each row of `zeros`. There is one gain for each, or one for all."""
    denominator = Poly.from_roots(in_floats(poles), leading=1.0, variable=variable)
    rows = np.atleast_2d(in_floats(zeros))
    gains = in_floats(gain).ravel()
    if len(gains) not in (1, len(rows)):
        raise InputError(f"the system has {len(gains)} gains, but zeros for {len(rows)} of its outputs")
    return [
        fraction_of(Poly.from_roots(row, leading=leading, variable=variable), denominator)
        for row, leading in zip(rows, np.broadcast_to(gains, len(rows)), strict=True)
    ]
