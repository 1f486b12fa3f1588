"""The weights of LQ and LQG control."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import as_real
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.regions import as_region
from polylab.design.margins import margins
from polylab.design.optimal.quadratic import lq, lqg
from polylab.design.optimal.spectral import mirror
from polylab.design.plants import visible_part
from polylab.errors import InputError
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed, symbol
from polylab.plots.frequency import Nyquist
from polylab.plots.maps import draw_locus
from polylab.plots.plane import Plane
from polylab.plots.signals import Signals
from polylab.scenes.design.placement import leave_room, peak, rounded, scalar_plant
from polylab.scenes.memo import Memo
from polylab.scenes.reading import as_values
from polylab.scenes.scalar.polynomials import listed
from polylab.scenes.scalar.terms import in_both_forms
from polylab.scenes.scene import EDGE, GOOD, Report, Scene, Slider, Sliders, short
from polylab.solvers.scalar.roots import locate, located
from polylab.steps.log import SILENT
from polylab.systems.locus import RootLocus, root_locus
from polylab.systems.loop import closed_loop
from polylab.systems.responses import forward, is_discrete


def _visible(plant: PolyFraction) -> PolyFraction:
    a, b = visible_part(SILENT, plant, None)
    if a.degree < 1 or not b:
        raise InputError("the plant needs a pole to move")
    return fraction_of(b, a).numeric()


def _symmetric_locus(plant: PolyFraction) -> RootLocus:
    degree = plant.denominator.degree if is_discrete(plant) else None
    b, a = (p * mirror(p, degree) for p in (plant.numerator.exact(), plant.denominator.exact()))
    return root_locus(fraction_of(b, a))


class Weighted(Scene):
    def take(self, plant: object, sliders: Sliders) -> PolyFraction:
        """The plant as it is at first."""
        self.given = forward(scalar_plant(*self.read(as_values, sliders, {"the plant": plant})))
        self.slide_parameters([self.given], sliders)
        self._visible = Memo(_visible)
        return self.plant

    @property
    def plant(self) -> PolyFraction:
        """In floats, and without its hidden modes."""
        return self._visible(self.now(self.given))

    def weight_knob(self, name: str, limits: Any) -> None:
        """A slider for the weight's power of ten."""
        if not isinstance(limits, list | tuple) or len(limits) not in (2, 3):
            raise InputError("a weight's slider is (low, high) or (low, high, start), in powers of ten")
        slider = Slider.between(Printed(f"log10 {name}", rf"\log_{{10}} \{name}"), *limits[:2])
        self.knob(f"({name})", slider, as_real(limits[2], name) if len(limits) > 2 else slider.at(slider.ticks // 2))

    def weight(self, name: str) -> float:
        if abs(self.values[f"({name})"]) > 12:
            raise InputError("keep the power of ten between -12 and 12")
        return float(10 ** float(self.values[f"({name})"]))


class SymmetricLocus(Weighted):
    title = "The LQ weight on the symmetric root locus"

    def __init__(self, plant: Any, weight: Any, machine: str | None = None, sliders: Sliders = None) -> None:
        super().__init__()
        self.mount(machine, ["y", "r", "u"])
        plant = self.take(plant, sliders)
        self.weight_knob("rho", weight)
        self.is_discrete = is_discrete(plant)
        self._locus = Memo(_symmetric_locus)
        legend = {"inside": "optimal pole", "white point": "its image", "open pole": "open loop", "zero": "zero"}
        self.plane = Plane("Symmetric root locus", plant.variable, legend)
        # In z, the images of the poles lie far outside the unit circle, which is what matters.
        self.plane.follows = not self.is_discrete
        self.output = Signals("Output after a step", is_discrete(plant))
        self.effort = Signals("Control signal", is_discrete(plant), letter="u")
        self.plots = [self.plane, self.output, self.effort]

    def draw(self) -> Report:
        plant = self.plant
        design, b, a = lq(plant, self.weight("rho")), plant.numerator, plant.denominator
        f, rest = design.polynomial, 1 if self.is_discrete else 0
        self.plane.roots(roots := locate(f, as_region(None, f.variable), quiet=True))
        images = [(1 / x.conjugate() if self.is_discrete else -x.conjugate(), n) for x, n, _ in roots if x]
        self.plane.interest = [1.6 * root.value for root in roots]
        self.plane.spots("white point", images)
        if self.is_discrete and self.plane.limits is None:
            self.plane.limits = Plane("", self.plane.variable).choose_limits()
        draw_locus(self.plane, self._locus(plant))
        scale = f(rest) / b(rest) if b(rest) else 1.0
        curves = {"y": self.output.step(fraction_of(b * scale, f)), "r": self.output.level(1)}
        self.effort.end = self.output.end
        self.drive(self.output, 1, {**curves, "u": self.effort.step(fraction_of(a * scale, f))})
        leave_room(self.effort)
        lines: list[object] = [formula(r"\rho = {},\quad K = {}", rounded(design._weight), rounded(design.gain))]
        lines += in_both_forms(symbol("f"), rounded(f), roots)
        lines.append(say("The control peaks at {}.", peak(self.effort)))
        return Report(say("the optimal poles are {}", listed(roots)), GOOD, lines)


class NoiseWeights(Weighted):
    title = "The weights of LQG control"

    def __init__(
        self, plant: Any, weight: Any, noise: Any, machine: str | None = None, sliders: Sliders = None
    ) -> None:
        super().__init__()
        self.mount(machine, ["y"])
        plant = self.take(plant, sliders)
        if plant.relative_degree < 1 and not self.sliding:
            raise InputError(
                "LQG control needs a strictly proper plant, or the white disturbance passes straight through"
            )
        self.weight_knob("rho", weight)
        self.weight_knob("mu", noise)
        self.nyquist, self.signals = Nyquist(), Signals("Output after a kick at the input", is_discrete(plant))
        self.plots = [self.nyquist, self.signals]

    def draw(self) -> Report:
        plant = self.plant
        design = lqg(plant, self.weight("rho"), self.weight("mu"))
        K = design.controller
        self.nyquist.loop(found := margins(plant, K))
        output = self.signals.impulse(fraction_of(plant.numerator * K.denominator, closed_loop(plant, K)))
        self.drive(self.signals, None, {"y": output})
        lines = [
            formula("K = {}", rounded(K)),
            say("Regulator: {}. Observer: {}.", *(listed(located(p)) for p in (design.regulator, design.observer))),
            say("The cost is {}. {}.", short(design.cost), found._lines()[1].text.capitalize()),
        ]
        verdict = say("optimal, and its least distance from −1 is {}", f"{found.modulus:.2g}")
        return Report(verdict, GOOD if found.modulus >= 0.5 else EDGE, lines)
