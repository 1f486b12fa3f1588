"""Seeded polynomial matrices. Random coefficients are integers from -9 to 9."""

from __future__ import annotations

import random
from fractions import Fraction

from polylab import Poly, PolyFraction, PolyMatrix, RationalMatrix, s


def poly(draw: random.Random, degree: int) -> Poly:
    return Poly.from_coefficients([draw.randint(-9, 9) for _ in range(degree + 1)])


def dense(draw: random.Random, height: int, width: int, degree: int) -> PolyMatrix:
    return PolyMatrix([[poly(draw, degree) for _ in range(width)] for _ in range(height)])


def unimodular(draw: random.Random, size: int, degree: int) -> PolyMatrix:
    """A lower times an upper triangular matrix, each with ones on its diagonal and entries of this degree."""
    lower, upper = (
        PolyMatrix([[poly(draw, degree) if j < i else int(i == j) for j in range(size)] for i in range(size)])
        for _ in range(2)
    )
    return lower @ upper.T


def scrambled(draw: random.Random, size: int, degree: int) -> PolyMatrix:
    """A dense matrix whose rows are mixed until their degrees are 4 higher."""
    return unimodular(draw, size, 2) @ dense(draw, size, size, degree)


def planted(draw: random.Random, size: int) -> PolyMatrix:
    """Four invariant factors are not 1, and they have repeated roots. Unimodular factors on both sides hide them."""
    factors = [Poly(1)] * (size - 4)
    for factor in (s + 1, s - 2, (s + 1) * (s**2 + 3), (s - 2) * (2 * s + 5)):
        factors.append(factor * (factors[-1] if factors else 1))
    return unimodular(draw, size, 1) @ PolyMatrix.diagonal(factors) @ unimodular(draw, size, 1)


def process(draw: random.Random, height: int, width: int, entries: int, lags: int | None = None) -> RationalMatrix:
    """A model as process control has them: lags of order 1 or 2 in random places, with decimals of three digits.

    With `lags`, there are only so many time constants, so that poles repeat.
    """

    def decimal() -> Fraction:
        return Fraction(draw.randint(100, 999), draw.choice([10, 100, 1000]))

    constants = [decimal() for _ in range(lags or 0)]

    def lag() -> PolyFraction:
        return 1 / ((draw.choice(constants) if constants else decimal()) * s + 1)

    rows = [[PolyFraction(0)] * width for _ in range(height)]
    for place in draw.sample(range(height * width), entries):
        entry = draw.choice([-1, 1]) * decimal() * lag()
        if draw.random() < 0.5:
            entry *= lag() * draw.choice([1, decimal() * s + 1])
        rows[place // width][place % width] = entry
    return RationalMatrix(rows)
