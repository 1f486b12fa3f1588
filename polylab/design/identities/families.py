"""Families of polynomials. A verdict here comes from Routh's or Jury's table; the designs locate the roots."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import HalfPlane, Region
from polylab.identities.basic import identical, is_near, restates
from polylab.identities.tolerance import accepted, loose
from polylab.results.stability import INSIDE
from polylab.solvers.scalar.roots import locate
from polylab.steps.log import SILENT
from polylab.textbook.scalar.regions import tabulate


def passes_table(p: Poly, region: Region) -> bool:
    """Whether `p` is stable. In floats a table is not to be trusted, so there the roots decide."""
    if not p:
        return False
    if not p.is_exact:
        return all(root.place == INSIDE for root in locate(p, region, quiet=True))
    tables = [tabulate(SILENT, p.monic(), part) for part in region.parts]
    return all(table is not None and table.counts is not None and not any(table.counts[1:]) for table in tables)


def fails(p: Poly, region: Region) -> bool:
    """Whether `p` is not stable. A member with a root on the boundary may have been rounded to just inside it."""
    if p.is_exact or not p:
        return not passes_table(p, region)
    return any(root.place != INSIDE for root in locate(p, region, accepted(), quiet=True))


def is_corner(lower: Poly, upper: Poly, number: int, K: Poly) -> bool:
    """At `iω` the real part of `K` is the least or the greatest in the family, and so is its imaginary part."""
    greatest = [(False, False), (True, True), (True, False), (False, True)][number - 1]
    size = max(lower.degree, upper.degree) + 1
    # The power n of iω has the sign (-1)^(n // 2), and is real for even n.
    bounds = [upper if greatest[n % 2] == (n // 2 % 2 == 0) else lower for n in range(size)]
    return identical(lower._like([bound._at(n) for n, bound in enumerate(bounds)]), K)


def are_corners(lower: Poly, upper: Poly, *four: Poly) -> bool:
    return len(four) == 4 and all(is_corner(lower, upper, number, K) for number, K in enumerate(four, 1))


def is_judged_corner(lower: Poly, upper: Poly, number: int, stable: bool, K: Poly) -> bool:
    return is_corner(lower, upper, number, K) and passes_table(K, HalfPlane()) == stable


def is_between(corners: Sequence[Poly], p: Poly) -> bool:
    """Each coefficient lies within those of the corners."""
    powers = range(max(each.degree for each in (p, *corners)) + 1)
    return all(min(K._at(n) for K in corners) <= p._at(n) <= max(K._at(n) for K in corners) for n in powers)


def is_on_edge(first: Poly, second: Poly, p: Poly) -> bool:
    if not p.is_exact:
        first, second = first.numeric(), second.numeric()
    along = second - first
    if not along:
        return is_near(first, p, accepted())
    power = max(range(along.degree + 1), key=lambda n: abs(along._at(n)))
    share = (p - first)._at(power) / along._at(power)
    margin = 0 if p.is_exact else loose()
    return -margin <= share <= 1 + margin and is_near(first + along * constant(share), p, accepted())


def are_judged_vertices(given: tuple[Poly, ...], region: Region, stable: bool, *shown: Poly) -> bool:
    return identical(given, shown) and all(passes_table(p.exact(), region) for p in shown) == stable


def is_stable_edge(first: Poly, second: Poly, region: Region, *shown: Poly) -> bool:
    """The step shows the two ends, and members spread along the edge are stable."""
    members = (first.exact() + (second.exact() - first.exact()) * fmpq(n, 8) for n in range(1, 8))
    return restates(first, second, *shown) and all(passes_table(member, region) for member in members)


def fails_on_edge(first: Poly, second: Poly, region: Region, p: Poly) -> bool:
    return is_on_edge(first, second, p) and fails(p, region)


def has_each_root_once(critical: fmpq_poly, name: str, g: Poly) -> bool:
    """`g` is `critical` over its gcd with its derivative, scaled to whole coefficients without a common factor."""
    simple = (critical // critical.gcd(critical.derivative())).numer()
    primitive = fmpq_poly(simple) / simple.content()
    return (g.degree <= 0 or g.variable == name) and g._raw == primitive * (1 if simple[simple.degree()] > 0 else -1)


def is_judged_member(family: Poly, name: str, value: fmpq, region: Region, stable: bool, p: Poly) -> bool:
    member = family.subs(**{name: value}) if family.parameters else family
    return identical(member, p) and passes_table(p, region) == stable
