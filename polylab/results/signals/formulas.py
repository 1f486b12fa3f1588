"""Modes and impulses as they are written in a table of transforms."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from polylab.algebra.poly import Poly
from polylab.algebra.scalars import ONE, Parametric, Scalar, is_float, is_real, print_scalar
from polylab.notation import printing
from polylab.notation.printing import Printed

_LINE = 60
_PI = Printed("pi", r"\pi")
_ANGLES = {fmpq(0): fmpq(1, 2), fmpq(1, 4): fmpq(1, 3), fmpq(1, 2): fmpq(1, 4), fmpq(3, 4): fmpq(1, 6)}
"""For a squared cosine, the acute angle as a part of π."""


def number(value: Scalar, digits: int = 6) -> Printed:
    """A formula is for reading, so a float has few digits in text too."""
    if not is_float(value):
        return print_scalar(value)
    if not is_real(value):
        imaginary = printing.product([number(value.imag, digits), Printed("i", "i")])
        return printing.total([number(value.real, digits), imaginary]) if value.real else imaginary
    return printing.decimal(float(f"{value:.{digits}g}"), digits)


def _call(name: str, *arguments: Printed) -> Printed:
    text = ", ".join(argument.signed().text for argument in arguments)
    latex = ", ".join(argument.signed().latex for argument in arguments)
    return Printed(f"{name}({text})", rf"\operatorname{{{name}}}\left({latex}\right)")


def over_one_factor(above: Printed, below: Printed) -> Printed:
    """A quotient whose denominator is a power or a root, which needs no brackets of its own."""
    whole = printing.quotient(above, below)
    if not whole.text.endswith(f"/({below.text})"):
        return whole
    return replace(whole, text=whole.text.removesuffix(f"({below.text})") + below.text)


def _root(radicand: Scalar) -> Printed:
    if radicand == 1:
        return printing.ONE
    inside = print_scalar(radicand).signed()
    return Printed(f"sqrt({inside.text})", rf"\sqrt{{{inside.latex}}}")


class _Surd(NamedTuple):
    """`outside · √radicand`. A float has the radicand 1."""

    outside: Scalar
    radicand: Scalar

    def factors(self) -> list[Printed]:
        return [number(self.outside), _root(self.radicand)]


def _square_part(value: Scalar) -> Scalar:
    """What can be taken out of a square root. Large factors are not looked for."""
    if isinstance(value, Parametric):
        outside: Scalar = ONE
        for part, sign in ((value.top, 1), (value.bottom, -1)):
            content, factors = part.factor()
            outside *= _square_part(content) ** sign
            for factor, count in factors:
                outside *= Parametric(factor, factor**0) ** (sign * (int(count) // 2))
        return outside
    whole = abs(value.p * value.q)
    square = math.prod(factor ** (count // 2) for factor, count in whole.factor_smooth())
    return fmpq(whole.isqrt() if whole.is_square() else square, value.q)


def _surd(square: Scalar) -> _Surd:
    if is_float(square):
        return _Surd(math.sqrt(square), 1)
    outside = _square_part(square)
    return _Surd(outside, square / outside**2)


def _polynomial(p: Poly) -> Printed:
    time = printing.symbol(p.variable)
    terms = [printing.product([number(c), printing.power(time, n)]) for n, c in enumerate(p._scalars) if c]
    return printing.total(terms[::-1])


def _over(p: Poly, divisor: _Surd) -> Printed:
    """A number's root goes into the numerator, as is usual, and one with parameters stays below."""
    if isinstance(divisor.radicand, Parametric):
        return over_one_factor(_polynomial(p // divisor.outside), _root(divisor.radicand))
    return printing.product([_polynomial(p // (divisor.outside * divisor.radicand)), _root(divisor.radicand)])


def _exponential(rate: Scalar, time: Printed) -> Printed:
    exponent = printing.product([number(rate), time]).signed()
    return Printed(f"exp({exponent.text})", f"e^{{{exponent.latex}}}") if rate else printing.ONE


def _base(value: Scalar) -> Printed:
    """Near 1, the digits that matter are those of the distance from 1."""
    distance = abs(1 - abs(value)) if is_float(value) else 1
    return number(value, min(15, 6 - math.floor(math.log10(distance))) if 0 < distance < 0.01 else 6)


def _geometric(base: Printed, time: Printed) -> Printed:
    base = base.signed()
    if base.text in ("1", "1.0"):
        return printing.ONE
    base = base if re.fullmatch(r"[\w.]+", base.text) else base.bracketed()
    return Printed(f"{base.text}^{time.text}", f"{base.latex}^{{{time.latex}}}")


def _side_by_side(weight: Printed, growth: Printed, wave: Printed = printing.ONE) -> Printed:
    """With a dot where two numbers would run together."""
    if growth.latex[0].isdigit() and growth != printing.ONE and weight.text not in ("1", "1.0"):
        growth = replace(growth, latex=rf"\cdot {growth.latex}")
    return printing.product([weight, growth, wave])


def real_mode(pole: Scalar, weight: Poly, is_discrete: bool) -> list[Printed]:
    """The terms of `weight · exp(pole·t)`, or of `weight · pole^k`."""
    time = printing.symbol(weight.variable)
    growth = _geometric(_base(pole), time) if is_discrete else _exponential(pole, time)
    if growth == printing.ONE:
        powers = enumerate(weight._scalars)
        return [printing.product([number(c), printing.power(time, n)]) for n, c in powers if c][::-1]
    return [_side_by_side(_polynomial(weight), growth)]


def _polar(sigma: Scalar, square: Scalar) -> tuple[Printed, list[Printed]]:
    """The size of `σ + i√square`, and the factors of its angle."""
    size = sigma**2 + square
    if is_float(size):
        return _base(math.sqrt(size)), [number(math.atan2(math.sqrt(square), sigma))]
    if isinstance(size, Parametric) or isinstance(sigma, Parametric):
        # Nothing is taken out of this root, as it might be negative.
        return _root(size), [_call("atan2", printing.product(_surd(square).factors()), number(sigma))]
    radius = _surd(size)
    if sigma**2 / size in _ANGLES:
        acute = _ANGLES[sigma**2 / size]
        angle = [number(acute if sigma >= 0 else 1 - acute), _PI]
    else:
        cosine = _Surd(sigma / (radius.outside * radius.radicand), radius.radicand)
        angle = [_call("acos", printing.product(cosine.factors()))]
    return printing.product(radius.factors()), angle


def wave(sigma: Scalar, square: Scalar, cosine: Poly, sine: Poly, is_discrete: bool) -> list[Printed]:
    """The terms of the mode of the poles `σ ± iω`, with `ω² = square`. The weight `sine` is yet to be divided by ω."""
    time = printing.symbol(cosine.variable if cosine else sine.variable)
    # With parameters either kind of function is right for all values, so the one without a minus sign is shown.
    is_hyperbolic = not is_discrete and print_scalar(square).negative
    omega = _surd(-square if is_hyperbolic else square)
    if is_discrete:
        radius, frequency = _polar(sigma, square)
        growth = _geometric(radius, time)
    else:
        frequency = omega.factors()
        growth = _exponential(sigma, time)
    phase = printing.product([*frequency, time])
    suffix = "h" if is_hyperbolic else ""
    terms = [_side_by_side(_polynomial(cosine), growth, _call(f"cos{suffix}", phase))] if cosine else []
    return terms + ([_side_by_side(_over(sine, omega), growth, _call(f"sin{suffix}", phase))] if sine else [])


def equation(left: Printed, terms: Sequence[Printed]) -> Printed:
    """For one place among stacked formulas. In LaTeX, a long sum runs on over several lines."""
    lines = [f"{left.latex} = {printing.total(terms[:1]).signed().latex}"]
    for term in terms[1:]:
        signed = printing.total([printing.ZERO, term]).latex.removeprefix("0")
        if _width(lines[-1] + signed) > _LINE:
            lines.append(r"\qquad {}")
        lines[-1] += signed
    return Printed(f"{left.text} = {printing.total(terms).signed().text}", r" \\ \displaystyle ".join(lines))


def _width(latex: str) -> int:
    """Roughly, in characters."""
    return len(re.sub(r"\\[a-z]+|[{}^ ]", "", latex))


def impulse(order: int, weight: Scalar, name: str, is_discrete: bool) -> Printed:
    """The derivative of this order of Dirac's impulse, or the unit pulse at this sample."""
    time = printing.symbol(name)
    if is_discrete:
        shifted = printing.total([time, number(fmpq(-order))]) if order else time
        shape = Printed(f"δ[{shifted.text}]", rf"\delta[{shifted.latex}]")
    elif order < 3:
        primes = "'" * order
        shape = Printed(f"δ{primes}({time.text})", rf"\delta{primes}({time.latex})")
    else:
        shape = Printed(f"δ^({order})({time.text})", rf"\delta^{{({order})}}({time.latex})")
    return printing.product([number(weight), shape])
