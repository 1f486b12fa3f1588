"""The zeros of a system: each kind on one map, what a zero blocks, and what it forbids."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from polylab.algebra.fraction import fraction_of
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_matrices
from polylab.algebra.poly import constant, generator
from polylab.algebra.regions import as_region
from polylab.errors import DivisionByZero, InputError, NoSolution
from polylab.notation.phrase import Phrase, formula, say
from polylab.notation.printing import counted, symbol
from polylab.plots.plane import Plane
from polylab.plots.plot import Points
from polylab.plots.signals import Signals
from polylab.plots.style import CURVES
from polylab.results.stability import INSIDE
from polylab.scenes.scalar.loops import show_step
from polylab.scenes.scalar.polynomials import listed
from polylab.scenes.scene import BAD, EDGE, GOOD, PLAIN, Report, Scene, Slider, Sliders, channels
from polylab.scenes.systems.realizations import SystemScene
from polylab.solvers.scalar.roots import locate, located
from polylab.solvers.structure import orders_at_infinity, pole_polynomial, zero_polynomial
from polylab.systems.equations import as_equations
from polylab.systems.fractions import transfer
from polylab.systems.polynomial.matching import match_model
from polylab.systems.polynomial.parts import decoupling
from polylab.systems.responses import forward, is_discrete


class ZeroMap(SystemScene):
    title = "Every kind of zero"

    def __init__(self, x: Any, sliders: Sliders = None) -> None:
        super().__init__(x, sliders)
        self.x = as_equations(self.x)
        legend = {
            "open pole": "pole",
            "zero": "transmission",
            "invariant": "invariant",
            "unreached": "input dec.",
            "unseen": "output dec.",
        }
        self.plane = Plane("Poles and zeros of the system", self.x.variable, legend)
        self.plots = [self.plane]

    def draw(self) -> Report:
        x = self.now(self.x)
        G, hidden = transfer(x), decoupling(x)
        kinds = {
            "open pole": ("Poles of the system", pole_polynomial(x)),
            "zero": ("Transmission zeros", zero_polynomial(G)),
            "unreached": ("Input decoupling zeros", hidden.input),
            "unseen": ("Output decoupling zeros", hidden.output),
            "": ("Of these, both", hidden.input_output),
            "invariant": ("Invariant zeros", zero_polynomial(x)),
        }
        lines: list[Any] = []
        for mark, (name, p) in kinds.items():
            lines.append(say("{}: {}", name, listed(roots := located(p))))
            self.plane.spots(mark, roots if mark else [])
        lines += [say("Orders at infinity: {}", str(orders_at_infinity(G, None))), formula("G = {}", G)]
        if lost := hidden.input.degree + hidden.output.degree - hidden.input_output.degree:
            return Report(say("{} hidden from the transfer matrix", counted(lost, "mode is", "modes are")), EDGE, lines)
        return Report(say("every pole of the system is a pole of the transfer matrix"), GOOD, lines)


class Blocking(SystemScene):
    title = "An exponential input"

    def __init__(self, x: Any, sliders: Sliders = None, rate: Any = (-1, 3), machine: str | None = None) -> None:
        super().__init__(x, sliders)
        self.G = transfer(self.x)
        if 0 in self.G.shape:
            raise InputError("the system needs an input and an output")
        if not isinstance(rate, list | tuple) or len(rate) != 2:
            raise InputError("rate is a pair (low, high), the ends of its slider")
        slider = Slider.between(symbol("lambda"), *rate)
        self.knob("(rate)", slider, self._first_rate(slider))
        self.note_undrawn("input", self.G.shape[1])
        self.note_undrawn("output", self.G.shape[0])
        self.inputs = [f"(v{j + 1})" for j in range(self.G.shape[1])]
        for j, name in enumerate(self.inputs if len(self.inputs) > 1 else []):
            self.knob(name, Slider.between(symbol(name[1:-1]), -3, 3, "1/10"), fmpq(j == 0))
        self.signals = [
            Signals(
                f"{word.capitalize()}, from rest",
                is_discrete(self.G),
                {mark: f"{word} {i + 1}" for i, mark in enumerate(CURVES[:count])},
                letter,
            )
            for word, letter, count in zip(("input", "output"), "uy", self.G.shape[::-1], strict=True)
        ]
        self.plots = list(self.signals)
        self.mount(machine, [*channels("y", self.G.shape[0]), *channels("u", self.G.shape[1])], self.G)

    def _first_rate(self, slider: Slider) -> fmpq:
        """That of a step, unless it is a pole: then the next slower one of some round rates that is none."""
        step = fmpq(is_discrete(self.G))
        slower = [step - fmpq(tenths, 10) for tenths in (5, 3, 7, 2, 4)]
        try:
            poles = pole_polynomial(_forward(self.transfer_now(self.G)))
        except DivisionByZero:  # the first frame says so
            return step
        rates = [step, *(rate for rate in slower if slider.low <= rate <= slider.high)]
        return next((rate for rate in rates if poles._value_at(rate)), step)

    def draw(self) -> Report:
        G, rate = _forward(self.transfer_now(self.G)), constant(self.values["(rate)"])
        v = PolyMatrix._of([[constant(self.values.get(name, 1))] for name in self.inputs], 1)
        variable = generator(G.variable)
        source = fraction_of(variable if is_discrete(G) else constant(1), variable - rate)
        lines: list[Phrase] = []
        inputs, outputs = self.signals
        inputs.end = outputs.end = inputs.end or (12 if is_discrete(G) else 4)
        push = RationalMatrix(v) * source
        curves: dict[str, Points | None] = {}
        for signals, column, letter in ((inputs, push, "u"), (outputs, G @ push, "y")):
            for (entry,), mark, name in zip(column.tolist(), CURVES, channels(letter, column.shape[0]), strict=False):
                if entry.relative_degree < 0:
                    lines.append(say("${}$ is not drawn, as it is improper.", symbol(name)))
                else:
                    curves[name] = signals.impulse(entry.numeric(), mark)
        inputs.interest = [3j, -3j]
        if (inner := self.inner_transfer(G)) is not None:
            curves |= self.unseen(outputs.impulse_of, (inner @ push).T.tolist()[0])
        # An input that grows may be blocked from the output, and still grow inside.
        outputs.is_unstable |= inputs.is_unstable
        self.drive(outputs, None, curves)
        return self._judge(G, v, rate._lead, lines)

    @staticmethod
    def _judge(G: RationalMatrix, v: PolyMatrix, rate: fmpq, notes: list[Phrase]) -> Report:
        about_input = r"The input is $v$ times the exponential of rate $\lambda$. "
        # The direction may avoid a pole of G at this rate, so the product comes before the value.
        column = (G @ v).coprime()
        if any(not entry.denominator._value_at(rate) for (entry,) in column.tolist()):
            line = say(
                about_input + "The system has a mode of that very rate, so the output has a repeated pole there."
            )
            return Report(say("resonance: this rate is a pole of the system"), EDGE, [line, *notes])
        gain = column(rate)
        lines = [say(about_input + r"Its share in the output is $G(\lambda) v = {}$.", gain), *notes]
        if not v:
            return Report(say("there is no input"), PLAIN, lines)
        if not gain:
            return Report(say("blocked: only the system's own modes reach the output"), GOOD, lines)
        if not zero_polynomial(G)._value_at(rate):
            return Report(say("this rate is a zero, but the input is not in its direction"), EDGE, lines)
        return Report(say("the input passes"), PLAIN, lines)


def _forward(G: RationalMatrix) -> RationalMatrix:
    """In `z` if it was in `d`, as a rate is a value of `z`."""
    return RationalMatrix([[forward(entry) for entry in row] for row in G.tolist()]) if G.variable == "d" else G


class Matching(Scene):
    title = "Exact model matching"

    def __init__(self, G: Any, H: Any, sliders: Sliders = None) -> None:
        super().__init__()
        self.G, self.H = map(RationalMatrix, self.read(as_matrices, sliders, {"G": G, "H": H}))
        if 0 in (*self.G.shape, *self.H.shape):
            raise InputError("a matrix is empty, so there is nothing to show")
        self.slide_parameters([self.G, self.H], sliders)
        self.region = as_region(None, self.G.variable)
        self.plane = Plane(
            "Zeros, and the poles of K",
            self.G.variable,
            {"zero": "zero of G", "point": "zero of H", "inside": "stable pole", "outside": "unstable pole"},
        )
        self.signals = Signals(
            "Step response, first entries", is_discrete(self.G), {"curve": "model H", "second curve": "control K"}
        )
        self.plots = [self.plane, self.signals]

    def draw(self) -> Report:
        G, H = self.now(self.G), self.now(self.H)
        self.plane.spots("zero", located(zero_polynomial(G)))
        self.plane.spots("point", located(zero_polynomial(H)))
        lines: list[Any] = [formula(r"G = {},\quad H = {}", G, H)]
        try:
            K, verdict, tone = match_model(G, H), say("a stable and proper $K$ exists"), GOOD
        except NoSolution as error:
            verdict, tone = say("{}", error.reason), BAD
            if G.shape[0] != G.shape[1] or not G.det():
                return Report(verdict, tone, lines)
            K = G.inverse() @ H
        unstable = [root for root in locate(pole_polynomial(G), self.region) if root.place != INSIDE]
        if unstable and tone == GOOD:
            # In series, K can only cancel such a pole or leave it.
            verdict = say(
                "$G K = H$ has a solution, but the plant keeps its mode at {}: stabilize it first", listed(unstable)
            )
            tone = EDGE
        self.plane.roots(locate(pole_polynomial(K), self.region))
        for M, mark in ((H, "curve"), (K, "second curve")):
            show_step(self.signals, M[0, 0].numerator, M[0, 0].denominator, mark)
        return Report(verdict, tone, [*lines, formula("K = {}", K)])
