"""Jury's table: subtract a multiple of the reversed polynomial, and the degree drops by one."""

from __future__ import annotations

from polylab.algebra.cancellation import add_product
from polylab.algebra.evaluation import homogeneous
from polylab.algebra.kernels.approximate import ROUND_OFF, tolerance
from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import Disc
from polylab.algebra.scalars import ONE, Scalar
from polylab.errors import InputError
from polylab.identities.scalar.tables import is_jury_table
from polylab.notation import printing
from polylab.notation.phrase import factor, formula, say
from polylab.results.stability import RootCount
from polylab.steps.log import Log
from polylab.steps.trace import Question
from polylab.textbook.scalar.tables import Counts, Sheet, Tabulated, conclusion, made_real, power_label, say_conditions


def jury(log: Log, polynomial: Poly, tol: float | None = None) -> Tabulated:
    """The roots are all inside the unit circle exactly if each row's last entry is smaller in size than its first."""
    log.title(say("Jury's table of ${}$.", polynomial))
    p, copies = made_real(log, polynomial)
    tol = max(tolerance(tol), ROUND_OFF)
    sheet = Sheet(log, is_jury_table, p, tol)

    def write(row: Poly) -> None:
        sheet.rules.add(len(sheet.rows) or -1)
        sheet.write(power_label(p.variable, row.degree), list(row._scalars[::-1]))
        if row.degree:
            sheet.write(formula(r"\text{reversed}"), list(row._scalars))

    write(p)
    sheet.step(
        say("Write the coefficients from the highest power down, and below them the same in reverse."),
        say("On the unit circle a polynomial and its reverse have the same size."),
        lit=len(sheet.rows),
    )
    margins: list[Scalar | None] = []  # 1 - ratio² for each round; None where the row was its own reverse
    regular = True
    while p.degree > 0:
        log.assume_nonzero(p._lead)
        ratio, reduced = p._at(0) / p._lead, _reduced(p, tol)
        if reduced.degree == p.degree - 1:
            margins.append(1 - ratio * ratio)
            p = reduced
            write(p)
            sheet.step(
                say("Subtract ${}$ times the reversed row, and drop the zero at the end.", factor(constant(ratio))),
                say(
                    "That is the last entry over the first. If its size is below 1, this removes one root from "
                    "inside the circle."
                ),
                lit=2 if p.degree else 1,
                question=Question(say("What is the first entry of the next row?"), constant(p._lead)),
            )
            continue
        regular = False
        if reduced:
            p, point = _moved(p, tol)
            sheet.erase(2)
            variable = printing.symbol(p.variable)
            action = say(
                "The first and last entries have one size: put $({} + {})/(1 + {} {})$ for ${}$.",
                variable,
                point,
                point,
                variable,
                variable,
            )
            reason = say(
                "The next row would start with zero. This map takes the disc onto itself, so it keeps the counts."
            )
        else:
            margins.append(None)
            p = p.derivative()
            action = say("The row equals its reverse, up to sign: go on with its derivative.")
            reason = say(
                "Its roots lie on the circle or mirror each other in it, and the derivative has as many outside."
            )
        write(p)
        sheet.step(action, reason, lit=2 if p.degree else 1, mended=bool(reduced))
    return _conclude(sheet, margins, regular, copies)


def _reduced(p: Poly, tol: float) -> Poly:
    """`(p - ratio · reversed p) / z`, where the ratio cancels the constant term."""
    return p._like(add_product(p, constant(-p._at(0) / p._lead), p.reversed(), tol)._scalars[1:])


def _moved(p: Poly, tol: float) -> tuple[Poly, Poly]:
    """`p` after a map of the disc onto itself that leaves the singular case, and the image of the origin."""
    for n in range(2, 3 * p.degree + 4):  # fewer points than that can fail, unless through round-off
        moved = homogeneous(p, p._like([ONE / n, 1]), p._like([1, ONE / n]), p.degree)
        if moved.degree == p.degree and _reduced(moved, tol).degree == p.degree - 1:
            return moved, constant(ONE / n)
    raise InputError("round-off has made Jury's table singular: use .exact(), or a different tol=")


def _counts(margins: list[Scalar | None]) -> Counts:
    """Climb back up the table."""
    inside = boundary = outside = 0
    for degree, margin in enumerate(reversed(margins), 1):
        if margin is None:
            inside, boundary = outside, degree - 2 * outside
        elif margin > 0:
            inside += 1
        else:
            inside, outside = outside, inside + 1
    return inside, boundary, outside


def _conclude(sheet: Sheet, margins: list[Scalar | None], regular: bool, copies: int) -> Tabulated:
    rows = tuple(sheet.rows[::2])
    rule = say("It is stable exactly if in every row the last entry is smaller in size than the first.")
    if (conditions := conclusion([margin for margin in margins if margin is not None], regular)) is not None:
        sheet.step(
            say_conditions(conditions),
            say("Each of these is 1 less the square of a row's last entry over its first."),
            lit=0,
        )
        return Tabulated(sheet.table, rows, None, conditions)
    inside, boundary, outside = (number // copies for number in _counts(margins))
    sheet.step(say("The polynomial is {}.", RootCount(Disc(), inside, boundary, outside).describe()), rule, lit=0)
    return Tabulated(sheet.table, rows, (inside, boundary, outside), ())
