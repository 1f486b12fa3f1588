"""A problem reads a typed answer and judges it by the defining property, so that every valid answer passes."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from polylab.algebra.convert import as_fraction, as_poly, read_fraction, vocabulary_of
from polylab.algebra.divisors import divide_exactly
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import as_value
from polylab.algebra.poly import Poly
from polylab.algebra.reading import Reader
from polylab.errors import InputError, LimitExceeded, ParseError, WrongType
from polylab.exercises.feedback import Feedback, Verdict, wrong
from polylab.notation.layout import Passage, parse_list, split_parts
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import Phrase, joined, printed, say
from polylab.notation.printing import symbol
from polylab.notation.syntax import written_factors
from polylab.systems.equations import StateSpace, SystemMatrix
from polylab.systems.fractions import RightFraction

LONGEST_ANSWER = 2_000
"""Characters, as typed and after multiplying out."""
HIGHEST_DEGREE = 40

KINDS: dict[str, type[Problem]] = {}
"""Each kind of problem under the name that an exercise file gives as `kind`."""

_NO_SOLUTION = re.compile(r"(there (is|are) )?(none|no( solutions?)?|impossible|unsolvable|not solvable|∅)\.?")

PartReader = Callable[[Passage, Vocabulary], Any]


class Misfit(Exception):
    """The text can be read, but is not the kind of thing that was asked for."""

    def __init__(self, feedback: Feedback, value: object) -> None:
        self.feedback = replace(feedback, read_as=say("${}$", value))


def affordable(value: Any) -> Any:
    """`value`, if it is small enough to check at once."""
    if max((p.degree for p in value._polys()), default=0) > HIGHEST_DEGREE or len(str(value)) > LONGEST_ANSWER:
        raise LimitExceeded(f"multiplied out, it passes degree {HIGHEST_DEGREE} or {LONGEST_ANSWER:,} characters")
    return value


def fraction(passage: Passage, vocabulary: Vocabulary) -> PolyFraction:
    return affordable(read_fraction(passage, vocabulary))


def _polynomial(value: PolyFraction) -> Poly:
    if (quotient := divide_exactly(value.numerator, value.denominator)) is None:
        raise Misfit(
            wrong("a fraction for a polynomial", "That is a fraction. The answer must be a polynomial."), value
        )
    return quotient


def polynomial(passage: Passage, vocabulary: Vocabulary) -> Poly:
    return _polynomial(fraction(passage, vocabulary))


def _constant(value: Poly) -> Poly:
    if value.degree > 0:
        feedback = wrong("a polynomial for a number", "A number was asked for, and this depends on {}.", value.variable)
        raise Misfit(feedback, value)
    return value


def number(passage: Passage, vocabulary: Vocabulary) -> Poly:
    return _constant(polynomial(passage, vocabulary))


def integer(passage: Passage, vocabulary: Vocabulary) -> int:
    value = number(passage, vocabulary)
    if not value._is_rational() or value._lead.q != 1:
        raise Misfit(wrong("not a whole number", "The answer must be a whole number."), value)
    return int(value._lead)


def polynomials(passage: Passage, vocabulary: Vocabulary) -> list[Poly]:
    reader = Reader(passage.text, vocabulary)
    return [_polynomial(affordable(reader.read(tree))) for tree in parse_list(passage, vocabulary)]


def factors(passage: Passage, vocabulary: Vocabulary) -> list[Poly]:
    """A list of polynomials, in which a product stands for its factors. Constant factors are left out."""
    reader, trees = Reader(passage.text, vocabulary), parse_list(passage, vocabulary)
    for tree in trees:
        _polynomial(affordable(reader.read(tree)))
    pieces = [_polynomial(reader.read(node)) for tree in trees for node in written_factors(tree, HIGHEST_DEGREE)]
    return [piece for piece in pieces if piece.degree != 0] or pieces


def numbers(passage: Passage, vocabulary: Vocabulary) -> list[Poly]:
    return [_constant(value) for value in polynomials(passage, vocabulary)]


class Problem:
    """Subclass with `kind="name"`, set `parts`, and write `judge` and `solution`."""

    parts: Mapping[str, PartReader] = {"": polynomial}
    """The name of each part of the answer, and how it is read. A single part may go without a name."""
    example: str = "a polynomial, such as s^2 + 3s + 2"
    """What the empty answer box shows."""

    def __init_subclass__(cls, kind: str = "") -> None:
        if kind:
            KINDS[kind] = cls

    def __init__(self, variable: str = "s", parameters: str = "") -> None:
        self.vocabulary = vocabulary_of(variable, parameters)

    def given(self, value: Any, name: str) -> Poly:
        """One of the problem's own polynomials."""
        return as_poly(value, self.vocabulary, name).exact()

    def given_fraction(self, value: Any, name: str) -> PolyFraction:
        return as_fraction(value, self.vocabulary, name).exact()

    def given_system(self, value: Any, name: str) -> Any:
        """A fraction or a matrix, or a table with `A, B, C`, with `T, U, V`, or with a right fraction's `N, D`."""
        if not isinstance(value, Mapping):
            return as_value(value, self.vocabulary, name).exact()
        kind = StateSpace if "A" in value else SystemMatrix if "T" in value else RightFraction
        return kind(**value, variable=self.vocabulary.variable, parameters=self.vocabulary.parameters).exact()

    @property
    def solution(self) -> str:
        """One correct answer, as it would be typed."""
        raise NotImplementedError

    def judge(self, *answer: Any) -> Feedback:
        raise NotImplementedError

    def judge_none(self) -> Feedback:
        return wrong("none, though there is one", "There is one.")

    def written(self, *values: object) -> str:
        """These parts as an answer."""
        return "; ".join(
            f"{name} = {value}" if name else str(value) for name, value in zip(self.parts, values, strict=True)
        )

    def read(self, text: str) -> list[Any]:
        return self.read_parts(text, self.parts)

    def read_parts(self, text: str, parts: Mapping[str, PartReader]) -> list[Any]:
        passage = Passage.of(text)
        pieces = [passage] if list(parts) == [""] else split_parts(passage, list(parts))
        return [read(piece, self.vocabulary) for read, piece in zip(parts.values(), pieces, strict=True)]

    def echo(self, answer: list[Any]) -> Phrase:
        """The answer as it was understood."""
        shown = []
        for name, value in zip(self.parts, answer, strict=True):
            if isinstance(value, list):
                shown.append(joined([printed(item) for item in value], ", "))
            else:
                shown.append(say("${} = {}$", symbol(name), value) if name else say("${}$", value))
        return joined(list(shown), ", ")

    def check(self, text: str) -> Feedback:
        """The verdict on a typed answer. No text makes this raise, and none is executed."""
        if not isinstance(text, str):
            raise WrongType(f"an answer is text; got {type(text).__name__}. Pass str(answer)")
        if not text.strip():
            return Feedback(Verdict.UNANSWERED, say("No answer yet."))
        try:
            if len(text) > LONGEST_ANSWER:
                raise LimitExceeded(f"it is longer than {LONGEST_ANSWER:,} characters")
            if _NO_SOLUTION.fullmatch(" ".join(text.lower().split())):
                return replace(self.judge_none(), read_as=say("there is none"))
            answer = self.read(text)
            feedback = self.judge_text(text, answer)
            return replace(feedback, read_as=feedback.read_as or self.echo(answer))
        except Misfit as misfit:
            return misfit.feedback
        except ParseError as error:
            advice = "" if re.search("write|answer with", error.reason) else f" Expected: {self.example}"
            message = say("{}", sentence(error.reason) + advice)
            return Feedback(Verdict.UNREADABLE, message, "unreadable", pointer=error.pointer)
        except LimitExceeded as error:
            return Feedback(Verdict.UNREADABLE, say("This is too costly to check: {}.", str(error)), "too costly")
        except InputError as error:
            return Feedback(Verdict.UNREADABLE, say("{}", sentence(str(error))), "unreadable")

    def judge_text(self, text: str, answer: list[Any]) -> Feedback:
        """For a problem in which the way of writing matters too."""
        return self.judge(*answer)


def sentence(text: str) -> str:
    """With a stop, and with a capital unless it starts with a symbol such as `x`."""
    text += "" if text.endswith(("…", "?")) else "."
    first = text.split(" ")[0]
    return text[0].upper() + text[1:] if first.isalpha() and (len(first) > 1 or first == "a") else text
