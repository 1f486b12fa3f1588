"""The greatest common divisor with its cofactors, which is what fractions cancel."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from flint import fmpq_mpoly

from polylab.algebra.kernels import approximate
from polylab.algebra.multivariate import from_multivariate, to_multivariate
from polylab.algebra.poly import Poly, constant, from_flint
from polylab.algebra.value import of_one_kind, shared_variable
from polylab.errors import NumericalWarning, warn


class Cofactors(NamedTuple):
    """`a = gcd · first` and `b = gcd · second`, with `gcd` monic."""

    gcd: Poly
    first: Poly
    second: Poly


def cofactors(a: Poly, b: Poly, tol: float | None = None) -> Cofactors:
    """For two zeros, all three are zero. In floats, a close call gives a `NumericalWarning`."""
    variable = shared_variable((a, b))
    tol = approximate.tolerance(tol)
    a, b = of_one_kind(a, b)
    a, b = a._in(variable), b._in(variable)
    if not a or not b:
        return Cofactors((a or b).monic(), a._like([a._lead]), b._like([b._lead]))
    if a.degree == 0 or b.degree == 0:
        return Cofactors(a._like([1]), a, b)
    if a.is_exact:
        gcd = _exact_gcd(a, b)
        return Cofactors(gcd, a // gcd, b // gcd)
    found = approximate.common_divisor(a._array(), b._array(), tol)
    for error in (found.error, found.runner_up):
        if approximate.is_doubtful(error, tol):
            approximate.warn_close_call("The degree of the greatest common divisor", error, tol)
            break
    if tol == approximate.DEFAULT_TOLERANCE:
        _warn_if_crowded(a, b, found)
    return Cofactors(*(a._like(part.tolist()) for part in (found.divisor, found.first, found.second)))


def _warn_if_crowded(a: Poly, b: Poly, found: approximate.CommonDivisor) -> None:
    """Where roots crowd, as fast sampling makes them, a tiny change of the coefficients is a large one of the values.

    Two roots that the stored numbers tell apart can then be within the tolerance of cancelling.
    """
    if len(found.divisor) < 2:
        return
    others = np.concatenate([np.roots(part[::-1]) for part in (found.first, found.second)]).astype(complex)
    is_discrete = a.variable in ("z", "d")
    speeds = np.abs(np.log(others[others != 0]) if is_discrete else others)
    # Round-off alone spreads the roots of a few integrators as far as this.
    frequencies = speeds[speeds > (1e-4 if is_discrete else 0)] * np.exp(1.5j)
    points = np.exp(frequencies[np.abs(frequencies) < 3]) if is_discrete else frequencies
    coefficients = [p._array()[::-1] for p in (a, b)]
    with np.errstate(all="ignore"):
        sensitivities = [np.polyval(np.abs(c), np.abs(points)) / np.abs(np.polyval(c, points)) for c in coefficients]
    changes = max(found.error, 1e-16) * np.concatenate(sensitivities)
    if (changes > 1e-5).any():
        warn(
            "A common factor was found among roots that lie so close together that it may be none: taking it out can "
            f"change the values by a relative {min(changes.max(), 1):.1e}. Set tol=, or use .exact().",
            NumericalWarning,
        )


def _exact_gcd(a: Poly, b: Poly) -> Poly:
    if a._is_rational() and b._is_rational():
        return from_flint(a._raw.gcd(b._raw), a._variable)
    if a.is_real and b.is_real:
        return from_multivariate(fmpq_mpoly.gcd(*to_multivariate(a, b)), a.variable).monic()
    while b:
        a, b = b, (a % b).monic()
    return a.monic()


def least_common_multiple(polys: Iterable[Poly], tol: float | None = None) -> Poly:
    """Monic; 1 if there are no polynomials, and zero if one of them is."""
    result = constant(1)
    for poly in polys:
        result = (result * cofactors(result, poly, tol).second).monic()
    return result


def divide_exactly(a: Poly, divisor: Poly, tol: float | None = None) -> Poly | None:
    """`a / divisor` if that is a polynomial, else `None`. Zero divides only zero."""
    if not a or not divisor:
        return None if a else a * divisor
    if (a.is_exact and divisor.is_exact) or a.parameters or divisor.parameters:
        quotient, remainder = divmod(a, divisor)
        return None if remainder else quotient
    tol = approximate.tolerance(tol)
    coefficients, error = approximate.nearest_quotient(a._array(), divisor._array())
    if approximate.is_doubtful(error, tol):
        approximate.warn_close_call("Whether one polynomial divides the other", error, tol)
    return (a * divisor)._like(approximate.without_noise(coefficients).tolist()) if error <= tol else None
