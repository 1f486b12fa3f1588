"""Sampling by matched poles and zeros: each root `λ` goes to `exp(λT)`, and the gain is kept at low frequencies."""

from __future__ import annotations

import numpy as np
from flint import acb, acb_mat, acb_poly, fmpq

from polylab.algebra.convert import alike
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.balls import ball
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.polynomial import from_numbers
from polylab.algebra.poly import Poly, constant, from_scalars, generator, monomial
from polylab.algebra.scalars import to_float
from polylab.algebra.symbols import z
from polylab.design.identities.sampling import has_matched_zeros, is_matched
from polylab.design.sampling.exponentials import companion, in_enough_bits, is_power
from polylab.design.sampling.holds import log_poles
from polylab.errors import InputError
from polylab.notation.phrase import joined, say
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log


def _added_zeros(system: PolyFraction) -> int:
    """All zeros at infinity go to `z = -1`, but for one, which leaves a period for computing the output."""
    return max(system.relative_degree - 1, 0) if system else 0


def _images(p: Poly, T: acb) -> tuple[acb_poly, acb]:
    """The monic polynomial with the roots `exp(λT)`, and the product of `(exp(λT) - 1)/λ`, in which 0 counts as `T`."""
    at_origin = next(power for power, c in enumerate(p._scalars) if c)
    rest = p // monomial(1, at_origin, p.variable)
    jump: acb_mat = (companion(rest) * T).exp()
    image = jump.charpoly()
    product = image(1) * ball(rest._lead) / ball(rest._at(0))
    return image * acb_poly([-1, 1]) ** at_origin, product * T**at_origin


def _in_balls(system: PolyFraction, period: Poly) -> tuple[acb_poly, acb_poly]:
    """Near `z = 1`, the factor `z - exp(λT)` is `s - λ` times `(exp(λT) - 1)/λ`, and the gain makes up for that."""
    b, a = system.numerator, system.denominator
    T = ball(period._at(0))
    bottom, below = _images(a, T)
    if not b:
        return acb_poly([]), bottom
    top, above = _images(b, T)
    gain = ball(b._lead) / ball(a._lead) * below / above
    return top * acb_poly([0.5, 0.5]) ** _added_zeros(system) * gain, bottom


def _require_gain_to_match(system: PolyFraction, period: Poly) -> None:
    """A root at a multiple of the sampling frequency goes to `z = 1`, where the gain is then zero or infinite."""
    for noun, p in (("zero", system.numerator), ("pole", system.denominator)):
        turns = np.roots(p._array()[::-1]) * to_float(period._at(0)) / (2j * np.pi) if p else np.zeros(0)
        whole = np.round(turns.real)
        if ((whole != 0) & (np.abs(turns - whole) < 1e-9 * np.abs(whole))).any():
            raise InputError(
                f"a {noun} at a multiple of the sampling frequency goes to z = 1, so the gain at low frequencies "
                "cannot be matched: take a shorter period"
            )


def _matched(system: PolyFraction, period: Poly, *, in_delta: bool = False) -> list[Poly]:
    """Numerator and denominator, in `z` or else in `δ = (z - 1)/T`."""
    b, a = system.numerator, system.denominator
    if is_power(b) and is_power(a):
        gain = constant(b._lead / a._lead) * period ** (system.relative_degree if b else 0)
        top = gain * (z - 1) ** max(b.degree, 0) * ((z + 1) * fmpq(1, 2)) ** _added_zeros(system)
        parts = alike(top, (z - 1) ** a.degree)
        return [p(1 + period * generator("z")) for p in parts] if in_delta else parts

    _require_gain_to_match(system, period)

    def coefficients() -> list[list[acb]]:
        argument = acb_poly([1, ball(period._at(0))] if in_delta else [0, 1])
        return [p(argument).coeffs() for p in _in_balls(system, period)]

    return [from_scalars(part, "z", numeric=True) for part in in_enough_bits(coefficients, system.is_real)]


def matched_fraction(log: Log, system: PolyFraction, period: Poly) -> PolyFraction:
    b, a = _matched(system, period)
    log_poles(log, system, period, a)
    approximation = say("For zeros that rule is only an approximation, which is good if the period is short.")
    at_infinity = say(
        "The zeros at infinity go to $z = -1$, the highest frequency that samples can hold. One of the {} is left "
        "out, so that the output does not need the input of the same instant.",
        system.relative_degree,
    )
    log.step(
        say("Do the same with the zeros, as roots of $b$."),
        joined([approximation, at_infinity]) if _added_zeros(system) else approximation,
        Facts(b=b.monic()),
        check=Claim(has_matched_zeros, system, period),
    )
    log.step(
        say("Multiply $b$ by the gain ${}$.", constant(b._lead)),
        say("Then both systems agree at low frequencies, where $s$ is about $(z - 1)/T$."),
        Facts(b=b, a=a),
        check=Claim(is_matched, system, period),
    )
    return fraction_of(b, a)


def _realized(system: PolyFraction, period: Poly) -> list[PolyMatrix]:
    """The controller form in `δ = (z - 1)/T`. Unlike that in `z`, it holds poles that crowd around 1."""
    b, a = _matched(system, period, in_delta=True)
    direct, rest = divmod(b * (1 / a._lead), a.monic())
    order = a.degree
    shift = [[int(j == i + 1) for j in range(order)] for i in range(order - 1)]
    last = [[-c for c in a.monic()._scalars[:-1]]] if order else []
    return [
        PolyMatrix.identity(order) + from_numbers([*shift, *last], order) * period,
        from_numbers(([int(i == order - 1)] for i in range(order)), 1) * period,
        from_numbers([[rest._at(power) for power in range(order)]], order),
        from_numbers([[direct._at(0)]], 1),
    ]


def matched_matrices(G: RationalMatrix, period: Poly) -> list[PolyMatrix]:
    """`A, B, C, D` with a block of states for each entry, as the entries no longer share their modes once matched."""
    outputs, inputs = G.shape
    places = [(i, j) for i in range(outputs) for j in range(inputs)]
    blocks = [_realized(G[place], period) for place in places]
    A, B, C, D = (PolyMatrix.diagonal([block[n] for block in blocks]) for n in range(4))
    fan_out = from_numbers(([int(j == k) for k in range(inputs)] for _, j in places), inputs)
    add_up = from_numbers(([int(i == k) for i, _ in places] for k in range(outputs)), len(places))
    return [A, B @ fan_out, add_up @ C, add_up @ D @ fan_out]
