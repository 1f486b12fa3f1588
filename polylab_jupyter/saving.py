"""Saved notebooks keep a widget's still and not its live view, which would be an error once the kernel is gone."""

from __future__ import annotations

from typing import TypedDict

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


class Output(TypedDict, total=False):
    data: dict[str, object]


class Cell(TypedDict, total=False):
    outputs: list[Output]


class Notebook(TypedDict, total=False):
    cells: list[Cell]


class Document(TypedDict, total=False):
    type: str
    content: Notebook | str | None


def drop_widget_views(notebook: Notebook) -> None:
    """Only polylab's widgets carry its mark. Any other, such as a student's own, is left alone."""
    for cell in notebook.get("cells", ()):
        for output in cell.get("outputs", ()):
            view = output.get("data", {}).get(WIDGET_VIEW)
            if isinstance(view, dict) and view.get("polylab"):
                del output["data"][WIDGET_VIEW]


def before_saving(model: Document, **details: object) -> None:
    content = model.get("content")
    if model.get("type") == "notebook" and isinstance(content, dict):
        drop_widget_views(content)
