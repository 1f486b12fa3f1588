"""Writes the site into a folder, and touches nothing there that an earlier build did not write."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from polylab.errors import InputError

RECORD, FORMAT, VERSION = ".polylab-book.json", "polylab-book", 1


def _written_before(folder: Path) -> set[str]:
    try:
        record = json.loads((folder / RECORD).read_bytes())
        names = {str(name) for name in record["files"]} if record["format"] == FORMAT else set()
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    return {name for name in names if (folder / name).resolve().is_relative_to(folder.resolve())}


def refuse_strangers(folder: Path, files: Mapping[str, bytes]) -> None:
    """Raise if one of these would replace a file that no build of the book wrote."""
    ours = _written_before(folder)
    for name, content in files.items():
        path = folder / name
        if name not in ours and path.exists() and not (path.is_file() and path.read_bytes() == content):
            raise InputError(f"{path} is no part of an earlier book, and would be replaced: name another folder")


def _note(folder: Path, names: set[str]) -> None:
    record = {"format": FORMAT, "version": VERSION, "files": sorted(names)}
    (folder / RECORD).write_text(json.dumps(record, indent=1), encoding="utf-8")


def write_site(folder: Path, files: Mapping[str, bytes]) -> None:
    """What an earlier build left, and this one has not, is removed."""
    refuse_strangers(folder, files)
    earlier = _written_before(folder)
    folder.mkdir(parents=True, exist_ok=True)
    # If this build is cut short, the next must know both its files and the earlier ones.
    _note(folder, earlier | files.keys())
    for name, content in files.items():
        path = folder / name
        # An unchanged file keeps its date, so browsers keep their copy.
        if not (path.is_file() and path.read_bytes() == content):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    for name in earlier - files.keys():
        (folder / name).unlink(missing_ok=True)
        with suppress(OSError):  # it stops at the first folder that is not empty
            for parent in Path(name).parents[:-1]:
                (folder / parent).rmdir()
    _note(folder, set(files))
