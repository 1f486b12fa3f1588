"""Step and impulse responses, in continuous time (`s`) and in discrete time (`z`, `d`)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from polylab.algebra.convert import as_fraction, require_numbers
from polylab.algebra.evaluation import as_points
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array, rescaled, root_scale
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly
from polylab.algebra.stored import as_stored
from polylab.errors import InputError, LimitExceeded, NumericalWarning, warn
from polylab.numeric.graphs import connected_states
from polylab.numeric.judge import Judge
from polylab.numeric.motion import Motion, outputs
from polylab.numeric.staircase import balanced
from polylab.precise.motion import inverse_transform
from polylab.solvers.scalar.roots import spread
from polylab.systems import floats
from polylab.systems.equations import StateSpace, in_floats
from polylab.systems.floats.reading import MOST_STATES, arrays_of, has_constant_direct_term

_LONGEST = 10**7


@dataclass(frozen=True, eq=False)
class Response:
    """The `output` at each `time`, from rest. It unpacks as `time, output`.

    In continuous time the impulse response of a biproper system also has a Dirac pulse at 0, of weight `dirac`.
    """

    time: Array
    output: Array
    kind: str
    is_discrete: bool
    dirac: Any = 0.0

    def __iter__(self) -> Any:
        return iter((self.time, self.output))

    def __repr__(self) -> str:
        return f"{self.kind.capitalize()} response at {len(self.time)} times"


def is_discrete(system: Any) -> bool:
    return system.variable in ("z", "d")


def forward(system: PolyFraction) -> PolyFraction:
    """In `z` if it was in `d`."""
    return timed_like(system(PolyFraction("1/z")), system) if system.variable == "d" else system


def step_response(system: Any, time: Any = None) -> Response:
    """The output after a unit step at time 0.

    `time` is an end time or an array of times; in discrete time they count samples. By default the slowest pole
    sets the end.

    >>> step_response("1/(z - 1/2)", 3).output
    array([0.  , 1.  , 1.5 , 1.75])
    """
    return _response(system, time, "step")


def impulse_response(system: Any, time: Any = None) -> Response:
    """The output after a unit impulse at time 0. `time` is as for `step_response`.

    >>> impulse_response("1/(s + 1)", [0, 1]).output.round(4)
    array([1.    , 0.3679])
    """
    return _response(system, time, "impulse")


def settling_time(system: PolyFraction) -> float:
    """A time by which the slowest mode has died out, or an unstable one has shown itself."""
    return time_to_settle(np.roots(forward(system).denominator._array()[::-1]), is_discrete(system))


def time_to_settle(poles: Array, discrete: bool) -> float:
    """As `settling_time`, from the poles in `s` or in `z`."""
    poles = poles.astype(complex)
    rates = np.log(poles[np.abs(poles) > 1e-9]) if discrete else poles
    # An integrator sets no time. In `s` it is told by its size beside the other poles, whatever the unit of time.
    rates = rates[np.abs(rates) > (1e-9 if discrete else min(1e-9, 1e-12 * np.abs(rates).max(initial=0)))]
    sizes = np.abs(rates)
    if (growing := rates.real[rates.real > 1e-6 * sizes]).size:
        end = min(7 / growing.max(), 60 / sizes.min())
    else:
        lags = 1 / np.maximum(-rates.real, sizes / 10)
        end = 4.5 * lags.max() + 1.5 * lags[rates.imag >= -0.1 * sizes].sum() if rates.size else 10
    return float(min(np.ceil(end) + len(poles) + 2, 10_000) if discrete else f"{end:.2g}")


class TooManySamples(LimitExceeded, InputError):
    """A time in samples is beyond the limit."""


def _times(time: Any, discrete: bool) -> Array:
    times = as_points(time)
    if times.ndim > 1 or np.iscomplexobj(times) or not np.isfinite(times).all() or (times < 0).any():
        raise InputError("time must be an end time or a list of times, real, finite and not negative")
    if not discrete:
        return times if times.ndim else np.linspace(0, times, 301)
    if (times != np.round(times)).any():
        raise InputError("in discrete time, time counts samples: give whole numbers")
    if (times > _LONGEST).any():
        raise TooManySamples(f"in discrete time, time counts samples: give whole numbers up to {_LONGEST:,}")
    return times.astype(int) if times.ndim else np.arange(int(times) + 1)


def _response(given: Any, time: Any, kind: str) -> Response:
    if in_floats(given) and given.shape == (1, 1) and given.variable != "d" and has_constant_direct_term(given):
        return _model_response(given, time, kind)
    is_rounded_model = isinstance(given, StateSpace) and given.shape == (1, 1) and not given.is_exact
    system = floats.unrounded_transfer(given)[0, 0] if is_rounded_model else as_fraction(given, name="system")
    require_numbers(system, "the response")
    discrete = is_discrete(system)
    system = forward(system.coprime() if system.is_exact else system)
    if system.relative_degree < 0:
        fault = "not causal" if discrete else "improper, so it differentiates its input"
        raise InputError(f"{as_fraction(given)} is {fault}: it has no {kind} response that can be computed")
    times = _times(settling_time(system) if time is None else time, discrete)
    dirac = 0.0
    if kind == "impulse" and not discrete:
        dirac = (system.numerator // system.denominator).numeric().leading_coefficient
    b, a = _transform(system, kind, discrete)
    if not b or not len(times):
        return Response(times, np.zeros(len(times)), kind, discrete, dirac)
    output, is_sure = outputs(_controller_form(b, a, discrete), times)
    return Response(times, output if is_sure else _in_more_bits(system, kind, times, discrete), kind, discrete, dirac)


def _transform(system: PolyFraction, kind: str, discrete: bool) -> tuple[Poly, Poly]:
    """The strictly proper `b/a` of the response. In discrete time it is divided by `z`: sample n is `C Aⁿ B`."""
    b, a = system.numerator, system.denominator
    variable = a._like([0, 1])
    if kind == "step":
        return b, a * (variable - 1 if discrete else variable)
    return (b, a * variable) if discrete else (b % a, a)


def _controller_form(b: Poly, a: Poly, discrete: bool) -> Motion:
    """In continuous time the states are scaled by powers of the typical speed, which levels the matrix."""
    top, bottom = b._array(), a._array()
    scale = 1.0 if discrete else root_scale(bottom)
    with np.errstate(all="ignore"):
        top, bottom = rescaled(top, scale), rescaled(bottom, scale)
        A = np.eye(a.degree, k=1, dtype=bottom.dtype)
        A[-1] = -bottom[:-1] / bottom[-1]
        C = np.pad(top, (0, a.degree - len(top))) * scale / bottom[-1]
    return Motion(A * scale, np.eye(a.degree)[-1], C, discrete)


def _in_more_bits(system: PolyFraction, kind: str, times: Array, discrete: bool) -> Array:
    b, a = _transform(as_stored(system), kind, discrete)
    return inverse_transform(b, a, times, discrete) if b else np.zeros(len(times))


def _model_response(system: StateSpace, time: Any, kind: str) -> Response:
    """On the model's own matrices. The input is one more state, which stays at 1 for a step."""
    discrete = is_discrete(system)
    if time is None:
        quiet = Judge(quiet=True)
        time = time_to_settle(spread(floats.poles(floats.minimal(system, quiet), quiet)), discrete)
    times = _times(time, discrete)
    whole = arrays_of(system)
    A, B, C = balanced(whole.with_states(connected_states(*whole)))
    direct = system._array("D")
    dirac = 0.0
    if kind == "impulse" and not discrete:
        dirac = direct.item()
        motion = Motion(A, B[:, 0], C[0], discrete)
    else:
        # The size of `B` must not set the steps of the exponential.
        size = np.abs(B).max(initial=0) / (np.abs(A).max(initial=0) or 1) or 1.0
        held = np.block([[A, B / size], [np.zeros((1, len(A))), np.full((1, 1), float(discrete and kind == "step"))]])
        motion = Motion(held, np.eye(len(held))[-1] * size, np.append(C[0], direct / size), discrete)
    if not len(times) or not len(motion.A):
        return Response(times, np.zeros(len(times)), kind, discrete, dirac)
    output, is_sure = outputs(motion, times)
    if not is_sure and system.order <= MOST_STATES:
        output = _in_more_bits(floats.unrounded_transfer(system)[0, 0], kind, times, discrete)
    elif not is_sure:
        warn("Round-off may decide this response, and the model is too large for more bits.", NumericalWarning)
    return Response(times, output, kind, discrete, dirac)
