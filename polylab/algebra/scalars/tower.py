"""Moving between the kinds of scalar: from Python's numbers, to floats and back, and to print."""

from __future__ import annotations

import cmath
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq, fmpz

from polylab.algebra.scalars.gaussian import Gaussian, gaussian
from polylab.algebra.scalars.parametric import Parametric
from polylab.errors import InputError, LimitExceeded, NeedsNumbers
from polylab.notation import limits, printing
from polylab.notation.printing import Printed

Scalar: TypeAlias = Any
"""An `fmpq`, `Parametric` or `Gaussian` (exact), or a `float` or `complex` (numeric)."""

ZERO, ONE = fmpq(0), fmpq(1)


class Rational(Fraction):
    """A `Fraction` that shows as `3/2`, so that lists of coefficients can be read."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(fmpq(self.numerator, self.denominator))

    def _printed(self) -> Printed:
        return print_scalar(fmpq(self.numerator, self.denominator))

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._printed().signed().latex}$"


def as_scalar(value: object) -> Scalar | None:
    """`value` as a scalar if it is a number of Python, numpy or FLINT; otherwise `None`."""
    if isinstance(value, fmpq | Parametric | Gaussian):
        return value
    if isinstance(value, int | np.integer | fmpz):
        return fmpq(int(value))
    if isinstance(value, float | complex | np.inexact):
        return _finite(complex(value))
    if isinstance(value, Decimal):
        if value and abs(value.adjusted()) > limits.DECIMAL_EXPONENT:
            raise LimitExceeded(f"{value} would have more than {limits.DECIMAL_EXPONENT:,} digits as a fraction")
        return fmpq(*value.as_integer_ratio()) if value.is_finite() else _finite(complex(value))
    if isinstance(value, numbers.Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    return None


def _finite(number: complex) -> float | complex:
    simplest = number if number.imag else number.real
    if not cmath.isfinite(number):
        name = "NaN" if cmath.isnan(number) else "infinity"
        raise InputError(f"a coefficient is {name}: every number must be finite")
    return simplest


def is_float(scalar: Scalar) -> bool:
    return isinstance(scalar, float | complex)


def is_real(scalar: Scalar) -> bool:
    return not isinstance(scalar, Gaussian | complex)


def conjugate(scalar: Scalar) -> Scalar:
    return scalar if is_real(scalar) else scalar.conjugate()


def parameters_of(scalar: Scalar) -> set[str]:
    if isinstance(scalar, Gaussian):
        return parameters_of(scalar.real) | parameters_of(scalar.imag)
    return scalar.names if isinstance(scalar, Parametric) else set()


def weight(scalar: Scalar) -> int:
    """About the number of machine words in it. This is quick, and serves to tell whether a closer look is needed."""
    if isinstance(scalar, fmpq):
        return 1 + scalar.height_bits() // 64
    if isinstance(scalar, Parametric):
        return scalar.weight()
    return weight(scalar.real) + weight(scalar.imag) if isinstance(scalar, Gaussian) else 1


def substitute(scalar: Scalar, values: Mapping[str, Scalar]) -> Scalar:
    """With exact scalars in place of some parameters."""
    if isinstance(scalar, Gaussian):
        return substitute(scalar.real, values) + substitute(scalar.imag, values) * Gaussian(ZERO, ONE)
    return scalar.substitute(values) if isinstance(scalar, Parametric) else scalar


def to_float(scalar: Scalar) -> float | complex:
    if is_float(scalar):
        return _finite(complex(scalar))
    if names := sorted(parameters_of(scalar)):
        raise NeedsNumbers(
            f"a value in floats cannot hold the parameter {names[0]}: give it a value with .subs({names[0]}=…)"
        )
    if isinstance(scalar, Gaussian):
        return complex(to_float(scalar.real), to_float(scalar.imag))
    try:
        return int(scalar.p) / int(scalar.q)
    except OverflowError:
        raise InputError("a coefficient is too large for a float, whose range ends at 1.8e308") from None


def unify(scalars: Iterable[Scalar]) -> list[Scalar]:
    """All in floats if any is. Beside a parameter there can be no floats, so there each is its `printed_value`."""
    scalars = list(scalars)
    if not any(map(is_float, scalars)):
        return scalars
    convert = printed_value if any(map(parameters_of, scalars)) else to_float
    return [convert(scalar) for scalar in scalars]


def printed_value(number: Scalar) -> Scalar:
    """The exact scalar that a float prints as: 981/100 for 9.81."""
    if not is_float(number):
        return number
    real, imaginary = (Fraction(repr(float(part))) for part in (number.real, number.imag))
    return gaussian(fmpq(real.numerator, real.denominator), fmpq(imaginary.numerator, imaginary.denominator))


def binary_value(number: Scalar) -> Scalar:
    """The exact scalar that a float really is."""
    if not is_float(number):
        return number
    return gaussian(fmpq(*number.real.as_integer_ratio()), fmpq(*number.imag.as_integer_ratio()))


def to_exact(scalar: Scalar) -> Scalar:
    if isinstance(scalar, complex):
        return gaussian(_meant(scalar.real), _meant(scalar.imag))
    return _meant(scalar) if isinstance(scalar, float) else scalar


def _meant(number: float) -> fmpq:
    """The rational that a person most likely meant: the shortest to write within a few roundings of `number`."""
    true = Fraction(number)
    candidates = [(15, Fraction(repr(number)))]
    short = Decimal(f"{number:.14g}")
    candidates.append((len(short.normalize().as_tuple().digits), Fraction(short)))
    for bound in (10**2, 10**4, 10**6, 10**8):
        simple = true.limit_denominator(bound)
        candidates.append((len(str(abs(simple.numerator))) + len(str(simple.denominator)), simple))
    close = [candidate for candidate in candidates if abs(candidate[1] - true) <= abs(true) / 2**50]
    best = min(close or candidates[:1], key=lambda candidate: candidate[0])[1]
    return fmpq(best.numerator, best.denominator)


def print_scalar(scalar: Scalar) -> Printed:
    if isinstance(scalar, Parametric):
        return scalar.printed()
    if isinstance(scalar, Gaussian | complex):
        imaginary = printing.product([print_scalar(scalar.imag), Printed("i", "i")])
        return printing.total([print_scalar(scalar.real), imaginary]) if scalar.real else imaginary
    if isinstance(scalar, float):
        return printing.decimal(scalar)
    return printing.ratio(str(scalar.p), str(scalar.q))
