"""Problems with one right value, and the slips that are common to all of them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, monomial
from polylab.errors import InputError, ParseError
from polylab.exercises.differences import difference
from polylab.exercises.feedback import GIVE_EXACT, Feedback, Verdict, almost, correct, with_remark, wrong
from polylab.exercises.nearness import is_close
from polylab.exercises.problem import Problem, pieces_of
from polylab.exercises.properties import Scope, answer_names, explained, first_complaint, read_properties
from polylab.exercises.readers import PartReader, fraction, in_either_operator, number, polynomial
from polylab.exercises.spelling.chains import label_key
from polylab.exercises.spelling.intervals import Interval, asked_interval, ends_of, read_intervals
from polylab.exercises.spelling.signals import error_feedback_spelling, signals_in, transfer_spelling
from polylab.exercises.spelling.text import Spelling, inside
from polylab.notation.layout import Passage, parse_scalar, without_label
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import symbol
from polylab.notation.syntax import is_expanded

CLOSE = Fraction(11, 1000)
"""An answer whose coefficients are all this near is called close."""
CONTROLLER_SIGNALS = {("u", "e"): 1, ("u", "y"): -1}
"""A controller makes `u` of the error, and so of minus the output."""


def proportional(a: Poly, b: Poly) -> bool:
    """Whether they differ by a non-zero constant factor."""
    return a.monic() == b.monic()


def is_rounded(given: Poly | PolyFraction, exact: Poly | PolyFraction) -> bool:
    """Whether `given` looks like `exact` written in rough decimals."""
    return bool(exact) and is_close([given], [exact], CLOSE)


def close() -> Feedback:
    return almost("close", f"That is close. {GIVE_EXACT}")


def compare(given: Poly | PolyFraction, expected: Poly | PolyFraction) -> Feedback:
    """Equality, with a name for each usual way to miss it."""
    if given == expected:
        return correct()
    if given == -expected:
        return almost("the sign", "Check the sign.")
    if is_rounded(given, expected):
        return close()
    remark = difference(given, expected)
    if isinstance(given, PolyFraction) or isinstance(expected, PolyFraction):
        if given * expected == 1:
            return almost("upside down", "Numerator and denominator are exchanged.")
        return wrong("", "{}", remark)
    if expected.degree <= 0 and given.degree <= 0:
        return wrong("", "{}", remark)
    if given and proportional(given, expected):
        return almost("a constant factor", "That is right but for a constant factor.")
    if given == expected.reversed():
        return almost("coefficients reversed", "The coefficients are in the opposite order.")
    if given.degree != expected.degree:
        return wrong("the degree" if given else "", "{}", remark)
    powers = [power for power, c in enumerate((given - expected)._scalars) if c]
    if len(powers) == 1 and expected.degree >= 2:
        term = say("the coefficient of ${}$", monomial(1, powers[0], expected.variable))
        return almost("one coefficient", "All is right but {}.", term if powers[0] else "the constant term")
    return wrong("", "{}", remark)


def _is_multiplied_out(piece: Passage, problem: Problem) -> bool:
    return is_expanded(in_either_operator(lambda names: parse_scalar(*without_label(piece, names)), problem.vocabulary))


def judge_expansion(text: str, feedback: Feedback, problem: Problem) -> Feedback:
    """The feedback where brackets are to be multiplied out. To echo them multiplied out would do the task."""
    pieces = pieces_of(text, list(problem.parts))
    if feedback.verdict is not Verdict.CORRECT or all(_is_multiplied_out(piece, problem) for piece in pieces):
        return feedback
    feedback = almost("not multiplied out", "That is equal to the answer. Now multiply out the brackets.")
    return replace(feedback, read_as=say("{}", text.strip()))


class FractionProblem(Problem):
    """Its answer may be one fraction, which may then be given as an equation between an output and an input."""

    parts: Mapping[str, PartReader] = {"": fraction}
    example = "a fraction, such as (s + 1)/(s^2 + 4)"
    signals: Mapping[tuple[str, str], int] = {("y", "u"): 1, ("u", "e"): 1}
    """Outputs with their inputs, and the sign of the fraction between them."""

    def respell(self, text: str) -> Spelling | None:
        # `Y(s)/U(s) = …` is a label.
        if self.parts.get("") is fraction and not re.match(r"\w(\(\w\))?\s*/\s*[uUeEyY](\(\w\))?\s*=", text):
            found = set(signals_in(text))
            if found == {"u", "r", "y"} and self.signals is CONTROLLER_SIGNALS:
                return error_feedback_spelling(text, self.vocabulary)
            for (output, source), sign in self.signals.items():
                if found == {output, source}:
                    return transfer_spelling(text, output, source, self.vocabulary, sign)
        return super().respell(text)


def _reader_for(value: Poly | PolyFraction, expanded: bool) -> PartReader:
    if isinstance(value, PolyFraction):
        return fraction
    return polynomial if value.degree > 0 or expanded else number


class Value(FractionProblem, kind="value"):
    """`answer` is a number, polynomial or fraction, or a table of named ones. `expanded` refuses brackets.

    `properties` explain a wrong answer; in them a single answer is called `name`. `interval` says that the answer
    holds the ends of an interval, as `L < k < U` does. `controller` says that a fraction is one, `labels` gives other
    ways to name a part, and `unit` is what may follow a number.
    """

    wording = ("name", "properties", "interval", "controller", "labels", "unit")

    def __init__(
        self,
        answer: Any,
        expanded: bool = False,
        *,
        name: str = "answer",
        properties: Sequence[Mapping[str, str]] = (),
        interval: str | Sequence[str] = (),
        controller: bool = False,
        labels: Mapping[str, str] | None = None,
        unit: str | Sequence[str] = (),
        **symbols: str,
    ) -> None:
        super().__init__(**symbols)
        named = answer if isinstance(answer, Mapping) else {"": answer}
        fractions = [self.given_fraction(value, "answer") for value in named.values()]
        self.expected = [f if f.denominator.degree > 0 else self.given(f, "answer") for f in fractions]
        self.expanded = self.wants_expansion = expanded
        self.parts = {part: _reader_for(value, expanded) for part, value in zip(named, self.expected, strict=True)}
        examples: dict[PartReader, str] = {
            number: "a number, such as 3/2",
            fraction: "a fraction, such as (s + 1)/(s + 2)",
        }
        if "" in named:
            example = examples.get(self.parts[""], Problem.example)
            self.example = re.sub(r"(?<![a-z])s\b", self.vocabulary.variable or "s", example)
        else:
            self.example = "; ".join(f"{part} = …" for part in named)
        self._names = answer_names(self.parts, name)
        self._properties = read_properties(properties, self._scope(self.expected))
        templates = interval if isinstance(interval, list | tuple) else [interval]
        self._intervals = [self._asked(template) for template in templates]
        if controller:
            self.signals = CONTROLLER_SIGNALS
        labels = labels or {}
        if not isinstance(labels, Mapping) or not all(part in self._names for part in labels.values()):
            raise InputError('labels must give the name of a part for each label, as { "||G||^2" = "x" } does')
        self._labels = {label_key(label): part for label, part in labels.items()}
        units = unit if isinstance(unit, list | tuple) else [unit]
        if not all(isinstance(each, str) and each for each in units):
            raise InputError(f'unit must be a text, such as "s", or a list of texts; got {unit!r}')
        self._units = list(map(str, units))

    def _asked(self, template: object) -> Interval:
        asked = asked_interval(str(template), set(self._names))
        if asked is None or set(self.parts.values()) != {number}:
            raise InputError(
                f'interval must have the numbers of the answer as its ends, as "L < k < U" has; got {template!r}'
            )
        return asked

    def _scope(self, values: Sequence[Poly | PolyFraction]) -> Scope:
        return Scope(dict(zip(self._names, values, strict=True)), self.vocabulary)

    def note_statement(self, statement: str) -> None:
        """A formula such as `$L < k < U$` in the statement is the `interval`, if none was given."""
        if not self._intervals and set(self.parts.values()) == {number}:
            found = (asked_interval(formula, set(self._names)) for formula in statement.split("$")[1::2])
            self._intervals = [interval for interval in found if interval]

    @property
    def solution(self) -> str:
        return self.written(*self.expected)

    def fitted(self, text: str) -> str:
        """Without the unit after a number."""
        for unit in self._units:
            text = re.sub(
                rf"((?:^|[=≈,;(])\s*[-+−]?[\d./]+)\s*{re.escape(unit)}(?=\s*(?:$|[=≈,;)]|and\b))", r"\1", text
            )
        return text

    def _with_own_names(self, text: str) -> str:
        """With the name of its part for each of the `labels`."""

        def renamed(found: re.Match[str]) -> str:
            return f"{found[1]} {self._labels.get(label_key(found[2]), found[2])}"

        return re.sub(r"(^|[,;=\n]|\band\b)((?:(?!\band\b)[^,;=≈\n])+)(?=[=≈])", renamed, text).strip()

    def respell(self, text: str) -> Spelling | None:
        text = self._with_own_names(self.fitted(text)) if self._labels else self.fitted(text)
        given = read_intervals(text, self._intervals[0].name) if self._intervals else None
        if given is None:
            return super().respell(text)
        if len(given) > 1:
            raise ParseError("the answer is a single interval: write its two conditions with 'and', not 'or'")
        readings = [ends_of(given[0], asked, set(self._names), self.vocabulary) for asked in self._intervals]
        ends, flaw = next((reading for reading in readings if reading[0]), readings[0])
        plain = self.written(*(ends[name] for name in self._names)) if ends else ""
        return Spelling(plain, given[0].shown(self.vocabulary), flaw)

    def judge_text(self, text: str, answer: list[Any]) -> Feedback:
        feedback = self.judge(*answer)
        if feedback.verdict is Verdict.CORRECT and len(self._names) == 2 and self._intervals:
            return with_remark(feedback, self._about_brackets(text.strip(), self._intervals[0]))
        return judge_expansion(text, feedback, self) if self.expanded else feedback

    @staticmethod
    def _about_brackets(text: str, asked: Interval) -> Phrase:
        """`[2, 14]` is a right list of the two ends, even where it would be the wrong interval."""
        is_closed = inside(text, "[") is not None
        if inside(text, "([") is None or all(end and end.is_closed == is_closed for end in (asked.low, asked.high)):
            return say("")
        return say("That was read as a list of the two ends. As an interval, its brackets would not be right.")

    def judge(self, *answer: Any) -> Feedback:
        results = dict(zip(self.parts, map(compare, answer, self.expected), strict=True))
        missed = [name for name, result in results.items() if result.verdict is not Verdict.CORRECT]
        if not missed:
            return correct()
        # The properties of a real answer are written for real numbers.
        is_complex = any(
            right.is_real and not given.is_real for given, right in zip(answer, self.expected, strict=True)
        )
        complaint = say("") if is_complex else first_complaint(self._properties, self._scope(answer))
        first = results[missed[0]]
        if len(results) == 1:
            return explained(first, complaint)
        if list(answer[::-1]) == self.expected:
            return almost("exchanged", "The values are right, but exchanged.")
        if len(missed) == 1:
            advice = first.phrase if first.verdict is Verdict.ALMOST or not complaint else complaint
            return almost(f"{missed[0]} alone", "All is right but ${}$. {}", symbol(missed[0]), advice)
        advice = complaint or say("Take ${}$: {}", symbol(missed[0]), first.phrase)
        if len(missed) == len(results):
            return wrong("", "None of the values is right. {}", advice)
        return wrong("", "{} of the {} values are wrong. {}", len(missed), len(results), advice)


class Guess(Value):
    """A reader's prediction of a polynomial, which may turn out to be a constant."""

    def __init__(self, answer: Poly, variable: str, parameters: tuple[str, ...]) -> None:
        super().__init__(answer, variable=variable, parameters=" ".join(parameters))
        self.parts = {"": polynomial}
        self.example = "a number or a polynomial"
        if not answer.is_exact:
            self.allowance = CLOSE
