"""Write docs/reference.md from the docstrings: python docs/reference.py"""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from pathlib import Path

from polylab.book.site import catalogue
from polylab.cli import main

INTRODUCTION = """# Reference

`import polylab as pl`, and `from polylab import s, z, d` for the variables. `help(pl.name)` gives the details and an
example. A function marked • can be passed to `pl.explain`. Only the names here are public.

Values are immutable, and evaluate by a call. A result with several parts shows its defining identity, and
`.verify()` tests it.
"""


def _row(name: str, value: object) -> str:
    summary = catalogue.summary(value).replace("|", "\\|")
    if (parameters := catalogue.parameters(value)) is not None:
        stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
        names = [stars.get(p.kind, "") + p.name + ("" if p.default is p.empty else "=") for p in parameters]
        name = f"{name}({', '.join(names)})"
    return f"| `{name}`{' •' if catalogue.is_explainable(value) else ''} | {summary} |"


def _table(title: str, rows: list[str]) -> Iterator[str]:
    if rows:
        yield "\n".join([f"## {title}\n", "| Name | What it is or gives |", "|---|---|", *rows, ""])


def page() -> str:
    parts = [INTRODUCTION]
    for title, named in (catalogue.by_topic() | {"Widgets: `pl.widgets`": catalogue.widgets()}).items():
        parts += _table(title, [_row(name, value) for name, value in named.items()])
    for title, kind in catalogue.CLASSES.items():
        rows = [_row(f".{name}", member) for name, member in catalogue.members(kind).items()]
        parts += _table(f"Methods: {title[0].lower()}{title[1:]}", rows)
    commands = [f"| `polylab {name}` | {command.get_short_help_str(200)} |" for name, command in main.commands.items()]
    return "\n".join([*parts, *_table("Commands (see `--help`)", commands)])


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page(), encoding="utf-8")
