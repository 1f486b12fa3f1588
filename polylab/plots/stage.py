"""A machine, and the signals that move it in one frame."""

from __future__ import annotations

from collections.abc import Collection, Mapping

import numpy as np

from polylab.errors import InputError
from polylab.machines.machine import Machine
from polylab.machines.shapes import PROGRESS, without_signals
from polylab.plots.plot import Points, points
from polylab.plots.signals import Signals

LEAD_IN = 0.08
"""The machine is seen at rest for this share of the time before it is disturbed."""
_ROOM = 0.92
"""A stable motion is scaled down until it stays within this share of the way to a stop."""


def held(samples: Points, until: float) -> Points:
    """Each value kept until the next."""
    # Each value begins a moment early, so that rounding in the page cannot put a sample's own time before it.
    starts = samples.real * (1 - 1e-6)
    times = np.append(np.repeat(starts, 2)[1:], max(until, samples[-1].real))
    return points(times, np.repeat(samples.imag, 2))


class Stage:
    """`signals` are in the units of the drawing, where a step in the reference is 1."""

    def __init__(self, machine: Machine, offered: Collection[str]) -> None:
        if not set(machine.needs) <= set(offered):
            needed = f"the signal{'s' * (len(machine.needs) > 1)} {' and '.join(machine.needs)}"
            raise InputError(
                f"the machine {machine.name!r} is moved by {needed}, and here there are {', '.join(offered)}"
            )
        self.machine = machine
        self.shapes = without_signals(machine.shapes, {*offered, PROGRESS})
        self.clear()

    def clear(self) -> None:
        self.signals: dict[str, Points] = {}
        self.end = 0.0
        self.mishap: tuple[float, str] | None = None
        """When the machine meets a stop, and what has then happened. The linear model says nothing of what follows."""

    def drive(self, plot: Signals, unit: float | None, curves: Mapping[str, Points | None]) -> None:
        """Move the machine by curves of this plot. With no `unit`, the size of the plot's first frame is taken for it.

        A signal whose name starts with `u` is an effort, and is measured by the largest effort.
        """
        present = {name: curve for name, curve in curves.items() if curve is not None and len(curve)}
        if not set(self.machine.needs) <= set(present):
            return
        if plot.scale is None:
            plot.extent()
        self.end = float(plot.end or 1)
        motions = {name: _finite(curve) for name, curve in present.items() if not name.startswith("u")}
        unit = unit or plot.scale or 1.0
        stops = [stop for stop in self.machine.stops if stop.signal in motions]
        if not plot.is_unstable:
            unit = max([unit, *(float((motions[x.signal].imag / x.level).max()) / _ROOM for x in stops)])
        for stop in stops:
            motions[stop.signal], time = _stopped(motions[stop.signal], stop.level * unit)
            if time is not None and (self.mishap is None or time < self.mishap[0]):
                self.mishap = time, stop.words

        last = self.mishap[0] if self.mishap else self.end
        efforts = {name: _finite(curve) for name, curve in present.items() if name.startswith("u")}
        largest = max((np.abs(x.imag[x.real <= last]).max(initial=0) for x in efforts.values()), default=0) or 1.0
        for group, size in ((motions, unit), (efforts, largest)):
            for name, curve in group.items():
                smooth = held(curve, self.end) if plot.is_discrete else curve
                rest = [-LEAD_IN * self.end, 0]
                self.signals[name] = np.concatenate([rest, points(smooth.real, smooth.imag / size)])
        self.signals[PROGRESS] = points([-LEAD_IN * self.end, self.end], [-LEAD_IN, 1])

    def pose(self) -> dict[str, float]:
        """The signals at a telling moment, for a still picture."""
        time = self.mishap[0] if self.mishap else self.end / 6
        return {name: float(np.interp(time, curve.real, curve.imag)) for name, curve in self.signals.items()}


def _finite(curve: Points) -> Points:
    return points(curve.real, np.clip(np.nan_to_num(curve.imag), -1e100, 1e100))


def _stopped(curve: Points, level: float) -> tuple[Points, float | None]:
    """The curve until it reaches the level, and the time at which it does."""
    beyond = np.flatnonzero(curve.imag / level >= 1)
    if not beyond.size:
        return curve, None
    first = beyond[0]
    before, after = curve[max(first - 1, 0)], curve[first]
    share = (level - before.imag) / (after.imag - before.imag) if first else 0
    time = float(before.real + share * (after.real - before.real))
    return np.append(curve[:first], complex(time, level)), time
