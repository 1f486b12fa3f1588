"""Problems with one right value, and the slips that are common to all of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly
from polylab.exercises.feedback import Feedback, Verdict, almost, correct, wrong
from polylab.exercises.problem import Problem, fraction, number, polynomial
from polylab.notation.layout import Passage, parse_scalar, without_label
from polylab.notation.phrase import say
from polylab.notation.printing import symbol
from polylab.notation.syntax import is_expanded


def proportional(a: Poly, b: Poly) -> bool:
    """Whether they differ by a non-zero constant factor."""
    return a.monic() == b.monic()


def is_rounded(given: Poly, exact: Poly) -> bool:
    """Whether `given` looks like `exact` written in rounded decimals."""
    if given.degree != exact.degree or given.parameters or exact.parameters or not exact:
        return False
    if max(len(str(c)) for c in (*given._scalars, *exact._scalars)) > 100:
        return False
    return bool(np.allclose(given._array(), exact._array(), rtol=0.011, atol=0))


def compare(given: Poly | PolyFraction, expected: Poly | PolyFraction) -> Feedback:
    """Equality, with a name for each usual way to miss it."""
    if given == expected:
        return correct()
    if given == -expected:
        return almost("the sign", "Check the sign.")
    if isinstance(given, PolyFraction) or isinstance(expected, PolyFraction):
        if given * expected == 1:
            return almost("upside down", "Numerator and denominator are exchanged.")
        return wrong("", "That is not equal to the fraction asked for.")
    if is_rounded(given, expected):
        return almost("rounded", "That is close. Give the exact numbers, as fractions if need be.")
    if expected.degree <= 0 and given.degree <= 0:
        return wrong("", "That is not the number.")
    if given and proportional(given, expected):
        return almost("a constant factor", "That is right but for a constant factor.")
    if given == expected.reversed():
        return almost("coefficients reversed", "The coefficients are in the opposite order.")
    if given.degree != expected.degree:
        return wrong("the degree", "The degree is not {}.", given.degree) if given else wrong("", "It is not zero.")
    difference = [power for power, c in enumerate((given - expected)._scalars) if c]
    if len(difference) == 1 and expected.degree >= 2:
        variable = symbol(expected.variable)
        return almost("one coefficient", "All is right but the coefficient of ${}^{{}}$.", variable, difference[0])
    return wrong("", "The degree is right, but the coefficients are not.")


def unexpanded(text: str, problem: Problem) -> Feedback | None:
    """The feedback for a right polynomial that still has brackets in it. Echoing it multiplied out would tell."""
    if is_expanded(parse_scalar(*without_label(Passage.of(text), problem.vocabulary))):
        return None
    feedback = almost("not multiplied out", "That is equal to the answer. Now multiply out the brackets.")
    return replace(feedback, read_as=say("{}", text.strip()))


class Value(Problem, kind="value"):
    """`answer` is a number, polynomial or fraction, or a table of named ones. `expanded` refuses brackets."""

    def __init__(self, answer: Any, expanded: bool = False, **symbols: str) -> None:
        super().__init__(**symbols)
        named = answer if isinstance(answer, Mapping) else {"": answer}
        fractions = [self.given_fraction(value, "answer") for value in named.values()]
        self.expected = [f if f.denominator.degree > 0 else self.given(f, "answer") for f in fractions]
        self.expanded = expanded
        self.parts = {
            name: fraction
            if isinstance(value, PolyFraction)
            else polynomial
            if value.degree > 0 or expanded
            else number
            for name, value in zip(named, self.expected, strict=True)
        }
        if "" not in named:
            self.example = "; ".join(f"{name} = …" for name in named)
        elif self.parts[""] is not polynomial:
            self.example = (
                "a number, such as 3/2" if self.parts[""] is number else "a fraction, such as (s + 1)/(s + 2)"
            )

    @property
    def solution(self) -> str:
        return self.written(*self.expected)

    def judge_text(self, text: str, answer: list[Any]) -> Feedback:
        feedback = self.judge(*answer)
        return (self.expanded and feedback.verdict is Verdict.CORRECT and unexpanded(text, self)) or feedback

    def judge(self, *answer: Any) -> Feedback:
        results = [compare(given, expected) for given, expected in zip(answer, self.expected, strict=True)]
        missed = [
            name for name, result in zip(self.parts, results, strict=True) if result.verdict is not Verdict.CORRECT
        ]
        if len(results) == 1 or not missed:
            return results[0]
        if list(answer[::-1]) == self.expected:
            return almost("exchanged", "The values are right, but exchanged.")
        if len(missed) == 1:
            near = results[list(self.parts).index(missed[0])]
            advice = say(" {}", near.phrase) if near.verdict is Verdict.ALMOST else ""
            return almost(f"{missed[0]} alone", "All is right but ${}$.{}", symbol(missed[0]), advice)
        if len(missed) == len(results):
            return wrong("", "None of the values is right.")
        return wrong("", "{} of the {} values are wrong.", len(missed), len(results))


class Guess(Value):
    """A reader's prediction of a polynomial, which may turn out to be a constant."""

    def __init__(self, answer: Poly, variable: str, parameters: tuple[str, ...]) -> None:
        super().__init__(answer, variable=variable, parameters=" ".join(parameters))
        self.parts, self.approximate = {"": polynomial}, not answer.is_exact

    def judge(self, *answer: Any) -> Feedback:
        expected = self.expected[0]
        close = self.approximate and isinstance(expected, Poly) and is_rounded(answer[0], expected)
        return correct() if close else super().judge(*answer)
