"""One corner of a car that drives up a kerb."""

from polylab.machines.machine import Machine, Stop
from polylab.machines.shapes import PROGRESS, Circle, Placed, box, damper, line, polygon, signal, spring

_WHEEL, _ROAD, _RADIUS = 128, 166, 15
_KERB = 17
"""Pixels for one unit of the road's height, and of the body's."""
_TRAVEL = 900
"""How far the road passes in one run."""

_edge = _WHEEL + 4 - _TRAVEL * signal(PROGRESS)
_hub = _ROAD - _RADIUS - _KERB * signal("r")
_sill = 84 - _KERB * signal("y")
_body = [
    polygon((-128, 0), (-128, -44), (-62, -44), (-34, -24), (42, -18), (56, -9), (56, 0), paint="output"),
    polygon((-108, -24), (-108, -39), (-65, -39), (-44, -24)),
]
_markings = [line((_edge + x, _ROAD + 7), (_edge + x + 22, _ROAD + 7), paint="faint") for x in range(-240, 1040, 60)]

CAR = Machine(
    "car",
    "One corner of the car",
    "A wheel rolls up a kerb. The body above it, on a spring and a damper, rises by the output that the plot shows.",
    [
        polygon(
            (_edge - 300, _ROAD),
            (_edge, _ROAD),
            (_edge, _ROAD - _KERB),
            (_edge + 1200, _ROAD - _KERB),
            (_edge + 1200, 182),
            (_edge - 300, 182),
            paint="ground",
        ),
        *_markings,
        line((0, 84 - _KERB * signal("r")), (240, 84 - _KERB * signal("r")), paint="target"),
        # Turned by a right angle, a shape's x runs down the sheet.
        Placed(_WHEEL, 0, [spring(_sill, _hub - 19, 9, coils=4), *damper(_sill, _hub - 19, -9)], turn=90),
        Placed(_WHEEL, _sill, _body),
        Placed(_WHEEL, _hub, [Circle(0, 0, _RADIUS, "solid"), Circle(0, 0, 8.5), box(-14, -20, 14, -18, "solid")]),
        Placed(
            _WHEEL, _hub, [line((-8, 0), (8, 0)), line((0, -8), (0, 8))], turn=57 * _TRAVEL / _RADIUS * signal(PROGRESS)
        ),
    ],
    [Stop("y", 2.3, "The spring has reached its full length."), Stop("y", -1, "The spring has hit its stop.")],
    needs=("y", "r"),
)
