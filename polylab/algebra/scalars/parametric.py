"""Rational functions of real parameters, as quotients of FLINT's multivariate polynomials."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from polylab.algebra.scalars.element import FieldElement
from polylab.errors import DivisionByZero
from polylab.notation import printing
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
        common = top.gcd(bottom)
        top, bottom = top / common, bottom / common
    lead = bottom.leading_coefficient()
    if top.is_constant() and bottom.is_constant():
        return fmpq(0) if top.is_zero() else top.leading_coefficient() / lead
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
            ring = context([*ring.names(), *others.names()])
        return (*self.parts_in(ring), *other.parts_in(ring))

    def __add__(self, other: Any) -> Any:
        if isinstance(other, int | fmpq):
            return Parametric(self.top + self.bottom * other, self.bottom)
        if not isinstance(other, Parametric):
            return NotImplemented
        a, b, c, d = self._with(other)
        return quotient(a + c, b) if b == d else quotient(a * d + b * c, b * d)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, int | fmpq):
            return Parametric(self.top * other, self.bottom) if other else fmpq(0)
        if not isinstance(other, Parametric):
            return NotImplemented
        a, b, c, d = self._with(other)
        return quotient(a * c, b * d)

    def inverse(self) -> Any:
        return quotient(self.bottom, self.top)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Parametric):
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
    symbols = [printing.symbol(name) for name in polynomial.context().names()]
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
