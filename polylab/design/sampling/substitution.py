"""Sampling by a rule of numerical integration, which puts a fraction in `z` for `s`."""

from __future__ import annotations

import numpy as np
from flint import fmpq, fmpq_mat

from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import from_numbers
from polylab.algebra.poly import constant
from polylab.algebra.stored import as_stored
from polylab.algebra.symbols import z
from polylab.design.identities.sampling import is_substituted
from polylab.design.sampling.request import Rule
from polylab.errors import InputError
from polylab.notation.phrase import Phrase, joined, say
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.equations import StateSpace

_REASONS = {
    fmpq(0): "This is Euler's rule, which integrates with the slope at the start of each period. A stable pole that "
    "is fast beside the period becomes unstable.",
    fmpq(1, 2): "This integrates by the trapezoid rule, and takes the left half-plane to the unit disc.",
    fmpq(1): "This is the backward difference, which integrates with the slope at the end of each period. Stable "
    "poles stay stable, and an unstable one may become so.",
}


def reason_for(rule: Rule) -> Phrase:
    assert rule.alpha is not None
    if rule.alpha not in _REASONS:
        weighted = r"This integrates with a mean of two slopes, in which the period's end has the weight $\alpha = {}$."
        return say(weighted, constant(rule.alpha))
    if rule.step == rule.period:
        return say(_REASONS[rule.alpha])
    prewarping = say(
        r"With $h = (2/\omega) \operatorname{tan}(\omega T/2) = {}$ in place of $T$, the frequency response is exact "
        r"at the chosen $\omega$.",
        rule.step,
    )
    return joined([say(_REASONS[rule.alpha]), prewarping])


def _lost_pole(rule: Rule) -> InputError:
    if not rule.alpha:
        return InputError("Euler's rule leaves an improper system not causal: use 'tustin' or 'backward_diff'")
    if rule.method == "tustin" and rule.step == rule.period:
        return InputError("Tustin's rule takes the pole at 2/T to infinity: choose another period")
    pole = 1 // (rule.step * rule.alpha)
    return InputError(f"this rule takes the pole at {pole} to infinity: choose another period")


def substituted_fraction(log: Log, system: PolyFraction, rule: Rule) -> PolyFraction:
    assert rule.alpha is not None
    # With the denominator of alpha cleared, Tustin's rule has its usual form.
    top = (z - 1) * rule.alpha.q
    bottom = rule.step * (z * rule.alpha + 1 - rule.alpha) * rule.alpha.q
    degree = max(p.degree for p in system._polys())
    b, a = (homogeneous(p._in("z"), top, bottom, degree) for p in (system.numerator, system.denominator))
    if a.degree < b.degree:
        raise _lost_pole(rule)
    result = fraction_of(b * (1 / a._lead), a.monic())
    log.step(
        say("Put ${}$ for $s$, and clear the denominators.", fraction_of(top, bottom)),
        reason_for(rule),
        Facts(G=result),
        check=Claim(is_substituted, system, rule),
    )
    return result


def _inverse(M: PolyMatrix) -> PolyMatrix | None:
    """Of an exact constant matrix; `None` if it is singular."""
    if not M._is_rational():
        return PolyMatrix(M.inverse()) if M.det() else None
    try:
        return from_numbers(fmpq_mat(M._coefficient(0)).inv().tolist(), M.shape[0])
    except ZeroDivisionError:
        return None


def substituted_matrices(system: StateSpace, rule: Rule) -> list[PolyMatrix]:
    """`A, B, C, D`. Floats are taken as they are stored, so that only the result is rounded."""
    model = as_stored(system)
    h = as_stored(rule.step)
    is_exact = system.is_exact and rule.step.is_exact
    identity = PolyMatrix.identity(system.order)
    W = _inverse(identity - model.A * h * rule.alpha)
    if W is None or (not is_exact and np.abs(np.linalg.eigvals(np.asarray(W))).max(initial=0) > 1e13):
        raise _lost_pole(rule)
    # As W = I + α h W A, this spares a product of long numbers.
    A = identity + ((W - identity) * (1 / rule.alpha) if rule.alpha else model.A * h)
    B = W @ model.B * h
    matrices = [A, B, model.C @ W, model.D + model.C @ B * rule.alpha]
    return matrices if is_exact else [M.numeric() for M in matrices]
