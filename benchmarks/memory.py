"""The resident memory of a kernel before and after 2,000 frames of each plotting widget. Needs Linux.

No position comes twice, so a cache without a bound would show. The first 300 frames are left out, as a warm-up.
"""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from itertools import count, islice, pairwise
from pathlib import Path
from typing import Any

from flint import fmpq

from benchmarks.frames import WIDGETS, last_slider
from benchmarks.kernel import PATH, megabytes, value_after
from benchmarks.timing import print_table, verdict

WARM_UP, FRAMES = 300, 2000
FLAT = 5
"""Megabytes. Keeping the image of each frame would take several times as many."""


def _frame(widget: Any, number: int) -> None:
    share = fmpq(1 + number * 1009 % 9972, 9973)
    if name := last_slider(widget):
        knob = widget._controls[name].knob
        widget._controls[name].readout.value = str(knob.low + share * (knob.high - knob.low))
    else:
        picture = widget._pictures[0]
        picture.pointer = [len(picture.handles) - 1, 0.3 + 0.4 * float(share), 0.3, False, number]
    assert widget._failure is None


def readings(name: str) -> list[float]:
    """Called in the kernel. Where memory grows, 2,000 more frames show whether that was a bounded cache filling up."""
    widget, numbers, found = WIDGETS[name](), count(), list[float]()
    for frames in (WARM_UP, FRAMES, FRAMES):
        if len(found) < 2 or found[1] - found[0] > FLAT / 2:
            for number in islice(numbers, frames):
                _frame(widget, number)
            found.append(megabytes(Path("/proc/self/status").read_text(), "VmRSS"))
    return found


def rows() -> Iterator[list[str]]:
    for name in WIDGETS:
        with tempfile.TemporaryDirectory() as folder:
            found = value_after([], f"{PATH}\nfrom benchmarks.memory import readings\nreadings({name!r})", Path(folder))
        growth = [*(f"{after - before:+.1f}" for before, after in pairwise(found)), ""][:2]
        yield [f"`{name}`", f"{found[0]:.0f}", *growth, verdict(f"{FLAT} MB", found[1] - found[0] < FLAT)]


def main() -> None:
    print_table(["Widget", "Before (MB)", "2,000 frames (MB)", "2,000 more (MB)", "Target"], rows())
