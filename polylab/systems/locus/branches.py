"""The root locus of an open loop `b/a`: the roots of `a + k·b`, followed as the gain `k` grows."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyfromroots

from polylab.algebra.convert import require_numbers
from polylab.algebra.divisors import cofactors
from polylab.algebra.evaluation import as_points
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array, envelope
from polylab.algebra.poly import Poly
from polylab.errors import InputError
from polylab.identities.tolerance import loose
from polylab.notation.phrase import say
from polylab.numeric.pairing import pairings
from polylab.solvers.explain import explainable
from polylab.solvers.scalar.roots import root_array
from polylab.steps.log import Log
from polylab.systems.gain import as_open_loop
from polylab.systems.locus.rules import sketch


@dataclass(frozen=True, eq=False)
class RootLocus:
    """`branches[i, j]` is the `j`-th root of `a + k·b` at `k = gains[i]`, or infinity where the degree drops."""

    loop: PolyFraction
    gains: Array
    branches: Array

    def __repr__(self) -> str:
        return f"Root locus of {self.loop}: {self.branches.shape[1]} branches at {len(self.gains)} gains"

    def verify(self) -> bool:
        """Whether the branches hold all roots of `a + k·b` at each gain, so that they rebuild it to a relative 1e-6."""
        size = max(p.degree for p in self.loop._polys()) + 1
        if np.shape(self.branches) != (len(self.gains), size - 1):
            return False
        b, a = (_padded(p, size) for p in self.loop._polys())
        for gain, roots in zip(self.gains, self.branches, strict=True):
            finite = roots[np.isfinite(roots)]
            closed = a + gain * b
            lead = closed[len(finite)]
            # Each coefficient is measured against the terms that make it. A tiny root has the round-off of the largest.
            radii = np.maximum(np.abs(finite), 1e-8 * np.abs(finite).max(initial=0))
            rebuilt, sizes = (np.pad(polyfromroots(x), (0, size - len(x) - 1)) for x in (finite, -radii))
            terms = np.abs(a) + np.abs(gain * b) + abs(lead) * sizes
            if not (np.abs(lead * rebuilt - closed) <= loose() * envelope(terms)).all():
                return False
        return True


def _padded(p: Poly, size: int) -> Array:
    return np.pad(p._array(), (0, size - p.degree - 1))


@explainable
def root_locus(log: Log, loop: object, gains: object = None) -> RootLocus:
    """The roots of `a + k·b` for the open loop `b/a`, each followed continuously as the gain `k` runs through `gains`.

    Its trace sketches the locus by the classical rules: starts and ends, the real axis, asymptotes, the points where
    branches meet, angles of departure and arrival, crossings of the stability boundary, and the stable gains.

    Parameters
    ----------
    loop : a system with one input and one output, or its text
        It may be written with its gain, as `K b/a`, or as the characteristic polynomial `a + K b`.
    gains : list of real numbers, optional
        By default they run from 0 until the branches are near their ends, closely where the roots move fast. If some
        are negative, the trace has the rules for negative gains.

    Returns
    -------
    RootLocus
        With `.gains` and `.branches`. `plot` draws it.

    Raises
    ------
    InputError
        If the loop has any other parameter, or a gain is not real and finite.

    See Also
    --------
    stable_intervals : the stable gains, exactly.

    Examples
    --------
    >>> root_locus("1/(s^2 + 2s)", [0, 1, 2]).branches.round(6)[-1].real
    array([-1., -1.])
    >>> import polylab as pl
    >>> pl.explain(root_locus, "1/(s (s + 1)(s + 2))")[-2].state
    at ± 1.4142i, for k = 6, out of the stable region
    """
    loop = as_open_loop(loop)
    require_numbers(loop, "the root locus")
    fixed, b, a = cofactors(loop.numerator, loop.denominator)
    size = max(a.degree, b.degree) + 1
    first, second = (_padded(p, size) for p in (a, b))
    sizes = np.abs(np.concatenate([np.roots(first[::-1]), np.roots(second[::-1])]))
    scale = float(sizes.max(initial=0)) or 1.0
    wanted = _default_gains(first, second, scale) if gains is None else np.atleast_1d(as_points(gains))
    if wanted.ndim != 1 or not len(wanted) or np.iscomplexobj(wanted) or not np.isfinite(wanted).all():
        raise InputError("gains must be a list of real, finite numbers")
    if log:
        _explain(log, loop, wanted)
    fine, branches, given = _follow(first, second, wanted, scale)
    branches = np.hstack([branches, np.tile(root_array(fixed), (len(fine), 1))])
    return RootLocus(loop, fine, branches) if gains is None else RootLocus(loop, wanted, branches[given])


def _explain(log: Log, loop: PolyFraction, gains: Array) -> None:
    log.title(say("Sketch the root locus of ${}$.", loop))
    if gains.max() > 0 or gains.min() == 0:
        sketch(log, loop)
    if gains.min() < 0:
        action = say("That is the locus for negative gains.")
        with log.nested(action, say("Each $k$ in it stands for the gain $-k$.")) as part:
            part.title(say("For negative gains, move the sign into the loop, and sketch the locus of ${}$.", -loop))
            sketch(part, -loop)


def _default_gains(a: Array, b: Array, scale: float) -> Array:
    far = 4 * scale * np.exp(0.7j)
    top = 30 * abs(np.polyval(a[::-1], far) / np.polyval(b[::-1], far)) if b.any() else 1.0
    return np.concatenate([[0], top * np.logspace(-7, 0, 30)])


def _roots(a: Array, b: Array, gains: Array) -> Array:
    """One row of roots for each gain."""
    coefficients = a + gains[:, None] * b
    degree = len(a) - 1
    roots = np.full((len(gains), degree), np.inf, dtype=complex)
    full = np.abs(coefficients[:, -1]) > 1e-14 * (abs(a[-1]) + np.abs(gains * b[-1]))
    if degree:
        companions = np.tile(np.eye(degree, k=-1, dtype=coefficients.dtype), (full.sum(), 1, 1))
        companions[:, :, -1] = -coefficients[full, :-1] / coefficients[full, -1:]
        roots[full] = np.linalg.eigvals(companions)
    for index in np.flatnonzero(~full):
        finite = np.roots(coefficients[index, -2::-1] if degree else [])
        roots[index, : len(finite)] = finite
    return roots


def _distances(before: Array, after: Array, scale: float) -> Array:
    """Between all pairs of roots, row by row, on the Riemann sphere: there a branch can pass through infinity."""

    def lifted(roots: Array) -> Array:
        points = np.where(np.isfinite(roots), roots, 1e12 * scale) / scale
        return (
            np.stack([points.real, points.imag, np.ones(points.shape)], axis=-1) / (1 + np.abs(points) ** 2)[..., None]
        )

    return np.asarray(np.linalg.norm(lifted(before)[:, :, None] - lifted(after)[:, None], axis=-1))


def _follow(a: Array, b: Array, gains: Array, scale: float) -> tuple[Array, Array, Array]:
    """Halve each step in which a root moves far, or far for the gap to its neighbour; then join the nearest roots.

    Returns the finer gains, their branches, and which of them were given.
    """
    roots, given = _roots(a, b, gains), np.ones(len(gains), dtype=bool)
    degree = roots.shape[1]
    unsettled = np.arange(len(gains) - 1 if degree else 0)
    for _ in range(14):
        if not len(unsettled):
            break
        before, after = roots[unsettled], roots[unsettled + 1]
        between = _distances(before, after, scale)
        moves = np.maximum(between.min(axis=2), between.min(axis=1).max(axis=1, keepdims=True) / 2)
        gaps = (_distances(before, before, scale) + 2 * np.eye(degree)).min(axis=2)
        coarse = unsettled[((moves > 0.03) | ((moves > gaps / 3) & (moves > 1e-4))).any(axis=1)]
        middles = (gains[coarse] + gains[coarse + 1]) / 2
        gains, given = np.insert(gains, coarse + 1, middles), np.insert(given, coarse + 1, False)
        roots = np.insert(roots, coarse + 1, _roots(a, b, middles), axis=0)
        starts = coarse + np.arange(len(coarse))
        unsettled = np.sort(np.concatenate([starts, starts + 1]))
    order = np.lexsort((roots[0].imag, roots[0].real))
    orders = [order]
    for successors in pairings(_distances(roots[:-1], roots[1:], scale) ** 2):
        orders.append(order := successors[order])
    return gains, np.take_along_axis(roots, np.array(orders), axis=1), given
