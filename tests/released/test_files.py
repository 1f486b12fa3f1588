"""What the first release stored opens whole. `store.py` tells how `files/` was made."""

import json
import shutil
from pathlib import Path

import pytest

import polylab as pl
from polylab.cli.workspace import RECORD, deliver
from polylab.exercises.bank import course_tables
from polylab.files import bundled
from tests.coursework.test_grading import graded
from tests.widgets.controls import control, shown

FILES = Path(__file__).with_name("files")
INDEX = json.loads((FILES / "index.json").read_text(encoding="utf-8"))


def put_back(file, folder):
    """Under the name that the first release gave it, which may be too long for a checkout on Windows."""
    stored = INDEX["homework"][file]
    folder.mkdir(exist_ok=True)
    shutil.copy(FILES / file, folder / stored["name"])
    assignment = stored["assignment"]
    return stored, FILES / assignment if assignment.endswith(".toml") else assignment


@pytest.mark.parametrize("file", INDEX["homework"])
def test_homework_is_found_and_goes_on(file, tmp_path):
    stored, assignment = put_back(file, tmp_path)
    homework = pl.homework(assignment, stored["student"], tmp_path)
    assert [task.answer for task in homework] == stored["answers"]
    assert (homework.score, homework.notice) == (stored["score"], "")

    homework[-1].submit("s + 98")
    before = json.loads((FILES / file).read_text())
    after = json.loads(homework.path.read_text())
    assert after["answers"].pop(homework[-1].id)["earlier"] == [before["answers"].pop(homework[-1].id)["text"]]
    assert after == before


@pytest.mark.parametrize("file", INDEX["homework"])
def test_homework_can_be_uploaded(file, tmp_path):
    stored, assignment = put_back(file, tmp_path / "downloads")
    homework = pl.homework(assignment, stored["student"], tmp_path / "new")
    assert homework.restore(FILES / file) == len(stored["answers"])
    assert homework.score == stored["score"]


@pytest.mark.parametrize("files", [["hw1.json", "long-id.json", "accents.json", "zeros.json"], ["quiz.json"]])
def test_homework_gets_the_same_grade(files, tmp_path):
    expected = {}
    for file in files:
        stored, assignment = put_back(file, tmp_path / "in")
        expected[stored["student"]] = (stored["score"], "")
    rows, _ = graded(tmp_path / "in", "--assignment", assignment)
    assert {student: (float(row["total"]), row["notes"]) for student, row in rows.items()} == expected


def test_an_answer_to_an_exercise_comes_back(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my-answers").mkdir()
    shutil.copy(FILES / "00-first-answer.json", tmp_path / "my-answers")
    box = pl.exercise("00-first-answer")
    assert control(box, "your answer").value == "s² + 5s + 4"
    assert 'data-verdict="correct"' in shown(box)


def test_a_copy_of_the_course_is_updated_and_keeps_its_changes(tmp_path):
    source, copy = tmp_path / "source", tmp_path / "copy"
    for folder in (source, copy):
        (folder / "homework").mkdir(parents=True)
    shutil.copy(FILES / "course-record.json", copy / RECORD)
    shutil.copy(FILES / "hw1.ipynb.txt", copy / "homework/hw1.ipynb")
    (copy / "homework/hw2.ipynb").write_text("my work")
    for name in ("hw1", "hw2"):
        (source / f"homework/{name}.ipynb").write_text("new edition")
    deliver(copy, source)
    assert {path.name: path.read_text() for path in (copy / "homework").iterdir()} == {
        "hw1.ipynb": "new edition",
        "hw2.ipynb": "my work",
        "hw2.new.ipynb": "new edition",
    }


def test_chapters_and_exercises_keep_their_names():
    assert [name for name in INDEX["notebooks"] if not (bundled("notebooks") / name).is_file()] == []
    assert [name for name in INDEX["exercises"] if name not in course_tables()] == []


def test_no_released_variant_leaves_the_frozen_list():
    frozen = (Path(__file__).parents[1] / "coursework" / "frozen.txt").read_text().splitlines()
    assert [line for line in INDEX["variants"] if line not in frozen] == []
