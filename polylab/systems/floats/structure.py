"""The minimal part of a system in floats, its hidden modes and its controllability indices."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from polylab.algebra.poly import Poly
from polylab.exact.models import Model
from polylab.numeric import dense, staircase
from polylab.numeric.graphs import connected_states
from polylab.numeric.judge import Judge
from polylab.precise import hidden
from polylab.precise.decisions import settle
from polylab.precise.faithful import Attempt, Reference, faithfully, values
from polylab.precise.fractions import complete_chains
from polylab.precise.roots import distinct_roots
from polylab.solvers.matrix.float_engine import Zeros, from_zeros
from polylab.systems.equations import StateSpace
from polylab.systems.floats.reading import (
    FEW_STATES,
    Balanced,
    Described,
    arrays_of,
    in_units,
    is_precise,
    rounded,
    shaken_model,
)


class Minimal(NamedTuple):
    whole: Balanced
    split: hidden.Split
    tol: float
    """The tolerance at which the modes were found to be hidden."""


def minimal_part(x: Described, judge: Judge, seed: int = 0) -> Minimal:
    """For a system that `is_precise`."""
    whole = shaken_model(x, judge.tol, seed)

    def reduce(tol: float) -> tuple[hidden.Split, Attempt]:
        split = hidden.minimal_part(whole.model, tol)
        if all(distance > tol for distance in split.distances):
            return split, Attempt(split.distances, 0.0)
        reference = Reference(whole.model.map(Model.transfer), x.variable)
        change = reference.change(partial(values, split.part.stored.transfer()), "row and column")
        return split, Attempt(split.distances, change)

    return Minimal(whole, *faithfully(reduce, judge, "The least order"))


def doubt_unless_level(model: staircase.Model, judge: Judge, what: str) -> None:
    """What a staircase drops is small beside the whole matrix. In a stiff model that does not make it noise."""
    sizes = np.abs(model.A[model.A != 0])
    if sizes.size and sizes.min() < 1e-6 * sizes.max() and not dense.is_level(model):
        judge.doubt(f"{what} of this model comes from staircases in floats, and its entries differ widely in size.")


def _by_staircases(model: staircase.Model, judge: Judge) -> staircase.Model:
    part = staircase.minimal(model, judge)
    if len(part.A) < len(model.A):
        doubt_unless_level(staircase.balanced(model), judge, "The least order")
    return part


def _minimal_arrays(system: StateSpace, judge: Judge) -> staircase.Model:
    model = arrays_of(system)
    if system.order > FEW_STATES and not system.is_descriptor:
        if dense.is_level(model) and (part := dense.minimal(model, judge)) is not None:
            return part
        connected = connected_states(*model)
        if len(connected) < system.order:
            model = model.with_states(connected)
            system = system._with(**model._asdict(), D=system._held["D"])
    if not is_precise(system):
        return _by_staircases(model, judge)
    whole, split, _ = minimal_part(system, judge)
    return rounded(in_units(split.part.stored, 1 / whole.scales[split.states]))


def minimal(system: StateSpace, judge: Judge) -> StateSpace:
    """A model that is minimal already comes back as it is, unless it has an `E`."""
    model = _minimal_arrays(system, judge)
    if len(model.A) == system.order and not system.is_descriptor:
        return system
    return system._with(**model._asdict(), D=system._held["D"])


def hidden_modes(x: Described, judge: Judge) -> Zeros:
    """The modes that are no poles of the transfer matrix, for a system that `is_precise`."""
    return distinct_roots(minimal_part(x, judge).split.hidden)


def _without_nearest(roots: Zeros, taken: Zeros) -> Zeros:
    """The roots that are left when each of `taken` has removed its nearest."""
    left = [root for root, count in roots for _ in range(count)]
    for root, count in taken:
        for _ in range(min(count, len(left))):
            left.remove(min(left, key=lambda other: abs(other - root)))
    return [(root, 1) for root in left]


def _decoupled_modes(system: StateSpace, judge: Judge) -> list[Zeros]:
    """The modes that are not reached, those that are not seen, and those that are reached but not seen."""
    if is_precise(system):
        whole, _, tol = minimal_part(system, judge)
        reached = hidden.reached_part(whole.model, tol)
        splits = [reached, hidden.seen_part(whole.model, tol), hidden.seen_part(reached.part, tol)]
        judge.record(splits[1].distances, "The observability of the modes", tol)
        return [distinct_roots(split.hidden) for split in splits]
    model = staircase.balanced(arrays_of(system))
    found = staircase.controllable(model, judge)
    unseen = staircase.controllable(model.dual, judge, "observability").hidden
    rest = staircase.controllable(found.part.dual, judge, "observability", model.dual).hidden
    if found.hidden.size or unseen.size:
        doubt_unless_level(model, judge, "The decoupling")
    return [[(complex(value), 1) for value in np.linalg.eigvals(A)] for A in (found.hidden, unseen, rest)]


def decoupling(system: StateSpace, judge: Judge) -> tuple[Poly, Poly, Poly]:
    """The polynomials of the modes that are not reached, of those that are not seen, and of those that are neither."""
    unreached, unseen, only_unseen = _decoupled_modes(system, judge)
    first, second, third = (
        from_zeros(roots, system.variable) for roots in (unreached, unseen, _without_nearest(unseen, only_unseen))
    )
    return first, second, third


def indices(system: StateSpace, judge: Judge, word: str) -> tuple[int, ...]:
    """The controllability indices, in ascending order. `word` names the property in a trace."""
    if is_precise(system):
        whole, _, tol = minimal_part(system, Judge(judge.tol, quiet=True))
        reached = hidden.reached_part(whole.model, tol)
        judge.record(reached.distances, f"The {word} of the modes", tol)
        found, distances = settle(partial(complete_chains, reached.part), tol, 16 * len(reached.states))
        judge.record(distances, f"The lengths of the chains of {word}", tol)
        return tuple(power for power, _ in found.ends)
    model = staircase.balanced(arrays_of(system))
    steps = staircase.controllable(model, judge, word).steps
    if sum(steps) < system.order:
        doubt_unless_level(model, judge, f"The {word}")
    return tuple(sum(step > j for step in steps) for j in reversed(range(system.shape[1])))
