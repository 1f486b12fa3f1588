"""Tables of values, such as Routh's, and the block of formulas that shows a result."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from polylab.notation.phrase import formula, printed
from polylab.notation.printing import Printed

_NARROW_LINE, _WIDE_LINE = 45, 66
"""About how many digits of a formula fit into a notebook that is 600 pixels wide, and into one of 900."""
SMALL_MATRIX = r"\left[\begin{smallmatrix}", r"\end{smallmatrix}\right]"


@dataclass(frozen=True)
class Table:
    """Rows of values, with `None` for a blank. Rows may differ in length."""

    rows: tuple[tuple[Any, ...], ...]
    labels: tuple[Printed, ...] = ()
    """One before each row, if there are any."""
    rules: frozenset[int] = frozenset()
    """The rows that have a line above them."""
    shades: tuple[tuple[int, ...], ...] = ()
    """For each cell, from 0 to 4: how dark its ground is in a widget."""

    def cells(self) -> list[list[Printed | None]]:
        """The rows as formulas, padded with blanks to one length."""
        width = max(map(len, self.rows), default=0)
        return [
            [None if cell is None else printed(cell) for cell in (*row, *[None] * (width - len(row)))]
            for row in self.rows
        ]

    def _printed(self) -> Printed:
        blank = Printed("", "")
        rows = [[cell or blank for cell in row] for row in self.cells()]
        layout = "r" * max(map(len, rows), default=1)
        if self.labels:
            rows = [[label, *row] for label, row in zip(self.labels, rows, strict=True)]
            layout = f"r|{layout}"
        widths = [max(len(cell.text) for cell in column) for column in zip(*rows, strict=True)]
        text, latex = [], []
        for index, row in enumerate(rows):
            words = [cell.text.rjust(width) for cell, width in zip(row, widths, strict=True)]
            text.append("  ".join([words[0], "|", *words[1:]] if self.labels else words).rstrip())
            latex.append((r"\hline " if index in self.rules else "") + " & ".join(cell.latex for cell in row))
        body = r" \\ ".join(latex)
        return Printed("\n".join(text), rf"\begin{{array}}{{{layout}}} {body} \end{{array}}")

    def __str__(self) -> str:
        return self._printed().text


def stacked(lines: Sequence[Printed]) -> Printed:
    """Formulas, one below another."""
    if len(lines) == 1:
        return lines[0]
    body = r" \\ ".join(rf"\displaystyle {line.latex}" for line in lines)
    return Printed("\n".join(line.text for line in lines), rf"\begin{{array}}{{l}} {body} \end{{array}}")


def _width(matrix: Printed) -> int:
    """In digits, with its name. A fraction is as wide as its longer half."""
    rows = [row.split(", ") for row in matrix.text.strip("[]").split("; ")]
    halves = ("/".join(column).replace(" ", "").split("/") for column in zip(*rows, strict=True))
    return 6 + sum(2 + max(map(len, column)) for column in halves)


def side_by_side(matrices: Mapping[str, Printed], *, inline: bool = False) -> Printed:
    """Named matrices on lines that fit a narrow page, and set small if one of them would not.

    An `inline` formula may be longer, as the page can break it between two matrices.
    """
    widths = [_width(matrix) for matrix in matrices.values()]
    lines: list[list[Printed]] = [[]]
    room = _WIDE_LINE if inline and sum(widths) <= _WIDE_LINE else _NARROW_LINE
    for (name, matrix), width in zip(matrices.items(), widths, strict=True):
        latex = matrix.latex
        if max(widths) > _NARROW_LINE:
            latex = re.sub(r"^(\\begin\{bmatrix\}|\\left\[\\begin\{array\}\{c+\})", lambda _: SMALL_MATRIX[0], latex)
            latex = re.sub(r"(\\end\{bmatrix\}|\\end\{array\}\\right\])$", lambda _: SMALL_MATRIX[1], latex)
            width = width * 2 // 3
        if width > room and lines[-1]:
            lines.append([])
            room = _NARROW_LINE
        lines[-1].append(Printed(f"{name} = {matrix.text}", f"{{{name} = {latex}}}"))
        room -= width
    return stacked([formula(r",\quad\allowbreak ".join(["{}"] * len(line)), *line) for line in lines])


class Displayed:
    """Whatever has `_printed` prints as that text, and shows as that LaTeX in a notebook."""

    __slots__ = ()

    def _printed(self) -> Printed:
        raise NotImplementedError

    def __repr__(self) -> str:
        return printed(self).text

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)

    def to_latex(self) -> str:
        """The LaTeX source, without `$` signs.

        >>> import polylab as pl
        >>> pl.Poly("s^2 + 1").to_latex()
        's^{2} + 1'
        """
        return printed(self).latex

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.to_latex()}$"
