"""The figures of a step response. A grid that resolves every mode finds each event, and a search then pins it down."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from polylab.algebra.convert import as_real
from polylab.algebra.kernels.approximate import Array
from polylab.errors import InputError, LimitExceeded
from polylab.notation.printing import Printed
from polylab.notation.table import Displayed, stacked
from polylab.results.base import words
from polylab.solvers.arguments import public
from polylab.systems.connections.kinds import as_block, shape_of
from polylab.systems.responses.channels import Channel, channels_of, require_proper
from polylab.systems.responses.times import graded_times, is_discrete, rates_of

Figure: TypeAlias = float | Array
"""A number, or for a matrix system an array with the axes output and input."""

_NOISE = 1e-9
"""Relative to the largest output, a smaller excursion is round-off."""
_ROUND_OFF = 1e-11
"""Relative to the largest output, a smaller final value is 0."""
_SETTLED = 1e-6
"""The response is followed until its error stays below this share of the final value."""
_LIFETIME = 40
"""Time constants for which a mode is resolved. By then it is below round-off."""
_MOST_TIMES = 4_000_000
_POINTS_PER_ZOOM, _MOST_ZOOMS = 65, 10
_MOST_SUMMITS = 64
"""Of a lightly damped swing, only so many of the highest are looked at closely."""


@dataclass(frozen=True, eq=False, repr=False)
class StepInfo(Displayed):
    """The figures of a step response. For a matrix system, each is an array with the axes output and input.

    A figure that the response does not have is NaN, and a time that never comes is infinite.
    """

    final_value: Figure
    overshoot: Figure
    """How far the output passes the final value, as a share of it: 0.16 for 16%."""
    undershoot: Figure
    """How far it goes the wrong way from 0, as a share of the final value."""
    rise_time: Figure
    """From first reaching 10% of the final value to first reaching 90%."""
    settling_time: Figure
    """From when it stays within 2% of the final value. If that is 0, within 2% of the peak."""
    peak: Figure
    """The largest absolute value."""
    peak_time: Figure
    """Infinite if the output only tends to its peak."""
    is_stable: bool | Array

    def _printed(self) -> Printed:
        if np.ndim(self.final_value) == 0 and not self.is_stable:
            return words("the step response does not settle: the system is not stable")
        names = [field.name for field in fields(self) if field.name != "is_stable"]
        return stacked([words(f"{name.replace('_', ' ')}: {_text(getattr(self, name))}") for name in names])


def _text(figure: Figure) -> str:
    def number(x: float) -> str:
        if math.isnan(x):
            return "none"
        return "infinite" if math.isinf(x) else f"{x:.4g}"

    if np.ndim(figure) == 0:
        return number(float(figure))
    return "[" + "; ".join(", ".join(map(number, row)) for row in np.asarray(figure)) + "]"


def _vertices(t: Array, y: Array, places: Array) -> tuple[Array, Array]:
    """The times and heights of the tops of the parabolas through these local maxima and their neighbours."""
    before = t[places] - t[places - 1]
    after = t[places + 1] - t[places]
    rise = (y[places] - y[places - 1]) / before
    fall = (y[places + 1] - y[places]) / after
    bend = (fall - rise) / (before + after)
    slope = rise + bend * before
    return t[places] - slope / (2 * bend), y[places] - slope**2 / (4 * bend)


class _Curve(NamedTuple):
    """A signal on a grid, with the means to compute it between the points. A sampled one has no between."""

    times: Array
    values: Array
    at: Callable[[Array], Array] | None

    def mapped(self, function: Callable[[Array], Array]) -> _Curve:
        at = self.at
        return _Curve(self.times, function(self.values), None if at is None else lambda times: function(at(times)))

    def _summits(self, level: float, start: int, stop: int) -> list[int]:
        """The places in this range of the local maxima that may pass the level between two points of the grid."""
        y = self.values
        places = 1 + np.flatnonzero((y[1:-1] > y[:-2]) & (y[1:-1] >= y[2:]))
        places = places[(start <= places) & (places < stop)]
        heights = _vertices(self.times, y, places)[1]
        # On a grid that resolves each mode, the parabola errs by far less than the curve bends in one step.
        doubts = (2 * y[places] - y[places - 1] - y[places + 1]) / 10
        highest = np.argsort(-heights)[:_MOST_SUMMITS]
        return sorted(places[highest][(heights + doubts)[highest] > level].tolist())

    def _summit_near(self, place: int) -> tuple[float, float]:
        assert self.at is not None
        low, high = self.times[max(place - 1, 0)], self.times[min(place + 1, len(self.times) - 1)]
        for _ in range(2):
            times = np.linspace(low, high, _POINTS_PER_ZOOM)
            values = self.at(times)
            best = int(values.argmax())
            low, high = times[max(best - 1, 0)], times[min(best + 1, _POINTS_PER_ZOOM - 1)]
        if best in (0, _POINTS_PER_ZOOM - 1):
            return float(times[best]), float(values[best])
        time, height = _vertices(times, values, np.array([best]))
        return time.item(), height.item()

    def maximum(self, floor: float) -> tuple[float, float]:
        """Its time and its height. One that is not above `floor` is not looked at closely."""
        best = int(self.values.argmax())
        if self.at is None or self.values[best] <= floor:
            return float(self.times[best]), float(self.values[best])
        candidates = {best, *self._summits(self.values[best], 0, len(self.times))}
        return max(map(self._summit_near, sorted(candidates)), key=lambda summit: summit[1])

    def first_reaching(self, level: float) -> float:
        """The curve must reach the level on the grid."""
        first = int(np.argmax(self.values >= level * (1 - 1e-12)))
        if self.at is None or first == 0:
            return float(self.times[first])
        for place in self._summits(level, 0, first):
            time, height = self._summit_near(place)
            if height >= level:
                return self._crossing(self.times[place - 1], time, level)
        return self._crossing(self.times[first - 1], self.times[first], level)

    def staying_below(self, level: float) -> float:
        """The time from which it does. The grid must end below the level."""
        above = np.flatnonzero(self.values > level)
        after = int(above[-1]) + 1 if above.size else 0
        if self.at is None:
            return float(self.times[after])
        for place in self._summits(level, after, len(self.times))[::-1]:
            time, height = self._summit_near(place)
            if height > level:
                return self._crossing(self.times[place + 1], time, level)
        return self._crossing(self.times[after], self.times[after - 1], level) if after else 0.0

    def _crossing(self, below: float, above: float, level: float) -> float:
        """The time at which it passes the level, between a time when it is below and one when it is above."""
        assert self.at is not None
        for zoom in range(_MOST_ZOOMS):
            times = np.linspace(min(below, above), max(below, above), _POINTS_PER_ZOOM)
            values = self.at(times)
            if above < below:
                times, values = times[::-1], values[::-1]
            is_above = values >= level
            first = max(int(is_above.argmax()), 1) if is_above.any() else _POINTS_PER_ZOOM - 1
            below, above = times[first - 1], times[first]
            # On so short a piece the curve is straight.
            if zoom and abs(above - below) <= 1e-4 * above:
                break
        return float(np.interp(level, values[first - 1 : first + 1], [below, above]))


def _until_settled(channel: Channel, final: float, band: float) -> tuple[_Curve, float]:
    """The step response, over a time that is doubled until its second half shows nothing more, and its final value."""
    at = partial(channel.response, "step")
    rates = rates_of(channel.poles, channel.is_discrete)
    end = 30 / np.abs(rates.real).min(initial=math.inf) or 1.0
    while True:
        if channel.is_discrete:
            end = math.ceil(end) + 2 * len(channel.poles)
            if end > _MOST_TIMES:
                raise LimitExceeded(f"the response must be followed for more than {_MOST_TIMES:,} samples to settle")
            times = np.arange(end + 1)
        else:
            times = graded_times(rates, end, _LIFETIME, _MOST_TIMES)
        values = at(times)
        size = np.abs(values).max()
        # A zero at the origin that was rounded leaves a final value that is only round-off.
        final = 0.0 if abs(final) <= _ROUND_OFF * size else final
        tail = np.abs(values[times >= end / 2] - final).max()
        if tail <= max(_SETTLED * (abs(final) or size), _NOISE * size) and tail <= band / 10 * (abs(final) or size):
            return _Curve(times, values, None if channel.is_discrete else at), final
        if end * np.abs(rates.real).min(initial=math.inf) > 1000 + 20 * len(channel.poles):
            raise LimitExceeded("the final value is too small beside the peak for floats to tell when it is reached")
        end *= 2


def _figures(channel: Channel, band: float, rise: tuple[float, float], tick: float) -> StepInfo:
    """`tick` is the time of one sample, or 1."""
    nan, inf = math.nan, math.inf
    final = channel.final_value()
    if final is None:
        return StepInfo(nan, nan, nan, nan, inf, nan, nan, is_stable=False)
    y, final = _until_settled(channel, final, band)
    noise = _NOISE * np.abs(y.values).max()

    peak_time, peak = y.mapped(np.abs).maximum(abs(final) + noise)
    if peak <= abs(final) + noise:
        peak = abs(final)
        peak_time = _time_of_arrival(channel, y, final)
    settling_time = y.mapped(lambda values: np.abs(values - final)).staying_below(band * (abs(final) or peak))
    if not final:
        return StepInfo(0.0, nan, nan, nan, settling_time * tick, peak, peak_time * tick, is_stable=True)

    share = y.mapped(lambda values: values / final)
    least = noise / abs(final)
    overshoot = share.maximum(1 + least)[1] - 1
    undershoot = share.mapped(np.negative).maximum(least)[1]
    rise_time = _time_to_reach(share, rise[1], overshoot > least) - _time_to_reach(share, rise[0], True)
    return StepInfo(
        final_value=final,
        overshoot=overshoot if overshoot > least else 0.0,
        undershoot=undershoot if undershoot > least else 0.0,
        rise_time=rise_time * tick,
        settling_time=settling_time * tick,
        peak=peak,
        peak_time=peak_time * tick,
        is_stable=True,
    )


def _time_to_reach(share: _Curve, level: float, overshoots: bool) -> float:
    """A response that only tends to its final value never reaches the level 1."""
    if level == 0:
        return 0.0
    return share.first_reaching(level) if level < 1 or overshoots else math.inf


def _time_of_arrival(channel: Channel, y: _Curve, final: float) -> float:
    """When a response that never passes its final value has that size. Most only tend to it."""
    has_arrived = np.abs(y.values) >= abs(final) * (1 - 1e-12)
    if has_arrived[0]:
        return 0.0
    is_deadbeat = channel.is_discrete and not rates_of(channel.poles, discrete=True).size
    return float(has_arrived.argmax()) if is_deadbeat else math.inf


@public
def step_info(system: object, *, band: float = 0.02, rise: tuple[float, float] = (0.1, 0.9)) -> StepInfo:
    """The overshoot, the rise time, the settling time and the final value of the step response.

    The figures do not depend on a grid of times. Those of a sampled system are read at its samples, and its times are
    in the unit of `dt`, or in samples if it has none. As for `step_response`, a hidden mode plays no part.

    Parameters
    ----------
    system : system or text
        Of any kind. For a matrix system, each figure is an array with the axes output and input.
    band : float, optional
        The share of the final value within which the output counts as settled.
    rise : pair of floats, optional
        The shares of the final value between which the rise is timed.

    Returns
    -------
    StepInfo
        With `final_value`, `overshoot` (0.16 for 16%), `undershoot`, `rise_time`, `settling_time`, `peak`, `peak_time`
        and `is_stable`. A response that does not settle has an infinite settling time, and NaN for the other figures.
        One that returns to 0 has NaN for those that are shares of the final value.

    Raises
    ------
    InputError
        If the system is improper or not causal, or has parameters or complex coefficients.

    See Also
    --------
    step_response : The curve itself.

    Examples
    --------
    >>> step_info("1/(s^2 + s + 1)")
    final value: 1
    overshoot: 0.163
    undershoot: 0
    rise time: 1.638
    settling time: 8.076
    peak: 1.163
    peak time: 3.628
    """
    x = as_block(system, "system")
    width = float(as_real(band, "band"))
    if not 0 < width < 1:
        raise InputError(f"band is a share of the final value, between 0 and 1, such as 0.05; got {band}")
    limits = [float(as_real(share, "each share in rise")) for share in np.ravel(rise).tolist()]
    if len(limits) != 2 or not 0 <= limits[0] < limits[1] <= 1:
        raise InputError(f"rise is two rising shares of the final value, such as (0.1, 0.9); got {rise}")
    if not x.is_real:
        raise InputError("the figures of a step response are for a system with real coefficients")
    channels = channels_of(x, is_discrete(x))
    require_proper(channels, x, "step response")
    found = [_figures(channel, width, (limits[0], limits[1]), x.dt or 1) for row in channels for channel in row]
    if shape_of(x) == (1, 1):
        return found[0]
    tables = (np.reshape([getattr(each, field.name) for each in found], shape_of(x)) for field in fields(StepInfo))
    return StepInfo(*tables)
