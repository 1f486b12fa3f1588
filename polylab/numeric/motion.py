"""The free motion of a model in floats, and whether round-off can have decided it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.numeric.exponential import expm

_AGREED = 1e-9
"""How closely two runs must agree, relative to the largest output."""


class Motion(NamedTuple):
    """The signal `output · exp(A t) · start`, or in discrete time `output · Aᵗ · start`."""

    A: Array
    start: Array
    output: Array
    is_discrete: bool


def _orbit(jump: Array, start: Array, count: int) -> Array:
    """The first `count` states, as columns. Each round doubles them."""
    states = start[:, None]
    while states.shape[1] < count:
        states = np.hstack([states, jump @ states])
        jump = jump @ jump
    return states[:, :count]


def _evenly_spaced(jump: Array, start: Array, output: Array, count: int) -> Array:
    """Sample `i·width + j` is a row for `i` times a column for `j`, so that few states are held at once."""
    width = count if count <= 1024 else math.isqrt(count)
    columns = _orbit(jump, start, width)
    if width == count:
        return np.asarray(output @ columns)
    rows = _orbit(np.linalg.matrix_power(jump, width).T, output, -(-count // width)).T
    return np.asarray(rows @ columns).ravel()[:count]


def _run(motion: Motion, times: Array) -> Array:
    A, start, output, is_discrete = motion
    if is_discrete:
        return np.asarray(_evenly_spaced(A, start, output, times.max() + 1)[times])
    step = (times[-1] - times[0]) / max(len(times) - 1, 1)
    grid = times[0] + step * np.arange(len(times))
    if len(times) > 2 and step > 0 and np.abs(times - grid).max() <= 1e-15 * times[-1]:
        first = expm(times[0] * A) @ start if times[0] else start
        return _evenly_spaced(expm(step * A), first, output, len(times))
    return np.array([output @ expm(time * A) @ start for time in times])


def outputs(motion: Motion, times: Array) -> tuple[Array, bool]:
    """The signal at these times, and whether a second run with other last digits bears it out."""
    wobble = 1 + 4e-16 * np.sin(np.arange(1.0, motion.A.size + 1) ** 2).reshape(motion.A.shape).round(1) * 5
    with np.errstate(all="ignore"):
        first = _run(motion, times)
        second = _run(motion._replace(A=motion.A * wobble), times)
        error = np.abs(first - second).max()
        return first, bool(np.isfinite(error) and error <= _AGREED * np.abs(first).max())
