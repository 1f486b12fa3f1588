"""Each student's answers, from all of that student's files. Only one file at a time is held whole."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from polylab.coursework.assignment import canonical
from polylab.coursework.inbox import handed_in
from polylab.coursework.record import Answer, Record
from polylab.coursework.salvage import read_or_salvage
from polylab.errors import InputError
from polylab.exercises.problem import LONGEST_ANSWER

Notes = list[tuple[str, str]]
"""The name of a file or of a student, and what is the matter."""
_LONGEST_NAME = 200


class Submission(NamedTuple):
    """`file` names the files that the answers came from. `remarks` tell what else bears on the grade."""

    file: str
    record: Record
    remarks: tuple[str, ...] = ()


class _File(NamedTuple):
    name: str
    record: Record
    damage: str
    strays: str = ""
    """The problems that it answers and the assignment lacks."""


def _homework_files(source: Path, notes: Notes, ignored: Collection[Path]) -> Iterator[_File]:
    for item in handed_in(source, ignored):
        try:
            if item.fault:
                raise InputError(item.fault)
            record, damage = read_or_salvage(item.content)
        except InputError as error:
            if not item.is_litter:
                notes.append((item.name, str(error)))
        else:
            yield _File(item.name, record, damage)


def _nothing_found(wanted: str, source: Path, notes: Notes) -> InputError:
    lines = [f"there is no {wanted} in {source}, so nothing was written"]
    lines += [f"  {name}: {matter}" for name, matter in notes[:20]]
    if len(notes) > 20:
        lines.append(f"  and {len(notes) - 20} more")
    return InputError("\n".join(lines))


def commonest_assignment(source: Path, ignored: Collection[Path] = ()) -> str:
    """The name of the one that most students have answered."""
    notes: Notes = []
    students = defaultdict(set)
    for file in _homework_files(source, notes, ignored):
        students[file.record.assignment[:_LONGEST_NAME]].add(canonical(file.record.student))
    if not students:
        raise _nothing_found("homework file", source, notes)
    return max(students, key=lambda name: len(students[name]))


def _slim(file: _File, assignment: str, problems: Collection[str] | None) -> _File:
    """With only what grading needs, so that its size is bounded by the assignment's and not by the file's."""
    answers = file.record.answers
    wanted = answers.keys() if problems is None else answers.keys() & problems
    # One character past the limit is enough for the checker to refuse the text.
    kept = {
        problem: Answer(answer.text[: LONGEST_ANSWER + 1], answer.variant[:_LONGEST_NAME], answer.time)
        for problem, answer in answers.items()
        if problem in wanted
    }
    student = file.record.student
    if len(student) > _LONGEST_NAME:
        student = canonical(student)
    strays = ", ".join(sorted(answers.keys() - wanted))[:_LONGEST_NAME]
    return _File(file.name, Record(assignment, student, kept), file.damage, strays)


def _merged(files: list[_File], notes: Notes) -> Submission:
    """For each problem, the latest answer in any of one student's files."""
    # Where files hold the same answer, the first gives it: a whole one, the newest, the fullest, the plainest name.
    files = sorted(files, key=lambda file: (len(file.name), file.name))
    files.sort(key=lambda file: (not file.damage, file.record.time, len(file.record.answers)), reverse=True)
    record = replace(files[0].record, answers={})
    origins = {}
    for place, file in enumerate(files):
        for problem, answer in file.record.answers.items():
            if record.take(problem, answer):
                origins[problem] = place
    used = [files[place] for place in sorted(set(origins.values()))] or files[:1]
    names = "; ".join(file.name for file in used)

    remarks = [f"merged from {len(used)} files, with the latest answer to each problem"] if len(used) > 1 else []
    for file in files:
        if file.damage:
            notes.append((file.name, file.damage))
        elif not any(file is each for each in used):
            is_same = file.record.answers == files[0].record.answers
            relation = "a duplicate of" if is_same else "an older file of the student in"
            notes.append((file.name, f"it is {relation} {names}, which was graded"))
    if any(file.damage for file in files):
        remarks.append("a damaged file may have held more answers")
    if used[0].strays:
        remarks.append(f"it answers problems that the assignment does not have: {used[0].strays}")
    return Submission(names, record, tuple(remarks))


def collect(
    source: Path,
    assignment: str | None,
    notes: Notes,
    problems: Collection[str] | None = None,
    ignored: Collection[Path] = (),
) -> tuple[str, dict[str, Submission]]:
    """The assignment, by default the commonest, and each student's answers to its `problems`, by canonical ID.

    Every file that is not graded is added to `notes`, with the reason. To find nobody is an `InputError`.
    """
    assignment = assignment or commonest_assignment(source, ignored)
    files = defaultdict(list)
    for file in _homework_files(source, notes, ignored):
        if file.record.assignment == assignment:
            files[canonical(file.record.student)].append(_slim(file, assignment, problems))
        else:
            notes.append((file.name, f"it answers {file.record.assignment[:60]}, not {assignment}"))
    if not files:
        raise _nothing_found(f"homework file for {assignment}", source, notes)
    return assignment, {student: _merged(own, notes) for student, own in files.items()}
