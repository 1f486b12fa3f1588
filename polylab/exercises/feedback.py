"""What a checker says about an answer."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum

from polylab.notation.decimals import text_in_decimals
from polylab.notation.phrase import Phrase, joined, say


class Verdict(StrEnum):
    UNANSWERED = "unanswered"
    UNREADABLE = "unreadable"
    WRONG = "wrong"
    ALMOST = "almost"
    CORRECT = "correct"


WORST_FIRST = [Verdict.UNANSWERED, Verdict.UNREADABLE, Verdict.WRONG, Verdict.ALMOST, Verdict.CORRECT]
GIVE_EXACT = "Give the exact numbers, as fractions if need be."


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
    is_inexact: bool = False
    """Whether the answer had an irrational number, so that the numbers here are best shown rounded."""
    has_decimals: bool = False
    """Whether the answer had a decimal, so that a number here is best shown as one, if that is exact."""

    @property
    def message(self) -> str:
        text = str(self.phrase)
        return text_in_decimals(text, may_round=self.is_inexact) if self.is_inexact or self.has_decimals else text

    @property
    def reading(self) -> str:
        text = "" if self.read_as is None else str(self.read_as)
        return text_in_decimals(text) if self.is_inexact else text

    def __repr__(self) -> str:
        return f"{self.verdict}: {self.message}"


class Misfit(Exception):
    """The text can be read, but is not the kind of thing that was asked for."""

    def __init__(self, feedback: Feedback, value: object) -> None:
        self.feedback = replace(feedback, read_as=say("${}$", value))


def correct(template: str = "", *values: object) -> Feedback:
    return Feedback(Verdict.CORRECT, say(template, *values))


def almost(slip: str, template: str, *values: object) -> Feedback:
    return Feedback(Verdict.ALMOST, say(template, *values), slip)


def wrong(slip: str, template: str, *values: object) -> Feedback:
    return Feedback(Verdict.WRONG, say(template, *values), slip)


def with_remark(feedback: Feedback, remark: Phrase) -> Feedback:
    """The same verdict, with one more sentence."""
    return replace(feedback, phrase=joined([feedback.phrase, remark]))


def sentence(text: str) -> str:
    """With a stop, and with a capital unless it starts with a symbol such as `x`."""
    text += "" if text.endswith(("…", "?")) else "."
    first = text.split(" ")[0]
    return text[0].upper() + text[1:] if first.isalpha() and (len(first) > 1 or first == "a") else text
