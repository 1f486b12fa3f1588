"""Forms of low degree: column-reduced (Pernebo's COLPRO), and Popov's."""

from __future__ import annotations

from polylab.algebra.matrices.forms import is_popov, pivot
from polylab.algebra.matrices.polynomial import from_columns, turned
from polylab.algebra.poly import constant, monomial
from polylab.errors import NoSolution
from polylab.identities.matrix.operations import has_form, has_reduced_form
from polylab.notation.phrase import say
from polylab.steps.worksheet import Worksheet
from polylab.textbook.elimination import reduce_entry
from polylab.textbook.matrix.constants import dependence


def zeros_last(work: Worksheet) -> int:
    """Move the zero columns to the end, and count the others."""
    kept = [j for j in range(work.width) if work.column_degree(j) >= 0]
    for place, column in enumerate(kept):
        work.swap(place, column, say("Zero {} go last.", work.by))
    return len(kept)


def _lower_one_degree(work: Worksheet) -> bool:
    """Cancel the highest terms of one column with columns of no higher degree, if that can be done."""
    degrees = [work.column_degree(j) for j in range(work.width)]
    leads = [[constant(entry._at(degrees[j])) for entry in work.column(j)] for j in range(work.width)]
    order = sorted((j for j in range(work.width) if degrees[j] >= 0), key=lambda j: degrees[j])
    basis, weights = dependence(from_columns([leads[j] for j in order], work.height), work.tol, work.log)
    shown = turned(from_columns(leads, work.height), work.by)
    if (index := next((i for i in range(len(order)) if i not in basis), None)) is None:
        reason = "The leading coefficient matrix is ${}$, and those of its {} that are not zero are independent."
        work.note(say("It is {}-reduced.", work.line), say(reason, shown, work.by), has_reduced_form, work.by)
        return False
    target, variable = order[index], work.matrix._variable
    why = say(
        "In the leading coefficient matrix ${}$, {} {} depends on {} of no higher degree, so its highest terms can "
        "be cancelled.",
        shown,
        work.line,
        target + 1,
        work.by,
    )
    for row, source in enumerate(order[i] for i in basis if i < index):
        shift = degrees[target] - degrees[source]
        work.add(target, source, monomial(-weights[row, index]._at(0), shift, variable), why)
    if work.column_degree(target) >= degrees[target]:
        raise NoSolution("round-off kept the highest terms from cancelling; leave out method=, or use .exact()")
    return True


def column_reduce(work: Worksheet) -> None:
    """The sum of the degrees falls in each round, so this ends."""
    while _lower_one_degree(work):
        pass
    zeros_last(work)


def _separate_pivots(work: Worksheet) -> bool:
    """Find two columns with their pivots in one row, and cancel the higher pivot with the lower."""
    owners: dict[int, int] = {}
    for (degree, row), column in sorted((pivot(work.column(j)), j) for j in range(work.width)):
        if degree >= 0 and (source := owners.setdefault(row, column)) != column:
            work.log.assume_nonzero(work[row, source]._lead)
            why = say(
                "The pivots at {} and {} share a {}. The one is cancelled with the other, whose degree is no higher.",
                work.place(row, column),
                work.place(row, source),
                work.cross,
            )
            work.add(column, source, -(work[row, column] // work[row, source]), why)
            return True
    return False


def popov(work: Worksheet) -> None:
    """A column's pivot is the last of its entries of highest degree."""
    while _separate_pivots(work):
        pass
    rank = zeros_last(work)
    rows: list[int] = []
    for place in range(rank):
        lowest = min(range(place, rank), key=lambda j: pivot(work.column(j)))
        work.swap(place, lowest, say("The {} are sorted by degree, and then by the place of the pivot.", work.by))
        rows.append(pivot(work.column(place))[1])
        work.make_monic(rows[place], place, say("The pivot at {} becomes monic.", work.place(rows[place], place)))
        while large := [
            (work[row, place].degree, row, j)
            for j, row in enumerate(rows[:place])
            if work[row, place].degree >= work[row, j].degree
        ]:
            _, row, source = max(large)
            reduce_entry(work, row, place, source)
    reason = say("Each pivot is monic, and has a higher degree than the rest of its {}.", work.cross)
    work.note(say("This is the Popov form."), reason, has_form, is_popov, work.by)
