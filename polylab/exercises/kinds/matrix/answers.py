"""Reading a matrix as an answer, and problems with one right matrix."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from polylab.algebra.matrices import Matrix, PolyMatrix, as_matrix, as_poly_matrix
from polylab.algebra.matrices.base import shape_text
from polylab.algebra.matrices.convert import read_matrix
from polylab.errors import InputError, LimitExceeded
from polylab.exercises.feedback import Feedback, Verdict, almost, correct, wrong
from polylab.exercises.problem import Misfit, Problem, affordable
from polylab.notation.layout import Passage
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import say
from polylab.notation.printing import symbol

LARGEST = 12


def rational_matrix(passage: Passage, vocabulary: Vocabulary) -> Matrix:
    found = read_matrix(passage, vocabulary)
    if found.shape == (1, 1) and not found.is_real and any(token.text == "I" for token in passage.tokens):
        raise passage.error("I does not say how large it is: write the matrix out, as in [1, 0; 0, 1] or diag(1, 1)")
    if max(found.shape) > LARGEST:
        raise LimitExceeded(f"it has more than {LARGEST} rows or columns")
    return affordable(found)


def matrix(passage: Passage, vocabulary: Vocabulary) -> PolyMatrix:
    found = rational_matrix(passage, vocabulary)
    try:
        return as_poly_matrix(found)
    except InputError:
        raise Misfit(wrong("a fraction for a polynomial", "Every entry must be a polynomial."), found) from None


def misshapen(given: Matrix, shape: tuple[int, int], name: str = "") -> Feedback | None:
    if given.shape == shape:
        return None
    subject = say("${}$", symbol(name)) if name else "It"
    advice = " Commas part the entries of a row, and semicolons the rows." if given.shape == shape[::-1] else ""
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
    places = [(i + 1, j + 1) for i, row in enumerate((given - expected).tolist()) for j, x in enumerate(row) if x]
    if len(places) == 1 and given.shape != (1, 1):
        return almost("one entry", "All is right but entry {}.", str(places[0]))
    return wrong("", "The shape is right, but not the entries.")


class MatrixProblem(Problem):
    parts: Mapping[str, Any] = {"": matrix}
    example = "a matrix, such as [s + 1, 0; 2, s^2]"

    def given_matrix(self, value: Any, name: str) -> PolyMatrix:
        return as_poly_matrix(value, self.vocabulary, name).exact()


class MatrixValue(MatrixProblem, kind="matrix"):
    """`answer` is a polynomial or rational matrix, or a table of named ones."""

    def __init__(self, answer: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        named = answer if isinstance(answer, Mapping) else {"": answer}
        self.expected = [as_matrix(value, self.vocabulary, "answer").exact() for value in named.values()]
        self.parts = dict.fromkeys(named, rational_matrix)
        if "" not in named:
            self.example = "; ".join(f"{name} = […]" for name in named)

    @property
    def solution(self) -> str:
        return self.written(*self.expected)

    def judge(self, *answer: Any) -> Feedback:
        results = dict(zip(self.parts, map(compare, answer, self.expected), strict=True))
        missed = [name for name, result in results.items() if result.verdict is not Verdict.CORRECT]
        if len(results) == 1 or not missed:
            return next(iter(results.values()))
        verdict = almost if len(missed) == 1 else wrong
        return verdict(f"{missed[0]} is off", "Look again at ${}$. {}", symbol(missed[0]), results[missed[0]].phrase)
