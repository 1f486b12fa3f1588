"""Packages that are fetched when they are first imported, as most readers never need them."""

from __future__ import annotations

import sys
from collections.abc import Callable


class LatePackages:
    """A finder that finds nothing itself. It puts an archive on the path, in time for the finders behind it.

    `names` has spaces between them. `fetch` brings the archive, and gives its path, or "" if the download failed.
    """

    def __init__(self, names: str, fetch: Callable[[], str]) -> None:
        self._names = names.split()
        self._fetch = fetch
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, *where: object) -> None:
        if name not in self._names:
            return
        if not (archive := self._fetch()):
            raise ImportError(f"{name} could not be downloaded: check the connection, and try again")
        self._names = []
        sys.path.append(archive)
