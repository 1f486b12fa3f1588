"""Cancelling a fraction, and building one to order."""

from __future__ import annotations

from typing import Any

from polylab.algebra.divisors import cofactors
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.values import compare, proportional
from polylab.exercises.problem import Problem, fraction
from polylab.solvers.stability import is_stable


class FractionProblem(Problem):
    parts = {"": fraction}
    example = "a fraction, such as (s + 1)/(s^2 + 4)"


class CoprimeForm(FractionProblem, kind="coprime_form"):
    """The fraction `of`, written with coprime numerator and denominator."""

    def __init__(self, of: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.fraction = self.given_fraction(of, "of")

    @property
    def solution(self) -> str:
        return str(self.fraction.coprime())

    def judge(self, *answer: Any) -> Feedback:
        (given,) = answer
        if given != self.fraction:
            return compare(given, self.fraction)
        if cofactors(*given._polys()).gcd.degree > 0:
            verdict = almost if given.denominator.degree < self.fraction.denominator.degree else wrong
            return verdict("not coprime", "That is the same fraction, but a common factor is left.")
        return correct()


class FractionWith(FractionProblem, kind="fraction_with"):
    """Any real fraction that shares the properties named in `like` with the `witness`.

    They are "zeros", "poles", "infinity" (the relative degree), "gain" (at 0), "stable" and "hidden unstable".
    """

    def __init__(self, witness: Any, like: list[str], **symbols: str) -> None:
        super().__init__(**symbols)
        self.witness, self.like = self.given_fraction(witness, "witness"), like

    @property
    def solution(self) -> str:
        return str(self.witness)

    def judge(self, *answer: Any) -> Feedback:
        (given,) = answer
        if not given or not given.is_real:
            return wrong("not real", "It must be real, and not zero.")
        (hidden, top, bottom), (model_hidden, model_top, model_bottom) = (
            cofactors(*h._polys()) for h in (given, self.witness)
        )
        tests = {
            "zeros": (lambda: proportional(top, model_top), "Its finite zeros are not the ones asked for."),
            "poles": (lambda: proportional(bottom, model_bottom), "Its finite poles are not the ones asked for."),
            "infinity": (
                lambda: given.relative_degree == self.witness.relative_degree,
                "At infinity it is not as asked: compare the degrees of numerator and denominator.",
            ),
            "gain": (
                lambda: bottom(0) != 0 and given(0) == self.witness(0),
                "Its value at 0 is not the one asked for.",
            ),
            "stable": (lambda: is_stable(given) == is_stable(self.witness), "Look at its poles, after cancelling."),
            "hidden unstable": (
                lambda: is_stable(hidden) == is_stable(model_hidden),
                "Look at the roots that numerator and denominator share, as you wrote them.",
            ),
        }
        failed = [name for name in self.like if not tests[name][0]()]
        if not failed:
            return correct()
        return (almost if len(failed) == 1 and len(self.like) > 2 else wrong)(failed[0], tests[failed[0]][1])
