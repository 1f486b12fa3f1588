"""The files that were handed in. What a file is called does not matter, and nothing is unpacked to disk."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

from polylab.coursework.assignment import canonical
from polylab.coursework.record import LARGEST, Record, read_record
from polylab.errors import InputError

Notes = list[tuple[str, str]]
"""The name of a file or of a student, and what is the matter."""
_BROKEN = (OSError, EOFError, RuntimeError, NotImplementedError, zipfile.BadZipFile, zlib.error)


class Submission(NamedTuple):
    file: str
    record: Record


def _is_litter(name: str) -> bool:
    parts = name.replace("\\", "/").split("/")
    return any(part.startswith((".", "__MACOSX")) and part != ".." for part in parts) or parts[-1] in (
        "Thumbs.db",
        "desktop.ini",
    )


def _members(stream: IO[bytes], prefix: str, notes: Notes) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(stream) as archive:
        for member in archive.infolist():
            if not member.is_dir() and not _is_litter(member.filename):
                try:
                    with archive.open(member) as inner:
                        yield prefix + member.filename, inner.read(LARGEST + 1)
                except _BROKEN as error:
                    notes.append((prefix + member.filename, f"it cannot be unpacked: {error}"))


def _files(source: Path, notes: Notes) -> Iterator[tuple[str, bytes]]:
    if source.is_file() and zipfile.is_zipfile(source):
        with source.open("rb") as stream:
            yield from _members(stream, "", notes)
        return
    for path in sorted(source.rglob("*")) if source.is_dir() else [source]:
        name = path.relative_to(source).as_posix() if source.is_dir() else path.name
        if path.is_file() and not _is_litter(name):
            try:
                with path.open("rb") as stream:
                    yield name, stream.read(LARGEST + 1)
            except OSError as error:
                notes.append((name, f"it cannot be read: {error.strerror}"))


def _contents(source: Path, notes: Notes) -> Iterator[tuple[str, bytes]]:
    """A student's own archive is opened too, one level deep."""
    for name, content in _files(source, notes):
        if name.lower().endswith(".zip") and len(content) <= LARGEST:
            try:
                yield from _members(io.BytesIO(content), f"{name}/", notes)
            except _BROKEN:
                notes.append((name, "it is a damaged archive"))
        else:
            yield name, content


def collect(source: Path, assignment: str | None, notes: Notes) -> tuple[str, dict[str, Submission]]:
    """The assignment, by default the commonest, and for each student the file with the latest answer to it."""
    found = []
    for name, content in _contents(source, notes):
        try:
            found.append(Submission(name, read_record(content)))
        except InputError as error:
            notes.append((name, str(error)))
    if assignment is None and not found:
        raise InputError(
            "\n".join([f"there is no homework file in {source}", *(f"  {name}: {why}" for name, why in notes[:20])])
        )
    assignment = assignment or Counter(each.record.assignment for each in found).most_common(1)[0][0]
    chosen: dict[str, Submission] = {}
    for each in sorted(found, key=lambda each: (each.record.time, -len(each.file), each.file), reverse=True):
        if each.record.assignment != assignment:
            notes.append((each.file, f"it answers {each.record.assignment[:60]}, not {assignment}"))
        elif (first := chosen.setdefault(canonical(each.record.student), each)) is not each:
            relation = (
                "a duplicate of" if first.record.answers == each.record.answers else "an older file of the student in"
            )
            notes.append((each.file, f"it is {relation} {first.file}, which was graded"))
    return assignment, chosen
