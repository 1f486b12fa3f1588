"""The memory of a kernel, and of the page, before and after 2,000 frames of each widget. Needs Linux and Chromium.

In the kernel hardly a position comes twice, so a cache without a bound would show. The first 300 frames are a warm-up.
"""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterator
from itertools import count, islice, pairwise
from pathlib import Path

from flint import fmpq
from playwright.sync_api import CDPSession, sync_playwright

from benchmarks.kernel import PATH, megabytes, value_after
from benchmarks.timing import print_table, verdict
from benchmarks.widgets import WIDGETS, longest_slider
from polylab.book.paper.chromium import QUIET, find_chromium
from polylab.panels.session import Session
from polylab.widgets.explorer import Explorer
from tests.browser.bare import Bare

WARM_UP, FRAMES = 300, 2000
FLAT = 5
"""Megabytes. Keeping each frame would take several times as many."""
IN_THE_PAGE = ("synthesis", "magnitude", "pole_placement", "realization")
"""A machine, a surface, handles and a diagram."""
MOVES = """async (control, count) => {
  const shown = control.closest(".polylab");
  for (let number = 0; number < count; number++) {
    const before = shown.dataset.frame;
    if (control.type === "range") {
      control.value = (control.valueAsNumber + 1) % (Number(control.max) + 1);
      control.dispatchEvent(new Event("input"));
    } else {
      control.dispatchEvent(new KeyboardEvent("keydown", { key: number % 20 < 10 ? "ArrowLeft" : "ArrowRight" }));
    }
    do await new Promise(requestAnimationFrame);
    while (shown.dataset.frame === before);
  }
}"""


def _frame(widget: Explorer, session: Session, number: int) -> None:
    share = fmpq(1 + number * 1009 % 9972, 9973)
    scene = widget._panel.scene
    if found := longest_slider(scene):
        name, knob = found
        change = {"do": "turn", "knob": name, "value": str(knob.low + share * (knob.high - knob.low))}
    else:
        left, right, _, top = scene.plots[0].view
        point = [left + float(share) * (right - left), top / 3]
        change = {"do": "drag", "plot": 0, "handle": len(scene.plots[0].handles) - 1, "point": point, "byKey": False}
    event = {"number": number + 1, "part": widget._panel.id, "value": change}
    session.hear({"page": "benchmark", "serial": -1, "events": [event]})
    assert widget._panel.drawn.failure is None
    assert session.failure is None


def readings(name: str) -> list[float]:
    """Called in the kernel. Where memory grows, 2,000 more frames show whether that was a bounded cache filling up."""
    widget, numbers, found = WIDGETS[name](), count(), list[float]()
    # Replies are encoded and dropped. With no page to wait for each, they would pile up in the kernel's socket.
    session = Session(widget._panel, json.dumps)
    for frames in (WARM_UP, FRAMES, FRAMES):
        if len(found) < 2 or found[1] - found[0] > FLAT / 2:
            for number in islice(numbers, frames):
                _frame(widget, session, number)
            found.append(megabytes(Path("/proc/self/status").read_text(), "VmRSS"))
    return found


def rows() -> Iterator[list[str]]:
    for name in WIDGETS:
        with tempfile.TemporaryDirectory() as folder:
            found = value_after([], f"{PATH}\nfrom benchmarks.memory import readings\nreadings({name!r})", Path(folder))
        growth = [*(f"{after - before:+.1f}" for before, after in pairwise(found)), ""][:2]
        yield [f"`{name}`", f"{found[0]:.0f}", *growth, verdict(f"{FLAT} MB", found[1] - found[0] < FLAT)]


def _page_use(inspector: CDPSession) -> tuple[float, int]:
    """The megabytes of the script's heap, and the number of nodes, after a collection."""
    inspector.send("HeapProfiler.collectGarbage")
    return inspector.send("Runtime.getHeapUsage")["usedSize"] / 1e6, inspector.send("Memory.getDOMCounters")["nodes"]


def page_rows() -> Iterator[list[str]]:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET).new_page()
        bare = Bare(page)
        inspector = page.context.new_cdp_session(page)
        for name in IN_THE_PAGE:
            control = bare.show(WIDGETS[name]()).locator(".pl-knob [type=range], .pl-handle").first
            control.focus()
            uses = []
            for frames in (WARM_UP, FRAMES):
                control.evaluate(MOVES, frames)
                uses.append(_page_use(inspector))
            (heap, nodes), (later_heap, later_nodes) = uses
            goal = verdict(f"{FLAT} MB", later_heap - heap < FLAT)
            yield [f"`{name}`", f"{heap:.1f}", f"{later_heap - heap:+.1f}", str(nodes), str(later_nodes), goal]


def main() -> None:
    print_table(["Widget", "Before (MB)", "2,000 frames (MB)", "2,000 more (MB)", "Target"], rows())
    print_table(["In the page", "Heap (MB)", "2,000 frames (MB)", "Nodes before", "Nodes after", "Target"], page_rows())
