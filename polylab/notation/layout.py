"""How expressions are laid out in a text: alone, as a matrix, as a list, or as named parts."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from polylab.errors import LimitExceeded, ParseError
from polylab.notation import limits
from polylab.notation.grammar import parse_expression
from polylab.notation.names import Vocabulary
from polylab.notation.syntax import Node, Number
from polylab.notation.tokens import CLOSING, OPENING, Token, enclosed, has, outermost, scan, split, trim


@dataclass(frozen=True)
class Passage:
    """Some tokens of a text. Errors point into the whole text."""

    tokens: list[Token]
    text: str

    @classmethod
    def of(cls, text: str) -> Passage:
        return cls(trim(scan(text)), text)

    def part(self, tokens: list[Token]) -> Passage:
        return Passage(trim(tokens), self.text)

    def error(self, reason: str) -> ParseError:
        return ParseError(reason, self.text, self.tokens[0].start if self.tokens else None)


def _label_length(tokens: list[Token], index: int) -> int:
    """How many tokens a label `x =` or `x(s) =` at `index` has; 0 if there is none."""
    kinds = [token.kind for token in tokens[index : index + 5]]
    return 2 if kinds[:2] == ["name", "="] else 5 if kinds == ["name", "(", "name", ")", "="] else 0


def without_label(passage: Passage, vocabulary: Vocabulary) -> tuple[Passage, Vocabulary]:
    """Drop a leading `p =` or `p(s) =`. The second form also names the variable, if it was open."""
    length = _label_length(passage.tokens, 0)
    if length == 5 and vocabulary.variable is None:
        argument = passage.tokens[2].text
        if argument not in vocabulary.spellings():
            vocabulary = replace(vocabulary, variable=argument)
    return passage.part(passage.tokens[length:]), vocabulary


def parse_scalar(passage: Passage, vocabulary: Vocabulary) -> Node:
    """One expression."""
    if enclosed(passage.tokens, "[") and [len(row) for row in _rows(passage.tokens)] != [1]:
        raise passage.error(
            "this is a matrix or a list, but one expression was expected "
            "(for a list of coefficients there is Poly.from_coefficients)"
        )
    return parse_expression(passage.tokens, passage.text, vocabulary)


def looks_like_matrix(passage: Passage) -> bool:
    """Whether the text is laid out as a matrix rather than as one expression."""
    tokens = passage.tokens[_label_length(passage.tokens, 0) :]
    tokens = _transposed(tokens) or tokens
    special = _is_diagonal(tokens) or _empty_shape(tokens) is not None
    return special or _unwrap(tokens) is not tokens or has(tokens, ";", "&")


def parse_matrix(passage: Passage, vocabulary: Vocabulary) -> tuple[list[list[Node]], int]:
    """The rows of a matrix, and the number of its columns."""
    if not passage.tokens:
        raise passage.error("there is nothing to read")
    if (shape := _empty_shape(passage.tokens)) is not None:
        return [[] for _ in range(shape[0])], shape[1]
    tokens = _transposed(passage.tokens) or passage.tokens
    trees = (
        _diagonal(passage.part(tokens), vocabulary) if _is_diagonal(tokens) else _full(passage.part(tokens), vocabulary)
    )
    if tokens is not passage.tokens:
        trees = [list(column) for column in zip(*trees, strict=True)]
    return trees, len(trees[0]) if trees else 0


def _transposed(tokens: list[Token]) -> list[Token] | None:
    """What stands before `'` or `^T`, if that is a matrix in brackets."""
    for mark in (["'"], [".", "'"], ["^", "T"], ["^", "{", "T", "}"]):
        before = tokens[: -len(mark)]
        if [token.text for token in tokens[-len(mark) :]] == mark and enclosed(before, "[("):
            if before[0].kind == "[":
                return before
            if has(before[1:-1], ",", ";"):
                return [replace(before[0], kind="["), *before[1:-1], replace(before[-1], kind="]")]
    return None


def _is_diagonal(tokens: list[Token]) -> bool:
    return bool(tokens) and tokens[0].text == "diag" and enclosed(tokens[1:])


def _diagonal(passage: Passage, vocabulary: Vocabulary) -> list[list[Node]]:
    """The rows of `diag(1, s)`, or of Matlab's `diag([1 s])`."""
    inside = trim(passage.tokens[2:-1])
    cells = (
        [cell for row in _rows(inside) for cell in row]
        if looks_like_matrix(passage.part(inside))
        else split(inside, ",")
    )
    _check_size(len(cells) ** 2)
    entries = [parse_expression(cell, passage.text, vocabulary) for cell in cells]
    return [[entry if i == j else Number(Fraction(0)) for j in range(len(cells))] for i, entry in enumerate(entries)]


def _check_size(entries: int) -> None:
    if entries > limits.ENTRIES:
        raise LimitExceeded(f"the matrix has more than {limits.ENTRIES:,} entries")


def _full(passage: Passage, vocabulary: Vocabulary) -> list[list[Node]]:
    """Every entry is written. In round brackets, `(1, s)` is a column and `(1, s; 0, 1)` a matrix."""
    inside = trim(passage.tokens[1:-1]) if enclosed(passage.tokens, "(") else []
    if has(inside, ";"):
        rows = _rows(inside)
    elif has(inside, ","):
        rows = [[trim(cell)] for cell in split(inside, ",")]
    else:
        rows = _rows(passage.tokens)
    _check_size(sum(map(len, rows)))
    for number, row in enumerate(rows, 1):
        place = passage.part([token for entry in row for token in entry])
        if not all(row):
            raise place.error(f"row {number} has an empty entry")
        if len(row) != len(rows[0]):
            raise place.error(
                f"row {number} has {_entries(len(row))} but row 1 has {_entries(len(rows[0]))} "
                "(in a row without commas, spaces separate the entries)"
            )
    return [[parse_expression(entry, passage.text, vocabulary) for entry in row] for row in rows]


def _entries(count: int) -> str:
    return "1 entry" if count == 1 else f"{count} entries"


def _empty_shape(tokens: list[Token]) -> tuple[int, int] | None:
    """The shape in `empty(0, 3)`, which is how a matrix without entries prints."""
    match = re.fullmatch(r"empty\((\d{1,4}),(\d{1,4})\)", "".join(token.text for token in tokens[:7]))
    return (int(match[1]), int(match[2])) if match and int(match[1]) * int(match[2]) == 0 else None


def _unwrap(tokens: list[Token]) -> list[Token]:
    """Strip `[…]`, `Matrix(…)`, Word's `■(…)`, and round brackets around a LaTeX matrix."""
    while True:
        if tokens and tokens[0].text in ("Matrix", "matrix", "array", "■") and enclosed(tokens[1:], "("):
            tokens = trim(tokens[2:-1])
        elif enclosed(tokens, "[") or (enclosed(tokens, "(") and tokens[1].text.startswith(("\\begin", "■"))):
            tokens = trim(tokens[1:-1])
        else:
            return tokens


def _rows(tokens: list[Token]) -> list[list[list[Token]]]:
    tokens = _unwrap(tokens)
    outside = [token.kind for _, token in outermost(tokens)]
    if outside and set(outside) <= {"[", "]", ",", ";", "newline"}:
        edges = [index for index, token in outermost(tokens) if token.kind in ("[", "]")]
        lines = [trim(tokens[start + 1 : end]) for start, end in zip(edges[::2], edges[1::2], strict=True)]
        return [_cells(line, latex=False) if line else [] for line in lines]
    latex = any(token.kind == "&" or token.text.startswith(("\\\\", "@")) for token in tokens)
    lines = split(tokens, ";") if latex else split(tokens, ";", "newline")
    return [_cells(line, latex) for line in map(trim, lines) if line]


def _cells(row: list[Token], latex: bool) -> list[list[Token]]:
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
    if row[index - 1].kind not in ("number", "name", *CLOSING):
        return False
    if row[index].kind in ("+", "-"):
        return index + 1 < len(row) and not row[index + 1].gap
    return row[index].kind in ("number", "name", "frac", *OPENING)


def _without_conjunctions(tokens: list[Token]) -> list[Token]:
    """Read "and" and "or" as commas."""
    return [replace(token, kind=",") if token.text in ("and", "or") else token for token in tokens]


def _items(passage: Passage) -> list[Passage]:
    tokens = _without_conjunctions(passage.tokens)
    if tokens and tokens[0].text == "array" and enclosed(tokens[1:], "("):
        tokens = [token for token in tokens[2:-1] if token.kind != "newline"]
    if enclosed(tokens) and (has(tokens[1:-1], ",", ";") or len(_spaced_numbers(tokens[1:-1])) > 1):
        tokens = tokens[1:-1]
    separators = (";", "newline") if has(tokens, ";", "newline") else (",",)
    pieces = split(tokens, *separators) if has(tokens, *separators) else _spaced_numbers(tokens)
    return [item for item in map(passage.part, pieces) if item.tokens]


def _spaced_numbers(tokens: list[Token]) -> list[list[Token]]:
    """The numbers in `-1 -2`, by Matlab's rule, except that an imaginary part stays with its real part."""
    if any(token.kind == "name" and token.text not in ("i", "j") for token in tokens):
        return [tokens]
    pieces: list[list[Token]] = []
    for cell in _cells(tokens, latex=False):
        is_whole = any(token.kind in ("+", "-", "±") for token in cell[1:]) or not has(cell, "name")
        if pieces and (cell[0].kind not in ("number", "+", "-") or not (is_whole or has(pieces[-1], "name"))):
            pieces[-1] += cell
        else:
            pieces.append(list(cell))
    return pieces


def _with_plus_minus(tokens: list[Token]) -> list[Token]:
    """Read `+-`, with no space in it, as `±`."""
    joined: list[Token] = []
    for token in tokens:
        if joined and joined[-1].kind == "+" and token.kind == "-" and not token.gap:
            joined[-1] = replace(joined[-1], kind="±", end=token.end)
        else:
            joined.append(token)
    return joined


def parse_list(passage: Passage, vocabulary: Vocabulary) -> list[Node]:
    """Expressions between commas or semicolons. `-1 ± 2i` is two of them, and so is `-1 +- 2i`."""
    trees = []
    for item in _items(passage.part(_with_plus_minus(passage.tokens))):
        tokens = item.tokens[_label_length(item.tokens, 0) :]
        signs = "+-" if any(token.kind == "±" for token in tokens) else "+"
        for sign in signs:
            chosen = [replace(token, kind=sign) if token.kind == "±" else token for token in tokens]
            trees.append(parse_scalar(item.part(chosen), vocabulary))
    return trees


def split_parts(passage: Passage, names: Sequence[str]) -> list[Passage]:
    """The parts of `x = 1, y = s`, or of `1, s`, in the order of `names`."""
    tokens = _without_conjunctions(passage.tokens)
    wanted = ", ".join(f"{name} = …" for name in names)
    starts = [index for index, _ in outermost(tokens) if _label_length(tokens, index)]
    if not starts:
        items = _items(passage) if len(names) > 1 else [passage]
        if len(items) != len(names):
            raise passage.error(f"{len(names)} values are needed but {len(items)} found: write {wanted}")
        return items
    if starts[0] != 0:
        raise passage.error(f"name every value or none: write {wanted}")
    spellings = {name.lower().replace("_", ""): name for name in names} | {name: name for name in names}
    parts: dict[str, Passage] = {}
    for start, end in zip(starts, [*starts[1:], len(tokens)], strict=True):
        label = tokens[start]
        name = spellings.get(label.text) or spellings.get(label.text.lower().replace("_", ""))
        if name is None or name in parts:
            problem = "is given twice" if name else "was not asked for"
            raise ParseError(f"'{label.text[:30]}' {problem}: write {wanted}", passage.text, label.start)
        parts[name] = passage.part(tokens[start + _label_length(tokens, start) : end])
    if missing := [name for name in names if name not in parts]:
        raise ParseError(f"{missing[0]} is missing: write {wanted}")
    return [parts[name] for name in names]
