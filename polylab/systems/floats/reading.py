"""Each description of a system in floats as a model in rational numbers, with shaken copies of its data."""

from __future__ import annotations

from typing import NamedTuple, TypeGuard

import numpy as np
from flint import arb_mat, ctx, fmpq_mat, fmpq_poly

from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.sampling import is_clearly_regular, unit
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.determinants import is_clearly_reduced
from polylab.algebra.poly import Poly
from polylab.exact.models import Model, PolyRows, block_diagonal, controller_model, model_of_equations
from polylab.numeric import staircase
from polylab.numeric.stray import without_stray_entries
from polylab.precise.balls import KEPT_BITS, shortened_matrix, stored_matrix, stored_number, to_array
from polylab.precise.shaken import Shaken, Shaker, gathered
from polylab.systems.equations import StateSpace, SystemMatrix, in_floats
from polylab.systems.fractions import MatrixFraction

MOST_STATES = 130
"""Beyond this order, work on the stored numbers would take more than about half a minute."""
FEW_STATES = 30
"""Up to this order it is so quick that no method in floats is tried first."""

Described = StateSpace | SystemMatrix | MatrixFraction | RationalMatrix


def stored_poly(p: Poly) -> fmpq_poly:
    """A real polynomial without parameters, with its floats as the binary fractions that they are."""
    return p._raw if p._is_rational() else fmpq_poly([stored_number(c) for c in p._scalars])


def stored_rows(M: PolyMatrix) -> PolyRows:
    return [[stored_poly(p) for p in row] for row in M.tolist()]


def arrays_of(system: StateSpace) -> staircase.Model:
    return staircase.Model(*(system._array(name) for name in "ABC"))


def has_constant_direct_term(system: StateSpace) -> bool:
    return isinstance(system._held["D"], np.ndarray) or system.D.degree <= 0


def _denominators(G: RationalMatrix) -> list[tuple[int, Poly]]:
    """The distinct denominators of each column."""
    return list(dict.fromkeys((j, h.denominator) for row in G.tolist() for j, h in enumerate(row) if h))


def _entrywise_order(G: RationalMatrix) -> int:
    return sum(denominator.degree for _, denominator in _denominators(G))


def is_precise(x: object) -> TypeGuard[Described]:
    """Whether it is in floats, and `shaken_model` can read it."""
    if not isinstance(x, StateSpace | SystemMatrix | MatrixFraction | RationalMatrix) or x.is_exact or not x.is_real:
        return False
    if isinstance(x, RationalMatrix):
        return 0 not in x.shape and min(_entrywise_order(x), _entrywise_order(x.T)) <= MOST_STATES
    if isinstance(x, SystemMatrix):
        return 0 not in (*x.shape, *x.T.shape) and is_clearly_reduced(x.T) and x.T.shape[0] * x.T.degree <= MOST_STATES
    if isinstance(x, MatrixFraction):
        return 0 not in x.shape and x._is_clearly_reduced() and x.order <= MOST_STATES
    return x.order <= MOST_STATES and (not x.is_descriptor or is_clearly_regular(x._array("E")))


def is_plain_model(x: object) -> TypeGuard[StateSpace]:
    """Whether it is a model in floats without an `E`, or with one that can be divided out."""
    return in_floats(x) or (isinstance(x, StateSpace) and is_precise(x))


def shortened_model(model: Model) -> Model:
    """Quotients have long denominators, which would make exact work on them slow."""
    with ctx.workprec(KEPT_BITS):
        A, B, C = (shortened_matrix(arb_mat(M)) for M in (model.A, model.B, model.C))
    return Model(A, B, C, model.D)


def _from_state_space(system: StateSpace, tol: float, shaker: Shaker) -> Shaken[Model]:
    arrays = arrays_of(system)
    if has_constant_direct_term(system) and not system.is_descriptor:
        arrays, direct = without_stray_entries(arrays, system._array("D"), tol)
        D = [[fmpq_poly([stored_number(x)]) for x in row] for row in direct]
    else:
        D = stored_rows(system.D)

    def shake(model: Model) -> Model:
        return Model(shaker.matrix(model.A), shaker.matrix(model.B), shaker.matrix(model.C), shaker.rows(model.D))

    def without_E(model: Model, E: fmpq_mat) -> Model:
        return shortened_model(Model(E.solve(model.A), E.solve(model.B), model.C, model.D))

    A, B, C = (stored_matrix(M) for M in arrays)
    model = shaker.copies(Model(A, B, C, D), shake)
    if not system.is_descriptor:
        return model
    return model.join(shaker.copies(stored_matrix(system._array("E")), shaker.matrix), without_E)


def _from_fraction(N: PolyRows, D: PolyRows, shaker: Shaker) -> Shaken[Model]:
    numerator, denominator = (shaker.copies(M, shaker.rows) for M in (N, D))
    return numerator.join(denominator, controller_model).map(shortened_model)


def _from_equations(x: SystemMatrix, shaker: Shaker) -> Shaken[Model]:
    if not is_clearly_regular(x.T.leading_coefficients()._cube()[0]):
        return dual(_from_equations(x.dual, shaker))
    blocks = gathered(shaker.copies(stored_rows(block), shaker.rows) for block in x._blocks)
    return blocks.map(lambda copy: shortened_model(model_of_equations(*copy)))


def _side_by_side(parts: list[Model], columns: list[int], shape: tuple[int, int]) -> Model:
    """The sum of models with one input each, which is the one that `columns` names."""
    outputs, inputs = shape
    picks = fmpq_mat(len(parts), inputs, [int(j == column) for column in columns for j in range(inputs)])
    adds = fmpq_mat(
        outputs,
        outputs * len(parts),
        [int(k % outputs == i) for i in range(outputs) for k in range(outputs * len(parts))],
    )
    D = [[fmpq_poly() for _ in range(inputs)] for _ in range(outputs)]
    for part, column in zip(parts, columns, strict=True):
        for row, (direct,) in zip(D, part.D, strict=True):
            row[column] += direct
    return Model(
        block_diagonal([part.A for part in parts]),
        block_diagonal([part.B for part in parts]) * picks,
        adds * block_diagonal([part.C for part in parts]),
        D,
    )


def _from_entries(G: RationalMatrix, shaker: Shaker) -> Shaken[Model]:
    """The entries of a column that have the same denominator share their states."""
    places = _denominators(G)
    parts = []
    for j, denominator in places:
        N = [[stored_poly(row[j].numerator) * int(row[j].denominator == denominator)] for row in G.tolist()]
        parts.append(_from_fraction(N, [[stored_poly(denominator)]], shaker))
    columns = [j for j, _ in places]
    return gathered(parts).map(lambda models: _side_by_side(models, columns, G.shape))


def dual(model: Shaken[Model]) -> Shaken[Model]:
    return model.map(lambda copy: copy.dual)


def _diagonal(scales: Array) -> fmpq_mat:
    return stored_matrix(np.diag(scales))


def in_units(model: Model, scales: Array) -> Model:
    T, inverse = _diagonal(scales), _diagonal(1 / scales)
    return Model(inverse * model.A * T, inverse * model.B, model.C * T, model.D)


def rounded(model: Model) -> staircase.Model:
    return staircase.Model(*(to_array(M) for M in (model.A, model.B, model.C)))


class Balanced(NamedTuple):
    model: Shaken[Model]
    scales: Array
    """The unit of each state. Decisions do not depend on them, but the numbers are shorter in these."""


def shaken_model(x: Described, tol: float, seed: int = 0) -> Balanced:
    """For a system that `is_precise`. A model or a fraction keeps its hidden modes, and a matrix may gain some.

    Two systems that meet in one computation need different seeds.
    """
    shaker = Shaker(seed)
    if isinstance(x, StateSpace):
        model = _from_state_space(x, tol, shaker)
    elif isinstance(x, SystemMatrix):
        model = _from_equations(x, shaker)
    elif isinstance(x, MatrixFraction):
        D, N = x._parts
        model = _from_fraction(stored_rows(N), stored_rows(D), shaker)
        model = model if x._side == "right" else dual(model)
    elif _entrywise_order(x) <= _entrywise_order(x.T):
        model = _from_entries(x, shaker)
    else:
        model = dual(_from_entries(x.T, shaker))
    scales = staircase.state_scales(rounded(model.stored))
    return Balanced(model.map(lambda copy: in_units(copy, scales)), scales)


def with_level_ports(model: Shaken[Model]) -> Shaken[Model]:
    """With inputs and outputs in units that make them alike, so that none drowns the others in a combination."""
    _, B, C = rounded(model.stored)
    inputs = unit(np.abs(B).max(axis=0, initial=0))
    outputs = unit(np.abs(C).max(axis=1, initial=0))
    gains = stored_matrix(np.outer(outputs, inputs))

    def scaled(copy: Model) -> Model:
        D = [[p * gains[i, j] for j, p in enumerate(row)] for i, row in enumerate(copy.D)]
        return Model(copy.A, copy.B * _diagonal(inputs), _diagonal(outputs) * copy.C, D)

    return model.map(scaled)
