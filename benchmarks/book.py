"""The book on loopback: how soon a chapter can be read and is live, and how fast it then answers.

Each visit has a new browser, with an empty cache. Python's own file server serves it, and compresses nothing.
"""

from __future__ import annotations

import statistics
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Locator, Page, Playwright, sync_playwright

from benchmarks.lite import build_lite, seconds_in_lite
from benchmarks.timing import figure, print_table, verdict
from polylab.book.paper.chromium import QUIET, require_chromium
from polylab.exercises.bank import find
from tests.browser.book.reading import ROOT, Reader, Server, build, served

VISITS = {
    "00-start-here": "01-polynomials-in-control",
    "07-polynomial-equations": "08-polynomial-matrices",
    "20-optimal-control": "21-robust-stability",
}
"""Chapters with a one-slider widget, and the page after each."""
IN_LITE = "07-polynomial-equations"
ROUNDS = 3
STOPWATCH = Path(__file__).with_name("stopwatch.js")
# A reader who follows a link to the first such widget, and moves its slider as soon as it is there.
FIRST_MOVE = """new MutationObserver((_, watcher) => {
  const widget = document.querySelector(".widget[data-recording]:has(.pl-explorer)");
  if (!widget || !document.querySelector("footer") || document.querySelector(".still")) return;
  watcher.disconnect();
  widget.scrollIntoView();
  const slider = widget.querySelector("input[type=range]");
  new MutationObserver((_, moves) => {
    moves.disconnect();
    const loads = [...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")];
    const bytes = loads.reduce((sum, load) => sum + load.transferSize, 0);
    requestAnimationFrame(() => setTimeout(() => (window.firstMove = [performance.now(), bytes])));
  }).observe(widget, { subtree: true, attributeFilter: ["data-frame"] });
  slider.value = slider.max;
  slider.dispatchEvent(new Event("input"));
  slider.dispatchEvent(new Event("pointerup"));
}).observe(document, { subtree: true, childList: true });
new MutationObserver(() => {
  if (document.documentElement.dataset.python === "live") window.liveAt = performance.now();
}).observe(document, { subtree: true, attributeFilter: ["data-python"] });"""
CHECK = """async ([widget, text]) => {
  const box = widget.querySelector("input");
  box.value = text;
  box.dispatchEvent(new Event("input"));
  const begun = performance.now();
  box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
  await new Promise((resolve) => new MutationObserver(() => {
    if (widget.querySelector("[data-verdict=correct]")) requestAnimationFrame(() => setTimeout(resolve));
  }).observe(widget, { subtree: true, childList: true, attributes: true }));
  return performance.now() - begun;
}"""


@contextmanager
def _new_page(playwright: Playwright) -> Iterator[Page]:
    with playwright.chromium.launch(executable_path=require_chromium(), args=QUIET) as browser:
        yield browser.new_context(viewport={"width": 1280, "height": 900}).new_page()


def _live_at(page: Page, after: float = 0) -> float:
    """Milliseconds, by the page's own clock."""
    script = f"window.liveAt > {after} && document.documentElement.dataset.python === 'live' && liveAt"
    return float(page.wait_for_function(script, polling=100).json_value())


def _visit(page: Page, server: Server, chapter: str) -> list[float]:
    """Seconds and megabytes to the first move, and seconds until it and the next page are live."""
    page.add_init_script(FIRST_MOVE)
    page.goto(f"{server.url}{chapter}.html")
    moved, size = page.wait_for_function("window.firstMove", polling=100).json_value()
    live = _live_at(page)
    turned = page.evaluate("document.querySelector('a[rel=next]').click(), performance.now()")
    page.wait_for_url(f"**/{VISITS[chapter]}.html")
    by_link = _live_at(page, turned) - turned
    page.wait_for_selector(".offline[data-state=ready]", state="attached", timeout=120_000)
    page.goto("about:blank")
    page.goto(f"{server.url}{VISITS[chapter]}.html")
    return [moved / 1000, size / 1e6, live / 1000, by_link / 1000, _live_at(page) / 1000]


def _opening_rows(playwright: Playwright, server: Server, lite: Server) -> Iterator[list[str]]:
    for chapter in VISITS:
        visits, in_lite = [], []
        for _ in range(ROUNDS):
            with _new_page(playwright) as page:
                visits.append(_visit(page, server, chapter))
            if chapter == IN_LITE:
                widgets = (ROOT / "course" / "chapters" / f"{chapter}.md").read_text(encoding="utf-8")
                count = sum(map(widgets.count, ("pl.widgets.", "pl.exercise(", "pl.explain(")))
                with _new_page(playwright) as page:
                    in_lite.append(seconds_in_lite(page, lite.url, count))
        moved, size, live, by_link, afresh = map(statistics.median, zip(*visits, strict=True))
        yield [f"{chapter}: a slider moves (s)", figure(moved), verdict("1", moved <= 1)]
        yield [f"{chapter}: downloaded by then (MB)", figure(size), verdict("1.5", size < 1.5)]
        yield [f"{chapter}: everything live (s)", figure(live), verdict("8", live <= 8)]
        yield [f"{chapter}: the next page, by its link (s)", figure(by_link), verdict("4", by_link <= 4)]
        yield [f"{chapter}: the next page, loaded afresh (s)", figure(afresh), verdict("4", afresh <= 4)]
        if in_lite:
            ratio = live / statistics.median(in_lite)
            yield [f"{chapter}: JupyterLite (s)", figure(statistics.median(in_lite)), ""]
            yield [f"{chapter}: the book's share of that", figure(ratio), verdict("0.5", ratio <= 0.5)]


def _frame_times(page: Page, control: Locator) -> list[float]:
    """Milliseconds from each press of an arrow key to the paint of its frame."""
    control.scroll_into_view_if_needed()
    control.focus()
    # A reader looks before she drags, and meanwhile frames are worked out ahead.
    page.wait_for_timeout(1500)
    is_slider = control.get_attribute("type") == "range"
    keys = ["ArrowLeft", "ArrowRight"]
    if is_slider and control.input_value() == "0":
        keys.reverse()
    times = []
    for key in [keys[0], keys[1]] * 8:
        page.keyboard.press(key)
        script = "stopwatch.painted > stopwatch.acted && stopwatch.painted - stopwatch.acted"
        times.append(float(page.wait_for_function(script, polling=40).json_value()))
    return times


def _drag_interval(page: Page, cell: Locator, handle: Locator) -> float:
    """Milliseconds from one frame to the next, while the pointer takes a handle about."""
    handle.hover()
    box = handle.bounding_box()
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    clock = "node => [performance.now(), Number(node.querySelector('[data-frame]').dataset.frame)]"
    page.mouse.down()
    begun, first = cell.evaluate(clock)
    # A handle snaps to a grid, and a move within one mesh gives no new frame. So the pointer takes long strides.
    for step in range(1, 81):
        page.mouse.move(x - 10 * (step % 5), y - 10 * (step % 3))
    ended, last = cell.evaluate(clock)
    page.mouse.up()
    return float((ended - begun) / (last - first))


def _answering_rows(playwright: Playwright, server: Server) -> Iterator[list[str]]:
    """Of every widget and exercise of the course."""
    sliders, handles, drags, checks = {}, {}, {}, {}
    chapters = sorted(path.stem for path in ROOT.glob("course/chapters/*.md"))
    with _new_page(playwright) as blank:
        reader = Reader(blank.context, server)
        page = reader.page
        page.add_init_script(path=STOPWATCH)
        reader.open("index.html").live()
        page.wait_for_selector(".offline[data-state=ready]", state="attached", timeout=120_000)
        for chapter in chapters:
            reader.follow(f"{chapter}.html").live()
            for number, cell in enumerate(page.locator(".cell:has(.pl-knobs)").all(), 1):
                function = cell.locator(".code pre").inner_text().partition("widgets.")[2].partition("(")[0]
                name = f"{chapter[:2]}.{number} {function}"
                if (slider := cell.locator(".pl-knob [type=range]").last).count():
                    sliders[name] = statistics.median(_frame_times(page, slider))
                if (handle := cell.locator(".pl-handle:not(.pl-clickable)").last).count():
                    handles[name] = statistics.median(_frame_times(page, handle))
                    drags[name] = _drag_interval(page, cell, handle)
            for widget in page.locator("[id^=exercise-]:has([aria-label='your answer'])").all():
                name = str(widget.get_attribute("id")).removeprefix("exercise-")
                widget.scroll_into_view_if_needed()
                checks[name] = page.evaluate(CHECK, [widget.element_handle(), find(name).problem.solution])
    for title, times, target in (
        ("a slider, from key to paint", sliders, 33),
        ("a handle, from key to paint", handles, 33),
        ("a dragged handle, from frame to frame", drags, 33),
        ("a check", checks, 100),
    ):
        median = statistics.median(times.values())
        slow = {name: time for name, time in times.items() if time > target}
        yield [f"{title}, median of {len(times)} (ms)", figure(median), verdict(str(target), median <= target)]
        yield [f"{title}, slowest (ms)", figure(max(times.values())), verdict(str(target), not slow)]
        if slow:
            yield [f"{title}, over the target", ", ".join(f"{name} {figure(time)}" for name, time in slow.items()), ""]


def main() -> None:
    header = ["What", "Measured", "Target"]
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        built = build(Path(scratch) / "book")
        assert built.returncode == 0, built.stderr
        (Path(scratch) / "lite").mkdir()
        with served(Path(scratch) / "book") as server, served(build_lite(Path(scratch) / "lite", IN_LITE)) as lite:
            print_table(header, _opening_rows(playwright, server, lite))
            print_table(header, _answering_rows(playwright, server))
