"""Building the book, serving it with Python's plain file server, and reading it in Chromium."""

import json
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[3]
PREFIX = "/a class/kniha č. 1/"
"""The book must work under any path."""
expect.set_options(timeout=60_000)

# Notes each request to Python with its response.
TAP = """(() => {
  window.talk = [];
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    if (typeof message === "string") {
      talk.push({ request: message, sent: performance.now() });
      this.waiting.push(talk.at(-1));
    } else {
      this.waiting = [];
      this.addEventListener("message", ({ data }) => {
        if (data.is !== "response") return;
        Object.assign(this.waiting.shift(), { response: data.text, answered: performance.now() });
      });
    }
    post.call(this, message);
  };
})()"""
RESTING = """milliseconds =>
  talk.findLast(({ request }) => !request.includes('"question"')).answered <= performance.now() - milliseconds"""


def build(folder, *options, cwd=ROOT, environment=None):
    command = [sys.executable, "-m", "polylab", "book", str(folder), *map(str, options)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, env=environment)


class _Handler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        return super().translate_path("/" + path.split("/", PREFIX.count("/"))[-1])

    def do_GET(self):
        self.server.asked.append(self.path)
        self.server.gate(self.path)
        if any(word in self.path for word in self.server.refused):
            self.send_error(503)
        else:
            super().do_GET()

    def log_message(self, *details):
        pass


class Server(ThreadingHTTPServer):
    """It refuses each path with one of the words in `refused`, and holds Python back while `is_open` is clear."""

    request_queue_size = 64

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), partial(_Handler, directory=str(folder)))
        self.url = f"http://127.0.0.1:{self.server_port}{PREFIX}"
        self.asked = []
        self.refused = set()
        self.is_open = threading.Event()
        self.is_open.set()

    def gate(self, path):
        if "/interpreter-" in path:
            self.is_open.wait()

    def handle_error(self, *details):
        """A page that is closed drops its downloads."""

    def close(self):
        self.is_open.set()
        self.shutdown()
        self.server_close()


@contextmanager
def served(folder):
    server = Server(folder)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield server
    finally:
        server.close()


class Reader:
    """One tab. `faults` holds its script's errors, and its requests to any other host."""

    def __init__(self, context, server):
        self.page = context.new_page()
        self.server = server
        self.faults = []
        self.page.add_init_script(TAP)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.page.on("request", self._see)

    def _see(self, request):
        if not request.url.startswith((self.server.url.split(PREFIX)[0] + "/", "blob:", "data:")):
            self.faults.append(f"asked for {request.url}")

    def open(self, name):
        self.page.goto(self.server.url + name)
        return self

    def follow(self, name):
        """Go there by the contents, as a reader would."""
        link = self.page.locator(f'#contents a[href$="{name}"]')
        link.evaluate("link => link.click()")
        self.page.wait_for_url(f"**/{name}")
        return self

    def live(self):
        expect(self.page.locator("html")).to_have_attribute("data-python", "live")
        return self

    def rest(self, milliseconds=150):
        """Wait until Python has done all that it was asked, apart from frames ahead, and for so long."""
        self.page.wait_for_function(RESTING, arg=milliseconds)

    def talk(self):
        pairs = self.page.evaluate("talk.filter(x => x.response).map(x => [x.request, x.response])")
        return [(json.loads(request), json.loads(response)) for request, response in pairs]

    def cell(self, words):
        """By some of its code as it was handed out."""
        return self.page.locator(".cell").filter(has=self.page.locator(".code pre", has_text=words)).first

    def edit(self, cell, source):
        if cell.locator("textarea").is_hidden():
            cell.locator(".code pre").click(position={"x": 20, "y": 12})
        cell.locator("textarea").fill(source)

    def run(self, cell, source):
        self.edit(cell, source)
        cell.locator("textarea").press("Shift+Enter")
        return cell.locator(".output")

    def exercise(self, name):
        return self.page.locator(f"#exercise-{name}")

    def progress(self, chapter):
        return self.page.locator(f'#contents a[href*="{chapter}"] .progress')

    def download(self, button, folder):
        with self.page.expect_download() as caught:
            button.click()
        path = folder / caught.value.suggested_filename
        caught.value.save_as(path)
        return path


def answer(widget, text):
    """Type an answer and check it. Gives the verdict's element."""
    box = widget.get_by_label("your answer")
    box.fill(text)
    box.press("Enter")
    return widget.locator("[data-verdict]")
