"""Arithmetic that would exhaust memory, or not end, is refused before it starts. docs/limits.md has the limits.

Each function first makes a quick test that ordinary sizes pass, and only then an estimate.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz_poly, nmod_poly

from polylab.algebra.kernels import cost, dense
from polylab.algebra.kernels.cost import LIGHT, VARIABLE, Cost, Size
from polylab.algebra.scalars import Gaussian, Parametric, Scalar, is_float, weight
from polylab.errors import LimitExceeded
from polylab.notation import limits

if TYPE_CHECKING:
    from polylab.algebra.poly import Poly

# Seconds that Python takes to multiply two coefficients and add the product to a third.
_FLOATS = 7e-8
_COMPLEX = 5e-6
_WITH_PARAMETERS = 1e-5
_WITH_A_GCD = 1e-4

_ONE = Size(terms=1, bits=0, degrees={}, lowest=0, highest=0)
_PRIME = 2**61 - 1 if sys.maxsize > 2**32 else 2**31 - 1
"""It must fit a word, and a browser's has 32 bits."""


def _scalar_size(scalar: Scalar) -> Size:
    """It is not zero."""
    if isinstance(scalar, fmpq):
        return replace(_ONE, bits=cost.bits_of(scalar))
    if isinstance(scalar, Gaussian):
        both = cost.size_of_sum(_scalar_size(part) for part in (scalar.real, scalar.imag) if part)
        return replace(both, step=_COMPLEX + 4 * both.step)
    if not isinstance(scalar, Parametric):
        return replace(_ONE, step=_FLOATS)
    top = cost.size_of_multivariate(scalar.top)
    if scalar.bottom.is_one():
        return replace(top, step=_WITH_PARAMETERS)
    # Over a common denominator, the terms of the two halves mix as those of a sum do.
    return replace(cost.size_of_sum([top, cost.size_of_multivariate(scalar.bottom)]), step=_WITH_A_GCD)


def _height(raw: fmpq_poly) -> int:
    return int(raw.numer().height_bits() + raw.denom().bit_length())


def _size(poly: Poly) -> Size:
    if not poly:
        return _ONE
    if not poly._is_rational():
        return _size_of(poly._raw)
    coefficients = poly._raw.numer().coeffs()
    powers = [power for power, coefficient in enumerate(coefficients) if coefficient]
    bits = cost.bits_of(fmpq(sum(map(abs, coefficients)))) + cost.bits_of(fmpq(poly._raw.denom()))
    return Size(len(powers), bits, {VARIABLE: poly.degree}, powers[0], poly.degree)


def _size_of(coefficients: Sequence[Scalar]) -> Size:
    """Of a polynomial that is not zero, and that Python multiplies."""
    powers = [power for power, coefficient in enumerate(coefficients) if coefficient]
    if is_float(coefficients[0]):
        return Size(len(powers), 0, {VARIABLE: powers[-1]}, powers[0], powers[-1], _FLOATS)
    return cost.size_of_sum(_scalar_size(coefficients[power]).times(_monomial(power)) for power in powers)


def _monomial(power: int) -> Size:
    return Size(terms=1, bits=0, degrees={VARIABLE: power}, lowest=power, highest=power)


def _weight(poly: Poly) -> int:
    """About the number of machine words in it."""
    raw = poly._raw
    if type(raw) is fmpq_poly:
        return len(raw) * (1 + _height(raw) // 64)
    return _weight_of(raw) if raw else 0


def _weight_of(coefficients: Sequence[Scalar]) -> int:
    return len(coefficients) if is_float(coefficients[0]) else sum(map(weight, coefficients))


def _is_light_power(base_weight: int, exponent: int) -> bool:
    """Even if no two terms of the power merge."""
    return exponent <= 40 and base_weight**exponent < LIGHT


def rational_product(a: fmpq_poly, b: fmpq_poly) -> fmpq_poly:
    """The commonest product of all, so its test is kept short."""
    height = a.numer().height_bits() + b.numer().height_bits() + a.denom().bit_length() + b.denom().bit_length()
    bits = (len(a) + len(b)) * (64 + height)
    if bits > limits.RESULT_BITS:
        short, long = sorted((a, b), key=len)
        if len(short) < 7:  # FLINT then goes term by term, and small coefficients stay small
            own = sum(coefficient.bit_length() for coefficient in long.numer().coeffs()) + long.denom().bit_length()
            bits = min(bits, len(short) * own + (len(a) + len(b)) * (64 + _height(short)))
        Cost(bits, 0).require("the product")
    return a * b


def product(a: Sequence[Scalar], b: Sequence[Scalar]) -> list[Scalar]:
    if a and b and _weight_of(a) * _weight_of(b) > LIGHT:
        cost.product_cost(_size_of(a), _size_of(b)).require("the product")
    return dense.multiply(a, b)


def weigh_power(poly: Poly, exponent: int) -> None:
    if poly._is_rational():
        bits = _height(poly._raw) + poly.degree.bit_length() - 2
        size = (poly.degree * exponent + 1) * (64 + bits * exponent)
        if max(size, exponent) > limits.RESULT_BITS:
            raise LimitExceeded(f"{_power_of(exponent, 'polynomial')} is too large to compute")
    elif poly.degree * exponent >= limits.SLOW_DEGREE:
        raise LimitExceeded(
            f"{_power_of(exponent, 'polynomial')} is too large to compute: "
            f"unless the coefficients are rational, its degree must be below {limits.SLOW_DEGREE:,}"
        )
    elif not _is_light_power(_weight(poly), exponent):
        cost.power_cost(_size(poly), exponent).require(_power_of(exponent, "polynomial"))


def _power_of(exponent: int, kind: str) -> str:
    """Python refuses to print a number of thousands of digits."""
    return f"the power {exponent:,} of this {kind}" if exponent < 10**30 else f"so high a power of this {kind}"


def weigh_composition(poly: Poly, top: Poly, bottom: Poly, degree: int) -> None:
    """By Horner's rule: there are `degree` products, and the last is the largest."""
    heaviest = max(_weight(top), _weight(bottom))
    if _is_light_power(heaviest, degree) or (top._is_rational() and bottom._is_rational() and heaviest * degree < 200):
        return
    argument = cost.size_of_sum([_size(top), _size(bottom)])
    if not (poly._is_exact() and top._is_exact()):
        argument = replace(argument, bits=0, step=_FLOATS)
    _weigh_horner(poly, argument, degree, "the composition")


def weigh_value(poly: Poly, point: Scalar) -> None:
    if is_float(point) or not poly._is_exact():
        return
    if isinstance(point, fmpq) and poly._is_rational():
        Cost(poly.degree * (point.height_bits() - 1), 0).require("the value")
    elif point and not _is_light_power(weight(point), poly.degree):
        _weigh_horner(poly, cost.size_of_sum([_scalar_size(point), _ONE]), poly.degree, "the value")


def _weigh_horner(poly: Poly, argument: Size, degree: int, what: str) -> None:
    # The largest coefficient stands for all. Taking their sum would count each term once for each power.
    coefficient = _scalar_size(max(poly._scalars, key=weight)) if poly else _ONE
    before_last = argument.power(max(degree - 1, 0)).times(coefficient)
    cost.product_cost(before_last, argument).repeated(degree / 3).require(what)


def weigh_roots(roots: Sequence[Scalar]) -> None:
    """The polynomial with many roots is about as large as a power of the factor with a middling one."""
    if len(roots) > 100:
        root = sorted(roots, key=weight)[len(roots) // 2]
        factor = cost.size_of_sum([_monomial(1), _scalar_size(root) if root else _ONE])
        factor = replace(factor, bits=0) if is_float(root) else factor
        last = cost.product_cost(factor.power(len(roots)), factor)
        last.repeated(len(roots) / 3).require("the polynomial with these roots")


def weigh_substitution(poly: Poly, values: Mapping[str, Scalar]) -> None:
    """Each term becomes a product of powers of the values, which is added to those before it."""
    sizes = {name: _scalar_size(value) for name, value in values.items() if value}
    heaviest = max(map(weight, values.values()))
    seconds = 0.0
    for polynomial in _multivariate_parts(poly._scalars):
        if _is_light_power(heaviest, int(polynomial.total_degree())):
            continue
        names = polynomial.context().names()
        for exponents in polynomial.monoms():
            term = _ONE
            for name, exponent in zip(names, exponents, strict=True):
                if exponent and name in sizes:
                    power = cost.power_cost(sizes[name], int(exponent))
                    product = cost.product_cost(term, sizes[name].power(int(exponent)))
                    term = term.times(sizes[name].power(int(exponent)))
                    seconds += power.seconds + product.seconds
                    Cost(max(power.bits, product.bits), seconds).require("the substitution")


def _multivariate_parts(scalars: Iterable[Scalar]) -> Iterable[fmpq_mpoly]:
    for scalar in scalars:
        if isinstance(scalar, Gaussian):
            yield from _multivariate_parts((scalar.real, scalar.imag))
        elif isinstance(scalar, Parametric):
            yield from (scalar.top, scalar.bottom)


def division(a: Sequence[Scalar], b: Sequence[Scalar]) -> tuple[list[Scalar], list[Scalar]]:
    """Whether the quotient swells shows only on the way, as one that leaves no remainder does not."""
    steps = len(a) - len(b) + 1
    if steps < 8:
        return dense.divide(a, b)
    divisor = _size_of(b)
    Cost(0, steps * len(b) * divisor.step).require("the quotient")
    words = 0

    def watch(term: Scalar) -> None:
        nonlocal words
        words += weight(term)
        # Each word of the quotient is multiplied by the whole divisor, and fractions then take a gcd.
        Cost(words * 512, words * divisor.terms * 1e-6).require("the quotient")

    return dense.divide(a, b, None if is_float(b[0]) else watch)


def rational_division(a: fmpq_poly, b: fmpq_poly) -> tuple[fmpq_poly, fmpq_poly]:
    steps = len(a) - len(b) + 1
    if steps >= 8 and len(a) * steps * _height(b) > limits.RESULT_BITS:
        _weigh_long_division(a, b, steps)
    return divmod(a, b)


def _weigh_long_division(a: fmpq_poly, b: fmpq_poly, steps: int) -> None:
    """From one coefficient of the quotient to the next, the divisor's largest root and its lead come in once more."""
    divisor = b.numer() // b.numer().content()
    *lower, lead = divisor.coeffs()
    lead_bits = cost.bits_of(fmpq(lead))
    # No root is much larger than the greatest |c_k / lead|^(1/k), where c_k stands k places below the lead.
    root_bits = max(((cost.bits_of(fmpq(c)) - lead_bits) / k for k, c in enumerate(lower[::-1], 1) if c), default=0)
    bits = len(a) * steps * (lead_bits + max(root_bits, 0) / 2)
    if bits > limits.RESULT_BITS and not _seems_to_divide(divisor, a.numer()):
        Cost(bits, 0).require("the quotient")


def _seems_to_divide(divisor: fmpz_poly, dividend: fmpz_poly) -> bool:
    """Modulo a prime. A quotient that leaves no remainder does not grow."""
    return not nmod_poly(dividend.coeffs(), _PRIME) % nmod_poly(divisor.coeffs(), _PRIME)


def _matrix_product_cost(rows: Sequence[Sequence[Poly]], columns: Sequence[Sequence[Poly]]) -> Cost:
    """The product of the two heaviest entries is estimated, and each other one counts by its share of that weight."""
    first = max((entry for row in rows for entry in row), key=_weight)
    second = max((entry for column in columns for entry in column), key=_weight)
    if not first or not second:
        return Cost(0, 0)
    left = [sum(map(_weight, line)) / _weight(first) for line in zip(*rows, strict=True)]
    right = [sum(map(_weight, line)) / _weight(second) for line in zip(*columns, strict=True)]
    products = sum(x * y for x, y in zip(left, right, strict=True))
    one = cost.product_cost(_size(first), _size(second))
    return Cost(one.bits * min(products, len(rows) * len(columns)), one.seconds * products)


def is_light_product(rows: Sequence[Sequence[Poly]], columns: Sequence[Sequence[Poly]]) -> bool:
    """Whether the product of two matrices is within the limit even if every entry is as large as it can be."""
    left = max((_weight(entry) for row in rows for entry in row), default=0)
    right = max((_weight(entry) for column in columns for entry in column), default=0)
    return 64 * len(rows) * len(columns) * (1 + left) * (1 + right) < limits.RESULT_BITS


class Tally:
    """Adds up the entries of a product as they come. An estimate would not do, as large factors often cancel."""

    def __init__(self) -> None:
        self._words = 0

    def counted(self, entry: Poly) -> Poly:
        self._words += _weight(entry)
        Cost(64 * self._words, 0).require("the product of the matrices")
        return entry


def require_entries(rows: int, columns: int) -> None:
    if max(rows * columns, rows, columns) > limits.MATRIX_ENTRIES:
        raise LimitExceeded(f"the matrix would have more than {limits.MATRIX_ENTRIES:,} entries")


class MatrixPower:
    """Watches the squarings that lead to a power of a matrix.

    The base does not tell how its powers grow: those of `[1, s; 0, 1]` hardly do, and some vanish. So the growth of the
    squarings so far is carried on to the last one.
    """

    def __init__(self, exponent: int) -> None:
        self._exponent = exponent
        self._before: tuple[int, Cost] | None = None

    def weigh_square(self, rows: Sequence[Sequence[Poly]], reached: int) -> None:
        """`rows` are those of the power `reached`, which is about to be squared."""
        if not reached or sum(_weight(entry) for row in rows for entry in row) ** 2 < LIGHT:
            return
        now = _matrix_product_cost(rows, list(zip(*rows, strict=True)))
        expected = now
        # Below the size of the matrix, a nilpotent part may still be growing.
        if self._before is not None and reached >= 2 * len(rows):
            earlier, then = self._before
            done = math.log(reached / earlier)
            to_come = math.log(self._exponent // 2) - math.log(reached)
            expected = Cost(*(_carried_on(a, b, done, to_come) for a, b in zip(then, now, strict=True)))
        self._before = reached, now
        expected.require(_power_of(self._exponent, "matrix"))


def _carried_on(then: float, now: float, done: float, to_come: float) -> float:
    """What a cost becomes if it keeps growing as a power of the exponent. The spans are logarithms of ratios."""
    order = math.log(now / then) / done if then and now else 0
    if order < 0.9:  # it grows only as the digits of a polynomial in the exponent do, or has not yet settled
        return now
    return now * math.exp(min(order * to_come, 100))
