"""The trace player."""

from __future__ import annotations

import html
from typing import Any

import ipywidgets as ui

from polylab.algebra.convert import described, vocabulary_around
from polylab.algebra.value import Value
from polylab.errors import WrongType
from polylab.exercises.feedback import Verdict
from polylab.exercises.kinds.values import Guess
from polylab.notation import mathml
from polylab.steps.trace import Step, Trace
from polylab.widgets.answers import feedback_html
from polylab.widgets.frame import CopyButton, Frame, button, row, show, state_html, text_box, verdict_html, watch


class Player(Frame):
    def __init__(self, trace: Trace, predict: bool = False) -> None:
        if not isinstance(trace, Trace):
            raise WrongType(f"the player needs a trace, as pl.explain gives; got {described(trace)}")
        self._trace, self._steps = trace, list(trace.walk())
        last = max(len(self._steps) - 1, 0)
        self._slider = ui.IntSlider(max=last, readout=False, description="step").add_class("pl-unlabelled")
        self._play = ui.Play(max=last, interval=2000, show_repeat=False)
        ui.link((self._slider, "value"), (self._play, "value"))
        self._moves = [
            button("First", lambda: self._go(0)),
            button("Back", lambda: self._go(self._slider.value - 1)),
            button("Next", lambda: self._go(self._slider.value + 1)),
        ]
        self._matrix = ui.Checkbox(description="Show the unimodular matrix", indent=False)
        show(self._matrix, any(step.transforms for _, step, _ in self._steps))
        self._predict = ui.Checkbox(predict, description="Predict the next step", indent=False)
        self._body, self._prompt, self._feedback = ui.HTML(), ui.HTML(), ui.HTML()
        self._guess = text_box("your prediction", "your prediction", self._check)
        self._asking = row(self._guess, button("Check", self._check))
        for control in (self._slider, self._matrix, self._predict):
            watch(control, lambda _: self._show())
        children = [
            ui.HTML(f'<p class="pl-heading">{mathml.sentence(trace.heading)}</p>'),
            row(*self._moves, self._play, self._slider),
            row(self._predict, self._matrix, CopyButton(label="Copy LaTeX", text=trace.to_latex())),
            self._body,
            self._prompt,
            self._asking,
            self._feedback,
        ]
        super().__init__(children, "player")
        self._show()

    def _go(self, index: int) -> None:
        self._slider.value = min(max(index, 0), self._slider.max)

    @property
    def _next(self) -> Step | None:
        index = self._slider.value + 1
        return self._steps[index][1] if index < len(self._steps) else None

    def _show(self) -> None:
        index, upcoming = self._slider.value, self._next
        self._body.value = self._step_html(index) if self._steps else "<p>There was nothing to do.</p>"
        asking = self._predict.value and upcoming is not None
        question = upcoming.question if asking and upcoming else None
        prompt = mathml.sentence(question.prompt) if question else "Say what comes next, and why. Then press Next."
        self._prompt.value = verdict_html("plain", prompt) if asking else ""
        show(self._asking, question is not None)
        self._guess.value = self._feedback.value = ""

    def _step_html(self, index: int) -> str:
        number, step, heading = self._steps[index]
        count = f"{index + 1} of {len(self._steps)}"
        place = f"Step {count}" if len(self._steps) == len(self._trace) else f"Step {number} ({count})"
        if heading is not self._trace.heading:
            place += f" · {mathml.sentence(heading)}"
        code = f" &nbsp;<code>{html.escape(str(step.operation))}</code>" if step.operation else ""
        parts = [
            f'<p class="pl-faint pl-place">{place}</p><p><b>{mathml.sentence(step.action)}</b>{code}</p>',
            mathml.to_html(step.reason),
            verdict_html("edge", mathml.sentence(step.caveat)) if step.assumptions else "",
            state_html(step.state, step.marks),
        ]
        if self._matrix.value:
            earlier = [s for _, s, title in self._steps[: index + 1] if title is heading and s.transforms]
            note = (
                "The operations so far, done to an identity matrix:" if earlier else "No operation has been done yet."
            )
            parts.append(f'<div class="pl-aside"><p class="pl-faint">{note}</p>')
            parts.append(f"{state_html(earlier[-1].transforms) if earlier else ''}</div>")
        return "".join(parts)

    def _check(self) -> None:
        if self._next is None or (question := self._next.question) is None:
            return
        known = [question.answer, *(value for value in self._trace.heading.values if isinstance(value, Value))]
        vocabulary = vocabulary_around(known)
        feedback = Guess(question.answer, vocabulary.variable or "s", vocabulary.parameters).check(self._guess.value)
        if feedback.verdict is Verdict.CORRECT:
            self._go(self._slider.value + 1)
        self._feedback.value = feedback_html(feedback)

    def still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._trace.still(), {}


def player(trace: Trace, *, predict: bool = False) -> Player:
    """A player for a trace. A trace at the end of a cell shows as one anyway; `predict` starts it as a quiz.

    >>> import polylab as pl
    >>> print(repr(player(pl.explain(divmod, "s^2", "s + 1"), predict=True)).splitlines()[0])
    Divide s^2 by s + 1.
    """
    return Player(trace, predict)
