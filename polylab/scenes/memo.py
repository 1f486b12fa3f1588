"""Work that a scene need not repeat while only its other knobs are turned."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from polylab.algebra.value import Value

R = TypeVar("R")


class Memo(Generic[R]):
    """A function that remembers its last result. Unlike a cache of functools, it is copied with its scene."""

    def __init__(self, function: Callable[..., R]) -> None:
        self._function = function
        self._last: tuple[list[object], R] | None = None

    def __call__(self, *values: Value) -> R:
        # Equal fractions can differ in their hidden modes, so their polynomials are compared.
        key: list[object] = [list(value._polys()) for value in values]
        if self._last is None or self._last[0] != key:
            self._last = key, self._function(*values)
        return self._last[1]
