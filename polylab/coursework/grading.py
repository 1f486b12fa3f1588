"""Checking each answer again, against the variant that the student's ID gives. No score is read from a file."""

from __future__ import annotations

import math
import multiprocessing
import runpy
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from polylab.algebra.kernels import apart
from polylab.coursework.assignment import Assignment, Entry
from polylab.coursework.record import Answer
from polylab.coursework.roster import Person
from polylab.coursework.submissions import Notes, Submission
from polylab.errors import InputError
from polylab.exercises.feedback import Verdict

PATIENCE = 10.0
"""Seconds for one answer."""


@dataclass(frozen=True)
class Mark:
    """`trouble` is for the instructor: why this answer needs a look."""

    answer: str = ""
    verdict: Verdict = Verdict.UNANSWERED
    points: float = 0.0
    message: str = ""
    slip: str = ""
    statement: str = ""
    trouble: str = ""
    is_for_another_variant: bool = False


@dataclass(frozen=True)
class Grade:
    person: Person
    file: str
    marks: tuple[Mark, ...]
    remark: str = ""

    @property
    def total(self) -> float:
        return sum(mark.points for mark in self.marks)


def load_plugins(plugins: Sequence[Path]) -> None:
    """Run the instructor's own Python files, which register kinds of problem."""
    for path in plugins:
        runpy.run_path(str(path))


def mark(assignment: Assignment, entry: Entry, student: str, answer: Answer | None) -> Mark:
    variant, text = assignment.variant(entry, student), answer.text if answer else ""
    feedback = variant.exercise.check(text)
    trouble = "it is too costly to check" if feedback.slip == "too costly" else ""
    is_for_another = answer is not None and answer.is_for_another(variant.fingerprint)
    if is_for_another:
        trouble = "it was given to another variant: has the assignment, or the ID in the file, been changed?"
    points = entry.points * assignment.credit(feedback.verdict)
    statement = variant.exercise.full_statement
    return Mark(text, feedback.verdict, points, feedback.message, feedback.slip, statement, trouble, is_for_another)


def _serve(pipe: Any, assignment: Assignment, plugins: Sequence[Path]) -> None:
    apart.LONG = math.inf  # this process can be ended itself, and must leave no other behind
    load_plugins(plugins)
    pipe.send(None)
    while True:
        try:
            entry, student, answer = pipe.recv()
        except EOFError:
            return
        try:
            pipe.send(mark(assignment, entry, student, answer))
        except Exception as error:  # one answer must not stop the class
            pipe.send(_failure(answer, f"checking it failed ({type(error).__name__}: {error})"))


def _failure(answer: Answer | None, trouble: str) -> Mark:
    return Mark(
        answer.text if answer else "",
        Verdict.UNREADABLE,
        0,
        "This could not be checked.",
        "not checked",
        trouble=trouble,
    )


class Marker:
    """Checks in a process of its own, which is ended and started anew if an answer takes too long."""

    def __init__(self, assignment: Assignment, plugins: Sequence[Path] = (), patience: float = PATIENCE) -> None:
        self.assignment, self.plugins, self.patience = assignment, plugins, patience
        self._process: Any = None

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, self.assignment, self.plugins), daemon=True)
        self._process.start()
        theirs.close()
        try:
            self._pipe.recv()
        except EOFError:
            raise InputError("the process that checks answers did not start; its error is above") from None

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process = None

    def _mark(self, entry: Entry, student: str, answer: Answer | None) -> Mark:
        if self._process is None:
            self._start()
        try:
            self._pipe.send((entry, student, answer))
            if self._pipe.poll(self.patience):
                return self._pipe.recv()
        except (EOFError, OSError):
            pass
        self.close()
        return _failure(answer, f"it is too costly to check: there was no verdict in {self.patience:g} s")

    def grade(self, person: Person, submission: Submission | None, remark: str = "") -> Grade:
        if submission is None:
            return Grade(person, "", tuple(Mark() for _ in self.assignment.entries), "nothing handed in")
        record = submission.record
        marks = (self._mark(entry, record.student, record.answers.get(entry.id)) for entry in self.assignment.entries)
        remarks = filter(None, [remark, *submission.remarks])
        return Grade(person, submission.file, tuple(marks), "; ".join(remarks))


def remarks_on(grades: Sequence[Grade]) -> Notes:
    """What the instructor should look at in these grades."""
    notes = []
    for grade in grades:
        if grade.remark:
            notes.append((grade.file or grade.person.id, grade.remark))
        notes += [(grade.file, f"problem {n}: {mark.trouble}") for n, mark in enumerate(grade.marks, 1) if mark.trouble]
    answered = [mark for grade in grades for mark in grade.marks if mark.answer]
    misplaced = sum(mark.is_for_another_variant for mark in answered)
    if 2 * misplaced > len(answered):
        advice = "the students had another edition of the assignment, whose file can be passed as --assignment"
        notes.append(("The whole class", f"{misplaced} of {len(answered)} answers are to other variants: {advice}"))
    return notes
