"""Roots in floating point, and where they lie as far as round-off lets one tell."""

from __future__ import annotations

import numpy as np

from polylab.algebra.evaluation import binary_value
from polylab.algebra.kernels import approximate
from polylab.algebra.kernels.approximate import ROUND_OFF, Array
from polylab.algebra.poly import Poly, from_scalars
from polylab.algebra.regions import Region
from polylab.errors import NumericalWarning, warn
from polylab.notation.printing import complex_number
from polylab.results.stability import BOUNDARY, INSIDE, OUTSIDE, Root

BOUNDARY_TOLERANCE = 1e-13
_ON_THE_WAY = np.array([1.0, 0.83, 0.59, 0.31])


def roots(p: Poly, tol: float | None = None) -> list[tuple[complex, int]]:
    """The roots with their multiplicities.

    A cluster is one root if a change of `tol` in the coefficients makes it so.
    """
    coefficients = p._array()
    zeros = approximate.valuation(coefficients)
    scale = approximate.root_scale(coefficients)
    core = approximate.rescaled(coefficients[zeros:], scale)
    found = _repeated(core, ROUND_OFF if tol is None else approximate.tolerance(tol))
    found = found or [(root, 1) for root in _polished(core)]
    return [(complex(root * scale), n) for root, n in found] + ([(0j, zeros)] if zeros else [])


def _value(coefficients: Array, points: Array) -> Array:
    return np.asarray(np.polyval(coefficients[::-1], points))


def _polished(coefficients: Array) -> Array:
    """Eigenvalues of the companion matrix. Newton's step mends those that are small beside the largest."""
    found = np.roots(coefficients[::-1])
    with np.errstate(all="ignore"):
        step = _value(coefficients, found) / _value(np.polynomial.polynomial.polyder(coefficients), found)
        gaps = np.abs(found[:, None] - found + np.diag(np.full(len(found), np.inf))).min(axis=1, initial=np.inf)
        needed = backward_error(coefficients, found) > ROUND_OFF
        return np.where(needed & (np.abs(step) < gaps / 10), found - step, found)


def _repeated(coefficients: Array, tol: float) -> list[tuple[complex, int]] | None:
    """With `p = g·u` and `p' = g·v`, the roots are those of `u`, and `v/u'` gives their multiplicities."""
    if len(coefficients) < 3:
        return None
    slope = np.polynomial.polynomial.polyder(coefficients)
    found = approximate.common_divisor(coefficients, slope, tol)
    if len(found.divisor) == 1:
        return None
    distinct = np.roots(found.first[::-1])
    with np.errstate(all="ignore"):
        weights = _value(found.second, distinct) / _value(np.polynomial.polynomial.polyder(found.first), distinct)
    if not np.isfinite(weights).all() or np.abs(weights - np.round(weights.real)).max() > 1e-3:
        return None
    counts = np.round(weights.real).astype(int)
    if counts.min() < 1 or counts.sum() != len(coefficients) - 1:
        return None
    rebuilt = np.poly(np.repeat(distinct, counts))[::-1] * coefficients[-1]
    if np.max(np.abs(rebuilt - coefficients) / approximate.envelope(coefficients)) > 100 * tol:
        return None
    return list(zip(distinct.tolist(), counts.tolist(), strict=True))


def backward_error(coefficients: Array, points: Array) -> Array:
    """The relative change of the coefficients that would make each point a root."""
    sizes = _value(np.abs(coefficients), np.abs(points))
    return np.asarray(np.abs(_value(coefficients, points)) / np.where(sizes > 0, sizes, 1))


def _is_exactly_root(p: Poly, point: complex) -> bool:
    """With the floats taken at their binary values, as for the root 0 of an integrator."""
    return not from_scalars(map(binary_value, p._scalars), None)._value_at(binary_value(point))


def are_accurate(p: Poly, found: list[tuple[complex, int]]) -> bool:
    """Whether each root but 0 is simple, and Newton's step with all its round-off would move it by next to nothing."""
    if any(root and count > 1 for root, count in found):
        return False
    coefficients = p._array()
    points = np.array([root for root, _ in found if root])
    with np.errstate(all="ignore"):
        values = np.abs(_value(coefficients, points)) + 2e-16 * _value(np.abs(coefficients), np.abs(points))
        slopes = np.abs(_value(np.polynomial.polynomial.polyder(coefficients), points))
        return bool((values <= 1e-11 * slopes * np.abs(points)).all())


def warn_near_boundary(point: complex, tol: float) -> None:
    warn(
        f"A root is within round-off of the boundary, near {complex_number(point)}, and is counted as on it "
        f"(tolerance {tol:.0e}). Use .exact() for a certain verdict.",
        NumericalWarning,
    )


def locate(
    p: Poly, found: list[tuple[complex, int]], region: Region, tol: float | None = None, *, quiet: bool = False
) -> list[Root]:
    """Each of the roots `found` is on the boundary if a change of `tol` in the coefficients can carry it there."""
    tol = BOUNDARY_TOLERANCE if tol is None else approximate.tolerance(tol)
    coefficients = p._array()
    located, doubtful = [], []
    for root, multiplicity in found:
        places = []
        for part in region.parts:
            nearest = part._nearest(root)
            with np.errstate(over="ignore", invalid="ignore"):
                errors = backward_error(coefficients, nearest + (root - nearest) * (1 - _ON_THE_WAY))
            places.append(BOUNDARY if errors.max() <= tol else INSIDE if root in part else OUTSIDE)
            if places[-1] == BOUNDARY and not _is_exactly_root(p, nearest):
                doubtful.append(nearest)
        located.append(Root(root, multiplicity, min(places)))
    if doubtful and not quiet:
        warn_near_boundary(doubtful[0], tol)
    return located
