"""One student's homework: the problems, and the answers, which are saved as they are given."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import overload

from polylab.coursework.assignment import Assignment, Variant, canonical, load
from polylab.coursework.record import Record
from polylab.coursework.salvage import read_or_salvage
from polylab.coursework.store import Store, read_bounded
from polylab.errors import InputError
from polylab.exercises.feedback import Feedback


class Task:
    """One problem. `statement` is Markdown, and `answer` is the last text that was submitted."""

    def __init__(self, sheet: Sheet, variant: Variant) -> None:
        self._sheet, self._variant = sheet, variant
        self.id, self.points, self.title = variant.id, variant.points, variant.exercise.title
        self.statement = variant.exercise.full_statement

    @property
    def answer(self) -> str:
        saved = self._sheet._record.answers.get(self.id)
        return saved.text if saved else ""

    @property
    def feedback(self) -> Feedback:
        """On the present answer."""
        return self._variant.exercise.check(self.answer)

    @property
    def _has_changed(self) -> bool:
        """Whether the present answer was given to another variant of the problem."""
        saved = self._sheet._record.answers.get(self.id)
        return saved is not None and saved.is_for_another(self._variant.fingerprint)

    def submit(self, text: str) -> Feedback:
        """Save an answer, and then judge it. An empty one erases nothing."""
        if isinstance(text, str) and text.strip():
            try:
                self._sheet._store.put(self.id, text, self._variant.fingerprint)
            finally:
                self._sheet._answers_changed()
        return self._variant.exercise.check(text)

    def __repr__(self) -> str:
        return self.statement

    def _repr_markdown_(self) -> str:
        return self.statement


class Sheet(Sequence[Task]):
    """`path` is the file to hand in. `notice` tells of a damaged file, or of problems that have changed."""

    def __init__(self, assignment: Assignment, student: str, folder: str | Path) -> None:
        canonical(student)  # refuses what is no ID
        self.title = assignment.title
        self.student = str(student).strip()
        self._assignment = assignment
        self._edition = self._present_edition()
        self._is_superseded = False
        self._store = Store(Path(folder).expanduser().absolute(), assignment.name, self.student)
        self.path = self._store.path
        self._tasks = [Task(self, assignment.variant(entry, student)) for entry in assignment.entries]
        self._restore_notice = ""
        self.notice = ""
        self._store.take_in_leftovers()
        self._refresh()

    @overload
    def __getitem__(self, index: int) -> Task: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Task]: ...
    def __getitem__(self, index: int | slice) -> Task | Sequence[Task]:
        return self._tasks[index]

    def __len__(self) -> int:
        return len(self._tasks)

    @property
    def _record(self) -> Record:
        return self._store.record

    @property
    def score(self) -> float:
        """The points that the present answers earn."""
        return sum(task.points * self._assignment.credit(task.feedback.verdict) for task in self)

    def restore(self, file: str | Path | bytes) -> int:
        """Take in a downloaded file, and say how many answers were new. For each problem the later answer stands.

        Of a file that is cut short or damaged, the answers that are whole are taken, and `notice` says so.
        """
        self._refresh()
        try:
            reading = read_or_salvage(file if isinstance(file, bytes) else read_bounded(Path(file).expanduser()))
            taken = self._record.merge(reading.record)
        except InputError as error:
            raise InputError(f"that file was not taken, as {error}") from None
        except OSError as error:
            raise InputError(f"cannot read {file!s}: {error.strerror}") from None
        self._restore_notice = f"The restored file is not whole: {reading.damage}." if reading.damage else ""
        try:
            self._store.synchronize()
        finally:
            self._answers_changed()
        return taken

    def _refresh(self) -> None:
        """Take in what other notebooks have saved. A disk that fails must not keep the student from the problems."""
        try:
            self._store.synchronize()
        except OSError as error:
            self._update_notice(f"{self.path.name} cannot be read or saved ({error.strerror}). Download your answers.")
        else:
            self._update_notice()

    def _answers_changed(self) -> None:
        self._update_notice()

    def _update_notice(self, disk_trouble: str = "") -> None:
        notices = [disk_trouble, self._store.notice, self._restore_notice, *self._changes()]
        self.notice = " ".join(filter(None, notices))

    def _present_edition(self) -> bytes | None:
        with suppress(OSError):
            return self._assignment.path.read_bytes() if self._assignment.path else None
        return None

    def _watch_assignment(self) -> None:
        """On a hub, the course can be pulled again while this sheet is open."""
        edition = self._present_edition()
        if edition != self._edition and self._assignment.path:
            self._edition = edition
            with suppress(InputError):
                self._is_superseded = load(self._assignment.path) != self._assignment

    def _changes(self) -> list[str]:
        """How the assignment differs from the one that was answered."""
        self._watch_assignment()
        if self._is_superseded:
            return ["The assignment has changed since you opened it. Run the cell again before you go on."]
        changes = []
        numbers = [str(number) for number, task in enumerate(self, 1) if task._has_changed]
        if numbers:
            which = f"problem {numbers[0]}" if len(numbers) == 1 else f"problems {', '.join(numbers)}"
            changes.append(
                f"Your variant has changed since you answered {which}. Your answers are kept, "
                "but they are graded against what is asked now, so check them again."
            )
        gone = sorted(self._record.answers.keys() - {task.id for task in self})
        if gone:
            changes.append(
                f"The assignment has changed, and no longer asks for {', '.join(gone)[:200]}. "
                "What you answered there is kept, and earns no points."
            )
        return changes

    def __repr__(self) -> str:
        return f"{self.title}, for {self.student}: {self.score:g} of {sum(task.points for task in self):g} points"
