"""Counting roots, and making a polynomial stable."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from polylab.algebra.regions import Disc, HalfPlane, Intersection, Sector, as_region
from polylab.errors import InputError
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.problem import Problem, integer, number
from polylab.solvers.stability import count_roots


def region_from(description: Any, variable: str) -> Any:
    """A region from an exercise file: a name, or a table such as `{left_of = -1, damping = "1/2"}`."""
    if not isinstance(description, dict):
        return as_region(description, variable)
    makers = {"left_of": HalfPlane, "radius": Disc, "damping": Sector}
    if not description or set(description) - set(makers):
        raise InputError(f"a region has one or more of {', '.join(makers)}")
    parts = tuple(makers[name](value) for name, value in description.items())
    return parts[0] if len(parts) == 1 else Intersection(parts)


class CountRoots(Problem, kind="count_roots"):
    """How many roots of `p` lie on each side of the boundary of `region`, and on it."""

    def __init__(self, p: Any, region: Any = None, **symbols: str) -> None:
        super().__init__(**symbols)
        self.p = self.given(p, "p")
        count = count_roots(self.p, region_from(region, self.p.variable))
        self.counts = count.inside, count.boundary, count.outside
        names = ("left", "axis", "right") if count.region == HalfPlane() else ("inside", "on", "outside")
        self.parts = dict.fromkeys(names, integer)
        self.example = "; ".join(f"{name} = …" for name in names)

    @property
    def solution(self) -> str:
        return self.written(*self.counts)

    def judge(self, *answer: Any) -> Feedback:
        if answer == self.counts:
            return correct()
        if sum(answer) != self.p.degree or min(answer) < 0:
            return wrong("the total", "The three counts must add up to the degree, {}.", self.p.degree)
        if answer[::-1] == self.counts:
            return almost("exchanged", "The two sides are exchanged.")
        if self.counts[1] and not answer[1]:
            verdict = almost if answer[2] == self.counts[2] else wrong
            return verdict("missed the boundary", "Some roots lie on the boundary. Did a row vanish?")
        return wrong("", "The total is right, but the roots are divided differently.")


class Tune(Problem, kind="tune"):
    """Any values of the parameters that put all roots of `p` in `region`. `witness` holds values that do."""

    def __init__(self, p: Any, witness: Mapping[str, Any], region: Any = None, variable: str = "s") -> None:
        super().__init__(variable, " ".join(witness))
        self.p, self.witness = self.given(p, "p"), witness
        self.region = region_from(region, variable)
        self.parts = dict.fromkeys(witness, number)
        self.example = "; ".join(f"{name} = …" for name in witness)

    @property
    def solution(self) -> str:
        return self.written(*self.witness.values())

    def judge(self, *answer: Any) -> Feedback:
        if not all(value._is_rational() for value in answer):
            return wrong("not real", "Give a real number for each parameter.")
        p = self.p.subs(**dict(zip(self.parts, answer, strict=True)))
        if p.degree < self.p.degree:
            return wrong("the degree drops", "With that the degree drops: a root has gone to infinity.")
        count = count_roots(p, self.region)
        if count.is_stable:
            return correct("It gives ${}$.", p)
        if not count.outside:
            return almost(
                "on the boundary", "${}$ has {}. The boundary is not part of the region.", p, count.misplaced()
            )
        return wrong("", "${}$ has {}.", p, count.misplaced())


class Counterexample(Problem, kind="positive_but_unstable"):
    """Any polynomial of this `degree` whose coefficients are all positive and that has a root in the right
    half-plane.
    """

    def __init__(self, degree: int, **symbols: str) -> None:
        super().__init__(**symbols)
        self.degree = degree

    @property
    def solution(self) -> str:
        return str(self.given("(s^2 - s/10 + 1)", "solution") * self.given("s + 1", "solution") ** (self.degree - 2))

    def judge(self, *answer: Any) -> Feedback:
        (p,) = answer
        if p.degree != self.degree:
            return wrong("the degree", "Its degree is not {}.", self.degree)
        if not p._is_rational() or min(p._scalars) <= 0:
            return wrong("not positive", "Every coefficient must be positive.")
        count = count_roots(p)
        if count.outside:
            return correct("It is {}.", count.describe())
        if count.boundary:
            return almost(
                "on the boundary", "It has roots on the axis, but none to the right of it. Push a little further."
            )
        return wrong("stable", "That one is stable.")
