"""The part of a model that its input reaches, found one cluster of modes at a time.

A staircase over all states multiplies by `A` again and again, so that the noise in a fast hidden mode soon outgrows
a slow mode that is really there. With `det(sI - A) = f g`, the matrix `g(A)` annuls every mode but those of `f`. If `f`
holds one cluster, all that is left moves at one speed, and noise stays noise.
"""

from __future__ import annotations

import operator
import random
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import arb_mat, arb_poly, fmpq_mat, fmpq_poly

from polylab.exact.models import Model, submatrix
from polylab.numeric.graphs import reached_states
from polylab.precise.balls import shortened_matrix, to_array
from polylab.precise.decisions import Decisions, bits_for, settle
from polylab.precise.roots import Cluster, real_factors, separate_clusters
from polylab.precise.shaken import Shaken, gathered, generic_matrix, steady
from polylab.precise.span import Span, block, columns_of


class Split(NamedTuple):
    part: Shaken[Model]
    states: list[int]
    """The states of the whole that the part keeps."""
    hidden: Shaken[fmpq_poly]
    """The characteristic polynomial of the modes that are left out."""
    distances: list[float]


def _connected_part(model: Shaken[Model]) -> Split:
    """Without the states to which no chain of entries leads from the input. That takes no decision."""
    stored = model.stored
    reached = reached_states(to_array(stored.A), to_array(stored.B))
    kept = np.flatnonzero(reached).tolist()
    lost = np.flatnonzero(~reached).tolist()
    hidden = model.map(lambda copy: submatrix(copy.A, lost, lost).charpoly())
    return Split(model.map(lambda copy: copy.with_states(kept)) if lost else model, kept, hidden, [])


class _Probes:
    """Generic rows `u`, with the `u Aᵏ` at hand, so that `u g(A)` is one product.

    A cluster needs as many rows as it has modes, and the more it has, the lower is the degree of its `g`.
    """

    def __init__(self, A: Shaken[arb_mat], sizes: list[int]) -> None:
        order = A.stored.nrows()
        source = random.Random(0)
        self._powers: list[Shaken[arb_mat]] = []
        for index in range(max(sizes)):
            rows = [steady(arb_mat(generic_matrix(1, order, source)))]
            for _ in range(order - min(size for size in sizes if size > index)):
                rows.append(rows[-1] * A)
            self._powers.append(gathered(rows).map(_stacked))

    def times(self, g: Shaken[arb_poly], count: int) -> Shaken[arb_mat]:
        """`count` rows `u g(A)`."""

        def combined(p: arb_poly, powers: arb_mat) -> arb_mat:
            return arb_mat([[p[power] for power in range(powers.nrows())]]) * powers

        return gathered(g.join(powers, combined) for powers in self._powers[:count]).map(_stacked)


def _stacked(blocks: list[arb_mat]) -> arb_mat:
    return arb_mat([row for each in blocks for row in each.tolist()])


def _unreached_rows(
    A: Shaken[arb_mat], B: Shaken[arb_mat], basis: Shaken[arb_mat], decisions: Decisions
) -> Shaken[arb_mat]:
    """The combinations of the rows of `basis`, which span the modes of one cluster, that annul every `Aᵏ B`."""
    span = Span(basis.stored.nrows(), decisions)
    pushes = B
    live = list(range(B.stored.ncols()))
    while live:
        vectors = columns_of(basis * pushes)
        # Once an input adds nothing, no higher power of A on it does.
        live = [j for j in live if span.add(vectors[j])]
        if not span.missing:
            break
        pushes = A * pushes
    return span.annihilator * basis


def _pivot_columns(rows: arb_mat) -> list[int]:
    """By complete pivoting, so that the states that are eliminated are small multiples of those that stay."""
    pivots = []
    for _ in range(rows.nrows()):
        sizes = [abs(x.mid()) for x in rows.entries()]
        i, j = divmod(sizes.index(max(sizes)), rows.ncols())
        pivots.append(j)
        others = [k for k in range(rows.nrows()) if k != i]
        width = range(rows.ncols())
        rows = (block(rows, others, width) - block(rows, others, [j]) * block(rows, [i], width) / rows[i, j]).mid()
    return sorted(pivots)


def _without(model: Shaken[Model], unreached: Shaken[arb_mat], decisions: Decisions) -> Split:
    """The model on the states with `unreached · x = 0`. That equation gives some of them in terms of the rest."""
    stored = model.stored
    lost = _pivot_columns(unreached.stored)
    kept = [state for state in range(stored.order) if state not in lost]
    every = range(len(lost))
    X = unreached.map(lambda W: -block(W, every, lost).solve(block(W, every, kept), algorithm="precond"))
    X = decisions.clean_matrix(X)

    def restricted(M: Shaken[fmpq_mat], rows: list[int]) -> Shaken[fmpq_mat]:
        own = M.map(lambda copy: arb_mat(submatrix(copy, rows, kept)))
        through_lost = M.map(lambda copy: arb_mat(submatrix(copy, rows, lost))) * X
        return decisions.clean_matrix(own + through_lost).map(shortened_matrix)

    whole_A = model.map(lambda copy: copy.A)
    A = restricted(whole_A, kept)
    C = restricted(model.map(lambda copy: copy.C), list(range(stored.outputs)))
    part = model.map(lambda copy: copy.with_states(kept))
    part = part.join(A, lambda copy, M: copy._replace(A=M)).join(C, lambda copy, M: copy._replace(C=M))

    def hidden_modes(M: fmpq_mat, lost_states: arb_mat) -> fmpq_poly:
        dynamics = arb_mat(submatrix(M, lost, lost)) - lost_states * arb_mat(submatrix(M, kept, lost))
        return shortened_matrix(dynamics).charpoly()

    return Split(part, kept, whole_A.join(X, hidden_modes), [])


def _split(model: Shaken[Model], a: Shaken[fmpq_poly], found: list[Cluster], decisions: Decisions) -> Split:
    A = model.map(lambda copy: arb_mat(copy.A))
    B = model.map(lambda copy: arb_mat(copy.B))
    factors = real_factors(a, found)
    probes = _Probes(A, [factor.stored.degree() for factor in factors])
    unreached = []
    for factor in factors:
        others = a.map(arb_poly).join(factor, operator.floordiv)
        rows = _unreached_rows(A, B, probes.times(others, factor.stored.degree()), decisions)
        if rows.stored.nrows():
            unreached.append(rows)
    if not unreached:
        return Split(model, list(range(model.stored.order)), steady(fmpq_poly([1])), [])
    return _without(model, gathered(unreached).map(_stacked), decisions)


def reached_part(model: Shaken[Model], tol: float) -> Split:
    """The controllable part, in some of the model's own states."""
    connected = _connected_part(model)
    if not connected.states:
        return connected
    a = connected.part.map(lambda copy: copy.A.charpoly())
    compute = partial(_split, connected.part, a, separate_clusters(a, tol))
    split, distances = settle(compute, tol, bits_for(a))
    states = [connected.states[state] for state in split.states]
    return Split(split.part, states, connected.hidden * split.hidden, distances)


def seen_part(model: Shaken[Model], tol: float) -> Split:
    """The observable part."""
    split = reached_part(model.map(lambda copy: copy.dual), tol)
    return split._replace(part=split.part.map(lambda copy: copy.dual))


def minimal_part(model: Shaken[Model], tol: float) -> Split:
    """The observable part of the controllable part."""
    reached = reached_part(model, tol)
    seen = seen_part(reached.part, tol)
    states = [reached.states[state] for state in seen.states]
    return Split(seen.part, states, reached.hidden * seen.hidden, reached.distances + seen.distances)
