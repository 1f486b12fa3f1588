"""Signals against time, and gain against frequency."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from polylab.algebra.fraction import PolyFraction
from polylab.plots.plot import Limits, Plot, points, separated
from polylab.systems.responses import Response, impulse_response, is_discrete, settling_time, step_response

_DISCRETE = {"curve": "samples", "second curve": "second samples", "third curve": "third samples"}


class Signals(Plot):
    """Responses over a span of time that the first of them sets."""

    def __init__(self, title: str, discrete: bool, legend: Mapping[str, str] | None = None) -> None:
        if discrete and legend:
            legend = {_DISCRETE.get(mark, mark): label for mark, label in legend.items()}
        super().__init__(title, "sample" if discrete else "time", "", legend)
        self.end: float | None = None

    def refit(self) -> None:
        super().refit()
        self.end = None

    def choose_limits(self) -> Limits:
        """A signal that runs away is let run out of the picture, so that the others can be seen."""
        whole = super().choose_limits()
        every = np.concatenate([np.array(self.interest, dtype=complex), *self.marks.lines.values()])
        early = every.imag[(every.real <= 0.35 * whole.right) & np.isfinite(every)]
        size = np.abs(early).max(initial=0)
        if 0 < 40 * size < whole.top - whole.bottom:
            return Limits(whole.left, whole.right, -1.5 * size, 1.5 * size)
        return whole

    def span(self, system: PolyFraction) -> float:
        if self.end is None:
            self.end = min(settling_time(system), 60) if is_discrete(system) else settling_time(system)
        return self.end

    def step(self, system: PolyFraction, mark: str = "curve") -> None:
        self.response(step_response(system, self.span(system)), mark)

    def impulse(self, system: PolyFraction, mark: str = "curve") -> None:
        self.response(impulse_response(system, self.span(system)), mark)

    def level(self, height: float) -> None:
        """A dashed line across."""
        self.add("guide", points([0, self.end or 1], height))

    def response(self, response: Response, mark: str = "curve") -> None:
        where = points(response.time, response.output.real)
        if response.is_discrete and mark == "curve":
            self.add("stem", separated(np.stack([where.real, where], axis=1)))
        self.add(_DISCRETE.get(mark, mark) if response.is_discrete else mark, where)
        if np.iscomplexobj(response.output):
            self.add("third curve", points(response.time, response.output.imag))


class Gain(Plot):
    """Bode's magnitude plot: decibels against the logarithm of the frequency."""

    def __init__(self, title: str, legend: Mapping[str, str] | None = None) -> None:
        super().__init__(title, "frequency (power of ten)", "gain (dB)", legend)

    def frequencies(self, system: PolyFraction) -> np.ndarray:
        """Their logarithms."""
        if self.limits is not None:
            return np.linspace(self.limits.left, self.limits.right, 300)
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
