"""More digits than floats have, for the steps of a design that would lose them.

Fast sampling crowds the roots around `z = 1`, and products such as `a a*` then need several times the digits of `a`.
So a float is taken as the rational number that it is, the work is done on such numbers, and only results are rounded.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from flint import acb_poly, arb, ctx, fmpq

from polylab.algebra.poly import Poly, from_scalars
from polylab.errors import NumericalWarning, warn
from polylab.solvers.stability import is_stable
from polylab.systems.equations import StateSpace

_BITS, _MOST_STATES = 256, 20


def as_stored(x: Any) -> Any:
    """A real value with each float as the binary fraction that it stores. Unlike `.exact()`, this changes nothing."""
    if x.is_exact or not x.is_real:
        return x
    return x._map(lambda p: from_scalars([fmpq(*float(c).as_integer_ratio()) for c in p._scalars], p._variable))


def is_small_model(x: Any) -> bool:
    """Whether its matrices hold the poles better than a fraction in floats would, and are quick to use exactly."""
    return isinstance(x, StateSpace) and x.is_real and not x.is_descriptor and 0 < x.order <= _MOST_STATES


def as_rational(ball: arb) -> fmpq:
    """Its midpoint."""
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def shortened(p: Poly) -> Poly:
    """A rational polynomial with its coefficients rounded to the working precision."""
    with ctx.workprec(_BITS):
        return p._like(as_rational(arb(c)) for c in p._scalars)


def precise_half(p: Poly) -> Poly:
    """The monic polynomial, to the working precision, with the stable roots of a rational one in `s` or `z`."""
    with ctx.workprec(_BITS):
        roots = [root for root, count in p._raw.numer().complex_roots() for _ in range(count)]
        kept = [root for root in roots if (abs(root) - 1 if p.variable == "z" else root.real).mid() < 0]
        return p._like(as_rational(c.real) for c in acb_poly.from_roots(kept).coeffs())


def warn_unless_stable(products: Iterable[tuple[Poly, Poly]]) -> None:
    """For a loop that was designed to be stable, and whose polynomial is the sum of these products of floats."""
    c = sum((as_stored(x) * as_stored(y) for x, y in products), Poly(0))
    if c.is_exact and not is_stable(c):
        warn(
            "Rounding to floats has made this loop unstable: its roots depend on the last digits of the coefficients. "
            "Sample more slowly, ask for roots nearer the plant's own, or use .exact().",
            NumericalWarning,
        )
