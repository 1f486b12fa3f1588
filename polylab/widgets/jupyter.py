"""A panel in Jupyter: an ipywidgets box around one model, which opens with its whole state."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from functools import cache

import anywidget
import ipywidgets as ui
import traitlets
from IPython.core.getipython import get_ipython

from polylab.files.course import PAGE
from polylab.panels.parts import Panel
from polylab.panels.session import WORKING, Message, Session

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


class _Library(anywidget.AnyWidget):
    """The page's modules and style sheets. They are sent once, and every widget of the kernel points here."""

    _esm = "export default {};"
    sources = traitlets.Unicode().tag(sync=True)
    edition = traitlets.Unicode().tag(sync=True)


@cache
def _open_library() -> _Library:
    paths = sorted(path for path in PAGE.rglob("*") if path.suffix in (".js", ".css"))
    sources = json.dumps({path.relative_to(PAGE).as_posix(): path.read_text(encoding="utf-8") for path in paths})
    return _Library(sources=sources, edition=hashlib.sha256(sources.encode()).hexdigest()[:16])


def _library() -> _Library:
    if _open_library().comm is None:  # as after `Widget.close_all()`
        _open_library.cache_clear()
    return _open_library()


class _Cells:
    """Whether a cell is running. Jupyter may serve widgets on another thread, which must then not work unasked."""

    def __init__(self) -> None:
        self.is_running = False
        if shell := get_ipython():
            shell.events.register("pre_run_cell", self._begin)
            shell.events.register("post_run_cell", self._end)

    def _begin(self, *details: object) -> None:
        with WORKING:
            self.is_running = True

    def _end(self, *details: object) -> None:
        self.is_running = False


CELLS = _Cells()


class Mount(anywidget.AnyWidget):
    """No trait is ever updated. What follows the opening goes through the session, which makes up for losses."""

    _esm = (PAGE / "hosts" / "jupyter.js").read_text(encoding="utf-8")
    library = traitlets.Instance(_Library).tag(sync=True, **ui.widget_serialization)

    def __init__(self, panel: Panel) -> None:
        self.session = Session(panel, lambda reply: self.send(reply))
        super().__init__(library=_library())
        self.on_msg(self._heard)

    def _heard(self, widget: object, message: Message, buffers: Sequence[memoryview]) -> None:
        self.session.hear(message, may_work_ahead=not CELLS.is_running)

    def get_state(self, key: str | Sequence[str] | None = None, drop_defaults: bool = False) -> dict[str, object]:
        """Whoever asks for the whole state, as a page does when it opens or reloads, gets the present view."""
        state: dict[str, object] = super().get_state(key, drop_defaults)
        return state | {"snapshot": self.session.snapshot()} if key is None else state


class Holder(ui.VBox):
    """What makes a frame an ipywidgets widget."""

    def __init__(self, panel: Panel) -> None:
        self._mount = Mount(panel)
        super().__init__([self._mount], _dom_classes=["pl-frame"])

    def _live_view(self) -> dict[str, object]:
        """The mark "polylab" tells the save hook that there is a still to keep in its place."""
        return {WIDGET_VIEW: {"version_major": 2, "version_minor": 0, "model_id": self.model_id, "polylab": True}}
