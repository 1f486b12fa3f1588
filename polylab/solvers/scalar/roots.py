"""The roots of a polynomial, by the method that suits its coefficients."""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.convert import require_numbers
from polylab.algebra.poly import Poly
from polylab.algebra.regions import HalfPlane, Region
from polylab.algebra.stored import as_stored
from polylab.errors import InputError
from polylab.exact import roots as exact
from polylab.numeric import roots as numeric
from polylab.precise.roots import distinct_roots
from polylab.precise.shaken import Shaker
from polylab.results.stability import Root

_HIGHEST_AS_STORED = 250


def _checked(p: Poly) -> Poly:
    if not p:
        raise InputError("every number is a root of the zero polynomial")
    if p.parameters:
        p = p.monic()
        require_numbers(p, "where the roots lie")
    return p


def _in_order(value: complex) -> tuple[float, float]:
    return float(f"{value.real:.12g}"), value.imag


def _in_floats(p: Poly, tol: float | None = None) -> list[tuple[complex, int]]:
    """Eigenvalues in floats where they suffice. Roots that are close or sensitive come from the stored numbers."""
    found = numeric.roots(p, tol)
    if tol is not None or not p.is_real or p.degree > _HIGHEST_AS_STORED or numeric.are_accurate(p, found):
        return found
    shaker = Shaker()
    return distinct_roots(shaker.copies(as_stored(p)._raw, shaker.poly))


def locate(p: Poly, region: Region, tol: float | None = None, *, quiet: bool = False) -> list[Root]:
    """The distinct roots from left to right, each with its multiplicity and its place."""
    p = _checked(p)
    found = exact.locate(p, region) if p.is_exact else numeric.locate(p, _in_floats(p), region, tol, quiet=quiet)
    return sorted(found, key=lambda root: _in_order(root.value))


def located(p: Poly, tol: float | None = None) -> list[tuple[complex, int]]:
    """The distinct roots from left to right, each with its multiplicity."""
    if p.is_exact:
        return [(root.value, root.multiplicity) for root in locate(p, HalfPlane())]
    return sorted(_in_floats(_checked(p), tol), key=lambda root: _in_order(root[0]))


def root_array(p: Poly, tol: float | None = None) -> Any:
    """A complex array in which each root stands as often as its multiplicity."""
    return spread(located(p, tol))


def spread(roots: list[tuple[complex, int]]) -> Any:
    ordered = sorted(roots, key=lambda root: _in_order(root[0]))
    return np.array([root for root, multiplicity in ordered for _ in range(multiplicity)], dtype=complex)
