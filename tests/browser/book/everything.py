"""Moves every widget and solves every exercise of the book in Chromium, and compares with this Python's results.

    python -m tests.browser.book.everything [--book FOLDER] [PAGE ...]

Without --book it builds the book first. A PAGE is the start of a name, such as 07, homework or demos.
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

import polylab as pl
from polylab.book.paper.chromium import QUIET, require_chromium
from polylab.exercises.bank import find
from tests.browser.book.kernel import replay
from tests.browser.book.reading import Reader, answer, build, served
from tests.browser.lab import drag

STUDENT = "A123"
# What a reader can read off a widget, without the clock of its machine.
WORDS = """node => [...node.querySelectorAll(".pl-html, .pl-report, .pl-readout input")]
  .map(part => part.checkVisibility() ? part.value ?? part.textContent : "")"""


def _use_recordings(reader):
    """Leaves each recorded widget at its far end. Gives what each then shows."""
    shown = []
    for widget in reader.page.locator(".widget[data-recording]").all():
        slider = widget.locator(".pl-knob input[type=range]")
        slider.scroll_into_view_if_needed()
        before = widget.evaluate(WORDS)
        key = "Home" if slider.input_value() == slider.get_attribute("max") else "End"
        if slider.get_attribute("max") != "0":
            slider.press(key)
            reader.page.wait_for_function(
                f"([node, before]) => String(({WORDS})(node)) !== String(before)", arg=[widget.element_handle(), before]
            )
        shown.append((widget, widget.element_handle().query_selector(".polylab"), widget.evaluate(WORDS)))
    return shown


def _move_sliders(reader, widget, counts):
    for slider in widget.locator(".pl-knob input[type=range]").all():
        last = int(slider.get_attribute("max"))
        is_trace = slider.get_attribute("aria-label") == "step"
        for tick in range(last + 1) if is_trace else (0, last, last // 3, last // 2):
            slider.fill(str(tick))
            # At the release Python is told, even if the page had the frame.
            slider.dispatch_event("pointerup")
            reader.rest(0)
            counts["moves"] += 1


def _move_the_rest(reader, widget, counts):
    for handle in widget.locator(".pl-handle").all():
        reader.rest()
        if handle.count() and handle.is_visible():
            handle.press("Enter" if "pl-clickable" in handle.get_attribute("class") else "ArrowLeft")
            counts["moves"] += 1
    reader.rest()
    if (handles := widget.locator(".pl-handle:not(.pl-clickable, .pl-off-view):visible")).count():
        drag(handles.last, -15, -12)
        counts["moves"] += 1
    for box in widget.locator(".pl-knob.pl-field input, .pl-cells input:first-child").all():
        box.fill(f"2*({box.input_value()})")
        box.press("Enter")
        counts["moves"] += 1
    # A click may take other buttons away, so each is looked for when its turn comes.
    controls = widget.locator(".pl-tick input:visible, .pl-button:visible:not(.pl-icon)")
    for index in range(controls.count()):
        reader.rest()
        control = controls.nth(index)
        if control.count() and control.is_enabled() and not control.inner_text().startswith(("Copy", "Restore")):
            control.click()
            counts["moves"] += 1


def _solve(reader, widget, solution):
    if widget.get_by_label("your answer").count():
        expect(answer(widget, "s^7 + 1234")).not_to_have_attribute("data-verdict", "correct")
        answer(widget, solution)
    elif solution != "none":
        widget.get_by_role("textbox").last.fill(solution)
        widget.get_by_role("textbox").last.press("Enter")
    expect(widget.locator("[data-verdict]")).to_have_attribute("data-verdict", "correct")


def _do_homework(reader, name, counts):
    reader.page.get_by_label("student ID").fill(STUDENT)
    reader.page.get_by_label("student ID").press("Enter")
    with tempfile.TemporaryDirectory() as folder:
        for index, task in enumerate(pl.homework(name, STUDENT, folder)):
            box = reader.page.locator(".pl-task").nth(index)
            expect(box).to_be_visible()
            _solve(reader, box, task._variant.exercise.problem.solution)
            counts["homework problems"] += 1


def work_through(reader, name, counts):
    """Gives the faults of one page, in words."""
    page = reader.page
    reader.server.is_open.clear()
    reader.open(name)
    recorded = _use_recordings(reader)
    reader.server.is_open.set()
    reader.live().rest()
    faults = [
        f"a widget jumped as Python took over: {words} became {widget.evaluate(WORDS)}"
        for widget, root, words in recorded
        if widget.evaluate(WORDS) != words or not root.evaluate("node => node.isConnected")
    ]
    counts["recordings"] += len(recorded)

    page.locator(".cell").first.get_by_role("button", name="Run from here").evaluate("button => button.click()")
    expect(page.locator(".cell[data-busy]")).to_have_count(0)
    counts["cells"] += page.locator(".cell").count()
    for widget in page.locator(".widget").all():
        if exercise := (widget.get_attribute("id") or "").removeprefix("exercise-"):
            _solve(reader, widget, find(exercise).problem.solution)
            widget.get_by_role("button", name="Show solution").click()
            counts["exercises"] += 1
        elif name.startswith("homework/"):
            _do_homework(reader, Path(name).stem, counts)
        else:
            _move_sliders(reader, widget, counts)
            _move_the_rest(reader, widget, counts)
            counts["widgets"] += 1
    reader.rest()
    faults += page.locator("main .lack, .pl-trouble:not(:empty), .katex-error, .alert").all_text_contents()
    faults += page.get_by_text("could not be drawn").all_text_contents()
    return [*faults, *reader.faults, *(f"{source[:70]!r} {found}" for source, found in replay(reader.talk()))]


def _check(folder, starts):
    paths = [*folder.glob("*.html"), *folder.glob("homework/*.html"), *folder.glob("demos/*.html")]
    names = sorted(path.relative_to(folder).as_posix() for path in paths)
    counts = Counter()
    with served(folder) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=require_chromium(), args=QUIET)
        for name in (name for name in names if name.startswith(tuple(starts or [""]))):
            with browser.new_context(service_workers="block", reduced_motion="reduce") as context:
                faults = work_through(Reader(context, server), name, counts)
            print(name, f"{len(faults)} faults" if faults else "agrees", *faults[:8], sep="\n  " if faults else " ")
            counts["faults"] += len(faults)
            counts["pages"] += 1
    print(", ".join(f"{count} {kind}" for kind, count in counts.items()))
    return counts["pages"] and not counts["faults"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pages", nargs="*")
    parser.add_argument("--book", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if not arguments.book and (built := build(scratch)).returncode:
            sys.exit(built.stderr)
        sys.exit(not _check(arguments.book or Path(scratch), arguments.pages))


if __name__ == "__main__":
    main()
