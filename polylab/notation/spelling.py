"""From the names that are typed to the symbols, constants and functions that they spell."""

from __future__ import annotations

import re
from dataclasses import replace

from polylab.errors import ParseError
from polylab.notation.names import EULER, FUNCTIONS, IMAGINARY_UNIT, PI, Vocabulary, segmentations
from polylab.notation.tokens import OPENING, Token

_FUNCTION = re.compile(rf"([ij]?)({'|'.join(FUNCTIONS)})")
_BARE_ROOT = re.compile(r"([ij]?)(sqrt)(\d*)")


def is_function(word: str, following: Token | None) -> bool:
    """Whether a word calls a function, as in `exp(…)`, `jsqrt(3)` or `sqrt2`."""
    has_brackets = following is not None and following.kind in OPENING
    return bool(_BARE_ROOT.fullmatch(word) or (has_brackets and _FUNCTION.fullmatch(word)))


def is_imaginary(word: str) -> bool:
    """Whether a word starts with the imaginary unit, as `j`, `j2` and `jsqrt` do."""
    return bool(re.match(r"[ij]($|\d|sqrt)", word))


def is_number(word: str) -> bool:
    """Whether a word can be part of a number, if no symbol has its name."""
    return is_imaginary(word) or word in (PI, "pi", *FUNCTIONS) or bool(_BARE_ROOT.fullmatch(word))


def resolve_names(tokens: list[Token], text: str, vocabulary: Vocabulary) -> list[Token]:
    """Replace each name by what it spells: `k1s` is `k1` and `s`, and `j2` is `(2 j)`."""
    table = vocabulary.spellings()
    _require_one_shift(tokens, text, table)
    tokens = _join_imaginary_decimals(tokens, table)
    resolved: list[Token] = []
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        if token.kind != "name":
            resolved.append(token)
        elif token.text not in table and is_function(token.text, following):
            resolved += _function(token)
        elif token.text not in table and _is_eulers_number(token, resolved[-1] if resolved else None, following):
            resolved.append(replace(token, text=EULER))
        elif is_imaginary(token.text) and not segmentations(token.text.replace("_", ""), table):
            resolved += _imaginary_number(token, text, vocabulary)
        else:
            resolved += _symbols(token, text, table, vocabulary)
    return resolved


def _is_eulers_number(token: Token, before: Token | None, following: Token | None) -> bool:
    """As in `e^-1` and `1/e`. Any other e is more likely a slip, as in `1e + 3`."""
    is_raised = following is not None and following.kind == "^"
    is_divisor = before is not None and before.kind == "/"
    return token.text == "e" and (is_raised or is_divisor)


def _require_one_shift(tokens: list[Token], text: str, table: dict[str, str]) -> None:
    """Nobody spells the shift in two ways at once, so a `q` beside a `z` is meant as something else."""
    shifts = {token.text: token for token in tokens if token.kind == "name" and table.get(token.text) == "z"}
    if "q" in shifts and "z" in shifts:
        reason = "'q' can mean z or a parameter: write z throughout, or declare q"
        raise ParseError(reason, text, shifts["q"].start)


def _join_imaginary_decimals(tokens: list[Token], table: dict[str, str]) -> list[Token]:
    """The scanner ends the name in `j0.5` at the point."""
    joined: list[Token] = []
    for token in tokens:
        is_decimals = token.kind == "number" and token.text.startswith(".") and not token.gap
        if is_decimals and joined and joined[-1].text not in table and re.fullmatch(r"[ij]\d+", joined[-1].text):
            joined[-1] = replace(joined[-1], text=joined[-1].text + token.text, end=token.end)
        else:
            joined.append(token)
    return joined


def _function(token: Token) -> list[Token]:
    match = _BARE_ROOT.fullmatch(token.text) or _FUNCTION.fullmatch(token.text)
    assert match is not None
    unit = [replace(token, text=IMAGINARY_UNIT)] if match[1] else []
    digits = token.text[match.end(2) :]
    argument = [replace(token, kind="number", text=digits)] if digits else []
    return [*unit, replace(token, kind="function", text=match[2]), *argument]


def _imaginary_number(token: Token, text: str, vocabulary: Vocabulary) -> list[Token]:
    """An engineer's `j2` is one number, so it gets brackets: `1/j2` is `1/(2j)`."""
    match = re.fullmatch(r"[ij](\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)([A-Za-z]\w*)?", token.text)
    if match is None:
        raise ParseError(vocabulary.explain_unknown(token.text), text, token.start)
    pieces = [("(", "("), ("number", match[1]), ("name", IMAGINARY_UNIT), (")", ")")]
    number = [replace(token, kind=kind, text=content) for kind, content in pieces]
    if match[2] is None:
        return number
    return number + _symbols(replace(token, text=match[2]), text, vocabulary.spellings(), vocabulary)


def _symbols(token: Token, text: str, table: dict[str, str], vocabulary: Vocabulary) -> list[Token]:
    word = token.text if token.text in table else token.text.replace("_", "")
    # With the parameters k and kd in a text in s, `kds` is not `k d s`.
    own = [spelling for spelling, name in table.items() if name in (vocabulary.variable, *vocabulary.parameters)]
    readings = [[word]] if word in table else segmentations(word, own) or segmentations(word, table)
    if word == "pi" and table[word] == PI and "p" in table:
        raise ParseError("'pi' can mean π or p*i: write the one you mean", text, token.start)
    if len(readings) > 1:
        both = " or ".join("*".join(reading) for reading in readings)
        raise ParseError(f"'{word}' can mean {both}: write the one you mean", text, token.start)
    if not readings:
        raise ParseError(_why_unknown(token.text, table, vocabulary), text, token.start)
    symbols = []
    start = token.start
    for spelling in readings[0]:
        symbols.append(Token("name", table[spelling], start, min(start + len(spelling), token.end)))
        start = min(start + len(spelling), token.end - 1)
    symbols[-1] = replace(symbols[-1], end=token.end)
    return symbols


def _why_unknown(name: str, table: dict[str, str], vocabulary: Vocabulary) -> str:
    if (match := re.fullmatch(r"([A-Za-z]+)(\d{1,9})", name)) and match[1] in table:
        return f"'{name}' can mean {match[1]}^{match[2]} or {match[2]}*{match[1]}: write the one you mean"
    if name.lower() in ("nan", "inf", "infinity"):
        return f"'{name}' is not a finite number"
    if name in FUNCTIONS:
        return f"the argument of '{name}' needs brackets: write {name}(…)"
    if name in ("inv", "det"):
        method = "inverse" if name == "inv" else "det"
        return f"'{name}' is not computed in text: make a PolyMatrix, and call its .{method}()"
    return vocabulary.explain_unknown(name)
