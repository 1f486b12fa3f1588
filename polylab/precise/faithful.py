"""A second look at whatever cancels: the transfer matrix of the stored numbers must be the same afterwards.

Where roots are very sensitive, a tiny change of the data could make a pole and a zero meet that lie far apart. Taking
them out would be within the tolerance, and yet give another system.
"""

from __future__ import annotations

import cmath
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeVar

import numpy as np
from flint import acb, arb, ctx, fmpq_poly

from polylab.algebra.kernels.approximate import DEFAULT_TOLERANCE, ROUND_OFF
from polylab.exact.models import Transfer
from polylab.numeric.judge import Judge
from polylab.precise.balls import value_at
from polylab.precise.decisions import AS_STORED, LAST_DIGITS
from polylab.precise.roots import stored_roots
from polylab.precise.shaken import SHAKE, Shaken

R = TypeVar("R")
Measure = Literal["entry", "row and column", "matrix"]
"""What the change of an entry is relative to."""

SAME = 1e-7
"""A relative change of the values that still leaves them right."""
_DIFFERENT = 1e-4
"""A change so large that the pole and the zero are plainly apart."""
_BESIDE_AXIS = cmath.exp(1.56j)
"""A direction just off the imaginary axis, on which a pole may lie."""


def boundary_points(a: fmpq_poly, variable: str) -> list[complex]:
    """Beside the stability boundary: at the speed of each mode, and below and above them all."""
    poles = np.array([complex(root.value) for root in stored_roots(a)], dtype=complex)
    is_discrete = variable in ("z", "d")
    speeds = np.abs(np.log(poles[poles != 0]) if is_discrete else poles)
    speeds = speeds[speeds > 0] if speeds.any() else np.ones(1)
    speeds = np.unique([speeds.min() / 3, *speeds, speeds.max() * 3])
    if not is_discrete:
        return (speeds * _BESIDE_AXIS).tolist()
    points = np.exp(np.unique(np.minimum(speeds, 3)) * _BESIDE_AXIS)
    return (points if variable == "z" else 1 / points).tolist()


def values(G: Transfer, point: acb) -> list[acb]:
    """The entries, row by row."""
    bottom = value_at(G.denominator, point)
    return [value_at(top, point) / bottom for row in G.numerators for top in row]


def _sizes(entries: list[arb], width: int, measure: Measure) -> list[arb]:
    if measure == "entry" or not entries:
        return entries
    if measure == "matrix":
        return [max(entries)] * len(entries)
    rows = [max(entries[start : start + width]) for start in range(0, len(entries), width)]
    columns = [max(entries[j::width]) for j in range(width)]
    return [min(row, column) for row in rows for column in columns]


class Reference:
    """The values of a transfer matrix, and how far the round-off of its data leaves each in doubt."""

    def __init__(self, G: Shaken[Transfer], variable: str) -> None:
        self._width = max(map(len, G.stored.numerators), default=0)
        self._samples: list[tuple[acb, list[acb], list[arb]]] = []
        with ctx.workprec(128):
            for point in map(acb, boundary_points(G.stored.denominator, variable)):
                stored, *shaken = (values(copy, point) for copy in G.copies)
                moves = [max(abs(other[n] - value).mid() for other in shaken) for n, value in enumerate(stored)]
                self._samples.append((point, stored, [(move * (ROUND_OFF / SHAKE)).mid() for move in moves]))

    @property
    def landmarks(self) -> list[float]:
        """Real points as far out as the slowest, a middling and the fastest of those at which the values are held."""
        sizes = [abs(complex(point)) for point, _, _ in self._samples]
        return [sizes[0], sizes[len(sizes) // 2], sizes[-1]]

    def change(self, other: Callable[[acb], list[acb]], measure: Measure) -> float:
        """The largest change of an entry beyond its noise. `other` gives the entries at a point, row by row."""
        worst = 0.0
        with ctx.workprec(128):
            for point, stored, noises in self._samples:
                sizes = _sizes([abs(value).mid() for value in stored], self._width, measure)
                for before, noise, size, after in zip(stored, noises, sizes, other(point), strict=True):
                    error = abs(after - before).mid()
                    if not error <= noise:
                        relative = error / size
                        worst = max(worst, float(relative) if relative.is_finite() else np.inf)
        return worst


class Attempt(NamedTuple):
    """What a reduction at one tolerance decided, and what it did to the values."""

    distances: list[float]
    change: float


def faithfully(reduce: Callable[[float], tuple[R, Attempt]], judge: Judge, question: str) -> tuple[R, float]:
    """The reduction at the coarsest tolerance that leaves the values as they are, and that tolerance.

    A tolerance that the user has chosen is taken at its word.
    """
    for tol in (judge.tol, LAST_DIGITS, AS_STORED):
        result, attempt = reduce(tol)
        if attempt.change <= SAME or judge.tol != DEFAULT_TOLERANCE:
            break
        # The two are surely apart only if more than the last digits of the data say so, and the values show it.
        if attempt.change < _DIFFERENT or tol <= LAST_DIGITS:
            judge.doubt(
                f"{question} is a close call: a pole and a zero are within round-off of each other, but were kept, "
                f"as cancelling them changes the values by a relative {attempt.change:.1e}."
            )
    judge.record(attempt.distances, question, tol)
    return result, tol
