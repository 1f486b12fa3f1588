"""The widgets in which the reader gives answers, and the check of the set-up."""

from __future__ import annotations

from pathlib import Path

from polylab.coursework.assignment import load
from polylab.exercises.bank import find
from polylab.exercises.feedback import Feedback
from polylab.exercises.saved import SavedAnswer
from polylab.panels.answers import ExercisePanel
from polylab.panels.backup import BackupPanel
from polylab.panels.homework import FOLDER, HomeworkView, SignInPanel, WatchedSheet
from polylab.panels.setup import SetupPanel
from polylab.plots.picture import Bundle
from polylab.widgets.frame import HAS_JUPYTER, Frame


class ExerciseBox(Frame[ExercisePanel]):
    """An exercise. `check(text)` gives the verdict on an answer without the browser."""

    def check(self, text: str) -> Feedback:
        """The verdict on an answer. It is not saved."""
        return self._panel.check(text)


def exercise(name: str, *, file: str | Path | None = None) -> ExerciseBox:
    """An exercise of the course, or of your own TOML `file`, with its answer box, hints and solution.

    Checked answers are kept in the folder my-answers, and come back when the cell is run again.

    >>> exercise("00-first-answer").check("(s + 1)(s + 4)")
    almost: That is equal to the answer. Now multiply out the brackets.
    """
    saved = SavedAnswer(name, Path.cwd(), None if file is None else Path(file))
    return ExerciseBox(ExercisePanel(find(name, file), saved))


class Homework(WatchedSheet):
    """A sequence of problems, each with a `statement` and `submit(text)`. In a notebook it shows as answer boxes."""

    def _repr_mimebundle_(self, **options: object) -> Bundle:
        return Frame(HomeworkView(self))._repr_mimebundle_()


def homework(assignment: str | Path, student: str, folder: str | Path = FOLDER) -> Homework:
    """One student's own variant of an assignment: "hw1" and so on, or the path of a TOML file.

    The ID's case, spaces and leading zeros do not matter. Each answer is saved at once to `.path`, in `folder`.

    >>> import tempfile
    >>> hw = homework("hw2", student="A123", folder=tempfile.mkdtemp())
    >>> len(hw), str(hw[0].submit("s +").verdict), hw.path.name
    (8, 'unreadable', 'hw2-a123.json')
    """
    return Homework(load(assignment), student, folder)


def sign_in(assignment: str | Path, folder: str | Path = FOLDER) -> Frame[SignInPanel]:
    """A box for the student's ID, which then opens that variant of an assignment, as `homework` does.

    >>> sign_in("hw1")
    Homework 1: loops and roots: run this cell, and enter your student ID.
    """
    return Frame(SignInPanel(assignment, folder))


def my_work(folder: str | Path = ".") -> Frame[BackupPanel]:
    """Buttons that download all your answers as one file, and restore such a file.

    The file carries your work between browsers, and between the book and the notebooks. Restoring loses nothing:
    where two answers differ, both are kept.

    Parameters
    ----------
    folder
        The folder of the chapters.

    Examples
    --------
    >>> my_work()
    Your work: run this cell to download it as one file, or to restore such a file.
    """
    return Frame(BackupPanel(Path(folder).expanduser().absolute()))


def check_setup() -> Frame[SetupPanel]:
    """Try exact arithmetic, floats, pictures, the exercises and the link to the browser, and say how each fared.

    >>> print(repr(check_setup()).splitlines()[0])
    Exact arithmetic: fine
    """
    return Frame(SetupPanel(has_stills=HAS_JUPYTER))
