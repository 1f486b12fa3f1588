"""What the rules of the root locus claim. Each is held against the values of `k = -a/b`, not against the rule."""

from __future__ import annotations

import cmath
import math
from itertools import pairwise

import numpy as np

from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.regions import as_region
from polylab.algebra.scalars import binary_value, to_float
from polylab.identities.basic import sums_to
from polylab.identities.tolerance import loose
from polylab.results.stability import INSIDE
from polylab.solvers.scalar.roots import locate, located
from polylab.systems.locus.findings import Findings
from polylab.systems.locus.open_loop import OpenLoop, is_positive, without_roots_of


def _is_close(expected: complex, found: complex, scale: float = 0.0) -> bool:
    return cmath.isclose(expected, found, rel_tol=loose(), abs_tol=loose() * scale)


def _has_roots(p: Poly, upper: list[tuple[complex, int]]) -> bool:
    """These and their conjugates are all its roots."""
    roots = [root for point, count in upper for root in {point, point.conjugate()} for _ in range(count)]
    if len(roots) != p.degree or any(count < 1 for _, count in upper):
        return False
    error = np.abs(np.poly(roots) - p.monic()._array()[::-1])
    return bool((error <= loose() * np.poly(-np.abs(roots))).all())


def _only(found: Findings, *kinds: str) -> bool:
    return all(line.kind in kinds for line in found.lines)


def is_moving_part(loop: PolyFraction, fixed: Poly, a: Poly, b: Poly) -> bool:
    return sums_to([(a, fixed)], loop.denominator) and sums_to([(b, fixed)], loop.numerator)


def are_poles_and_zeros(loop: OpenLoop, found: Findings) -> bool:
    return _only(found, "pole", "zero") and _has_roots(loop.a, found["pole"]) and _has_roots(loop.b, found["zero"])


def are_real_segments(loop: OpenLoop, found: Findings) -> bool:
    """They end at real poles and zeros, and between two of those they hold just the points with a positive gain."""
    ends = sorted({root.real for root, _ in loop.poles + loop.zeros if not root.imag})
    segments = found["segment"]
    if not _only(found, "segment") or not all(low < high for low, high in segments):
        return False
    if not {end for segment in segments for end in segment} <= {-math.inf, *ends, math.inf}:
        return False
    far = 1 + 2 * max(map(abs, ends), default=0)
    points = [(low + high) / 2 for low, high in pairwise([-far, *ends, far])]
    return all(is_positive(loop.gain_at(x)) == any(low < x < high for low, high in segments) for x in points)


def _are_rays(leading: complex, power: int, angles: list[tuple[float]]) -> bool:
    """These are all directions in which `leading · x^power` is positive."""
    directions = [cmath.rect(1, math.radians(angle)) for (angle,) in angles]
    are_distinct = len({round(angle % 360, 3) for (angle,) in angles}) == len(angles) == abs(power)
    return are_distinct and all(_is_close(abs(leading), leading * direction**power) for direction in directions)


def are_asymptotes(loop: OpenLoop, found: Findings) -> bool:
    """Far away, `k` is a constant times a power of the distance from the centroid."""
    leading = to_float(-loop.a._lead / loop.b._lead).real
    if not loop.excess:
        return _only(found, "infinity") and found["infinity"] == ([(leading,)] if leading > 0 else [])
    ((centroid,),) = found["centroid"]
    moment = sum(root * count for root, count in loop.poles) - sum(root * count for root, count in loop.zeros)
    scale = max(abs(root) for root, _ in loop.poles + loop.zeros)
    is_centred = _is_close(moment, centroid * loop.excess, scale)
    return _only(found, "centroid", "angle") and is_centred and _are_rays(leading, loop.excess, found["angle"])


def _kind_of_meeting(loop: OpenLoop, point: complex, count: int) -> str:
    if not is_positive(loop.gain_at(point)):
        return "off"
    if point.imag or count > 2:
        return "meeting"
    # With this gain, a + k b is about a square near the point, whose sign tells on which side its roots are real.
    x = binary_value(point.real)
    closed = loop.a - loop.b * (loop.a._value_at(x) / loop.b._value_at(x))
    return "breakaway" if closed.derivative().derivative()._value_at(x) * loop.b._value_at(x) > 0 else "break-in"


def are_multiple_roots(loop: OpenLoop, found: Findings) -> bool:
    """They are all points at which the logarithmic derivatives of `a` and `b` are equal, each with its gain."""
    roots = []
    for line in found.lines:
        point, gain, *rest = line.numbers
        count = rest[0] if line.kind in ("off", "meeting") else 2
        if not _is_close(loop.gain_at(point), gain) or line.kind != _kind_of_meeting(loop, point, count):
            return False
        roots.append((point, count - 1))
    difference = loop.a.derivative() / loop.a - loop.b.derivative() / loop.b
    return _has_roots(difference.numerator, roots)


def are_directions(loop: OpenLoop, point: complex, count: int, found: Findings) -> bool:
    """Near a pole or zero, `k` is about the first term of its series, which is positive in just these directions."""
    is_pole = (point, count) in loop.poles
    own, other = (loop.a, loop.b) if is_pole else (loop.b, loop.a)
    for _ in range(count):
        own = own.derivative()
    leading = PolyFraction(-own, other)([point])[0]
    return _only(found, "angle") and _are_rays(leading, count, found["angle"])


def _real_gain_points(loop: OpenLoop) -> list[tuple[complex, int]]:
    """The upper points of the boundary at which `k` is real, found from the real frequencies `ω`."""
    x = generator(loop.variable)
    i_omega = x * Poly("i")
    top, bottom = (1 + i_omega, 1 - i_omega) if loop.is_discrete else (i_omega, x**0)
    degree = max(loop.a.degree, loop.b.degree)
    a, b = (homogeneous(p, top, bottom, degree) for p in (loop.a, loop.b))
    product = a * b.conjugate()
    imaginary = (product - product.conjugate()) // Poly("i")
    if not imaginary:
        return []
    roots = located(without_roots_of(imaginary, product * product.conjugate()))
    points = [(top(omega.real) / bottom(omega.real), n) for omega, n in roots if not omega.imag and omega.real >= 0]
    # An infinite frequency is the point -1.
    if loop.is_discrete and (loop.a * loop.b)(-1):
        points.append((-1, 2 * degree - imaginary.degree))
    return points


def _kind_of_crossing(loop: OpenLoop, point: complex, count: int) -> str:
    if count > 1:
        return "touches"
    step = 1e-5 * loop.room_at(point) * loop.outward(point)
    return "leaves" if (loop.gain_at(point + step) - loop.gain_at(point - step)).real > 0 else "enters"


def are_crossings(loop: OpenLoop, found: Findings) -> bool:
    expected = [(point, count) for point, count in _real_gain_points(loop) if loop.gain_at(point).real > 0]

    def is_listed(point: complex, count: int) -> bool:
        lines = found[_kind_of_crossing(loop, point, count)]
        return any(_is_close(point, at) and _is_close(loop.gain_at(point), gain) for at, gain in lines)

    return len(found.lines) == len(expected) and all(is_listed(*pair) for pair in expected)


def are_stable_gains(loop: OpenLoop, fixed: Poly, ranges: list[tuple[float, float]], found: Findings) -> bool:
    """By the roots themselves, at two other gains within each range."""
    region = as_region(None, loop.variable)

    def is_stable_at(gain: float) -> bool:
        closed = (loop.a + loop.b * constant(binary_value(gain))) * fixed
        return all(root.place == INSIDE for root in locate(closed, region))

    for low, high in ranges:
        width = min(high - low, 1000 * (low + 1))
        if any(is_stable_at(low + part * width) != ((low, high) in found["stable"]) for part in (0.013, 0.987)):
            return False
    return _only(found, "stable") and set(found["stable"]) <= set(ranges)
