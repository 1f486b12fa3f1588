"""Running a cell outside Jupyter's own machinery, and finding the widget in what it gives."""

from __future__ import annotations

import ast

from polylab.panels.homework import HomeworkView
from polylab.panels.parts import Panel
from polylab.panels.player import PlayerPanel
from polylab.steps.trace import Trace
from polylab.widgets.exercises import Homework
from polylab.widgets.frame import Frame

CELL_FILE = "<cell>"


def value_of(source: str, names: dict[str, object]) -> object:
    """Run a cell, and give what its last line would show."""
    statements = ast.parse(source, CELL_FILE).body
    last = statements.pop() if statements and isinstance(statements[-1], ast.Expr) else None
    exec(compile(ast.Module(statements, []), CELL_FILE, "exec", dont_inherit=True), names)
    if not isinstance(last, ast.Expr):
        return None
    return eval(compile(ast.Expression(last.value), CELL_FILE, "eval", dont_inherit=True), names)


def as_widget(value: object) -> Frame[Panel] | None:
    if isinstance(value, Trace):
        return Frame(PlayerPanel(value))
    if isinstance(value, Homework):
        return Frame(HomeworkView(value))
    return value if isinstance(value, Frame) else None
