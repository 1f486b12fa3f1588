"""Write docs/reference.md from the docstrings: python docs/reference.py"""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polylab as pl
from polylab.cli import main

SECTIONS = {
    "Values and regions": ("polylab.algebra",),
    "Polynomials and fractions": ("polylab.solvers.scalar",),
    "Matrices": ("polylab.solvers.matrix",),
    "Traces": ("polylab.solvers.explain", "polylab.steps"),
    "Poles, zeros and stability": ("polylab.solvers",),
    "Systems": ("polylab.systems",),
    "Design": ("polylab.design",),
    "In a notebook": ("polylab.plots", "polylab.widgets", "polylab.coursework"),
    "Errors and warnings": ("polylab.errors",),
}
INTRODUCTION = """# Reference

`import polylab as pl`, and `from polylab import s, z, d` for the variables. `help(pl.name)` gives the details and an
example. A function marked • can be passed to `pl.explain`. Only the names here are public.

Values are immutable. Each has `.to_sympy()`, `.numeric()`, `.exact()`, `.is_exact` and `.subs(k=2)`, and evaluates by a
call. A result with several parts shows its defining identity, and `.verify()` tests it.
"""


def _row(name: str, value: Any) -> str:
    from polylab.solvers.explain import TRACED

    summary = " ".join((inspect.getdoc(value) or "").split("\n\n")[0].split()).replace("|", "\\|")
    if not (inspect.isclass(value) and issubclass(value, Exception | pl.Trace | pl.Step)):
        names = [p.name + ("" if p.default is p.empty else "=") for p in inspect.signature(value).parameters.values()]
        name = f"{name}({', '.join(names)})"
    return f"| `{name}`{' •' if value in TRACED else ''} | {summary} |"


def _table(title: str, rows: list[str]) -> Iterator[str]:
    if rows:
        yield "\n".join([f"## {title}\n", "| Name | What it is or gives |", "|---|---|", *rows, ""])


def page() -> str:
    left = {name: getattr(pl, name) for name in pl.__all__ if name not in ("s", "z", "d", "widgets")}
    parts = [INTRODUCTION]
    for title, modules in SECTIONS.items():
        names = sorted((n for n in left if left[n].__module__.startswith(modules)), key=lambda n: left[n].__module__)
        parts += _table(title, [_row(name, left.pop(name)) for name in names])
    assert not left, left
    parts += _table("Widgets: `pl.widgets`", [_row(name, getattr(pl.widgets, name)) for name in pl.widgets.__all__])
    commands = [f"| `polylab {name}` | {command.get_short_help_str(200)} |" for name, command in main.commands.items()]
    return "\n".join([*parts, *_table("Commands (see `--help`)", commands)])


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page(), encoding="utf-8")
