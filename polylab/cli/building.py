"""Making the notebooks from the course's Markdown."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from rich.progress import track
from traitlets.config import Config

from polylab.cli.launch import environment
from polylab.cli.workspace import course_files
from polylab.errors import InputError
from polylab.files import read_text, write_atomically
from polylab.files.course import NOTEBOOK_VARIABLE
from polylab_jupyter.saving import drop_widget_views

_METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


class Course:
    """`course/chapters/NAME.md` becomes `notebooks/NAME.ipynb`, and other files there are copied.

    The Markdown in `course/demos` and `course/homework` goes to folders of those names.
    """

    def __init__(self, root: Path) -> None:
        chapters, self.notebooks = root / "course" / "chapters", root / "notebooks"
        if not chapters.is_dir():
            raise InputError(f"there is no folder {chapters}: run this in a checkout of the course, or pass --root")
        self.chapters = sorted(chapters.glob("*.md"))
        self.sources = {_target(relative): chapters / relative for relative in course_files(chapters)}
        for source in sorted([*root.glob("course/demos/*.md"), *root.glob("course/homework/*.md")]):
            self.sources[_target(source.relative_to(root / "course"))] = source

    @property
    def attachments(self) -> dict[Path, Path]:
        """Those of `sources` that are copied as they are, such as figures and data."""
        return {target: path for target, path in self.sources.items() if path.suffix != ".md"}

    def _unexecuted(self, source: Path) -> Any:
        notebook = jupytext.reads(read_text(source), fmt="md")
        if source in self.chapters:
            notebook.cells.append(nbformat.v4.new_markdown_cell(self._links(source)))
        for number, cell in enumerate(notebook.cells):
            cell.id = f"cell-{number}"
            cell.metadata = {"tags": cell.metadata["tags"]} if "tags" in cell.metadata else {}
        return nbformat.v4.new_notebook(cells=notebook.cells, metadata=nbformat.from_dict(_METADATA))

    def _links(self, source: Path) -> str:
        index = self.chapters.index(source)
        neighbours = (("Previous", index - 1), ("Next", index + 1))
        links = [
            f"{word}: [{_title(self.chapters[i])}]({self.chapters[i].stem}.ipynb)"
            for word, i in neighbours
            if 0 <= i < len(self.chapters)
        ]
        return "---\n\n" + " · ".join(links)

    def build(self, names: Sequence[str] = ()) -> None:
        if unknown := [name for name in names if not any(target.name.startswith(name) for target in self.sources)]:
            raise InputError(f"no notebook's name starts with {unknown[0]!r}")
        for target, source in track(self.sources.items(), description="Building"):
            if source.suffix != ".md":
                write_atomically(self.notebooks / target, source.read_bytes())
            elif not names or target.name.startswith(tuple(names)):
                write_atomically(self.notebooks / target, serialized(self.run(source)))

    def run(self, source: Path) -> nbformat.NotebookNode:
        """A Markdown file as a notebook, with what its cells show."""
        return _executed(self._unexecuted(source), source, self.attachments if source in self.chapters else {})

    def executed(self, target: Path) -> nbformat.NotebookNode:
        """The notebook that has been built, or if that is missing or stale, the one that would be."""
        source = self.sources[target]
        built = self.notebooks / target
        if built.exists() and self._agree(source, built):
            return nbformat.reads(read_text(built), as_version=4)
        return self.run(source)

    def differences(self) -> list[str]:
        """What is missing, stale or left over in notebooks/. Outputs are nbval's to check."""
        found = [
            f"notebooks/{p.as_posix()} has no source" for p in course_files(self.notebooks) if p not in self.sources
        ]
        for target, source in self.sources.items():
            if not (built := self.notebooks / target).exists():
                found.append(f"notebooks/{target.as_posix()} is missing")
            elif not self._agree(source, built):
                found.append(f"notebooks/{target.as_posix()} differs from {source.name}")
        return found

    def _agree(self, source: Path, built: Path) -> bool:
        if source.suffix != ".md":
            return source.read_bytes() == built.read_bytes()
        try:
            notebook = nbformat.reads(read_text(built), as_version=4)
        except ValueError:
            return False
        ran = all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")
        return ran and _inputs(notebook) == _inputs(self._unexecuted(source))


def serialized(notebook: nbformat.NotebookNode) -> bytes:
    return f"{nbformat.writes(notebook)}\n".encode()


def _target(relative: Path) -> Path:
    return relative.with_suffix(".ipynb") if relative.suffix == ".md" else relative


def _title(source: Path) -> str:
    match = re.search(r"^# (.+)$", read_text(source), re.MULTILINE)
    return match[1] if match else source.stem


def _inputs(notebook: Any) -> tuple[Any, ...]:
    return notebook.metadata, [(cell.cell_type, cell.source, cell.metadata) for cell in notebook.cells]


def _executed(notebook: Any, source: Path, beside: Mapping[Path, Path]) -> Any:
    """Run in a new folder with only the files `beside` it, so that no saved answer gets in.

    What differs from machine to machine is dropped.
    """
    client = NotebookClient(notebook, record_timing=False, store_widget_state=False, coalesce_streams=True, timeout=300)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for target, path in beside.items():
            write_atomically(folder / target, path.read_bytes())
        try:
            if os.name == "posix":  # the kernel then needs no network port
                client.config = Config({"KernelManager": {"transport": "ipc", "ip": f"{folder}/kernel"}})
            # Exercises and homework then come from the course that is being built, and not from the package.
            client.execute(cwd=folder, env={**environment(), NOTEBOOK_VARIABLE: str(source.resolve())})
        except CellExecutionError as error:
            cell = [cell for cell in notebook.cells if cell.get("execution_count")][-1]
            raise InputError(f"{source.name}: {error.ename}: {error.evalue}\nin the cell\n{cell.source}") from None
    drop_widget_views(notebook)
    notebook.metadata = nbformat.from_dict(_METADATA)
    return notebook
