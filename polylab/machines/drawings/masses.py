"""Masses: a free one, one on a spring, and two carts between two walls."""

from polylab.machines.machine import Machine, both_ways
from polylab.machines.shapes import Circle, Number, Placed, Words, box, damper, effort_meter, line, signal, spring

_FLOOR = 124


def _cart(place: Number, half: float, paint: str, label: str) -> Placed:
    wheels = [Circle(side * (half - 7), -5, 5) for side in (-1, 1)]
    return Placed(place, _FLOOR, [box(-half, -50, half, -10, paint), *wheels, Words(0, -30, label)])


def _rest(place: Number, paint: str = "faint") -> Placed:
    return Placed(place, _FLOOR, [line((0, -72), (0, -54), paint=paint), line((0, 0), (0, 12), paint=paint)])


_floor = box(0, _FLOOR, 240, _FLOOR + 12, "ground")
_left_wall = box(0, 52, 10, _FLOOR, "ground")
_mass = 122 + 26 * signal("y")

MASS = Machine(
    "mass",
    "The mass",
    "A mass is tied to a wall by a spring and a damper. It has moved by the output that the plot shows.",
    [
        _floor,
        _left_wall,
        _rest(122),
        _rest(122 + 26 * signal("r"), "target"),
        spring(10, _mass - 22, _FLOOR - 39),
        *damper(10, _mass - 22, _FLOOR - 21),
        _cart(_mass, 22, "output", "m"),
        effort_meter(122, 152, "force"),
    ],
    both_ways("y", 2.9, "The mass has run out of room."),
)

FREE_MASS = Machine(
    "free mass",
    "The mass",
    "A mass rolls on a floor with no friction. It has moved by the output that the plot shows.",
    [
        _floor,
        _rest(122),
        _rest(122 + 26 * signal("r"), "target"),
        _cart(_mass, 22, "output", "m"),
        effort_meter(122, 152, "force"),
    ],
    both_ways("y", 3.6, "The mass has run out of room."),
)

_first = 78 + 15 * signal("y1")
_second = 162 + 15 * signal("y2")

CARTS = Machine(
    "carts",
    "The carts",
    "Two carts are tied by springs to two walls and to each other. Each has moved by its curve in the plot.",
    [
        _floor,
        _left_wall,
        box(230, 52, 240, _FLOOR, "ground"),
        _rest(78),
        _rest(162),
        spring(10, _first - 16, _FLOOR - 30, coils=4),
        spring(_first + 16, _second - 16, _FLOOR - 30),
        spring(_second + 16, 230, _FLOOR - 30, coils=4),
        _cart(_first, 16, "output", "1"),
        _cart(_second, 16, "second", "2"),
    ],
    [*both_ways("y1", 1.4, "Cart 1 has run out of room."), *both_ways("y2", 1.4, "Cart 2 has run out of room.")],
    needs=("y1", "y2"),
)
