"""A system with parameters, in a canonical form or in its own variables."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.matrices import RationalMatrix
from polylab.errors import DivisionByZero
from polylab.notation.diagram import Diagram
from polylab.notation.phrase import Phrase, formula, joined, say
from polylab.notation.printing import counted
from polylab.scenes.reading import as_values
from polylab.scenes.scalar.polynomials import listed
from polylab.scenes.scene import EDGE, GOOD, Options, Report, Scene, Sliders
from polylab.solvers.explain import explain
from polylab.solvers.scalar.roots import located
from polylab.steps.facts import Facts
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import transfer
from polylab.systems.polynomial.parts import decoupling
from polylab.systems.polynomial.states import to_state_space
from polylab.systems.realizations.display import diagram
from polylab.systems.realizations.realize import FORMS, realize


class SystemScene(Scene):
    def __init__(self, x: Any, sliders: Sliders = None) -> None:
        super().__init__()
        (self.x,) = self.read(as_values, sliders, {"the system": x})
        self.slide_parameters([self.x], sliders)

    def transfer_now(self, G: RationalMatrix) -> RationalMatrix:
        """The system's transfer matrix `G` at the sliders' values."""
        try:
            return self.now(G)
        except DivisionByZero:
            # Its denominators are monic, so that of 1/(T s + 1) was divided by T, which may now be 0.
            return transfer(self.now(self.x))


def minimality(system: StateSpace, lines: list[Any]) -> Report:
    hidden, order = decoupling(system), counted(system.order, "state")
    faults: list[Phrase] = [
        say("not {} at {}", word, listed(located(p)))
        for word, p in (("controllable", hidden.input), ("observable", hidden.output))
        if p.degree > 0
    ]
    if not faults:
        return Report(say("minimal: {}, controllable and observable", order), GOOD, lines)
    least = system.order - hidden.input.degree - hidden.output.degree + hidden.input_output.degree
    return Report(say("{} where {} would do: {}", order, least, joined(list(faults), "; ")), EDGE, lines)


class Realization(SystemScene):
    title = "A realization"

    def __init__(self, x: Any, sliders: Sliders = None, form: str = "controller") -> None:
        super().__init__(x, sliders)
        check_choice(form, "form", FORMS)
        scalar = getattr(self.x, "shape", (1, 1)) == (1, 1) and form in FORMS[:2]
        self.knob("(form)", Options("form", FORMS[:2] if scalar else FORMS), form)

    def draw(self) -> Report:
        trace = explain(realize, self.now(self.x), self.values["(form)"], max_steps=4000)
        states = [step.state for step in trace]
        picture = states.pop() if isinstance(states[-1], Diagram) else None
        fraction = [state for state in states if isinstance(state, Facts) and "D" in state][-1]
        written = formula(r",\quad ".join(["{}"] * len(fraction)), *fraction.lines())
        return minimality(trace.result, [written, states[-1], *filter(None, [picture])])


class Physical(SystemScene):
    title = "From equations to state space"

    def __init__(self, x: Any, sliders: Sliders = None, names: Any = None) -> None:
        super().__init__(x, sliders)
        self.names = to_state_space(self.x, names)._names

    def draw(self) -> Report:
        found = to_state_space(self.now(self.x), self.names)
        return minimality(found.system, [*found._lines(), *filter(None, [diagram(found.system, {})])])
