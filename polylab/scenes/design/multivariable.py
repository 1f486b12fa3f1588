"""Pole placement for a plant with several inputs and outputs."""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.fraction import fraction_of
from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.value import Value
from polylab.design.multivariable import Placer
from polylab.design.targets import as_target, is_list, listed_roots
from polylab.errors import InputError, NoSolution
from polylab.notation.phrase import say
from polylab.plots.plot import Points, points
from polylab.plots.signals import Signals
from polylab.plots.style import CURVES
from polylab.scenes.design.placement import peak
from polylab.scenes.memo import Memo
from polylab.scenes.reading import as_values
from polylab.scenes.scalar.polynomials import listed
from polylab.scenes.scene import BAD, GOOD, Options, Report, Scene, Sliders, channels, short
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
        # A flat list is one of roots, which `as_values` would take for a row.
        c = listed_roots(c)
        is_roots = is_list(c) and not any(map(is_list, c))
        given, *target = self.read(as_values, sliders, {"the plant": plant} | ({} if is_roots else {"c": c}))
        self.plant = plant = as_system(given, "the plant")
        if not plant.is_real or 0 in plant.shape:
            raise InputError("this widget shows a real plant with an input and an output")
        self.note_undrawn("output", plant.shape[0])
        self.note_undrawn("input", plant.shape[1])
        self.c = as_target(c, plant).exact() if is_roots else target[0]
        self.fixed = as_target(fixed, plant, "fixed").exact()
        self.slide_parameters([plant, self.c, self.fixed], sliders)
        self._prepared = Memo(self._prepare)
        self.references = tuple(f"reference {n + 1}" for n in range(plant.shape[0]))
        self.knob("(step)", Options("step in", self.references), self.references[0])
        self.plots = self.signals = [  # type: ignore[assignment]
            Signals(
                title,
                is_discrete(plant),
                {CURVES[n]: f"{letter}{n + 1}" for n in range(min(count, len(CURVES)))},
                letter,
            )
            for title, letter, count in zip(("Outputs", "Control signals"), "yu", plant.shape, strict=True)
        ]
        outputs, inputs = (min(count, len(CURVES)) for count in plant.shape)
        offered = [*channels("y", outputs), *channels("r", outputs), *channels("u", inputs)]
        self.mount(machine, offered, transfer(self.now(plant)))
        self._inner = Memo(self._inner_of)
        if not plant.parameters:
            self._prepared(plant, self.now(self.fixed))  # which refuses a plant that no position can mend

    @staticmethod
    def _prepare(plant: Value, fixed: Poly) -> tuple[Placer, str]:
        """What depends only on the plant: its placer, and its zeros in words."""
        placer = Placer(SILENT, plant, fixed, None)
        return placer, listed(located(zero_polynomial(placer.plant)))

    def _inner_of(self, plant: Value) -> RationalMatrix | None:
        return self.inner_transfer(transfer(plant))

    def draw(self) -> Report:
        plant = self.now(self.plant)
        placer, zeros = self._prepared(plant, self.now(self.fixed))
        try:
            K, F = placer.solve(SILENT, self.now(self.c))
        except NoSolution as error:
            return Report(say("{}", error.reason), BAD)
        C, channel = K.D @ F.D + K.N @ F.N, self.references.index(self.values["(step)"])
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
        upper = self._inner(plant)
        if upper is not None:
            unseen = upper @ RationalMatrix(F.D @ inner) / det
            curves |= self.unseen(outputs.step_of, unseen.T.tolist()[0])
        self.drive(outputs, 1, curves)
        count = count_roots(det)
        drawn = [line for mark, line in outputs.marks.lines.items() if mark not in ("stem", "guide")]
        ranges = [f"y{n} stays {_extent(curve.imag)}" for n, curve in enumerate(drawn, 1)]
        lines = [
            say("In the time shown, {}.", "; ".join(ranges)),
            say("The controller has order {}. The plant's zeros: {}.", K.order, zeros),
            say("The largest control signal is {}.", peak(controls, tuple(controls.marks.lines))),
        ]
        return Report(say("{}", count.describe("pole")), GOOD if count.is_stable else BAD, lines)
