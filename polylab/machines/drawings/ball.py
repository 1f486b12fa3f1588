"""A steel ball below an electromagnet, and a gauge for what is measured of it."""

from polylab.machines.machine import Machine, Stop
from polylab.machines.shapes import Circle, Placed, Words, box, dial, line, signal

_CENTRE, _BALANCE, _RADIUS = 78, 106, 11
_MAGNET, _FLOOR = 46, 166
_PIXELS = 11
"""For one unit of the motion."""
_REACH = (_BALANCE - _RADIUS - _MAGNET) / _PIXELS

BALL = Machine(
    "ball",
    "The ball, and the gauge",
    "A ball hangs below a magnet, and moves as the motion inside does. A gauge beside it shows the output.",
    [
        box(0, _FLOOR, 240, 180, "ground"),
        box(30, 4, 126, 11, "ground"),
        box(_CENTRE - 9, 11, _CENTRE + 9, _MAGNET, "ground"),
        box(_CENTRE - 19, 15, _CENTRE + 19, 38),
        *(line((_CENTRE - 19, y), (_CENTRE + 19, y + 3), paint="faint") for y in range(17, 35, 4)),
        line((36, _BALANCE), (120, _BALANCE), paint="target"),
        Placed(
            _CENTRE, _BALANCE - _PIXELS * signal("inside"), [Circle(0, 0, _RADIUS, "second"), Words(-34, -9, "inside")]
        ),
        *dial(188, 112, 0.45 * signal("y"), "output"),
    ],
    [
        Stop("inside", _REACH, "The magnet has snatched the ball."),
        Stop("inside", -_REACH, "The ball has dropped to the floor."),
        Stop("y", 4.5, "The gauge has run off its scale."),
        Stop("y", -4.5, "The gauge has run off its scale."),
    ],
    needs=("y", "inside"),
)
