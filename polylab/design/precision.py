"""More digits than floats have, for the steps of a design that would lose them.

Fast sampling crowds the roots around `z = 1`, and products such as `a a*` then need several times the digits of `a`.
So a float is taken as the rational number that it is, the work is done on such numbers, and only results are rounded.
What that rounding does to the loop is then tested.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from flint import acb_poly, arb, ctx

from polylab.algebra.fraction import fraction_of
from polylab.algebra.poly import Poly
from polylab.algebra.stored import as_stored
from polylab.errors import NumericalWarning, warn
from polylab.exact.scalar import irreducible_factors
from polylab.precise.balls import crowding, midpoint
from polylab.precise.faithful import boundary_points
from polylab.solvers.scalar.roots import root_array
from polylab.solvers.stability import is_stable

_BITS = 256
_PLACED = 1e-5
"""The relative error that the polynomial of a loop may have on the stability boundary."""
_ADVICE = "Sample more slowly, ask for roots nearer the plant's own, or use .exact()."


def _bits(p: Poly) -> int:
    return _BITS + (crowding(p._raw) if p.variable == "z" else 0)


def shortened(p: Poly, like: Poly | None = None) -> Poly:
    """A rational polynomial, rounded to as many bits as its roots need, or those of the one that it is `like`."""
    with ctx.workprec(_bits(like or p)):
        return p._like(midpoint(arb(c)) for c in p._scalars)


def precise_half(p: Poly) -> Poly:
    """The monic polynomial, to the working precision, with the stable roots of a rational one in `s` or `z`."""
    with ctx.workprec(_bits(p)):
        roots = [root for root, count in p._raw.numer().complex_roots() for _ in range(count)]
        kept = [root for root in roots if (abs(root) - 1 if p.variable == "z" else root.real).mid() < 0]
        return p._like(midpoint(c.real) for c in acb_poly.from_roots(kept).coeffs())


def is_at_root(p: Poly, point: complex) -> bool:
    """Whether an exact polynomial has a root within round-off of the point, as Newton's step tells."""
    if p.degree < 1 or not point:
        return not p._at(0)
    return bool(np.abs(fraction_of(p, p.derivative())(np.array([point])))[0] <= 1e-13 * abs(point))


def with_factors_of(p: Poly, other: Poly) -> Poly:
    """An exact polynomial from floats, changed so that it shares with `other` what it shared only up to round-off."""
    shared = p._like([1])
    for factor, count in irreducible_factors(other) if other.degree > 0 else []:
        for _ in range(count):
            if p.degree >= factor.degree and all(is_at_root(p, root) for root in root_array(factor)):
                p //= factor
                shared *= factor
    return p * shared


def warn_unless_stable(products: Iterable[tuple[Poly, Poly]], wanted: Poly | None = None) -> None:
    """For a loop whose polynomial is the sum of these products of floats, and was designed to be `wanted`.

    Without that, the loop was designed to be stable.
    """
    c = sum((as_stored(x) * as_stored(y) for x, y in products), Poly(0))
    wanted = None if wanted is None else as_stored(wanted)
    if (wanted is None or is_stable(wanted)) and not is_stable(c):
        warn(
            "Rounding to floats has made this loop unstable: its roots depend on the last digits of the coefficients. "
            + _ADVICE,
            NumericalWarning,
        )
    elif wanted is not None and (error := _misplacement(c, wanted)) > _PLACED:
        warn(
            f"Rounding to floats has moved the roots of this loop: its polynomial is off by a relative {error:.1e} on "
            f"the stability boundary. {_ADVICE}",
            NumericalWarning,
        )


def _misplacement(c: Poly, wanted: Poly) -> float:
    """How far the quotient of the two is from a constant."""
    variable = (c + wanted).variable
    real = wanted if wanted.is_real else wanted * wanted.conjugate()
    ratios = fraction_of(c, wanted)(np.array(boundary_points(real._raw, variable)))
    return float(np.abs(ratios - ratios[-1]).max() / abs(ratios[-1])) if ratios[-1] else np.inf
