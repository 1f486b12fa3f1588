"""Margins, against a sweep over frequency. The design finds them as roots of polynomials.

A sweep can miss a crossing, but cannot invent one. So each margin must be attained, and none found nearer.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.scalars import IMAGINARY, binary_value
from polylab.algebra.stored import as_stored
from polylab.algebra.value import Value
from polylab.design.identities.loops import has_stable_roots
from polylab.design.models import unrounded_fraction
from polylab.identities.basic import ONE, identical
from polylab.identities.systems.transfer import same_transfer
from polylab.identities.tolerance import loose
from polylab.solvers.scalar.roots import root_array
from polylab.systems.responses import forward, is_discrete

if TYPE_CHECKING:
    from polylab.design.margins import Margins

Curve = Callable[[Array], Array]


def are_crossing_polynomials(loop: PolyFraction, is_rounded: bool, r: Poly, m: Poly) -> bool:
    """Along the boundary, `r` is the imaginary part of `b ā` and `m` is `|b|² - |a|²`. If rounded, they are monic."""
    iw = generator("w") * constant(IMAGINARY)
    top, bottom = (1 + iw, 1 - iw) if is_discrete(loop) else (iw, ONE)
    degree = max(p.degree for p in loop._polys())
    b, a = (homogeneous(p.exact()._in("w"), top, bottom, degree) for p in (loop.numerator, loop.denominator))
    imaginary = (b * a.conjugate() - a * b.conjugate()) // constant(2 * IMAGINARY)
    true = imaginary, b * b.conjugate() - a * a.conjugate()
    return identical(tuple(p.monic().numeric() for p in true) if is_rounded else true, (r, m))


def _roots(p: Poly) -> list[complex]:
    return root_array(p).tolist() if p else []


def _frequencies_of(found: Margins, roots: list[complex]) -> Array:
    """The roots as the complex frequencies of their modes."""
    values = np.array(roots, dtype=complex)
    return np.log(values[values != 0]) / (found.dt or 1) if is_discrete(found._true_loop) else values


def _grid(found: Margins) -> Array:
    """Frequencies over all scales of the loop, and finely around each resonance of it, open or closed."""
    closed = found._true_loop.numerator + found._true_loop.denominator
    modes = _frequencies_of(found, [*_roots(found._true_loop.numerator), *_roots(found._true_loop.denominator)])
    modes = np.concatenate([modes, _frequencies_of(found, _roots(closed))])
    sizes = np.abs(modes)[np.abs(modes) > 1e-9 * np.abs(modes).max(initial=0)]
    highest = math.pi / (found.dt or 1) if is_discrete(found._true_loop) else 1e4 * sizes.max(initial=1)
    wide = np.geomspace(1e-4 * sizes.min(initial=highest), highest, 1500)
    near = np.abs(modes.imag)[:, None] + np.abs(modes.real)[:, None] * np.linspace(-4, 4, 32)
    grid = np.unique(np.concatenate([wide, near.ravel()]))
    return np.asarray(grid[(grid >= wide[0]) & (grid <= highest)])


def _sign_changes(curve: Curve, grid: Array) -> Array:
    """By bisection, where a curve passes through zero. One that is zero all along has no crossings."""
    values = curve(grid)
    cells = np.flatnonzero((values[:-1] * values[1:] < 0) & (np.abs(values[:-1] - values[1:]) > loose()))
    low, high = grid[cells], grid[cells + 1]
    for _ in range(50):
        middle = (low + high) / 2
        is_beyond = curve(middle) * values[cells] > 0
        low = np.where(is_beyond, middle, low)
        high = np.where(is_beyond, high, middle)
    # At a pole or a zero on the boundary, the curve jumps over zero.
    return np.asarray(low[np.abs(curve(low)) < loose()])


def _least(curve: Curve, grid: Array) -> float:
    """The minimum, by narrowing the grid around the lowest of its dips."""
    values = np.nan_to_num(curve(grid), nan=np.inf, posinf=np.inf)
    dips = np.flatnonzero((values[1:-1] <= values[:-2]) & (values[1:-1] <= values[2:])) + 1
    least = values.min()
    for dip in dips[np.argsort(values[dips])[:8]]:
        low, high = grid[dip - 1], grid[dip + 1]
        for _ in range(10):
            finer = np.linspace(low, high, 21)
            best = np.clip(np.argmin(np.nan_to_num(curve(finer), nan=np.inf, posinf=np.inf)), 1, 19)
            low, high = finer[best - 1], finer[best + 1]
        least = min(least, curve(np.array([(low + high) / 2]))[0])
    return float(least)


def _at_ends(found: Margins) -> Array:
    """The loop's values at the frequency 0 and at the highest, where it is real. At a pole that is infinity."""
    b, a = found._true_loop.numerator, found._true_loop.denominator
    if is_discrete(found._true_loop):
        return np.asarray(found._true_loop(np.array([1.0, -1.0])))
    degree = max(a.degree, b.degree)
    limit = float(b._at(degree)) / float(a._lead) if a.degree == degree else math.inf
    return np.array([found._true_loop(np.array([0.0]))[0], limit])


def _is_critical_gain(found: Margins, gain: float) -> bool:
    """With this factor on the loop, one of its modes is on the boundary or at infinity."""
    closed = as_stored(found._true_loop.denominator) + as_stored(found._true_loop.numerator) * binary_value(gain)
    frequencies = np.abs(_frequencies_of(found, _roots(closed)).imag)
    values = np.concatenate([found.response(frequencies), _at_ends(found)])
    return bool((np.abs(1 + gain * values) < 100 * loose()).any())


def _has_gain_margins(found: Margins, grid: Array) -> bool:
    low, high = found.gain_range
    ends = [end for end in (low, high) if 0 < end < math.inf]
    if not (0 <= low <= 1 <= high and all(_is_critical_gain(found, end) for end in ends)):
        return False
    crossings = _sign_changes(lambda w: np.sin(np.angle(found.response(w))), grid)
    values = np.concatenate([found.response(crossings), _at_ends(found)]).real
    gains = -1 / values[(values < -1e-9) & (values > -1e9)]
    if ((gains > low * (1 + loose())) & (gains < high * (1 - loose()))).any():
        return False
    if not ends:
        return found.gain == math.inf and math.isnan(found.phase_crossover)
    nearest = min(abs(math.log(end)) for end in ends)
    value = _at_ends(found)[1] if found.phase_crossover == math.inf else found.response(found.phase_crossover)[0]
    return found.gain in ends and abs(math.log(found.gain)) == nearest and abs(1 + found.gain * value) < loose()


def _has_phase_margin(found: Margins, grid: Array) -> bool:
    crossings = _sign_changes(lambda w: np.log(np.abs(found.response(w))), grid)
    phases = np.abs(np.degrees(np.angle(-found.response(crossings))))
    if found.phase == math.inf:
        return not len(phases) and math.isnan(found.gain_crossover)
    turned = np.exp(-1j * np.radians(found.phase)) * found.response(found.gain_crossover)[0]
    return bool(abs(1 + turned) < loose() and abs(found.phase) <= phases.min(initial=180) + 180 * loose())


def _has_modulus(found: Margins, grid: Array) -> bool:
    least = min(_least(lambda w: np.abs(1 + found.response(w)), grid), np.abs(1 + _at_ends(found)).min())
    return math.isclose(found.modulus, least, rel_tol=10 * loose(), abs_tol=loose() / 10)


def are_attained(found: Margins) -> bool:
    """Each margin takes the loop to -1, and no smaller change does."""
    if found.is_stable and not has_stable_roots(
        (found._true_loop.numerator + found._true_loop.denominator)._in(found._true_loop.variable)
    ):
        return False
    grid = _grid(found)
    return _has_gain_margins(found, grid) and _has_phase_margin(found, grid) and _has_modulus(found, grid)


def are_margins(plant: Value, controller: Value, dt: float | None, found: Margins) -> bool:
    """They are those of the loop `G K`, which is called stable if all its modes are stable and finite."""
    G, K = plant, controller
    if not (isinstance(G, PolyFraction) and isinstance(K, PolyFraction)):
        G, K = unrounded_fraction(plant), unrounded_fraction(controller)
    written = PolyFraction(G.numerator * K.numerator, G.denominator * K.denominator)
    c = (written.numerator + written.denominator)._in(written.variable)
    finite = written.variable == "d" or all((x * y).degree <= c.degree for x in G._polys() for y in K._polys())
    if found.is_stable != (finite and has_stable_roots(c)):
        return False
    return found.dt == dt and same_transfer(forward(written), found._true_loop) and found.verify()
