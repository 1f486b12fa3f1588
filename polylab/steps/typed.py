"""Elementary operations as a student types them: `c2 -= s*c1`, `r1 <-> r2`, `c1 /= 2`, `c2 = c2 + (s + 1) c1`."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace

from polylab.algebra.convert import as_fraction, as_poly
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, constant
from polylab.algebra.scalars import parameter
from polylab.errors import InputError, ParseError
from polylab.notation.names import Vocabulary
from polylab.steps.operations import AddMultiple, Operation, Scale, Swap

_LINE = r"([cr])(?:ol(?:umn)?|ow)?\s*_?(\d{1,4})"
_SWAP = re.compile(
    rf"(?:swap|exchange)\s*{_LINE}\s*(?:,|and|with)?\s*{_LINE}|{_LINE}\s*(?:<->|<=>|↔|<>)\s*{_LINE}", re.I
)
_CHANGE = re.compile(rf"{_LINE}\s*([-+*/:]?=|<-|←)(.*)", re.I)
_HOW = "write an operation such as c2 -= s*c1, c1 <-> c2 or c1 *= 1/2, with r in place of c for rows"


def _line(letter: str, number: str, shape: tuple[int, int]) -> tuple[str, int]:
    by = "columns" if letter.lower() == "c" else "rows"
    count = shape[by == "columns"]
    if not 1 <= int(number) <= count:
        raise InputError(f"there is no {by[:-1]} {number}: they are numbered from 1 to {count}")
    return by, int(number) - 1


def _polynomial(fraction: PolyFraction) -> Poly:
    if fraction.coprime().denominator.degree > 0:
        raise InputError(
            f"the multiplier {fraction} is not a polynomial, so the operation is not unimodular: it could add or "
            f"remove zeros"
        )
    return as_poly(fraction)


def _weights(text: str, shape: tuple[int, int], by: str, vocabulary: Vocabulary) -> list[PolyFraction]:
    """The multiplier of each row or column in a combination of them, which is read with their names as parameters."""

    def renamed(match: re.Match[str]) -> str:
        if match[0] in vocabulary.parameters:
            return match[0]
        kind, index = _line(match[1], match[2], shape)
        if kind != by:
            raise InputError("rows and columns cannot be mixed in one operation")
        return f" {by[0]}{index + 1} "

    names = [f"{by[0]}{index + 1}" for index in range(shape[by == "columns"])]
    if clash := set(names) & set(vocabulary.parameters):
        raise InputError(f"the parameter {min(clash)} has the name of a {by[:-1]}: give it another")
    text = re.sub(rf"(?<![a-rt-y]){_LINE}", renamed, text, flags=re.I)
    total = as_fraction(text, replace(vocabulary, parameters=(*vocabulary.parameters, *names)))
    weights = [total.subs(**{other: int(other == name) for other in names}) for name in names]
    if total != sum(weight * constant(parameter(name)) for weight, name in zip(weights, names, strict=True)):
        raise InputError(f"each term must be a polynomial times one {by[:-1]}, as in s*{by[0]}1")
    return weights


def read_operation(text: str, shape: tuple[int, int], vocabulary: Vocabulary) -> list[Operation]:
    """The operations that one command stands for: a longer combination is a scaling and some additions."""
    text = re.sub(r"[₀-₉]", lambda digit: str(unicodedata.digit(digit[0])), re.sub(r"[−–]", "-", text.strip()))
    if swap := _SWAP.fullmatch(text):
        groups = [group for group in swap.groups() if group]
        (by, first), (other, second) = _line(groups[0], groups[1], shape), _line(groups[2], groups[3], shape)
        if by != other or first == second:
            raise InputError("an exchange needs two different columns, or two different rows")
        return [Swap(min(first, second), max(first, second), by=by)]
    if not (change := _CHANGE.fullmatch(text)) or not change[4].strip():
        raise ParseError(_HOW)
    (by, target), sign, rest = _line(change[1], change[2], shape), change[3], change[4]
    own = f"{by[0]}{target + 1}"
    weights = _weights(f"{own} {sign[0]} ({rest})" if sign in ("+=", "-=", "*=", "/=") else rest, shape, by, vocabulary)
    scaling = [Scale(target, _polynomial(weights[target]), by=by)] if weights[target] != 1 else []
    additions = [AddMultiple(target, j, _polynomial(w), by=by) for j, w in enumerate(weights) if j != target and w]
    if not scaling and not additions:
        raise InputError("that changes nothing")
    return [*scaling, *additions]
