"""Several views of one homework. tests/browser/ has the browser's side."""

import json
from base64 import b64encode

import pytest

import polylab as pl
from polylab.coursework.store import Store
from polylab.panels.bench import BenchPanel
from polylab.panels.homework import HomeworkView
from polylab.panels.parts import TextBox
from tests.coursework.test_homework import solution
from tests.coursework.test_saving import WHOLE
from tests.widgets.controls import click, inside, shown


def opened(folder, name="hw1"):
    return HomeworkView(pl.homework(name, "A123", folder))


def answer(view, number, text):
    box = inside(view, TextBox)[number]
    box.receive(text)
    box.receive(None)


def texts(content):
    return [answer["text"] for answer in json.loads(content)["answers"].values()]


def downloaded(view):
    view._keeper.receive({"event": "download"})
    return texts(view._keeper.content)


def test_views_in_one_kernel_follow_each_other_and_the_program(tmp_path):
    first, second = opened(tmp_path), opened(tmp_path)
    hw = pl.homework("hw1", "A123", tmp_path)
    answer(first, 0, solution(hw[0]))
    answer(second, 1, "1")
    hw[2].submit("2")
    for view in (first, second):
        assert texts(view._keeper.content) == [solution(hw[0]), "1", "2"]
        assert [box.value for box in inside(view, TextBox)[:3]] == [solution(hw[0]), "1", "2"]
        assert "2 of 15 points" in shown(view)


def test_a_download_holds_what_another_kernel_saved(tmp_path):
    view = opened(tmp_path)
    answer(view, 0, "s")
    Store(tmp_path, "hw1", "A123").put("roots", "1", "")
    assert downloaded(view) == ["s", "1"]


def test_what_is_typed_outlasts_an_upload_and_is_pointed_out_at_a_download(tmp_path):
    view = opened(tmp_path)
    inside(view, TextBox)[2].receive("s^2 +")
    view._keeper.receive({"event": "upload", "file": b64encode(WHOLE).decode()})
    assert "Restored 6 answers from your file" in shown(view)
    assert inside(view, TextBox)[2].value == "s^2 +"
    assert downloaded(view) == texts(WHOLE)
    assert "What you typed in problem 3 is not in the file" in shown(view)


def test_workbenches_follow_each_other_and_keep_their_own_undo(tmp_path):
    (path := tmp_path / "bench.toml").write_text('seed = 1\n[[problems]]\nkind = "reduce_by_hand"')
    first, second = opened(tmp_path, path), opened(tmp_path, path)
    for operation in ("c1 *= 2", "c2 *= 3"):
        answer(first, 1, operation)
    assert inside(second, BenchPanel)[0].bench.script == "c1 *= 2; c2 *= 3"
    click(first, "Undo")
    assert inside(second, BenchPanel)[0].bench.script == "c1 *= 2"
    assert inside(first, BenchPanel)[0].bench.can_redo


def test_a_failing_disk_leaves_the_answers_to_download(tmp_path):
    (tmp_path / "folder").write_text("a file in the way")
    view = opened(tmp_path / "folder")
    answer(view, 0, "s")
    assert "could not be saved to disk" in shown(view)
    assert downloaded(view) == ["s"]


@pytest.mark.parametrize(
    ("stored", "count"), [(WHOLE[:-5], 6), (WHOLE.replace(b"A123", b"B7"), 0), (WHOLE.replace(b": 1,", b": 2,"), 0)]
)
def test_a_copy_in_the_browser_that_is_not_whole_or_not_ours_is_set_aside(tmp_path, stored, count):
    view = opened(tmp_path)
    view._keeper.receive({"event": "stored", "text": stored.decode()})
    assert view._keeper.unreadable == stored.decode()
    assert len(downloaded(view)) == count


def test_of_the_browsers_leftovers_only_ours_are_taken(tmp_path):
    view = opened(tmp_path)
    leftovers = [WHOLE.decode().replace("A123", "B7").replace("s^3", "s^9"), WHOLE.decode()]
    view._keeper.receive({"event": "stored", "text": None, "leftovers": leftovers})
    assert view._keeper.unreadable is None
    assert downloaded(view) == texts(WHOLE)
