"""Floats as the rational numbers that they are, or that they stand for."""

from __future__ import annotations

from typing import TypeVar

from polylab.algebra.poly import Poly, from_scalars
from polylab.algebra.scalars import binary_value
from polylab.algebra.value import Value

V = TypeVar("V", bound=Value)

_ROUND_OFF = 1e-15


def as_stored(x: V) -> V:
    """With each float as the binary fraction that it stores. Unlike `.exact()`, this changes no value."""
    if x.is_exact:
        return x
    return x._map(lambda p: from_scalars(map(binary_value, p._scalars), p._variable))


def as_meant(value: V) -> V:
    """With the simple rationals that its floats stand for, and with its integrators kept."""
    if value.is_exact or value.variable not in ("z", "d"):
        return value.exact()
    return value._map(_with_roots_at_one)


def _with_roots_at_one(p: Poly) -> Poly:
    """Sampling puts an integrator at 1 only to round-off, and an exact verdict would call it stable or unstable."""
    step = p._like([-1, 1]).exact()
    rest, integrators = p.exact(), 0
    while rest.degree > 0 and not p.is_exact:
        size = sum(abs(c) for c in rest.numeric()._scalars)
        if abs(complex(rest(1))) > _ROUND_OFF * size:
            break
        rest //= step
        integrators += 1
    return rest * step**integrators
