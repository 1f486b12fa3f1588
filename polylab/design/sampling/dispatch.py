"""`sample`: what each method asks of a system, and the way that each kind of system takes."""

from __future__ import annotations

from typing import Any, TypeGuard

from polylab.algebra.convert import require_numbers
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.poly import Poly, constant
from polylab.algebra.symbols import z
from polylab.algebra.value import Value
from polylab.design.identities.sampling import is_delayed, is_sampled_matrix
from polylab.design.plants import can_be_built
from polylab.design.sampling.exponentials import is_nilpotent, is_power, warn_if_crowded
from polylab.design.sampling.holds import held_fraction
from polylab.design.sampling.matching import matched_fraction
from polylab.design.sampling.models import entries_of, input_delays, sampled_model
from polylab.design.sampling.request import HOLDS, Delay, Rule, read_request
from polylab.design.sampling.substitution import substituted_fraction
from polylab.errors import InexactWarning, InputError, warn
from polylab.identities.basic import restates
from polylab.notation.phrase import say
from polylab.solvers.explain import explainable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems.ecosystem import with_sampling_time
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import transfer


def stays_a_model(system: Value) -> TypeGuard[StateSpace]:
    return isinstance(system, StateSpace) and not system.is_descriptor and system.D.degree < 1


def as_entries(system: Value) -> RationalMatrix:
    """A fraction stays as it is written."""
    return RationalMatrix(system) if isinstance(system, Poly | PolyFraction) else transfer(system)


def _has_direct_term(system: StateSpace | RationalMatrix) -> bool:
    if isinstance(system, StateSpace):
        return bool(system.D)
    return any(h and h.relative_degree < 1 for row in system.tolist() for h in row)


def _takes_exponentials(system: StateSpace | RationalMatrix, rule: Rule) -> bool:
    """Of roots other than 0. The system is exact."""
    if rule.method == "matched":
        G = entries_of(system) if isinstance(system, StateSpace) else system
        return not all(map(is_power, G._polys()))
    if rule.method not in HOLDS:
        return False
    if isinstance(system, StateSpace):
        return not is_nilpotent(system.A)
    return not all(is_power(h.denominator) for row in system.tolist() for h in row)


def _admit(system: StateSpace | RationalMatrix, rule: Rule) -> None:
    """Refuse what the method cannot do, and tell if exact input will give floats."""
    if rule.method == "impulse" and _has_direct_term(system):
        raise InputError(
            "the method 'impulse' needs a strictly proper system: a direct term passes the impulse on, and an impulse "
            "cannot be sampled"
        )
    if not system.is_exact:
        return
    if not rule.step.is_exact:
        require_numbers(system, "prewarping")
        warn("Prewarping takes a tangent, so the result is in floating point.", InexactWarning)
    elif _takes_exponentials(system, rule):
        for value in (system, rule.period):
            require_numbers(value, "the exponential of a pole")
        roots = "poles and zeros" if rule.method == "matched" else "poles"
        warn(f"Sampling takes exponentials of the {roots}, so the result is in floating point.", InexactWarning)


def _sampled_fraction(log: Log, system: PolyFraction, rule: Rule, delay: Delay) -> PolyFraction:
    if delay.advance:
        whole = constant(delay.whole)
        log.step(
            say("Write the delay ${}$ as $N T - m$, with $N$ whole periods.", whole * rule.period - delay.advance),
            say(
                "Whole periods are powers of $1/z$. They delay by $m$ too much, so the response is read that much "
                "later: this is the modified z-transform."
            ),
            Facts(N=whole, m=delay.advance),
            check=Claim(restates, whole, delay.advance),
        )
    if rule.method in HOLDS:
        G = held_fraction(log, system, rule, delay.advance)
    elif rule.method == "matched":
        G = matched_fraction(log, system, rule.period)
    else:
        G = substituted_fraction(log, system, rule)
    if not G.is_exact:
        warn_if_crowded(system, rule.period)
    if not delay.whole or not G:
        return G
    # The transform of an impulse response starts with a factor z, which is no zero of the delayed system.
    shared = z if rule.method == "impulse" else z**0
    result = fraction_of(G.numerator // shared, G.denominator * (z**delay.whole // shared))
    log.step(
        say("Divide by ${}$.", z**delay.whole),
        say("A delay of one period is a factor $1/z$."),
        Facts(G=result),
        check=Claim(is_delayed, G, delay.whole),
    )
    return result


@explainable
def sample(
    log: Log,
    system: object,
    period: object,
    method: str = "zoh",
    alpha: object = None,
    prewarp_frequency: object = None,
    *,
    delay: object = 0,
) -> Any:
    """A continuous-time system in `z`: by default, as a computer sees it through a zero-order hold.

    Parameters
    ----------
    system : any description of a system, or its text
    period : number
        The sampling period `T`, in seconds.
    method : str
        In any letter case.

        - "zoh", "foh" and "impulse" keep the response to a step, to a ramp and to an impulse. The first-order hold
          joins the samples by straight lines, and an impulse has the area `T`.
        - "matched" takes each pole and zero `λ` to `exp(λT)`, and all zeros at infinity but one to -1. It keeps the
          gain at low frequencies.
        - "tustin" or "bilinear", "euler" or "forward_diff", "backward_diff" and "gbt" put
          `(z - 1)/(T (α z + 1 - α))` for `s`, where `α` is 1/2, 0, 1 and `alpha`.
    alpha : number, optional
        For "gbt", from 0 to 1.
    prewarp_frequency : number, optional
        For "tustin": the frequency, in rad/s, at which the frequency response is to be exact.
    delay : number, list or matrix, optional
        In seconds: one for all inputs, one for each input, or one for each entry of a transfer matrix. With "zoh",
        "foh" and "impulse" it need not be a whole number of periods.

    Returns
    -------
    PolyFraction, StateSpace or RationalMatrix
        With the period as `.dt`. A fraction gives one with nothing cancelled. A state-space model gives one, in which
        further states remember a delayed input. Another system gives its transfer matrix, without hidden modes.

    Raises
    ------
    InputError
        If the method cannot take this system or this delay.

    Warns
    -----
    InexactWarning
        If exact input needs an exponential or a tangent. Chains of integrators and the substitutions stay exact.
    NumericalWarning
        If the period is so short that a fraction in floats cannot hold the poles.

    See Also
    --------
    pade : a delay as a fraction in `s`.
    invert_operator : from `z` to `d`.

    Examples
    --------
    >>> sample("1/s^2", "1/2"), sample("1/(s + 1)", 1, "tustin")
    ((1/8*z + 1/8)/(z^2 - 2*z + 1), (1/3*z + 1/3)/(z - 1/3))
    >>> sample("1/s", 1, delay="5/4")
    (3/4*z + 1/4)/(z^3 - z^2)
    """
    given, rule, delays = read_request(system, period, method, alpha, prewarp_frequency, delay)
    log.title(say("Sample ${}$ with the period $T = {}$.", given, rule.period))
    if rule.alpha is None and not can_be_built(given):
        raise InputError("the system is improper, so only 'tustin' or 'backward_diff' can sample it")
    if stays_a_model(given):
        _admit(given, rule)
        return sampled_model(log, given, rule, input_delays(given, rule, delays))

    G = as_entries(given)
    _admit(G, rule)
    if isinstance(given, Poly | PolyFraction):
        return with_sampling_time(_sampled_fraction(log, G[0, 0], rule, delays[0][0]), rule.dt)
    outputs, inputs = G.shape
    rows = ([_sampled_fraction(SILENT, G[i, j], rule, delays[i][j]) for j in range(inputs)] for i in range(outputs))
    result = RationalMatrix._of(rows, inputs)
    log.step(
        say("Sample each entry."),
        say("Each input is treated by itself, and all keep the same time."),
        Facts(G=result),
        check=Claim(is_sampled_matrix, G, rule, delays),
    )
    return with_sampling_time(result, rule.dt)
