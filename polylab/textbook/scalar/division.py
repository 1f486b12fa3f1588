"""Long division: `a = b·q + r` with `deg r < deg b`."""

from __future__ import annotations

from polylab.algebra.poly import Poly, monomial
from polylab.errors import DivisionByZero
from polylab.identities.scalar.divisibility import is_division
from polylab.identities.scalar.equations import is_division_layout
from polylab.notation.phrase import factor, formula, say
from polylab.notation.table import Table
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.trace import Marks, Question


def long_division(log: Log, a: Poly, b: Poly) -> tuple[Poly, Poly]:
    """The quotient and the remainder."""
    if not b:
        raise DivisionByZero("cannot divide by the zero polynomial")
    log.title(say("Divide ${}$ by ${}$.", a, b))
    layout = _Layout(a, b)
    quotient, remainder = a * 0, a
    layout.begin(log)
    while remainder.degree >= b.degree:
        log.assume_nonzero(b._lead)
        term = _leading_term(remainder) // _leading_term(b)
        before, quotient = remainder, quotient + term
        remainder = _without_leading_term(remainder) - term * _without_leading_term(b)
        layout.subtract(log, before, term, remainder)
    log.step(
        say("The quotient is ${}$ and the remainder is ${}$.", quotient, remainder),
        say("What is left has a lower degree than the divisor, so no multiple of the divisor can shorten it.")
        if remainder
        else say("Nothing is left: the division is exact."),
        Facts(q=quotient, r=remainder),
        check=Claim(is_division, a, b),
    )
    return quotient, remainder


def _leading_term(p: Poly) -> Poly:
    return monomial(p._lead, p.degree, p._variable)


def _without_leading_term(p: Poly) -> Poly:
    return p._like(p._scalars[:-1])


class _Layout:
    """The division as it is written on paper."""

    def __init__(self, a: Poly, b: Poly) -> None:
        self.a, self.b = a, b
        self.rows = [self._row(a)]
        self.labels = [formula(r"\text{dividend}")]

    def _row(self, p: Poly) -> tuple[Poly | None, ...]:
        terms = [monomial(p._at(n), n, p._variable) for n in range(max(self.a.degree, 0), -1, -1)]
        return tuple(term or None for term in terms) if p else (*[None] * (len(terms) - 1), p)

    def begin(self, log: Log) -> None:
        log.step(
            say("Write the dividend with one column for each power."),
            say("Each round will cancel the highest term that is left."),
            Table(tuple(self.rows), tuple(self.labels)),
            check=Claim(is_division_layout, self.a, self.b, 0),
        )

    def subtract(self, log: Log, before: Poly, term: Poly, after: Poly) -> None:
        if not log:
            return
        self.rows += [self._row(term * self.b), self._row(after)]
        self.labels += [formula(r"{} \cdot {}", factor(term), factor(self.b)), formula(r"\text{left}")]
        count = len(self.rows)
        log.step(
            say("Subtract ${}$ times the divisor.", factor(term)),
            say(
                r"${} \cdot {} = {}$, so the highest term cancels.",
                factor(term),
                factor(_leading_term(self.b)),
                _leading_term(before),
            ),
            Table(tuple(self.rows), tuple(self.labels), frozenset(range(2, count, 2))),
            marks=Marks(rows=(count - 2, count - 1)),
            question=Question(say("What is the next term of the quotient?"), term),
            check=Claim(is_division_layout, self.a, self.b, count // 2),
        )
