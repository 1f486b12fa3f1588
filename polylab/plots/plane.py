"""The complex plane, with a region shaded and roots marked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from polylab.algebra.regions import Circular, HalfPlane, Region
from polylab.plots import style
from polylab.plots.plot import Limits, Plot, separated
from polylab.results.stability import BOUNDARY, INSIDE, OUTSIDE, Root

_PLACES = {INSIDE: "inside", BOUNDARY: "boundary", OUTSIDE: "outside"}
_ASPECT = style.BOX[3] * style.SIZE[1] / (style.BOX[2] * style.SIZE[0])


def margins(region: Region, where: Any) -> Any:
    """Positive at the points that are inside."""
    return np.min([part._margin(where.real, where.imag) for part in region.parts], axis=0)


class Plane(Plot):
    """Equal scales on both axes. A root beyond the edge shows as an arrow there."""

    def __init__(self, title: str, region: Region | None, legend: Mapping[str, str] | None = style.ROOT_LEGEND) -> None:
        super().__init__(title, "real part", "imaginary part", legend)
        self.region = region
        self._roots: list[tuple[str, complex, int]] = []

    def clear(self) -> None:
        super().clear()
        self._roots = []

    def shade(self, region: Region) -> None:
        if region != self.region:
            self.region, self.stale = region, True

    def roots(self, roots: Iterable[Root]) -> None:
        """Each by the mark of its place."""
        self._roots += [(_PLACES[root.place], root.value, root.multiplicity) for root in roots]

    def spots(self, mark: str, roots: Iterable[tuple[complex, int]]) -> None:
        """Points with their multiplicities, all by one mark."""
        self._roots += [(mark, value, multiplicity) for value, multiplicity in roots]

    def choose_limits(self) -> Limits:
        every = np.array([0, *self.interest, *(value for _, value, _ in self._roots)], dtype=complex)
        every = every[np.abs(every) < 1e100]
        for part in self.region.parts if self.region else ():
            if isinstance(part, Circular):
                every = np.append(every, float(part.center) + float(part.radius) * np.array([1, -1, 1j]))
            elif isinstance(part, HalfPlane):
                every = np.append(every, float(part.boundary))
        left, right = every.real.min(), every.real.max()
        half = max(0.8 * (right - left), 1.35 * np.abs(every.imag).max() / _ASPECT) or 2.0
        middle = (left + right) / 2
        return Limits(middle - half, middle + half, -half * _ASPECT, half * _ASPECT)

    def mesh(self, count: int) -> Any:
        """Points that cover the view, row by row from the bottom."""
        view = self.view
        return np.linspace(view.left, view.right, count) + 1j * np.linspace(view.bottom, view.top, count)[:, None]

    def branches(self, columns: Any) -> Any:
        """The columns of an array as one line, broken where a branch passes through infinity."""
        view = self.view
        return separated(np.where(np.abs(columns) < 20 * (view.right - view.left) + abs(view.left), columns, np.nan).T)

    def backdrop(self, axes: Axes) -> None:
        super().backdrop(axes)
        axes.axvline(0, color=style.GREY, linewidth=0.7, zorder=1)
        if self.region is not None:
            mesh = self.mesh(240)
            shade_positive(axes, mesh, margins(self.region, mesh))

    def settle(self) -> None:
        view = self.view
        width = view.right - view.left
        inset = 0.02 * width
        for mark, value, multiplicity in self._roots:
            # The nearest point of the frame: a root that leaves by the top keeps its side of the imaginary axis.
            tip = complex(
                min(max(value.real, view.left + inset), view.right - inset),
                min(max(value.imag, view.bottom + inset), view.top - inset),
            )
            if distance := abs(value - tip):
                direction = (value - tip) / distance
                barbs = tip - 0.025 * width * direction * np.exp([0.5j, -0.5j])
                self.add("locus", separated([[barbs[0], tip, barbs[1]], [tip - 0.055 * width * direction, tip, tip]]))
                value = tip - 0.085 * width * direction
            self.add(mark, [value])
            if multiplicity > 1:
                self.marks.labels.append((value + 0.045 * width * (1 + 1j), f"×{multiplicity}"))
        self._roots = []


def shade_positive(axes: Axes, mesh: Any, heights: Any) -> None:
    """Shade where `heights` is positive, and draw the edge."""
    if heights.max() > 0:
        axes.contourf(mesh.real, mesh.imag, heights, [0, np.inf], colors=[style.SHADE], zorder=0)
    if heights.max() > 0 > heights.min():
        axes.contour(mesh.real, mesh.imag, heights, [0], colors=[style.SKY], linewidths=1.1, zorder=1.5)
