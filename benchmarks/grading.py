"""The whole command on 500 submissions to each homework set, and on archives of very large members."""

from __future__ import annotations

import csv
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.timing import print_table, verdict
from polylab.coursework.assignment import course_assignments, load
from polylab.coursework.sheet import Sheet

STUDENTS, TARGET = 500, 60
LARGE_MEMBERS, BULK = 560, 3_900_000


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


def large_members(scratch: Path) -> dict[str, bytes]:
    """One of each sort, just within the size of a homework file. STUDENT stands for the ID."""
    sheet = Sheet(load("hw1"), "STUDENT", scratch)
    sheet[0].submit("s")
    record = json.loads(sheet.path.read_text())
    ((problem, answer),) = record["answers"].items()

    def with_answers(answers: dict[str, object]) -> bytes:
        return json.dumps(record | {"answers": answers}).encode()

    return {
        "a long answer": with_answers({problem: answer | {"text": "1" * BULK}}),
        "a long history": with_answers({problem: answer | {"earlier": [f"{n:3900}" for n in range(1000)]}}),
        "1,000 answers": with_answers({str(n): answer | {"text": "1" * 3800} for n in range(1000)}),
        "no homework": b"%PDF" + bytes(BULK),
    }


def peak_memory(command: list[str]) -> float:
    """In MB, of the command and its children together, sampled every 50 ms."""
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
        time.sleep(0.05)
    if process.returncode:
        raise RuntimeError("grading failed")
    return peak / 1e6


def large_rows() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as scratch:
        source, out = Path(scratch, "all.zip"), Path(scratch, "grades.csv")
        for sort, member in large_members(Path(scratch)).items():
            with zipfile.ZipFile(source, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                archive.write(next(Path(scratch).glob("hw1-*.json")), "ordinary.json")
                for number in range(LARGE_MEMBERS):
                    archive.writestr(f"{number}.json", member.replace(b"STUDENT", b"S%d" % number))
            peak = peak_memory([sys.executable, "-m", "polylab", "grade", str(source), "--out", str(out)])
            graded = len(out.read_text(encoding="utf-8-sig").splitlines()) - 1
            yield [sort, str(graded), f"{peak:.0f}"]


def main() -> None:
    print_table(["Set", "Seconds", "Share of a minute", "Target"], rows())
    print_table(["Each member holds", "Students graded", "Peak memory (MB)"], large_rows())
