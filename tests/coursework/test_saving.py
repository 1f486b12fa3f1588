"""No answer is lost to another process, a damaged file, a shared name or a failing disk."""

import errno
import json
import shutil
import subprocess
import sys
from pathlib import Path

import filelock
import pytest

import polylab as pl
from polylab.coursework.record import read_record
from polylab.coursework.salvage import read_or_salvage
from polylab.files import locked, write_atomically
from tests.released.test_files import FILES, INDEX, put_back

WHOLE = (FILES / "hw1.json").read_bytes()
TEXTS = {problem: answer.text for problem, answer in read_record(WHOLE).answers.items()}

SAVER = """
import sys
from pathlib import Path
from polylab.coursework.store import Store

folder, name = Path(sys.argv[1]), sys.argv[2]
print("ready", flush=True)
input()
for number in range(25):
    Store(folder, "hw1", "A123").put(f"{name}{number}", name, "variant")
"""


def test_processes_that_save_at_once_lose_nothing(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    savers = [subprocess.Popen([sys.executable, "-c", SAVER, tmp_path, name], **pipes) for name in "abc"]
    assert [saver.stdout.readline() for saver in savers] == ["ready\n"] * 3
    for saver in savers:
        print(file=saver.stdin, flush=True)
    for saver in savers:
        saver.communicate()
    (path,) = tmp_path.iterdir()
    assert set(read_record(path.read_bytes()).answers) == {f"{name}{n}" for name in "abc" for n in range(25)}


def test_a_process_that_dies_leaves_no_lock_held(tmp_path):
    code = "import os, pathlib, polylab.files as f\nwith f.locked(pathlib.Path()): os._exit(7)"
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 7
    hw = pl.homework("hw1", "A123", tmp_path)
    hw[0].submit("s")
    assert list(tmp_path.iterdir()) == [hw.path]


def test_an_answer_that_cannot_be_saved_now_is_saved_with_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr("polylab.files.writing.PATIENCE", 0.01)
    hw = pl.homework("hw1", "A123", tmp_path)
    with locked(tmp_path), pytest.raises(OSError, match="another program is saving"):
        hw[0].submit("s")
    hw[1].submit("1")
    assert [task.answer for task in pl.homework("hw1", "A123", tmp_path)[:2]] == ["s", "1"]


def test_a_drive_without_locks_is_still_saved_to(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(filelock.FileLock, "acquire", refuse)
    pl.homework("hw1", "A123", tmp_path)[0].submit("s")
    assert pl.homework("hw1", "A123", tmp_path)[0].answer == "s"


def test_writing_waits_for_a_reader_as_windows_needs(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(), PermissionError()], Path.replace

    def reluctant(path, target):
        if refusals:
            raise refusals.pop()
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", reluctant)
    write_atomically(tmp_path / "file", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_the_answer_that_loses_a_merge_stays_in_a_full_history(tmp_path):
    here, there = (pl.homework("hw1", "A123", tmp_path / name) for name in ("here", "there"))
    there[0].submit("s + 100")
    for number in range(12):
        here[0].submit(f"s + {number}")
    here.restore(there.path)
    saved = read_record(here.path.read_bytes()).answers[here[0].id]
    assert (saved.text, saved.earlier[:2]) == ("s + 11", ("s + 100", "s + 10"))


def salvaged(content):
    try:
        return {problem: answer.text for problem, answer in read_or_salvage(content).record.answers.items()}
    except pl.InputError:
        return {}


def place_of(problem):
    """From the start of its name to the end of its text."""
    start = WHOLE.index(f'"{problem}": {{'.encode())
    text = json.dumps(TEXTS[problem]).encode()
    return start, WHOLE.index(text, start) + len(text)


def test_a_cut_anywhere_leaves_exactly_the_answers_that_are_whole():
    for length in range(len(WHOLE)):
        expected = {problem: text for problem, text in TEXTS.items() if place_of(problem)[1] <= length}
        assert salvaged(WHOLE[:length]) == expected, length


def test_a_zero_for_the_first_byte_is_not_taken_for_utf16():
    assert salvaged(b"\0" + WHOLE[1:]) == TEXTS


@pytest.mark.parametrize("filling", [b"\0", b"\xff"])
@pytest.mark.parametrize("width", [1, 170])
def test_a_hole_anywhere_costs_only_the_answers_in_it(filling, width):
    for start in range(WHOLE.index(b'"answers"'), len(WHOLE)):
        end = start + width
        found = salvaged(WHOLE[:start] + filling * width + WHOLE[end:])
        untouched = {name for name in TEXTS if place_of(name)[1] <= start or end <= place_of(name)[0]}
        assert found.items() <= TEXTS.items(), start
        assert untouched <= found.keys(), start


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: content[:-5],
        lambda content: content + b"\0" * 100,
        lambda content: content + content,
        lambda content: content.replace(b'"version": 1', b'"version": "1"'),
        lambda content: b"\0" * 80 + content[80:],
        lambda content: content.decode().encode("utf-16")[:-5],
        lambda content: json.dumps(json.loads(content)).encode()[:-5],
        lambda content: content.replace(b'"time": "2', b'"time": "x', 1),
        lambda content: content.replace(b'  "roots"', b'<<<<<<< HEAD\n  "roots"'),
    ],
)
def test_a_damaged_file_opens_with_its_answers_and_is_kept(tmp_path, damage):
    (tmp_path / "hw1-a123.json").write_bytes(damage(WHOLE))
    hw = pl.homework("hw1", "A123", tmp_path)
    assert {task.id: task.answer for task in hw} == TEXTS
    assert "6 answers could be recovered" in hw.notice
    assert "changed" not in hw.notice
    assert (tmp_path / "hw1-a123.unreadable.json").read_bytes() == damage(WHOLE)
    assert read_record(hw.path.read_bytes()).answers.keys() == TEXTS.keys()


def test_a_file_that_is_damaged_under_an_open_sheet_is_made_whole(tmp_path):
    put_back("hw1.json", tmp_path)
    hw = pl.homework("hw1", "A123", tmp_path)
    hw.path.write_bytes(b"")
    hw[0].submit("s")
    assert salvaged(hw.path.read_bytes()) == TEXTS | {hw[0].id: "s"}


def test_a_cut_upload_is_salvaged_unless_it_is_anothers_or_newer(tmp_path):
    hw = pl.homework("hw1", "A123", tmp_path)
    for content, cause in [
        (WHOLE.replace(b"A123", b"B7")[:-5], "answers of B7"),
        (WHOLE.replace(b'"version": 1', b'"version": 2')[:-5], "cut short"),
    ]:
        with pytest.raises(pl.InputError, match=cause):
            hw.restore(content)
    assert hw.restore(WHOLE[:-5]) == 6
    assert "not whole" in hw.notice


def test_an_answer_whose_time_is_lost_does_not_replace_a_whole_one(tmp_path):
    hw = pl.homework("hw1", "A123", tmp_path)
    hw[0].submit("s")
    assert hw.restore(WHOLE[: place_of(hw[0].id)[1]]) == 0
    assert read_record(hw.path.read_bytes()).answers[hw[0].id].earlier == (TEXTS[hw[0].id],)


def test_what_the_first_release_set_aside_comes_back(tmp_path):
    (tmp_path / "hw1-a123.unreadable-2.json").write_bytes(WHOLE[:-5])
    (tmp_path / "hw1-a123.unreadable.json").write_bytes(WHOLE.replace(b"A123", b"B7").replace(b"s^3", b"s^9"))
    assert {task.id: task.answer for task in pl.homework("hw1", "A123", tmp_path)} == TEXTS


@pytest.mark.parametrize("start", ["Ж" * 40, "語" * 63, "𠀀" * 63, "%" * 63])
def test_long_ids_have_files_of_their_own(tmp_path, start):
    for digit in "12":
        pl.homework("hw1", start + digit, tmp_path)[0].submit(digit)
    sheets = [pl.homework("hw1", start + digit, tmp_path) for digit in "12"]
    assert [(hw[0].answer, hw.notice) for hw in sheets] == [("1", ""), ("2", "")]
    assert set(tmp_path.iterdir()) == {hw.path for hw in sheets}


def test_the_shared_file_of_the_first_release_goes_to_its_owner_only(tmp_path):
    stored, _ = put_back("long-id.json", tmp_path)
    other = pl.homework("hw1", stored["student"].replace("1", "2"), tmp_path)
    assert (other[0].answer, other.notice) == ("", "")
    other[0].submit("s")
    assert (tmp_path / stored["name"]).read_bytes() == (FILES / "long-id.json").read_bytes()
    assert pl.homework("hw1", stored["student"], tmp_path).score == stored["score"]


def test_a_file_that_was_set_aside_for_a_namesake_comes_back(tmp_path):
    stored = INDEX["homework"]["long-id.json"]
    shutil.copy(FILES / "long-id.json", tmp_path / stored["name"].replace(".json", ".unreadable.json"))
    assert pl.homework("hw1", stored["student"], tmp_path).score == stored["score"]


def test_two_sets_whose_names_run_into_the_id_keep_their_answers(tmp_path):
    pairs = [(tmp_path / "quiz.toml", "2-17"), (tmp_path / "quiz-2.toml", "17")]
    for path, student in pairs:
        path.write_text('seed = 1\n[[problems]]\nkind = "gcd"')
        pl.homework(path, student, tmp_path)[0].submit(student)
    assert [pl.homework(path, student, tmp_path)[0].answer for path, student in pairs] == ["2-17", "17"]
