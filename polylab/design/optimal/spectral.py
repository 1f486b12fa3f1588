"""The spectral factor of a polynomial that is positive on the stability boundary."""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpq

from polylab.algebra.cancellation import agree
from polylab.algebra.construction import with_roots
from polylab.algebra.convert import as_fraction, require_numbers
from polylab.algebra.kernels.approximate import convolution_matrix, rescaled, root_scale
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Disc, HalfPlane, OutsideDisc, Region, as_region
from polylab.algebra.scalars import conjugate, is_real, to_float
from polylab.design.identities.optimal import has_no_factor, is_own_mirror, is_spectral_factor, is_stable_half
from polylab.errors import InexactWarning, InputError, NoSolution, NumericalWarning, warn
from polylab.exact.scalar import irreducible_factors
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import complex_number
from polylab.results.stability import BOUNDARY, INSIDE
from polylab.solvers.explain import explainable
from polylab.solvers.scalar.roots import locate
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log


def mirror(p: Poly, degree: int | None) -> Poly:
    """`p*`: `p(-s)` if `degree` is `None`, else `z^degree · p(1/z)`. Its coefficients are conjugated."""
    if degree is None:
        return p._like(conjugate(-c if power % 2 else c) for power, c in enumerate(p._scalars))
    return p._like(conjugate(p._at(degree - power)) for power in range(degree + 1))


def _obstacle(log: Log, reason: Phrase, p: Poly, region: Region, boundary: bool) -> NoSolution:
    log.step(
        say("There is no stable factor."),
        say("The obstacle: {}.", reason),
        Facts(p=p),
        check=Claim(has_no_factor, p, region, boundary),
    )
    return NoSolution(str(reason))


def _refined(f: Poly, p: Poly, degree: int | None) -> Poly:
    """Newton's method on `f f* = p`, for a real `f` and a constant multiple of `p`. Each step is a linear equation."""
    scale = root_scale(f._array()) if degree is None else 1.0
    x, target = rescaled(f._array(), scale), rescaled(p._array(), scale)
    size, target = len(x), np.pad(target, (0, 2 * len(x) - 1 - len(target)))
    flip = np.diag((-1.0) ** np.arange(size)) if degree is None else np.eye(size)[::-1]
    place = np.abs(target).argmax()
    target = target * np.convolve(x, flip @ x)[place] / target[place]
    for _ in range(3):
        weights = 1 / np.maximum(np.convolve(np.abs(x), np.abs(flip @ x)), 1e-300 + 1e-16 * np.abs(target).max())
        slope = convolution_matrix(flip @ x, size) + convolution_matrix(x, size) @ flip
        error = target - np.convolve(x, flip @ x)
        x = x + np.linalg.lstsq(slope * weights[:, None], error * weights, rcond=None)[0]
    return f._like(rescaled(x, 1 / scale).tolist()).monic()


def _off_edge(root: complex, region: Region) -> float:
    return abs(root.real) / (abs(root) or 1) if isinstance(region, HalfPlane) else abs(abs(root) - 1)


def stable_half(log: Log, p: Poly, region: Region, name: str, boundary: bool, tol: float | None) -> Poly:
    """The monic polynomial with the stable one of each mirrored pair of roots."""
    half, on_edge = p._like([1]), False
    for part, count in irreducible_factors(p) if p.is_exact else [(p, 1)]:
        roots, kept = locate(part, region, tol, quiet=True), []
        for root in roots:
            times = root.multiplicity * count
            if root.place == BOUNDARY:
                on_edge, where = True, complex_number(root.value)
                if not p.is_exact and (times % 2 or not boundary) and _off_edge(root.value, region) > 1e-4:
                    reason = say("round-off could carry the zero {} of $p$ to the boundary; give $p$ exactly", where)
                    raise _obstacle(log, reason, p, region, boundary)
                if times % 2:
                    raise _obstacle(
                        log, say("$p$ changes sign at its zero {} on the boundary", where), p, region, boundary
                    )
                if not boundary:
                    reason = say("$p$ has the zero {} on the boundary; pass boundary=True to share it out", where)
                    raise _obstacle(log, reason, p, region, boundary)
            kept.append({INSIDE: times, BOUNDARY: times // 2}.get(root.place, 0))
        if p.is_exact and len(set(kept)) == 1:
            half *= part ** kept[0]
        else:
            if p.is_exact:
                warn(f"The stable factor of {part} is irrational, so it is in floating point.", InexactWarning)
            chosen = [root.value for root, times in zip(roots, kept, strict=True) for _ in range(times)]
            half *= with_roots(chosen, p.variable).numeric()
    low = next(power for power, c in enumerate(p._scalars) if c)
    continuous = isinstance(region, HalfPlane)
    if not half.is_exact and not on_edge and half.is_real and half.degree > 0:
        if continuous and 2 * half.degree == p.degree:
            half = _refined(half, p.numeric(), None)
        elif not continuous and 2 * half.degree == p.degree + low:
            half = _refined(half, p.numeric(), half.degree)
    log_half(log, p, region, name, half, boundary)
    return half._in(p.variable)


def log_half(log: Log, p: Poly, region: Region, name: str, half: Poly, boundary: bool = False) -> None:
    log.step(
        say("Find the roots, and keep the stable one of each pair."),
        say("They are mirror images in the {}.", "imaginary axis" if isinstance(region, HalfPlane) else "unit circle"),
        Facts(**{name: half}),
        check=Claim(is_stable_half, p, region, boundary),
    )


def _square_root(gain: Any) -> Any:
    if isinstance(gain, fmpq):
        root = fmpq(gain.p.isqrt(), gain.q.isqrt())
        if root * root == gain:
            return root
        warn(f"The factor has the gain sqrt({gain}), so it is in floating point.", InexactWarning)
    return to_float(gain).real ** 0.5


@explainable
def spectral_factor(log: Log, p: Any, region: Any = None, *, boundary: bool = False, tol: float | None = None) -> Poly:
    """The stable polynomial `f` with `f f* = p`, where `f*` is `f(-s)`. In `z` and `d`, `f*` is `z^deg f · f(1/z)`.

    There `p` may also be written with negative powers, as in `z + 5/2 + 1/z`. `region` is "hurwitz", "schur" or "d",
    and by default follows the variable. A zero on the boundary is refused by name, unless `boundary` lets `f` have half
    of it. The leading coefficient of `f` is positive, or in `d` its constant one. An irrational `f` comes in floats,
    with an `InexactWarning`.

    >>> spectral_factor("s^4 + 4"), spectral_factor("2z + 5 + 2/z"), spectral_factor("2d^2 + 5d + 2")
    (s^2 + 2*s + 2, 2*z + 1, d + 2)
    """
    given = as_fraction(p, name="p")
    require_numbers(given, "the spectral factor")
    region = as_region(region, given.variable)
    if region not in (HalfPlane(), Disc(), OutsideDisc()):
        raise InputError("a spectral factor belongs to the imaginary axis or the unit circle: use hurwitz, schur or d")
    continuous, bottom = isinstance(region, HalfPlane), given.denominator
    if not given or (bottom.degree > 0 and (continuous or any(bottom._scalars[:-1]))):
        raise InputError(f"p must be a polynomial that is not zero; got {given}")
    p = (given.numerator * (1 / bottom._lead))._in(given.variable)
    log.title(say("Find a stable $f$ with $f f^* = {}$.", given))
    low = next(power for power, c in enumerate(p._scalars) if c)
    if not continuous and (bottom.degree > 0 or isinstance(region, OutsideDisc)):
        p, low = p._like(p._scalars[low:]), 0
    span = None if continuous else p.degree + low
    if not agree(p, mirror(p, span)) or (span or 0) % 2:
        rule = "$p(-s)$ differs from $p(s)$" if continuous else "its coefficients are not symmetric about a middle one"
        raise _obstacle(log, say(f"$p$ is not its own mirror image: {rule}"), p, region, boundary)
    claim = Claim(is_own_mirror, p, region)
    p = (p + mirror(p, span)) * fmpq(1, 2)
    log.step(
        say("Check that $p^* = p$."), say("Every product $f f^*$ is its own mirror image."), Facts(p=p), check=claim
    )
    half = stable_half(log, p, region, "g", boundary, tol)
    product = half * mirror(half, None if continuous else half.degree)
    place = product.degree if continuous else half.degree
    gain = (p if half.is_exact else p.numeric())._at(place) / product._at(place)
    if (half.is_exact and not is_real(gain)) or to_float(gain).real <= 0:
        raise _obstacle(
            log, say("$p$ is negative on the boundary, where $f f^*$ is the square of a magnitude"), p, region, boundary
        )
    f = half * _square_root(gain)
    f = -f if isinstance(region, OutsideDisc) and to_float(f._at(0)).real < 0 else f
    if not f.is_exact and not agree(f * mirror(f, None if continuous else f.degree), p.numeric(), 1e-6):
        warn("The roots of p are too close to the boundary to be paired surely. Use .exact().", NumericalWarning)
    log.step(
        say("Scale it."),
        say("Comparing one coefficient of $f f^*$ and $p$ gives the gain."),
        Facts(f=f),
        check=Claim(is_spectral_factor, p, region, boundary),
    )
    return f
