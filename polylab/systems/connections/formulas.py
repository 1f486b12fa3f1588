"""The formulas of connection, for equations `E s x = A x + B u`, `y = C x + D u`.

They never touch `E`, and they hold whatever the entries are. So they serve arrays of floats and exact matrices, and a
system matrix too, whose `E` is zero and whose `A` is `-T`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.algebra.matrices import PolyMatrix

M = TypeVar("M", Array, PolyMatrix)


class Quadruple(NamedTuple, Generic[M]):
    A: M
    B: M
    C: M
    D: M


def zeros(like: M, rows: int, columns: int) -> M:
    return np.zeros((rows, columns)) if isinstance(like, np.ndarray) else PolyMatrix.zeros(rows, columns)


def identity(like: M, size: int) -> M:
    return np.eye(size) if isinstance(like, np.ndarray) else PolyMatrix.identity(size)


def block(rows: Sequence[Sequence[M]]) -> M:
    return np.block([list(row) for row in rows]) if isinstance(rows[0][0], np.ndarray) else PolyMatrix.block(rows)


def diagonal(parts: Sequence[M]) -> M:
    rows = [[zeros(left, left.shape[0], right.shape[1]) for right in parts] for left in parts]
    for place, part in enumerate(parts):
        rows[place][place] = part
    return block(rows)


def in_series(first: Quadruple[M], second: Quadruple[M]) -> Quadruple[M]:
    """The output of `first` is the input of `second`."""
    A1, B1, C1, D1 = first
    A2, B2, C2, D2 = second
    A = block([[A1, zeros(A1, A1.shape[0], A2.shape[0])], [B2 @ C1, A2]])
    B = block([[B1], [B2 @ D1]])
    C = block([[D2 @ C1, C2]])
    return Quadruple(A, B, C, D2 @ D1)


def in_parallel(first: Quadruple[M], second: Quadruple[M]) -> Quadruple[M]:
    """Both have the same input, and their outputs are added."""
    A = diagonal([first.A, second.A])
    B = block([[first.B], [second.B]])
    C = block([[first.C, second.C]])
    return Quadruple(A, B, C, first.D + second.D)


def side_by_side(parts: Sequence[Quadruple[M]]) -> Quadruple[M]:
    """Each keeps its own inputs and outputs."""
    return Quadruple(*(diagonal(matrices) for matrices in zip(*parts, strict=True)))


def with_input_shown(system: Quadruple[M]) -> Quadruple[M]:
    """With the input itself as further outputs, before the others."""
    A, B, C, D = system
    order, inputs = B.shape
    return Quadruple(A, B, block([[zeros(C, inputs, order)], [C]]), block([[identity(D, inputs)], [D]]))


class Constraint(NamedTuple, Generic[M]):
    """The equation `r = C x + D u`, which ties the old input `u` to a new one, `r`."""

    C: M
    D: M


def with_input_replaced(system: Quadruple[M], constraint: Constraint[M], inverse: M) -> Quadruple[M]:
    """With `u = D⁻¹ (r - C x)` put in. `inverse` is that of the constraint's `D`."""
    A, B, C, D = system
    gain = inverse @ constraint.C
    return Quadruple(A - B @ gain, B @ inverse, C - D @ gain, D @ inverse)


def with_input_as_variable(system: Quadruple[M], constraint: Constraint[M]) -> Quadruple[M]:
    """With `u` as further inner variables, and the constraint as further equations, in which `E` is zero."""
    A, B, C, D = system
    order, inputs = B.shape
    return Quadruple(
        block([[A, B], [constraint.C, constraint.D]]),
        block([[zeros(B, order, inputs)], [-identity(B, inputs)]]),
        block([[C, D]]),
        zeros(D, *D.shape),
    )
