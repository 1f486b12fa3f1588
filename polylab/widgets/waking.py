"""The kernel's part in bringing a chapter alive as it opens. `polylab_jupyter` chooses the cells and calls this."""

from __future__ import annotations

import ast
import json
from collections import deque
from contextlib import suppress

from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data

from polylab.panels.homework import HomeworkView
from polylab.panels.parts import Panel
from polylab.panels.player import PlayerPanel
from polylab.panels.session import WORKING
from polylab.steps.trace import Trace
from polylab.widgets.exercises import Homework
from polylab.widgets.frame import CELLS, Frame

_KEPT = 4
"""Each reload makes new widgets. Those of so many loads stay open, as other windows may still show them."""
_WOKEN: deque[list[Frame[Panel]]] = deque()


def _value(source: str, names: dict[str, object]) -> object:
    """Run a cell, and give what its last line would show."""
    statements = ast.parse(source).body
    last = statements.pop() if statements and isinstance(statements[-1], ast.Expr) else None
    exec(compile(ast.Module(statements, []), "<cell>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<cell>", "eval"), names) if isinstance(last, ast.Expr) else None


def _as_widget(value: object) -> Frame[Panel] | None:
    if isinstance(value, Trace):
        return Frame(PlayerPanel(value))
    if isinstance(value, Homework):
        return Frame(HomeworkView(value))
    return value if isinstance(value, Frame) else None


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
                if widget := _as_widget(_value(source, names)):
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
