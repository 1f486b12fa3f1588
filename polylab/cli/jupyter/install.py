"""Give Jupyter the course's settings for everyone who uses this Python: python -m polylab.cli.jupyter.install

Each setting goes into a file of its own in one of Jupyter's `.d` folders, so an administrator's files stay as they are.
"""

from __future__ import annotations

import json
import sys
import sysconfig
from pathlib import Path

from polylab.files import write_atomically

EXTENSION = "polylab_save_hook"
"""A module outside the package, so that a server can load it without numpy and FLINT."""


def install(configuration: Path, modules: Path) -> None:
    """`configuration` is a folder on Jupyter's path, and `modules` one on Python's."""
    here = Path(__file__).parent
    write_atomically(modules / f"{EXTENSION}.py", (here / "jupyter_server_config.py").read_bytes())
    enabling = {"ServerApp": {"jpserver_extensions": {EXTENSION: True}}}
    write_atomically(configuration / "jupyter_server_config.d/polylab.json", json.dumps(enabling).encode())
    overrides = (here / "labconfig/default_setting_overrides.json").read_bytes()
    write_atomically(configuration / "labconfig/default_setting_overrides.d/polylab.json", overrides)


if __name__ == "__main__":
    install(Path(sys.prefix, "etc", "jupyter"), Path(sysconfig.get_path("purelib")))
