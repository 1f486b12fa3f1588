"""Gain and phase margins. The crossover frequencies are roots of polynomials, so no grid can miss one."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from polylab.algebra.convert import require_numbers
from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.period import shared_period
from polylab.algebra.poly import Poly
from polylab.algebra.scalars import ONE, ZERO, to_float
from polylab.algebra.value import Value
from polylab.design.identities.margins import are_attained, are_crossing_polynomials, are_margins
from polylab.design.loops import as_loop, is_internally_stable
from polylab.design.models import unrounded_fraction
from polylab.design.precision import is_at_root, with_factors_of
from polylab.errors import InputError, NumericalWarning, warn
from polylab.identities.tolerance import checking
from polylab.notation.phrase import say
from polylab.notation.printing import Printed
from polylab.numeric.roots import backward_error
from polylab.results.base import Result, words
from polylab.solvers.explain import explainable
from polylab.solvers.scalar.roots import located
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.responses import forward, is_discrete
from polylab.textbook.scalar.regions import along_ray


@dataclass(frozen=True, repr=False)
class Margins(Result):
    """How far the loop `G K` stays from -1. Frequencies are in radians per time unit, or per sample without `dt`."""

    gain_range: tuple[float, float]
    """The factors on the gain, below and above 1, at which a root first reaches the boundary."""
    gain: float
    """The nearer of the two, as a ratio; infinite if there is none."""
    phase: float
    """The least turn of the phase that reaches -1, in degrees of lag; infinite if the gain is never 1."""
    modulus: float
    """The least distance from -1, which is 1 over the peak of the sensitivity."""
    phase_crossover: float
    gain_crossover: float
    is_stable: bool
    loop: PolyFraction
    dt: float | None
    _unrounded: PolyFraction | None = None
    """The loop of a model, whose rounded coefficients may not hold its values."""

    @property
    def _true_loop(self) -> PolyFraction:
        return self.loop if self._unrounded is None else self._unrounded

    def response(self, frequency: Any) -> Any:
        """The complex gain of the loop at these frequencies."""
        angle = 1j * np.atleast_1d(np.asarray(frequency, dtype=float))
        return self._true_loop(np.exp(angle * (self.dt or 1)) if is_discrete(self.loop) else angle)

    def verify(self) -> bool:
        """Whether each margin takes the loop to -1 at its frequency, and a sweep finds none that is smaller."""
        with checking(None):
            return are_attained(self)

    def _lines(self) -> list[Printed]:
        low, high = self.gain_range
        limits = [f"fall to {low:.4g} times"] * (low > 0) + [f"rise to {high:.4g} times"] * math.isfinite(high)
        phase = f"{self.phase:.4g} degrees, at the frequency {self.gain_crossover:.4g}"
        lines = [
            "the loop is stable" if self.is_stable else "the loop is unstable, so these are no margins of safety",
            f"gain margin: it may {' and '.join(limits)} its value" if limits else "gain margin: infinite",
            f"phase margin: {phase if math.isfinite(self.phase) else 'infinite'}",
            f"least distance from -1: {self.modulus:.4g}",
        ]
        return [words(line) for line in lines]


def _frequencies(p: Poly) -> list[float]:
    """Its positive roots. A double one may have been split by round-off."""
    return [x.real for x, _ in (located(p) if p else []) if x.real > 0 and abs(x.imag) <= 1e-9 * x.real]


def _vanishes(on_axis: Poly, p: Poly, w: float, point: complex, degree: int) -> bool:
    """Whether `p` is zero at a point of the boundary. `on_axis` is `p` with that point at `i w`."""
    if not p.is_exact and cmath.isfinite(point):
        return bool(backward_error(p._array(), np.array([point]))[0] <= 1e-13) if p else True
    return on_axis.degree < degree if math.isinf(w) else is_at_root(on_axis, complex(0, w))


def _warn_if_crowded(loop: PolyFraction, angles: Array) -> None:
    """For the angles on the unit circle at which the margins of a fraction in floats were read."""
    points = np.exp(1j * angles[np.isfinite(angles)])
    if (backward_error(loop.denominator._array(), points) < 1e-10).any():
        warn(
            "The poles crowd so near z = 1 that the last digits of the coefficients decide these margins. "
            "Sample a state-space model of the plant, or take a longer period.",
            NumericalWarning,
        )


def open_loop(G: Value, K: Value) -> PolyFraction:
    """`G K` with nothing cancelled, never in `d`. If either is a model in floats, it is in rational numbers."""
    first, second = G, K
    if not (isinstance(first, PolyFraction) and isinstance(second, PolyFraction)):
        first, second = unrounded_fraction(G), unrounded_fraction(K)
    loop = forward(fraction_of(first.numerator * second.numerator, first.denominator * second.denominator))
    if first is G or not is_discrete(loop):
        return loop
    # Integrators and Tustin's zeros must lie on the circle exactly, or they would count as crossings.
    ends = loop.denominator._like([-1, 0, 1]) ** loop.denominator.degree
    return loop._map(lambda p: with_factors_of(p, ends))


@explainable
def margins(log: Log, plant: Any, controller: Any = 1) -> Margins:
    """The gain and phase margins of a scalar loop, and its least distance from -1.

    >>> found = margins("1/(s (s + 1)(s + 4))", 10)
    >>> found.gain, round(found.phase, 1), found.phase_crossover
    (2.0, 16.8, 2.0)
    """
    G, K = as_loop(plant, controller, keep_models=True)
    if getattr(G, "shape", (1, 1)) != (1, 1) or not (G.is_real and K.is_real):
        raise InputError("margins are for a real loop with one input and one output")
    loop = open_loop(G, K)
    require_numbers(loop, "a margin")
    is_unrounded = loop.is_exact and not G.is_exact
    log.title(say("Find the margins of ${}$.", loop.numeric() if is_unrounded else loop))
    loop = loop.coprime() if loop.is_exact else loop
    b, a = loop.numerator.exact(), loop.denominator.exact()
    degree, discrete = max(a.degree, b.degree), is_discrete(loop)
    if discrete:
        b, a = (homogeneous(p, p._like([1, 1]), p._like([1, -1]), degree) for p in (b, a))
    (a0, a1), (b0, b1) = (along_ray(p._in("w"), ZERO, ONE) for p in (a, b))
    size, real, level = a0 * a0 + a1 * a1, b1 * a0 - b0 * a1, b0 * b0 + b1 * b1 - a0 * a0 - a1 * a1
    distance = (a0 + b0) ** 2 + (a1 + b1) ** 2
    shown = [(p.monic().numeric() if is_unrounded else p) for p in (real, level)] if log else [real, level]
    log.step(
        say("Put $(1 + i w)/(1 - i w)$ for $z$." if discrete else "Put $i w$ for the variable."),
        say("The loop is real at the roots of $r$, and has the gain 1 at those of $m$."),
        Facts(r=shown[0], m=shown[1]),
        check=Claim(are_crossing_polynomials, loop, is_unrounded),
    )
    dt = shared_period(plant, controller)

    def at(ws: list[float]) -> list[tuple[float, complex]]:
        """The frequency and the loop's value, except at a pole."""
        found = []
        for w in ws:
            angle = 2 * math.atan(w)
            point = complex(math.cos(angle), math.sin(angle)) if discrete else complex(0, w)
            if _vanishes(a, loop.denominator, w, point, degree):
                continue
            if _vanishes(b, loop.numerator, w, point, degree):
                value = 0j
            else:
                value = to_float(b._at(degree) / a._at(degree)) if math.isinf(w) else fraction_of(b, a)(complex(0, w))
            found.append((angle / (dt or 1) if discrete else w, complex(value)))
        return found

    ends = [0.0, math.inf]
    gains = [(-1 / x.real, w) for w, x in at(ends + _frequencies(real)) if x.real < 0]
    phases = [(float(np.degrees(np.angle(-x))), w) for w, x in at(_frequencies(level))]
    slope = distance.derivative() * size - distance * size.derivative()
    distances = [(abs(1 + x), w) for w, x in at(ends + _frequencies(slope))]
    modulus, nearest = min(distances, default=(math.inf, math.nan))
    gain, phase_crossover = min(gains, key=lambda pair: abs(math.log(pair[0])), default=(math.inf, math.nan))
    phase, gain_crossover = min(phases, key=lambda pair: abs(pair[0]), default=(math.inf, math.nan))
    limits = (
        max((x for x, _ in gains if x <= 1), default=0.0),
        min((x for x, _ in gains if x >= 1), default=math.inf),
    )
    if discrete and not loop.is_exact:
        _warn_if_crowded(loop, np.array([phase_crossover, gain_crossover, nearest]) * (dt or 1))
    stable = is_internally_stable(G, K)
    result = Margins(limits, gain, phase, modulus, phase_crossover, gain_crossover, stable, loop, dt)
    if is_unrounded:
        result = replace(result, loop=loop.numeric(), _unrounded=loop)
    log.step(
        say("Evaluate the loop at those roots."),
        say("The nearest crossing of each kind counts."),
        result,
        check=Claim(are_margins, G, K, dt),
    )
    return result
