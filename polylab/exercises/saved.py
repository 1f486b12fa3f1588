"""Answers to the chapters' exercises, kept beside the notebook so that they outlive the kernel.

Each exercise has its own file, so saving one never touches another. docs/formats.md describes them.
"""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from polylab.errors import InputError
from polylab.exercises.bank import find
from polylab.exercises.feedback import Verdict
from polylab.files import decode, locked, set_aside, shortened, write_atomically
from polylab.files.fragments import start_of_string

FORMAT, VERSION = "polylab-answer", 1
_LONGEST_STEM = 212
"""The first release could save under any name up to this length."""


class Saved(NamedTuple):
    answer: str = ""
    fault: str = ""
    """Why the file cannot be read. `answer` is then what is left of it."""
    source: tuple[str, str] | None = None
    """The TOML file and the name of an exercise that is not the course's."""


def _read(path: Path) -> Saved:
    try:
        written = path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return Saved()
    except OSError as error:
        return Saved(fault=f"cannot be read ({error.strerror})")
    return _parse(written)


def _parse(written: bytes) -> Saved:
    try:
        content = json.loads(decode(written, "it"))
    except (ValueError, RecursionError):
        return Saved(start_of_string(written, "answer"), "is damaged")
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        return Saved(fault="is damaged")
    if isinstance(content.get("version"), int) and content["version"] > VERSION:
        return Saved(fault="was written by a newer polylab")
    if not isinstance(content.get("answer"), str):
        return Saved(fault="is damaged")
    if content.get("version") != VERSION:
        return Saved(content["answer"], "is damaged")
    source = (str(content["file"]), str(content.get("exercise"))) if "file" in content else None
    return Saved(content["answer"], source=source)


def is_solved(file_name: str, written: bytes) -> bool:
    """Whether a file from the folder my-answers holds a right answer to an exercise of the course."""
    try:
        exercise = find(unquote(file_name.removesuffix(".json")))
    except InputError:
        return False
    return exercise.check(_parse(written).answer).verdict is Verdict.CORRECT


def _as_seen_from(folder: Path, file: Path) -> str:
    """A relative path stays right when the student's whole folder is moved."""
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # it is on another drive
        return file.absolute().as_posix()


class SavedAnswer:
    """The answer to the exercise `name` of the course, or of `file`, for a notebook in `folder`."""

    def __init__(self, name: str, folder: Path, file: Path | None = None) -> None:
        self._folder = folder
        self._source = None if file is None else (_as_seen_from(folder, file), name)
        stem = quote(name if file is None else f"{file.stem}-{name}", safe="")
        self._unique_path = folder / "my-answers" / f"{shortened(stem, json.dumps(self._source or name))}.json"
        self._plain_path = folder / "my-answers" / f"{stem}.json" if len(stem) <= _LONGEST_STEM else self._unique_path

    @property
    def path(self) -> Path:
        """The plain name, unless another exercise has it: `week1/quiz.toml` and `week2/quiz.toml` give the same."""
        if os.path.exists(self._unique_path):
            return self._unique_path
        source = _read(self._plain_path).source
        # If the other's file is gone, it is this one that has been moved.
        is_taken = source is not None and source != self._source and os.path.exists(self._folder / source[0])
        return self._unique_path if is_taken else self._plain_path

    def load(self) -> Saved:
        """The last answer; empty if there is none."""
        return _read(self.path)

    def save(self, answer: str) -> None:
        """A file that cannot be read is moved aside, never overwritten."""
        content: dict[str, object] = {"format": FORMAT, "version": VERSION, "answer": answer}
        if self._source is not None:
            content["file"], content["exercise"] = self._source
        with locked(self._plain_path.parent):
            path = self.path
            if _read(path).fault:
                set_aside(path)
            write_atomically(path, json.dumps(content).encode())
