"""The files that were handed in, one at a time, from folders and archives at any depth.

What a file is called never keeps it from being read.
"""

from __future__ import annotations

import os
import re
import tempfile
import zipfile
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import IO, NamedTuple

from polylab.coursework.archives import SIGNATURE, Archive
from polylab.coursework.record import LARGEST, TOO_LARGE
from polylab.errors import InputError

DEEPEST = 4
"""Archives within archives."""
LARGEST_ARCHIVE = 10**9
"""Bytes, for one that lies in another. It is unpacked to a temporary file."""
_DOCUMENTS = (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".pages")
"""These are zip archives only on the inside."""
_OTHER_ARCHIVES = (b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b", b"\xfd7zXZ", b"BZh")
_LITTER = re.compile(
    r"(^|[/\\])((__MACOSX|\.git|\.ipynb_checkpoints)[/\\]|(\._[^/\\]*|\.DS_Store|Thumbs\.db|desktop\.ini)$)"
)


class Item(NamedTuple):
    """A file's content, or else the `fault` that keeps it from being read, as a clause that starts with "it"."""

    name: str
    content: bytes = b""
    fault: str = ""

    @property
    def is_litter(self) -> bool:
        """Whether a system or a tool left it there, so that it is worth no note unless it is homework."""
        return _LITTER.search(self.name) is not None


def _is_zip(name: str, start: bytes) -> bool:
    if name.endswith(".zip"):
        # It may be empty, or damaged at its very start.
        return start.startswith(b"PK") or SIGNATURE in start
    return start.startswith(SIGNATURE) and not name.endswith(_DOCUMENTS)


def _file(stream: IO[bytes], name: str, prefix: str, depth: int) -> Iterator[Item]:
    """The file itself, or its members, with `prefix` before their names."""
    stream.seek(0)
    content = stream.read(LARGEST + 1)
    if _is_zip(name.lower(), content):
        del content  # it need not be held while the members are read
        yield from _archive(stream, name, prefix, depth + 1)
    elif content.startswith(_OTHER_ARCHIVES):
        yield Item(name, fault="it is an archive, but not a zip: unpack it first")
    else:
        yield Item(name, content)


def _member(archive: Archive, member: zipfile.ZipInfo, name: str, depth: int) -> Iterator[Item]:
    may_be_large = name.lower().endswith(".zip")
    limit = LARGEST_ARCHIVE if may_be_large else LARGEST
    if member.file_size > limit:
        yield Item(name, fault=TOO_LARGE)
        return
    with tempfile.SpooledTemporaryFile(max_size=2 * LARGEST) as unpacked:
        try:
            archive.unpack(member, unpacked, limit)
        except InputError as error:
            yield Item(name, fault=str(error))
        else:
            yield from _file(unpacked, name, f"{name}/", depth)


def _archive(stream: IO[bytes], name: str, prefix: str, depth: int) -> Iterator[Item]:
    if depth > DEEPEST:
        yield Item(name, fault=f"it lies within {DEEPEST} other archives: unpack it first")
        return
    archive = Archive(stream)
    is_empty = True
    for member in archive.members():
        is_folder = member.filename.endswith(("/", "\\")) and not member.file_size
        if not is_folder:
            is_empty = False
            yield from _member(archive, member, prefix + member.filename.removeprefix("./"), depth)
    if archive.fault:
        fault = f"it is a damaged archive, whose table of contents is of no use ({archive.fault})"
        yield Item(name, fault=f"{fault}: the members that could be found were read, so check that none is missing")
    elif is_empty:
        yield Item(name, fault="it is an empty archive")


def _on_disk(path: Path, name: str, prefix: str) -> Iterator[Item]:
    try:
        with path.open("rb") as stream:
            yield from _file(stream, name, prefix, 0)
    except OSError as error:
        yield Item(name, fault=f"it cannot be read: {error.strerror}")


def _folder(folder: Path, prefix: str, ignored: Collection[Path]) -> Iterator[Item]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        yield Item(prefix or folder.name, fault=f"it cannot be read: {error.strerror}")
        return
    for path in paths:
        name = prefix + path.name
        if os.path.isfile(path):
            items = _on_disk(path, name, f"{name}/")
        elif os.path.isdir(path) and not path.is_symlink():
            items = _folder(path, f"{name}/", ignored)
        else:
            items = iter([Item(name, fault="it is a link or a device, and was not opened")])
        if path not in ignored:
            yield from items


def handed_in(source: Path, ignored: Collection[Path] = ()) -> Iterator[Item]:
    """All that is in a folder, an archive or a single file, but for the `ignored` files and folders."""
    if source.is_dir():
        return _folder(source.resolve(), "", {path.resolve() for path in ignored})
    return _on_disk(source, source.name, "")
