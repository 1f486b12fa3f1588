"""Text, however it was saved."""

from __future__ import annotations

import codecs
from pathlib import Path

from polylab.errors import InputError


def _encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # With no mark, the zero half of the first character gives UTF-16 away.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(content[:2].find(0), "utf-8-sig")


def decode(content: bytes, name: str, errors: str = "strict") -> str:
    """Text in UTF-8, or in the UTF-16 or UTF-32 that Windows programs write, with Unix line ends."""
    try:
        return content.decode(_encoding(content), errors).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name} is not in UTF-8 (see line {line}): save it again with that encoding") from None


def read_text(path: Path) -> str:
    try:
        return decode(path.read_bytes(), path.name)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
