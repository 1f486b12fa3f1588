"""What the steps of partial fractions and of a series claim. The givens are exact, and a state may be rounded."""

from __future__ import annotations

from collections.abc import Sequence

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, constant, generator, monomial
from polylab.identities.basic import ONE, agrees, sums_to
from polylab.identities.signals import in_z, truncated
from polylab.results.signals.closed_form import ClosedForm
from polylab.results.signals.partial import Factored, Term, stored_fraction
from polylab.results.signals.series import Ascending


def is_over_z(H: Factored, found: Factored) -> bool:
    return sums_to([(found.numerator, H.denominator * generator("z"))], H.numerator * found.denominator)


def _has_factors(H: Factored, found: Factored) -> bool:
    pairs = zip(H.factors, found.factors, strict=True)
    return all(power == count and agrees(factor, other) for (factor, power), (other, count) in pairs)


def is_split(H: Factored, quotient: Poly, rest: Factored) -> bool:
    """`H = quotient + rest`, with `rest` strictly proper."""
    a = H.denominator
    adds_up = sums_to([(quotient, a), (rest.numerator, ONE)], H.numerator)
    return adds_up and rest.numerator.degree < a.degree and _has_factors(H, rest)


def is_highest_term(H: Factored, term: Term[Poly]) -> bool:
    """Taking it from `H` lowers the power of the first factor."""
    factor, power = H.factors[0]
    others = Factored(ONE, H.factors[1:]).denominator
    if term.power != power or not agrees(factor, term.factor) or term.numerator.degree >= factor.degree:
        return False
    x = generator(factor.variable)
    products = [(constant(c), others * x**n % factor) for n, c in enumerate(term.numerator._scalars)]
    return sums_to(products, H.numerator % factor)


def is_left_after(H: Factored, numerator: Poly, rest: Factored) -> bool:
    """`rest` is `H` less this numerator over the highest power of the first factor."""
    (factor, power), *others = H.factors
    left = H.numerator - numerator * Factored(ONE, tuple(others)).denominator
    lowered = Factored(ONE, ((factor, power - 1), *others))
    return sums_to([(rest.numerator, factor)], left) and _has_factors(lowered, rest)


def are_times_z(before: Sequence[Term[Poly]], quotient: Poly, polynomial: Poly, *terms: Term[Poly]) -> bool:
    """Each is `z` times the one before. A term in `1/z` has become a constant, and joined the polynomial."""
    z = generator("z")
    constants = [term.numerator for term in before if (term.factor, term.power) == (z, 1)]
    others = [term for term in before if (term.factor, term.power) != (z, 1)]
    for old, new in zip(others, terms, strict=True):
        # Only z itself can cancel.
        lost = old.power - new.power
        if not agrees(old.factor, new.factor) or lost != (old.factor == z):
            return False
        if not agrees(old.numerator * z, new.numerator * z**lost):
            return False
    return agrees(sum(constants, quotient * z), polynomial)


def is_signal_of(polynomial: Poly, terms: Sequence[Term[Poly]], variable: str, signal: ClosedForm) -> bool:
    """The transform of the signal is the sum of these."""
    if not signal._suits(variable):
        return False
    given = [PolyFraction(polynomial), *map(stored_fraction, terms)]
    found = signal._parts("z" if variable == "d" else variable)
    return bool(sum(map(in_z, given), constant(0)) == sum(found, constant(0)))


def restates_ascending(b: Poly, a: Poly, dividend: Ascending, divisor: Ascending) -> bool:
    return agrees(b, dividend.polynomial) and agrees(a, divisor.polynomial)


def is_divided_so_far(b: Poly, a: Poly, count: int, quotient: Ascending, remainder: Ascending) -> bool:
    """`b = a q + r`, where `q` has only the first `count` powers and `r` has none of them."""
    q, r = quotient.polynomial, remainder.polynomial
    if q.degree >= count or truncated(r, count - 1):
        return False
    terms = [(monomial(c, power, a._variable), q) for power, c in enumerate(a._scalars)]
    return sums_to([*terms, (r, ONE)], b)
