"""Driving the real launcher, and JupyterLab in Chromium."""

import os
import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
from playwright.sync_api import expect

DELAY = Path(__file__).with_name("delay.js")
expect.set_options(timeout=60_000)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@dataclass
class Server:
    url: str
    """As the launcher printed it, token and all."""
    folder: Path
    process: subprocess.Popen

    def address(self, path):
        return urlsplit(self.url)._replace(path=path).geturl()


@contextmanager
def serving(command, scratch, folder, environment=None, announced=""):
    """Run a command that prints a local URL, with Jupyter's own folders under `scratch`."""
    private = {f"JUPYTER_{name}_DIR": str(scratch / name.lower()) for name in ("CONFIG", "DATA", "RUNTIME")}
    scratch.mkdir(parents=True, exist_ok=True)
    log = scratch / "server.log"
    with log.open("w") as stream:
        process = subprocess.Popen(
            command, stdout=stream, stderr=stream, cwd=scratch, env={**os.environ, **private, **(environment or {})}
        )
    try:
        deadline = time.monotonic() + 120
        while not (found := re.search(rf"(?<={announced})http://127\.0\.0\.1:\d+/\S*(?=\s)", log.read_text())):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield Server(found[0], folder, process)
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


def launched(scratch, python=sys.executable, port=None, flags=()):
    """`polylab lab` on the folder `scratch/course`."""
    options = ["--no-browser", f"--port={port or free_port()}", "--ip=127.0.0.1"]
    return serving(
        [python, "-m", "polylab", "lab", str(scratch / "course"), *flags, "--", *options], scratch, scratch / "course"
    )


def write_notebook(path, sources):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
    return path


class Notebook:
    """A notebook that is open in a page."""

    def __init__(self, page, server=None, name=None):
        self.page = page
        if server is not None:
            page.goto(server.url if name is None else server.address(f"/lab/tree/{name}") + "&reset")
        self.panel = page.locator(".jp-NotebookPanel:visible")
        expect(self.panel.locator(".jp-CodeCell").first).to_be_attached()
        self.wait_until_idle()

    def wait_until_idle(self):
        expect(self.page.locator("#jp-main-statusbar")).to_contain_text("Idle")

    def menu(self, *path):
        self.page.locator(".lm-MenuBar-itemLabel", has_text=re.compile(f"^{path[0]}$")).click()
        for label in path[1:]:
            self.page.locator(".lm-Menu-itemLabel", has_text=re.compile(f"^{label}$")).last.click()

    def wait_until_alive(self):
        expect(self.panel).to_have_attribute("data-polylab-woken", "true")
        return self

    def run_all(self):
        self.menu("Run", "Run All Cells")
        expect(self.panel.locator(".polylab").first).to_be_attached()
        expect(self.panel.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
        self.wait_until_idle()

    def widget(self, source):
        """The widget under the first cell whose code holds this text."""
        cell = self.panel.locator(".jp-CodeCell").filter(has=self.page.locator(".cm-content", has_text=source)).first
        widget = cell.locator(".polylab")
        widget.evaluate("node => node.scrollIntoView({block: 'center'})")
        return widget


def eventually(page, condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        page.wait_for_timeout(50)


def drag(handle, dx, dy=0, steps=8):
    """From the middle of an element."""
    handle.hover()
    box = handle.bounding_box()
    mouse = handle.page.mouse
    mouse.down()
    mouse.move(box["x"] + box["width"] / 2 + dx, box["y"] + box["height"] / 2 + dy, steps=steps)
    mouse.up()
