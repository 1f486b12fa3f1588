"""The power series of a fraction, by long division from the lowest power of `1/s`, `1/z` or `d`."""

from __future__ import annotations

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, constant, monomial
from polylab.identities.signals import SMALL, ascending
from polylab.notation.phrase import factor, say
from polylab.results.signals.series import Ascending, small_power
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.trace import Question
from polylab.textbook.signals.identities import is_divided_so_far, restates_ascending


def power_series(log: Log, h: PolyFraction, start: int, count: int, is_rounded: bool) -> Poly:
    """The `count` coefficients from the power `start` on. `h` is exact, and only what is shown `is_rounded`."""
    b, a = ascending(h, start)

    def shown(p: Poly, lowest: int = start) -> Ascending:
        return Ascending(p.numeric() if is_rounded else p, lowest, h.variable)

    if log:
        log.step(
            say("Write the fraction as $b/a$ in rising powers of ${}$.", small_power(h.variable, 1)),
            say("The division then starts with the earliest term, and each round reaches one power further."),
            Facts(b=shown(b), a=shown(a, 0)),
            check=Claim(restates_ascending, b, a),
        )
    log.assume_nonzero(a._at(0))
    quotient = b * 0
    remainder = b
    for power in range(count):
        # Here b = a·quotient + remainder, and the remainder has no lower power than this one.
        first = monomial(remainder._at(power), power, SMALL)
        if not first:
            continue
        term = first // a._at(0)
        quotient += term
        remainder -= term * a
        if log:
            coefficient = constant(term._lead)
            log.step(
                say("Add ${}$ to the quotient $q$, and subtract that times $a$ from what is left.", shown(term)),
                say(
                    r"${} \cdot {} = {}$, so the first term that was left cancels.",
                    factor(shown(term)),
                    factor(shown(constant(a._at(0)), 0)),
                    shown(first),
                ),
                Facts(q=shown(quotient), r=shown(remainder)),
                question=Question(
                    say("What is the coefficient of the next term of the quotient?"),
                    coefficient.numeric() if is_rounded else coefficient,
                ),
                check=Claim(is_divided_so_far, b, a, power + 1),
            )
    if log:
        log.step(
            say("The quotient holds the first {} terms of the series, zeros included.", count),
            say("What is left starts at a higher power, so it can only add later terms.")
            if remainder
            else say("Nothing is left, so the series ends here."),
            Facts(q=shown(quotient), r=shown(remainder)),
            check=Claim(is_divided_so_far, b, a, count),
        )
    return quotient
