"""Matrices that take their shape from the question: `I`, `0`, and vectors in round brackets."""

from __future__ import annotations

import re

from polylab.algebra.matrices import PolyMatrix
from polylab.errors import ParseError
from polylab.exercises.spelling.text import inside, items, outside, signs, split

Shape = tuple[int, int]

# Of the letters, only a variable may stand right before it, as in sI.
_IDENTITY = re.compile(r"(?<![A-Za-ce-prt-vxy\\])I(?:_?(\d{1,2})|_\{(\d{1,2})\})?(?![A-Za-z_])")
_ZERO = re.compile(r"[-+]?(?:0|O)(?:_\{[^{}]*\})?")


def takes_any_size(text: str) -> bool:
    """Whether it does not say how large it is."""
    return bool(_ZERO.fullmatch(text)) or any(not found[1] and not found[2] for found in _identities(text))


def _identities(text: str) -> list[re.Match[str]]:
    """Among the entries of a matrix, `I` is the imaginary unit, as sympy writes it."""
    bare = outside(text.replace("(", " ").replace(")", " "))
    return list(_IDENTITY.finditer(bare))


def _with_identities(text: str, shape: Shape) -> str:
    for found in reversed(_identities(text)):
        size = found[1] or found[2]
        if not size and shape[0] != shape[1]:
            raise ParseError(f"I is square, but this matrix must be {shape[0]}×{shape[1]}: write it out")
        before = text[: found.start()]
        times = "*" if re.search(r"[\w)\]]\s*$", before) else ""
        text = f"{before}{times}eye({size or shape[0]}){text[found.end() :]}"
    return text


def _vector(text: str) -> list[str] | None:
    """The entries of `(1, s)`, which does not say whether it is a row or a column."""
    entries = inside(text, "(")
    if entries is None or signs(entries, r"[;\[]|\\begin"):
        return None
    return split(entries, ",")


def _column(text: str) -> list[str] | None:
    """The entries of a vector that is written as a column."""
    entries = inside(text, "[")
    if entries is not None and signs(entries, ";") and not signs(entries, ","):
        return split(entries, ";")
    return _vector(re.sub(r"(?:'|\^T|\^\{T\}|ᵀ)$", "", text))


def _matrix(rows: list[list[str]]) -> str:
    return f"[{'; '.join(', '.join(row) for row in rows)}]"


def fitted(text: str, shape: Shape, *, is_diagonal: bool = False) -> str:
    """The text of a matrix, with what it leaves open chosen so that it has this shape.

    What the text does say stays: `[7; 17]` is a column, even where a row is needed.
    """
    height, width = shape
    if _ZERO.fullmatch(text):
        return str(PolyMatrix.zeros(height, width))
    if text.startswith("span"):
        text = inside(text.removeprefix("span").strip()) or text
    text = inside(text, "{") or text
    # Between tabs, as from a spreadsheet, a comma is a decimal mark.
    pieces = [text] if signs(text, r"[;\n\t]") else items(text)
    is_bare_list = len(pieces) > 1 and not any(inside(piece, "[") or len(_column(piece) or ()) > 1 for piece in pieces)
    entries = pieces if is_bare_list else _vector(text) or []
    if len(entries) > 1 and is_diagonal and len(entries) == height == width:
        return f"diag({', '.join(entries)})"
    if len(entries) > 1 and shape in ((1, len(entries)), (len(entries), 1)):
        return _matrix([entries] if height == 1 else [[entry] for entry in entries])
    # Several vectors are the columns or the rows, if only one of the two fits.
    vectors = [_column(piece) or [] for piece in pieces]
    if len(pieces) > 1 and height != width:
        if [len(vector) for vector in vectors] == [height] * width:
            return _matrix([list(row) for row in zip(*vectors, strict=True)])
        if [len(_vector(piece) or ()) for piece in pieces] == [width] * height:
            return _matrix(vectors)
    if len(pieces) > 1 and all(inside(piece, "[") for piece in pieces):
        return ", ".join(pieces)
    return _with_identities(text, shape)


def two_factors(text: str) -> tuple[str, str] | None:
    """The two matrices in `[…] […]` or `[…] * […]`."""
    found = re.fullmatch(r"(\[\0*\]|diag\(\0*\))\s*[*·@]?\s*(\[\0*\]|diag\(\0*\))", outside(text))
    return (text[: found.end(1)], text[found.start(2) :]) if found else None


def denominator_and_numerator(text: str, side: str, is_scalar: bool) -> tuple[str, str] | None:
    """`D` and `N` in `D^-1 N` for the left `side`, or in `N D^-1`. If `D` `is_scalar`, `N/D` will do too."""
    group = r"(?:diag)?[(\[]\0*[)\]]"
    inverse = r"\s*(?:\^\s*-1|\^[({]\0{2}[)}]|⁻¹)"
    factor = rf"(?P<N>-?(?:{group}|[\w.^*\s])+)"
    if side == "left":
        patterns = [rf"(?P<D>{group}|\w)(?P<inverse>{inverse})\s*[*·@]?\s*{factor}"]
    else:
        patterns = [rf"(?P<N>{group}|[\w.]+?)\s*[*·@]?\s*(?P<D>{group})(?P<inverse>{inverse})"]
    if is_scalar:
        patterns.append(r"(?P<N>-?[^-+/]+)/\s*(?P<D>[(\[]\0*[)\]](?:\^\d+)?|[\w.]+(?:\^\d+)?)(?P<inverse>)")
    for pattern in patterns:
        found = re.fullmatch(pattern, outside(text))
        if not found:
            continue
        D, N, exponent = (text[slice(*found.span(name))].strip() for name in ("D", "N", "inverse"))
        if not exponent or re.search("-1|⁻¹", exponent):
            return D, N
    return None
