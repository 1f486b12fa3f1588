"""Padé's approximation of a delay."""

from __future__ import annotations

from math import comb, factorial, perm

from flint import fmpq

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import Poly, from_scalars
from polylab.algebra.stored import as_stored
from polylab.design.identities.delay import annuls_middle_powers, is_delay_series, is_pade, is_truncated_product
from polylab.design.sampling.request import as_time
from polylab.errors import InputError
from polylab.notation.phrase import say
from polylab.solvers.counts import as_count
from polylab.solvers.explain import explainable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log

_HIGHEST_ORDER = 100


def read_pade(delay: object, order: object, numerator_degree: object) -> tuple[Poly, int, int]:
    """The delay, and the degrees of the numerator and of the denominator."""
    time = as_time(delay, "delay")
    if not time.parameters and time._at(0) < 0:
        raise InputError(f"a delay cannot be negative; got {time}")
    n = as_count(order, "order", _HIGHEST_ORDER)
    m = n if numerator_degree is None else as_count(numerator_degree, "numerator_degree", _HIGHEST_ORDER)
    if m > n:
        raise InputError(f"numerator_degree must not exceed the order {n}, or the fraction would be improper")
    return time, m, n


@explainable
def pade(log: Log, delay: object, order: int = 1, numerator_degree: int | None = None) -> PolyFraction:
    """The fraction of this order whose power series agrees with that of the delay `exp(-delay·s)` the furthest.

    Parameters
    ----------
    delay : number, text or an expression in parameters
        In seconds.
    order : int
        The degree of the denominator.
    numerator_degree : int, optional
        By default it is the order, and then the fraction is stable and has the gain 1 at every frequency. One less
        makes it strictly proper. Five or more less can make it unstable.

    Returns
    -------
    PolyFraction
        In `s`, and exact for an exact delay. The denominator is monic, unless the delay has parameters.

    Raises
    ------
    InputError
        If the delay is negative, or a degree is no whole number.

    See Also
    --------
    sample : takes a delay as it is.

    Examples
    --------
    >>> pade(2, 1), pade("1/2", 2)
    ((-s + 1)/(s + 1), (s^2 - 12*s + 48)/(s^2 + 12*s + 48))
    >>> pade(1, 2, numerator_degree=1)
    (-2*s + 6)/(s^2 + 4*s + 6)
    """
    time, m, n = read_pade(delay, order, numerator_degree)
    log.title(say(r"Approximate $\exp(-\tau s)$, with $\tau = {}$, by a fraction $b/a$ of order {}.", time, n))
    # A float is taken as it is stored, so that only what is shown or returned is rounded.
    tau = as_stored(time)._at(0)

    def shown(p: Poly) -> Poly:
        return p if time.is_exact else p.numeric()

    series = from_scalars(((-tau) ** k / factorial(k) for k in range(m + n + 1)), "s")
    a = from_scalars((tau**k * fmpq(comb(n, k), perm(m + n, k)) for k in range(n + 1)), "s")
    b = a._like((a * series)._scalars[: m + 1])
    if log:
        log.step(
            say("Write the series $f$ of the delay, up to the power {}.", m + n),
            say("With $a(0) = 1$, the fraction has {} free coefficients, so it can match as many terms.", m + n + 1),
            Facts(f=shown(series)),
            check=Claim(is_delay_series, time, m + n),
        )
        log.step(
            say("Choose $a$ so that $a f$ lacks the {} powers that follow the power {}.", n, m),
            say("The product is to equal $b$, which has no such powers. Each is a linear equation for $a$."),
            Facts(a=shown(a)),
            check=Claim(annuls_middle_powers, time, m, n),
        )
        log.step(
            say("Take $b$ as the product $a f$, up to the power {}.", m),
            say("Then $b/a$ differs from the delay only from the power {} on.", m + n + 1),
            Facts(b=shown(b)),
            check=Claim(is_truncated_product, series, a, m),
        )

    # With parameters, whole coefficients keep the fraction valid where the delay is zero.
    scale = fmpq(perm(m + n, n)) if time.parameters else 1 / a._lead
    result = fraction_of(shown(b * scale), shown(a * scale))
    log.step(
        say("Clear the fractions in $b/a$.") if time.parameters else say("Scale both so that $a$ is monic."),
        say("As $b(s) = a(-s)$, the gain is 1 at every frequency, and only the phase is approximate.")
        if m == n
        else say("The gain falls at high frequencies, unlike that of the delay, so the step response does not jump."),
        Facts(G=result),
        check=Claim(is_pade, time, m, n),
    )
    return result
