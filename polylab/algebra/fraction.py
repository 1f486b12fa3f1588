"""Fractions of polynomials."""

from __future__ import annotations

import cmath
import operator
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np

from polylab.algebra import scalars
from polylab.algebra.cancellation import add_product
from polylab.algebra.divisors import cofactors
from polylab.algebra.equality import polynomial_part
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.balls import quotient_at
from polylab.algebra.operands import adopting
from polylab.algebra.period import DISCRETE_VARIABLES, shared_period
from polylab.algebra.poly import Poly, as_operand, constant, public, whole_exponent
from polylab.algebra.value import Value, of_one_kind, shared_variable
from polylab.errors import DivisionByZero, InputError
from polylab.notation import printing
from polylab.notation.printing import Printed


class PolyFraction(Value):
    """A fraction of two polynomials. They stay as written, common factors included; arithmetic cancels.

    Parameters
    ----------
    numerator, denominator : str, number, sympy expression or Poly
        With no denominator, the first argument may be a whole fraction, such as "(s + 1)/(s^2 - 1)".
    variable, parameters : str, optional
        As for `Poly`.

    Attributes
    ----------
    dt : float or None
        The sampling period, which `tf`, `zpk` and `sample` set. Arithmetic keeps it.

    Examples
    --------
    >>> h = PolyFraction("s + 1", "s^2 - 1")
    >>> h, h.coprime(), h + 1, h(3)
    ((s + 1)/(s^2 - 1), 1/(s - 1), s/(s - 1), 1/2)
    """

    __slots__ = ("denominator", "dt", "numerator")
    numerator: Poly
    denominator: Poly
    dt: float | None

    def __init__(
        self, numerator: Any, denominator: Any = None, *, variable: str | Poly | None = None, parameters: Any = ()
    ) -> None:
        from polylab.algebra.convert import as_fraction, as_polys, vocabulary_of

        vocabulary = vocabulary_of(variable, parameters)
        if denominator is None:
            whole = as_fraction(numerator, vocabulary)
            top, bottom = whole.numerator, whole.denominator
        else:
            top, bottom = as_polys({"the numerator": numerator, "the denominator": denominator}, vocabulary)
        if not bottom:
            raise DivisionByZero("the denominator of a fraction cannot be zero")
        period = fraction_of(top, bottom, shared_period(numerator, denominator)).dt
        self._set(numerator=top, denominator=bottom, dt=period)

    @property
    def relative_degree(self) -> int:
        """The degree of the denominator less that of the numerator."""
        return self.denominator.degree - self.numerator.degree

    def coprime(self, *, tol: float | None = None) -> PolyFraction:
        """The same fraction with common factors cancelled and a monic denominator.

        >>> PolyFraction("2s + 2", "2s^2 - 2").coprime()
        1/(s - 1)
        """
        _, top, bottom = cofactors(self.numerator, self.denominator, tol)
        return fraction_of(top // bottom._lead, bottom.monic(), self.dt)

    def to_sympy(self) -> Any:
        """A sympy expression in plain symbols.

        >>> PolyFraction("1/(s^2 + s)").to_sympy().apart()
        -1/(s + 1) + 1/s
        """
        return self.numerator.to_sympy() / self.denominator.to_sympy()

    def __call__(self, point: Any) -> Any:
        """The value at a number or at each number of an array, or the composition with a polynomial or fraction.

        At a pole, a number gives an error and an array gives infinity. A root that cancels is no pole.
        """
        from polylab.algebra.evaluation import as_argument, as_points, homogeneous, is_array

        if is_array(point):
            return self._values_at(as_points(point))
        argument = as_argument(point, self.parameters)
        if isinstance(argument, Poly | PolyFraction):
            degree = max(self.numerator.degree, self.denominator.degree)
            parts = (homogeneous(p, argument.numerator, argument.denominator, degree) for p in self._polys())
            return PolyFraction(*parts)
        return public(self._value_at(argument))

    def _values_at(self, points: Array) -> Array:
        if self.parameters:
            self.numeric()  # which names the parameter that needs a value
        values = quotient_at(self.numerator._scalars, self.denominator._scalars, points)
        if np.isinf(values).any():
            lowest = self.coprime()
            values = quotient_at(lowest.numerator._scalars, lowest.denominator._scalars, points)
        return values

    def _value_at(self, point: scalars.Scalar) -> scalars.Scalar:
        if scalars.is_float(point) or not self.is_exact:
            value = self._values_at(np.array([scalars.to_float(point)])).item()
            if cmath.isinf(value) and not self.denominator._value_at(point):
                raise DivisionByZero(f"{self} has a pole at {self.variable} = {constant(point)}")
            return value
        lowest = self if self.denominator._value_at(point) else self.coprime()
        if not (bottom := lowest.denominator._value_at(point)):
            raise DivisionByZero(f"{self} has a pole at {self.variable} = {constant(point)}")
        return lowest.numerator._value_at(point) / bottom

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __eq__(self, other: object) -> bool:
        try:
            if (operand := _operand(other, self)) is None:
                return NotImplemented
        except InputError:
            return False
        if not self._agrees(operand):
            return False
        # Products in floats can agree although the two fractions stand for different numbers.
        return _both_exact(self, operand) or hash(self) == hash(operand)

    def __hash__(self) -> int:
        poly = polynomial_part(self.numerator, self.denominator)
        return hash(self.relative_degree if poly is None else poly)

    def _agrees(self, other: PolyFraction) -> bool:
        """Whether they are equal, after rounding the exact one if the other is in floats."""
        try:
            crossed = (self.numerator * other.denominator)._agrees(other.numerator * self.denominator)
        except InputError:
            return False
        return crossed and (_both_exact(self, other) or self._fingerprint() == other._fingerprint())

    def _fingerprint(self) -> Hashable:
        """Equal fractions share their relative degree, whatever factor is left uncancelled."""
        poly = polynomial_part(self.numerator, self.denominator)
        return self.relative_degree if poly is None else poly._fingerprint()

    @adopting(operator.add)
    def __add__(self, other: Any) -> PolyFraction:
        if (operand := _operand(other, self)) is None:
            return NotImplemented
        _, mine, theirs = cofactors(self.denominator, operand.denominator)
        top = add_product(self.numerator * theirs, operand.numerator, mine)
        return fraction_of(top, self.denominator * theirs, shared_period(self, operand)).coprime()

    @adopting(operator.mul)
    def __mul__(self, other: Any) -> PolyFraction:
        if (operand := _operand(other, self)) is None:
            return NotImplemented
        top = self.numerator * operand.numerator
        bottom = self.denominator * operand.denominator
        return fraction_of(top, bottom, shared_period(self, operand)).coprime()

    __radd__, __rmul__ = __add__, __mul__

    @adopting(operator.matmul)
    def __matmul__(self, other: object) -> PolyFraction:
        """Two scalar systems in series, so that `@` serves systems of every shape."""
        return self * other if isinstance(other, Poly | PolyFraction) else NotImplemented

    __rmatmul__ = __matmul__

    def __neg__(self) -> PolyFraction:
        return fraction_of(-self.numerator, self.denominator, self.dt)

    def __pos__(self) -> PolyFraction:
        return self

    @adopting(operator.sub)
    def __sub__(self, other: Any) -> PolyFraction:
        return NotImplemented if (operand := _operand(other, self)) is None else self + -operand

    @adopting(operator.sub, reflected=True)
    def __rsub__(self, other: Any) -> PolyFraction:
        return (-self).__add__(other)

    @adopting(operator.truediv)
    def __truediv__(self, other: Any) -> PolyFraction:
        return NotImplemented if (operand := _operand(other, self)) is None else self * operand**-1

    @adopting(operator.truediv, reflected=True)
    def __rtruediv__(self, other: Any) -> PolyFraction:
        return NotImplemented if (operand := _operand(other, self)) is None else operand / self

    def __pow__(self, exponent: int) -> PolyFraction:
        exponent = whole_exponent(exponent)
        if exponent < 0 and not self:
            raise DivisionByZero("cannot divide by the zero fraction")
        base = (self if exponent >= 0 else fraction_of(self.denominator, self.numerator, self.dt)).coprime()
        return base._map(lambda poly: poly ** abs(exponent))

    def _polys(self) -> Iterable[Poly]:
        return self.numerator, self.denominator

    def _map(self, function: Callable[[Poly], Poly]) -> PolyFraction:
        return fraction_of(function(self.numerator), function(self.denominator), self.dt)

    def _with_period(self, dt: float) -> PolyFraction:
        return fraction_of(self.numerator, self.denominator, dt)

    def _printed(self) -> Printed:
        if self.denominator == 1:
            return self.numerator._printed()
        return printing.quotient(self.numerator._printed(), self.denominator._printed())


def fraction_of(top: Poly, bottom: Poly, dt: float | None = None) -> PolyFraction:
    """`top / bottom` as written. A fraction that moves in continuous time takes no period."""
    if not bottom:
        raise DivisionByZero("the denominator of a fraction cannot be zero")
    if top._is_exact() != bottom._is_exact():
        top, bottom = of_one_kind(top, bottom)
    if top._variable != bottom._variable:
        variable = shared_variable((top, bottom))
        top, bottom = top._in(variable), bottom._in(variable)
    if dt and top._variable not in DISCRETE_VARIABLES:
        if max(top.degree, bottom.degree) > 0:
            dt = None
        else:
            top, bottom = top._in("z"), bottom._in("z")
    fraction = object.__new__(PolyFraction)
    fraction._set(numerator=top, denominator=bottom, dt=dt)
    return fraction


def _both_exact(a: PolyFraction, b: PolyFraction) -> bool:
    return a.denominator._is_exact() and b.denominator._is_exact()


def _operand(other: object, beside: Value) -> PolyFraction | None:
    if isinstance(other, PolyFraction):
        return other
    poly = as_operand(other, beside)
    return None if poly is None else fraction_of(poly, poly.denominator)
