"""How nearly floats must meet an identity. That follows the `tol` of the call whose work is being checked."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from polylab.algebra.kernels.approximate import tolerance
from polylab.algebra.matrices.residuals import ACCEPTED

_ASKED: ContextVar[float | None] = ContextVar("tol", default=None)


def asked() -> float | None:
    """The `tol` that the caller passed, for a decision on a rank or a degree."""
    return _ASKED.get()


def accepted() -> float:
    """The relative residual that an identity between coefficients may leave: 1e-8, unless `tol` is coarse."""
    tol = tolerance(asked())
    return max(ACCEPTED, min(10 * tol, tol**0.5))


def loose() -> float:
    """The relative error of what a residual determines only indirectly, such as a value or a root: 1e-6."""
    return min(100 * accepted(), accepted() ** 0.5)


@contextmanager
def checking(tol: float | None) -> Iterator[None]:
    """Work to this tolerance, and in silence: a check gives a verdict, and the call has warned already."""
    token = _ASKED.set(tol)
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            yield
    finally:
        _ASKED.reset(token)
