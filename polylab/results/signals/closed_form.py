"""A signal as a formula in time: a sum of modes and of impulses."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from flint import acb, acb_poly, ctx

from polylab.algebra.convert import require_numbers
from polylab.algebra.evaluation import as_points
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.balls import ball
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.scalars import Scalar
from polylab.errors import InputError
from polylab.notation import printing
from polylab.notation.phrase import printed
from polylab.notation.printing import Printed
from polylab.notation.table import Displayed
from polylab.results.signals import formulas

_MOST_CANCELLED = 1e3
_PRECISIONS = (128, 512, 2048, 8192)


def centre_and_square(factor: Poly) -> tuple[Scalar, Scalar]:
    """`σ` and `ω²` of the monic factor `(s - σ)² + ω²`. For `s - σ`, the second is zero."""
    if factor.degree == 1:
        return -factor._at(0), factor._at(0) * 0
    sigma = -factor._at(1) / 2
    return sigma, factor._at(0) - sigma**2


@dataclass(frozen=True)
class Mode:
    """What the roots of one monic factor add to a signal. The two weights are polynomials in time.

    The roots `σ ± iω` give `exp(σt)·(cosine·cos ωt + sine·sin(ωt)/ω)`, and in discrete time, with the size `ρ` and the
    angle `θ` of a root, `ρ^k·(cosine·cos θk + sine·sin(θk)/ω)`. Dividing by `ω` keeps the weights rational.
    A single root has no `sine`.
    """

    factor: Poly
    cosine: Poly
    sine: Poly

    def _exponentials(self) -> list[tuple[acb, acb_poly]]:
        """Each root with its complex weight, at the working precision."""
        sigma, square = map(ball, centre_and_square(self.factor))
        cosine, sine = (acb_poly([ball(c) for c in p._scalars]) for p in (self.cosine, self.sine))
        if self.factor.degree == 1:
            return [(sigma, cosine)]
        offset = (-square).sqrt()
        return [(sigma + root, (cosine + sine * (1 / root)) * acb(0.5)) for root in (offset, -offset)]

    def _advanced(self, cosine: Poly, sine: Poly, is_discrete: bool) -> tuple[Poly, Poly]:
        """The weights of the same signal one sample later, or of its derivative."""
        sigma, square = centre_and_square(self.factor)
        if is_discrete:
            cosine, sine = (p(generator(p.variable) + 1) for p in (cosine, sine))
            return cosine * sigma + sine, sine * sigma - cosine * square
        return cosine * sigma + sine + cosine.derivative(), sine * sigma - cosine * square + sine.derivative()

    def _transform(self, is_discrete: bool) -> PolyFraction:
        """From the first samples of the mode, or from its derivatives at time 0."""
        bottom = self.factor ** (max(self.cosine.degree, self.sine.degree) + 1)
        cosine, sine = self.cosine, self.sine
        x = generator(self.factor.variable)
        start = x * 0
        for _ in range(bottom.degree):
            start = start * x + cosine._at(0)
            cosine, sine = self._advanced(cosine, sine, is_discrete)
        top = start * bottom // x**bottom.degree
        return fraction_of(top * x if is_discrete else top, bottom)


class Impulse(NamedTuple):
    """A derivative of Dirac's impulse, or in discrete time the unit pulse at the sample `order`."""

    order: int
    weight: Poly


@dataclass(frozen=True, repr=False)
class ClosedForm(Displayed):
    """A signal that starts at time 0. It shows as a formula, and a call gives its values.

    The modes hold their numbers exactly, even where the formula shows floats. So values are accurate however large the
    terms are that cancel in them.
    """

    modes: tuple[Mode, ...]
    impulses: tuple[Impulse, ...]
    is_discrete: bool
    _time: str
    _is_rounded: bool
    _is_real: bool

    def __call__(self, time: object) -> Any:
        """The values at a time or at an array of times, which in discrete time count samples.

        Dirac's impulses have no value and are left out. At time 0 the value is that just after it.
        """
        times = as_points(time)
        if np.iscomplexobj(times) or not np.isfinite(times).all():
            raise InputError("times must be real and finite")
        if self.is_discrete and (times != np.round(times)).any():
            raise InputError("in discrete time, time counts samples: give whole numbers")
        weights = [impulse.weight for impulse in self.impulses if self.is_discrete]
        for p in [*weights, *(p for mode in self.modes for p in (mode.factor, mode.cosine, mode.sine))]:
            require_numbers(p, "the response")
        flat = times.ravel()
        values, sizes = self._in_floats(flat)
        for index in np.flatnonzero(~(np.isfinite(sizes) & (sizes <= _MOST_CANCELLED * np.abs(values)))):
            values[index] = self._in_balls(float(flat[index]))
        values = (values.real if self._is_real else values).reshape(times.shape)
        return values if times.ndim else values.item()

    def _exponentials(self) -> list[tuple[acb, acb_poly]]:
        return [pair for mode in self.modes for pair in mode._exponentials()]

    def _in_floats(self, times: Array) -> tuple[Array, Array]:
        """The values, and the sums of the sizes of their terms."""
        with ctx.workprec(_PRECISIONS[0]):
            exponentials = self._exponentials()
        terms = [np.zeros(len(times), dtype=complex)]
        with np.errstate(all="ignore"):
            for root, weight in exponentials:
                growth = complex(root) ** times if self.is_discrete else np.exp(complex(root) * times)
                for power, c in enumerate(weight.coeffs()):
                    terms.append(np.where(times >= 0, complex(c) * times**power * growth, 0))
            if self.is_discrete:
                terms += [np.where(times == at, complex(ball(weight._at(0))), 0) for at, weight in self.impulses]
            return np.sum(terms, axis=0), np.sum(np.abs(terms), axis=0)

    def _in_balls(self, time: float) -> complex:
        for precision in _PRECISIONS:
            with ctx.workprec(precision):
                pulses = [ball(weight._at(0)) for at, weight in self.impulses if self.is_discrete and at == time]
                total = sum(pulses, acb(0))
                for root, weight in self._exponentials() if time >= 0 else []:
                    total += weight(acb(time)) * (root ** int(time) if self.is_discrete else (root * time).exp())
            if total.rel_accuracy_bits() > 55:
                return complex(total)
            if total.rad() < 1e-300:
                break
        return 0j

    def _suits(self, variable: str) -> bool:
        """Whether it has the kind of time that goes with this variable, and its modes are as `Mode` describes them."""
        has_stray_sine = any(mode.sine and mode.factor.degree == 1 for mode in self.modes)
        are_monic = all(mode.factor._lead == 1 for mode in self.modes)
        return self.is_discrete == (variable in ("z", "d")) and are_monic and not has_stray_sine

    def _parts(self, variable: str) -> list[PolyFraction]:
        """The transform of each mode and of each impulse, in the variable of the modes' factors."""
        parts = [mode._transform(self.is_discrete) for mode in self.modes]
        x = generator(variable)
        for order, weight in self.impulses:
            power = -order if self.is_discrete else order
            parts.append(fraction_of(weight * x ** max(power, 0), x ** max(-power, 0)))
        return parts

    def _terms(self, mode: Mode) -> list[Printed]:
        sigma, square = (self._shown(constant(x))._at(0) for x in centre_and_square(mode.factor))
        cosine, sine = self._shown(mode.cosine), self._shown(mode.sine)
        if mode.factor.degree == 1:
            return formulas.real_mode(sigma, cosine, self.is_discrete)
        return formulas.wave(sigma, square, cosine, sine, self.is_discrete)

    def _shown(self, p: Poly) -> Poly:
        return p.numeric() if self._is_rounded else p

    def _printed(self) -> Printed:
        return printing.total(self._summands())

    def _summands(self) -> list[Printed]:
        impulses = [
            formulas.impulse(order, self._shown(weight)._at(0), self._time, self.is_discrete)
            for order, weight in self.impulses
        ]
        return [*impulses, *(term for mode in self.modes for term in self._terms(mode))]


@dataclass(frozen=True, repr=False)
class ClosedFormMatrix(Displayed):
    """A `ClosedForm` for each output and input. Indexing gives one of them."""

    entries: tuple[tuple[ClosedForm, ...], ...]
    shape: tuple[int, int]

    def __getitem__(self, place: tuple[int, int]) -> ClosedForm:
        return self.entries[place[0]][place[1]]

    def __call__(self, time: object) -> Array:
        """The values, with the axes time, output and input. A single time gives a matrix."""
        times = as_points(time)
        values = np.reshape([entry(times) for row in self.entries for entry in row], (*self.shape, *times.shape))
        return np.moveaxis(values, (0, 1), (-2, -1))

    def _printed(self) -> Printed:
        return printing.matrix([[printed(entry) for entry in row] for row in self.entries], self.shape[1])
