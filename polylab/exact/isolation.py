"""Disjoint boxes, each around one root of an integer polynomial whose roots are simple.

FLINT does this fast, but doubles its precision after every few dozen sweeps. On a tight cluster, where a sweep gains
one bit, it then takes all the memory there is, and cannot be interrupted. So it first gets a bounded trial, and what
fails that goes to Aberth's iteration, which raises the precision only when round-off is what holds it back.
"""

from __future__ import annotations

from itertools import combinations, pairwise
from math import prod
from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from polylab.errors import LimitExceeded

_TRIAL_PRECISION = 2048
_BUDGET = 10**9
"""Operations times bits that Aberth's iteration may spend: a few seconds."""


def boxes(p: fmpz_poly) -> list[acb]:
    """Accurate to the working precision. A real root has an imaginary part that is exactly zero."""
    if p.degree() > 1:
        try:
            with ctx.workprec(64):
                _unrounded(p).roots(maxprec=_TRIAL_PRECISION)
        except ValueError:
            return _by_aberth(p) if p[0] else [acb(0), *boxes(p.right_shift(1))]
    found: Any = p.complex_roots()
    return [box for box, _ in found]


def _unrounded(p: fmpz_poly) -> acb_poly:
    return acb_poly([acb(c) for c in p.coeffs()])


def _starts(p: fmpz_poly) -> list[acb]:
    """Points on circles whose radii the upper hull of the coefficients' sizes gives."""
    hull: list[tuple[int, int]] = []
    for x, y in ((power, c.bit_length()) for power, c in enumerate(p.coeffs()) if c):
        while len(hull) > 1 and (hull[-1][1] - hull[-2][1]) * (x - hull[-2][0]) <= (y - hull[-2][1]) * (
            hull[-1][0] - hull[-2][0]
        ):
            hull.pop()
        hull.append((x, y))
    return [
        (arb(2) ** ((y0 - y1) / (x1 - x0)) * acb(0, 6.283 * n / (x1 - x0) + 0.7 + x0).exp()).mid()
        for (x0, y0), (x1, y1) in pairwise(hull)
        for n in range(x1 - x0)
    ]


def _by_aberth(integral: fmpz_poly) -> list[acb]:
    p, slope, points = _unrounded(integral), _unrounded(integral.derivative()), _starts(integral)
    wanted = precision = ctx.prec
    spent = 0
    while True:
        precision *= 2
        with ctx.workprec(precision):
            moving = list(range(len(points)))
            while moving:
                spent += len(moving) * (len(points) + 5) * max(precision, 1024) * (1 + precision // 8192)
                if spent > _BUDGET:
                    raise LimitExceeded("some roots lie so close together that telling them apart is too costly")
                moving = [index for index in moving if _improve(points, index, p, slope)]
            if found := _certified(points, p, wanted):
                return found


def _improve(points: list[Any], index: int, p: acb_poly, slope: acb_poly) -> bool:
    """Move one point, unless it is a root as far as this precision can tell."""
    point = points[index]
    value = p(point)
    if not abs(value.mid()) > 4 * value.rad():
        return False
    repulsion = sum((1 / (point - other) for other in points if other is not point), acb(0)).mid()
    step = 1 / (slope(point).mid() / value.mid() - repulsion).mid()
    if abs(step * repulsion) > 0.01:  # a twist, or a pair can be caught on the line midway between two roots
        step *= acb(1, 0.1)
    if not step.is_finite() or not abs(step) > abs(point) * arb(2) ** (4 - ctx.prec):
        return False
    points[index] = (point - step).mid()
    return True


def _certified(points: list[Any], p: acb_poly, accuracy: int) -> list[acb] | None:
    """Discs of `n` times Weierstrass's correction hold all the roots, and one each if they are disjoint."""
    found = []
    for point in points:
        others = prod((point - other for other in points if other is not point), start=p[p.degree()])
        radius = (len(points) * abs(p(point) / others)).upper()
        if not radius < abs(point) * arb(2) ** -accuracy:
            return None
        found.append(point + acb(arb(0, radius), arb(0, radius)))
    for a, b in combinations(found, 2):
        if a.overlaps(b) or (a.overlaps(b.conjugate()) and (a.imag.contains(0) or b.imag.contains(0))):
            return None
    return [acb(box.real) if box.imag.contains(0) else box for box in found]
