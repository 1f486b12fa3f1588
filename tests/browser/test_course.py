"""The course as a student meets it: the real launcher, JupyterLab and Chromium."""

import json
import re
import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

from polylab.files import bundled
from tests.browser.lab import Notebook, drag, eventually

CHAPTERS = sorted(path.name for path in bundled("notebooks").glob("[0-9]*.ipynb"))


def test_the_server_asks_for_its_token(server):
    assert "token=" in server.url
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(server.address("/api/contents").partition("?")[0])


def test_a_student_works_through_the_first_chapter(server, page):
    notebook = Notebook(page, server)
    expect(notebook.panel.locator("h1")).to_contain_text("Start here")
    expect(notebook.widget("check_setup")).to_contain_text("Live widgets: fine")

    sliders = notebook.widget("widgets.coefficients")
    verdict = sliders.locator(".pl-verdict")
    curve = sliders.locator("[data-mark=curve]")
    expect(verdict).to_contain_text("stable: both roots")
    before = curve.get_attribute("d")
    slider = sliders.get_by_role("slider", name="c", exact=True)
    slider.press("ArrowRight")
    expect(sliders.locator(".pl-readout input")).to_have_value("1.1")
    drag(slider, -400)
    expect(verdict).to_contain_text("2 roots on the imaginary axis")
    expect(curve).not_to_have_attribute("d", before)
    sliders.locator(".pl-readout input").fill("-0.3")
    page.keyboard.press("Enter")
    expect(verdict).to_contain_text("unstable: 2 roots in the right half-plane")
    expect(sliders.locator(".pl-readout input")).to_have_value("-0.3")

    roots = notebook.widget("widgets.roots")
    drag(roots.locator(".pl-handle").first, 110, 20)
    expect(roots.locator(".pl-verdict")).to_contain_text("unstable: 2 roots")
    roots.get_by_role("button", name="Reset").click()
    expect(roots).to_contain_text("−1 ± 2i")
    roots.locator(".pl-handle").first.press("ArrowLeft")
    expect(roots).to_contain_text("−1.1 ± 2i")

    player = notebook.widget("pl.explain")
    player.get_by_role("button", name="Next").click()
    expect(player.locator(".pl-place")).to_contain_text("Step 2 of 4")
    assert player.locator("mtd.pl-lit msup").first.bounding_box()["height"] > 8
    expect(player).not_to_contain_text(re.compile(r"[\\$^]"), use_inner_text=True)
    player.get_by_label("Predict the next step").check()
    player.get_by_placeholder("your prediction").fill("4")
    page.keyboard.press("Enter")
    expect(player.locator(".pl-place")).to_contain_text("Step 3 of 4")
    player.get_by_role("button", name="Copy LaTeX").click()
    assert r"\begin{array}" in page.evaluate("navigator.clipboard.readText()")
    player.get_by_role("button", name="First").click()
    expect(player.locator(".pl-place")).to_contain_text("Step 1 of 4")
    player.get_by_role("button", name="Play step").click()
    expect(player.locator(".pl-place")).to_contain_text("Step 4 of 4")

    exercise = notebook.widget("00-first-answer")
    expect(exercise).not_to_contain_text("Solution.")
    for text, expected in [
        ("s^2 + 1/2s", "unreadable"),
        ("s + 7", "wrong"),
        ("(s+1)(s+4)", "almost"),
        ("s² + 5s + 4", "correct"),
    ]:
        exercise.locator("input").fill(text)
        exercise.get_by_role("button", name="Check").click()
        expect(exercise.locator("[data-verdict]")).to_have_attribute("data-verdict", expected)
    expect(exercise).to_contain_text("Read as:")
    assert json.loads((server.folder / "my-answers" / "00-first-answer.json").read_text())["answer"] == "s² + 5s + 4"

    page.reload()
    exercise = Notebook(page).widget("00-first-answer")
    expect(exercise.locator("input")).to_have_value("s² + 5s + 4")
    expect(exercise.locator("[data-verdict]")).to_have_attribute("data-verdict", "correct")

    notebook.run_all()
    path = server.folder / CHAPTERS[0]
    delivered = path.read_bytes()
    exercise.locator("input").press("ControlOrMeta+s")
    eventually(page, lambda: path.read_bytes() != delivered and path.read_bytes().rstrip().endswith(b"}"))
    saved = path.read_bytes()
    assert b"widget-view" not in saved
    assert b"image/png" in saved


@pytest.mark.parametrize("name", CHAPTERS[1:])
def test_every_chapter_reads_well_and_comes_alive(server, open_chapter, name):
    notebook = open_chapter(name)
    expect(notebook.panel.locator("mjx-container").first).to_be_attached()
    expect(notebook.panel).not_to_contain_text("model not found")
    expect(notebook.panel.locator("mjx-merror")).to_have_count(0)
    notebook.wait_until_alive()
    source = "\n".join(
        "".join(c["source"])
        for c in json.loads((server.folder / name).read_bytes())["cells"]
        if c["cell_type"] == "code"
    )
    expect(notebook.panel.locator(".polylab")).to_have_count(
        len(re.findall(r"pl\.(?:widgets\.|exercise\(|explain\()(?!.*\)[.\[])", source))
    )
    expect(notebook.panel.locator(".pl-plot:not([data-view])")).to_have_count(0)
    expect(notebook.panel.locator("mjx-merror")).to_have_count(0)
    assert not [
        text for text in notebook.panel.locator(".polylab math").all_text_contents() if re.search(r"[\\&]", text)
    ]
    assert notebook.panel.locator(".jp-MarkdownCell img").evaluate_all(
        "images => images.every(image => image.naturalWidth)"
    )


def test_a_student_uses_the_workbench(open_chapter):
    notebook = open_chapter("11-reduced-and-canonical-forms.ipynb")
    bench = notebook.widget("widgets.workbench")
    bench.get_by_placeholder("click above").fill("c1 *= s")
    notebook.page.keyboard.press("Enter")
    expect(bench).to_contain_text("not unimodular")
    bench.get_by_placeholder("multiplier").fill("s^2")
    expect(bench.get_by_placeholder("click above")).to_have_value("c1 -= (s^2)*c2")
    bench.get_by_role("button", name="Apply").click()
    expect(bench).to_contain_text("Goal met")
    bench.get_by_role("button", name="Undo").click()
    expect(bench).to_contain_text("deg 3")


def test_a_student_edits_a_matrix(open_chapter):
    notebook = open_chapter("08-polynomial-matrices.ipynb")
    editor = notebook.widget("widgets.matrix_editor")
    for text, expected in [("2", "with 2 zeros"), ("s^", "in entry (1, 1)"), ("1", "unimodular")]:
        editor.locator(".pl-cells input").first.fill(text)
        notebook.page.keyboard.press("Enter")
        expect(editor.locator(".pl-verdict")).to_contain_text(expected)


def test_a_student_picks_zeros(open_chapter):
    notebook = open_chapter("16-model-matching.ipynb")
    picker = notebook.widget("widgets.zero_picker")
    for handle, expected in [(1, "2 zeros in the left factor"), (3, "3 zeros"), (2, "1 zero in the left factor: 1")]:
        picker.locator(".pl-handle").nth(handle).click()
        expect(picker.locator(".pl-verdict")).to_contain_text(expected)


def test_large_models_fit_a_narrow_window(server, page):
    notebook = Notebook(page, server, "13-multivariable-realizations.ipynb").wait_until_alive()
    if page.locator("#filebrowser").is_visible():
        page.keyboard.press("ControlOrMeta+b")
    page.set_viewport_size({"width": 600, "height": 1000})
    for source in ("big = pl.realize", "pl.explain(pl.realize"):
        cell = notebook.panel.locator(".jp-CodeCell").filter(has_text=source).first
        cell.scroll_into_view_if_needed()
        expect(cell.locator("mjx-container:visible, math:visible").first).to_be_visible()
        output = cell.locator(".jp-OutputArea-output:visible")
        assert output.evaluate("node => node.scrollWidth <= node.clientWidth + 1")
    notebook.menu("Kernel", "Shut Down Kernel")
