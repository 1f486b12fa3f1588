"""The time from opening a notebook's link in JupyterLab until all its widgets are alive, and again after a reload.

The browser's cache is empty at each opening, and the kernel is new.
"""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.timing import print_table, verdict
from polylab.book.paper.chromium import QUIET, find_chromium
from tests.browser.lab import Notebook, launched

SECONDS = 10
IS_ALIVE = """() => {
  const isAnyBackstage = document.querySelector(".jp-OutputArea-output[style*=hidden]");
  return document.querySelector("[data-polylab-woken] .polylab") && !isAnyBackstage && performance.now();
}"""


def _seconds_until_alive(page: Page) -> float:
    """By the page's own clock, which starts as the link is followed."""
    return float(page.wait_for_function(IS_ALIVE, polling=100).json_value()) / 1000


def rows() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as scratch, launched(Path(scratch)) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        for path in [*sorted(server.folder.glob("[0-9]*.ipynb")), server.folder / "homework/hw1.ipynb"]:
            page = browser.new_page()
            page.goto(server.address(f"/lab/tree/{path.relative_to(server.folder).as_posix()}") + "&reset")
            opened = _seconds_until_alive(page)
            page.reload()
            reloaded = _seconds_until_alive(page)
            Notebook(page).menu("Kernel", "Shut Down Kernel")
            page.close()
            goal = verdict(f"{SECONDS} s", max(opened, reloaded) <= SECONDS)
            yield [path.stem, f"{opened:.1f}", f"{reloaded:.1f}", goal]


def main() -> None:
    print_table(["Notebook", "Opened (s)", "Reloaded (s)", "Target"], rows())
