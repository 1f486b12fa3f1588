"""Write docs/reference.md from the docstrings: python docs/reference.py"""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polylab as pl
from polylab.algebra.matrices import Matrix
from polylab.algebra.value import Value
from polylab.cli import main
from polylab.systems.fractions import MatrixFraction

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

Values are immutable, and evaluate by a call. A result with several parts shows its defining identity, and
`.verify()` tests it.
"""


CLASSES = {
    "Every value": Value,
    "`Poly`": pl.Poly,
    "`PolyFraction`": pl.PolyFraction,
    "Both kinds of matrix": Matrix,
    "`PolyMatrix`": pl.PolyMatrix,
    "`RationalMatrix`": pl.RationalMatrix,
    "`LeftFraction` and `RightFraction`": MatrixFraction,
    "`StateSpace`": pl.StateSpace,
    "`SystemMatrix`": pl.SystemMatrix,
    "`Trace`": pl.Trace,
}
_NOT_PROMISED = {"count", "index", "still", "viewer"}


def members(kind: type) -> dict[str, Any]:
    """Its public methods and properties, but for those that are listed with a class that it derives from."""
    above = [other for other in CLASSES.values() if other is not kind and issubclass(kind, other)]
    return {
        name: member
        for name, member in inspect.getmembers(kind, lambda each: callable(each) or isinstance(each, property))
        if not (name.startswith("_") or name in _NOT_PROMISED or any(member_of(other, name) for other in above))
        and member_of(kind, name)
    }


def member_of(kind: type, name: str) -> bool:
    """A method with no docstring only holds a place for those of the subclasses."""
    return hasattr(kind, name) and bool(inspect.getdoc(getattr(kind, name)))


def _row(name: str, value: Any) -> str:
    from polylab.solvers.explain import TRACED

    summary = " ".join((inspect.getdoc(value) or "").split("\n\n")[0].split()).replace("|", "\\|")
    if callable(value) and not (inspect.isclass(value) and issubclass(value, Exception | pl.Trace | pl.Step)):
        parameters = [p for p in inspect.signature(value).parameters.values() if p.name != "self"]
        stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
        names = [stars.get(p.kind, "") + p.name + ("" if p.default is p.empty else "=") for p in parameters]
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
    for title, kind in CLASSES.items():
        parts += _table(f"Methods: {title[0].lower()}{title[1:]}", [_row(f".{n}", m) for n, m in members(kind).items()])
    commands = [f"| `polylab {name}` | {command.get_short_help_str(200)} |" for name, command in main.commands.items()]
    return "\n".join([*parts, *_table("Commands (see `--help`)", commands)])


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page(), encoding="utf-8")
