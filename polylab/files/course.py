"""Where the course's files are: in the copy that is being worked in, and in the package."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

NOTEBOOK_VARIABLE = "JPY_SESSION_NAME"
"""Jupyter puts the path of a kernel's notebook in this environment variable."""
PAGE = Path(__file__).parents[1] / "page"
"""The JavaScript and the style sheets of the widgets."""


def bundled(relative: str) -> Path:
    """A folder of the course: inside the installed package, or beside it in a checkout."""
    package = Path(__file__).parents[1]
    installed = package / "_bundled" / relative
    return installed if installed.exists() else package.parent / relative


def _enclosing_folders() -> list[Path]:
    """Those around the notebook and then those around the working directory, the nearest first."""
    notebook = Path(os.environ.get(NOTEBOOK_VARIABLE, ""))
    folders = list(notebook.parents) if notebook.is_absolute() else []
    with suppress(OSError):  # the working directory may have been deleted
        folders += [Path.cwd(), *Path.cwd().parents]
    return folders


def course_folders(relative: str) -> list[Path]:
    """The package's folder of this name, and then that of the course that is being worked in, which overrides it.

    On a hub the package is installed once, while each student pulls the course as the instructor changes it.
    """
    packaged = bundled(relative)
    for root in _enclosing_folders():
        # Unlike pathlib, os.path takes a folder that may not be entered for a missing one.
        if os.path.isdir(root / "course") and os.path.isdir(root / relative):
            return [packaged] if root / relative == packaged else [packaged, root / relative]
    return [packaged]
