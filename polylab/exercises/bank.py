"""The exercises of the chapters, read from TOML files. docs/authoring.md describes the format."""

from __future__ import annotations

import difflib
import inspect
import tomllib
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any

from polylab.errors import InputError, PolylabError
from polylab.exercises.checking import has_rounded, quietly
from polylab.exercises.feedback import Feedback, Verdict
from polylab.exercises.kinds.choices import Choice
from polylab.exercises.nearness import FLOAT_TOLERANCE, as_tolerance
from polylab.exercises.problem import KINDS, Problem
from polylab.exercises.spelling.plain import filled, unknowns_of
from polylab.files import course_folders, read_text
from polylab.notation.phrase import authored

_SHARED_FIELDS = ("tolerance", "forms")
"""Every kind takes these, although no constructor does."""


@dataclass(frozen=True)
class Exercise:
    """A problem with its words, which are Markdown."""

    name: str
    title: str
    statement: str
    hints: tuple[str, ...]
    solution: str
    problem: Problem
    slips: tuple[tuple[str, str], ...] = ()
    """Wrong answers that this exercise invites, each with what to say to it."""

    @property
    def full_statement(self) -> str:
        """With the options, if it is a multiple choice."""
        options = self.problem.options.items() if isinstance(self.problem, Choice) else ()
        return "\n\n".join([self.statement, *(f"**({letter})** {option['text']}" for letter, option in options)])

    def check(self, text: str) -> Feedback:
        feedback = self.problem.check(text)
        if feedback.verdict in (Verdict.WRONG, Verdict.ALMOST):
            for answer, message in self.slips:
                if self.problem.check(answer).reading == feedback.reading:
                    return replace(feedback, phrase=authored(message), slip=f"answered {answer}")
        return feedback


def _is_own_field(kind: type[Problem], name: str) -> bool:
    """Whether a plugin's kind has a field of its own by this name, which then keeps its meaning."""
    plugins = (base for base in kind.__mro__ if "__init__" in vars(base) and not base.__module__.startswith("polylab."))
    return any(name in inspect.signature(base).parameters for base in plugins if issubclass(base, Problem))


def wording_of(kind: object) -> set[str]:
    """The fields of an exercise that are no part of its mathematics."""
    words = {"title", "statement", "hints", "solution", "slips", "witness"}
    known = KINDS.get(kind) if isinstance(kind, str) else None
    if known is None:
        return words
    return words | {name for name in (*_SHARED_FIELDS, *known.wording) if not _is_own_field(known, name)}


def _forms(forms: object, problem: Problem) -> list[str]:
    if not isinstance(forms, list | tuple) or not all(isinstance(form, str) for form in forms):
        raise InputError('forms must be a list of texts, such as ["k (s + 2)/(s + p)"]')
    for form in forms:
        if list(problem.parts) != [""] or len(unknowns_of(form, problem.vocabulary)) < 2:
            raise InputError(f"a form is for an answer of one part, and has two unknowns or more; got {form!r}")
        # Any values will do, to see that it can be read.
        values = {name: f"{n + 2}/{2 * n + 3}" for n, name in enumerate(sorted(unknowns_of(form, problem.vocabulary)))}
        reading = problem.preview(filled(form, values, problem.vocabulary))
        if not reading.is_readable:
            raise InputError(f"the form {form!r} cannot be read: {reading.phrase}")
    return list(forms)


def _construct(kind: str, fields: dict[str, Any]) -> Problem:
    try:
        with quietly() as caught:
            problem = KINDS[kind](**fields)
    except TypeError as error:
        if isinstance(error, PolylabError):
            raise
        raise InputError(
            f"the fields do not suit the kind {kind!r}: {str(error).partition('() ')[2] or error}"
        ) from None
    if has_rounded(caught):
        # An irrational answer is known only to round-off, so no exact one could match it.
        problem.allowance = max(problem.allowance, FLOAT_TOLERANCE)
    return problem


def make_problem(fields: dict[str, Any], tolerance: Fraction = Fraction(0)) -> Problem:
    """The problem that a table with a `kind` describes. It has this `tolerance`, unless it names its own."""
    fields = dict(fields)
    kind = fields.pop("kind", None)
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"kind must be one of {', '.join(sorted(KINDS))}; got {kind!r}")
    shared = {
        name: fields.pop(name) for name in _SHARED_FIELDS if name in fields and not _is_own_field(KINDS[kind], name)
    }
    if "tolerance" in shared:
        tolerance = as_tolerance(shared["tolerance"])
    problem = _construct(kind, fields)
    if tolerance:
        problem.allowance = tolerance
    if "forms" in shared:
        problem.answer_forms = _forms(shared["forms"], problem)
    return problem


def make_exercise(name: str, table: Any, tolerance: Fraction = Fraction(0)) -> Exercise:
    if not isinstance(table, dict):
        raise InputError("it must be a table, such as [my-exercise]")
    fields = dict(table)
    if not isinstance(fields.get("statement"), str):
        raise InputError("it needs a statement")
    title, statement, solution = (str(fields.pop(key, "")).strip() for key in ("title", "statement", "solution"))
    hints, slips = fields.pop("hints", []), fields.pop("slips", {})
    if not isinstance(hints, list) or not isinstance(slips, dict):
        raise InputError("hints must be a list, and slips a table")
    problem = make_problem(fields, tolerance)
    problem.note_statement(statement)
    return Exercise(name, title, statement, tuple(map(str, hints)), solution, problem, tuple(slips.items()))


def _parsed(text: str, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{name} is not valid TOML: {error}") from None


# The text is the key, so a course that is pulled under a running kernel is read anew.
_parsed_once = lru_cache(maxsize=128)(_parsed)


def read_tables(path: Path) -> dict[str, Any]:
    return _parsed(read_text(path), path.name)


def course_toml(relative: str) -> list[Path]:
    """The TOML files in a folder of the course. A later one overrides an earlier one."""
    paths = [path for folder in course_folders(relative) for path in sorted(folder.glob("*.toml"))]
    # Editors and macOS leave hidden files beside the real ones.
    return [path for path in paths if not path.name.startswith(".")]


def course_tables() -> dict[str, Any]:
    """The exercises of all chapters by name, not yet built."""
    tables: dict[str, Any] = {}
    for path in course_toml("course/exercises"):
        tables |= _parsed_once(read_text(path), path.name)
    return tables


def find(name: str, file: str | Path | None = None) -> Exercise:
    """An exercise of the course, or of `file`."""
    tables = course_tables() if file is None else read_tables(Path(file))
    if not isinstance(name, str) or name not in tables:
        close = difflib.get_close_matches(str(name), tables, n=3, cutoff=0.4)
        raise InputError(
            f"there is no exercise {name!r}" + (f"; did you mean {' or '.join(map(repr, close))}?" if close else "")
        )
    try:
        return make_exercise(name, tables[name])
    except InputError as error:
        raise InputError(f"exercise {name!r}: {error}") from None
