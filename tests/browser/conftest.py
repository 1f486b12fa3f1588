import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.lab import QUIET, find_chromium, launched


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
