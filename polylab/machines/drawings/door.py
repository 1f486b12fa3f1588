"""A door that swings both ways, seen from above."""

from polylab.machines.machine import Machine, both_ways
from polylab.machines.shapes import Circle, Placed, Words, arc, box, line, signal

_HINGE = (78, 90)
_LEAF = 84
_DEGREES = 40
"""For one unit of the output."""

_leaf = [
    box(0, -3.5, _LEAF, 3.5, "output"),
    line((_LEAF - 9, -3.5), (_LEAF - 9, -8), (_LEAF - 19, -8)),
    line((_LEAF - 9, 3.5), (_LEAF - 9, 8), (_LEAF - 19, 8)),
]

DOOR = Machine(
    "door",
    "The door, from above",
    "A door in a wall, seen from above. It stands open by the angle that the plot shows.",
    [
        box(8, 83, _HINGE[0] - 5, 97, "ground"),
        box(_HINGE[0] + _LEAF + 3, 83, 232, 97, "ground"),
        arc(*_HINGE, _LEAF, -90, 90),
        line(_HINGE, (_HINGE[0] + _LEAF, _HINGE[1]), paint="target"),
        Placed(*_HINGE, [line((0, 0), (_LEAF, 0), paint="target")], turn=-_DEGREES * signal("r")),
        Placed(*_HINGE, _leaf, turn=-_DEGREES * signal("y")),
        Circle(*_HINGE, 5),
        Circle(*_HINGE, 1.5, "solid"),
        Words(40, 72, "wall"),
    ],
    both_ways("y", 90 / _DEGREES, "The door has banged wide open."),
)
