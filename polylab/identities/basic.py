"""Equality, sums and products, from which the other identities are made."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol, TypeVar

import numpy as np

from polylab.algebra.cancellation import Products, holds
from polylab.algebra.divisors import divide_exactly
from polylab.algebra.kernels.approximate import ROUND_OFF
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.matrices.residuals import mismatch
from polylab.algebra.poly import Poly, constant
from polylab.algebra.value import Value, shared_variable
from polylab.identities.tolerance import accepted

V = TypeVar("V", bound=Value)
ONE = constant(1)


class Verifiable(Protocol):
    def verify(self) -> bool: ...


def identical(given: object, found: object) -> bool:
    """Whether they are equal as written. For `==`, a fraction with a hidden mode equals the one without."""
    if isinstance(given, tuple) and isinstance(found, tuple):
        return len(given) == len(found) and all(map(identical, given, found))
    if not isinstance(given, Value):
        return not isinstance(found, Value) and bool(given == found)
    if not (isinstance(found, type(given)) or (isinstance(found, Value) and isinstance(given, type(found)))):
        return False
    if getattr(given, "shape", None) != getattr(found, "shape", None):
        return False
    return list(given._polys()) == list(found._polys()) and bool(given == found)


def restates(*values: object) -> bool:
    """Whether the second half of these, which a step shows, is the first half, which it was given."""
    half = len(values) // 2
    return identical(values[:half], values[half:])


def concerns(given: Mapping[str, object], result: Verifiable) -> bool:
    """Whether a result holds the given data in the fields of these names, and meets its own identity."""
    return all(identical(value, getattr(result, name)) for name, value in given.items()) and result.verify()


def is_verdict(truth: object, found: object) -> bool:
    """Whether `found` is True or False, and the right one. `None` is false too, but it is no verdict."""
    return isinstance(found, bool | np.bool_) and bool(found) == bool(truth)


def is_count(number: int, found: object) -> bool:
    return isinstance(found, int | np.integer) and not isinstance(found, bool) and int(found) == number


def sums_to(products: Products, target: Poly) -> bool:
    """Whether the sum of the products of these pairs is `target`."""
    pairs = list(products)
    return isinstance(target, Poly) and (holds(pairs, target, accepted()) or _differs_by_noise(pairs, target))


def _differs_by_noise(pairs: list[tuple[Poly, Poly]], target: Poly) -> bool:
    """In `z` and `d` the variable has no scale, so a coefficient that is round-off beside the largest is zero."""
    difference = sum((a * b for a, b in pairs), -target)
    if difference.is_exact or difference.variable not in ("z", "d"):
        return False
    largest = max(np.abs((a * b)._array()).max(initial=0) for a, b in pairs)
    return bool(np.abs(difference._array()).max(initial=0) <= ROUND_OFF * largest)


def agrees(expected: Poly, found: Poly) -> bool:
    """In floats, each coefficient is measured against its neighbours, so the scale of the variable does not matter."""
    return sums_to([(expected, ONE)], found)


def is_near(expected: Poly, found: Poly, tol: float) -> bool:
    """In floats, each coefficient is measured against the largest, as suits a polynomial in `z` or `d`."""
    difference = expected - found
    if not difference or difference.is_exact:
        return not difference
    return bool(np.abs(difference._array()).max() <= tol * np.abs(expected._array()).max(initial=0))


def divides(divisor: Poly, multiple: Poly) -> bool:
    return divide_exactly(multiple, divisor, accepted()) is not None


def is_monic(p: Poly) -> bool:
    """Zero counts, as `monic()` leaves it as it is."""
    return not p or p._lead == 1 or agrees(ONE, constant(p._lead))


def multiplies_to(A: PolyMatrix, X: PolyMatrix, B: PolyMatrix) -> bool:
    """Whether `A X = B`."""
    if A.shape[1] != X.shape[0] or B.shape != (A.shape[0], X.shape[1]):
        return False
    shared_variable(p for M in (A, X, B) for p in M._polys())  # floats are compared without their variable
    return 0 in B.shape or mismatch(A, X, B) <= accepted()


def combines_to(A: PolyMatrix, X: PolyMatrix, B: PolyMatrix, Y: PolyMatrix, C: PolyMatrix) -> bool:
    """Whether `A X + B Y = C`."""
    return A.shape[1] == X.shape[0] and multiplies_to(beside(A, B), stacked(X, Y), C)


def matrices_agree(expected: PolyMatrix, found: PolyMatrix) -> bool:
    return multiplies_to(expected, PolyMatrix.identity(expected.shape[1]), found)
