"""An assignment, and each student's variant of it. course/instructor.md describes the file."""

from __future__ import annotations

import difflib
import hashlib
import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

import polylab.coursework.generators  # noqa: F401  (registers the kinds)
from polylab.coursework.draw import GENERATORS, Draw
from polylab.errors import InputError
from polylab.exercises.bank import Exercise, course_toml, make_exercise, read_tables, wording_of
from polylab.exercises.feedback import Verdict
from polylab.exercises.nearness import as_tolerance

VERSION = 1
_OWN_KEYS = ("id", "kind", "difficulty", "points", "title", "tolerance", "statement")


def canonical(student: Any) -> str:
    """An ID without its case, its spaces and, if it is a number, its leading zeros."""
    if not isinstance(student, str | int) or isinstance(student, bool):
        raise InputError(f'a student ID is text, as in student="A123"; got {student!r}')
    letters = unicodedata.normalize("NFKC", str(student)).casefold()
    invisible = {ord(letter) for letter in set(letters) if unicodedata.category(letter)[0] in "ZC"}
    text = letters.translate(dict.fromkeys(invisible))
    if not 0 < len(text) <= 64:
        raise InputError("a student ID must have from 1 to 64 characters")
    return text.lstrip("0") or "0" if text.isdecimal() else text


def _spelt(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_spelt(value[key])}" for key in sorted(value)) + "}"
    return "[" + ", ".join(map(_spelt, value)) + "]" if isinstance(value, list | tuple) else str(value)


@dataclass(frozen=True)
class Variant:
    """`fingerprint` changes with the mathematics of the problem, and not with its words."""

    id: str
    points: float
    exercise: Exercise
    fingerprint: str


@dataclass(frozen=True)
class Entry:
    id: str
    points: float
    difficulty: int
    fields: dict[str, Any]
    """With a statement, a whole exercise, the same for everyone. Otherwise the kind, a title and a tolerance."""


@dataclass(frozen=True)
class Assignment:
    name: str
    title: str
    seed: str
    almost: float
    entries: tuple[Entry, ...]
    path: Path | None = field(default=None, compare=False)
    tolerance: Fraction = Fraction(0)
    """For each problem that has none of its own."""

    def variant(self, entry: Entry, student: str) -> Variant:
        fields = entry.fields
        tolerance = self.tolerance
        if "statement" not in fields:
            drawn = GENERATORS[fields["kind"]](Draw(self.seed, canonical(student), entry.id), entry.difficulty)
            title = fields.get("title") or drawn.get("title") or fields["kind"].replace("_", " ").capitalize()
            if "tolerance" in fields:
                # The instructor's word stands above the generator's.
                tolerance = as_tolerance(fields["tolerance"])
                overruled = {"tolerance"} & wording_of(drawn.get("kind"))
                drawn = {key: value for key, value in drawn.items() if key not in overruled}
            fields = {**drawn, "title": title}
        words = wording_of(fields.get("kind"))
        digest = hashlib.sha256(_spelt({k: v for k, v in fields.items() if k not in words}).encode())
        return Variant(entry.id, entry.points, make_exercise(entry.id, fields, tolerance), digest.hexdigest()[:12])

    def credit(self, verdict: Verdict) -> float:
        return {Verdict.CORRECT: 1.0, Verdict.ALMOST: self.almost}.get(verdict, 0.0)


def _folded(table: Any, known: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError("each problem is a table that starts with [[problems]]")
    folded = {key.strip().casefold() if key.strip().casefold() in known else key: value for key, value in table.items()}
    if len(folded) < len(table):
        raise InputError("a key is given twice, in different letter case")
    return folded


def _number(table: dict[str, Any], key: str, default: float, low: float, high: float) -> float:
    value = table.pop(key, default)
    try:
        if not isinstance(value, bool) and low <= float(value) <= high:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{key} must be a number from {low:g} to {high:g}; got {value!r}")


def _refuse_unknown(table: dict[str, Any], known: tuple[str, ...]) -> None:
    if unknown := [key for key in table if key not in known]:
        raise InputError(f"there is no key {unknown[0]!r}; the keys are {', '.join(known)}")


def _entry(table: Any, seen: Counter[str]) -> Entry:
    fields = _folded(table, _OWN_KEYS)
    fields["kind"] = kind = str(fields.get("kind", "")).strip().casefold()
    if "statement" not in fields:
        _refuse_unknown(fields, _OWN_KEYS)
        if kind not in GENERATORS:
            close = difflib.get_close_matches(kind, GENERATORS, n=1)
            hint = (
                f"did you mean {close[0]!r}?"
                if close
                else "a kind of your own must be imported first, or passed as --plugin"
            )
            raise InputError(f"there is no kind {kind!r}; {hint}")
    points, difficulty = _number(fields, "points", 1, 0, 1000), _number(fields, "difficulty", 1, 1, 3)
    if difficulty % 1:
        raise InputError(f"difficulty is 1, 2 or 3; got {difficulty}")
    seen[kind] += 1
    name = str(fields.pop("id", kind if seen[kind] == 1 else f"{kind}-{seen[kind]}")).strip().casefold()
    return Entry(name, points, int(difficulty), fields)


def _plain(name: object) -> str:
    return " ".join(str(name).casefold().split())


def _assignment(path: Path) -> Assignment:
    keys = ("version", "name", "title", "seed", "almost", "tolerance", "problems")
    table = _folded(read_tables(path), keys)
    if _number(table, "version", VERSION, 1, 1000) != VERSION:
        raise InputError("it was written for a newer polylab")
    _refuse_unknown(table, keys)
    if (
        not isinstance(table.get("seed"), str | int)
        or not isinstance(table.get("problems"), list)
        or not table["problems"]
    ):
        raise InputError('it needs a seed, as in seed = "autumn", and at least one [[problems]]')
    entries, seen = [], Counter[str]()
    for number, problem in enumerate(table["problems"], 1):
        try:
            entries.append(_entry(problem, seen))
        except InputError as error:
            raise InputError(f"problem {number}: {error}") from None
    if len({entry.id for entry in entries}) < len(entries):
        raise InputError("two problems have the same id")
    name = _plain(table.get("name", path.stem))
    title = str(table.get("title", name)).strip()
    almost = _number(table, "almost", 0.5, 0, 1)
    tolerance = as_tolerance(table.get("tolerance", 0))
    found = Assignment(name, title, _plain(table["seed"]), almost, tuple(entries), path.absolute(), tolerance)
    for number, entry in enumerate(found.entries, 1):
        try:
            found.variant(entry, "0")
        except InputError as error:
            raise InputError(f"problem {number}: {error}") from None
    return found


def course_assignments() -> dict[str, Path]:
    """By the name of the file. The course that is being worked in overrides the package's."""
    return {_plain(path.stem): path for path in course_toml("course/homework")}


def course_assignment_called(name: str) -> Path | None:
    """The course's set that students' files call `name`, which need not be the name of its file."""
    for path in reversed(course_toml("course/homework")):
        try:
            called = _folded(read_tables(path), ("name",)).get("name", path.stem)
        except InputError:
            # Its fault is reported if it is the one that is wanted.
            called = path.stem
        if _plain(called) == name:
            return path
    return None


def load(name: str | Path) -> Assignment:
    """One of the course's own by its name, or any other by its path."""
    own = course_assignments()
    if isinstance(name, str) and _plain(name) in own:
        path = own[_plain(name)]
    elif isinstance(name, str | Path) and Path(name).is_file():
        path = Path(name)
    else:
        raise InputError(f"there is no assignment {str(name)!r}: name one of {', '.join(own)}, or a TOML file")
    try:
        return _assignment(path)
    except InputError as error:
        raise InputError(str(error) if path.name in str(error) else f"{path.name}: {error}") from None
