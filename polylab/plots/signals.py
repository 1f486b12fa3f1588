"""Signals against time, and gain against frequency."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from polylab.algebra.fraction import PolyFraction
from polylab.notation.phrase import say
from polylab.plots.plot import Axis, Limits, Plot, Points, points, separated
from polylab.systems.responses import Response, forward, impulse_response, is_discrete, step_response, time_to_settle

FREQUENCY = Axis(say(r"frequency $\omega$"), "ω", "power")
DECIBELS = Axis(say("dB"), "dB")
Respond = Callable[[PolyFraction, object], Response]
_DISCRETE = {"curve": "samples", "second curve": "second samples", "third curve": "third samples"}
_RUNAWAY = 2
"""A mode that grows by more than `e` to this power in the time shown runs away."""
_FEWEST_TIMES, _MOST_TIMES, _MOST_SAMPLES = 301, 3001, 2000


def _poles(system: PolyFraction) -> Points:
    return np.roots(forward(system).denominator._array()[::-1]).astype(complex)


def _peak(curve: Points) -> float:
    heights = np.abs(curve.imag)
    return float(heights[heights < np.inf].max(initial=0))


class Signals(Plot):
    """Responses over a span of time that the first of them sets.

    The view takes in every signal that is calm. One that runs away is let out of it, so that the others can be seen.
    """

    kind = "time"

    def __init__(self, title: str, discrete: bool, legend: Mapping[str, str] | None = None, letter: str = "y") -> None:
        if discrete and legend:
            legend = {_DISCRETE.get(mark, mark): label for mark, label in legend.items()}
        across = Axis(say("sample $k$"), "k", "whole") if discrete else Axis(say("time $t$"), "t")
        super().__init__(title, across, Axis(say(f"${letter}$" if letter else ""), letter or "value"), legend)
        self.is_discrete = discrete
        self.end: float | None = None
        self.scale: float | None = None
        """The size of the signals in the first frame."""
        self.is_unstable = False
        """Whether some signal of this frame has a mode that grows, however slowly."""
        self._running_away: set[str] = set()

    def clear(self) -> None:
        super().clear()
        self.is_unstable = False
        self._running_away = set()

    def refit(self) -> None:
        super().refit()
        self.end = None
        self.scale = None

    def look(self, window: Limits) -> None:
        super().look(window)
        if window.right > 0:
            self.end = min(np.ceil(window.right), _MOST_SAMPLES) if self.is_discrete else window.right

    def extent(self) -> Limits | None:
        lines = {mark: line for mark, line in self.marks.lines.items() if mark != "stem"}
        wild = [line for mark, line in lines.items() if mark in self._running_away]
        calm = np.concatenate(
            [self.interest, *(line for mark, line in lines.items() if mark not in self._running_away)]
        )
        size = _peak(calm)
        if self.scale is None and lines:
            self.scale = size or max((_peak(line[: len(line) // 3 + 1]) for line in wild), default=0) / 2 or 1.0
        reach = 3 * (size or self.scale or 1.0)
        return Limits.around(np.concatenate([calm, *(points(x.real, np.clip(x.imag, -reach, reach)) for x in wild)]))

    def needs(self) -> Limits:
        needs = super().needs()
        return needs._replace(right=max(needs.right, self.end or 0))

    def span(self, system: PolyFraction) -> float:
        if self.end is None:
            settled = time_to_settle(_poles(system), self.is_discrete)
            self.end = min(settled, 60) if self.is_discrete else settled
        return self.end

    def step(self, system: PolyFraction, mark: str = "curve") -> Points:
        return self._respond(step_response, system, mark)

    def impulse(self, system: PolyFraction, mark: str = "curve") -> Points:
        return self._respond(impulse_response, system, mark)

    def step_of(self, system: PolyFraction) -> Points:
        """A step response over the same span that is not drawn."""
        return self._not_drawn(step_response, system)

    def impulse_of(self, system: PolyFraction) -> Points:
        return self._not_drawn(impulse_response, system)

    def _not_drawn(self, kind: Respond, system: PolyFraction) -> Points:
        self.span(system)
        time, output = kind(system, self.times(_poles(system)))
        return points(time, output.real)

    def times(self, poles: Points) -> NDArray[np.float64]:
        """Up to the end, and close enough that a swing is neither missed nor angular."""
        end = self.end or 1.0
        if self.is_discrete:
            return np.arange(int(end) + 1.0)
        swings = float(np.abs(poles.imag).max(initial=0)) * end / (2 * np.pi)
        # Zoomed in on a late stretch, the view has only its share of the points.
        zoom = max(end / self.limits.width, 1) if self.limits else 1
        return np.linspace(0, end, int(min(max(_FEWEST_TIMES * zoom, 24 * swings), _MOST_TIMES)))

    def _respond(self, kind: Respond, system: PolyFraction, mark: str) -> Points:
        self.span(system)
        poles = _poles(system)
        return self.response(kind(system, self.times(poles)), mark, poles)

    def level(self, height: float) -> Points:
        """A dashed line across."""
        self.add("guide", line := points([0, self.end or 1], height))
        return line

    def response(self, response: Response, mark: str = "curve", poles: Points | None = None) -> Points:
        """Without `poles`, a signal is taken to run away if it ends far larger than it began."""
        where = points(response.time, response.output.real)
        if response.is_discrete and mark == "curve":
            self.add("stem", separated(np.stack([where.real, where], axis=1)))
        marks = [_DISCRETE.get(mark, mark) if response.is_discrete else mark]
        self.add(marks[0], where)
        if np.iscomplexobj(response.output):
            marks.append("third curve")
            self.add(marks[1], points(response.time, response.output.imag))
        if poles is None:
            early = where[where.real <= (2 * where.real[0] + where.real[-1]) / 3] if len(where) else where
            runs_away = 0 < 40 * _peak(early) < _peak(where)
        else:
            rates = np.log(np.abs(poles[poles != 0])) if self.is_discrete else poles.real
            growth = float(rates.max(initial=0)) * (self.end or 1)
            self.is_unstable |= growth > 1e-3
            runs_away = growth > _RUNAWAY
        self._running_away.update(marks if runs_away else ())
        return where


class Gain(Plot):
    """Bode's magnitude plot: decibels against the logarithm of the frequency."""

    def __init__(self, title: str, legend: Mapping[str, str] | None = None) -> None:
        super().__init__(title, FREQUENCY, DECIBELS, legend)

    def frequencies(self, system: PolyFraction) -> NDArray[np.float64]:
        """Their logarithms."""
        if self.limits is not None:
            lowest, highest = np.clip([self.limits.left, self.limits.right], -30, 30)
            return np.linspace(lowest, highest, 300)
        if is_discrete(system):
            return np.linspace(-2.5, np.log10(np.pi), 300)
        sizes = np.abs(np.concatenate([np.roots(p._array()[::-1]) for p in system._polys() if p]))
        corners = np.log10(sizes[sizes > 0]) if sizes.any() else np.zeros(1)
        return np.linspace(np.floor(corners.min()) - 1, np.ceil(corners.max()) + 2, 300)

    def magnitude(self, system: PolyFraction, mark: str = "curve") -> None:
        exponents = self.frequencies(system)
        where = np.exp(1j * 10**exponents) if is_discrete(system) else 1j * 10**exponents
        self.add(mark, curve := points(exponents, 20 * np.log10(np.clip(np.abs(system(where)), 1e-15, 1e15))))
        self.interest += [curve[0] - 20j, curve[0] + 30j]
