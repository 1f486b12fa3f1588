"""The complex plane, with a region shaded and roots marked."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Mapping

import numpy as np

from polylab.algebra.regions import Circular, HalfPlane, Region, as_region
from polylab.notation.phrase import say
from polylab.notation.printing import complex_number, symbol
from polylab.plots import style
from polylab.plots.plot import FARTHEST, Axis, Heights, Limits, Plot, Points, Spot, separated
from polylab.results.stability import BOUNDARY, INSIDE, OUTSIDE, Root

_PLACES = {INSIDE: "inside", BOUNDARY: "boundary", OUTSIDE: "outside"}
_ROUND_OFF = 1e-13
_REACH = 4
"""The view follows a root until it is this many times as large as at first. Beyond, the others could not be told."""


def margins(region: Region, where: Points) -> Heights:
    """Positive at the points that are inside."""
    return np.min([part._margin(where.real, where.imag) for part in region.parts], axis=0)


def mode_of(root: complex, variable: str) -> list[str]:
    """The damping and the frequency of a root's mode, in words. In `z` and `d`, time counts samples."""
    if variable not in ("z", "d"):
        rate, unit = root, ""
    elif root:
        rate, unit = cmath.log(root) * (1 if variable == "z" else -1), " per sample"
    else:
        return ["dies in finitely many samples" if variable == "z" else "not causal"]
    # A float root that belongs at 1, or on the edge of the stable region, misses it by round-off.
    # The logarithm of a root in `z` has an absolute error, and a root in `s` a relative one.
    noise = _ROUND_OFF if variable in ("z", "d") else _ROUND_OFF * abs(rate)
    if abs(rate) <= noise:
        return ["frequency 0: a constant mode"]
    damping = -rate.real / abs(rate) if abs(rate.real) > noise else 0.0
    return [f"damping {damping:.3g}", f"natural frequency {abs(rate):.4g}{unit}"]


class Plane(Plot):
    """The plane of a `variable`, with its stable region shaded unless another is set."""

    kind = "plane"
    has_modes = True
    """Whether a point stands for a motion, with a damping and a frequency."""

    def __init__(self, title: str, variable: str, legend: Mapping[str, str] | None = style.ROOT_LEGEND) -> None:
        across, up = (Axis(say(rf"$\mathrm{{{part}}}\,{{}}$", symbol(variable)), part) for part in ("Re", "Im"))
        super().__init__(title, across, up, legend)
        self.variable = variable
        self.region = as_region(None, variable)

    def roots(self, roots: Iterable[Root]) -> None:
        """Each by the mark of its place."""
        self.marks.spots += [Spot(_PLACES[root.place], complex(root.value), root.multiplicity) for root in roots]

    def reading(self, spot: Spot) -> list[str]:
        times = f" ({spot.multiplicity} times)" if spot.multiplicity > 1 else ""
        return [complex_number(spot.value) + times, *(mode_of(spot.value, self.variable) if self.has_modes else [])]

    def choose_limits(self) -> Limits:
        every = np.array([0, *self.interest, *(spot.value for spot in self.marks.spots)], dtype=complex)
        every = every[np.abs(every) < FARTHEST]
        for part in self.region.parts if self.region else ():
            if isinstance(part, Circular):
                every = np.append(every, float(part.center) + float(part.radius) * np.array([1, -1, 1j]))
            elif isinstance(part, HalfPlane):
                every = np.append(every, float(part.boundary))
        left = float(every.real.min())
        right = float(every.real.max())
        half = max(0.8 * (right - left), 1.35 * float(np.abs(every.imag).max()) / style.ASPECT) or 2.0
        middle = (left + right) / 2
        return Limits(middle - half, middle + half, -half * style.ASPECT, half * style.ASPECT)

    def needs(self) -> Limits:
        view = self.view
        if not self.follows:
            return view
        reach = view.scaled(_REACH)
        wanted = [reach.nearest(spot.value) for spot in self.marks.spots]
        # A curve that stays within reach is shown whole. One that goes to infinity cannot be.
        curve = Limits.around(self.marks.lines["curve"]) if "curve" in self.marks.lines else None
        corners = [complex(curve.left, curve.bottom), complex(curve.right, curve.top)] if curve else []
        if all(map(reach.holds, corners)):
            wanted += corners
        return Limits.around(wanted) or view

    def branches(self, columns: Points) -> Points:
        """The columns of an array as one line, broken where a branch passes through infinity."""
        view = self.view
        return separated(np.where(np.abs(columns) < 20 * view.width + abs(view.left), columns, np.nan).T)


class BarePlane(Plane):
    """A plane whose points are no modes, so that nothing in it is stable."""

    has_modes = False

    def __init__(self, title: str, variable: str, legend: Mapping[str, str] | None = None) -> None:
        super().__init__(title, variable, legend)
        self.region = None
