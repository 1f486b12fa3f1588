"""Problems of taking a matrix to a form: by giving the result, or the operations."""

from __future__ import annotations

from functools import reduce
from itertools import pairwise
from typing import Any

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.forms import diagonal, is_diagonal, is_echelon, is_reduced, pivot
from polylab.algebra.matrices.polynomial import nonzero_columns, turned
from polylab.exercises.bench import Bench
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.matrix.answers import MatrixProblem, misshapen
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import counted
from polylab.solvers.matrix.divisors import is_prime
from polylab.solvers.matrix.forms import hermite
from polylab.solvers.matrix.properties import are_equivalent
from polylab.solvers.scalar.divisibility import gcd


def _pivot_fault(M: PolyMatrix, rows: list[int], line: str) -> Phrase:
    """The first pivot, in these `rows` of the columns, that is not monic or not the highest in its row."""
    for j, i in enumerate(rows):
        if M[i, j]._lead != 1:
            return say("The pivot ${}$ of {} {} is not monic.", M[i, j], line, j + 1)
        rival = next((M[i, k] for k in range(M.shape[1]) if k != j and M[i, k].degree >= M[i, j].degree), None)
        if rival is not None:
            return say(
                "The pivot ${}$ of {} {} must have a higher degree than its neighbour ${}$.",
                M[i, j],
                line,
                j + 1,
                rival,
            )
    return say("Put the {}s in order: by degree, and then by the place of the pivot.", line)


def _diagonal_fault(M: PolyMatrix) -> Phrase:
    entries = diagonal(M)
    for first, second in pairwise(entries):
        if second % first if first else second:
            return say("Each entry must divide the next, and ${}$ does not divide ${}$.", first, second)
    return say("Each entry must be monic, and ${}$ is not.", next(x for x in entries if x and x._lead != 1))


def shortfall(bench: Bench, A: PolyMatrix) -> Feedback:
    """What keeps a matrix that is equivalent to the start from being the goal."""
    by = bench.by
    line = by[:-1]
    M = turned(A, by)
    columns = [column for column in M.T.tolist() if any(column)]
    tops = [next(row for row, entry in enumerate(column) if entry) for column in columns]
    if bench.kind == "hermite" and is_echelon(M):
        return almost("only triangular", "It is triangular. {}", _pivot_fault(M, tops, line))
    if bench.kind == "popov" and is_reduced(M):
        pivots = [pivot(column)[1] for column in columns]
        return almost("only reduced", "It is reduced. {}", _pivot_fault(nonzero_columns(M), pivots, line))
    if bench.kind == "smith" and is_diagonal(M):
        return almost("only diagonal", "It is diagonal. {}", _diagonal_fault(M))
    if bench.kind in ("reduced", "popov"):
        leading = A.leading_coefficients(by)
        return wrong("not reduced", "The {} of its leading coefficient matrix, ${}$, are dependent.", by, leading)
    if bench.kind == "smith":
        stray = next(x for i, row in enumerate(A.tolist()) for j, x in enumerate(row) if x and i != j)
        fault = say("It has ${}$ off the diagonal.", stray)
    elif bench.kind in ("gcld", "gcrd"):
        fault = say("Its rank is {}, so all {} after the first {} must be zero.", M.rank(), by, M.rank())
    else:
        fault = say("The {} that are not zero start at the places {}.", by, ", ".join(str(top + 1) for top in tops))
    return wrong("not in the form", "That is not yet {}. {}", bench.aim, fault)


def _broken_invariant(bench: Bench, given: PolyMatrix) -> Phrase:
    """Something that no operation changes, and in which `given` differs from the start."""
    start = bench.start
    if given.rank() != start.rank():
        return say("They keep the rank, and yours has rank {}.", given.rank())
    is_square = start.shape[0] == start.shape[1] == start.rank()
    if is_square and given.det().monic() != start.det().monic():
        return say("They change the determinant only by a constant factor, and yours is ${}$.", given.det())
    if bench.kind == "smith":
        shared = reduce(gcd, (entry for row in given.tolist() for entry in row))
        if shared != reduce(gcd, (entry for row in start.tolist() for entry in row)):
            return say("They keep the gcd of all entries, and that of yours is ${}$.", shared)
        return say("They keep the gcd of the minors of each size.")
    if not is_square:
        return say("They keep what the {} span.", bench.by)
    transform = start.inverse() @ given if bench.by == "columns" else given @ start.inverse()
    return say("It would take the multiplier ${}$, which is not polynomial.", transform)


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
        bench = self.bench()
        if bench.is_done:
            return correct()
        return wrong("no operations", "Some operations are needed. {}", shortfall(bench, bench.matrix).phrase)

    def judge(self, *answer: Any) -> Feedback:
        return correct() if answer[0].is_done else shortfall(answer[0], answer[0].matrix)


class FormOf(MatrixProblem, kind="form"):
    """Any matrix that elementary operations make of `matrix`, and that meets the `goal`."""

    def __init__(self, matrix: Any, goal: str, by: str | None = None, **symbols: str) -> None:
        super().__init__(**symbols)
        self.work = Workbench(matrix, goal, by, **symbols)
        bench = self.work.bench()
        self.shapes = {"": bench.start.shape}
        self.is_diagonal = bench.kind == "smith"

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
        return wrong(
            "not equivalent",
            "No operations on {} lead to this matrix. {}",
            " and ".join(bench.sides),
            _broken_invariant(bench, given),
        )


class Completion(MatrixProblem, kind="unimodular"):
    """Any unimodular matrix whose first rows are `rows`, or "none"."""

    def __init__(self, rows: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.rows = self.given_matrix(rows, "rows")
        self.shapes = {"": (self.rows.shape[1], self.rows.shape[1])}

    @property
    def solution(self) -> str:
        if not is_prime(self.rows):
            return "none"
        return str(hermite(self.rows).inverse)

    def judge_none(self) -> Feedback:
        if is_prime(self.rows):
            return wrong("none, though there is one", "There is one, as the given rows lose rank nowhere.")
        return correct("The given rows lose rank somewhere.")

    def judge(self, *answer: Any) -> Feedback:
        (given,), (height, width) = answer, self.rows.shape
        if feedback := misshapen(given, (width, width)):
            return feedback
        if given[:height, :] != self.rows:
            return wrong(
                "the given rows", "It must start with ${}$, and yours starts with ${}$.", self.rows, given[:height, :]
            )
        if (determinant := given.det()).degree == 0:
            return correct("Its determinant is ${}$.", determinant)
        return wrong("not unimodular", "Its determinant is ${}$, which is not a constant other than zero.", determinant)
