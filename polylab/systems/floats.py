"""A state-space model in floats: its minimal part, hidden modes, poles, zeros and transfer matrix, by staircases."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.sampling import unit
from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.poly import Poly
from polylab.numeric import pencils, spectra, staircase
from polylab.numeric.judge import Judge
from polylab.numeric.staircase import Model
from polylab.solvers.matrix.float_engine import Zeros, from_zeros

if TYPE_CHECKING:
    from polylab.systems.equations import StateSpace


def model_of(system: StateSpace) -> Model:
    return staircase.balanced(Model(*(system._array(name) for name in "ABC")))


def _size(A: Array) -> float:
    return float(np.abs(A).max(initial=0)) or 1.0


def _clustered(values: Array, A: Array, real: bool, judge: Judge) -> Zeros:
    """Only round-off of the size of `A` may be merged, however small the zeros are beside it."""
    floor = float(np.median(np.abs(values))) if len(values) else 1.0
    return spectra.clusters(values, judge.tol, real, max(floor, 1e-3 * _size(A)))


def modes(A: Array, judge: Judge, whole: Array | None = None) -> Zeros:
    return _clustered(np.linalg.eigvals(A).astype(complex), A if whole is None else whole, np.isrealobj(A), judge)


def invariant_zeros(model: Model, D: Array, judge: Judge, sizes: Model | None = None) -> Zeros:
    size, order, whole = _size((sizes or model).A), len(model.A), sizes or model
    inputs, outputs = unit(np.abs(whole.B).max(axis=0, initial=0)), unit(np.abs(whole.C).max(axis=1, initial=0))
    direct = D * size * inputs * outputs[:, None]
    shrink = np.minimum(unit(np.abs(direct).max(axis=1, initial=0)), 1)[:, None]
    A = np.block([[model.A / size, model.B * inputs], [model.C * outputs[:, None] * shrink, direct * shrink]])
    E = np.zeros(A.shape)
    E[:order, :order] = np.eye(order)
    return _clustered(pencils.pencil_zeros(A, E, judge) * size, model.A, np.isrealobj(A), judge)


def minimal(system: StateSpace, judge: Judge) -> StateSpace:
    model = staircase.minimal(model_of(system), judge)
    return system if len(model.A) == system.order else system._with(**model._asdict(), D=system._held["D"])


def decoupling(system: StateSpace, judge: Judge) -> tuple[Poly, Poly, Poly]:
    model = model_of(system)
    reached = staircase.controllable(model, judge)
    unseen = staircase.controllable(model.dual, judge, "observability").hidden
    rest = staircase.controllable(reached.part.dual, judge, "observability", model.dual).hidden
    first, second, third = (
        from_zeros(modes(A, judge, model.A), system.variable) for A in (reached.hidden, unseen, rest)
    )
    return first, second, second // third


def indices(system: StateSpace, judge: Judge, word: str) -> tuple[int, ...]:
    steps = staircase.controllable(model_of(system), judge, word).steps
    return tuple(sum(step > j for step in steps) for j in reversed(range(system.shape[1])))


def _entry(whole: Model, direct: Any, variable: str, judge: Judge) -> PolyFraction:
    """One input to one output, from its poles, its zeros, and its value at a point that is far from both."""
    model = staircase.minimal(whole, judge)
    poles = modes(model.A, judge, whole.A)
    zeros = invariant_zeros(model, np.array([[direct]]), judge) if poles else []
    top, bottom = from_zeros(zeros, variable), from_zeros(poles, variable)
    roots = np.array([root for root, _ in zeros + poles] or [1])
    circle = (float(np.median(np.abs(roots))) or _size(whole.A)) * np.exp(1j * np.linspace(0.1, 3, 12))
    point = circle[np.argmax(np.abs(circle[:, None] - roots).min(axis=1))]
    value = (model.C @ np.linalg.solve(point * np.eye(len(model.A)) - model.A, model.B))[0, 0] + direct
    gain = value * np.prod([(point - z) ** n for z, n in poles]) / np.prod([(point - z) ** n for z, n in zeros])
    return fraction_of(top * (gain.real if all(map(np.isrealobj, (*model, direct))) else gain), bottom)


def transfer(system: StateSpace, judge: Judge) -> RationalMatrix:
    (A, B, C), rows = model_of(system), system.D.tolist()
    for i, row in enumerate(rows):
        for j, direct in enumerate(row):
            entry = _entry(Model(A, B[:, [j]], C[[i]]), direct._at(0), system.variable, judge)
            row[j] = fraction_of(entry.numerator + (direct - direct._at(0)) * entry.denominator, entry.denominator)
    return RationalMatrix._of(rows, system.shape[1])
