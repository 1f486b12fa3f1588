"""The values of a system at points of the plane, each with the error that round-off in its numbers can explain.

A state-space model is evaluated by solving with its own matrices, so nothing passes through polynomial coefficients.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.value import Value
from polylab.identities.tolerance import accepted, loose

_WIDEST = 1e8
"""A root that is smaller than the largest by more than this may be a zero with round-off."""


class Blocks(NamedTuple):
    """The equations `T ξ = U u`, `y = V ξ + W u`, into which every description of a system can be put."""

    T: PolyMatrix
    U: PolyMatrix
    V: PolyMatrix
    W: PolyMatrix


System = Value | Blocks


def fraction_blocks(side: str, D: PolyMatrix, N: PolyMatrix) -> Blocks:
    unit = PolyMatrix.identity(D.shape[0])
    direct = PolyMatrix.zeros(*N.shape)
    return Blocks(D, N, unit, direct) if side == "left" else Blocks(D, unit, N, direct)


def described(x: System) -> Blocks | RationalMatrix:
    """The equations of a model or of a matrix fraction; anything else as a matrix of fractions, as it is written."""
    if isinstance(x, Blocks):
        return x
    if isinstance(x, Poly | PolyFraction):
        return RationalMatrix._of([[x]], 1)
    if isinstance(x, Matrix):
        return RationalMatrix._of(x._rows, x.shape[1])
    # The classes of systems lie in a higher layer, so they are known by what they hold.
    if hasattr(x, "_blocks"):
        return Blocks(*x._blocks)
    return fraction_blocks(x._side, x.D, x.N)  # type: ignore[attr-defined]


def polys_of(x: Blocks | RationalMatrix) -> list[Poly]:
    return [p for part in (x if isinstance(x, Blocks) else [x]) for p in part._polys()]


def rough_roots(x: Poly | Matrix | Blocks) -> list[complex]:
    """Where the values of `x` change: the eigenvalues of a pencil `sI - A`, or else the roots of all entries."""
    if isinstance(x, Blocks):
        return rough_roots(x.T)
    if isinstance(x, PolyMatrix) and x.degree == 1 and np.array_equal(x._cube()[1], np.eye(x.shape[0])):
        return list(np.linalg.eigvals(-x._cube()[0]))
    return [root for p in x._polys() if p.degree > 0 for root in np.roots(p._array()[::-1])]


def _radii(distances: Array) -> Array:
    """About one for each decade that holds a root, and one beyond each end."""
    sizes = distances[distances > distances.max(initial=0) / _WIDEST]
    decades = np.unique(np.round(np.log10(sizes))) if sizes.size else np.zeros(1)
    return 1.07 * 10 ** np.concatenate([[decades[0] - 1], decades, [decades[-1] + 1]])


def probes(roots: Iterable[complex], variable: str | None) -> Array:
    """Points at every scale of these roots, in a direction in which a stable system has none."""
    found = np.array(list(roots), dtype=complex)
    points = _radii(np.abs(found)) * np.exp(0.93j)
    if variable in ("z", "d"):
        # Fast sampling crowds the roots around 1, and only from near there can they be told apart.
        points = np.concatenate([points, 1 + _radii(np.abs(found - 1)) * np.exp(0.93j)])
    return points


def _noise() -> float:
    """The relative change of a stored number that a chain of stable steps may amount to."""
    return accepted() / 1000


class Sample(NamedTuple):
    """A matrix of complex numbers, and for each the error that is put down to round-off."""

    value: Array
    noise: Array


class Evaluator:
    """A polynomial matrix, ready to be evaluated at many points."""

    def __init__(self, M: PolyMatrix) -> None:
        self.cube = M._cube()

    def value(self, point: complex) -> Array:
        return np.asarray(polyval(point, self.cube), dtype=complex)

    def size(self, point: complex) -> Array:
        """The value if no terms cancelled."""
        return np.asarray(polyval(abs(point), np.abs(self.cube)))


def _equilibrium(sizes: Array) -> tuple[Array, Array]:
    """Factors for the rows and for the columns that bring the largest entry of each to 1."""
    rows = sizes.max(axis=1, initial=0, keepdims=True)
    rows = 1 / np.where(rows > 0, rows, 1)
    columns = (sizes * rows).max(axis=0, initial=0, keepdims=True)
    return rows, 1 / np.where(columns > 0, columns, 1)


def _smeared(effect: Array | float, size: float) -> Array:
    """Rotations spread their round-off over all entries, the zeros too. `effect` is that of a change of 1 in each.

    On a badly scaled matrix such a bound is far too large, so it excuses no more than a small share of the value.
    """
    return np.asarray(np.minimum(_noise() / 100 * effect, 10 * loose() * size))


def _sample_blocks(blocks: list[Evaluator], point: complex) -> Sample:
    rows, columns = _equilibrium(blocks[0].size(point))
    scales = rows * columns, rows, columns, 1
    T, U, V, W = (block.value(point) * scale for block, scale in zip(blocks, scales, strict=True))
    T_size, U_size, V_size, W_size = (block.size(point) * scale for block, scale in zip(blocks, scales, strict=True))
    inner = np.linalg.solve(T, U)
    inner += np.linalg.solve(T, U - T @ inner)  # one refinement makes the small entries right too
    outer = np.linalg.solve(T.T, V.T).T
    value = V @ inner + W
    # To first order, a change E of T changes the value by -outer·E·inner. U, V and W count likewise.
    effect = np.abs(outer) @ (T_size @ np.abs(inner) + U_size) + V_size @ np.abs(inner) + W_size
    widest = np.outer(np.linalg.norm(outer, axis=1), np.linalg.norm(inner, axis=0))
    return Sample(value, _noise() * effect + _smeared(widest, np.abs(value).max(initial=0)))


def _sample_entries(top: Evaluator, bottom: Evaluator, point: complex) -> Sample:
    value = top.value(point) / bottom.value(point)
    terms = top.size(point) + np.abs(value) * bottom.size(point)
    return Sample(value, _noise() * terms / np.abs(bottom.value(point)))


def samples(x: Blocks | RationalMatrix, points: Array) -> list[Sample]:
    if isinstance(x, Blocks):
        blocks = [Evaluator(block) for block in x]
        return [_sample_blocks(blocks, point) for point in points]
    top = Evaluator(PolyMatrix._of(([h.numerator for h in row] for row in x._rows), x.shape[1]))
    bottom = Evaluator(PolyMatrix._of(([h.denominator for h in row] for row in x._rows), x.shape[1]))
    return [_sample_entries(top, bottom, point) for point in points]


def is_negligible(error: Array, size: Array, noise: Array) -> bool:
    """An entry is measured against its row and its column, as the units of outputs and inputs are arbitrary."""
    scale = np.sqrt(size.max(axis=1, initial=0, keepdims=True) * size.max(axis=0, initial=0, keepdims=True))
    floor = _noise() * size.max(initial=0)
    return bool((np.abs(error) <= loose() * scale + floor + noise).all())


def has_dependent_columns(M: PolyMatrix, point: complex) -> bool:
    """At this point, with each row and column measured against its own terms."""
    evaluator = Evaluator(M)
    rows, columns = _equilibrium(evaluator.size(point))
    values = np.linalg.svd(evaluator.value(point) * rows * columns, compute_uv=False)
    return len(values) < M.shape[1] or bool(values[-1] <= accepted())


class Logarithm(NamedTuple):
    """The logarithm of a value, which cannot overflow, and the relative error that is put down to round-off."""

    value: complex
    noise: float


def log_determinants(M: PolyMatrix, points: Array) -> list[Logarithm]:
    evaluator = Evaluator(M)
    found = []
    for point in points:
        rows, columns = _equilibrium(evaluator.size(point))
        balanced = evaluator.value(point) * rows * columns
        sign, size = np.linalg.slogdet(balanced)
        if not sign:
            found.append(Logarithm(-np.inf, np.inf))
            continue
        # A change of one entry changes the logarithm by that times an entry of the inverse.
        inverse = np.abs(np.linalg.inv(balanced))
        effect = np.sum(inverse.T * evaluator.size(point) * rows * columns)
        value = np.log(sign) + size - np.log(rows).sum() - np.log(columns).sum()
        found.append(Logarithm(value, float(_noise() * effect + _smeared(inverse.sum(), 1))))
    return found


def are_proportional(first: list[Logarithm], second: list[Logarithm], *, equal: bool = False) -> bool:
    """Whether two functions have the same ratio at all points; with `equal`, the ratio 1."""
    ratios = np.array([x.value - y.value for x, y in zip(first, second, strict=True)])
    noise = np.array([x.noise + y.noise for x, y in zip(first, second, strict=True)])
    telling = noise < 1
    if not telling.any():
        return False
    if not equal:
        surest = np.nanargmin(noise)
        ratios = ratios - ratios[surest]
        noise = noise + noise[surest]
    return bool((np.abs(np.expm1(ratios)) <= loose() + noise)[telling].all())
