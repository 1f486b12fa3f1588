"""Naming and writing files so that neither a crash nor another process loses one."""

from __future__ import annotations

import errno
import hashlib
import os
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

LOCK = ".polylab.lock"
PATIENCE = 30.0
"""Seconds to wait for a lock."""
_NO_LOCKS_HERE = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)


def shortened(stem: str, identity: str) -> str:
    """A name short enough for any system: the start of `stem`, and a digest that differs for each `identity`."""
    digest = hashlib.sha256(identity.encode(errors="backslashreplace")).hexdigest()
    return f"{stem[:60]}-{digest[:16]}"


def unused(path: Path, label: str) -> Path:
    """A name beside `path` that nothing has yet: `notes.label.txt`, `notes.label-2.txt`, …"""
    name = path.with_name(f"{path.stem}.{label}{path.suffix}")
    number = 1
    while os.path.lexists(name):
        number += 1
        name = path.with_name(f"{path.stem}.{label}-{number}{path.suffix}")
    return name


def set_aside(path: Path) -> Path:
    """Move a file that cannot be read out of the way of a new one, and say where it went."""
    return path.rename(unused(path, "unreadable"))


def _replace(scratch: Path, path: Path) -> None:
    """Windows refuses for as long as another notebook or a virus scanner is reading `path`."""
    for pause in (0.01, 0.05, 0.2, 0.5):
        try:
            scratch.replace(path)
            return
        except PermissionError:
            time.sleep(pause)
    scratch.replace(path)


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step: a crash leaves the old file or the new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with scratch.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        _replace(scratch, path)
    except OSError as error:
        # The scratch file's name would mean nothing to the reader.
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        scratch.unlink(missing_ok=True)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other processes and threads from changing the files in `folder` between our reading and our writing.

    The lock is the operating system's, so a process that dies does not leave it held.
    """
    folder.mkdir(parents=True, exist_ok=True)
    if sys.platform == "emscripten":
        # In a browser the files are in the memory of one thread.
        yield
        return
    import filelock

    lock = filelock.FileLock(folder / LOCK)
    try:
        lock.acquire(timeout=PATIENCE, poll_interval=0.005)
    except filelock.Timeout:
        raise TimeoutError(
            errno.ETIMEDOUT, "another program is saving here and has not finished", str(folder)
        ) from None
    except OSError as error:
        # Some network drives have no locks. To save without one is better than never to save.
        if error.errno not in _NO_LOCKS_HERE:
            raise
    try:
        yield
    finally:
        # The file goes while the lock is still held: filelock makes whoever waited on it start again with a new one.
        # On Windows filelock removes it itself.
        if os.name == "posix":
            with suppress(OSError):
                (folder / LOCK).unlink()
        lock.release()
