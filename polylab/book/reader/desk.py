"""Python's side of a page of the book. `page/live/python.js` sends the requests."""

from __future__ import annotations

import itertools
import json
import os
from pathlib import Path
from typing import Literal, TypedDict

from polylab.book.reader.cells import Kernel
from polylab.coursework.backup import text_of, work_files
from polylab.exercises.saved import is_solved
from polylab.panels.answers import ExercisePanel
from polylab.panels.backup import BackupPanel
from polylab.panels.explorer import ExplorerPanel
from polylab.panels.homework import HomeworkView, SignInPanel
from polylab.panels.parts import Panel
from polylab.panels.session import Message, Session
from polylab.plots.wire import Json


class Request(TypedDict, total=False):
    """An "open" has a `folder`, a "run" a `cell` and its `source`, and a "hear" a `widget` and a `message`.

    A "judge" has the `names` of answers. `files` holds those of the reader's files that are new to this Python.
    """

    do: Literal["open", "run", "hear", "judge"]
    files: dict[str, str | None]
    folder: str
    cell: int
    source: str
    widget: str
    message: Message
    names: list[str]


def number_afresh(panel: Panel) -> None:
    """Give its parts the numbers that they had when the book was built, so that the page need not draw them again.

    They are negative, and so differ from those of any part that is made later.
    """
    if panel.id > 0:
        for number, part in enumerate(panel.walk(), 1):
            part.id = -number


def describe(name: str, session: Session, root: Path) -> Json:
    """What a page needs to show a widget. One that `saves` keeps its state in the reader's files."""
    panel = session.root
    saves = isinstance(panel, ExercisePanel | SignInPanel | HomeworkView | BackupPanel)
    saved = None
    if isinstance(panel, ExercisePanel):
        saved = Path(os.path.relpath(panel.saved.path, root)).as_posix()
    return {"name": name, "snapshot": session.snapshot(), "saves": saves, "file": saved}


class Desk:
    """`root` is the reader's copy of the course."""

    def __init__(self, root: str) -> None:
        self._root = Path(root)
        self._kernel = Kernel()
        self._sessions: dict[str, Session] = {}
        self._replies: list[tuple[str, Json]] = []
        self._stamps: dict[str, tuple[int, int, int]] = {}

    def serve(self, text: str) -> str:
        """The response holds a `result`, the `replies` of widgets, and the `files` that have changed."""
        request: Request = json.loads(text)
        self._take(request.get("files", {}))
        may_have_saved = True
        result: object = None
        if request["do"] == "open":
            self._turn_to(self._root / request["folder"])
        elif request["do"] == "run":
            result = self._run(request["cell"], request["source"])
        elif request["do"] == "judge":
            result = {name: self._is_solved(self._root / name) for name in request["names"]}
        elif session := self._sessions.get(request["widget"]):
            session.hear(request["message"])
            may_have_saved = not isinstance(session.root, ExplorerPanel)
        replies, self._replies = self._replies, []
        files = self._changes() if may_have_saved else {}
        return json.dumps({"result": result, "replies": replies, "files": files})

    def _turn_to(self, folder: Path) -> None:
        """A new page starts with no names, in the folder of its notebook."""
        folder.mkdir(parents=True, exist_ok=True)
        os.chdir(folder)
        self._kernel = Kernel()
        self._sessions.clear()

    def _run(self, cell: int, source: str) -> Json:
        for name in [name for name in self._sessions if name.startswith(f"{cell}-")]:
            del self._sessions[name]
        outcome = self._kernel.run(source)
        shown: list[str | Json] = []
        widget_numbers = itertools.count()
        for item in outcome.shown:
            if isinstance(item, str):
                shown.append(item)
            else:
                shown.append(self._open(f"{cell}-{next(widget_numbers)}", item))
        return {"shown": shown}

    def _open(self, name: str, panel: Panel) -> Json:
        number_afresh(panel)
        session = self._sessions[name] = Session(panel, lambda reply: self._replies.append((name, reply)))
        return describe(name, session, self._root)

    @staticmethod
    def _is_solved(path: Path) -> bool:
        return path.is_file() and is_solved(path.name, path.read_bytes())

    def _take(self, files: dict[str, str | None]) -> None:
        for name, text in files.items():
            path = self._root / name
            if text is None:
                path.unlink(missing_ok=True)
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(text.encode(errors="replace"))
        if files:
            self._stamps = {name: _stamp(path) for name, path in work_files(self._root)}

    def _changes(self) -> dict[str, str | None]:
        """Only these go to the browser's storage, so what another tab has saved meanwhile stays."""
        before = self._stamps
        self._stamps = {name: _stamp(path) for name, path in work_files(self._root)}
        gone: dict[str, str | None] = dict.fromkeys(before.keys() - self._stamps.keys())
        changed = [name for name, stamp in self._stamps.items() if stamp != before.get(name)]
        return gone | {name: text_of(self._root / name) for name in changed}


def _stamp(path: Path) -> tuple[int, int, int]:
    """Two saves may fall into one tick of the clock, but each makes a new file."""
    status = path.stat()
    return status.st_ino, status.st_mtime_ns, status.st_size
