"""The table of transforms: the signal that belongs to each partial fraction."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby
from math import comb

from flint import fmpq

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.scalars import Scalar
from polylab.identities.signals import in_z
from polylab.notation import printing
from polylab.notation.phrase import Phrase, joined, say
from polylab.results.signals.closed_form import ClosedForm, Impulse, Mode, centre_and_square
from polylab.results.signals.partial import Term, summands
from polylab.steps.claim import Claim
from polylab.steps.log import Log
from polylab.textbook.signals.identities import is_signal_of
from polylab.textbook.signals.partial import Parts, quotient_at_roots

# A number such as λ^2 or 1/λ, where λ is a root of the factor, is held as a polynomial in λ modulo that factor.


def _taylor(p: Poly, factor: Poly, count: int) -> list[Poly]:
    """The first coefficients of `p` around a root of the factor."""
    coefficients = []
    for n in range(1, count + 1):
        coefficients.append(p % factor)
        p = p.derivative() // n
    return coefficients


def _laurent(top: Poly, factor: Poly, power: int) -> list[Poly]:
    """The coefficients of `1/(s - λ)`, `1/(s - λ)²` and so on in `top/factor^power`, for a root `λ`."""
    series = _taylor(top, factor, power)
    if factor.degree == 2:
        # The other root gives the binomial series of (gap + (s - λ))^-power, and the gap between the roots is f'(λ).
        gap = factor.derivative()
        binomial = [
            quotient_at_roots(constant((-1) ** n * comb(power + n - 1, n)), gap ** (power + n), factor)
            for n in range(power)
        ]
        series = [sum(series[n - i] * binomial[i] for i in range(n + 1)) % factor for n in range(power)]
    return series[::-1]


def _mode(top: Poly, factor: Poly, power: int, time: Poly, is_discrete: bool) -> Mode:
    """Of `top/factor^power`, or in discrete time of `z` times that. The factor is monic."""
    sigma, square = centre_and_square(factor)
    root = generator(factor.variable)
    cosine = sine = time * 0
    shape = time**0
    for n, residue in enumerate(_laurent(top, factor, power)):
        # 1/(s - λ)^(n+1) is the transform of shape·exp(λt), and z/(z - λ)^(n+1) that of shape·λ^(k-n).
        weight = quotient_at_roots(residue, root**n, factor) if is_discrete else residue
        real_part: Scalar = weight._value_at(sigma)
        # The two roots of a pair give conjugate signals, whose sum is twice the real part.
        cosine += shape * real_part * factor.degree
        sine -= shape * weight._at(1) * square * 2
        shape *= (time - n if is_discrete else time) * fmpq(1, n + 1)
    return Mode(factor, cosine, sine)


def _mode_of(terms: list[Term[Poly]], time: Poly) -> Mode:
    """The terms have one factor, and the first has its highest power."""
    factor, power = terms[0].factor, terms[0].power
    top = sum((term.numerator * factor ** (power - term.power) for term in terms), constant(0))
    if factor.variable not in ("z", "d"):
        return _mode(top, factor, power, time, is_discrete=False)
    forward: PolyFraction = in_z(fraction_of(top, factor**power))
    in_forward = factor.reversed()._in("z") if factor.variable == "d" else factor
    return _mode(forward.numerator // generator("z"), in_forward, power, time, is_discrete=True)


def _impulses(polynomial: Poly, at_origin: list[Term[Poly]], variable: str) -> tuple[Impulse, ...]:
    powers = {power: constant(c) for power, c in enumerate(polynomial._scalars) if c}
    powers |= {-term.power: term.numerator for term in at_origin}
    # A delay by one sample is d, and is 1/z.
    sign = -1 if variable == "z" else 1
    return tuple(Impulse(order, powers[sign * order]) for order in sorted(sign * power for power in powers))


_IMPULSES = {
    "s": r"The constant 1 is the transform of the impulse $\delta(t)$, and each factor $s$ takes a derivative of it.",
    "z": r"The constant 1 is the transform of the unit pulse $\delta[k]$, and each factor $1/z$ delays it by a sample.",
    "d": r"The constant 1 is the transform of the unit pulse $\delta[k]$, and each factor $d$ delays it by a sample.",
}
_SINGLE = {
    "s": r"$1/(s - p)$ is the transform of $\exp(p t)$.",
    "z": "$z/(z - p)$ is the transform of $p^k$.",
    "d": "$1/(1 - p d)$ is the transform of $p^k$.",
}
_PAIR = (
    r"Complete the square, $(s - \sigma)^2 + \omega^2$, with $\sigma = {}$ and $\omega^2 = {}$. Over it, $s - \sigma$ "
    r"is the transform of $\exp(\sigma t) \cos(\omega t)$, and $\omega$ that of $\exp(\sigma t) \sin(\omega t)$."
)
_SAMPLED_PAIR = (
    r"In $z$ the poles are $\sigma \pm i \omega$, with $\sigma = {}$ and $\omega^2 = {}$, of size $\rho$ and angle "
    r"$\theta$. Over $(z - \sigma)^2 + \omega^2$, $z (z - \sigma)$ is the transform of $\rho^k \cos(\theta k)$, and "
    r"$\omega z$ that of $\rho^k \sin(\theta k)$."
)
_REPEATED = {
    "s": r"A repeated pole brings powers of time: $n!/(s - p)^{(n + 1)}$ gives $t^n \exp(p t)$.",
    "z": "A repeated pole brings powers of time: $p z/(z - p)^2$ gives $k p^k$.",
    "d": "A repeated pole brings powers of time: $1/(1 - p d)^2$ gives $(k + 1) p^k$.",
}


def _reason(mode: Mode, is_repeated: bool, kind: str, is_rounded: bool) -> Phrase:
    if mode.factor.degree == 1:
        rule = say(_SINGLE[kind])
    else:
        numbers = [constant(x).numeric() if is_rounded else constant(x) for x in centre_and_square(mode.factor)]
        rule = say(_PAIR if kind == "s" else _SAMPLED_PAIR, *numbers)
    return joined([rule, say(_REPEATED[kind])]) if is_repeated else rule


def look_up(log: Log, parts: Parts, variable: str, silence: ClosedForm) -> ClosedForm:
    """The signal whose transform is the sum of the parts. `silence` is the zero signal of the kind that is wanted."""
    kind = variable if silence.is_discrete else "s"
    time = generator(silence._time)
    nothing = parts.polynomial * 0

    def show(polynomial: Poly, terms: list[Term[Poly]], reason: Phrase, signal: ClosedForm) -> None:
        if silence._is_rounded:
            transform = summands(polynomial.numeric(), [term.numeric() for term in terms])
        else:
            transform = summands(polynomial, terms)
        action = say("Look up the signal of ${}$.", printing.total(transform))
        log.step(action, reason, signal, check=Claim(is_signal_of, polynomial, terms, variable))

    # In discrete time, a pole at the origin is a shift and not a mode.
    shifts = [term for term in parts.terms if silence.is_discrete and not term.factor._at(0)]
    impulses = _impulses(parts.polynomial, shifts, variable)
    if log and impulses:
        show(parts.polynomial, shifts, say(_IMPULSES[kind]), replace(silence, impulses=impulses))
    modes = []
    for _, group in groupby((term for term in parts.terms if term not in shifts), key=lambda term: term.factor):
        terms = list(group)
        mode = _mode_of(terms, time)
        modes.append(mode)
        if log:
            if mode.factor.degree == 2:
                log.assume_nonzero(centre_and_square(mode.factor)[1])
            if silence.is_discrete and terms[0].power > 1:
                log.assume_nonzero(mode.factor._at(0))
            reason = _reason(mode, terms[0].power > 1, kind, silence._is_rounded)
            show(nothing, terms, reason, replace(silence, modes=(mode,)))
    return replace(silence, modes=tuple(modes), impulses=impulses)
