"""The feedback loop: analysis of a given controller, and synthesis from a wanted polynomial."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from polylab.algebra.convert import as_fractions, as_poly, as_real, vocabulary_around
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import as_value
from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import as_region
from polylab.design.plants import as_scalar_plant
from polylab.design.targets import as_target, is_in_delays, is_list, whole_target
from polylab.errors import InputError, NoSolution
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import Phrase, formula, say
from polylab.notation.printing import Printed
from polylab.plots import style
from polylab.plots.maps import draw_locus
from polylab.plots.plane import Plane
from polylab.plots.plot import Points
from polylab.plots.signals import Signals
from polylab.scenes.reading import as_values
from polylab.scenes.scalar.polynomials import reachable, stability_report
from polylab.scenes.scalar.terms import in_both_forms
from polylab.scenes.scene import BAD, EDGE, GOOD, Report, Scene, Slider, Sliders, short
from polylab.solvers.scalar.diophantine import diophantine
from polylab.solvers.scalar.roots import locate, located
from polylab.solvers.stability import is_stable
from polylab.systems.locus import RootLocus, root_locus
from polylab.systems.loop import closed_loop
from polylab.systems.responses import forward, is_discrete

LOOP_LEGEND = {**style.ROOT_LEGEND, "open pole": "open-loop pole", "zero": "zero"}


def show_step(signals: Signals, top: Poly, bottom: Poly, mark: str = "curve") -> Points | None:
    """Draw the step response of `top / bottom`, if it has one."""
    system = fraction_of(top, bottom).coprime()
    return signals.step(system.numeric(), mark) if forward(system).relative_degree >= 0 else None


class Loop(Scene):
    """What the scenes of a closed loop share."""

    def arrange(self, plant: PolyFraction, title: str, legend: dict[str, str]) -> None:
        self.region = as_region(None, plant.variable)
        self.plane = Plane(title, plant.variable, LOOP_LEGEND)
        self.signals = Signals("After a step in the reference", is_discrete(plant), legend)
        self.plots = [self.plane, self.signals]
        self.curves: dict[str, Points | None] = {}
        """Of the loop that was last closed, for the machine."""

    def close(self, plant: PolyFraction, controller: PolyFraction, lines: list[Any]) -> Report:
        """Mark the loop's roots, draw its step response, and say how it fares."""
        c, top = closed_loop(plant, controller), plant.numerator * controller.numerator
        if not c:
            raise InputError("a·p + b·q is zero, so the loop is not defined")
        self.plane.roots(roots := locate(c, self.region))
        self.curves = {"y": show_step(self.signals, top, c), "r": self.signals.level(1)}
        polynomial = in_both_forms(formula("a p + b q"), c, roots)
        report = stability_report(roots, self.region, [*lines, *polynomial])
        notes: list[Phrase] = []
        if self.curves["y"] is None:
            verdict = say("ill-posed: the highest terms of $a p + b q$ cancel, and a root is at infinity")
            return replace(report, verdict=verdict, tone=EDGE)
        if report.tone == GOOD and c.is_real:
            final = fraction_of(top, c)._value_at(constant(1 if is_discrete(plant) else 0)._at(0))
            notes.append(say("The output settles at {}.", short(final)))
        elif not is_stable(cofactors(top, c).gcd):
            notes.append(say("The step response hides a bad root, which cancels between plant and controller."))
        return replace(report, lines=[*report.lines, *notes])


def as_single_loop(named: Mapping[str, object], vocabulary: Vocabulary) -> list[PolyFraction]:
    """Systems with one input and one output, each with the hidden modes of its description."""
    systems = [as_scalar_plant(x, "this widget") for x in as_values(named, vocabulary)]
    return as_fractions(dict(zip(named, systems, strict=True)))


class Feedback(Loop):
    title = "Feedback loop with root locus and step response"

    def __init__(
        self,
        plant: Any,
        controller: Any = 1,
        gain: Any = (0, 10, 1),
        sliders: Sliders = None,
        machine: str | None = None,
    ) -> None:
        super().__init__()
        named = {"the plant": plant, "the controller": controller}
        self.plant, self.controller = self.read(as_single_loop, sliders, named)
        if not isinstance(gain, list | tuple) or not 2 <= len(gain) <= 4:
            raise InputError("gain gives its slider: (low, high), (low, high, start) or (low, high, start, step)")
        self.gain = Slider.between(Printed("gain", r"\text{gain}"), gain[0], gain[1], *gain[3:])
        self.knob(
            "(gain)", self.gain, as_real(gain[2], "the gain") if len(gain) > 2 else self.gain.at(self.gain.ticks // 4)
        )
        self.slide_parameters([self.plant, self.controller], sliders)
        self.arrange(self.plant, "Root locus: the roots for every gain", {"curve": "output", "guide": "reference"})
        self.mount(machine, ["y", "r"])
        self._locus: RootLocus | None = None
        self._negative_locus: RootLocus | None = None

    def set(self, name: str, value: Any) -> None:
        super().set(name, value)
        if name != "(gain)":
            self._locus = None

    def draw(self) -> Report:
        plant, shape = self.now(self.plant), self.now(self.controller)
        loop = fraction_of(plant.numerator * shape.numerator, plant.denominator * shape.denominator)
        if self._locus is None:
            self._locus = root_locus(loop)
            self._negative_locus = root_locus(-loop) if self.gain.low < 0 else None
        controller = fraction_of(shape.numerator * self.values["(gain)"], shape.denominator)
        report = self.close(plant, controller, [formula(r"\frac{b}{a} = {},\quad \frac{q}{p} = {}", plant, controller)])
        if self.plane.limits is None and (furthest := loop.denominator + loop.numerator * self.gain.high):
            self.plane.interest = [root for root, _ in located(furthest)]
            self.signals.interest = [2j]
        draw_locus(self.plane, self._locus)
        if self._negative_locus is not None:
            self.plane.add("guide", self.plane.branches(self._negative_locus.branches))
        self.drive(self.signals, 1, self.curves)
        return report


def as_plant_and_target(named: Mapping[str, object], vocabulary: Vocabulary) -> list[PolyFraction]:
    """The plant, the wanted polynomial and perhaps a fixed factor, each as a fraction."""
    given, c, *fixed = named.values()
    vocabulary = vocabulary_around(named.values(), vocabulary)
    plant = as_scalar_plant(as_value(given, vocabulary, "the plant"), "this widget")
    targets = [
        as_target(x, plant) if is_list(x) or is_in_delays(x, plant) else as_poly(x, vocabulary, name)
        for name, x in zip(("c", "fixed"), (whole_target(c, plant, *fixed), *fixed), strict=False)
    ]
    return as_fractions(dict(zip(named, (plant, *targets), strict=True)))


class Synthesis(Loop):
    title = "From a wanted polynomial to a controller"

    def __init__(self, plant: Any, c: Any, sliders: Sliders = None, machine: str | None = None) -> None:
        super().__init__()
        self.plant, wanted = self.read(as_plant_and_target, sliders, {"the plant": plant, "c": c})
        self.c = wanted.numerator
        self.slide_parameters([self.plant, self.c], sliders)
        self.arrange(self.plant, "Roots of the closed loop", {"curve": "output", "guide": "reference"})
        self.effort = Signals("What the actuator must do", is_discrete(self.plant), {"curve": "control signal"}, "u")
        self.plots.append(self.effort)
        self.mount(machine, ["y", "r", "u"])

    def draw(self) -> Report:
        plant, c = self.now(self.plant), self.now(self.c)
        self.plane.spots("open pole", located(plant.denominator))
        if self.plane.limits is None:
            self.plane.interest = reachable(self, self.c, zoom=3)
        try:
            p, q = diophantine(plant.denominator, plant.numerator, c)
        except NoSolution as error:
            return Report(say("no controller gives this polynomial: {}", error.reason), BAD)
        if not p:
            return Report(say("no controller: the solution has $p = 0$, so $c$ needs a higher degree"), BAD)
        controller = fraction_of(q, p)
        self.plane.spots("zero", located(top) if (top := plant.numerator * q) else [])
        report = self.close(plant, controller, [formula(r"\frac{q}{p} = {}", controller)])
        self.effort.end = self.signals.end
        self.drive(self.signals, 1, {**self.curves, "u": show_step(self.effort, plant.denominator * q, c)})
        if forward(controller).relative_degree < 0:
            return replace(report, verdict=say("the controller is improper: $c$ needs a higher degree"), tone=EDGE)
        return report
