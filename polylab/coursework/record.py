"""The file of a student's answers. docs/formats.md describes it."""

from __future__ import annotations

import json
import re
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any

from polylab.coursework.assignment import canonical
from polylab.errors import InputError
from polylab.files import decode

FORMAT, VERSION = "polylab-homework", 1
LARGEST = 4_000_000
"""Bytes."""
LONGEST_TEXT, _HISTORY = 4_000, 10


@dataclass(frozen=True)
class Answer:
    """`variant` is the fingerprint of the problem that was answered. `earlier` holds other texts, the newest first."""

    text: str
    variant: str
    time: str
    earlier: tuple[str, ...] = ()

    def after(self, old: Answer | None) -> Answer:
        """With the older answer kept in its history, unless this one only continues it."""
        texts = (*self.earlier, *((old.text, *old.earlier) if old else ()))
        kept = [text for text in dict.fromkeys(texts) if text != self.text and not self.text.startswith(f"{text};")]
        return Answer(self.text, self.variant, self.time, tuple(kept[:_HISTORY]))


def _moment(text: str) -> datetime:
    moment = datetime.fromisoformat(text.strip())
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


def _stamp(moment: datetime) -> str:
    return moment.isoformat(timespec="microseconds")


@dataclass
class Record:
    assignment: str
    student: str
    answers: dict[str, Answer] = field(default_factory=dict)

    @property
    def time(self) -> str:
        """Of the last answer."""
        return max((answer.time for answer in self.answers.values()), default="")

    def put(self, problem: str, text: str, variant: str) -> None:
        """A new answer is later than the one before, even if this machine's clock is behind."""
        old, now = self.answers.get(problem), datetime.now(UTC)
        if old is None or (old.text, old.variant) != (text, variant):
            now = max(now, _moment(old.time) + timedelta(microseconds=1)) if old else now
            self.answers[problem] = Answer(text[:LONGEST_TEXT], variant, _stamp(now)).after(old)

    def merge(self, other: Record) -> int:
        """For each problem the later answer stands. Returns how many were taken from `other`."""
        if other.assignment != self.assignment:
            raise InputError(f"it holds answers to {other.assignment}, and this is {self.assignment}")
        if canonical(other.student) != canonical(self.student):
            raise InputError(f"it holds the answers of {other.student}, and this is the homework of {self.student}")
        taken = 0
        for problem, theirs in other.answers.items():
            ours = self.answers.get(problem)
            newer = ours is None or theirs.time > ours.time
            self.answers[problem] = theirs.after(ours) if ours is None or newer else ours.after(theirs)
            taken += newer
        return taken

    def to_json(self) -> str:
        return json.dumps({"format": FORMAT, "version": VERSION, **asdict(self)}, indent=1)


def _answer(table: dict[str, Any]) -> Answer:
    earlier = table.get("earlier", [])
    if not isinstance(earlier, list) or not all(
        isinstance(x, str) for x in (table["text"], table["variant"], *earlier)
    ):
        raise TypeError
    if (moment := _moment(table["time"])).year > 9000:
        raise ValueError
    return Answer(table["text"], table["variant"].strip(), _stamp(moment), tuple(earlier))


def read_record(content: bytes) -> Record:
    """An `InputError` says what is wrong, as a clause that starts with "it"."""
    if len(content) > LARGEST:
        raise InputError(f"it is larger than {LARGEST // 10**6} MB, which no homework file is")
    try:
        text = decode(content, "it")
    except InputError:
        if FORMAT.encode() in content:
            raise
        text = "?"
    try:
        table = json.loads(text)
    except (ValueError, RecursionError):
        begun = re.search(rf'"{FORMAT}"', text) or FORMAT.startswith(re.sub(r'[\s{":]|format', "", text))
        raise InputError("it is cut short or damaged" if begun else "it is not a polylab homework file") from None
    if not isinstance(table, dict) or table.get("format") != FORMAT:
        raise InputError("it is not a polylab homework file")
    if isinstance(table.get("version"), int) and table["version"] > VERSION:
        raise InputError("it was written by a newer polylab")
    try:
        if table["version"] != VERSION or not canonical(table["student"]):
            raise ValueError
        answers = {problem: _answer(answer) for problem, answer in table["answers"].items()}
        return Record(table["assignment"].strip().casefold(), str(table["student"]).strip(), answers)
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError("it is damaged: a part is missing, or is not what it should be") from None
