"""Cancelling a fraction, and building one to order."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly
from polylab.exercises.differences import its_roots, regular_point, value_at
from polylab.exercises.feedback import Feedback, Verdict, almost, correct, wrong
from polylab.exercises.kinds.values import FractionProblem, compare, proportional
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import symbol
from polylab.solvers.stability import count_roots, is_stable


class CoprimeForm(FractionProblem, kind="coprime_form"):
    """The fraction `of`, written with coprime numerator and denominator."""

    wants_expansion = True

    def __init__(self, of: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.fraction = self.given_fraction(of, "of")

    @property
    def solution(self) -> str:
        return str(self.fraction.coprime())

    def judge(self, *answer: Any) -> Feedback:
        (given,) = answer
        if given != self.fraction:
            feedback = compare(given, self.fraction)
            return feedback if feedback.verdict is Verdict.ALMOST else self._other_value(given)
        shared = cofactors(*given._polys()).gcd
        if shared.degree > 0:
            verdict = almost if given.denominator.degree < self.fraction.denominator.degree else wrong
            return verdict(
                "not coprime",
                "That is the same fraction, but ${}$ and ${}$ still have a common factor, of degree {}.",
                *given._polys(),
                shared.degree,
            )
        return correct()

    def _other_value(self, given: PolyFraction) -> Feedback:
        point = regular_point(given.denominator, self.fraction.denominator, (given - self.fraction).numerator)
        return wrong(
            "",
            "Cancelling changes no value. But at ${} = {}$ yours is ${}$, and the given fraction is ${}$.",
            symbol(self.vocabulary.variable or "s"),
            point,
            value_at(given, point),
            value_at(self.fraction, point),
        )


def _zeros(given: PolyFraction, model: PolyFraction) -> Phrase | None:
    top = given.coprime().numerator
    if proportional(top, model.coprime().numerator):
        return None
    return say("Its finite zeros are not the ones asked for: its numerator ${}$ has {}.", top, its_roots(top, "root"))


def _poles(given: PolyFraction, model: PolyFraction) -> Phrase | None:
    bottom = given.coprime().denominator
    if proportional(bottom, model.coprime().denominator):
        return None
    return say(
        "Its finite poles are not the ones asked for: its denominator ${}$ has {}.", bottom, its_roots(bottom, "root")
    )


def _infinity(given: PolyFraction, model: PolyFraction) -> Phrase | None:
    if given.relative_degree == model.relative_degree:
        return None
    degrees = (p.degree for p in given._polys())
    return say("At infinity it is not as asked: its numerator has degree {}, and its denominator degree {}.", *degrees)


def _gain(given: PolyFraction, model: PolyFraction) -> Phrase | None:
    if not value_at(given.coprime().denominator, 0):
        return say("It has a pole at 0, and so no value there.")
    if value_at(given, 0) == value_at(model, 0):
        return None
    return say("Its value at 0 is ${}$, which is not the one asked for.", value_at(given, 0))


def _stable(given: PolyFraction, model: PolyFraction) -> Phrase | None:
    if is_stable(given) == is_stable(model):
        return None
    bottom = given.coprime().denominator
    return say("After cancelling, its denominator is ${}$, which is {}.", bottom, count_roots(bottom).describe())


def _hidden(h: PolyFraction) -> Poly:
    return cofactors(h.numerator, h.denominator).gcd


def _hidden_unstable(given: PolyFraction, model: PolyFraction) -> Phrase | None:
    hidden = _hidden(given)
    if is_stable(hidden) == is_stable(_hidden(model)):
        return None
    if hidden.degree == 0:
        return say("As you wrote them, numerator and denominator share no root.")
    return say(
        "As you wrote them, numerator and denominator share ${}$, which is {}.", hidden, count_roots(hidden).describe()
    )


_COMPLAINTS = {
    "zeros": _zeros,
    "poles": _poles,
    "infinity": _infinity,
    "gain": _gain,
    "stable": _stable,
    "hidden unstable": _hidden_unstable,
}
"""For each property, what to say of a fraction that differs from the model in it."""


class FractionWith(FractionProblem, kind="fraction_with"):
    """Any real fraction that shares the properties named in `like` with the `witness`.

    They are "zeros", "poles", "infinity" (the relative degree), "gain" (at 0), "stable" and "hidden unstable".
    """

    def __init__(self, witness: Any, like: list[str], **symbols: str) -> None:
        super().__init__(**symbols)
        for name in like:
            check_choice(name, "each of like", _COMPLAINTS)
        self.witness = self.given_fraction(witness, "witness")
        self.like = like
        self.is_open = set(like) <= {"infinity", "stable"}

    @property
    def solution(self) -> str:
        return str(self.witness)

    def judge(self, *answer: Any) -> Feedback:
        (given,) = answer
        if not given:
            return wrong("not real", "It must not be zero.")
        if not given.is_real:
            return wrong("not real", "It must be real, and ${}$ is not.", given)
        complaints = {name: _COMPLAINTS[name](given, self.witness) for name in self.like}
        failed = [name for name, complaint in complaints.items() if complaint]
        if not failed:
            return correct()
        verdict = almost if len(failed) == 1 and len(self.like) > 2 else wrong
        return verdict(failed[0], "{}", complaints[failed[0]])
