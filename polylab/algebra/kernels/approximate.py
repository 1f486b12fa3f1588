"""Common divisors of polynomials whose coefficients carry round-off.

Two rounded polynomials are almost always coprime, so the question is a different one: how small a change of the
coefficients gives them a common divisor? The singular values of the Sylvester matrix bound its degree, Gauss-Newton
steps find it, and the size of the change, the backward error, decides. Arrays hold the lowest power first.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from polylab.errors import InputError, NumericalWarning, warn

Array: TypeAlias = NDArray[Any]

DEFAULT_TOLERANCE = 1e-10
DOUBT = 1e3
"""A decision is doubtful if the quantity that makes it is within this factor of the tolerance."""
ROUND_OFF = 2e-14
"""What a short computation loses. An error below this is never doubtful."""


def tolerance(tol: float | None) -> float:
    """The checked tolerance, or the default."""
    if tol is None:
        return DEFAULT_TOLERANCE
    if not isinstance(tol, int | float) or not 0 <= tol < 1:
        raise InputError(f"tol is a relative tolerance, so it must be a number from 0 to below 1; got {tol!r}")
    return max(float(tol), 1e-15)


def is_doubtful(error: float, tol: float) -> bool:
    margin = min(DOUBT, tol ** (-1 / 3))  # a coarse tolerance leaves less room on either side
    return bool(max(tol / margin, ROUND_OFF) < error < tol * margin)


def warn_close_call(question: str, error: float, tol: float) -> None:
    warn(
        f"{question} is a close call: it turns on a relative error of {error:.1e}, and the tolerance is {tol:.1e}. "
        "Set tol=, or use .exact() if the numbers are meant exactly.",
        NumericalWarning,
    )


def envelope(coefficients: Array) -> Array:
    """The size that each coefficient should be measured against: the upper hull of their logarithms.

    A coefficient that is small through cancellation is measured against its neighbours, and scaling the variable
    scales coefficients and envelope alike.
    """
    sizes = np.abs(coefficients)
    hull: list[tuple[int, float]] = []
    for x in np.flatnonzero(sizes):
        y = float(np.log(sizes[x]))
        while len(hull) >= 2:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((int(x), y))
    if not hull:
        return np.ones(len(sizes))
    return np.asarray(np.exp(np.interp(np.arange(len(sizes)), [x for x, _ in hull], [y for _, y in hull])))


def convolution_matrix(coefficients: Array, columns: int) -> Array:
    """The matrix that multiplies a polynomial with `columns` coefficients by this one."""
    matrix = np.zeros((len(coefficients) + columns - 1, columns), dtype=coefficients.dtype)
    for column in range(columns):
        matrix[column : column + len(coefficients), column] = coefficients
    return matrix


def least_squares(matrix: Array, target: Array) -> Array:
    """With the columns scaled alike, and one step of refinement."""
    scales = np.abs(matrix).max(axis=0, initial=0)
    scales[scales == 0] = 1
    scaled = matrix / scales
    solution = np.linalg.lstsq(scaled, target, rcond=1e-15)[0]
    solution += np.linalg.lstsq(scaled, target - scaled @ solution, rcond=1e-15)[0]
    return np.asarray(solution / scales)


def valuation(coefficients: Array) -> int:
    """The number of roots that are exactly zero."""
    return int(np.flatnonzero(coefficients)[0])


def shifted(coefficients: Array, count: int) -> Array:
    """Times the variable to the power `count`."""
    return np.concatenate([np.zeros(count), coefficients])


def root_scale(*polynomials: Array) -> float:
    """A power of two near the geometric mean of the roots that are not zero."""
    cores = [p[valuation(p) :] for p in polynomials if p.any()]
    degree = sum(len(p) - 1 for p in cores)
    if not degree:
        return 1.0
    return float(2.0 ** round(sum(np.log2(abs(p[0])) - np.log2(abs(p[-1])) for p in cores) / degree))


def rescaled(coefficients: Array, scale: float) -> Array:
    """The coefficients of `p(scale · s)`."""
    return np.asarray(coefficients * scale ** np.arange(len(coefficients)))


def nearest_quotient(a: Array, divisor: Array) -> tuple[Array, float]:
    """The `q` that brings `divisor · q` closest to `a`, and the relative error that remains."""
    if not a.any():
        return a[:0], 0.0
    if len(a) < len(divisor):
        return a[:0], 1.0
    zeros = min(valuation(a), len(a) - len(divisor) + valuation(divisor))
    skipped = max(zeros - valuation(divisor), 0)
    a = a[skipped:]
    weights = 1 / envelope(a)
    quotient = least_squares(convolution_matrix(divisor, len(a) - len(divisor) + 1) * weights[:, None], a * weights)
    error = np.abs((np.convolve(divisor, quotient) - a) * weights).max()
    return shifted(quotient, skipped), float(error)


def without_noise(coefficients: Array) -> Array:
    """With zero for inner coefficients, and for imaginary parts, that are only round-off."""
    floor = envelope(coefficients) * ROUND_OFF
    real = np.where(np.abs(coefficients.real) <= floor, 0.0, coefficients.real)
    imaginary = np.where(np.abs(coefficients.imag) <= floor, 0.0, coefficients.imag)
    return np.asarray(real + 1j * imaginary if imaginary.any() else real)


@dataclass(frozen=True)
class CommonDivisor:
    """`a ≈ divisor · first` and `b ≈ divisor · second`, with `divisor` monic."""

    divisor: Array
    first: Array
    second: Array
    error: float
    """The largest relative change of a coefficient that makes both products exact."""
    runner_up: float = 1.0
    """The smallest such change found for a divisor of higher degree."""


def common_divisor(a: Array, b: Array, tol: float) -> CommonDivisor:
    """The common divisor of highest degree within `tol` of two polynomials that are not zero."""
    zeros_a, zeros_b = valuation(a), valuation(b)
    zeros = min(zeros_a, zeros_b)
    scale = root_scale(a, b)
    found = _search(rescaled(a[zeros_a:], scale), rescaled(b[zeros_b:], scale), tol)
    divisor, first, second = (rescaled(p, 1 / scale) for p in (found.divisor, found.first, found.second))
    lead = divisor[-1]
    divisor = np.append(divisor[:-1] / lead, 1.0)
    return CommonDivisor(
        shifted(without_noise(divisor), zeros),
        shifted(without_noise(first * lead), zeros_a - zeros),
        shifted(without_noise(second * lead), zeros_b - zeros),
        found.error,
        found.runner_up,
    )


def _sylvester_values(unit_a: Array, unit_b: Array) -> Array:
    sylvester = np.hstack([convolution_matrix(unit_a, len(unit_b) - 1), convolution_matrix(unit_b, len(unit_a) - 1)])
    return np.asarray(np.linalg.svd(sylvester, compute_uv=False))


def sylvester_values(a: Array, b: Array) -> Array:
    """The relative singular values of the Sylvester matrix, after scaling. Each common root makes one of them zero."""
    if min(len(a), len(b)) < 2:
        return np.zeros(0)
    scaled = [rescaled(p, root_scale(a, b)) for p in (a, b)]
    values = _sylvester_values(*(p / np.abs(p).max() for p in scaled))
    return np.asarray(values / values[0])


def _search(a: Array, b: Array, tol: float) -> CommonDivisor:
    runner_up = 1.0
    m, n = len(a) - 1, len(b) - 1
    if m and n:
        unit_a, unit_b = a / np.abs(a).max(), b / np.abs(b).max()
        bound = int(np.sum(_sylvester_values(unit_a, unit_b) <= tol * DOUBT * (m + n)))
        for degree in range(min(bound, m, n), 0, -1):
            found = _fit(a, b, _guess_by_sylvester(unit_a, unit_b, degree))
            if found.error > ROUND_OFF:
                found = min(found, _fit(a, b, _guess_by_roots(a, b, degree)), key=lambda fit: fit.error)
            if found.error <= tol:
                return CommonDivisor(found.divisor, found.first, found.second, found.error, runner_up)
            runner_up = min(runner_up, found.error)
    return CommonDivisor(np.ones(1), a, b, 0.0, runner_up)


def _guess_by_sylvester(a: Array, b: Array, degree: int) -> Array:
    """From the cofactors in the null vector of `a·v + b·w = 0`. Good for repeated roots."""
    count = len(b) - degree
    matrix = np.hstack([convolution_matrix(a, count), convolution_matrix(b, len(a) - degree)])
    cofactor = np.linalg.svd(matrix)[2][-1].conj()[count:]
    return least_squares(convolution_matrix(cofactor, degree + 1), a)


def _guess_by_roots(a: Array, b: Array, degree: int) -> Array:
    """From the closest pairs of roots. Good for roots of very different sizes."""
    of_a, of_b = np.roots(a[::-1]), np.roots(b[::-1])
    distances = np.abs(of_a[:, None] - of_b) / (np.abs(of_a[:, None]) + np.abs(of_b) + 1e-300)
    shared = []
    for _ in range(degree):
        row, column = np.unravel_index(np.argmin(distances), distances.shape)
        shared.append((of_a[row] + of_b[column]) / 2)
        distances[row, :] = distances[:, column] = np.inf
    guess = np.poly(shared)[::-1]
    return guess if np.iscomplexobj(a) or np.iscomplexobj(b) else guess.real


def _fit(a: Array, b: Array, divisor: Array) -> CommonDivisor:
    """Gauss-Newton on `divisor · first = a`, `divisor · second = b`, with the leading coefficient held."""
    best = CommonDivisor(divisor, a, b, 1.0)
    if not divisor[-1] or not np.isfinite(divisor).all():
        return best
    weights = 1 / np.concatenate([envelope(a), envelope(b)])
    first, second = nearest_quotient(a, divisor)[0], nearest_quotient(b, divisor)[0]
    for _ in range(12):
        residual = np.concatenate([np.convolve(divisor, first) - a, np.convolve(divisor, second) - b]) * weights
        error = float(np.abs(residual).max())
        if not error < best.error:
            break
        best = CommonDivisor(divisor, first, second, error)
        k, m, n = len(divisor), len(first), len(second)
        jacobian = np.block(
            [
                [convolution_matrix(first, k)[:, :-1], convolution_matrix(divisor, m), np.zeros((len(a), n))],
                [convolution_matrix(second, k)[:, :-1], np.zeros((len(b), m)), convolution_matrix(divisor, n)],
            ]
        )
        step = np.split(least_squares(jacobian * weights[:, None], residual), [k - 1, k - 1 + m])
        divisor, first, second = divisor - np.append(step[0], 0), first - step[1], second - step[2]
    return best
