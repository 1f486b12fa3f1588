"""`expansion`: the power series of a system."""

from __future__ import annotations

import numpy as np

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import constant
from polylab.identities.basic import concerns
from polylab.identities.signals import first_power
from polylab.notation.phrase import say
from polylab.results.signals.series import Expansion, small_power
from polylab.solvers.counts import as_count
from polylab.solvers.explain import explainable
from polylab.steps.claim import Claim
from polylab.steps.log import Log
from polylab.systems.transforms.reading import Transform, read_transform
from polylab.textbook.signals.series import power_series

_MOST_TERMS = 2_000


def _start(transform: Transform) -> int:
    return min((first_power(h) for row in transform.stored.tolist() for h in row), default=0)


def is_expansion(transform: Transform, count: int, result: Expansion) -> bool:
    system = transform.shown[0, 0] if transform.is_scalar else transform.shown
    return len(result) == count and concerns({"system": system, "start": _start(transform)}, result)


@explainable
def expansion(log: Log, x: object, terms: int) -> Expansion:
    """The first terms of the power series in `1/s`, in `1/z` or in `d`, by long division.

    In discrete time the coefficients are the samples of the impulse response. In continuous time they are its direct
    term and its derivatives at time 0.

    Parameters
    ----------
    x : any description of a system, or its text
    terms : int
        How many coefficients are wanted. Those that are zero count too.

    Returns
    -------
    Expansion
        Its `.coefficients` are numbers, or matrices for several inputs or outputs. The first belongs to the power
        `.start`, which is 0 unless `x` is improper or not causal. Floats are rounded only once, at the end.

    Raises
    ------
    InputError
        If `terms` is no whole number.

    See Also
    --------
    partial_fractions : a formula for all terms.

    Examples
    --------
    >>> expansion("z/(z^2 - z - 1)", 6)
    z/(z^2 - z - 1) = z^-1 + z^-2 + 2*z^-3 + 3*z^-4 + 5*z^-5 + O(z^-6)
    >>> expansion("1/(1 - d/2)", 3).coefficients
    (1, 1/2, 1/4)
    >>> expansion("[1/s, 1/(s + 2)]", 3).coefficients
    ([0, 0], [1, 1], [0, -2])
    """
    transform = read_transform(x, cancel=False)
    count = as_count(terms, "terms", _MOST_TERMS)
    shown, stored = transform.shown, transform.stored
    system = shown[0, 0] if transform.is_scalar else shown
    is_rounded = not shown.is_exact
    start = _start(transform)
    log.title(say("Expand ${}$ in powers of ${}$.", system, small_power(shown.variable, 1)))

    series = {}
    for i, j in np.ndindex(shown.shape):
        if transform.is_scalar:
            series[i, j] = power_series(log, stored[i, j], start, count, is_rounded)
            continue
        action = say("That is the series of entry ({}, {}).", i + 1, j + 1)
        with log.nested(action, say("Each entry is divided by itself.")) as part:
            part.title(say("Expand entry ({}, {}), which is ${}$.", i + 1, j + 1, shown[i, j]))
            series[i, j] = power_series(part, stored[i, j], start, count, is_rounded)

    outputs, inputs = shown.shape
    matrices = [
        PolyMatrix._of(([constant(series[i, j]._at(power)) for j in range(inputs)] for i in range(outputs)), inputs)
        for power in range(count)
    ]
    result = Expansion(system, start, tuple(M.numeric() if is_rounded else M for M in matrices))
    if not transform.is_scalar:
        log.step(
            say("Gather the coefficients of each power into a matrix."),
            say("These are the Markov parameters, which every description of the system shares."),
            result,
            check=Claim(is_expansion, transform, count),
        )
    return result
