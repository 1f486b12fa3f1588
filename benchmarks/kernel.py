"""Running cells in a new Jupyter kernel, and reading its memory. The latter needs Linux."""

from __future__ import annotations

import ast
import re
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
PATH = f"import sys; sys.path.insert(0, {str(ROOT)!r})"
"""A line that lets a kernel import the benchmarks."""


def megabytes(status: str, field: str) -> float:
    """From the status of a process: "VmRSS" is what is resident, and "VmHWM" the most that has been."""
    return int(re.findall(rf"{field}:\s*(\d+) kB", status)[0]) * 1024 / 1e6


def value_after(cells: list[Any], code: str, folder: Path) -> Any:
    """Run the cells and then the code, whose last line gives a literal."""
    notebook = nbformat.v4.new_notebook(cells=[*cells, nbformat.v4.new_code_cell(code)])
    options = {"kernel_name": "python3", "store_widget_state": False, "timeout": 600}
    options["extra_arguments"] = ["--log-level=ERROR"]
    NotebookClient(notebook, resources={"metadata": {"path": str(folder)}}, **options).execute()
    return ast.literal_eval(notebook.cells[-1].outputs[-1].data["text/plain"])
