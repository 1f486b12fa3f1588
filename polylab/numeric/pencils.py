"""Finite zeros by linearization, staircase deflation and QZ, after Van Dooren."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.numeric.judge import Judge
from polylab.numeric.toeplitz import Structure

Ranker = Callable[[Array, int, bool], int]
"""The rank from singular values, given the number of the step and whether they are those of the part of `E`."""


def companion(cube: Array) -> tuple[Array, Array]:
    """`sE - A` with the same zeros. Its right minimal indices are higher by the degree less one."""
    degree, height, width = len(cube) - 1, cube.shape[1], cube.shape[2]
    extra = (degree - 1) * width
    A, E = (np.zeros((height + extra, width + extra), dtype=cube.dtype) for _ in range(2))
    size = np.linalg.norm(cube) / np.sqrt(len(cube) * min(height, width))
    A[:height], A[height:, :extra] = -np.hstack(list(cube[-2::-1])), size * np.eye(extra)
    E[:height, :width], E[height:, width:] = cube[-1], size * np.eye(extra)
    return A, E


def deflate(A: Array, E: Array, rank_of: Ranker) -> tuple[Array, Array]:
    """Remove the right minimal indices and the infinite zeros: the null space of `E`, and its
    image, again and again.
    """
    for step in range(A.shape[1]):
        _, values, right = np.linalg.svd(E)
        if (rank := rank_of(values, step, True)) >= A.shape[1]:
            break
        left, values, _ = np.linalg.svd(A @ right[rank:].conj().T)
        rows, columns = left[:, rank_of(values, step, False) :].conj().T, right[:rank].conj().T
        A, E = rows @ A @ columns, rows @ E @ columns
    return A, E


def _prescribed(indices: list[int], infinite: list[int], width: int, judge: Judge) -> Ranker:
    """The ranks that a known structure gives. What they drop must be small."""

    def nullity(step: int) -> int:
        return sum(k >= step for k in indices) + sum(k > step for k in infinite)

    def rank_of(values: Array, step: int, of_E: bool) -> int:
        rank = width - sum(map(nullity, range(step + 1))) if of_E else nullity(step) - indices.count(step)
        judge.check(values[max(rank, 0) :].max(initial=0), "The staircase form")
        return max(rank, 0)

    return rank_of


def _eigenvalues(A: Array, E: Array, judge: Judge) -> Array:
    from scipy.linalg import eigvals

    if A.shape[0] != A.shape[1]:
        judge.doubt("The rank decisions of the staircase contradict each other.")
        A, E = (M[: min(A.shape), : min(A.shape)] for M in (A, E))
    values = eigvals(A, E, check_finite=False) if A.size else np.zeros(0, dtype=complex)
    if not np.isfinite(values).all():
        judge.doubt("A zero that was taken as finite came out infinite.")
    return np.asarray(values[np.isfinite(values)])


def matrix_zeros(cube: Array, found: Structure, judge: Judge) -> Array:
    """The staircase follows the structure that was read from the coefficients themselves."""
    if not found.finite:
        return np.zeros(0, dtype=complex)
    A, E = companion(cube)
    A, E = deflate(A, E, _prescribed([k + len(cube) - 2 for k in found.right], found.infinite, A.shape[1], judge))
    A, E = deflate(A.T, E.T, _prescribed(found.left, [], A.shape[0], judge))
    return _eigenvalues(A, E, judge)


def pencil_zeros(A: Array, E: Array, judge: Judge) -> Array:
    """For a large pencil, whose staircase makes its own decisions."""
    sizes = {False: np.abs(A).max(initial=0), True: np.abs(E).max(initial=0)}

    def rank_of(values: Array, step: int, of_E: bool) -> int:
        return judge.count(values, f"Step {step + 1} of the staircase, on {'E' if of_E else 'A'}", sizes[of_E])

    A, E = deflate(A, E, rank_of)
    return _eigenvalues(*(deflate(A.T, E.T, rank_of) if A.shape[0] != A.shape[1] else (A, E)), judge)
