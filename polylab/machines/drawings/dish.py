"""A dish that is turned towards a satellite."""

from polylab.machines.machine import Machine, Stop
from polylab.machines.shapes import Circle, Placed, Shape, box, effort_meter, line, polygon, signal

_PIVOT = (120, 124)
_START, _DEGREES = -22, 40
"""Where it points at rest, and how far it turns for one unit of the output."""

_bowl = [(x, -9 - x * x / 70) for x in range(-36, 37, 4)]
_dish: list[Shape] = [
    line((0, -44), (0, -100), paint="faint"),
    box(-5, -10, 5, 0),
    polygon(*_bowl, paint="output"),
    line(_bowl[2], (0, -44), _bowl[-3]),
    Circle(0, -44, 2.5, "solid"),
]
_satellite = [
    line((0, -50), (0, -102), paint="target"),
    box(-17, -111, -6, -105, "ground"),
    box(6, -111, 17, -105, "ground"),
    line((-6, -108), (6, -108)),
    box(-4, -113, 4, -103),
]

DISH = Machine(
    "dish",
    "The dish",
    "A dish on a mast turns towards a satellite. It has turned by the output that the plot shows.",
    [
        box(0, 168, 240, 180, "ground"),
        polygon((104, 168), (116, 124), (124, 124), (136, 168)),
        Placed(*_PIVOT, _satellite, turn=_START + _DEGREES * signal("r")),
        Placed(*_PIVOT, _dish, turn=_START + _DEGREES * signal("y")),
        Circle(*_PIVOT, 5),
        effort_meter(196, 146, "voltage"),
    ],
    [Stop("y", 2.9, "The dish has hit its stop."), Stop("y", -1.8, "The dish has hit its stop.")],
)
