"""A matrix fraction with parameters: its poles and zeros, what cancels, and its step responses."""

from __future__ import annotations

from typing import Any

from polylab.algebra.fraction import fraction_of
from polylab.algebra.matrices import Matrix
from polylab.algebra.regions import as_region
from polylab.algebra.value import Value
from polylab.errors import InputError
from polylab.notation.phrase import formula, printed, say
from polylab.notation.printing import Printed, counted
from polylab.plots.maps import FRACTION_LEGEND
from polylab.plots.plane import Plane
from polylab.plots.signals import Signals
from polylab.plots.style import CURVES
from polylab.scenes.reading import as_values
from polylab.scenes.scalar.loops import show_step
from polylab.scenes.scalar.polynomials import listed
from polylab.scenes.scene import BAD, EDGE, GOOD, Options, Report, Scene, Sliders
from polylab.solvers.matrix.divisors import gcld, gcrd
from polylab.solvers.scalar.roots import locate, located
from polylab.solvers.stability import is_stable
from polylab.solvers.structure import zero_polynomial
from polylab.systems.conversion import left_fraction
from polylab.systems.equations import Equations
from polylab.systems.fractions import LeftFraction, MatrixFraction, as_system, transfer
from polylab.systems.hidden import hidden_factor
from polylab.systems.responses import is_discrete


def _as_fraction(system: Value) -> MatrixFraction:
    """A fraction as it is written, and for any other description a coprime left one."""
    if isinstance(system, MatrixFraction):
        return system
    if isinstance(system, Matrix) and system.shape == (1, 1):
        return LeftFraction(system[0, 0].denominator, system[0, 0].numerator)
    return left_fraction(transfer(system))


class FractionView(Scene):
    title = "A matrix fraction"

    def __init__(self, system: object, sliders: Sliders = None) -> None:
        super().__init__()
        (given,) = self.read(as_values, sliders, {"F": system})
        F = as_system(given)
        if 0 in F.shape:
            raise InputError("the fraction has no input or no output, so there is nothing to show")
        self.F, self.region = F, as_region(None, F.variable)
        self.note_undrawn("output", F.shape[0])
        self.slide_parameters([self.F], sliders)
        self.inputs = tuple(str(j + 1) for j in range(F.shape[1]))
        if len(self.inputs) > 1:
            self.knob("(input)", Options("step in input", self.inputs), "1")
        self.plane = Plane("Poles and zeros", F.variable, FRACTION_LEGEND)
        legend = {mark: f"output {i + 1}" for i, mark in enumerate(CURVES[: F.shape[0]])}
        self.signals = Signals("Step response", is_discrete(F), legend)
        self.plots = [self.plane, self.signals]

    def draw(self) -> Report:
        system = self.now(self.F)
        F = _as_fraction(system)
        found, G = (gcld if F._side == "left" else gcrd)(F.D, F.N), transfer(F)
        hidden, poles = found.divisor.det(), found.A_bar.det()
        self.plane.roots(locate(poles, self.region))
        self.plane.spots("zero", located(zero_polynomial(found.B_bar)))
        self.plane.spots("hidden", located(hidden))
        factors = f"{F.D}⁻¹ {F.N}" if F._side == "left" else f"{F.N} {F.D}⁻¹"
        lines: list[Any] = [formula("G = {} = {}", Printed(factors, printed(F).latex), G)]
        column = G.T.tolist()[self.inputs.index(self.values.get("(input)", "1"))]
        self.signals.span(fraction_of(poles.denominator, poles).numeric())
        for number, (entry, mark) in enumerate(zip(column, CURVES, strict=False), 1):
            if show_step(self.signals, entry.numerator, entry.denominator, mark) is None:
                lines.append(say("Output {} is not drawn, as its entry is improper.", number))
        unseen = hidden_factor(system, poles, None) if isinstance(system, Equations) else poles.denominator
        if unseen.degree > 0:
            self.plane.spots("hidden", located(unseen))
            verdict = say("the fraction is coprime, but the model has a hidden mode at {}", listed(located(unseen)))
            return Report(verdict, EDGE if is_stable(unseen, self.region) else BAD, lines)
        if hidden.degree == 0:
            return Report(say("coprime: {}, and nothing cancels", counted(poles.degree, "pole")), GOOD, lines)
        lines.append(say("The common {} divisor is ${}$.", F._side, found.divisor))
        verdict = say(
            "not coprime: {} left, and a hidden mode at {}", counted(poles.degree, "pole"), listed(located(hidden))
        )
        return Report(verdict, EDGE if is_stable(hidden, self.region) else BAD, lines)
