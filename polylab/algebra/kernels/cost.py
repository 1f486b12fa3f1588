"""What a product or a power would cost, estimated before it is computed.

FLINT ends the whole process when memory runs out, and cannot be interrupted, so what is too large must never reach it.
The estimates are rough: they tell a second from an hour. The times are those of one core of an ordinary computer.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from polylab.errors import LimitExceeded
from polylab.notation import limits

VARIABLE = ""
"""The key of the variable among the names of the parameters."""

LIGHT = 10**5
"""Two factors need no estimate if the product of their numbers of machine words is below this."""

_ENDLESS = 10**30
"""Counts are cut off here, so that they stay within the range of floats."""
_WORD = 64
_TERM = 256
"""Bits that a term with parameters takes beside its digits."""
_FAST_PRODUCT = 5e-9
"""Seconds for each bit of a dense product, which FLINT makes by a fast Fourier transform."""
_PAIR_OF_TERMS = 2e-8
_PAIR_OF_WORDS = 1e-9
_LOW_DEGREE = 100
_DENSE_FROM = 128
"""FLINT multiplies in a dense array if each of its places gets at least this many pairs of terms."""


class Cost(NamedTuple):
    bits: float
    """Of the result."""
    seconds: float

    def repeated(self, times: float) -> Cost:
        return Cost(self.bits, self.seconds * times)

    def require(self, what: str) -> None:
        """Refuse the operation if it is beyond the limits."""
        if self.bits > limits.RESULT_BITS:
            megabytes = limits.RESULT_BITS // (8 * 10**6)
            raise LimitExceeded(f"{what} is too large to compute: it would take more than {megabytes} MB")
        if self.seconds > limits.SECONDS:
            raise LimitExceeded(f"{what} is too large to compute: it would take more than {limits.SECONDS} seconds")


@dataclass(frozen=True)
class Size:
    """Bounds on a polynomial in the variable and the parameters."""

    terms: int
    bits: float
    """The logarithm of the sum of the absolute values of the coefficients, which adds up in a product."""
    degrees: Mapping[str, int]
    lowest: int
    highest: int
    """The range of the terms' total degrees."""
    step: float = 0.0
    """Seconds that Python takes for each pair of coefficients in a product; 0 if FLINT does the whole of it."""

    @property
    def length(self) -> int:
        return self.degrees.get(VARIABLE, 0) + 1

    @property
    def places(self) -> int:
        """Of a dense array that holds one coefficient."""
        return min(math.prod(degree + 1 for name, degree in self.degrees.items() if name != VARIABLE), _ENDLESS)

    @property
    def memory(self) -> float:
        """In bits."""
        if not self.step and self.places == 1:
            return self.length * (_WORD + self.bits)
        return self.length * _WORD + self.terms * (_TERM + 8 * len(self.degrees) + self.bits)

    def times(self, other: Size) -> Size:
        names = {*self.degrees, *other.degrees}
        degrees = {name: self.degrees.get(name, 0) + other.degrees.get(name, 0) for name in names}
        lowest, highest = self.lowest + other.lowest, self.highest + other.highest
        step = max(self.step, other.step)
        return Size(self.terms * other.terms, self.bits + other.bits, degrees, lowest, highest, step)._tightened()

    def power(self, exponent: int) -> Size:
        n = min(exponent, _ENDLESS)
        degrees = {name: min(degree * n, _ENDLESS) for name, degree in self.degrees.items()}
        # A term of the power is a choice of n terms, in no order.
        terms = _choices(self.terms, n)
        return Size(terms, self.bits * n, degrees, self.lowest * n, self.highest * n, self.step)._tightened()

    def _tightened(self) -> Size:
        """There are no more terms than monomials of these degrees."""
        names = sum(degree > 0 for degree in self.degrees.values())
        of_each_degree = _choices(names, self.highest) * (self.highest - self.lowest + 1)
        up_to_highest = _choices(names + 1, self.highest)
        return replace(self, terms=min(self.terms, self.length * self.places, of_each_degree, up_to_highest))


def _choices(kinds: int, count: int) -> int:
    """The number of ways to take `count` things of so many kinds."""
    if kinds <= 1:
        return 1
    fewer = min(kinds - 1, count)
    return _ENDLESS if fewer > 100 else min(math.comb(kinds - 1 + count, fewer), _ENDLESS)


def size_of_sum(sizes: Iterable[Size]) -> Size:
    """There is at least one."""
    sizes = list(sizes)
    degrees: dict[str, int] = {}
    for size in sizes:
        for name, degree in size.degrees.items():
            degrees[name] = max(degree, degrees.get(name, 0))
    return Size(
        terms=sum(size.terms for size in sizes),
        bits=max(size.bits for size in sizes) + math.log2(len(sizes)),
        degrees=degrees,
        lowest=min(size.lowest for size in sizes),
        highest=max(size.highest for size in sizes),
        step=max(size.step for size in sizes),
    )._tightened()


def bits_of(number: fmpq) -> float:
    """0 for 1 and -1, whose powers do not grow."""
    height = number.height_bits()
    return height if height > _WORD else math.log2(max(abs(int(number.p)), int(number.q)))


def size_of_multivariate(polynomial: fmpq_mpoly) -> Size:
    """It is not zero. A few coefficients stand for all, as reading every one could cost more than the product."""
    count = len(polynomial)
    sample = range(0, count, count // 9 + 1)
    bits = max(bits_of(polynomial.coefficient(index)) for index in {*sample, count - 1}) + math.log2(count)
    named = zip(polynomial.context().names(), polynomial.degrees(), strict=True)
    degrees = {name: min(int(degree), _ENDLESS) for name, degree in named if degree > 0}
    # The terms are sorted by total degree.
    lowest = int(sum(polynomial.monomial(count - 1)))
    return Size(count, bits, degrees, lowest, int(polynomial.total_degree()))


def product_cost(a: Size, b: Size) -> Cost:
    result = a.times(b)
    words = (1 + a.bits / _WORD) * (1 + b.bits / _WORD)
    two_numbers = min(words * _PAIR_OF_WORDS, (_WORD + result.bits) * _FAST_PRODUCT)
    if not result.step and result.places == 1:
        return Cost(result.memory, min(a.length * b.length * two_numbers, result.memory * _FAST_PRODUCT))
    coefficient_pairs = min(a.terms, a.length) * min(b.terms, b.length)
    in_python = coefficient_pairs * result.step
    term_pairs = a.terms * b.terms
    if result.places * _DENSE_FROM * coefficient_pairs < term_pairs:
        array = result.places * (_WORD + result.bits)
        return Cost(max(result.memory, array), in_python + coefficient_pairs * array * _FAST_PRODUCT)
    return Cost(result.memory, in_python + term_pairs * (_PAIR_OF_TERMS + two_numbers))


def weigh_gcd(a: fmpq_mpoly, b: fmpq_mpoly) -> None:
    """A gcd is found in dense arrays, and may leave dense cofactors: `(k^n - 1)/(k - 1)` has `n` terms."""
    if min(len(a), len(b)) <= 1 or max(a.total_degree(), b.total_degree()) <= _LOW_DEGREE:
        return
    shared = [max(x, y) for x, y in zip(a.degrees(), b.degrees(), strict=True) if x > 0 and y > 0]
    places = math.prod(min(int(degree), _ENDLESS) for degree in shared if degree > _LOW_DEGREE)
    if places > len(a) * len(b):  # else they are about that large themselves
        Cost(min(places, _ENDLESS) * _TERM, 0).require("the common factor")


def power_cost(base: Size, exponent: int) -> Cost:
    """By repeated squaring, in which the last product costs more than all before it."""
    half = exponent // 2
    return product_cost(base.power(half), base.power(exponent - half))
