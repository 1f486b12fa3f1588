"""What an argument `dt` says about time. The convention is python-control's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np

from polylab.algebra.convert import as_real
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.period import DISCRETE_VARIABLES
from polylab.errors import InputError

TimeBase: TypeAlias = float | Literal[True] | None
"""0 for continuous time, a sampling time, True for discrete time with no stated period, or None if nothing is said.

As `True == 1`, it must be told from a period by `is`.
"""


def as_time_base(dt: object) -> TimeBase:
    if dt is None:
        return None
    if isinstance(dt, bool | np.bool_):
        return True if dt else 0
    period = as_real(dt, "dt")
    if period < 0:
        raise InputError(f"dt is the sampling time, so it must be positive, or 0 for continuous time; got {dt}")
    return float(period) if period else 0


def period_of(dt: TimeBase) -> float | None:
    """The sampling time, if one is stated."""
    return dt if dt and dt is not True else None


def read_sampled(blocks: Sequence[PolyMatrix], dt: object) -> tuple[list[PolyMatrix], float | None]:
    """The blocks of a system and its period. With a `dt`, blocks that name no variable are taken to be in `z`."""
    time_base = as_time_base(dt)
    if time_base and all(block.degree <= 0 and block.variable != "d" for block in blocks):
        blocks = [block._map(lambda p: p._in("z")) for block in blocks]
    require_time_base(time_base, blocks[0].variable)
    return list(blocks), period_of(time_base)


def require_time_base(dt: TimeBase, variable: str) -> None:
    """Refuse a `dt` that contradicts the variable."""
    if dt and variable not in DISCRETE_VARIABLES:
        what = "dt=True means discrete time, so it" if dt is True else "a sampling time"
        raise InputError(f"{what} belongs to a system in z or d, and this one is in {variable}")
    if dt == 0 and variable in DISCRETE_VARIABLES:
        raise InputError(
            f"dt=0 means continuous time, but the system is in {variable}: pass its sampling time, or dt=True"
        )
