"""The signal whose transform is an exact fraction, to the last digit of a float however its terms cancel."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

import numpy as np
from flint import acb, acb_mat, arb_mat, ctx, fmpq

from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.balls import ball
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly
from polylab.errors import LimitExceeded
from polylab.numeric.motion import Drive
from polylab.precise.balls import MOST_BITS

_MOST_FOR_EXPONENTIAL = 2048
"""Bits. An entry that these do not tell from zero is zero, or below the range of floats."""


def _controller_form(b: Poly, a: Poly) -> list[list[list[acb]]]:
    """The rows of `A`, `B` and `C`."""
    order = a.degree
    lead = ball(a._lead)
    shift = [[acb(int(j == i + 1)) for j in range(order)] for i in range(order - 1)]
    return [
        [*shift, [-ball(a._at(power)) / lead for power in range(order)]],
        [[acb(int(i == order - 1))] for i in range(order)],
        [[ball(b._at(power)) / lead for power in range(order)]],
    ]


def _run(b: Poly, a: Poly, ticks: list[int], tick: fmpq | None) -> Array:
    """The controller form of `b/a` from one time to the next. A sampled system has no length of a `tick`."""
    parts = _controller_form(b, a)
    A, state, output = (arb_mat(acb_mat(M).real) if a.is_real and b.is_real else acb_mat(M) for M in parts)

    # Jump k spans 2ᵏ ticks. Balls would grow far faster than the errors do, so only midpoints are kept.
    jumps = [(A if tick is None else (A * tick).exp()).mid()]
    while len(jumps) < ticks[-1].bit_length():
        jumps.append((jumps[-1] * jumps[-1]).mid())

    found = np.empty(len(ticks), dtype=complex)
    now = 0
    for index, then in enumerate(ticks):
        gap = then - now
        for k in range(gap.bit_length()):
            if gap >> k & 1:
                state = (jumps[k] * state).mid()
        found[index] = complex((output * state)[0, 0])
        now = then
    return found.real if a.is_real and b.is_real else found


def _agree(first: Array, second: Array) -> bool:
    finite = np.isfinite(second)
    if not np.array_equal(first[~finite], second[~finite]):
        return False
    return bool((np.abs(first[finite] - second[finite]) <= 1e-13 * np.abs(second[finite]).max(initial=0)).all())


def inverse_transform(b: Poly, a: Poly, times: Array, is_discrete: bool) -> Array:
    """`C·exp(At)·B`, or `C·Aᵗ·B`, for a strictly proper `b/a`. The bits are doubled until two runs agree."""
    distinct, places = np.unique(times, return_inverse=True)
    if is_discrete:
        ticks, tick = distinct.tolist(), None
    else:
        # Floats are binary fractions, so all the times are whole multiples of the finest among them.
        moments = [Fraction(time) for time in distinct.tolist()]
        rate = max(moment.denominator for moment in moments)
        ticks, tick = [int(moment * rate) for moment in moments], fmpq(1, rate)
    return np.asarray(_settled(lambda: _run(b, a, ticks, tick), 128 + 4 * a.degree + ticks[-1].bit_length())[places])


def _step_matrix(A: list[list[acb]], B: list[list[acb]], length: float | None, count: int) -> acb_mat:
    """From the state and the `count` coefficients of the input to the next state. A sample has no `length`."""
    rows = [[*row, *entry, *[acb(0)] * (count - 1)] for row, entry in zip(A, B, strict=True)]
    if length is None:
        return acb_mat(rows)
    # The input and its derivatives are further states, in a chain.
    order = len(A)
    chain = [[acb((k + 1) * (j == order + k + 1)) for j in range(order + count)] for k in range(count)]
    whole = acb_mat([[x * length for x in row] for row in rows] + chain)
    return acb_mat(whole.exp().mid().tolist()[:order])


def _forced_run(b: Poly, a: Poly, drive: Drive, is_discrete: bool) -> Array:
    A, B, C = _controller_form(b, a)
    lengths, kinds = drive.lengths()
    count = drive.powers.shape[1]
    matrices = [_step_matrix(A, B, None if is_discrete else length, count) for length in lengths.tolist()]
    output = acb_mat(C)
    state = acb_mat(a.degree, 1)
    found = np.zeros(len(kinds) + 1, dtype=complex)
    for index, (kind, powers) in enumerate(zip(kinds.tolist(), drive.powers.tolist(), strict=True), 1):
        state = (matrices[kind] * acb_mat(a.degree + count, 1, [*state.entries(), *powers])).mid()
        found[index] = complex((output * state)[0, 0])
    return found.real if a.is_real and b.is_real and np.isrealobj(drive.powers) else found


def forced_motion(b: Poly, a: Poly, drive: Drive, is_discrete: bool) -> Array:
    """The output of a strictly proper `b/a` from rest, at the ends of the drive's steps."""
    return _settled(lambda: _forced_run(b, a, drive, is_discrete), 128 + 4 * a.degree)


def _settled(run: Callable[[], Array], precision: int) -> Array:
    before = None
    while precision <= MOST_BITS:
        with ctx.workprec(precision):
            found = run()
        if before is not None and _agree(before, found):
            return found
        before = found
        precision *= 2
    raise LimitExceeded(f"the response is not settled by {MOST_BITS:,} bits: ask for a shorter time")


def exponential(M: PolyMatrix) -> Array:
    """Of an exact constant matrix, with each entry right to its own last digit, however small beside the others."""
    precision = 128
    while True:
        with ctx.workprec(precision):
            balls = acb_mat([[ball(x) for x in row] for row in M._coefficient(0)])
            entries = (arb_mat(balls.real) if M.is_real else balls).exp().entries()
        if precision >= _MOST_FOR_EXPONENTIAL or all(x.rel_accuracy_bits() > 60 for x in entries):
            break
        precision *= 4
    values = np.array([0j if x.contains(0) and x.rad() < 1e-100 else complex(x) for x in entries]).reshape(M.shape)
    return values.real if M.is_real else values
