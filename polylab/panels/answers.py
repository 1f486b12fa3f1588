"""The answer box, and an exercise around it."""

from __future__ import annotations

import html
import re
from collections.abc import Callable

from polylab.exercises.bank import Exercise
from polylab.exercises.feedback import Feedback, Verdict
from polylab.exercises.kinds.matrix.forms import Workbench
from polylab.exercises.problem import Problem
from polylab.exercises.saved import SavedAnswer
from polylab.notation import mathml
from polylab.notation.phrase import authored, markdown_block
from polylab.panels.bench import BenchPanel
from polylab.panels.markup import phrase_in_decimals, verdict_html
from polylab.panels.parts import Box, Button, Html, Panel, TextBox, row
from polylab.plots.picture import Bundle

_WORDS = {
    Verdict.UNANSWERED: ("plain", ""),
    Verdict.UNREADABLE: ("edge", "Could not read that."),
    Verdict.WRONG: ("bad", "Wrong."),
    Verdict.ALMOST: ("edge", "Almost."),
    Verdict.CORRECT: ("good", "Correct."),
}


def feedback_html(feedback: Feedback, typed: str) -> str:
    """Whoever types decimals gets them back."""
    phrase, read_as = feedback.phrase, feedback.read_as
    if re.search(r"\.\d", typed):
        phrase = phrase_in_decimals(phrase, may_round=False)
        read_as = read_as and phrase_in_decimals(read_as, may_round=False)
    tone, word = _WORDS[feedback.verdict]
    body = f'<b data-verdict="{feedback.verdict}">{word}</b> {mathml.sentence(phrase)}'
    if feedback.pointer:
        body += f"<pre>{html.escape(feedback.pointer)}</pre>"
    reading = "" if read_as is None else f'<p class="pl-faint">Read as: {mathml.sentence(read_as)}</p>'
    return reading + verdict_html(tone, body)


class AnswerBox(Box):
    """A line to type in, and what the checker said. `submit` judges and keeps an answer."""

    def __init__(self, example: str, submit: Callable[[str], Feedback], *buttons: Button) -> None:
        self._submit = submit
        self.text = TextBox("your answer", example, self.check)
        self.result = Html(news=True)
        super().__init__([row(self.text, Button("Check", self.check), *buttons), self.result])

    def check(self) -> None:
        self.result.value = feedback_html(self._submit(self.text.value), self.text.value)

    def restore(self, text: str, feedback: Feedback) -> None:
        self.text.value = text
        self.result.value = feedback_html(feedback, text)


def answer_box(problem: Problem, submit: Callable[[str], Feedback], *buttons: Button) -> AnswerBox | BenchPanel:
    if isinstance(problem, Workbench):
        return BenchPanel(problem.bench(), submit, *buttons)
    return AnswerBox(problem.example, submit, *buttons)


class ExercisePanel(Panel):
    def __init__(self, exercise: Exercise, saved: SavedAnswer) -> None:
        self.exercise = exercise
        self.saved = saved
        self._hints_shown = 0
        self._solution_shown = False
        self._hint = Button("Hint", self._next_hint)
        self._reveal = Button("Show solution", self._toggle_solution)
        self._hint.visible = bool(exercise.hints)
        self._box = answer_box(exercise.problem, self._submit, self._hint, self._reveal)
        self._notice = Html(news=True)
        self._help = Html(news=True)
        heading = f'<p class="pl-heading">{mathml.sentence(authored(self._title))}</p>'
        statement = Html(heading + mathml.from_markdown(exercise.full_statement))
        super().__init__([statement, self._box, self._notice, self._help], "exercise")
        self._restore()

    def _restore(self) -> None:
        answer, fault, _ = self.saved.load()
        if fault:
            outcome = "may be incomplete" if answer else "is not shown"
            notice = f"Your earlier answer {outcome}: my-answers/{self.saved.path.name} {fault}."
            self._notice.value = verdict_html("edge", html.escape(notice))
        self._box.restore(answer, self.check(answer))

    @property
    def _title(self) -> str:
        return f"Exercise: {self.exercise.title}" if self.exercise.title else "Exercise"

    def check(self, text: str) -> Feedback:
        """The verdict on an answer. It is not saved."""
        return self.exercise.check(text)

    def _submit(self, text: str) -> Feedback:
        try:
            if text.strip():
                self.saved.save(text)
            self._notice.value = ""
        except OSError as error:
            self._notice.value = verdict_html("edge", html.escape(f"This answer could not be saved: {error.strerror}."))
        return self.check(text)

    def _next_hint(self) -> None:
        self._hints_shown = min(self._hints_shown + 1, len(self.exercise.hints))
        self._show_help()

    def _toggle_solution(self) -> None:
        self._solution_shown = not self._solution_shown
        self._show_help()

    @property
    def worked(self) -> str:
        return f"{self.exercise.solution}\n\nOne answer that passes: `{self.exercise.problem.solution}`"

    def _show_help(self) -> None:
        hints = self.exercise.hints
        blocks = [f"**Hint {number}.** {hint}" for number, hint in enumerate(hints[: self._hints_shown], 1)]
        blocks += [f"**Solution.** {self.worked}"] if self._solution_shown else []
        self._help.value = "".join(f'<div class="pl-aside">{mathml.from_markdown(block)}</div>' for block in blocks)
        self._hint.label = "Another hint" if 0 < self._hints_shown < len(hints) else "Hint"
        self._hint.disabled = self._hints_shown == len(hints)
        self._reveal.label = "Hide solution" if self._solution_shown else "Show solution"

    @property
    def written_statement(self) -> str:
        """With the matrix that a workbench would show, for a reader who has no workbench."""
        problem = self.exercise.problem
        matrices = [markdown_block(problem.bench().start)] if isinstance(problem, Workbench) else []
        return "\n\n".join([self.exercise.full_statement, *matrices])

    def still(self) -> Bundle:
        statement = self.written_statement
        folded = [*((f"Hint {n}", hint) for n, hint in enumerate(self.exercise.hints, 1)), ("Solution", self.worked)]
        blocks = [f"<details><summary>{label}</summary>\n\n{_inert(text)}\n\n</details>" for label, text in folded]
        markdown = "\n\n".join([f"**{_inert(self._title)}**", _inert(statement), *blocks])
        latex = authored(f"{self._title}. {statement}".replace("$$", "$").replace("**", "")).to_latex()
        return {"text/plain": f"{self._title}\n{statement}", "text/markdown": markdown, "text/latex": latex}, {}


def _inert(markdown: str) -> str:
    """Markdown in which nothing can open an HTML tag. In a formula the space changes nothing."""
    return re.sub(r"<(?=[A-Za-z/!?])", "< ", markdown)
