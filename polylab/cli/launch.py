"""Starting Jupyter on the course, with this Python as its kernel."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import polylab_jupyter
from polylab.errors import InputError
from polylab.files import course_folders

FIRST_CHAPTER = "00-start-here.ipynb"
CONFIGURATION = Path(__file__).parent / "jupyter"


def _extended(variable: str, folder: Path) -> dict[str, str]:
    return {variable: os.pathsep.join(filter(None, [os.environ.get(variable), str(folder)]))}


def environment() -> dict[str, str]:
    """Our settings join the user's own, and this environment's kernel wins over any other that is called python3."""
    return {
        **os.environ,
        **_extended("JUPYTER_CONFIG_PATH", CONFIGURATION),
        **_extended("JUPYTER_PATH", Path(polylab_jupyter.__file__).with_name("data")),
        "JUPYTER_PREFER_ENV_PATH": "1",
    }


def lab_command(folder: Path, arguments: Sequence[str]) -> list[str]:
    """An option that the user gives replaces ours, as Jupyter refuses to get one twice."""
    ours = [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url=/lab/tree/{FIRST_CHAPTER}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        ours.append("--allow-root")
    given = {argument.partition("=")[0] for argument in arguments}
    return [sys.executable, "-m", "jupyterlab", *(o for o in ours if o.partition("=")[0] not in given), *arguments]


def become(command: Sequence[str]) -> None:
    """Run `command` in place of this process, so that Ctrl+C and a container's stop reach it."""
    sys.stdout.flush()
    if os.name == "posix":
        os.execve(command[0], list(command), environment())
    child = subprocess.Popen(command, env=environment())
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(child.wait())


def open_lab(folder: Path, arguments: Sequence[str]) -> None:
    become(lab_command(folder, arguments))


def open_demo(name: str | None, arguments: Sequence[str]) -> None:
    folders = course_folders("notebooks/demos")
    demos = {path.stem: path for folder in folders for path in sorted(folder.glob("*.ipynb"))}
    if name not in demos:
        raise InputError(f"name one of the demos: {', '.join(demos)}")
    become([sys.executable, "-m", "voila", str(demos[name]), *arguments])
