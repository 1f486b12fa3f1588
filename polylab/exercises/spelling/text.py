"""Cutting a text at the signs that stand outside its brackets, and one spelling for each such sign."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from polylab.exercises.feedback import Feedback
from polylab.notation.names import spell
from polylab.notation.phrase import Phrase

SEPARATOR = r"[,;\n]|\band\b"
DECIMAL = re.compile(r"(?<![A-Za-hk-z_\d.])(?:(?:\d+\.\d+|\.\d+)(?:[eE][-+]?0*\d{1,4})?|\d+[eE]-0*\d{1,4})")
"""A number that may have been rounded. It may follow the imaginary unit, but is no part of a name."""

_HIDDEN = "\0"
_BRACKET = re.compile(r"(?P<opens>\\begin\{[^{}]*\}|[(\[{])|(?P<closes>\\end\{[^{}]*\}|[)\]}])")
_SYNONYMS = {
    # The end of a row in LaTeX comes first, so that its second backslash starts no command.
    r"\\\\": "\\\\",
    r"\$|\\(?:left|right)(?![A-Za-z])": "",
    r"\\[,;:! ]|\\q?quad\b": " ",
    r"\\(?:cdot|times)(?![A-Za-z])": "*",
    r"\\leq?(?:slant)?(?![A-Za-z])|<=|=<|[⩽≦]": "≤",
    r"\\geq?(?:slant)?(?![A-Za-z])|>=|[⩾≧]": "≥",
    r"\\lt(?![A-Za-z])|＜": "<",
    r"\\gt(?![A-Za-z])|＞": ">",
    r"\\infty(?![A-Za-z])|\b(?i:infinity|inf)\b|\boo\b": "∞",
    r"\\in(?![A-Za-z])|∊": "∈",
    r"\\approx(?![A-Za-z])|~=|[≃≅≐]": "≈",
    r"\\equiv(?![A-Za-z])|:=|==|[≡＝]": "=",
    r"\\mp(?![A-Za-z])|-/\+": "∓",
    r"\\pm(?![A-Za-z])|\+/-": "±",
    r"\\(?:land|wedge)(?![A-Za-z])|&&|\bAND\b": " and ",
    r"\\(?:lor|vee|cup)(?![A-Za-z])|[∪∨]|\bOR\b": " or ",
    r"\\\{": "{",
    r"\\\}": "}",
    r"[−–]": "-",
    r"[′’]": "'",
    r"″": "''",
}
_SYNONYM = re.compile("|".join(f"({pattern})" for pattern in _SYNONYMS))
_SPELLINGS = list(_SYNONYMS.values())


@dataclass(frozen=True)
class Spelling:
    """An answer as the plain `text` that it stands for."""

    text: str
    shown: Phrase | None = None
    """How it was read, where the plain text would show more than the student wrote."""
    flaw: Feedback | None = None
    """What the plain text cannot carry. If it is "wrong" it is the verdict; any other replaces only "correct"."""
    alternatives: tuple[str, ...] = ()
    """Several answers that are joined by "or", in the place of a `text`. Each must be right."""


def tidied(text: str) -> str:
    """With one spelling for each relation and connective, and without what only frames the answer."""
    text = re.sub(r"\\(?:text|operatorname|mathrm|mathbf)\s*\{([^{}]*)\}", r" \1", text)
    text = _SYNONYM.sub(lambda found: _SPELLINGS[(found.lastindex or 1) - 1], text)
    text = re.sub(r"[₀-₉]+", lambda found: "_" + unicodedata.normalize("NFKC", found[0]), text)
    text = re.sub(r"(?i)^\s*(?:the )?(?:answer|solution)(?:\s*:| is\b)", "", text)
    return text.strip().rstrip(".,; \n")


def outside(text: str) -> str:
    """The text with all that its brackets enclose blanked out. Every position stays as it is."""
    pieces = []
    depth = position = 0
    for bracket in _BRACKET.finditer(text):
        between = text[position : bracket.start()]
        pieces.append(_HIDDEN * len(between) if depth else between)
        if bracket["closes"]:
            depth = max(depth - 1, 0)
        pieces.append(_HIDDEN * len(bracket[0]) if depth else bracket[0])
        if bracket["opens"]:
            depth += 1
        position = bracket.end()
    rest = text[position:]
    return "".join(pieces) + (_HIDDEN * len(rest) if depth else rest)


def signs(text: str, pattern: str) -> list[re.Match[str]]:
    """The matches that no bracket encloses."""
    return list(re.finditer(pattern, outside(text)))


def split(text: str, pattern: str) -> list[str]:
    """The pieces between the `signs`, without the spaces around them."""
    cuts = signs(text, pattern)
    starts = [0, *(cut.end() for cut in cuts)]
    ends = [*(cut.start() for cut in cuts), len(text)]
    return [text[start:end].strip() for start, end in zip(starts, ends, strict=True)]


def items(text: str) -> list[str]:
    """The members of a list. `a, and b` has two."""
    return [item for item in split(text, SEPARATOR) if item]


def inside(text: str, brackets: str = "([{") -> str | None:
    """What one pair of these brackets encloses, if that is the whole text."""
    is_enclosed = re.fullmatch(rf"[{re.escape(brackets)}]{_HIDDEN}*[)\]}}]", outside(text))
    return text[1:-1].strip() if is_enclosed else None


def key(name: str) -> str:
    r"""What all spellings of a name share: `K_p`, `k_{p}` and `Kp(s)` give `kp`, and `\alpha` gives `alpha`."""
    return re.sub(r"\([^()]*\)|[_{}\\\s]", "", spell(name)).lower()
