"""From continuous time to discrete time: the zero-order hold, and Tustin's rule."""

from __future__ import annotations

from math import factorial
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, ctx, fmpq

from polylab.algebra.convert import alike, as_number, check_choice, require_numbers
from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_value
from polylab.algebra.poly import Poly, constant, from_scalars
from polylab.algebra.scalars import is_real, to_float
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
from polylab.solvers.explain import explainable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems.ecosystem import with_sampling_time
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import transfer

_PRECISIONS = (256, 1024, 4096)
"""Bits. With fast sampling the numerator is a small difference of large terms, which floats would lose."""


def _inexact(system: Value, period: Poly) -> None:
    for value in (system, period):
        require_numbers(value, "the exponential of a pole")
    if system.is_exact:
        warn("Sampling takes exponentials of the poles, so the result is in floating point.", InexactWarning)


def _ball(scalar: Any) -> acb:
    parts = (scalar, 0) if isinstance(scalar, fmpq) else (scalar.real, scalar.imag)
    return acb(arb(parts[0]), arb(parts[1]))


def _numerator(a: list[Any], steps: list[Any]) -> list[Any]:
    """Of the system with denominator `a` whose step response starts with `steps`. Lowest power first."""
    pulses = [now - before for now, before in zip(steps, [0, *steps], strict=False)]
    return [sum(x * pulse for x, pulse in zip(a[power:], pulses, strict=False)) for power in range(len(a))]


def _held_in_balls(b: Poly, a: Poly, period: Poly) -> list[list[Any]]:
    """Denominator, step response and numerator, from the controller form with the held input as one more state."""
    order = a.degree
    for precision in _PRECISIONS:
        with ctx.workprec(precision):
            row = [_ball(c) / _ball(a._lead) for c in a._scalars]
            top = [_ball(b._at(power)) / _ball(a._lead) for power in range(order + 1)]
            output = [x - top[-1] * y for x, y in zip(top[:-1], row, strict=False)] + top[-1:]
            M = [[int(j == i + 1) for j in range(order + 1)] for i in range(order - 1)]
            jump = (acb_mat([*M, [*(-x for x in row[:-1]), 1], [0] * (order + 1)]) * _ball(period._at(0))).exp()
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


def held(A: Array, B: Array, step: float) -> tuple[Array, Array]:
    """`A` and `B` for one step with a constant input. Balancing keeps the small entries of a badly scaled model."""
    from scipy.linalg import expm, matrix_balance

    M = np.block([[A, B], [np.zeros((B.shape[1], len(A) + B.shape[1]))]]) * step
    with np.errstate(over="ignore", invalid="ignore"):
        M, (scale, _) = matrix_balance(M, permute=False, separate=True)
        jump = expm(M) * scale[:, None] / scale
    if not np.isfinite(jump).all():
        raise InputError("an unstable pole grows beyond the range of floats in one step")
    return jump[: len(A), : len(A)], jump[: len(A), len(A) :]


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


def _state_space(log: Log, system: StateSpace, period: Poly, method: str, dt: float | None) -> StateSpace:
    A, B, C, D = system.A, system.B, system.C, system.D
    order, identity = system.order, PolyMatrix.identity(system.order)
    if method == "tustin":
        if not (half := identity - A * (period / 2).numerator).det():
            raise InputError("Tustin's rule takes the pole at 2/T to infinity: choose another period")
        W = PolyMatrix(half.inverse())
        A, B, C, D = 2 * W - identity, W @ B * period, C @ W, D + C @ W @ B * (period / 2).numerator
        reason = say("With $W = (I - A T/2)^{-1}$, they are $2W - I$, $T W B$, $C W$ and $D + C W B T/2$.")
    else:
        M = PolyMatrix.block([[A, B], [PolyMatrix.zeros(B.shape[1], order + B.shape[1])]]) * period
        if system.is_exact and (A**order).degree < 0:
            jump = sum((M**k * fmpq(1, factorial(k)) for k in range(order + 1)), M * 0)
            A, B = jump[:order, :order], jump[:order, order:]
        elif order:
            _inexact(system, period)
            A, B = map(PolyMatrix, held(system._array("A"), system._array("B"), to_float(period._at(0)).real))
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
