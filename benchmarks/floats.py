"""Zeros and minimal realizations of models with 100 states, against python-control with slycot.

Each side gets a new model of its own class, made from the same arrays.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import polylab as pl
from benchmarks.timing import Side, figure, ms, print_table, race, verdict

SEEDS = (1, 2, 3)
STATES = 100
TARGET = 3


def model(seed: int, states: int = STATES, *, hidden: int = 0, ports: int = 4) -> tuple[Any, ...]:
    """`A, B, C, D`. Half of the hidden states cannot be reached, and half cannot be seen; a rotation mixes them in."""
    draw = np.random.default_rng(seed)
    A = draw.standard_normal((states, states)) / np.sqrt(states) - 1.5 * np.eye(states)
    B, C = draw.standard_normal((states, ports)), draw.standard_normal((ports, states))
    first, last = hidden // 2, states - hidden // 2
    A[first:, :first] = C[:, :first] = A[last:, :last] = B[last:] = 0
    Q = np.linalg.qr(draw.standard_normal((states, states)))[0]
    return Q.T @ A @ Q, Q.T @ B, C @ Q, np.zeros((ports, ports))


def _same_points(ours: Any, theirs: Any) -> bool:
    distances = np.abs(ours[:, None] - theirs) / (1 + np.abs(theirs))
    return len(ours) == len(theirs) and max(distances.min(axis=0).max(), distances.min(axis=1).max()) < 1e-7


def _same_system(ours: pl.StateSpace, theirs: Any) -> bool:
    points = 1j * np.logspace(-1, 1, 5)
    return ours.order == theirs.nstates and np.allclose(pl.to_control(ours)(points), theirs(points), atol=1e-8)


def _minimal(system: Any) -> Any:
    """With the tolerance that polylab has by default."""
    return system.minreal(tol=1e-10)


CASES: list[tuple[str, Callable[[int], Any], Callable[..., Any], Callable[..., Any], Callable[..., bool]]] = [
    ("zeros, 4 inputs and outputs", model, pl.zeros, lambda x: x.zeros(), _same_points),
    ("zeros, 1 input and output", partial(model, ports=1), pl.zeros, lambda x: x.zeros(), _same_points),
    (
        "minimal realization, 20 hidden states",
        partial(model, hidden=20),
        pl.minimal_realization,
        _minimal,
        _same_system,
    ),
    ("minimal realization, no hidden state", model, pl.minimal_realization, _minimal, _same_system),
]


def rows() -> Iterator[list[str]]:
    import control
    import slycot  # noqa: F401  # without it, python-control falls back on other methods in silence

    for name, make, our_way, their_way, agree in CASES:
        times = []
        for arrays in map(make, SEEDS):
            sides = Side(partial(pl.StateSpace, *arrays), our_way), Side(partial(control.ss, *arrays), their_way)
            (ours, our_answer), (theirs, their_answer) = race(*sides, rounds=30)
            assert agree(our_answer, their_answer), f"polylab and python-control disagree on {name}"
            times.append((ours / theirs, ours, theirs))
        (ratio, ours, theirs), worst = sorted(times)[len(times) // 2], max(times)[0]
        goal = verdict(f"at most {TARGET}×", worst <= TARGET)
        yield [name, ms(ours), ms(theirs), f"{figure(ratio)}×", f"{figure(worst)}×", goal]


def exact_rows() -> Iterator[list[str]]:
    """A sparse model with decimal entries, against the polynomial null space that other equations take."""
    draw = np.random.default_rng(SEEDS[0])
    for states in (24, 36, 55):
        shapes = [(states, states), (states, 2), (2, states)]
        A, B, C = (draw.standard_normal(shape) * 10.0 ** draw.integers(-2, 3, shape) for shape in shapes)
        A *= (draw.random(A.shape) < 0.15) | np.eye(states, dtype=bool)
        A[-7:, :-7] = B[-7:] = 0
        decimals = [[[f"{entry:.4g}" for entry in row] for row in M] for M in (A, B, C)]
        system = pl.StateSpace(*decimals)
        equations = pl.SystemMatrix(pl.s * pl.PolyMatrix.identity(states) - system.A, system.B, system.C)
        sides = [Side(partial(pl.StateSpace, *decimals), pl.minimal_realization)]
        sides += [Side(lambda x=equations: x, pl.minimal_realization)] * (states < 50)
        (ours, found), *slow = race(*sides, rounds=1)
        assert all(found == other for _, other in slow), "the two methods disagree"
        others = [ms(slow[0][0]), f"{figure(slow[0][0] / ours)}×"] if slow else ["", ""]
        yield [f"{states} states, {found.order} of them needed", ms(ours), *others]


def main() -> None:
    print_table(["Work", "polylab (ms)", "python-control (ms)", "Times as long", "At worst", "Target"], rows())
    header = ["Exact minimal realization", "Modulo a prime (ms)", "By a null space (ms)", "Times as fast"]
    print_table(header, exact_rows())
