"""A problem reads a typed answer and judges it by the defining property, so that every valid answer passes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from polylab.algebra.convert import as_fraction, as_poly, vocabulary_of
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import as_value
from polylab.algebra.poly import Poly
from polylab.errors import ParseError, WrongType
from polylab.exercises.boundary import has_roots_alike, numerators_and_denominators
from polylab.exercises.checking import Preview, preview_of, verdict_on
from polylab.exercises.feedback import Feedback, Misfit, sentence, wrong
from polylab.exercises.readers import (
    HIGHEST_DEGREE,
    LAYOUTS,
    LONGEST_ANSWER,
    Layout,
    PartReader,
    affordable,
    factors,
    fraction,
    integer,
    number,
    numbers,
    polynomial,
    polynomials,
)
from polylab.exercises.spelling.plain import Wanted, plain_spelling
from polylab.exercises.spelling.text import Spelling, split
from polylab.exercises.spelling.typeset import typeset
from polylab.notation.layout import Passage, split_parts
from polylab.notation.phrase import Phrase, joined, printed, say
from polylab.notation.printing import symbol
from polylab.systems.equations import StateSpace, SystemMatrix
from polylab.systems.fractions import RightFraction

# A plugin finds here all that it needs to describe its parts.
__all__ = [
    "HIGHEST_DEGREE",
    "KINDS",
    "LONGEST_ANSWER",
    "Misfit",
    "PartReader",
    "Problem",
    "affordable",
    "factors",
    "fraction",
    "integer",
    "number",
    "numbers",
    "polynomial",
    "polynomials",
    "sentence",
]

_MOST_ALTERNATIVES = 6

KINDS: dict[str, type[Problem]] = {}
"""Each kind of problem under the name that an exercise file gives as `kind`."""


def pieces_of(text: str, names: Sequence[str]) -> list[Passage]:
    """The parts of a plain answer, in the order of their `names`."""
    passage = Passage.of(text)
    return [passage] if list(names) == [""] else split_parts(passage, names)


class Problem:
    """Subclass with `kind="name"`, set `parts`, and write `judge` and `solution`.

    `judge` only ever sees exact values. Other spellings, rounding and the preview come with no further work.
    """

    parts: Mapping[str, PartReader] = {"": polynomial}
    """The name of each part of the answer, and how it is read. A single part may go without a name."""
    example: str = "a polynomial, such as s^2 + 3s + 2"
    """What the empty answer box shows."""
    aliases: Mapping[str, str] = {}
    """Other names for the parts, in lower case."""
    is_open = False
    """Whether inequalities alone decide. Rounding is then no excuse, and a tolerance has no effect."""
    wants_expansion = False
    """Whether the task is to multiply out or to cancel, so that the simplest member of a chain counts."""
    allowance = Fraction(0)
    """The `tolerance` of the exercise."""
    answer_forms: Sequence[str] = ()
    """The `forms` of the exercise."""
    wording: Sequence[str] = ()
    """The fields of this kind that change how an answer is written or explained, but not which is right."""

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

    def note_statement(self, statement: str) -> None:
        """The words of the exercise, which may show how its answer is written."""

    @property
    def solution(self) -> str:
        """One correct answer, as it would be typed."""
        raise NotImplementedError

    def judge(self, *answer: Any) -> Feedback:
        raise NotImplementedError

    def judge_none(self) -> Feedback:
        return wrong("none, though there is one", "There is one.")

    def judge_text(self, text: str, answer: list[Any]) -> Feedback:
        """For a problem in which the way of writing matters too."""
        return self.judge(*answer)

    def is_as_stable(self, given: list[Any], right: list[Any]) -> bool:
        """Whether an answer within the tolerance of a `right` one has no root on another side of the boundary."""
        ours, theirs = ([p for part in answer for p in numerators_and_denominators(part)] for answer in (given, right))
        return all(map(has_roots_alike, ours, theirs))

    def written(self, *values: object) -> str:
        """These parts as an answer."""
        return "; ".join(
            f"{name} = {value}" if name else str(value) for name, value in zip(self.parts, values, strict=True)
        )

    def parts_in(self, text: str) -> Mapping[str, PartReader]:
        """For a problem in which some part may be left out."""
        return self.parts

    def read(self, text: str) -> list[Any]:
        """The parts of a plain answer."""
        return self.read_parts(text, self.parts_in(text))

    def read_parts(self, text: str, parts: Mapping[str, PartReader]) -> list[Any]:
        pieces = pieces_of(text, list(parts))
        return [read(piece, self.vocabulary) for read, piece in zip(parts.values(), pieces, strict=True)]

    def fitted(self, text: str) -> str:
        """A plain answer, with what it leaves to the question filled in, such as the size of `I`."""
        return text

    def _layouts(self, text: str) -> dict[str, Layout] | None:
        """`None` for a kind that reads its answers in a way of its own."""
        parts = self.parts_in(text)
        if type(self).read is not Problem.read or not all(read in LAYOUTS for read in parts.values()):
            return None
        return {name: LAYOUTS[read] for name, read in parts.items()}

    def respell(self, text: str) -> Spelling | None:
        """The plain form of a tidied text that `read` has refused; `None` if it has none."""
        layouts = self._layouts(text)
        if layouts is None:
            return None
        alternatives = split(text, r"\bor\b")
        # In a list of roots, "or" parts the members.
        if len(alternatives) > 1 and layouts.get("") is not Layout.NUMBERS:
            if len(alternatives) > _MOST_ALTERNATIVES or not all(alternatives):
                raise ParseError("give one answer")
            return Spelling("", alternatives=tuple(alternatives))
        wanted = Wanted(layouts, self.vocabulary, self.answer_forms, self.aliases, self.wants_expansion)
        return plain_spelling(text, wanted)

    def as_written(self, text: str) -> Phrase | None:
        """A plain answer typeset, with nothing worked out; `None` if only `echo` can show it."""
        layouts = self._layouts(text)
        if layouts is None:
            return None
        shown: list[object] = []
        for (name, layout), piece in zip(layouts.items(), pieces_of(text, list(layouts)), strict=True):
            value = typeset(piece, layout, self.vocabulary)
            shown.append(say("${} = {}$", symbol(name), value) if name else say("${}$", value))
        return joined(shown, ", ")

    def echo(self, answer: list[Any]) -> Phrase:
        """The answer as it was understood, worked out."""
        shown = []
        for name, value in zip(self.parts, answer, strict=True):
            if isinstance(value, list):
                shown.append(joined([printed(item) for item in value], ", "))
            else:
                shown.append(say("${} = {}$", symbol(name), value) if name else say("${}$", value))
        return joined(list(shown), ", ")

    def check(self, text: str) -> Feedback:
        """The verdict on a typed answer. No text makes this raise or warn, and none is executed."""
        if not isinstance(text, str):
            raise WrongType(f"an answer is text; got {type(text).__name__}. Pass str(answer)")
        return verdict_on(self, text)

    def preview(self, text: str) -> Preview:
        """How a text is read. It tells nothing of the verdict, and works nothing out."""
        return preview_of(self, text)
