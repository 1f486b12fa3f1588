"""Choosing parameters that make a polynomial stable: one value of each, or a whole interval of a single one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpq_poly

from polylab.algebra.poly import Poly, constant
from polylab.design.robust.intervals import Point, between, cut
from polylab.errors import InputError, ParseError
from polylab.exercises.feedback import WORST_FIRST, Feedback, Verdict, almost, correct, wrong
from polylab.exercises.kinds.scalar.stability import region_from
from polylab.exercises.problem import Problem, fraction, number
from polylab.exercises.spelling.intervals import End, Interval, read_intervals
from polylab.exercises.spelling.text import Spelling
from polylab.notation.layout import Passage
from polylab.notation.names import split_names
from polylab.notation.phrase import joined, say
from polylab.notation.printing import symbol
from polylab.solvers.stability import count_roots
from polylab.steps.log import SILENT


def _point(place: fmpq) -> Point:
    return Point(fmpq_poly([-place, 1]), 0, place, place)


def _tightened(point: Point) -> Point:
    """A rational point with itself for both bounds."""
    line = point.polynomial
    return _point(-line[0] / line[1]) if line.degree() == 1 else point


def _meets(point: Point, low: Point | None, high: Point | None) -> bool:
    """Whether it may lie strictly between these rational ends."""
    return (low is None or point.high > low.low) and (high is None or point.low < high.low)


def _lies_within(point: Point, low: Point | None, high: Point | None) -> bool:
    """Whether it surely does."""
    return (low is None or point.low > low.low) and (high is None or point.high < high.low)


class Tune(Problem, kind="tune"):
    """Any values of the parameters that put all roots of `p` in `region`. `witness` holds values that do.

    For a single parameter, an interval of such values is right too.
    """

    is_open = True

    def __init__(
        self, p: Any, witness: Mapping[str, Any], region: Any = None, variable: str = "s", parameters: str = ""
    ) -> None:
        if not set(split_names(parameters)) <= set(split_names(witness)):
            raise InputError("the witness needs a value for each of the parameters")
        super().__init__(variable, " ".join(witness))
        self.p, self.witness = self.given(p, "p"), witness
        self.region = region_from(region, variable)
        self.parts = dict.fromkeys(witness, number)
        self.example = "; ".join(f"{name} = …" for name in witness)

    @property
    def solution(self) -> str:
        return self.written(*self.witness.values())

    def respell(self, text: str) -> Spelling | None:
        """The plain form of an interval is one value in it, and its flaw is the verdict on the others."""
        name, *others = self.parts
        intervals = None if others else read_intervals(text, name)
        if intervals is None:
            return super().respell(text)
        shown = joined([interval.shown(self.vocabulary) for interval in intervals], " or ")
        critical = [_tightened(point) for point in cut(SILENT, self.p, name, self.region).points]
        outcomes = [self._judge_interval(interval, critical) for interval in intervals]
        value, feedback = min(outcomes, key=lambda outcome: WORST_FIRST.index(outcome[1].verdict))
        return Spelling(self.written(value), shown, replace(feedback, read_as=shown))

    def _place(self, end: End | None, outwards: int) -> Point | None:
        """An irrational end is moved `outwards` by more than its round-off, or inwards if that is negative."""
        if end is None:
            return None
        value = fraction(Passage.of(end.text), self.vocabulary)
        exact = value.exact().coprime()
        if exact.denominator.degree > 0 or exact.numerator.degree > 0 or not exact.numerator._is_rational():
            raise ParseError("the ends of an interval must be real numbers")
        place = exact.numerator._at(0)
        return _point(place if value.is_exact else place + outwards * abs(place) / 10**12)

    def _judge_interval(self, interval: Interval, critical: list[Point]) -> tuple[Poly, Feedback]:
        """A value in the interval, and the verdict on all of them."""
        value, feedback = self._judge_between(interval, critical, 1)
        if feedback.verdict is Verdict.CORRECT:
            return value, feedback
        inner, narrowed = self._judge_between(interval, critical, -1)
        if narrowed.verdict is Verdict.CORRECT:
            return inner, almost(
                "rounded",
                "An irrational end is rounded, and to those digits it is right. Give a rational end, or one value.",
            )
        return value, feedback

    def _judge_between(self, interval: Interval, critical: list[Point], outwards: int) -> tuple[Poly, Feedback]:
        """A root can change sides only at a `critical` value, so one sample between each two decides."""
        low = self._place(interval.low, -outwards)
        high = self._place(interval.high, outwards)
        if low and high and low.low >= high.low:
            return constant(0), wrong("an empty interval", "The lower end of your interval is not below the upper one.")
        cuts = [point for point in critical if _lies_within(point, low, high)]
        samples = [between(left, right) for left, right in pairwise([low, *cuts, high])]
        samples += [point.low for point in cuts if point.low == point.high]
        samples += [at.low for at, end in ((low, interval.low), (high, interval.high)) if at and end and end.is_closed]
        results = {sample: self.judge(sample) for sample in map(constant, samples)}
        good = [sample for sample, result in results.items() if result.verdict is Verdict.CORRECT]
        for sample, result in results.items():
            if result.verdict is not Verdict.CORRECT:
                words = say("Your interval contains ${} = {}$. {}", symbol(interval.name), sample, result.phrase)
                return (good or [sample])[0], replace(result, phrase=words)
        if any(_meets(point, low, high) for point in critical):
            return good[0], almost("on the boundary", "At one value in your interval, a root is on the boundary.")
        return good[0], correct("Every value in it will do.")

    def judge(self, *answer: Any) -> Feedback:
        if not all(value._is_rational() for value in answer):
            return wrong("not real", "Give a real number for each parameter.")
        p = self.p.subs(**dict(zip(self.parts, answer, strict=True)))
        if p.degree < self.p.degree:
            return wrong(
                "the degree drops", "With that the degree drops, to that of ${}$: a root has gone to infinity.", p
            )
        count = count_roots(p, self.region)
        if count.is_stable:
            return correct("It gives ${}$.", p)
        if not count.outside:
            return almost(
                "on the boundary", "${}$ has {}. The boundary is not part of the region.", p, count.misplaced()
            )
        return wrong("", "${}$ has {}.", p, count.misplaced())
