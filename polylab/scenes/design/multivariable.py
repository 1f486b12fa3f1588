"""Pole placement for a plant with several inputs and outputs."""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.convert import require_numbers
from polylab.algebra.fraction import fraction_of
from polylab.algebra.matrices import RationalMatrix, as_value
from polylab.design.multivariable import Placer
from polylab.design.plants import as_target
from polylab.errors import InputError, NoSolution
from polylab.notation.phrase import say
from polylab.plots.plot import Points, points
from polylab.plots.signals import Signals
from polylab.plots.style import CURVES
from polylab.scenes.design.placement import peak
from polylab.scenes.scalar.polynomials import listed
from polylab.scenes.scene import BAD, GOOD, Options, Report, Scene, Sliders, channels, short, slider_vocabulary
from polylab.solvers.scalar.roots import located
from polylab.solvers.stability import count_roots
from polylab.solvers.structure import zero_polynomial
from polylab.steps.log import SILENT
from polylab.systems.fractions import as_system, transfer
from polylab.systems.responses import is_discrete


def _extent(signal: Any) -> str:
    """To two digits, as a peak may fall between the points of the curve."""
    low, high = (short(float(f"{round(float(end(signal)), 2) + 0.0:.2g}")) for end in (np.nanmin, np.nanmax))
    return f"between {low} and {high}".replace("-", "−")


class Multivariable(Scene):
    title = "Multivariable pole placement"

    def __init__(self, plant: Any, c: Any, sliders: Sliders, fixed: Any, machine: str | None = None) -> None:
        super().__init__()
        plant = as_system(plant, "plant").exact()
        require_numbers(plant, "the picture")
        if max(plant.shape) > len(CURVES) or not plant.is_real:
            raise InputError("this widget shows a real plant with at most three inputs and three outputs")
        self.placer = Placer(SILENT, plant, as_target(fixed, plant, "fixed").exact(), None)
        self.c = as_value(c, slider_vocabulary([plant, c], sliders), "c").exact()
        self.slide_parameters([self.c], sliders)
        self.references = tuple(f"reference {n + 1}" for n in range(plant.shape[0]))
        self.knob("step", Options("step in", self.references), self.references[0])
        self.zeros = listed(located(zero_polynomial(self.placer.plant)))
        self.plots = self.signals = [  # type: ignore[assignment]
            Signals(title, is_discrete(plant), {CURVES[n]: f"{letter}{n + 1}" for n in range(count)}, letter)
            for title, letter, count in zip(("Outputs", "Control signals"), "yu", plant.shape, strict=True)
        ]
        self.G = transfer(plant)
        outputs, inputs = plant.shape
        self.mount(machine, [*channels("y", outputs), *channels("r", outputs), *channels("u", inputs)], self.G)
        self.upper = self.inner_transfer(self.G)

    def draw(self) -> Report:
        try:
            K, F = self.placer.solve(SILENT, self.now(self.c))
        except NoSolution as error:
            return Report(say("{}", error.reason), BAD)
        C, channel = K.D @ F.D + K.N @ F.N, self.references.index(self.values["step"])
        inner, det = C.adjugate() @ K.N[:, channel : channel + 1], C.det()
        outputs, controls = self.signals
        curves: dict[str, Points | None] = {}
        for plot, M, letter in ((outputs, F.N, "y"), (controls, F.D, "u")):
            plot.span(fraction_of(det.denominator, det).numeric())
            for (top,), mark, name in zip((M @ inner).tolist(), CURVES, channels(letter, M.shape[0]), strict=False):
                curves[name] = plot.step(fraction_of(top, det).coprime().numeric(), mark)
        outputs.level(1)
        for n, name in enumerate(channels("r", len(self.references))):
            curves[name] = points([0, outputs.end or 1], n == channel)
        if self.upper is not None:
            unseen = self.upper @ RationalMatrix(F.D @ inner) / det
            curves |= self.unseen(outputs.step_of, unseen.T.tolist()[0])
        self.drive(outputs, 1, curves)
        count = count_roots(det)
        drawn = [line for mark, line in outputs.marks.lines.items() if mark not in ("stem", "guide")]
        ranges = [f"y{n} stays {_extent(curve.imag)}" for n, curve in enumerate(drawn, 1)]
        lines = [
            say("In the time shown, {}.", "; ".join(ranges)),
            say("The controller has order {}. The plant's zeros: {}.", K.order, self.zeros),
            say("The largest control signal is {}.", peak(controls, tuple(controls.marks.lines))),
        ]
        return Report(say("{}", count.describe("pole")), GOOD if count.is_stable else BAD, lines)
