"""No tolerance carries a root across the boundary of stability."""

from __future__ import annotations

from math import prod

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix
from polylab.algebra.poly import Poly
from polylab.solvers.scalar.roots import located

_ON_THE_BOUNDARY = 1e-6
"""A root of a right answer is on the boundary if it is this near, as round-off splits a double root by about 1e-8."""
_ROUND_OFF = 1e-12


def _excess(root: complex, variable: str | None) -> float:
    """How far a root is beyond the boundary, for its size. It is negative for a stable one."""
    if variable == "z":
        return abs(root) - 1
    if variable == "d":
        return 1 - abs(root)
    return root.real / abs(root) if root else 0.0


def _bad_roots(p: Poly, margin: float) -> tuple[int, int]:
    """The number of roots beyond the boundary, and the number on it or beyond."""
    roots = located(p) if p.degree > 0 else []
    excesses = [_excess(root, p.variable) for root, count in roots for _ in range(count)]
    return sum(excess > margin for excess in excesses), sum(excess >= -margin for excess in excesses)


def has_roots_alike(given: Poly, right: Poly) -> bool:
    """Whether no root has changed sides. One that should be on the boundary may be rounded to either side."""
    if given.parameters or right.parameters:
        return True
    unstable, not_stable = _bad_roots(given, _ROUND_OFF)
    fewest, most = _bad_roots(right, _ON_THE_BOUNDARY)
    return fewest <= unstable and not_stable <= most


def numerators_and_denominators(part: object) -> list[Poly]:
    """Those of each entry of a part of an answer. A list of factors counts as their product."""
    if isinstance(part, list):
        return [prod(part[1:], start=part[0])] if part and isinstance(part[0], Poly) else []
    if isinstance(part, Matrix):
        return [p for row in part.tolist() for entry in row for p in numerators_and_denominators(entry)]
    return [part.numerator, part.denominator] if isinstance(part, Poly | PolyFraction) else []
