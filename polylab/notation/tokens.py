"""The scanner: text from a keyboard, slides, Word, Matlab or LaTeX becomes one kind of token."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from polylab.errors import LimitExceeded, ParseError
from polylab.notation import limits
from polylab.notation.names import FUNCTIONS, GREEK, PI, spell

OPENING = {"(": ")", "[": "]", "{": "}"}
CLOSING = set(OPENING.values())
OPERAND_STARTS = {"number", "name", "frac", "root", "function", "matrix", *OPENING}
OPERAND_ENDS = {"number", "name", "matrix", *CLOSING}


@dataclass(frozen=True)
class Token:
    """`kind` is "number", "name", "frac", "root", "bar", "newline", or the punctuation mark itself.

    Later stages add "function", and "matrix" for a whole matrix that stands in an expression.
    """

    kind: str
    text: str
    start: int
    end: int
    gap: str = ""
    """The white space before the token: none, " " or a tab. It separates a Matlab row's entries."""


_LOOK_ALIKES = {
    **dict.fromkeys("−–—‐‑‒―﹣˗", "-"),
    **dict.fromkeys("·⋅×∙•∗⨯✕", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("ˆ∧", "^"),
    **dict.fromkeys("\u2028\u2029\r\x0b\x85", "\n"),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\u2061\ufeff\xad\u200e\u200f", "\0"),
    **dict.fromkeys("′’", "'"),
    "\u2062": "*",
    "〖": "{",
    "〗": "}",
    "ⅈ": "i",
    "ⅉ": "j",
}
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True))
_VULGAR = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_LETTER = f"A-Za-z{''.join(GREEK)}"
_MATRIX = r"\{(?:[bpB]?matrix|smallmatrix|array)\*?\}"
_PATTERN = re.compile(
    "|".join(
        f"(?P<{kind}>{pattern})"
        for kind, pattern in {
            "bar": r"\n[ \t]*-{3,}[ \t]*\n",
            "newline": r"\n",
            "space": r"[^\S\n]+|\\[,;:! ]|~|\\q?quad\b|\.\.\.[ \t]*\n",
            "decoration": r"[\0$]|\\[()\[\]]|\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\.?"
            r"|\\(?:displaystyle|textstyle|mathrm|mathit|mathbf|mathsf)(?![A-Za-z])"
            r"|(?:np|numpy|math)\.(?=[a-z]{2})",
            "number": r"(?:[0-9]+(?:\.|\{,\})?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?",
            "name": rf"[{_LETTER}](?:[{_LETTER}0-9]|_\{{[A-Za-z0-9]+\}}|_(?=[A-Za-z0-9]))*",
            "pi": PI,
            "root": "√",
            "raised": f"[{''.join(_RAISED)}]+",
            "vulgar": f"[{_VULGAR}]",
            "begin": rf"\\begin{_MATRIX}(?:\{{[lcr| ]+\}})?",
            "end": rf"\\end{_MATRIX}",
            "row": r"\\\\(?:\[[0-9.]+[a-z]{2}\])?|@",
            "command": r"\\[A-Za-z]+(?:_\{[A-Za-z0-9]+\}|_[A-Za-z0-9])?",
            "mark": r"\*\*|\.[*/^]|\+/-|\\[{}]|:=|[-+*/^()\[\]{},;&=±.■']",
        }.items()
    )
)
_MARKS = {"**": "^", ".*": "*", "./": "/", ".^": "^", "+/-": "±", "\\{": "(", "\\}": ")", ":=": "="}
_COMMANDS = {"cdot": "*", "times": "*", "ast": "*", "div": "/", "pm": "±"} | dict.fromkeys(
    ("frac", "dfrac", "tfrac", "cfrac"), "frac"
)
_STRUCTURE = {"begin": "[", "end": "]", "row": ";", "pi": "name"}


def _plain(character: str) -> str:
    """The ASCII character that this one stands for. Always one for one, so that positions stay true."""
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if character.isascii() or character in _RAISED or character in _VULGAR:
        return character
    folded = unicodedata.normalize("NFKC", character)
    return folded if len(folded) == 1 else character


def scan(text: str) -> list[Token]:
    """The tokens of `text`, whose brackets are checked to match."""
    if len(text) > limits.LENGTH:
        raise LimitExceeded(f"the text has {len(text):,} characters; the limit is {limits.LENGTH:,}")
    plain = "".join(map(_plain, text.replace("\r\n", " \n")))
    tokens: list[Token] = []
    position, gap = 0, ""
    while position < len(plain):
        match = _PATTERN.match(plain, position)
        if match is None:
            raise ParseError(f"the character {text[position]!r} has no meaning here", text, position)
        if match.lastgroup == "space":
            gap = "\t" if "\t" in gap + match.group() else " "
        elif match.lastgroup != "decoration":
            for kind, content in _translate(match, text):
                tokens.append(Token(kind, content, position, match.end(), gap))
                gap = ""
        position = match.end()
    _check_brackets(tokens, text)
    return tokens


def _translate(match: re.Match[str], text: str) -> Iterator[tuple[str, str]]:
    """The kind and content of each token that one match stands for."""
    group, found = match.lastgroup or "", match.group()
    if group == "number":
        yield "number", found.replace("{,}", ".")
    elif group == "name":
        yield "name", spell(found.replace("{", "").replace("}", ""))
    elif group == "raised":
        yield from _words("^{" + "".join(_RAISED[character] for character in found) + "}")
    elif group == "vulgar":
        yield from _words("(" + unicodedata.normalize("NFKC", found).replace("⁄", "/") + ")")
    elif group == "command":
        command = found[1:]
        if command.partition("_")[0] in GREEK.values():
            yield "name", command.replace("{", "").replace("}", "")
        elif command == "sqrt":
            yield "root", found
        elif command == "pi" or command in FUNCTIONS:
            yield "name", PI if command == "pi" else command
        elif command in _COMMANDS:
            yield _COMMANDS[command], found
        else:
            raise ParseError(f"the LaTeX command {found[:30]} is not one that can be read", text, match.start())
    elif group == "mark":
        yield _MARKS.get(found, found), found
    else:
        yield _STRUCTURE.get(group, group), found


def _words(plain: str) -> Iterator[tuple[str, str]]:
    for word in re.findall(r"[0-9]+|.", plain):
        yield "number" if word.isdigit() else word, word


def _check_brackets(tokens: list[Token], text: str) -> None:
    opened: list[Token] = []
    for token in tokens:
        if token.kind in OPENING:
            opened.append(token)
            if len(opened) > limits.NESTING:
                raise LimitExceeded(f"brackets are nested more than {limits.NESTING} deep")
        elif token.kind in CLOSING:
            if not opened:
                raise ParseError(f"this '{token.text}' closes nothing", text, token.start)
            if OPENING[(last := opened.pop()).kind] != token.kind:
                raise ParseError(f"this '{token.text}' does not match the '{last.text}' before it", text, token.start)
    if opened:
        raise ParseError(f"this '{opened[-1].text}' is never closed", text, opened[-1].start)


def outermost(tokens: list[Token]) -> Iterator[tuple[int, Token]]:
    """The tokens that no bracket encloses, the outermost brackets among them, with their indices."""
    depth = 0
    for index, token in enumerate(tokens):
        depth -= token.kind in CLOSING
        if depth == 0:
            yield index, token
        depth += token.kind in OPENING


def split(tokens: list[Token], *kinds: str) -> list[list[Token]]:
    """The pieces between the outermost separators of these kinds."""
    cuts = [index for index, token in outermost(tokens) if token.kind in kinds]
    return [tokens[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(tokens)], strict=True)]


def closing(tokens: list[Token], index: int) -> int:
    """The index of the bracket that closes the one at `index`."""
    depth = 0
    for position in range(index, len(tokens)):
        depth += (tokens[position].kind in OPENING) - (tokens[position].kind in CLOSING)
        if depth == 0:
            break
    return position


def has(tokens: list[Token], *kinds: str) -> bool:
    """Whether a token of one of these kinds stands outside all brackets."""
    return any(token.kind in kinds for _, token in outermost(tokens))


def enclosed(tokens: list[Token], brackets: str = "([{") -> bool:
    """Whether one pair of these brackets encloses everything."""
    return bool(tokens) and tokens[0].kind in brackets and sum(1 for _ in outermost(tokens)) == 2


def trim(tokens: list[Token]) -> list[Token]:
    """Without blank lines at either end, and without the punctuation that ends a statement or a sentence."""
    start, end = 0, len(tokens)
    while start < end and tokens[start].kind == "newline":
        start += 1
    while start < end and tokens[end - 1].kind in ("newline", ";", ",", "."):
        end -= 1
    return tokens[start:end]
