"""The course that a notebook lies in wins over the package, and a student is told when a problem changes."""

import shutil

import pytest

import polylab as pl
from polylab.files import bundled
from polylab.panels.parts import TextBox
from tests.coursework.test_grading import graded, hand_in, run
from tests.coursework.test_homework import solution, statements
from tests.widgets.controls import click, inside, shown

NEW_SET = 'seed = "new"\n[[problems]]\nkind = "gcd"\n'


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A pulled course, with the working directory where its homework notebooks are."""
    root = tmp_path / "pulled"
    shutil.copytree(bundled("course/homework"), root / "course/homework")
    (root / "notebooks/homework").mkdir(parents=True)
    monkeypatch.chdir(root / "notebooks/homework")
    return root


def edit(course, old, new):
    path = course / "course/homework/hw1.toml"
    path.write_text(path.read_text().replace(old, new))


def change_seed(course):
    edit(course, '"polylab"', '"spring"')


def test_after_a_change_of_seed_the_score_is_the_grade(course, tmp_path):
    packaged = statements("A123", tmp_path)
    change_seed(course)
    assert statements("A123", tmp_path) != packaged
    hw = hand_in(tmp_path / "in", "A123", name="hw1")
    for options in [(), ("--assignment", course / "course/homework/hw1.toml")]:
        row = graded(tmp_path / "in", *options)[0]["A123"]
        assert (hw.score, row["total"], row["notes"]) == (15, "15", "")


def test_the_notebooks_place_counts_though_the_working_directory_is_changed(course, tmp_path, monkeypatch):
    change_seed(course)
    pulled = statements("A123", tmp_path)
    monkeypatch.chdir(tmp_path)
    assert statements("A123", tmp_path) != pulled
    monkeypatch.setenv("JPY_SESSION_NAME", str(course / "notebooks/homework/hw1.ipynb"))
    assert statements("A123", tmp_path) == pulled


@pytest.mark.parametrize(("file", "heading"), [("hw8", ""), ("Quiz1", ""), ("quiz", 'name = "Week 3"\n')])
def test_a_new_set_is_found_by_every_command(course, tmp_path, file, heading):
    (course / f"course/homework/{file}.toml").write_text(heading + NEW_SET)
    (course / f"course/homework/._{file}.toml").write_bytes(b"\0\5\xff")
    (course / f"notebooks/homework/{file}.ipynb").write_text("{}")
    hand_in(tmp_path / "in", "A123", name=file)
    assert graded(tmp_path / "in")[0]["A123"]["total"] == "1"
    assert run("sheet", file, "--student", "A123").exit_code == 0
    assert f"homework%2F{file}.ipynb" in run("link", "https://example.org/a", file).output


def test_what_the_course_lacks_comes_from_the_package(course, tmp_path):
    (course / "course/homework/hw2.toml").unlink()
    assert len(pl.homework("hw2", "A123", tmp_path)) == 8


def test_exercises_follow_the_course_as_it_is_pulled(course):
    (course / "course/exercises").mkdir()
    assert pl.exercise("00-first-answer").check("1").verdict == "wrong"
    for answer in "12":
        tables = [
            f'[{name}]\nstatement = "?"\nkind = "value"\nanswer = {answer}\n' for name in ("00-first-answer", "x")
        ]
        (course / "course/exercises/zz.toml").write_text("".join(tables))
        assert [pl.exercise(name).check(answer).verdict for name in ("00-first-answer", "x")] == ["correct"] * 2


def test_a_student_is_told_of_a_changed_variant_until_it_is_answered_again(course, tmp_path):
    before = hand_in(tmp_path / "in", "A123", 2, "hw1")
    change_seed(course)
    hw = pl.homework("hw1", "A123", tmp_path / "in")
    assert "Your variant has changed since you answered problems 1, 2." in hw.notice
    assert [task.answer for task in hw] == [task.answer for task in before]
    graded(tmp_path / "in")
    assert (tmp_path / "grades-feedback/hw1-a123.html").read_text(encoding="utf-8").count("another variant") == 2

    hw[0].submit(solution(hw[0]))
    assert "answered problem 2." in hw.notice
    hw[1].submit(solution(hw[1]))
    assert hw.notice == ""


def test_an_uploaded_answer_to_another_variant_is_told_too(course, tmp_path):
    before = hand_in(tmp_path / "old", "A123", 1, "hw1")
    change_seed(course)
    hw = pl.homework("hw1", "A123", tmp_path / "new")
    hw.restore(before.path)
    assert "answered problem 1." in hw.notice


def test_new_points_and_titles_are_no_change_of_variant(course, tmp_path):
    hand_in(tmp_path, "A123", name="hw1")
    edit(course, "points = 4", 'points = 5\ntitle = "Last"')
    hw = pl.homework("hw1", "A123", tmp_path)
    assert (hw.score, hw.notice) == (16, "")


def test_an_answer_to_a_problem_that_is_gone_is_kept_and_told(course, tmp_path):
    hand_in(tmp_path / "in", "A123", name="hw1")
    edit(course, '"stabilize"', '"gcd"')
    hw = pl.homework("hw1", "A123", tmp_path / "in")
    hw[5].submit("1")
    assert "no longer asks for stabilize" in hw.notice
    assert '"stabilize"' in hw.path.read_text()
    assert "does not have: stabilize" in graded(tmp_path / "in")[0]["A123"]["notes"]


def test_a_course_that_is_pulled_under_an_open_view(course, tmp_path):
    view = pl.widgets.sign_in("hw1", tmp_path)
    inside(view, TextBox)[0].receive("A123")
    click(view, "Open my problems")
    change_seed(course)
    inside(view, TextBox)[1].receive("s")
    click(view, "Check")
    assert "Run the cell again" in shown(view)
    click(view, "Open my problems")
    assert "Run the cell again" not in shown(view)
    assert shown(view).count("This problem has changed since you gave this answer") == 1
