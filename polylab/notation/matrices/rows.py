"""Where the rows and the entries of a typed matrix end, and which brackets in an expression hold a matrix."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from polylab.notation.names import MATRIX_MAKERS
from polylab.notation.spelling import is_number
from polylab.notation.tokens import (
    OPERAND_ENDS,
    OPERAND_STARTS,
    Token,
    closing,
    enclosed,
    has,
    outermost,
    split,
    trim,
)

TRANSPOSES = (["'"], [".", "'"], ["^", "T"], ["^", "{", "T", "}"])


def unwrap(tokens: list[Token]) -> list[Token]:
    """Strip `[…]`, `Matrix(…)`, Word's `■(…)`, and round brackets around a LaTeX matrix."""
    while True:
        if tokens and tokens[0].text in ("Matrix", "matrix", "array", "■") and enclosed(tokens[1:], "("):
            tokens = trim(tokens[2:-1])
        elif enclosed(tokens, "[") or (enclosed(tokens, "(") and _is_latex_matrix(tokens[1:-1])):
            tokens = trim(tokens[1:-1])
        else:
            return tokens


def _is_latex_matrix(tokens: list[Token]) -> bool:
    if tokens and tokens[0].text == "■":
        return enclosed(tokens[1:], "(")
    return enclosed(tokens, "[") and tokens[0].text.startswith("\\begin")


def is_row_of_brackets(tokens: list[Token]) -> bool:
    """Whether each row has brackets of its own, as in Python."""
    outside = {token.kind for _, token in outermost(tokens)}
    return bool(outside) and outside <= {"[", "]", ",", ";", "newline"}


def rows_of(tokens: list[Token]) -> list[list[list[Token]]]:
    tokens = unwrap(tokens)
    if is_row_of_brackets(tokens):
        edges = [index for index, token in outermost(tokens) if token.kind in ("[", "]")]
        lines = [trim(tokens[start + 1 : end]) for start, end in zip(edges[::2], edges[1::2], strict=True)]
        return [cells_of(line, latex=False) if line else [] for line in lines]
    latex = any(token.kind == "&" or token.text.startswith(("\\\\", "@")) for token in tokens)
    lines = split(tokens, ";") if latex else split(tokens, ";", "newline")
    return [cells_of(line, latex) for line in map(trim, lines) if line]


def cells_of(row: list[Token], latex: bool) -> list[list[Token]]:
    """The entries of a row: between `&`, else between tabs, else between commas, else between spaces."""
    if latex:
        return [trim(cell) for cell in split(row, "&")]
    tabs = [index for index, token in outermost(row) if index and token.gap == "\t" and _separates(row, index)]
    if not tabs and has(row, ","):
        return [trim(cell) for cell in split(row, ",")]
    cuts = tabs or [index for index, token in outermost(row) if index and token.gap and _separates(row, index)]
    return [row[start:end] for start, end in zip([0, *cuts], [*cuts, len(row)], strict=True)]


def _separates(row: list[Token], index: int) -> bool:
    """Matlab's rule for the space before `row[index]`: `1 -s` is two entries, and `1 - s` is one."""
    if row[index - 1].kind not in OPERAND_ENDS:
        return False
    if row[index].kind in ("+", "-"):
        return index + 1 < len(row) and not row[index + 1].gap
    return row[index].kind in OPERAND_STARTS


def has_several_entries(tokens: list[Token]) -> bool:
    return [len(row) for row in rows_of(tokens)] != [1]


def with_blocks(tokens: list[Token], prefers_scalar: bool = False) -> tuple[list[Token], dict[int, list[Token]]]:
    """An expression with one token for each matrix in it, and the matrices' own tokens by their place in the text."""
    shortened: list[Token] = []
    blocks = {}
    index = 0
    while index < len(tokens):
        first = tokens[index]
        end = _end_of_matrix(tokens, index, prefers_scalar)
        if end is None:
            shortened.append(first)
            index += 1
            continue
        blocks[first.start] = tokens[index:end]
        shortened.append(replace(first, kind="matrix", end=tokens[end - 1].end))
        index = end
    return shortened, blocks


def _end_of_matrix(tokens: list[Token], start: int, prefers_scalar: bool) -> int | None:
    """The index after the matrix that starts here, and after the mark of its transpose."""
    first = tokens[start]
    is_call = start + 1 < len(tokens) and tokens[start + 1].kind == "("
    if is_call and first.text in (*MATRIX_MAKERS, "■"):
        end = closing(tokens, start + 1) + 1
    elif first.kind in ("[", "("):
        end = closing(tokens, start) + 1
        is_divisor = start > 0 and tokens[start - 1].kind == "/"
        is_base = [token.kind for token in tokens[end : end + 2]] in (["^", "number"], ["^", "-"])
        neighbours = [token.kind for token in (*tokens[max(start - 1, 0) : start], *tokens[end : end + 1])]
        if not _holds_a_matrix(tokens[start:end], is_divisor or is_base, "*" in neighbours and not prefers_scalar):
            return None
    else:
        return None
    for mark in TRANSPOSES:
        if [token.text for token in tokens[end : end + len(mark)]] == mark:
            return end + len(mark)
    return end


def _holds_a_matrix(bracket: list[Token], needs_scalar: bool, has_star: bool) -> bool:
    """Brackets also group, as in `K/[s (s + 1)]`. They hold a matrix if nobody would write one expression so.

    A place that `needs_scalar` takes whatever can be one. A `*` beside the brackets is Matlab's style, in which a
    space separates entries.
    """
    inside = trim(bracket[1:-1])
    if bracket[0].text.startswith("\\begin") or has(inside, ";", "&"):
        return True
    commas = [index for index, token in outermost(inside) if token.kind == ","]
    if not all(_may_be_decimal_comma(inside, index) for index in commas):
        return True
    if needs_scalar or bracket[0].kind == "(" or not has_several_entries(bracket):
        return False
    if all(token.kind != "name" or is_number(token.text) for token in inside):
        return True
    if commas:
        # Whoever puts spaces around a plus sign also puts one after a comma that separates. And `0,5s` is a term.
        is_spaced = any(token.gap for token in inside[1:])
        return not is_spaced and not all(inside[index - 1].text == "0" for index in commas)
    if has_star:
        return True
    # No product has a number after another factor, or starts with the factor 0 or 1.
    cells = [cell for row in rows_of(bracket) for cell in row]
    starts_with_unit = [token.text for token in cells[0]] in (["0"], ["1"])
    return starts_with_unit or any(cell[0].kind == "number" for cell in cells[1:] if cell) or _has_lines(inside)


def _has_lines(tokens: list[Token]) -> bool:
    """Whether a line ends with one operand and the next starts with another."""
    breaks = [(before, after) for before, after in pairwise(split(tokens, "newline")) if before and after]
    return any(before[-1].kind in OPERAND_ENDS and after[0].kind in OPERAND_STARTS for before, after in breaks)


def _may_be_decimal_comma(tokens: list[Token], index: int) -> bool:
    if not 0 < index < len(tokens) - 1:
        return False
    whole, comma, decimals = tokens[index - 1 : index + 2]
    return whole.text.isdigit() and decimals.kind == "number" and not comma.gap and not decimals.gap
