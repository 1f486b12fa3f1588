import json

import pytest

import polylab as pl
from polylab.notation import mathml
from tests.widgets.controls import click, control, enter, shown

NAME = "00-first-answer"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def answer(box, text):
    enter(box, "your answer", text)
    click(box, "Check")


def test_hints_and_solution_come_only_when_asked_for():
    box = pl.exercise(NAME)
    assert 'data-verdict="unanswered"' in shown(box)
    assert "Hint 1" not in shown(box)
    click(box, "Hint")
    assert "Hint 1" in shown(box)
    assert "Hint 2" not in shown(box)
    assert "Solution." not in shown(box)
    click(box, "Show solution")
    assert "Solution." in shown(box)
    click(box, "Hide solution")
    assert "Solution." not in shown(box)


def test_an_answer_comes_back_and_an_empty_box_does_not_erase_it():
    answer(pl.exercise(NAME), "s^2 + 5s + 4")
    answer(pl.exercise(NAME), " ")
    again = pl.exercise(NAME)
    assert control(again, "your answer").value == "s^2 + 5s + 4"
    assert 'data-verdict="correct"' in shown(again)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_a_file_of_version_1_opens(folder, encoding):
    (folder / "my-answers").mkdir()
    content = '{"format": "polylab-answer", "version": 1, "answer": "s² + 1"}\r\n'
    (folder / "my-answers" / f"{NAME}.json").write_bytes(content.encode(encoding))
    assert control(pl.exercise(NAME), "your answer").value == "s² + 1"


@pytest.mark.parametrize(
    "content", ['{"answ', "[]", json.dumps({"format": "polylab-answer", "version": 99, "answer": "s"})]
)
def test_a_file_that_cannot_be_read_is_kept(folder, content):
    (folder / "my-answers").mkdir()
    (folder / "my-answers" / f"{NAME}.json").write_text(content)
    box = pl.exercise(NAME)
    assert "not shown" in shown(box)
    answer(box, "s")
    assert (folder / "my-answers" / f"{NAME}.unreadable.json").read_text() == content


@pytest.mark.parametrize(("cut", "left"), [(1, "s^2 + 5s²"), (5, "s^2 + 5s"), (10, "s^2 + ")])
def test_what_is_left_of_a_cut_answer_is_shown(folder, cut, left):
    answer(pl.exercise(NAME), "s^2 + 5s²")
    path = folder / "my-answers" / f"{NAME}.json"
    path.write_bytes(path.read_bytes()[:-cut])
    box = pl.exercise(NAME)
    assert control(box, "your answer").value == left
    assert "may be incomplete" in shown(box)


def own_exercise(file, name):
    file.parent.mkdir(exist_ok=True)
    file.write_text(f'["{name}"]\nstatement = "?"\nkind = "value"\nanswer = 1', encoding="utf-8")
    return pl.exercise(name, file=file)


@pytest.mark.parametrize(
    "exercises",
    [
        [("week1/quiz.toml", "one"), ("week2/quiz.toml", "one")],
        [("a.toml", "b-c"), ("a-b.toml", "c")],
        [("a.toml", "ж" * 60 + "1"), ("b/a.toml", "ж" * 60 + "2")],
    ],
)
def test_exercises_with_like_names_keep_their_own_answers(folder, exercises):
    for text, (file, name) in zip("12", exercises, strict=True):
        box = own_exercise(folder / file, name)
        assert control(box, "your answer").value == ""
        answer(box, text)
    assert [control(pl.exercise(name, file=file), "your answer").value for file, name in exercises] == ["1", "2"]


def test_an_answer_follows_a_file_that_is_moved(folder):
    answer(own_exercise(folder / "quiz.toml", "one"), "7")
    assert (folder / "my-answers" / "quiz-one.json").exists()
    (folder / "quiz.toml").unlink()
    assert control(own_exercise(folder / "moved" / "quiz.toml", "one"), "your answer").value == "7"


def test_an_answer_is_checked_where_it_cannot_be_saved(folder):
    (folder / "my-answers").write_text("a file in the way")
    box = pl.exercise(NAME)
    answer(box, "s^2 + 5s + 4")
    assert "could not be saved" in shown(box)
    assert 'data-verdict="correct"' in shown(box)


def test_an_answer_stays_text():
    box = pl.exercise(NAME)
    answer(box, "s + <img src=x onerror=alert(1)>")
    assert "&lt;img" in shown(box)
    assert "<img" not in shown(box)


def test_an_instructors_own_file(folder):
    (folder / "mine.toml").write_text(
        '[one]\nstatement = "<b>$a<b$"\nkind = "gcd"\na = "s^2"\nb = "s"\n[two]\nstatement = ""\nkind = "gcd"\na = 1'
    )
    box = pl.exercise("one", file="mine.toml")
    assert box.check("3s").verdict == "correct"
    assert "<b>" not in box.still()[0]["text/markdown"]
    with pytest.raises(pl.InputError, match=r"exercise 'two'.*'b'"):
        pl.exercise("two", file="mine.toml")
    with pytest.raises(pl.InputError, match="did you mean '00-first-answer'"):
        pl.exercise("00-frist-answer")


def test_formulas_in_a_solution_keep_their_stop_and_their_spacing():
    page = mathml.from_markdown(r"The roots are $1 \pm i$.")
    assert "<mo>±</mo>" in page
    assert page.count('<span class="pl-unbroken"><math>') == page.count("</math>.</span>") == 1


def test_dots_and_primes_keep_their_size():
    assert mathml.inline(r"\dot v + \ddot u").count('<mover accent="true">') == 2
    assert "msup" not in mathml.inline(r"y^{\prime}")
    assert 'form="prefix"' in mathml.inline(r"[1,\ -1]")
