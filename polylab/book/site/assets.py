"""The scripts, style sheets and fonts that all pages share."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Mapping
from pathlib import Path

from polylab.book import pins
from polylab.book.runtime import Files
from polylab.book.supplies import Supplies
from polylab.files.course import PAGE

BOOK = Path(__file__).parents[1]
MAIN = "book/page/main.js"
_SCREEN_SHEETS = ("frame", "text", "cells")
_TEXT_FONTS = {
    pins.SERIF: ("wght.css", "wght-italic.css"),
    pins.SANS: ("wght.css", "wght-italic.css"),
    pins.MONO: ("wght.css",),
    pins.MATH_FONT: ("latin-400.css",),
}
_SCRIPTS_LEFT_OUT = re.compile(r"hosts/|service-worker")


def _font_faces(sheet: str, files: Mapping[str, bytes], folder: str, kept: Files) -> str:
    """The sheet with only its fonts in WOFF2, which every browser reads. Those are added to `kept`."""

    def source(found: re.Match[str]) -> str:
        path = re.findall(r"url\(([^)]*\.woff2)\)", found[0])[0]
        name = f"fonts/{posixpath.basename(path)}"
        kept[name] = files[posixpath.normpath(posixpath.join(folder, path))]
        return f"src:url({name})"

    return re.sub(r"src:[^;}]*", source, sheet)


def _scripts() -> Files:
    """They lie as they do in the package, so their imports need no rewriting."""
    paths = sorted([*PAGE.rglob("*.js"), *(BOOK / "page").rglob("*.js")])
    named = {path.relative_to(BOOK.parent).as_posix(): path for path in paths}
    return {name: path.read_bytes() for name, path in named.items() if not _SCRIPTS_LEFT_OUT.search(name)}


def _with_quick_linker(machinery: bytes) -> bytes:
    """After each compiled module, Pyodide looks through all known symbols for undefined ones, and FLINT has 40 modules.

    With this change it keeps a list of those that are. The file is pinned, so the words are sure to be there.
    """
    changes = {
        b"var GOT={};": b"var GOT={},undefinedInGOT=[];",
        b"mutable:true},-1)}if(!weakImports": b"mutable:true},-1);undefinedInGOT.push([symName,rtn])}if(!weakImports",
        b"of Object.entries(GOT))": b"of undefinedInGOT.splice(0))",
    }
    for old, new in changes.items():
        before, after = machinery.split(old)
        machinery = before + new + after
    return machinery


def shared_assets(supplies: Supplies, pyodide: Mapping[str, bytes]) -> Files:
    assets = _scripts()
    katex = supplies.files(pins.KATEX)
    search = supplies.files(pins.MINISEARCH)
    # Many servers do not know that .mjs is JavaScript.
    assets["libraries/katex.js"] = katex["dist/katex.mjs"]
    assets["libraries/minisearch.js"] = search["dist/es/index.js"]
    assets["libraries/pyodide.js"] = pyodide["pyodide.mjs"]
    assets["libraries/pyodide.asm.js"] = _with_quick_linker(pyodide["pyodide.asm.mjs"])
    sheets = [_font_faces(katex["dist/katex.min.css"].decode(), katex, "dist", assets)]
    licences = {pins.KATEX: katex["LICENSE"], pins.MINISEARCH: search["LICENSE.txt"]}
    for pin, names in _TEXT_FONTS.items():
        files = supplies.files(pin)
        sheets += [_font_faces(files[name].decode(), files, ".", assets) for name in names]
        licences[pin] = files["LICENSE"]
    own = [*sorted(PAGE.glob("styles/*.css")), *(BOOK / "styles" / f"{name}.css" for name in _SCREEN_SHEETS)]
    assets["book.css"] = "\n".join([*sheets, *(path.read_text(encoding="utf-8") for path in own)]).encode()
    assets["paper.css"] = (BOOK / "styles" / "paper.css").read_bytes()
    assets["icon.svg"] = (BOOK / "styles" / "icon.svg").read_bytes()
    assets["licences.txt"] = _licences(licences)
    return assets


def _licences(texts: Mapping[pins.Pin, bytes]) -> bytes:
    packages = ", ".join(f"{pin.name} {pin.version}" for pin in (pins.PACKAGES | pins.LATE_PACKAGES).values())
    opening = (
        f"This site holds Pyodide {pins.PYODIDE.version}, which is under the Mozilla Public License 2.0, and in it "
        f"Python {pins.PYTHON_VERSION}, under the licence of the Python Software Foundation. It holds these Python "
        f"packages, compiled but otherwise unchanged, each with its licence among its files: {packages}. "
        "The source of each is published under that name and version. "
        "Pyodide's linker is changed in three places, each of which names undefinedInGOT.\n"
    )
    return b"\n".join([opening.encode(), *(f"{pin.name} {pin.version}\n\n".encode() + texts[pin] for pin in texts)])


def imports_of(name: str, assets: Mapping[str, bytes]) -> list[str]:
    """A module and all that it imports at once. A page names them, so that they load side by side."""
    found = [name]
    for module in found:
        for relative in re.findall(r'^import [^;]*?from "(.+?)"', assets[module].decode(), re.MULTILINE):
            target = posixpath.normpath(posixpath.join(posixpath.dirname(module), relative))
            if target not in found:
                found.append(target)
    return found
