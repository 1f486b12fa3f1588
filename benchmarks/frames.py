"""The kernel's work for a frame of each widget: the mathematics, and then encoding the marks and the text as JSON."""

from __future__ import annotations

import json
import statistics
import time
from collections.abc import Iterator

from benchmarks.timing import ms, print_table, verdict
from benchmarks.widgets import WIDGETS, move
from polylab.panels.frames import encode
from polylab.scenes.scene import Scene

ENCODING = 0.0005
FRAMES = 41


def _frame(scene: Scene, share: float) -> tuple[float, float, int]:
    """Seconds for the mathematics and for the encoding, and the bytes."""
    move(scene, share)
    start = time.perf_counter()
    report = scene.render()
    middle = time.perf_counter()
    text = json.dumps(encode(scene, report))
    return middle - start, time.perf_counter() - middle, len(text)


def rows() -> Iterator[list[str]]:
    for name, make in WIDGETS.items():
        scene = make()._panel.scene
        frames = [_frame(scene, number / (FRAMES - 1)) for number in range(FRAMES)]
        mathematics, encoding, size = map(statistics.median, zip(*frames, strict=True))
        goal = verdict(f"{1e3 * ENCODING} ms", encoding <= ENCODING)
        yield [f"`{name}`", ms(mathematics), ms(encoding), f"{size / 1e3:.0f}", goal]


def main() -> None:
    print_table(["Widget", "Mathematics (ms)", "Encoding (ms)", "Size (kB)", "Target"], rows())
