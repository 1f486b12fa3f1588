"""Padé's approximation of a delay."""

from __future__ import annotations

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, monomial
from polylab.identities.basic import ONE, agrees, is_monic, sums_to
from polylab.identities.signals import is_start_of, truncated


def _series(delay: Poly, degree: int) -> Poly:
    """Each term from the one before it."""
    terms = [ONE]
    for k in range(1, degree + 1):
        terms.append(terms[-1] * delay * monomial(-1, 1, "s") // k)
    return sum(terms[1:], ONE)


def is_delay_series(delay: Poly, degree: int, f: Poly) -> bool:
    """`f' = -delay·f` as far as it goes, and `f(0) = 1`."""
    return agrees(ONE, truncated(f, 0)) and sums_to([(-delay, truncated(f, degree - 1))], f.derivative())


def annuls_middle_powers(delay: Poly, m: int, n: int, a: Poly) -> bool:
    f = _series(delay, m + n)
    return a.degree <= n and agrees(ONE, truncated(a, 0)) and is_start_of(truncated(a * f, m), a, f, m + n)


def is_truncated_product(f: Poly, a: Poly, m: int, b: Poly) -> bool:
    return is_start_of(b, a, f, m)


def is_pade(delay: Poly, m: int, n: int, G: PolyFraction) -> bool:
    """It has these degrees, and its series is that of the delay up to the power `m + n`."""
    b, a = G.numerator, G.denominator
    if G.variable != "s" or b.degree > m or a.degree > n or not (delay.parameters or is_monic(a)):
        return False
    return bool(a._at(0)) and is_start_of(b, a, _series(delay, m + n), m + n)
