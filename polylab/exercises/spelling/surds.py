"""Irrational numbers that cancel, as in `2π/(2π)` or `(1 + √3)(1 - √3)`.

They are read as parameters, and the square of each root is then replaced. So the result is proved, and not rounded.
"""

from __future__ import annotations

import re

from flint import fmpq, fmpq_mpoly, fmpz

from polylab.algebra.scalars import Gaussian, Parametric, Scalar, gaussian
from polylab.algebra.value import Value
from polylab.errors import InputError

_PI = "constantpi"
_ROOT = "squareroot"
_MOST_NAMES = 6
_IRRATIONAL = re.compile(
    r"(?P<pi>π|\\?(?<![A-Za-z])pi(?![A-Za-z]))"
    r"|(?:√|\\?sqrt)\s*(?:[({]\s*(?P<enclosed>[1-9]\d{0,5})\s*[)}]|(?P<bare>[1-9]\d{0,5})(?![\d.]))"
)


def with_names(text: str) -> tuple[str, tuple[str, ...]]:
    """The text with a name for π and for the square root of each prime, and these names. There may be none."""
    names = set()

    def named(found: re.Match[str]) -> str:
        if found["pi"]:
            names.add(_PI)
            return f"({_PI})"
        factors = ["1"]
        for prime, count in fmpz(int(found["enclosed"] or found["bare"])).factor():
            names.add(f"{_ROOT}{prime}")
            factors.append(f"{_ROOT}{prime}^{count}")
        return f"({'*'.join(factors)})"

    changed = _IRRATIONAL.sub(named, text)
    return (changed, tuple(sorted(names))) if len(names) <= _MOST_NAMES else (text, ())


def _without_squares(p: fmpq_mpoly) -> fmpq_mpoly:
    context = p.context()
    for name, root in zip(context.names(), context.gens(), strict=True):
        if name.startswith(_ROOT):
            p %= root**2 - int(name.removeprefix(_ROOT))
    return p


def _rational(number: Scalar) -> Scalar:
    if isinstance(number, Gaussian):
        return gaussian(_rational(number.real), _rational(number.imag))
    if not isinstance(number, Parametric):
        return number
    top = _without_squares(number.top)
    bottom = _without_squares(number.bottom)
    if not bottom.is_zero():
        ratio = fmpq(0) if top.is_zero() else top.leading_coefficient() / bottom.leading_coefficient()
        if top == bottom * ratio:
            return ratio
    raise InputError("an irrational number is left")


def rational_value(value: Value) -> Value:
    """A value that was read `with_names`, without them. It is an `InputError` if they do not cancel."""
    return value._map(lambda p: p._like([_rational(number) for number in p._scalars]))
