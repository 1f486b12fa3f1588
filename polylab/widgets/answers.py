"""The answer box, and an exercise around it."""

from __future__ import annotations

import html
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as ui

from polylab.exercises.bank import Exercise, find
from polylab.exercises.feedback import Feedback, Verdict
from polylab.exercises.kinds.matrix.forms import Workbench
from polylab.exercises.problem import Problem
from polylab.exercises.saved import SavedAnswer
from polylab.notation import mathml
from polylab.notation.phrase import authored
from polylab.widgets.frame import Frame, button, row, show, text_box, verdict_html
from polylab.widgets.workbench import BenchPanel

_WORDS = {
    Verdict.UNANSWERED: ("plain", ""),
    Verdict.UNREADABLE: ("edge", "Could not read that."),
    Verdict.WRONG: ("bad", "Wrong."),
    Verdict.ALMOST: ("edge", "Almost."),
    Verdict.CORRECT: ("good", "Correct."),
}


def feedback_html(feedback: Feedback) -> str:
    tone, word = _WORDS[feedback.verdict]
    body = f'<b data-verdict="{feedback.verdict}">{word}</b> {mathml.sentence(feedback.phrase)}'
    if feedback.pointer:
        body += f"<pre>{html.escape(feedback.pointer)}</pre>"
    reading = (
        "" if feedback.read_as is None else f'<p class="pl-faint">Read as: {mathml.sentence(feedback.read_as)}</p>'
    )
    return reading + verdict_html(tone, body)


class AnswerBox(ui.VBox):
    """A line to type in, and what the checker said. `submit` judges and keeps an answer."""

    def __init__(self, example: str, submit: Callable[[str], Feedback], *buttons: Any) -> None:
        self._submit = submit
        self.text = text_box("your answer", example, self.check)
        self.result = ui.HTML()
        super().__init__([row(self.text, button("Check", self.check), *buttons), self.result])

    def check(self) -> None:
        self.result.value = feedback_html(self._submit(self.text.value))

    def restore(self, text: str, feedback: Feedback) -> None:
        self.text.value, self.result.value = text, feedback_html(feedback)


def answer_box(problem: Problem, submit: Callable[[str], Feedback], *buttons: Any) -> AnswerBox | BenchPanel:
    if isinstance(problem, Workbench):
        return BenchPanel(problem.bench(), submit, *buttons)
    return AnswerBox(problem.example, submit, *buttons)


class ExerciseBox(Frame):
    """An exercise. `check(text)` gives the verdict on an answer without the browser."""

    def __init__(self, exercise: Exercise, saved: SavedAnswer) -> None:
        self._exercise, self._saved, self._hints_shown, self._solution_shown = exercise, saved, 0, False
        self._hint = button("Hint", self._next_hint)
        self._reveal = button("Show solution", self._toggle_solution)
        show(self._hint, bool(exercise.hints))
        self._box = answer_box(exercise.problem, self._submit, self._hint, self._reveal)
        self._notice, self._help = ui.HTML(), ui.HTML()
        heading = f'<p class="pl-heading">{mathml.sentence(authored(self._title))}</p>'
        statement = ui.HTML(heading + mathml.from_markdown(exercise.full_statement))
        super().__init__([statement, self._box, self._notice, self._help], "exercise")
        self._restore()

    def _restore(self) -> None:
        answer, fault, _ = self._saved.load()
        if fault:
            outcome = "may be incomplete" if answer else "is not shown"
            notice = f"Your earlier answer {outcome}: my-answers/{self._saved.path.name} {fault}."
            self._notice.value = verdict_html("edge", html.escape(notice))
        self._box.restore(answer, self.check(answer))

    @property
    def _title(self) -> str:
        return f"Exercise: {self._exercise.title}" if self._exercise.title else "Exercise"

    def check(self, text: str) -> Feedback:
        """The verdict on an answer. It is not saved."""
        return self._exercise.check(text)

    def _submit(self, text: str) -> Feedback:
        try:
            if text.strip():
                self._saved.save(text)
            self._notice.value = ""
        except OSError as error:
            self._notice.value = verdict_html("edge", html.escape(f"This answer could not be saved: {error.strerror}."))
        return self.check(text)

    def _next_hint(self) -> None:
        self._hints_shown = min(self._hints_shown + 1, len(self._exercise.hints))
        self._show_help()

    def _toggle_solution(self) -> None:
        self._solution_shown = not self._solution_shown
        self._show_help()

    @property
    def _worked(self) -> str:
        return f"{self._exercise.solution}\n\nOne answer that passes: `{self._exercise.problem.solution}`"

    def _show_help(self) -> None:
        hints = self._exercise.hints
        blocks = [f"**Hint {number}.** {hint}" for number, hint in enumerate(hints[: self._hints_shown], 1)]
        blocks += [f"**Solution.** {self._worked}"] if self._solution_shown else []
        self._help.value = "".join(f'<div class="pl-aside">{mathml.from_markdown(block)}</div>' for block in blocks)
        self._hint.description = "Another hint" if 0 < self._hints_shown < len(hints) else "Hint"
        self._hint.disabled = self._hints_shown == len(hints)
        self._reveal.description = "Hide solution" if self._solution_shown else "Show solution"

    def still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        statement = self._exercise.full_statement
        folded = [*((f"Hint {n}", hint) for n, hint in enumerate(self._exercise.hints, 1)), ("Solution", self._worked)]
        blocks = [f"<details><summary>{label}</summary>\n\n{_inert(text)}\n\n</details>" for label, text in folded]
        markdown = "\n\n".join([f"**{_inert(self._title)}**", _inert(statement), *blocks])
        latex = authored(f"{self._title}. {statement}".replace("$$", "$").replace("**", "")).to_latex()
        return {"text/plain": f"{self._title}\n{statement}", "text/markdown": markdown, "text/latex": latex}, {}


def _inert(markdown: str) -> str:
    """Markdown in which nothing can open an HTML tag. In a formula the space changes nothing."""
    return re.sub(r"<(?=[A-Za-z/!?])", "< ", markdown)


def exercise(name: str, *, file: str | Path | None = None) -> ExerciseBox:
    """An exercise of the course, or of your own TOML `file`, with its answer box, hints and solution.

    Checked answers are kept in the folder my-answers, and come back when the cell is run again.

    >>> exercise("00-first-answer").check("(s + 1)(s + 4)")
    almost: That is equal to the answer. Now multiply out the brackets.
    """
    return ExerciseBox(find(name, file), SavedAnswer(name, Path.cwd(), None if file is None else Path(file)))
