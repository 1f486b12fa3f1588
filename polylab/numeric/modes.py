"""The eigenvalues of a large state matrix in floats, each with a bound on its error."""

from __future__ import annotations

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.numeric.staircase import Model, balanced


def eigenvalues(A: Array) -> tuple[Array, Array]:
    """The eigenvalues, and for each how far a change of `A` by its own size would move it, to first order."""
    A = balanced(Model(A, A[:, :0], A[:0])).A
    values, right = np.linalg.eig(A)
    with np.errstate(over="ignore", invalid="ignore"):
        try:
            # The right eigenvectors have length 1, so the length of a left one is the condition of its eigenvalue.
            conditions = np.linalg.norm(np.linalg.inv(right), axis=1)
        except np.linalg.LinAlgError:
            conditions = np.full(len(A), np.inf)
        return values.astype(complex), np.nan_to_num(conditions * np.linalg.norm(A, 1), nan=np.inf)
