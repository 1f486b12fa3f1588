"""Demos for the lecture hall: a widget in large type, with presets, a reset, and boxes for what the room calls out."""

from __future__ import annotations

import html
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from polylab.algebra.convert import as_fraction
from polylab.errors import ParseError, PolylabError
from polylab.exercises.bench import Bench
from polylab.notation.inference import Argument
from polylab.panels.bench import WorkbenchPanel
from polylab.panels.explorer import ExplorerPanel
from polylab.panels.markup import verdict_html
from polylab.panels.parts import Box, Button, Html, Panel, TextBox, row
from polylab.panels.player import PlayerPanel
from polylab.plots.picture import Bundle
from polylab.scenes.design.placement import PolePlacement
from polylab.scenes.matrix.rounding import TwoRuns
from polylab.scenes.scalar.fractions import HiddenMode
from polylab.scenes.scalar.loops import Feedback
from polylab.scenes.systems.realizations import Realization
from polylab.solvers.explain import explain
from polylab.solvers.scalar.diophantine import diophantine
from polylab.solvers.scalar.divisibility import gcd


class Plan(NamedTuple):
    title: str
    fields: tuple[str, ...]
    make: Callable[..., Panel]
    presets: dict[str, tuple[str, ...]]


PLANS = {
    "root-locus": Plan(
        "Root locus",
        ("plant", "controller", "top gain"),
        lambda plant, controller, top: ExplorerPanel(Feedback(plant, controller, gain=(0, top))),
        {
            "Servo": ("1/(s (s + 1)(s + 4))", "1", "40"),
            "With a lead": ("1/(s (s + 1)(s + 4))", "(s + 1.5)/(s + 10)", "600"),
            "Pendulum": ("1/(s^2 - 4)", "(s + 3)/(s + 9)", "80"),
            "Bad zero": ("(1 - s)/(s + 1)^2", "1", "4"),
        },
    ),
    "euclid": Plan(
        "Euclid and a x + b y = c",
        ("a", "b", "c"),
        lambda a, b, c: PlayerPanel(explain(diophantine, a, b, c) if c.strip() else explain(gcd, a, b)),
        {
            "Only the gcd": ("s^3 + 2s^2 - s - 2", "s^2 + 4s + 3", ""),
            "Place poles": ("s^2 - 1", "s + 2", "(s + 1)(s + 3)^2"),
            "No solution": ("s^2 - 1", "s - 1", "(s + 2)^2"),
        },
    ),
    "hidden-modes": Plan(
        "Hidden modes",
        ("fraction, with a letter for the slider",),
        lambda h: ExplorerPanel(HiddenMode(h, dict.fromkeys(parameters_in(h), (-4, 4, 0)), "box")),
        {
            "Unstable pole": ("(s - c)/((s + 1)(s - 2))",),
            "Slow pole": ("(s - c)/((s + 1/5)(s + 3))",),
            "Sampled": ("(z - c)/((z - 1)(z - 1/2))",),
        },
    ),
    "workbench": Plan(
        "The workbench",
        ("matrix", "goal"),
        lambda A, goal: WorkbenchPanel(Bench(Argument(A), goal.strip())),
        {
            "Reduce": ("[s^3 + s, s; s^2 + s + 1, 1]", "reduced"),
            "Hermite": ("[s, s + 1; s^2, 1]", "hermite"),
            "Smith": ("[s, 0; 0, s + 1]", "smith"),
            "Two carts": ("[s^2 + 5, -4, 1; -4, s^2 + 5, -1]", "gcld"),
        },
    ),
    "realization": Plan(
        "From a fraction to state space",
        ("transfer function or matrix",),
        lambda system: ExplorerPanel(Realization(system)),
        {
            "Third order": ("(7s^2 + 8s + 9)/(s^3 + 4s^2 + 5s + 6)",),
            "A moving zero": ("(s + c)/(s^2 + 5s + 6)",),
            "Two outputs": ("[1/(s + 1); k/(s^2 + 3s + 2)]",),
        },
    ),
    "exact-and-float": Plan(
        "Exact against float",
        ("a", "b"),
        lambda a, b: ExplorerPanel(TwoRuns(gcd, a, b)),
        {
            "A large root": ("(s + 30)(s^5 + s^4/3 + 1)", "(s + 30)(s^5 + s^4/7 - 6/7)"),
            "A small root": ("(s + 1/2)(s^5 + s^4/3 + 1)", "(s + 1/2)(s^5 + s^4/7 - 6/7)"),
            "Coprime": ("s^3 + s/3 + 1", "s^2 + 1/7"),
        },
    ),
    "pole-dragging": Plan(
        "Drag the poles",
        ("plant", "c", "fixed factor"),
        lambda plant, c, fixed: ExplorerPanel(PolePlacement(plant, c, fixed.strip() or 1)),
        {
            "Motor": ("10/(s (s + 2))", "(s^2 + 6s + 18)(s + 6)", ""),
            "With integrator": ("10/(s (s + 2))", "(s^2 + 6s + 18)(s + 6)(s + 4)", "s"),
            "Pendulum": ("1/(s^2 - 9)", "(s + 3)(s + 4)(s + 6)", ""),
            "Bad zero": ("(2 - s)/(s + 1)^2", "(s^2 + 2s + 2)(s + 2)(s + 3)", "s"),
        },
    ),
}


def parameters_in(text: str) -> tuple[str, ...]:
    return as_fraction(Argument(text)).parameters


class DemoPanel(Panel):
    """What cannot be read leaves the last picture standing, with a sentence."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._stage = Box(classes="pl-stage")
        self._message = Html(news=True)
        self._boxes = [TextBox(label, label, self._show) for label in plan.fields]
        for box in self._boxes:
            box.shows_label = True
        presets = [Button(name, partial(self._preset, name)) for name in plan.presets]
        self._last = next(iter(plan.presets))
        reset = Button("Start over", lambda: self._preset(self._last), "Go back to the last preset")
        title = Html(f'<p class="pl-heading">{html.escape(plan.title)}</p>', "pl-title")
        super().__init__(
            [row(title, *presets, reset), row(*self._boxes, Button("Show", self._show)), self._message, self._stage],
            "demo",
        )
        self._preset(self._last)

    def _preset(self, name: str) -> None:
        self._last = name
        for box, text in zip(self._boxes, self._plan.presets[name], strict=True):
            box.value = text
        self._show()

    def _show(self) -> None:
        try:
            self._shown = self._plan.make(*(box.value for box in self._boxes))
            self._stage.children = [self._shown]
            self._message.value = ""
        except PolylabError as error:
            reason = error.reason if isinstance(error, ParseError) else str(error)
            self._message.value = verdict_html("edge", html.escape(f"Not shown: {reason}."))

    def __repr__(self) -> str:
        return repr(self._shown)

    def still(self) -> Bundle:
        return self._shown.still()
