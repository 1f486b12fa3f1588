"""A matrix under elementary operations, with the books kept."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from polylab.algebra.kernels.approximate import ROUND_OFF, tolerance
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly, constant
from polylab.errors import LimitExceeded
from polylab.identities.matrix.operations import is_transformed, is_transformed_to
from polylab.notation.phrase import Phrase, say
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.steps.operations import AddMultiple, Operation, Scale, Swap
from polylab.steps.trace import Marks, Question

_PATIENCE = 5_000


def accumulated(operations: Iterable[Operation], size: int, by: str, *, inverse: bool = False) -> PolyMatrix:
    """The unimodular matrix that the operations on one side amount to, or its inverse."""
    lines = PolyMatrix.identity(size).tolist()
    for operation in operations:
        if operation.by == by:
            (operation.counterpart() if inverse else operation).act(lines)
    matrix = PolyMatrix._of(lines, size)
    return matrix if (by == "rows") != inverse else matrix.T


class Worksheet:
    """An algorithm is written for columns. With `by="rows"` the same code works on rows, and says so.

    `work[row, column]`, `work.height` and `work.width` are then those of the transposed matrix. A line is drawn
    before the algorithm's row `divider`.
    """

    def __init__(
        self,
        matrix: PolyMatrix,
        log: Log = SILENT,
        by: str = "columns",
        tol: float | None = None,
        divider: int | None = None,
    ) -> None:
        self.log, self.by = log, by
        self._marks = Marks(divider=divider) if by == "rows" else Marks(rule=divider)
        self.tol = max(tolerance(tol), ROUND_OFF)
        self.operations: list[Operation] = []
        self._start = matrix
        self._rows = matrix.tolist()
        self._shape = matrix.shape
        self._transforms: dict[str, PolyMatrix] = {}

    @property
    def other_side(self) -> Worksheet:
        """The same worksheet, working on rows if this one works on columns."""
        view = copy.copy(self)
        view.by = "rows" if self.by == "columns" else "columns"
        return view

    @property
    def line(self) -> str:
        """What the reader calls the algorithm's columns."""
        return self.by[:-1]

    @property
    def cross(self) -> str:
        """What the reader calls the algorithm's rows."""
        return "row" if self.by == "columns" else "column"

    @property
    def height(self) -> int:
        return self._shape[self.by == "rows"]

    @property
    def width(self) -> int:
        return self._shape[self.by == "columns"]

    @property
    def matrix(self) -> PolyMatrix:
        """The present matrix, as the reader sees it."""
        return PolyMatrix._of(self._rows, self._shape[1])

    def __getitem__(self, place: tuple[int, int]) -> Poly:
        row, column = place
        return self._rows[row][column] if self.by == "columns" else self._rows[column][row]

    def place(self, row: int, column: int) -> str:
        """The position as the reader writes it."""
        return f"({row + 1}, {column + 1})" if self.by == "columns" else f"({column + 1}, {row + 1})"

    def column(self, column: int) -> list[Poly]:
        return [self[row, column] for row in range(self.height)]

    def column_degree(self, column: int) -> int:
        return max((entry.degree for entry in self.column(column)), default=-1)

    def nonzero_columns(self, row: int, start: int = 0) -> list[int]:
        return [column for column in range(start, self.width) if self[row, column]]

    def transform(self, *, inverse: bool = False) -> PolyMatrix:
        """The unimodular matrix of this side's operations so far."""
        return accumulated(self.operations, self.width, self.by, inverse=inverse)

    def note(
        self, action: Phrase, reason: Phrase, identity: Callable[..., bool] | None = None, *givens: object
    ) -> None:
        """A step that shows the matrix and changes nothing.

        It claims that the operations so far lead to this matrix, and that `identity(*givens, matrix)` holds.
        """
        if not self.log:
            return
        if identity is None:
            claim = Claim(is_transformed, *self._record_so_far)
        else:
            claim = Claim(is_transformed_to, *self._record_so_far, partial(identity, *givens))
        self.log.step(action, reason, self.matrix, marks=self._marks, transforms=self._named_transforms(), check=claim)

    def add(self, target: int, source: int, multiplier: Poly, why: Phrase) -> None:
        if multiplier:
            self.apply(AddMultiple(target, source, multiplier, by=self.by, tol=self.tol), why)

    def swap(self, first: int, second: int, why: Phrase) -> None:
        if first != second:
            self.apply(Swap(min(first, second), max(first, second), by=self.by), why)

    def make_monic(self, row: int, column: int, why: Phrase) -> None:
        """Scale `column` so that its entry in `row` has leading coefficient 1."""
        if (lead := self[row, column]._lead) != 1:
            self.log.assume_nonzero(lead)
            self.apply(Scale(column, constant(1 / lead), by=self.by), why)

    def apply(self, operation: Operation, why: Phrase) -> None:
        if operation.by == "rows":
            operation.act(self._rows)
        else:
            for row in self._rows:  # each row is a list of one-entry columns
                cells = [[entry] for entry in row]
                operation.act(cells)
                row[:] = [cell[0] for cell in cells]
        self.operations.append(operation)
        if len(self.operations) % _PATIENCE == 0 and not self.matrix.is_exact:
            raise LimitExceeded(f"in floats the method did not end in {_PATIENCE:,} operations: leave out method=")
        if self.log:
            self._record(operation, why)

    @property
    def _record_so_far(self) -> tuple[PolyMatrix, PolyMatrix | None, PolyMatrix | None]:
        """The start, and what the logged operations multiply it by from the left and from the right."""
        return self._start, self._transforms.get("L"), self._transforms.get("R")

    def _named_transforms(self) -> Facts | None:
        """`U` while the operations are all on one side; then `L` and `R`."""
        if len(self._transforms) == 1:
            return Facts(U=next(iter(self._transforms.values())))
        return Facts(**dict(sorted(self._transforms.items()))) if self._transforms else None

    def _record(self, operation: Operation, why: Phrase) -> None:
        name, size = ("L", self._shape[0]) if operation.by == "rows" else ("R", self._shape[1])
        self._transforms[name] = operation.apply(self._transforms.get(name) or PolyMatrix.identity(size))
        self.log.step(
            operation.describe(),
            why,
            self.matrix,
            operation=operation,
            transforms=self._named_transforms(),
            marks=replace(self._marks, **{operation.by: operation.changed}),  # type: ignore[arg-type]
            question=_question(operation),
            check=Claim(is_transformed, *self._record_so_far),
        )


def _question(operation: Operation) -> Question | None:
    line = operation.line
    if isinstance(operation, AddMultiple):
        prompt = "Next, a multiple of {} {} is subtracted from {} {}. What is the multiplier?"
        return Question(say(prompt, line, operation.source + 1, line, operation.target + 1), -operation.multiplier)
    if isinstance(operation, Scale):
        return Question(
            say("Next, {} {} is multiplied by a constant. Which?", line, operation.target + 1), operation.factor
        )
    return None
