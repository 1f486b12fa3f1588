"""Forms with many zeros: echelon (Pernebo's ECHELON), Hermite's and Smith's."""

from __future__ import annotations

from itertools import product

from polylab.algebra.cancellation import add_product
from polylab.algebra.matrices.forms import is_echelon, is_hermite
from polylab.algebra.poly import Poly
from polylab.identities.matrix.operations import has_form, has_smith_form
from polylab.notation.phrase import say
from polylab.steps.worksheet import Worksheet
from polylab.textbook.elimination import clear_row, reduce_entry


def staircase(work: Worksheet, rows: int) -> list[int]:
    """Run Euclid's algorithm along each of the first `rows` rows. Returns the row of each column's pivot."""
    pivots: list[int] = []
    for row in range(rows):
        if clear_row(work, row, len(pivots)):
            pivots.append(row)
    return pivots


def normalize(work: Worksheet, pivots: list[int]) -> None:
    """Make each pivot monic, and replace what stands before it in its row by the remainder."""
    for column, row in enumerate(pivots):
        work.make_monic(row, column, say("The pivot at {} becomes monic.", work.place(row, column)))
        for before in range(column):
            reduce_entry(work, row, before, column)


def echelon(work: Worksheet) -> None:
    staircase(work, work.height)
    reason = say("Each {} that is not zero starts later than the one before it.", work.line)
    work.note(say("This is an echelon form."), reason, has_form, is_echelon, work.by)


def hermite(work: Worksheet) -> None:
    normalize(work, staircase(work, work.height))
    reason = say("It is an echelon form whose pivots are monic, and of the highest degree in their {}s.", work.cross)
    work.note(say("This is the Hermite form."), reason, has_form, is_hermite, work.by)


def _divides(divisor: Poly, entry: Poly, tol: float) -> bool:
    """By the test that the division itself applies, so that in floats the two cannot disagree for ever."""
    return not add_product(entry, -(entry // divisor), divisor, tol)


def _isolate(work: Worksheet, k: int) -> bool:
    """Leave at `(k, k)` an entry, alone in its row and column that divides all that follow; False if all are 0."""
    turned = work.other_side
    rest = list(product(range(k, work.height), range(k, work.width)))
    while places := [place for place in rest if work[place]]:
        row, column = min(places, key=lambda place: work[place].degree)
        why = say("An entry of lowest degree, ${}$, moves to {}.", work[row, column], work.place(k, k))
        turned.swap(k, row, why)
        work.swap(k, column, why)
        for side in (work, turned):
            for other in side.nonzero_columns(k, start=k + 1):
                reduce_entry(side, k, other, k)
        if work.nonzero_columns(k, start=k + 1) or turned.nonzero_columns(k, start=k + 1):
            continue
        if (place := next((place for place in rest if not _divides(work[k, k], work[place], work.tol)), None)) is None:
            return True
        work.log.assume_nonzero((work[place] % work[k, k])._lead)
        why = say(
            "${}$ does not divide ${}$. Side by side they leave a remainder of lower degree.", work[k, k], work[place]
        )
        turned.add(k, place[0], work[k, k].denominator, why)
    return False


def smith(work: Worksheet) -> None:
    for k in range(min(work.height, work.width)):
        if _isolate(work, k):
            work.make_monic(k, k, say("The entry at {} becomes monic.", work.place(k, k)))
    work.note(
        say("This is the Smith form."),
        say("It is diagonal and monic, and each entry divides the next."),
        has_smith_form,
    )
