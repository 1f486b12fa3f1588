"""Where the roots of a polynomial lie."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from polylab.algebra.regions import Disc, HalfPlane, OutsideDisc, Region
from polylab.notation.printing import Printed, counted
from polylab.results.base import words

INSIDE, BOUNDARY, OUTSIDE = 1, 0, -1

_PLACES: dict[Region, tuple[str, str]] = {
    HalfPlane(): ("on the imaginary axis", "in the right half-plane"),
    Disc(): ("on the unit circle", "outside the unit circle"),
    OutsideDisc(): ("on the unit circle", "inside the unit circle"),
}


class Root(NamedTuple):
    """A root, and its `place` with respect to a region: INSIDE, BOUNDARY or OUTSIDE."""

    value: complex
    multiplicity: int
    place: int


@dataclass(frozen=True)
class RootCount:
    """How many roots, with multiplicity, lie `inside` the region, on its `boundary` and `outside` it."""

    region: Region
    inside: int
    boundary: int
    outside: int

    @classmethod
    def of(cls, roots: Iterable[Root], region: Region) -> RootCount:
        totals = dict.fromkeys((INSIDE, BOUNDARY, OUTSIDE), 0)
        for root in roots:
            totals[root.place] += root.multiplicity
        return cls(region, *totals.values())

    @property
    def is_stable(self) -> bool:
        """Whether every root is inside."""
        return not (self.boundary or self.outside)

    def describe(self, noun: str = "root") -> str:
        """The verdict in words."""
        if self.is_stable:
            subject = {0: f"there are no {noun}s", 1: f"the only {noun} lies", 2: f"both {noun}s lie"}
            return f"stable: {subject.get(self.inside, f'all {self.inside} {noun}s lie')}" + (
                f" {self.region._where()}" if self.inside else ""
            )
        return f"{'unstable' if self.outside else 'not stable'}: {self.misplaced(noun)}"

    def misplaced(self, noun: str = "root") -> str:
        """Those that are not inside, in words: "2 roots on the imaginary axis"."""
        edged = Disc(self.region.radius, self.region.center) if isinstance(self.region, OutsideDisc) else self.region
        on, out = _PLACES.get(self.region, (f"on the boundary of {edged}", self.region._where(inside=False)))
        places = (self.outside, out), (self.boundary, on)
        return " and ".join(f"{counted(count, noun)} {place}" for count, place in places if count)

    def _printed(self) -> Printed:
        """So that it can be the state of a step."""
        return words(self.describe())

    def __repr__(self) -> str:
        return self.describe()
