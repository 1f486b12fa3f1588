"""From computed zeros to repeated ones, to invariant factors, and to factors of a matrix."""

from __future__ import annotations

from math import comb

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.sampling import product, values_at
from polylab.notation.printing import complex_number
from polylab.numeric.judge import Judge
from polylab.numeric.pairing import merges
from polylab.numeric.toeplitz import fit, local_orders, toeplitz, trimmed


def _is_one_root(group: Array, tol: float, floor: float) -> bool:
    """Round-off spreads a repeated root wide, but leaves the coefficients of its factor almost as they were."""
    if len(group) > 16:
        return False
    centre = group.sum() / len(group)
    offsets = (group - centre) / max(abs(centre), floor)
    if abs(offsets @ offsets) > 4 * tol:  # twice the first coefficient that can be large, and it settles most cases
        return False
    return bool(np.abs(np.poly(offsets)[1:]).max() <= tol)


def clusters(values: Array, tol: float, real: bool, floor: float = 1.0) -> list[tuple[complex, int]]:
    """Each zero with its multiplicity. `floor` is the size beside which a small zero is measured."""
    groups = [values] if len(values) else []
    if len(values) > 1:
        merged = merges(values)
        members = [[n] for n in range(len(values))]
        for first, second in merged:
            members.append(members[first] + members[second])
        groups, waiting = [], [len(members) - 1]
        while waiting:
            node = waiting.pop()
            if node < len(values) or _is_one_root(values[members[node]], tol, floor):
                groups.append(values[members[node]])
            else:
                waiting += merged[node - len(values)]
    found = []
    for group in groups:
        centre = complex(group[0] if len(group) == 1 else group.mean())
        noise = 1e-14 * max(abs(centre), floor)
        found.append(
            (complex(*(part if abs(part) > noise else 0.0 for part in (centre.real, centre.imag))), len(group))
        )
    upper = [(z, n) for z, n in found if z.imag > 0]
    if real and 2 * sum(n for _, n in upper) == sum(n for z, n in found if z.imag):
        return [(z, n) for z, n in found if not z.imag] + upper + [(z.conjugate(), n) for z, n in upper]
    return found


def _expansion(cube: Array, point: complex) -> Array:
    """The Taylor coefficients about the point, in steps of its own size, scaled to norm 1."""
    step, powers = max(abs(point), 1.0), range(len(cube))
    shift = np.array([[comb(n, k) * point ** max(n - k, 0) * step**k for n in powers] for k in powers])
    series = np.tensordot(shift, cube, axes=1)
    return np.asarray(
        series / np.linalg.norm(np.tensordot(np.abs(shift[:1]), np.abs(cube), axes=1)) if series[0].any() else series
    )


def partial_multiplicities(
    cube: Array, rank: int, zero: complex, count: int, judge: Judge, shown: complex
) -> list[int]:
    """How a zero is shared among the invariant factors. Even a simple one is tested, as it may be part of a cluster."""
    orders = local_orders(_expansion(cube, zero), rank, judge, complex_number(shown), count + 1)
    if sum(orders) != count:
        judge.doubt(f"The zero near {complex_number(shown)} lies too close to another for its structure to be sure.")
        return [*[0] * (rank - 1), count]
    return orders


def _divided(cube: Array, divisor: Array) -> Array:
    """The `Q` that brings `Q · divisor` closest to the matrix."""
    degree = max(len(cube) - len(divisor), 0)
    matrix = toeplitz(divisor.mT, degree)
    target = cube.mT.reshape(-1, cube.shape[1])
    solution = fit(matrix, np.pad(target, ((0, len(matrix) - len(target)), (0, 0))))[0]
    return np.asarray(solution.reshape(degree + 1, -1, cube.shape[1]).mT)


def draw_out(cube: Array, zeros: list[complex], judge: Judge) -> tuple[Array, Array]:
    """Factors `L R` of a matrix with independent columns, where `R` has these zeros.

    An orthogonal matrix brings a zero's null vector to the first column, which the zero's factor then divides. A
    conjugate pair of a real matrix takes one column or two.
    """
    real, size = not np.iscomplexobj(cube), cube.shape[2]
    right = np.eye(size)[None]
    for zero in (zero for zero in zeros if not real or zero.imag >= 0):
        paired = real and zero.imag > 0
        point = zero.real if real and not paired else zero
        vector = np.linalg.svd(values_at(cube, np.array([point]))[0])[2][-1].conj()
        vectors = np.column_stack([vector.real, vector.imag]) if paired else vector[:, None]
        Q, spread, _ = np.linalg.svd(vectors)
        if paired and len(spread) > 1 and spread[1] > 1e-8:
            basis = Q[:, :2].T @ vectors
            rotation = basis @ np.array([[zero.real, zero.imag], [-zero.imag, zero.real]]) @ np.linalg.inv(basis)
            factor = np.stack([-rotation, np.eye(2)])
        else:
            factor = np.array([abs(zero) ** 2, -2 * zero.real, 1] if paired else [-point, 1])[:, None, None]
        cube, count = cube @ Q, factor.shape[1]
        quotient = _divided(trimmed(judge.cleaned(cube[:, :, :count])), factor)
        cube[:, :, :count] = np.pad(quotient, ((0, len(cube) - len(quotient)), (0, 0), (0, 0)))
        whole = np.zeros((len(factor), size, size), dtype=factor.dtype)
        whole[0], whole[:, :count, :count] = np.eye(size), factor
        right = product(whole, Q.conj().T @ right)
    return cube, right
