"""Deadbeat control of a continuous plant, with the sampling period on a slider."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from polylab.algebra.convert import as_real
from polylab.design.deadbeat import deadbeat
from polylab.design.sampling import sample
from polylab.design.simulation import simulate
from polylab.errors import InputError, NoSolution
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed, counted, symbol
from polylab.plots.plane import Plane
from polylab.plots.plot import points
from polylab.plots.signals import Signals
from polylab.plots.stage import held
from polylab.scenes.design.placement import leave_room, rounded, scalar_plant
from polylab.scenes.reading import as_values
from polylab.scenes.scene import BAD, EDGE, GOOD, Options, Report, Scene, Slider, Sliders, short
from polylab.solvers.scalar.roots import located
from polylab.systems.responses import is_discrete

_MOST_SAMPLES = 200


class SamplingPeriod(Scene):
    title = "Deadbeat control and the sampling period"

    def __init__(
        self, plant: Any, period: Any, cancel: bool, machine: str | None = None, sliders: Sliders = None
    ) -> None:
        super().__init__()
        self.mount(machine, ["y", "r", "u", "reading"])
        self.plant = scalar_plant(*self.read(as_values, sliders, {"the plant": plant}))
        if is_discrete(self.plant) or self.plant.denominator.degree < 1:
            raise InputError("give a continuous plant with a pole: the widget samples it")
        if not isinstance(period, list | tuple) or not 2 <= len(period) <= 4:
            raise InputError("period gives its slider: (low, high), (low, high, start) or (low, high, start, step)")
        self.slide_parameters([self.plant], sliders)
        label = Printed("period", r"\text{period}") if "T" in self.sliding else symbol("T")
        slider = Slider.between(label, period[0], period[1], *period[3:])
        self.knob("(T)", slider, as_real(period[2], "T") if len(period) > 2 else slider.at(slider.ticks // 2))
        self.knob("(slower)", Slider.between(Printed("slower", r"\text{slower}"), 0, 10, 1), as_real(0, "slower"))
        self.knob("(zeros)", Options("stable factors", ("kept", "cancelled")), "cancelled" if cancel else "kept")
        self.plane = Plane("The sampled plant", "z", {"open pole": "pole", "zero": "zero"})
        self.output = Signals("Output after a step", False, {"curve": "output", "point": "samples"})
        self.effort = Signals("Control signal", False, letter="u")
        self.plots = [self.plane, self.output, self.effort]

    def draw(self) -> Report:
        T, slower, cancel = float(self.values["(T)"]), self.values["(slower)"], self.values["(zeros)"] == "cancelled"
        if slower.q != 1:
            raise InputError("slower counts samples, so it is a whole number")
        plant = self.now(self.plant).numeric()
        sampled = sample(plant, T)
        self.plane.spots("open pole", located(sampled.denominator))
        self.plane.spots("zero", located(sampled.numerator) if sampled else [])
        lines: list[Any] = [formula("G = {}", rounded(sampled))]
        try:
            controller = deadbeat(sampled, "step", slower=0 if cancel else int(slower), cancel=cancel)
        except NoSolution as error:
            return Report(say("no deadbeat controller: {}", error.reason), BAD, lines)
        order = controller.denominator.degree
        needed = sampled.denominator.degree + order + 2
        span = (needed + 3) * T if self.output.limits is None else max(self.output.limits.right, needed * T)
        count = max(needed, min(math.ceil(span / T - 1e-9), _MOST_SAMPLES))
        self.output.end = self.effort.end = span
        run = simulate(plant, controller, count * T)
        if not np.isfinite(run.output).all():
            raise InputError("the signals are beyond the range of floats")
        each = (len(run.time) - 1) // count
        self.output.add("curve", output := points(run.time, run.output))
        self.output.add("point", samples := output[::each])
        self.effort.add("curve", effort := held(points(run.time, run.control)[::each], 0))
        curves = {"y": output, "r": self.output.level(1), "u": effort, "reading": held(samples, 0)}
        self.drive(self.output, 1, curves)
        leave_room(self.effort)
        miss = np.abs(1 - run.output)
        steps = int(np.flatnonzero(miss[::each] > 1e-7).max(initial=-1)) + 1
        lines += [
            formula("K = {}", rounded(controller)) if order <= 4 else say("The controller has order {}.", order),
            say("The control peaks at {}.", short(float(np.abs(run.control).max()))),
        ]
        lines += [say("A design that cancels cannot be made slower.")] * bool(cancel and slower)
        if steps > count:
            return Report(say("round-off keeps the error from ending"), BAD, lines)
        when = f"{counted(steps, 'sample')}, at time {steps * T:.3g}"
        if (ripple := miss[steps * each :].max()) > 1e-6:
            return Report(say("on target after {}, but off by {} between samples", when, f"{ripple:.2g}"), EDGE, lines)
        return Report(say("at rest after {}", when), GOOD, lines)
