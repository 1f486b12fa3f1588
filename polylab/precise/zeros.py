"""The zeros of a model or of a polynomial matrix, of any shape and rank.

They are the common roots of the largest minors that are not zero. Squaring the matrix down by constant factors gives
a combination of those minors, and two generic combinations have no other root in common.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import arb_poly, fmpq, fmpq_mat, fmpq_poly

from polylab.algebra.kernels.approximate import Array
from polylab.exact.models import Model, Transfer, constant_rows, product, system_determinant
from polylab.precise.balls import rational_poly, stored_number, to_array
from polylab.precise.decisions import Decisions, bits_for, in_balls, settle
from polylab.precise.divisors import local_gcd
from polylab.precise.roots import real_factors, separate_clusters
from polylab.precise.shaken import Shaken, Shaker, generic_matrix, steady

Minor = Callable[[int, random.Random], Shaken[fmpq_poly]]
"""A generic combination of the minors for a rank of the transfer matrix. Each call draws another."""


class Found(NamedTuple):
    rank: int
    polynomial: Shaken[fmpq_poly]
    """Its roots are the zeros. It need not be monic."""
    distances: list[float]


def trimmed(p: Shaken[fmpq_poly], tol: float) -> tuple[Shaken[fmpq_poly], list[float]]:
    """Without the leading coefficients that count as zero, each of which would invent a very large root."""
    degree, distances = settle(lambda decisions: decisions.degree(in_balls(p)), tol)
    return p.map(lambda copy: copy.truncate(degree + 1)), distances


def common_factor(p: Shaken[fmpq_poly], q: Shaken[fmpq_poly], tol: float) -> tuple[Shaken[fmpq_poly], list[float]]:
    found = separate_clusters(p, tol)

    def compute(decisions: Decisions) -> Shaken[fmpq_poly]:
        parts = (local_gcd(factor, in_balls(q), decisions) for factor in real_factors(p, found))
        return math.prod(parts, start=steady(arb_poly([1]))).map(rational_poly)

    return settle(compute, tol, bits_for(p))


def _zero_polynomial(minor: Minor, shape: tuple[int, int], tol: float) -> Found:
    source = random.Random(0)
    distances = []
    for rank in range(min(shape), -1, -1):
        first, decided = trimmed(minor(rank, source), tol)
        distances += decided
        if first.stored:
            break
    if shape == (rank, rank) or first.stored.degree() == 0:
        return Found(rank, first, distances)
    second, decided = trimmed(minor(rank, source), tol)
    common, shared = common_factor(first, second, tol)
    return Found(rank, common, distances + decided + shared)


def _transfer_minor(G: Shaken[Transfer], shape: tuple[int, int], rank: int, source: random.Random) -> Shaken[fmpq_poly]:
    height, width = shape
    L = constant_rows(generic_matrix(rank, height, source))
    R = constant_rows(generic_matrix(width, rank, source))

    def determinant(copy: Transfer) -> fmpq_poly:
        narrow = product(copy.numerators, R, rank) if rank < width else copy.numerators
        square = product(L, narrow, rank) if rank < height else narrow
        return system_determinant(Transfer(square, copy.denominator))

    return G.map(determinant)


def orders_at_infinity(G: Shaken[Transfer], shape: tuple[int, int], tol: float) -> tuple[list[int], list[float]]:
    """The first `k` of them add up to the least relative degree of a minor of size `k`."""
    source = random.Random(0)
    sums = [0]
    distances = []
    for size in range(1, min(shape) + 1):
        minor, decided = trimmed(_transfer_minor(G, shape, size, source), tol)
        distances += decided
        if not minor.stored:
            break
        sums.append(G.stored.denominator.degree() - minor.stored.degree())
    return [after - before for before, after in pairwise(sums)], distances


def transfer_zeros(G: Shaken[Transfer], shape: tuple[int, int], tol: float) -> Found:
    """The zeros of a transfer matrix whose denominator is its pole polynomial."""
    return _zero_polynomial(partial(_transfer_minor, G, shape), shape, tol)


def matrix_zeros(cube: Array, tol: float) -> Found:
    """The zeros of a real polynomial matrix in floats, whose coefficients are indexed by power, row and column."""
    shaker = Shaker()
    stored = [[fmpq_poly([stored_number(c) for c in entry]) for entry in row] for row in np.moveaxis(cube, 0, -1)]
    matrix = shaker.copies(stored, shaker.rows)
    return transfer_zeros(matrix.map(lambda rows: Transfer(rows, fmpq_poly([1]))), (cube.shape[1], cube.shape[2]), tol)


def _gain(A: fmpq_mat, other: fmpq_mat) -> fmpq:
    """A power of two that brings the other matrix to the size of `A`."""
    size, other_size = (abs(to_array(M)).max(initial=0) or 1.0 for M in (A, other))
    return stored_number(2.0 ** math.frexp(size / other_size)[1])


def _system_minor(model: Shaken[Model], rank: int, source: random.Random) -> Shaken[fmpq_poly]:
    """State feedback `F` and output injection `K` bring in the minors that leave out a column or a row of `sI - A`."""
    stored = model.stored
    F = generic_matrix(stored.inputs, stored.order, source) * _gain(stored.A, stored.B) * (rank < stored.inputs)
    K = generic_matrix(stored.order, stored.outputs, source) * _gain(stored.A, stored.C) * (rank < stored.outputs)

    def with_loops(copy: Model) -> Transfer:
        D = copy.direct
        C = copy.C + D * F
        return Model(copy.A + copy.B * F + K * C, copy.B + K * D, C, copy.D).transfer()

    return _transfer_minor(model.map(with_loops), (stored.outputs, stored.inputs), rank, source)


def invariant_zeros(model: Shaken[Model], tol: float) -> Found:
    """The zeros of the system matrix of a model with a constant `D`."""
    return _zero_polynomial(partial(_system_minor, model), (model.stored.outputs, model.stored.inputs), tol)
