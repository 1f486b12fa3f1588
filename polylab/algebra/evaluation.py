"""Putting something in place of a polynomial's variable or of its parameters."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from polylab.algebra import budget, scalars
from polylab.algebra.convert import as_fraction, as_number, as_poly, is_polynomial
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, constant, from_scalars, public
from polylab.algebra.scalars import Scalar, binary_value
from polylab.errors import InputError, WrongType
from polylab.notation.names import Vocabulary


def is_array(point: object) -> bool:
    return isinstance(point, np.ndarray | list | tuple | range)


def as_points(points: Any) -> Any:
    """An array of real or complex floats."""
    array = np.asarray(points)
    if array.dtype.kind in "biufc":
        return array.astype(complex if array.dtype.kind == "c" else float)
    numbers = [scalars.to_float(as_number(point, "a point")) for point in np.asarray(points, dtype=object).flat]
    return np.array(numbers).reshape(array.shape)


def as_argument(point: Any, parameters: tuple[str, ...]) -> Scalar | Poly | PolyFraction:
    """What a value is called with: a scalar, or a polynomial or fraction to compose with."""
    if isinstance(point, Poly | PolyFraction):
        return point
    if (scalar := scalars.as_scalar(point)) is not None:
        return scalar
    try:
        fraction = as_fraction(point, Vocabulary(None, parameters), "the point")
    except WrongType:
        raise WrongType(f"cannot evaluate at a {type(point).__name__}: give a number, or an array") from None
    if not is_polynomial(fraction):
        return fraction
    poly = as_poly(fraction)
    return poly if poly.degree > 0 else poly._at(0)


def homogeneous(poly: Poly, top: Poly, bottom: Poly, degree: int) -> Poly:
    """`bottom^degree · poly(top / bottom)`, which is a polynomial if `degree` is at least that of `poly`."""
    budget.weigh_composition(poly, top, bottom, degree)
    result, weight = (top * bottom) * poly._at(-1), constant(1)
    for power in range(degree, -1, -1):
        result, weight = result * top + weight * poly._at(power), weight * bottom
    return result


def evaluate(poly: Poly, point: Any) -> Any:
    if is_array(point):
        return np.polynomial.polynomial.polyval(as_points(point), poly._array() if poly else [0.0])
    argument = as_argument(point, poly.parameters)
    if isinstance(argument, Poly | PolyFraction):
        degree = max(poly.degree, 0)
        top = homogeneous(poly, argument.numerator, argument.denominator, degree)
        return top if isinstance(argument, Poly) else PolyFraction(top, argument.denominator**degree)
    return public(poly._value_at(argument))


def substitute(poly: Poly, values: Mapping[str, Any]) -> Poly:
    """Floats are put in by their exact binary value, and the result is rounded once."""
    present = poly._parameters()
    numbers = {name: as_number(value, name, tuple(present)) for name, value in values.items()}
    numbers = {name: number for name, number in numbers.items() if name in present}
    if not numbers:
        return poly
    exact = {name: binary_value(number) for name, number in numbers.items()}
    budget.weigh_substitution(poly, exact)
    result = from_scalars([scalars.substitute(c, exact) for c in poly._scalars], poly._variable)
    if not any(map(scalars.is_float, numbers.values())):
        return result
    if left := result.parameters:
        raise InputError(
            f"a float makes the value numeric, but the parameter {left[0]} is left: "
            "give it a value too, or write the number exactly, as text or a fraction"
        )
    return result.numeric()
