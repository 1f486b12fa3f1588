"""Seeded polynomial matrices. Random coefficients are integers from -9 to 9."""

from __future__ import annotations

import random

from polylab import Poly, PolyMatrix, s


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
