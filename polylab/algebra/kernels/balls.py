"""The value of a quotient of polynomials at points in floats, right to many digits however its terms cancel."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import acb, acb_poly, arb, ctx

from polylab.algebra.kernels.approximate import Array
from polylab.algebra.scalars import Scalar, is_real

_MOST_CANCELLED = 1e5
_MOST_BITS = 2**14


def ball(scalar: Scalar) -> acb:
    """Any scalar without parameters, at the working precision."""
    return acb(scalar) if is_real(scalar) else acb(arb(scalar.real), arb(scalar.imag))


def _in_floats(coefficients: Sequence[Scalar], points: Array) -> tuple[Array, Array]:
    """The values by Horner's rule, and which of them can be trusted."""
    with ctx.workprec(53):
        numbers = np.array([complex(ball(c)) for c in reversed(coefficients)], dtype=complex)
    numbers = numbers if numbers.imag.any() else numbers.real
    values = np.polyval(numbers, points)
    terms = np.polyval(np.abs(numbers), np.abs(points))
    return values, np.isfinite(terms) & (terms <= _MOST_CANCELLED * np.abs(values))


def _in_balls(coefficients: Sequence[Scalar], point: complex) -> acb:
    precision = 128
    while True:
        with ctx.workprec(precision):
            value = acb_poly([ball(c) for c in coefficients])(acb(point))
        if value.rel_accuracy_bits() > 60:
            return value
        if precision >= _MOST_BITS:
            return acb(0)
        precision *= 4


def quotient_at(top: Sequence[Scalar], bottom: Sequence[Scalar], points: Array) -> Array:
    """Coefficients stand lowest power first. Where the denominator is zero, the value is infinite."""
    flat = points.ravel()
    with np.errstate(all="ignore"):
        above, is_sure_above = _in_floats(top, flat)
        below, is_sure_below = _in_floats(bottom, flat)
        values = np.where(below == 0, np.inf, above / below)
    for index in np.flatnonzero(~(is_sure_above & is_sure_below) & np.isfinite(flat)):
        divisor = _in_balls(bottom, flat[index].item())
        value = np.inf if divisor == 0 else complex(_in_balls(top, flat[index].item()) / divisor)
        values[index] = value if np.iscomplexobj(values) else value.real
    return values.reshape(points.shape)
