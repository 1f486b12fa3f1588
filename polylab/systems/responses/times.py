"""The times at which a response is computed: those that were asked for, or those that its poles call for."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from polylab.algebra.evaluation import as_points
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.period import DISCRETE_VARIABLES, timed_like
from polylab.algebra.value import Value
from polylab.errors import InputError, LimitExceeded, NumericalWarning, warn

_LONGEST = 10**7
"""The last sample that can be asked for."""
_STEPS = 300
"""Equal steps of a response that has nothing fast in it."""
_MOST_TIMES = 200_000
"""The most that are chosen unasked."""
_MOST_SWINGS = 1000
"""A mode that takes more swings than this to die out is shown as one that never does."""
_FINE, _COARSE = 0.15, 0.75
"""Steps, as the angle in radians by which a mode turns: what draws it smoothly, and what still shows each swing."""
_LIFETIME = 12
"""Time constants after which a mode, even a repeated one, can no longer be seen."""


class TooManySamples(LimitExceeded, InputError):
    """A time in samples is beyond the limit."""


def is_discrete(system: Value) -> bool:
    return system.variable in DISCRETE_VARIABLES


def forward(system: PolyFraction) -> PolyFraction:
    """In `z` if it was in `d`."""
    return timed_like(system(PolyFraction("1/z")), system) if system.variable == "d" else system


def settling_time(system: PolyFraction) -> float:
    """A time by which the slowest mode has died out, or an unstable one has shown itself."""
    return time_to_settle(np.roots(forward(system).denominator._array()[::-1]), is_discrete(system))


def rates_of(poles: Array, discrete: bool) -> Array:
    """The exponents of the modes, per unit of time or per sample. Integrators and pure delays set no time."""
    poles = poles.astype(complex)
    rates = np.log(poles[np.abs(poles) > 1e-9]) if discrete else poles
    # In `s` an integrator is told by its size beside the other poles, whatever the unit of time.
    return rates[np.abs(rates) > (1e-9 if discrete else min(1e-9, 1e-12 * np.abs(rates).max(initial=0)))]


def _span(rates: Array, least_damping: float) -> float:
    """A mode with less damping than this is followed for about seven swings, and not until it has died out."""
    sizes = np.abs(rates)
    growing = rates.real[rates.real > 1e-6 * sizes]
    if growing.size:
        return float(min(7 / growing.max(), 60 / sizes.min()))
    if not rates.size:
        return 10
    lags = 1 / np.where(-rates.real >= least_damping * sizes, -rates.real, sizes / 10)
    return float(4.5 * lags.max() + 1.5 * lags[rates.imag >= -0.1 * sizes].sum())


def _rounded_end(end: float, order: int, discrete: bool, most_samples: int) -> float:
    return float(min(np.ceil(end) + order + 2, most_samples) if discrete else f"{end:.2g}")


def time_to_settle(poles: Array, discrete: bool) -> float:
    """As `settling_time`, from the poles in `s` or in `z`. It suits a small plot, which has room for a few swings."""
    return _rounded_end(_span(rates_of(poles, discrete), 0.1), len(poles), discrete, 10_000)


def default_end(poles: list[Array], discrete: bool) -> float:
    """The time by which each of several signals, with these poles, has died out or has shown that it will not."""
    least_damping = 6 / (2 * math.pi * _MOST_SWINGS)
    rates = [rates_of(own, discrete) for own in poles]
    growing = [own for own in rates if (own.real > 1e-6 * np.abs(own)).any()]
    if growing:
        end = min(_span(own, least_damping) for own in growing)
    else:
        end = max((_span(own, least_damping) for own in rates if own.size), default=10)
    return _rounded_end(end, max(map(len, poles), default=0), discrete, _MOST_TIMES)


def graded_times(rates: Array, end: float, lifetime: float = _LIFETIME, most: int = _MOST_TIMES) -> Array:
    """From 0 to `end`, in stretches of equal steps. Each stretch resolves the fastest mode that is still alive."""
    even = end / _STEPS
    fast = rates[np.abs(rates) * even > 2 * _FINE]
    # A mode lives until `lives`, which for one that does not decay is the end.
    lives = lifetime / np.maximum(-fast.real, lifetime / end)
    stretches: list[tuple[float, float]] = []
    start = 0.0
    while (lives > start).any():
        speeds = np.where(lives > start, np.abs(fast), 0)
        # Modes of about the same speed share a stretch.
        stop = float(lives[speeds >= speeds.max() / 2].max())
        stop = end if stop > end - even else stop
        stretches.append((stop, _FINE / speeds.max()))
        start = stop
    if start < end:
        stretches.append((end, even))

    starts = [0.0, *(stop for stop, _ in stretches[:-1])]
    counts = [(stop - start) / step for start, (stop, step) in zip(starts, stretches, strict=True)]
    thinning = max(sum(counts) / most, 1)
    if thinning * _FINE > _COARSE:
        _warn_of_aliasing(most)
    pieces = [np.zeros(1)]
    for start, (stop, _), count in zip(starts, stretches, counts, strict=True):
        kept = max(count / thinning, min(count, _STEPS))
        pieces.append(np.linspace(start, stop, math.ceil(kept - 1e-9) + 1)[1:])
    return np.concatenate(pieces)


def even_times(rates: Array, end: float) -> Array:
    """Equal steps from 0 to `end`, more of them where a lasting swing would otherwise pass for a slower one."""
    lasting = rates[-rates.real * end / _STEPS < 1]
    turn = float(np.abs(lasting.imag).max(initial=0)) * end
    if turn <= _COARSE * _STEPS:
        return np.linspace(0, end, _STEPS + 1)
    if turn > _COARSE * _MOST_TIMES:
        _warn_of_aliasing(_MOST_TIMES)
    return np.linspace(0, end, math.ceil(min(turn / _FINE, _MOST_TIMES)) + 1)


def _warn_of_aliasing(count: int) -> None:
    warn(f"A mode swings too fast for {count:,} times to follow it to the end. Take a shorter time.", NumericalWarning)


def read_times(time: object, discrete: bool, dt: float | None) -> Array:
    """An end time, as an array with no axis, or an array of times. In discrete time they count samples."""
    times = as_points(time)
    if times.ndim > 1 or np.iscomplexobj(times) or not np.isfinite(times).all() or (times < 0).any():
        raise InputError("time must be an end time or a list of times, real, finite and not negative")
    if not discrete:
        return times
    if (times != np.round(times)).any():
        times = _samples_at(times, dt)
    if (times > _LONGEST).any():
        raise TooManySamples(f"in discrete time, time counts samples: give whole numbers up to {_LONGEST:,}")
    return times.astype(int)


def _samples_at(instants: Array, dt: float | None) -> Array:
    """The sampling instants 0, dt, 2 dt, … cannot be mistaken for a count, so they stand for their samples."""
    if dt and instants.ndim and np.allclose(instants / dt, np.arange(len(instants)), rtol=1e-9, atol=1e-9):
        return np.arange(len(instants))
    hint = f"; the time {instants.max():g} is the sample {instants.max() / dt:g}" if dt else ""
    raise InputError(f"in discrete time, time counts samples: give whole numbers{hint}")


class Moving(Protocol):
    """The source of a signal."""

    @property
    def modes(self) -> Array: ...

    @property
    def poles(self) -> Array: ...


def times_for(time: object, sources: Sequence[Moving], discrete: bool, dt: float | None) -> Array:
    """The times for an argument `time`."""
    asked = None if time is None else read_times(time, discrete, dt)
    if asked is not None and asked.ndim:
        return asked
    if asked is not None and discrete:
        return np.arange(int(asked) + 1)
    if asked is not None:
        return even_times(np.concatenate([np.zeros(0), *(source.modes for source in sources)]), float(asked))
    poles = [source.poles for source in sources]
    end = default_end(poles, discrete)
    if discrete:
        return np.arange(int(end) + 1)
    return graded_times(rates_of(np.concatenate([np.zeros(0), *poles]), discrete), end)
