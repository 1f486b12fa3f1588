"""A quick minimal realization of a large model whose entries are all of one size.

There, the round-off of orthogonal transformations is no worse than that of the data. But a staircase magnifies it in
the directions that the input does not reach, and can then mistake it for a state. So a made-up error in `B` goes
through the same recurrence, and shows at each step how large the noise has become.
"""

from __future__ import annotations

import math
from functools import cache, lru_cache
from importlib import import_module
from types import ModuleType

import numpy as np

from polylab.algebra.kernels.approximate import DOUBT, Array
from polylab.numeric.judge import Judge
from polylab.numeric.staircase import Model

_NOISE = 1e-15
_CLEAR = 1e4
"""A singular value counts if it is this far above the noise. Between the two, the staircase gives up."""
_MOST_DROPPED = 1e-7


def is_level(model: Model) -> bool:
    """Whether every state is coupled to most others about as strongly as any is, and likewise to inputs and outputs."""
    if any(np.iscomplexobj(M) or not M.size for M in model):
        return False
    A, B, C = (np.abs(M) for M in model)
    strong = np.greater(A, 1e-3 * A.max())
    ports = [np.greater(M, 1e-3 * M.max(axis=0)) for M in (B, C.T)]
    return all(2 * np.count_nonzero(M, axis=0).min() > len(A) for M in (strong, strong.T, *ports))


@cache
def _lapack() -> ModuleType:
    """On matrices this small, numpy's own wrappers would take longer than the work."""
    return import_module("scipy.linalg.lapack")


def _singular_values(block: Array) -> tuple[Array, Array]:
    """Of a few long rows, largest first, and the orthogonal matrix that makes the rows orthogonal."""
    # The squares from the small Gram matrix are much quicker, and lose nothing as long as they are of one size.
    # LAPACK gives the least first, so the matrix is negated.
    negated, mixing, _ = _lapack().dsyev(-block.dot(block.T))
    if negated[-1] < 1e-2 * negated[0] < 0:
        return np.sqrt(-negated), mixing.T
    _, values, mixing, _ = _lapack().dgesvd(block.T, full_matrices=False)
    return values, mixing


def _reached(A: Array, B: Array, judge: Judge, word: str) -> Array | None:
    """Orthonormal rows that span what `B, AB, …` reach; `None` if a decision is not clear. `A` has a norm near 1."""
    order = len(A)
    step = np.ascontiguousarray(A.T)
    # Each row holds a vector of the basis, and then what the made-up error has become in it.
    basis = np.empty((order, 2 * order))
    rows = np.hstack([B.T / np.linalg.norm(B, axis=0)[:, None], _made_up_error(B.shape[1], order)])
    vectors = np.empty((order, order))
    known = 0
    while known < order:
        earlier = vectors[:known]
        rows -= rows[:, :order].dot(earlier.T).dot(basis[:known])
        # A second pass takes off what round-off left. That is too little to matter for the made-up error.
        block = rows[:, :order].copy()
        block -= block.dot(earlier.T).dot(earlier)
        rows[:, :order] = block
        values, mixing = _singular_values(block)
        values = values[: order - known]
        # The vectors themselves add about 1 to this norm, which stands for the round-off of the last step.
        noise = _NOISE * (1 + math.sqrt(np.vdot(rows, rows)))
        floor = max(_CLEAR * noise, DOUBT * judge.tol)
        rank = len(values) if values[-1] > floor else int(np.count_nonzero(values > floor))
        if rank < len(values) and not values[rank] <= min(noise, _MOST_DROPPED):
            return None
        if judge.log:
            judge.record(values.tolist(), f"A step of the {word} staircase", max(noise, judge.tol), is_clear=True)
        if not rank:
            break
        newest = basis[known : known + rank]
        np.dot(mixing[:rank] / values[:rank, None], rows, out=newest)
        vectors[known : known + rank] = newest[:, :order]
        rows = newest.reshape(-1, order).dot(step).reshape(rank, -1)
        known += rank
    return vectors[:known]


@lru_cache(maxsize=4)
def _made_up_error(count: int, order: int) -> Array:
    """Rows of a length near 1 that bear no relation to any model."""
    return np.sin(np.arange(1.0, count * order + 1) ** 2).reshape(count, order) * (2 / order) ** 0.5


def minimal(model: Model, judge: Judge) -> Model | None:
    """For a level model. `None` if the noise comes too near a decision."""
    speed = np.linalg.norm(model.A) / len(model.A) ** 0.5
    for word in ("controllability", "observability"):
        basis = _reached(model.A / speed, model.B, judge, word) if model.B.any(axis=0).all() else None
        if basis is None:
            return None
        model = (model if len(basis) == len(model.A) else model.within(basis.T)).dual
    return model


def has_plain_zeros(model: Model, D: Array) -> bool:
    """Whether a level model is square with a regular `D`, or `C B` if it has none. Then one step finds its zeros."""
    if D.shape[0] != D.shape[1] or not is_level(model):
        return False
    gains = np.outer(np.linalg.norm(model.C, axis=1), np.linalg.norm(model.B, axis=0))
    first = D * np.abs(model.A).max() if D.any() else model.C @ model.B
    values = np.linalg.svd(first / gains, compute_uv=False)
    return bool(values[-1] > 1e-5 * max(values[0], 1))
