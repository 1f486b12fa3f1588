"""What can still be read of a JSON file that is cut short or damaged.

A parser gives up at the first fault, and one for partial JSON at best reads up to it. This finds each `"key": value`
that is whole, before the fault and after it.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from polylab.files.reading import decode

# A string never spans lines, so a lost quotation mark spoils one line only. U+FFFD stands for bytes that were no text.
_CHARACTERS = r'(?:[^"\\\x00-\x1f\ufffd]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4}){0,30000}'
_STRING = f'"{_CHARACTERS}"'
_LIST = rf"\[(?:\s*{_STRING}\s*,?){{0,100}}"
_FIELD = re.compile(rf"(?<!\\)({_STRING})\s*:\s*({_STRING}|{_LIST}|\d{{1,9}}|\{{)")


class Field(NamedTuple):
    key: str
    value: str | int | list[str] | None
    """`None` where an object opens. A list holds those of its strings that are whole."""
    follows: bool
    """Whether it comes straight after the field before, with no damage and no end of an object between them."""


def _text(content: bytes) -> str:
    text = decode(content, "", errors="replace")
    # Zeros over the start of a file make it look like UTF-16.
    return text if '":' in text else content.decode(errors="replace")


def _value(written: str) -> str | int | list[str] | None:
    if written.startswith("["):
        return [json.loads(item) for item in re.findall(_STRING, written)]
    return None if written == "{" else json.loads(written)


def whole_fields(content: bytes) -> Iterator[Field]:
    """In the order of the file, at any depth."""
    text = _text(content)
    end = 0
    for found in _FIELD.finditer(text):
        between = text[end : found.start()]
        yield Field(json.loads(found[1]), _value(found[2]), follows=not between.strip(" \t\n,]"))
        end = found.end()


def start_of_string(content: bytes, key: str) -> str:
    """As much of the string under `key` as is left."""
    found = re.search(rf'"{re.escape(key)}"\s*:\s*"({_CHARACTERS})', _text(content))
    start = json.loads(f'"{found[1]}"') if found else ""
    # A cut through a character that is written as two escapes leaves half of it.
    return start.encode(errors="ignore").decode()
