"""Closed-loop poles to drag, and the Youla parameter on sliders."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from polylab.algebra.convert import as_fractions
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly
from polylab.algebra.value import Value
from polylab.design.placement import place
from polylab.design.plants import as_scalar_plant
from polylab.design.youla import stabilizing_controllers
from polylab.errors import InputError, NoSolution
from polylab.notation.phrase import formula, say
from polylab.plots.plot import Plot
from polylab.plots.signals import Signals
from polylab.scenes.memo import Memo
from polylab.scenes.reading import as_values
from polylab.scenes.scalar.loops import Loop, as_plant_and_target, show_step
from polylab.scenes.scalar.polynomials import fixed_polynomial
from polylab.scenes.scalar.rootset import RootSet
from polylab.scenes.scene import BAD, GOOD, Report, Sliders, V, short
from polylab.solvers.scalar.roots import located
from polylab.systems.loop import closed_loop
from polylab.systems.responses import is_discrete


def scalar_plant(plant: Value) -> PolyFraction:
    system = as_scalar_plant(plant, "this widget")
    if not system.is_real:
        raise InputError("this widget needs real coefficients")
    return system


def peak(signals: Signals, marks: tuple[str, ...] = ("curve", "samples")) -> str:
    return short(float(max(np.nanmax(np.abs(line.imag)) for m, line in signals.marks.lines.items() if m in marks)))


def leave_room(signals: Signals) -> None:
    """For a control signal that will grow."""
    if signals.limits is None:
        signals.interest = [2j * float(peak(signals)), -1j * float(peak(signals))]


def rounded(h: V) -> V:
    """Floats with four digits. What is round-off beside the largest coefficient of a polynomial in `z` is zero."""

    def shortened(p: Poly) -> Poly:
        floor = 1e-13 * max(map(abs, p._scalars), default=0) if is_discrete(p) else 0
        return p._like(float(f"{c.real:.4g}") if abs(c) > floor else 0.0 for c in p._scalars)

    return h if h.is_exact else h._map(shortened)


class Design(Loop):
    """The poles, the responses to a reference and to a load, and the control signal."""

    def lay_out(self, plant: PolyFraction, machine: str | None) -> None:
        self.given = plant
        self.arrange(plant, "Poles of the loop", {"curve": "step in reference", "second curve": "step in load"})
        self.signals.title = "Output"
        self.effort = Signals("Control signal", is_discrete(plant), {"curve": "step in reference"}, "u")
        self.plots.append(self.effort)
        self.mount(machine, ["y", "r", "u"])

    @property
    def plant(self) -> PolyFraction:
        return self.now(self.given)

    def show(self, controller: PolyFraction) -> Report:
        (b, a), (q, p) = ((h.numerator, h.denominator) for h in (self.plant, controller))
        self.plane.spots("open pole", located(a))
        self.plane.spots("zero", located(b) if b else [])
        report = self.close(self.plant, controller, [])
        c, self.effort.end = closed_loop(self.plant, controller), self.signals.end
        show_step(self.signals, b * p, c, "second curve")
        # The roots stand as factors and in a list. The coefficients of their polynomial would only be in the way.
        lines = [formula(r"\frac{q}{p} = {}", controller), *report.lines[1:]]
        effort = show_step(self.effort, a * q, c)
        self.drive(self.signals, 1, {**self.curves, "u": effort})
        if effort is not None and report.tone == GOOD:
            leave_room(self.effort)
            rest = 1 if is_discrete(self.plant) else 0
            left = short(abs(float((b * p)(rest) / c(rest))))
            lines.append(say("The control peaks at {}. A unit load leaves the error {}.", peak(self.effort), left))
        return replace(report, lines=lines)


class PolePlacement(Design):
    title = "Closed-loop poles to drag"

    def __init__(
        self, plant: object, c: object, fixed: object = 1, machine: str | None = None, sliders: Sliders = None
    ) -> None:
        super().__init__()
        given, wanted, factor = self.read(as_plant_and_target, sliders, {"the plant": plant, "c": c, "fixed": fixed})
        self.lay_out(scalar_plant(given), machine)
        self.c, self.fixed = wanted.numerator, factor.numerator
        self.slide_parameters([given, self.c, self.fixed], sliders)
        self.roots = RootSet(fixed_polynomial(self, self.now(self.c), real=True))

    def set(self, name: str, value: object) -> None:
        """A parameter of `c` takes the poles back from wherever they were dragged."""
        super().set(name, value)
        if name in self.c.parameters:
            self.roots = RootSet(self.now(self.c))

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        self.roots.drag(plot, handle, point, by_key)

    def draw(self) -> Report:
        self.plane.handles = self.roots.handles("pole")
        self.plane.interest = [(1.4 if is_discrete(self.plant) else 2.2) * point for point in self.roots.points]
        try:
            return self.show(place(self.plant, self.roots.polynomial, fixed=self.now(self.fixed)))
        except NoSolution as error:
            self.plane.spots("point", located(self.roots.polynomial))
            return Report(say("{}", error.reason), BAD)


class Youla(Design):
    title = "The Youla parameter"

    def __init__(
        self, plant: Any, W: Any, sliders: Sliders = None, controller: Any = None, machine: str | None = None
    ) -> None:
        super().__init__()
        named = {"the plant": plant, "W": W} | ({} if controller is None else {"the controller": controller})
        values = self.read(as_values, sliders, named)
        values[0] = scalar_plant(values[0])
        plant, self.W, *self.central = as_fractions(dict(zip(named, values, strict=True)))
        self.slide_parameters(values, sliders)
        self.lay_out(plant, machine)
        self._family = Memo(stabilizing_controllers)
        if not any(x.parameters for x in (plant, *self.central)):
            self._family(plant, *self.central)  # which refuses a plant that no position can mend

    def draw(self) -> Report:
        W = self.now(self.W)
        family = self._family(self.plant, *map(self.now, self.central))
        try:
            controller = family.controller(W)
        except InputError as error:
            return Report(say("not in the family: {}", str(error)), BAD, [formula("W = {}", W)])
        report = self.show(controller)
        return replace(report, lines=[formula("W = {}", W), *report.lines])
