"""How well an identity between matrices holds."""

from __future__ import annotations

import numpy as np

from polylab.algebra.kernels import sampling
from polylab.algebra.matrices.polynomial import PolyMatrix, beside

ACCEPTED = 1e-8


def mismatch(A: PolyMatrix, X: PolyMatrix, B: PolyMatrix) -> float:
    """How far `A X` is from `B`: 0 or 1 if all are exact; else the worst column's relative error, once scaled."""
    if A.is_exact and X.is_exact and B.is_exact:
        return float(A @ X != B)
    count = A.shape[1]
    both, scale, _, columns = sampling.balance(beside(A, B)._cube())
    unknown = X._cube()
    unknown = unknown * scale ** np.arange(len(unknown))[:, None, None] / columns[:count, None] * columns[count:]
    error = sampling.product(both[:, :, :count], unknown).astype(complex)
    error[: len(both)] -= both[:, :, count:]
    sizes = np.linalg.norm(both[:, :, :count]) * np.linalg.norm(unknown, axis=(0, 1))
    sizes += np.linalg.norm(both[:, :, count:], axis=(0, 1))
    return float(np.max(np.linalg.norm(error, axis=(0, 1)) / np.where(sizes > 0, sizes, 1), initial=0))


def is_product(A: PolyMatrix, X: PolyMatrix, B: PolyMatrix) -> bool:
    return mismatch(A, X, B) <= ACCEPTED
