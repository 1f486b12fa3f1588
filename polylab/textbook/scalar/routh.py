"""Routh's table: Euclid's algorithm on the even and the odd part of a polynomial."""

from __future__ import annotations

from itertools import pairwise

from polylab.algebra.cancellation import add_product
from polylab.algebra.kernels.approximate import ROUND_OFF, tolerance
from polylab.algebra.poly import Poly, constant, monomial
from polylab.algebra.regions import HalfPlane
from polylab.algebra.scalars import Scalar
from polylab.identities.scalar.tables import is_routh_table
from polylab.notation import printing
from polylab.notation.phrase import factor, say
from polylab.results.stability import RootCount
from polylab.steps.log import Log
from polylab.steps.trace import Question
from polylab.textbook.scalar.tables import Sheet, Tabulated, conclusion, made_real, power_label, say_conditions

_MIRRORED = "A row of zeros means roots that mirror each other in the imaginary axis, or lie on it."
_AFTER_REPAIR = (
    "After a repair, that polynomial may hold the factor that was put in, so only its roots on the axis are sure to be "
    "roots of the one that we began with."
)


def routh(log: Log, polynomial: Poly, tol: float | None = None) -> Tabulated:
    """Each change of sign down the first column is a root in the right half-plane."""
    log.title(say("Routh's table of ${}$.", polynomial))
    p, copies = made_real(log, polynomial)
    tol = max(tolerance(tol), ROUND_OFF)
    degree = p.degree
    sheet = Sheet(log, is_routh_table, p, tol)
    upper, lower = (p._like([c if (degree - n) % 2 == k else 0 for n, c in enumerate(p._scalars)]) for k in (0, 1))

    def write(row: Poly, power: int) -> None:
        sheet.write(power_label(p.variable, power), [row._at(n) for n in range(power, -1, -2)])

    write(upper, degree)
    if degree:
        write(lower, degree - 1)
    log.assume_nonzero(p._lead)
    sheet.step(
        say("Deal the coefficients into two rows, alternately."),
        say("One row holds the even powers and the other the odd ones."),
        lit=len(sheet.rows),
    )
    first_column, mirrored, regular = [p._lead], None, True
    # A repaired row keeps the counts of the roots but not the roots, so a later row of zeros may come from its factor.
    is_repaired = False
    are_own_roots = True
    for power in range(degree - 1, -1, -1):
        if lower.degree < power:
            regular = False
            if not lower:
                if mirrored is None:
                    mirrored = power + 1
                    are_own_roots = not is_repaired
                lower = upper.derivative()
                action = say(
                    "Replace the row of zeros by the derivative of ${}$, the polynomial of the row above.", upper
                )
                reason = say(_AFTER_REPAIR if is_repaired else _MIRRORED)
            else:
                is_repaired = True
                shift = power - lower.degree
                weight = 1 + monomial((-1) ** (shift // 2), shift, p._variable)
                lower = lower * weight
                action = say("The row starts with zero: multiply its polynomial by ${}$.", weight)
                reason = say(
                    "We cannot divide by zero. This factor is positive on the imaginary axis, so no root crosses it."
                )
            sheet.erase()
            write(lower, power)
            sheet.step(action, reason, mended=True)
        first_column.append(lower._lead)
        if power:
            log.assume_nonzero(lower._lead)
            ratio = upper._lead / lower._lead
            upper, lower = lower, add_product(upper, monomial(-ratio, 1, p._variable), lower, tol)
            write(lower, power - 1)
            sheet.step(
                say(
                    "Take the last row but one, subtract ${}$ times the last, and drop the leading zero.",
                    factor(constant(ratio)),
                ),
                say("That multiple cancels the first entry: it is one round of Euclid's algorithm."),
                question=Question(say("What is the first entry of the next row?"), constant(lower._at(power - 1))),
            )
    return _conclude(sheet, first_column, mirrored, are_own_roots, regular, copies)


def _sign_changes(column: list[Scalar]) -> int:
    return sum(below / above < 0 for above, below in pairwise(column))


def _conclude(
    sheet: Sheet, column: list[Scalar], mirrored: int | None, are_own_roots: bool, regular: bool, copies: int
) -> Tabulated:
    """`mirrored` is the degree of the row above the first row of zeros, if there was one."""
    rows = tuple(sheet.rows)
    if (conditions := conclusion([entry / column[0] for entry in column[1:]], regular)) is not None:
        sheet.step(say_conditions(conditions), say("The first column must keep one sign all the way down."), lit=0)
        return Tabulated(sheet.table, rows, None, conditions)
    right = _sign_changes(column)
    axis = mirrored - 2 * _sign_changes(column[-mirrored - 1 :]) if mirrored else 0
    left, axis, right_half = (count // copies for count in (len(column) - 1 - right - axis, axis, right))
    meaning = "and each one is a root" if right > 1 else "which is a root" if right else "so no root is"
    reason = say(
        "The first column has {}, {} in the right half-plane.",
        printing.counted(right, "change of sign", "changes of sign"),
        meaning,
    )
    if mirrored and not are_own_roots:
        more = "{} From the row above the row of zeros down, the signs leave {} on the axis."
        reason = say(more, reason, printing.counted(axis * copies, "root"))
    elif mirrored:
        more = "{} The row of zeros stood for {} symmetric about the origin: {} on each side, and the rest on the axis."
        reason = say(more, reason, printing.counted(mirrored, "root"), (mirrored - axis * copies) // 2 or "none")
    verdict = RootCount(HalfPlane(), left, axis, right_half).describe()
    sheet.step(say("The polynomial is {}.", verdict), reason, lit=0)
    return Tabulated(sheet.table, rows, (left, axis, right_half), ())
