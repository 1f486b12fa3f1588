"""Step and impulse responses, in continuous time (`s`) and in discrete time (`z`, `d`)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from polylab.algebra.convert import as_fraction, require_numbers
from polylab.algebra.evaluation import as_points
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array, rescaled, root_scale
from polylab.errors import InputError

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
    return system(PolyFraction("1/z")) if system.variable == "d" else system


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
    roots = np.roots(forward(system).denominator._array()[::-1]).astype(complex)
    rates = np.log(roots[np.abs(roots) > 1e-9]) if is_discrete(system) else roots
    rates = rates[np.abs(rates) > 1e-9]
    sizes = np.abs(rates)
    if (growing := rates.real[rates.real > 1e-6 * sizes]).size:
        end = min(7 / growing.max(), 60 / sizes.min())
    else:
        lags = 1 / np.maximum(-rates.real, sizes / 10)
        end = 4.5 * lags.max() + 1.5 * lags[rates.imag >= -0.1 * sizes].sum() if rates.size else 10
    return float(min(np.ceil(end) + len(roots) + 2, 10_000) if is_discrete(system) else f"{end:.2g}")


def _times(time: Any, discrete: bool) -> Array:
    times = as_points(time)
    if times.ndim > 1 or np.iscomplexobj(times) or not np.isfinite(times).all() or (times < 0).any():
        raise InputError("time must be an end time or a list of times, real, finite and not negative")
    if not discrete:
        return times if times.ndim else np.linspace(0, times, 301)
    if (times != np.round(times)).any() or (times > _LONGEST).any():
        raise InputError(f"in discrete time, time counts samples: give whole numbers up to {_LONGEST:,}")
    return times.astype(int) if times.ndim else np.arange(int(times) + 1)


def _response(given: Any, time: Any, kind: str) -> Response:
    system = as_fraction(given, name="system")
    require_numbers(system, "the response")
    discrete = is_discrete(system)
    system = forward(system.coprime() if system.is_exact else system)
    if system.relative_degree < 0:
        fault = "not causal" if discrete else "improper, so it differentiates its input"
        raise InputError(f"{as_fraction(given)} is {fault}: it has no {kind} response that can be computed")
    times = _times(settling_time(system) if time is None else time, discrete)
    b, a = system.numerator, system.denominator
    variable = a._like([0, 1])
    dirac = 0.0
    if discrete:  # the signal's transform, divided by z, so that sample n is C·Aⁿ·B
        a = a * (variable - 1 if kind == "step" else variable)
    elif kind == "step":
        a = a * variable
    else:
        direct, b = divmod(b, a)
        dirac = direct.numeric().leading_coefficient
    with np.errstate(over="ignore", invalid="ignore"):
        output = _inverse_transform(b._array(), a._array(), times, discrete)
    return Response(times, output, kind, discrete, dirac)


def _inverse_transform(b: Array, a: Array, times: Array, discrete: bool) -> Array:
    """`C·exp(At)·B`, or `C·Aⁿ·B`, for the controller form of a strictly proper `b/a`."""
    if not b.any() or not len(times):
        return np.zeros(len(times))
    order = len(a) - 1
    if discrete:
        samples = np.zeros(order + times.max() + 1, dtype=np.result_type(a, b))
        pulse = np.pad(b, (0, order - len(b)))[::-1]
        for n in range(times.max() + 1):
            samples[order + n] = ((pulse[n] if n < order else 0) - a[:-1] @ samples[n : order + n]) / a[-1]
        return samples[order + times]
    from scipy.linalg import expm

    scale = root_scale(a)
    b, a, times = rescaled(b, scale), rescaled(a, scale), times * scale
    A = np.eye(order, k=1, dtype=a.dtype)
    A[-1] = -a[:-1] / a[-1]
    C = np.pad(b, (0, order - len(b))) * scale / a[-1]
    steps = np.diff(times)
    if len(times) < 3 or steps[0] <= 0 or not np.allclose(steps, steps[0], rtol=1e-10, atol=0):
        return np.asarray(expm(times[:, None, None] * A)[:, :, -1] @ C)
    states, jump = expm(times[0] * A)[:, -1:], expm(steps.mean() * A)
    while states.shape[1] < len(times):
        states, jump = np.hstack([states, jump @ states]), jump @ jump
    return np.asarray(C @ states[:, : len(times)])
