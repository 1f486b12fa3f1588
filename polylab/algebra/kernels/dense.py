"""Polynomials as sequences of coefficients, lowest power first, over any field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import zip_longest

from polylab.algebra.scalars import Scalar


def add(a: Sequence[Scalar], b: Sequence[Scalar]) -> list[Scalar]:
    return [x + y for x, y in zip_longest(a, b, fillvalue=0)]


def multiply(a: Sequence[Scalar], b: Sequence[Scalar]) -> list[Scalar]:
    if not a or not b:
        return []
    result = [a[0] * 0] * (len(a) + len(b) - 1)
    terms = [(j, y) for j, y in enumerate(b) if y]
    for i, x in enumerate(a):
        if x:
            for j, y in terms:
                result[i + j] += x * y
    return result


def divide(
    a: Sequence[Scalar], b: Sequence[Scalar], watch: Callable[[Scalar], None] | None = None
) -> tuple[list[Scalar], list[Scalar]]:
    """Quotient and remainder. The last coefficient of `b` is not zero. `watch` is shown each one of the quotient."""
    remainder, quotient = list(a), []
    while len(remainder) >= len(b):
        term = remainder.pop() / b[-1]
        quotient.append(term)
        if term:
            if watch:
                watch(term)
            for offset, y in enumerate(reversed(b[:-1]), 1):
                remainder[-offset] -= term * y
    return quotient[::-1], remainder
