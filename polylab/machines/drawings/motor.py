"""A motor that turns a camera, seen from above."""

from polylab.machines.machine import Machine, Stop
from polylab.machines.shapes import Circle, Placed, Words, arc, box, effort_meter, line, polygon, signal

_SHAFT = (120, 112)
_START, _DEGREES = -35, 50
"""Where it points at rest, and how far it turns for one unit of the output."""

_camera = [
    line((0, -44), (0, -92), paint="output line"),
    box(-14, -26, 14, 18, "output"),
    polygon((-7, -26), (-11, -44), (11, -44), (7, -26), paint="output"),
]
_ticks = [Placed(*_SHAFT, [line((0, -84), (0, -89), paint="faint")], turn) for turn in range(-110, 91, 25)]

MOTOR = Machine(
    "motor",
    "The camera, from above",
    "A motor turns a camera towards a target. It has turned by the output that the plot shows.",
    [
        arc(*_SHAFT, 84, -205, 15),
        *_ticks,
        Circle(*_SHAFT, 30, "ground"),
        Placed(*_SHAFT, [line((0, -30), (0, -104), paint="target")], turn=_START + _DEGREES * signal("r")),
        Placed(*_SHAFT, _camera, turn=_START + _DEGREES * signal("y")),
        Circle(*_SHAFT, 3, "solid"),
        Placed(*_SHAFT, [Circle(0, -98, 4, "solid")], turn=_START + _DEGREES * signal("reading")),
        Placed(14 + 0 * signal("reading"), 170, [Circle(0, 0, 4, "solid"), Words(36, 0, "last sample")]),
        effort_meter(196, 156, "voltage"),
    ],
    [Stop("y", 2.8, "The camera has hit its stop."), Stop("y", -1.6, "The camera has hit its stop.")],
)
