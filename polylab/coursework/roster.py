"""The list of a class, as spreadsheets and course platforms save it."""

from __future__ import annotations

import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from polylab.coursework.assignment import canonical
from polylab.errors import InputError
from polylab.files import read_text

_IDS = ("studentid", "studentnumber", "sisuserid", "idnumber", "id", "userid", "username", "student")
_NAMES = (("name",), ("fullname",), ("studentname",), ("firstname", "lastname"), ("firstname", "surname"), ("student",))


class Person(NamedTuple):
    id: str
    name: str = ""


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def _table(text: str, wanted: tuple[str, ...]) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The headings and the numbered rows under them, by the separator that gives an ID among the most columns."""
    options = []
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        for index, (_, row) in enumerate(rows[:20]):
            if set(wanted) & set(keys := [_key(cell) for cell in row]):
                options.append((keys, rows[index + 1 :]))
                break
    return max(options, key=lambda option: len(option[0]), default=([], []))


def read_roster(path: Path, id_column: str | None = None) -> dict[str, Person]:
    """The people by canonical ID, in the roster's order."""
    wanted = _IDS if id_column is None else (_key(id_column),)
    if path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"{path.name} is a workbook: save the roster as CSV")
    try:
        headings, rows = _table(read_text(path), wanted)
    except csv.Error as error:
        raise InputError(f"{path.name} is not a CSV file: {error}") from None
    if not headings:
        raise InputError(
            f"{path.name} has no column headed {id_column or 'ID or Student ID'}: name the one with --id-column"
        )
    column = next(headings.index(key) for key in wanted if key in headings)
    names = next((keys for keys in _NAMES if all(k in headings and headings.index(k) != column for k in keys)), ())
    people: dict[str, Person] = {}
    for line, row in rows:
        cells = [*row, *[""] * len(headings)]
        given = re.sub(r"""^'|^="(.*)"$|^(\d+)[.,]0+$""", lambda found: found[1] or found[2] or "", cells[column])
        name = " ".join(" ".join(cells[headings.index(key)] for key in names).split())
        if not any(row) or _key(given) == headings[column] or _key(name) == "pointspossible":
            continue
        if not given or re.fullmatch(r"\d[.,]\d+E\+?\d+", given, re.IGNORECASE):
            fault = (
                f"a spreadsheet has rounded the ID to {given}: format the column as text"
                if given
                else "the ID is empty"
            )
            raise InputError(f"{path.name}, line {line}: {fault}")
        if any(row[len(headings) :]):
            raise InputError(f"{path.name}, line {line}: there are more cells than headings; is a comma not in quotes?")
        if people.setdefault(canonical(given), Person(given, name)).name != name:
            raise InputError(f"{path.name}, line {line}: the ID {given} stands twice, with different names")
    if not people:
        raise InputError(f"{path.name} lists nobody")
    return people
