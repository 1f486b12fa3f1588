"""The poles and zeros of a system in floats, and on which side of a boundary the poles lie."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from flint import fmpq_mat, fmpq_poly

from polylab.algebra.kernels.approximate import ROUND_OFF, Array
from polylab.algebra.kernels.sampling import unit
from polylab.algebra.regions import Region
from polylab.exact.models import Model
from polylab.numeric import dense, modes, pencils, spectra, staircase
from polylab.numeric.graphs import diagonal_blocks
from polylab.numeric.judge import Judge
from polylab.numeric.stray import without_stray_couplings
from polylab.precise import places, zeros
from polylab.precise.balls import stored_matrix
from polylab.precise.decisions import LAST_DIGITS
from polylab.precise.roots import distinct_roots, merging_tolerance
from polylab.precise.shaken import Shaken, Shaker
from polylab.results.stability import INSIDE, OUTSIDE, Root
from polylab.solvers.matrix.float_engine import Zeros
from polylab.systems.equations import Equations, StateSpace
from polylab.systems.floats.reading import FEW_STATES, Described, arrays_of, is_precise, shaken_model, with_level_ports
from polylab.systems.floats.structure import doubt_unless_level, minimal, minimal_part

_MOST_MODES = 250
"""The largest block whose characteristic polynomial is computed exactly."""
_EPSILON = float(np.finfo(float).eps)


def _characteristic(A: Array) -> Shaken[fmpq_poly]:
    shaker = Shaker()
    level = staircase.balanced(staircase.Model(A, A[:, :0], A[:0])).A
    return shaker.copies(stored_matrix(level), shaker.matrix).map(fmpq_mat.charpoly)


def _pole_polynomial(x: Described, judge: Judge) -> Shaken[fmpq_poly]:
    """A system of equations has all its modes for poles, and anything else those of its transfer matrix."""
    model = shaken_model(x, judge.tol).model if isinstance(x, Equations) else minimal_part(x, judge).split.part
    return model.map(lambda copy: copy.A.charpoly())


def _blocks(A: Array) -> Iterator[Array]:
    for states in diagonal_blocks(A):
        block = A[np.ix_(states, states)]
        yield block if block.imag.any() else block.real


def _block_poles(A: Array, judge: Judge) -> Zeros:
    if len(A) == 1:
        return [(complex(A[0, 0]), 1)]
    if np.isrealobj(A) and len(A) <= FEW_STATES:
        return distinct_roots(_characteristic(A), merging_tolerance(judge.tol))
    values, reach = modes.eigenvalues(A)
    errors = _EPSILON * reach
    if np.isrealobj(A) and len(A) <= _MOST_MODES and not (errors <= 1e-10 * np.abs(values)).all():
        return distinct_roots(_characteristic(A), merging_tolerance(judge.tol))
    if not (errors <= 1e-6 * np.abs(values)).all():
        judge.doubt(f"The poles come from floats, and round-off may have moved one by {errors.max():.1e}.")
    return [(value, 1) for value in values.tolist()]


def poles(x: Described, judge: Judge) -> Zeros:
    if isinstance(x, StateSpace) and not x.is_descriptor:
        return [pole for block in _blocks(x._array("A")) for pole in _block_poles(block, judge)]
    return distinct_roots(_pole_polynomial(x, judge), merging_tolerance(judge.tol))


def _locate_block(A: Array, region: Region, tol: float) -> tuple[list[Root], list[Root]]:
    if len(A) > FEW_STATES or np.iscomplexobj(A):
        values, reach = modes.eigenvalues(A)
        certain: list[Root] = []
        doubtful: list[Root] = []
        for value, farthest in zip(values.tolist(), reach * max(tol, ROUND_OFF), strict=True):
            is_clear = all(abs(value - part._nearest(value)) > farthest for part in region.parts)
            (certain if is_clear else doubtful).append(Root(value, 1, INSIDE if value in region else OUTSIDE))
        if not doubtful or len(A) > _MOST_MODES or np.iscomplexobj(A):
            return certain, doubtful
    return places.locate(_characteristic(A), region, tol)


def _locate_modes(A: Array, region: Region, tol: float) -> tuple[list[Root], list[Root]]:
    found = [_locate_block(block, region, tol) for block in _blocks(A)]
    return [root for certain, _ in found for root in certain], [root for _, doubtful in found for root in doubtful]


def locate_poles(x: Described, region: Region, tol: float, judge: Judge) -> tuple[list[Root], list[Root]]:
    """The poles whose place is certain, and those that a change of `tol` in the data can carry to the boundary."""
    if not isinstance(x, StateSpace) or x.is_descriptor:
        return places.locate(_pole_polynomial(x, judge), region, tol)
    A = x._array("A")
    certain, doubtful = _locate_modes(A, region, tol)
    cleaned = without_stray_couplings(A)
    if cleaned is None or tol < LAST_DIGITS:
        return certain, doubtful
    # An entry that may be stray, such as 1e-17 in the column of an integrator, must not decide unnoticed.
    others, _ = _locate_modes(cleaned, region, tol)

    def count(roots: list[Root]) -> list[int]:
        return sorted(root.place for root in roots for _ in range(root.multiplicity))

    if count(others) == count(certain) or not certain:
        return certain, doubtful
    nearest = min(certain, key=lambda root: min(abs(root.value - part._nearest(root.value)) for part in region.parts))
    return [root for root in certain if root is not nearest], [*doubtful, nearest]


def staircase_zeros(model: staircase.Model, D: Array, judge: Judge) -> Zeros:
    """The invariant zeros of a balanced model, by deflating its system pencil in floats."""
    order = len(model.A)
    speed = float(np.abs(model.A).max(initial=0)) or 1.0
    inputs = unit(np.abs(model.B).max(axis=0, initial=0))
    outputs = unit(np.abs(model.C).max(axis=1, initial=0))[:, None]
    direct = D * speed * inputs * outputs
    shrink = np.minimum(unit(np.abs(direct).max(axis=1, initial=0)), 1)[:, None]
    A = np.block([[model.A / speed, model.B * inputs], [model.C * outputs * shrink, direct * shrink]])
    E = np.zeros(A.shape)
    E[:order, :order] = np.eye(order)
    found = pencils.pencil_zeros(A, E, judge)
    return [(zero * speed, count) for zero, count in spectra.clusters(found, ROUND_OFF, np.isrealobj(A), 1e-3)]


def invariant_zeros(system: StateSpace, judge: Judge) -> Zeros:
    """For a model with a constant `D`."""
    model = arrays_of(system)
    D = system._array("D")
    if system.order > FEW_STATES and not system.is_descriptor and dense.has_plain_zeros(model, D):
        return staircase_zeros(model, D, judge)
    if not is_precise(system):
        model = staircase.balanced(model)
        doubt_unless_level(model, judge, "The number of zeros")
        return staircase_zeros(model, D, judge)
    _, p, distances = zeros.invariant_zeros(with_level_ports(shaken_model(system, judge.tol).model), judge.tol)
    judge.record(distances, "The number of zeros")
    return distinct_roots(p, merging_tolerance(judge.tol))


def transmission_zeros(x: Described, judge: Judge) -> Zeros:
    """For a system that `is_precise`, or a model with a constant `D`."""
    if isinstance(x, StateSpace) and not is_precise(x):
        return invariant_zeros(minimal(x, judge), judge)
    _, split, tol = minimal_part(x, judge)
    _, p, distances = zeros.transfer_zeros(with_level_ports(split.part).map(Model.transfer), x.shape, tol)
    judge.record(distances, "The number of zeros", tol)
    return distinct_roots(p, merging_tolerance(judge.tol))


def orders_at_infinity(x: Described, judge: Judge) -> list[int]:
    """For a system that `is_precise`. Hidden modes cancel in a relative degree, so they can stay."""
    G = with_level_ports(shaken_model(x, judge.tol).model).map(Model.transfer)
    orders, distances = zeros.orders_at_infinity(G, x.shape, judge.tol)
    judge.record(distances, "The structure at infinity")
    return orders
