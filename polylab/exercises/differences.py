"""What can be said of a wrong value, in the student's own numbers, without showing the right one."""

from __future__ import annotations

import itertools

from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix
from polylab.algebra.poly import Poly, constant, monomial
from polylab.exact.scalar import irreducible_factors
from polylab.notation.phrase import Phrase, joined, say
from polylab.notation.printing import Printed, complex_number, counted, symbol
from polylab.solvers.scalar.roots import located

_LONGEST_WITH_ROOTS = 400
"""Characters of a polynomial whose roots are listed. A longer one may have roots that no float holds."""


def listed(items: list[Phrase]) -> Phrase:
    """`a, b and c`."""
    return joined([joined([*items[:-1]], ", "), items[-1]], " and ")


def _approximately(root: complex) -> Phrase:
    text = complex_number(root).replace(" + ", " ± ")
    if root.imag and not root.real:
        text = f"±{text}"
    return say("about ${}$", Printed(text, text.replace("±", r"\pm ").replace("e", r"\mathrm{e}")))


def roots_of(p: Poly) -> Phrase:
    """The distinct roots in words: exact where they are rational, and else to four digits."""
    if p.degree <= 0:
        return say("none" if p else "all numbers")
    if p.parameters or not p.is_real or len(str(p)) > _LONGEST_WITH_ROOTS:
        return say("the roots of ${}$", p) if p.degree > 1 else say("${}$", constant(-p.monic()._at(0)))
    roots = []
    for factor, _ in irreducible_factors(p):
        pieces = [piece for piece, _ in irreducible_factors(factor, gaussian=True)] if factor.degree == 2 else [factor]
        if pieces[0].degree == 1:
            roots += [say("${}$", constant(-piece._at(0))) for piece in pieces]
        else:
            roots += [_approximately(root) for root, _ in located(factor) if root.imag >= 0]
    return listed(roots)


def its_roots(p: Poly, noun: str) -> Phrase:
    """As in "poles at 1 and 2", or "no pole"."""
    if p.degree == 0:
        return say("no {}", noun)
    return say("{} at {}", f"a {noun}" if p.degree == 1 else f"{noun}s", roots_of(p))


def _too(given: Poly, expected: Poly) -> str:
    if not given._is_rational() or not expected._is_rational():
        return "not right"
    return "too large" if given._lead > expected._lead else "too small"


def _between_numbers(given: Poly, expected: Poly) -> Phrase:
    if expected.is_real and not given.is_real:
        return say("${}$ is not real, and the answer is.", given)
    if set(given.parameters) != set(expected.parameters):
        name = min(set(given.parameters) ^ set(expected.parameters))
        verb = "should not" if name in given.parameters else "should"
        return say("${}$ is not right: it {} depend on ${}$.", given, verb, symbol(name))
    return say("${}$ is {}.", given, _too(given, expected))


def _between_roots(given: Poly, expected: Poly, noun: str) -> Phrase:
    """About roots that one of two polynomials has and the other lacks. Only the student's are named."""
    shared, extra, missing = cofactors(given, expected)
    if extra.degree > 0:
        factor, _ = min(irreducible_factors(extra) if extra.is_real else [(extra, 1)], key=lambda pair: pair[0].degree)
        subject = f"a {noun}" if factor.degree == 1 else f"{noun}s"
        if not expected % factor:
            return say("It has {} at {} more often than it should.", subject, roots_of(factor))
        return say("It has {} at {}, which the right answer lacks.", subject, roots_of(factor))
    if missing.degree > 0 and shared.degree > 0:
        return say("Its {}s ({}) are right, but it needs {} more.", noun, roots_of(shared), missing.degree)
    if missing.degree <= 0:
        return say("")
    return say("It has no {}, but the right answer has {}.", noun, counted(missing.degree, noun))


def _between_polynomials(given: Poly, expected: Poly) -> Phrase:
    if not given:
        return say("It is not zero.")
    if given.degree != expected.degree:
        return say(
            "Its degree is {}, which is too {}.", given.degree, "high" if given.degree > expected.degree else "low"
        )
    power = (given - expected).degree
    if given._at(power):
        term = say("the term ${}$ is not", monomial(given._at(power), power, expected.variable))
    else:
        term = say("a term of degree {} is missing", power)
    return joined([say("The degree is right, but {}.", term), _between_roots(given, expected, "root")])


def regular_point(*polys: Poly) -> int:
    """A small whole number at which none vanishes: that of the static gain, if it will do."""
    start = 1 if any(p.degree > 0 and p.variable in ("z", "d") for p in polys) else 0
    return next(n for n in itertools.count(start) if all(p._value_at(constant(n)._at(0)) for p in polys if p))


def value_at(value: Poly | PolyFraction, point: int) -> Poly:
    return constant(value._value_at(constant(point)._at(0)))


def _between_fractions(given: PolyFraction, expected: PolyFraction) -> Phrase:
    if not given or not expected:
        return say("${}$ is not zero.", given) if given else say("It is not zero.")
    poles = _between_roots(given.denominator, expected.denominator, "pole")
    if poles:
        return poles
    zeros = _between_roots(given.numerator, expected.numerator, "zero")
    if zeros:
        return say("Its poles are right. {}", zeros)
    point = regular_point(*given._polys())
    ours, theirs = value_at(given, point), value_at(expected, point)
    return say(
        "Its poles and zeros are right, but not its gain: at ${} = {}$ its value is ${}$, which is {}.",
        symbol(expected.variable),
        point,
        ours,
        _too(ours, theirs),
    )


def difference(given: Poly | PolyFraction, expected: Poly | PolyFraction) -> Phrase:
    """What sets a number, a polynomial or a fraction apart from another, which is not equal to it."""
    given, expected = (PolyFraction(value).coprime() for value in (given, expected))
    if given.denominator.degree > 0 or expected.denominator.degree > 0:
        return _between_fractions(given, expected)
    if given.numerator.degree > 0 or expected.numerator.degree > 0:
        return _between_polynomials(given.numerator, expected.numerator)
    return _between_numbers(given.numerator, expected.numerator)


def unequal_entries(given: Matrix, expected: Matrix) -> list[tuple[int, int]]:
    """The places, counted from 1, at which two matrices of one shape differ."""
    rows = enumerate((given - expected).tolist(), 1)
    return [(i, j) for i, row in rows for j, entry in enumerate(row, 1) if entry]


def where_unequal(given: Matrix, expected: Matrix) -> Phrase:
    """As in "in entry (1, 2)"; empty for a single entry."""
    places = unequal_entries(given, expected)
    if given.shape == (1, 1):
        return say("")
    if len(places) > 3:
        return say(" in {}", counted(len(places), "entry", "entries"))
    return say(" in {} {}", "entry" if len(places) == 1 else "entries", listed([say("{}", str(x)) for x in places]))


def first_wrong_entry(given: Matrix, expected: Matrix) -> Phrase:
    """What sets the first unequal entry apart."""
    i, j = unequal_entries(given, expected)[0]
    entry = given[i - 1, j - 1]
    remark = difference(entry, expected[i - 1, j - 1])
    if given.shape == (1, 1):
        return remark
    if entry.numerator.degree <= 0 and entry.denominator.degree <= 0:
        return say("Take entry {}: {}", str((i, j)), remark)
    return say("Take entry {}, which is ${}$. {}", str((i, j)), entry, remark)
