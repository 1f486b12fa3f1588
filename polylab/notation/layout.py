"""How expressions are laid out in a text: alone, as a matrix, as a list, or as named parts."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from polylab.errors import ParseError
from polylab.notation.grammar import parse_expression
from polylab.notation.matrices.grids import ONE, ZERO, Distributor, Grid, diagonal, require_size
from polylab.notation.matrices.rows import (
    TRANSPOSES,
    cells_of,
    has_several_entries,
    is_row_of_brackets,
    rows_of,
    unwrap,
    with_blocks,
)
from polylab.notation.names import Vocabulary
from polylab.notation.spelling import is_imaginary, is_number
from polylab.notation.syntax import Node
from polylab.notation.tokens import Token, enclosed, has, outermost, scan, split, trim

_LABELS = [
    shape.split()
    for shape in (
        "name =",
        "name ( name ) =",
        *(f"name ( name ^ {exponent} ) =" for exponent in ("- number", "{ - number }", "( - number )")),
    )
]
_FILLINGS = {"eye": (ONE, ZERO), "zeros": (ZERO, ZERO), "ones": (ONE, ONE), "empty": (ZERO, ZERO)}
"""What stands on the diagonal, and what elsewhere."""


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
    """How many tokens a label `x =`, `x(s) =` or `x(z^-1) =` at `index` has; 0 if there is none."""
    kinds = [token.kind for token in tokens[index : index + 10]]
    return next((len(label) for label in _LABELS if kinds[: len(label)] == label), 0)


def without_label(passage: Passage, vocabulary: Vocabulary) -> tuple[Passage, Vocabulary]:
    """Drop a leading `p =` or `p(s) =`. The second form also declares the variable, if it was open."""
    length = _label_length(passage.tokens, 0)
    if length == 5 and vocabulary.variable is None:
        argument = passage.tokens[2].text
        if argument not in vocabulary.spellings() or (argument == "q" and argument not in vocabulary.parameters):
            vocabulary = replace(vocabulary, variable=argument)
    return passage.part(passage.tokens[length:]), vocabulary


def parse_scalar(passage: Passage, vocabulary: Vocabulary) -> Node:
    """One expression."""
    is_written_out = enclosed(passage.tokens, "[") and has_several_entries(passage.tokens)
    if is_written_out or is_computed(passage.tokens, prefers_scalar=True):
        raise passage.error(
            "this is a matrix or a list, but one expression was expected "
            "(for a list of coefficients there is Poly.from_coefficients)"
        )
    return parse_expression(passage.tokens, passage.text, vocabulary)


def looks_like_matrix(passage: Passage) -> bool:
    """Whether the text is laid out as a matrix rather than as one expression."""
    tokens = passage.tokens[_label_length(passage.tokens, 0) :]
    return _is_laid_out(tokens) or is_computed(tokens)


def _is_laid_out(tokens: list[Token]) -> bool:
    tokens = _transposed(tokens) or tokens
    return _is_call(tokens, "diag", *_FILLINGS) or unwrap(tokens) is not tokens or has(tokens, ";", "&")


def is_computed(tokens: list[Token], prefers_scalar: bool = False) -> bool:
    """Whether it is an expression with matrices in it, such as `(1/s) [1, 2]`."""
    if _is_laid_out(tokens) or is_row_of_brackets(tokens):
        return False
    shortened, blocks = with_blocks(tokens, prefers_scalar)
    return bool(blocks) and len(shortened) > 1 and not has(shortened, ",")


def parse_matrix(passage: Passage, vocabulary: Vocabulary) -> Grid:
    """A matrix that is written out, or a sum or product of such matrices and scalars."""
    if not passage.tokens:
        raise passage.error("there is nothing to read")
    if is_computed(passage.tokens):
        tokens, blocks = with_blocks(passage.tokens)
        grids = {place: parse_matrix(passage.part(block), vocabulary) for place, block in blocks.items()}
        return Distributor(passage.text, grids).grid(parse_expression(tokens, passage.text, vocabulary))
    if (inner := _transposed(passage.tokens)) is not None:
        return parse_matrix(passage.part(inner), vocabulary).transposed()
    if _is_call(passage.tokens, "diag"):
        return _diagonal(passage, vocabulary)
    if _is_call(passage.tokens, *_FILLINGS):
        return _filled(passage)
    return _full(passage, vocabulary)


def _transposed(tokens: list[Token]) -> list[Token] | None:
    """What stands before `'` or `^T`, if that is one matrix."""
    for mark in TRANSPOSES:
        before = tokens[: -len(mark)]
        if [token.text for token in tokens[-len(mark) :]] != mark:
            continue
        if enclosed(before, "[") or _is_call(before, "diag", "Matrix", "matrix", "array", *_FILLINGS):
            return before
        if enclosed(before, "(") and has(before[1:-1], ",", ";"):
            return [replace(before[0], kind="["), *before[1:-1], replace(before[-1], kind="]")]
    return None


def _is_call(tokens: list[Token], *names: str) -> bool:
    return bool(tokens) and tokens[0].text in names and enclosed(tokens[1:])


def _diagonal(passage: Passage, vocabulary: Vocabulary) -> Grid:
    """`diag(1, s)`, or Matlab's `diag([1 s])`."""
    inside = trim(passage.tokens[2:-1])
    cells = [cell for row in rows_of(inside) for cell in row] if _is_laid_out(inside) else split(inside, ",")
    require_size(len(cells) ** 2)
    return diagonal([parse_expression(cell, passage.text, vocabulary) for cell in cells])


def _filled(passage: Passage) -> Grid:
    """`eye(2)`, `zeros(2, 3)`, `ones(2, 1)`, and `empty(0, 3)`, which is how a matrix without entries prints."""
    name = passage.tokens[0].text
    sizes = re.fullmatch(r"(\d{1,4})(?:,(\d{1,4}))?", "".join(token.text for token in passage.tokens[2:-1]))
    if sizes is None or len(passage.tokens) > 6:
        raise passage.error(f"{name} takes the numbers of rows and of columns, as in {name}(2) or {name}(2, 3)")
    height = int(sizes[1])
    width = int(sizes[2] or height)
    if name == "empty" and height * width:
        raise passage.error("an empty matrix has no rows or no columns")
    require_size(height * width)
    on_diagonal, elsewhere = _FILLINGS[name]
    return Grid([[on_diagonal if i == j else elsewhere for j in range(width)] for i in range(height)], width)


def _full(passage: Passage, vocabulary: Vocabulary) -> Grid:
    """Every entry is written. In round brackets, `(1, s)` is a column and `(1, s; 0, 1)` a matrix."""
    inside = trim(passage.tokens[1:-1]) if enclosed(passage.tokens, "(") else []
    if has(inside, ";"):
        rows = rows_of(inside)
    elif has(inside, ","):
        rows = [[trim(cell)] for cell in split(inside, ",")]
    else:
        rows = rows_of(passage.tokens)
    require_size(sum(map(len, rows)))
    lines: list[list[Node]] = []
    widths = []
    for number, row in enumerate(rows, 1):
        place = passage.part([token for entry in row for token in entry])
        if not all(row):
            raise place.error(f"row {number} has an empty entry")
        blocks = [_block(passage.part(entry), vocabulary) for entry in row]
        if len({len(block.rows) for block in blocks}) > 1:
            shapes = ", ".join(block.shape for block in blocks)
            raise place.error(f"the blocks in row {number} differ in height: they are {shapes}")
        widths.append(sum(block.width for block in blocks))
        if widths[-1] != widths[0]:
            raise place.error(
                f"row {number} has {_entries(widths[-1])} but row 1 has {_entries(widths[0])} "
                "(in a row without commas, spaces separate the entries)"
            )
        height = len(blocks[0].rows) if blocks else 1
        require_size((len(lines) + height) * widths[0])
        lines += [[entry for block in blocks for entry in block.rows[i]] for i in range(height)]
    return Grid(lines, widths[0] if widths else 0)


def _block(passage: Passage, vocabulary: Vocabulary) -> Grid:
    """One entry of a matrix, which may be a matrix itself, as in `[eye(2), [0; 1]]`."""
    is_matrix = any(block[0].kind != "(" for block in with_blocks(passage.tokens)[1].values())
    if is_matrix and not has(passage.tokens, ",", ";", "&"):
        return parse_matrix(passage, vocabulary)
    return Grid([[parse_expression(passage.tokens, passage.text, vocabulary)]], 1)


def _entries(count: int) -> str:
    return "1 entry" if count == 1 else f"{count} entries"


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
    if any(token.kind == "name" and not is_number(token.text) for token in tokens):
        return [tokens]
    pieces: list[list[Token]] = []
    for cell in cells_of(tokens, latex=False):
        is_whole = any(token.kind in ("+", "-", "±") for token in cell[1:]) or not _is_complex(cell)
        if pieces and (cell[0].kind not in ("number", "+", "-") or not (is_whole or _is_complex(pieces[-1]))):
            pieces[-1] += cell
        else:
            pieces.append(list(cell))
    return pieces


def _is_complex(tokens: list[Token]) -> bool:
    return any(token.kind == "name" and is_imaginary(token.text) for _, token in outermost(tokens))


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
