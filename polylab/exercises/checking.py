"""From a typed text to its verdict: find its plain spelling, judge that exactly, and then allow for rounding."""

from __future__ import annotations

import copy
import itertools
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from polylab.algebra.value import Value
from polylab.errors import InexactWarning, InputError, LimitExceeded, ParseError
from polylab.exercises.feedback import GIVE_EXACT, WORST_FIRST, Feedback, Misfit, Verdict, almost, correct, sentence
from polylab.exercises.nearness import (
    FLOAT_TOLERANCE,
    candidates_within,
    is_close,
    mapped,
    polys_in,
    unrounded,
    with_numbers,
)
from polylab.exercises.readers import LONGEST_ANSWER, polynomial
from polylab.exercises.spelling.surds import rational_value, with_names
from polylab.exercises.spelling.text import Spelling, tidied
from polylab.notation.phrase import Phrase, joined, say

if TYPE_CHECKING:
    from polylab.exercises.problem import Problem

_NO_SOLUTION = re.compile(
    r"(there (is|are) )?(none|no( (solutions?|roots?|zeros?|poles?|inverse))?|impossible|unsolvable|not solvable"
    r"|∅|\\emptyset|\{ ?\}|(it )?does not exist|none exists?|no solution exists)\.?"
)
_NONE_WITH_A_REASON = re.compile(
    r"(there (is|are) )?(none|no (solutions?|inverse)( exists?)?|impossible|unsolvable|not solvable)"
    r"( ?[,:;.(–—-]| (because|since|as)\b)(?! ?\d)(?!.*\b(or|but|unless|except|otherwise)\b).*[a-z]{3}.*"
)
"""The reason is not judged, but it must be words, and offer no other answer."""
_THERE_IS_NONE = say("there is none")
_FOR_STUDENTS = {
    "from_coefficients": "this is a matrix or a list, but one expression is asked for: work it out, and type that",
    ".inverse()": "powers and inverses of a matrix are not computed here: work it out, and type the result",
}
"""What to say in the place of an error that has this advice for programmers."""


@dataclass(frozen=True)
class Reading:
    """What a text was understood as."""

    spelling: Spelling
    answer: list[object]
    """Empty if there is a `refusal`."""
    refusal: Feedback | None = None
    """A verdict that needs no look at the problem's numbers."""
    is_inexact: bool = False
    """Whether an irrational number was rounded on the way."""


@contextmanager
def quietly() -> Iterator[list[warnings.WarningMessage]]:
    """Collects the warnings, which are for programmers. A student is told in the feedback."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield caught


def has_rounded(caught: list[warnings.WarningMessage]) -> bool:
    return any(issubclass(warning.category, InexactWarning) for warning in caught)


def _read_spelling(problem: Problem, spelling: Spelling) -> Reading:
    if spelling.alternatives:
        return Reading(spelling, [])
    if spelling.flaw and spelling.flaw.verdict is Verdict.WRONG:
        return Reading(spelling, [], spelling.flaw)
    spelling = replace(spelling, text=problem.fitted(spelling.text))
    try:
        return Reading(spelling, problem.read(spelling.text))
    except Misfit as misfit:
        return Reading(spelling, [], misfit.feedback)


def _read_plain(problem: Problem, text: str) -> Reading:
    reading = _read_spelling(problem, Spelling(text))
    # Where a polynomial is asked for, `s = 0` is an equation. It is a label only if that makes it right.
    is_equation = dict(problem.parts) == {"": polynomial} and text.split("=")[0].strip() == problem.vocabulary.variable
    is_constant = bool(reading.answer) and all(p.degree <= 0 for p in polys_in(reading.answer))
    if is_equation and is_constant and not _passes(problem, text, _exact(reading.answer)):
        raise ParseError("this is an equation, but a polynomial is asked for")
    return reading


def _read_as_typed(problem: Problem, text: str) -> Reading:
    """The plain reading comes first, so no other spelling can change what a plain answer means."""
    with quietly() as caught:
        try:
            reading = _read_plain(problem, text)
        except ParseError:
            spelling = problem.respell(tidied(text))
            if spelling is None or spelling == Spelling(text):
                raise
            reading = _read_spelling(problem, spelling)
    # Beside a parameter, an irrational number becomes a decimal, and only the warning tells.
    has_floats = not all(p.is_exact for p in polys_in(reading.answer))
    return replace(reading, is_inexact=has_floats or has_rounded(caught))


def _read(problem: Problem, text: str) -> Reading:
    """An answer in which all irrational numbers cancel is exact."""
    reading = _read_as_typed(problem, text)
    if not reading.is_inexact or not all(isinstance(part, Value | list) for part in reading.answer):
        return reading
    named_text, names = with_names(text)
    if not names:
        return reading
    symbolic = copy.copy(problem)
    symbolic.vocabulary = replace(problem.vocabulary, parameters=(*problem.vocabulary.parameters, *names))
    with suppress(InputError, LimitExceeded):
        named = _read_as_typed(symbolic, named_text)
        answer = [mapped(part, rational_value) for part in named.answer]
        if answer and not named.is_inexact and is_close(_exact(reading.answer), answer, FLOAT_TOLERANCE):
            return replace(reading, answer=answer, is_inexact=False)
    return reading


def _exact(answer: list[object]) -> list[object]:
    return [mapped(part, lambda value: value.exact()) for part in answer]


def _passes(problem: Problem, text: str, answer: list[object]) -> bool:
    try:
        return problem.judge_text(text, answer).verdict is Verdict.CORRECT
    except (InputError, LimitExceeded, Misfit):
        return False


def _reference(problem: Problem) -> list[object]:
    """One right answer; empty if the problem has none."""
    with suppress(InputError, LimitExceeded, NotImplementedError):
        return _exact(_read(problem, problem.solution).answer)
    return []


def _with_decimal_points(problem: Problem, text: str, reading: Reading) -> str:
    """The text with a point for each comma that was read as a decimal mark."""
    commas = [found.start() for found in re.finditer(r"(?<=\d),(?=\d)", text)]
    for place in commas[:8]:
        changed = f"{text[:place]}.{text[place + 1 :]}"
        with suppress(InputError, LimitExceeded):
            if _read(problem, changed).answer == reading.answer:
                text = changed
    return text


def _right_with_these_digits(problem: Problem, text: str, reference: list[object]) -> list[object] | None:
    """A right answer whose numbers round to the decimals in the text."""
    for exact_text in unrounded(text, reference):
        with suppress(InputError, LimitExceeded):
            reading = _read(problem, exact_text)
            if not reading.refusal and _passes(problem, reading.spelling.text, _exact(reading.answer)):
                return _exact(reading.answer)
    return None


def _shaken(answer: list[object], pattern: tuple[int, ...]) -> list[object]:
    """With its numbers moved up or down in this pattern, by far more than their round-off."""
    factors = (1 + sign * FLOAT_TOLERANCE for sign in itertools.cycle(pattern))
    return [with_numbers(part, lambda number: number * next(factors)) for part in answer]


def _is_on_the_edge(problem: Problem, text: str, answer: list[object], is_right: bool) -> bool:
    """Whether it is round-off that decides the verdict."""
    patterns = [(1,), (-1,), (1, -1), (-1, 1), (1, 1, -1), (-1, -1, 1)]
    return any(_passes(problem, text, _shaken(answer, pattern)) != is_right for pattern in patterns)


def _in_percent(tolerance: Fraction) -> str:
    return f"{float(100 * tolerance):g}%"


def _naming_the_tolerance(phrase: Phrase, tolerance: Fraction) -> Phrase:
    """With a tolerance, nobody is asked for exact numbers."""
    template = phrase.template.replace(GIVE_EXACT, f"But it must be within {_in_percent(tolerance)}.")
    values = (_naming_the_tolerance(x, tolerance) if isinstance(x, Phrase) else x for x in phrase.values)
    return Phrase(template, tuple(values))


def _allowing_for_rounding(problem: Problem, text: str, reading: Reading, exactly: Feedback) -> Feedback:
    """The verdict on an answer that is not exactly right, or that was itself rounded as it was read."""
    answer = _exact(reading.answer)
    plain = reading.spelling.text
    is_right = exactly.verdict is Verdict.CORRECT
    irrational = almost("rounded", f"An irrational number is rounded, and to those digits it is right. {GIVE_EXACT}")
    if problem.is_open:
        if reading.is_inexact and _is_on_the_edge(problem, plain, answer, is_right):
            return almost(
                "on the boundary",
                "As far as its irrational numbers let one tell, it is just on the boundary, which does not count. "
                "Move clear of it.",
            )
        return exactly

    tolerance = problem.allowance
    if not tolerance and not reading.is_inexact and not re.search(r"[.,]\d|\d[eE]-\d", text):
        return exactly
    reference = _reference(problem)
    within = correct("That is within the tolerance of {}.", _in_percent(tolerance))
    crossed = almost(
        "across the boundary",
        "The numbers are near, but with yours a root is not on its proper side of the stability boundary. "
        "Give more digits.",
    )
    if tolerance or reading.is_inexact:
        candidates = candidates_within(answer, reference, tolerance or FLOAT_TOLERANCE)
        near = [answer] if is_right else [each for each in candidates if _passes(problem, plain, each)]
        if near and not tolerance:
            return irrational
        if near and tolerance <= FLOAT_TOLERANCE:
            return correct()
        if near:
            return within if is_right or any(problem.is_as_stable(answer, each) for each in near) else crossed

    right = _right_with_these_digits(problem, _with_decimal_points(problem, text, reading), reference)
    if right is None and tolerance > FLOAT_TOLERANCE:
        return replace(exactly, phrase=_naming_the_tolerance(exactly.phrase, tolerance))
    if right is None:
        return exactly
    if tolerance and is_close(answer, right, tolerance):
        return within if problem.is_as_stable(answer, right) else crossed
    advice = GIVE_EXACT
    if tolerance > FLOAT_TOLERANCE:
        advice = f"Give more of them: it must be within {_in_percent(tolerance)}."
    return almost("rounded", "That is right to the digits that you typed. {}", advice)


def _judge_alternatives(problem: Problem, texts: tuple[str, ...]) -> Feedback:
    """The worst of their verdicts, so that nothing is gained by hedging."""
    results = {text: verdict_on(problem, text) for text in texts}
    text, worst = min(results.items(), key=lambda result: WORST_FIRST.index(result[1].verdict))
    phrase = say("Each of your answers must be right. Take {}: {}", text, worst.phrase)
    if worst.verdict is Verdict.CORRECT:
        phrase = say("Each of them is right.")
    return replace(worst, phrase=phrase, read_as=_shown_alternatives(problem, texts))


def _shown_alternatives(problem: Problem, texts: tuple[str, ...]) -> Phrase:
    previews = [preview_of(problem, text) for text in texts]
    return joined([x.phrase if x.is_readable else text for x, text in zip(previews, texts, strict=True)], " or ")


def _judge(problem: Problem, text: str) -> Feedback:
    reading = _read(problem, text)
    spelling = reading.spelling
    if spelling.alternatives:
        return _judge_alternatives(problem, spelling.alternatives)
    if reading.refusal:
        return replace(reading.refusal, read_as=reading.refusal.read_as or spelling.shown or say("{}", text.strip()))
    exactly = problem.judge_text(spelling.text, _exact(reading.answer))
    feedback = exactly
    if reading.is_inexact or exactly.verdict is not Verdict.CORRECT:
        feedback = _allowing_for_rounding(problem, text, reading, exactly)
    if spelling.flaw and feedback.verdict is Verdict.CORRECT:
        feedback = spelling.flaw
    return replace(
        feedback,
        read_as=feedback.read_as or problem.echo(reading.answer),
        is_inexact=reading.is_inexact,
        has_decimals=bool(re.search(r"\.\d|\d[eE]-\d", text)),
    )


def _says_none(text: str) -> bool:
    if len(text) > LONGEST_ANSWER:
        raise LimitExceeded(f"it is longer than {LONGEST_ANSWER:,} characters")
    words = " ".join(text.lower().split())
    return bool(_NO_SOLUTION.fullmatch(words) or _NONE_WITH_A_REASON.fullmatch(words))


def _reason(error: InputError | LimitExceeded) -> str:
    return next((words for advice, words in _FOR_STUDENTS.items() if advice in error.reason), error.reason)


def _unreadable(problem: Problem, error: InputError | LimitExceeded) -> Feedback:
    if isinstance(error, ParseError):
        advice = "" if re.search("write|answer with", error.reason) else f" Expected: {problem.example}"
        message = say("{}", sentence(_reason(error)) + advice)
        return Feedback(Verdict.UNREADABLE, message, "unreadable", pointer=error.pointer)
    if isinstance(error, LimitExceeded):
        return Feedback(Verdict.UNREADABLE, say("This is too costly to check: {}.", str(error)), "too costly")
    return Feedback(Verdict.UNREADABLE, say("{}", sentence(str(error))), "unreadable")


def verdict_on(problem: Problem, text: str) -> Feedback:
    """See `Problem.check`."""
    if not text.strip():
        return Feedback(Verdict.UNANSWERED, say("No answer yet."))
    try:
        with quietly():
            if _says_none(text):
                return replace(problem.judge_none(), read_as=_THERE_IS_NONE)
            return _judge(problem, text)
    except Misfit as misfit:
        return misfit.feedback
    except (InputError, LimitExceeded) as error:
        return _unreadable(problem, error)


@dataclass(frozen=True)
class Preview:
    """How a text is read, or else why it cannot be read yet."""

    phrase: Phrase
    is_readable: bool = True


def preview_of(problem: Problem, text: str) -> Preview:
    """See `Problem.preview`."""
    if not text.strip():
        return Preview(say(""))
    try:
        with quietly():
            if _says_none(text):
                return Preview(_THERE_IS_NONE)
            reading = _read_as_typed(problem, text)
            if reading.spelling.alternatives:
                return Preview(_shown_alternatives(problem, reading.spelling.alternatives))
            shown = reading.spelling.shown or problem.as_written(reading.spelling.text)
    except (InputError, LimitExceeded) as error:
        return Preview(say("{}", _reason(error)), is_readable=False)
    if shown is None:
        shown = say("{}", text.strip()) if reading.refusal else problem.echo(reading.answer)
    return Preview(shown)
