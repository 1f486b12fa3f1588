"""The way from equations of any order, `T ξ = U u` and `y = V ξ + W u`, to state space."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import beside, from_numbers, stacked
from polylab.algebra.poly import generator, monomial
from polylab.identities.basic import combines_to, identical, matrices_agree, multiplies_to
from polylab.identities.matrix.determinants import rank_of
from polylab.identities.matrix.equations import annuls
from polylab.identities.systems.fractions import blocks_of
from polylab.identities.systems.models import Model
from polylab.identities.systems.pictures import shows
from polylab.identities.systems.values import System
from polylab.notation import printing
from polylab.notation.printing import Printed

Signals = Sequence[tuple[int, int]]
"""Each entry of `z`: the index of an inner variable, and the order of its derivative."""


class Combination(Protocol):
    """The signal `weights·z - L u`, which equals `K x`."""

    @property
    def weights(self) -> PolyMatrix: ...
    @property
    def K(self) -> PolyMatrix: ...
    @property
    def L(self) -> PolyMatrix: ...


def _derivatives(signals: Signals, size: int, variable: str) -> PolyMatrix:
    """The matrix that takes the inner variables to `z`."""
    return PolyMatrix._of(([monomial(int(i == j), n, variable) for j in range(size)] for i, n in signals), size)


def is_first_order(
    x: System,
    variable: str,
    signals: Signals,
    names: list[Printed],
    z: Printed,
    M: PolyMatrix,
    Q: PolyMatrix,
    P: PolyMatrix,
) -> bool:
    """With the derivatives put in for `z`, each variable's last row is its old equation, and the rest say 0 = 0."""
    T, U, V, _ = blocks_of(x)
    size = T.shape[0]
    derivatives = _derivatives(signals, size, variable)
    rows = from_numbers(([int(i == j and (i, n + 1) not in signals) for j in range(size)] for i, n in signals), size)
    if M.degree > 1 or not shows(printing.matrix([[name] for name in names], 1), z):
        return False
    return multiplies_to(M, derivatives, rows @ T) and multiplies_to(rows, U, Q) and multiplies_to(P, derivatives, V)


def has_same_row_operations(U: PolyMatrix, old_M: PolyMatrix, old_Q: PolyMatrix, M: PolyMatrix, Q: PolyMatrix) -> bool:
    return multiplies_to(U, old_M, M) and multiplies_to(U, old_Q, Q)


def solves_constraints(M: PolyMatrix, Q: PolyMatrix, free: list[int], K: PolyMatrix, L: PolyMatrix) -> bool:
    """`z = K v + L u` meets `M z = Q u` for all `v` and `u`, and its free entries are `v` itself."""
    keeps_free = identical(PolyMatrix.identity(len(free)), K[free, :]) and not L[free, :]
    return keeps_free and annuls(M, K) and multiplies_to(M, L, Q)


def is_explicit(
    M: PolyMatrix, right: PolyMatrix, K: PolyMatrix, L: PolyMatrix, variable: str, A: PolyMatrix, Q: PolyMatrix
) -> bool:
    """With `z = K v + L u`, the equations `M z = right·u` are a constant matrix times `(sI - A) v = Q u`."""
    order = K.shape[1]
    factor = from_numbers((M @ K)._coefficient(1), order)
    pencil = PolyMatrix.identity(order) * generator(variable) - A
    return A.degree <= 0 and multiplies_to(factor, pencil, M @ K) and combines_to(factor, Q, M, L, right)


def _multiplier(R: PolyMatrix, A: PolyMatrix, variable: str) -> PolyMatrix:
    """The quotient `X` in `R = X (sI - A) + constant`."""
    quotient = carried = PolyMatrix.zeros(*R.shape)
    for coefficient in reversed(R.coefficients):
        quotient = quotient * generator(variable) + carried
        carried = coefficient + carried @ A
    return quotient


def obeys_equations(x: System, model: Model, signals: Signals, K: PolyMatrix, L: PolyMatrix) -> bool:
    """On every motion of the model, free or forced, `z = K x + L u` solves the equations and gives the same output.

    That is so just if what is left of each equation is a polynomial multiple of the model's own, `(sI - A) x - B u`.
    """
    T, U, V, W = blocks_of(x)
    size, (order, inputs) = T.shape[0], model.B.shape
    z = beside(K, L)
    inner = z[[n for n, (_, derivative) in enumerate(signals) if not derivative], :]
    motion = stacked(inner, beside(PolyMatrix.zeros(inputs, order), PolyMatrix.identity(inputs)))
    derivatives = _derivatives(signals, size, model.variable)
    equations = PolyMatrix.block([[T, -U], [V, W], [derivatives, PolyMatrix.zeros(*L.shape)]])
    target = stacked(PolyMatrix.zeros(size, order + inputs), beside(model.C, model.D), z)
    X = _multiplier((equations @ motion - target)[:, :order], model.A, model.variable)
    return K.degree <= 0 and combines_to(equations, motion, -X, beside(model._blocks[0], -model.B), target)


def are_candidates(K: PolyMatrix, L: PolyMatrix, count: int, *candidates: Combination) -> bool:
    """Each is a combination of the entries of `z = K x + L u`, and the first ones are those entries themselves."""
    size = K.shape[0]
    if len(candidates) != count or any(candidates[n].weights != PolyMatrix.identity(size)[[n], :] for n in range(size)):
        return False
    return all(multiplies_to(each.weights, K, each.K) and multiplies_to(each.weights, L, each.L) for each in candidates)


def is_new_state(K: PolyMatrix, chosen: tuple[Combination, ...], row: PolyMatrix) -> bool:
    """`row` gives the last of the chosen signals from the old states, and is independent of those before it."""
    independent = rank_of(stacked(*(each.K for each in chosen[:-1]), row)) == len(chosen)
    return independent and matrices_agree(chosen[-1].weights @ K, row)
