"""The answer box in a page: its reading follows the typing, and nothing else moves."""

import json

import pytest
from playwright.sync_api import expect

import polylab as pl
from polylab.panels.homework import HomeworkView
from polylab.widgets.frame import Frame
from tests.browser.bare import Bare


@pytest.fixture
def bare(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    host = Bare(page)
    yield host
    assert host.errors == []


@pytest.mark.parametrize("width", [360, 1000])
def test_the_reading_follows_the_typing_and_moves_nothing(bare, tmp_path, width):
    bare.page.set_viewport_size({"width": width, "height": 800})
    root = bare.show(pl.exercise("22-hold-both"))
    box, reading = root.get_by_label("your answer"), root.locator(".pl-reading")
    fixed = [root, root.get_by_role("button", name="Check"), root.locator(".pl-verdict")]
    places = [each.bounding_box() for each in fixed]
    for text, words in [("[1/s, (s", "never closed"), ("[1/s, 2/s; 3/s, 4/s]", "Read as"), ("s + " * 60 + "9", "9")]:
        box.fill(text)
        expect(reading).to_contain_text(words)
        assert [each.bounding_box() for each in fixed] == places
        assert reading.evaluate("node => node.scrollHeight <= node.clientHeight")
    expect(box).to_have_attribute("aria-describedby", reading.get_attribute("id"))
    assert reading.evaluate("node => !node.closest('[role=status], [aria-live]')")
    assert list(tmp_path.iterdir()) == []


def test_a_reading_that_comes_late_leaves_the_text_and_the_caret_alone(bare):
    root = bare.show(pl.exercise("00-first-answer"))
    box = root.get_by_label("your answer")
    box.fill("s+4")
    box.press("Home")
    # Each key comes about when the reply to the one before does.
    box.press_sequentially("s^2+5", delay=125)
    expect(root.locator(".pl-reading")).to_contain_text("s2+5s+4")
    assert box.evaluate("box => [box.value, box.selectionStart]") == ["s^2+5s+4", 5]


def test_homework_follows_another_tabs_copy_even_if_no_broadcast_comes_after_it(bare, tmp_path):
    root = bare.show(Frame(HomeworkView(pl.homework("hw1", "A", tmp_path / "here"))))
    expect(root.locator("[data-mirrored]")).to_be_visible()
    elsewhere = pl.homework("hw1", "A", tmp_path / "there")
    elsewhere[0].submit("s + 77")
    other = Bare(bare.page.context.new_page())
    copy = [f"polylab-homework:{elsewhere.path.name}", json.dumps(json.loads(elsewhere.path.read_text()))]
    other.page.evaluate("([key, text]) => localStorage.setItem(key, text)", copy)
    expect(root.get_by_label("your answer").first).to_have_value("s + 77")
