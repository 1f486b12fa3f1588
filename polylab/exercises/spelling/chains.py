"""Statements such as `K = H/G = 2/(2s + 2) = 1/(s + 1)`: labels, then working, and one value."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.reading import Reader
from polylab.errors import InputError, ParseError
from polylab.exercises.feedback import WORST_FIRST, Feedback, almost, wrong
from polylab.exercises.nearness import agrees_within, half_unit
from polylab.exercises.readers import Layout, affordable, fraction, rational_matrix
from polylab.exercises.spelling.text import DECIMAL, SEPARATOR, inside, items, key, signs, split
from polylab.notation.layout import Passage, parse_list, parse_scalar
from polylab.notation.names import FUNCTIONS, Vocabulary
from polylab.notation.syntax import is_expanded

EQUALS = r"[=≈:]"

_NAME = r"\\?[^\W\d_][^\W_]*(?:_\{[^{}]*\}|_\w+)?(?:\^?\*)?"
_ARGUMENT = r"\s*(?:[^\W\d_]\w*(?:\^-1|\^\{-1\}|⁻¹)?|0\^?\+)\s*"
_TERM = rf"{_NAME}(?:\({_ARGUMENT}(?:,{_ARGUMENT})*\))?"
_WORDS = re.compile(rf"{_TERM}(?:(?:\s*[/+*]\s*|\s+|(?<=\))){_TERM}){{0,5}}")
_NORM = re.compile(r"(\|\||‖|\\\|)[^|‖]*\1(?:_\{?\w+\}?)?(?:\^\{?2\}?|²)?")
_DETERMINANT = re.compile(r"\\?det\s*[(\[][^=]*[)\]]|\|\s*\w\s*\*?\s*I\s*-\s*\w\s*\|")
_OPERATIONS = {*FUNCTIONS, "abs", "Re", "Im", "arg", "lg"}
_OF_ROOTS = (Layout.POLYNOMIAL, Layout.POLYNOMIALS)
_LONGEST_LABEL = 40


@dataclass(frozen=True)
class Statement:
    """`conflict` is set if the student's own chain of equations is false, or true only after rounding."""

    names: tuple[str, ...]
    value: str
    conflict: Feedback | None = None


class _Member(NamedTuple):
    text: str
    values: list[PolyFraction]
    """The members of a list, or the entries of a matrix."""
    is_about: bool
    """Whether `≈` joins it to the member before it."""


def members_of(text: str) -> list[str]:
    """The members of a chain. One that follows `≈` keeps that sign before it."""
    text = re.sub(r"[=≈][=≈\s]*≈", "≈", text)
    members = split(text, r"[=:]|(?=≈)")
    return members[1:] if text.lstrip().startswith("≈") else members


def label_key(label: str) -> str:
    """What all spellings of a label share. In a norm, the name between the bars is free."""
    label = re.sub(r"(\|\||‖|\\\|)[^|‖]*\1", "‖‖", label.replace("²", "^2"))
    return key(label)


def _changes_the_meaning(label: str) -> bool:
    """Whether it is a function of a quantity, as `sqrt(c)` and `||G||` are, and not a name for one."""
    words = re.findall(r"[A-Za-z]+", label)
    return bool(_NORM.fullmatch(label)) or (bool(_WORDS.fullmatch(label)) and not _OPERATIONS.isdisjoint(words))


def is_label(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it only names something, as `C(s)`, `q/p`, `deg c` and `a p + b q` do, and `2x` or `s + k` do not."""
    if _DETERMINANT.fullmatch(text):
        return True
    if len(text) > _LONGEST_LABEL or not _WORDS.fullmatch(text):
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


def _coarseness(member: _Member, is_rough: bool) -> Fraction:
    """How far its numbers may be from what they stand for. A whole number is rounded only if the chain `is_rough`."""
    if is_rough and re.fullmatch(r"[-+]?\d+", member.text):
        return Fraction(1, 2)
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


def _degree(member: _Member) -> int:
    """The highest in its numerators and denominators, as they were written."""
    return max((p.degree for value in member.values for p in value._polys()), default=0)


def _simplest(members: list[_Member], vocabulary: Vocabulary) -> list[_Member]:
    """Those in the lowest terms, and of these, those without brackets."""
    lowest = min(map(_degree, members))
    members = [member for member in members if _degree(member) == lowest]
    return [member for member in members if _is_multiplied_out(member, vocabulary)] or members


def _settled(members: list[_Member], vocabulary: Vocabulary, expanded: bool) -> tuple[str, Feedback | None]:
    """The member that counts. All must be equal to the most exact one, or be that one rounded: a chain is no hedge."""
    is_rough = any(member.is_about for member in members[1:])
    least = min(_coarseness(member, is_rough) for member in members)
    finest = [member for member in members if _coarseness(member, is_rough) == least]
    chosen = (_simplest(finest, vocabulary) if expanded else finest)[-1]
    for member in members:
        margin = _coarseness(member, is_rough)
        is_rounded = margin > least and agrees_within(member.values, chosen.values, margin)
        if not _is_same(member, chosen) and not is_rounded:
            conflict = wrong("unequal sides", "Your own two sides differ: {} is not {}.", member.text, chosen.text)
            return chosen.text, conflict
    for left, right in pairwise(members):
        if not right.is_about and not _is_same(left, right):
            advice = "{} is not equal to {}. Leave the rounded one out, or join the two by ≈."
            return chosen.text, almost("= for ≈", advice, left.text, right.text)
    return chosen.text, None


def _refuse_equation(members: list[_Member], layout: Layout | None, variable: str | None) -> None:
    """Sides that differ in this way are no false chain: they are an equation for the variable."""
    if all(_is_same(member, members[0]) for member in members) or not any(map(_degree, members)):
        return
    if layout in (Layout.NUMBER, Layout.NUMBERS):
        wanted = "number" if layout is Layout.NUMBER else "roots"
        raise ParseError(f"this is an equation in {variable}: now solve it, and give the {wanted}")
    if layout in _OF_ROOTS and not _degree(members[-1]):
        raise ParseError(f"this is an equation in {variable}: bring all terms to one side, and give that polynomial")


def statement(
    chain: list[str], vocabulary: Vocabulary, layout: Layout | None = None, *, expanded: bool = False
) -> Statement:
    """What a chain of equal things says, where a value with this `layout` is asked for.

    With `expanded`, the simplest member is preferred. For a polynomial, `p = 0` stands for `p`.
    """
    names: list[str] = []
    members = []
    is_about = False
    *working, value = [text.removeprefix("≈").strip() for text in chain]
    for place, text in enumerate(working):
        values = _values(text, vocabulary)
        is_about |= chain[place].startswith("≈")
        is_variable = layout in _OF_ROOTS and text == vocabulary.variable
        if values is None and not names and _changes_the_meaning(text):
            raise ParseError(f"'{text[:30]}' is not what is asked for: give that, with its name or with none")
        if is_label(text, vocabulary) and not is_variable and (place == 0 or values is None):
            names.append(text)
        elif values is not None:
            members.append(_Member(text, values, is_about))
            is_about = False
        elif place == 0:
            raise ParseError(f"'{text[:30]}' is neither a name nor a value, so it cannot stand before '='")
    last = _values(value, vocabulary) if members else None
    if last is None:
        return Statement(tuple(names), value)
    if not (layout in _OF_ROOTS and value == "0" and _degree(members[-1]) > 0):
        members.append(_Member(value, last, is_about or chain[-1].startswith("≈")))
    _refuse_equation(members, layout, vocabulary.variable)
    return Statement(tuple(names), *_settled(members, vocabulary, expanded))


def worst_conflict(statements: list[Statement]) -> Feedback | None:
    conflicts = [each.conflict for each in statements if each.conflict]
    return min(conflicts, key=lambda conflict: WORST_FIRST.index(conflict.verdict), default=None)


def chains(text: str) -> list[list[str]]:
    """`x = 1, y = 2/4 = 1/2` is two chains, and so is `(x, y) = (1, 2)`."""
    first, *rest = members_of(text)
    if len(rest) == 1:
        names = items(inside(first) or first)
        right = rest[0].removeprefix("≈").strip()
        values = items(inside(right) or right)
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
