"""`partial_fractions`: a system as a sum of simple terms, and its impulse response as a formula."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from polylab.algebra.convert import check_choice, require_numbers
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.stored import as_stored
from polylab.errors import InexactWarning, NumericalWarning, warn
from polylab.identities.basic import agrees, concerns
from polylab.identities.scalar.divisibility import is_same_fraction
from polylab.notation.phrase import say
from polylab.results.signals.closed_form import ClosedForm
from polylab.results.signals.partial import Factored, MatrixPartialFractions, PartialFractions
from polylab.solvers.explain import explainable
from polylab.solvers.structure import poles
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.transforms.factors import Factors, exact_factors, rounded_factors
from polylab.systems.transforms.reading import Transform, read_transform
from polylab.textbook.signals.partial import cover_up
from polylab.textbook.signals.table import look_up

_TRUSTED = 1e-7


class _Entry(NamedTuple):
    shown: PolyFraction
    stored: PolyFraction
    lowest: PolyFraction
    """In lowest terms. It is in floats just if its roots are to be found from floats."""


def _read_entry(transform: Transform, i: int, j: int) -> _Entry:
    shown, stored = transform.shown[i, j], transform.stored[i, j]
    if transform.is_model_in_floats:
        return _Entry(shown, stored, stored)
    common, b, a = cofactors(shown.numerator, shown.denominator)
    return _Entry(shown, stored, fraction_of(b, a) if common.degree > 0 else shown)


def _time_name(transform: Transform) -> str:
    """`t`, or `k` for samples, unless a parameter has that name."""
    variable = transform.shown.variable
    taken = {variable, *transform.shown.parameters}
    usual = ("k", "n") if variable in ("z", "d") else ("t", "tau")
    names = [*usual, *(f"{usual[0]}{number}" for number in range(len(taken)))]
    return next(name for name in names if name not in taken)


def is_cancelled(h: PolyFraction, found: PolyFraction) -> bool:
    b, a = found.numerator, found.denominator
    return is_same_fraction(h, b, a) and cofactors(b, a).gcd.degree == 0


def is_factored(h: PolyFraction, found: Factored) -> bool:
    """Both parts are those of `h` over one constant, and no factor has more than two roots."""
    product = Factored(found.numerator, tuple((as_stored(f), power) for f, power in found.factors)).denominator
    scale = as_stored(h.denominator)._lead / product._lead
    are_small = all(factor.degree in (1, 2) for factor, _ in found.factors)
    if not are_small or not agrees(h.numerator, found.numerator * scale):
        return False
    return agrees(h.denominator, (product * scale) if found.numerator.is_exact else (product * scale).numeric())


def is_expanded(shown: PolyFraction, stored: PolyFraction, result: PartialFractions) -> bool:
    return isinstance(result, PartialFractions) and concerns({"fraction": shown, "_stored": stored}, result)


def are_partial_fractions(transform: Transform, result: PartialFractions | MatrixPartialFractions) -> bool:
    shown, stored = transform.shown, transform.stored
    if isinstance(result, PartialFractions):
        return transform.is_scalar and is_expanded(shown[0, 0], stored[0, 0], result)
    if transform.is_scalar or result.shape != shown.shape or len(result._flat()) != shown.shape[0] * shown.shape[1]:
        return False
    return all(is_expanded(shown[place], stored[place], result[place]) for place in np.ndindex(shown.shape))


def _factored(log: Log, entry: _Entry, factors: Factors, is_rounded: bool) -> Factored:
    lowest = entry.lowest if entry.shown.is_exact else entry.lowest.numeric()
    lost = entry.shown.denominator.degree - lowest.denominator.degree
    if lost and lowest:
        log.step(
            say("Cancel the common factor of the numerator and the denominator."),
            say("Its roots are no poles, so they add nothing to the response."),
            Facts(H=lowest),
            check=Claim(is_cancelled, entry.shown),
        )
    b, a = as_stored(entry.lowest)._polys()
    log.assume_nonzero(a._lead)
    H = Factored(b * (Factored(b, factors).denominator._lead / a._lead), factors)
    if log and factors:
        has_pairs = any(factor.degree == 2 for factor, _ in factors)
        pairs = " A complex pair stays together as one quadratic, so that all numbers are real." if has_pairs else ""
        log.step(
            say("Factor the denominator."),
            say("Each power of each factor gets a term of its own.{}", pairs),
            Facts(H=H.numeric() if is_rounded else H),
            check=Claim(is_factored, lowest),
        )
    return H


def _expand(log: Log, entry: _Entry, factors: Factors, variable: str, silence: ClosedForm) -> PartialFractions:
    is_rounded = silence._is_rounded
    parts = cover_up(log, _factored(log, entry, factors, is_rounded), variable, is_rounded)
    response = look_up(log, parts, variable, silence)
    polynomial, terms = parts
    if is_rounded:
        polynomial = polynomial.numeric()
        terms = [term.numeric() for term in terms]
    result = PartialFractions(entry.shown, polynomial, tuple(terms), response, entry.stored)
    log.step(
        say("Add up the terms, and their signals."),
        say("The transform is linear, so the signal of a sum is the sum of the signals."),
        result,
        check=Claim(is_expanded, entry.shown, entry.stored),
    )
    return result


def _factors(transform: Transform, entries: list[_Entry], keep_pairs: bool) -> tuple[list[Factors], bool]:
    """Those of each entry, and whether they are rounded. If one entry needs floats, all get them."""
    denominators = [entry.lowest.denominator for entry in entries]
    if transform.shown.is_exact:
        exact = [exact_factors(a, keep_pairs) for a in denominators]
        if None not in exact:
            return [factors for factors in exact if factors is not None], False
        require_numbers(transform.shown, "a pole is no rational function of the parameters, so its formula")
        warn("Some poles are irrational, so the partial fractions are in floating point.", InexactWarning)
    known: Array | None = poles(transform.given) if transform.is_model_in_floats else None
    return [rounded_factors(a, keep_pairs, known) for a in denominators], True


def _warn_unless_accurate(result: PartialFractions | MatrixPartialFractions) -> None:
    error = result.residual
    if error > _TRUSTED:
        warn(
            f"These terms add up to the fraction only to a relative {error:.1e}: its poles lie so close together that "
            "floats cannot hold them, or very large terms cancel. Exact rational poles avoid that.",
            NumericalWarning,
        )


@explainable
def partial_fractions(log: Log, x: object, over: str = "reals") -> PartialFractions | MatrixPartialFractions:
    """A fraction as a polynomial plus terms `numerator/factor^power`, and the signal whose transform it is.

    That signal is the impulse response. For the step response, expand `x/s`, or `x·z/(z - 1)`.

    Parameters
    ----------
    x : any description of a system, or its text
    over : {"reals", "complex"}
        Over the reals, a complex pair of poles stays one quadratic factor, and gives a damped sine and cosine.

    Returns
    -------
    PartialFractions
        With `.polynomial`, `.terms` and `.response`. The response shows as a formula in `t`, or in `k` for `z` and
        `d`, and can be called on times. As in the tables, a term in `z` has a factor `z`, and a factor in `d` starts
        with 1. For several inputs or outputs the numerators are matrices, and `result[i, j]` is that of one entry.

    Raises
    ------
    InputError
        If there are parameters, and a factor of the denominator is neither linear nor quadratic in the variable.

    Warns
    -----
    InexactWarning
        If exact input has an irrational pole, other than a complex pair with a rational quadratic.
    NumericalWarning
        If the terms in floats do not add up to the fraction to a relative 1e-7.

    See Also
    --------
    expansion : the first terms of the power series.
    impulse_response : the values alone.

    Examples
    --------
    >>> found = partial_fractions("(s + 3)/(s^2 + 3s + 2)")
    >>> found.terms, found.response, found.response(0)
    ((2/(s + 1), -1/(s + 2)), 2*exp(-t) - exp(-2*t), 1.0)
    >>> partial_fractions("5/(s (s^2 + 2s + 5))").response
    1 - exp(-t)*cos(2*t) - 1/2*exp(-t)*sin(2*t)
    >>> partial_fractions("1/(z - 1/2)")
    1/(z - 1/2) = -2 + 2*z/(z - 1/2)
    h[k] = -2*δ[k] + 2*(1/2)^k   (k ≥ 0)
    >>> partial_fractions("[1/s, 1/(s^2 + s)]").terms
    ([1, 1]/s, [0, -1]/(s + 1))
    """
    check_choice(over, "over", ("reals", "complex"))
    transform = read_transform(x, cancel=True)
    shape, variable = transform.shown.shape, transform.shown.variable
    entries = [_read_entry(transform, i, j) for i, j in np.ndindex(shape)]
    factors, is_rounded = _factors(transform, entries, keep_pairs=over == "reals")
    silence = ClosedForm((), (), variable in ("z", "d"), _time_name(transform), is_rounded, transform.shown.is_real)
    log.title(
        say("Expand $H = {}$ in partial fractions.", entries[0].shown if transform.is_scalar else transform.shown)
    )

    result: PartialFractions | MatrixPartialFractions
    if transform.is_scalar:
        result = _expand(log, entries[0], factors[0], variable, silence)
    else:
        rows: list[list[PartialFractions]] = [[] for _ in range(shape[0])]
        for (i, j), entry, own in zip(np.ndindex(shape), entries, factors, strict=True):
            action = say("That is entry ({}, {}).", i + 1, j + 1)
            with log.nested(action, say("Each entry is expanded by itself.")) as part:
                part.title(say("Expand entry ({}, {}), $H = {}$.", i + 1, j + 1, entry.shown))
                rows[i].append(_expand(part, entry, own, variable, silence))
        result = MatrixPartialFractions(tuple(map(tuple, rows)), shape)
        log.step(
            say("Gather the numerators over each denominator into a matrix."),
            say("The matrix at a simple pole is its residue, whose rank tells how many states have that pole."),
            result,
            check=Claim(are_partial_fractions, transform),
        )
    if is_rounded:
        _warn_unless_accurate(result)
    return result
