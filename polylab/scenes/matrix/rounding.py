"""Exact against floating point: one trace run both ways, and a tolerance among the singular values."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from flint import fmpq

from polylab.algebra.convert import as_polys, require_numbers, vocabulary_around
from polylab.algebra.kernels import sampling
from polylab.algebra.matrices import as_poly_matrix
from polylab.algebra.poly import Poly
from polylab.algebra.value import Value
from polylab.errors import InputError, NoSolution, NumericalWarning
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import Printed
from polylab.numeric.judge import rough
from polylab.plots.plot import Axis, Limits, Plot, named, points, separated
from polylab.scenes.reading import as_values
from polylab.scenes.scene import BAD, EDGE, GOOD, PLAIN, Report, Scene, Slider
from polylab.solvers.explain import explain
from polylab.solvers.scalar.divisibility import approximate_gcd
from polylab.steps.replay import replay

_FLOOR = -17


class Decades(Plot):
    """Small numbers by their powers of ten, against a count."""

    follows = False

    def __init__(self, title: str, x: str, count: int, legend: dict[str, str]) -> None:
        super().__init__(title, named(x, "whole"), Axis(name="size", scale="power"), legend)
        self.count = count

    def choose_limits(self) -> Limits:
        return Limits(-0.5, self.count + 0.5, _FLOOR - 0.7, 1)

    def places(self, values: Any, first: int) -> Any:
        return points(first + np.arange(len(values)), np.log10(np.clip(values, 10.0**_FLOOR, 5)))

    def level(self, value: float) -> None:
        self.add("guide", points([-0.5, self.count + 0.5], np.log10(value)))


class WithTolerance(Scene):
    def tolerance_knob(self) -> None:
        self.knob("(tol)", Slider.between(Printed("log tol", r"\log_{10} \text{tol}"), -15, -1, "1/2"), fmpq(-10))

    @property
    def tol(self) -> float:
        if not -16 <= (exponent := self.values["(tol)"]) < 0:
            raise InputError("the tolerance must lie from 1e-16 to below 1")
        return float(10 ** float(exponent))


def _degree(entry: Poly) -> str:
    return f"has degree {entry.degree}" if entry else "is zero"


def _summary(result: Any) -> Any:
    return next((getattr(result, name) for name in ("form", "divisor", "basis", "g") if hasattr(result, name)), result)


def _as_operands(named: Mapping[str, object], vocabulary: Vocabulary) -> list[Value]:
    """Elementary operations work on polynomials, so text in `z^-1` is in `d`."""
    values = as_values(named, vocabulary_around(named.values(), vocabulary, are_polynomials=True))
    for value in values:
        require_numbers(value, "the run in floats")
    return values


class TwoRuns(WithTolerance):
    title = "One trace, exactly and in floats"
    prefers_fractions = True

    def __init__(self, function: Callable[..., Any], *args: Any) -> None:
        super().__init__()
        values = self.read(_as_operands, None, {f"argument {n}": x for n, x in enumerate(args, 1)})
        trace = explain(function, *values)
        self.trace = trace
        rounded = [x.numeric() for x in values]
        if not (
            count := sum(1 for _ in replay(trace, 1e-10)) and sum(bool(step.operation) for _, step, _ in trace.walk())
        ):
            raise InputError("this trace has no elementary operation to round")
        self.ending = [
            say("Exactly, the result is ${}$.", _summary(trace.result))
            if trace.obstacle is None
            else say("Exactly: {}.", trace.obstacle),
            self._stable(function, rounded),
        ]
        self.knob("(step)", Slider.between(Printed("step", r"\text{step}"), 0, count, 1), fmpq(0))
        self.tolerance_knob()
        legend = {"samples": "error", "guide": "tolerance", "outside": "a degree goes wrong"}
        self.plot = Decades("Relative error after each step", "step", count, legend)
        self.plots = [self.plot]

    @staticmethod
    def _stable(function: Callable[..., Any], rounded: list[Any]) -> Phrase:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", NumericalWarning)
            try:
                found = say("${}$", _summary(function(*rounded)))
            except NoSolution as error:
                found = say("no solution, as {}", error.reason)
        return say("On the same floats, the stable method gives {}{}.", found, ", with a warning" if caught else "")

    def draw(self) -> Report:
        pairs = list(replay(self.trace, self.tol))
        index = min(max(int(self.values["(step)"].floor()), 0), len(pairs) - 1)
        where = self.plot.places([pair.error for pair in pairs], 0)
        self.plot.add("samples", where)
        self.plot.add("locus", where)
        self.plot.add("invariant", where[index])
        self.plot.level(self.tol)
        step, rounded = pairs[index]
        lines: list[Any] = [
            say("Step {}. {}", index, step.action),
            say(r"$\text{exact: } {} \qquad$ $\text{floats: } {}$", step.state, rounded),
            *self.ending,
        ]
        if (place := pairs[-1].misfit) is None:
            return Report(say("the two runs keep the same degrees to the end"), GOOD, lines)
        self.plot.add("outside", where[-1])
        entries = _degree(pairs[-1].step.state[place]), _degree(pairs[-1].rounded[place])
        verdict = say(
            "the runs part at step {}: entry {} {}, but in floats it {}",
            len(pairs) - 1,
            str((place[0] + 1, place[1] + 1)),
            *entries,
        )
        return Report(verdict, BAD, lines)


class SingularValues(WithTolerance):
    title = "Singular values and the tolerance"

    def __init__(self, first: Any, second: Any = None) -> None:
        super().__init__()
        self.pair = None if second is None else [p.numeric() for p in as_polys({"a": first, "b": second})]
        if self.pair:
            self.sizes = np.array(approximate_gcd(*self.pair, tol=0).singular_values)
        else:
            A = as_poly_matrix(first, name="A")
            self.sizes = sampling.relative_singular_values(sampling.balance(A._cube())[0]) if A else np.zeros(0)
        if not self.sizes.size:
            raise InputError(
                "there are no singular values: give a matrix that is not zero, or two polynomials with roots"
            )
        self.tolerance_knob()
        legend = {"samples": "kept", "outside": "taken as zero", "guide": "tolerance"}
        self.plot = Decades(
            "Singular values" + (" of the Sylvester matrix" if self.pair else ""), "number", len(self.sizes), legend
        )
        self.plots = [self.plot]

    def draw(self) -> Report:
        where, kept = self.plot.places(self.sizes, 1), self.sizes > self.tol
        self.plot.add("stem", separated(np.stack([where, where.real + 1j * (_FLOOR - 1)], axis=1)))
        self.plot.add("samples", where[kept])
        self.plot.add("outside", where[~kept])
        self.plot.level(self.tol)
        close = np.any(np.abs(np.log10(np.maximum(self.sizes, 1e-30) / self.tol)) < 1)
        verdict = say(
            "rank {} of {}{}", int(kept.sum()), len(kept), ", but the line is near a singular value" if close else ""
        )
        lines: list[Any] = []
        if self.pair:
            found = approximate_gcd(*self.pair, tol=self.tol)
            lines.append(
                say(
                    "The gcd at this tolerance is ${}$, with a backward error of ${}$.",
                    found.gcd,
                    rough(found.residual),
                )
            )
        return Report(verdict, EDGE if close else PLAIN, lines)
