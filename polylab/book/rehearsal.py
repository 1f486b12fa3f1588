"""Runs the cells of a page as the reader's browser will, and keeps what they show.

Each page has a process of its own, in which every package that the browser lacks is hidden.
"""

from __future__ import annotations

import ast
import os
import pickle
import site
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.machinery import PathFinder
from pathlib import Path
from typing import TYPE_CHECKING

from polylab.book.pins import LATE_PACKAGES, PACKAGES
from polylab.errors import InputError
from polylab.files.course import NOTEBOOK_VARIABLE

if TYPE_CHECKING:
    from polylab.panels.parts import Panel
    from polylab.plots.wire import Json

_SERVE = "from polylab.book.rehearsal import serve; serve()"
_PATIENCE = 900
"""Seconds for one page."""


@dataclass
class Widget:
    """`opening` is what the page mounts. `paper` is Markdown for print, or empty if the widget is drawn there too."""

    opening: Json
    title: str
    recording: bytes | None = None
    paper: str = ""
    exercise: str = ""
    solution: str = ""


@dataclass
class Cell:
    """`is_needed` says that Python must run it to bring the page alive."""

    shown: list[str | Widget] = field(default_factory=list)
    is_needed: bool = True
    has_failed: bool = False
    lack: str = ""


def rehearse(name: str, sources: Sequence[str], root: Path, folder: str) -> list[Cell]:
    """`root` holds the files of the course as the browser's Python will have them."""
    environment = {key: value for key, value in os.environ.items() if key != NOTEBOOK_VARIABLE}
    result = root / ".rehearsal"
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _SERVE],
            input=pickle.dumps((list(sources), root, folder, result)),
            capture_output=True,
            env={"OPENBLAS_NUM_THREADS": "1", **environment},
            timeout=_PATIENCE,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"{name} was still running after {_PATIENCE // 60} minutes") from None
    if done.returncode:
        raise InputError(f"{name} could not be recorded:\n{done.stderr.decode(errors='replace')[-2000:]}")
    cells: list[Cell] = pickle.loads(result.read_bytes())
    return cells


class _BrowserOnly:
    """A finder that refuses every installed package but those that the book brings along."""

    # A cell may save an answer, and outside a browser that takes a lock.
    allowed = {"polylab", "filelock", *PACKAGES, *LATE_PACKAGES}

    def find_spec(self, name: str, *where: object) -> None:
        if "." in name or name in self.allowed:
            return
        if PathFinder.find_spec(name, [*site.getsitepackages(), site.getusersitepackages()]):
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)


def serve() -> None:
    """The other side of `rehearse`."""
    sources, root, folder, result = pickle.load(sys.stdin.buffer)
    # So the widgets are imported only after this, inside the functions below.
    sys.meta_path.insert(0, _BrowserOnly())
    (root / folder).mkdir(exist_ok=True)
    os.chdir(root / folder)
    sys.path.append(os.getcwd())
    result.write_bytes(pickle.dumps(_run(sources, root)))


def _is_one_expression(source: str) -> bool:
    statements = ast.parse(source).body
    return len(statements) == 1 and isinstance(statements[0], ast.Expr) and ":=" not in source


def _run(sources: list[str], root: Path) -> list[Cell]:
    from polylab.book.reader.cells import Kernel
    from polylab.book.recordings import record
    from polylab.panels.picture import PicturePanel

    kernel = Kernel()
    cells = []
    panels: list[tuple[Panel, Widget]] = []
    for number, source in enumerate(sources):
        outcome = kernel.run(source)
        cell = Cell(has_failed=outcome.has_failed, lack=outcome.lack)
        first = len(panels)
        for item in outcome.shown:
            if isinstance(item, str):
                cell.shown.append(item)
            else:
                panels.append((item, _widget(f"{number}-{len(panels) - first}", item, root)))
                cell.shown.append(panels[-1][1])
        is_live = any(not isinstance(panel, PicturePanel) for panel, _ in panels[first:])
        # An expression that gives a value is there to be looked at, and no later cell builds on it.
        cell.is_needed = is_live or not (outcome.has_value and _is_one_expression(source))
        cells.append(cell)
    # This comes last, as it moves the panels, and a later cell may read one.
    for panel, widget in panels:
        widget.recording = record(panel)
    return cells


def _widget(name: str, panel: Panel, root: Path) -> Widget:
    from polylab.book.reader.desk import describe, number_afresh
    from polylab.panels.answers import ExercisePanel
    from polylab.panels.explorer import ExplorerPanel
    from polylab.panels.picture import PicturePanel
    from polylab.panels.session import Session

    number_afresh(panel)
    widget = Widget(describe(name, Session(panel, lambda reply: None), root), repr(panel).partition("\n")[0])
    if isinstance(panel, ExercisePanel):
        exercise = panel.exercise
        hints = [f"*Hint {number}.* {hint}" for number, hint in enumerate(exercise.hints, 1)]
        widget.exercise = exercise.name
        widget.title = exercise.title
        widget.paper = panel.written_statement
        widget.solution = "\n\n".join([*hints, f"*Solution.* {panel.worked}"])
    elif not any(isinstance(part, ExplorerPanel | PicturePanel) for part in panel.walk()):
        widget.paper = str(panel.still()[0].get("text/markdown", ""))
    return widget
