"""Polynomials in one variable."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from flint import fmpq, fmpq_poly

from polylab.algebra import budget, equality, scalars
from polylab.algebra.foreign import adopt
from polylab.algebra.kernels import dense
from polylab.algebra.numpy_polynomials import read_numpy
from polylab.algebra.scalars import Scalar
from polylab.algebra.scalars.element import power
from polylab.algebra.value import Value, shared_variable
from polylab.errors import DivisionByZero, InputError, WrongType
from polylab.notation import printing
from polylab.notation.names import check_name
from polylab.notation.printing import Printed


class Poly(Value):
    """A polynomial, with exact coefficients or with floats.

    Parameters
    ----------
    value : str, number, Poly, sympy expression or numpy polynomial
        Text, integers and fractions are exact; a Python float makes the polynomial numeric.
    variable : str, optional
        Needed for text whose variable is not s, z or d.
    parameters : str, optional
        The other names that the text may use, as in "m k1 k2".

    Examples
    --------
    >>> p = Poly("(s + 1)(s + 2)")
    >>> p, p.degree, p(1)
    (s^2 + 3*s + 2, 2, 6)
    >>> divmod(p, Poly("s + 3"))
    (s, 2)
    >>> Poly("m s^2 + k", parameters="m k").subs(m=2)
    2*s^2 + k
    """

    __slots__ = ("_raw", "_variable")
    _raw: Any
    """An `fmpq_poly` if all coefficients are rational; else a tuple of scalars. `()` is the numeric zero."""
    _variable: str | None

    def __init__(self, value: Any = 0, *, variable: str | Poly | None = None, parameters: Any = ()) -> None:
        from polylab.algebra.convert import as_poly, vocabulary_of

        poly = as_poly(value, vocabulary_of(variable, parameters))
        self._set(_raw=poly._raw, _variable=poly._variable)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_scalars, (self._scalars, self._variable, not self._is_exact())

    @classmethod
    def from_coefficients(
        cls, coefficients: Iterable[Any], *, descending: bool = False, variable: str | Poly = "s"
    ) -> Poly:
        """The polynomial with these coefficients, lowest power first unless `descending`.

        >>> Poly.from_coefficients([2, 3, 1]), Poly.from_coefficients([2, 3, 1], descending=True)
        (s^2 + 3*s + 2, 2*s^2 + 3*s + 1)
        """
        from polylab.algebra.convert import with_coefficients

        return with_coefficients(coefficients, descending, variable)

    @classmethod
    def from_roots(cls, roots: Iterable[Any], *, leading: Any = 1, variable: str | Poly = "s") -> Poly:
        """The polynomial with these roots and this leading coefficient. It is real if they come in conjugate pairs.

        >>> Poly.from_roots([-1, "-1 + 2i", "-1 - 2i"])
        s^3 + 3*s^2 + 7*s + 5
        """
        from polylab.algebra.construction import with_roots
        from polylab.algebra.convert import as_number, as_numbers, variable_name

        gain, *numbers = scalars.unify([as_number(leading, "leading"), *as_numbers(roots, "roots")])
        return with_roots(numbers, variable_name(variable)) * gain

    @classmethod
    def from_values(cls, points: Iterable[Any], values: Iterable[Any], *, variable: str | Poly = "s") -> Poly:
        """The polynomial of least degree that takes `values` at `points`.

        >>> Poly.from_values([0, 1, 2], [2, 6, 12])
        s^2 + 3*s + 2
        """
        from polylab.algebra.construction import interpolate
        from polylab.algebra.convert import as_numbers, variable_name

        nodes, heights = as_numbers(points, "points"), as_numbers(values, "values")
        if len(nodes) != len(heights):
            raise InputError(f"there are {len(nodes)} points but {len(heights)} values")
        numbers = scalars.unify([*nodes, *heights])
        return interpolate(numbers[: len(nodes)], numbers[len(nodes) :], variable_name(variable))

    @property
    def degree(self) -> int:
        """The highest power with a coefficient that is not zero; -1 for the zero polynomial."""
        return len(self._raw) - 1

    @property
    def coefficients(self) -> tuple[Any, ...]:
        """Lowest power first: fractions, floats, or sympy expressions if complex and exact or with parameters."""
        return tuple(map(public, self._scalars))

    @property
    def leading_coefficient(self) -> Any:
        """The coefficient of the highest power; 0 for the zero polynomial."""
        return public(self._lead)

    @property
    def numerator(self) -> Poly:
        """The polynomial itself: as with Python's `int`, it can stand where a fraction does."""
        return self

    @property
    def denominator(self) -> Poly:
        """The constant 1."""
        return self._like([1])

    @property
    def dt(self) -> None:
        """A polynomial has no sampling period, and takes that of the system which it is joined to."""

    def monic(self) -> Poly:
        """Divided by its leading coefficient. Zero stays zero.

        >>> Poly("2s + 1").monic()
        s + 1/2
        """
        if not self:
            return self
        if self._is_rational():
            return _make(self._raw / self._lead, self._variable)
        return self._like([*(c / self._lead for c in self._raw[:-1]), 1])

    def derivative(self) -> Poly:
        """The derivative with respect to the variable.

        >>> Poly("s^3 + 2s").derivative()
        3*s^2 + 2
        """
        return self._like([c * n for n, c in enumerate(self._scalars)][1:])

    def conjugate(self) -> Poly:
        """With each coefficient replaced by its complex conjugate.

        >>> Poly("s + 1 + 2i").conjugate()
        s + 1 - 2*i
        """
        return self._like(map(scalars.conjugate, self._scalars))

    def reversed(self) -> Poly:
        """With the coefficients in the opposite order, so that each root other than 0 becomes its reciprocal.

        >>> Poly("s^2 + 5s + 6").reversed()
        6*s^2 + 5*s + 1
        """
        return self._like(self._scalars[::-1])

    def to_sympy(self) -> Any:
        """A sympy expression in plain symbols.

        >>> Poly("s^2 - 1").to_sympy().factor()
        (s - 1)*(s + 1)
        """
        from polylab.algebra.symbolic import poly_to_sympy

        return poly_to_sympy(self)

    def __call__(self, point: Any) -> Any:
        """The value at a number or at each number of an array, or the composition with a polynomial or fraction."""
        from polylab.algebra.evaluation import evaluate

        return evaluate(self, point)

    def __bool__(self) -> bool:
        return len(self._raw) > 0

    def __eq__(self, other: object) -> bool:
        try:
            if (operand := as_operand(other, self)) is None:
                return NotImplemented
        except InputError:
            return False
        if len(self._raw) == len(operand._raw) == 1 and self._is_exact() != operand._is_exact():
            return equality.same_number(self._lead, operand._lead)
        return self._agrees(operand)

    def __hash__(self) -> int:
        return equality.number_hash(self._lead) if self.degree <= 0 else hash(self._fingerprint())

    def _agrees(self, other: Poly) -> bool:
        """Whether they are equal, after rounding the exact one if the other is in floats."""
        try:
            a, b, _ = _aligned(self, other)
        except InputError:
            return False
        return len(self._raw) == len(other._raw) and bool(a == b)

    _fingerprint = equality.fingerprint

    def _with_foreign(self, operation: Callable[..., object], other: object) -> Any:
        """Another library's system would refuse us if it were left to handle the operator."""
        own = adopt(other)
        return NotImplemented if own is other else operation(self, own)

    def _combine(
        self, other: object, operation: Callable[..., object], flint: Callable[..., Any], generic: Callable[..., Any]
    ) -> Any:
        if (operand := as_operand(other, self)) is None:
            return self._with_foreign(operation, other)
        a, b, variable = _aligned(self, operand)
        if type(a) is fmpq_poly:
            return _make(flint(a, b), variable)
        return from_scalars(generic(a, b), variable, _in_floats(self, operand))

    def __add__(self, other: Any) -> Poly:
        return self._combine(other, operator.add, fmpq_poly.__add__, dense.add)

    def __sub__(self, other: Any) -> Poly:
        return self._combine(other, operator.sub, fmpq_poly.__sub__, lambda a, b: dense.add(a, [-c for c in b]))

    def __mul__(self, other: Any) -> Any:
        if type(other) is Poly and type(self._raw) is type(other._raw) is fmpq_poly:  # the commonest case, kept short
            variable = self._variable if self._variable == other._variable else shared_variable((self, other))
            return _make(budget.rational_product(self._raw, other._raw), variable)
        if isinstance(other, np.ndarray) and other.ndim == 2:
            from polylab.algebra.matrices import as_matrix

            return as_matrix(other) * self
        return self._combine(other, operator.mul, budget.rational_product, budget.product)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: Any) -> Poly:
        return (-self).__add__(other)

    def __neg__(self) -> Poly:
        return self * -1

    def __pos__(self) -> Poly:
        return self

    def __pow__(self, exponent: int) -> Any:
        exponent = whole_exponent(exponent)
        if exponent < 0:
            return 1 / self**-exponent
        budget.weigh_power(self, exponent)
        if not self._is_rational():
            return power(self, exponent, self._like([1]))
        return _make(power(self._raw, exponent, fmpq_poly([1])), self._variable)

    def __divmod__(self, other: Any) -> tuple[Poly, Poly]:
        if (divisor := as_operand(other, self)) is None:
            return NotImplemented
        if not divisor:
            raise DivisionByZero("cannot divide by the zero polynomial")
        a, b, variable = _aligned(self, divisor)
        if type(a) is fmpq_poly:
            quotient, remainder = budget.rational_division(a, b)
            return _make(quotient, variable), _make(remainder, variable)
        numeric = _in_floats(self, divisor)
        whole, rest = budget.division(a, b)
        return from_scalars(whole, variable, numeric), from_scalars(rest, variable, numeric)

    def __rdivmod__(self, other: Any) -> tuple[Poly, Poly]:
        return NotImplemented if (dividend := as_operand(other, self)) is None else divmod(dividend, self)

    def __floordiv__(self, other: Any) -> Poly:
        return divmod(self, other)[0]

    def __rfloordiv__(self, other: Any) -> Poly:
        return divmod(other, self)[0]

    def __mod__(self, other: Any) -> Poly:
        return divmod(self, other)[1]

    def __rmod__(self, other: Any) -> Poly:
        return divmod(other, self)[1]

    def __truediv__(self, other: Any) -> Any:
        """A `PolyFraction`, as written. Dividing by a number, or by parameters alone, gives a `Poly`."""
        from polylab.algebra.fraction import PolyFraction

        if (divisor := as_operand(other, self)) is None:
            return self._with_foreign(operator.truediv, other)
        if divisor.degree <= 0 and (not isinstance(other, Poly) or divisor._parameters()):
            return self // divisor
        return PolyFraction(self, divisor)

    def __rtruediv__(self, other: Any) -> Any:
        return NotImplemented if (dividend := as_operand(other, self)) is None else dividend / self

    @property
    def _scalars(self) -> tuple[Scalar, ...]:
        return tuple(self._raw.coeffs()) if self._is_rational() else self._raw

    def _at(self, power: int) -> Scalar:
        """The coefficient of this power, which may lie outside the polynomial."""
        return self._raw[power] if 0 <= power < len(self._raw) else scalars.ZERO if self._is_exact() else 0.0

    @property
    def _lead(self) -> Scalar:
        return self._at(self.degree)

    def _value_at(self, point: Scalar) -> Scalar:
        """By Horner's rule."""
        budget.weigh_value(self, point)
        if self._is_rational() and isinstance(point, fmpq):
            return self._raw(point)
        point, result, *coefficients = scalars.unify([point, self._at(-1), *self._scalars])
        for coefficient in coefficients[::-1]:
            result = result * point + coefficient
        return result

    def _like(self, coefficients: Iterable[Scalar]) -> Poly:
        """Another polynomial in this variable, numeric if this one is."""
        return from_scalars(coefficients, self._variable, not self._is_exact())

    def _in(self, variable: str | None) -> Poly:
        """The same coefficients in another variable."""
        return _make(self._raw, variable)

    def _array(self) -> Any:
        return np.array(self._numeric()._raw)

    def _is_rational(self) -> bool:
        return type(self._raw) is fmpq_poly

    def _is_exact(self) -> bool:
        return self._is_rational() or (bool(self._raw) and not scalars.is_float(self._raw[0]))

    def _is_real(self) -> bool:
        return self._is_rational() or all(map(scalars.is_real, self._raw))

    def _parameters(self) -> set[str]:
        return set() if self._is_rational() else {name for c in self._raw for name in scalars.parameters_of(c)}

    def _numeric(self) -> Poly:
        if not self._is_exact():
            return self
        return from_scalars(map(scalars.to_float, self._scalars), self._variable, numeric=True)

    def _in_decimals(self) -> Poly:
        return self if self._is_exact() else from_scalars(map(scalars.printed_value, self._raw), self._variable)

    def _exact(self) -> Poly:
        return self if self._is_exact() else from_scalars(map(scalars.to_exact, self._raw), self._variable)

    def _substitute(self, values: Mapping[str, Any]) -> Poly:
        from polylab.algebra.evaluation import substitute

        return substitute(self, values)

    def _polys(self) -> Iterable[Poly]:
        return (self,)

    def _map(self, function: Callable[[Poly], Poly]) -> Poly:
        return function(self)

    def _printed(self) -> Printed:
        name = printing.symbol(self.variable)
        terms = [
            printing.product([scalars.print_scalar(c), printing.power(name, n)])
            for n, c in enumerate(self._scalars)
            if c
        ]
        return printing.total(terms[::-1])


def _make(raw: Any, variable: str | None) -> Poly:
    poly = object.__new__(Poly)
    object.__setattr__(poly, "_raw", raw)
    object.__setattr__(poly, "_variable", variable)
    return poly


def from_flint(raw: Any, variable: str | None) -> Poly:
    """The polynomial that holds this `fmpq_poly` or `fmpz_poly`."""
    return _make(raw if type(raw) is fmpq_poly else fmpq_poly(raw), variable)


def from_scalars(coefficients: Iterable[Scalar], variable: str | None, numeric: bool = False) -> Poly:
    """The polynomial with these coefficients, lowest power first.

    It is numeric if asked, or if any of them is, unless one has a parameter.
    """
    numbers = [fmpq(c) if type(c) is int else c for c in coefficients]
    if numeric or any(map(scalars.is_float, numbers)):
        numeric = not any(map(scalars.parameters_of, numbers))
        convert = scalars.to_float if numeric else scalars.printed_value
        numbers = [convert(c) for c in numbers]
    while numbers and not numbers[-1]:
        numbers.pop()
    if not numeric and all(type(c) is fmpq for c in numbers):
        return _make(fmpq_poly(numbers), variable)
    return _make(tuple(numbers), variable)


def constant(scalar: Scalar, variable: str | None = None) -> Poly:
    return from_scalars([scalar], variable)


def monomial(scalar: Scalar, power: int, variable: str | None) -> Poly:
    return from_scalars([*[0] * power, scalar], variable)


def generator(name: str) -> Poly:
    """The polynomial that is just the variable."""
    return monomial(1, 1, check_name(name))


def public(scalar: Scalar) -> Any:
    """A scalar as users get it: a fraction, a float, or a sympy expression."""
    if isinstance(scalar, fmpq):
        return scalars.Rational(int(scalar.p), int(scalar.q))
    return scalar if scalars.is_float(scalar) else constant(scalar).to_sympy()


def whole_exponent(exponent: object) -> int:
    if type(exponent) is int:
        return exponent
    number = as_operand(exponent)
    if number is None or number.degree > 0 or not number._is_rational() or number._lead.q != 1:
        raise WrongType(f"the exponent must be an integer, not {exponent!r}")
    return int(number._lead)


def as_operand(other: object, beside: Value | None = None) -> Poly | None:
    """The other side of an operator as a polynomial; `None` if it is of a kind that must handle the operator."""
    if isinstance(other, Poly):
        return other
    if (scalar := scalars.as_scalar(other)) is not None:
        return constant(scalar)
    if type(other).__module__.startswith("sympy.") and not getattr(other, "is_Matrix", False):
        from polylab.algebra.symbolic import sympy_operand

        return sympy_operand(other)
    if (theirs := read_numpy(other)) is not None:
        from polylab.algebra.convert import from_numpy

        return from_numpy(theirs, None if beside is None else beside.variable)
    return None


def _aligned(a: Poly, b: Poly) -> tuple[Any, Any, str | None]:
    """The coefficients of both in one representation, and their variable."""
    variable = a._variable if a._variable == b._variable else shared_variable((a, b))
    if type(a._raw) is fmpq_poly and type(b._raw) is fmpq_poly:
        return a._raw, b._raw, variable
    if a._variable != b._variable and variable in a._parameters() | b._parameters():
        raise InputError(f"{variable} cannot be both the variable and a parameter")
    if _in_floats(a, b):
        return a._numeric()._raw, b._numeric()._raw, variable
    return a._in_decimals()._scalars, b._in_decimals()._scalars, variable


def _in_floats(a: Poly, b: Poly) -> bool:
    """Whether arithmetic on these two is numeric."""
    return not (a._is_exact() and b._is_exact()) and not (a._parameters() or b._parameters())
