"""The common factor of two polynomials that were computed from floats, found one cluster of roots at a time."""

from __future__ import annotations

import math
import operator
from functools import partial

from flint import arb, arb_poly

from polylab.precise.decisions import Decisions, coefficient
from polylab.precise.roots import modular_quotient
from polylab.precise.shaken import Shaken


def _monic(p: arb_poly, length: int) -> arb_poly:
    """From its lowest `length` coefficients."""
    *lower, lead = p.truncate(length).coeffs()
    return arb_poly([*(c / lead for c in lower), 1])


def local_gcd(factor: Shaken[arb_poly], p: Shaken[arb_poly], decisions: Decisions) -> Shaken[arb_poly]:
    """What the factor of one cluster shares with `p`, by Euclid's algorithm.

    Across roots of very different sizes that algorithm magnifies the noise of the data. Within a cluster it does not.
    """
    while factor.stored.degree() > 0:
        rest = p.join(factor, operator.mod)
        powers = range(factor.stored.degree())
        if decisions.clearest(coefficient(rest, power) for power in powers) is None:
            break
        length = 1 + max(power for power in powers if decisions.distance(coefficient(rest, power)) > decisions.tol)
        p = factor
        factor = rest.map(partial(_monic, length=length))
    return factor


def _log_size(x: arb) -> float:
    size = abs(x.mid())
    return float(size.log()) if size > 0 else -math.inf


def divided(p: Shaken[arb_poly], factor: Shaken[arb_poly]) -> Shaken[arb_poly]:
    """The quotient by a monic factor that divides `p` up to noise, and whose roots are of one size.

    Long division would leave the noise in the lowest coefficients, which it can swamp. It is left in those that
    weigh most at the size of the factor's roots instead, as in Peters and Wilkinson's composite deflation.
    """
    degree = factor.stored.degree()
    if degree == 0:
        return p
    log_radius = _log_size(factor.stored[0]) / degree
    heaviest = 0
    if log_radius > -math.inf:
        weights = [_log_size(c) + power * log_radius for power, c in enumerate(p.stored.coeffs())]
        heaviest = max(range(len(weights) - degree + 1), key=lambda start: sum(weights[start : start + degree]))
    shift = arb_poly([1]).left_shift(heaviest)

    def quotient(top: arb_poly, bottom: arb_poly) -> arb_poly:
        noise = shift * modular_quotient(top, shift, bottom)
        return (top - noise) // bottom

    return p.join(factor, quotient)
