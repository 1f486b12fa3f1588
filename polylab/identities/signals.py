"""Power series, and sums of fractions."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence

import numpy as np
from flint import acb, acb_poly, ctx

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import ROUND_OFF
from polylab.algebra.kernels.balls import ball
from polylab.algebra.poly import Poly, generator, monomial
from polylab.algebra.scalars import weight
from polylab.identities.basic import sums_to

SMALL = "_w"
"""The variable `w` in which a series ascends. It stands for `1/s`, `1/z` or `d`, and no parameter has its name."""
_SLOWEST = 1e-6
"""A pole nearer than this to `z = 1` counts as an integrator, which rounding has moved."""


def truncated(p: Poly, degree: int) -> Poly:
    """Without the powers above this one."""
    return p._like(p._scalars[: degree + 1])


def lowest_power(p: Poly) -> int:
    return next((power for power, c in enumerate(p._scalars) if c), 0)


def is_start_of(b: Poly, a: Poly, f: Poly, degree: int) -> bool:
    """`b = a f` up to this power. In floats, each coefficient is measured against the terms that make it."""
    factors = enumerate(a._scalars[: degree + 1])
    return sums_to([(monomial(c, k, a._variable), truncated(f, degree - k)) for k, c in factors], b)


def first_power(h: PolyFraction) -> int:
    """The power of `1/s`, `1/z` or `d` at which the series starts: 0, unless `h` is improper or not causal."""
    if not h:
        return 0
    if h.variable == "d":
        return min(0, lowest_power(h.numerator) - lowest_power(h.denominator))
    return min(0, h.relative_degree)


def ascending(h: PolyFraction, start: int) -> tuple[Poly, Poly]:
    """`b` and `a` with `h = w^start · b(w)/a(w)` and `a(0) ≠ 0`, where `start` is at most `first_power(h)`."""
    b, a = h.numerator, h.denominator
    if h.variable == "d":
        shift = lowest_power(b) - lowest_power(a)
        b, a = (p._like(p._scalars[lowest_power(p) :]) for p in (b, a))
    else:
        shift = h.relative_degree
        b, a = b.reversed(), a.reversed()
    return b._in(SMALL) * monomial(1, max(shift - start, 0), SMALL), a._in(SMALL)


def is_series_of(h: PolyFraction, start: int, series: Poly, count: int) -> bool:
    """The first `count` coefficients of `series` are those of `h`, from the power `start` on."""
    b, a = ascending(h, start)
    return start <= first_power(h) and is_start_of(truncated(b, count - 1), a, series, count - 1)


def in_z(h: PolyFraction) -> PolyFraction:
    """If it was in `d`."""
    if h.variable != "d":
        return h
    degree = max(p.degree for p in h._polys())
    b, a = (p.reversed()._in("z") * generator("z") ** (degree - p.degree) for p in h._polys())
    return fraction_of(b, a)


def _probes(poles: Iterable[complex], is_discrete: bool) -> list[tuple[float, complex]]:
    """For each pole its speed, and the point of that frequency just off the stability boundary."""
    if is_discrete:
        speeds = {min(abs(pole - 1), 2) for pole in poles if abs(pole - 1) > _SLOWEST}
    else:
        sizes = [abs(pole) for pole in poles]
        speeds = {size for size in sizes if size > ROUND_OFF * max(sizes)}
    points = [(speed, speed * (0.03 + 1j)) for speed in speeds or {1.0}]
    return [(speed, cmath.exp(point)) for speed, point in points] if is_discrete else points


def _value(h: PolyFraction, point: complex) -> acb:
    b, a = (acb_poly([ball(c) for c in p._scalars])(acb(point)) for p in h._polys())
    return b / a


def sum_error(h: PolyFraction, parts: Sequence[PolyFraction], poles: Iterable[complex], is_discrete: bool) -> float:
    """How far the sum of the parts is from `h`, at the frequencies of these poles. All have exact coefficients.

    At each point the error is measured against the parts there, so that a small part counts too. It is also measured
    against the largest value of `h`, so that parts which cancel cannot hide it. For that, a value is weighed by its
    frequency, which makes it the size of the signal at that scale of time.
    """
    h = in_z(h)
    parts = [in_z(part) for part in parts]
    # Impulses have no size that could be compared with that of a signal.
    signal = h if is_discrete else fraction_of(h.numerator % h.denominator, h.denominator)
    impulses = [not is_discrete and part.relative_degree <= 0 for part in parts]
    longest = max(weight(c) for x in (h, *parts) for p in x._polys() for c in p._scalars)
    local, errors, sizes = [], [], []
    with ctx.workprec(512 + 64 * longest):
        for speed, point in _probes(poles, is_discrete):
            values = [_value(part, point) for part in parts]
            whole = _value(h, point)
            size = sum(map(abs, values), abs(whole))
            local.append(float(abs(whole - sum(values)) / size) if size > 0 else 0.0)
            lasting = [value for value, is_impulse in zip(values, impulses, strict=True) if not is_impulse]
            wanted = _value(signal, point)
            errors.append(speed * abs(wanted - sum(lasting)).mid())
            sizes.append(speed * abs(wanted).mid())
        overall = float(max(errors) / max(sizes)) if signal else 0.0
    return float(np.max([overall, *local]))
