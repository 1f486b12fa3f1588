"""A fraction with parameters: its behaviour at infinity, and the modes that it hides."""

from __future__ import annotations

from typing import Any

from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.regions import as_region
from polylab.notation.phrase import formula, say
from polylab.notation.printing import counted, symbol
from polylab.plots.maps import FRACTION_LEGEND, pole_zero_map
from polylab.plots.plane import Plane
from polylab.plots.plot import Points
from polylab.plots.signals import Gain, Signals
from polylab.scenes.scalar.loops import as_single_loop
from polylab.scenes.scalar.polynomials import listed, stability_report
from polylab.scenes.scalar.terms import factored
from polylab.scenes.scene import BAD, EDGE, GOOD, Report, Scene, Sliders
from polylab.solvers.scalar.roots import locate, located
from polylab.solvers.stability import is_stable
from polylab.solvers.structure import is_causal, poles_at_infinity, zeros_at_infinity
from polylab.systems.responses import forward, is_discrete


class FractionScene(Scene):
    def __init__(self, h: Any, sliders: Sliders = None) -> None:
        super().__init__()
        (self.h,) = self.read(as_single_loop, sliders, {"h": h})
        self.slide_parameters([self.h], sliders)
        self.region = as_region(None, self.h.variable)
        self.plane = Plane("Poles and zeros", self.h.variable, FRACTION_LEGEND)

    def mapped(self) -> tuple[PolyFraction, list[object]]:
        """The present fraction, drawn, and the lines that show it as written, cancelled and factored."""
        h = self.now(self.h)
        pole_zero_map(self.plane, h, self.region)
        lowest = h.coprime()
        cancels = lowest.denominator.degree < h.denominator.degree
        lines: list[object] = [formula("h = {} = {}", h, lowest) if cancels else formula("h = {}", h)]
        for name, p in (("b", h.numerator), ("a", h.denominator)):
            lines += factored(symbol(name), p, located(p)) if p.degree > 1 else []
        return h, lines


class Properness(FractionScene):
    title = "A fraction at high frequency"

    def __init__(self, h: Any, sliders: Sliders = None) -> None:
        super().__init__(h, sliders)
        self.gain = Gain("Gain against frequency")
        self.plots = [self.plane, self.gain]

    def draw(self) -> Report:
        h, lines = self.mapped()
        if not h:
            return Report(say("zero: strictly proper, with no poles and no zeros to count"), lines=lines)
        self.gain.magnitude(h)
        lowest, zeros, poles = h.coprime(), zeros_at_infinity(h), poles_at_infinity(h)
        counts = say(
            "Zeros: {} finite + {} at infinity. Poles: {} finite + {} at infinity.",
            *(lowest.numerator.degree, zeros, lowest.denominator.degree, poles),
        )
        if is_discrete(h):
            word = "strictly causal" if is_causal(h, strictly=True) else "causal" if is_causal(h) else "not causal"
            return Report(say("{}", word), GOOD if is_causal(h) else BAD, [*lines, counts])
        if poles:
            return Report(
                say("improper: {} at infinity, so the gain grows without bound", counted(poles, "pole")),
                BAD,
                [*lines, counts],
            )
        if zeros:
            return Report(
                say("strictly proper: {} at infinity, so the gain dies away", counted(zeros, "zero")),
                GOOD,
                [*lines, counts],
            )
        return Report(
            say("biproper: neither zero nor pole at infinity, so the gain levels off"), GOOD, [*lines, counts]
        )


class HiddenMode(FractionScene):
    title = "A zero slid onto a pole"

    def __init__(self, h: Any, sliders: Sliders = None, machine: str | None = None) -> None:
        super().__init__(h, sliders)
        self.mount(machine, ["y", "inside"])
        self.signals = Signals(
            "After a kick", is_discrete(self.h), {"curve": "output, b/a", "second curve": "inside, 1/a"}
        )
        self.plots = [self.plane, self.signals]

    def draw(self) -> Report:
        h, lines = self.mapped()
        hidden, _, poles = cofactors(h.numerator, h.denominator)
        curves: dict[str, Points] = {}
        for system, mark, name in (
            (fraction_of(h.numerator.denominator, h.denominator), "second curve", "inside"),
            (h.coprime(), "curve", "y"),
        ):
            if forward(system).relative_degree >= 0:
                curves[name] = self.signals.impulse(system.numeric(), mark)
            else:
                lines.append(say("${}$ is not proper, so its response is not drawn.", system))
        self.drive(self.signals, None, curves)
        report = stability_report(locate(poles, self.region), self.region, lines, "pole")
        if hidden.degree == 0:
            return Report(say("{}; nothing is hidden", report.verdict), report.tone, report.lines)
        where = listed(located(hidden))
        if is_stable(hidden, self.region):
            return Report(
                say("a hidden mode at {}: it dies out unseen", where),
                EDGE,
                [*report.lines, say("The fraction is {}.", report.verdict)],
            )
        verdict = say("a hidden mode at {}: the output does not show it, and it does not die out", where)
        return Report(verdict, BAD, [*report.lines, say("The fraction is {}.", report.verdict)])
