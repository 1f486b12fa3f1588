"""An oven, and a thermometer in it."""

from polylab.machines.machine import Machine, Stop
from polylab.machines.shapes import Circle, Placed, Words, box, line, signal, spring

_COLD, _PIXELS = 100, 30
"""Where the thermometer stands at the start, and how far it rises for one unit of the output."""
_set_point = _COLD - _PIXELS * signal("r")

OVEN = Machine(
    "oven",
    "The oven",
    "A thermometer in an oven rises by the output that the plot shows.",
    [
        box(40, 6, 200, 174, "ground"),
        box(48, 14, 192, 166),
        spring(48, 192, 156, coils=10),
        box(114, 20, 126, 136),
        box(117, _COLD - _PIXELS * signal("y"), 123, 136, "output"),
        Circle(120, 137, 9, "output"),
        *(line((126, y), (131, y), paint="faint") for y in range(25, 130, 15)),
        Placed(120, _set_point, [line((-62, 0), (20, 0), paint="target"), Words(46, 0, "set point")]),
    ],
    [Stop("y", 2.6, "The oven has overheated."), Stop("y", -1, "The oven has gone cold.")],
)
