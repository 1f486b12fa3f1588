"""Arguments that count something."""

from __future__ import annotations

import numpy as np

from polylab.errors import InputError, LimitExceeded


def as_count(value: object, name: str, most: int) -> int:
    """A whole number from 0 to `most`."""
    if not isinstance(value, int | np.integer) or isinstance(value, bool) or value < 0:
        raise InputError(f"{name} must be a whole number from 0 up; got {value!r}")
    if value > most:
        raise LimitExceeded(f"{name} may be at most {most:,}")
    return int(value)
