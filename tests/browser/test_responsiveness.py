"""A drag ends without a wait for the kernel's last answer, and a long computation can be interrupted."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import DELAY, Notebook, drag, eventually, write_notebook

WATCHED = """import pathlib, polylab as pl
widget = pl.widgets.{}
widget._mount.on_msg(lambda *_: pathlib.Path({!r}).write_text(widget.verdict))
widget"""


@pytest.mark.parametrize(
    ("call", "handle", "distance"),
    [("coefficients('s^2 + k s + 1', {'k': (-1, 3, 2)})", "[type=range]", -400), ("roots('s + 3')", ".pl-handle", 400)],
)
def test_the_end_of_a_drag_reaches_the_kernel_before_any_answer_comes_back(server, page, call, handle, distance):
    seen = server.folder / f"{call[:5]}.txt"
    page.add_init_script(path=DELAY)
    path = write_notebook(seen.with_suffix(".ipynb"), [WATCHED.format(call, seen.name)])
    notebook = Notebook(page, server, path.name)
    notebook.run_all()
    widget = notebook.widget("pl.widgets")
    page.evaluate("withheld = []")
    drag(widget.locator(handle), distance, steps=40)
    eventually(page, lambda: seen.exists() and "unstable" in seen.read_text())
    page.evaluate("() => { const all = withheld; withheld = null; all.forEach((deliver) => deliver()); }")
    expect(widget.locator(".pl-verdict")).to_contain_text("unstable")
    widget.get_by_role("button", name="Reset").click()
    expect(widget.locator(".pl-verdict")).not_to_contain_text("unstable")
    notebook.menu("Kernel", "Shut Down Kernel")


LONG = """import pathlib, random, sys, polylab as pl
draw = random.Random(1)
entry = lambda: pl.Poly.from_coefficients([draw.getrandbits(3000) for _ in range(13)])
A = pl.PolyMatrix([[entry() for _ in range(24)] for _ in range(12)])
sys.addaudithook(lambda event, _: event == "subprocess.Popen" and pathlib.Path("begun").touch())
pl.null_space(A)"""


def test_a_long_computation_can_be_interrupted(server, page):
    """Its one call to FLINT would last far longer than the test waits."""
    path = write_notebook(server.folder / "long.ipynb", [LONG, "print('alive', A.shape)"])
    notebook = Notebook(page, server, path.name)
    notebook.menu("Run", "Run All Cells")
    eventually(page, (server.folder / "begun").exists)
    notebook.menu("Kernel", "Interrupt Kernel")
    expect(notebook.panel.locator(".jp-OutputArea").first).to_contain_text("KeyboardInterrupt")
    notebook.panel.locator(".cm-content").last.click()
    page.keyboard.press("Shift+Enter")
    expect(notebook.panel).to_contain_text("alive (12, 24)")
    notebook.menu("Kernel", "Shut Down Kernel")
