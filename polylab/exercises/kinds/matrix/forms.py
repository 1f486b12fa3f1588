"""Problems of taking a matrix to a form: by giving the result, or the operations."""

from __future__ import annotations

from typing import Any

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.forms import is_diagonal, is_echelon, is_reduced
from polylab.algebra.matrices.polynomial import turned
from polylab.exercises.bench import Bench
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.matrix.answers import MatrixProblem, misshapen
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import counted
from polylab.solvers.matrix.divisors import is_prime
from polylab.solvers.matrix.forms import hermite
from polylab.solvers.matrix.properties import are_equivalent


def shortfall(bench: Bench, A: PolyMatrix) -> Feedback:
    """What keeps a matrix that is equivalent to the start from being the goal."""
    M, by = turned(A, bench.by), bench.by
    if bench.kind == "hermite" and is_echelon(M):
        return almost(
            "only triangular", "It is triangular. Make each pivot monic, and of higher degree than its neighbours."
        )
    if bench.kind == "popov" and is_reduced(M):
        return almost(
            "only reduced", "It is reduced. Now check the pivots: apart, in order, monic, and the highest in line."
        )
    if bench.kind == "smith" and is_diagonal(M):
        return almost("only diagonal", "It is diagonal. Each entry must also be monic, and divide the next.")
    if bench.kind in ("reduced", "popov"):
        leading = A.leading_coefficients(by)
        return wrong("not reduced", "The {} of its leading coefficient matrix, ${}$, are dependent.", by, leading)
    return wrong("not in the form", "That is not yet {}.", bench.aim)


class Workbench(MatrixProblem, kind="workbench"):
    """Any elementary operations that take `matrix` to the `goal`. It shows as a workbench."""

    example = "operations, such as c2 -= s*c1; c1 <-> c2"

    def __init__(self, matrix: Any, goal: str, by: str | None = None, **symbols: str) -> None:
        super().__init__(**symbols)
        self.task = self.given_matrix(matrix, "matrix"), goal, by
        self.bench()

    def bench(self) -> Bench:
        return Bench(*self.task)

    def solved(self) -> Bench:
        bench = self.bench()
        while hint := bench.hint():
            bench.do(str(hint.operation))
        return bench

    @property
    def solution(self) -> str:
        return self.solved().script or "none"

    def read(self, text: str) -> list[Any]:
        bench = self.bench()
        bench.do(text)
        return [bench]

    def echo(self, answer: list[Any]) -> Phrase:
        return say("{}, which leave ${}$", counted(len(answer[0].operations), "operation"), answer[0].matrix)

    def judge_none(self) -> Feedback:
        return correct() if self.bench().is_done else wrong("no operations", "Some operations are needed.")

    def judge(self, *answer: Any) -> Feedback:
        return correct() if answer[0].is_done else shortfall(answer[0], answer[0].matrix)


class FormOf(MatrixProblem, kind="form"):
    """Any matrix that elementary operations make of `matrix`, and that meets the `goal`."""

    def __init__(self, matrix: Any, goal: str, by: str | None = None, **symbols: str) -> None:
        super().__init__(**symbols)
        self.work = Workbench(matrix, goal, by, **symbols)

    @property
    def solution(self) -> str:
        return str(self.work.solved().matrix)

    def judge(self, *answer: Any) -> Feedback:
        (given,), bench = answer, self.work.bench()
        if feedback := misshapen(given, bench.start.shape):
            return feedback
        side = "both" if bench.kind == "smith" else "right" if bench.by == "columns" else "left"
        if are_equivalent(bench.start, given, side):
            return correct() if bench.goal.is_met(turned(given, bench.by)) else shortfall(bench, given)
        return wrong("not equivalent", "No operations on {} lead to this matrix.", " and ".join(bench.sides))


class Completion(MatrixProblem, kind="unimodular"):
    """Any unimodular matrix whose first rows are `rows`, or "none"."""

    def __init__(self, rows: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.rows = self.given_matrix(rows, "rows")

    @property
    def solution(self) -> str:
        if not is_prime(self.rows):
            return "none"
        return str(hermite(self.rows).inverse)

    def judge_none(self) -> Feedback:
        return super().judge_none() if is_prime(self.rows) else correct("The given rows lose rank somewhere.")

    def judge(self, *answer: Any) -> Feedback:
        (given,), (height, width) = answer, self.rows.shape
        if feedback := misshapen(given, (width, width)):
            return feedback
        if given[:height, :] != self.rows:
            return wrong("the given rows", "It must start with ${}$.", self.rows)
        if (determinant := given.det()).degree == 0:
            return correct("Its determinant is ${}$.", determinant)
        return wrong("not unimodular", "Its determinant is ${}$, which is not a constant other than zero.", determinant)
