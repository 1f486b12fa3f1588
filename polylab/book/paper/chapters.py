"""A chapter as it is printed: its traces whole, and its exercises with their solutions set apart."""

from __future__ import annotations

import html
import re
from collections.abc import Collection
from urllib.parse import unquote, urlsplit

from markupsafe import Markup
from nbformat import NotebookNode

from polylab.book.lessons import Lesson
from polylab.book.reader.outputs import from_markdown
from polylab.book.rehearsal import Cell, Widget
from polylab.book.site.lesson_pages import opening_script
from polylab.book.site.outline import sections_of
from polylab.book.site.pages import Links
from polylab.book.site.prose import Prose, highlighted


def _anchor_of(name: str) -> str:
    return "c" + re.sub(r"\W", "-", name, flags=re.ASCII)


def _page_of(anchor: str, words: str) -> str:
    return f'<a href="#{anchor}">{words} <span data-page-of="{anchor}"></span></a>'


def _in_steps(markdown: str) -> str:
    """A step's words stay on the page of its formula."""
    opening, *steps = re.split(r"\n\n(?=\*\*Step )", markdown)
    return from_markdown(opening) + "".join(f'<div class="step">{from_markdown(step)}</div>' for step in steps)


class PrintedChapter:
    """`beside` names the chapters that are in the same document. Only links to those can be followed."""

    def __init__(self, lesson: Lesson, links: Links, beside: Collection[str]) -> None:
        self.number = lesson.number
        self.anchor = _anchor_of(lesson.name)
        self._lesson = lesson
        self._links = links
        self._beside = beside
        self._prose = Prose(self._resolve, lesson.equation_prefix, f"{self.anchor}-")
        self._solutions: list[str] = []
        blocks = [self._prose.render(each) if isinstance(each, str) else self._cell(*each) for each in lesson.blocks]
        self.title = lesson.plain_title(self._prose.title)
        self.body = Markup("\n".join(blocks))
        self.solutions = Markup("\n".join(self._solutions))
        self.sections = [section for section in sections_of(self.body) if section.level == 2]

    @property
    def running_head(self) -> str:
        """For a string in a style sheet, where every character may be written as its number."""
        words = " · ".join(filter(None, [self.number, self.title]))
        return "".join(f"\\{ord(character):06x}" for character in words)

    def _resolve(self, link: str) -> str | None:
        name = self._lesson.name
        address = self._links.resolve(link, f"notebooks/{name}.ipynb", f"{name}.html")
        parts = urlsplit(address or "")
        if address is None or parts.scheme or (parts.path and not parts.path.endswith(".html")):
            return address
        target = unquote(parts.path).removesuffix(".html") or name
        if target not in self._beside:
            return None
        return "#" + "-".join(filter(None, [_anchor_of(target), parts.fragment]))

    def _cell(self, code: NotebookNode, cell: Cell) -> str:
        shown = "".join(item if isinstance(item, str) else self._widget(item) for item in cell.shown)
        if re.fullmatch(r"pl\.exercise\([^()]*\)", code.source):
            return shown
        listing = f'<div class="code"><pre><code>{highlighted(code.source)}</code></pre></div>'
        output = f'<div class="output">{shown}</div>' if shown else ""
        return f'<div class="cell">{listing}{output}</div>'

    def _widget(self, widget: Widget) -> str:
        if widget.exercise:
            return self._exercise(widget)
        if widget.paper:
            return f'<div class="trace">{_in_steps(widget.paper)}</div>'
        return f'<div class="widget">{opening_script(widget)}</div>'

    def _exercise(self, widget: Widget) -> str:
        count = len(self._solutions) + 1
        label = html.escape(".".join(filter(None, [self._lesson.equation_prefix, str(count)])))
        title = from_markdown(widget.title).replace("<p>", '<span class="title">').replace("</p>", "</span>")
        exercise = self._prose.anchor(f"exercise {count}")
        solution = self._prose.anchor(f"solution {count}")
        caption = f'<p class="caption" id="{solution}"><b>{label}. {title}</b>{_page_of(exercise, "page")}</p>'
        self._solutions.append(caption + from_markdown(widget.solution))
        caption = f'<p class="caption"><b>Exercise {label}. {title}</b>{_page_of(solution, "solution on page")}</p>'
        return f'<div class="exercise" id="{exercise}">{caption}{from_markdown(widget.paper)}</div>'
