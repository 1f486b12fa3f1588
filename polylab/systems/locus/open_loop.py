"""An open loop as the rules of the root locus need it: exact, in lowest terms, and with its roots."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import fraction_of
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.regions import as_region
from polylab.algebra.scalars import to_exact
from polylab.results.stability import BOUNDARY, Root
from polylab.solvers.scalar.roots import locate, located

_ROUND_OFF = 1e-6
"""How far rounding may have moved a repeated root, or one on the stability boundary."""
Roots = list[tuple[complex, int]]


class OpenLoop(NamedTuple):
    """`b/a`, where both are real and coprime."""

    a: Poly
    b: Poly
    poles: Roots
    zeros: Roots

    @property
    def variable(self) -> str:
        return self.a.variable

    @property
    def is_discrete(self) -> bool:
        return self.variable in ("z", "d")

    @property
    def excess(self) -> int:
        """Of poles over zeros."""
        return self.a.degree - self.b.degree

    @property
    def phase(self) -> int:
        """What the angles from the zeros less those from the poles add up to on the locus, in degrees."""
        return 180 if self.a._lead * self.b._lead > 0 else 0

    def gain_at(self, point: complex) -> complex:
        """The `k` for which the point is a root of `a + k·b`. An imaginary part that is round-off is dropped."""
        gain = complex(fraction_of(-self.a, self.b)(np.array([point]))[0])
        return gain.real if abs(gain.imag) <= 1e-9 * abs(gain) else gain

    def room_at(self, point: complex) -> float:
        """The distance to the nearest pole or zero elsewhere."""
        return min((abs(point - root) for root, _ in self.poles + self.zeros if root != point), default=1.0)

    def outward(self, point: complex) -> complex:
        """The direction that leaves the stable region at a point of its boundary."""
        return {"z": point, "d": -point}.get(self.variable, 1)


def is_positive(gain: complex) -> bool:
    return not gain.imag and gain.real > 0


def without_roots_of(p: Poly, other: Poly) -> Poly:
    while True:
        common, rest, _ = cofactors(p, other)
        if common.degree < 1:
            return p
        p = rest


def _rebuilt_factor(root: Root, x: Poly) -> Poly:
    """The real factor with this root, which is put on the stability boundary if round-off took it from there."""
    sigma, omega = to_exact(root.value.real), to_exact(root.value.imag)
    size = sigma**2 + omega**2
    if root.place == BOUNDARY and x.variable in ("z", "d"):
        if abs(abs(root.value) - 1) < _ROUND_OFF:
            size = 1
            sigma = sigma if omega else round(root.value.real)
    elif root.place == BOUNDARY and abs(root.value.real) <= _ROUND_OFF * abs(root.value):
        sigma = 0
    return x**2 - 2 * sigma * x + size if omega else x - sigma


def _pattern(roots: list[Root]) -> list[tuple[int, int]]:
    return sorted((root.multiplicity, root.place) for root in roots)


def as_meant(p: Poly) -> Poly:
    """An exact polynomial that has the repeated roots, and the roots on the boundary, which floats have only nearly."""
    if p.is_exact:
        return p
    region = as_region(None, p.variable)
    roots = locate(p, region, quiet=True)
    product = constant(to_exact(p._lead), p.variable)
    simplest = p.monic().exact()
    if _pattern(roots) == _pattern(locate(simplest, region)):
        return product * simplest
    for root in roots:
        if root.value.imag >= 0:
            product *= _rebuilt_factor(root, generator(p.variable)) ** root.multiplicity
    return product


def open_loop(a: Poly, b: Poly) -> OpenLoop:
    _, a, b = cofactors(as_meant(a), as_meant(b))
    return OpenLoop(a, b, located(a), located(b))
