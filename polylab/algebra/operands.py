"""Lets an operator take another library's system, or an array, as its other operand."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from polylab.algebra.foreign import adopt
from polylab.algebra.value import Value

Method = TypeVar("Method", bound=Callable[..., object])


def adopting(operation: Callable[[Any, Any], object], *, reflected: bool = False) -> Callable[[Method], Method]:
    """For the method of an operator. A foreign operand is converted, and `operation` is then applied afresh.

    The converted operand may be of a kind that must handle the operator itself, such as a state-space model.
    """

    def decorate(method: Method) -> Method:
        @functools.wraps(method)
        def adopted(self: Value, other: object) -> object:
            own = other if isinstance(other, Value) else _as_own(other, self)
            if own is other:
                return method(self, other)
            return operation(own, self) if reflected else operation(self, own)

        return cast(Method, adopted)

    return decorate


def _as_own(other: object, beside: Value) -> object:
    if isinstance(other, np.ndarray) and other.ndim == 2:
        from polylab.algebra.convert import vocabulary_around
        from polylab.algebra.matrices import as_matrix

        return as_matrix(other, vocabulary_around([beside]), "the other operand")
    return adopt(other)
