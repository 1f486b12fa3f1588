"""A widget in JupyterLab in Chromium, against `ipywidgets.interact` drawing the same figure.

A move is an arrow key on the slider, and is timed until the last of the pictures has changed: that is one frame and one
round trip. A drag lasts two seconds and is released in motion; its lag runs from the release to the last change.
"""

from __future__ import annotations

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.kernel import PATH
from benchmarks.timing import print_table, verdict
from tests.browser.lab import DELAY, QUIET, Notebook, find_chromium, launched, write_notebook

NAMES = ("coefficients", "feedback_loop, gain", "magnitude", "roots")
DELAYS = (0, 100)
"""Milliseconds added to each message, so twice to a round trip."""
ROUNDS = 5
SETUP = f"""{PATH}
%matplotlib inline
%config InlineBackend.figure_formats = ["png"]
from benchmarks.frames import WIDGETS, interact_on"""


def _settled(page: Any) -> float:
    """Milliseconds from the last action to the last picture, once none has come for a while."""
    page.wait_for_function(
        "performance.now() - Math.max(stopwatch.shown, stopwatch.acted) > 700 + 2 * messageDelay", polling=100
    )
    return float(page.evaluate("stopwatch.shown - stopwatch.acted"))


def move(page: Any, handle: Any) -> float:
    handle.focus()
    at_end = handle.get_attribute("aria-valuenow") == (handle.get_attribute("aria-valuemax") or "no end")
    page.keyboard.press("ArrowLeft" if at_end else "ArrowRight")
    page.wait_for_function("stopwatch.shown > stopwatch.acted", polling=100)
    return _settled(page)


def _centre(handle: Any) -> tuple[float, float]:
    handle.hover()
    box = handle.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page: Any, handle: Any, home: float, number: int) -> float:
    """The lag. The pointer goes to and fro on the right of `home`, at up to 60 events a second."""
    y = _centre(handle)[1]
    page.mouse.down()
    start, step = time.perf_counter(), 0
    while time.perf_counter() < start + 2 + 0.043 * number:  # so that releases fall all through a round trip
        step += 1
        page.mouse.move(home + 4 * (15 - abs(step % 30 - 15)), y)
        time.sleep(max(start + step / 60 - time.perf_counter(), 0))
    page.mouse.up()
    return max(_settled(page), 0)


def _compare(page: Any, homes: list[tuple[Any, float]]) -> list[str]:
    """The two sides take turns, and so do moves and drags."""
    moves, lags = ([[], []] for _ in range(2))
    for number in range(ROUNDS):
        for side, (handle, home) in enumerate(homes):
            moves[side].append(move(page, handle))
            lags[side].append(drag(page, handle, home, number))
    (our_move, their_move), (our_lag, their_lag) = map(statistics.median, moves), map(statistics.median, lags)
    figures = (our_move, their_move, our_lag, max(lags[0]), their_lag, max(lags[1]))
    cells = "{:.0f}|{:.0f}|{:.0f} ({:.0f})|{:.0f} ({:.0f})".format(*figures).split("|")
    return [*cells, verdict("lag ≤ move", our_lag <= our_move)]


def rows() -> Iterator[list[str]]:
    chromium = find_chromium()
    assert chromium, "put chromium on the path, or name it in POLYLAB_CHROMIUM"
    with tempfile.TemporaryDirectory() as scratch, launched(Path(scratch)) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        for number, name in enumerate(NAMES):
            cells = [SETUP, f"widget = WIDGETS[{name!r}]()\nwidget", "interact_on(widget)"]
            page = browser.new_page(viewport={"width": 1400, "height": 1700})
            for script in (DELAY, Path(__file__).with_name("stopwatch.js")):
                page.add_init_script(path=script)
            notebook = Notebook(page, server, write_notebook(server.folder / f"timed-{number}.ipynb", cells).name)
            notebook.run_all()
            ours = notebook.panel.locator(".polylab").locator(".noUi-handle, .pl-handle").last
            theirs = notebook.panel.locator(".widget-interact .noUi-handle")
            homes = [(handle, _centre(handle)[0]) for handle in (ours, theirs)]
            for delay in DELAYS:
                page.evaluate(f"messageDelay = {delay}")
                yield [f"`{name}`", str(delay), *_compare(page, homes)]
            notebook.menu("Kernel", "Shut Down Kernel")
            page.close()


def main() -> None:
    header = ["Widget", "Delay", "Move", "`interact`", "Lag (longest)", "`interact`", "Target"]
    print("\nAll in milliseconds; medians.")
    print_table(header, rows())
