"""The reading that an answer box shows while the student types."""

import pytest

import polylab as pl
from polylab.exercises.bank import find
from polylab.notation import mathml
from polylab.panels.answers import AnswerBox, ReadingLine
from polylab.panels.homework import HomeworkView
from tests.exercises.corpus import NAMES, answers, case, plain
from tests.widgets.controls import click, control, enter, inside


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def stored(folder):
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("name", "text", "reading"),
    [
        ("00-first-answer", "(s+1)(s+4)", "(s + 1)*(s + 4)"),
        ("06-cancel", "s(s+1)/((s+1)(s-1))", "s*(s + 1)/((s + 1)*(s - 1))"),
        ("02-reversed", "1/(-1 ± 3j)", "1/(-1 + 3*i), 1/(-1 - 3*i)"),
        ("00-best-screw", "2 sqrt(9)", "2*sqrt(9)"),
        ("00-best-screw", "1/s", "1/s"),
        ("10-gains", "X = I, Y = (7, 17)", "X = [1], Y = [7, 17]"),
        ("22-hold-both", "[1 2; 3 4]*[0 1; 1 0]/s", "[1, 2; 3, 4]*[0, 1; 1, 0]/s"),
        ("14-eliminate", "(s + 1)(y' + y) = 2u", "(s + 1)*(s*y + y) = 2*u"),
        ("21-an-interval", "k >= 0.5", "k ≥ 0.5"),
        ("04-pumps", "None", "there is none"),
    ],
)
def test_it_shows_the_structure_and_works_nothing_out(name, text, reading):
    assert str(find(name).problem.preview(text).phrase) == reading


@pytest.mark.parametrize("name", NAMES)
def test_what_it_shows_means_what_was_typed_whether_right_or_wrong(name):
    found = case(name)
    for answer in answers(found, 1, seed=2):
        text = plain(found, answer)
        preview = found.problem.preview(text)
        assert preview.is_readable
        assert found.problem.check(str(preview.phrase)) == found.problem.check(text)


def test_typing_gives_no_verdict_and_saves_nothing(folder):
    exercise = pl.exercise("00-first-answer")
    (box,) = inside(exercise, AnswerBox)
    before = box.result.value
    enter(exercise, "your answer", "s^2+5s+4")
    assert mathml.inline("s^{2} + 5 s + 4") in box.reading.value
    assert (box.result.value, box.text.value, stored(folder)) == (before, "s^2+5s+4", {})
    assert not box.reading.news

    click(exercise, "Check")
    assert "pl-unchecked" not in box.reading.value
    enter(exercise, "your answer", "<img src=x>")
    assert "pl-unchecked" in box.reading.value and "Not readable yet" in box.reading.value
    assert "<img" not in box.reading.value


def test_a_draft_in_homework_touches_no_file_and_outlasts_another_tabs_answer(folder):
    homework = pl.homework("hw1", "A123", folder)
    homework[0].submit("s")
    view = HomeworkView(homework)
    box = inside(view, AnswerBox)[0]
    before = stored(folder), view._keeper.content
    box.text.receive("(s + 7)^2")
    assert (stored(folder), view._keeper.content) == before
    reading = box.reading.value

    homework[0].submit("s + 1")
    assert (box.text.value, box.reading.value) == ("(s + 7)^2", reading)


def test_a_prediction_is_shown_as_it_is_read_and_does_not_move_the_player():
    player = pl.widgets.player(pl.explain(divmod, pl.Poly("s^2 + 1"), pl.Poly("s + 1")), predict=True)
    (reading,) = inside(player, ReadingLine)
    enter(player, "your prediction", "2s/2")
    assert "<mfrac>" in reading.value and control(player, "step").value == 0
    click(player, "Check")
    assert "<math" not in reading.value and control(player, "step").value == 1
