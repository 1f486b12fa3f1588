"""Linear algebra on constant matrices: Pernebo's LD and SOLV, which one elimination does together."""

from __future__ import annotations

from typing import NamedTuple

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import beside
from polylab.steps.log import SILENT, Log
from polylab.steps.operations import Scale
from polylab.steps.worksheet import Worksheet
from polylab.textbook.elimination import gauss


class Dependence(NamedTuple):
    """The first columns that make a `basis`, and the `weights` by which they give every column."""

    basis: list[int]
    weights: PolyMatrix


def dependence(matrix: PolyMatrix, tol: float | None = None, assumptions: Log = SILENT) -> Dependence:
    """No steps are recorded, but what the pivots assume of parameters goes to `assumptions`."""
    work = Worksheet(matrix, SILENT, "rows", tol)
    basis = gauss(work, work.height)
    for operation in work.operations:
        if isinstance(operation, Scale):
            assumptions.assume_nonzero(1 / operation.factor._lead)
    return Dependence(basis, work.matrix[: len(basis), :])


def solve_constant(
    P: PolyMatrix, Q: PolyMatrix, tol: float | None = None, assumptions: Log = SILENT
) -> PolyMatrix | None:
    """A solution of `P X = Q`, with zero for each unknown that is free."""
    count = P.shape[1]
    basis, weights = dependence(beside(P, Q), tol, assumptions)
    if basis and basis[-1] >= count:
        return None
    return PolyMatrix.identity(count)[:, basis] @ weights[:, count:]
