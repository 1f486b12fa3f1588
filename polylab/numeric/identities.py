"""What a decision on a rank is checked against."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from polylab.algebra.kernels.approximate import Array, sylvester_values
from polylab.algebra.poly import Poly

if TYPE_CHECKING:
    from polylab.numeric.judge import Decision


def _has_moments(matrix: Array, values: Array) -> bool:
    """The sums of the second and fourth powers of the singular values are the traces of `MᴴM` and of its square."""
    gram = matrix.conj().T @ matrix
    moments = [np.linalg.norm(matrix) ** 2, np.linalg.norm(gram) ** 2]
    return bool(np.allclose([np.sum(values**2), np.sum(values**4)], moments, rtol=1e-9, atol=0))


def is_decision(values: Array, size: float, matrix: Array | None, tol: float, rank: int, shown: Decision) -> bool:
    """It shows the singular values in units of `size`, and just `rank` of them lie above the tolerance.

    Where the judge was given their `matrix` too, they are checked against that.
    """
    relative = np.array(shown.values)
    if relative.shape != values.shape or not np.allclose(relative * size, values, rtol=1e-12, atol=0):
        return False
    if matrix is not None and not _has_moments(matrix / size, relative):
        return False
    return shown.threshold == tol and shown.rank == rank


def is_sylvester_decision(a: Poly, b: Poly, tol: float, shown: Decision) -> bool:
    """It shows the relative singular values of the scaled Sylvester matrix of `a` and `b`."""
    values = sylvester_values(a._array(), b._array())
    if len(values) != len(shown.values):
        return False
    return shown.threshold == tol and bool(np.allclose(shown.values, values, rtol=1e-9, atol=1e-15))
