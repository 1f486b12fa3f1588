"""What a checker says about an answer."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from polylab.notation.phrase import Phrase, say


class Verdict(StrEnum):
    UNANSWERED = "unanswered"
    UNREADABLE = "unreadable"
    WRONG = "wrong"
    ALMOST = "almost"
    CORRECT = "correct"


@dataclass(frozen=True)
class Feedback:
    """A `verdict`, a `message` that explains it, and the `reading`: how the text was understood."""

    verdict: Verdict
    phrase: Phrase
    slip: str = ""
    """A short name for the likely mistake, the same for every student who makes it."""
    read_as: Phrase | None = None
    pointer: str = ""
    """For unreadable text: the line, with a caret under the place."""

    @property
    def message(self) -> str:
        return str(self.phrase)

    @property
    def reading(self) -> str:
        return "" if self.read_as is None else str(self.read_as)

    def __repr__(self) -> str:
        return f"{self.verdict}: {self.message}"


def correct(template: str = "", *values: object) -> Feedback:
    return Feedback(Verdict.CORRECT, say(template, *values))


def almost(slip: str, template: str, *values: object) -> Feedback:
    return Feedback(Verdict.ALMOST, say(template, *values), slip)


def wrong(slip: str, template: str, *values: object) -> Feedback:
    return Feedback(Verdict.WRONG, say(template, *values), slip)
