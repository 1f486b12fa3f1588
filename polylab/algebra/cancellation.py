"""Sums in floating point in which terms are meant to cancel."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from polylab.algebra.kernels.approximate import ROUND_OFF, envelope
from polylab.algebra.poly import Poly, constant

Products = Iterable[tuple[Poly, Poly]]


def _magnitudes(products: list[tuple[Poly, Poly]]) -> np.ndarray:
    """For each power, the sum of the absolute values of the terms that make its coefficient."""
    sizes = np.zeros(max((a.degree + b.degree + 1 for a, b in products if a and b), default=0))
    for a, b in products:
        if a and b:
            sizes[: a.degree + b.degree + 1] += np.convolve(np.abs(a._array()), np.abs(b._array()))
    return sizes


def sum_of_products(products: Products, tol: float = ROUND_OFF) -> Poly:
    """The sum of `a·b`. In floats, a coefficient below `tol` times the terms that made it is zero.

    Otherwise a leading term that should cancel would stay as noise, and every degree after it would be wrong.
    """
    products = list(products)
    total = sum((a * b for a, b in products), constant(0))
    if total._is_exact():
        return total
    sizes = _magnitudes(products)
    return total._like([0.0 if abs(c) <= tol * size else c for c, size in zip(total._scalars, sizes, strict=False)])


def add_product(a: Poly, b: Poly, c: Poly, tol: float = ROUND_OFF) -> Poly:
    """`a + b·c`, as in `sum_of_products`."""
    return sum_of_products([(a, constant(1)), (b, c)], tol)


def residual(products: Products, target: Poly) -> float:
    """How far the sum of `a·b` is from `target`, relative to its terms. For exact polynomials, 0 or 1."""
    products = [*products, (target, constant(-1))]
    difference = sum((a * b for a, b in products), constant(0))
    if not difference or difference._is_exact():
        return float(bool(difference))
    return float(np.max(np.abs(difference._array()) / envelope(_magnitudes(products))[: difference.degree + 1]))


def holds(products: Products, target: Poly, tol: float = 1e-8) -> bool:
    """Whether the sum of `a·b` is `target`: exactly, or in floats to within `tol`."""
    return residual(products, target) <= tol


def agree(a: Poly, b: Poly, tol: float = 1e-8) -> bool:
    return holds([(a, constant(1))], b, tol)
