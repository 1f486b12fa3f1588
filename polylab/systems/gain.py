"""An open loop that is written with its gain in it."""

from __future__ import annotations

from polylab.algebra.convert import as_fraction
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import constant
from polylab.algebra.scalars import parameter
from polylab.errors import DivisionByZero
from polylab.notation.inference import Argument


def without_gain(x: PolyFraction) -> PolyFraction | None:
    """The `b/a` of the open loop `K b/a`, or of the characteristic polynomial `a + K b`; `None` for anything else."""
    if len(x.parameters) != 1:
        return None
    (name,) = x.parameters
    gain = constant(parameter(name))
    try:
        at_zero, at_one = (x.numerator.subs({name: value}) for value in (0, 1))
    except DivisionByZero:
        return None
    slope = at_one - at_zero
    if x.denominator.parameters or x.numerator != at_zero + slope * gain:
        return None
    if x.denominator.degree == 0:
        return fraction_of(slope, at_zero) if at_zero else None
    return None if at_zero else fraction_of(slope, x.denominator, x.dt)


def as_open_loop(given: object) -> PolyFraction:
    """With its gain taken out, if it has one."""
    x = as_fraction(given, name="loop")
    loop = without_gain(x)
    if loop is None:
        return x
    if isinstance(given, Argument):
        given.found.clear()  # the result shows the loop, and so what was taken for the gain
    return loop
