"""Tanks of water: two that a pipe joins, and Johansson's four."""

from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.poly import Poly
from polylab.errors import InputError
from polylab.machines.machine import Machine, Stop
from polylab.machines.shapes import Circle, Placed, Shape, Words, arrow, box, line, signal

_ROOM = 2.2
"""Units of the signal from the level at rest to the brim, and to the bottom."""


def _tank(left: float, top: float, width: float, height: float, name: str, paint: str, target: str = "") -> list[Shape]:
    right = left + width
    bottom = top + height
    middle = top + height / 2
    level, wanted = (middle - height / 2 / _ROOM * signal(each) for each in (name, target))
    return [
        box(left, level, right, bottom, "water"),
        line((left, level), (right, level), paint=paint),
        line((left - 3, middle), (left, middle), paint="faint"),
        line((left - 5, wanted), (right + 5, wanted), paint="target"),
        line((left, top), (left, bottom), (right, bottom), (right, top)),
    ]


def _stops(name: str, tank: str) -> list[Stop]:
    return [Stop(name, _ROOM, f"{tank} has overflowed."), Stop(name, -_ROOM, f"{tank} has run dry.")]


def _pump(x: float, y: float, effort: str, side: int) -> list[Shape]:
    """The arrow beside it points up when the pump works harder than at rest."""
    return [Circle(x, y, 7), Placed(x + 14 * side, y - 20, [arrow(0, 0, 24 * signal(effort))], turn=-90)]


def upper_levels(G: RationalMatrix) -> RationalMatrix:
    """From the pumps to the upper tanks. Each is measured by the level that its outflow would keep up below it.

    What crosses over passes the upper tank and then the lower one, whose own lag is that of the direct entry.
    """
    # At a constant polynomial, a value with parameters stays one of ours. At a number it would load sympy.
    rest = Poly({"z": 1, "d": 1}.get(G.variable, 0))
    if G.shape != (2, 2) or not all(G[n, n] and G[n, n].denominator(rest) for n in range(2)):
        raise InputError("four tanks need a 2×2 plant whose diagonal entries are lags")
    first, second = (G[n, 1 - n] / G[n, n] * G[n, n](rest) for n in range(2))
    return RationalMatrix([[0, first], [second, 0]])


TWO_TANKS = Machine(
    "two tanks",
    "The two tanks",
    "A pump fills one tank, and a pipe joins it to a second. Their levels are the curves of the plot.",
    [
        line((22, 168), (22, 22), (66, 22), (66, 34)),
        *_pump(22, 140, "u1", -1),
        box(110, 140, 146, 148, "water"),
        line((78, 150), (78, 164), paint="faint"),
        *_tank(46, 40, 64, 110, "y1", "output line"),
        *_tank(146, 40, 64, 110, "y2", "second line"),
        Words(96, 162, "1"),
        Words(178, 162, "2"),
    ],
    [*_stops("y1", "Tank 1"), *_stops("y2", "Tank 2")],
    needs=("y1", "y2"),
)

FOUR_TANKS = Machine(
    "four tanks",
    "The four tanks",
    "Each of two pumps feeds its own lower tank and the other side's upper tank. The lower levels are the outputs.",
    [
        line((24, 172), (24, 4), (160, 4), (160, 16), paint="faint"),
        line((216, 172), (216, 10), (80, 10), (80, 16), paint="faint"),
        line((24, 88), (62, 88), (62, 96), paint="faint"),
        line((216, 88), (178, 88), (178, 96), paint="faint"),
        *_pump(24, 154, "u1", -1),
        *_pump(216, 154, "u2", 1),
        *(line((x, y), (x, y + 12), paint="faint") for x in (84, 156) for y in (80, 164)),
        *_tank(56, 18, 50, 62, "x1", "faint"),
        *_tank(134, 18, 50, 62, "x2", "faint"),
        *_tank(56, 100, 50, 64, "y1", "output line", "r1"),
        *_tank(134, 100, 50, 64, "y2", "second line", "r2"),
        Words(24, 154.5, "1"),
        Words(216, 154.5, "2"),
    ],
    [
        *_stops("y1", "Lower tank 1"),
        *_stops("y2", "Lower tank 2"),
        *_stops("x1", "The left upper tank"),
        *_stops("x2", "The right upper tank"),
    ],
    needs=("y1", "y2", "x1", "x2"),
    inner=upper_levels,
)
