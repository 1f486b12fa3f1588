"""Intervals, however they are written: `2 < k ≤ 14`, `k > 2 and k ≤ 14`, `k ∈ (2, 14]`, `|k - 8| < 6`."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from polylab.algebra.fraction import PolyFraction
from polylab.errors import ParseError
from polylab.exercises.feedback import Feedback, almost, wrong
from polylab.exercises.readers import fraction
from polylab.exercises.spelling.text import inside, key, signs, split, tidied
from polylab.exercises.spelling.typeset import typeset_scalar
from polylab.notation.layout import Passage
from polylab.notation.names import Vocabulary, spell
from polylab.notation.phrase import Phrase, formula, say
from polylab.notation.printing import symbol

_ORDER = "[<>≤≥]"
_NAME = r"(?:deg )?\\?[^\W\d_][^\W_]*(?:_\{\w+\}|_\w+)?"
_BRACKETS = re.compile(
    rf"(?:(?P<name>{_NAME})\s*(?:∈|=|\bin\b)\s*)?(?P<opens>[(\[\]])(?P<ends>[^=≈]*)(?P<closes>[)\]\[])"
)
_BETWEEN = re.compile(rf"(?:(?P<name>{_NAME})\s+(?:is\s+)?)?(?:strictly\s+)?between\s(?P<low>.+)\sand\s(?P<high>.+)")
_DISTANCE = re.compile(rf"(?:\||abs\()\s*(?P<name>{_NAME})\s*(?P<shift>[-+].+)?[|)]\s*(?P<sign>[<≤])(?P<radius>.+)")
_MIRRORED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤"}


@dataclass(frozen=True)
class End:
    """One end, as it was typed."""

    text: str
    is_closed: bool


@dataclass(frozen=True)
class Interval:
    """An end that is `None` is infinite."""

    name: str
    low: End | None = None
    high: End | None = None

    def shown(self, vocabulary: Vocabulary) -> Phrase:
        """As a chain of inequalities, with the ends as they were typed."""
        name = symbol(self.name.removeprefix("deg "))
        if self.name.startswith("deg "):
            name = formula(r"\deg {}", name)
        low, high = (typeset_scalar(end.text, vocabulary) if end else None for end in (self.low, self.high))
        above = r"\leq" if self.low and self.low.is_closed else "<"
        below = r"\leq" if self.high and self.high.is_closed else "<"
        if low and high:
            return say(f"${{}} {above} {{}} {below} {{}}$", low, name, high)
        if low:
            return say("${} > {}$" if above == "<" else r"${} \geq {}$", name, low)
        return say(f"${{}} {below} {{}}$", name, high) if high else say(r"$-\infty < {} < \infty$", name)


def _bounded(interval: Interval, sign: str, text: str) -> Interval:
    """With one more condition: the name stands in the relation `sign` to `text`."""
    is_lower = sign in ">≥"
    bare = text.replace(" ", "")
    if bare in (("-∞",) if is_lower else ("∞", "+∞")):
        return interval
    if "∞" in text or not bare:
        raise ParseError(f"the {'lower' if is_lower else 'upper'} end of the interval is not a number")
    if interval.low if is_lower else interval.high:
        raise ParseError(f"this gives {interval.name} two {'lower' if is_lower else 'upper'} bounds")
    end = End(text.strip(), sign in "≤≥")
    return replace(interval, low=end) if is_lower else replace(interval, high=end)


def _require_name(written: str | None, name: str) -> None:
    if written and key(written) != key(name):
        raise ParseError(f"the interval is one of values of {name}, and not of {written[:30]}")


def _isolated(members: list[str], name: str) -> list[str]:
    """The members of `0 < 2k - 2 < 12`, solved for the name."""
    pattern = rf"(?P<scale>[1-9]\d*)?\s*\*?\s*{re.escape(name)}\s*(?:(?P<sign>[-+])\s*(?P<shift>[\d./]+))?"
    found = next(filter(None, (re.fullmatch(pattern, member) for member in members)), None)
    if found is None or name in members:
        return members

    def solved(end: str) -> str:
        if "∞" in end or not end:
            return end
        if found["shift"]:
            end = f"{end} {'-' if found['sign'] == '+' else '+'} {found['shift']}"
        return f"({end})/{found['scale']}" if found["scale"] else end

    return [name if member == found[0] else solved(member) for member in members]


def _from_inequalities(text: str, name: str) -> Interval:
    interval = Interval(name)
    # A comma between digits is a decimal mark, unless each side has an inequality of its own, as in `k>2,14>k`.
    for chain in filter(None, split(text, r"\band\b|[;&∧]|(?<!\d),|,(?!\d)|,(?=\d+\s*[>≥])")):
        members = _isolated(split(chain, _ORDER), name)
        relations = [sign[0] for sign in signs(chain, _ORDER)]
        places = [place for place, member in enumerate(members) if key(member) == key(name) and "(" not in member]
        # In an author's `v < V`, only the case tells the name from an end.
        places = [place for place in places if members[place] == name] or places
        if len(places) != 1 or not relations or places[0] > 1 or len(members) - places[0] > 2:
            raise ParseError(f"write an interval with {name} alone between its ends, as in 0 < {name} < 1")
        place = places[0]
        if place:
            interval = _bounded(interval, _MIRRORED[relations[0]], members[0])
        if place < len(relations):
            interval = _bounded(interval, relations[place], members[-1])
    return interval


def _interval(text: str, name: str) -> Interval | None:
    distance = _DISTANCE.fullmatch(text)
    if distance:
        _require_name(distance["name"], name)
        shift = (distance["shift"] or "").strip()
        centre = f"-({shift})" if shift else ""
        if re.fullmatch(r"-[^-+]+", shift):
            centre = shift[1:]
        above = f"{centre} + ({distance['radius']})" if centre else distance["radius"]
        interval = _bounded(Interval(name), _MIRRORED[distance["sign"]], f"{centre} - ({distance['radius']})")
        return _bounded(interval, distance["sign"], above)
    if signs(text, _ORDER):
        return _from_inequalities(text, name)
    between = _BETWEEN.fullmatch(text)
    if between:
        _require_name(between["name"], name)
        return _bounded(_bounded(Interval(name), ">", between["low"]), "<", between["high"])
    brackets = _BRACKETS.fullmatch(text)
    if not brackets:
        return None
    ends = split(brackets["ends"], ";" if ";" in brackets["ends"] else ",")
    if len(ends) != 2:
        return None
    _require_name(brackets["name"], name)
    # A square bracket that faces outwards, as in ]0, 1[, is an open end.
    interval = _bounded(Interval(name), "≥" if brackets["opens"] == "[" else ">", ends[0])
    return _bounded(interval, "≤" if brackets["closes"] == "]" else "<", ends[1])


def read_intervals(text: str, name: str) -> list[Interval] | None:
    """The intervals of `name` that a tidied text joins by "or"; `None` if it is no such text."""
    text = re.sub(rf"^{_NAME}(?:\s*∈\s*\S+)?\s*[|:]\s*", "", inside(text, "{") or "") or text
    text = re.sub(r"^(?:(?:for|any|all|if|stable)\s+)+", "", text)
    text = re.sub(r"\\?deg\s*(?:\((\w)\)|(\w)\b)", r"deg \1\2", text)
    # A degree is a whole number.
    text = re.sub(r"(deg \w)\s*<\s*(\d{1,4})$", lambda found: f"{found[1]} ≤ {int(found[2]) - 1}", text)
    pieces = re.split(r"\bor\b|(?<=[)\]])\s*U\s*(?=[(\[])", text)
    found = [_interval(piece.strip(), name) for piece in pieces]
    intervals = [interval for interval in found if interval]
    return intervals if len(intervals) == len(found) else None


def _plain_name(text: str) -> str:
    return re.sub(r"[\\{}]", "", spell(text))


def asked_interval(template: str, names: set[str]) -> Interval | None:
    """The interval in an author's `L < k ≤ U`, if its ends include all the `names` of the answer."""
    text = tidied(template)
    members = {_plain_name(member) for member in split(text, _ORDER) if re.fullmatch(_NAME, member)}
    if not signs(text, _ORDER) or not names <= members or len(members - names) != 1:
        return None
    try:
        return _from_inequalities(text, min(members - names))
    except ParseError:
        return None


def ends_of(
    given: Interval, asked: Interval, names: set[str], vocabulary: Vocabulary
) -> tuple[dict[str, str], Feedback | None]:
    """The value of each name that is an end of the `asked` interval, and what else is amiss with the `given` one.

    An end that the question states itself, as the 0 in `0 < v < V`, may be left out.
    """
    values = {}
    flaw = None
    for side, theirs, ours in (("lower", given.low, asked.low), ("upper", given.high, asked.high)):
        if ours and _plain_name(ours.text) in names:
            if theirs is None:
                return {}, wrong("an end is missing", "Your interval has no {} end, but the right one has.", side)
            values[_plain_name(ours.text)] = theirs.text
            if theirs.is_closed != ours.is_closed:
                flaw = flaw or _wrong_bracket(theirs, vocabulary)
        elif theirs and (ours is None or _value(theirs, vocabulary) != _value(ours, vocabulary)):
            shown = typeset_scalar(theirs.text, vocabulary)
            flaw = flaw or almost("the other end", "One end is right, but the {} one is not ${}$.", side, shown)
    return values, flaw


def _value(end: End, vocabulary: Vocabulary) -> PolyFraction:
    return fraction(Passage.of(end.text), vocabulary)


def _wrong_bracket(end: End, vocabulary: Vocabulary) -> Feedback:
    shown = typeset_scalar(end.text, vocabulary)
    if end.is_closed:
        return almost("a closed end", "The ends are right, but ${}$ itself does not belong: that end is open.", shown)
    return almost("an open end", "The ends are right, but ${}$ itself belongs too: that end is closed.", shown)
