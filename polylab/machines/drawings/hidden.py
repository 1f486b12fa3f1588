"""Any system with a hidden mode: a box with its lid off, and a gauge for its output."""

from polylab.machines.machine import Machine, both_ways
from polylab.machines.shapes import Placed, Words, box, dial, line, signal, spring

_LEFT, _RIGHT, _MIDDLE, _LEVEL = 10, 156, 83, 92
_PIXELS = 11
_place = _MIDDLE + _PIXELS * signal("inside")

BOX = Machine(
    "box",
    "Inside the box",
    "A weight inside a box moves as the motion inside does. A gauge outside shows the output.",
    [
        box(_LEFT - 6, 46, _RIGHT + 6, 138, "ground"),
        box(_LEFT, 52, _RIGHT, 132),
        line((_MIDDLE, 58), (_MIDDLE, 126), paint="target"),
        spring(_LEFT, _place - 12, _LEVEL),
        spring(_place + 12, _RIGHT, _LEVEL),
        Placed(_place, _LEVEL, [box(-12, -16, 12, 16, "second")]),
        Words(_MIDDLE, 150, "inside"),
        line((_RIGHT + 6, _LEVEL), (172, _LEVEL)),
        *dial(204, 104, 0.45 * signal("y"), "output"),
    ],
    [
        *both_ways("inside", 4.5, "Inside, the weight has hit the wall."),
        *both_ways("y", 4.5, "The gauge has run off its scale."),
    ],
    needs=("y", "inside"),
)
