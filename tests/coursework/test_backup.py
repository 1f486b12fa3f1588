import json
from base64 import b64encode

import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab.coursework import backup
from polylab.errors import InputError
from polylab.exercises.saved import SavedAnswer
from polylab.panels.backup import Transfer
from tests.widgets.controls import inside, shown

NAME = "00-first-answer"
RIGHT = "s^2 + 5s + 4"


def file_of(root):
    return backup.pack({name: backup.text_of(path) for name, path in backup.work_files(root)}).encode()


def answers_in(root):
    return sorted(json.loads(path.read_text())["answer"] for path in root.glob("my-answers/*"))


@pytest.mark.parametrize(("here", "there", "stands"), [("s", RIGHT, RIGHT), (RIGHT, "s", RIGHT), ("s", "1", "s")])
def test_of_two_answers_both_are_kept_and_a_right_one_stands(tmp_path, here, there, stands):
    SavedAnswer(NAME, tmp_path / "here").save(here)
    SavedAnswer(NAME, tmp_path / "there").save(there)
    for _ in range(2):
        backup.restore(file_of(tmp_path / "there"), tmp_path / "here")
    assert SavedAnswer(NAME, tmp_path / "here").load().answer == stands
    assert answers_in(tmp_path / "here") == sorted([here, there])


@pytest.mark.parametrize("is_handed_in", [False, True])
def test_homework_is_merged(tmp_path, is_handed_in):
    here, there = (pl.homework("hw2", "A1", tmp_path / name / backup.HOMEWORK_FOLDER) for name in ("here", "there"))
    here[0].submit("1")
    here[1].submit("2")
    there[1].submit("3")
    content = there.path.read_bytes() if is_handed_in else file_of(tmp_path / "there")
    assert backup.restore(content, tmp_path / "here").taken == 1
    again = pl.homework("hw2", "A1", here.path.parent)
    assert [again[0].answer, again[1].answer] == ["1", "3"]
    assert again._record.answers[again[1].id].earlier == ("2",)


@pytest.mark.parametrize(
    "name",
    [
        "../x.json",
        "/x.json",
        "my-answers/../../x.json",
        "my-answers/..\\x.json",
        "my-code/.x.py",
        "x.py",
        "my-code/a.pth",
    ],
)
def test_a_file_goes_nowhere_but_to_the_folders_of_work(tmp_path, name):
    with pytest.raises(InputError, match="no part of a reader's work"):
        backup.restore(backup.pack({"my-code/fine.py": "1", name: "1"}).encode(), tmp_path / "in")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not a file of work"),
        (b"[1]", "not a file of work"),
        (b'{"format": "polylab-work", "version": 1, "files": {"my-', "cut short"),
        (b'{"format": "polylab-work", "version": 1, "files": []}', "damaged"),
        (b'{"format": "polylab-work", "version": 2}', "newer polylab"),
    ],
)
def test_the_widget_says_what_is_wrong_with_a_file(tmp_path, content, words):
    widget = pl.widgets.my_work(tmp_path)
    inside(widget, Transfer)[0].receive(b64encode(content).decode())
    assert words in shown(widget)


def test_a_file_that_is_cut_short_gives_what_is_whole(tmp_path):
    for name in (NAME, "00-divide"):
        SavedAnswer(name, tmp_path / "there").save(f'"{name}"')
    widget = pl.widgets.my_work(tmp_path)
    inside(widget, Transfer)[0].receive(b64encode(file_of(tmp_path / "there")[:-20]).decode())
    assert answers_in(tmp_path) == ['"00-divide"']
    assert "Restored 1 piece" in shown(widget) and "may be missing" in shown(widget)


@given(st.text(st.characters(exclude_characters="\r\0\ufeff", codec="utf-8")), st.sampled_from(["utf-8-sig", "utf-16"]))
def test_any_text_comes_back(tmp_path_factory, text, encoding):
    root = tmp_path_factory.mktemp("work")
    content = backup.pack({"my-code/a.py": text})
    backup.restore(content.encode(encoding), root)
    assert file_of(root) == content.encode()
