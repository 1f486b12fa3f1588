"""From equations of any order to state space, with states that keep their meaning: Pernebo's CSTATE and CHOICE."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from polylab.algebra.convert import as_poly, described
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.forms import is_reduced
from polylab.algebra.matrices.polynomial import beside, from_numbers, stacked
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.scalars import parameter
from polylab.errors import InputError, WrongType
from polylab.identities.basic import concerns
from polylab.identities.matrix.equations import is_pencil_division
from polylab.identities.systems.states import (
    are_candidates,
    has_same_row_operations,
    is_explicit,
    is_first_order,
    is_new_state,
    solves_constraints,
)
from polylab.notation import printing
from polylab.notation.names import Vocabulary, split_names
from polylab.notation.phrase import Phrase, joined, say
from polylab.solvers.explain import explainable, run
from polylab.solvers.matrix.engine import engine_for
from polylab.solvers.matrix.forms import row_reduce
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.equations import StateSpace, as_equations
from polylab.systems.polynomial.meaning import Candidate, StateSpaceConversion, primed
from polylab.systems.realizations.coordinates import change_coordinates, divide_by_pencil

Signals = list[tuple[int, int]]


def _first_order(x: Any) -> tuple[Signals, PolyMatrix, PolyMatrix, PolyMatrix]:
    """With the derivatives as new variables `z`: the pencil `pE - F`, and `Q`, `P` in `(pE - F) z = Q u`, `y = P z + W
    u`.
    """
    T, U, V, _ = x._blocks
    p, counts = generator(x.variable), [max(k, 1) for k in T.column_degrees]
    signals = [(j, order) for j, count in enumerate(counts) for order in range(count)]

    def spread(row: Sequence[Poly]) -> list[Poly]:
        """The last signal of each variable takes all the powers that are left."""
        return [row[j] // p**n if n == counts[j] - 1 else constant(row[j]._at(n)) for j, n in signals]

    pencil, Q = [], []
    for i, order in signals:
        last = order == counts[i] - 1
        chain = [p if signal == (i, order) else constant(-(signal == (i, order + 1))) for signal in signals]
        pencil.append(spread(T._rows[i]) if last else chain)
        Q.append(U._rows[i] if last else [constant(0)] * U.shape[1])
    size = len(signals)
    return (
        signals,
        PolyMatrix._of(pencil, size),
        PolyMatrix._of(Q, U.shape[1]),
        PolyMatrix._of(map(spread, V._rows), size),
    )


def _solved(log: Log, M: PolyMatrix, right: PolyMatrix, tol: float | None) -> PolyMatrix:
    if log:
        log.assume_nonzero(M.det()._lead)
    return engine_for(M, tol).invert(M) @ right


@explainable
def to_state_space(log: Log, system: Any, names: Any = None, *, tol: float | None = None) -> StateSpaceConversion:
    """A state-space model with the same motions, hidden ones too, whose states are inner variables or their
    derivatives.

    A state has derivatives of the input taken off where it must. `names` are those of the inner variables, as in "i v".

    >>> import polylab as pl
    >>> found = to_state_space(pl.SystemMatrix("s^2 + 3s + 2", "s", "1"), "y")
    >>> found.states, found.system.B
    ((y, y' - u), [1; -3])
    """
    x = as_equations(system)
    size = x._blocks[0].shape[0]
    names = tuple(f"xi{j + 1}" for j in range(size)) if names is None else _names(names, size)
    log.title(say("Bring ${}$ to state space.", x))
    signals, pencil, Q, P = _first_order(x)
    shown = [primed(names[j], order) for j, order in signals]
    log.step(
        say(
            "Give each lower derivative a name in $z$, so that the equations $M z = Q u$, $y = P z + W u$ are of "
            "first order."
        ),
        say("The new rows only say that one entry of $z$ is the derivative of another."),
        Facts(z=printing.matrix([[name] for name in shown], 1), M=pencil, Q=Q, P=P),
        check=Claim(is_first_order, x, x.variable, signals, shown),
    )
    if not is_reduced(pencil.T, tol):
        action, reason = say("That is the new $M$."), say("Rows that have lost their derivatives are constraints.")
        found = run(log, action, reason, row_reduce, pencil, tol=tol)
        claim = Claim(has_same_row_operations, found.transform, pencil, Q)
        pencil, Q = found.form, found.transform @ Q
        reason = say("It is the right side of the same equations.")
        log.step(say("Do the same row operations to $Q$."), reason, Facts(M=pencil, Q=Q), check=claim)
    moving, static = ([i for i, k in enumerate(pencil.row_degrees) if (k > 0) == wanted] for wanted in (True, False))
    last_first = pencil[static, ::-1]
    bound = sorted(len(signals) - 1 - j for j in engine_for(last_first, tol).independent_columns(last_first))
    free = [j for j in range(len(signals)) if j not in bound]
    unit, order = PolyMatrix.identity(len(signals)), len(free)
    solved = unit[:, bound] @ _solved(log, pencil[static, bound], beside(-pencil[static, free], Q[static, :]), tol)
    K, forced = unit[:, free] + solved[:, :order], solved[:, order:]
    if log and static:
        log.step(
            say("Solve the constraints for {}, so that $z = K v + L u$.", joined([shown[j] for j in bound], ", ")),
            say("The other entries of $z$, called $v$, are free."),
            Facts(K=K, L=forced),
            check=Claim(solves_constraints, pencil[static, :], Q[static, :], free),
        )
    dynamics, drive = pencil[moving, :], Q[moving, :]
    small = dynamics @ K
    E, F = (from_numbers(small._coefficient(power), order) for power in (1, 0))
    explicit = _solved(log, E, beside(-F, drive - dynamics @ forced), tol)
    A, driving = explicit[:, :order], explicit[:, order:]._map(lambda entry: entry._in(x.variable))
    action = say("Solve the other equations for the derivatives: $v' = A v + Q u$.")
    log.step(
        action,
        say("That can be done because the rows are reduced."),
        Facts(A=A, Q=driving),
        check=Claim(is_explicit, dynamics, drive, K, forced, x.variable),
    )
    Y, B = divide_by_pencil(driving, A)
    L = K @ Y + forced
    log.step(
        say("Divide $Q$ by the pencil of $A$, with quotient $Y$ and remainder $B$. The state is $x = v - Y u$."),
        say("Then $x' = A x + B u$, with no derivative of the input."),
        Facts(Y=Y, B=B),
        check=Claim(is_pencil_division, driving, A, x.variable, 0),
    )
    X, C = (M.T for M in divide_by_pencil((P @ K).T._map(lambda entry: entry._in(x.variable)), A.T))
    model = timed_like(StateSpace(A, B, C, x._blocks[3] + P @ L + X @ B, variable=x.variable), x)
    result = StateSpaceConversion(model, K, L, tuple(signals), unit[free, :], names, x)
    reason = say("Each derivative of $x$ in it is replaced by $A x + B u$, which is a division from the right.")
    log.step(
        say("Put the state into the output equation."),
        reason,
        result,
        check=Claim(concerns, {"_source": x, "_names": names}),
    )
    return result


def _names(names: Any, size: int) -> tuple[str, ...]:
    if len(found := split_names(names)) != size:
        raise InputError(
            f"there are {printing.counted(size, 'inner variable')}, but {printing.counted(len(found), 'name')}"
        )
    return found


def read_pick(found: StateSpaceConversion, pick: Any) -> Candidate:
    """A candidate from its index, from itself, or from text that combines v1, v2, … with constants."""
    candidates = found.candidates
    if isinstance(pick, Candidate):
        return found._candidate(pick.weights)
    if isinstance(pick, int) and 0 <= pick < len(candidates):
        return candidates[pick]
    names = [f"v{n + 1}" for n in range(len(candidates))]
    how = f"a state is a combination of v1 to v{len(names)} with constant weights, such as v1 + 2 v2"
    if not isinstance(pick, str) or any(name not in names for name in re.findall(r"v\d+", pick)):
        raise InputError(f"{how}; got {pick!r}")
    total = as_poly(pick, Vocabulary(found.system.variable, (*found._source.parameters, *names)), "a state")
    weights = [total.subs(**{other: int(other == name) for other in names}) for name in names]
    if total.degree > 0 or total != sum(w * constant(parameter(name)) for w, name in zip(weights, names, strict=True)):
        raise InputError(how)
    return found._candidate(PolyMatrix._of([weights], len(names)) @ stacked(*(each.weights for each in candidates)))


def refusal(chosen: Sequence[Candidate], pick: Candidate, tol: float | None = None) -> Phrase | None:
    """Why `pick` cannot join the states so far."""
    if not pick.K:
        return say("${}$ is always zero, so it remembers nothing", pick)
    if stacked(*(each.K for each in (*chosen, pick))).rank(tol=tol) <= len(chosen):
        weights = engine_for(pick.K, tol).divide(stacked(*(each.K for each in chosen)).T, pick.K.T)
        terms = [
            printing.product([w._printed(), printing.symbol(f"x{k}")]) for k, w in enumerate(weights._polys(), 1) if w
        ]
        return say("${}$ equals ${}$, so it tells nothing new", pick, printing.total(terms))
    return None


@explainable
def choose_states(
    log: Log, found: StateSpaceConversion, picks: Sequence[Any], *, tol: float | None = None
) -> StateSpaceConversion:
    """The result of `to_state_space`, with the states that you pick from its `candidates`.

    A pick is an index, or text that combines the candidates, which are called v1, v2, … there.

    >>> import polylab as pl
    >>> found = to_state_space(pl.SystemMatrix("s^2 + 3s + 2", "1", "1"), "y")
    >>> choose_states(found, ["v1 + v2", "2 v1 + v2"]).system.A
    [-2, 0; 0, -1]
    """
    if not isinstance(found, StateSpaceConversion):
        raise WrongType(f"choose_states takes the result of to_state_space; got {described(found)}")
    order = found.system.order
    if isinstance(picks, str) or not isinstance(picks, Sequence) or len(picks) != order:
        raise InputError(f"picks must be a list of {order}, as the system has {printing.counted(order, 'state')}")
    log.title(say("Choose {}.", printing.counted(order, "state")))
    listing = Facts(**{f"v_{n}": candidate for n, candidate in enumerate(found.candidates, 1)})
    log.step(
        say("List the candidates."),
        say("Each has the input taken off, so it is a combination of the old states."),
        listing,
        check=Claim(are_candidates, found.K, found.L, len(listing)),
    )
    chosen: list[Candidate] = []
    for number, pick in enumerate((read_pick(found, pick) for pick in picks), 1):
        if reason := refusal(chosen, pick, tol):
            raise InputError(f"pick {number} cannot be a state: {reason}")
        chosen.append(pick)
        log.step(
            say("Take $x_{{}} = {}$.", number, pick),
            say("Its row is independent of those before it."),
            Facts(K=pick.K),
            check=Claim(is_new_state, found.K, tuple(chosen)),
        )
    if not chosen:
        return found
    T = stacked(*(pick.K for pick in chosen))
    action, reason = say("This is the system in the new states."), say("The rows of the picks make up $T$.")
    system = run(log, action, reason, change_coordinates, found.system, T, tol=tol)
    weights = stacked(*(pick.weights for pick in chosen))
    return replace(found, system=system, K=found.K @ engine_for(T, tol).invert(T), _weights=weights)
