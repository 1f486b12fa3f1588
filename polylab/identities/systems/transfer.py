"""Equations between transfer matrices: exactly by Cramer's rule, and in floats by values at points."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import add, matmul

import numpy as np

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.determinants import cramer
from polylab.algebra.matrices.rational import over
from polylab.algebra.poly import Poly
from polylab.algebra.value import shared_variable
from polylab.identities.matrix.determinants import is_determinant
from polylab.identities.scalar.divisibility import is_in_lowest_terms
from polylab.identities.systems.values import (
    Blocks,
    Sample,
    System,
    described,
    is_negligible,
    polys_of,
    probes,
    rough_roots,
    samples,
)


def is_exact(*systems: System) -> bool:
    return all(p.is_exact for x in systems for p in polys_of(described(x)))


def exact_transfer(x: System) -> RationalMatrix:
    """`V T⁻¹ U + W`."""
    blocks = described(x)
    if isinstance(blocks, RationalMatrix):
        return blocks
    solved = cramer(blocks.T, blocks.U)
    if solved is None:
        raise ZeroDivisionError("the equations are singular")
    determinant, scaled = solved
    return over(blocks.V @ scaled + blocks.W * determinant, determinant)


def _shape(x: Blocks | RationalMatrix) -> tuple[int, int]:
    return x.W.shape if isinstance(x, Blocks) else x.shape


def _balances(terms: Sequence[Sequence[Sample]], target: Sample) -> bool:
    """Whether the products add up to the target, at one point."""
    error = -target.value
    size = np.abs(target.value)
    noise = target.noise
    for factors in terms:
        product = reduce(matmul, (factor.value for factor in factors))
        if product.shape != error.shape:
            return False
        bound = reduce(matmul, (np.abs(factor.value) for factor in factors))
        widened = reduce(matmul, (np.abs(factor.value) + factor.noise for factor in factors))
        error = error + product
        size = size + bound
        noise = noise + (widened - bound)
    return is_negligible(error, size, noise)


def transfers_add_up(terms: Sequence[Sequence[System]], target: System) -> bool:
    """Whether the sum of products is the target: `[[G, K], [S]]` stands for `G K + S`."""
    products = [[described(factor) for factor in term] for term in terms]
    goal = described(target)
    everything = [goal, *(factor for term in products for factor in term)]
    if is_exact(*everything):
        return bool(
            reduce(add, (reduce(matmul, map(exact_transfer, term)) for term in products)) == exact_transfer(goal)
        )
    variable = shared_variable(p for x in everything for p in polys_of(x))
    points = probes([root for x in everything for root in rough_roots(x)], variable)
    sampled = [[samples(factor, points) for factor in term] for term in products]
    return all(
        _balances([[factor[n] for factor in term] for term in sampled], value)
        for n, value in enumerate(samples(goal, points))
    )


def same_transfer(x: System, found: System) -> bool:
    return transfers_add_up([[x]], found)


def is_substitution(x: System, argument: PolyFraction, found: System) -> bool:
    """`found` is `x` with `argument` in place of its variable."""
    given, goal = described(x), described(found)
    if _shape(given) != _shape(goal):
        return False
    if is_exact(given, goal, argument):
        return bool(exact_transfer(given)(argument) == exact_transfer(goal))
    points = probes(rough_roots(goal), shared_variable([*polys_of(goal), *argument._polys()]))
    pairs = zip(samples(given, argument(points)), samples(goal, points), strict=True)
    return all(_balances([[value]], target) for value, target in pairs)


def is_transfer_matrix(x: System, G: RationalMatrix) -> bool:
    """`G` is the transfer matrix of `x`, with each entry in lowest terms."""
    if not isinstance(G, RationalMatrix):
        return False
    return same_transfer(x, G) and all(is_in_lowest_terms(entry) for row in G._rows for entry in row)


def is_over_determinant(x: System, determinant: Poly, M: PolyMatrix) -> bool:
    """The transfer matrix of `x` is `M` over the determinant of its `T`."""
    blocks = described(x)
    written = RationalMatrix._of(([PolyFraction(entry, determinant) for entry in row] for row in M._rows), M.shape[1])
    return isinstance(blocks, Blocks) and is_determinant(blocks.T, determinant) and same_transfer(x, written)
