"""The reader's work: kept, counted, carried elsewhere and handed in."""

import csv
import json

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

import polylab as pl
from polylab.cli import main
from polylab.coursework import backup
from polylab.exercises.bank import find
from tests.browser.book.reading import answer
from tests.widgets.controls import control

FIRST = "00-start-here.html"
STUDENT = "Žofie 007"
BLOCK = """Object.defineProperty(window, "localStorage", {
  get() { throw new DOMException("denied", "SecurityError"); },
})"""
FILL = """() => {
  for (let size = 1 << 22, count = 0; size >= 1; ) {
    try { localStorage.setItem(`ballast ${count++}`, "x".repeat(size)); } catch { size >>= 1; }
  }
}"""


def solve(reader, name):
    verdict = answer(reader.exercise(name), find(name).problem.solution)
    expect(verdict).to_have_attribute("data-verdict", "correct")


def sign_in(reader, name="hw2"):
    page = reader.open(f"homework/{name}.html").live().page
    reader.rest()
    page.get_by_label("student ID").fill(STUDENT)
    page.get_by_label("student ID").press("Enter")
    expect(page.locator(".pl-task").first).to_be_visible()
    return page.locator(".pl-task")


def test_two_tabs_keep_each_others_answers_and_the_file_carries_them(new_reader, tmp_path, monkeypatch):
    one = new_reader().open(FIRST).live()
    other = new_reader(beside=one).open(FIRST).live()
    solve(one, "00-first-answer")
    solve(other, "00-divide")
    expect(answer(one.exercise("00-best-screw"), "1000")).to_have_attribute("data-verdict", "wrong")
    one.edit(one.cell("pl.zeros(door)"), "pl.zeros(door**2)")
    for tab in (one, other):
        expect(tab.progress("00-")).to_have_text("2/5")
        for name in ("00-first-answer", "00-divide"):
            expect(tab.exercise(name).get_by_label("your answer")).to_have_value(find(name).problem.solution)
    expect(other.cell("pl.zeros(door)").locator("textarea")).to_have_value("pl.zeros(door**2)")
    file = other.download(other.page.get_by_role("button", name="Download my work"), tmp_path)
    other.follow("03-the-toolbox.html").page.locator(".home").click()
    expect(other.page.locator("a.start")).to_have_text("Continue: The toolbox")
    expect(other.page.locator(".chapters .progress").first).to_have_text("2/5")

    elsewhere = new_reader().open("my-work.html").live()
    elsewhere.page.locator("input[type=file]").set_input_files(file)
    expect(elsewhere.page.locator(".widget")).to_contain_text("Restored 4 pieces of work")
    expect(elsewhere.progress("00-")).to_have_text("2/5")
    elsewhere.follow(FIRST)
    expect(elsewhere.exercise("00-best-screw").get_by_label("your answer")).to_have_value("1000")
    expect(elsewhere.cell("pl.zeros(door)").locator("textarea")).to_have_value("pl.zeros(door**2)")

    monkeypatch.chdir(tmp_path)
    assert backup.restore(file.read_bytes(), tmp_path).taken == 4
    assert control(pl.exercise("00-divide"), "your answer").value == find("00-divide").problem.solution


def test_homework_is_graded_equally_and_resumes_in_the_notebook(new_reader, tmp_path):
    sheet = pl.homework("hw2", STUDENT, tmp_path / "notebook")
    texts = [task._variant.exercise.problem.solution for task in sheet]
    texts[1] = "1234"
    one = new_reader()
    other = new_reader(beside=one)
    tabs = [sign_in(one), sign_in(other)]
    for number, text in enumerate(texts[:4]):
        verdict = answer(tabs[number % 2].nth(number), text)
        expect(verdict).to_have_attribute("data-verdict", str(sheet[number].submit(text).verdict))
    expect(one.page.locator(".pl-homework")).to_contain_text(f"{sheet.score:g} of")
    other.page.close()
    one.page.reload()
    expect(one.page.locator(".pl-homework")).to_contain_text(f"{sheet.score:g} of")
    file = one.download(one.page.get_by_role("button", name="Download my answers"), tmp_path / "book")
    assert file.name == sheet.path.name

    rows = []
    for folder in ("book", "notebook"):
        result = CliRunner().invoke(main, ["grade", str(tmp_path / folder), "--out", str(tmp_path / f"{folder}.csv")])
        assert result.exit_code == 0, result.output
        (row,) = csv.DictReader((tmp_path / f"{folder}.csv").read_text(encoding="utf-8-sig").splitlines())
        rows.append({key: value for key, value in row.items() if "T" not in value or ":" not in value})
    assert rows[0] == rows[1] and f"{sheet.score:g}" in rows[0].values()
    resumed = pl.homework("hw2", STUDENT, tmp_path / "resumed")
    assert resumed.restore(file) == 4 and resumed.score == sheet.score > 0

    # And back again, with one more answer.
    resumed[4].submit(texts[4])
    one.page.locator("input[type=file]").set_input_files(resumed.path)
    expect(one.page.locator(".pl-homework")).to_contain_text(f"{resumed.score:g} of")


def test_the_reading_of_a_draft_shows_and_changes_no_file(reader):
    task = sign_in(reader).nth(1)
    reader.rest()
    before = len(reader.talk())
    task.get_by_label("your answer").fill("q = (s + 1)^2, r = 1/3")
    expect(task.locator(".pl-reading mfrac")).to_be_visible()
    expect(task.locator("[data-verdict]")).to_have_attribute("data-verdict", "unanswered")
    assert [response["files"] for _, response in reader.talk()[before:] if response["files"]] == []


@pytest.mark.parametrize("state", ["blocked", "full"])
def test_storage_that_fails_is_reported_before_work_is_lost(reader, tmp_path, state):
    page = reader.page
    if state == "blocked":
        page.add_init_script(BLOCK)
    else:
        reader.open("docs/book.html").page.evaluate(FILL)
    reader.open(FIRST)
    expect(page.locator(".alert")).to_contain_text(f"storage is {state}. Your answers may not be kept")
    solve(reader, "00-first-answer")
    expect(page.locator(".alert")).to_contain_text("Your latest work is not saved")
    assert page.evaluate("!dispatchEvent(new Event('beforeunload', { cancelable: true }))")

    reader.follow("01-polynomials-in-control.html").follow(FIRST).live()
    expect(reader.exercise("00-first-answer").locator("[data-verdict]")).to_have_attribute("data-verdict", "correct")
    file = reader.download(page.locator(".alert").get_by_role("button", name="Download my work"), tmp_path)
    (text,) = backup.unpack(file.read_bytes()).files.values()
    assert json.loads(text)["answer"] == find("00-first-answer").problem.solution
    if state == "full":
        page.evaluate("localStorage.removeItem('ballast 0')")
        solve(reader, "00-divide")
        expect(page.locator(".alert")).to_have_count(0)
        assert page.evaluate("Object.keys(localStorage).filter(key => key.includes(':file:')).length") == 2
