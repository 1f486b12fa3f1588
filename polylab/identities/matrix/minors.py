"""The structure of an exact matrix from the definition, by minors, and so without any elimination of polynomials.

By Cauchy and Binet, `det(L A R)` with `k` rows in `L` and `k` columns in `R` combines all minors of size `k`.
For constant matrices that are drawn at random, it has their highest degree, and a few such have their gcd.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from itertools import islice, pairwise

from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix
from polylab.algebra.matrices.polynomial import from_numbers
from polylab.algebra.poly import Poly, constant

_DRAWS = 3
_LARGEST = 10**6
"""A draw is unlucky with a chance of about the degree over this, and all three would have to be."""


def _mixer(generator: random.Random, size: int, count: int) -> PolyMatrix:
    """`size` combinations of `count` rows."""
    if size == count:
        return PolyMatrix.identity(size)
    return from_numbers(([generator.randint(1, _LARGEST) for _ in range(count)] for _ in range(size)), count)


def _mixed_minors(A: PolyMatrix, size: int) -> Iterator[Poly]:
    generator = random.Random(0)
    for _ in range(1 if A.shape == (size, size) else _DRAWS):
        yield (_mixer(generator, size, A.shape[0]) @ A @ _mixer(generator, size, A.shape[1]).T).det()


def minors_gcd(A: PolyMatrix, size: int) -> Poly:
    """The monic gcd of all minors of this size."""
    common = constant(0)
    for minor in _mixed_minors(A, size):
        common = cofactors(common, minor).gcd
        if common.degree == 0:
            break
    return common


def minors_degree(A: PolyMatrix, size: int) -> int:
    """The highest degree of a minor of this size."""
    return max(minor.degree for minor in islice(_mixed_minors(A, size), 2))


def smith_factors(A: PolyMatrix) -> list[Poly]:
    """The invariant factors: each is the gcd of the minors of one size over that of the size before."""
    divisors = [minors_gcd(A, size) for size in range(A.rank() + 1)]
    return [larger // smaller for smaller, larger in pairwise(divisors)]


def mcmillan_factors(G: Matrix) -> list[PolyFraction]:
    d, N = RationalMatrix(G)._over_one_denominator()
    return [fraction_of(factor, d).coprime() for factor in smith_factors(N)]


def mcmillan_zeros(G: Matrix) -> Poly:
    return math.prod((factor.numerator for factor in mcmillan_factors(G)), start=constant(1))


def mcmillan_poles(G: Matrix) -> Poly:
    return math.prod((factor.denominator for factor in mcmillan_factors(G)), start=constant(1))


def orders_by_minors(G: Matrix) -> list[int]:
    """The orders at infinity. The first `k` add up to the least relative degree of a minor of size `k`."""
    d, N = RationalMatrix(G)._over_one_denominator()
    totals = [size * d.degree - minors_degree(N, size) for size in range(N.rank() + 1)]
    return [larger - smaller for smaller, larger in pairwise(totals)]
