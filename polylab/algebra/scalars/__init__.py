"""Coefficients. Every kind has `+ - * /`, and is false only when zero, so one algorithm serves all fields.

An exact scalar is always of the simplest kind that can hold it: `k/k` and `(1 + i)(1 - i)` are `fmpq`.
"""

from polylab.algebra.scalars.gaussian import IMAGINARY, Gaussian, gaussian
from polylab.algebra.scalars.parametric import Parametric, parameter
from polylab.algebra.scalars.tower import (
    ONE,
    ZERO,
    Rational,
    Scalar,
    as_scalar,
    binary_value,
    conjugate,
    is_float,
    is_real,
    parameters_of,
    print_scalar,
    printed_value,
    substitute,
    to_exact,
    to_float,
    unify,
    weight,
)

__all__ = [
    "IMAGINARY",
    "ONE",
    "ZERO",
    "Gaussian",
    "Parametric",
    "Rational",
    "Scalar",
    "as_scalar",
    "binary_value",
    "conjugate",
    "gaussian",
    "is_float",
    "is_real",
    "parameter",
    "parameters_of",
    "print_scalar",
    "printed_value",
    "substitute",
    "to_exact",
    "to_float",
    "unify",
    "weight",
]
