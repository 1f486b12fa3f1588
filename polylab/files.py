"""Where the course's files are, and how files are read and written without loss."""

from __future__ import annotations

import codecs
import itertools
import os
import uuid
from pathlib import Path

from polylab.errors import InputError


def bundled(relative: str) -> Path:
    """A folder of the course: inside the installed package, or beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "_bundled" / relative
    return installed if installed.exists() else package.parent / relative


def decode(content: bytes, name: str) -> str:
    """Text in UTF-8, or in the UTF-16 or UTF-32 that Windows programs write, with Unix line ends."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:
        encoding = {0: "utf-16-be", 1: "utf-16-le"}.get(content[:2].find(0), "utf-8-sig")
    try:
        return content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name} is not in UTF-8 (see line {line}): save it again with that encoding") from None


def read_text(path: Path) -> str:
    try:
        return decode(path.read_bytes(), path.name)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def unused(path: Path, label: str) -> Path:
    """A name beside `path` that nothing has yet: `notes.label.txt`, `notes.label-2.txt`, …"""
    labels = itertools.chain([label], (f"{label}-{number}" for number in itertools.count(2)))
    return next(
        name for each in labels if not os.path.lexists(name := path.with_name(f"{path.stem}.{each}{path.suffix}"))
    )


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step: a crash leaves the old file or the new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.name}.{uuid.uuid4().hex}.tmp")
    try:
        with scratch.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
