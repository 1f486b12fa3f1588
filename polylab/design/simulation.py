"""A loop in time, under a reference, a disturbance and noise."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from polylab.algebra.convert import require_numbers
from polylab.algebra.evaluation import as_points
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.period import shared_period
from polylab.algebra.value import Value
from polylab.design.loops import as_loop
from polylab.design.placement import RST
from polylab.design.plants import as_systems, require_buildable
from polylab.design.sampling import held
from polylab.errors import InputError, LimitExceeded, NumericalWarning, WrongType, warn
from polylab.numeric.exponential import balance
from polylab.solvers.arguments import public
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import LeftFraction, MatrixFraction, transfer
from polylab.systems.polynomial.operators import invert_operator
from polylab.systems.realizations.realize import minimal_realization, realize
from polylab.systems.responses import is_discrete, time_to_settle

_POINTS, _BETWEEN, _LONGEST = 600, 20, 10**6
"""Steps of a continuous run; points between two samples; the most steps."""
Matrices = tuple[Array, Array, Array, Array]


@dataclass(frozen=True, eq=False)
class Simulation:
    """Signals at each `time`, from rest. With several channels, each is an array with a row for each channel."""

    time: Array
    output: Array
    control: Array
    reference: Array
    is_discrete: bool

    def __repr__(self) -> str:
        return f"Simulation at {len(self.time)} times"


def _companion(h: PolyFraction) -> Matrices:
    """The controller form of a proper fraction in floats, without the bookkeeping of `realize`."""
    denominator = h.denominator._array()[::-1]
    order = len(denominator) - 1
    given = h.numerator._array()[::-1]
    numerator = np.concatenate([np.zeros(order + 1 - len(given)), given]) / denominator[0]
    feedback = denominator[1:] / denominator[0]
    A = np.eye(order, k=-1)
    A[:1] = -feedback
    direct = numerator[0]
    return A, np.eye(order, 1), np.array([numerator[1:] - direct * feedback]), np.array([[direct]])


def _matrices(x: Any, name: str) -> Matrices:
    """A fraction or a model keeps its hidden modes."""
    require_numbers(x, "the simulation")
    require_buildable(x, name)
    if not x.is_real:
        raise InputError(f"the {name} must have real coefficients")
    if x.variable == "d":
        x = invert_operator(x if isinstance(x, PolyFraction | MatrixFraction) else transfer(x))
    if isinstance(x, PolyFraction) and not x.is_exact:
        return _companion(x)
    if isinstance(x, PolyFraction | MatrixFraction):
        x = realize(x, "observer" if isinstance(x, LeftFraction) else "controller")
    elif not isinstance(x, StateSpace) or x.is_descriptor:
        x = minimal_realization(x)
    A, B, C, D = (np.asarray(M.numeric(), dtype=float).reshape(M.shape) for M in (x.A, x.B, x.C, x.D))
    return A, B, C, D


def _closed(plant: Matrices, controller: Matrices) -> Matrices:
    """From `r, w, v` to `y, u`. The controller's inputs are `r` and `y + v`, and the plant's is `u + w`."""
    (A, B, C, D), (F, G, H, J) = plant, controller
    outputs, inputs, n, k = *D.shape, len(A), len(F)
    x, own, r, w, v = np.split(np.eye(size := n + k + 2 * outputs + inputs), np.cumsum([n, k, outputs, inputs]))
    Jr, Jy = np.hsplit(J, 2)
    if np.linalg.matrix_rank(feedthrough := np.eye(inputs) - Jy @ D, tol=1e-12) < inputs:
        raise InputError("the loop is ill-posed: the direct terms of plant and controller cancel")
    u = np.linalg.solve(feedthrough, H @ own + Jr @ r + Jy @ (C @ x + D @ w + v))
    y = C @ x + D @ (u + w)
    top, bottom = np.vstack([A @ x + B @ (u + w), F @ own + G @ np.vstack([r, y + v])]), np.vstack([y, u])
    return top[:, : n + k], top[:, n + k : size], bottom[:, : n + k], bottom[:, n + k : size]


def _signal(given: Any, time: Array, channels: int, name: str) -> Array:
    """A row for each channel."""
    wanted = f"the {name} needs a number, one for each of {channels} channels, or a function of time"
    wanted = wanted if channels > 1 else f"the {name} needs a number, or a function of time that gives one"
    if isinstance(given, Value) and any(p.degree > 0 for p in given._polys()):
        raise WrongType(f"{wanted}, such as lambda t: t; got {given}")
    samples = [given(t) for t in time] if callable(given) else given
    try:
        values = as_points(samples).T if callable(given) else as_points(samples)
    except (TypeError, ValueError):
        raise WrongType(wanted) from None
    values = values[:, None] if values.shape == (channels,) else values
    if np.iscomplexobj(values) or not np.isfinite(values).all():
        raise InputError(f"the {name} must be real and finite")
    try:
        return np.broadcast_to(values, (channels, len(time)))
    except ValueError:
        raise InputError(wanted) from None


def _warn_if_too_fast(given: Any, values: Array, time: Array, name: str) -> None:
    """A few jumps do no harm, but a signal that mostly bends between two steps would be mistaken for a slower one."""
    if callable(given):
        between = _signal(given, (time[1:] + time[:-1]) / 2, len(values), name)
        miss = np.median(np.abs(between - (values[:, 1:] + values[:, :-1]) / 2), axis=1)
        if (miss > 0.05 * np.ptp(np.hstack([values, between]), axis=1)).any():
            warn(f"The {name} changes too fast for {_POINTS} steps. Simulate a shorter time.", NumericalWarning)


def _run(loop: Matrices, signals: Array, step: float | None) -> tuple[Array, Array]:
    """The states and the outputs, with a column for each time. A sampled loop has no `step`."""
    A, B, C, D = loop
    A, B = (A, B) if step is None else held(A, B, step)
    states, pushes = np.zeros((signals.shape[1], len(A))), (B @ signals).T
    for n in range(len(states) - 1):
        states[n + 1] = A @ states[n] + pushes[n]
    return states.T, C @ states.T + D @ signals


def _warn_if_sensitive(loop: Matrices, signals: Array, step: float | None) -> None:
    """Entries far larger than the poles must cancel, so such a loop is run again with its last digits changed."""
    A, B, C, D = loop
    if not A.size or not np.isfinite(A).all():
        return
    if np.abs(balance(A)[0]).max() <= 100 * max(np.abs(np.linalg.eigvals(A)).max(), step is None):
        return
    shaken = A * (1 + 4e-16 * np.random.default_rng(0).uniform(-4, 4, A.shape))
    try:
        first, second = (_run((M, B, C, D), signals, step)[1] for M in (A, shaken))
        agree = (np.abs(first - second).max(axis=1) <= 1e-3 * np.abs(first).max(axis=1)).all()
    except InputError:
        agree = False
    if not agree:
        warn(
            "Round-off may decide this simulation, as large gains cancel in the loop. "
            "Take the step_response of one of its loop_functions, on exact input.",
            NumericalWarning,
        )


def _end(time: Any, A: Array, discrete: bool) -> float:
    if time is None:
        return time_to_settle(np.linalg.eigvals(A), discrete)
    end = as_points(time)
    if end.ndim or np.iscomplexobj(end) or not 0 < end < np.inf:
        raise InputError("time is the end of the run, a positive number")
    return float(end)


def _controller(controller: Any, K: Any) -> Matrices:
    if isinstance(controller, RST):
        return _matrices(LeftFraction(controller.R, PolyMatrix([[controller.T, -controller.S]])), "controller")
    F, G, H, J = _matrices(K, "controller")
    return F, np.hstack([G, -G]), H, np.hstack([J, -J])


def _as_described(x: object, name: str) -> Value:
    """The run is in floats, so even an exact model is better kept than turned into coefficients."""
    if isinstance(x, StateSpace) and x.is_exact and not x.parameters:
        x = x.numeric()
    return as_systems({name: x}, keep_models=True)[0]


def _has_dynamics(G: Value) -> bool:
    return G.order > 0 if isinstance(G, StateSpace) else any(p.degree > 0 for p in transfer(G)._polys())


@public
def simulate(
    plant: Any,
    controller: Any,
    time: Any = None,
    *,
    reference: Any = 1,
    disturbance: Any = 0,
    noise: Any = 0,
    seed: int = 0,
) -> Simulation:
    """The output and the control signal of a loop in negative feedback, from rest until `time`. `plot` draws them.

    `reference`, and `disturbance` at the plant's input, are each the height of a step, a list with one for each
    channel, or a function of time. `noise` in the measurement is such a function too, or the standard deviation of
    random values from `seed`. Signals are held over each of 600 steps. For a sampled plant, time counts samples.

    The controller may come from `rst`. A sampled one that knows its `dt` may run a continuous plant: then the signals
    are held for a period, and the output is also shown between the samples.

    >>> run = simulate("1/(z - 1)", "1/2", 3)
    >>> run.output, run.control
    (array([0.   , 0.5  , 0.75 , 0.875]), array([0.5   , 0.25  , 0.125 , 0.0625]))
    """
    shared_period(plant, controller)
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"seed is a whole number from 0 up; got {seed!r}")
    G = _as_described(plant, "plant")
    K = _as_described(controller.feedback if isinstance(controller, RST) else controller, "controller")
    period = getattr(controller, "dt", None)
    mixed = not is_discrete(G) and (bool(period) or is_discrete(K)) and _has_dynamics(G)
    if mixed and not period:
        raise InputError("a sampled controller for a continuous plant needs its period: design it on sample(plant, T)")
    if mixed:
        K = as_loop(PolyMatrix.zeros(*getattr(G, "shape", (1, 1))), K, keep_models=True)[1]
    else:
        G, K = as_loop(G, K, keep_models=True)
    discrete, (Ap, Bp, Cp, Dp) = is_discrete(G) or is_discrete(K), _matrices(G, "plant")
    moved = held(Ap, Bp, period) if mixed and period else (Ap, Bp)
    A, B, C, D = _closed((*moved, Cp, Dp), _controller(controller, K))
    end, tick = _end(time, A, discrete), period if mixed and period else 1
    count = int(end / (1 if time is None else tick) + 1e-9) if discrete else _POINTS
    if count > _LONGEST:
        raise LimitExceeded(f"the run has more than {_LONGEST:,} samples")
    times = np.arange(count + 1) * (tick if discrete else end / count)
    outputs, inputs = Dp.shape
    v = _signal(noise, times, outputs, "noise")
    v = v if callable(noise) or np.ndim(noise) > 1 else v * np.random.default_rng(seed).standard_normal(v.shape)
    r, w = _signal(reference, times, outputs, "reference"), _signal(disturbance, times, inputs, "disturbance")
    if not discrete:
        _warn_if_too_fast(reference, r, times, "reference")
        _warn_if_too_fast(disturbance, w, times, "disturbance")
    signals, step = np.vstack([r, w, v]), None if discrete else times[1]
    with np.errstate(over="ignore", invalid="ignore"):
        _warn_if_sensitive((A, B, C, D), signals, step)
        states, results = _run((A, B, C, D), signals, step)
        y, u = np.vsplit(results, [outputs])
        if mixed:
            y = _between(Ap, Bp, Cp, Dp, tick, states[: len(Ap)], u + w)[:, : count * _BETWEEN + 1]
            u, r = (np.repeat(x, _BETWEEN, axis=1)[:, : y.shape[1]] for x in (u, r))
            times = np.arange(y.shape[1]) * tick / _BETWEEN
    y, u, r = (np.array(x[0] if (outputs, inputs) == (1, 1) else x) for x in (y, u, r))
    return Simulation(times, y, u, r, discrete and not mixed)


def _between(A: Array, B: Array, C: Array, D: Array, period: float, states: Array, pushes: Array) -> Array:
    """The output at equal steps within each period."""
    (A, B), outputs = held(A, B, period / _BETWEEN), []
    for _ in range(_BETWEEN):
        outputs.append(C @ states + D @ pushes)
        states = A @ states + B @ pushes
    return np.stack(outputs, axis=2).reshape(len(C), -1)
