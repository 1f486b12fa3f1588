"""Functions of the numbers in a text: exact where the value is rational, and else to as many bits as are asked for."""

from __future__ import annotations

import math
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from polylab.algebra.kernels.balls import ball
from polylab.algebra.scalars import IMAGINARY, Gaussian, gaussian, weight
from polylab.errors import InputError, LimitExceeded
from polylab.notation import limits

Exact = fmpq | Gaussian
_MOST_BITS = math.ceil(limits.DIGITS * math.log2(10))


class Approximation(NamedTuple):
    value: Exact
    is_exact: bool


def pi(bits: int) -> Approximation:
    with ctx.workprec(bits):
        return _rounded(acb.pi(), bits)


def apply(function: str, argument: Exact, bits: int) -> Approximation:
    """One of the `FUNCTIONS` of the notation. Both ln and log are the natural logarithm, as in Matlab and numpy."""
    if function == "sqrt":
        return power(argument, fmpq(1, 2), bits)
    if function in ("ln", "log") and not argument:
        raise InputError("the logarithm of 0 is not finite")
    # The sine of a large number needs all the bits of that number.
    with ctx.workprec(bits + 128 * weight(argument)):
        point = ball(argument)
        functions = {"exp": point.exp, "sin": point.sin, "cos": point.cos, "tan": point.tan}
        return _rounded(functions.get(function, point.log)(), bits)


def power(base: Exact, exponent: Exact, bits: int) -> Approximation:
    """The principal value, for an exponent that is not a whole number."""
    if not base:
        if not (isinstance(exponent, fmpq) and exponent > 0):
            raise InputError("this divides by zero")
        return Approximation(base, True)
    with ctx.workprec(bits + 128 * weight(exponent)):
        approximation = _rounded(ball(base) ** ball(exponent), bits)
    if isinstance(base, fmpq) and isinstance(exponent, fmpq):
        root = _exact_root(base, int(exponent.q))
        if root is not None and abs(exponent.p) <= _MOST_BITS:
            return Approximation(root ** int(exponent.p), True)
    return approximation._replace(is_exact=False)


def _exact_root(number: fmpq, order: int) -> Exact | None:
    if number < 0:
        root = _exact_root(-number, order) if order == 2 else None
        return None if root is None else root * IMAGINARY
    if order > _MOST_BITS:
        return None
    root = fmpq(number.p.root(order), number.q.root(order))
    return root if root**order == number else None


def _rounded(value: acb, bits: int) -> Approximation:
    return Approximation(gaussian(_rational(value.real, bits), _rational(value.imag, bits)), value.is_exact())


def _rational(part: arb, bits: int) -> fmpq:
    too_long = LimitExceeded(f"a number would have more than {limits.DIGITS:,} digits")
    if not part.is_finite() or (part.contains(0) and not abs(part) < 1):
        raise too_long
    if part.contains(0):
        return fmpq(0)
    with ctx.workprec(bits):
        mantissa, exponent = (+part).mid().man_exp()
    if abs(exponent) > _MOST_BITS:
        raise too_long
    return fmpq(mantissa) * fmpq(2) ** int(exponent)
