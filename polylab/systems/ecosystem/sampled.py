"""Fractions and transfer matrices that know their sampling time."""

from __future__ import annotations

from typing import Any

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import RationalMatrix


class SampledFraction(PolyFraction):
    """A fraction that knows its sampling time `dt`. What is computed from it does not."""

    __slots__ = ("dt",)


class SampledMatrix(RationalMatrix):
    """A transfer matrix that knows its sampling time `dt`. What is computed from it does not."""

    __slots__ = ("dt",)


def with_sampling_time(x: PolyFraction | RationalMatrix, dt: float | None) -> Any:
    if dt is None:
        return x
    sampled = SampledFraction(x) if isinstance(x, PolyFraction) else SampledMatrix(x)
    sampled._set(dt=dt)
    return sampled
