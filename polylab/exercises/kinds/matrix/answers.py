"""Reading a matrix as an answer, and problems with one right matrix."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from polylab.algebra.matrices import Matrix, PolyMatrix, as_matrix, as_poly_matrix
from polylab.algebra.matrices.base import shape_text
from polylab.errors import ParseError
from polylab.exercises.differences import first_wrong_entry, unequal_entries, where_unequal
from polylab.exercises.feedback import Feedback, Verdict, almost, correct, wrong
from polylab.exercises.problem import Problem, pieces_of
from polylab.exercises.properties import Scope, answer_names, explained, first_complaint, read_properties
from polylab.exercises.readers import PartReader, matrix, rational_matrix
from polylab.exercises.spelling.matrices import Shape, fitted
from polylab.exercises.spelling.text import tidied
from polylab.exercises.spelling.working import is_worked_out
from polylab.notation.layout import Passage, without_label
from polylab.notation.phrase import say
from polylab.notation.printing import symbol


def misshapen(given: Matrix, shape: tuple[int, int], name: str = "") -> Feedback | None:
    if given.shape == shape:
        return None
    subject = say("${}$", symbol(name)) if name else "It"
    advice = ""
    if given.shape == shape[::-1]:
        advice = " Commas part the entries of a row, and semicolons the rows."
    elif given.shape == (1, 1) and shape[0] == shape[1]:
        advice = " A multiple of the identity is written as in 2I."
    return wrong("the shape", "{} must be {}×{}, and yours is {}.{}", subject, *shape, shape_text(given), advice)


def compare(given: Matrix, expected: Matrix) -> Feedback:
    if given == expected:
        return correct()
    if given == expected.T:
        return almost("transposed", "That is the transpose.")
    if feedback := misshapen(given, expected.shape):
        return feedback
    if given == -expected:
        return almost("the sign", "Check the sign.")
    places = unequal_entries(given, expected)
    remark = first_wrong_entry(given, expected)
    if given.shape == (1, 1):
        return wrong("", "{}", remark)
    if len(places) == 1:
        return almost("one entry", "All is right but one entry. {}", remark)
    return wrong("", "The shape is right, but it is wrong{}. {}", where_unequal(given, expected), remark)


class MatrixProblem(Problem):
    parts: Mapping[str, PartReader] = {"": matrix}
    example = "a matrix, such as [s + 1, 0; 2, s^2]"
    shapes: Mapping[str, Shape] = {}
    """Of each part, so that `I`, `0` and `(1, 2)` can take theirs from it."""
    is_diagonal = False
    """Whether a list stands for the diagonal."""
    may_add = False
    """Whether a sum of matrices is a finished answer, as a controller `Kp + Ki/s` is."""

    def given_matrix(self, value: Any, name: str) -> PolyMatrix:
        return as_poly_matrix(value, self.vocabulary, name).exact()

    def shapes_of(self, texts: Mapping[str, str]) -> Mapping[str, Shape]:
        """For a problem in which the shape of one part depends on the others."""
        return self.shapes

    def fitted(self, text: str) -> str:
        if not self.shapes:
            return text
        names = list(self.parts_in(text))
        texts = {}
        for name, piece in zip(names, pieces_of(text, names), strict=True):
            tokens = without_label(piece, self.vocabulary)[0].tokens
            texts[name] = tidied(text[tokens[0].start : tokens[-1].end]) if tokens else ""
        shapes = self.shapes_of(texts)
        changed = {name: fitted(texts[name], shapes[name], is_diagonal=self.is_diagonal) for name in names}
        if len(names) > 1:
            changed = {name: self.times_identity(changed[name], shapes[name]) for name in names}
        if changed == texts:
            return text
        return "; ".join(f"{name} = {part}" if name else part for name, part in changed.items())

    def times_identity(self, text: str, shape: Shape) -> str:
        """Beside other matrices, a scalar in the place of a square one is that multiple of `I`."""
        if shape[0] == shape[1] > 1 and not re.search(r"\[|\\begin|eye|diag|zeros|ones", text):
            with suppress(ParseError):
                if rational_matrix(Passage.of(text), self.vocabulary).shape == (1, 1):
                    return f"({text})*eye({shape[0]})"
        return text

    def judge_text(self, text: str, answer: list[Any]) -> Feedback:
        """A calculation is no answer. To echo it worked out would do the task."""
        feedback = self.judge(*answer)
        if not self.shapes:
            return feedback
        pieces = [without_label(piece, self.vocabulary)[0] for piece in pieces_of(text, list(self.parts_in(text)))]
        if all(is_worked_out(piece, self.vocabulary, may_add=self.may_add) for piece in pieces):
            return feedback
        if feedback.verdict is Verdict.CORRECT:
            feedback = almost("not worked out", "That is equal to a right answer. Now work it out, entry by entry.")
        return replace(feedback, read_as=self.as_written(text) or say("{}", text.strip()))


class MatrixValue(MatrixProblem, kind="matrix"):
    """`answer` is a polynomial or rational matrix, or a table of named ones.

    `name` and `properties` are as for the kind "value". With `diagonal`, a list stands for the diagonal.
    """

    wording = ("name", "properties", "diagonal")

    def __init__(
        self,
        answer: Any,
        *,
        name: str = "answer",
        properties: Sequence[Mapping[str, str]] = (),
        diagonal: bool = False,
        **symbols: str,
    ) -> None:
        super().__init__(**symbols)
        named = answer if isinstance(answer, Mapping) else {"": answer}
        self.expected = [as_matrix(value, self.vocabulary, "answer").exact() for value in named.values()]
        self.parts = dict.fromkeys(named, rational_matrix)
        self.shapes = {part: value.shape for part, value in zip(named, self.expected, strict=True)}
        self.is_diagonal = diagonal
        if "" not in named:
            self.example = "; ".join(f"{part} = […]" for part in named)
        self._names = answer_names(self.parts, name)
        self._properties = read_properties(properties, self._scope(self.expected))

    def _scope(self, values: Sequence[Matrix]) -> Scope:
        return Scope(dict(zip(self._names, values, strict=True)), self.vocabulary)

    @property
    def solution(self) -> str:
        return self.written(*self.expected)

    def judge(self, *answer: Any) -> Feedback:
        results = dict(zip(self.parts, map(compare, answer, self.expected), strict=True))
        missed = [name for name, result in results.items() if result.verdict is not Verdict.CORRECT]
        if not missed:
            return correct()
        feedback = results[missed[0]]
        if [value.shape for value in answer] == list(self.shapes.values()):
            feedback = explained(feedback, first_complaint(self._properties, self._scope(answer)))
        if len(results) == 1:
            return feedback
        verdict = almost if len(missed) == 1 else wrong
        return verdict(f"{missed[0]} is off", "Look again at ${}$. {}", symbol(missed[0]), feedback.phrase)
