"""One plot as data: its axes, and the marks on it. The page draws it live, and matplotlib as a still."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polylab.algebra.regions import Region
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import symbol

Points = NDArray[np.complex128]
"""A point `x, y` is the complex number `x + iy`, and NaN breaks a line."""
Heights = NDArray[np.float64]
FARTHEST = 1e100
"""No view takes in a point beyond this."""


class Limits(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @classmethod
    def around(cls, where: ArrayLike) -> Limits | None:
        """The least that hold these points; `None` if none is finite."""
        every = np.asarray(where, dtype=complex)
        every = every[np.abs(every) < FARTHEST]
        if not every.size:
            return None
        return cls(float(every.real.min()), float(every.real.max()), float(every.imag.min()), float(every.imag.max()))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def holds(self, point: complex) -> bool:
        return self.left <= point.real <= self.right and self.bottom <= point.imag <= self.top

    def nearest(self, point: complex) -> complex:
        return complex(min(max(point.real, self.left), self.right), min(max(point.imag, self.bottom), self.top))

    def scaled(self, factor: float) -> Limits:
        """About their centre."""
        across = (factor - 1) * self.width / 2
        up = (factor - 1) * self.height / 2
        return Limits(self.left - across, self.right + across, self.bottom - up, self.top + up)

    def mesh(self, count: int) -> Points:
        """Points that cover them, row by row from the bottom."""
        return np.linspace(self.left, self.right, count) + 1j * np.linspace(self.bottom, self.top, count)[:, None]


class Axis(NamedTuple):
    """`name` stands before a value that is read out. On the scale "power", the coordinate is a power of ten."""

    label: Phrase = say("")
    name: str = ""
    scale: Literal["linear", "whole", "power"] = "linear"


def named(word: str, scale: Literal["linear", "whole", "power"] = "linear") -> Axis:
    """An axis whose label is a plain word."""
    return Axis(say("{}", word), word, scale)


def symbol_axis(name: str) -> Axis:
    """For a variable or a parameter."""
    return Axis(say("${}$", symbol(name)), name)


class Handle(NamedTuple):
    """A point that the reader can drag. `label` is for screen readers."""

    point: complex
    label: str


class Spot(NamedTuple):
    """A single point that matters, such as a root. Outside the view, an arrow at the edge stands for it."""

    mark: str
    value: complex
    multiplicity: int = 1


class Field(NamedTuple):
    """Values on a `mesh` of the limits. "bands" colours heights from 0 to 1, and "sign" shades what is positive."""

    kind: Literal["bands", "sign"]
    limits: Limits
    heights: Heights


class Facets(NamedTuple):
    """A net of quadrangles to paint in order, each in the colour of its height from 0 to 1."""

    corners: Points
    heights: Heights


@dataclass
class Marks:
    """What one frame shows."""

    lines: dict[str, Points] = field(default_factory=dict)
    spots: list[Spot] = field(default_factory=list)
    labels: list[tuple[complex, str]] = field(default_factory=list)
    ground: Field | None = None
    facets: Facets | None = None


def points(x: ArrayLike, y: ArrayLike) -> Points:
    """Coordinates as complex numbers. Unlike `x + 1j*y`, this is safe for infinite values."""
    where = np.empty(np.broadcast(x, y).shape, dtype=complex)
    where.real = x
    where.imag = y
    return where


def separated(curves: ArrayLike) -> Points:
    """The rows of an array as one line with breaks between them."""
    rows = np.atleast_2d(np.asarray(curves, dtype=complex))
    return np.hstack([rows, np.full((len(rows), 1), np.nan)]).ravel()


class Plot:
    """The limits are chosen from the first marks. The view leaves them only for what a later frame `needs`."""

    kind: Literal["graph", "plane", "time", "picture"] = "graph"
    """A plane has equal scales, plots in time share their span and a cursor, and a picture has no axes."""
    clickable = False
    """Whether the handles are clicked, and not dragged."""
    follows = True
    """Whether the view grows to take in the marks."""
    region: Region | None = None
    """What is shaded."""

    def __init__(self, title: str, x: Axis, y: Axis, legend: Mapping[str, str] | None = None) -> None:
        self.title = title
        self.x = x
        self.y = y
        self.legend = dict(legend or {})
        self.limits: Limits | None = None
        self.marks = Marks()
        self.handles: list[Handle] = []
        self.interest: list[complex] = []
        """Further points that the limits should take in."""

    def clear(self) -> None:
        self.marks = Marks()
        self.handles = []
        self.interest = []

    def refit(self) -> None:
        """Choose the limits anew at the next frame."""
        self.limits = None

    def look(self, window: Limits) -> None:
        """The reader has panned or zoomed, and what is computed over the view should cover this."""
        self.limits = window

    def add(self, mark: str, where: ArrayLike) -> None:
        """Put marks of one of the kinds in `style.MARKS` at these points."""
        line = np.asarray(where, dtype=complex).ravel()
        if mark in self.marks.lines:
            line = np.concatenate([self.marks.lines[mark], [np.nan], line])
        self.marks.lines[mark] = line

    def spots(self, mark: str, roots: Iterable[tuple[complex, int]]) -> None:
        """Points with their multiplicities, all by one mark."""
        self.marks.spots += [Spot(mark, complex(value), multiplicity) for value, multiplicity in roots]

    def reading(self, spot: Spot) -> list[str]:
        """The lines that are read out for a spot."""
        return [f"{self.x.name} = {spot.value.real:.4g}", f"{self.y.name} = {spot.value.imag:.4g}"]

    @property
    def view(self) -> Limits:
        """The limits, chosen now if they were not yet."""
        if self.limits is None:
            self.limits = self.choose_limits()
        return self.limits

    def extent(self) -> Limits | None:
        """Of all that should be seen."""
        spots = [spot.value for spot in self.marks.spots]
        return Limits.around(np.concatenate([self.interest, spots, *self.marks.lines.values()]))

    def choose_limits(self) -> Limits:
        if (extent := self.extent()) is None:
            return Limits(0, 1, -1, 1)
        bottom = min(extent.bottom, 0)
        top = max(extent.top, 0)
        margin = 0.2 * (top - bottom) or 1
        return Limits(extent.left, extent.right if extent.width else extent.left + 1, bottom - margin, top + margin)

    def needs(self) -> Limits:
        """What the view should take in for this frame, with no margin."""
        view = self.view
        extent = self.extent() if self.follows else None
        return view if extent is None else view._replace(bottom=min(extent.bottom, 0), top=max(extent.top, 0))

    @property
    def grid(self) -> tuple[float, float]:
        """The round steps, across and up, to which a dragged point snaps."""
        return _round_step(self.view.width), _round_step(self.view.height)


def _round_step(span: float) -> float:
    power = 10.0 ** math.floor(math.log10(span / 40))
    return power * (5 if span / 40 >= 5 * power else 1)
