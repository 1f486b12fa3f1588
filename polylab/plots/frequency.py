"""Bode's and Nyquist's plots of a loop, with its margins marked."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from polylab.design.margins import Margins, margins
from polylab.plots.picture import Picture
from polylab.plots.plane import BarePlane
from polylab.plots.plot import Limits, Plot, named, points
from polylab.plots.signals import DECIBELS, FREQUENCY
from polylab.solvers.scalar.roots import root_array
from polylab.systems.responses import is_discrete


def sweep(found: Margins) -> Any:
    """Frequencies that span the corners and the crossovers, and lie close where a root is lightly damped."""
    loop, period = found._true_loop, found.dt or 1
    roots = np.concatenate(
        [root_array(p) if found._unrounded else np.roots(p._array()[::-1]) for p in loop._polys() if p]
    ).astype(complex)
    rates = np.log(roots[roots != 0]) / period if is_discrete(loop) else roots
    corners = np.abs([*rates, found.gain_crossover, found.phase_crossover])
    corners = corners[np.isfinite(corners) & (corners > (1e-6 / period if is_discrete(loop) else 0))]
    low, high = np.log10([corners.min(), corners.max()]) if corners.size else (0, 0)
    top = np.log10(np.pi / period) if is_discrete(loop) else np.ceil(high + 0.7)
    even = np.logspace(np.floor(min(low, top) - 1), top, 400)
    widths = np.maximum(np.abs(rates.real), 1e-4 * np.abs(rates))[:, None] * np.tan(np.linspace(-1.5, 1.5, 30))
    near = (rates.imag[:, None] + widths)[rates.imag > 3 * np.abs(rates.real)].ravel()
    return np.unique(np.concatenate([even, near[(near > even[0]) & (near < even[-1])]]))


def _crossings(found: Margins) -> list[tuple[str, float]]:
    pairs = [("boundary", found.gain_crossover), ("zero", found.phase_crossover)]
    return [(mark, frequency) for mark, frequency in pairs if math.isfinite(frequency)]


class Nyquist(BarePlane):
    def __init__(self) -> None:
        legend = {"curve": "loop", "open pole": "−1", "boundary": "gain 1", "zero": "phase −180°"}
        super().__init__("Nyquist plot", "L", legend)

    def choose_limits(self) -> Limits:
        self.interest += [-2.2 + 0j, 0.3 + 0j]
        return super().choose_limits()

    def loop(self, found: Margins) -> None:
        with np.errstate(all="ignore"):
            curve = self.branches(found.response(sweep(found))[:, None])
        self.add("curve", curve)
        self.add("locus", curve.conj())
        self.add("guide", np.exp(1j * np.linspace(0, 2 * np.pi, 80)))
        self.add("open pole", [-1])
        for mark, frequency in _crossings(found):
            self.add(mark, found.response(frequency))


def _picture(plots: list[Plot], description: str, found: Margins) -> Picture:
    return Picture(plots, description, [line.text for line in found._lines()])


def nyquist(plant: Any, controller: Any = 1) -> Picture:
    """The Nyquist plot of a scalar loop near -1, with its margins. Negative frequencies are grey.

    >>> nyquist("1/(s (s + 1)(s + 4))", 10)
    Nyquist plot
    """
    plane, found = Nyquist(), margins(plant, controller)
    plane.loop(found)
    return _picture([plane], plane.title, found)


def bode(plant: Any, controller: Any = 1) -> Picture:
    """The gain and the phase of a scalar loop against frequency, with its margins.

    >>> bode("1/(s (s + 1)(s + 4))", 10)
    Bode plot
    """
    found = margins(plant, controller)
    frequencies = sweep(found)
    with np.errstate(all="ignore"):
        values = found.response(frequencies)
    finite = np.isfinite(values)
    x, values = np.log10(frequencies[finite]), values[finite]
    degrees = np.degrees(np.unwrap(np.angle(values)))
    degrees -= 360 * (degrees[0] > 135)
    legend = {"boundary": "gain 1", "zero": "phase −180°"}
    gain = Plot("Gain", FREQUENCY, DECIBELS, legend)
    phase = Plot("Phase", FREQUENCY, named("degrees"), legend)
    for plot, y in ((gain, 20 * np.log10(np.clip(np.abs(values), 1e-10, 1e10))), (phase, degrees)):
        plot.add("curve", points(x, y))
        for mark, frequency in _crossings(found):
            if frequency > 0:
                plot.add(mark, points(where := np.log10(frequency), np.interp(where, x, y)))
    phase.add("guide", points(x[[0, -1]], -180))
    return _picture([gain, phase], "Bode plot", found)
