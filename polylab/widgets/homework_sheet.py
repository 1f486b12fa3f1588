"""Homework in a notebook: answer boxes, progress, and the copies that outlive a Binder session."""

from __future__ import annotations

import html
from functools import partial
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as ui
import traitlets

from polylab.coursework.assignment import load
from polylab.coursework.record import LARGEST
from polylab.coursework.sheet import Sheet, Task
from polylab.errors import InputError
from polylab.exercises.feedback import Feedback, Verdict
from polylab.notation import mathml
from polylab.notation.phrase import authored, say
from polylab.notation.printing import counted
from polylab.widgets.answers import answer_box
from polylab.widgets.frame import Frame, asset, button, row, text_box, verdict_html, written

FOLDER = "my-homework"
_SIGNS = {Verdict.CORRECT: "✓", Verdict.ALMOST: "≈", Verdict.UNANSWERED: "·"}


class Keeper(anywidget.AnyWidget):
    _esm = asset("keeper.js")
    name = traitlets.Unicode().tag(sync=True)
    content = traitlets.Unicode().tag(sync=True)
    largest = traitlets.Int(LARGEST).tag(sync=True)


class HomeworkView(Frame):
    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._keeper = sheet, Keeper(name=sheet.path.name)
        self._keeper.on_msg(self._heard)
        self._progress, self._notice, self._problems = ui.HTML(), ui.HTML(), ui.VBox()
        super().__init__([self._progress, self._keeper, self._notice, self._problems], "homework")
        self._lay_out()
        self._tell("edge", sheet.notice)

    def _tell(self, tone: str, text: str) -> None:
        self._notice.value = verdict_html(tone, html.escape(text)) if text else ""

    def _lay_out(self) -> None:
        children = []
        self._verdicts = {}
        for number, task in enumerate(self._sheet, 1):
            box = answer_box(task._variant.exercise.problem, partial(self._submit, task))
            box.restore(task.answer, feedback := task.feedback)
            self._verdicts[task.id] = feedback.verdict
            points = f"{task.points:g} point{'s' * (task.points != 1)}"
            heading = f'<p class="pl-heading">{number}. {mathml.sentence(authored(task.title))} ({points})</p>'
            children.append(
                ui.VBox([ui.HTML(heading + mathml.from_markdown(task.statement)), box]).add_class("pl-task")
            )
        self._problems.children = children
        self._update()

    def _update(self) -> None:
        sheet, verdicts = self._sheet, self._verdicts
        score = sum(task.points * sheet._assignment.credit(verdicts[task.id]) for task in sheet)
        total = sum(task.points for task in sheet)
        signs = " &nbsp; ".join(f"{n}{_SIGNS.get(verdicts[task.id], '✗')}" for n, task in enumerate(sheet, 1))
        self._progress.value = (
            f'<p class="pl-heading">{html.escape(f"{sheet.title}, for {sheet.student}")}</p>'
            f'<p><progress value="{score}" max="{total or 1}"></progress> '
            f"<b>{score:g} of {total:g} points</b> &nbsp; {signs}</p>"
        )
        self._keeper.content = sheet._record.to_json()

    def _submit(self, task: Task, text: str) -> Feedback:
        try:
            feedback = task.submit(text)
        except OSError as error:
            feedback = task.feedback
            self._tell("bad", f"The answer could not be saved to disk ({error.strerror}). Download your answers now.")
        if text.strip():
            self._verdicts[task.id] = feedback.verdict
        self._update()
        return feedback

    def _restore(self, content: bytes, origin: str) -> bool:
        try:
            taken = self._sheet.restore(content)
        except InputError as error:
            self._tell("bad", f"From {origin}: {error}.")
            return False
        except OSError as error:
            self._tell("bad", f"The answers could not be saved to disk ({error.strerror}). Download them as you go.")
            self._lay_out()
            return True
        if taken or origin != "this browser":
            self._tell(
                "good",
                f"Restored {counted(taken, 'answer')} from {origin}." if taken else "That file has nothing newer.",
            )
        self._lay_out() if taken else self._update()
        return True

    def _heard(self, _: Any, message: dict[str, Any], buffers: list[Any]) -> None:
        if message.get("event") == "upload":
            self._restore(bytes(buffers[0]) if buffers else b"", "your file")
        elif message.get("event") == "stored":
            text = message.get("text")
            self._keeper.send({"unreadable": bool(text) and not self._restore(str(text).encode(), "this browser")})
        elif message.get("event") == "no storage":
            self._tell("edge", "This browser keeps no copy of your answers, so download them before you leave.")

    def still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        statements = [say("{}. {}", n, authored(task.statement)) for n, task in enumerate(self._sheet, 1)]
        return written([say("{}", repr(self._sheet)), *statements]) | {"text/plain": repr(self._sheet)}, {}


class Homework(Sheet):
    """A sequence of problems, each with a `statement` and `submit(text)`. In a notebook it shows as answer boxes."""

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return HomeworkView(self)._repr_mimebundle_()


def homework(assignment: str | Path, student: str, folder: str | Path = FOLDER) -> Homework:
    """One student's own variant of an assignment: "hw1" and so on, or the path of a TOML file.

    The ID's case, spaces and leading zeros do not matter. Each answer is saved at once to `.path`, in `folder`.

    >>> import tempfile
    >>> hw = homework("hw2", student="A123", folder=tempfile.mkdtemp())
    >>> len(hw), str(hw[0].submit("s +").verdict), hw.path.name
    (8, 'unreadable', 'hw2-a123.json')
    """
    return Homework(load(assignment), student, folder)


class SignIn(Frame):
    def __init__(self, assignment: str | Path, folder: str | Path) -> None:
        self._assignment, self._folder = load(assignment), Path(folder).absolute()
        self._id, self._body = text_box("student ID", "your student ID", self._open), ui.VBox()
        super().__init__([row(self._id, button("Open my problems", self._open)), self._body], "sign-in")

    def _open(self) -> None:
        try:
            self._body.children = [HomeworkView(Sheet(self._assignment, self._id.value, self._folder))]
        except (InputError, OSError) as error:
            self._body.children = [ui.HTML(verdict_html("edge", html.escape(f"That did not work: {error}.")))]

    def still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return written([say("{}: run this cell, and enter your student ID.", self._assignment.title)]), {}


def sign_in(assignment: str | Path, folder: str | Path = FOLDER) -> SignIn:
    """A box for the student's ID, which then opens that variant of an assignment, as `homework` does.

    >>> sign_in("hw1")
    Homework 1: loops and roots: run this cell, and enter your student ID.
    """
    return SignIn(assignment, folder)
