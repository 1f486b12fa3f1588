"""What is asked of each hard model once it is rounded to floats, and how the answer is judged on the exact one.

Structure is compared with the exact engine. Values and responses are computed again in FLINT's balls, straight from
the matrices. A controller is put into the loop of the exact model, with its floats as they are stored.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import acb, acb_mat, acb_poly, ctx, fmpq
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

import polylab as pl
from polylab.algebra.stored import as_stored

Points = NDArray[np.complex128]
System = pl.StateSpace | pl.LeftFraction | pl.RightFraction | pl.RationalMatrix
BITS = 600


def _poly_at(p: pl.Poly, point: acb) -> acb:
    return acb_poly([acb(fmpq(*Fraction(c).as_integer_ratio())) for c in p.coefficients])(point)


def _matrix_at(M: pl.PolyMatrix | pl.RationalMatrix, point: acb) -> acb_mat:
    entries = [_poly_at(h.numerator, point) / _poly_at(h.denominator, point) for row in M.tolist() for h in row]
    return acb_mat(*M.shape, entries)


def value(system: System, point: complex) -> Points:
    with ctx.workprec(BITS):
        x = acb(point)
        if isinstance(system, pl.StateSpace):
            A, B, C, D, E = (_matrix_at(getattr(system, name), x) for name in "ABCDE")
            G = C * (E * x - A).solve(B) + D
        elif isinstance(system, pl.LeftFraction):
            G = _matrix_at(system.D, x).solve(_matrix_at(system.N, x))
        elif isinstance(system, pl.RightFraction):
            G = _matrix_at(system.N, x) * _matrix_at(system.D, x).inv()
        else:
            G = _matrix_at(system, x)
        return np.array([[complex(entry) for entry in row] for row in G.tolist()])


def is_close(found: object, wanted: object, tolerance: float = 1e-6) -> bool:
    return bool(np.linalg.norm(np.ravel(found) - np.ravel(wanted)) <= tolerance * np.linalg.norm(wanted))


@dataclass
class Case:
    exact: pl.StateSpace

    @cached_property
    def rounded(self) -> pl.StateSpace:
        return self.exact.numeric()

    @property
    def is_discrete(self) -> bool:
        return self.exact.variable == "z"

    @cached_property
    def rates(self) -> Points:
        """The poles, and for a sampled model their logarithms."""
        poles = pl.poles(self.exact)
        return np.log(poles) if self.is_discrete else poles

    def from_rates(self, rates: Points) -> Points:
        return np.exp(rates) if self.is_discrete else rates

    @cached_property
    def points(self) -> Points:
        """Along the stability boundary, from below the slowest mode to above the fastest."""
        speeds = np.abs(self.rates)
        return self.from_rates(1j * np.geomspace(speeds.min() / 3.1, speeds.max() * 2.9, 7))

    @cached_property
    def least_order(self) -> int:
        return pl.right_fraction(self.exact).order

    @cached_property
    def plant(self) -> pl.PolyFraction:
        return pl.transfer(self.exact)[0, 0]

    @cached_property
    def gain(self) -> float:
        """A constant controller that brings the loop's gain near 1 among the modes."""
        return float(0.7 / abs(value(self.exact, self.points[2]).item()))

    def has_values(self, other: System) -> bool:
        return all(is_close(value(other, point), value(self.exact, point)) for point in self.points)

    def has_roots(self, found: Points, wanted: Points) -> bool:
        """Each within a relative 1e-5, which for a sampled model is measured from 1."""
        if len(found) != len(wanted):
            return False
        sizes = np.maximum(np.abs(wanted - self.is_discrete), 1e-3 * np.abs(self.rates).min())
        errors = np.abs(found[:, None] - wanted) / sizes
        return bool(errors[linear_sum_assignment(errors)].max(initial=0) <= 1e-5)

    def sizes(self, p: pl.Poly) -> Points:
        return np.abs([value(pl.RationalMatrix(p), point).item() for point in self.points])

    def is_loop(self, c: pl.Poly, sizes: Points) -> bool:
        """Whether `c` is stable and has these sizes on the boundary, up to a constant. That leaves no other choice."""
        ratios = self.sizes(c) / sizes
        return pl.is_stable(c) and bool(np.ptp(ratios) <= 1e-4 * ratios.max())

    def loop(self, controller: pl.PolyFraction) -> pl.Poly:
        return pl.closed_loop(self.plant, as_stored(controller))

    def optimal_sizes(self, weight: float) -> Points:
        return np.sqrt(weight * self.sizes(self.plant.denominator) ** 2 + self.sizes(self.plant.numerator) ** 2)


def _roots(function: Callable[[pl.StateSpace], Points]) -> Callable[[Case], bool]:
    return lambda case: case.has_roots(function(case.rounded), function(case.exact))


def _same(function: Callable[[pl.StateSpace], object]) -> Callable[[Case], bool]:
    return lambda case: function(case.rounded) == function(case.exact)


def _least(
    function: Callable[[pl.StateSpace], pl.StateSpace | pl.LeftFraction | pl.RightFraction],
) -> Callable[[Case], bool]:
    def question(case: Case) -> bool:
        found = function(case.rounded)
        return found.order == case.least_order and case.has_values(found)

    return question


def _values(case: Case) -> bool:
    return all(is_close(case.rounded(point), value(case.exact, point)) for point in case.points)


def _hidden_counts(system: pl.StateSpace) -> list[int]:
    """The orders of the controllable and the observable part."""
    return [sum(indices(system)) for indices in (pl.controllability_indices, pl.observability_indices)]


def _step(case: Case) -> bool:
    end = min(3 / np.abs(case.rates).min(), 5 / max(case.rates.real.max(), 1e-300))
    end = min(math.ceil(end), 200_000) if case.is_discrete else end
    with ctx.workprec(BITS):
        held = pl.PolyMatrix([[0] * case.exact.order + [int(case.is_discrete)]])
        M = _matrix_at(pl.PolyMatrix.block([[pl.PolyMatrix.block([[case.exact.A, case.exact.B]])], [held]]), acb(0))
        output = _matrix_at(pl.PolyMatrix.block([[case.exact.C, case.exact.D]]), acb(0))
        wanted = (output * (M**end if case.is_discrete else (M * end).exp()))[0, case.exact.order]
    return is_close(pl.step_response(case.rounded, end).output[-1], complex(wanted))


def _norm(case: Case) -> bool:
    return is_close(pl.h2_norm(case.rounded), pl.h2_norm(case.exact))


def _margins(case: Case) -> bool:
    found, wanted = pl.margins(case.rounded, case.gain), pl.margins(case.exact, as_stored(pl.Poly(case.gain)))
    numbers = [[each.gain, each.phase, each.modulus] for each in (found, wanted)]
    return found.is_stable == wanted.is_stable and bool(np.allclose(*numbers, rtol=1e-5, atol=0)) and found.verify()


def _loop_is_stable(case: Case) -> bool:
    gain = (
        np.random.default_rng(0).normal(size=case.exact.shape[::-1]) / np.abs(value(case.exact, case.points[2])).max()
    )
    K = pl.PolyMatrix(gain)
    closed = case.exact.A - case.exact.B @ as_stored(K) @ case.exact.C
    wanted = pl.is_stable(pl.StateSpace(closed, case.exact.B, case.exact.C, variable=case.exact.variable))
    return pl.is_internally_stable(case.rounded, K) == wanted


def _simulation(case: Case) -> bool:
    T = pl.feedback(case.plant, as_stored(pl.Poly(case.gain)))
    poles = pl.poles(T)
    rates = np.log(poles) if case.is_discrete else poles
    end = min(3 / np.abs(rates).min(), 5 / max(rates.real.max(), 1e-300))
    end = min(math.ceil(end), 3000) if case.is_discrete else end
    run = pl.simulate(case.rounded, case.gain, end)
    return is_close(run.output, pl.step_response(T, run.time).output, 1e-5)


def _placement(case: Case) -> bool:
    """Each pole is to be a little faster and well damped, and the observer's roots faster again."""
    speeds = np.sort(np.abs(case.rates)) * np.linspace(1.1, 1.5, len(case.rates))
    roots = case.from_rates(-np.concatenate([speeds, 2 * speeds[1:]]))
    sizes = np.abs(case.points[:, None] - roots).prod(axis=1)
    return case.is_loop(case.loop(pl.place(case.rounded, roots)), sizes)


def _lq(case: Case) -> bool:
    weight = case.gain**-2
    closed = case.exact.A - case.exact.B @ as_stored(pl.lq(case.rounded, weight).gain)
    c = pl.pole_polynomial(pl.StateSpace(closed, case.exact.B, case.exact.C, variable=case.exact.variable))
    return case.is_loop(c, case.optimal_sizes(weight))


def _lqg(case: Case) -> bool:
    weight = case.gain**-2
    controller = pl.lqg(case.rounded, weight, 3 * weight).controller
    return case.is_loop(case.loop(controller), case.optimal_sizes(weight) * case.optimal_sizes(3 * weight))


@dataclass(frozen=True)
class Question:
    """`is_right` asks polylab and judges its answer. The other fields say what model it needs."""

    is_right: Callable[[Case], bool]
    single: bool = False
    minimal: bool = False
    stable: bool = False


QUESTIONS = {
    "poles": Question(_roots(pl.poles)),
    "stability": Question(_same(pl.count_roots)),
    "invariant zeros": Question(_roots(pl.zeros)),
    "transmission zeros": Question(_roots(pl.transmission_zeros)),
    "values": Question(_values),
    "hidden modes": Question(_same(_hidden_counts)),
    "minimal realization": Question(_least(pl.minimal_realization)),
    "transfer matrix": Question(lambda case: case.has_values(pl.transfer(case.rounded))),
    "left fraction": Question(_least(pl.left_fraction)),
    "right fraction": Question(_least(pl.right_fraction)),
    "step response": Question(_step, single=True),
    "H2 norm": Question(_norm, stable=True),
    "margins": Question(_margins, single=True),
    "internal stability": Question(_loop_is_stable),
    "simulation": Question(_simulation, single=True),
    "pole placement": Question(_placement, single=True, minimal=True),
    "LQ": Question(_lq, single=True, minimal=True),
    "LQG": Question(_lqg, single=True),
}
