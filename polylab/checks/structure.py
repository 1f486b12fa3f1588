"""Poles, zeros, properness and stability of any value."""

from __future__ import annotations

import numpy as np

from polylab.algebra.convert import as_poly
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.matrices import PolyMatrix, as_value
from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import Disc, HalfPlane, Region, as_region
from polylab.algebra.value import Value
from polylab.checks.registry import checks
from polylab.design.identities.families import passes_table
from polylab.identities.basic import concerns, identical, is_count, is_monic, is_verdict
from polylab.identities.matrix.determinants import has_roots_of_determinant, rank_of
from polylab.identities.matrix.minors import mcmillan_poles, mcmillan_zeros, orders_by_minors
from polylab.identities.systems.transfer import exact_transfer
from polylab.identities.systems.values import (
    Evaluator,
    Logarithm,
    are_proportional,
    log_determinants,
    probes,
    rough_roots,
)
from polylab.identities.tolerance import accepted, asked, loose
from polylab.solvers import stability, structure
from polylab.solvers.identities import rank_drops
from polylab.systems.equations import Equations, StateSpace
from polylab.systems.fractions import as_system
from polylab.systems.polynomial.parts import transmission_zeros
from polylab.systems.realizations.realize import mcmillan_degree, structure_at_infinity


def _singular_matrix(x: Value) -> PolyMatrix | None:
    """The polynomial matrix whose rank drops at the zeros, if `x` comes with one."""
    if isinstance(x, Equations):
        return x.matrix
    return x if isinstance(x, PolyMatrix) else None


def exact_zeros(x: Value) -> Poly:
    M = _singular_matrix(x)
    return mcmillan_zeros(exact_transfer(x)) if M is None else rank_drops(M)


def exact_poles(x: Value) -> Poly:
    if isinstance(x, Equations):
        return x._blocks[0].det().monic()
    return constant(1) if isinstance(x, PolyMatrix) else mcmillan_poles(exact_transfer(x))


def _log_products(roots: Array, points: Array) -> list[Logarithm]:
    """Of the monic polynomial with these roots, which is never multiplied out."""
    # A root is taken to be right to within round-off of the largest, as an eigenvalue is.
    error = accepted() / 1e4 * np.abs(roots).max(initial=0)
    return [Logarithm(np.log(point - roots).sum(), (error / np.abs(point - roots)).sum()) for point in points]


def _is_root_array(roots: object) -> bool:
    return isinstance(roots, np.ndarray) and roots.ndim == 1 and bool(np.isfinite(roots).all())


def _are_roots_of_determinant(M: PolyMatrix, roots: Array, variable: str) -> bool:
    points = probes([*roots, *rough_roots(M)], variable)
    return are_proportional(log_determinants(M, points), _log_products(roots, points))


def _are_roots(p: Poly, roots: Array, variable: str) -> bool:
    return len(roots) == p.degree and _are_roots_of_determinant(PolyMatrix._of([[p]], 1), roots, variable)


def _are_same_roots(expected: Array, roots: Array, variable: str) -> bool:
    points = probes(expected, variable)
    first, second = _log_products(expected, points), _log_products(roots, points)
    return len(roots) == len(expected) and are_proportional(first, second, equal=True)


def _loses_rank_at(M: PolyMatrix, roots: Array) -> bool:
    evaluator = Evaluator(M)
    rank = rank_of(M)
    # A zero at the origin may have come out as round-off, so sizes are taken no nearer to it than this.
    nearest = max(np.abs([*roots, *rough_roots(M)]), default=0) * loose() ** 0.5
    for root in roots if rank else ():
        smallest = np.linalg.svd(evaluator.value(root), compute_uv=False)[rank - 1]
        if smallest > loose() ** 0.5 * np.linalg.norm(evaluator.size(max(abs(root), nearest))):
            return False
    return True


def _is_polynomial_of(result: Poly, x: Value, roots: Array) -> bool:
    in_variable = result.degree <= 0 or result.variable == x.variable
    return in_variable and bool(result) and is_monic(result) and _are_roots(result, roots, x.variable)


@checks(structure.zeros)
def zeros(result: Array, x: object) -> bool:
    """In floats the stable method must decide how many there are, and a matrix must lose rank at each."""
    value = as_value(x)
    if not _is_root_array(result):
        return False
    if value.is_exact:
        return _are_roots(exact_zeros(value).monic(), result, value.variable)
    M = _singular_matrix(value)
    if M is not None and not _loses_rank_at(M, result):
        return False
    return _are_same_roots(structure.zeros(value, tol=asked()), result, value.variable)


@checks(structure.poles)
def poles(result: Array, x: object) -> bool:
    value = as_value(x)
    if not _is_root_array(result):
        return False
    if value.is_exact:
        return _are_roots(exact_poles(value), result, value.variable)
    if isinstance(value, StateSpace) and not value.is_descriptor:
        return len(result) == value.order and _are_roots_of_determinant(value._blocks[0], result, value.variable)
    return _are_same_roots(structure.poles(value, tol=asked()), result, value.variable)


@checks(structure.zero_polynomial)
def zero_polynomial(result: Poly, x: object) -> bool:
    value = as_value(x)
    if value.is_exact:
        return identical(exact_zeros(value) if value or not _is_scalar(value) else constant(0), result)
    if _is_scalar(value) and not value:
        return identical(constant(0), result)
    return _is_polynomial_of(result, value, structure.zeros(value, tol=asked()))


def _is_scalar(x: Value) -> bool:
    return isinstance(x, Poly | PolyFraction)


@checks(structure.pole_polynomial)
def pole_polynomial(result: Poly, x: object) -> bool:
    value = as_value(x)
    if value.is_exact:
        return identical(exact_poles(value), result)
    if isinstance(value, Equations):
        return is_monic(result) and has_roots_of_determinant(value._blocks[0], result)
    return _is_polynomial_of(result, value, structure.poles(value, tol=asked()))


@checks(transmission_zeros)
def zeros_of_transfer(result: Array, system: object) -> bool:
    value = as_system(system)
    if not _is_root_array(result):
        return False
    if value.is_exact:
        return _are_roots(mcmillan_zeros(exact_transfer(value)), result, value.variable)
    return _are_same_roots(transmission_zeros(value, tol=asked()), result, value.variable)


def orders_at_infinity(x: Value) -> list[int]:
    if x.is_exact:
        return orders_by_minors(exact_transfer(x))
    return structure.orders_at_infinity(x, asked())


@checks(structure.is_proper)
def is_proper(result: bool, x: object, strictly: bool) -> bool:
    value = as_value(x)
    if not value.is_exact:
        return is_verdict(structure.is_proper(value, strictly=strictly, tol=asked()), result)
    entries = [entry for row in exact_transfer(value).tolist() for entry in row if entry]
    return is_verdict(all(entry.relative_degree >= bool(strictly) for entry in entries), result)


@checks(structure_at_infinity)
def orders(result: tuple[int, ...], x: object) -> bool:
    return identical(tuple(orders_at_infinity(as_system(x))), result)


@checks(mcmillan_degree)
def degree(result: int, x: object) -> bool:
    value = as_system(x)
    if not value.is_exact:
        return is_count(mcmillan_degree(value, tol=asked()), result)
    infinite = -sum(order for order in orders_at_infinity(value) if order < 0)
    return is_count(mcmillan_poles(exact_transfer(value)).degree + infinite, result)


@checks(stability.is_stable)
def is_stable(result: bool, x: object, region: object) -> bool:
    """The function locates the roots, so for exact input a table is the witness."""
    value = stability.judged(x)
    if value.is_exact:
        p = value if isinstance(value, Poly) else (exact_zeros if isinstance(value, PolyMatrix) else exact_poles)(value)
        return is_verdict(passes_table(p._in(value.variable), as_region(region, value.variable)), result)
    if result and isinstance(value, StateSpace) and not value.is_descriptor:
        # Eigenvalues in floats cannot confirm a close verdict, but they can refute one that is far off.
        modes = np.array(rough_roots(value._blocks[0]), dtype=complex)
        slack = loose() ** 0.5 * np.abs(modes).max(initial=0)
        for part in as_region(region, value.variable).parts:
            if any(mode not in part and abs(mode - part._nearest(mode)) > slack for mode in modes):
                return False
    return is_verdict(stability.is_stable(value, region, tol=asked()), result)


def _is_table(result: stability.StabilityTable, p: object, region: Region) -> bool:
    return concerns({"polynomial": as_poly(p), "_region": region}, result) and result._has_true_rows(asked())


@checks(stability.routh)
def routh(result: stability.StabilityTable, p: object) -> bool:
    return _is_table(result, p, HalfPlane())


@checks(stability.jury)
def jury(result: stability.StabilityTable, p: object) -> bool:
    return _is_table(result, stability.jury_polynomial(p), Disc())
