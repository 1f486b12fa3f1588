"""The browser's Python: Pyodide, the packages and polylab, compiled beforehand and packed for a quick start."""

from __future__ import annotations

import hashlib
import io
import json
import re
import tempfile
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path

from polylab.book.parcel import parcel_of_files
from polylab.book.pins import LATE_PACKAGES, PACKAGES, PYODIDE, PYTHON_VERSION, Pin
from polylab.book.supplies import PROGRAMS, Supplies, run_node
from polylab.files import write_atomically

Files = dict[str, bytes]
SITE_PACKAGES = f"/lib/python{PYTHON_VERSION}/site-packages"
_PACKAGE = Path(__file__).parents[1]
_NEVER_IMPORTED = re.compile(
    r"(^|/)(tests|benchmarks|f2py|include|_pyinstaller|_examples)/|^flint/test/|\.(pyi|pxd|a)$"
)
_NOT_IN_BROWSERS = re.compile(r"polylab/(_bundled/|cli/|book/(?!reader/|__init__))")


def _zipped(files: Mapping[str, bytes], compression: int = zipfile.ZIP_STORED) -> bytes:
    """The same files always give the same bytes, so that a reader's copy stays good."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for path, content in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(path), content, compression)
    return stream.getvalue()


def _unzipped(content: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {entry.filename: archive.read(entry) for entry in archive.infolist() if not entry.is_dir()}


def _installed(files: Files) -> Files:
    return {f"{SITE_PACKAGES}/{path}": content for path, content in files.items()}


class Runtime:
    """Each method gives one file of the site."""

    def __init__(self, supplies: Supplies) -> None:
        self._supplies = supplies
        self.pyodide = supplies.files(PYODIDE)

    def interpreter(self) -> bytes:
        def make() -> bytes:
            # Little of it is ever imported, so each module is compressed by itself.
            library = _zipped(self._compiled(_unzipped(self.pyodide["python_stdlib.zip"])), zipfile.ZIP_DEFLATED)
            # Pyodide's list of packages is emptied, as it would fetch them from another host.
            lock = json.dumps(json.loads(self.pyodide["pyodide-lock.json"]) | {"packages": {}}).encode()
            files = {"wasm": self.pyodide["pyodide.asm.wasm"], "library": library, "lock": lock}
            return parcel_of_files(files, level=9)

        return self._cached("interpreter", b"", make)

    def packages(self) -> bytes:
        return self._cached("packages", b"", lambda: parcel_of_files(_installed(self._wheels(PACKAGES)), level=9))

    def late_packages(self) -> bytes:
        """A zip file, from which Python imports directly."""
        return self._cached("late", b"", lambda: _zipped(self._wheels(LATE_PACKAGES), zipfile.ZIP_DEFLATED))

    def polylab(self) -> bytes:
        paths = {f"polylab/{path.relative_to(_PACKAGE).as_posix()}": path for path in sorted(_PACKAGE.rglob("*.py"))}
        sources = {name: path.read_bytes() for name, path in paths.items() if not _NOT_IN_BROWSERS.match(name)}
        return self._cached("polylab", _zipped(sources), lambda: parcel_of_files(_installed(self._compiled(sources))))

    def _wheels(self, pins: Mapping[str, Pin]) -> Files:
        files = {path: content for pin in pins.values() for path, content in self._supplies.files(pin).items()}
        return self._compiled({path: content for path, content in files.items() if not _NEVER_IMPORTED.search(path)})

    def _compiled(self, files: Files) -> Files:
        """With bytecode in the place of each source. Only the browser's own version of Python can make it."""
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            for name, content in self.pyodide.items():
                (folder / name).write_bytes(content)
            (folder / "sources.zip").write_bytes(_zipped(files))
            run_node("compile.mjs", folder)
            return _unzipped((folder / "compiled.zip").read_bytes())

    def _cached(self, name: str, inputs: bytes, make: Callable[[], bytes]) -> bytes:
        """The file's name holds a digest of all that went into it, and one of what came out."""
        recipe = [Path(__file__), *map(Path(__file__).with_name, ("pins.py", "parcel.py")), PROGRAMS / "compile.mjs"]
        key = digest(b"".join([inputs, *(path.read_bytes() for path in recipe)]))
        folder = self._supplies.folder / "compiled"
        for path in folder.glob(f"{name}-{key}-*"):
            content = path.read_bytes()
            if path.name.endswith(digest(content)):
                return content
        content = make()
        for stale in folder.glob(f"{name}-*"):
            stale.unlink(missing_ok=True)
        write_atomically(folder / f"{name}-{key}-{digest(content)}", content)
        return content


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
