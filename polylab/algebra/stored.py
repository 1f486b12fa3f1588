"""Floats as the rational numbers that they are."""

from __future__ import annotations

from typing import TypeVar

from polylab.algebra.poly import from_scalars
from polylab.algebra.scalars import binary_value
from polylab.algebra.value import Value

V = TypeVar("V", bound=Value)


def as_stored(x: V) -> V:
    """With each float as the binary fraction that it stores. Unlike `.exact()`, this changes no value."""
    if x.is_exact:
        return x
    return x._map(lambda p: from_scalars(map(binary_value, p._scalars), p._variable))
