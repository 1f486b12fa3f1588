"""Statements such as `K = H/G = 2/(2s + 2) = 1/(s + 1)`: labels, then working, and one value."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.reading import Reader
from polylab.errors import InputError, ParseError
from polylab.exercises.feedback import Feedback, wrong
from polylab.exercises.nearness import agrees_within, half_unit
from polylab.exercises.readers import affordable, fraction, rational_matrix
from polylab.exercises.spelling.text import DECIMAL, SEPARATOR, inside, items, signs, split
from polylab.notation.layout import Passage, parse_list, parse_scalar
from polylab.notation.names import Vocabulary
from polylab.notation.syntax import is_expanded

EQUALS = r"[=≈:]"

_NAME = r"\\?[^\W\d_][^\W_]*(?:_\{[^{}]*\}|_\w+)?(?:\^?\*)?"
_ARGUMENT = r"\s*(?:[^\W\d_]\w*(?:\^-1|\^\{-1\}|⁻¹)?|0\^?\+)\s*"
_TERM = rf"{_NAME}(?:\({_ARGUMENT}(?:,{_ARGUMENT})*\))?"
_WORDS = re.compile(rf"{_TERM}(?:(?:\s*[/+*]\s*|\s+|(?<=\))){_TERM}){{0,5}}")
_NORM = re.compile(r"(\|\||‖|\\\|)[^|‖]*\1(?:_\{?\w+\}?)?(?:\^\{?2\}?|²)?")
_LONGEST_LABEL = 40


@dataclass(frozen=True)
class Statement:
    """`conflict` is set if the student's own chain of equations is false."""

    names: tuple[str, ...]
    value: str
    conflict: Feedback | None = None


class _Member(NamedTuple):
    text: str
    values: list[PolyFraction]
    """The members of a list, or the entries of a matrix."""


def is_label(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it only names something, as `C(s)`, `q/p`, `deg c` and `a p + b q` do, and `2x` or `s + k` do not."""
    if len(text) > _LONGEST_LABEL or not (_WORDS.fullmatch(text) or _NORM.fullmatch(text)):
        return False
    words = re.findall(_NAME, re.sub(r"\([^()]*\)", " ", text))
    return len(words) == 1 or (vocabulary.variable not in words and len(set(words)) == len(words))


def is_formula(label: str) -> bool:
    """Whether a label is made of several symbols, so that it could be an equation for one of them."""
    letters = [word for word in label.split() if len(word) == 1]
    return bool(signs(label, r"[/+]|\*(?=.)")) or len(letters) > 1


def _values(text: str, vocabulary: Vocabulary) -> list[PolyFraction] | None:
    """`None` if it has names that only the student knows, as `H/G` has, or an `I` of some size."""
    if signs(text, r"(?<![A-Za-z])I"):
        return None
    with suppress(InputError):
        return [fraction(Passage.of(text), vocabulary)]
    with suppress(InputError):
        reader = Reader(text, vocabulary)
        if "[" not in text:
            return [affordable(reader.read(tree)) for tree in parse_list(Passage.of(text), vocabulary)]
    with suppress(InputError):
        return [PolyFraction(x) for row in rational_matrix(Passage.of(text), vocabulary).tolist() for x in row]
    return None


def _coarseness(member: _Member) -> Fraction:
    """How far its numbers may be from what they stand for. It is 0 if none is a decimal."""
    return max(map(half_unit, DECIMAL.findall(member.text)), default=Fraction(0))


def _is_same(first: _Member, second: _Member) -> bool:
    if "±" in first.text + second.text:
        return Counter(first.values) == Counter(second.values)
    return first.values == second.values


def _is_multiplied_out(member: _Member, vocabulary: Vocabulary) -> bool:
    try:
        return is_expanded(parse_scalar(Passage.of(member.text), vocabulary))
    except ParseError:
        return False


def _settled(members: list[_Member], vocabulary: Vocabulary, expanded: bool) -> tuple[str, Feedback | None]:
    """The member that counts. All must be equal to the most exact one, or be that one rounded: a chain is no hedge."""
    least = min(map(_coarseness, members))
    finest = [member for member in members if _coarseness(member) == least]
    if expanded:
        finest = [member for member in finest if _is_multiplied_out(member, vocabulary)] or finest
    chosen = finest[-1]
    for member in members:
        margin = _coarseness(member)
        is_rounded = margin > least and agrees_within(member.values, chosen.values, margin)
        if not _is_same(member, chosen) and not is_rounded:
            conflict = wrong("unequal sides", "Your own two sides differ: {} is not {}.", member.text, chosen.text)
            return chosen.text, conflict
    return chosen.text, None


def statement(chain: list[str], vocabulary: Vocabulary, *, expanded: bool = False, of_roots: bool = False) -> Statement:
    """What a chain of equal things says.

    With `expanded`, a member without brackets is preferred. With `of_roots`, `p = 0` stands for the polynomial `p`.
    """
    names = []
    members = []
    for place, text in enumerate(chain[:-1]):
        values = _values(text, vocabulary)
        if is_label(text, vocabulary) and (place == 0 or values is None):
            names.append(text)
        elif values is not None:
            members.append(_Member(text, values))
        elif place == 0:
            raise ParseError(f"'{text[:30]}' is neither a name nor a value, so it cannot stand before '='")
    last = _values(chain[-1], vocabulary) if members else None
    if last is None:
        return Statement(tuple(names), chain[-1])
    is_equation = of_roots and chain[-1] == "0" and members[-1].values[0].numerator.degree > 0
    if not is_equation:
        members.append(_Member(chain[-1], last))
    return Statement(tuple(names), *_settled(members, vocabulary, expanded))


def chains(text: str) -> list[list[str]]:
    """`x = 1, y = 2/4 = 1/2` is two chains, and so is `(x, y) = (1, 2)`."""
    first, *rest = split(text, EQUALS)
    if len(rest) == 1:
        names = items(inside(first) or first)
        values = items(inside(rest[0]) or rest[0])
        if len(names) == len(values) > 1:
            return [[name, value] for name, value in zip(names, values, strict=True)]
    found = [[first]]
    for piece in rest[:-1]:
        # Between two signs of equality, the last separator ends one chain, and the next starts after it.
        cuts = signs(piece, rf"(?:\s*(?:{SEPARATOR}))+")
        if cuts:
            found[-1].append(piece[: cuts[-1].start()].strip())
            found.append([piece[cuts[-1].end() :].strip()])
        else:
            found[-1].append(piece)
    found[-1] += rest[-1:]
    return found
