"""Sampling that keeps one response: to an impulse, to a step (the zero-order hold) or to a ramp (the first-order hold).

A delay is `N` whole periods less an advance `m`. The response is then sampled at `m, T + m, 2T + m` and so on, which is
the modified z-transform, and the result is divided by `z^N`.
"""

from __future__ import annotations

from math import factorial
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly

from polylab.algebra.convert import alike
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.balls import ball
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly, constant, from_scalars, monomial
from polylab.algebra.scalars import Scalar
from polylab.design.identities.sampling import has_sampled_poles, is_held, is_sampled_response
from polylab.design.sampling.exponentials import companion, held_matrices, in_enough_bits, is_power
from polylab.design.sampling.request import HOLDS, Delay, Rule
from polylab.notation.phrase import say
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log


class _Words(NamedTuple):
    response: str
    why: str
    series: str


_WORDS = {
    "impulse": _Words("impulse", "Each sample $u_k$ acts as an impulse of the area $T u_k$", "T y[k]"),
    "zoh": _Words("step", "A step passes the hold unchanged", "y[k] - y[k-1]"),
    "foh": _Words(
        "ramp",
        "This hold joins the samples by straight lines, and a ramp passes it unchanged",
        "(y[k+1] - 2 y[k] + y[k-1])/T",
    ),
}


def _sample_count(order: int, power: int) -> int:
    """As many as the numerator has coefficients. A straight line looks one sample ahead, which makes one more."""
    return order + max(power, 1)


def _numerator(a: list[Scalar], samples: list[Scalar], power: int, period: Scalar) -> list[Scalar]:
    """Of the system with the denominator `a` whose response starts with these samples. Lowest power first."""
    pulses = [period * sample for sample in samples]
    for _ in range(power):
        pulses = [(now - before) / period for now, before in zip(pulses, [0, *pulses], strict=False)]
    # The product of `a` with the series of the pulses, from its highest power down.
    falling = a[::-1]
    product = [sum(x * y for x, y in zip(falling, pulses[n::-1], strict=False)) for n in range(len(pulses))]
    return product[::-1]


def _of_integrators(system: PolyFraction, power: int, period: Poly, advance: Poly) -> list[list[Scalar]]:
    """Denominator, samples and numerator. The response is a polynomial in time, as `1/s^(k+1)` gives `t^k/k!`."""
    b, a = system.numerator, system.denominator
    T = period._at(0)
    degree = a.degree + power - 1
    response = b._like(b._at(degree - k) / (a._lead * factorial(k)) for k in range(degree + 1))
    samples = [response._value_at(T * k + advance._at(0)) for k in range(_sample_count(a.degree, power))]
    bottom = list((a._like([-1, 1]) ** a.degree)._scalars)
    return [bottom, samples, _numerator(bottom, samples, power, T)]


def _in_balls(system: PolyFraction, power: int, period: Poly, advance: Poly) -> list[list[acb]]:
    """Denominator, samples and numerator, from the free motion of the controller form of `b/(a s^power)`."""
    b, a = system.numerator, system.denominator
    T = ball(period._at(0))
    size = a.degree + power
    A = companion(a * monomial(1, power, a.variable))
    output = acb_mat([[ball(b._at(k)) / ball(a._lead) for k in range(size)]])
    jump = (A * T).exp()
    state = (A * ball(advance._at(0))).exp() * acb_mat([[0]] * (size - 1) + [[1]])
    samples = []
    for _ in range(_sample_count(a.degree, power)):
        samples.append((output * state)[0, 0])
        state = jump * state
    # The poles of the input, at z = 1, are not the system's.
    bottom = (jump.charpoly() // acb_poly([-1, 1]) ** power).coeffs()
    return [bottom, samples, _numerator(bottom, samples, power, T)]


def log_poles(log: Log, system: PolyFraction, period: Poly, a: Poly) -> None:
    log.step(
        say(r"Take each pole $\lambda$ to $\exp(\lambda T)$, as a root of the new denominator $a$."),
        say("That is the factor by which its mode grows in one period."),
        Facts(a=a),
        check=Claim(has_sampled_poles, system, period),
    )


def held_fraction(log: Log, system: PolyFraction, rule: Rule, advance: Poly) -> PolyFraction:
    """The fraction in `z` whose response is that of `system`, read `advance` after each sampling instant."""
    power = HOLDS[rule.method]
    problem = system, power, rule.period, advance
    if is_power(system.denominator):
        bottom, samples, top = _of_integrators(*problem)
    else:
        bottom, samples, top = in_enough_bits(lambda: _in_balls(*problem), system.is_real)
    b, a = alike(from_scalars(top, "z"), from_scalars(bottom, "z"))

    words = _WORDS[rule.method]
    times = "m, T + m, 2T + m" if advance else "0, T, 2T"
    log_poles(log, system, rule.period, a)
    log.step(
        say(f"Sample the {words.response} response at the times ${times}$ and so on."),
        say(f"{words.why}, so the sampled system must have these very values."),
        Facts(**{f"y_{k}": constant(value) for k, value in enumerate(samples)}),
        check=Claim(is_sampled_response, *problem),
    )
    log.step(
        say(f"Multiply $a$ by the series whose coefficient of $z^{{-k}}$ is ${words.series}$."),
        say("That series is the transfer function, so the product is its numerator."),
        Facts(b=b, a=a),
        check=Claim(is_held, *problem),
    )
    return fraction_of(b, a)


class _Motion(NamedTuple):
    """Over some time: the matrix of the free motion, and the states that a step and a ramp reach from rest."""

    free: PolyMatrix
    step: PolyMatrix
    ramp: PolyMatrix


def _motion(A: PolyMatrix, B: PolyMatrix, time: Poly, with_ramp: bool) -> _Motion:
    if not with_ramp:
        return _Motion(*held_matrices(A, B, time), B * 0)
    # The input becomes a state, which is driven by its own slope.
    order, inputs = B.shape
    larger = PolyMatrix.block([[A, B], [PolyMatrix.zeros(inputs, order + inputs)]])
    slope = PolyMatrix.block([[B * 0], [PolyMatrix.identity(inputs)]])
    free, forced = held_matrices(larger, slope, time)
    return _Motion(free[:order, :order], free[:order, order:], forced[:order, :])


class Weights(NamedTuple):
    """`x(k+1) = Φ x(k) + Σ state[j] u(k-j)` and `y(k) = C x(k) + Σ output[j] D u(k-j)`. The lag `j` may be -1."""

    transition: PolyMatrix
    state: dict[int, PolyMatrix]
    output: dict[int, Poly]


def held_weights(A: PolyMatrix, B: PolyMatrix, rule: Rule, delay: Delay) -> Weights:
    """A period falls into two parts. The next delayed sample arrives between them, `advance` before the end."""
    T = rule.period
    N, advance = delay
    one = constant(1)
    with_ramp = rule.method == "foh"
    whole = _motion(A, B, T, with_ramp)
    if advance:
        early = _motion(A, B, T - advance, with_ramp)
        late = _motion(A, B, advance, with_ramp)
        # What the input does in the first part moves on freely during the second.
        jump, step, ramp = (late.free @ M for M in (B, early.step, early.ramp))
        late_step, late_ramp = late.step, late.ramp
    else:
        jump, step, ramp = B, whole.step, whole.ramp
        late_step = late_ramp = B * 0

    if rule.method == "impulse":
        return Weights(whole.free, {N - 1: jump * T}, {})
    if rule.method == "zoh":
        return Weights(whole.free, {N: step, N - 1: late_step}, {N: one})
    # In each part the input runs along a line, whose slope is the difference of two samples over T.
    early_slope = (step * advance + ramp) * (one // T)
    late_slope = late_ramp * (one // T)
    state = {N: step - early_slope, N - 1: early_slope + late_step - late_slope, N - 2: late_slope}
    return Weights(whole.free, state, {N: one - advance // T, N - 1: advance // T})
