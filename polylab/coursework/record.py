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

DAMAGED = "it is cut short or damaged"
FOREIGN = "it is not a polylab homework file"
TOO_LARGE = f"it is larger than {LARGEST // 10**6} MB, which no homework file is"


@dataclass(frozen=True)
class Answer:
    """`variant` is the fingerprint of the problem that was answered. `earlier` holds other texts, the newest first."""

    text: str
    variant: str
    time: str
    earlier: tuple[str, ...] = ()

    def after(self, old: Answer | None) -> Answer:
        """With the older answer kept in its history, unless this one only continues it."""
        texts = list(self.earlier)
        if old is not None:
            # An answer that this one has never met comes first, so that a full history does not push it out.
            unmet = [] if old.text in texts else [old.text]
            texts = [*unmet, *texts, *old.earlier]
        kept = [text for text in dict.fromkeys(texts) if text != self.text and not self.text.startswith(f"{text};")]
        return Answer(self.text, self.variant, self.time, tuple(kept[:_HISTORY]))

    def is_for_another(self, fingerprint: str) -> bool:
        """Whether it is known to answer another variant. One from a damaged file may have lost its fingerprint."""
        return self.variant not in ("", fingerprint)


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

    def take(self, problem: str, answer: Answer) -> bool:
        """Whether `answer` now stands, as it is later than ours. The one that loses goes into the history."""
        ours = self.answers.get(problem)
        if ours is None or answer.time > ours.time:
            self.answers[problem] = answer.after(ours)
            return True
        self.answers[problem] = ours.after(answer)
        return False

    def merge(self, other: Record) -> int:
        """For each problem the later answer stands. Returns how many were taken from `other`."""
        if other.assignment != self.assignment:
            raise InputError(f"it holds answers to {other.assignment}, and this is {self.assignment}")
        if canonical(other.student) != canonical(self.student):
            raise InputError(f"it holds the answers of {other.student}, and this is the homework of {self.student}")
        return sum(self.take(problem, answer) for problem, answer in other.answers.items())

    def to_json(self) -> str:
        return json.dumps({"format": FORMAT, "version": VERSION, **asdict(self)}, indent=1)


def read_answer(table: dict[str, Any]) -> Answer:
    earlier = table.get("earlier", [])
    if not isinstance(earlier, list) or not all(
        isinstance(x, str) for x in (table["text"], table["variant"], *earlier)
    ):
        raise TypeError
    if (moment := _moment(table["time"])).year > 9000:
        raise ValueError
    return Answer(table["text"], table["variant"].strip(), _stamp(moment), tuple(earlier))


def _fault(content: bytes, error: Exception) -> str:
    """Why `content` is not JSON."""
    if isinstance(error, InputError) and FORMAT.encode() in content:
        return str(error)
    text = decode(content, "it", errors="replace")
    is_cut_in_first_line = len(text) < 200 and FORMAT.startswith(re.sub(r'[\s{":]|format', "", text))
    # Damage at the very start can disguise the encoding, so the bytes are searched too.
    names_format = f'"{FORMAT}"' in text or f'"{FORMAT}"'.encode() in content
    return DAMAGED if names_format or is_cut_in_first_line else FOREIGN


class Damaged(InputError):
    """It may have been a homework file, so there may be answers to salvage."""


def read_record(content: bytes) -> Record:
    """An `InputError` says what is wrong, as a clause that starts with "it"."""
    if len(content) > LARGEST:
        raise InputError(TOO_LARGE)
    try:
        table = json.loads(decode(content, "it"))
    except (ValueError, RecursionError) as error:
        raise Damaged(_fault(content, error)) from None
    if not isinstance(table, dict) or table.get("format") != FORMAT:
        raise InputError(FOREIGN)
    if isinstance(table.get("version"), int) and table["version"] > VERSION:
        raise InputError("it was written by a newer polylab")
    try:
        if table["version"] != VERSION or not canonical(table["student"]):
            raise ValueError
        answers = {problem: read_answer(answer) for problem, answer in table["answers"].items()}
        return Record(table["assignment"].strip().casefold(), str(table["student"]).strip(), answers)
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
        raise Damaged("it is damaged: a part is missing, or is not what it should be") from None
