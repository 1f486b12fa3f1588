"""The box that every widget stands in, and the small parts that they share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import anywidget
import ipywidgets as ui
import traitlets

from polylab.algebra.matrices import Matrix
from polylab.notation import mathml
from polylab.notation.diagram import Diagram
from polylab.notation.phrase import Phrase, markdown_block, printed
from polylab.steps.facts import Facts
from polylab.steps.trace import Marks

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_SIGNS = {"good": "✓", "edge": "!", "bad": "✗", "plain": "•"}


@cache
def asset(name: str) -> str:
    return files("polylab.widgets").joinpath("static", name).read_text(encoding="utf-8")


class Frame(ui.VBox):
    """A widget that also leaves something to read where there is no kernel."""

    def __init__(self, children: Sequence[Any], kind: str) -> None:
        style = ui.HTML(f"<style>{asset('style.css')}</style>", layout={"display": "none"})
        super().__init__([style, *children])
        self.add_class("polylab").add_class(f"pl-{kind}")

    def still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Its data and metadata: stable plain text, and a picture or LaTeX."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return str(self.still()[0]["text/plain"])

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self.still()
        return {**data, WIDGET_VIEW: {"version_major": 2, "version_minor": 0, "model_id": self.model_id}}, metadata


class CopyButton(anywidget.AnyWidget):
    _esm = asset("copy.js")
    label = traitlets.Unicode().tag(sync=True)
    text = traitlets.Unicode().tag(sync=True)


def row(*children: Any) -> Any:
    """Side by side, and onto the next line in a narrow window."""
    return ui.HBox(children).add_class("pl-row")


def button(label: str, action: Callable[[], object], tooltip: str = "") -> Any:
    widget = ui.Button(description=label, tooltip=tooltip or label)
    widget.on_click(lambda _: action())
    return widget


def watch(widget: Any, action: Callable[[Any], object]) -> Any:
    """Call `action` with each new value of `widget`."""
    widget.observe(lambda change: action(change.new), "value")
    return widget


def text_box(label: str, placeholder: str, on_enter: Callable[[], object]) -> Any:
    """A line to type in. Its value is always up to date, so a button beside it never reads an old one."""
    box = ui.Text(description=label, placeholder=placeholder).add_class("pl-answer").add_class("pl-unlabelled")
    box.on_msg(lambda _, content, buffers: on_enter() if content.get("event") == "submit" else None)
    return box


def show(widget: Any, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def verdict_html(tone: str, body: str) -> str:
    """`body` is HTML."""
    return (
        f'<div class="pl-verdict pl-tone-{tone}" role="status"><span class="pl-sign">{_SIGNS[tone]}</span>{body}</div>'
    )


def state_html(state: Any, marks: Marks | None = None) -> str:
    """A phrase, a matrix, a table, named values, or any other formula."""
    lit = {"rows": marks.rows, "columns": marks.columns, "divider": marks.divider} if marks else {}
    if marks and marks.rule is not None:
        lit["rules"] = (marks.rule,)
    if isinstance(state, Facts):
        return "".join(map(mathml.to_html, state.lines()))
    if isinstance(state, Matrix) and all(state.shape):
        return mathml.grid([[printed(entry) for entry in line] for line in state.tolist()], "matrix", **lit)  # type: ignore[arg-type]
    return mathml.to_html(state, **lit)


def written(items: Sequence[Any]) -> dict[str, str]:
    """Phrases and formulas as a notebook keeps them."""
    phrases = [item if isinstance(item, Phrase) else None for item in items]
    pairs = list(zip(phrases, items, strict=True))
    return {
        "text/plain": "\n".join(printed(item).text if phrase is None else str(phrase) for phrase, item in pairs),
        "text/markdown": "\n\n".join(
            item.to_markdown() if isinstance(item, Phrase | Diagram) else markdown_block(item) for item in items
        ),
        "text/latex": "\n\n".join(
            rf"\[ {printed(item).latex} \]" if phrase is None else phrase.to_latex() for phrase, item in pairs
        ),
    }
