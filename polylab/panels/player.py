"""The trace player."""

from __future__ import annotations

import html
import re
from dataclasses import replace
from itertools import pairwise

from polylab.algebra.convert import described, vocabulary_around
from polylab.algebra.value import Value
from polylab.errors import WrongType
from polylab.exercises.checking import Preview
from polylab.exercises.feedback import Verdict
from polylab.exercises.kinds.values import Guess
from polylab.notation import mathml
from polylab.notation.phrase import printed, say
from polylab.panels.answers import ReadingLine, feedback_html
from polylab.panels.markup import state_html, verdict_html
from polylab.panels.parts import Box, Button, CopyButton, Html, Panel, Steps, TextBox, Tick, row
from polylab.plots.picture import Bundle
from polylab.steps.trace import Step, Trace


def _inks(state: object) -> set[str]:
    return set(re.findall(r"\\color\[RGB\]\{[\d,]+\}", printed(state).latex))


class PlayerPanel(Panel):
    def __init__(self, trace: Trace, predict: bool = False, beside: bool | None = None) -> None:
        if not isinstance(trace, Trace):
            raise WrongType(f"the player needs a trace, as pl.explain gives; got {described(trace)}")
        self.trace = trace
        self._steps = list(trace.walk())
        self._slider = Steps("step", max(len(self._steps) - 1, 0), self._show)
        self.moves = [
            Button("First", lambda: self._go(0)),
            Button("Back", lambda: self._go(self._slider.value - 1)),
            Button("Next", lambda: self._go(self._slider.value + 1)),
        ]
        self._beside = Tick("Beside the step before", self._show_step, self._has_colours if beside is None else beside)
        self._beside.visible = len(self._steps) > 1
        self._matrix = Tick("Show the unimodular matrix", self._show_step)
        self._matrix.visible = any(step.transforms for _, step, _ in self._steps)
        self._predict = Tick("Predict the next step", self._show, predict)
        self.settings: tuple[Steps | Tick, ...] = (self._slider, self._predict, self._beside, self._matrix)
        """Until a prediction is typed, their values decide all that is shown."""
        self._words = Html(news=True)
        self._body = Html()
        self._prompt = Html(news=True)
        self._feedback = Html(news=True)
        self._guess = TextBox("your prediction", "your prediction", self._check, self._preview, waits_for_pause=True)
        self._reading = ReadingLine(self._guess)
        self._asking = Box([row(self._guess, Button("Check", self._check)), self._reading])
        children = [
            Html(f'<p class="pl-heading">{mathml.sentence(trace.heading)}</p>'),
            row(*self.moves, self._slider),
            row(self._predict, self._beside, self._matrix, CopyButton("Copy LaTeX", trace.to_latex())),
            self._words,
            self._body,
            self._prompt,
            self._asking,
            self._feedback,
        ]
        super().__init__(children, "player")
        self._show()

    @property
    def _has_colours(self) -> bool:
        """Whether a colour goes from one step into the next. The reader can follow it only if both are in sight."""
        inks = (_inks(step.state) for _, step, _ in self._steps)
        return any(before & after for before, after in pairwise(inks))

    def _go(self, index: int) -> None:
        self._slider.receive(index)

    @property
    def _next(self) -> Step | None:
        index = self._slider.value + 1
        return self._steps[index][1] if index < len(self._steps) else None

    def _show(self) -> None:
        self._show_step()
        upcoming = self._next
        asking = self._predict.value and upcoming is not None
        question = upcoming.question if asking and upcoming else None
        prompt = mathml.sentence(question.prompt) if question else "Say what comes next, and why. Then press Next."
        self._prompt.value = verdict_html("plain", prompt) if asking else ""
        self._asking.visible = question is not None
        self._guess.value = self._feedback.value = ""
        self._preview()

    def _show_step(self) -> None:
        if not self._steps:
            self._words.value = "<p>There was nothing to do.</p>"
            return
        self._words.value = self._words_html(self._slider.value)
        self._body.value = self._states_html(self._slider.value) + self._transforms_html(self._slider.value)

    def _words_html(self, index: int) -> str:
        number, step, heading = self._steps[index]
        count = f"{index + 1} of {len(self._steps)}"
        place = f"Step {count}" if len(self._steps) == len(self.trace) else f"Step {number} ({count})"
        if heading is not self.trace.heading:
            place += f" · {mathml.sentence(heading)}"
        code = f" &nbsp;<code>{html.escape(str(step.operation))}</code>" if step.operation else ""
        parts = [
            f'<p class="pl-faint pl-place">{place}</p><p><b>{mathml.sentence(step.action)}</b>{code}</p>',
            mathml.to_html(step.reason),
            verdict_html("edge", mathml.sentence(step.caveat)) if step.assumptions else "",
        ]
        return "".join(parts)

    def _states_html(self, index: int) -> str:
        step = self._steps[index][1]
        if not (self._beside.value and index):
            return state_html(step.state, step.marks)
        earlier = self._steps[index - 1][1]
        # What the earlier step lit would only distract from what this one changes.
        before = state_html(earlier.state, replace(earlier.marks, rows=(), columns=()), step.state)
        after = state_html(step.state, step.marks, earlier.state)
        sides = (
            f'<div><p class="pl-faint">{word}</p>{body}</div>' for word, body in (("Before", before), ("After", after))
        )
        return f'<div class="pl-beside pl-steps">{"".join(sides)}</div>'

    def _transforms_html(self, index: int) -> str:
        if not self._matrix.value:
            return ""
        heading = self._steps[index][2]
        earlier = [step for _, step, title in self._steps[: index + 1] if title is heading and step.transforms]
        note = "The operations so far, done to an identity matrix:" if earlier else "No operation has been done yet."
        matrices = state_html(earlier[-1].transforms) if earlier else ""
        return f'<div class="pl-aside"><p class="pl-faint">{note}</p>{matrices}</div>'

    @property
    def _problem(self) -> Guess | None:
        """The question about the next step, if it has one."""
        question = self._next.question if self._next else None
        if question is None:
            return None
        known = [question.answer, *(value for value in self.trace.heading.values if isinstance(value, Value))]
        vocabulary = vocabulary_around(known)
        return Guess(question.answer, vocabulary.variable or "s", vocabulary.parameters)

    def _preview(self) -> None:
        problem = self._problem if self._guess.value else None
        self._reading.show(problem.preview(self._guess.value) if problem else Preview(say("")))

    def _check(self) -> None:
        problem = self._problem
        if problem is None:
            return
        typed = self._guess.value
        feedback = problem.check(typed)
        if feedback.verdict is Verdict.CORRECT:
            # The box is emptied for the next step, so the verdict must show what it is about.
            self._go(self._slider.value + 1)
            self._feedback.value = feedback_html(feedback, typed)
        else:
            self._feedback.value = feedback_html(feedback, typed, problem.preview(typed))

    def still(self) -> Bundle:
        return self.trace.still(), {}
