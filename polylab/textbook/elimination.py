"""Two ways to make zeros by elementary operations: Euclid's for polynomials, and Gauss's for constants."""

from __future__ import annotations

from flint import fmpq

from polylab.algebra.poly import Poly
from polylab.algebra.scalars import is_float
from polylab.notation.phrase import say
from polylab.steps.worksheet import Worksheet


def pivot_order(entry: Poly) -> tuple[int, float]:
    """Lowest degree first. Among equals: in floats the largest leading coefficient, else the simplest."""
    lead = entry._lead
    if is_float(lead):
        return entry.degree, -abs(lead)
    return entry.degree, lead.height_bits() if isinstance(lead, fmpq) else float("inf")


def reduce_entry(work: Worksheet, row: int, column: int, pivot: int) -> None:
    """Replace the entry at `row, column` by its remainder on division by the entry at `row, pivot`."""
    entry, divisor = work[row, column], work[row, pivot]
    quotient, remainder = divmod(entry, divisor)
    if not quotient:
        return
    work.log.assume_nonzero(divisor._lead)
    if remainder:
        why = say("Dividing ${}$ by ${}$ leaves the remainder ${}$, of lower degree.", entry, divisor, remainder)
    else:
        why = say("${}$ divides ${}$, so entry {} becomes zero.", divisor, entry, work.place(row, column))
    work.add(column, pivot, -quotient, why)


def clear_row(work: Worksheet, row: int, first: int) -> bool:
    """Leave one non-zero entry in `row`, at column `first`: Euclid's algorithm on columns.

    Columns before `first` are left alone. Returns False if there was nothing but zeros.
    """
    while len(columns := work.nonzero_columns(row, start=first)) > 1:
        pivot = min(columns, key=lambda j: pivot_order(work[row, j]))
        for column in columns:
            if column != pivot:
                reduce_entry(work, row, column, pivot)
    if columns:
        work.log.assume_nonzero(work[row, columns[0]]._lead)
        work.swap(first, columns[0], say("The entry that is left moves to {}.", work.place(row, first)))
    return bool(columns)


def gauss(work: Worksheet, rows: int, *, reduced: bool = True) -> list[int]:
    """Bring the first `rows` rows of a constant matrix to echelon form. Returns the row of each column's pivot."""
    pivots: list[int] = []
    for row in range(rows):
        first = len(pivots)
        if not (columns := work.nonzero_columns(row, start=first)):
            continue
        pivot = min(columns, key=lambda j: pivot_order(work[row, j]))
        work.swap(first, pivot, say("This brings a good pivot to {}.", work.place(row, first)))
        work.make_monic(row, first, say("The pivot at {} becomes 1.", work.place(row, first)))
        for column in work.nonzero_columns(row, start=0 if reduced else first):
            if column != first:
                work.add(column, first, -work[row, column], say("This clears entry {}.", work.place(row, column)))
        pivots.append(row)
    return pivots
