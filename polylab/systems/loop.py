"""The feedback loop of a plant `b/a` and a controller `q/p`."""

from __future__ import annotations

from typing import Any

from polylab.algebra.cancellation import sum_of_products
from polylab.algebra.convert import as_fractions
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import Poly
from polylab.errors import InputError


def closed_loop(plant: Any, controller: Any) -> Poly:
    """The characteristic polynomial `a·p + b·q` of plant `b/a` and controller `q/p` in negative feedback.

    Both are taken as written, so a factor that cancels between them is still among the roots.

    >>> closed_loop("1/(s^2 + s)", "(7s + 8)/(s + 5)")
    s^3 + 6*s^2 + 12*s + 8
    """
    g, k = as_fractions({"plant": plant, "controller": controller})
    return sum_of_products([(g.denominator, k.denominator), (g.numerator, k.numerator)])


def feedback(plant: Any, controller: Any) -> PolyFraction:
    """The transfer function `b·q / (a·p + b·q)` from reference to output, with nothing cancelled.

    >>> feedback("1/(s - 1)", "(s - 1)/(s + 1)")
    (s - 1)/(s^2 + s - 2)
    """
    g, k = as_fractions({"plant": plant, "controller": controller})
    if not (characteristic := closed_loop(g, k)):
        raise InputError("the loop is not defined: a·p + b·q is zero, as the controller is minus the plant's inverse")
    return fraction_of(g.numerator * k.numerator, characteristic)
