"""Every widget in JupyterLab in Chromium, against `ipywidgets.interact` drawing the same figure.

A move is an arrow key on a slider or a handle, and is timed until the new picture has been painted. A slider is timed
once its frames have come ahead. A handle always waits for Python, so its time is that of a slider without them.
"""

from __future__ import annotations

import statistics
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Locator, Page, expect, sync_playwright

from benchmarks.kernel import PATH
from benchmarks.timing import print_table, verdict
from benchmarks.widgets import WIDGETS, longest_slider
from polylab.book.paper.chromium import QUIET, find_chromium
from tests.browser.lab import DELAY, Notebook, launched, write_notebook

MEDIAN, LONGEST = 20, 50
"""Milliseconds."""
SLOW_LINE = 100
"""Milliseconds added to each message, so twice to a round trip."""
OUR_MOVES, THEIR_MOVES = 16, 3
SETUP = f"""{PATH}
%matplotlib inline
%config InlineBackend.figure_formats = ["png"]
from benchmarks.widgets import WIDGETS, interact_on"""
FRAMES = """clock => new Promise(resolve => {
  const frames = [];
  const tick = now => (frames.push([now, clock.textContent]) > 180 ? resolve(frames) : requestAnimationFrame(tick));
  requestAnimationFrame(tick);
})"""


@contextmanager
def timed_notebook() -> Iterator[Notebook]:
    """Its second cell shows the widget `name`, and its third the `interact`."""
    chromium = find_chromium()
    assert chromium, "put chromium on the path, or name it in POLYLAB_CHROMIUM"
    with tempfile.TemporaryDirectory() as scratch, launched(Path(scratch)) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": 1000})
        for script in (DELAY, Path(__file__).with_name("stopwatch.js")):
            page.add_init_script(path=script)
        cells = [SETUP, "widget = WIDGETS['roots']()\nwidget", "interact_on(widget)"]
        yield Notebook(page, server, write_notebook(server.folder / "timed.ipynb", cells).name)


def show(notebook: Notebook, name: str) -> Locator:
    notebook.panel.locator(".cm-content").nth(1).fill(f"widget = WIDGETS[{name!r}]()\nwidget")
    notebook.menu("Edit", "Clear Outputs of All Cells")
    notebook.run_all()
    return notebook.widget("WIDGETS[")


def _moves(page: Page, control: Locator, count: int, pause: int) -> list[float]:
    """To and fro. The pauses differ, so that the keys fall all through the time between two frames of the screen."""
    control.focus()
    times = []
    for number in range(count):
        if control.evaluate("node => node.matches('.pl-clickable')"):
            page.keyboard.press("Enter")
        else:
            page.keyboard.press("ArrowLeft" if number % 8 >= 4 else "ArrowRight")
        page.wait_for_timeout(pause + 3 * number % 17)
        page.wait_for_function("stopwatch.painted > stopwatch.acted", polling=100)
        times.append(page.evaluate("stopwatch.painted - stopwatch.acted"))
    return times


def _summary(times: list[float]) -> str:
    return f"{statistics.median(times):.0f} ({max(times):.0f})"


def _meets_target(times: list[float]) -> bool:
    return statistics.median(times) <= MEDIAN and max(times) <= LONGEST


def _row(notebook: Notebook, name: str) -> list[str]:
    page = notebook.page
    widget = show(notebook, name)
    slider = longest_slider(WIDGETS[name]()._panel.scene)
    control = widget.get_by_role("slider", name=slider[1].label.text, exact=True) if slider else None
    ours, theirs = [], []
    for delay in (0, SLOW_LINE):
        page.evaluate(f"messageDelay = {delay}")
        widget.get_by_role("button", name="Reset").click()
        page.wait_for_timeout(300 + 2 * delay)
        if control:
            control.focus()
            expect(control).to_have_attribute("data-ahead", "all")
        ours.append(_moves(page, control or widget.locator(".pl-handle").last, OUR_MOVES, 60))
        other = notebook.panel.locator(".widget-interact .noUi-handle")
        theirs.append(statistics.median(_moves(page, other, THEIR_MOVES, 500 + 2 * delay)))
    page.evaluate("messageDelay = 0")
    # A handle can go anywhere in the plane, so no frames can be sent ahead for it.
    goal = verdict(f"{MEDIAN} ({LONGEST})", all(map(_meets_target, ours))) if control else "a handle"
    return [f"`{name}`", _summary(ours[0]), f"{theirs[0]:.0f}", _summary(ours[1]), f"{theirs[1]:.0f}", goal]


def _machine_row(notebook: Notebook, name: str) -> list[str]:
    page = notebook.page
    widget = show(notebook, name)
    expect(widget.locator("[data-ahead=some]")).to_have_count(0)
    page.wait_for_timeout(1500)
    sent = page.evaluate("stopwatch.sent")
    times, clocks = zip(*widget.locator(".pl-clock").evaluate(FRAMES), strict=True)
    assert len(set(clocks)) > 10, "the machine stood still"
    rate = 1000 * (len(times) - 1) / (times[-1] - times[0])
    messages = page.evaluate("stopwatch.sent") - sent
    return [f"`{name}`", f"{rate:.1f}", str(messages), verdict("60, 0", round(rate) >= 60 and not messages)]


def main() -> None:
    with timed_notebook() as notebook:
        print("\nIn milliseconds: the median, and the longest.")
        header = ["Widget", "No delay", "`interact`", f"{SLOW_LINE} ms each way", "`interact`", "Target"]
        print_table(header, (_row(notebook, name) for name in WIDGETS))
        machines = [name for name, make in WIDGETS.items() if make()._panel.scene.stage]
        header = ["Machine of", "Frames a second", "Messages", "Target"]
        print_table(header, (_machine_row(notebook, name) for name in machines))
