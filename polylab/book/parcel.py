"""The book's binary files: some JSON and some bytes, compressed. `page/parcel.js` opens them.

They are compressed here because a plain file server compresses nothing.
"""

from __future__ import annotations

import gzip
import json
from collections.abc import Mapping


def parcel(header: object, body: bytes = b"", level: int = 6) -> bytes:
    text = json.dumps(header, separators=(",", ":")).encode()
    return gzip.compress(len(text).to_bytes(4, "little") + text + body, level, mtime=0)


def parcel_of_files(files: Mapping[str, bytes], level: int = 6) -> bytes:
    """The header lists each path with its size."""
    return parcel([[path, len(content)] for path, content in files.items()], b"".join(files.values()), level)
