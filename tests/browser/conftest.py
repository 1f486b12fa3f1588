import os

import pytest
from playwright.sync_api import expect, sync_playwright

from polylab.book.paper.chromium import QUIET, find_chromium
from tests.browser.lab import Notebook, launched


@pytest.fixture(scope="module")
def browser():
    if (path := find_chromium()) is None:
        reason = "there is no Chromium: put chromium on PATH, or name the program in POLYLAB_CHROMIUM"
        (pytest.fail if os.environ.get("POLYLAB_REQUIRE_BROWSER") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with launched(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture
def page(browser):
    with browser.new_context(
        viewport={"width": 1280, "height": 1000}, permissions=["clipboard-read", "clipboard-write"]
    ) as context:
        yield context.new_page()


@pytest.fixture(scope="module")
def lab(browser, server):
    """A page that outlasts a test, as loading JupyterLab takes longer than running a chapter."""
    with browser.new_context(viewport={"width": 1280, "height": 1000}) as context:
        page = context.new_page()
        page.goto(server.address("/lab/workspaces/chapters"))
        page.add_locator_handler(page.get_by_role("button", name="Discard"), lambda button: button.click())
        yield page


@pytest.fixture
def open_chapter(lab):
    """Opens a notebook from the file browser, and closes it unsaved after the test."""
    opened = []

    def open_(name):
        lab.locator(".jp-DirListing-item", has_text=name).dblclick()
        expect(lab.locator("#jp-main-dock-panel .lm-TabBar-tab.jp-mod-current")).to_contain_text(name)
        opened.append(Notebook(lab))
        return opened[-1]

    yield open_
    for notebook in opened:
        notebook.menu("Kernel", "Shut Down Kernel")
        notebook.menu("File", "Close Tab")
        expect(lab.locator(".jp-NotebookPanel")).to_have_count(0)
