"""Matrices set out for teaching."""

from __future__ import annotations

from collections.abc import Collection

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly, monomial
from polylab.notation import printing
from polylab.notation.phrase import coloured, printed
from polylab.notation.printing import Printed
from polylab.notation.table import Table


def faint(text: object) -> Printed:
    return Printed(str(text), rf"{{\color{{gray}} \text{{{text}}}}}")


def with_lit_term(entry: Poly, power: int) -> Printed:
    """With its term of this power, which no other exceeds, in a coloured box."""
    if not entry or entry.degree < power:
        return printed(entry)
    top = monomial(entry._lead, power, entry._variable)
    rest = printed(entry - top)
    joint = "" if rest.text.startswith("-") else "+ "
    lit = coloured(top, 1, boxed=True)
    return Printed(str(entry), f"{lit.latex} {joint}{rest.latex}") if entry != top else lit


def with_degrees(A: PolyMatrix, sides: Collection[str], lit: str | None = None) -> Table:
    """The entries, with the rows and columns named and the degrees of those `sides` at their ends."""
    height, width = A.shape
    degrees = {"rows": A.row_degrees, "columns": A.column_degrees}
    ends = {by: [faint(f"deg {k}" if k >= 0 else "zero") for k in degrees[by]] for by in sides}
    rows = [[faint(f"c{j + 1}") for j in range(width)]]
    for i, line in enumerate(A.tolist()):
        cells = [
            with_lit_term(x, degrees[lit][i if lit == "rows" else j]) if lit else printed(x) for j, x in enumerate(line)
        ]
        rows.append(cells + ends.get("rows", [])[i : i + 1])
    blank = Printed("", "")
    labels = [blank, *(faint(f"r{i + 1}") for i in range(height))]
    if "columns" in ends:
        rows, labels = [*rows, ends["columns"]], [*labels, blank]
    return Table(tuple(map(tuple, rows)), tuple(labels), frozenset({1, height + 1}))


def cells_of(A: PolyMatrix) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(map(str, row)) for row in A.tolist())


def framed(rows: list[list[Printed]]) -> Printed:
    return printing.matrix(rows, len(rows[0]) if rows else 0)
