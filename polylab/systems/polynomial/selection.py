"""Parting the roots of a polynomial into those that are wanted and the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from polylab.algebra.construction import with_roots
from polylab.algebra.convert import as_numbers, require_numbers
from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import Region, as_region
from polylab.algebra.scalars import to_float
from polylab.errors import InexactWarning, InputError, warn
from polylab.exact.scalar import irreducible_factors
from polylab.notation.printing import complex_number
from polylab.results.stability import INSIDE
from polylab.solvers.scalar.roots import locate, located

Selection = Callable[[Poly], list[tuple[complex, int, bool]]]
"""For a polynomial: each root, its multiplicity, and whether it is wanted."""


def inside(region: Region) -> Selection:
    return lambda p: [(root.value, root.multiplicity, root.place == INSIDE) for root in locate(p, region)]


def satisfying(test: Callable[[complex], Any], paired: bool) -> Selection:
    return lambda p: [(z, n, bool(test(z) or (paired and test(z.conjugate())))) for z, n in located(p)]


def _named(points: Iterable[Any], zeros: Poly, paired: bool) -> Selection:
    """Each point names the zero that is nearest, and must agree with it to about three digits."""
    every, chosen = [z for z, _ in located(zeros)], set()
    for point in (complex(to_float(number)) for number in as_numbers(points, "zeros")):
        nearest = min(every, key=lambda z: abs(z - point), default=None)
        if nearest is None or abs(nearest - point) > 5e-3 * max(abs(nearest), 1e-6):
            known = ", ".join(map(complex_number, every)) or "none"
            raise InputError(f"{complex_number(point)} is not one of the zeros, which are: {known}")
        chosen.add(nearest)
    return satisfying(lambda z: min(every, key=lambda other: abs(z - other)) in chosen, paired)


def as_selection(region: Any, zeros: Callable[[], Poly], variable: str, paired: bool) -> Selection:
    """From a region or its name, a predicate, or a list of zeros. With `paired`, conjugates go together."""
    if callable(region):
        return satisfying(region, paired)
    if isinstance(region, Iterable) and not isinstance(region, str):
        return _named(region, zeros(), paired)
    return inside(as_region(region, variable))


def split(p: Poly, selection: Selection) -> tuple[Poly, Poly]:
    """The monic factor with the wanted roots, and the rest. An exact factor is rounded only if it must be cut."""
    wanted, rest = constant(1, p._variable), constant(p._lead, p._variable)
    for factor, count in irreducible_factors(p) if p.is_exact else [(p.monic(), 1)]:
        require_numbers(factor, "which side a zero lies on")
        roots = selection(factor)
        if len(verdicts := {verdict for *_, verdict in roots}) < 2:
            parts = (factor, constant(1)) if True in verdicts else (constant(1), factor)
        else:
            if p.is_exact:
                warn(
                    f"{factor} has roots on both sides, and its factors are irrational, so they are in floating point.",
                    InexactWarning,
                )
            first, second = ([z for z, n, v in roots if v == side for _ in range(n)] for side in (True, False))
            parts = with_roots(first, p._variable), with_roots(second, p._variable)
        wanted, rest = wanted * parts[0] ** count, rest * parts[1] ** count
    return wanted, rest
