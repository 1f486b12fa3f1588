"""The free and the forced motion of a model in floats, and whether round-off can have decided it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.numeric.exponential import expm

_AGREED = 1e-9
"""How closely two runs must agree, relative to the largest output."""
_PLAIN_SQUARINGS = 14
"""Each doubles the round-off, which no second run would reveal. They also let a mode that has died out vanish."""


class Motion(NamedTuple):
    """The signal `output · exp(A t) · start`, or in discrete time `output · Aᵗ · start`."""

    A: Array
    start: Array
    output: Array
    is_discrete: bool


class Drive(NamedTuple):
    """An input in pieces. Over `steps[k]` it is the polynomial with the coefficients `powers[k]`, lowest power first.

    The polynomial's variable runs from 0 to 1. In discrete time a step is one sample, and a polynomial a constant.
    """

    steps: Array
    powers: Array

    def lengths(self) -> tuple[Array, Array]:
        """The distinct steps, and the index among them of each step. Those that differ by round-off count as one."""
        mantissas, exponents = np.frexp(self.steps)
        _, kinds = np.unique(np.ldexp(mantissas.round(10), exponents), return_inverse=True)
        return np.bincount(kinds, self.steps) / np.bincount(kinds), kinds


def _exponential(A: Array) -> Array:
    """Also for a stiff matrix, in which the steps of a slow mode are so small that adding them to 1 would lose them."""
    size = float(np.abs(A).sum(axis=0).max(initial=0))
    if not 2**_PLAIN_SQUARINGS < size < math.inf:
        return expm(A)
    halvings = math.ceil(math.log2(size))
    small = A * 2.0**-halvings
    order = len(A)
    # The corner of this exponential is exp(small) - I, with no subtraction. Squaring I + F gives I + 2F + F².
    change = expm(np.block([[small, small], [np.zeros((order, 2 * order))]]))[:order, order:]
    for _ in range(halvings - _PLAIN_SQUARINGS):
        change = 2 * change + change @ change
    return np.linalg.matrix_power(np.eye(order) + change, 2**_PLAIN_SQUARINGS)


def _orbit(jump: Array, start: Array, count: int) -> Array:
    """The first `count` states, as columns. Each round doubles them."""
    states = np.empty((len(start), count), dtype=np.result_type(jump, start))
    states[:, 0] = start
    known = 1
    while known < count:
        more = min(known, count - known)
        states[:, known : known + more] = jump @ states[:, :more]
        known += more
        jump = jump @ jump
    return states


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
    signals = []
    for stretch in _stretches(times):
        first = _exponential(stretch[0] * A) @ start if stretch[0] else start
        if len(stretch) == 1:
            signals.append(np.array([output @ first]))
        else:
            step = (stretch[-1] - stretch[0]) / (len(stretch) - 1)
            signals.append(_evenly_spaced(_exponential(step * A), first, output, len(stretch)))
    return np.concatenate(signals)


def _is_even(times: Array) -> bool:
    step = (times[-1] - times[0]) / max(len(times) - 1, 1)
    grid = times[0] + step * np.arange(len(times))
    return bool(len(times) > 2 and step > 0 and np.abs(times - grid).max() <= 1e-15 * times[-1])


def _stretches(times: Array) -> Iterator[Array]:
    """The times in runs of equal steps, each of which needs only two exponentials. The others come one by one."""
    if _is_even(times):
        yield times
        return
    bends = np.flatnonzero(np.abs(np.diff(times, 2)) > 2e-15 * times[2:])
    for stretch in np.split(times, bends + 2):
        yield from [stretch] if _is_even(stretch) else stretch[:, None]


def _step_matrices(motion: Motion, length: float, count: int) -> tuple[Array, Array]:
    """What one step does to the state, and what each of the first `count` powers in the input adds to it."""
    A, B, _, is_discrete = motion
    if is_discrete:
        return A, B[:, None]
    # The input and its derivatives are further states, in a chain. The size of `B` must not set the squarings.
    order = len(A)
    size = np.abs(B).max() or 1.0
    whole = np.zeros((order + count, order + count), dtype=np.result_type(A, B))
    whole[:order, :order] = A * length
    whole[:order, order] = B / size
    whole[order:, order:] = np.diag(np.arange(1.0, count), k=1)
    moved = _exponential(whole)
    return moved[:order, :order], moved[:order, order:] * (size * length)


def _forced_run(motion: Motion, drive: Drive) -> Array:
    lengths, kinds = drive.lengths()
    matrices = [_step_matrices(motion, length, drive.powers.shape[1]) for length in lengths]
    state = np.zeros(len(motion.A))
    signal = [motion.output @ state]
    for kind, powers in zip(kinds.tolist(), drive.powers, strict=True):
        jump, push = matrices[kind]
        state = jump @ state + push @ powers
        signal.append(motion.output @ state)
    return np.array(signal)


def outputs(motion: Motion, times: Array) -> tuple[Array, bool]:
    """The signal at these times, and whether a second run with other last digits bears it out."""
    return _twice(motion, lambda each: _run(each, times))


def forced_outputs(motion: Motion, drive: Drive) -> tuple[Array, bool]:
    """As `outputs`, from rest and at the ends of the drive's steps. The input enters along `motion.start`."""
    return _twice(motion, lambda each: _forced_run(each, drive))


def _twice(motion: Motion, run: Callable[[Motion], Array]) -> tuple[Array, bool]:
    wobble = 1 + 4e-16 * np.sin(np.arange(1.0, motion.A.size + 1) ** 2).reshape(motion.A.shape).round(1) * 5
    with np.errstate(all="ignore"):
        first = run(motion)
        second = run(motion._replace(A=motion.A * wobble))
        error = np.abs(first - second).max()
        return first, bool(np.isfinite(error) and error <= _AGREED * np.abs(first).max())
