"""A polynomial seen over a whole plane: its size over the complex plane, its stability over two parameters."""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpq

from polylab.algebra.convert import as_polys
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Region, as_region
from polylab.algebra.scalars import Gaussian, Parametric, Scalar, to_float
from polylab.errors import InputError
from polylab.notation.names import check_name
from polylab.notation.phrase import say
from polylab.notation.printing import Printed, counted
from polylab.plots.landscape import Map, Surface
from polylab.plots.plane import Plane, margins
from polylab.plots.plot import Axis, Field, Handle, Heights, Limits, Plot
from polylab.scenes.scalar.polynomials import listed, name_of, reachable, stability_report
from polylab.scenes.scalar.terms import in_both_forms
from polylab.scenes.scene import Report, Scene, Slider, Sliders
from polylab.solvers.scalar.roots import locate, located
from polylab.systems.responses import is_discrete


class Magnitude(Scene):
    title = "The size of a polynomial over the complex plane"

    def __init__(self, p: Any, sliders: Sliders = None) -> None:
        super().__init__()
        (self.p,) = self.read(as_polys, sliders, {"p": p})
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
        axes = [Axis(say("${}$", slider.label), name) for name, slider in sliders.items()]
        super().__init__("Stable where shaded", axes[0], axes[1], {"point": "your choice: drag it"})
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

    def shade(self, p: Poly) -> None:
        """`p` has the present values for all parameters but the two of the plane."""
        if self._shading is None or self._shading.limits != self.view or p != self.p:
            self.p = p
            self._shading = Field("sign", self.view, self._heights())
        self.marks.ground = self._shading

    def _heights(self) -> Heights:
        mesh = self.view.mesh(81)
        worst = least_margins(self.p, self.stable, dict(zip(self.sliders, (mesh.real, mesh.imag), strict=True)))
        is_defined = ~np.isnan(worst)
        # Only the sign and the way through zero matter, so a root that is far out must not drown the others.
        typical = float(np.median(np.abs(np.nan_to_num(worst)))) or 1.0
        return np.where(is_defined, np.clip(worst, -100 * typical, 100 * typical), -1e-9 * typical)


def least_margins(p: Poly, region: Region, values: dict[str, Heights]) -> Heights:
    """How far the worst root is inside the region, at arrays of values for the parameters; NaN if it is undefined."""
    shape = next(iter(values.values())).shape
    if p.degree < 1:
        return np.full(shape, 1.0 if p else np.nan)
    with np.errstate(all="ignore"):
        last = np.stack([-sampled(c, values) + np.zeros(shape) for c in p.monic()._scalars[:-1]], axis=-1)
    is_defined = np.isfinite(last).all(axis=-1)
    companions = np.tile(np.eye(p.degree, k=-1, dtype=last.dtype), (*shape, 1, 1))
    companions[..., -1] = np.where(is_defined[..., None], last, 0)
    return np.where(is_defined, margins(region, np.linalg.eigvals(companions)).min(axis=-1), np.nan)


def _telling_range(p: Poly, region: Region) -> tuple[int, int, dict[str, fmpq]]:
    """One range for all parameters in which a fair share of the values is stable, and a point well inside that set."""
    ranges = [(-2, 2), (-5, 5), (-20, 20)] if is_discrete(p) else [(0, 10), (0, 20), (0, 50), (0, 200), (-20, 20)]
    twentieths = np.random.default_rng(0).integers(1, 20, (len(p.parameters), 500))
    for low, high in ranges:
        values = dict(zip(p.parameters, low + (high - low) * twentieths / 20, strict=True))
        worst = np.nan_to_num(least_margins(p, region, values), nan=-1)
        if np.mean(worst > 0) > 0.04:
            best = twentieths[:, worst.argmax()]
            return (
                low,
                high,
                {name: low + fmpq((high - low) * int(n), 20) for name, n in zip(values, best, strict=True)},
            )
    return *ranges[0], dict.fromkeys(p.parameters, fmpq(1))


class StableSet(Scene):
    title = "The stable set in the plane of two parameters"

    def __init__(self, p: Any, sliders: Sliders = None, region: Any = None) -> None:
        super().__init__()
        (self.p,) = self.read(as_polys, sliders, {"p": p})
        if len(self.p.parameters) < 2 or self.p.degree < 1:
            example = "'s^3 + a s^2 + b s + 1'"
            raise InputError(f"a polynomial with two parameters or more is needed, as in {example}; got {self.p}")
        self.region = as_region(region, self.p.variable)
        limits = {check_name(name): ends for name, ends in (sliders or {}).items()}
        if set(self.p.parameters) - set(limits):
            low, high, start = _telling_range(self.p, self.region)
            limits |= {name: (low, high, start[name]) for name in self.p.parameters if name not in limits}
        self.slide_parameters([self.p], limits)
        self.sliders = {name: knob for name in self.sliding[:2] if isinstance(knob := self.knobs[name], Slider)}
        self.chart = _ParameterPlane(self.p, self.region, self.sliders)
        self.plane = Plane("Roots", self.p.variable)
        self.plane.region = self.region
        self.plots = [self.chart, self.plane]

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        for (name, slider), number in zip(self.sliders.items(), (point.real, point.imag), strict=True):
            self.values[name] = slider.at(round((number - float(slider.low)) / float(slider.step)))

    def draw(self) -> Report:
        point = complex(*(float(self.values[name]) for name in self.sliders))
        self.chart.shade(self.p.subs({name: self.values[name] for name in self.sliding[2:]}))
        self.chart.spots("point", [(point, 1)])
        self.chart.handles = [Handle(point, self.settings())]
        p = self.now(self.p)
        self.plane.roots(roots := locate(p, self.region))
        return stability_report(roots, self.region, in_both_forms(name_of(p), p, roots))
