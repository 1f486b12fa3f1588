"""Between floats, rational numbers and FLINT's balls, which carry a bound on their own error."""

from __future__ import annotations

import numpy as np
from flint import acb, acb_poly, arb, arb_mat, arb_poly, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from polylab.algebra.kernels.approximate import Array

KEPT_BITS = 192
"""What an intermediate result keeps: far more than it takes to show the effect of shaking."""
MOST_BITS = 2**15


def stored_number(x: float) -> fmpq:
    """The binary fraction that a float is."""
    return fmpq(*float(x).as_integer_ratio())


def stored_matrix(M: Array) -> fmpq_mat:
    return fmpq_mat(M.shape[0], M.shape[1], [stored_number(x) for x in M.flat])


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def shortened(ball: arb) -> fmpq:
    """Its midpoint, rounded to `KEPT_BITS`."""
    with ctx.workprec(KEPT_BITS):
        return midpoint(+ball)


def rational_poly(p: arb_poly) -> fmpq_poly:
    """Its midpoints. They keep all their bits, as roots can depend on the last of them."""
    return fmpq_poly([midpoint(c) for c in p.coeffs()])


def crowding(p: fmpq_poly) -> int:
    """About how many bits of the coefficients cancel near 1, where fast sampling puts the roots."""
    integral = p.numer()
    around_one = integral(fmpz_poly([1, 1])).coeffs()
    lowest = next((c for c in around_one if c), None)
    return 0 if lowest is None else max(integral.height_bits() - lowest.bit_length(), 0)


def shortened_matrix(M: arb_mat) -> fmpq_mat:
    return fmpq_mat(M.nrows(), M.ncols(), [shortened(x) for x in M.entries()])


def to_array(M: fmpq_mat | arb_mat) -> Array:
    with ctx.workprec(64):
        entries = [float(x) for x in arb_mat(M).entries()]
    return np.array(entries, dtype=float).reshape(M.nrows(), M.ncols())


def value_at(p: fmpq_poly, point: acb, bits: int = 128) -> acb:
    """`p` at an exact point, to this many bits however much its terms cancel."""
    precision = bits + 64
    while True:
        with ctx.workprec(precision):
            value = acb_poly(p)(point)
        if value.rel_accuracy_bits() >= bits:
            return value
        if precision >= MOST_BITS:
            return acb(0) if value.contains(0) else value
        precision *= 4
