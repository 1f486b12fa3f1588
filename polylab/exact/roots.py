"""Certified roots, and exactly where each lies with respect to a region.

FLINT encloses each root in a box. A box that meets the boundary decides nothing, so the roots on the boundary are
counted by algebra, and the precision doubles until just that many boxes meet it.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from flint import acb, acb_poly, ctx

from polylab.algebra.divisors import cofactors
from polylab.algebra.evaluation import homogeneous
from polylab.algebra.kernels import apart
from polylab.algebra.poly import Poly, from_flint
from polylab.algebra.regions import Circular, HalfPlane, Region, Sector
from polylab.algebra.scalars import ONE, ZERO, as_scalar, is_real
from polylab.exact import isolation
from polylab.results.stability import BOUNDARY, INSIDE, OUTSIDE, Root
from polylab.textbook.scalar.regions import along_ray, standardizing_map


def square_free(p: Poly) -> Iterator[tuple[Poly, int]]:
    """Coprime monic factors without repeated roots, and their multiplicities. Yun's algorithm."""
    if p._is_rational():
        yield from ((from_flint(factor, p._variable).monic(), n) for factor, n in p._raw.factor_squarefree()[1])
        return
    _, rest, slope = cofactors(p, p.derivative())
    multiplicity = 1
    while rest.degree > 0:
        factor, rest, slope = cofactors(rest, slope - rest.derivative())
        if factor.degree > 0:
            yield factor, multiplicity
        multiplicity += 1


def locate(p: Poly, region: Region) -> list[Root]:
    """The roots of a polynomial without parameters that is not zero.

    Both parts of each are accurate to the last bit.
    """
    roots = []
    for factor, multiplicity in square_free(p):
        parts = [factor] if factor.is_real else cofactors(factor, factor.conjugate())[:2]
        for part in parts:
            if part.degree > 0:
                found = apart.call(part.degree**2 / 1e5, _locate_simple, part, region)
                roots += [Root(value, multiplicity, place) for value, place in found]
    return roots


def _locate_simple(p: Poly, region: Region) -> list[tuple[complex, int]]:
    """`p` has simple roots, and is real or shares none with its conjugate."""
    real = p if p.is_real else p * p.conjugate()
    # The exact count is dear, and needed only where some box touches the boundary.
    on_boundary = cache(partial(_boundary_count, real))
    tested = {HalfPlane(), *region.parts}
    precision = 64
    while True:
        precision *= 2
        with ctx.workprec(precision):
            boxes = isolation.boxes(real._raw.numer())
            places = {part: [_place(part._margin(box.real, box.imag)) for box in boxes] for part in tested}
            own = range(len(boxes)) if p.is_real else _vanishing(p, boxes)
        touching = {part: places[part].count(BOUNDARY) for part in tested}
        if len(own) != p.degree or any(count and count != on_boundary(part) for part, count in touching.items()):
            continue
        parts = [(None if places[HalfPlane()][i] == BOUNDARY else boxes[i].real, boxes[i].imag) for i in own]
        if all(x is None or x.rel_accuracy_bits() > 80 for pair in parts for x in pair):
            return [
                (complex(0.0 if x is None else float(x), float(y)), min(places[part][i] for part in region.parts))
                for i, (x, y) in zip(own, parts, strict=True)
            ]


def _place(margin: Any) -> int:
    return INSIDE if margin > 0 else OUTSIDE if margin < 0 else BOUNDARY


def _vanishing(p: Poly, boxes: list[Any]) -> Any:
    """The indices of the boxes in which `p` may be zero."""
    enclosure = acb_poly([acb(c) if is_real(c) else acb(c.real, c.imag) for c in p._scalars])
    return [index for index, box in enumerate(boxes) if enclosure(box).contains(0)]


def _boundary_count(p: Poly, region: Region) -> int:
    """How many roots of a real polynomial with simple roots lie on the boundary of a simple region."""
    if isinstance(region, Sector):
        radii = _common_real_roots(*along_ray(p, -2 * as_scalar(region.damping), ONE))  # type: ignore[operator]
        return 2 * sum(1 for radius in radii if radius > 0) + (not p._at(0))
    q = p(standardizing_map(p, region))
    if isinstance(region, Circular):  # (1 + w)/(1 - w) takes the imaginary axis to the circle, and infinity to -1
        q = homogeneous(q, q._like([1, 1]), q._like([1, -1]), q.degree)
    return len(_common_real_roots(*along_ray(q, ZERO, ONE))) + p.degree - q.degree


def _common_real_roots(a: Poly, b: Poly) -> list[Any]:
    return [box.real for box in isolation.boxes(a._raw.gcd(b._raw).numer()) if box.imag == 0]
