"""A page before it is put into its template, and the links between pages."""

from __future__ import annotations

import json
import posixpath
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import jinja2
from markupsafe import Markup

TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parents[1] / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def as_script(data: object) -> Markup:
    """JSON that can stand inside a `script` element, whatever its strings hold."""
    return Markup(json.dumps(data, separators=(",", ":"), ensure_ascii=False).replace("<", "\\u003c"))


def href(target: str, page: str) -> str:
    """Both are paths in the site. Every link is relative, so that the site works under any path."""
    return quote(posixpath.relpath(target, posixpath.dirname(page) or "."))


@dataclass
class Page:
    """`path` is its place in the site, and `group` the heading under which the contents list it, if they do."""

    path: str
    title: str
    body: str
    group: str = ""
    number: str = ""
    """Of a chapter."""
    folder: str | None = None
    """Where its cells run, in the reader's copy of the course. A page with no cells has none."""
    answer_files: list[str] = field(default_factory=list)
    offers: dict[str, str] = field(default_factory=dict)
    """Links to the same in other forms, by their words."""


class Links:
    """Knows where each file of the repository has gone in the site. `notes` tells the builder what had no place."""

    def __init__(self) -> None:
        self.places: dict[str, str] = {}
        self.notes: list[str] = []

    def resolve(self, link: str, origin: str, page: str) -> str | None:
        """For a link in the file `origin`, which becomes `page`. It is `None` if the target is not in the book."""
        parts = urlsplit(link)
        if parts.scheme or parts.netloc:
            return link
        # Jupyter keeps a heading's capitals in its anchor.
        fragment = f"#{parts.fragment.lower()}" if parts.fragment else ""
        if not parts.path:
            return fragment
        target = posixpath.normpath(posixpath.join(posixpath.dirname(origin), unquote(parts.path)))
        if target in self.places:
            return href(self.places[target], page) + fragment
        self.note(f"{origin} refers to {parts.path}, which is not in the book.")
        return None

    def note(self, words: str) -> None:
        if words not in self.notes:
            self.notes.append(words)
