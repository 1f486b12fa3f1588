"""One student's homework: the problems, and the answers, which are saved as they are given."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, overload
from urllib.parse import quote

from polylab.coursework.assignment import Assignment, Variant, canonical
from polylab.coursework.record import Record, read_record
from polylab.errors import InputError
from polylab.exercises.feedback import Feedback
from polylab.files import read_text, unused, write_atomically
from polylab.notation.phrase import escape_latex


def file_stem(*parts: str) -> str:
    """Safe on every system, and different for different parts."""
    return "-".join(quote(part, safe="").replace(".", "%2E") for part in parts)[:200]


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

    def submit(self, text: str) -> Feedback:
        """Save an answer, and then judge it. An empty one erases nothing."""
        if isinstance(text, str) and text.strip():
            self._sheet._load()
            self._sheet._record.put(self.id, text, self._variant.fingerprint)
            self._sheet._save()
        return self._variant.exercise.check(text)

    def __repr__(self) -> str:
        return self.statement

    def _repr_markdown_(self) -> str:
        return self.statement


class Sheet(Sequence[Task]):
    """`path` is the file to hand in."""

    def __init__(self, assignment: Assignment, student: str, folder: str | Path) -> None:
        self._assignment, self.title = assignment, assignment.title
        self.path = Path(folder).expanduser().absolute() / f"{file_stem(assignment.name, canonical(student))}.json"
        self.student = str(student).strip()
        self._record = Record(assignment.name, self.student)
        self._tasks = [Task(self, assignment.variant(entry, student)) for entry in assignment.entries]
        self.notice = ""
        """Says so if a file that could not be read was moved aside."""
        self._load()

    @overload
    def __getitem__(self, index: int) -> Task: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Task]: ...
    def __getitem__(self, index: int | slice) -> Any:
        return self._tasks[index]

    def __len__(self) -> int:
        return len(self._tasks)

    @property
    def score(self) -> float:
        """The points that the present answers earn."""
        return sum(task.points * self._assignment.credit(task.feedback.verdict) for task in self)

    def _load(self) -> None:
        """Take in what another notebook may have saved meanwhile."""
        try:
            if self.path.is_file():
                self._record.merge(read_record(self.path.read_bytes()))
        except InputError as error:
            aside = self.path.rename(unused(self.path, "unreadable"))
            self.notice = f"{self.path.name} was not opened, as {error}. It is kept as {aside.name}."

    def _save(self) -> None:
        write_atomically(self.path, self._record.to_json().encode())

    def restore(self, file: str | Path | bytes) -> int:
        """Take in a downloaded file, and say how many answers were new. For each problem the later answer stands."""
        self._load()
        try:
            taken = self._record.merge(read_record(file if isinstance(file, bytes) else read_text(Path(file)).encode()))
        except InputError as error:
            raise InputError(f"that file was not taken, as {error}") from None
        if self._record.answers:
            self._save()
        return taken

    def __repr__(self) -> str:
        return f"{self.title}, for {self.student}: {self.score:g} of {sum(task.points for task in self):g} points"


def _latex(markdown: str) -> str:
    """Formulas pass as they are; all else is text."""
    pieces = re.split(r"(\$\$.+?\$\$|\$.+?\$|`.+?`|\*\*.+?\*\*)", markdown, flags=re.DOTALL)
    for n, piece in enumerate(pieces):
        if n % 2 == 0:
            pieces[n] = escape_latex(piece)
        elif piece[0] != "$":
            pieces[n] = rf"\text{'tt' if piece[0] == '`' else 'bf'}{{{escape_latex(piece.strip('`*'))}}}"
    return "".join(pieces)


def printable(assignment: Assignment, student: str, solutions: bool = False) -> str:
    """A LaTeX document."""
    items = []
    for variant in (assignment.variant(entry, student) for entry in assignment.entries):
        exercise, points = variant.exercise, f"{variant.points:g} point{'s' * (variant.points != 1)}"
        answer = (
            rf"\emph{{One answer:}} \texttt{{{escape_latex(exercise.problem.solution)}}}"
            if solutions
            else r"\vspace{3cm}"
        )
        items.append(
            f"\\item \\textbf{{{_latex(exercise.title)}}} ({points}). {_latex(exercise.full_statement)}\n\n{answer}\n"
        )
    return "\n".join(
        [
            r"\documentclass[a4paper,11pt]{article}",
            r"\usepackage{amsmath}\usepackage[margin=2cm]{geometry}",
            r"\begin{document}\raggedright\everymath{\displaystyle}",
            rf"\section*{{{escape_latex(assignment.title)}}}",
            f"Student: \\texttt{{{escape_latex(' '.join(student.split()))}}}\n",
            r"\begin{enumerate}",
            *items,
            "\\end{enumerate}\n\\end{document}\n",
        ]
    )
