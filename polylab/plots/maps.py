"""Poles, zeros and root loci, put on a plane."""

from __future__ import annotations

from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.regions import Region
from polylab.plots.plane import Plane
from polylab.solvers.scalar.roots import locate, located
from polylab.systems.locus import RootLocus

FRACTION_LEGEND = {
    "inside": "stable pole",
    "boundary": "pole on the edge",
    "outside": "unstable pole",
    "zero": "zero",
    "hidden": "hidden mode",
}


def pole_zero_map(plane: Plane, fraction: PolyFraction, region: Region) -> None:
    hidden, top, bottom = cofactors(fraction.numerator, fraction.denominator)
    plane.roots(locate(bottom, region, quiet=True))
    plane.spots("zero", located(top) if top else [])
    plane.spots("hidden", located(hidden))


def draw_locus(plane: Plane, locus: RootLocus) -> None:
    """The branches, with the open loop's poles and zeros."""
    plane.spots("open pole", located(locus.loop.denominator))
    plane.spots("zero", located(locus.loop.numerator) if locus.loop else [])
    plane.add("locus", plane.branches(locus.branches))
