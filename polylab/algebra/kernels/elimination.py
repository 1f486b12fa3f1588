"""Exact elimination: without fractions on polynomial entries, and Gauss-Jordan on scalars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_mat

from polylab.algebra.kernels import apart
from polylab.algebra.scalars import Scalar


@dataclass(frozen=True)
class FractionFree:
    """The outcome of Bareiss's elimination. The rows and columns of the pivots make a minor of full rank."""

    rows: list[list[Any]]
    pivot_columns: list[int]
    order: list[int]
    """For each row, its index in the input."""
    minor: Any
    """The last pivot, which is the determinant of that minor with its rows in their present order."""
    sign: int


def fraction_free(rows: Sequence[Sequence[Any]], one: Any, width: int, *, above: bool = False) -> FractionFree:
    """Eliminate in the first `width` columns. Every entry stays a minor of the input, so each division is exact.

    With `above`, the rows above each pivot are cleared too: `[A B]` becomes `[· minor·A⁻¹B]`. Only columns
    without a pivot are kept up to date.
    """
    work, order = [list(row) for row in rows], list(range(len(rows)))
    pivots: list[int] = []
    previous, sign = one, 1
    live = list(range(len(work[0]) if work else 0))
    for column in range(width):
        top = len(pivots)
        found = min(
            (i for i in range(top, len(work)) if work[i][column]), key=lambda i: len(work[i][column]), default=None
        )
        if found is None:
            continue
        if found != top:
            work[top], work[found], order[top], order[found], sign = (
                work[found],
                work[top],
                order[found],
                order[top],
                -sign,
            )
        pivot_row = work[top]
        pivot = pivot_row[column]
        live.remove(column)
        for i in range(0 if above else top + 1, len(work)):
            if i != top:
                row, factor = work[i], work[i][column]
                for j in live:
                    entry = row[j] * pivot - factor * pivot_row[j]
                    row[j] = entry / previous if top else entry
        previous = pivot
        pivots.append(column)
    return FractionFree(work, pivots, order, previous, sign)


def _rational_echelon(rows: Sequence[Sequence[Any]]) -> list[list[Any]]:
    reduced, rank = fmpq_mat([list(row) for row in rows]).rref()
    return reduced.tolist()[:rank]


def _seconds(rows: Sequence[Sequence[Any]]) -> float:
    """A rough estimate for a dense matrix, whose minors have the rank times the digits of its entries."""
    rank, longer = sorted((len(rows), len(rows[0])))
    words = rank * (max(max(map(fmpq.height_bits, row)) for row in rows) + 4) / 64
    return float(rank**2 * longer * words**1.6 / 1e9)


def row_echelon(rows: Sequence[Sequence[Scalar]]) -> tuple[list[list[Scalar]], list[int]]:
    """The rows of the reduced row echelon form that are not zero, and the column of each one's pivot."""
    if not rows or not rows[0]:
        return [], []
    if all(type(entry) is fmpq for row in rows for entry in row):
        work = apart.call(_seconds(rows), _rational_echelon, rows)
        return work, [next(j for j, entry in enumerate(row) if entry) for row in work]
    work = [list(row) for row in rows]
    pivots: list[int] = []
    for column in range(len(work[0])):
        top = len(pivots)
        candidates = [i for i in range(top, len(work)) if work[i][column]]
        if not candidates:
            continue
        found = min(candidates, key=lambda i: type(work[i][column]) is not fmpq)
        work[top], work[found] = work[found], work[top]
        inverse = 1 / work[top][column]
        work[top] = [entry * inverse if entry else entry for entry in work[top]]
        for i, row in enumerate(work):
            if i != top and (factor := row[column]):
                work[i] = [x - factor * y if y else x for x, y in zip(row, work[top], strict=True)]
        pivots.append(column)
    return work[: len(pivots)], pivots
