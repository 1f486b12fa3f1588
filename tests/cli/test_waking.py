"""Which code runs by itself. tests/browser/test_waking.py has the page's side."""

import json
from pathlib import PurePosixPath
from types import SimpleNamespace

import nbformat
import pytest

from polylab.cli.jupyter.install import repository_of
from polylab.files import bundled
from polylab.widgets import waking
from polylab_jupyter.cells import choose, program
from polylab_jupyter.editions import Mirror, packaged_code, place_in_course
from polylab_jupyter.saving import WIDGET_VIEW, drop_widget_views
from tests.browser.hub import git
from tests.browser.lab import write_notebook

HANDED_OUT = ["import polylab as pl", "p = pl.s + 1", "pl.widgets.roots(p)", "pl.widgets.residues(5)"]
NOTEBOOKS = bundled("notebooks")


def chosen(cells):
    return [cell.number for cell in choose(cells, HANDED_OUT)[1:]]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([None, *HANDED_OUT], [1, 2, 3, 4]),
        (["print(1)", *HANDED_OUT, "print(2)"], [1, 2, 3, 4]),
        ([*HANDED_OUT, HANDED_OUT[-1]], [0, 1, 2, 3]),
        ([*HANDED_OUT[:3], HANDED_OUT[3] + " "], [0, 1, 2]),
        ([HANDED_OUT[0], "p = pl.s + 2", *HANDED_OUT[2:]], [0, 3]),
        ([HANDED_OUT[0], "%time p = pl.s + 2", *HANDED_OUT[2:]], [0, 3]),
        (["import polylab as pl, os", *HANDED_OUT[1:]], [1, 2, 3]),
        (["import other as pl", *HANDED_OUT[1:]], []),
        (["print(1)", "(" * 9999], []),
    ],
)
def test_only_unchanged_cells_that_rest_on_no_changed_one_are_chosen(cells, expected):
    assert chosen(cells) == expected
    assert all(cell.source in HANDED_OUT for cell in choose(cells, HANDED_OUT))


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("**/*.ipynb")), ids=lambda path: path.stem)
def test_every_cell_of_the_course_counts_as_handed_out(path):
    code = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    place = PurePosixPath(path.relative_to(NOTEBOOKS).as_posix())
    assert [cell.source for cell in choose(code, packaged_code(place))[1:]] == code


def test_waking_leaves_the_readers_names_and_skips_a_cell_that_fails(monkeypatch):
    shell = SimpleNamespace(user_ns={"p": "hers"})
    shown = []
    monkeypatch.setattr(waking, "get_ipython", lambda: shell)
    monkeypatch.setattr(waking, "publish_display_data", lambda data, details: shown.append(details["polylab"]["cell"]))
    cells = [*HANDED_OUT[:2], "1/0", *HANDED_OUT[2:]]
    exec(program(choose(cells, cells)), {})
    assert shown == [3, 4]
    assert shell.user_ns["p"] == "hers"
    assert "pl" in shell.user_ns


def test_a_notebook_outside_a_copy_of_the_course_has_no_place_in_it(tmp_path):
    notebook = tmp_path / "homework" / "hw1.ipynb"
    assert place_in_course(notebook) is None
    (tmp_path / ".polylab-course.json").write_text(json.dumps({}))
    assert place_in_course(notebook) == PurePosixPath("homework/hw1.ipynb")
    assert packaged_code(PurePosixPath("mine.ipynb")) == []


@pytest.fixture
def course(tmp_path):
    for folder in ("course", "notebooks"):
        (tmp_path / "origin" / folder).mkdir(parents=True)
    write_notebook(tmp_path / "origin/notebooks/23-ours.ipynb", ["ours = 1"])
    for step in ("init -b autumn", "add .", "commit -m course"):
        git(tmp_path / "origin", *step.split())
    return tmp_path / "origin"


def test_a_repository_vouches_for_what_is_committed_on_its_branch(course, tmp_path):
    place = PurePosixPath("23-ours.ipynb")
    write_notebook(course / "notebooks" / place, ["uncommitted = 1"])
    assert Mirror(f"{course.as_uri()}#autumn", tmp_path / "cache").code(place) == ["ours = 1"]
    assert Mirror(f"{course.as_uri()}#spring", tmp_path / "cache").code(place) == []
    course.rename(tmp_path / "gone")
    assert Mirror(f"{course.as_uri()}#autumn", tmp_path / "cache").code(place) == ["ours = 1"]


def test_the_repository_is_named_without_its_password(course):
    assert repository_of(course) is None
    git(course, "remote", "add", "origin", "https://me:secret@example.org/course.git")
    assert repository_of(course) == "https://example.org/course.git#autumn"


def test_saving_leaves_a_students_own_widget():
    ours, hers = ({"data": {WIDGET_VIEW: view}} for view in ({"polylab": True}, {"model_id": "1"}))
    drop_widget_views({"cells": [{"outputs": [ours, hers]}]})
    assert (ours["data"], hers["data"]) == ({}, {WIDGET_VIEW: {"model_id": "1"}})
