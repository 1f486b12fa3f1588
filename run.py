#!/usr/bin/env python3
"""Open the polylab course, or test it. This file needs nothing but Python 3.11 or later.

    python3 run.py [FOLDER] [-- JUPYTER_ARGS]    open the course in JupyterLab
    python3 run.py book [FOLDER] [OPTIONS]       build the book, and serve it on this machine
    python3 run.py test [PYTEST_ARGS]            run the tests
    python3 run.py setup                         install the tools for development too, and stop
    python3 run.py polylab COMMAND ...           any polylab command, such as: polylab build

The first run makes a virtual environment in .venv, beside this file.
"""

import hashlib
import io
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "polylab-installed.txt"
LEVELS = ("course", "book", "test", "dev")
"""Each installs all that the one before does."""
OLDEST = (3, 11)


def works(*arguments: str) -> bool:
    try:
        return subprocess.run([str(PYTHON), *arguments], capture_output=True).returncode == 0
    except OSError:
        return False


def make_environment() -> None:
    print("Making a virtual environment in", VENV, flush=True)
    made = subprocess.run([sys.executable, "-m", "venv", "--clear", str(VENV)], capture_output=True, text=True)
    if made.returncode:
        hint = "On Debian and Ubuntu, this needs: sudo apt install python3-venv"
        sys.exit(f"{made.stdout}{made.stderr}\nThe virtual environment could not be made. {hint}")


def install(level: str) -> None:
    """Run pip, and show how it is getting on."""
    print("Installing polylab and what it needs. This takes a few minutes, once.", flush=True)
    target = "." if level == "course" else f".[{level}]"
    command = [str(PYTHON), "-u", "-m", "pip", "install", "--disable-pip-version-check", "--editable", target]
    start, lines = time.monotonic(), []
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace") as pip:
        for line in pip.stdout or ():
            lines.append(line)
            if line.startswith("Collecting "):
                print(f"  {time.monotonic() - start:4.0f} s  fetching {line.split()[1]}", flush=True)
            elif line.startswith("Installing collected"):
                print(f"  {time.monotonic() - start:4.0f} s  unpacking {line.count(',') + 1} packages", flush=True)
    if pip.returncode:
        sys.exit(
            "".join(lines[-20:]) + "\nThe installation failed; pip's last words are above. Run this again to retry."
        )


def prepare(level: str) -> None:
    """Install, unless that was done for this folder, this list of dependencies and at least this level."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = STAMP.read_text() if STAMP.exists() else ""
    if stamp in [f"{digest} {enough}" for enough in LEVELS[LEVELS.index(level) :]] and works("-c", "pass"):
        return
    if not works("-m", "pip", "--version"):
        make_environment()
    install(level)
    STAMP.write_text(f"{digest} {level}")


def hand_over(*arguments: str) -> None:
    """Run the environment's Python in place of this one."""
    command = [str(PYTHON), *arguments]
    sys.stdout.flush()
    if os.name == "posix":
        os.execv(command[0], command)
    child = subprocess.Popen(command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(child.wait())


def main(arguments: "list[str]") -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # The folder's name may have letters that the console lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    if sys.version_info[:2] < OLDEST:
        sys.exit(f"polylab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    first = arguments[0] if arguments else ""
    if first in ("-h", "--help"):
        print(__doc__)
    elif first == "setup":
        prepare("dev")
    elif first == "book":
        prepare("book")
        hand_over("-m", "polylab", "book", "--serve", *arguments[1:])
    elif first == "test":
        prepare("test")
        os.chdir(ROOT)
        hand_over("-m", "pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "loadscope", *arguments[1:])
    else:
        prepare("book" if arguments[:2] == ["polylab", "book"] else "course")
        hand_over("-m", "polylab", *(arguments[1:] if first == "polylab" else ["lab", *arguments]))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run this again to go on.")
