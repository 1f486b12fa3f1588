"""A system in motion: its response to a step or a kick, and the shapes of its modes."""

from __future__ import annotations

import numpy as np

from polylab.algebra.convert import check_choice
from polylab.algebra.fraction import fraction_of
from polylab.algebra.matrices import as_poly_matrices
from polylab.algebra.poly import constant
from polylab.algebra.regions import as_region
from polylab.errors import InputError
from polylab.notation.phrase import formula, say
from polylab.notation.printing import complex_number, symbol
from polylab.plots.maps import FRACTION_LEGEND
from polylab.plots.plane import Plane
from polylab.plots.plot import Handle, Plot, Points, points
from polylab.plots.signals import Signals
from polylab.plots.style import CURVES
from polylab.scenes.scalar.loops import show_step
from polylab.scenes.scalar.polynomials import listed, reachable, stability_report
from polylab.scenes.scalar.terms import factored
from polylab.scenes.scene import PLAIN, Options, Report, Scene, Sliders, channels
from polylab.scenes.systems.realizations import SystemScene
from polylab.solvers.scalar.roots import locate, located
from polylab.solvers.structure import pole_polynomial, zero_polynomial
from polylab.systems.fractions import transfer
from polylab.systems.responses import Response, forward, is_discrete, time_to_settle

INPUTS = {"step": "After a step", "reference": "After a step in the reference", "kick": "After a kick"}


class Excited(SystemScene):
    title = "A system in motion"

    def __init__(self, system: object, sliders: Sliders, given: str, machine: str | None) -> None:
        super().__init__(system, sliders)
        check_choice(given, "input", INPUTS)
        self.given = given
        self.G = transfer(self.x)
        outputs, inputs = self.G.shape
        if not (outputs and inputs and self.G.is_real):
            raise InputError("this widget shows a real system with an input and an output")
        self.note_undrawn("output", outputs)
        self.inputs = tuple(str(j + 1) for j in range(inputs))
        if inputs > 1:
            self.knob("(input)", Options("input", self.inputs), "1")
        self.region = as_region(None, self.G.variable)
        legend = {mark: label for mark, label in FRACTION_LEGEND.items() if mark != "hidden"}
        self.plane = Plane("Poles and zeros", self.G.variable, legend)
        names = [f"output {n}" for n in range(1, outputs + 1)] if outputs > 1 else ["output"]
        legend = dict(zip(CURVES, names, strict=False)) | ({"guide": "reference"} if given == "reference" else {})
        self.signals = Signals(INPUTS[given], is_discrete(self.G), legend)
        self.plots = [self.plane, self.signals]

        offered = channels("y", outputs)[: len(CURVES)]
        if given == "reference":
            offered += channels("r", inputs)
        elif given == "step":
            offered += channels("u", inputs)
        self.mount(machine, offered, self.G if given == "step" else None)

    def draw(self) -> Report:
        G = self.transfer_now(self.G)
        p = pole_polynomial(G)
        self.plane.roots(roots := locate(p, self.region))
        self.plane.spots("zero", located(zero_polynomial(G)))
        if self.plane.limits is None and G.shape == (1, 1):
            self.plane.interest = reachable(self, self.G[0, 0].denominator)
        self.signals.span(fraction_of(p.denominator, p).numeric())

        channel = self.inputs.index(self.values.get("(input)", "1"))
        lines: list[object] = [formula("G = {}", G[0, 0] if G.shape == (1, 1) else G)]
        curves: dict[str, Points | None] = {}
        for name, entry, mark in zip(channels("y", G.shape[0]), G.T.tolist()[channel], CURVES, strict=False):
            if forward(entry).relative_degree < 0:
                lines.append(say("${}$ is improper, so its response is not drawn.", entry))
            elif self.given == "kick":
                curves[name] = self.signals.impulse(entry.numeric(), mark)
            else:
                curves[name] = show_step(self.signals, entry.numerator, entry.denominator, mark)
        if self.given == "reference":
            self.signals.level(1)
        if self.given != "kick":
            for n, name in enumerate(channels("r" if self.given == "reference" else "u", G.shape[1])):
                curves[name] = points([0, self.signals.end or 1], n == channel)
        if self.given == "step" and (inner := self.inner_transfer(G)) is not None:
            curves |= self.unseen(self.signals.step_of, inner.T.tolist()[channel])
        self.drive(self.signals, 1 if self.given == "reference" else None, curves)
        return stability_report(roots, self.region, [*lines, *factored(symbol("a"), p, roots)], "pole")


class Modes(Scene):
    title = "The modes of a set of equations"

    def __init__(self, P: object, sliders: Sliders, machine: str | None) -> None:
        super().__init__()
        (self.P,) = self.read(as_poly_matrices, sliders, {"P": P})
        size = self.P.shape[0]
        if self.P.shape != (size, size) or not 1 <= size <= len(CURVES) or not self.P.is_real or is_discrete(self.P):
            raise InputError("this widget needs a real square matrix of one to three rows, in continuous time")
        self.slide_parameters([self.P], sliders)
        det = self.now(self.P).det()
        if det.degree < 1:
            raise InputError(f"the determinant is {det}, so there is no mode to show")
        self.names = tuple(f"mode {n + 1}" for n in range(len(self._modes(located(det)))))
        self.knob("(motion)", Options("motion", (*self.names, "a kick")), self.names[0])
        self.plane = Plane("The zeros: click one", self.P.variable, {"chosen": "in this motion", "zero": "at rest"})
        self.plane.clickable = True
        outputs = channels("y", size)
        self.signals = Signals("The motion", False, dict(zip(CURVES, outputs, strict=False)))
        self.plots = [self.plane, self.signals]
        self.mount(machine, outputs)

    @staticmethod
    def _modes(zeros: list[tuple[complex, int]]) -> list[complex]:
        """One of each pair, the slowest first."""
        return sorted((zero for zero, _ in zeros if zero.imag >= 0), key=abs)

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        self.values["(motion)"] = self.names[min(handle, len(self.names) - 1)]

    def _span(self, modes: list[complex]) -> None:
        """An undamped mode never settles, and a few swings show it."""
        if self.signals.end is None:
            settled = time_to_settle(np.array(modes), discrete=False)
            swings = [3 * 2 * np.pi / mode.imag for mode in modes if mode.imag]
            self.signals.end = min(settled, max(swings, default=settled))

    def draw(self) -> Report:
        P = self.now(self.P)
        det = P.det()
        if det.degree < 1:
            raise InputError(f"the determinant is {det}, so there is no mode")
        zeros = located(det)
        modes = self._modes(zeros)
        self._span(modes)
        self.plane.handles = [Handle(mode, f"show the mode at {complex_number(mode)}") for mode in modes]
        lines: list[object] = [formula("P = {}", P), *factored(formula(r"\det P"), det, zeros)]
        outputs = channels("y", P.shape[0])
        if self.values["(motion)"] == "a kick":
            column = [entry.coprime() for entry in (P.adjugate()[:, :1] / det).T.tolist()[0]]
            if any(entry.relative_degree < 0 for entry in column):
                raise InputError("the inverse is improper, so a kick has no response to draw")
            curves = [self.signals.impulse(entry.numeric(), mark) for entry, mark in zip(column, CURVES, strict=False)]
            poles = constant(1)
            for entry in column:
                poles *= entry.denominator
            moving = [zero for zero, _ in located(poles)]
            chosen = [pair for pair in zeros if any(abs(pair[0] - zero) <= 1e-12 * abs(zero) for zero in moving)]
            verdict = say("a kick in the first equation starts the modes at {}", listed(chosen))
        else:
            mode = modes[min(self.names.index(self.values["(motion)"]), len(modes) - 1)]
            shape = np.linalg.svd(P.numeric()(np.array([mode]))[0])[2][-1].conj()
            shape = (shape / shape[np.abs(shape).round(9).argmax()]).round(9) + 0
            time = self.signals.times(np.array([mode]))
            with np.errstate(all="ignore"):
                motion = shape[:, None] * np.exp(mode * time)
            # The imaginary part of a swing starts from the position of rest.
            responses = [Response(time, row.imag if mode.imag else row.real, "free", False) for row in motion]
            curves = [
                self.signals.response(x, mark, np.array([mode])) for x, mark in zip(responses, CURVES, strict=False)
            ]
            chosen = [pair for pair in zeros if pair[0] in (mode, mode.conjugate())]
            entries = ", ".join(complex_number(entry, 3) for entry in shape).replace("-", "−")
            verdict = say("the mode at {} has the shape ({})", listed(chosen), entries)
        self.plane.spots("chosen", chosen)
        self.plane.spots("zero", [pair for pair in zeros if pair not in chosen])
        self.drive(self.signals, None, dict(zip(outputs, curves, strict=True)))
        return Report(verdict, PLAIN, lines)
