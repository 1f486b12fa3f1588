"""The shapes of a drawing. Any coordinate or angle may follow signals, as in `120 + 30 * signal("y")`.

The sheet is 240 wide and 180 high. `y` runs downwards, and a positive angle turns clockwise.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

WIDTH, HEIGHT = 240, 180
PROGRESS = "progress"
"""A signal that every widget has. It runs evenly from 0, when the machine is disturbed, to 1."""


@dataclass(frozen=True)
class Amount:
    """A number at rest, plus a multiple of each of some signals."""

    rest: float
    gains: Mapping[str, float]

    def __add__(self, other: Number) -> Amount:
        if not isinstance(other, Amount):
            return Amount(self.rest + other, self.gains)
        gains = {name: self.gains.get(name, 0) + other.gains.get(name, 0) for name in (*self.gains, *other.gains)}
        return Amount(self.rest + other.rest, gains)

    def __mul__(self, factor: float) -> Amount:
        return Amount(self.rest * factor, {name: gain * factor for name, gain in self.gains.items()})

    def __neg__(self) -> Amount:
        return self * -1

    def __sub__(self, other: Number) -> Amount:
        return self + -other

    def __rsub__(self, other: float) -> Amount:
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__


Number = float | Amount
Corner = tuple[Number, Number]


def signal(name: str) -> Amount:
    return Amount(0, {name: 1})


def value_of(number: Number, pose: Mapping[str, float]) -> float:
    if isinstance(number, Amount):
        return number.rest + sum(gain * pose.get(name, 0) for name, gain in number.gains.items())
    return number


@dataclass(frozen=True)
class Outline:
    """`paint` is a name in `plots.style.PAINTS`."""

    corners: Sequence[Corner]
    paint: str
    is_closed: bool


@dataclass(frozen=True)
class Circle:
    x: Number
    y: Number
    radius: float
    paint: str = "part"


@dataclass(frozen=True)
class Words:
    """Centred on their place."""

    x: Number
    y: Number
    text: str


@dataclass(frozen=True)
class Placed:
    """Shapes that are drawn about the origin, turned by some degrees, and moved to a place."""

    x: Number
    y: Number
    shapes: Sequence[Shape]
    turn: Number = 0


Shape = Outline | Circle | Words | Placed


def line(*corners: Corner, paint: str = "line") -> Outline:
    return Outline(corners, paint, is_closed=False)


def polygon(*corners: Corner, paint: str = "part") -> Outline:
    return Outline(corners, paint, is_closed=True)


def box(left: Number, top: Number, right: Number, bottom: Number, paint: str = "part") -> Outline:
    return polygon((left, top), (right, top), (right, bottom), (left, bottom), paint=paint)


def arc(x: float, y: float, radius: float, start: float, end: float, paint: str = "faint") -> Outline:
    """Between two angles in degrees, where 0 points right."""
    angles = [math.radians(start + (end - start) * n / 32) for n in range(33)]
    return line(*((x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles), paint=paint)


def spring(start: Number, end: Number, level: Number, coils: int = 6) -> Outline:
    """From left to right. For another direction, turn it with `Placed`."""
    first = start + 4
    length = end - start - 8
    zigzag = [(first + length * ((n + 0.5) / (2 * coils)), level + 5 * (-1) ** n) for n in range(2 * coils)]
    return line((start, level), (first, level), *zigzag, (end - 4, level), (end, level))


def damper(start: Number, end: Number, level: Number) -> list[Shape]:
    """From left to right: a cylinder, and a piston in it."""
    bottom, piston, mouth = (start + (end - start) * share for share in (0.25, 0.5, 0.68))
    return [
        line((start, level), (bottom, level)),
        line((mouth, level - 5), (bottom, level - 5), (bottom, level + 5), (mouth, level + 5)),
        line((piston, level - 3), (piston, level + 3), paint="strut"),
        line((piston, level), (end, level)),
    ]


def arrow(x: Number, y: Number, length: Number, paint: str = "effort") -> Outline:
    """To the right, or to the left if its length is negative. With no length it vanishes."""
    neck = x + length * 0.65
    upper = [(x, y - 2), (neck, y - 2), (neck, y - 5.5)]
    lower = [(neck, y + 5.5), (neck, y + 2), (x, y + 2)]
    return polygon(*upper, (x + length, y), *lower, paint=paint)


def dial(x: float, y: float, reading: Number, label: str, paint: str = "output line") -> list[Shape]:
    """A gauge whose needle stands upright at 0, and at its end at ±2."""
    ticks = [Placed(x, y, [line((0, -22), (0, -26), paint="faint")], turn) for turn in range(-70, 71, 35)]
    return [
        box(x - 32, y - 33, x + 32, y + 9),
        arc(x, y, 26, -160, -20),
        *ticks,
        Placed(x, y, [line((0, 0), (0, -24), paint=paint)], turn=35 * reading),
        Circle(x, y, 2.5, "solid"),
        Words(x, y + 18, label),
    ]


def effort_meter(x: float, y: float, label: str, name: str = "u") -> Placed:
    """An arrow for an effort, with its label. Both are left out where there is no such signal."""
    effort = signal(name)
    return Placed(
        x + 0 * effort, y, [arrow(0, 0, 28 * effort), line((0, -7), (0, 7), paint="faint"), Words(0, 14, label)]
    )


def _numbers(shape: Shape) -> Iterator[Number]:
    if isinstance(shape, Outline):
        yield from (number for corner in shape.corners for number in corner)
    else:
        yield from (shape.x, shape.y, shape.turn if isinstance(shape, Placed) else 0)


def without_signals(shapes: Iterable[Shape], offered: Collection[str]) -> list[Shape]:
    """Without the shapes that follow a signal which is not on offer."""
    kept: list[Shape] = []
    for shape in shapes:
        if all(name in offered for number in _numbers(shape) if isinstance(number, Amount) for name in number.gains):
            if isinstance(shape, Placed):
                shape = replace(shape, shapes=without_signals(shape.shapes, offered))
            kept.append(shape)
    return kept
