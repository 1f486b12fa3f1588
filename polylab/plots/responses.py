"""The plots of a response: one for each output, and for a step or an impulse one for each input too."""

from __future__ import annotations

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.errors import InputError
from polylab.notation.phrase import say
from polylab.plots.picture import Grid, require_room
from polylab.plots.plot import Plot
from polylab.plots.signals import Signals
from polylab.systems.responses import Response

_MOST_STEMS = 150
"""More samples than this would run together, so they are drawn as a line."""
_MOST_SWINGS, _FIRST_SWINGS = 40, 6
"""More swings than the first number run together, so as many as the second are shown apart."""
_BRIEF = 0.01
"""What is over within this share of the time looks like a jump."""


def response_plots(x: Response) -> list[Plot]:
    if not x.output.size:
        raise InputError("the response is empty, so there is nothing to draw")
    name = f"{x.kind.capitalize()} response"
    order = np.argsort(x.time, kind="stable")
    time, output = x.time[order], x.output[order]
    if output.ndim == 1:
        plots: list[Plot] = [_signal(x, name, time, output)]
        count = _brief_start(time, output) or _first_swings(output)
        if count:
            plots.append(_signal(x, "Its first moments", time[:count], output[:count]))
        return plots
    require_room(output[0].size)
    if output.ndim == 2:
        return [_signal(x, f"{name}: y{i + 1}", time, signal) for i, signal in enumerate(output.T)]
    plots = [_signal(x, f"{name}: u{j + 1} to y{i + 1}", time, output[:, i, j]) for i, j in np.ndindex(output[0].shape)]
    return Grid(plots, columns=output.shape[2])


def _signal(x: Response, title: str, time: Array, output: Array) -> Signals:
    signals = Signals(title, x.is_discrete)
    if x.is_discrete and x.dt:
        signals.x = signals.x._replace(label=say("sample $k$, every {}", f"{x.dt:g}"))
    shown = Response(time, output, x.kind, x.is_discrete and len(time) <= _MOST_STEMS)
    # An input may grow as it likes, so a forced response is never cut off as one that runs away.
    signals.response(shown, poles=np.zeros(0, dtype=complex) if x.kind == "forced" else None)
    return signals


def _brief_start(time: Array, output: Array) -> int:
    """How many of the first times show a large motion that the whole plot is too coarse for; 0 if there is none."""
    steps = np.diff(time)
    if len(steps) < 2:
        return 0
    # The first stretch of equal steps belongs to the fastest modes.
    count = int(np.argmax(steps > 1.5 * steps[0])) + 1
    is_brief = count > 10 and time[count - 1] < _BRIEF * time[-1]
    return (
        count
        if is_brief and np.isfinite(output).all() and np.ptp(output[:count].real) > 0.05 * np.ptp(output.real)
        else 0
    )


def _first_swings(output: Array) -> int:
    """How many of the first times show a few swings, if the whole plot has too many; else 0."""
    heights = output.real
    summits = 1 + np.flatnonzero((heights[1:-1] > heights[:-2]) & (heights[1:-1] >= heights[2:]))
    if len(summits) <= _MOST_SWINGS or not np.isfinite(heights).all():
        return 0
    # The ripple of round-off on a settled curve is no swing.
    depths = heights[summits] - np.minimum.reduceat(heights, summits)
    visible = summits[depths > 1e-3 * np.ptp(heights)]
    return int(visible[_FIRST_SWINGS]) if len(visible) > _MOST_SWINGS else 0
