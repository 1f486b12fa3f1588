"""Homework in a notebook: answer boxes, progress, and the copies that outlive a Binder session."""

from __future__ import annotations

import html
import os
from base64 import b64decode
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Literal, TypedDict, cast
from weakref import WeakSet

from polylab.coursework.assignment import load
from polylab.coursework.record import LARGEST, LONGEST_TEXT, read_record
from polylab.coursework.sheet import Sheet, Task
from polylab.coursework.store import students_in
from polylab.errors import InputError
from polylab.exercises.feedback import Feedback, Verdict
from polylab.notation import mathml
from polylab.notation.phrase import authored, say
from polylab.notation.printing import counted
from polylab.panels.answers import AnswerBox, answer_box
from polylab.panels.markup import verdict_html, written
from polylab.panels.parts import Box, Button, Greeting, Html, Panel, Part, TextBox, row
from polylab.panels.session import announce
from polylab.plots.picture import Bundle
from polylab.plots.wire import Json

FOLDER = "my-homework"
_SIGNS = {Verdict.CORRECT: "✓", Verdict.ALMOST: "≈", Verdict.UNANSWERED: "·"}
_VIEWS: WeakSet[HomeworkView] = WeakSet()
"""All that are open in this kernel."""


def _message(tone: str, text: str) -> str:
    return verdict_html(tone, html.escape(text)) if text else ""


class KeeperEvent(TypedDict, total=False):
    """An "upload" has a file in base 64, and "stored" the browser's copy and its `leftovers`."""

    event: Literal["upload", "stored", "download", "no storage"]
    file: str
    text: str | None
    leftovers: list[str]


class Keeper(Part):
    """The buttons that download and upload the file, and the copy of it in the browser."""

    kind = "keeper"

    def __init__(self, name: str, former_name: str, action: Callable[[KeeperEvent], None]) -> None:
        super().__init__("pl-row")
        self._names = {"name": name, "formerName": former_name}
        self._action = action
        self.content = ""
        self.unreadable: str | None = None
        """A copy that a browser offered, and should set aside."""

    def state(self) -> Json:
        return {**self._names, "content": self.content, "unreadable": self.unreadable, "largest": LARGEST}

    def receive(self, value: object) -> None:
        self._action(cast(KeeperEvent, value))


class TaskPanel(Box):
    """One problem, with a box that follows its saved answer."""

    def __init__(self, number: int, task: Task, submit: Callable[[Task, str], Feedback]) -> None:
        super().__init__(classes="pl-task")
        self.task = task
        self._submit = submit
        points = f"{task.points:g} point{'s' * (task.points != 1)}"
        heading = f'<p class="pl-heading">{number}. {mathml.sentence(authored(task.title))} ({points})</p>'
        self._statement = Html(heading + mathml.from_markdown(task.statement))
        self._warning = Html()
        self._answer = ""
        """The saved answer that the box last showed."""
        self._box = answer_box(task._variant.exercise.problem, self._check)
        self._judge()
        self._show_answer()

    @property
    def draft(self) -> str:
        """What is typed and not yet checked."""
        typed = self._box.text.value if isinstance(self._box, AnswerBox) else ""
        return "" if typed.strip() in ("", self._answer.strip()) else typed

    def _check(self, text: str) -> Feedback:
        if text.strip():
            self._answer = text[:LONGEST_TEXT]
        return self._submit(self.task, text)

    def _judge(self) -> None:
        self._judged = self.task.answer
        self.feedback = self.task.feedback

    def _show_answer(self) -> None:
        draft = self.draft
        if self._answer and not isinstance(self._box, AnswerBox):
            # A workbench replays an answer on top of the work that it has, so it must start afresh.
            self._box = answer_box(self.task._variant.exercise.problem, self._check)
        self._answer = self.task.answer
        if isinstance(self._box, AnswerBox):
            self._box.restore(self._answer, self.feedback, draft)
        else:
            self._box.restore(self._answer, self.feedback)
        self.children = [self._statement, self._warning, self._box]

    def follow(self) -> None:
        """Show an answer that came from elsewhere. What the student is typing stays."""
        if self.task.answer != self._judged:
            self._judge()
        if self.task.answer != self._answer:
            self._show_answer()
        warning = "This problem has changed since you gave this answer." if self.task._has_changed else ""
        self._warning.value = _message("edge", warning)


class HomeworkView(Panel):
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._keeper = Keeper(sheet.path.name, sheet._store.former_path.name, self._heard)
        self._progress = Html()
        self._notice = Html()
        """What holds for the sheet as a whole."""
        self._news = Html(news=True)
        """What came of the last thing that the student did."""
        self._panels = [TaskPanel(number, task, self._submit) for number, task in enumerate(sheet, 1)]
        super().__init__([self._progress, self._keeper, self._notice, self._news, Box(self._panels)], "homework")
        self._refresh()
        _VIEWS.add(self)

    def _tell(self, tone: str, text: str) -> None:
        self._news.value = _message(tone, text)

    def _refresh(self) -> None:
        """Show the answers as they now stand, whichever notebook saved them."""
        sheet = self._sheet
        sheet._refresh()
        self._keeper.content = sheet._record.to_json()
        self._notice.value = _message("edge", sheet.notice)
        for panel in self._panels:
            panel.follow()
        verdicts = [panel.feedback.verdict for panel in self._panels]
        credits = map(sheet._assignment.credit, verdicts)
        score = sum(task.points * credit for task, credit in zip(sheet, credits, strict=True))
        total = sum(task.points for task in sheet)
        signs = " &nbsp; ".join(f"{n}{_SIGNS.get(verdict, '✗')}" for n, verdict in enumerate(verdicts, 1))
        self._progress.value = (
            f'<p class="pl-heading">{html.escape(f"{sheet.title}, for {sheet.student}")}</p>'
            f'<p><progress value="{score}" max="{total or 1}"></progress> '
            f"<b>{score:g} of {total:g} points</b> &nbsp; {signs}</p>"
        )

    def _submit(self, task: Task, text: str) -> Feedback:
        try:
            feedback = task.submit(text)
        except OSError as error:
            self._tell("bad", f"The answer could not be saved to disk ({error.strerror}). Download your answers now.")
            return task.feedback
        self._tell("plain", "")
        return feedback

    def _restore(self, content: bytes) -> int:
        """How many answers were new. They are taken even if the disk fails, which the sheet's notice then tells."""
        before = dict(self._sheet._record.answers)
        with suppress(OSError):
            self._sheet.restore(content)
        after = self._sheet._record.answers
        return sum(problem not in before or answer.time > before[problem].time for problem, answer in after.items())

    def _upload(self, content: bytes) -> None:
        try:
            taken = self._restore(content)
        except InputError as error:
            self._tell("bad", f"From your file: {error}.")
            return
        news = f"Restored {counted(taken, 'answer')} from your file." if taken else "That file has nothing newer."
        self._tell("good", news)

    def _take_from_browser(self, stored: str | None, leftovers: list[str]) -> None:
        """`leftovers` were stored under the former name or set aside, and may be another student's."""
        self._refresh()
        taken = 0
        for text in filter(None, [*leftovers, stored]):
            with suppress(InputError):
                taken += self._restore(text.encode(errors="replace"))
        if taken:
            self._tell("good", f"Restored {counted(taken, 'answer')} from this browser.")
        try:
            if stored:
                self._sheet._record.merge(read_record(stored.encode(errors="replace")))
        except InputError as error:
            self._tell("edge", f"This browser's copy of your answers was set aside, as {error}.")
            self._keeper.unreadable = stored

    def _download(self) -> None:
        self._refresh()
        unchecked = [str(number) for number, panel in enumerate(self._panels, 1) if panel.draft]
        if unchecked:
            where = f"problem{'s' * (len(unchecked) > 1)} {', '.join(unchecked)}"
            self._tell("edge", f"What you typed in {where} is not in the file. Press Check, and download again.")

    def _heard(self, message: KeeperEvent) -> None:
        event = message.get("event")
        if event == "upload":
            self._upload(b64decode(message.get("file", "")))
        elif event == "stored":
            self._take_from_browser(message.get("text"), message.get("leftovers", []))
        elif event == "download":
            self._download()
        elif event == "no storage":
            self._tell("edge", "This browser keeps no copy of your answers, so download them before you leave.")

    def still(self) -> Bundle:
        statements = [say("{}. {}", n, authored(task.statement)) for n, task in enumerate(self._sheet, 1)]
        return written([say("{}", repr(self._sheet)), *statements])[0] | {"text/plain": repr(self._sheet)}, {}


class WatchedSheet(Sheet):
    """A sheet whose views follow each answer, whoever gives it."""

    def _answers_changed(self) -> None:
        super()._answers_changed()
        for view in list(_VIEWS):
            if view._sheet.path == self.path:
                view._refresh()
                announce(view)


def _account() -> str:
    """On a hub, several students may share a browser. On Binder the name of the account is new each time."""
    return "" if "BINDER_REQUEST" in os.environ else os.environ.get("JUPYTERHUB_USER", "")


class SignInPanel(Panel):
    """It opens by itself for whoever last worked in this folder, or failing that, in this browser."""

    def __init__(self, assignment: str | Path, folder: str | Path) -> None:
        self._assignment = load(assignment)
        self._folder = Path(folder).expanduser().absolute()
        self._id = TextBox("student ID", "your student ID", self._open)
        self._note = Html(news=True)
        self._body = Box()
        self._browser = Greeting(self._greeted, f"polylab-student:{_account()}")
        entrance = row(self._id, Button("Open my problems", self._open))
        super().__init__([entrance, self._note, self._body, self._browser], "sign-in")

    def _greeted(self, remembered: str) -> None:
        if self._body.children or self._id.value:
            return
        student = next(students_in(self._folder, self._assignment.name), remembered)
        if student:
            self._id.value = student
            self._open()
            self._note.value = _message("plain", f"Opened for {student}. If that is not you, enter your own ID.")

    def _open(self) -> None:
        self._note.value = ""
        try:
            # The course may have been pulled again since the cell was run.
            path = self._assignment.path
            assignment = load(path) if path and path.is_file() else self._assignment
            sheet = WatchedSheet(assignment, self._id.value, self._folder)
            self._body.children = [HomeworkView(sheet)]
            self._browser.kept = sheet.student
        except (InputError, OSError) as error:
            self._body.children = [Html(_message("edge", f"That did not work: {error}."), news=True)]

    def still(self) -> Bundle:
        return written([say("{}: run this cell, and enter your student ID.", self._assignment.title)])
