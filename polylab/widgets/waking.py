"""The kernel's part in bringing a chapter alive as it opens. `polylab_jupyter` chooses the cells and calls this."""

from __future__ import annotations

import json
from collections import deque
from contextlib import suppress

from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data

from polylab.panels.parts import Panel
from polylab.panels.session import WORKING
from polylab.widgets.cells import as_widget, value_of
from polylab.widgets.frame import Frame
from polylab.widgets.jupyter import CELLS

_KEPT = 4
"""Each reload makes new widgets. Those of so many loads stay open, as other windows may still show them."""
_WOKEN: deque[list[Frame[Panel]]] = deque()


def wake(cells: str) -> None:
    """Run cells as they were handed out, given as JSON pairs of a number and a source, and show their widgets.

    They run among names of their own. The reader then gets each name that she has not used herself, so that she can
    run any cell at once, and a reload takes nothing from her.
    """
    names: dict[str, object] = {"__name__": "__main__"}
    _WOKEN.append(widgets := [])
    CELLS.is_running = True
    try:
        for number, source in json.loads(cells):
            # A cell that fails keeps its still.
            with WORKING, suppress(Exception):
                if widget := as_widget(value_of(source, names)):
                    widgets.append(widget)
                    publish_display_data(widget._live_view(), {"polylab": {"cell": number}})
    finally:
        CELLS.is_running = False
    if shell := get_ipython():
        for name, value in names.items():
            shell.user_ns.setdefault(name, value)
    while len(_WOKEN) > _KEPT:
        for old in _WOKEN.popleft():
            old._mount.close()
            old.close()
