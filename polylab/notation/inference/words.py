"""The names in a text that may stand for symbols, with what their surroundings tell."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from polylab.notation.layout import Passage, is_computed
from polylab.notation.names import GREEK, MATRIX_MAKERS, PI, spell
from polylab.notation.spelling import is_function
from polylab.notation.tokens import CLOSING, OPENING, Token

_NOT_SYMBOLS = {"and", "or", "pi", PI, "nan", "inf", "infinity"}
_WHOLE_NAMES = {*GREEK.values(), "eps"}
_NAME = re.compile(r"(?:[A-Za-z](?:[a-z]+|[A-Z]+(?![a-z]))?|[^\W\d_][a-z]*)\d*(?:_[A-Za-z0-9]+)?")
"""A letter with its index, as in `Kp`, `RC`, `k1` and `ω_n`."""


class Word(NamedTuple):
    written: str
    """With its Greek letters, each of which starts a name."""
    following: list[Token]
    """The next few tokens."""
    is_alone: bool
    """Whether it is the whole text."""
    is_among_matrices: bool
    """Whether the text computes with matrices, so that an `I` is the identity."""
    position: int
    text: str

    @property
    def spelt(self) -> str:
        return spell(self.written)

    def comes_before(self, *kinds: str) -> bool:
        return [token.kind for token in self.following[: len(kinds)]] == list(kinds)


def words_of(passage: Passage) -> list[Word]:
    tokens = passage.tokens
    is_among_matrices = is_computed(tokens)
    words = []
    for index, token in enumerate(tokens):
        if token.kind != "name":
            continue
        following = tokens[index + 1 : index + 5]
        if _is_structure(token, tokens[max(index - 3, 0) : index], following[0] if following else None):
            continue
        typed = unicodedata.normalize("NFKC", passage.text[token.start : token.end])
        typed = typed.replace("{", "").replace("}", "")
        written = typed if spell(typed) == token.text else _with_greek_letter(token.text)
        words.append(Word(written, following, len(tokens) == 1, is_among_matrices, token.start, passage.text))
    return words


def _with_greek_letter(name: str) -> str:
    """`ω_n` for LaTeX's `\\omega_n`."""
    stem, joint, index = name.partition("_")
    letter = next((letter for letter, spelt in GREEK.items() if spelt == stem), stem)
    return letter + joint + index


def _is_structure(token: Token, before: list[Token], following: Token | None) -> bool:
    """Whether a name is a function, a constant, or the mark of a transpose."""
    name = token.text
    if name.lower() in _NOT_SYMBOLS or is_function(name, following) or re.match(r"[ij]\d", name):
        return True
    if name == "e" and before and before[-1].kind == "/":
        return True
    if name in MATRIX_MAKERS:
        return following is not None and following.kind in OPENING
    kinds = [each.kind for each in before if each.kind != "{"][-2:]
    return name == "T" and len(kinds) == 2 and kinds[0] in CLOSING and kinds[1] == "^"


def is_delay(word: Word) -> bool:
    """Whether it has a negative exponent."""
    return any(word.comes_before("^", *bracket, "-") for bracket in ((), ("{",), ("(",)))


def names_in(written: str) -> list[str]:
    """The names that stand side by side, as in `KpTd`, `k1k2` and `ζω_n`. There are none if it is not made of names."""
    names = _NAME.findall(written)
    return [spell(name) for name in names] if "".join(names) == written else []


def _is_short(written: str) -> bool:
    """Whether it is made of letters with an index each, and so is no word of a language."""
    names = names_in(written)
    stems = [re.sub(r"\d*(_.*)?$", "", name) for name in names]
    return bool(names) and all(len(stem) <= 2 or stem[:-1] in _WHOLE_NAMES or stem in _WHOLE_NAMES for stem in stems)


def factor_of(word: Word, variable: str) -> str | None:
    """What multiplies the variable in a word such as `Ts`, `Kds` or `sRC`; `None` if the word is not such a product."""
    if word.spelt in _WHOLE_NAMES:
        return None
    for spelling in {variable, _with_greek_letter(variable)}:
        before = word.written.removesuffix(spelling)
        if before != word.written and _is_short(before):
            return before
        # In `sT` the variable comes first, but `sm` and `z_1` are names.
        after = word.written.removeprefix(spelling)
        if after != word.written and _is_short(after) and (after[0].isupper() or spell(after) in GREEK.values()):
            return after
    return None
