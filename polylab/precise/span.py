"""Which vectors are independent, by Gaussian elimination."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from flint import arb_mat

from polylab.precise.decisions import Decisions, entry
from polylab.precise.shaken import Shaken, steady


def identity(size: int) -> arb_mat:
    return arb_mat(size, size, [int(i == j) for i in range(size) for j in range(size)])


def block(M: arb_mat, rows: Sequence[int], columns: Sequence[int]) -> arb_mat:
    return arb_mat(len(rows), len(columns), [M[i, j] for i in rows for j in columns])


def columns_of(M: Shaken[arb_mat]) -> list[Shaken[arb_mat]]:
    rows = range(M.stored.nrows())
    return [M.map(partial(block, rows=rows, columns=[j])) for j in range(M.stored.ncols())]


def side_by_side(blocks: Sequence[arb_mat], height: int) -> arb_mat:
    entries = [each[i, j] for i in range(height) for each in blocks for j in range(each.ncols())]
    return arb_mat(height, sum(each.ncols() for each in blocks), entries)


class Span:
    """The span of the vectors added so far. The rows of `annihilator` are a basis of all that is orthogonal to it."""

    def __init__(self, size: int, decisions: Decisions) -> None:
        self.annihilator = steady(identity(size))
        self._decisions = decisions

    @property
    def missing(self) -> int:
        """How many dimensions the span lacks."""
        return self.annihilator.stored.nrows()

    def add(self, vector: Shaken[arb_mat]) -> bool:
        """Whether the vector was independent of those before it."""
        if not self.missing:
            return False
        rest = self.annihilator * vector
        pivot = self._decisions.clearest(entry(rest, i, 0) for i in range(self.missing))
        if pivot is None:
            return False
        others = [i for i in range(self.missing) if i != pivot]

        def eliminated(rows: arb_mat, column: arb_mat) -> arb_mat:
            width = range(rows.ncols())
            multipliers = block(column, others, [0]) / column[pivot, 0]
            return block(rows, others, width) - multipliers * block(rows, [pivot], width)

        self.annihilator = self.annihilator.join(rest, eliminated)
        return True
