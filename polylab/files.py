"""Where the course's files are, and how a file is written so that it is never left half done."""

from __future__ import annotations

import os
import uuid
from pathlib import Path


def bundled(relative: str) -> Path:
    """A folder of the course: inside the installed package, or beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "_bundled" / relative
    return installed if installed.exists() else package.parent / relative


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
