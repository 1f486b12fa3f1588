"""Interval polynomials by Kharitonov's theorem, polytopes by the edge theorem, and the value sets of both."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import fmpq

from polylab.algebra.convert import as_poly, as_polys, as_real, require_numbers, vocabulary_of
from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import Circular, HalfPlane, Region, as_region
from polylab.algebra.scalars import parameter
from polylab.design.identities.families import (
    are_corners,
    are_judged_vertices,
    fails,
    fails_on_edge,
    is_between,
    is_judged_corner,
    is_on_edge,
    is_stable_edge,
    passes_table,
)
from polylab.design.robust.intervals import Point, cut
from polylab.design.targets import is_list
from polylab.errors import InputError, LimitExceeded
from polylab.identities.basic import concerns
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed, counted
from polylab.results.base import Result, words
from polylab.solvers.explain import explainable
from polylab.solvers.stability import is_stable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log

_MOST_EDGES = 2_000
_PATTERNS = ("LLUU", "UULL", "ULLU", "LUUL")
"""For each of Kharitonov's polynomials, the bound that it takes at the powers 0 to 3; after that it repeats."""


def _cross(u: Any, v: Any) -> Any:
    return u.real * v.imag - u.imag * v.real


def hull(points: Any) -> Any:
    """The corners of the convex hull, anticlockwise. Unlike Qhull, it takes a segment or a single point."""
    ordered = sorted(set(map(complex, points)), key=lambda point: (point.real, point.imag))
    corners: list[complex] = []
    for run in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in run:
            while len(chain) > 1 and _cross(chain[-1] - chain[-2], point - chain[-2]) <= 0:
                chain.pop()
            chain.append(point)
        corners += chain[:-1]
    return np.array(corners or ordered)


def clearance(corners: Any) -> float:
    """The distance from the origin to a convex polygon; 0 if it is inside."""
    sides = np.roll(corners, -1) - corners
    if len(corners) > 2 and (_cross(sides, -corners) >= 0).all():
        return 0.0
    along = np.clip((-corners * sides.conj()).real / np.maximum(np.abs(sides) ** 2, 1e-300), 0, 1)
    return float(np.abs(corners + along * sides).min())


def _stable(p: Poly, region: Region) -> bool:
    return bool(p) and is_stable(p, region)


@dataclass(frozen=True, repr=False)
class Family(Result):
    """A convex set of polynomials. `counterexample` is a member that is not stable, or `None`.

    As a truth value, a family is its `is_stable`.
    """

    polynomials: tuple[Poly, ...]
    """Kharitonov's four, or the vertices of a polytope."""
    region: Region
    is_stable: bool
    counterexample: Poly | None
    _edges: tuple[tuple[int, int], ...] | None
    """`None` for an interval polynomial."""

    def __bool__(self) -> bool:
        return self.is_stable

    @property
    def loses_degree(self) -> bool:
        """Whether the leading coefficient vanishes in some member."""
        degree = max(p.degree for p in self.polynomials)
        leading = [p._at(degree) for p in self.polynomials]
        return bool(min(leading) <= 0 <= max(leading))

    def boundary(self, frequency: Any) -> Any:
        """The point of the region's edge at a frequency: `iω`, or on a circle the angle `ω`."""
        if isinstance(self.region, Circular):
            return float(self.region.center) + float(self.region.radius) * np.exp(1j * frequency)
        if not isinstance(self.region, HalfPlane):
            raise InputError("a value set is taken along the edge of a half-plane or a disc")
        return float(self.region.boundary) + 1j * frequency

    def value_set(self, frequency: Any) -> Any:
        """The corners of the polygon that the members' values fill at this frequency, as a complex array."""
        where = np.array([self.boundary(float(as_real(frequency, "frequency")))])
        return hull(np.concatenate([p(where) for p in self.polynomials]))

    def excludes_zero(self, frequency: Any) -> bool:
        """Whether no member has a root at this frequency, to within round-off."""
        corners = self.value_set(frequency)
        return bool(clearance(corners) > 1e-12 * np.abs(corners).max())

    def _scaled(self, size: Any) -> Family:
        """Grown about its centre by a factor that is not negative."""
        exact = [p.exact() for p in self.polynomials]
        centre = sum(exact[1:], exact[0]) * fmpq(1, len(exact))
        moved = [centre + (p - centre) * size for p in exact]
        if self._edges is not None:
            return _by_edges(SILENT, moved, self._edges, self.region)
        powers = range(max(p.degree for p in moved) + 1)
        return kharitonov(*(centre._like(end(p._at(n) for p in moved) for n in powers) for end in (min, max)))

    def verify(self) -> bool:
        """Whether the counterexample is a member that is not stable, or else the vertices and all edges are stable."""
        vertices, bad = self.polynomials, self.counterexample
        if self.is_stable != (bad is None):
            return False
        if bad is not None:
            return self._has_member(bad) and fails(bad, self.region)
        if self._edges is None:
            # The sum of two corners is twice a member. It shows a family of constants that holds zero.
            pairs = itertools.combinations_with_replacement(vertices, 2)
            return all(passes_table(p + q, self.region) for p, q in pairs)
        exact = [vertex.exact() for vertex in vertices]
        if not all(passes_table(vertex, self.region) for vertex in exact):
            return False
        return all(_failure(exact[i], exact[j], self.region) is None for i, j in self._edges)

    def _has_member(self, p: Poly) -> bool:
        """Of a polytope, only the vertices and the edges are searched, as a counterexample is found there."""
        if self._edges is None:
            return is_between(self.polynomials, p)
        ends = [*self._edges, *((i, i) for i in range(len(self.polynomials)))]
        return any(is_on_edge(self.polynomials[i], self.polynomials[j], p) for i, j in ends)

    def _lines(self) -> list[Printed]:
        test = "Kharitonov's theorem" if self._edges is None else "the edge theorem"
        lines = [words(f"{'every' if self.is_stable else 'not every'} member is stable, by {test}")]
        if self._edges is None:
            lines += [formula(f"K_{number} = {{}}", p) for number, p in enumerate(self.polynomials, 1)]
        if self.counterexample is not None:
            lines.append(formula(r"\text{not stable: }{}", self.counterexample))
        return lines + [words("the degree drops in some members")] * self.loses_degree


def _members(named: Mapping[str, Any]) -> list[Poly]:
    members = as_polys(named)
    for p in members:
        require_numbers(p, "stability")
        if not p.is_real:
            raise InputError(f"a family has real coefficients, and {p} has not")
    return [p._in(max(members, key=lambda p: p.degree).variable) for p in members]


@explainable
def kharitonov(log: Log, lower: Any, upper: Any) -> Family:
    """Whether every polynomial with coefficients between those of `lower` and `upper` is Hurwitz stable.

    Four of them decide, also where the leading coefficient may vanish. They are the result's `.polynomials`. The
    theorem is false in discrete time and for other regions, where `polytope` serves.

    >>> kharitonov("s^3 + 4s^2 + 3s + 1", "s^3 + 5s^2 + 4s + 13").counterexample
    s^3 + 4*s^2 + 3*s + 13
    """
    bounds = dict(zip("LU", _members({"lower": lower, "upper": upper}), strict=True))
    lower, upper = bounds.values()
    if lower.variable in ("z", "d"):
        raise InputError(f"Kharitonov's theorem is false in {lower.variable}: use polytope")
    size = max(lower.degree, upper.degree) + 1
    if (power := next((n for n in range(size) if lower._at(n) > upper._at(n)), None)) is not None:
        raise InputError(f"at the power {power}, the coefficient of lower is above that of upper")
    log.title(say("Is every polynomial between ${}$ and ${}$ stable?", lower, upper))
    four = tuple(lower._like(bounds[pattern[n % 4]]._at(n) for n in range(size)) for pattern in _PATTERNS)
    log.step(
        say("From the constant term up, take two lower bounds and two upper ones by turns, in the four possible ways."),
        say("At every frequency the values of the family fill a rectangle, and these four are its corners."),
        Facts(**{f"K_{number}": p for number, p in enumerate(four, 1)}),
        check=Claim(are_corners, lower, upper),
    )
    unstable = [lower * 0] if size == 1 and lower._at(0) <= 0 <= upper._at(0) else []
    for number, p in enumerate(four, 1):
        stable = _stable(p, HalfPlane())
        unstable += [p] * (not stable)
        log.step(
            say("$K_{}$ is {}.", number, "stable" if stable else "not stable"),
            say("Routh's table shows it." if p else "It is zero."),
            Facts(**{f"K_{number}": p}),
            check=Claim(is_judged_corner, lower, upper, number, stable),
        )
    result = Family(four, HalfPlane(), not unstable, unstable[0] if unstable else None, None)
    log.step(
        say("The four decide for all."),
        say("The rectangle cannot reach 0 before a corner fails."),
        result,
        check=Claim(concerns, {"polynomials": four, "region": HalfPlane(), "_edges": None}),
    )
    return result


def _box(p: Any, bounds: Any) -> tuple[list[Poly], list[tuple[int, int]]]:
    """The members at the corners of the box of parameters, and the pairs of them that differ in one."""
    if not isinstance(bounds, Mapping) or not all(is_list(x) and len(x) == 2 for x in bounds.values()):
        raise InputError('bounds gives each parameter its two ends, as in {"m": (1, 2)}')
    p = as_poly(p, vocabulary_of(None, list(bounds)), "p")
    ends = {str(name): [as_real(end, f"a bound of {name}") for end in pair] for name, pair in bounds.items()}
    if odd := sorted(set(p.parameters) ^ set(ends)):
        raise InputError(f"{odd[0]} must occur both in the polynomial and in the bounds")
    if len(ends) * 2 ** (len(ends) - 1) > _MOST_EDGES:
        raise LimitExceeded(f"the polytope has more than {_MOST_EDGES:,} edges")
    for name in ends:
        if (p.subs(**{name: constant(parameter(name)) + 1}) - p).parameters:
            raise InputError(f"the coefficients are not affine in {name}, so the family is not a polytope")
    vertices = [p.subs(**dict(zip(ends, corner, strict=True))) for corner in itertools.product(*ends.values())]
    return vertices, [(i, i | 1 << bit) for i in range(len(vertices)) for bit in range(len(ends)) if not i >> bit & 1]


def _within(point: Point) -> bool:
    return bool(point.high >= 0 and point.low <= 1)


def _failure(first: Poly, second: Poly, region: Region) -> Poly | None:
    """A member of the edge between two stable polynomials that is not stable. At an irrational place it is rounded."""
    if first == second:
        return None
    name = "t" if first.variable != "t" else "u"
    found = cut(SILENT, first + (second - first) * constant(parameter(name)), name, region)
    places: list[Any] = [x for x, stable in zip(found.samples, found.cells, strict=True) if not stable and 0 < x < 1]
    for point, stable in zip(found.points, found.at_points, strict=True):
        if not stable and _within(point):
            rational = point.polynomial.degree() == 1
            places.append(-point.polynomial[0] / point.polynomial[1] if rational else float(point.low))
    return first + (second - first) * constant(places[0]) if places else None


@explainable
def polytope(log: Log, p: Any, bounds: Any = None, region: Any = None) -> Family:
    """Whether every member of a polytope of polynomials is stable, by the edge theorem. Each edge is tested exactly.

    `p` is a list of its vertices, or a polynomial that is affine in parameters with `bounds`. The degree may drop by
    one; where it drops further and no edge fails, the theorem does not decide, and an error says so.

    >>> polytope("s^3 + k s^2 + k s + 2k - 3/2", {"k": (2, 3)}).is_stable
    True
    >>> polytope(["s^3 + s^2 + s + 9/10", "s^3 + 5s^2 + 5s + 24"]).counterexample
    s^3 + 3*s^2 + 3*s + 249/20
    """
    if bounds is not None:
        vertices, edges = _box(p, bounds)
    elif isinstance(p, Sequence) and not isinstance(p, str) and p:
        vertices, edges = list(p), list(itertools.combinations(range(len(p)), 2))
    else:
        raise InputError("give a list of polynomials, or one with parameters and their bounds")
    if len(edges) > _MOST_EDGES:
        raise LimitExceeded(f"the polytope has more than {_MOST_EDGES:,} edges")
    vertices = _members({f"vertex {number}": vertex for number, vertex in enumerate(vertices, 1)})
    return _by_edges(log, vertices, edges, as_region(region, vertices[0].variable))


def _by_edges(log: Log, vertices: list[Poly], edges: Sequence[tuple[int, int]], region: Region) -> Family:
    exact = [vertex.exact() for vertex in vertices]
    log.title(say("Are the roots of every member in {}?", str(region)))
    bad = next((vertex for vertex in exact if not _stable(vertex, region)), None)
    log.step(
        say("Test the {}.", counted(len(vertices), "vertex", "vertices")),
        say("All are stable, which is not yet enough." if bad is None else "One of them is not stable."),
        Facts(**{f"p_{number}": vertex for number, vertex in enumerate(vertices, 1)}),
        check=Claim(are_judged_vertices, tuple(vertices), region, bad is None),
    )
    for i, j in edges if bad is None else ():
        bad = _failure(exact[i], exact[j], region)
        ends = (vertices[i], vertices[j]) if bad is None else (exact[i], exact[j])
        log.step(
            say("The edge from $p_{{}}$ to $p_{{}}$ is {}.", i + 1, j + 1, "stable" if bad is None else "not stable"),
            say("It has one parameter, so its stable intervals are known exactly."),
            Facts(**{f"p_{i + 1}": vertices[i], f"p_{j + 1}": vertices[j]}) if bad is None else Facts(p=bad),
            check=Claim(is_stable_edge if bad is None else fails_on_edge, *ends, region),
        )
        if bad is not None:
            break
    degrees = [vertex.degree for vertex in vertices]
    if bad is None and max(degrees) - min(degrees) > 1 and not isinstance(region, Circular):
        raise InputError("the edges are stable, but the degree drops by more than one, and then they do not decide")
    bad = bad if bad is None or vertices[0].is_exact else bad.numeric()
    result = Family(tuple(vertices), region, bad is None, bad, tuple(edges))
    log.step(
        say("The edges decide for all."),
        say("Zero can enter a value set only through its sides."),
        result,
        check=Claim(concerns, {"polynomials": tuple(vertices), "region": region, "_edges": tuple(edges)}),
    )
    return result
