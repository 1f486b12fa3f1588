"""Homework that outlives its server, two students on a hub, and the demos on a projector."""

import json
import shutil
import sys

import pytest
from playwright.sync_api import expect

import polylab as pl
from polylab.cli.teaching import course_link
from polylab.panels.demos import PLANS
from tests.browser.hub import follow, hub, repository
from tests.browser.lab import Notebook, free_port, launched, serving
from tests.coursework.test_grading import graded
from tests.coursework.test_homework import solution
from tests.released.test_files import FILES, INDEX

HOMEWORK = "homework/hw3.ipynb"


def sign_in(notebook, student):
    notebook.panel.get_by_placeholder("your student ID").fill(student)
    notebook.panel.get_by_role("button", name="Open my problems").click()
    return opened(notebook)


def opened(notebook):
    view = notebook.panel.locator(".pl-homework")
    expect(view.locator("[data-mirrored=true]")).to_be_attached()
    return view


def answer(view, number, text):
    task = view.locator(".pl-task").nth(number)
    task.locator("input[type=text]").last.fill(text)
    view.page.keyboard.press("Enter")
    expect(view).to_contain_text(f"{number + 1}✓")


def test_homework_outlives_its_server(browser, page, tmp_path):
    hw, port = pl.homework("hw3", student="A123", folder=tmp_path), free_port()
    with launched(tmp_path / "first", port=port) as server:
        view = sign_in(Notebook(page, server, HOMEWORK), "A123")
        for number in (0, 6):
            answer(view, number, solution(hw[number]))
        with page.expect_download() as download:
            view.get_by_role("button", name="Download my answers").click()
        download.value.save_as(file := tmp_path / "downloaded.json")
        assert file.read_text() == (server.folder / "homework/my-homework/hw3-a123.json").read_text()
        server.process.kill()
    page.on("dialog", lambda dialog: dialog.accept())

    with launched(tmp_path / "second", port=port) as server:
        view = opened(Notebook(page, server, HOMEWORK))
        expect(view).to_contain_text("Restored 2 answers from this browser")
        expect(view).to_contain_text("7✓")
        page.close()
        shutil.rmtree(server.folder / "homework/my-homework")

        with browser.new_context() as elsewhere:
            view = sign_in(Notebook(elsewhere.new_page(), server, HOMEWORK), "A123")
            expect(view).to_contain_text("1·")
            upload = view.locator("input[type=file]")
            upload.set_input_files({"name": "x.json", "mimeType": "text/plain", "buffer": file.read_bytes()[:99]})
            expect(view).to_contain_text("cut short")
            upload.set_input_files(file)
            expect(view).to_contain_text("Restored 2 answers from your file")
            expect(view.locator(".pl-task input").first).to_have_value(solution(hw[0]))
            assert json.loads((server.folder / "homework/my-homework/hw3-a123.json").read_text()) == json.loads(
                file.read_text()
            )


def downloaded(view):
    """The problems that the file answers."""
    with view.page.expect_download() as download:
        view.get_by_role("button", name="Download my answers").click()
    return set(json.loads(download.value.path().read_text())["answers"])


def test_a_download_holds_the_answers_of_every_view(page, tmp_path):
    hw = pl.homework("hw1", student="A123", folder=tmp_path)
    with launched(tmp_path / "lab") as server:
        for name in ("one", "two"):
            shutil.copy(server.folder / "homework/hw1.ipynb", server.folder / f"homework/hw1-{name}.ipynb")
        first = sign_in(Notebook(page, server, "homework/hw1-one.ipynb"), "A123")
        second = opened(Notebook(page.context.new_page(), server, "homework/hw1-two.ipynb"))
        answer(first, 0, solution(hw[0]))
        answer(second, 1, solution(hw[1]))
        expect(first).to_contain_text("2✓")

        # No browser hears of this one, as if it were given on another computer.
        pl.homework("hw1", "A123", server.folder / "homework/my-homework")[2].submit(solution(hw[2]))
        assert downloaded(first) == {task.id for task in hw[:3]}

        # With its kernel gone, a view still has what the other left in the browser.
        Notebook(page).menu("Kernel", "Shut Down Kernel")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("No Kernel")
        answer(second, 3, solution(hw[3]))
        assert downloaded(first) == {task.id for task in hw[:4]}
        expect(first).to_contain_text("The kernel did not answer")


def test_what_the_first_release_left_in_the_browser_comes_back(page, server):
    long_id, short_id = INDEX["homework"]["long-id.json"], INDEX["homework"]["hw1.json"]
    cut = (FILES / "hw1.json").read_text()[:-5]
    left = {long_id["name"]: (FILES / "long-id.json").read_text(), short_id["name"]: cut}
    notebook = Notebook(page, server, "homework/hw1.ipynb")
    for name, text in left.items():
        page.evaluate("([name, text]) => localStorage.setItem(`polylab-homework:${name}`, text)", [name, text])
    view = sign_in(notebook, long_id["student"])
    expect(view).to_contain_text("Restored 6 answers from this browser")

    notebook.panel.get_by_placeholder("your student ID").fill("A123")
    page.keyboard.press("Enter")
    expect(view).to_contain_text("was set aside")
    expect(view).to_contain_text(f"{short_id['score']:g} of 15 points")
    page.wait_for_function("Object.keys(localStorage).some((key) => key.includes('a123.json:unreadable'))")
    assert set(left.values()) <= set(page.evaluate("Object.values(localStorage)"))


@pytest.mark.skipif(sys.platform == "win32", reason="JupyterHub does not run on Windows")
def test_two_students_on_a_hub(browser, tmp_path):
    pulled = tmp_path / "git/source/course/homework/hw3.toml"
    with repository(tmp_path / "git", seed="not the package's") as url, hub(tmp_path / "hub", url) as server:
        link = course_link(url, f"notebooks/{HOMEWORK}", None, server.url)
        with browser.new_context() as first, browser.new_context() as second:
            views = {
                user: sign_in(follow(context.new_page(), link, user), user)
                for user, context in [("ann", first), ("bo", second)]
            }
            for number, (user, view) in enumerate(views.items()):
                answer(view, number, solution(pl.homework(pulled, user, tmp_path)[number]))
    kept = {
        path.relative_to(server.folder).parts[0]: (path.name, list(json.loads(path.read_text())["answers"]))
        for path in server.folder.rglob("hw3-*.json")
    }
    assert kept == {"ann": ("hw3-ann.json", ["diophantine"]), "bo": ("hw3-bo.json", ["minimal_solution"])}
    rows, _ = graded(server.folder / "ann/course/notebooks/homework/my-homework", "--assignment", pulled)
    assert (rows["ann"]["total"], rows["ann"]["notes"]) == (f"{pl.homework(pulled, 'ann', tmp_path)[0].points:g}", "")


def served(name, scratch):
    options = ["--no-browser", f"--port={free_port()}", "--Voila.ip=127.0.0.1"]
    return serving([sys.executable, "-m", "polylab", "demo", name, "--", *options], scratch, scratch)


@pytest.mark.parametrize("name", PLANS)
def test_a_demo_fits_the_projector(page, tmp_path, name):
    page.set_viewport_size({"width": 1280, "height": 720})
    with served(name, tmp_path) as server:
        page.goto(server.url)
        demo = page.locator(".pl-demo")
        for preset, texts in PLANS[name].presets.items():
            demo.get_by_role("button", name=preset, exact=True).click()
            expect(demo.locator("input").first).to_have_value(texts[0])
            demo.locator("input").first.fill("s +")
            page.keyboard.press("Enter")
            expect(demo).to_contain_text("Not shown")
            demo.get_by_role("button", name="Start over").click()
            expect(demo).not_to_contain_text("Not shown")
            expect(demo.locator(".pl-stage .polylab")).to_be_visible()
            expect(demo.locator(".pl-plot:not([data-view])")).to_have_count(0)
            box = demo.bounding_box()
            assert box["x"] + box["width"] <= 1280
            assert box["y"] + box["height"] <= 720, preset
            assert demo.evaluate("node => node.scrollWidth <= node.clientWidth + 2"), preset
        assert demo.locator(".pl-stage .polylab").evaluate("node => getComputedStyle(node).fontSize") == "20px"
        expect(page.locator("body")).not_to_contain_text("import polylab", use_inner_text=True)
