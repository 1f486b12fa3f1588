"""Python in the reader's browser."""

import re
import shutil
from collections import Counter

import pytest
from playwright.sync_api import expect

from tests.browser.book.everything import work_through
from tests.browser.book.kernel import differences
from tests.browser.book.reading import answer, served
from tests.browser.lab import eventually

FIRST = "00-start-here.html"
DOCTESTS = """
import doctest, pkgutil, sys, polylab

runner = doctest.DocTestRunner()
for found in pkgutil.walk_packages(polylab.__path__, "polylab."):
    if not found.name.endswith(("__main__", "widgets.jupyter", "widgets.waking", "plots.drawing")):
        __import__(found.name)
        for test in doctest.DocTestFinder().find(sys.modules[found.name]):
            if not any(word in test.docstring for word in ("scipy", "_control(")):
                runner.run(test)
print(runner.failures, "failures in", runner.tries // 100, "hundred")
"""


@pytest.mark.parametrize("name", [FIRST, "11-reduced-and-canonical-forms.html", "18-pole-placement.html"])
def test_a_chapter_agrees_with_the_kernel(reader, name):
    counts = Counter()
    assert not work_through(reader, name, counts)
    assert counts["exercises"] >= 5 and counts["moves"] > 20 and counts["recordings"]


def test_the_comparison_can_fail():
    assert not list(differences({"x": ["is 0.30000001", 1.0]}, {"x": ["is 0.3", 1.0 + 1e-9]}))
    assert len(list(differences({"x": ["is 3", 1.0, "stable"]}, {"x": ["is 4", 1.1, "unstable"], "y": 1}))) == 4
    assert list(differences({"lines": {"a": "AACAPw=="}}, {"lines": {"a": "AAAAQA=="}}))


def test_the_examples_of_the_reference_hold_in_32_bits(reader):
    cell = reader.open("my-work.html").live().cell("my_work")
    output = reader.run(cell, DOCTESTS)
    expect(cell).not_to_have_attribute("data-busy", "", timeout=300_000)
    assert re.fullmatch(r"0 failures in [3-9] hundred", output.inner_text()), output.inner_text()


def test_what_is_done_before_python_is_there_is_not_lost(reader):
    reader.server.is_open.clear()
    page = reader.open(FIRST).page
    expect(page.locator("#python")).to_contain_text("Loading Python")
    page.wait_for_function("document.querySelector('#python progress').value > 0.3")
    door = reader.cell("widgets.coefficients").locator(".widget")
    door.get_by_role("slider", name="c", exact=True).press("Home")
    expect(door).to_contain_text("imaginary axis")
    player = reader.cell("pl.explain(divmod").locator(".widget")
    player.get_by_role("button", name="Next").click()
    expect(player).to_contain_text("Step 2 of")
    player.get_by_label("Predict the next step").check()
    expect(player.get_by_label("your prediction")).to_be_visible()
    exercise = reader.exercise("00-first-answer")
    verdict = answer(exercise, "s^2 + 5s + 4")
    expect(exercise).to_contain_text("as soon as Python has loaded")
    box = exercise.get_by_label("your answer")
    place = box.bounding_box()

    reader.server.is_open.set()
    expect(verdict).to_have_attribute("data-verdict", "correct")
    expect(box).to_be_focused()
    assert box.bounding_box() == place
    reader.live()
    player.get_by_role("button", name="Back").click()
    expect(player).to_contain_text("Step 1 of")
    expect(door).to_contain_text("imaginary axis")


def test_editing_running_and_resetting_a_cell(reader):
    page = reader.open(FIRST).live().page
    cell = reader.cell("door = s**2")
    expect(reader.run(cell, "door = s**2 + 7*s + 10\ndoor").locator(".katex")).to_contain_text("7s+10")
    zeros = reader.cell("pl.zeros(door)")
    zeros.locator(".code").hover()
    zeros.get_by_role("button", name="Run", exact=True).click()
    expect(zeros.locator(".output")).to_contain_text("-5.")

    # The edit is kept, but it does not run by itself.
    page.reload()
    reader.live()
    expect(cell.locator("textarea")).to_have_value("door = s**2 + 7*s + 10\ndoor")
    expect(cell).to_contain_text("Not run yet")
    assert not [request for request, _ in reader.talk() if "7*s" in request.get("source", "")]
    cell.get_by_role("button", name="Reset").click()
    expect(cell.locator("textarea")).to_be_hidden()
    cell.get_by_role("button", name="Undo reset").click()
    expect(cell.locator("textarea")).to_have_value("door = s**2 + 7*s + 10\ndoor")

    hostile = "<img src=x onerror=alert(1)>"
    for source, words in {
        f"print('{hostile}'); '{hostile}'": f"{hostile}'{hostile}'",
        "x = 1\n1/0": "In line 2:\nZeroDivisionError",
        "def f(:": "SyntaxError",
        "def f(): f()\nf()": "RecursionError",
        "exit()": "SystemExit",
        "input()": "Error",
        "pl.factor('s^2 - 2', 'reals');": "InexactWarning",
        "import matplotlib.pyplot as plt": "needs the package matplotlib",
        "%timeit 1": "needs a command of IPython",
        "pl.to_scipy(1 / door)": "needs the package scipy",
    }.items():
        expect(reader.run(cell, source)).to_contain_text(words)
        expect(cell.locator(".output img")).to_have_count(0)
    expect(cell.get_by_role("link", name="the notebook")).to_have_attribute("href", "notebooks/00-start-here.ipynb")
    expect(reader.run(cell, "pl.plot(door, pl.step_response(1 / door))").locator(".pl-plot")).to_have_count(2)
    widget = reader.run(cell, "pl.widgets.coefficients('s^3 + s^2 + s + k', {'k': (0, 2, '1/2')})")
    widget.get_by_role("slider", name="k", exact=True).press("End")
    expect(widget).to_contain_text("2 roots in the right half-plane")

    reader.server.refused.add("/late-")
    expect(reader.run(cell, "door.to_sympy()")).to_contain_text("sympy could not be downloaded")
    reader.server.refused.clear()
    expect(reader.run(cell, "print(door.to_sympy().diff())")).to_have_text("2*s + 5")

    # The next page has the same Python, and none of this page's names.
    downloads = len([path for path in reader.server.asked if "/interpreter-" in path])
    reader.follow("01-polynomials-in-control.html").live()
    expect(reader.run(reader.cell("import polylab"), "door")).to_contain_text("NameError")
    assert len([path for path in reader.server.asked if "/interpreter-" in path]) == downloads


def test_a_runaway_is_stopped_and_nothing_else_is_lost(reader):
    page = reader.open(FIRST).live().page
    expect(reader.run(reader.cell("door = s**2"), "mine = 6 * 7\nprint('set')")).to_have_text("set")
    expect(answer(reader.exercise("00-first-answer"), "s^2 + 5s + 4")).to_have_attribute("data-verdict", "correct")
    draft = reader.exercise("00-divide").get_by_label("your answer")
    draft.fill("half a thought")
    player = reader.cell("pl.explain(divmod").locator(".widget")
    player.get_by_role("button", name="Next").click()
    expect(player).to_contain_text("Step 2 of")

    cell = reader.cell("pl.zeros(door)")
    output = reader.run(cell, "while True: pass")
    page.get_by_role("button", name="Stop").click()
    expect(output).to_have_text("Stopped.")
    reader.live()
    expect(reader.run(cell, "mine")).to_have_text("42")
    expect(draft).to_have_value("half a thought")
    expect(reader.exercise("00-first-answer").locator("[data-verdict]")).to_have_attribute("data-verdict", "correct")
    player.get_by_role("button", name="Next").click()
    expect(player).to_contain_text("Step 3 of")

    # A widget may run away too, and its event must not be sent again.
    source = "w = pl.widgets.coefficients('s + k')\nw._panel.receive = lambda value: all(iter(lambda: 1, 0))\nw"
    reader.run(cell, source).get_by_role("button", name="Reset").click()
    page.get_by_role("button", name="Stop").click()
    reader.live()
    expect(reader.run(reader.cell("divmod(door"), "mine + 1")).to_have_text("43")

    expect(reader.run(cell, "import os; os.abort()")).to_contain_text("Python gave up on this cell")
    expect(page.locator(".alert")).to_contain_text("started again")
    expect(reader.run(cell, "mine + 2")).to_have_text("44")


@pytest.mark.parametrize("refused", ["/packages-", "/pyodide.asm.js"])
def test_a_failed_download_is_told_and_can_be_retried(reader, refused):
    reader.server.refused.add(refused)
    page = reader.open("index.html").page
    expect(page.locator(".alert")).to_contain_text("Python could not be loaded")
    page.get_by_role("slider", name="gain", exact=True).press("End")
    expect(page.locator(".pl-report")).to_contain_text("right half-plane")
    answer(reader.follow(FIRST).exercise("00-divide"), "never checked")
    page.reload()
    expect(page.locator(".alert")).to_be_visible()
    reader.server.refused.clear()
    page.get_by_role("button", name="Try again").click()
    reader.live().rest()
    expect(reader.exercise("00-divide").get_by_label("your answer")).to_have_value("never checked")
    expect(page.locator(".alert")).to_have_count(0)


def test_a_new_edition_replaces_the_kept_one(new_reader, site, tmp_path):
    folder = shutil.copytree(site, tmp_path / "book")
    with served(folder) as host:
        reader = new_reader(host=host, service_workers="allow")
        page = reader.open("docs/book.html").page
        expect(page.locator(".offline")).to_have_attribute("data-state", "ready", timeout=180_000)
        (first,) = page.evaluate("caches.keys()")
        edits = {"docs/limits.html": ("<h1>", "<h1>Second "), "service-worker.js": ('{"name": "', '{"name": "2')}
        for name, (old, new) in edits.items():
            (folder / name).write_text((folder / name).read_text("utf-8").replace(old, new), "utf-8")
        host.asked.clear()
        page.reload()
        eventually(page, lambda: first not in page.evaluate("caches.keys()"))
        assert not [path for path in host.asked if "/data/" in path]
    expect(reader.open("docs/limits.html").page.locator("h1")).to_contain_text("Second ")


def test_after_one_visit_it_works_offline(new_reader):
    reader = new_reader(service_workers="allow")
    page = reader.open("").page
    expect(page.locator(".offline")).to_have_attribute("data-state", "ready", timeout=180_000)
    reader.server.close()
    # This empties the browser's ordinary cache, and leaves the book's own.
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    reader.open("07-polynomial-equations.html").live()
    expect(answer(reader.exercise("07-bezout"), "x = 1, y = 1")).to_have_attribute("data-verdict", "wrong")
    expect(reader.run(reader.cell("import polylab"), "print(a.to_sympy())")).to_have_text("s**2 - 9")
    reader.follow("hw3.html").live()
    expect(reader.open("reference/smith.html").page.locator("h1")).to_have_text("smith")
    expect(reader.open("").page.locator(".pl-plot").first).to_be_visible()
