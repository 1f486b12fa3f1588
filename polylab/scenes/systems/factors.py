"""A Möbius map that moves a region, and a matrix factored by the zeros that are clicked."""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.convert import as_fraction, require_numbers
from polylab.algebra.fraction import fraction_of
from polylab.algebra.matrices import as_poly_matrices
from polylab.algebra.poly import from_scalars
from polylab.algebra.regions import as_region
from polylab.errors import InputError
from polylab.notation.phrase import formula, say
from polylab.notation.printing import complex_number, counted, symbol
from polylab.plots.plane import BarePlane, Plane
from polylab.plots.plot import Handle, Plot
from polylab.scenes.scalar.polynomials import fixed_polynomial, listed
from polylab.scenes.scalar.rootset import RootSet
from polylab.scenes.scene import PLAIN, Report, Scene, Slider
from polylab.solvers.scalar.roots import locate, located
from polylab.solvers.structure import zero_polynomial
from polylab.systems.polynomial.factors import factorize
from polylab.systems.polynomial.operators import change_operator
from polylab.systems.responses import is_discrete

_AROUND = np.exp(2j * np.pi * np.linspace(0.0001, 0.9999, 161))


class Mobius(Scene):
    title = "A change of operator"

    def __init__(self, p: Any, new: Any) -> None:
        super().__init__()
        self.roots = RootSet(p := fixed_polynomial(self, p))
        start = as_fraction(new, name="the new operator").exact()
        change_operator(p, start)
        if start.parameters or not start.is_real:
            raise InputError("the map needs real numbers for coefficients: the sliders then change them")
        for name, value in zip("abcd", (q._at(n) for q in start._polys() for n in (1, 0)), strict=True):
            reach = max(3, abs(value).ceil())
            self.knob(name, Slider.between(symbol(name), -reach, reach), value)
        self.region = as_region(None, p.variable)
        self.before = Plane(f"Old operator {p.variable}", p.variable)
        self.after = BarePlane(
            "New operator w", "w", {"curve": "image of the edge", "stem": "image of the stable side"}
        )
        self.plots = [self.before, self.after]

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        self.roots.drag(plot, handle, point, by_key)

    def draw(self) -> Report:
        p, (a, b, c, d) = self.roots.polynomial, (self.values[name] for name in "abcd")
        self.before.handles = self.roots.handles()
        self.before.roots(roots := locate(p, self.region))
        if a * d == b * c:
            raise InputError("a·d equals b·c, so the map sends every point to the same one")
        new = fraction_of(from_scalars([b, a], p.variable), from_scalars([d, c], p.variable))
        rings = _AROUND[:, None] * np.array([1, 0.85, 0.7, 0.55, 0.4, 0.25])
        curves = 1 / rings if p.variable == "d" else rings if is_discrete(p) else (rings - 1) / (rings + 1)
        images = [root._replace(value=complex(new(np.array([root.value]))[0])) for root in roots]
        self.after.roots(root for root in images if np.isfinite(root.value))
        self.after.interest = [1.2, -1.2, 1.2j]
        mapped = new(curves)
        self.after.add("curve", self.after.branches(mapped[:, :1]))
        self.after.add("stem", self.after.branches(mapped[:, 1:]))
        pole = -d / c if c else None
        if pole is None or (abs(pole) == 1 if is_discrete(p) else pole == 0):
            shape = (
                "a half-plane"
                if pole is not None or not is_discrete(p)
                else "a disc"
                if p.variable == "z"
                else "the outside of a circle"
            )
        else:
            shape = "the outside of a circle" if float(pole) in self.region else "a disc"
        lines = [
            formula(r"w = {},\quad p = {}", new, p),
            say("In the new operator: ${}$", change_operator(p, new).monic()),
        ]
        return Report(say("the stable region becomes {}", shape), PLAIN, lines)


class ZeroPicker(Scene):
    title = "Factoring by the zeros that you choose"

    def __init__(self, A: Any) -> None:
        super().__init__()
        (self.A,) = self.read(as_poly_matrices, None, {"A": A})
        require_numbers(self.A, "where the zeros lie")
        self.zeros = located(zero_polynomial(self.A))
        self.chosen: set[complex] = set()
        self.plane = Plane("Click the zeros for the left factor", self.A.variable, {"chosen": "in L", "zero": "in R"})
        self.plane.clickable = True
        self.plots = [self.plane]

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        zero = self.zeros[handle][0]
        self.chosen ^= {zero, zero.conjugate()} if self.A.is_real else {zero}

    def draw(self) -> Report:
        picked = [pair for pair in self.zeros if pair[0] in self.chosen]
        self.plane.spots("chosen", picked)
        self.plane.spots("zero", [pair for pair in self.zeros if pair not in picked])
        self.plane.handles = [Handle(zero, f"move the zero {complex_number(zero)} across") for zero, _ in self.zeros]
        left, right = factorize(self.A, [zero for zero, _ in picked])
        verdict = (
            say("{} in the left factor: {}", counted(sum(n for _, n in picked), "zero"), listed(picked))
            if picked
            else say("no zero in the left factor")
        )
        return Report(verdict, PLAIN, [formula("{} = {} {}", self.A, left, right)])
