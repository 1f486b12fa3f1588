"""The whole command on 500 submissions to each homework set."""

from __future__ import annotations

import csv
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import print_table, verdict
from polylab.coursework.assignment import course_assignments, load
from polylab.coursework.sheet import Sheet

STUDENTS, TARGET = 500, 60


def rows() -> Iterator[list[str]]:
    for name in course_assignments():
        with tempfile.TemporaryDirectory() as scratch:
            folder, out, assignment, scores = Path(scratch, "in"), Path(scratch, "grades.csv"), load(name), 0.0
            for number in range(STUDENTS):
                sheet = Sheet(assignment, f"S{number}", folder)
                for place, task in enumerate(sheet):
                    task.submit(task._variant.exercise.problem.solution if (number + place) % 4 else "s + 1")
                scores += sheet.score
            start = time.perf_counter()
            command = [sys.executable, "-m", "polylab", "grade", str(folder), "--out", str(out)]
            subprocess.run(command, check=True, capture_output=True)
            seconds = time.perf_counter() - start
            with out.open(encoding="utf-8-sig", newline="") as stream:
                if sum(float(row["total"]) for row in csv.DictReader(stream)) != scores:
                    raise RuntimeError(f"the grades for {name} differ from the scores that the students saw")
        yield [name, f"{seconds:.1f}", f"{seconds / TARGET:.2f}", verdict("below 1", seconds < TARGET)]


def main() -> None:
    print_table(["Set", "Seconds", "Share of a minute", "Target"], rows())
