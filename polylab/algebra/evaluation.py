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
from polylab.errors import WrongType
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
        return scalars.printed_value(scalar) if parameters else scalar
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


def values_for(parameters: tuple[str, ...], given: Mapping[str, object]) -> dict[str, Scalar]:
    """The numbers to put in place of parameters. They are exact if a parameter is left."""
    numbers = {name: as_number(value, name, parameters) for name, value in given.items()}
    numbers = {name: number for name, number in numbers.items() if name in parameters}
    is_one_left = len(numbers) < len(parameters) or any(map(scalars.parameters_of, numbers.values()))
    return {name: scalars.printed_value(number) for name, number in numbers.items()} if is_one_left else numbers


def substitute(poly: Poly, values: Mapping[str, Scalar]) -> Poly:
    """Floats are put in by their exact binary value, and the result is rounded once."""
    present = poly._parameters()
    numbers = {name: number for name, number in values.items() if name in present}
    if not numbers:
        return poly
    exact = {name: binary_value(number) for name, number in numbers.items()}
    budget.weigh_substitution(poly, exact)
    result = from_scalars([scalars.substitute(c, exact) for c in poly._scalars], poly._variable)
    return result.numeric() if any(map(scalars.is_float, numbers.values())) else result
