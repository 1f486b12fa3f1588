"""The coprime fractions of a minimal model: of each entry by itself, and of the whole matrix."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from flint import arb, arb_mat, arb_poly, ctx, fmpq_poly

from polylab.exact.models import Model, PolyRows, Transfer, column_degrees, transposed
from polylab.precise.balls import KEPT_BITS, midpoint, rational_poly, stored_number
from polylab.precise.decisions import AS_STORED, LAST_DIGITS, Decisions, TooFewBits, in_balls, settle
from polylab.precise.divisors import divided, local_gcd
from polylab.precise.roots import Cluster, real_factors
from polylab.precise.shaken import Shaken, gathered, steady
from polylab.precise.span import Span, columns_of, side_by_side

BallRows = list[list[arb_poly]]


def lowest_terms(
    numerators: list[Shaken[fmpq_poly]], a: Shaken[fmpq_poly], found: list[Cluster], decisions: Decisions
) -> list[Shaken[Transfer]]:
    """Each numerator over the monic `a`, whose clusters are `found`, without the factors that they share."""
    factors = real_factors(a, found)
    entries = []
    for numerator in numerators:
        top = decisions.trimmed(in_balls(numerator))
        bottom = in_balls(a) if top.stored.length() else steady(arb_poly([1]))
        for factor in factors:
            if top.stored.degree() > 0:
                common = local_gcd(factor, top, decisions)
                top = divided(top, common)
                bottom = divided(bottom, common)
        parts = [decisions.clean_poly(p).map(rational_poly) for p in (top, bottom)]
        entries.append(parts[0].join(parts[1], _monic_fraction))
    return entries


def _monic_fraction(top: fmpq_poly, bottom: fmpq_poly) -> Transfer:
    lead = bottom.leading_coefficient()
    return Transfer([[top / lead]], bottom / lead)


class Chains(NamedTuple):
    """The vectors `Aᵏ bⱼ` in the order of `k` and then of `j`, split by whether each depends on those before it."""

    basis: dict[tuple[int, int], Shaken[arb_mat]]
    """The independent ones, by `(k, j)`."""
    ends: dict[tuple[int, int], Shaken[arb_mat]]
    """For each input the first that is dependent. Its `k` is a controllability index."""


def chains(model: Shaken[Model], decisions: Decisions) -> Chains:
    """For a controllable model."""
    A = model.map(lambda copy: arb_mat(copy.A))
    span = Span(model.stored.order, decisions)
    found = Chains({}, {})
    live = dict(enumerate(columns_of(model.map(lambda copy: arb_mat(copy.B)))))
    power = 0
    while live:
        for j, vector in live.items():
            (found.basis if span.add(vector) else found.ends)[power, j] = vector
        live = {j: A * vector for j, vector in live.items() if (power, j) in found.basis}
        power += 1
    return found


def complete_chains(model: Shaken[Model], decisions: Decisions) -> Chains:
    """The model is known to be controllable. So if the chains end too soon, a vector was only lost in the noise."""
    for tol in (decisions.tol, LAST_DIGITS, AS_STORED):
        decisions.tol = min(tol, decisions.tol)
        decisions.distances.clear()
        found = chains(model, decisions)
        if len(found.basis) == model.stored.order:
            return found
    raise TooFewBits


def _denominator(found: Chains, order: int, inputs: int) -> Shaken[list[list[arb_poly]]]:
    """The columns of `D`. Each writes the end of one chain in terms of the vectors before it."""
    basis = gathered(found.basis.values()).map(partial(side_by_side, height=order))
    ends = gathered(found.ends.values()).map(partial(side_by_side, height=order))

    def columns(vectors: arb_mat, targets: arb_mat) -> BallRows:
        weights = vectors.solve(targets, algorithm="precond") if order else targets
        result = []
        for n, end in enumerate(found.ends):
            coefficients = {place: -weights[i, n] for i, place in enumerate(found.basis) if place < end} | {end: 1}
            result.append([arb_poly([coefficients.get((k, j), 0) for k in range(end[0] + 1)]) for j in range(inputs)])
        return result

    return basis.join(ends, columns)


def _numerator(model: Model, denominator: BallRows) -> BallRows:
    """The columns of `N = C X + D_direct D`, where Horner's rule gives the polynomial `X = (sI - A)⁻¹ B D`."""
    A, B, C = (arb_mat(M) for M in (model.A, model.B, model.C))
    columns = []
    for column in denominator:
        state = arb_mat(model.order, 1)
        outputs = []
        for power in range(max(p.degree() for p in column), 0, -1):
            state = A * state + B * arb_mat([[p[power]] for p in column])
            outputs.append(C * state)
        through_states = [arb_poly([y[i, 0] for y in reversed(outputs)]) for i in range(model.outputs)]
        direct = [sum((arb_poly(gain) * p for gain, p in zip(row, column, strict=True)), arb_poly()) for row in model.D]
        columns.append([x + y for x, y in zip(through_states, direct, strict=True)])
    return columns


def _finished(columns: Shaken[BallRows], height: int, decisions: Decisions) -> PolyRows:
    def clean(i: int, j: int) -> fmpq_poly:
        return rational_poly(decisions.clean_poly(columns.map(lambda copy: copy[j][i])).stored)

    return [[clean(i, j) for j in range(len(columns.stored))] for i in range(height)]


def right_fraction(model: Shaken[Model], tol: float) -> tuple[tuple[PolyRows, PolyRows], list[float]]:
    """`N` and `D` of a minimal model, with `D` in Popov form."""
    stored = model.stored

    def compute(decisions: Decisions) -> tuple[PolyRows, PolyRows]:
        D = _denominator(complete_chains(model, decisions), stored.order, stored.inputs)
        N = model.join(D, _numerator)
        return _finished(N, stored.outputs, decisions), _finished(D, stored.inputs, decisions)

    return settle(compute, tol, 16 * stored.order)


def spread_columns(N: PolyRows, D: PolyRows, point: float) -> tuple[PolyRows, PolyRows]:
    """The same fraction, with the columns of `D` far from parallel at a point. Their degrees, which ascend, stay.

    Columns that are nearly parallel cancel in `D⁻¹`, and take the digits of the coefficients with them. This is
    Gaussian elimination on their values, in which a column only ever gets multiples of one of no higher degree.
    """
    size = len(D)
    x = stored_number(point)
    columns = transposed(D + N, size)
    degrees = column_degrees(D)
    with ctx.workprec(KEPT_BITS):
        heights = [max(sum(abs(arb(c)) * abs(arb(x)) ** k for k, c in enumerate(p.coeffs())) for p in row) for row in D]
        left = list(range(size))
        while left:
            lowest = [j for j in left if degrees[j] == degrees[left[0]]]
            weights = {(i, j): (abs(arb(columns[j][i](x))) / heights[i]).mid() for j in lowest for i in range(size)}
            row, pivot = max(weights, key=weights.__getitem__)
            left.remove(pivot)
            for j in left if weights[row, pivot] > 0 else ():
                multiplier = midpoint(arb(columns[j][row](x) / columns[pivot][row](x)))
                columns[j] = [p - multiplier * q for p, q in zip(columns[j], columns[pivot], strict=True)]
    rows = transposed(columns, size + len(N))
    return rows[size:], rows[:size]
