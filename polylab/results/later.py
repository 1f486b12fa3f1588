"""A part of a result that is computed when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import Generic, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


class Later(Generic[T]):
    """A call that is put off, and made at most once.

    Unlike a lambda it can be pickled, whether or not it has been made, if `function` is a method or a module's own.
    """

    def __init__(self, function: Callable[P, T], *args: P.args, **options: P.kwargs) -> None:
        self._call = partial(function, *args, **options)

    @cached_property
    def _value(self) -> T:
        return self._call()

    def __call__(self) -> T:
        return self._value
