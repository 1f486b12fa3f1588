"""From a syntax tree to a fraction. The cost of each product is weighed before it is computed."""

from __future__ import annotations

import math

from flint import fmpq

from polylab.algebra import scalars
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.scalars import Gaussian, Parametric, Scalar
from polylab.errors import LimitExceeded, ParseError
from polylab.notation import limits
from polylab.notation.names import IMAGINARY_UNIT, Vocabulary
from polylab.notation.syntax import Node, Number, Power, Product, Reciprocal, Sum, Symbol, divides

_BITS = math.ceil(limits.DIGITS * math.log2(10))
_Pair = tuple[Poly, Poly]
_ONE = constant(1)


def _scalar_size(scalar: Scalar) -> tuple[int, int, int]:
    """Its terms, the bits of its largest number, and its degree in the parameters."""
    if isinstance(scalar, Gaussian):
        real, imaginary = _scalar_size(scalar.real), _scalar_size(scalar.imag)
        return real[0] + imaginary[0], max(real[1], imaginary[1]), max(real[2], imaginary[2])
    if isinstance(scalar, Parametric):
        numbers = [*scalar.top.coeffs(), *scalar.bottom.coeffs()]
        terms = len(scalar.top) * len(scalar.bottom) * (1 if scalar.bottom.is_one() else 10)  # a gcd follows
        degree = int(max(scalar.top.total_degree(), scalar.bottom.total_degree()))
        return terms + 2, max(number.height_bits() for number in numbers), degree
    return int(bool(scalar)), scalar.height_bits(), 0


def _size(poly: Poly) -> tuple[int, int, int]:
    if poly._is_rational():
        bits = max(poly._raw.numer().height_bits(), poly._raw.denom().bit_length())
        return poly.degree + 1, bits, poly.degree
    terms, bits, degrees = zip(*map(_scalar_size, poly._scalars), strict=True)
    return sum(terms) + poly.degree // 4, max(bits), max(*degrees, poly.degree)


class Reader:
    """Evaluates the expressions of one text, which share a variable and a budget."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text = text
        self.parameters = vocabulary.parameters
        self.variable = vocabulary.variable
        self.work = 0
        self._delays = 0
        """How many factors of the variable the negative powers of it have put into the expression so far."""

    def read(self, node: Node) -> PolyFraction:
        """Numerator and denominator as written. Numbers and parameters that divide go into the coefficients.

        What only clears an inner denominator is no common factor: nobody wrote it, and it would be a hidden mode.
        """
        self._delays = 0
        top, bottom = self._evaluate(node)
        if self._delays:
            top, bottom = _without_common_power(top, bottom, self._delays)
        return fraction_of(top._in(self.variable), bottom._in(self.variable))

    def _evaluate(self, node: Node) -> _Pair:
        match node:
            case Number(value):
                return constant(fmpq(value.numerator, value.denominator)), _ONE
            case Symbol():
                return self._symbol(node), _ONE
            case Sum(terms):
                total = constant(0), _ONE
                for sign, term in terms:
                    top, bottom = self._evaluate(term)
                    total = self._add(total, (top if sign == 1 else -top, bottom))
                return total
            case Product(factors):
                top, bottom = self._evaluate(factors[0])
                for factor in factors[1:]:
                    above, below = self._evaluate(factor)
                    if divides(factor) and bottom.degree > 0 and above.degree > 0:
                        # In (a/b) / (c/d), both halves are multiplied by the least common multiple of b and d.
                        bottom, above = self._without_gcd(bottom, above)
                    top, bottom = self._multiply(top, above), self._multiply(bottom, below)
                return top, bottom
            case Reciprocal(divisor, position):
                return self._invert(self._evaluate(divisor), position)
            case Power():
                return self._power(node)

    def _symbol(self, symbol: Symbol) -> Poly:
        if symbol.name == IMAGINARY_UNIT:
            return constant(scalars.IMAGINARY)
        if symbol.name in self.parameters:
            return constant(scalars.parameter(symbol.name))
        if self.variable not in (None, symbol.name):
            reason = f"the variables {self.variable} and {symbol.name} cannot be mixed"
            raise ParseError(reason, self.text, symbol.position)
        self.variable = symbol.name
        return generator(symbol.name)

    def _invert(self, pair: _Pair, position: int) -> _Pair:
        top, bottom = pair
        if not top:
            raise ParseError("this divides by zero", self.text, position)
        if top.degree > 0:
            return bottom, top
        self._weigh(top, top)
        return self._multiply(bottom, _ONE // top), _ONE

    def _add(self, first: _Pair, second: _Pair) -> _Pair:
        (a, b), (c, d) = first, second
        if b != d:
            mine, theirs = self._without_gcd(b, d)
            a, b, c = self._multiply(a, theirs), self._multiply(b, theirs), self._multiply(c, mine)
        if any(isinstance(x, Gaussian) or (isinstance(x, Parametric) and not x.bottom.is_one()) for x in _slow(a, c)):
            self._weigh(a, c, grows=False)
        self._weigh(a, _ONE)
        return a + c, b

    def _without_gcd(self, a: Poly, b: Poly) -> _Pair:
        times = 20 if a.is_real and b.is_real else 20 * min(a.degree, b.degree) ** 2 + 1
        self._weigh(a, b, times, grows=False)
        _, first, second = cofactors(a, b)
        return first, second

    def _power(self, node: Power) -> _Pair:
        top, bottom = self._evaluate(node.exponent)
        if top.degree > 0 or bottom.degree > 0 or not top._is_rational() or top._lead.q != 1:
            raise ParseError("an exponent must be a whole number", self.text, node.position)
        exponent = int(top._lead.p)
        before = self._delays
        base = self._evaluate(node.base)
        self._delays = before + (self._delays - before) * abs(exponent)
        if abs(exponent) > _BITS:
            raise LimitExceeded(f"an exponent is above {_BITS:,}, so the result is too large to compute")
        if exponent < 0:
            base = self._invert(base, node.position)
            # z^-1 is a way to write the delay, but s^-1 is an integrator, and a zero that meets it hides a mode.
            if self.variable != "s" and _lowest_power(base[1]) == base[1].degree:
                self._delays += base[1].degree * abs(exponent)
        self._check_degree(max(poly.degree for poly in base) * abs(exponent))
        result = _ONE, _ONE
        for bit in bin(abs(exponent))[2:]:
            result = self._multiply(result[0], result[0]), self._multiply(result[1], result[1])
            if bit == "1":
                result = self._multiply(result[0], base[0]), self._multiply(result[1], base[1])
        return result

    def _multiply(self, a: Poly, b: Poly) -> Poly:
        if a is _ONE or b is _ONE:
            return b if a is _ONE else a
        self._weigh(a, b)
        return a * b

    def _weigh(self, a: Poly, b: Poly, times: int = 1, grows: bool = True) -> None:
        """Charge for a product of `a` and `b`, and refuse one that would pass a limit."""
        (terms_a, bits_a, degree_a), (terms_b, bits_b, degree_b) = _size(a), _size(b)
        bits = bits_a + bits_b - 1
        if grows:
            self._check_degree(degree_a + degree_b)
            if bits > _BITS + 1:
                raise LimitExceeded(f"a number would have more than {limits.DIGITS:,} digits")
        if a._is_rational() and b._is_rational():
            self.work += times * (1 + (terms_a + terms_b) * (64 + bits) // 2000)
        else:
            self.work += times * terms_a * terms_b * (1 + bits // 500)
        if self.work > limits.WORK:
            raise LimitExceeded("the text is too costly to multiply out")

    @staticmethod
    def _check_degree(degree: int) -> None:
        if degree > limits.DEGREE:
            raise LimitExceeded(f"the degree would be {degree:,}; the limit for typed input is {limits.DEGREE:,}")


def _lowest_power(poly: Poly) -> int:
    return next(power for power, coefficient in enumerate(poly._scalars) if coefficient)


def _without_common_power(top: Poly, bottom: Poly, most: int) -> _Pair:
    """Both divided by the highest power of the variable that they share, up to the power `most`."""
    shared = min(most, *(_lowest_power(poly) for poly in (top, bottom) if poly))
    return top._like(top._scalars[shared:]), bottom._like(bottom._scalars[shared:])


def _slow(*polys: Poly) -> list[Scalar]:
    """The coefficients that FLINT does not add for us."""
    return [scalar for poly in polys if not poly._is_rational() for scalar in poly._scalars]
