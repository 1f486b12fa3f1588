"""Use polylab as students and an instructor do, and keep the files that it writes.

`files/` was made by this in a copy of the first release, and is never changed:

    PYTHONPATH=COPY python tests/released/store.py tests/released/files
"""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

import ipywidgets as ui

import polylab as pl
from polylab.cli.workspace import RECORD, deliver
from polylab.exercises.bank import course_tables
from polylab.files import bundled

LONG_ID = "Константинопольская Александра Владимировна 1"
QUIZ = """version = 1
name = "Week 3"
title = "Quiz on divisors"
seed = "autumn 2027"
almost = 0.25

[[problems]]
kind = "gcd"
difficulty = 2
points = 3

[[problems]]
kind = "gcd"
title = "Once more"

[[problems]]
kind = "value"
id = "square"
statement = 'Multiply out $(s + 1)^2$.'
answer = "s^2 + 2s + 1"
expanded = true
"""


def solve(assignment, student, kept_as):
    """All but the last problem are right at the second try, and the last is left wrong."""
    homework = pl.homework(assignment, student)
    for task in homework:
        task.submit("s² + 99")
    for task in homework[:-1]:
        task.submit(task._variant.exercise.problem.solution)
    shutil.copy(homework.path, kept_as)
    return {
        "assignment": Path(assignment).name,
        "student": student,
        "name": homework.path.name,
        "answers": [task.answer for task in homework],
        "score": homework.score,
    }


def answer(exercise, text):
    row = exercise._box.children[0]
    next(child for child in row.children if isinstance(child, ui.Text)).value = text
    next(child for child in row.children if isinstance(child, ui.Button)).click()


def store(target):
    target.mkdir()
    (target / "quiz.toml").write_text(QUIZ)
    work = [(f"hw{number}", "A123", f"hw{number}.json") for number in range(1, 8)]
    work += [("hw1", LONG_ID, "long-id.json"), ("hw1", "Dvořák.J", "accents.json"), ("hw1", "007", "zeros.json")]
    work += [(target / "quiz.toml", "A123", "quiz.json")]
    homework = {file: solve(assignment, student, target / file) for assignment, student, file in work}

    answer(pl.exercise("00-first-answer"), "s² + 5s + 4")
    shutil.copy("my-answers/00-first-answer.json", target)

    deliver(Path("course"))
    shutil.copy(Path("course", RECORD), target / "course-record.json")
    shutil.copy("course/homework/hw1.ipynb", target / "hw1.ipynb.txt")

    notebooks = bundled("notebooks")
    index = {
        "homework": homework,
        "exercises": sorted(course_tables()),
        "notebooks": sorted(path.relative_to(notebooks).as_posix() for path in notebooks.rglob("*.ipynb")),
        "variants": (notebooks.parent / "tests/coursework/frozen.txt").read_text().splitlines(),
    }
    (target / "index.json").write_text(json.dumps(index, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    destination = Path(sys.argv[1]).absolute()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        store(destination)
