"""The structure of a polynomial matrix, from singular values of block Toeplitz matrices of its own coefficients.

No decision here rests on an earlier computed number, so round-off cannot build up. A matrix is an array indexed by
power, row and column, scaled so that its norm is near 1.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.sampling import relative_singular_values
from polylab.numeric.judge import Judge


def toeplitz(cube: Array, degree: int) -> Array:
    """Multiplication by the matrix, on the stacked coefficients of a vector of this degree."""
    count, height, width = cube.shape
    blocks = np.zeros((count + degree, height, degree + 1, width), dtype=cube.dtype)
    for k in range(degree + 1):
        blocks[k : k + count, :, k] = cube
    return blocks.reshape((count + degree) * height, (degree + 1) * width)


def trimmed(cube: Array) -> Array:
    return cube[: 1 + max(np.flatnonzero(cube.any(axis=(1, 2))), default=0)]


def gathered(columns: list[Array], height: int) -> Array:
    """The matrix of these columns, each indexed by power and row."""
    cube = np.zeros((max(map(len, columns), default=1), height, len(columns)), dtype=np.result_type(float, *columns))
    for j, column in enumerate(columns):
        cube[: len(column), :, j] = column
    return cube


def normal_rank(cube: Array, judge: Judge) -> int:
    return judge.count(relative_singular_values(cube), "The normal rank") if cube.any() else 0


def independent_columns(cube: Array, judge: Judge) -> list[int]:
    """The columns keep their sizes, so that one of mere noise counts as zero."""
    kept: list[int] = []
    for j in range(cube.shape[2]):
        if len(kept) == cube.shape[1] or not (part := cube[:, :, [*kept, j]]).any():
            continue
        if judge.count(
            relative_singular_values(part) * np.linalg.norm(part), f"Column {j + 1} beside those kept"
        ) > len(kept):
            kept.append(j)
    return kept


def minimal_indices(cube: Array, rank: int, judge: Judge, side: str = "right") -> list[int]:
    """A basis vector of degree `k` gives `d - k + 1` null vectors of degree up to `d`."""
    nullity, indices = cube.shape[2] - rank, list[int]()
    for degree in range(rank * (len(cube) - 1) + 1):
        if len(indices) >= nullity:
            break
        matrix = toeplitz(cube, degree)
        found = matrix.shape[1] - judge.rank(matrix, f"The {side} null space up to degree {degree}")
        indices += [degree] * (found - sum(degree - k + 1 for k in indices))
    if len(indices) != nullity:
        judge.doubt(f"The rank leaves room for {nullity} null vectors, but {len(indices)} were found.")
    return (indices + [rank * (len(cube) - 1)] * nullity)[:nullity]


def shifts(column: Array, degree: int) -> Array:
    """A column times each power that keeps it within this degree, as stacked coefficients."""
    return toeplitz(column[:, :, None], degree + 1 - len(column))


def null_basis(cube: Array, indices: list[int]) -> Array:
    """At each degree, the null vectors that are orthogonal to the multiples of those found so far."""
    width, columns = cube.shape[2], list[Array]()
    for degree in sorted(set(indices)):
        matrix = np.vstack([toeplitz(cube, degree), *(shifts(column, degree).conj().T for column in columns)])
        vectors = np.linalg.svd(matrix)[2][-indices.count(degree) :].conj()
        columns += list(vectors.reshape(-1, degree + 1, width))
    return gathered(columns, width)


def local_orders(series: Array, rank: int, judge: Judge, where: str, most: int) -> list[int]:
    """The orders of the zero of a power series at 0, one for each unit of rank. They add up to no more than `most`."""
    height, orders, before = series.shape[1], list[int](), 0
    for k in range(most + 1):
        if len(orders) >= rank:
            break
        now = judge.rank(toeplitz(series, k)[: (k + 1) * height], f"The expansion at {where} to order {k}")
        orders, before = orders + [k] * (now - before - len(orders)), now
    if len(orders) != rank:
        judge.doubt(f"The structure at {where} does not fit the rank.")
    return (orders + [most] * rank)[:rank]


class Structure(NamedTuple):
    rank: int
    right: list[int]
    left: list[int]
    infinite: list[int]
    """The orders at 0 of the matrix with its coefficients reversed."""
    finite: int
    """The number of finite zeros, which the others fix: together they make the rank times the degree."""


def structure(cube: Array, judge: Judge) -> Structure:
    rank, degree = normal_rank(cube, judge), len(cube) - 1
    right, left = minimal_indices(cube, rank, judge), minimal_indices(cube.mT, rank, judge, "left")
    infinite = local_orders(cube[::-1], rank, judge, "infinity", rank * degree)
    if (finite := rank * degree - sum(right) - sum(left) - sum(infinite)) < 0:
        judge.doubt("The rank decisions contradict each other.")
    return Structure(rank, right, left, infinite, max(finite, 0))


def fit(matrix: Array, target: Array) -> tuple[Array, float]:
    """The shortest least-squares solution, refined once, and its residual beside the target."""
    inverse = np.linalg.pinv(matrix, rcond=1e-13)
    solution = inverse @ target
    solution += inverse @ (target - matrix @ solution)
    return solution, float(np.linalg.norm(matrix @ solution - target) / (np.linalg.norm(target) or 1))


def solve_column(cube: Array, target: Array, bound: int, judge: Judge) -> Array:
    """The solution of least degree, for a target that is known to have one of degree up to `bound`."""
    target, best = trimmed(target[:, :, None]), (np.inf, np.zeros(cube.shape[2]))
    for degree in range(max(len(target) - len(cube), 0), bound + 1):
        matrix = toeplitz(cube, degree)
        solution, residual = fit(matrix, np.pad(target.ravel(), (0, len(matrix) - target.size)))
        error = residual / (1 + np.linalg.norm(solution) / (np.linalg.norm(target) or 1))
        if residual < best[0] / 30:
            best = residual, solution
        if (
            residual < 1e-3
            and error <= judge.tol * 1e3
            and not judge.count(np.array([error]), f"The residual at degree {degree}")
        ):
            best = residual, solution
            break
    judge.check(best[0] if target.any() else 0, "The equation")
    return best[1].reshape(-1, cube.shape[2])


def solve(cube: Array, targets: Array, rank: int, judge: Judge) -> Array:
    bound = max(
        rank * (len(cube) - 1) - 1, (rank - 1) * (len(cube) - 1) + len(targets) - 1, len(targets) - len(cube), 0
    )
    if not cube.size:
        return np.zeros((1, cube.shape[2], targets.shape[2]))
    return gathered(
        [solve_column(cube, targets[:, :, j], bound, judge) for j in range(targets.shape[2])], cube.shape[2]
    )
