"""A student's own copy of the course. docs/formats.md describes the record that is kept in it."""

from __future__ import annotations

import hashlib
import json
import os
from pathlib import Path

from polylab.errors import InputError
from polylab.files import bundled, decode, locked, unused, write_atomically
from polylab.files.fragments import whole_fields
from polylab.notation.printing import counted

RECORD, FORMAT, VERSION = ".polylab-course.json", "polylab-course", 1


def course_files(source: Path) -> list[Path]:
    """The files under `source`, relative to it, without what Jupyter or a reader has left there."""
    relative = (path.relative_to(source) for path in sorted(source.rglob("*")) if path.is_file())
    return [path for path in relative if not any(part.startswith((".", "my-")) for part in path.parts)]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _salvaged(content: bytes) -> dict[str, object]:
    """A damaged digest matches no file, so whatever is left of a record is safe to use."""
    fields = {field.key: field.value for field in whole_fields(content)}
    if "version" not in fields:
        return {}
    header = {key: fields.pop(key, None) for key in ("format", "version", "files")}
    return header | {"files": fields}


def _delivered(record: Path) -> dict[str, str]:
    """The digest of each file as it was last handed out. A file that has none counts as changed."""
    try:
        written = record.read_bytes()
    except OSError:
        return {}
    try:
        content = json.loads(decode(written, RECORD))
    except (ValueError, RecursionError):
        content = _salvaged(written)
    if not isinstance(content, dict) or content.get("format") != FORMAT or not isinstance(content.get("files"), dict):
        return {}
    if content.get("version") != VERSION:
        raise InputError(f"{record.parent} was set up by a newer polylab: upgrade, or name another folder")
    return dict(content["files"])


def deliver(folder: Path, source: Path | None = None) -> list[str]:
    """Bring `folder` up to date, and say what was done. Only a file that is byte for byte as delivered is replaced."""
    source = source or bundled("notebooks")
    if not (files := course_files(source)):
        raise InputError("this installation of polylab has no notebooks: install it again")
    with locked(folder):
        return _update(folder, source, files)


def _update(folder: Path, source: Path, files: list[Path]) -> list[str]:
    delivered = _delivered(folder / RECORD)
    notes, copied, updated = [], 0, 0
    for relative in files:
        name, target, content = relative.as_posix(), folder / relative, (source / relative).read_bytes()
        present = _digest(target.read_bytes()) if target.is_file() else None
        if not os.path.lexists(target):
            write_atomically(target, content)
            copied += 1
        elif _digest(content) in (present, delivered.get(name)):
            pass
        elif present is not None and present == delivered.get(name) and not target.is_symlink():
            write_atomically(target, content)
            updated += 1
        else:
            write_atomically(beside := unused(target, "new"), content)
            notes.append(f"You have changed {name}, so it stays as it is. Its new edition is {beside.name}.")
        delivered[name] = _digest(content)
    record = {"format": FORMAT, "version": VERSION, "files": delivered}
    write_atomically(folder / RECORD, json.dumps(record, indent=1).encode())
    done = [f"{verb} {counted(count, 'file')}." for verb, count in (("Copied", copied), ("Updated", updated)) if count]
    return done + notes
