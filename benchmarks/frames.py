"""The kernel's work for a frame of each widget: the mathematics, encoding the marks, and writing the formulas."""

from __future__ import annotations

import json
import statistics
import time
from collections.abc import Iterator
from itertools import pairwise

from benchmarks.timing import ms, print_table, verdict
from benchmarks.widgets import WIDGETS, move
from polylab.panels.frames import encode_marks, encode_report
from polylab.scenes.scene import Scene

ENCODING = 0.0005
FRAMES = 41


def _frame(scene: Scene, share: float) -> list[float]:
    """Seconds for each of the three, and then the bytes."""
    move(scene, share)
    times = [time.perf_counter()]
    report = scene.render()
    times.append(time.perf_counter())
    marks = json.dumps(encode_marks(scene))
    times.append(time.perf_counter())
    formulas = json.dumps(encode_report(report))
    times.append(time.perf_counter())
    return [*(end - start for start, end in pairwise(times)), len(marks) + len(formulas)]


def rows() -> Iterator[list[str]]:
    for name, make in WIDGETS.items():
        scene = make()._panel.scene
        frames = [_frame(scene, number / (FRAMES - 1)) for number in range(FRAMES)]
        mathematics, marks, formulas, size = map(statistics.median, zip(*frames, strict=True))
        goal = verdict(f"{1e3 * ENCODING} ms", marks <= ENCODING)
        yield [f"`{name}`", ms(mathematics), ms(marks), ms(formulas), f"{size / 1e3:.0f}", goal]


def main() -> None:
    print_table(["Widget", "Mathematics (ms)", "Marks (ms)", "Formulas (ms)", "Size (kB)", "Target for marks"], rows())
