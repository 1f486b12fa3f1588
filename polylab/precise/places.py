"""Where the roots of a polynomial that was computed from floats lie, with respect to a region."""

from __future__ import annotations

from flint import acb, fmpq_poly

from polylab.algebra.poly import from_flint
from polylab.algebra.regions import Region
from polylab.exact import roots as exact
from polylab.precise.roots import distance_to_root
from polylab.precise.shaken import Shaken
from polylab.results.stability import BOUNDARY, Root

_ON_THE_WAY = (0.0, 0.17, 0.41, 0.69)
"""Shares of the way from the boundary to a root. The root can reach the boundary only if it can reach each of these."""


def _can_reach_boundary(p: Shaken[fmpq_poly], root: complex, region: Region, tol: float) -> bool:
    nearest = region._nearest(root)
    return all(distance_to_root(p, acb(nearest + share * (root - nearest))) <= tol for share in _ON_THE_WAY)


def locate(p: Shaken[fmpq_poly], region: Region, tol: float) -> tuple[list[Root], list[Root]]:
    """The roots whose place is certain, and those that a change of `tol` in the data can carry to the boundary.

    Each has the place that it has for the stored numbers. One that is exactly on the boundary is certain.
    """
    certain: list[Root] = []
    doubtful: list[Root] = []
    for root in exact.locate(from_flint(p.stored, "s"), region):
        is_near = root.place != BOUNDARY and any(_can_reach_boundary(p, root.value, part, tol) for part in region.parts)
        (doubtful if is_near else certain).append(root)
    return certain, doubtful
