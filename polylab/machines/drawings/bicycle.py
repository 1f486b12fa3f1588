"""A bicycle without a rider, seen from behind."""

from polylab.machines.machine import Machine, both_ways
from polylab.machines.shapes import Circle, Placed, Shape, box, effort_meter, line, polygon, signal

_CONTACT = (120, 156)
_DEGREES = 18
"""Of lean, for one unit of the output."""

_bicycle: list[Shape] = [
    line((0, -52), (0, -99), paint="strut"),
    line((-27, -97), (-20, -101), (20, -101), (27, -97), paint="strut"),
    box(-7, -110, 7, -101, "ground"),
    polygon((-2, 0), (2, 0), (3.5, -5), (3.5, -58), (2, -63), (-2, -63), (-3.5, -58), (-3.5, -5), paint="solid"),
    line((-9, -31), (-2, -77), (2, -77), (9, -31), paint="output line"),
    line((-10, -31), (10, -31)),
    line((-9, -30), (-11, -40), (-22, -40)),
    line((9, -30), (11, -19), (22, -19)),
    line((0, -77), (0, -84), paint="output line"),
    polygon((-12, -84), (-8, -90), (8, -90), (12, -84), paint="output"),
    Circle(0, -69, 2.5, "second"),
]

BICYCLE = Machine(
    "bicycle",
    "The bicycle, from behind",
    "A bicycle without a rider, seen from behind. It leans by the output that the plot shows.",
    [
        box(0, _CONTACT[1], 240, 180, "ground"),
        line(_CONTACT, (_CONTACT[0], 12), paint="faint"),
        Placed(*_CONTACT, [line((0, 0), (0, -146), paint="target")], turn=_DEGREES * signal("r")),
        Placed(*_CONTACT, _bicycle, turn=_DEGREES * signal("y")),
        effort_meter(40, 16, "steering"),
    ],
    both_ways("y", 76 / _DEGREES, "The bicycle has fallen over."),
)
