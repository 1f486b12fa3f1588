"""A matrix that a student takes to a goal by hand, while the machine keeps the books. There are no widgets here."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from polylab.algebra.convert import check_choice, vocabulary_around
from polylab.algebra.matrices import PolyMatrix, as_poly_matrix, forms
from polylab.algebra.matrices.polynomial import turned
from polylab.errors import InputError, LimitExceeded
from polylab.identities.matrix.operations import has_form, is_transformed
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import Phrase, say
from polylab.steps.claim import Claim
from polylab.steps.log import Log
from polylab.steps.operations import Operation, Scale
from polylab.steps.trace import Step, Trace
from polylab.steps.typed import read_operation
from polylab.steps.worksheet import Worksheet, accumulated
from polylab.textbook.matrix import reduction, triangular

HIGHEST_DEGREE, LONGEST_MATRIX = 60, 20_000


class Goal(NamedTuple):
    """`words` has a place for "column" or "row". `is_met` and `algorithm` are for columns."""

    words: str
    is_met: Callable[[PolyMatrix], bool]
    algorithm: Callable[[Worksheet], None]


def _is_compressed(A: PolyMatrix) -> bool:
    return not A[:, A.rank() :]


_DIVISOR = Goal(
    "a greatest common divisor: independent {}s, and then only zero ones", _is_compressed, triangular.echelon
)
GOALS = {
    "reduced": Goal("a {}-reduced form", forms.is_reduced, reduction.column_reduce),
    "triangular": Goal(
        "a triangular form, in which each {} starts later than the last", forms.is_echelon, triangular.echelon
    ),
    "hermite": Goal("the Hermite form, by {}s", forms.is_hermite, triangular.hermite),
    "popov": Goal("the Popov form, by {}s", forms.is_popov, reduction.popov),
    "smith": Goal("the Smith form, by rows and columns", forms.is_smith, triangular.smith),
    "gcld": _DIVISOR,
    "gcrd": _DIVISOR,
}


class _Found(Exception):
    pass


class _UpToFirstOperation(Log):
    def step(self, action: Phrase, reason: Phrase, state: Any, **details: Any) -> None:
        if "operation" in details:
            raise _Found(Step(action, reason, state, **details))


class Bench:
    def __init__(self, matrix: Any, goal: str, by: str | None = None, vocabulary: Vocabulary | None = None) -> None:
        self.kind = goal.lower() if isinstance(goal, str) else goal
        check_choice(self.kind, "goal", GOALS)
        check_choice(by, "by", (None, "columns", "rows"))
        fixed = {"gcld": "columns", "gcrd": "rows"}.get(self.kind)
        if fixed and by not in (None, fixed):
            raise InputError(f"a {self.kind} is found by operations on {fixed}")
        self.by, self.goal = by or fixed or "columns", GOALS[self.kind]
        self.start = as_poly_matrix(matrix, vocabulary or Vocabulary()).exact()
        if 0 in self.start.shape:
            raise InputError("the matrix is empty, so there is nothing to work on")
        self.vocabulary = Vocabulary(self.start.variable, vocabulary_around([self.start]).parameters)
        self._moves: list[tuple[list[Operation], PolyMatrix]] = []
        self._undone: list[tuple[list[Operation], PolyMatrix]] = []

    @property
    def sides(self) -> tuple[str, ...]:
        """What may be operated on."""
        return ("columns", "rows") if self.kind == "smith" else (self.by,)

    @property
    def aim(self) -> str:
        return self.goal.words.format(self.by[:-1])

    @property
    def matrix(self) -> PolyMatrix:
        return self._moves[-1][1] if self._moves else self.start

    @property
    def operations(self) -> list[Operation]:
        return [operation for operations, _ in self._moves for operation in operations]

    @property
    def script(self) -> str:
        """The work so far, as text that `do` reads."""
        return "; ".join(map(str, self.operations))

    @property
    def is_done(self) -> bool:
        return self.goal.is_met(turned(self.matrix, self.by))

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def transform(self, by: str) -> PolyMatrix:
        return accumulated(self.operations, self.start.shape[by == "columns"], by)

    def do(self, text: str) -> None:
        """Apply commands that stand between semicolons or on lines of their own: all of them, or none."""
        moves, matrix = [], self.matrix
        for command in filter(str.strip, re.split(r"[;\n]|,(?=\s*[cCrR]_?\d+\s*[-+*/=<])", text)):
            operations = read_operation(command, matrix.shape, self.vocabulary)
            for operation in operations:
                if operation.by not in self.sides:
                    raise InputError(
                        f"this goal allows only {self.by[:-1]} operations. One on {operation.by} would change what the "
                        f"{self.by} span"
                    )
                matrix = operation.apply(matrix)
                if matrix.degree > HIGHEST_DEGREE or len(str(matrix)) > LONGEST_MATRIX:
                    raise LimitExceeded(
                        f"the matrix would pass degree {HIGHEST_DEGREE} or {LONGEST_MATRIX:,} characters"
                    )
            moves.append((operations, matrix))
        if moves:
            self._moves, self._undone = self._moves + moves, []

    def undo(self) -> None:
        if self._moves:
            self._undone.append(self._moves.pop())

    def redo(self) -> None:
        if self._undone:
            self._moves.append(self._undone.pop())

    def hint(self) -> Step | None:
        """The textbook's next operation from the present matrix; `None` if the goal is met."""
        try:
            if not self.is_done:
                self.goal.algorithm(Worksheet(self.matrix, _UpToFirstOperation(), self.by))
        except _Found as found:
            return found.args[0]
        return None

    def trace(self) -> Trace:
        """The work so far. Its result is the present matrix."""
        log = Log(max_steps=10**6)
        log.title(say("Take ${}$ to {}.", self.start, self.aim))
        work = Worksheet(self.start, log, self.by)
        work.note(say("This is the start."), say("The operations that follow were chosen by hand."))
        for operation in self.operations:
            before = work.matrix
            if isinstance(operation, Scale):
                log.assume_nonzero(operation.factor._lead)
            work.apply(operation, _effect(before, operation))
        if self.is_done:
            work.note(say("The goal is met."), say("This is {}.", self.aim), has_form, self.goal.is_met, self.by)
        return log.trace(
            self.matrix, check=Claim(is_transformed, self.start, *map(self.transform, ("rows", "columns")))
        )


def _effect(before: PolyMatrix, operation: Operation) -> Phrase:
    old, new = (turned(M, operation.by).column_degrees for M in (before, operation.apply(before)))
    if old == new:
        return say("The {} degrees stay {}.", operation.line, str(old))
    return say("The {} degrees go from {} to {}.", operation.line, str(old), str(new))
