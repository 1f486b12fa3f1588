"""Lets `pickle` and `copy` handle FLINT's rational polynomials, which results keep beside their values."""

from __future__ import annotations

import copyreg
from collections.abc import Callable

from flint import fmpq_poly


def _rebuilt(numerators: list[int], denominator: int) -> fmpq_poly:
    return fmpq_poly(numerators, denominator)


def _taken_apart(p: fmpq_poly) -> tuple[Callable[[list[int], int], fmpq_poly], tuple[list[int], int]]:
    return _rebuilt, ([int(c) for c in p.numer().coeffs()], int(p.denom()))


copyreg.pickle(fmpq_poly, _taken_apart)
