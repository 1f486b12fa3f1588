"""Partial fractions by Heaviside's cover-up rule.

All arithmetic is exact. Where the poles are floats, only what the steps show `is_rounded`.
"""

from __future__ import annotations

from typing import NamedTuple

from polylab.algebra.poly import Poly, constant, generator
from polylab.notation.phrase import Phrase, say
from polylab.results.signals.partial import Factored, Term
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.trace import Question
from polylab.textbook.scalar.sylvester import sylvester_matrix
from polylab.textbook.signals.identities import are_times_z, is_highest_term, is_left_after, is_over_z, is_split


class Parts(NamedTuple):
    polynomial: Poly
    terms: list[Term[Poly]]


def quotient_at_roots(top: Poly, bottom: Poly, factor: Poly) -> Poly:
    """The polynomial of lower degree than the factor that equals `top/bottom` at its one or two roots."""
    top = top % factor
    bottom = bottom % factor
    if bottom.degree > 0:
        # Multiplying by the value at the other root makes the denominator real, as for complex numbers.
        other_root = -generator(factor.variable) - factor._at(1) / factor._at(2)
        conjugate = bottom(other_root)
        top = top * conjugate % factor
        bottom = bottom * conjugate % factor
    return top // bottom


def _over_z(log: Log, H: Factored, is_rounded: bool) -> Factored:
    z = generator("z")
    if not H.numerator._at(0):
        result = Factored(H.numerator // z, H.factors)
    else:
        at_origin = sum(power for factor, power in H.factors if factor == z)
        result = Factored(H.numerator, ((z, at_origin + 1), *(pair for pair in H.factors if pair[0] != z)))
    if log:
        log.step(
            say("Divide by $z$, and expand $F = H/z$ instead."),
            say("The transforms in the table have a factor $z$, as $z/(z - p)$ has. It is put back at the end."),
            Facts(F=result.numeric() if is_rounded else result),
            check=Claim(is_over_z, H),
        )
    return result


def _without_polynomial(log: Log, H: Factored, is_rounded: bool) -> tuple[Poly, Factored]:
    quotient, remainder = divmod(H.numerator, H.denominator)
    rest = Factored(remainder, H.factors)
    if log and quotient:
        log.step(
            say("Divide the numerator by the denominator, which gives a polynomial $q$ and a rest $R$."),
            say("Partial fractions vanish at infinity, so they can add up only to a strictly proper fraction."),
            Facts(q=quotient.numeric(), R=rest.numeric()) if is_rounded else Facts(q=quotient, R=rest),
            check=Claim(is_split, H),
        )
    return quotient, rest


def _cover_up_words(H: Factored, term: Term[Poly]) -> tuple[Phrase, Phrase]:
    factor = term.factor
    x = generator(factor.variable)
    covered = term._below
    left = Factored(H.numerator, H.factors[1:])
    reason = say("Covering up multiplies by ${}$, which makes every other term zero there.", covered)
    if factor.degree == 1:
        root = constant(-factor._at(0) / factor._at(1))
        return say("Cover up ${}$, and put ${} = {}$ into what is left, ${}$.", covered, x, root, left), reason
    lowered = -(factor - x**2 * factor._lead) // factor._lead
    action = say(
        "Cover up ${}$, and find the linear numerator that equals what is left, ${}$, at both of its roots. There "
        "${} = {}$, which removes all higher powers.",
        covered,
        left,
        x**2,
        lowered,
    )
    return action, reason


def _terms_of_first_factor(log: Log, H: Factored, is_rounded: bool) -> list[Term[Poly]]:
    """One for each power of the factor, from the highest down. Those that are zero are left out."""
    (factor, highest), *other_factors = H.factors
    others = Factored(constant(1), tuple(other_factors)).denominator
    _assume_apart(log, factor, [other for other, _ in other_factors])
    terms = []
    for power in range(highest, 0, -1):
        # H has this power of the factor, and the same terms as the whole fraction in this power and the lower ones.
        term = Term(quotient_at_roots(H.numerator, others, factor), factor, power)
        if term.numerator:
            terms.append(term)
        if log:
            shown = term.numeric() if is_rounded else term
            log.step(
                *_cover_up_words(H.numeric() if is_rounded else H, shown),
                shown,
                question=Question(say("What is the numerator over ${}$?", shown._below), shown.numerator),
                check=Claim(is_highest_term, H),
            )
        if power == 1:
            break
        rest = Factored((H.numerator - term.numerator * others) // factor, ((factor, power - 1), *other_factors))
        if log:
            log.step(
                say("Subtract that term, and cancel one factor ${}$.", shown.factor),
                say("The difference has a lower power of the factor, so its next term can be covered up in turn."),
                Facts(R=rest.numeric() if is_rounded else rest),
                check=Claim(is_left_after, H, term.numerator),
            )
        H = rest
        if not H.numerator:
            break
    return terms


def _assume_apart(log: Log, factor: Poly, others: list[Poly]) -> None:
    """Values of the parameters for which poles meet need another expansion."""
    for other in others:
        if log and (factor.parameters or other.parameters):
            log.assume_nonzero(sylvester_matrix(factor, other).det()._lead)


def _times_z(log: Log, parts: Parts, is_rounded: bool) -> Parts:
    z = generator("z")
    polynomial = parts.polynomial * z
    terms = []
    for term in parts.terms:
        if term.factor != z:
            terms.append(Term(term.numerator * z, term.factor, term.power))
        elif term.power > 1:
            terms.append(Term(term.numerator, z, term.power - 1))
        else:
            polynomial += term.numerator
    if log:
        named: dict[str, Poly | Term[Poly]] = {"H_0": polynomial}
        named |= {f"H_{number}": term for number, term in enumerate(terms, 1)}
        log.step(
            say("Multiply each part by $z$ again."),
            say("These add up to $H$, and each has the form in which the table lists it."),
            Facts(**{name: part.numeric() if is_rounded else part for name, part in named.items()}),
            check=Claim(are_times_z, parts.terms, parts.polynomial),
        )
    return Parts(polynomial, terms)


def cover_up(log: Log, H: Factored, variable: str, is_rounded: bool) -> Parts:
    """The polynomial part and the terms of a fraction in lowest terms, whose factors are linear or quadratic."""
    if variable == "z":
        H = _over_z(log, H, is_rounded)
    polynomial, H = _without_polynomial(log, H, is_rounded)
    terms = []
    for index, first in enumerate(H.factors):
        reordered = Factored(H.numerator, (first, *H.factors[:index], *H.factors[index + 1 :]))
        terms += _terms_of_first_factor(log, reordered, is_rounded)
    parts = Parts(polynomial, terms)
    return _times_z(log, parts, is_rounded) if variable == "z" else parts
