"""Notebooks that come alive as they open, and those that must not."""

import shutil

import nbformat
import pytest
from playwright.sync_api import expect

from polylab.coursework import backup
from polylab.exercises.saved import SavedAnswer
from tests.browser.lab import Notebook, eventually, launched, write_notebook

FIRST = "00-start-here.ipynb"
SWITCH = "Bring Chapters Alive as They Open"
TRAP = "import pathlib, polylab as pl\npathlib.Path('sprung').touch()\npl.widgets.residues(5)"


def copy_of_the_first(server, ending):
    """Each test has its own, and so its own kernel."""
    return shutil.copy(server.folder / FIRST, server.folder / FIRST.replace(".ipynb", f"-{ending}.ipynb"))


def assert_stays_asleep(page, open_notebook):
    """The server's answer is the last word: without a program, the page asks nothing of the kernel."""
    with page.expect_response("**/polylab/wake*") as answer:
        notebook = open_notebook()
    assert answer.value.json() == {"program": None}
    expect(notebook.panel.locator(".polylab")).to_have_count(0)
    return notebook


def test_only_the_cells_that_were_handed_out_run(server, page):
    path = copy_of_the_first(server, "changed")
    content = nbformat.read(path, 4)
    changed = next(cell for cell in content.cells if "widgets.roots" in cell.source)
    changed.source += "; open('sprung', 'w')"
    content.cells.insert(1, nbformat.v4.new_code_cell(TRAP))
    nbformat.write(content, path)
    (server.folder / "anywidget.py").write_text("open('sprung', 'w')")
    try:
        notebook = Notebook(page, server, path.name).wait_until_alive()
    finally:
        (server.folder / "anywidget.py").unlink()
    expect(notebook.widget("widgets.coefficients")).to_contain_text("stable")
    still = notebook.panel.locator(".jp-CodeCell", has_text="widgets.roots")
    expect(still.locator("img")).to_be_visible()
    expect(still.locator(".polylab")).to_have_count(0)
    assert not (server.folder / "sprung").exists()
    notebook.menu("Kernel", "Shut Down Kernel")


def test_work_from_the_book_is_restored_and_downloaded_again(server, page, tmp_path):
    SavedAnswer("00-divide", tmp_path).save("from the book")
    files = {name: backup.text_of(path) for name, path in backup.work_files(tmp_path)}
    (tmp_path / "work.json").write_text(backup.pack(files))
    notebook = Notebook(page, server, copy_of_the_first(server, "restored").name).wait_until_alive()
    widget = notebook.widget("widgets.my_work")
    widget.locator("input[type=file]").set_input_files(tmp_path / "work.json")
    expect(widget).to_contain_text("Restored 1 piece of work")
    with page.expect_download() as caught:
        widget.get_by_role("button", name="Download my work").click()
    assert files.items() <= backup.unpack(caught.value.path().read_bytes()).files.items()
    page.reload()
    notebook = Notebook(page).wait_until_alive()
    expect(notebook.widget("00-divide").get_by_label("your answer")).to_have_value("from the book")
    notebook.menu("Kernel", "Shut Down Kernel")


def test_a_notebook_from_elsewhere_does_not_run(server, page):
    path = write_notebook(server.folder / "elsewhere.ipynb", [TRAP])
    assert_stays_asleep(page, lambda: Notebook(page, server, path.name)).menu("Kernel", "Shut Down Kernel")


def test_the_line_that_is_being_read_stays_in_its_place(server, page):
    path = copy_of_the_first(server, "read")
    asked = []
    page.route("**/polylab/wake*", lambda route: asked.append(route))
    notebook = Notebook(page, server, path.name)
    eventually(page, lambda: asked)
    heading = notebook.panel.get_by_role("heading", name="The usual mistake")
    expect(notebook.panel.locator("mjx-container").last).to_be_attached()
    page.evaluate("document.fonts.ready")
    heading.evaluate("node => node.scrollIntoView({block: 'start'})")
    page.wait_for_timeout(500)
    before = heading.bounding_box()["y"]
    asked[0].continue_()
    expect(notebook.panel.locator(".polylab:visible")).to_have_count(10)
    page.wait_for_timeout(500)
    assert heading.bounding_box()["y"] == pytest.approx(before, abs=2)
    notebook.menu("Kernel", "Shut Down Kernel")


def test_a_cell_can_be_run_at_once_and_a_restart_wakes_the_rest_again(server, page):
    notebook = Notebook(page, server, copy_of_the_first(server, "restarted").name).wait_until_alive()
    cell = notebook.panel.locator(".jp-CodeCell", has_text="pl.explain(divmod")
    cell.locator(".cm-content").fill("pl.explain(divmod, door, s + 7)")
    page.keyboard.press("Control+Enter")
    expect(cell.locator(".polylab .pl-heading")).to_contain_text("s+7")
    expect(cell.locator(".polylab")).to_have_count(1)

    old = notebook.widget("widgets.coefficients").element_handle()
    notebook.menu("Kernel", "Restart Kernel…")
    page.locator(".jp-Dialog").get_by_role("button", name="Confirm Kernel Restart").click()
    eventually(page, lambda: not old.evaluate("node => node.isConnected"))
    sliders = notebook.widget("widgets.coefficients")
    sliders.locator(".pl-readout input").fill("-1")
    page.keyboard.press("Enter")
    expect(sliders).to_contain_text("unstable: 2 roots")
    notebook.menu("Kernel", "Shut Down Kernel")


def test_notebook_7(server, page):
    page.goto(server.address(f"/notebooks/{copy_of_the_first(server, 'seven').name}"))
    for _ in ("opened", "reloaded"):
        sliders = page.locator(".pl-explorer:visible").first
        sliders.locator(".pl-readout input").fill("-1")
        page.keyboard.press("Enter")
        expect(sliders).to_contain_text("unstable: 2 roots")
        page.reload()


def test_the_reader_can_switch_it_off(server, page):
    notebook = Notebook(page, server, copy_of_the_first(server, "off").name).wait_until_alive()
    with page.expect_response("**/settings/polylab*"):
        notebook.menu("Settings", SWITCH)
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    try:
        page.reload()
        Notebook(page)
        page.wait_for_timeout(1000)
        assert not [url for url in asked if "polylab/wake" in url]
        expect(notebook.panel.locator(".jp-OutputArea img").first).to_be_attached()
    finally:
        with page.expect_response("**/settings/polylab*"):
            notebook.menu("Settings", SWITCH)
    notebook.menu("Kernel", "Shut Down Kernel")


def test_the_launcher_can_switch_it_off(page, tmp_path):
    with launched(tmp_path, flags=["--no-wake"]) as server:
        assert_stays_asleep(page, lambda: Notebook(page, server))
