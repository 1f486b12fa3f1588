"""From a syntax tree to a fraction. The cost of each product is weighed before it is computed."""

from __future__ import annotations

import math
from collections.abc import Callable

from flint import fmpq

from polylab.algebra import irrational, scalars
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.scalars import Gaussian, Parametric, Scalar
from polylab.errors import InexactWarning, InputError, LimitExceeded, ParseError, warn
from polylab.notation import limits
from polylab.notation.names import EULER, IMAGINARY_UNIT, PI, Vocabulary
from polylab.notation.syntax import Call, Node, Number, Power, Product, Reciprocal, Sum, Symbol, divides

_BITS = math.ceil(limits.DIGITS * math.log2(10))
_Pair = tuple[Poly, Poly]
_ONE = constant(1)
_COARSE, _FINE = 80, 160
"""The bits of irrational numbers in two readings of one expression. What differs between the two is round-off."""
_COST_OF_A_FUNCTION = 50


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
        self._bits: int | None = _FINE
        """Of irrational numbers. With `None`, each is the decimal that its float prints as."""
        self._irrational = ""
        """The first such number in the expression, as a formula."""
        self._has_warned = False

    def read(self, node: Node) -> PolyFraction:
        """Numerator and denominator as written. Numbers and parameters that divide go into the coefficients.

        An irrational number makes the value numeric. It is rounded only after the expression is multiplied out.
        """
        self._irrational = ""
        fine = self._read(node, _FINE)
        if not self._irrational:
            return fine
        if fine.parameters:
            value, outcome = self._read(node, None), "it is rounded to a decimal"
        else:
            value, outcome = self._rounded(fine, self._read(node, _COARSE)), "the value is in floating point"
        if not self._has_warned:
            warn(f"{self._irrational} is irrational, so {outcome}.", InexactWarning)
            self._has_warned = True
        return value

    def _read(self, node: Node, bits: int | None) -> PolyFraction:
        """What only clears an inner denominator is no common factor: nobody wrote it, and it would be a hidden mode."""
        self._bits = bits
        self._delays = 0
        top, bottom = self._evaluate(node)
        if self._delays:
            top, bottom = _without_common_power(top, bottom, self._delays)
        return fraction_of(top._in(self.variable), bottom._in(self.variable))

    def _rounded(self, fine: PolyFraction, coarse: PolyFraction) -> PolyFraction:
        """In floats, with zero for what shrinks as the bits grow, such as `sqrt(2)^2 - 2` or `sin(pi)`."""

        def without_noise(value: Scalar, rough: Scalar) -> Scalar:
            if isinstance(value, Gaussian) or isinstance(rough, Gaussian):
                real, imaginary = map(without_noise, _parts(value), _parts(rough))
                return scalars.gaussian(real, imaginary)
            if rough and abs(value) > abs(rough) * 2**40:
                raise ParseError("this divides by zero, or has no finite value", self.text)
            return scalars.ZERO if abs(value) * 2**40 < abs(rough) else value

        top, bottom = (
            poly._like(without_noise(c, rough._at(power)) for power, c in enumerate(poly._scalars)).numeric()
            for poly, rough in zip(fine._polys(), coarse._polys(), strict=True)
        )
        if not bottom:
            raise ParseError("this divides by zero", self.text)
        return fraction_of(top, bottom)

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
            case Call():
                return self._call(node), _ONE
        raise ParseError("this is a matrix, but one expression was expected", self.text, node.position)

    def _symbol(self, symbol: Symbol) -> Poly:
        if symbol.name == IMAGINARY_UNIT:
            return constant(scalars.IMAGINARY)
        if symbol.name == PI:
            return self._number(irrational.pi, "pi", symbol.position)
        if symbol.name == EULER:
            return self._number(lambda bits: irrational.apply("exp", scalars.ONE, bits), "e", symbol.position)
        if symbol.name in self.parameters:
            return constant(scalars.parameter(symbol.name))
        if self.variable not in (None, symbol.name):
            reason = f"the variables {self.variable} and {symbol.name} cannot be mixed"
            if {self.variable, symbol.name} == {"z", "d"}:
                reason += " (only negative powers of z go with d)"
            raise ParseError(reason, self.text, symbol.position)
        self.variable = symbol.name
        return generator(symbol.name)

    def _call(self, call: Call) -> Poly:
        top, bottom = self._evaluate(call.argument)
        is_delay = call.function == "exp" and top.degree == 1 and bottom.degree == 0 and self.variable not in ("z", "d")
        if is_delay:
            raise ParseError(_about_delay(top), self.text, call.position)
        if top.degree > 0 or bottom.degree > 0 or top.parameters:
            reason = f"'{call.written}' takes a number: only polynomials and their fractions can be read"
            raise ParseError(reason, self.text, call.position)
        formula = f"{call.function}({'…' if self._irrational else top})"
        return self._number(lambda bits: irrational.apply(call.function, top._at(0), bits), formula, call.position)

    def _number(self, compute: Callable[[int], irrational.Approximation], formula: str, position: int) -> Poly:
        """A number that may be irrational, from the function that computes it to some bits."""
        self.work += _COST_OF_A_FUNCTION
        try:
            value, is_exact = compute(self._bits or _FINE)
        except InputError as error:
            raise ParseError(error.reason, self.text, position) from None
        if not is_exact:
            self._irrational = self._irrational or formula[:60]
            value = value if self._bits else scalars.printed_value(scalars.to_float(value))
        self._weigh(constant(value), _ONE)
        return constant(value)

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
        if top.degree > 0 or bottom.degree > 0 or top.parameters:
            raise ParseError("an exponent must be a whole number", self.text, node.position)
        if not top._is_rational() or top._lead.q != 1:
            return self._power_of_number(node, top), _ONE
        exponent = int(top._lead.p)
        is_shift = isinstance(node.base, Symbol) and node.base.name == "z" and "z" not in self.parameters
        if is_shift and exponent < 0 and self.variable == "d":
            self._check_degree(-exponent)
            return generator("d") ** -exponent, _ONE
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

    def _power_of_number(self, node: Power, exponent: Poly) -> Poly:
        base, bottom = self._evaluate(node.base)
        if base.degree > 0 or bottom.degree > 0 or base.parameters:
            reason = "an exponent must be a whole number, unless the base is a number"
            raise ParseError(reason, self.text, node.position)
        formula = f"{base._printed().as_factor().text}^({exponent})"
        return self._number(lambda bits: irrational.power(base._at(0), exponent._at(0), bits), formula, node.position)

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


def _parts(number: Scalar) -> tuple[Scalar, Scalar]:
    return (number.real, number.imag) if isinstance(number, Gaussian) else (number, scalars.ZERO)


def _about_delay(exponent: Poly) -> str:
    """What to do about `exp(-2s)`."""
    delay = -exponent._at(1)
    seconds = f"{float(delay):.12g}" if isinstance(delay, fmpq) and 0 < delay < 10**100 else "T"
    return (
        "a delay is no fraction of polynomials: leave it out of the text, and multiply by the approximation "
        f"pade({seconds}, order), or sample the plant with sample(plant, period, delay={seconds})"
    )


def _lowest_power(poly: Poly) -> int:
    return next(power for power, coefficient in enumerate(poly._scalars) if coefficient)


def _without_common_power(top: Poly, bottom: Poly, most: int) -> _Pair:
    """Both divided by the highest power of the variable that they share, up to the power `most`."""
    shared = min(most, *(_lowest_power(poly) for poly in (top, bottom) if poly))
    return top._like(top._scalars[shared:]), bottom._like(bottom._scalars[shared:])


def _slow(*polys: Poly) -> list[Scalar]:
    """The coefficients that FLINT does not add for us."""
    return [scalar for poly in polys if not poly._is_rational() for scalar in poly._scalars]
