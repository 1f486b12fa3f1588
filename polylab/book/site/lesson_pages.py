"""A lesson as a page on the screen."""

from __future__ import annotations

import html
import re
from base64 import b64decode
from collections import Counter
from collections.abc import Callable, Iterator
from typing import cast

from nbformat import NotebookNode

from polylab.book.lessons import Lesson
from polylab.book.rehearsal import Cell, Widget
from polylab.book.runtime import digest
from polylab.book.site.pages import Links, Page, as_script, href
from polylab.book.site.prose import Prose, highlighted
from polylab.plots.wire import Json

Keep = Callable[[str, bytes], str]
"""Puts a file into the site under a name with its digest, and gives the path."""


def view_of(widget: Widget) -> Json:
    return cast(Json, cast(Json, widget.opening["snapshot"])["view"])


def opening_script(widget: Widget) -> str:
    return f'<script type="application/json">{as_script(widget.opening)}</script>'


def _visible_html(part: Json) -> Iterator[str]:
    if not part["visible"]:
        return
    if part["kind"] == "html":
        yield str(part["value"])
    for child in cast(list[Json], part["children"]):
        yield from _visible_html(child)


class LessonPage:
    """`page` is the result."""

    def __init__(self, lesson: Lesson, links: Links, keep: Keep) -> None:
        self._lesson = lesson
        self._links = links
        self._keep = keep
        self._sources = Counter[str]()
        origin = f"notebooks/{lesson.name}.ipynb"
        path = f"{lesson.name}.html"
        self._prose = Prose(lambda link: links.resolve(link, origin, path), lesson.equation_prefix)
        self.page = Page(path, "", "", lesson.group, lesson.number, folder=lesson.folder)
        if lesson.source.file is not None:
            self.page.offers["Notebook"] = href(origin, path)
        if lesson.source.binder:
            self.page.offers["Open on Binder"] = lesson.source.binder
        blocks = [self._prose.render(each) if isinstance(each, str) else self._cell(*each) for each in lesson.blocks]
        self.page.body = "\n".join(blocks)
        self.page.title = lesson.plain_title(self._prose.title)

    def _cell(self, code: NotebookNode, cell: Cell) -> str:
        if cell.lack:
            first_line = code.source.partition("\n")[0]
            self._links.note(f"{self._lesson.name}: the cell `{first_line}` needs {cell.lack}, so it is not live.")
        shown = "".join(item if isinstance(item, str) else self._widget(item, code) for item in cell.shown)
        if notebook := self.page.offers.get("Notebook"):
            shown = shown.replace("<a data-notebook>", f'<a href="{notebook}" download>')
        attributes = f'data-edit="{html.escape(self._edit_file(code.source))}"' + " data-needed" * cell.is_needed
        return (
            f'<div class="cell" {attributes}><div class="code"><pre><code>{highlighted(code.source)}</code></pre></div>'
            f'<div class="output">{shown}</div></div>'
        )

    def _edit_file(self, source: str) -> str:
        """It is named after the code and not its place, so that an edit stays with its cell in a later edition."""
        self._sources[source] += 1
        identity = digest(f"{self._sources[source]} {source}".encode())
        stem = re.sub(r"\W", "-", self._lesson.name)[:50]
        return f"my-code/{stem}-{identity}.py"

    def _widget(self, widget: Widget, code: NotebookNode) -> str:
        attributes = ""
        if widget.recording:
            attributes += f' data-recording="{href(self._keep("recording.bin", widget.recording), self.page.path)}"'
        if widget.exercise:
            attributes += f' id="{self._prose.anchor(f"exercise {widget.exercise}")}"'
            self.page.answer_files.append(str(widget.opening["file"]))
        still = self._still(widget, code)
        return f'<div class="widget"{attributes}>{opening_script(widget)}<div class="still">{still}</div></div>'

    def _still(self, widget: Widget, code: NotebookNode) -> str:
        """What stands there until the page's script has drawn the widget, and for a reader who allows no script."""
        for output in code.outputs:
            if picture := output.get("data", {}).get("image/png"):
                address = href(self._keep("still.png", b64decode(picture)), self.page.path)
                return f'<img src="{address}" alt="{html.escape(widget.title)}" loading="lazy">'
        words = "".join(_visible_html(view_of(widget))) or f"<p>{html.escape(widget.title)}</p>"
        return f'<div class="polylab-still">{words}</div>'
