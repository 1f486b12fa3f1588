"""All of a reader's work in one file, and back again. docs/formats.md describes the file."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from polylab.coursework import record
from polylab.coursework.salvage import read_or_salvage
from polylab.coursework.store import Store
from polylab.errors import InputError
from polylab.exercises.saved import is_solved
from polylab.files import decode, locked, unused, write_atomically
from polylab.files.fragments import whole_fields

FORMAT, VERSION = "polylab-work", 1
FILE_NAME = "polylab-work.json"
LARGEST = 20_000_000
"""Bytes."""
HOMEWORK_FOLDER = "homework/my-homework"
FOLDERS = ("my-answers", "my-code", "my-homework", "homework/my-answers", HOMEWORK_FOLDER)
"""As seen from the folder of the chapters. A file can be restored to nowhere else."""
_FOREIGN = "it is not a file of work from polylab"
_NAME = re.compile(r"[^./\\:\x00-\x1f\ud800-\udfff][^/\\:\x00-\x1f\ud800-\udfff]{0,240}\.(json|py)")


def work_files(root: Path) -> Iterator[tuple[str, Path]]:
    """Each file of the reader's work, with its name as seen from `root`."""
    for folder in FOLDERS:
        for path in sorted((root / folder).glob("*")):
            if _NAME.fullmatch(path.name) and path.is_file():
                yield f"{folder}/{path.name}", path


def text_of(path: Path) -> str:
    """Even of a damaged file, as there may be something to salvage."""
    return decode(path.read_bytes(), path.name, errors="replace")


def pack(files: dict[str, str]) -> str:
    return json.dumps({"format": FORMAT, "version": VERSION, "files": files}, indent=1)


class Unpacked(NamedTuple):
    """The texts by their names. Of a damaged file, those that are whole."""

    files: dict[str, str]
    is_damaged: bool = False


def _is_work(name: str, text: object) -> bool:
    folder, _, leaf = name.rpartition("/")
    return folder in FOLDERS and bool(_NAME.fullmatch(leaf)) and isinstance(text, str)


def _salvaged(content: bytes) -> Unpacked:
    fields = {found.key: found.value for found in whole_fields(content)}
    if fields.get("format") != FORMAT:
        raise InputError(_FOREIGN)
    _refuse_newer(fields.get("version"))
    files = {name: str(text) for name, text in fields.items() if _is_work(name, text)}
    if not files:
        raise InputError(record.DAMAGED)
    return Unpacked(files, is_damaged=True)


def _refuse_newer(version: object) -> None:
    if isinstance(version, int) and version > VERSION:
        raise InputError("it was written by a newer polylab")


def unpack(content: bytes) -> Unpacked:
    """An `InputError` says what is wrong, as a clause that starts with "it"."""
    if len(content) > LARGEST:
        raise InputError(f"it is larger than {LARGEST // 10**6} MB, which no file of work is")
    try:
        text = decode(content, "it")
        table = json.loads(text)
    except (ValueError, RecursionError):
        return _salvaged(content)
    if isinstance(table, dict) and table.get("format") == record.FORMAT:
        # The file that is handed in is as good as a whole backup with nothing else in it.
        record.read_record(content)
        return Unpacked({f"{HOMEWORK_FOLDER}/homework.json": text})
    if not isinstance(table, dict) or table.get("format") != FORMAT:
        raise InputError(_FOREIGN)
    _refuse_newer(table.get("version"))
    files = table.get("files")
    if table.get("version") != VERSION or not isinstance(files, dict):
        return _salvaged(content)
    if strangers := [name for name in files if not _is_work(name, files[name])]:
        raise InputError(f"it holds {strangers[0][:80]!r}, which is no part of a reader's work")
    return Unpacked(files)


@dataclass
class Restored:
    """`taken` counts the files that gave something new. `set_aside` names the copies that lost to another text."""

    is_damaged: bool
    taken: int = 0
    set_aside: list[str] = field(default_factory=list)


def restore(content: bytes, root: Path) -> Restored:
    """Add the work in a file to that in `root`. Nothing that is there is lost."""
    files, is_damaged = unpack(content)
    outcome = Restored(is_damaged)
    for name, text in files.items():
        path = root / name
        incoming = text.encode(errors="replace")
        if path.parent.name == "my-homework" and _merge_homework(incoming, path.parent, outcome):
            continue
        with locked(path.parent):
            _place(incoming, path, outcome)
    return outcome


def _merge_homework(incoming: bytes, folder: Path, outcome: Restored) -> bool:
    """Whether it could be read as homework. Its answers have times, so the later one stands."""
    try:
        theirs = read_or_salvage(incoming).record
    except InputError:
        return False
    store = Store(folder, theirs.assignment, theirs.student)
    store.synchronize()
    if store.record.merge(theirs):
        outcome.taken += 1
    store.synchronize()
    return True


def _place(incoming: bytes, path: Path, outcome: Restored) -> None:
    """What is here stays in its place, unless it is an answer that fails where the other passes."""
    if not path.exists():
        write_atomically(path, incoming)
        outcome.taken += 1
        return
    copies = [path, *(other for other in path.parent.iterdir() if other.name.startswith(f"{path.stem}.other"))]
    if decode(incoming, path.name, errors="replace") in map(text_of, copies):
        return
    beside = unused(path, "other")
    present = path.read_bytes()
    if path.parent.name == "my-answers" and is_solved(path.name, incoming) and not is_solved(path.name, present):
        write_atomically(beside, present)
        write_atomically(path, incoming)
        outcome.taken += 1
    else:
        write_atomically(beside, incoming)
    outcome.set_aside.append(f"{path.parent.name}/{beside.name}")
