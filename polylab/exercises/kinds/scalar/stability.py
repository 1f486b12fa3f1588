"""Counting roots, and making a polynomial stable."""

from __future__ import annotations

import re
from typing import Any

from flint import fmpq

from polylab.algebra.poly import constant
from polylab.algebra.regions import Disc, HalfPlane, Intersection, Sector, as_region
from polylab.errors import InputError
from polylab.exercises.differences import roots_of
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.problem import Problem, integer
from polylab.exercises.spelling.text import Spelling, items
from polylab.notation.phrase import Phrase, say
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


_PLACES = (
    ("left", "inside", "lhp", "stable"),
    ("axis", "on", "boundary", "circle", "imaginary", "jw", "jomega"),
    ("right", "outside", "rhp", "unstable"),
)
"""The words for the three counts."""


class CountRoots(Problem, kind="count_roots"):
    """How many roots of `p` lie on each side of the boundary of `region`, and on it."""

    def __init__(self, p: Any, region: Any = None, **symbols: str) -> None:
        super().__init__(**symbols)
        self.p = self.given(p, "p")
        count = count_roots(self.p, region_from(region, self.p.variable))
        self.counts = count.inside, count.boundary, count.outside
        names = ("left", "axis", "right") if count.region == HalfPlane() else ("inside", "on", "outside")
        self.parts = dict.fromkeys(names, integer)
        self.aliases = {word: name for name, words in zip(names, _PLACES, strict=True) for word in words}
        self._is_half_plane = count.region == HalfPlane()
        self.example = "; ".join(f"{name} = …" for name in names)

    @property
    def solution(self) -> str:
        return self.written(*self.counts)

    def respell(self, text: str) -> Spelling | None:
        """Also `1 left, 4 on the axis, none in the right half-plane`."""
        counts = {}
        for item in items(text):
            found = re.fullmatch(r"(\d+|none|no)\s+([^\d=:]+)", item)
            words = set(re.findall(r"[a-z]+", found[2].lower())) if found else set()
            # "On the left" and "left of the axis" name a side, although they have a word of the boundary too.
            places = [place for place in (0, 2) if words & set(_PLACES[place])] or [1] * bool(words & set(_PLACES[1]))
            if not found or len(places) != 1 or places[0] in counts or "not" in words:
                return super().respell(text)
            counts[places[0]] = found[1] if found[1].isdigit() else "0"
        if not counts:
            return super().respell(text)
        # A place that is not named has no root.
        return Spelling(self.written(*(counts.get(place, 0) for place in range(3))))

    def _miscount(self, answer: tuple[int, ...]) -> Phrase:
        if self._is_half_plane and self.p._is_rational() and (answer[2] - self.counts[2]) % 2:
            signs, parity = ("different signs", "odd") if self.counts[2] % 2 else ("the same sign", "even")
            return say(
                "The first and the last coefficient have {}, so the number on the right is {}, and not {}.",
                signs,
                parity,
                answer[2],
            )
        place = 2 if answer[2] != self.counts[2] else 1
        amount = "many" if answer[place] > self.counts[place] else "few"
        return say(
            "You count {} {}, which is too {}.",
            answer[place],
            "on the boundary" if place == 1 else "beyond the boundary",
            amount,
        )

    def judge(self, *answer: Any) -> Feedback:
        if answer == self.counts:
            return correct()
        if min(answer) < 0:
            return wrong("the total", "A count cannot be {}.", min(answer))
        if sum(answer) != self.p.degree:
            return wrong(
                "the total", "Your counts add up to {}, and must add up to the degree, {}.", sum(answer), self.p.degree
            )
        if answer[::-1] == self.counts:
            return almost("exchanged", "The two sides are exchanged.")
        if self.counts[1] and not answer[1]:
            verdict = almost if answer[2] == self.counts[2] else wrong
            return verdict("missed the boundary", "Some roots lie on the boundary. Did a row vanish?")
        return wrong("", "The total is right. {}", self._miscount(answer))


class Counterexample(Problem, kind="positive_but_unstable"):
    """Any polynomial of this `degree` whose coefficients are all positive and that has a root in the right
    half-plane.
    """

    is_open = True

    def __init__(self, degree: int, **symbols: str) -> None:
        super().__init__(**symbols)
        self.degree = degree

    @property
    def solution(self) -> str:
        return str(self.given("(s^2 - s/10 + 1)", "solution") * self.given("s + 1", "solution") ** (self.degree - 2))

    def judge(self, *answer: Any) -> Feedback:
        (p,) = answer
        if p.degree != self.degree:
            return wrong("the degree", "Its degree must be {}, and ${}$ has another.", self.degree, p)
        if not p._is_rational() or min(p._scalars) <= 0:
            power, coefficient = next((n, c) for n, c in enumerate(p._scalars) if not isinstance(c, fmpq) or c <= 0)
            return wrong(
                "not positive",
                "Every coefficient must be positive, but that of the power {} is ${}$.",
                power,
                constant(coefficient),
            )
        count = count_roots(p)
        if count.outside:
            return correct("It is {}.", count.describe())
        if count.boundary:
            return almost(
                "on the boundary", "It has roots on the axis, but none to the right of it. Push a little further."
            )
        return wrong("stable", "That one is stable. Its roots are {}.", roots_of(p))
