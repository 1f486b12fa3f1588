"""A polynomial seen over a whole plane: its size over the complex plane, its stability over two parameters."""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpq

from polylab.algebra.convert import as_poly
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Region, as_region
from polylab.algebra.scalars import Gaussian, Parametric, Scalar, to_float
from polylab.errors import InputError
from polylab.notation.phrase import say
from polylab.notation.printing import Printed, counted
from polylab.plots.landscape import Map, Surface
from polylab.plots.plane import Plane, margins
from polylab.plots.plot import Field, Handle, Heights, Limits, Plot, symbol_axis
from polylab.scenes.scalar.polynomials import listed, name_of, reachable, stability_report
from polylab.scenes.scalar.terms import in_both_forms
from polylab.scenes.scene import Report, Scene, Slider, Sliders, slider_vocabulary
from polylab.solvers.scalar.roots import locate, located


class Magnitude(Scene):
    title = "The size of a polynomial over the complex plane"

    def __init__(self, p: Any, sliders: Sliders = None) -> None:
        super().__init__()
        self.p = as_poly(p, slider_vocabulary([p], sliders), "p").exact()
        self.slide_parameters([self.p], sliders)
        self.knob("(turn)", Slider.between(Printed("turn", r"\text{turn}"), -180, 180, 5), fmpq(25))
        self.map = Map("log |p| from above: dark is small", self.p.variable, "root")
        self.surface = Surface("log |p| as a landscape")
        self.plots = [self.map, self.surface]

    def draw(self) -> Report:
        p = self.now(self.p)
        self.map.spots("white point", roots := located(p))
        if self.map.limits is None:
            self.map.interest = reachable(self, self.p)
        values = np.abs(p(self.map.view.mesh(61)))
        self.map.paint(values)
        self.surface.relief(self.map.heights(values[::3, ::3]), float(self.values["(turn)"]))
        verdict = say("{} in the landscape, one at each distinct root", counted(len(roots), "pit"))
        return Report(verdict, lines=[*in_both_forms(name_of(p), p, roots), say("Roots: {}", listed(roots))])


def sampled(scalar: Scalar, values: dict[str, Any]) -> Any:
    """A coefficient in floats, at arrays of values for its parameters."""
    if isinstance(scalar, Gaussian):
        return sampled(scalar.real, values) + 1j * sampled(scalar.imag, values)
    if not isinstance(scalar, Parametric):
        return to_float(scalar)
    names = scalar.top.context().names()
    parts = []
    for polynomial in (scalar.top, scalar.bottom):
        total: Any = 0.0
        for exponents, coefficient in polynomial.terms():
            term: Any = to_float(coefficient)
            for name, exponent in zip(names, exponents, strict=True):
                term = term * values[name] ** int(exponent) if exponent else term
            total = total + term
        parts.append(total)
    return parts[0] / parts[1]


class _ParameterPlane(Plot):
    """The plane of two parameters, shaded where a polynomial is stable."""

    follows = False

    def __init__(self, p: Poly, region: Region, sliders: dict[str, Slider]) -> None:
        across, up = sliders
        super().__init__("Stable where shaded", symbol_axis(across), symbol_axis(up), {"point": "your choice: drag it"})
        self.p = p
        self.stable = region
        self.sliders = sliders
        self._shading: Field | None = None

    def choose_limits(self) -> Limits:
        return Limits(*(float(end) for slider in self.sliders.values() for end in (slider.low, slider.high)))

    @property
    def grid(self) -> tuple[float, float]:
        across, up = (float(slider.step) for slider in self.sliders.values())
        return across, up

    def shade(self) -> None:
        if self._shading is None or self._shading.limits != self.view:
            self._shading = Field("sign", self.view, self._least_margins())
        self.marks.ground = self._shading

    def _least_margins(self) -> Heights:
        """Over the view: how far the worst root lies inside the region."""
        mesh = self.view.mesh(81)
        degree = self.p.degree
        values = dict(zip(self.sliders, (mesh.real, mesh.imag), strict=True))
        with np.errstate(all="ignore"):
            last = np.stack([-sampled(c, values) + 0 * mesh.real for c in self.p.monic()._scalars[:-1]], axis=-1)
        defined = np.isfinite(last).all(axis=-1)
        companions = np.tile(np.eye(degree, k=-1, dtype=last.dtype), (*mesh.shape, 1, 1))
        companions[..., -1] = np.where(defined[..., None], last, 0)
        worst = margins(self.stable, np.linalg.eigvals(companions)).min(axis=-1)
        # Only the sign and the way through zero matter, so a root that is far out must not drown the others.
        typical = float(np.median(np.abs(worst))) or 1.0
        return np.where(defined, np.clip(worst, -100 * typical, 100 * typical), -1e-9 * typical)


class StableSet(Scene):
    title = "The stable set in the plane of two parameters"

    def __init__(self, p: Any, sliders: Sliders = None, region: Any = None) -> None:
        super().__init__()
        self.p = as_poly(p, slider_vocabulary([p], sliders), "p")
        self.slide_parameters([self.p], sliders)
        if len(self.sliding) != 2 or self.p.degree < 1:
            raise InputError(f"a polynomial with two parameters is needed, as in 's^3 + a s^2 + b s + 1'; got {self.p}")
        self.region = as_region(region, self.p.variable)
        self.sliders = {name: knob for name, knob in self.knobs.items() if isinstance(knob, Slider)}
        self.chart = _ParameterPlane(self.p, self.region, self.sliders)
        self.plane = Plane("Roots", self.p.variable)
        self.plane.region = self.region
        self.plots = [self.chart, self.plane]

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        for (name, slider), number in zip(self.sliders.items(), (point.real, point.imag), strict=True):
            self.values[name] = slider.at(round((number - float(slider.low)) / float(slider.step)))

    def draw(self) -> Report:
        point = complex(*(float(self.values[name]) for name in self.sliding))
        self.chart.shade()
        self.chart.spots("point", [(point, 1)])
        self.chart.handles = [Handle(point, self.settings())]
        p = self.now(self.p)
        self.plane.roots(roots := locate(p, self.region))
        return stability_report(roots, self.region, in_both_forms(name_of(p), p, roots))
