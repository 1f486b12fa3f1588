"""The exponential of a matrix, with numpy alone: the scenes must run where there is no scipy."""

from __future__ import annotations

import math

import numpy as np

from polylab.algebra.kernels.approximate import Array

_DEGREE = 13
_PADE = [math.comb(_DEGREE, k) / math.perm(2 * _DEGREE, k) for k in range(_DEGREE + 1)]
"""The numerator of Padé's approximant, lowest power first. The denominator has the odd powers negated."""
_REACH = 4.25
"""Up to this size of the argument the approximant is right to the last digit."""


def _norm(A: Array) -> float:
    return float(np.abs(A).sum(axis=0).max(initial=0))


def expm(A: Array) -> Array:
    """Padé's approximant at `A/2ᵏ`, squared `k` times. An overflow gives entries that are not finite.

    As Al-Mohy and Higham (2009) propose, `k` comes from the norms of powers of `A`. For a matrix that is far from
    normal they are much smaller than powers of its norm, and each needless squaring would lose digits.
    """
    size = _norm(A)
    if not math.isfinite(size):
        return np.full(A.shape, np.nan)
    # The powers are formed at a norm near 1, where they cannot overflow.
    exponent = max(math.frexp(size)[1], 0)
    first = A * 2.0**-exponent
    second = first @ first
    fourth = second @ second
    sixth = fourth @ second
    growth = max(_norm(fourth) ** (1 / 4), _norm(sixth) ** (1 / 6), 2.0**-40)
    squarings = max(exponent + math.ceil(math.log2(growth / _REACH)), 0)
    scale = 2.0 ** (exponent - squarings)
    c = [coefficient * scale**power for power, coefficient in enumerate(_PADE)]

    identity = np.eye(len(A))
    low_even = c[0] * identity + c[2] * second + c[4] * fourth
    low_odd = c[1] * identity + c[3] * second + c[5] * fourth
    even = low_even + sixth @ (c[6] * identity + c[8] * second + c[10] * fourth + c[12] * sixth)
    odd = first @ (low_odd + sixth @ (c[7] * identity + c[9] * second + c[11] * fourth + c[13] * sixth))
    result = np.linalg.solve(even - odd, even + odd)
    for _ in range(squarings):
        result = result @ result
    return result


def balance(A: Array) -> tuple[Array, Array]:
    """`S⁻¹ A S` in which each row is about as large as its column, and the diagonal of `S`, in powers of two."""
    sizes = np.abs(A)
    scales = np.ones(len(A))
    is_settled = not np.isfinite(sizes).all()
    while not is_settled:
        is_settled = True
        for n in range(len(A)):
            column = float(sizes[:, n].sum())
            row = float(sizes[n].sum())
            if not (column and row):
                continue
            factor = 2.0 ** round((math.log2(row) - math.log2(column)) / 2)
            # Only a clear gain counts, so that the sweeps end.
            if column * factor + row / factor < 0.95 * (column + row) and 1e-150 < scales[n] * factor < 1e150:
                sizes[:, n] *= factor
                sizes[n] /= factor
                scales[n] *= factor
                is_settled = False
    return A * scales / scales[:, None], scales
