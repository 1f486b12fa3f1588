"""The answer box, and an exercise around it."""

from __future__ import annotations

import html
import re
from collections.abc import Callable

from polylab.exercises.bank import Exercise
from polylab.exercises.checking import Preview
from polylab.exercises.feedback import Feedback, Verdict
from polylab.exercises.kinds.choices import Choice
from polylab.exercises.kinds.matrix.answers import MatrixProblem
from polylab.exercises.kinds.matrix.forms import Workbench
from polylab.exercises.kinds.matrix.systems import RealizationOf
from polylab.exercises.problem import Problem
from polylab.exercises.readers import fraction, integer, rational_matrix
from polylab.exercises.saved import SavedAnswer
from polylab.notation import mathml
from polylab.notation.phrase import Phrase, authored, markdown_block, say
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


def _bare(phrase: Phrase) -> str:
    return re.sub(r"[\s*()]", "", str(phrase))


def feedback_html(feedback: Feedback, typed: str, preview: Preview | None = None) -> str:
    """Whoever types decimals gets them back. A reading that the `preview` shows already is only for screen readers."""
    phrase, read_as = feedback.phrase, feedback.read_as
    if feedback.is_inexact or feedback.has_decimals or re.search(r"\.\d", typed):
        phrase = phrase_in_decimals(phrase, may_round=feedback.is_inexact)
        read_as = read_as and phrase_in_decimals(read_as, may_round=feedback.is_inexact)
    tone, word = _WORDS[feedback.verdict]
    body = f'<b data-verdict="{feedback.verdict}">{word}</b> {mathml.sentence(phrase)}'
    if feedback.pointer:
        body += f"<pre>{html.escape(feedback.pointer)}</pre>"
    if read_as is None:
        reading = ""
    elif preview is None:
        reading = f'<p class="pl-faint">Read as: {mathml.sentence(read_as)}</p>'
    else:
        look = "pl-spoken" if _bare(read_as) == _bare(preview.phrase) else "pl-faint"
        reading = f'<p class="{look}">Checked as: {mathml.sentence(read_as)}</p>'
    return reading + verdict_html(tone, body)


def _lines_for(problem: Problem) -> int:
    """The height of the reading, in rows of a matrix. The order of a realization must not show in it."""
    if isinstance(problem, Choice) or set(problem.parts.values()) == {integer}:
        return 1
    if isinstance(problem, RealizationOf):
        return 3
    if not isinstance(problem, MatrixProblem):
        # A fraction often has fractions for coefficients.
        return 3 if fraction in problem.parts.values() else 2
    rows = max((height for height, _ in problem.shapes.values()), default=2)
    has_fractions = rational_matrix in problem.parts.values()
    return min(max(rows + has_fractions, 2), 4)


class ReadingLine(Html):
    """How the text in a box is read. It keeps its height, and a screen reader speaks it only with the box."""

    def __init__(self, box: TextBox, lines: int = 2) -> None:
        super().__init__(classes=f"pl-reading pl-lines-{lines}")
        box.is_described = True
        self.show(Preview(say("")))

    def show(self, preview: Preview, *, is_checked: bool = False) -> None:
        """Unless the text `is_checked`, the verdict below belongs to an earlier one, and the style sheet fades it."""
        if not preview.phrase:
            words = "Here you will see how your answer is read."
        elif preview.is_readable:
            words = f"Read as: <span>{mathml.sentence(preview.phrase)}</span>"
        else:
            words = f"Not readable yet: {mathml.sentence(preview.phrase)}"
        self.value = f'<p class="{"" if is_checked else "pl-unchecked"}">{words}</p>'


class AnswerBox(Box):
    """A line to type in, how it is read, and what the checker said. Only `submit` judges and keeps an answer."""

    def __init__(self, problem: Problem, submit: Callable[[str], Feedback], *buttons: Button) -> None:
        self._problem = problem
        self._submit = submit
        self._checked = ""
        """The text that the verdict is about."""
        self.text = TextBox("your answer", problem.example, self.check, self._show_reading, waits_for_pause=True)
        self.reading = ReadingLine(self.text, _lines_for(problem))
        self.result = Html(classes="pl-result", news=True)
        super().__init__([row(self.text, Button("Check", self.check), *buttons), self.reading, self.result])

    def _show_reading(self) -> None:
        self.reading.show(self._problem.preview(self.text.value), is_checked=self.text.value == self._checked)

    def check(self) -> None:
        text = self.text.value
        self.restore(text, self._submit(text))

    def restore(self, text: str, feedback: Feedback, draft: str = "") -> None:
        """Show the feedback on `text`. A `draft` stays in the box in its place."""
        self._checked = text
        self.text.value = draft or text
        self.result.value = feedback_html(feedback, text, self._problem.preview(text))
        self._show_reading()


def answer_box(problem: Problem, submit: Callable[[str], Feedback], *buttons: Button) -> AnswerBox | BenchPanel:
    if isinstance(problem, Workbench):
        return BenchPanel(problem.bench(), submit, *buttons)
    return AnswerBox(problem, submit, *buttons)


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
