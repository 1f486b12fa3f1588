"""A widget in a page with no Jupyter around it. Its Python is this process, so a test can look at both sides."""

import json

from playwright.sync_api import expect

from polylab.files.course import PAGE
from polylab.panels.session import Session

# Playwright answers every request for this address itself. It is a secure context, as the clipboard needs.
ADDRESS = "http://localhost/"
SHEETS = "".join(f'<link rel="stylesheet" href="styles/{path.name}">' for path in sorted(PAGE.glob("styles/*.css")))
DOCUMENT = f'<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">{SHEETS}<body>'
MOUNT = """async snapshot => {
  const { mount } = await import("./mount.js");
  window.takeDown?.();
  let hear;
  const send = async message => JSON.parse(await window.python(message)).forEach(hear);
  window.takeDown = mount(document.body, { send, listen: listener => (hear = listener) }, JSON.parse(snapshot));
}"""


class Bare:
    """`heard` holds the messages that reached Python. While `is_cut` is set, they are lost instead."""

    def __init__(self, page):
        self.page = page
        self.heard = []
        self.errors = []
        self.is_cut = False
        self._replies = []
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.route(ADDRESS + "**", self._serve)
        page.expose_function("python", self._hear)
        page.goto(ADDRESS)

    @staticmethod
    def _serve(route):
        path = route.request.url.removeprefix(ADDRESS)
        if (PAGE / path).is_file():
            route.fulfill(path=PAGE / path)
        else:
            route.fulfill(body=DOCUMENT, content_type="text/html")

    def _hear(self, message):
        self._replies = []
        if not self.is_cut:
            self.heard.append(message)
            self.session.hear(message)
        return json.dumps(self._replies)

    def show(self, widget):
        """In the place of the one before."""
        self.session = Session(widget._panel, lambda reply: self._replies.append(reply))
        self.page.evaluate(MOUNT, json.dumps(self.session.snapshot()))
        root = self.page.locator(".polylab").first
        expect(root).to_be_visible()
        return root

    def darken(self, is_dark=True):
        self.page.evaluate(
            """isDark => {
              document.body.dataset.theme = isDark ? "dark" : "light";
              document.body.style.background = isDark ? "#111" : "#fff";
            }""",
            is_dark,
        )
