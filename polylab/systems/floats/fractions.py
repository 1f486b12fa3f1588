"""The transfer matrix and the coprime fractions of a system in floats. Coefficients are rounded once, at the end."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple, TypeVar

import numpy as np
from flint import acb, acb_mat, ctx, fmpq_poly

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import DEFAULT_TOLERANCE, Array
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly, from_flint
from polylab.errors import NumericalWarning, warn
from polylab.exact.models import Model, PolyRows, Transfer
from polylab.numeric import staircase
from polylab.numeric.judge import Judge
from polylab.precise import fractions
from polylab.precise.balls import value_at
from polylab.precise.decisions import AS_STORED, bits_for, settle
from polylab.precise.faithful import SAME, Attempt, Reference, faithfully, values
from polylab.precise.roots import separate_clusters
from polylab.precise.shaken import Shaken
from polylab.solvers.matrix.float_engine import from_zeros
from polylab.systems.equations import StateSpace
from polylab.systems.floats.reading import Described, arrays_of, dual, is_precise, stored_poly, stored_rows
from polylab.systems.floats.roots import staircase_zeros
from polylab.systems.floats.structure import doubt_unless_level, minimal_part
from polylab.systems.fractions import MatrixFraction

Fraction = TypeVar("Fraction", bound=MatrixFraction)


def _rounded(p: fmpq_poly, variable: str) -> Poly:
    return from_flint(p, variable).numeric()


def _warn_if_changed(change: float) -> None:
    if change > 10 * SAME:
        warn(
            f"Coefficients in floats cannot hold this system: rounding them changes its values by a relative "
            f"{change:.1e}. Compute with a state-space model of it, or use .exact().",
            NumericalWarning,
        )


def _entry_values(entries: list[Transfer], point: acb) -> list[acb]:
    return [value for entry in entries for value in values(entry, point)]


def lowest_terms(model: Shaken[Model], variable: str, judge: Judge) -> tuple[list[Transfer], Reference]:
    """The unrounded entries of a minimal model's transfer matrix, row by row, and the values that they must have."""
    G = model.map(Model.transfer)
    a = G.map(lambda copy: copy.denominator)
    places = np.ndindex(model.stored.outputs, model.stored.inputs)
    numerators = [Shaken(tuple(copy.numerators[i][j] for copy in G.copies)) for i, j in places]
    reference = Reference(G, variable)
    may_cancel = len(numerators) > 1

    def reduce(tol: float) -> tuple[list[Transfer], Attempt]:
        compute = partial(fractions.lowest_terms, numerators, a, separate_clusters(a, tol) if may_cancel else [])
        found, distances = settle(compute, tol, bits_for(a))
        entries = [entry.stored for entry in found]
        return entries, Attempt(distances, reference.change(partial(_entry_values, entries), "entry"))

    return faithfully(reduce, judge, "What cancels in each entry")[0], reference


def _precise_transfer(x: Described, judge: Judge) -> RationalMatrix:
    exact, reference = lowest_terms(minimal_part(x, judge).split.part, x.variable, judge)
    entries = [fraction_of(_rounded(N[0][0], x.variable), _rounded(a, x.variable)) for N, a in exact]
    stored = [Transfer([[stored_poly(h.numerator)]], stored_poly(h.denominator)) for h in entries]
    _warn_if_changed(reference.change(partial(_entry_values, stored), "entry"))
    outputs, inputs = x.shape
    return RationalMatrix._of((entries[i * inputs : (i + 1) * inputs] for i in range(outputs)), inputs)


def _entry_by_staircases(whole: staircase.Model, direct: Array, variable: str, judge: Judge) -> PolyFraction:
    """One input to one output, from its poles, its zeros, and its value at a point that is far from both."""
    model = staircase.minimal(whole, judge)
    poles = np.linalg.eigvals(model.A)
    found = staircase_zeros(model, direct, judge) if poles.size else []
    zeros = np.array([zero for zero, count in found for _ in range(count)])
    roots = np.concatenate([zeros, poles]) if poles.size else np.ones(1)
    circle = (float(np.median(np.abs(roots))) or 1.0) * np.exp(1j * np.linspace(0.1, 3, 12))
    point = circle[np.argmax(np.abs(circle[:, None] - roots).min(axis=1))]
    value = (model.C @ np.linalg.solve(point * np.eye(len(model.A)) - model.A, model.B) + direct).item()
    gain = value * np.prod(point - poles) / np.prod(point - zeros)
    is_real = all(np.isrealobj(M) for M in (*model, direct))
    top = from_zeros(found, variable) * (gain.real if is_real else gain)
    return fraction_of(top, from_zeros([(complex(pole), 1) for pole in poles], variable))


def transfer(x: Described, judge: Judge) -> RationalMatrix:
    """For a system that `is_precise`, or a model without `E`."""
    if is_precise(x) or not isinstance(x, StateSpace):
        return _precise_transfer(x, judge)
    model = staircase.balanced(arrays_of(x))
    doubt_unless_level(model, judge, "The transfer matrix")
    doubt_if_long(x, judge)
    rows = x.D.tolist()
    for i, row in enumerate(rows):
        for j, direct in enumerate(row):
            channel = staircase.Model(model.A, model.B[:, [j]], model.C[[i]])
            entry = _entry_by_staircases(channel, np.array([[direct._at(0)]]), x.variable, judge)
            row[j] = fraction_of(entry.numerator + (direct - direct._at(0)) * entry.denominator, entry.denominator)
    return RationalMatrix._of(rows, x.shape[1])


def doubt_if_long(system: StateSpace, judge: Judge) -> None:
    """For coefficients that come from staircases, and are compared with nothing."""
    if system.order > 12:
        judge.doubt(f"Coefficients in floats may not hold the values of a model with {system.order} states.")


def _fraction_values(N: PolyRows, D: PolyRows, point: acb) -> list[acb]:
    with ctx.workprec(512):
        top, bottom = (acb_mat([[value_at(p, point, 512) for p in row] for row in M]) for M in (N, D))
        return (top * bottom.inv(nonstop=True)).entries()


class _Candidate(NamedTuple):
    change: float
    tol: float
    distances: list[float]
    N: PolyMatrix
    D: PolyMatrix


def _candidates(model: Shaken[Model], variable: str, judge: Judge) -> Iterator[_Candidate]:
    """Right fractions in floats: the Popov form, and then others of which rounding may spoil less."""
    reference = Reference(model.map(Model.transfer), variable)
    for tol in (judge.tol, AS_STORED) if judge.tol == DEFAULT_TOLERANCE else (judge.tol,):
        popov, distances = fractions.right_fraction(model, tol)
        others = (fractions.spread_columns(*popov, point) for point in reference.landmarks)
        for exact in chain([popov], others):
            N, D = (PolyMatrix._of(([_rounded(p, variable) for p in row] for row in M), len(popov[1])) for M in exact)
            change = reference.change(partial(_fraction_values, stored_rows(N), stored_rows(D)), "matrix")
            yield _Candidate(change, tol, distances, N, D)


def coprime_fraction(x: Described, kind: type[Fraction], judge: Judge) -> Fraction:
    """For a system that `is_precise`. The denominator is reduced."""
    model = minimal_part(x, judge).split.part
    tried = []
    for candidate in _candidates(model if kind._side == "right" else dual(model), x.variable, judge):
        tried.append(candidate)
        if candidate.change <= SAME or judge.tol > DEFAULT_TOLERANCE:
            break
    best = min(tried, key=lambda candidate: candidate.change)
    judge.record(best.distances, "The degrees of the denominator", best.tol)
    if judge.tol <= DEFAULT_TOLERANCE:
        _warn_if_changed(best.change)
    return kind._of(best.D, best.N)
