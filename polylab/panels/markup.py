"""Verdicts and formulas as HTML for the page, and as what a saved notebook keeps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from polylab.algebra.matrices import Matrix
from polylab.notation import mathml
from polylab.notation.decimals import latex_in_decimals, text_in_decimals
from polylab.notation.diagram import Diagram
from polylab.notation.phrase import Phrase, markdown_block, printed
from polylab.notation.printing import Printed
from polylab.notation.table import Table
from polylab.plots.picture import Bundle
from polylab.steps.facts import Facts
from polylab.steps.trace import Marks

_SIGNS = {"good": "✓", "edge": "!", "bad": "✗", "plain": "•"}
Cells = Sequence[Sequence[Printed | None]]


def verdict_html(tone: str, body: str) -> str:
    """`body` is HTML."""
    sign = f'<span class="pl-sign" aria-hidden="true">{_SIGNS[tone]}</span>'
    return f'<div class="pl-verdict pl-tone-{tone}">{sign}{body}</div>'


def _cells(state: object) -> Cells | None:
    if isinstance(state, Matrix) and all(state.shape):
        return [[printed(entry) for entry in line] for line in state.tolist()]
    return state.cells() if isinstance(state, Table) else None


def _changed_cells(cells: Cells, other: Cells | None) -> set[tuple[int, int]]:
    """Those that the other has not in the same place. Against something of another width, none is singled out."""
    if not other or not cells or len(other[0]) != len(cells[0]):
        return set()
    return {
        (i, j)
        for i, line in enumerate(cells)
        for j, cell in enumerate(line)
        if cell is not None and (i >= len(other) or cell != other[i][j])
    }


def state_html(state: object, marks: Marks | None = None, other: object = None) -> str:
    """A phrase, a matrix, a table, named values, or any other formula. What differs from an `other` state is ringed."""
    if isinstance(state, Facts):
        known = other.lines() if isinstance(other, Facts) and set(other) & set(state) else state.lines()
        blocks = [(mathml.to_html(line), line in known) for line in state.lines()]
        return "".join(block if is_same else f'<div class="pl-changed">{block}</div>' for block, is_same in blocks)
    cells = _cells(state)
    if cells is None:
        return mathml.to_html(state)
    marks = marks or Marks()
    table = state if isinstance(state, Table) else Table(())
    return mathml.grid(
        cells,
        "table" if isinstance(state, Table) else "matrix",
        labels=table.labels,
        rules=table.rules if marks.rule is None else {*table.rules, marks.rule},
        shades=table.shades,
        rows=marks.rows,
        columns=marks.columns,
        divider=marks.divider,
        changed=_changed_cells(cells, _cells(other)),
    )


def _formula_in_decimals(formula: Printed, may_round: bool) -> Printed:
    latex = latex_in_decimals(formula.latex, may_round=may_round)
    if latex == formula.latex:
        return formula
    return replace(formula, text=text_in_decimals(formula.text, may_round=may_round), latex=latex)


def flattened(phrase: Phrase) -> Phrase:
    """The same sentence with its values printed, so that it can be written several times at little cost."""
    pieces = tuple(piece for piece in phrase.pieces() if piece)
    return Phrase("{}" * len(pieces), pieces)


def phrase_in_decimals(phrase: Phrase, *, may_round: bool = True) -> Phrase:
    pieces = tuple(
        text_in_decimals(piece, may_round=may_round)
        if isinstance(piece, str)
        else _formula_in_decimals(piece, may_round)
        for piece in phrase.pieces()
        if piece
    )
    return Phrase("{}" * len(pieces), pieces)


def in_decimals(item: object) -> object:
    """A line of a report, with decimals for its fractions."""
    rewrite: Callable[[Printed], Printed] = partial(_formula_in_decimals, may_round=True)
    if isinstance(item, Phrase):
        return phrase_in_decimals(item)
    if isinstance(item, Table):
        return replace(item, rows=tuple(tuple(cell and rewrite(cell) for cell in line) for line in item.cells()))
    if isinstance(item, Diagram):
        A, B, C, D = (
            {place: gain._replace(text=text_in_decimals(gain.text)) for place, gain in gains.items()}
            for gains in (item.A, item.B, item.C, item.D)
        )
        return replace(item, A=A, B=B, C=C, D=D, equations=rewrite(item.equations))
    return rewrite(printed(item))


def written(items: Sequence[object]) -> Bundle:
    """Phrases and formulas as a notebook keeps them."""
    plain = [str(item) if isinstance(item, Phrase) else printed(item).text for item in items]
    markdown = [item.to_markdown() if isinstance(item, Phrase | Diagram) else markdown_block(item) for item in items]
    latex = [item.to_latex() if isinstance(item, Phrase) else rf"\[ {printed(item).latex} \]" for item in items]
    return {
        "text/plain": "\n".join(plain),
        "text/markdown": "\n\n".join(markdown),
        "text/latex": "\n\n".join(latex),
    }, {}
