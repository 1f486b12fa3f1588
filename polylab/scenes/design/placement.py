"""Closed-loop poles to drag, and the Youla parameter on sliders."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from polylab.algebra.convert import as_fractions, require_numbers
from polylab.algebra.fraction import PolyFraction
from polylab.design.placement import place
from polylab.design.plants import as_scalar_plant, as_target
from polylab.design.youla import stabilizing_controllers
from polylab.errors import InputError, NoSolution
from polylab.notation.phrase import formula, say
from polylab.plots.plot import Plot
from polylab.plots.signals import Signals
from polylab.scenes.scalar.loops import Loop, show_step
from polylab.scenes.scalar.polynomials import fixed_polynomial
from polylab.scenes.scalar.rootset import RootSet
from polylab.scenes.scene import BAD, GOOD, Report, Sliders, short, slider_vocabulary
from polylab.solvers.scalar.roots import located
from polylab.systems.loop import closed_loop
from polylab.systems.responses import is_discrete


def fixed_plant(plant: Any, task: str) -> PolyFraction:
    system = as_scalar_plant(plant, task)
    require_numbers(system, "the picture")
    if not system.is_real:
        raise InputError("this widget needs real coefficients")
    return system


def peak(signals: Signals, marks: tuple[str, ...] = ("curve", "samples")) -> str:
    return short(float(max(np.nanmax(np.abs(line.imag)) for m, line in signals.marks.lines.items() if m in marks)))


def leave_room(signals: Signals) -> None:
    """For a control signal that will grow."""
    if signals.limits is None:
        signals.interest = [2j * float(peak(signals)), -1j * float(peak(signals))]


def rounded(h: Any) -> Any:
    """With four digits, unless its coefficients are small whole numbers."""
    if h.is_exact and all(c.q == 1 and abs(c) < 10**4 for p in h._polys() for c in p._scalars):
        return h
    return h.numeric()._map(lambda p: p._like(float(f"{c.real:.4g}") for c in p._scalars))


class Design(Loop):
    """The poles, the responses to a reference and to a load, and the control signal."""

    def lay_out(self, plant: PolyFraction) -> None:
        self.plant = plant
        self.arrange(plant, "Poles of the loop", {"curve": "step in reference", "second curve": "step in load"})
        self.signals.title = "Output"
        self.effort = Signals("Control signal", is_discrete(plant), {"curve": "step in reference"})
        self.plots.append(self.effort)

    def show(self, controller: PolyFraction) -> Report:
        (b, a), (q, p) = ((h.numerator, h.denominator) for h in (self.plant, controller))
        self.plane.spots("open pole", located(a))
        self.plane.spots("zero", located(b) if b else [])
        report = self.close(self.plant, controller, [])
        c, self.effort.end = closed_loop(self.plant, controller), self.signals.end
        show_step(self.signals, b * p, c, "second curve")
        lines = [formula(r"\frac{q}{p} = {}", rounded(controller)), report.lines[1]]
        if show_step(self.effort, a * q, c) and report.tone == GOOD:
            leave_room(self.effort)
            rest = 1 if is_discrete(self.plant) else 0
            left = short(abs(float((b * p)(rest) / c(rest))))
            lines.append(say("The control peaks at {}. A unit load leaves the error {}.", peak(self.effort), left))
        return replace(report, lines=lines)


class PolePlacement(Design):
    title = "Closed-loop poles to drag"

    def __init__(self, plant: Any, c: Any, fixed: Any = 1) -> None:
        super().__init__()
        self.lay_out(fixed_plant(plant, "this widget").exact())
        self.roots = RootSet(fixed_polynomial(as_target(c, self.plant), real=True))
        self.fixed = as_target(fixed, self.plant, "fixed").exact()
        require_numbers(self.fixed, "the picture")

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        self.roots.drag(plot, handle, point, by_key)

    def draw(self) -> Report:
        self.plane.handles = self.roots.handles("pole")
        self.plane.interest = [(1.4 if is_discrete(self.plant) else 2.2) * point for point in self.roots.points]
        try:
            return self.show(place(self.plant, self.roots.polynomial, fixed=self.fixed))
        except NoSolution as error:
            self.plane.spots("point", located(self.roots.polynomial))
            return Report(say("{}", error.reason), BAD)


class Youla(Design):
    title = "The Youla parameter"

    def __init__(self, plant: Any, W: Any, sliders: Sliders = None, controller: Any = None) -> None:
        super().__init__()
        plant = fixed_plant(plant, "this widget").exact()
        self.W = as_fractions({"plant": plant, "W": W}, slider_vocabulary([plant, W], sliders))[1].exact()
        self.slide_parameters([self.W], sliders)
        central = None if controller is None else as_fractions({"plant": plant, "controller": controller})[1].exact()
        self.family = stabilizing_controllers(plant, central)
        self.lay_out(plant)

    def draw(self) -> Report:
        W = self.now(self.W)
        try:
            controller = self.family.controller(W)
        except InputError as error:
            return Report(say("not in the family: {}", str(error)), BAD, [formula("W = {}", W)])
        report = self.show(controller)
        return replace(report, lines=[formula("W = {}", W), *report.lines])
