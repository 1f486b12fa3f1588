"""The answers that are left in a homework file that is cut short or damaged."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from polylab.coursework.assignment import canonical
from polylab.coursework.record import (
    DAMAGED,
    FOREIGN,
    FORMAT,
    VERSION,
    Answer,
    Damaged,
    Record,
    read_answer,
    read_record,
)
from polylab.errors import InputError
from polylab.files.fragments import whole_fields
from polylab.notation.printing import counted

_HEADER = ("format", "version", "assignment", "student")
_UNKNOWN_TIME = "1970-01-01T00:00:00+00:00"
"""So that an answer whose time is lost never replaces one from a whole file."""

Table = dict[str, object]


class Reading(NamedTuple):
    record: Record
    damage: str = ""
    """Empty for a whole file, and otherwise a clause that starts with "it"."""


def _tables(content: bytes) -> tuple[Table, list[tuple[str, Table]]]:
    """What is left of the header, and of each problem's table."""
    header: Table = {}
    tables: list[tuple[str, Table]] = []
    table: Table = {}
    for field in whole_fields(content):
        if field.value is None:
            table = {}
            tables.append((field.key, table))
        elif field.key in _HEADER:
            if header.setdefault(field.key, field.value) != field.value:
                break  # another file starts here
        elif field.follows:
            table.setdefault(field.key, field.value)
        else:
            # After a gap, there is no telling which problem a field belongs to.
            table = {}
    return header, tables


def _answer(table: Table) -> Answer | None:
    """The text must be whole: half an answer may be another answer. The rest can be done without."""
    known = {"variant": "", "time": _UNKNOWN_TIME, **table}
    repairs: list[Table] = [{}, {"earlier": []}, {"earlier": [], "time": _UNKNOWN_TIME}]
    for repair in repairs:
        with suppress(KeyError, TypeError, ValueError, AttributeError, OverflowError):
            return read_answer(known | repair)
    return None


def _salvaged(content: bytes, owner: Record | None) -> Record | None:
    header, tables = _tables(content)
    if owner is not None:
        header = {"format": FORMAT, "assignment": owner.assignment, "student": owner.student, **header}
    if header.get("format") != FORMAT or header.get("version", VERSION) not in (VERSION, str(VERSION)):
        return None
    try:
        record = Record(str(header["assignment"]).strip().casefold(), str(header["student"]).strip())
        canonical(record.student)
    except (KeyError, InputError):
        return None
    for problem, table in tables:
        answer = _answer(table)
        if answer is not None:
            record.take(problem, answer)
    return record if record.answers else None


def read_or_salvage(content: bytes, owner: Record | None = None) -> Reading:
    """A homework file, or what is left of it. If no answer is, an `InputError` says what is wrong.

    `owner` stands in for a lost header, where the file's place tells whose it is.
    """
    try:
        return Reading(read_record(content))
    except Damaged as error:
        if owner is None and str(error) == FOREIGN:
            raise
        record = _salvaged(content, owner)
        if record is None:
            raise
    return Reading(record, f"{DAMAGED}, and {counted(len(record.answers), 'answer')} could be recovered")
