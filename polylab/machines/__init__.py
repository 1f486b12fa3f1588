"""The machines that a widget can show in motion. To add one, draw it in `drawings` and list it here."""

from __future__ import annotations

from polylab.algebra.convert import check_choice
from polylab.machines.drawings import ball, bicycle, car, dish, door, hidden, masses, motor, oven, tanks
from polylab.machines.machine import Machine

_ALL = (
    door.DOOR,
    dish.DISH,
    ball.BALL,
    bicycle.BICYCLE,
    masses.MASS,
    masses.FREE_MASS,
    masses.CARTS,
    car.CAR,
    motor.MOTOR,
    oven.OVEN,
    tanks.TWO_TANKS,
    tanks.FOUR_TANKS,
    hidden.BOX,
)
MACHINES = {machine.name: machine for machine in _ALL}


def find_machine(name: str) -> Machine:
    check_choice(name, "machine", MACHINES)
    return MACHINES[name]
