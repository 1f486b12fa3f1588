"""Answers near a given one: those that round to the typed digits, and those within a tolerance.

These are only candidates. An answer is called rounded, or within the tolerance, if the exact checker passes one.
"""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from flint import fmpq

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.scalars import Gaussian, Scalar, gaussian, parameters_of
from polylab.algebra.value import Value
from polylab.errors import InputError
from polylab.exercises.spelling.text import DECIMAL

FLOAT_TOLERANCE = Fraction(1, 10**9)
"""What is allowed for the round-off in a value such as `sqrt(2)`."""
_ROUND_OFF = Fraction(1, 10**14)
_MOST_TRIES = 24
_MOST_DECIMALS = 30
_MOST_KNOWN = 40


def as_tolerance(value: object) -> Fraction:
    """A relative tolerance from a file: `0.01`, or `"1%"`."""
    try:
        text = str(value).strip()
        number = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        if number == 0 or FLOAT_TOLERANCE <= number < 1:
            return Fraction(f"{number:.12g}")
    except ValueError:
        pass
    raise InputError(f'tolerance is relative: 0, or from 1e-9 to below 1, such as 0.01 or "1%"; got {value!r}')


def half_unit(decimal: str) -> Fraction:
    """How far a number can be from the decimal that it rounds to."""
    return Fraction(10) ** int(Decimal(decimal).as_tuple().exponent) / 2


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator from `low` to `high`, by continued fractions."""
    if high < 0:
        return -simplest_between(-high, -low)
    if low <= 0:
        return Fraction(0)
    wholes = []
    # The wanted fraction is wholes[0] + 1/(wholes[1] + 1/(… + 1/x)), for the simplest x from low to high.
    while math.ceil(low) > high:
        whole = math.floor(low)
        wholes.append(whole)
        low, high = 1 / (high - whole), 1 / (low - whole)
    simplest = Fraction(math.ceil(low))
    for whole in reversed(wholes):
        simplest = whole + 1 / simplest
    return simplest


def mapped(answer: object, function: Callable[[Value], object]) -> object:
    """The answer with `function` applied to each value in it, at any depth of lists."""
    if isinstance(answer, list):
        return [mapped(item, function) for item in answer]
    return function(answer) if isinstance(answer, Value) else answer


def polys_in(answer: object) -> list[Poly]:
    if isinstance(answer, list):
        return [p for item in answer for p in polys_in(item)]
    return list(answer._polys()) if isinstance(answer, Value) else []


def _fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _parts(number: Scalar) -> tuple[Fraction, Fraction]:
    """The real and the imaginary part of an exact number without parameters."""
    if isinstance(number, Gaussian):
        return _fraction(number.real), _fraction(number.imag)
    return _fraction(number), Fraction(0)


def with_numbers(answer: object, change: Callable[[Fraction], Fraction]) -> object:
    """The answer with `change` applied to the real and the imaginary part of each coefficient."""

    def changed(number: Scalar) -> Scalar:
        if parameters_of(number):
            return number
        real, imaginary = (change(part) if part else part for part in _parts(number))
        return gaussian(fmpq(real.numerator, real.denominator), fmpq(imaginary.numerator, imaginary.denominator))

    return mapped(answer, lambda value: value._map(lambda p: p._like(map(changed, p._scalars))))


def _monic_below(value: Value) -> Value:
    """With each denominator monic, so that equal fractions have equal coefficients. Nothing is cancelled."""
    if isinstance(value, PolyFraction):
        lead = value.denominator._lead
        return value._map(lambda p: p // lead)
    return value._entrywise(_monic_below) if isinstance(value, RationalMatrix) else value


def _agree(given: object, right: object, is_near: Callable[[Scalar, Scalar], bool]) -> bool:
    """Whether they are built alike, and each coefficient `is_near` its partner. A list may be in any order."""
    if isinstance(given, list) and isinstance(right, list):
        left = list(right)
        for item in given:
            partner = next((index for index, other in enumerate(left) if _agree(item, other, is_near)), None)
            if partner is None:
                return False
            del left[partner]
        return not left
    if isinstance(given, Matrix) and isinstance(right, Matrix):
        pairs = zip(itertools.chain(*given.tolist()), itertools.chain(*right.tolist()), strict=False)
        return given.shape == right.shape and all(_agree(x, y, is_near) for x, y in pairs)
    if not isinstance(given, Poly | PolyFraction) or not isinstance(right, Poly | PolyFraction):
        return given == right
    ours, theirs = (_monic_below(PolyFraction(value))._polys() for value in (given, right))
    for p, q in zip(ours, theirs, strict=True):
        if p.degree != q.degree:
            return False
        for x, y in zip(p._scalars, q._scalars, strict=True):
            if x != y and (parameters_of(x) or parameters_of(y) or not is_near(x, y)):
                return False
    return True


def agrees_within(given: Sequence[Value], right: Sequence[Value], margin: Fraction) -> bool:
    """Whether no coefficient is off by more than the `margin`."""
    ours, theirs = ([value.exact() for value in values] for values in (given, right))
    return _agree(ours, theirs, lambda x, y: max(map(abs, _parts(x - y))) <= margin)


def is_close(given: Sequence[object], right: Sequence[object], tolerance: Fraction) -> bool:
    """Whether each coefficient of each part is off by at most that share of the right one. So a zero must be zero.

    The real and the imaginary part count apart, or a small damping would be lost beside a large frequency.
    """

    def is_near(x: Scalar, y: Scalar) -> bool:
        noise = _ROUND_OFF * max(map(abs, _parts(y)))
        pairs = zip(_parts(x), _parts(y), strict=True)
        return all(abs(ours - theirs) <= max(tolerance * abs(theirs), noise) for ours, theirs in pairs)

    return len(given) == len(right) and all(_agree(x, y, is_near) for x, y in zip(given, right, strict=True))


def _scaled_like(reference: list[object], given: list[object]) -> list[object]:
    """The reference times the constant that gives it the first leading coefficient of the given answer."""
    ours, theirs = (next(filter(None, polys_in(answer)), None) for answer in (reference, given))
    if ours is None or theirs is None:
        return reference
    scale = theirs._lead / ours._lead
    return [part * scale if isinstance(part, Poly | PolyMatrix) else part for part in reference]


def candidates_within(given: list[object], reference: list[object], tolerance: Fraction) -> Iterator[list[object]]:
    """Exact answers that `given` is close to, and that may be right. The `reference` is one right answer."""

    def simplest(number: Fraction) -> Fraction:
        ends = sorted([number / (1 + tolerance), number / (1 - tolerance)])
        return number if number.denominator == 1 else simplest_between(*ends)

    candidates = [
        reference,
        _scaled_like(reference, given),
        [with_numbers(part, simplest) for part in given],
        [with_numbers(mapped(part, _monic_below), simplest) for part in given],
    ]
    return (candidate for candidate in candidates if is_close(given, candidate, tolerance))


def _known_numbers(reference: list[object]) -> list[Fraction]:
    """The sizes of the numbers in a right answer, and of their ratios, which are its numbers in other scalings."""
    scalars = [c for p in polys_in(reference) for c in p._scalars if not parameters_of(c)]
    sizes = list(dict.fromkeys(abs(part) for c in scalars for part in _parts(c) if part))[:_MOST_KNOWN]
    return list(dict.fromkeys([*sizes, *(a / b for a in sizes for b in sizes)]))


def _meanings(decimal: str, known: list[Fraction]) -> list[Fraction]:
    """Numbers that round to this decimal, the likeliest first."""
    value = Fraction(decimal)
    if not value:
        return [value]
    low, high = value - half_unit(decimal), value + half_unit(decimal)
    matches = [number for number in known if low <= number <= high]
    return list(dict.fromkeys([*matches[:2], simplest_between(low, high), value]))


def unrounded(text: str, reference: list[object]) -> Iterator[str]:
    """Texts with an exact number in the place of each decimal, which rounds to it."""
    decimals = list(dict.fromkeys(DECIMAL.findall(text)))
    if not 0 < len(decimals) <= _MOST_DECIMALS or any(abs(Decimal(each).adjusted()) > 300 for each in decimals):
        return
    known = _known_numbers(reference)
    meanings = [_meanings(decimal, known) for decimal in decimals]
    # First all decimals take their n-th meaning together. Then a few at a time leave their first.
    together = (tuple(each[min(rank, len(each) - 1)] for each in meanings) for rank in range(3))
    mixed = itertools.islice(itertools.product(*meanings), _MOST_TRIES)
    for choice in dict.fromkeys(itertools.chain(together, mixed)):
        if choice != tuple(map(Fraction, decimals)):
            yield _with_meanings(text, dict(zip(decimals, choice, strict=True)))


def _with_meanings(text: str, meanings: dict[str, Fraction]) -> str:
    def exact(decimal: re.Match[str]) -> str:
        # In the list `0.33 0.5`, a bracket after the space would make a product.
        follows_number = re.search(r"\d\s+$", text[: decimal.start()])
        return f"{'1*' if follows_number else ''}({meanings[decimal[0]]})"

    return DECIMAL.sub(exact, text)
