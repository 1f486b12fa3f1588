"""Finding the browser that prints the book."""

from __future__ import annotations

import os
import shutil

from polylab.errors import InputError

VARIABLE = "POLYLAB_CHROMIUM"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
"""With these, it asks no host for anything of its own accord."""
_USUAL = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)


def find_chromium() -> str | None:
    names = [named] if (named := os.environ.get(VARIABLE)) else _USUAL
    return next(filter(None, map(shutil.which, names)), None)


def require_chromium() -> str:
    if path := find_chromium():
        return path
    if named := os.environ.get(VARIABLE):
        raise InputError(f"{VARIABLE} names {named}, which is no program")
    raise InputError(f"--pdf needs Chromium or Chrome: put it on the PATH, or name the program in {VARIABLE}")
