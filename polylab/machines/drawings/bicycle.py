"""A bicycle without a rider, seen from behind."""

from polylab.machines.machine import Machine, both_ways
from polylab.machines.shapes import Circle, Placed, Shape, box, effort_meter, line, polygon, signal

_CONTACT = (120, 156)
_DEGREES = 18
"""Of lean, for one unit of the output."""

_bicycle: list[Shape] = [
    line((0, -60), (0, -114), paint="strut"),
    line((-27, -111), (-20, -116), (20, -116), (27, -111), paint="strut"),
    box(-7, -126, 7, -116, "ground"),
    polygon((-2, 0), (2, 0), (3.5, -5), (3.5, -67), (2, -72), (-2, -72), (-3.5, -67), (-3.5, -5), paint="solid"),
    line((-9, -36), (-2, -88), (2, -88), (9, -36), paint="output line"),
    line((-10, -36), (10, -36)),
    line((-9, -34), (-11, -46), (-22, -46)),
    line((9, -34), (11, -22), (22, -22)),
    line((0, -88), (0, -97), paint="output line"),
    polygon((-12, -97), (-8, -103), (8, -103), (12, -97), paint="output"),
    Circle(0, -79, 2.5, "second"),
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
