"""The memory of one student's server and kernels on a real JupyterHub. Needs Linux."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

from benchmarks.timing import print_table
from polylab.book.paper.chromium import QUIET, find_chromium
from polylab.cli.teaching import course_link
from tests.browser.hub import follow, hub, repository

NOTEBOOKS = ("homework/hw3.ipynb", "01-polynomials-in-control.ipynb", "17-exact-against-floating-point.ipynb")


def rows() -> Iterator[list[str]]:
    with (
        tempfile.TemporaryDirectory() as scratch,
        repository(Path(scratch, "git")) as url,
        hub(Path(scratch, "hub"), url) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        for number, name in enumerate(NOTEBOOKS):
            link = course_link(url, f"notebooks/{name}", None, server.url)
            user = f"student{number}"
            follow(browser.new_context().new_page(), link, user).wait_until_alive()
            (own,) = [
                p for p in psutil.Process(server.process.pid).children() if p.environ().get("JUPYTERHUB_USER") == user
            ]
            alone, kernels = own.memory_info().rss / 1e6, sum(p.memory_info().rss for p in own.children()) / 1e6
            yield [name, *(f"{x:.0f}" for x in (alone, kernels, alone + kernels)), f"{kernels / alone:.1f}×"]


def main() -> None:
    print_table(["Notebook", "Server (MB)", "Kernel (MB)", "Student (MB)", "Kernel to server"], rows())
