"""Determinant, adjugate and rank of a polynomial matrix in floats, from its values on a circle.

A matrix is an array indexed by power, row and column.
"""

from __future__ import annotations

import numpy as np

from polylab.algebra.kernels.approximate import DEFAULT_TOLERANCE, DOUBT, Array, is_doubtful, warn_close_call

_NOISE = 1e-13


def values_at(cube: Array, points: Array) -> Array:
    return np.tensordot(points[:, None] ** np.arange(len(cube)), cube, axes=1)


def _fitted(cube: Array) -> Array:
    """The exponents for the variable, the rows and the columns that best level the coefficients that are not zero.

    Coefficients that stay far below the rest, as noise does, are left out of a second fit.
    """
    powers, i, j = np.nonzero(cube)
    height, width = cube.shape[1:]
    sizes, unknowns = np.log2(np.abs(cube[powers, i, j])), 1 + height + width
    design = np.zeros((len(powers), unknowns))
    design[:, 0] = powers
    design[np.arange(len(powers)), 1 + i] = design[np.arange(len(powers)), 1 + height + j] = 1
    weights = np.ones(len(powers))
    for _ in range(6):
        normal = design.T @ (design * weights[:, None]) + np.diag([1e-4, *[1e-8] * (height + width)])
        exponents = np.linalg.solve(normal, -design.T @ (weights * sizes))
        if (left := sizes + design @ exponents).min(initial=0) > -8:
            break
        weights = np.where(left > -4, 1, (4 / np.maximum(-left, 4)) ** 4)
    return np.asarray(exponents)


def balance(cube: Array) -> tuple[Array, float, Array, Array]:
    """Scale the variable, the rows and the columns by powers of two, so that the matrix is level and of norm near 1.

    Returns `diag(rows) · A(scale · s) · diag(columns)`, then `scale`, `rows` and `columns`.
    """
    fit, height = 2.0 ** np.round(_fitted(cube)), cube.shape[1]
    scale, rows, columns = float(fit[0]), fit[1 : 1 + height], fit[1 + height :]
    cube = cube * scale ** np.arange(len(cube))[:, None, None]
    for _ in range(3):
        rows = rows * unit(np.linalg.norm(cube * rows[:, None] * columns, axis=(0, 2)))
        columns = columns * unit(np.linalg.norm(cube * rows[:, None] * columns, axis=(0, 1)))
    return cube * rows[:, None] * columns, scale, rows, columns


def unit(sizes: Array) -> Array:
    """Powers of two that bring these sizes near 1."""
    return np.asarray(2.0 ** -np.round(np.log2(np.where(sizes > 0, sizes, 1))))


def is_clearly_regular(M: Array) -> bool:
    """Whether no small relative change of its entries makes a square matrix singular. Units make no difference."""
    M = M * unit(np.abs(M).max(axis=1, initial=0))[:, None]
    M = M * unit(np.abs(M).max(axis=0, initial=0))
    try:
        # Each term is the share of one entry in the determinant. Together they make it `len(M)` times.
        sensitivity = np.abs(M * np.linalg.inv(M).T).sum()
    except np.linalg.LinAlgError:
        return False
    return bool(sensitivity * DEFAULT_TOLERANCE * DOUBT < 1)


def relative_singular_values(cube: Array) -> Array:
    """Of a balanced matrix: for each, the largest that it is at some points near the unit circle."""
    points = np.exp(1j * np.array([0.7, 1.9, 2.6, 4.1])) * np.array([1.0, 0.6, 1.0, 1.6])
    sizes = values_at(np.linalg.norm(cube, axis=(1, 2), keepdims=True), np.abs(points))
    return np.asarray(np.linalg.svd(values_at(cube, points) / sizes, compute_uv=False).max(axis=0))


def normal_rank(cube: Array, tol: float) -> int:
    if not cube.any():
        return 0
    relative = relative_singular_values(balance(cube)[0])
    if doubtful := [value for value in relative if is_doubtful(value, tol)]:
        warn_close_call("The rank", doubtful[0], tol)
    return int(np.sum(relative > tol))


def _on_circle(cube: Array, adjugate: bool) -> tuple[Array, float]:
    """The coefficients from values on the unit circle, and by how much a change of the matrix's size can move them."""
    count = (len(cube) - 1) * cube.shape[1] + 1
    left, values, right = np.linalg.svd(np.fft.fft(cube, count, axis=0))
    others = np.stack([np.prod(np.delete(values, k, axis=1), axis=1) for k in range(cube.shape[1])], axis=1)
    phase = np.linalg.det(left) * np.linalg.det(right)
    if adjugate:
        samples = phase[:, None, None] * (right.conj().mT * others[:, None, :]) @ left.conj().mT
        noise = np.prod(values[:, :-2], axis=1)
    else:
        samples, noise = (phase * np.prod(values, axis=1))[:, None, None], others[:, -1]
    coefficients: Array = np.fft.ifft(samples, axis=0)
    return coefficients if np.iscomplexobj(cube) else coefficients.real, float(np.max(noise) * values.max())


def _interpolated(cube: Array, adjugate: bool, tol: float) -> Array:
    """Each coefficient comes from the circle on which it stands out most. One that stands out on none is zero."""
    balanced, scale, rows, columns = balance(cube)
    powers = np.arange((len(cube) - 1) * cube.shape[1] + 1)
    found, noises = [], []
    for radius in 2.0 ** np.array([0, -2, 2, -5, 5, -9, 9]):
        if abs(np.log2(radius)) * len(powers) < 600:
            stretched = balanced * radius ** np.arange(len(cube))[:, None, None]
            across = unit(np.abs(stretched).max(axis=(0, 1)))
            down = unit(np.abs(stretched * across).max(axis=(0, 2)))
            coefficients, noise = _on_circle(stretched * down[:, None] * across, adjugate)
            undo = across[:, None] * down if adjugate else np.ones((1, 1))
            undo = undo / np.prod(down) / np.prod(across) / radius ** powers[:, None, None]
            found.append(coefficients * undo)
            noises.append(noise * undo)
    best = np.argmin(noises, axis=0)[None]
    coefficients, noise = (np.take_along_axis(np.array(each), best, axis=0)[0] for each in (found, noises))
    standing = np.abs(coefficients) / np.where(noise > 0, noise, np.inf)
    visible = standing[standing > max(tol / 100, 1e-15)]
    if not adjugate and visible.size and visible[-1] < 100 * tol:
        warn_close_call("The degree of the determinant", visible[-1], tol)
    undo = columns[:, None] * rows if adjugate else np.ones((1, 1))
    undo = undo / np.prod(rows) / np.prod(columns) / scale ** powers[:, None, None]
    return np.asarray(np.where(standing > tol, coefficients, 0) * undo)


def determinant(cube: Array, tol: float | None = None) -> Array:
    """A coefficient is zero if a relative change of `tol` in the matrix could make it so."""
    return _interpolated(cube, False, tol or _NOISE)[:, 0, 0]


def adjugate(cube: Array, tol: float | None = None) -> Array:
    return _interpolated(cube, True, tol or _NOISE)


def product(first: Array, second: Array) -> Array:
    shape = len(first) + len(second) - 1, first.shape[1], second.shape[2]
    result = np.zeros(shape, dtype=np.result_type(first, second))
    for power, coefficient in enumerate(first):
        result[power : power + len(second)] += coefficient @ second
    return result
