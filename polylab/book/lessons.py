"""A notebook on its way into the book: what its cells show in a browser, and what only a kernel could show."""

from __future__ import annotations

import html
import re
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from nbformat import NotebookNode

from polylab.book.reader import outputs
from polylab.book.reader.cells import lack_note
from polylab.book.rehearsal import Cell, rehearse
from polylab.book.site.prose import sanitized
from polylab.files import write_atomically

FRONT, MY_WORK = "index", "my-work"
_GROUPS = {".": "Chapters", "homework": "Homework", "demos": "Demos"}


@dataclass(frozen=True)
class Source:
    """`name` is the path of an executed notebook under notebooks/, with no suffix. `file` is what a reader can take."""

    name: str
    notebook: NotebookNode
    file: bytes | None = None
    binder: str | None = None


@dataclass(frozen=True)
class Lesson:
    """`blocks` holds its Markdown, and its code cells with what they showed."""

    source: Source
    blocks: list[str | tuple[NotebookNode, Cell]]

    @property
    def name(self) -> str:
        return self.source.name

    @property
    def folder(self) -> str:
        return str(PurePosixPath(self.name).parent)

    @property
    def group(self) -> str:
        return "" if self.name in (FRONT, MY_WORK) else _GROUPS.get(self.folder, self.folder)

    @property
    def is_chapter(self) -> bool:
        return self.group == "Chapters"

    @property
    def number(self) -> str:
        """The digits that a chapter's name starts with."""
        found = re.match(r"\d+[a-z]?(?=-|$)", self.name)
        return found[0] if found else ""

    @property
    def equation_prefix(self) -> str | None:
        return re.sub(r"^0+(?=\d)", "", self.number) if self.is_chapter else None

    def plain_title(self, heading: str) -> str:
        """Without the chapter's number, which the page shows by itself."""
        return heading.removeprefix(f"{self.number} · ") or PurePosixPath(self.name).name


def prepare(source: Source, course_files: Mapping[str, bytes]) -> Lesson:
    """Run it among the files that the browser's Python will have."""
    code = [cell for cell in source.notebook.cells if cell.cell_type == "code"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        root = Path(scratch).resolve()
        for path, content in course_files.items():
            write_atomically(root / path, content)
        rehearsal = rehearse(source.name, [cell.source for cell in code], root, str(PurePosixPath(source.name).parent))
    lack = ""
    for cell, rehearsed in zip(code, rehearsal, strict=True):
        lack = rehearsed.lack or lack
        fails_by_design = any(output.output_type == "error" for output in cell.outputs)
        if rehearsed.lack or (rehearsed.has_failed and not fails_by_design):
            # If it lacks nothing itself, it most likely needs a name from the last cell that did.
            rehearsed.lack = lack or "Jupyter's kernel"
            rehearsed.shown = [*map(_from_kernel, cell.outputs), lack_note(rehearsed.lack)]
    ran = iter(rehearsal)
    blocks = [
        (cell, next(ran)) if cell.cell_type == "code" else str(cell.source)
        for cell in source.notebook.cells
        if cell.cell_type != "raw"
    ]
    return Lesson(source, blocks)


def _from_kernel(output: NotebookNode) -> str:
    if output.output_type == "stream":
        return outputs.preformatted(output.text)
    if output.output_type == "error":
        return outputs.preformatted(f"{output.ename}: {output.evalue}", "error")
    data = output.data
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            words = html.escape(data.get("text/plain", "A picture"))
            return f'<img alt="{words}" src="data:{kind};base64,{html.escape("".join(data[kind].split()))}">'
    if "text/html" in data and "text/markdown" not in data and "text/latex" not in data:
        return f'<div class="scroll">{sanitized(data["text/html"])}</div>'
    return outputs.from_bundle(data)
