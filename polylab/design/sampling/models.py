"""Sampling a state-space model. It keeps its states, and a delay adds states that remember the input."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from polylab.algebra.convert import alike
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.poly import constant
from polylab.design.identities.sampling import is_delayed_model, is_held_model, is_matched_model, is_substituted_model
from polylab.design.models import unrounded_fraction
from polylab.design.plants import as_systems
from polylab.design.sampling.holds import held_weights
from polylab.design.sampling.matching import matched_matrices
from polylab.design.sampling.request import HOLDS, Delay, Rule
from polylab.design.sampling.substitution import reason_for, substituted_matrices
from polylab.errors import InputError
from polylab.notation.phrase import joined, say
from polylab.steps.claim import Claim
from polylab.steps.log import Log
from polylab.systems import floats
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import transfer

_REASONS = {
    "zoh": "The held input is a further state that stays constant, so one exponential gives $A$ and $B$.",
    "foh": "The input and its slope are further states, so one exponential gives the motion.",
    "impulse": "Each sample $u_k$ acts as an impulse, which makes the state jump by $T B u_k$.",
}

Lagged = dict[int, PolyMatrix]
"""For each lag, the column by which the input of that many samples ago acts on the states, and below on the outputs."""


def input_delays(system: StateSpace, rule: Rule, delays: list[list[Delay]]) -> list[Delay]:
    if any(row != delays[0] for row in delays):
        raise InputError(
            "a state-space model takes one delay for each input; for one in each entry, sample transfer(system)"
        )
    return delays[0] if delays else [Delay(0, rule.period * 0)] * system.shape[1]


def _in_z(matrices: Iterable[PolyMatrix], rule: Rule) -> StateSpace:
    return StateSpace(*(M._map(lambda p: p._in("z")) for M in alike(*matrices)), variable="z", dt=rule.dt)


def _with_memory(free: PolyMatrix, inputs: list[Lagged], rule: Rule) -> StateSpace:
    """The model in which each input runs down a chain of states, as long as its greatest lag. `free` is `[A; C]`."""
    height, order = free.shape
    nothing = PolyMatrix.zeros(height, 1)
    # The new states, as pairs of an input and a lag.
    stored = [(j, lag) for j, lagged in enumerate(inputs) for lag in range(1, max(lagged, default=0) + 1)]
    from_states = beside(free, *(inputs[j].get(lag, nothing) for j, lag in stored))
    from_inputs = beside(PolyMatrix.zeros(height, 0), *(lagged.get(0, nothing) for lagged in inputs))

    # In each period, what is stored grows older by one, and each chain takes in its input.
    ageing = np.zeros((len(stored), order + len(stored)), dtype=int)
    storing = np.zeros((len(stored), len(inputs)), dtype=int)
    for row, (j, lag) in enumerate(stored):
        if lag == 1:
            storing[row, j] = 1
        else:
            ageing[row, order + row - 1] = 1

    if not (from_states.is_exact and from_inputs.is_exact):
        # A long delay makes large matrices, which a model in floats can hold as arrays.
        AC, BD = np.asarray(from_states.numeric()), np.asarray(from_inputs.numeric())
        A, B = np.vstack([AC[:order], ageing]), np.vstack([BD[:order], storing])
        return StateSpace(A, B, AC[order:], BD[order:], variable="z", dt=rule.dt)
    above = from_states[:order, :], from_inputs[:order, :]
    moving = [stacked(top, PolyMatrix(bottom)) for top, bottom in zip(above, (ageing, storing), strict=True)]
    return _in_z([*moving, from_states[order:, :], from_inputs[order:, :]], rule)


def _held_model(log: Log, system: StateSpace, rule: Rule, delays: list[Delay]) -> StateSpace:
    order = system.order
    distinct = set(delays) or {Delay(0, rule.period * 0)}
    weights = {delay: held_weights(system.A, system.B, rule, delay) for delay in distinct}
    free = stacked(next(iter(weights.values())).transition, system.C)
    inputs = []
    looks_ahead = False
    for j, delay in enumerate(delays):
        _, state, output = weights[delay]
        lagged = {
            lag: stacked(state.get(lag, system.B * 0), system.D * output.get(lag, 0))[:, j : j + 1]
            for lag in {*state, *output}
        }
        lagged = {lag: column for lag, column in lagged.items() if column}
        if -1 in lagged:
            # With x - Γ u as the state, the weight Γ of the next sample acts on the present one, through A and C.
            ahead = lagged.pop(-1)[:order, :]
            lagged[0] = free @ ahead + lagged[0] if 0 in lagged else free @ ahead
            looks_ahead = True
        inputs.append(lagged)
    result = _with_memory(free, inputs, rule)

    reasons = [say(_REASONS[rule.method])]
    if looks_ahead:
        reasons.append(say("The new state is $x$ less what the newest sample adds, so that none is needed early."))
    if any(delay.advance for delay in delays):
        reasons.append(say("A delayed sample arrives within a period, so the two parts of that are taken in turn."))
    if result.order > order:
        reasons.append(say("Further states remember the earlier inputs, which are still on their way."))
    log.step(
        say("Form the matrices of one period."),
        joined(list(reasons)),
        result,
        check=Claim(is_held_model, system, rule, delays),
    )
    return result


def entries_of(system: StateSpace) -> RationalMatrix:
    """The transfer matrix with no rounding. With one input and one output, it keeps the hidden modes."""
    if system.shape != (1, 1):
        return transfer(system) if system.is_exact else floats.unrounded_transfer(system)
    (scalar,) = as_systems({"system": system}, keep_models=True)
    return RationalMatrix(unrounded_fraction(scalar))


def undelayed_model(log: Log, system: StateSpace, rule: Rule) -> StateSpace:
    """By matching or by a substitution."""
    if rule.method == "matched":
        G = entries_of(system)
        result = _in_z(matched_matrices(G, rule.period), rule)
        log.step(
            say(r"Take each pole and zero $\lambda$ to $\exp(\lambda T)$, and realize the result."),
            say("Zeros belong to a transfer function and not to the states, so these states are new ones."),
            result,
            check=Claim(is_matched_model, G, rule),
        )
        return result
    result = _in_z(substituted_matrices(system, rule), rule)
    matrices = say(
        r"With $\alpha = {}$, $h = {}$ and $W = (I - \alpha h A)^{-1}$, they are $I + h W A$, $h W B$, $C W$ and "
        r"$D + \alpha h C W B$.",
        constant(rule.alpha),
        rule.step,
    )
    log.step(
        say("Form the matrices of one period."),
        joined([matrices, reason_for(rule)]),
        result,
        check=Claim(is_substituted_model, system, rule),
    )
    return result


def sampled_model(log: Log, system: StateSpace, rule: Rule, delays: list[Delay]) -> StateSpace:
    if rule.method in HOLDS:
        return _held_model(log, system, rule, delays)
    model = undelayed_model(log, system, rule)
    lags = [delay.whole for delay in delays]
    if not any(lags):
        return model
    forced = stacked(model.B, model.D)
    result = _with_memory(stacked(model.A, model.C), [{lag: forced[:, j : j + 1]} for j, lag in enumerate(lags)], rule)
    log.step(
        say("Pass each input down a chain of states, with one for each period of its delay."),
        say("Each of them remembers its input for one period."),
        result,
        check=Claim(is_delayed_model, model, lags),
    )
    return result
