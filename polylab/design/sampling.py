"""From continuous time to discrete time: the zero-order hold, and Tustin's rule."""

from __future__ import annotations

from math import factorial
from typing import Any

import numpy as np
from flint import acb_mat, ctx, fmpq, fmpq_mat

from polylab.algebra.convert import alike, as_number, check_choice, require_numbers
from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.balls import ball
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_value
from polylab.algebra.matrices.polynomial import from_numbers
from polylab.algebra.poly import Poly, constant, from_scalars
from polylab.algebra.scalars import is_real, to_float
from polylab.algebra.stored import as_stored
from polylab.algebra.symbols import z
from polylab.algebra.value import Value
from polylab.design.identities.sampling import (
    has_sampled_poles,
    is_held,
    is_sampled_matrix,
    is_sampled_model,
    is_step_response,
    is_trapezoidal,
)
from polylab.design.plants import require_buildable, require_own
from polylab.errors import InexactWarning, InputError, NumericalWarning, warn
from polylab.notation.phrase import say
from polylab.numeric.exponential import balance, expm
from polylab.precise.motion import exponential
from polylab.solvers.explain import explainable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems.ecosystem import with_sampling_time
from polylab.systems.equations import StateSpace
from polylab.systems.floats.reading import MOST_STATES
from polylab.systems.fractions import transfer

_STIFF = 1e4
_PRECISIONS = (256, 1024, 4096)
"""Bits. With fast sampling the numerator is a small difference of large terms, which floats would lose."""


def _inexact(system: Value, period: Poly) -> None:
    for value in (system, period):
        require_numbers(value, "the exponential of a pole")
    if system.is_exact:
        warn("Sampling takes exponentials of the poles, so the result is in floating point.", InexactWarning)


def _numerator(a: list[Any], steps: list[Any]) -> list[Any]:
    """Of the system with denominator `a` whose step response starts with `steps`. Lowest power first."""
    pulses = [now - before for now, before in zip(steps, [0, *steps], strict=False)]
    return [sum(x * pulse for x, pulse in zip(a[power:], pulses, strict=False)) for power in range(len(a))]


def _held_in_balls(b: Poly, a: Poly, period: Poly) -> list[list[Any]]:
    """Denominator, step response and numerator, from the controller form with the held input as one more state."""
    order = a.degree
    for precision in _PRECISIONS:
        with ctx.workprec(precision):
            row = [ball(c) / ball(a._lead) for c in a._scalars]
            top = [ball(b._at(power)) / ball(a._lead) for power in range(order + 1)]
            output = [x - top[-1] * y for x, y in zip(top[:-1], row, strict=False)] + top[-1:]
            M = [[int(j == i + 1) for j in range(order + 1)] for i in range(order - 1)]
            jump = (acb_mat([*M, [*(-x for x in row[:-1]), 1], [0] * (order + 1)]) * ball(period._at(0))).exp()
            state, steps = acb_mat([[0]] * order + [[1]]), []
            for _ in range(order + 1):
                steps.append((acb_mat([output]) * state)[0, 0])
                state = jump * state
            bottom = acb_mat([entries[:-1] for entries in jump.tolist()[:-1]]).charpoly().coeffs()
            parts = [bottom, steps, _numerator(bottom, steps)]
        if all(x.rad() <= 1e-30 * max(abs(y.mid()) for y in part) for part in parts for x in part):
            break
    rounded = [[0.0 if x.contains(0) else complex(x) for x in part] for part in parts]
    if not np.isfinite(np.concatenate(rounded)).all():
        raise InputError("an unstable pole grows beyond the range of floats in one period")
    return [[x.real if a.is_real and b.is_real else x for x in part] for part in rounded]


def _warn_if_crowded(system: PolyFraction, period: Poly) -> None:
    """The sampled denominator is small at `z = 1`, and there it is a difference of coefficients of the size 2ⁿ."""
    sizes = np.abs(np.roots(system.denominator._array()[::-1])) * to_float(period._at(0)).real
    if 1e-16 * 2.0 ** len(sizes) > 1e-3 * np.prod(np.minimum(sizes[sizes > 0], 1)):
        warn(
            "At this period the poles crowd so near z = 1 that floating-point coefficients cannot hold them. "
            "Take a longer period.",
            NumericalWarning,
        )


def _finite(jump: Array, order: int) -> tuple[Array, Array]:
    if not np.isfinite(jump).all():
        raise InputError("an unstable pole grows beyond the range of floats in one step")
    return jump[:order, :order], jump[:order, order:]


def held(A: Array, B: Array, step: float) -> tuple[Array, Array]:
    """`A` and `B` for one step with a constant input. Balancing keeps the small entries of a badly scaled model."""
    M = np.block([[A, B], [np.zeros((B.shape[1], len(A) + B.shape[1]))]]) * step
    with np.errstate(over="ignore", invalid="ignore"):
        level, scale = balance(M)
        # In floats, the slow modes of a stiff model lose as many digits as the fast ones are faster than the step.
        if np.abs(level).max(initial=0) > _STIFF and len(A) <= MOST_STATES and np.isfinite(M).all():
            return _finite(exponential(as_stored(PolyMatrix(M))), len(A))
        return _finite(expm(level) * scale[:, None] / scale, len(A))


def _hold(log: Log, system: PolyFraction, period: Poly) -> PolyFraction:
    b, a = system.numerator, system.denominator
    order, T = a.degree, period._at(0)
    if not any(a._scalars[:-1]):  # integrators: the step response is a polynomial in time
        terms = [b._at(order - power) / (a._lead * factorial(power)) for power in range(order + 1)]
        steps = [b._like(terms)._value_at(T * count) for count in range(order + 1)]
        bottom = list((a._like([-1, 1]) ** order)._scalars)
        top = _numerator(bottom, steps)
    else:
        bottom, steps, top = _held_in_balls(b, a, period)
        _warn_if_crowded(system, period)
    b, a = alike(from_scalars(top, "z"), from_scalars(bottom, "z"))
    log.step(
        say(r"Take each pole $\lambda$ to $e^{\lambda T}$."),
        say("That is the factor by which its mode grows in one period."),
        Facts(a=a),
        check=Claim(has_sampled_poles, system, period),
    )
    log.step(
        say("Sample the step response at the times $0, T, 2T$ and so on."),
        say("A step passes the hold unchanged, so the sampled system must have these very values."),
        Facts(**{f"y_{count}": constant(value) for count, value in enumerate(steps)}),
        check=Claim(is_step_response, system, period),
    )
    log.step(
        say("Multiply $a$ by the series whose coefficient of $z^{-k}$ is $y_k - y_{k-1}$."),
        say("That series is the transfer function, so the product is its numerator."),
        Facts(b=b, a=a),
        check=Claim(is_held, system, period),
    )
    return fraction_of(b, a)


def _tustin(log: Log, system: PolyFraction, period: Poly) -> PolyFraction:
    degree = max(p.degree for p in system._polys())
    b, a = (
        homogeneous(p._in("z"), 2 * (z - 1), period * (z + 1), degree) for p in (system.numerator, system.denominator)
    )
    if a.degree < b.degree:
        raise InputError("Tustin's rule takes the pole at 2/T to infinity: choose another period")
    result = fraction_of(b * (1 / a._lead), a.monic())
    if not result.is_exact:
        _warn_if_crowded(system, period)
    log.step(
        say("Put ${}$ for $s$, and clear the denominators.", 2 * (z - 1) / (period * (z + 1))),
        say("This integrates by the trapezoid rule, and takes the left half-plane to the unit disc."),
        Facts(G=result),
        check=Claim(is_trapezoidal, system, period),
    )
    return result


def _tustin_matrices(system: StateSpace, period: Poly) -> list[PolyMatrix]:
    """Floats are taken as they are stored, so that only the result is rounded."""
    exact, T = as_stored(system), as_stored(period)
    identity = PolyMatrix.identity(system.order)
    half = identity - exact.A * (T / 2).numerator
    try:
        W = from_numbers(fmpq_mat(half._coefficient(0)).inv().tolist(), system.order) if half._is_rational() else None
    except ZeroDivisionError:
        W = None
    if W is None and half.det():
        W = PolyMatrix(half.inverse())
    if W is None or (not system.is_exact and np.abs(np.linalg.eigvals(np.asarray(W))).max(initial=0) > 1e13):
        raise InputError("Tustin's rule takes the pole at 2/T to infinity: choose another period")
    matrices = [2 * W - identity, W @ exact.B * T, exact.C @ W, exact.D + exact.C @ W @ exact.B * (T / 2).numerator]
    return matrices if system.is_exact else [M.numeric() for M in matrices]


def _held_matrices(system: StateSpace, period: Poly) -> list[PolyMatrix]:
    order, inputs = system.B.shape
    if order > MOST_STATES and not system.is_exact:
        A, B = held(system._array("A"), system._array("B"), to_float(period._at(0)).real)
        return [PolyMatrix(A), PolyMatrix(B), system.C, system.D]
    M = as_stored(PolyMatrix.block([[system.A, system.B], [PolyMatrix.zeros(inputs, order + inputs)]])) * as_stored(
        period
    )
    if system.is_exact and (system.A**order).degree < 0:
        jump = sum((M**k * fmpq(1, factorial(k)) for k in range(order + 1)), M * 0)
        return [jump[:order, :order], jump[:order, order:], system.C, system.D]
    if not order:
        return [system.A, system.B, system.C, system.D]
    _inexact(system, period)
    A, B = _finite(exponential(M), order)
    return [PolyMatrix(A), PolyMatrix(B), system.C, system.D]


def _state_space(log: Log, system: StateSpace, period: Poly, method: str, dt: float | None) -> StateSpace:
    if method == "tustin":
        A, B, C, D = _tustin_matrices(system, period)
        reason = say("With $W = (I - A T/2)^{-1}$, they are $2W - I$, $T W B$, $C W$ and $D + C W B T/2$.")
    else:
        A, B, C, D = _held_matrices(system, period)
        reason = say("The held input is a further state that stays constant, so one exponential gives $A$ and $B$.")
    result = StateSpace(*(M._map(lambda p: p._in("z")) for M in (A, B, C, D)), variable="z", dt=dt)
    log.step(
        say("Form the matrices of one period."),
        reason,
        result,
        check=Claim(is_sampled_model, system, period, method, dt),
    )
    return result


@explainable
def sample(log: Log, system: Any, period: Any, method: str = "zoh") -> Any:
    """A continuous-time system in `z`, behind a zero-order hold or, with `method="tustin"`, by the trapezoid rule.

    A `PolyFraction` gives one with nothing cancelled, and a state-space model one with the same states. Another system
    gives its transfer matrix, without hidden modes. The result keeps the period as `.dt`. The hold is exact only for a
    chain of integrators; otherwise exact input gives an `InexactWarning`. A period so short that a fraction in floats
    cannot hold the poles gives a `NumericalWarning`. `invert_operator` goes on to `d`, but forgets `.dt`.

    >>> sample("1/s^2", "1/2"), sample("1/(s + 1)", 1, "tustin")
    ((1/8*z + 1/8)/(z^2 - 2*z + 1), (1/3*z + 1/3)/(z - 1/3))
    """
    check_choice(method, "method", ("zoh", "tustin"))
    require_own(system, "system")
    if period is True:
        raise InputError("True stands for a period that is not stated, and sampling needs one: give a number")
    system = system if isinstance(system, Value) else as_value(system, name="system")
    T = as_number(period, "period", getattr(period, "parameters", ()))
    system, period = alike(system, constant(T))
    if not is_real(T) or not (period.parameters or to_float(T).real > 0):
        raise InputError(f"the period must be positive; got {period}")
    if system.variable in ("z", "d"):
        raise InputError(f"the system is in {system.variable}, so it is sampled already")
    dt = None if period.parameters else to_float(T).real
    log.title(say("Sample ${}$ with the period $T = {}$.", system, period))
    if method == "zoh":
        require_buildable(system, "system")
    if isinstance(system, StateSpace) and not system.is_descriptor and system.D.degree < 1:
        return _state_space(log, system, period, method, dt)
    scalar, each = isinstance(system, Poly | PolyFraction), _hold if method == "zoh" else _tustin
    G = RationalMatrix(system) if scalar else transfer(system)
    if method == "zoh" and any(any(h.denominator._scalars[:-1]) for row in G.tolist() for h in row):
        _inexact(system, period)
    if scalar:
        return with_sampling_time(each(log, fraction_of(system.numerator, system.denominator), period), dt)
    claim = Claim(is_sampled_matrix, G, period, method)
    G = G._entrywise(lambda h: each(SILENT, h, period))
    log.step(
        say("Sample each entry."),
        say("Every input has its own hold, and all keep the same time."),
        Facts(G=G),
        check=claim,
    )
    return with_sampling_time(G, dt)
