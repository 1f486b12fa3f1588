"""Each chapter in a new kernel: the time from its start to its end, and its peak resident memory. Needs Linux."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import nbformat

from benchmarks.kernel import ROOT, megabytes, value_after
from benchmarks.timing import print_table, verdict

SECONDS, MEGABYTES = 20, 300
STATUS = "__import__('pathlib').Path('/proc/self/status').read_text()"


def rows() -> Iterator[list[str]]:
    for path in sorted(ROOT.glob("notebooks/[0-9]*.ipynb")):
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            status = value_after(nbformat.read(path, 4).cells, STATUS, Path(folder))
            seconds, peak = time.perf_counter() - start, megabytes(status, "VmHWM")
        goal = verdict(f"{SECONDS} s, {MEGABYTES} MB", seconds <= SECONDS and peak <= MEGABYTES)
        yield [path.stem, f"{seconds:.1f}", f"{peak:.0f}", goal]


def main() -> None:
    print_table(["Chapter", "Time (s)", "Peak (MB)", "Target"], rows())
