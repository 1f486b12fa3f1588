"""Rational functions of real parameters, as quotients of FLINT's multivariate polynomials."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from polylab.algebra.kernels import cost
from polylab.algebra.scalars.element import FieldElement
from polylab.errors import DivisionByZero, LimitExceeded
from polylab.notation import limits, printing
from polylab.notation.printing import Printed


def context(names: Sequence[str]) -> fmpq_mpoly_ctx:
    """FLINT's ring of polynomials in these names. Sorting them makes the order of terms the same in every ring."""
    return fmpq_mpoly_ctx.get(tuple(sorted(set(names))), "deglex")


def parameter(name: str) -> Parametric:
    ring = context([name])
    return Parametric(ring.gen(0), ring.constant(1))


def quotient(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Parametric | fmpq:
    """`top / bottom` in lowest terms."""
    if not bottom.is_constant():
        _, top, bottom = _cofactors(top, bottom)
    return _in_lowest_terms(top, bottom)


def _weight(polynomial: fmpq_mpoly) -> int:
    """About the number of machine words in it, if the other coefficients are like the first."""
    return len(polynomial) * (1 + polynomial.leading_coefficient().height_bits() // 64)


def _product(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    if _weight(a) * _weight(b) > cost.LIGHT:
        cost.product_cost(cost.size_of_multivariate(a), cost.size_of_multivariate(b)).require("the product")
    return a * b


def _cofactors(a: fmpq_mpoly, b: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
    """The greatest common divisor, and what is left of each."""
    cost.weigh_gcd(a, b)
    common = a.gcd(b)
    return (common, a, b) if common.is_one() else (common, a / common, b / common)


def _in_lowest_terms(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Parametric | fmpq:
    """From coprime parts, or from a zero `top`."""
    if top.is_zero():
        return fmpq(0)
    lead = bottom.leading_coefficient()
    if top.is_constant() and bottom.is_constant():
        return top.leading_coefficient() / lead
    return Parametric(top, bottom) if lead == 1 else Parametric(top / lead, bottom / lead)


class Parametric(FieldElement):
    """`top / bottom`: coprime, with `bottom` monic, and not both constant."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.top, self.bottom = top, bottom

    def parts_in(self, ring: fmpq_mpoly_ctx) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        if ring is self.top.context():
            return self.top, self.bottom
        return self.top.project_to_context(ring), self.bottom.project_to_context(ring)

    def _with(self, other: Parametric) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
        ring, others = self.top.context(), other.top.context()
        if ring is not others:
            names = {*ring.names(), *others.names()}
            if len(names) > limits.PARAMETERS:
                names = self.names | other.names  # a ring also keeps those that have cancelled
            if len(names) > limits.PARAMETERS:
                raise LimitExceeded(f"a coefficient would depend on more than {limits.PARAMETERS} parameters")
            ring = context(list(names))
        return (*self.parts_in(ring), *other.parts_in(ring))

    def __add__(self, other: Any) -> Any:
        if isinstance(other, int | fmpq):
            return Parametric(self.top + self.bottom * other, self.bottom)
        if not isinstance(other, Parametric):
            return NotImplemented
        a, b, c, d = self._with(other)
        if b == d:
            return quotient(a + c, b)
        common, b_rest, d_rest = _cofactors(b, d)
        # Both are in lowest terms, so only a factor of `common` can cancel from the sum.
        _, top, common = _cofactors(_product(a, d_rest) + _product(c, b_rest), common)
        return _in_lowest_terms(top, _product(_product(b_rest, d_rest), common))

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, int | fmpq):
            return Parametric(self.top * other, self.bottom) if other else fmpq(0)
        if not isinstance(other, Parametric):
            return NotImplemented
        a, b, c, d = self._with(other)
        if b.is_one() and d.is_one():
            return Parametric(_product(a, c), b)
        _, a, d = _cofactors(a, d)
        _, c, b = _cofactors(c, b)
        return _in_lowest_terms(_product(a, c), _product(b, d))

    def inverse(self) -> Any:
        return _in_lowest_terms(self.bottom, self.top)

    def weight(self) -> int:
        return _weight(self.top) + (0 if self.bottom.is_one() else _weight(self.bottom))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Parametric):
            return False
        if self.top.context() is not other.top.context() and self.names != other.names:
            return False
        a, b, c, d = self._with(other)
        return bool(a == c and b == d)

    def __hash__(self) -> int:
        return hash(self.printed().signed().text)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.top.context().names(), self.top.to_dict(), self.bottom.to_dict())

    @property
    def names(self) -> set[str]:
        """The parameters that really occur."""
        degrees = zip(self.top.context().names(), self.top.degrees(), self.bottom.degrees(), strict=True)
        return {name for name, above, below in degrees if above > 0 or below > 0}

    def factors(self) -> list[Parametric]:
        """The irreducible factors of the numerator: the scalar is zero where one of them is."""
        return [Parametric(factor, self.top.context().constant(1)) for factor, _ in self.top.factor()[1]]

    def substitute(self, values: Mapping[str, Any]) -> Any:
        """With exact scalars in place of some parameters."""
        points = [values.get(name, parameter(name)) for name in self.top.context().names()]
        bottom = _evaluate(self.bottom, points)
        if not bottom:
            denominator = _print(self.bottom).signed().text
            raise DivisionByZero(f"these values make the denominator {denominator} of a coefficient zero")
        return _evaluate(self.top, points) / bottom

    def printed(self) -> Printed:
        if self.bottom.is_one() and len(self.top) == 1:
            return _print(self.top)
        scale = fmpz(1)
        for coefficient in [*self.top.coeffs(), *self.bottom.coeffs()]:
            scale = scale.lcm(coefficient.q)
        if self.bottom.is_one() and scale >= 100:  # decimals, as in k - 9.81, are not brought to one denominator
            return _print(self.top)
        top, bottom = _print(self.top * scale), _print(self.bottom * scale)
        return top if bottom.text == "1" else printing.quotient(top, bottom)


def _restore(names: tuple[str, ...], top: dict[Any, Any], bottom: dict[Any, Any]) -> Parametric:
    return Parametric(context(names).from_dict(top), context(names).from_dict(bottom))


def _evaluate(polynomial: fmpq_mpoly, points: Sequence[Any]) -> Any:
    result: Any = fmpq(0)
    for exponents, coefficient in polynomial.terms():
        term: Any = coefficient
        for point, exponent in zip(points, exponents, strict=True):
            if exponent:
                term = term * point ** int(exponent)
        result = result + term
    return result


def _print(polynomial: fmpq_mpoly) -> Printed:
    """Highest terms first, but `20 - k` rather than `-k + 20`, and `-(k + 1)` rather than `-k - 1`."""
    if len(polynomial) > 1 and all(coefficient < 0 for coefficient in polynomial.coeffs()):
        positive = _print(-polynomial)
        return Printed(positive.text, positive.latex, negative=True, is_sum=True)
    symbols = [printing.parameter(name) for name in polynomial.context().names()]
    terms = [
        printing.product(
            [
                printing.ratio(str(coefficient.p), str(coefficient.q)),
                *(printing.power(symbol, int(n)) for symbol, n in zip(symbols, exponents, strict=True)),
            ]
        )
        for exponents, coefficient in polynomial.terms()
    ]
    first = next((index for index, term in enumerate(terms) if not term.negative), 0)
    return printing.total([terms[first], *terms[:first], *terms[first + 1 :]])
