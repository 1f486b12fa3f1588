import hashlib
import json
import os
import sys

import pytest
from click.testing import CliRunner

import polylab as pl
from polylab.cli import launch, main
from polylab.cli.workspace import RECORD, deliver


@pytest.fixture
def source(tmp_path):
    (tmp_path / "source" / "figures").mkdir(parents=True)
    for name in ("a.ipynb", "b.ipynb", "figures/c.svg"):
        (tmp_path / "source" / name).write_text("first edition")
    return tmp_path / "source"


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_text() for p in folder.rglob("*") if p.is_file() and p.name != RECORD
    }


def test_a_changed_file_is_never_overwritten_and_an_untouched_one_is_updated(source, tmp_path):
    folder = tmp_path / "mine"
    assert deliver(folder, source) == ["Copied 3 files."]
    (folder / "a.ipynb").write_text("my work")
    (folder / "a.new.ipynb").write_text("my notes")
    (folder / "figures/c.svg").unlink()
    assert deliver(folder, source) == ["Copied 1 file."]
    for name in ("a.ipynb", "b.ipynb"):
        (source / name).write_text("second edition")
    assert "a.new-2.ipynb" in deliver(folder, source)[-1]
    assert deliver(folder, source) == []
    assert contents(folder) == {
        "a.ipynb": "my work",
        "a.new.ipynb": "my notes",
        "a.new-2.ipynb": "second edition",
        "b.ipynb": "second edition",
        "figures/c.svg": "first edition",
    }


@pytest.mark.parametrize("record", [None, "{", "[]", '{"format": "polylab-course", "files": 3}'])
def test_without_a_readable_record_nothing_is_overwritten(source, tmp_path, record):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "a.ipynb").write_text("my work")
    if record:
        (tmp_path / "mine" / RECORD).write_text(record)
    deliver(tmp_path / "mine", source)
    assert contents(tmp_path / "mine")["a.ipynb"] == "my work"


def test_a_cut_record_still_tells_which_files_are_untouched(source, tmp_path):
    folder = tmp_path / "mine"
    deliver(folder, source)
    (folder / RECORD).write_bytes((folder / RECORD).read_bytes()[:-20])
    (folder / "a.ipynb").write_text("my work")
    (source / "b.ipynb").write_text("second edition")
    assert deliver(folder, source) == ["Updated 1 file."]
    assert contents(folder) == {"a.ipynb": "my work", "b.ipynb": "second edition", "figures/c.svg": "first edition"}


def test_a_record_of_version_1_is_understood_and_a_newer_one_refused(source, tmp_path):
    (folder := tmp_path / "mine").mkdir()
    (folder / "a.ipynb").write_text("old")
    record = {"format": "polylab-course", "version": 1, "files": {"a.ipynb": hashlib.sha256(b"old").hexdigest()}}
    (folder / RECORD).write_text(json.dumps(record))
    assert "Updated 1 file." in deliver(folder, source)
    (folder / RECORD).write_text(json.dumps(record | {"version": 2}))
    with pytest.raises(pl.InputError, match="newer polylab"):
        deliver(folder, source)


def test_lab_forwards_jupyters_arguments_and_has_a_default_folder(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr(launch, "become", started.append)
    monkeypatch.setenv("USERPROFILE" if os.name == "nt" else "HOME", str(tmp_path))
    assert CliRunner().invoke(main, ["lab", "--", "--port", "9000", "--allow-root"]).exit_code == 0
    assert started[0][:3] == [sys.executable, "-m", "jupyterlab"]
    assert started[0][-3:] == ["--port", "9000", "--allow-root"]
    assert started[0].count("--allow-root") == 1
    assert (tmp_path / "polylab-course" / launch.FIRST_CHAPTER).exists()


def test_a_folder_that_cannot_be_made_gets_a_message(tmp_path):
    (tmp_path / "file").write_text("")
    result = CliRunner().invoke(main, ["lab", str(tmp_path / "file" / "course")])
    assert result.exit_code == 1
    assert "Error:" in result.output
