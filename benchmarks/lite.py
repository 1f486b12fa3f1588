"""A chapter in JupyterLite, to compare the book with. It gets the same Pyodide, FLINT and numpy, all from one host."""

from __future__ import annotations

import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import nbformat
from playwright.sync_api import Page

from polylab.book import pins
from polylab.book.supplies import Supplies

ROOT = Path(__file__).parents[1]
TOOLS = ["jupyterlite-core==0.8.8", "jupyterlite-pyodide-kernel==0.8.8", "jupyter-server", "anywidget"]
KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel"
FOR_THE_KERNEL = """
    micropip==0.11.1 ipython==9.12.0 jedi==0.19.2 parso asttokens decorator executing matplotlib-inline prompt-toolkit
    pure-eval pygments stack-data traitlets wcwidth ipython-pygments-lexers comm ipywidgets anywidget psygnal
    typing-extensions
"""
# A browser has no matplotlib, and the book draws no stills either.
NO_STILLS = """import ipykernel, polylab.plots.picture
polylab.plots.picture.Picture._repr_mimebundle_ = lambda *args, **options: ({"text/plain": "a picture"}, {})"""


def _run(*command: object, cwd: Path | None = None) -> None:
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stdout + done.stderr)


def _distribution(folder: Path) -> list[str]:
    """Pyodide with a lock file of its own. Gives the names of the packages."""
    pyodide = Supplies().files(pins.PYODIDE)
    folder.mkdir(parents=True)
    for name, content in pyodide.items():
        (folder / name).write_bytes(content)
    wanted = [*FOR_THE_KERNEL.split(), *(f"{pin.name}=={pin.version}" for pin in pins.PACKAGES.values())]
    target = ["--only-binary=:all:", f"--python-version={pins.PYTHON_VERSION}", f"--platform={pins.PLATFORM}"]
    _run(sys.executable, "-m", "pip", "download", "--no-deps", *target, "--dest", folder, *wanted)
    _run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    packages = {}
    for wheel in folder.glob("*.whl"):
        module, version = wheel.name.split("-")[:2]
        name = module.lower().replace("_", "-")
        packages[name] = {
            "name": name,
            "version": version,
            "file_name": wheel.name,
            "sha256": hashlib.sha256(wheel.read_bytes()).hexdigest(),
            "install_dir": "site",
            "package_type": "package",
            "imports": [],
            "depends": [],
        }
    lock = json.loads(pyodide["pyodide-lock.json"]) | {"packages": packages}
    (folder / "pyodide-lock.json").write_text(json.dumps(lock))
    return list(packages)


def build_lite(scratch: Path, chapter: str) -> Path:
    """The tools go into an environment of their own, as they would add to this one's JupyterLab."""
    scripts = scratch / "tools" / ("Scripts" if os.name == "nt" else "bin")
    _run(sys.executable, "-m", "venv", scripts.parent)
    _run(scripts / "python", "-m", "pip", "install", *TOOLS)
    notebook = nbformat.read(ROOT / "notebooks" / f"{chapter}.ipynb", 4)
    # JupyterLite stops at an error, even one that is meant.
    cells = [cell for cell in notebook.cells if "raises-exception" not in cell.metadata.get("tags", ())]
    notebook.cells = [nbformat.v4.new_code_cell(NO_STILLS), *cells]
    notebook.metadata.kernelspec = {"name": "python", "display_name": "Python", "language": "python"}
    (scratch / "files").mkdir()
    nbformat.write(notebook, scratch / "files" / "chapter.ipynb")
    site = scratch / "site"
    _run(scripts / "jupyter-lite", "build", "--output-dir", site, cwd=scratch)
    packages = _distribution(site / "pyodide")
    settings = json.loads((site / "jupyter-lite.json").read_text())
    data = settings["jupyter-config-data"]
    data["exposeAppInBrowser"] = True
    kernel = data.setdefault("litePluginSettings", {}).setdefault(KERNEL, {})
    kernel |= {
        "pyodideUrl": "./pyodide/pyodide.mjs",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": packages},
    }
    (site / "jupyter-lite.json").write_text(json.dumps(settings))
    return site


def seconds_in_lite(page: Page, address: str, widgets: int) -> float:
    """From the link until the last widget is there. All cells are run as soon as the notebook allows it."""
    page.goto(f"{address}notebooks/index.html?path=chapter.ipynb")
    page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.session", polling=50)
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    # JupyterLite draws only the cells in sight, so it is the outputs that are counted.
    count = """() => [...jupyterapp.shell.currentWidget.model.cells]
        .filter(cell => JSON.stringify(cell.outputs?.toJSON() ?? "").includes("widget-view")).length"""
    script = f"({count})() >= {widgets} && performance.now()"
    return float(page.wait_for_function(script, polling=200, timeout=180_000).json_value()) / 1000
