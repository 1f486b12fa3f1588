"""Open regions of the complex plane, symmetric about the real axis, in which roots are wanted."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb, fmpq

from polylab.algebra.convert import as_number, as_real, described
from polylab.algebra.poly import Poly, public
from polylab.algebra.scalars import to_float
from polylab.errors import InputError


def _rational(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


def _like(number: Fraction, sample: Any) -> Any:
    """`number` in the arithmetic of `sample`: FLINT's intervals, or floats."""
    return arb(_rational(number)) if isinstance(sample, arb) else float(number)


class Region:
    """An open set of the plane. `a & b` is the intersection, and `point in region` tests a number in floats.

    >>> region = HalfPlane(-1) & Disc(3)
    >>> -2 + 1j in region, "-2 + 3i" in region
    (True, False)
    """

    @property
    def parts(self) -> tuple[Region, ...]:
        """The simple regions whose intersection this is."""
        return (self,)

    def _margin(self, x: Any, y: Any) -> Any:
        """Positive inside, zero on the boundary and negative outside, at `x + iy`."""
        raise NotImplementedError

    def _nearest(self, point: complex) -> complex:
        """The point of the boundary that is nearest."""
        raise NotImplementedError

    def _where(self, inside: bool = True) -> str:
        """Where a point lies that is inside, or outside: "in the unit disc"."""
        return f"{'in' if inside else 'outside'} {self}"

    def __and__(self, other: Region) -> Region:
        return Intersection((*self.parts, *other.parts)) if isinstance(other, Region) else NotImplemented

    def __contains__(self, point: Any) -> bool:
        number = complex(to_float(as_number(point, "the point")) if isinstance(point, str | Poly) else point)
        return all(part._margin(number.real, number.imag) > 0 for part in self.parts)


@dataclass(frozen=True, init=False)
class HalfPlane(Region):
    """The points with real part below `boundary`. With the default it is Hurwitz's region.

    >>> print(HalfPlane(-2))
    the half-plane Re < -2
    """

    boundary: Fraction

    def __init__(self, boundary: Any = 0) -> None:
        object.__setattr__(self, "boundary", public(as_real(boundary, "boundary")))

    def __str__(self) -> str:
        return f"the half-plane Re < {self.boundary}" if self.boundary else "the open left half-plane"

    def _margin(self, x: Any, y: Any) -> Any:
        return _like(self.boundary, x) - x

    def _nearest(self, point: complex) -> complex:
        return complex(self.boundary, point.imag)


@dataclass(frozen=True, init=False)
class Circular(Region):
    """One side of a circle whose centre is on the real axis."""

    radius: Fraction
    center: Fraction

    def __init__(self, radius: Any = 1, center: Any = 0) -> None:
        object.__setattr__(self, "radius", public(as_real(radius, "radius")))
        object.__setattr__(self, "center", public(as_real(center, "center")))
        if self.radius <= 0:
            raise InputError(f"radius must be positive; got {self.radius}")

    def _named(self, noun: str) -> str:
        if (self.radius, self.center) == (1, 0):
            return f"the unit {noun}"
        return f"the {noun} of radius {self.radius} about {self.center}"

    def _depth(self, x: Any, y: Any) -> Any:
        offset = x - _like(self.center, x)
        return _like(self.radius**2, x) - offset * offset - y * y

    def _nearest(self, point: complex) -> complex:
        offset = point - float(self.center)
        return float(self.center) + float(self.radius) * (offset / abs(offset) if offset else 1)


class Disc(Circular):
    """The inside of a circle. With the defaults it is Schur's region.

    >>> 0.5j in Disc(), 0.5j in Disc("1/2")
    (True, False)
    """

    def __str__(self) -> str:
        return self._named("disc")

    def _margin(self, x: Any, y: Any) -> Any:
        return self._depth(x, y)


class OutsideDisc(Circular):
    """The outside of a circle. With the defaults it is the stable region of the delay operator `d`.

    >>> 2 in OutsideDisc()
    True
    """

    def __str__(self) -> str:
        return f"the outside of {self._named('circle')}"

    def _where(self, inside: bool = True) -> str:
        return f"{'outside' if inside else 'inside'} {self._named('circle')}"

    def _margin(self, x: Any, y: Any) -> Any:
        return -self._depth(x, y)


@dataclass(frozen=True, init=False)
class Sector(Region):
    """The points of the left half-plane whose damping ratio, `-Re/|·|`, is above `damping`.

    >>> -2 + 1j in Sector("1/2") & HalfPlane(-1)
    True
    """

    damping: Fraction

    def __init__(self, damping: Any) -> None:
        object.__setattr__(self, "damping", public(as_real(damping, "damping")))
        if not 0 < self.damping < 1:
            raise InputError(f"damping must lie strictly between 0 and 1; got {self.damping}")

    def __str__(self) -> str:
        return f"the sector of damping above {self.damping}"

    @property
    def _edge(self) -> complex:
        """The direction of the upper edge."""
        return complex(-self.damping, np.sqrt(float(1 - self.damping**2)))

    def _margin(self, x: Any, y: Any) -> Any:
        return -x * abs(x) - _like(self.damping**2, x) * (x * x + y * y)

    def _nearest(self, point: complex) -> complex:
        edge = self._edge if point.imag >= 0 else self._edge.conjugate()
        return edge * max((point / edge).real, 0)


@dataclass(frozen=True)
class Intersection(Region):
    regions: tuple[Region, ...]

    @property
    def parts(self) -> tuple[Region, ...]:
        return self.regions

    def __str__(self) -> str:
        return f"the intersection of {' and '.join(map(str, self.regions))}"

    def _where(self, inside: bool = True) -> str:
        return (" and " if inside else " or ").join(part._where(inside) for part in self.regions)


_NAMED = {"s": HalfPlane, "hurwitz": HalfPlane, "z": Disc, "schur": Disc, "d": OutsideDisc}


def as_region(region: Any, variable: str) -> Region:
    """A region from itself or from its name. With `None`, the variable decides; any but z and d is like s."""
    if isinstance(region, Region):
        return region
    if region is None:
        return _NAMED.get(variable, HalfPlane)()
    if isinstance(region, str | Poly) and str(region).lower() in _NAMED:
        return _NAMED[str(region).lower()]()
    got = repr(region) if isinstance(region, str) else described(region)
    raise InputError(f"region must be 'hurwitz', 'schur', 'd', or a HalfPlane, Disc, OutsideDisc or Sector; got {got}")
