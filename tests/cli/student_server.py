"""Fails unless a Jupyter server that is started here has the course's settings. `.ci/binder` runs it too."""

import sys
from pathlib import Path

import nbformat
from jupyter_core.paths import jupyter_path
from jupyter_core.utils import run_sync
from jupyter_server.serverapp import ServerApp
from jupyter_server.services.config.manager import ConfigManager


def check():
    server = ServerApp()
    server.initialize([], new_httpserver=False)
    view = {"image/png": "", "application/vnd.jupyter.widget-view+json": {"model_id": "1", "polylab": True}}
    cell = nbformat.v4.new_code_cell(outputs=[nbformat.v4.new_output("display_data", view)])
    model = {"type": "notebook", "content": nbformat.v4.new_notebook(cells=[cell])}
    run_sync(server.contents_manager.save)(model, "saved.ipynb")
    assert "widget-view" not in Path("saved.ipynb").read_text(), "the save hook did not run"
    assert "polylab" not in sys.modules, "the server has loaded the whole package"
    plugins = [Path(folder, "polylab/static/entry.js") for folder in jupyter_path("labextensions")]
    assert any(plugin.is_file() for plugin in plugins), "JupyterLab will not find the plugin that wakes the chapters"

    overrides = ConfigManager(config_dir_name="labconfig").get("default_setting_overrides")
    assert overrides["@jupyterlab/notebook-extension:tracker"]["windowingMode"] == "none"


if __name__ == "__main__":
    check()
