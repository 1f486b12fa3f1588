"""The sampling period that a system carries as `.dt`, and how it passes to what is computed from the system."""

from __future__ import annotations

import math
from typing import TypeVar

from polylab.errors import InputError

DISCRETE_VARIABLES = ("z", "d")

X = TypeVar("X")


def shared_period(*systems: object) -> float | None:
    """The sampling period of those that know theirs.

    Raises
    ------
    InputError
        If two of them differ.
    """
    found = None
    for system in systems:
        period = getattr(system, "dt", None)
        # The other libraries write 0 for continuous time, and True for a period that is not stated.
        if not period or period is True:
            continue
        if found is None:
            found = period
        elif not math.isclose(found, period):
            raise InputError(f"the sampling periods {found:g} and {period:g} cannot be mixed")
    return found


def with_sampling_time(x: X, dt: float | None) -> X:
    """The same system with this period. It stays as it is if there is no period, or if it moves in continuous time."""
    if dt is None or getattr(x, "dt", None) == dt or not hasattr(x, "_with_period"):
        return x
    return x._with_period(dt)


def timed_like(x: X, *systems: object) -> X:
    """`x` with the period of the systems from which it was computed."""
    return with_sampling_time(x, shared_period(*systems))
