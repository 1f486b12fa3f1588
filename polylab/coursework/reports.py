"""What grading writes: the table of grades, a summary of the class, and feedback for each student."""

from __future__ import annotations

import csv
import html
import io
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from polylab.coursework.assignment import Assignment, canonical
from polylab.coursework.grading import Grade
from polylab.coursework.store import file_stem
from polylab.coursework.submissions import Notes
from polylab.exercises.feedback import Verdict
from polylab.files import unused, write_atomically
from polylab.notation import mathml

_STYLE = (
    "body{font:16px/1.5 sans-serif;max-width:60em;margin:2em auto;padding:0 1em}table{border-collapse:collapse}"
    "td,th{padding:.3em .8em;border-bottom:1px solid #ccc;text-align:left;vertical-align:top}"
    "pre{white-space:pre-wrap;background:#8882;padding:.4em}.pl-matrix{border-inline:1px solid;border-radius:4px}"
)


def _text_cell(text: str) -> str:
    """So that a spreadsheet does not take it for a formula."""
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") or text[:1] in ("\t", "\r", "\n") else text


def _maximum(assignment: Assignment) -> float:
    return sum(entry.points for entry in assignment.entries)


def table(assignment: Assignment, grades: Sequence[Grade]) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(
        ["student", "name", "total", "maximum", *(_text_cell(e.id) for e in assignment.entries), "file", "notes"]
    )
    for grade in grades:
        pairs = zip(assignment.entries, grade.marks, strict=True)
        notes = "; ".join(
            filter(None, [grade.remark, *(f"{e.id}: {mark.trouble}" for e, mark in pairs if mark.trouble)])
        )
        numbers = [f"{x:g}" for x in (grade.total, _maximum(assignment), *(mark.points for mark in grade.marks))]
        writer.writerow([*map(_text_cell, grade.person), *numbers, _text_cell(grade.file), _text_cell(notes)])
    return stream.getvalue()


def _page(title: str, body: Iterable[str]) -> str:
    head = f'<meta charset="utf-8"><title>{html.escape(title)}</title><style>{_STYLE}</style>'
    content = f"<h1>{html.escape(title)}</h1>\n{''.join(body)}"
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{content}</body></html>\n'


def _rows(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in rows]
    return (
        "<table>\n<tr>" + "</tr>\n<tr>".join(["".join(f"<th>{x}</th>" for x in headings), *lines]) + "</tr></table>\n"
    )


def summary(assignment: Assignment, grades: Sequence[Grade], notes: Notes) -> str:
    handed_in = [grade for grade in grades if grade.file]
    count, rows = len(handed_in) or 1, []
    for n, entry in enumerate(assignment.entries):
        marks = [grade.marks[n] for grade in handed_in]
        verdicts, slips = Counter(mark.verdict for mark in marks), Counter(mark.slip for mark in marks if mark.slip)
        shares = [f"{verdicts[v] / count:.0%}" for v in (Verdict.CORRECT, Verdict.ALMOST, Verdict.UNANSWERED)]
        rows.append([f"{n + 1}. {entry.id}", *shares, ", ".join(f"{slip} ({k})" for slip, k in slips.most_common(3))])
    mean = sum(grade.total for grade in handed_in) / count
    body = [
        f"<p>Handed in: {len(handed_in)} of {len(grades)}. Their mean is {mean:.1f} of {_maximum(assignment):g} "
        f"points.</p>"
    ]
    body.append(_rows(["Problem", "Correct", "Almost", "Unanswered", "Commonest slips"], rows))
    return _page(
        assignment.title, body + (["<h2>To look at</h2>", _rows(["File or student", "Matter"], notes)] if notes else [])
    )


def feedback(assignment: Assignment, grade: Grade) -> str:
    body = [f"<p>{html.escape(' '.join(grade.person))}: {grade.total:g} of {_maximum(assignment):g} points.</p>\n"]
    for number, (entry, mark) in enumerate(zip(assignment.entries, grade.marks, strict=True), 1):
        body += [
            f"<h2>Problem {number}: {mark.points:g} of {entry.points:g}</h2>",
            mathml.from_markdown(mark.statement),
        ]
        body += [f"<pre>{html.escape(mark.answer[:2000])}</pre>"] if mark.answer else []
        if mark.is_for_another_variant:
            body.append("<p>This answer was given to another variant of the problem than the one above.</p>")
        body.append(f"<p><b>{mark.verdict.capitalize()}.</b> {html.escape(mark.message)}</p>\n")
    return _page(assignment.title, body)


class Outputs(NamedTuple):
    table: Path
    summary: Path
    feedback: Path

    @classmethod
    def beside(cls, table: Path) -> Outputs:
        return cls(table, table.with_name(f"{table.stem}-summary.html"), table.with_name(f"{table.stem}-feedback"))


def _keep_a_copy(path: Path, new_content: bytes) -> Path | None:
    """The table that is there may hold another set's grades, or marks that were entered by hand."""
    old_content = path.read_bytes() if path.is_file() else b""
    if old_content in (b"", new_content):
        return None
    copy = unused(path, "old")
    write_atomically(copy, old_content)
    return copy


def write_reports(outputs: Outputs, assignment: Assignment, grades: Sequence[Grade], notes: Notes) -> Path | None:
    """Returns where the table that was replaced is kept, if it differed."""
    content = table(assignment, grades).encode("utf-8-sig", "replace")
    copy = _keep_a_copy(outputs.table, content)
    write_atomically(outputs.table, content)
    write_atomically(outputs.summary, summary(assignment, grades, notes).encode(errors="replace"))
    for grade in (grade for grade in grades if grade.file):
        name = file_stem(assignment.name, canonical(grade.person.id))
        write_atomically(outputs.feedback / f"{name}.html", feedback(assignment, grade).encode(errors="replace"))
    return copy
