"""The linear and quadratic factors of a denominator: exact where they can be, and else from poles in floats."""

from __future__ import annotations

from collections import Counter

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.algebra.poly import Poly, generator
from polylab.algebra.scalars import binary_value
from polylab.exact.scalar import irreducible_factors
from polylab.solvers.scalar.roots import located

Factors = tuple[tuple[Poly, int], ...]


def _in_order(factors: list[tuple[Poly, int]]) -> Factors:
    """As the tables have them: monic, or in `d` starting with 1. The mode that lasts longest comes first."""

    def usual(factor: Poly) -> Poly:
        return factor // factor._at(0) if factor.variable == "d" and factor._at(0) else factor

    def key(pair: tuple[Poly, int]) -> tuple[float, float, str]:
        factor = pair[0]
        if factor.parameters:
            return np.inf, factor.degree, str(factor)
        root = complex(np.roots(factor._array()[::-1])[0])
        decay = {"z": -abs(root), "d": abs(root)}.get(factor.variable, -root.real)
        return decay, -root.imag if factor.degree == 1 else abs(root.imag), ""

    return tuple(sorted(((usual(factor), power) for factor, power in factors), key=key))


def _is_pair(factor: Poly) -> bool:
    """Whether it is a real quadratic whose roots are complex, or may be so."""
    if factor.degree != 2 or not factor.is_real:
        return False
    return bool(factor.parameters) or factor._at(1) ** 2 < 4 * factor._at(0)


def exact_factors(a: Poly, keep_pairs: bool) -> Factors | None:
    """`None` if a root is irrational, and is not one of a pair that stays together."""
    factors = irreducible_factors(a, gaussian=not keep_pairs) if a.degree > 0 else []
    if all(factor.degree == 1 or (keep_pairs and _is_pair(factor)) for factor, _ in factors):
        return _in_order(factors)
    return None


def rounded_factors(a: Poly, keep_pairs: bool, known: Array | None) -> Factors:
    """Exact factors whose roots are floats. Roots that only round-off tells apart become one repeated root.

    Only a model can tell that of its own poles, so if those are `known`, roots that are nearest to the same one merge.
    """
    counts: Counter[complex] = Counter()
    roots = located(a)
    centres = [root if known is None else complex(known[np.abs(known - root).argmin()]) for root, _ in roots]
    for (root, multiplicity), centre in zip(roots, centres, strict=True):
        counts[centre if centres.count(centre) > 1 else root] += multiplicity
    x = generator(a.variable)

    def linear(root: complex) -> Poly:
        # In d, the number that is shown is the pole in z.
        return 1 - x * binary_value(1 / root) if a.variable == "d" and root else x - binary_value(root)

    factors = []
    for root, multiplicity in counts.items():
        if not (keep_pairs and a.is_real and root.imag):
            factors.append((linear(root), multiplicity))
        elif root.imag > 0:
            factors.append((linear(root) * linear(root).conjugate(), multiplicity))
    if sum(factor.degree * power for factor, power in factors) != a.degree and known is not None:
        # A real root lay midway between a known pair, and moving it has broken the symmetry.
        return rounded_factors(a, keep_pairs, None)
    return _in_order(factors)
