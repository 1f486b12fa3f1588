"""Reduced, Popov and Hermite forms in floats: the degrees come from ranks, and the coefficients from least squares.

Each form comes without its zero columns. Matrices are as in `toeplitz`.
"""

from __future__ import annotations

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.numeric.judge import Judge
from polylab.numeric.toeplitz import fit, gathered, independent_columns, shifts, structure, toeplitz, trimmed


def _lowest(cube: Array, degree: int, rank: int, judge: Judge) -> list[Array]:
    """Products with vectors of this degree that have the least degrees and independent highest coefficients.

    Keeping one more power of the products adds to the rank as much as there are such coefficients at that power.
    """
    height, matrix, columns = cube.shape[1], toeplitz(cube, degree), list[Array]()
    ranks = [
        judge.rank(matrix[k * height :], f"Products of degree {k} or more, with multipliers of degree {degree}")
        for k in range(len(cube) + 1)
    ]
    for k in range(len(cube)):
        if (new := min(ranks[k] - ranks[k + 1], rank) - len(columns)) > 0:
            products = (
                matrix[: (k + 1) * height] @ np.linalg.svd(matrix[(k + 1) * height :])[2][ranks[k + 1] :].conj().T
            )
            if columns:
                known = np.linalg.qr(np.hstack([shifts(column, k) for column in columns]))[0]
                products -= known @ (known.conj().T @ products)
            chosen = products @ np.linalg.svd(products[-height:])[2][:new].conj().T
            columns += list((chosen / np.linalg.norm(chosen, axis=0)).T.reshape(-1, k + 1, height))
    return columns


def reduced_columns(cube: Array, judge: Judge) -> list[Array]:
    """The degrees of a reduced form add up to the number of zeros plus the left minimal indices."""
    found = structure(cube, judge)
    wanted, columns = found.finite + sum(found.left), list[Array]()
    for degree in range(found.rank * (len(cube) - 1) + 1):
        columns = _lowest(cube, degree, found.rank, judge)
        if len(columns) == found.rank and sum(len(column) - 1 for column in columns) <= wanted:
            break
    if len(columns) != found.rank or sum(len(column) - 1 for column in columns) != wanted:
        judge.doubt("The degrees of the reduced form do not fit the number of zeros.")
    return columns


def _with_pattern(basis: Array, fixed: Array, one: tuple[int, int]) -> tuple[Array, float]:
    """The combination of the basis that is zero at the `fixed` powers and rows, but for a 1 at `one`."""
    target = np.zeros(fixed.shape)
    target[one] = 1
    weights, error = fit(basis[fixed.ravel()], target[fixed])
    return np.where(fixed, target, (basis @ weights).reshape(fixed.shape)), error


def _multiples(columns: list[Array], degree: int) -> Array:
    return np.hstack([shifts(column, degree) for column in columns if len(column) <= degree + 1])


def popov(cube: Array, judge: Judge) -> Array:
    """A row holds a pivot of degree up to `k` if it raises the rank of the leading coefficients below it."""
    columns, height, pivots = reduced_columns(cube, judge), cube.shape[1], dict[int, int]()
    for k in sorted({len(column) - 1 for column in columns}):
        leading = np.linalg.qr(np.column_stack([column[-1] for column in columns if len(column) <= k + 1]))[0]
        rows = [height - 1 - i for i in independent_columns(leading[::-1].T[None], judge)]
        pivots |= {row: k for row in sorted(rows) if row not in pivots}
    if len(pivots) != len(columns):
        judge.doubt("The pivots of the Popov form do not fit its degrees.")
        return gathered(columns, height)
    form = []
    for row, k in pivots.items():
        fixed = np.arange(k + 1)[:, None] >= np.array([pivots.get(i, k + (i < row)) for i in range(height)])
        column, error = _with_pattern(_multiples(columns, k), fixed, (k, row))
        judge.check(error, "The pattern of the Popov form")
        form.append(column)
    return gathered(form, height)


def hermite(cube: Array, judge: Judge) -> Array:
    """The first `j` pivots multiply to the zero polynomial of the first `j` independent rows."""
    columns, height = reduced_columns(cube, judge), cube.shape[1]
    rows = independent_columns(cube.mT, judge)
    counts = [structure(trimmed(cube[:, rows[: j + 1]]), judge).finite for j in range(len(rows))]
    degrees = dict(zip(rows, np.diff([0, *counts]).tolist(), strict=True))
    if len(rows) != len(columns) or min(degrees.values(), default=0) < 0:
        judge.doubt("The pivots of the Hermite form do not fit its rank.")
        return gathered(columns, height)
    form, total = [], sum(len(column) - 1 for column in columns)
    for row, k in degrees.items():
        for degree in range(max(k, min(map(len, columns)) - 1), total + max(degrees.values()) + 1):
            limits = [0 if i < row else degrees.get(i, degree + 1) for i in range(height)]
            column, error = _with_pattern(
                _multiples(columns, degree), np.arange(degree + 1)[:, None] >= np.array(limits), (k, row)
            )
            if error <= 10 * judge.tol:
                break
        judge.check(error, "The pattern of the Hermite form")
        form.append(column)
    return gathered(form, height)
