"""The exponentials that sampling needs, in as many bits as it takes, and what floats cannot hold of them."""

from __future__ import annotations

from collections.abc import Callable
from math import factorial

import numpy as np
from flint import acb, acb_mat, ctx, fmpq

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.balls import ball
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.scalars import to_float
from polylab.algebra.stored import as_stored
from polylab.errors import InputError, NumericalWarning, warn
from polylab.numeric.exponential import balance, expm
from polylab.precise.motion import exponential
from polylab.systems.floats.reading import MOST_STATES

_STIFF = 1e4
_PRECISIONS = (256, 1024, 4096)
"""Bits. With fast sampling the numerator is a small difference of large terms, which floats would lose."""


def is_power(p: Poly) -> bool:
    """Whether it has no root but 0. The exponentials of such roots are rational."""
    return not any(p._scalars[:-1])


def companion(p: Poly) -> acb_mat:
    """The state matrix of the controller form with the denominator `p`, at the working precision."""
    order = p.degree
    if not order:
        return acb_mat(0, 0)
    shift = [[int(j == i + 1) for j in range(order)] for i in range(order - 1)]
    return acb_mat([*shift, [-ball(c) / ball(p._lead) for c in p._scalars[:-1]]])


def in_enough_bits(compute: Callable[[], list[list[acb]]], is_real: bool) -> list[list[complex]]:
    """Lists of numbers, computed in more and more bits until each list is accurate, and then rounded."""
    for precision in _PRECISIONS:
        with ctx.workprec(precision):
            parts = compute()
        if all(x.rad() <= 1e-30 * max(abs(y.mid()) for y in part) for part in parts for x in part):
            break
    rounded = [[0.0 if x.contains(0) else complex(x) for x in part] for part in parts]
    if not np.isfinite(np.concatenate(rounded)).all():
        raise InputError("an unstable root grows beyond the range of floats in one period")
    return [[x.real if is_real else x for x in part] for part in rounded]


def warn_if_crowded(system: PolyFraction, period: Poly) -> None:
    """The sampled denominator is small at `z = 1`, and there it is a difference of coefficients of the size 2ⁿ."""
    sizes = np.abs(np.roots(system.denominator._array()[::-1])) * to_float(period._at(0)).real
    if 1e-16 * 2.0 ** len(sizes) > 1e-3 * np.prod(np.minimum(sizes[sizes > 0], 1)):
        warn(
            "At this period the poles crowd so near z = 1 that floating-point coefficients cannot hold them. "
            "Take a longer period, or sample a model, such as realize(system).",
            NumericalWarning,
        )


def _finite(jump: Array, order: int) -> tuple[Array, Array]:
    if not np.isfinite(jump).all():
        raise InputError("an unstable pole grows beyond the range of floats in one step")
    return jump[:order, :order], jump[:order, order:]


def held(A: Array, B: Array, step: float) -> tuple[Array, Array]:
    """`A` and `B` for one step with a constant input. Balancing keeps the small entries of a badly scaled model."""
    M = np.block([[A, B], [np.zeros((B.shape[1], len(A) + B.shape[1]))]]) * step
    with np.errstate(over="ignore", invalid="ignore"):
        level, scale = balance(M)
        # In floats, the slow modes of a stiff model lose as many digits as the fast ones are faster than the step.
        if np.abs(level).max(initial=0) > _STIFF and len(A) <= MOST_STATES and np.isfinite(M).all():
            return _finite(exponential(as_stored(PolyMatrix(M))), len(A))
        return _finite(expm(level) * scale[:, None] / scale, len(A))


def is_nilpotent(A: PolyMatrix) -> bool:
    return not A.shape[0] or not (A ** A.shape[0])


def held_matrices(A: PolyMatrix, B: PolyMatrix, time: Poly) -> tuple[PolyMatrix, PolyMatrix]:
    """As `held`, with each entry right to its last digit, or exact if the series of the exponential ends."""
    order, inputs = B.shape
    if not order:
        return A, B
    if order > MOST_STATES and not A.is_exact:
        moved = held(np.asarray(A), np.asarray(B), to_float(time._at(0)).real)
        return PolyMatrix(moved[0]), PolyMatrix(moved[1])
    # The held input is a further state, which stays constant.
    M = as_stored(PolyMatrix.block([[A, B], [PolyMatrix.zeros(inputs, order + inputs)]])) * as_stored(time)
    if A.is_exact and is_nilpotent(A):
        jump = sum((M**k * fmpq(1, factorial(k)) for k in range(order + 1)), M * 0)
        return jump[:order, :order], jump[:order, order:]
    moved = _finite(exponential(M), order)
    return PolyMatrix(moved[0]), PolyMatrix(moved[1])
