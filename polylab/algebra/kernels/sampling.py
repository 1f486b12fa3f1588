"""Determinant, adjugate and rank of a polynomial matrix in floats, from its values on a circle.

A matrix is an array indexed by power, row and column.
"""

from __future__ import annotations

import numpy as np

from polylab.algebra.kernels.approximate import Array, is_doubtful, warn_close_call


def values_at(cube: Array, points: Array) -> Array:
    return np.tensordot(points[:, None] ** np.arange(len(cube)), cube, axes=1)


def balance(cube: Array) -> tuple[Array, float, Array, Array]:
    """Scale the variable, the rows and the columns by powers of two so that the coefficients are of one size.

    Returns `diag(rows) · A(scale · s) · diag(columns)`, then `scale`, `rows` and `columns`. The exponents are the
    least-squares fit to the logarithms of the coefficients that are not zero.
    """
    powers, i, j = np.nonzero(cube)
    height, width = cube.shape[1:]
    design = np.zeros((len(powers), 1 + height + width))
    design[:, 0] = powers
    design[np.arange(len(powers)), 1 + i] = design[np.arange(len(powers)), 1 + height + j] = 1
    normal = design.T @ design + np.diag([1e-4, *[1e-8] * (height + width)])
    fit = 2.0 ** np.round(np.linalg.solve(normal, -design.T @ np.log2(np.abs(cube[powers, i, j]))))
    scale, rows, columns = float(fit[0]), fit[1 : 1 + height], fit[1 + height :]
    return cube * scale ** np.arange(len(cube))[:, None, None] * rows[:, None] * columns, scale, rows, columns


def normal_rank(cube: Array, tol: float) -> int:
    if not cube.any():
        return 0
    points = np.exp(1j * np.array([0.7, 1.9, 2.6, 4.1]))
    singular_values = np.linalg.svd(values_at(balance(cube)[0], points), compute_uv=False)
    relative = singular_values.max(axis=0) / singular_values.max()
    for value in relative:
        if is_doubtful(value, tol):
            warn_close_call("The rank", value, tol)
            break
    return int(np.sum(relative > tol))


def _interpolated(cube: Array, adjugate: bool) -> Array:
    balanced, scale, rows, columns = balance(cube)
    count = (len(cube) - 1) * cube.shape[1] + 1
    left, values, right = np.linalg.svd(np.fft.fft(balanced, count, axis=0))
    others = np.stack([np.prod(np.delete(values, k, axis=1), axis=1) for k in range(cube.shape[1])], axis=1)
    phase = np.linalg.det(left) * np.linalg.det(right)
    if adjugate:
        samples = phase[:, None, None] * (right.conj().mT * others[:, None, :]) @ left.conj().mT
        noise = np.prod(values[:, :-2], axis=1) * values[:, 0]
        undo = columns[:, None] * rows
    else:
        samples = (phase * np.prod(values, axis=1))[:, None, None]
        noise, undo = others[:, -1] * values[:, 0], np.ones((1, 1))
    coefficients: Array = np.fft.ifft(samples, axis=0)
    coefficients = coefficients if np.iscomplexobj(cube) else coefficients.real
    coefficients[np.abs(coefficients) <= 1e-14 * noise.max()] = 0
    return np.asarray(coefficients * undo / np.prod(rows) / np.prod(columns) / scale ** np.arange(count)[:, None, None])


def determinant(cube: Array) -> Array:
    return _interpolated(cube, adjugate=False)[:, 0, 0]


def adjugate(cube: Array) -> Array:
    return _interpolated(cube, adjugate=True)


def product(first: Array, second: Array) -> Array:
    shape = len(first) + len(second) - 1, first.shape[1], second.shape[2]
    result = np.zeros(shape, dtype=np.result_type(first, second))
    for power, coefficient in enumerate(first):
        result[power : power + len(second)] += coefficient @ second
    return result
