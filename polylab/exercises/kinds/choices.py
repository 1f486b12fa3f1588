"""Multiple choice, with a reason for every option."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from string import ascii_lowercase
from typing import Any

from polylab.errors import InputError, ParseError
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.problem import Problem
from polylab.notation.phrase import Phrase, authored, say

_FILLERS = {"and", "only", "both", "option", "options", "answer", "answers"}


class Choice(Problem, kind="choice"):
    """Each option has a `text`, `correct = true` if it is, and `why`: what to tell a reader who misjudges it."""

    example = "the letters, such as a, c"

    def __init__(self, options: Sequence[Mapping[str, Any]], **symbols: str) -> None:
        super().__init__(**symbols)
        if not 2 <= len(options) <= 26 or not all(
            isinstance(option, Mapping) and "text" in option for option in options
        ):
            raise InputError("options must list from 2 to 26 tables, each with a text")
        self.options = dict(zip(ascii_lowercase, options, strict=False))
        self.right = {letter for letter, option in self.options.items() if option.get("correct")}
        if not self.right:
            raise InputError("at least one of the options needs correct = true")

    @property
    def solution(self) -> str:
        return ", ".join(sorted(self.right))

    def read(self, text: str) -> list[Any]:
        words = set(re.findall(r"[^\s,;:=()\[\]{}.&+]+", text.lower())) - _FILLERS
        letters = {letter for word in words for letter in (word if list(word) == sorted(set(word)) else [word])}
        if not letters or letters - set(self.options):
            raise ParseError(f"answer with letters from a to {list(self.options)[-1]}, with commas between them")
        return [letters]

    def echo(self, answer: list[Any]) -> Phrase:
        return say("{}", ", ".join(sorted(answer[0])))

    def judge(self, *answer: Any) -> Feedback:
        extra, missing = sorted(answer[0] - self.right), sorted(self.right - answer[0])
        if extra:
            verdict = almost if len(extra) == 1 and not missing and len(self.right) > 1 else wrong
            return verdict(
                f"chose {extra[0]}", "Not ({}). {}", extra[0], authored(self.options[extra[0]].get("why", ""))
            )
        if missing:
            return almost(
                "one is missing", "All that you chose ({}) is right, but there is more.", self.echo([*answer])
            )
        return correct()
