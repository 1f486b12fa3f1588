"""Tables of values, such as Routh's, and the block of formulas that shows a result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from polylab.notation.phrase import formula, printed
from polylab.notation.printing import Printed

_LINE = 56
"""About how many digits of a formula fit into a notebook that is 600 pixels wide."""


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


def side_by_side(matrices: Mapping[str, Printed]) -> Printed:
    """Named matrices, on as many lines as a narrow page needs. No line ends within one of them."""
    lines: list[list[Printed]] = []
    room = 0
    for name, matrix in matrices.items():
        rows = [row.split(", ") for row in matrix.text.strip("[]").split("; ")]
        width = 7 + sum(2 + max(map(len, column)) for column in zip(*rows, strict=True))
        if width > room:
            lines.append([])
            room = _LINE
        lines[-1].append(formula(f"{name} = {{}}", matrix))
        room -= width
    block = stacked([formula(r",\quad ".join(["{}"] * len(line)), *line) for line in lines])
    return Printed(block.text, f"{{{block.latex}}}")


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
