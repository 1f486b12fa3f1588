"""When polynomials and fractions are equal, and hashes that agree with it.

An exact value equals its own `.numeric()`, so a hash is made of rounded coefficients. A constant is the exception. It
equals a number of Python's, and so must compare and hash as that number does: 1/3 is not the float nearest to it.
"""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq

from polylab.algebra import scalars
from polylab.algebra.kernels import approximate
from polylab.algebra.scalars import Gaussian, Scalar
from polylab.errors import InputError

if TYPE_CHECKING:
    from polylab.algebra.poly import Poly


def same_number(a: Scalar, b: Scalar) -> bool:
    """With a float taken for the rational that it is."""
    return bool(scalars.binary_value(a) == scalars.binary_value(b))


def number_hash(scalar: Scalar) -> int:
    """The hash of Python's equal number, if there is one."""
    if isinstance(scalar, fmpq):
        return hash(Fraction(int(scalar.p), int(scalar.q)))
    if isinstance(scalar, Gaussian):
        try:
            return hash(scalars.to_float(scalar))
        except InputError:  # it has parameters, or is beyond the floats
            pass
    return hash(scalar)


def fingerprint(poly: Poly) -> Hashable:
    """The same for polynomials that agree in floats, and nearly always for those that differ only by round-off."""
    try:
        numbers = poly._numeric()._scalars
    except InputError:  # it has parameters, or is beyond the floats
        return poly._scalars
    return tuple(complex(float(f"{c.real:.9g}"), float(f"{c.imag:.9g}")) for c in numbers)


def polynomial_part(top: Poly, bottom: Poly) -> Poly | None:
    """The polynomial that `top / bottom` is, if it is one: exactly, or in floats to within the default tolerance."""
    if top.degree < bottom.degree:
        return None if top else top
    if top._is_exact():
        quotient, remainder = divmod(top, bottom)
        return None if remainder else quotient
    try:
        return top // bottom if bottom.degree == 0 else _quotient_in_floats(top, bottom)
    except (InputError, np.linalg.LinAlgError):  # it is beyond the range of floats
        return None


def _quotient_in_floats(top: Poly, bottom: Poly) -> Poly | None:
    with np.errstate(all="ignore"):
        coefficients, error = approximate.nearest_quotient(top._array(), bottom._array())
    if not error <= approximate.DEFAULT_TOLERANCE:
        return None
    # One division gives the leading coefficient to the last bit, which matters if it is the only one.
    return top._like([*approximate.without_noise(coefficients)[:-1].tolist(), top._lead / bottom._lead])
