"""Sends the questions about a fraction or a transfer matrix in floats to a model of it, wherever it has one.

The others go on to the methods for polynomial matrices, which were registered before.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from polylab.algebra.evaluation import as_argument, as_points, is_array
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Region
from polylab.numeric.judge import Judge
from polylab.results.stability import Root
from polylab.solvers import structure
from polylab.solvers.matrix.float_engine import Zeros, from_zeros
from polylab.solvers.scalar.roots import spread
from polylab.solvers.stability import located_poles_of
from polylab.solvers.structure import pole_polynomial_of, poles_of, zero_polynomial_of, zeros_of
from polylab.steps.log import Log
from polylab.systems.conversion import Kind, coprime_fraction_of
from polylab.systems.equations import Equations, in_floats
from polylab.systems.floats.fractions import coprime_fraction, transfer
from polylab.systems.floats.reading import Described, is_precise
from polylab.systems.floats.roots import locate_poles, orders_at_infinity, poles, transmission_zeros
from polylab.systems.floats.values import values
from polylab.systems.fractions import MatrixFraction, transfer_of, value_of

Fractional = MatrixFraction | RationalMatrix
Finder = Callable[[Described, Judge], Zeros]


def _as_array(find: Finder, otherwise: Callable[..., Array], x: Fractional, log: Log, tol: float | None) -> Array:
    return spread(find(x, Judge(tol, log))) if is_precise(x) else otherwise(x, log, tol)


def _as_polynomial(find: Finder, otherwise: Callable[..., Poly], x: Fractional, log: Log, tol: float | None) -> Poly:
    return from_zeros(find(x, Judge(tol, log)), x.variable) if is_precise(x) else otherwise(x, log, tol)


def _as_fraction(
    otherwise: Callable[..., MatrixFraction], x: Fractional, kind: Kind, log: Log, tol: float | None
) -> MatrixFraction:
    return coprime_fraction(x, kind, Judge(tol, log)) if is_precise(x) else otherwise(x, kind, log, tol)


def _as_transfer(
    otherwise: Callable[..., RationalMatrix], x: MatrixFraction, log: Log, tol: float | None
) -> RationalMatrix:
    return transfer(x, Judge(tol, log)) if is_precise(x) else otherwise(x, log, tol)


def _as_orders(otherwise: Callable[..., list[int]], x: Fractional, tol: float | None) -> list[int]:
    return orders_at_infinity(x, Judge(tol)) if is_precise(x) else otherwise(x, tol)


for _kind in (MatrixFraction, RationalMatrix):
    zeros_of.register(_kind, partial(_as_array, transmission_zeros, zeros_of.dispatch(_kind)))
    poles_of.register(_kind, partial(_as_array, poles, poles_of.dispatch(_kind)))
    zero_polynomial_of.register(_kind, partial(_as_polynomial, transmission_zeros, zero_polynomial_of.dispatch(_kind)))
    pole_polynomial_of.register(_kind, partial(_as_polynomial, poles, pole_polynomial_of.dispatch(_kind)))
    coprime_fraction_of.register(_kind, partial(_as_fraction, coprime_fraction_of.dispatch(_kind)))
    structure.orders_at_infinity.register(_kind, partial(_as_orders, structure.orders_at_infinity.dispatch(_kind)))
transfer_of.register(MatrixFraction, partial(_as_transfer, transfer_of.dispatch(MatrixFraction)))


@located_poles_of.register
def _(x: Described, region: Region, tol: float) -> tuple[list[Root], list[Root]] | None:
    return locate_poles(x, region, tol, Judge()) if is_precise(x) or in_floats(x) else None


@value_of.register
def _(x: Equations | MatrixFraction, point: object) -> object:
    argument = point if is_array(point) else as_argument(point, x.parameters)
    if x.is_exact or 0 in x.shape or isinstance(argument, Poly | PolyFraction):
        return value_of.dispatch(object)(x, point)
    points = as_points(argument if is_array(point) else [argument])
    found = np.reshape(values(x, points.ravel()), (*points.shape, *x.shape))
    return found if is_array(point) else found[0]
