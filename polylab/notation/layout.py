"""How expressions are laid out in a text: alone, as a matrix, as a list, or as named parts."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from polylab.errors import LimitExceeded, ParseError
from polylab.notation import limits
from polylab.notation.grammar import parse_expression
from polylab.notation.names import Vocabulary
from polylab.notation.syntax import Node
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
    return _unwrap(tokens) is not tokens or has(tokens, ";", "&") or _empty_shape(tokens) is not None


def parse_matrix(passage: Passage, vocabulary: Vocabulary) -> tuple[list[list[Node]], int]:
    """The rows of a matrix, and the number of its columns."""
    if not passage.tokens:
        raise passage.error("there is nothing to read")
    if (shape := _empty_shape(passage.tokens)) is not None:
        return [[] for _ in range(shape[0])], shape[1]
    rows = _rows(passage.tokens)
    if sum(map(len, rows)) > limits.ENTRIES:
        raise LimitExceeded(f"the matrix has more than {limits.ENTRIES:,} entries")
    for number, row in enumerate(rows, 1):
        place = passage.part([token for entry in row for token in entry])
        if not all(row):
            raise place.error(f"row {number} has an empty entry")
        if len(row) != len(rows[0]):
            raise place.error(
                f"row {number} has {_entries(len(row))} but row 1 has {_entries(len(rows[0]))} "
                "(in a row without commas, spaces separate the entries)"
            )
    trees = [[parse_expression(entry, passage.text, vocabulary) for entry in row] for row in rows]
    return trees, len(rows[0]) if rows else 0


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
    if enclosed(tokens) and has(tokens[1:-1], ",", ";"):
        tokens = tokens[1:-1]
    separators = (";", "newline") if has(tokens, ";", "newline") else (",",)
    return [item for item in map(passage.part, split(tokens, *separators)) if item.tokens]


def parse_list(passage: Passage, vocabulary: Vocabulary) -> list[Node]:
    """Expressions between commas or semicolons. `-1 ± 2i` is two of them."""
    trees = []
    for item in _items(passage):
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
    spellings = {name.lower(): name for name in names} | {name: name for name in names}
    parts: dict[str, Passage] = {}
    for start, end in zip(starts, [*starts[1:], len(tokens)], strict=True):
        label = tokens[start]
        name = spellings.get(label.text) or spellings.get(label.text.lower().replace("_", ""))
        if name is None or name in parts:
            problem = "is given twice" if name else "was not asked for"
            raise ParseError(f"{label.text[:30]} {problem}: write {wanted}", passage.text, label.start)
        parts[name] = passage.part(tokens[start + _label_length(tokens, start) : end])
    if missing := [name for name in names if name not in parts]:
        raise ParseError(f"{missing[0]} is missing: write {wanted}")
    return [parts[name] for name in names]
