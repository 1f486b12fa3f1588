"""A student's answers on disk, where other notebooks write too. docs/formats.md describes the names of the files."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from polylab.coursework.assignment import canonical
from polylab.coursework.record import LARGEST, Record
from polylab.coursework.salvage import Reading, read_or_salvage
from polylab.errors import InputError
from polylab.files import locked, set_aside, shortened, write_atomically

_LONGEST_STEM = 200


def _spelt_out(parts: tuple[str, ...]) -> str:
    return "-".join(quote(part, safe="").replace(".", "%2E") for part in parts)


def file_stem(*parts: str) -> str:
    """Safe on every system, and different for each student."""
    stem = _spelt_out(parts)
    return stem if len(stem) <= _LONGEST_STEM else shortened(stem, json.dumps(parts))


def read_bounded(path: Path) -> bytes:
    """Enough of a file to tell whether it is homework."""
    with path.open("rb") as stream:
        return stream.read(LARGEST + 1)


def students_in(folder: Path, assignment: str) -> Iterator[str]:
    """Those who have answers to an assignment in this folder, the one who saved last first."""
    with suppress(OSError):
        paths = sorted(folder.glob(f"{_spelt_out((assignment,))}-*.json"), key=os.path.getmtime, reverse=True)
        for path in paths:
            with suppress(OSError, InputError):
                record = read_or_salvage(read_bounded(path), None).record
                if record.assignment == assignment:
                    yield record.student


class Store:
    """`record` only ever gains answers, and `path` is never written without first being taken in."""

    def __init__(self, folder: Path, assignment: str, student: str) -> None:
        parts = (assignment, canonical(student))
        self.record = Record(assignment, student)
        self.path = folder / f"{file_stem(*parts)}.json"
        self.former_path = folder / f"{_spelt_out(parts)[:_LONGEST_STEM]}.json"
        """The first release cut a long name off, so that two students could have the same."""
        self.notice = ""
        """Says so if a file was set aside."""

    def take_in_leftovers(self) -> None:
        """This student's answers from under the former name, and from files that were set aside."""
        folder = self.path.parent
        leftovers = {self.former_path, *folder.glob(f"{self.former_path.stem}.unreadable*.json")}
        own_leftovers = set(folder.glob(f"{self.path.stem}.unreadable*.json"))
        for path in sorted((leftovers | own_leftovers) - {self.path}):
            owner = self.record if path in own_leftovers else None
            # It may be missing, past saving, or another student's.
            with suppress(OSError, InputError):
                self.record.merge(read_or_salvage(read_bounded(path), owner).record)

    def _take_in(self) -> Reading:
        """What the file holds. If it is not ours to read, `damage` says why."""
        nothing = Record(self.record.assignment, self.record.student)
        try:
            reading = read_or_salvage(read_bounded(self.path), self.record)
            self.record.merge(reading.record)
        except (FileNotFoundError, NotADirectoryError):
            return Reading(nothing)
        except InputError as error:
            return Reading(nothing, str(error))
        return reading

    def put(self, problem: str, text: str, variant: str) -> None:
        """If this raises an `OSError`, the answer is still in `record`, and goes to disk with the next that does."""
        # The new answer must be dated after any that another notebook has saved.
        with suppress(OSError):
            self._take_in()
        self.record.put(problem, text, variant)
        self.synchronize()

    def synchronize(self) -> None:
        """Afterwards the file and `record` each hold all that either held."""
        on_disk = self._take_in()
        if not on_disk.damage and on_disk.record.answers == self.record.answers:
            return
        with locked(self.path.parent):
            # Another notebook may have saved while we waited.
            on_disk = self._take_in()
            if on_disk.damage:
                aside = set_aside(self.path)
                self.notice = f"{self.path.name} could not be used as it was: {on_disk.damage}."
                self.notice += f" It is kept as {aside.name}."
            if self.record.answers:
                write_atomically(self.path, self.record.to_json().encode())
