"""From statements to the plain answer: labels, parts, coefficients, entries, and lists of roots."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from polylab.errors import ParseError
from polylab.exercises.readers import HIGHEST_DEGREE, Layout
from polylab.exercises.spelling.chains import (
    EQUALS,
    Statement,
    chains,
    is_formula,
    members_of,
    statement,
    worst_conflict,
)
from polylab.exercises.spelling.text import Spelling, inside, items, key, signs, split
from polylab.notation.layout import Passage, split_parts
from polylab.notation.names import FUNCTIONS, MATRIX_MAKERS, Vocabulary
from polylab.notation.phrase import say

_QUOTIENTS = [("q", "p"), ("y", "x"), ("b", "a"), ("n", "d"), ("num", "den"), ("numerator", "denominator")]
"""The usual names of a numerator and its denominator."""
_PID_FORMS = [
    "Kp + Ki/s",
    "Kp + Kd s",
    "Kp + Ki/s + Kd s",
    "Kp (1 + 1/(Ti s))",
    "Kp (1 + Td s)",
    "Kp (1 + 1/(Ti s) + Td s)",
]
_NAME = re.compile(r"[^\W\d_]\w*")
_OTHER_VARIABLE = re.compile(r"(?<![A-Za-z\\])(?:x|λ|\\?lambda)(?![A-HJ-Za-z_0-9])")
_UNIT = re.compile(r"(?<=[\d)])\s+(?:state|pole|zero|root|mode|pulse|sample|step|second|initial condition)s?$")
_COUNTS = {"once": 1, "simple": 1, "twice": 2, "double": 2, "triple": 3, "thrice": 3}
_MULTIPLICITY = re.compile(
    rf"(?:\s*\(\s*|\s+)(?:(?P<word>{'|'.join(_COUNTS)})(?: root| pole| zero)?"
    r"|(?:x|(?:with |of )?mult(?:iplicity|\.)?)\s*(?P<after>\d{1,4})|(?P<before>\d{1,4})\s*(?:x|times|-?fold))\s*\)?$"
    r"|\s*\(\s*×\s*(?P<times>\d{1,4})\s*\)$"
)


@dataclass(frozen=True)
class Wanted:
    """What a problem asks for, as far as the ways to write it go."""

    parts: Mapping[str, Layout]
    vocabulary: Vocabulary
    forms: Sequence[str]
    aliases: Mapping[str, str]
    expanded: bool


def unknowns_of(form: str, vocabulary: Vocabulary) -> set[str]:
    """The names in a form such as `k (s + 2)/(s + p)` that a student gives values to."""
    known = {vocabulary.variable, *vocabulary.parameters, *FUNCTIONS, *MATRIX_MAKERS}
    return {key(name) for name in _NAME.findall(form) if name not in known}


def filled(form: str, values: Mapping[str, str], vocabulary: Vocabulary) -> str:
    """The form, with the text of a value for each of its unknowns."""

    def value_of(name: re.Match[str]) -> str:
        return f"({values[key(name[0])]})" if unknowns_of(name[0], vocabulary) else name[0]

    return _NAME.sub(value_of, form)


def _gathered(values: Mapping[str, str], wanted: Wanted) -> dict[str, str]:
    """With the coefficients `p_0, p_1` as one polynomial `p`, and the entries `k_1, k_2` as one vector `k`."""
    own = set(map(key, wanted.parts))
    gathered = {}
    indexed: dict[str, dict[int, str]] = defaultdict(dict)
    for name, value in values.items():
        found = re.fullmatch(r"(\D+)(\d\d?)", name)
        if found and name not in own and found[1] not in values:
            indexed[found[1]][int(found[2])] = value
        else:
            gathered[name] = value
    layouts = set(wanted.parts.values())
    for stem, pieces in indexed.items():
        indices = sorted(pieces)
        if Layout.MATRIX in layouts and indices == list(range(1, len(pieces) + 1)):
            gathered[stem] = f"({', '.join(pieces[index] for index in indices)})"
        elif layouts & {Layout.POLYNOMIAL, Layout.FRACTION} and indices == list(range(len(pieces))):
            terms = [f"({pieces[power]})*{wanted.vocabulary.variable}^{power}" for power in reversed(indices[1:])]
            gathered[stem] = " + ".join([*terms, f"({pieces[0]})"]).replace("^1 ", " ")
        else:
            gathered |= {f"{stem}{index}": value for index, value in pieces.items()}
    return gathered


def _spread(values: Mapping[str, str], own: set[str]) -> dict[str, str]:
    """With the vector `i = (1, 2)` as the parts `i1` and `i2`, where those are asked for."""
    spread: dict[str, str] = {}
    for name, value in values.items():
        entries = {f"{name}{index}": entry for index, entry in enumerate(items(inside(value) or ""), 1)}
        spread |= entries if entries and name not in own and set(entries) <= own else {name: value}
    return spread


def _assigned(statements: Sequence[Statement], wanted: Wanted) -> dict[str, str]:
    """The value of each name. `X = Y = I` gives two names one value, but in `x = c/a = 1` the middle is working."""
    own = set(map(key, wanted.parts))
    values: dict[str, str] = {}
    for each in statements:
        names = [key(wanted.aliases.get(key(name), name)) for name in each.names]
        if not names:
            raise ParseError("name every value or none")
        for place, name in enumerate(names):
            is_working = place > 0 and name not in own and (is_formula(each.names[place]) or names[0] in own)
            if is_working:
                continue
            if name in values:
                raise ParseError(f"'{each.names[place]}' is given twice")
            values[name] = each.value
    return values


def _from_form(values: Mapping[str, str], forms: Sequence[str], vocabulary: Vocabulary) -> str | None:
    matching = (form for form in forms if unknowns_of(form, vocabulary) == set(values))
    return next((filled(form, values, vocabulary) for form in matching), None)


def _in_pieces(values: Mapping[str, str], wanted: Wanted) -> str | None:
    """One value that is given through several names."""
    layout = wanted.parts[""]
    is_controller = layout is Layout.FRACTION and wanted.vocabulary.variable == "s"
    text = _from_form(values, [*wanted.forms, *(_PID_FORMS if is_controller else [])], wanted.vocabulary)
    if text is not None:
        return text
    values = _gathered(values, wanted)
    if len(values) == 1:
        return next(iter(values.values()))
    for top, bottom in _QUOTIENTS:
        if layout is Layout.FRACTION and set(values) == {top, bottom}:
            return f"({values[top]})/({values[bottom]})"
    return None


def _bare_quotient(text: str) -> str | None:
    """`p = s + 1 q = 2` needs nothing between its parts, although it then looks like a chain."""
    for names in _QUOTIENTS if text.count("=") == 2 else []:
        with suppress(ParseError):
            parts = [piece.tokens for piece in split_parts(Passage.of(text), names)]
            if all(parts):
                return "/".join(f"({text[tokens[0].start : tokens[-1].end]})" for tokens in parts)
    return None


def _labelled(only: Statement, layout: Layout) -> str | None:
    """The value, unless its label says that it is something else than what was asked for."""
    if only.names and is_formula(only.names[0]) and layout is Layout.NUMBER:
        return None
    for name in only.names:
        if tuple(key(name).split("/")[::-1]) in [*_QUOTIENTS, ("y", "u"), ("u", "e")]:
            raise ParseError(f"{name} is upside down: write {'/'.join(reversed(name.split('/')))}")
    return _UNIT.sub("", only.value) if layout is Layout.NUMBER else only.value


def _roots(text: str, vocabulary: Vocabulary) -> Spelling:
    """A list such as `s_{1,2} = -1 ∓ 2i, s_3 = s_4 = 0, -5 (twice)`, with each root as often as it is meant."""
    text = re.sub(r"(?<=[^\W\d_])_?(\d(?:,\d)+)(?=\s*=)", r"_{\1}", text)
    labels = signs(text, rf"^[^,;]*?{EQUALS}\s*(?=[(\[{{])")
    rest = text[labels[0].end() :] if labels else text
    if len(split(inside(rest) or "", "[,;]")) > 1:
        text = inside(rest) or ""
    # Where semicolons part the list, a comma is a decimal mark.
    separator = r"[;\n]|\band\b|\bor\b" if signs(text, ";") else r"[,\n]|\band\b|\bor\b"
    roots = []
    statements = []
    for item in filter(None, split(text, separator)):
        count = 1
        written = _MULTIPLICITY.search(item)
        if written:
            digits = written["after"] or written["before"] or written["times"]
            count = int(digits) if digits else _COUNTS[written["word"]]
            item = item[: written.start()]
        # On its own, ∓ gives the same two numbers as ±.
        members = [member if "±" in member else member.replace("∓", "±") for member in members_of(item)]
        found = statement(members, vocabulary, Layout.NUMBERS)
        statements.append(found)
        indices = [index for name in found.names for index in re.findall(r"\d+", name)]
        if not written and "±" not in found.value:
            count = max(len(indices), 1)
        if not found.value:
            raise ParseError("a value is missing after '='")
        roots += [found.value] * min(count, HIGHEST_DEGREE + 1)
    if not roots:
        raise ParseError("there is nothing to read")
    return _spelling("; ".join(roots), text, statements)


def _spelling(plain: str, typed: str, statements: list[Statement]) -> Spelling:
    """A false chain is shown whole, as no one member stands for it."""
    conflict = worst_conflict(statements)
    return Spelling(plain, say("{}", typed) if conflict else None, conflict)


def _in_own_variable(text: str, vocabulary: Vocabulary) -> str:
    """A polynomial in `x` or `λ` alone, in the variable of the problem."""
    variable = vocabulary.variable or "s"
    strangers = {key(found[0]) for found in _OTHER_VARIABLE.finditer(text)}
    has_variable = re.search(rf"(?<![A-Za-z]){variable}(?![a-z])", text)
    if len(strangers) != 1 or has_variable or strangers & set(vocabulary.parameters) or re.match(r"x\s*=", text):
        return text
    return _OTHER_VARIABLE.sub(variable, text)


def plain_spelling(text: str, wanted: Wanted) -> Spelling | None:
    """The plain form of a tidied text; `None` if no rule applies."""
    layout = wanted.parts.get("")
    if layout is Layout.NUMBERS:
        return _roots(text, wanted.vocabulary)
    quotient = _bare_quotient(text) if layout is Layout.FRACTION else None
    if quotient:
        return Spelling(quotient)
    if layout in (Layout.POLYNOMIAL, Layout.POLYNOMIALS):
        text = _in_own_variable(text, wanted.vocabulary)
    statements = [statement(chain, wanted.vocabulary, layout, expanded=wanted.expanded) for chain in chains(text)]
    first = statements[0]
    if layout is not None and len(statements) == 1:
        values = {key(name): first.value for name in first.names}
        plain = _from_form(values, wanted.forms, wanted.vocabulary) if len(values) > 1 else None
        plain = plain or _labelled(first, layout)
    elif layout is not None:
        plain = _in_pieces(_assigned(statements, wanted), wanted)
    elif not first.names and len(statements) == 1:
        plain = first.value
    else:
        own = {key(name): name for name in wanted.parts}
        values = _spread(_gathered(_assigned(statements, wanted), wanted), set(own))
        plain = "; ".join(f"{own.get(name, name)} = {_UNIT.sub('', value)}" for name, value in values.items())
    return None if plain is None else _spelling(plain, text, statements)
