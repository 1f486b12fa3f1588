"""Give Jupyter the course's settings for everyone who uses this Python: python -m polylab.cli.jupyter.install

Each setting goes into a file of its own in one of Jupyter's `.d` folders, so an administrator's files stay as they are.
Run in a clone of the course, it also names that repository as one whose notebooks may come alive as they open.
"""

from __future__ import annotations

import json
import subprocess
import sys
import sysconfig
from pathlib import Path
from urllib.parse import urlsplit

from polylab.files import write_atomically


def _git(clone: Path, *arguments: str) -> str:
    try:
        return subprocess.run(["git", "-C", clone, *arguments], capture_output=True, text=True).stdout.strip()
    except OSError:
        return ""


def repository_of(clone: Path) -> str | None:
    """Where a clone of the course came from, with its branch. Every student can read it, so it holds no password."""
    if not (clone / "course").is_dir() or not (clone / ".git").exists():
        return None
    url = urlsplit(_git(clone, "config", "remote.origin.url"))
    if url.scheme not in ("http", "https"):
        return None
    return url._replace(netloc=url.netloc.rpartition("@")[2], fragment=_git(clone, "branch", "--show-current")).geturl()


def install(configuration: Path, modules: Path, repository: str | None = None) -> None:
    """`configuration` is a folder on Jupyter's path, and `modules` one on Python's."""
    here = Path(__file__).parent
    enabling = (here / "jupyter_server_config.d/polylab.json").read_bytes()
    write_atomically(configuration / "jupyter_server_config.d/polylab.json", enabling)
    overrides = (here / "labconfig/default_setting_overrides.json").read_bytes()
    write_atomically(configuration / "labconfig/default_setting_overrides.d/polylab.json", overrides)
    if repository:
        settings = {"Waking": {"repositories": [repository]}}
        write_atomically(configuration / "polylab.json", json.dumps(settings).encode())
    # An upgrade finds the first release's save hook there. The extension does its work.
    (modules / "polylab_save_hook.py").unlink(missing_ok=True)


if __name__ == "__main__":
    install(Path(sys.prefix, "etc", "jupyter"), Path(sysconfig.get_path("purelib")), repository_of(Path.cwd()))
