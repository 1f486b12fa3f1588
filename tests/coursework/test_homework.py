import json
import subprocess
import sys

import pytest

import polylab as pl
from polylab.coursework.assignment import load
from polylab.panels.parts import TextBox
from tests.widgets.controls import click, inside, shown

SAVED_BY_THE_FIRST_RELEASE = """{"format": "polylab-homework", "version": 1, "assignment": "hw2", "student": "A123",
 "answers": {"gcd": {"text": "2s - 2", "variant": "", "time": "2026-12-21T10:00:00+00:00", "earlier": ["s"]}}}"""


def solution(task):
    return task._variant.exercise.problem.solution


def statements(student, folder):
    return [task.statement for task in pl.homework("hw1", student=student, folder=folder)]


def test_a_variant_follows_the_id_however_it_is_written(tmp_path):
    assert statements("A123", tmp_path) == statements(" a123\t", tmp_path) == statements("Ａ 123\u200b", tmp_path)
    assert statements("00417", tmp_path) == statements(417, tmp_path) != statements("4170", tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("student", ["", "  ", None, 1.5, "x" * 65])
def test_bad_ids(student, tmp_path):
    with pytest.raises(pl.InputError, match="student ID"):
        pl.homework("hw1", student=student, folder=tmp_path)


def test_an_id_never_leads_out_of_the_folder(tmp_path):
    hw = pl.homework("hw1", student="../../x:\\", folder=tmp_path)
    hw[0].submit("s")
    assert list(tmp_path.iterdir()) == [hw.path]


def test_answers_are_saved_at_once_and_nothing_is_erased(tmp_path):
    hw, other_tab = (pl.homework("HW2", student="A123", folder=tmp_path) for _ in range(2))
    assert hw[2].submit("s + 9").verdict == "wrong"
    assert hw[2].submit("s - 1").verdict == "correct"
    assert hw[2].submit(" ").verdict == "unanswered"
    other_tab[0].submit(solution(hw[0]))
    saved = json.loads(hw.path.read_text())["answers"]
    assert (saved["gcd"]["text"], saved["gcd"]["earlier"]) == ("s - 1", ["s + 9"])
    assert pl.homework("hw2", student="a123", folder=tmp_path).score == hw[0].points + hw[2].points


def test_a_file_of_version_1_opens(tmp_path):
    (tmp_path / "hw2-a123.json").write_text(SAVED_BY_THE_FIRST_RELEASE)
    hw = pl.homework("hw2", student="A123", folder=tmp_path)
    assert (hw[2].answer, hw[2].feedback.verdict, hw.notice) == ("2s - 2", "correct", "")


@pytest.mark.parametrize("damage", [lambda text: text[:90], lambda text: text.replace('"version": 1', '"version": 2')])
def test_a_file_that_cannot_be_read_is_kept(tmp_path, damage):
    (tmp_path / "hw2-a123.json").write_text(text := damage(SAVED_BY_THE_FIRST_RELEASE))
    hw = pl.homework("hw2", student="A123", folder=tmp_path)
    hw[0].submit("1")
    assert "hw2-a123.unreadable.json" in hw.notice
    assert (tmp_path / "hw2-a123.unreadable.json").read_text() == text


def test_restoring_keeps_the_later_answer_to_each_problem(tmp_path):
    old, new = (pl.homework("hw2", student="A123", folder=tmp_path / name) for name in ("old", "new"))
    old[0].submit("1")
    old[1].submit("q = 1; r = 1")
    new[0].submit("2")
    assert (new.restore(old.path), new.restore(old.path)) == (1, 0)
    assert [task.answer for task in new[:2]] == ["2", "q = 1; r = 1"]
    for name, student, cause in [("hw1", "A123", "answers to hw2"), ("hw2", "B7", "answers of A123")]:
        with pytest.raises(pl.InputError, match=cause):
            pl.homework(name, student=student, folder=tmp_path).restore(old.path)
    with pytest.raises(pl.InputError, match="cannot read"):
        new.restore(tmp_path / "missing.json")


def test_the_view_shows_progress_and_keeps_text_as_text(tmp_path):
    view = pl.widgets.sign_in("hw2", tmp_path)
    click(view, "Open my problems")
    assert "from 1 to 64 characters" in shown(view)
    inside(view, TextBox)[0].receive("<i>me")
    click(view, "Open my problems")
    inside(view, TextBox)[1].receive(solution(pl.homework("hw2", "<i>me", tmp_path)[0]))
    click(view, "Check")
    assert "1✓" in shown(view)
    assert "&lt;i&gt;me" in shown(view)
    assert "<i>me" not in shown(view)


OWN = 'seed = "autumn"\n[[problems]]\nkind = "gcd"\npoints = 2\n'


def test_an_instructors_own_assignment(tmp_path):
    @pl.problem_kind("cube")
    def cube(draw, difficulty):
        p = draw.polynomial(difficulty)
        return {"statement": f"Cube ${p.to_latex()}$.", "kind": "value", "answer": p**3}

    fixed = '[[problems]]\nkind = "value"\nstatement = "What is $6 \\\\cdot 7$?"\nanswer = "42"\n'
    (path := tmp_path / "quiz.toml").write_text(f'{OWN}[[problems]]\nkind = "cube"\n{fixed}')
    hw = pl.homework(path, student="1", folder=tmp_path)
    assert [task.submit(solution(task)).verdict for task in hw] == ["correct"] * 3
    assert (hw.score, hw[2].answer, hw.path.name) == (4, "42", "quiz-1.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_an_assignment_as_windows_saves_it(tmp_path, encoding):
    (tmp_path / "a.toml").write_text(OWN)
    text = 'Name = "A"\n' + OWN.replace("kind", "Kind").replace("gcd", "GCD").replace("problems", "Problems")
    (tmp_path / "b.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert load(tmp_path / "a.toml") == load(tmp_path / "b.toml")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (OWN.replace("gcd", "gdc"), "problem 1: there is no kind 'gdc'"),
        (OWN.replace("points", "pionts"), "no key 'pionts'"),
        (OWN + "difficulty = 7", "difficulty must be a number from 1 to 3"),
        (OWN.replace("2", "nan"), "points must be a number"),
        (OWN.replace('seed = "autumn"', ""), "needs a seed"),
        (OWN.replace('"gcd"', "gcd"), "line 3"),
        ("version = 2\n" + OWN, "newer polylab"),
        (OWN + '[[problems]]\nkind = "lcm"\nid = "gcd"', "same id"),
    ],
)
def test_a_bad_assignment_names_its_fault(tmp_path, text, cause):
    (tmp_path / "quiz.toml").write_text(text)
    with pytest.raises(pl.InputError, match=f"quiz.toml.*{cause}"):
        load(tmp_path / "quiz.toml")


def test_a_variant_does_not_depend_on_the_process(tmp_path):
    code = "import polylab as pl; print(ascii([t.statement for t in pl.homework('hw1', 'A123')]))"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=tmp_path)
    assert printed.stdout.strip() == ascii(statements("A123", tmp_path))
