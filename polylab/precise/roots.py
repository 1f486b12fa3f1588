"""The roots of a polynomial that was computed from floats, and which of them the data cannot tell apart."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import acb, acb_poly, arb, arb_mat, arb_poly, ctx, fmpq_poly

from polylab.algebra.kernels.approximate import DEFAULT_TOLERANCE
from polylab.exact import isolation
from polylab.precise.balls import value_at
from polylab.precise.decisions import LAST_DIGITS, TooFewBits, distance_from_zero
from polylab.precise.shaken import Shaken

_ROOT_BITS = 128


class Root(NamedTuple):
    value: acb
    multiplicity: int


Cluster = list[Root]


def stored_roots(p: fmpq_poly) -> list[Root]:
    """The distinct roots. The complex ones stand in pairs that are conjugate to the last bit."""
    roots = []
    with ctx.workprec(_ROOT_BITS):
        for factor, multiplicity in p.factor_squarefree()[1]:
            for box in isolation.boxes(factor.numer()):
                if box.imag == 0:
                    roots.append(Root(box.mid(), multiplicity))
                elif box.imag > 0:
                    roots += [Root(box.mid(), multiplicity), Root(box.mid().conjugate(exact=True), multiplicity)]
    return roots


def distance_to_root(p: Shaken[fmpq_poly], point: acb) -> float:
    """The relative change of the data that would make this point a root."""
    values = p.map(lambda copy: value_at(copy, point))
    with ctx.workprec(_ROOT_BITS):
        return distance_from_zero(values)


def _neighbours(points: list[complex]) -> Iterator[tuple[int, int]]:
    """The edges of the shortest tree that joins the points, by Prim's method."""
    places = np.array(points)
    outside = np.ones(len(points), dtype=bool)
    gaps = np.full(len(points), np.inf)
    nearest = np.zeros(len(points), dtype=int)
    newest = 0
    for _ in range(len(points) - 1):
        outside[newest] = False
        lengths = np.abs(places - places[newest])
        nearest[lengths < gaps] = newest
        gaps = np.minimum(gaps, lengths)
        newest = int(np.where(outside, gaps, np.inf).argmin())
        yield int(nearest[newest]), newest


def _centre(cluster: Cluster) -> acb:
    with ctx.workprec(2 * _ROOT_BITS):
        total = sum((root.value * root.multiplicity for root in cluster), acb(0))
        return (total / sum(root.multiplicity for root in cluster)).mid()


def _mirror_images(roots: list[Root]) -> list[int]:
    """For each root of `stored_roots`, the index of its conjugate."""
    return [n + (root.value.imag > 0) - (root.value.imag < 0) for n, root in enumerate(roots)]


def clusters(p: Shaken[fmpq_poly], roots: list[Root], tol: float) -> list[Cluster]:
    """Two neighbours are in one cluster if a change of `tol` in the data can put a root midway between them.

    A cluster is its own mirror image, or lies in the upper half-plane and stands for its mirror image too.
    """
    labels = np.arange(len(roots))
    mirror = _mirror_images(roots)
    for first, second in _neighbours([complex(root.value) for root in roots]):
        middle = _centre([Root(roots[first].value, 1), Root(roots[second].value, 1)])
        if distance_to_root(p, middle) <= tol:
            labels[labels == labels[first]] = labels[second]
            labels[labels == labels[mirror[first]]] = labels[mirror[second]]
    found = [[roots[n] for n in np.flatnonzero(labels == label)] for label in np.unique(labels)]
    return [cluster for cluster in found if not all(root.value.imag < 0 for root in cluster)]


def _is_upper(cluster: Cluster) -> bool:
    return all(root.value.imag > 0 for root in cluster)


def _is_one_root(p: Shaken[fmpq_poly], cluster: Cluster, tol: float, largest: float) -> bool:
    """Whether the derivatives vanish at the centre as they would at a repeated root. The last one does by itself."""
    centre = _centre(cluster)
    count = sum(root.multiplicity for root in cluster)
    # Among a crowd, even distant roots pass that test. They are better given as the stored numbers have them.
    if max(abs(complex(root.value - centre)) for root in cluster) > 30 * tol ** (1 / count) * largest:
        return False
    for _ in range(count - 1):
        if distance_to_root(p, centre) > tol:
            return False
        p = p.map(fmpq_poly.derivative)
    return True


def _without_noise(p: Shaken[fmpq_poly], root: complex) -> complex:
    """With zero for a real part that is only round-off."""
    is_tiny = 0 < abs(root.real) < 1e-13 * abs(root)
    return complex(0, root.imag) if is_tiny and distance_to_root(p, acb(0, root.imag)) <= LAST_DIGITS else root


def merging_tolerance(tol: float) -> float:
    """Roots are merged only if round-off can have split them, unless the user says that the data are coarser."""
    return tol if tol > DEFAULT_TOLERANCE else min(tol, LAST_DIGITS)


def distinct_roots(p: Shaken[fmpq_poly], tol: float = LAST_DIGITS) -> list[tuple[complex, int]]:
    """The roots with their multiplicities. A cluster is one root only if a change of `tol` in the data makes it so."""
    at_origin = 0
    while p.stored.degree() > 0 and distance_to_root(p, acb(0)) <= min(tol, LAST_DIGITS):
        p = p.map(lambda copy: copy.right_shift(1))
        at_origin += 1
    found = [(0j, at_origin)] if at_origin else []
    roots = stored_roots(p.stored)
    largest = max((abs(complex(root.value)) for root in roots), default=0.0)
    for cluster in clusters(p, roots, tol):
        is_upper = _is_upper(cluster)
        if len(cluster) > 1 and _is_one_root(p, cluster, tol, largest):
            centre = _centre(cluster)
            cluster = [Root(centre if is_upper else acb(centre.real), sum(root.multiplicity for root in cluster))]
        for root in cluster:
            value = _without_noise(p, complex(root.value))
            found.append((value, root.multiplicity))
            if is_upper:
                found.append((value.conjugate(), root.multiplicity))
    return found


def midpoints(p: arb_poly) -> arb_poly:
    return arb_poly([c.mid() for c in p.coeffs()])


def modular_quotient(p: arb_poly, divisor: arb_poly, modulus: arb_poly) -> arb_poly:
    """The `x` of lower degree than the modulus for which `divisor · x - p` is a multiple of it."""
    size = modulus.degree()
    columns = [divisor % modulus]
    while len(columns) < size:
        columns.append(columns[-1].left_shift(1) % modulus)
    matrix = arb_mat([[column[power] for column in columns] for power in range(size)])
    rest = p % modulus
    return arb_poly(matrix.solve(arb_mat([[rest[power]] for power in range(size)])).entries())


def _refined(p: arb_poly, factor: arb_poly) -> arb_poly:
    """The monic factor of `p` that lies near this one, by Newton's method. Its radius is that of the last step."""
    for _ in range(ctx.prec.bit_length() + 4):
        cofactor, rest = divmod(p, factor)
        step = modular_quotient(rest, cofactor, factor)
        better = factor + step
        last_bit = arb(2) ** (4 - ctx.prec)
        if all(not abs(c) > abs(factor[power]) * last_bit for power, c in enumerate(step.coeffs())):
            return better
        factor = midpoints(better)
    raise TooFewBits


def real_factors(p: Shaken[fmpq_poly], found: list[Cluster]) -> list[Shaken[arb_poly]]:
    """For each cluster, the real monic factor with its roots.

    The roots within a cluster may be very sensitive to the data, but the coefficients of their factor are not.
    """
    whole = p.map(arb_poly)
    factors = []
    for cluster in found:
        values = [root.value for root in cluster for _ in range(root.multiplicity)]
        if _is_upper(cluster):
            values += [value.conjugate() for value in values]
        guess = arb_poly([c.real.mid() for c in acb_poly.from_roots(values).coeffs()])
        factors.append(whole.map(partial(_refined, factor=guess)))
    return factors


def separate_clusters(p: Shaken[fmpq_poly], tol: float) -> list[Cluster]:
    """Clusters so far apart that the sensitivity of their factors cannot decide a question at this tolerance."""
    reach = max(min(1e3 * tol, tol**0.5), 1e-12)
    return clusters(p, stored_roots(p.stored), reach)
