"""The code of a notebook as it was handed out.

It is read from the installed package, or from a repository that the administrator has named. Nothing that lies in the
reader's folders is believed, as a notebook from elsewhere can bring any record or Git history with it.
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import threading
import time
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

import jupytext

_HOME = Path(__file__).parents[1]
"""A checkout of the course, or the folder into which the package was installed."""
_FRESH_SECONDS = 60
_PATIENCE_SECONDS = 4
"""A fetch that takes longer goes on, and serves the next notebook that opens."""
_LONGEST_SECONDS = 120


def place_in_course(notebook: Path) -> PurePosixPath | None:
    """Its path within a copy of the course, which `polylab lab` has made or Git has pulled."""
    for folder in notebook.parents:
        is_pulled = folder.name == "notebooks" and os.path.isdir(folder.parent / "course")
        if is_pulled or os.path.isfile(folder / ".polylab-course.json"):
            return PurePosixPath(notebook.relative_to(folder).as_posix())
    return None


def _original(place: PurePosixPath, handed_out: Iterable[PurePosixPath]) -> PurePosixPath | None:
    """A copy, or a new edition beside a changed chapter, has more at the end of its name."""
    candidates = [path for path in handed_out if path.parent == place.parent and place.stem.startswith(path.stem)]
    return max(candidates, key=lambda path: len(path.stem), default=None)


def _code(text: str, form: str) -> list[str]:
    return [cell.source for cell in jupytext.reads(text, fmt=form).cells if cell.cell_type == "code"]


def _packaged_files() -> dict[PurePosixPath, Path]:
    notebooks = _HOME / "polylab" / "_bundled" / "notebooks"
    if notebooks.is_dir():
        return {PurePosixPath(path.relative_to(notebooks).as_posix()): path for path in notebooks.rglob("*.ipynb")}
    # In a checkout the reader may be working in notebooks/ itself, so only the Markdown tells what was handed out.
    places = {"chapters": "", "homework": "homework", "demos": "demos"}
    return {
        PurePosixPath(place, path.name): path
        for folder, place in places.items()
        for path in (_HOME / "course" / folder).glob("*.md")
    }


def packaged_code(place: PurePosixPath) -> list[str]:
    """The code cells of the package's notebook at this place. There are none if it has no such notebook."""
    files = _packaged_files()
    original = _original(place, files)
    return _code(files[original].read_text(encoding="utf-8"), original.suffix[1:]) if original else []


class Mirror:
    """The server's own copy of a repository's latest commit. `address` is a URL, which may end in `#branch`."""

    def __init__(self, address: str, cache: Path) -> None:
        self._url, _, self._branch = address.partition("#")
        self._folder = cache / hashlib.sha256(address.encode()).hexdigest()[:16]
        self._fetched = -float("inf")
        self._fetching = threading.Thread()
        self._lock = threading.Lock()

    def _git(self, *arguments: str) -> str | None:
        """What it printed, unless it failed."""
        try:
            done = subprocess.run(
                ["git", f"--git-dir={self._folder}", *arguments],
                env={**os.environ, "GIT_TERMINAL_PROMPT": "0"},
                capture_output=True,
                check=True,
                encoding="utf-8",
                timeout=_LONGEST_SECONDS,
            )
        except (OSError, ValueError, subprocess.SubprocessError):
            return None
        return done.stdout

    def _fetch(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        self._git("init", "--bare")
        source = ["--", self._url, f"+{self._branch or 'HEAD'}:refs/heads/course"]
        # A plain file server cannot cut the history short.
        for depth in (["--depth=1"], []):
            if self._git("fetch", "--no-tags", *depth, *source) is not None:
                break

    def code(self, place: PurePosixPath) -> list[str]:
        """The code cells of its notebook at this place. Without a network, the last commit that came is used."""
        with self._lock:
            if time.monotonic() > self._fetched + _FRESH_SECONDS and not self._fetching.is_alive():
                self._fetched = time.monotonic()
                self._fetching = threading.Thread(target=self._fetch, daemon=True)
                self._fetching.start()
                self._fetching.join(_PATIENCE_SECONDS)
        names = (self._git("ls-tree", "-rz", "--name-only", "course:notebooks") or "").split("\0")
        original = _original(place, (PurePosixPath(name) for name in names if name.endswith(".ipynb")))
        text = original and self._git("cat-file", "blob", f"course:notebooks/{original}")
        return _code(text, "ipynb") if text else []
