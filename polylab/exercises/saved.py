"""Answers to the chapters' exercises, kept beside the notebook so that they outlive the kernel.

Each exercise has its own file, `my-answers/NAME.json`, so two open notebooks never write the same one.
"""

from __future__ import annotations

import json
from pathlib import Path
from urllib.parse import quote

from polylab.errors import InputError
from polylab.files import read_text, unused, write_atomically

FORMAT, VERSION = "polylab-answer", 1


class SavedAnswer:
    def __init__(self, name: str, folder: Path) -> None:
        self.path = folder / "my-answers" / f"{quote(name, safe='')}.json"

    def load(self) -> str:
        """The last answer; empty if there is none."""
        if not self.path.exists():
            return ""
        try:
            content = json.loads(read_text(self.path))
        except (ValueError, RecursionError):
            content = None
        if (
            not isinstance(content, dict)
            or content.get("format") != FORMAT
            or not isinstance(content.get("answer"), str)
        ):
            raise InputError(f"my-answers/{self.path.name} is damaged")
        if content.get("version") != VERSION:
            raise InputError(f"my-answers/{self.path.name} was written by a newer polylab")
        return str(content["answer"])

    def save(self, answer: str) -> None:
        """A file that cannot be read is moved aside, never overwritten."""
        try:
            self.load()
        except InputError:
            self.path.rename(unused(self.path, "unreadable"))
        write_atomically(self.path, json.dumps({"format": FORMAT, "version": VERSION, "answer": answer}).encode())
