"""Division, common divisors and multiples, and fractions in lowest terms."""

from __future__ import annotations

from polylab.algebra.divisors import cofactors, divide_exactly, least_common_multiple
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, constant
from polylab.identities.basic import ONE, agrees, divides, identical, is_monic, sums_to
from polylab.identities.tolerance import asked


def gcd_degree(a: Poly, b: Poly) -> int:
    """By FLINT, or in floats by the backward error; neither is one of the textbook's methods."""
    return cofactors(a, b, asked()).gcd.degree


def is_division(a: Poly, b: Poly, q: Poly, r: Poly) -> bool:
    """`a = b q + r` with `deg r < deg b`."""
    return r.degree < b.degree and sums_to([(b, q), (r, ONE)], a)


def is_gcd(a: Poly, b: Poly, g: Poly) -> bool:
    """`g` is monic, divides both, and has the highest degree that allows."""
    return is_monic(g) and divides(g, a) and divides(g, b) and g.degree == gcd_degree(a, b)


def is_lcm(a: Poly, b: Poly, multiple: Poly) -> bool:
    """Both divide it, it is monic, and its degree is that of `a b` less that of the gcd."""
    if not a or not b:
        return identical(constant(0), multiple)
    degree = a.degree + b.degree - gcd_degree(a, b)
    return is_monic(multiple) and divides(a, multiple) and divides(b, multiple) and multiple.degree == degree


def is_common_denominator(entries: list[PolyFraction], d: Poly) -> bool:
    """`d` is the monic lcm of the denominators, as they are written."""
    denominators = [entry.denominator for entry in entries]
    least = least_common_multiple(denominators, asked())
    return is_monic(d) and all(divides(each, d) for each in denominators) and d.degree == least.degree


def is_bezout_table(a: Poly, b: Poly, g: Poly, p: Poly, q: Poly, v: Poly, w: Poly) -> bool:
    """`a p + b q = g` and `a v + b w = 0`, with `g` the gcd and `v, w` of the least degrees."""
    if not (is_gcd(a, b, g) and sums_to([(a, p), (b, q)], g) and sums_to([(a, v), (b, w)], constant(0))):
        return False
    if not g:
        return identical((ONE, constant(0), constant(0), ONE), (p, q, v, w))
    if not a or not b:
        # The multiplier of a zero is free in both identities, so the table is the identity or the exchange, scaled.
        free, unit = (q, w) if a else (p, v)
        return not free and agrees(ONE, unit)
    return v.degree == b.degree - g.degree


def does_not_divide(a: Poly, b: Poly, given: Poly, g: Poly, c: Poly) -> bool:
    """The obstacle to `a x + b y = c`: the gcd `g` does not divide `c`."""
    return identical(given, c) and is_gcd(a, b, g) and divide_exactly(c, g, asked()) is None


def is_same_fraction(h: Poly | PolyFraction, top: Poly, bottom: Poly) -> bool:
    return bool(bottom) and sums_to([(h.numerator, bottom), (-h.denominator, top)], constant(0))


def is_in_lowest_terms(h: PolyFraction) -> bool:
    return is_monic(h.denominator) and gcd_degree(h.numerator, h.denominator) == 0


def is_cancelled(h: Poly | PolyFraction, lowest: PolyFraction) -> bool:
    """`lowest` is `h` in lowest terms."""
    return is_same_fraction(h, lowest.numerator, lowest.denominator) and is_in_lowest_terms(lowest)
