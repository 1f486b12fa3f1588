"""One polynomial: by its coefficients, by its roots, by its values, and in a region."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from flint import fmpq

from polylab.algebra.construction import interpolate
from polylab.algebra.convert import as_polys
from polylab.algebra.fraction import fraction_of
from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import Disc, HalfPlane, OutsideDisc, Region, Sector, as_region
from polylab.algebra.scalars import to_float
from polylab.errors import InputError, PolylabError
from polylab.notation.phrase import Phrase, formula, joined, say
from polylab.notation.printing import Printed, complex_number, counted, symbol
from polylab.plots.plane import Plane
from polylab.plots.plot import Axis, Handle, Plot, points, symbol_axis
from polylab.plots.signals import Signals
from polylab.results.stability import Root, RootCount
from polylab.scenes.scalar.rootset import RootSet
from polylab.scenes.scalar.terms import factored, in_both_forms
from polylab.scenes.scene import Options, Report, Scene, Slider, Sliders, snap, tone_of
from polylab.solvers.scalar.roots import locate, root_array
from polylab.systems.responses import is_discrete


def listed(roots: list[Any]) -> str:
    """Roots with their multiplicities in a sentence. A conjugate pair stands once."""
    values = [root[0] for root in roots]
    words = []
    for value, multiplicity, *_ in roots:
        paired = value.imag and any(abs(value.conjugate() - other) <= 1e-12 * abs(value) for other in values)
        if not paired or value.imag > 0:
            text = complex_number(value)
            text = (text.replace(" + ", " ± ") if value.real else f"±{text}") if paired else text
            words.append(text.replace("-", "−") + (f" ({multiplicity} times)" if multiplicity > 1 else ""))
    return ",  ".join(words) or "none"


def stability_report(roots: list[Root], region: Region, lines: list[Any], noun: str = "root") -> Report:
    count = RootCount.of(roots, region)
    return Report(
        say("{}", count.describe(noun)), tone_of(count), [*lines, say("{}s: {}", noun.capitalize(), listed(roots))]
    )


def name_of(p: Poly) -> Printed:
    """`p(s)`."""
    return formula("p({})", symbol(p.variable))


def fixed_polynomial(scene: Scene, p: object, real: bool = False) -> Poly:
    """A polynomial of numbers with a root to move."""
    (poly,) = scene.read(as_polys, None, {"p": p})
    if poly.parameters:
        raise InputError(
            f"the roots to drag need numbers, but {poly} depends on {', '.join(poly.parameters)}: "
            "give values first, or use the widget `coefficients`, which has sliders"
        )
    if poly.degree < 1:
        raise InputError(f"the polynomial {poly} has no roots to show: its degree must be at least 1")
    if real and not poly.is_real:
        raise InputError("this widget needs real coefficients")
    return poly


def reachable(scene: Scene, p: Poly, zoom: float = 1.5) -> list[complex]:
    """The roots at the ends of each slider, for the view to take in, up to `zoom` times as far as the present ones."""
    present = {name: scene.values[name] for name in p.parameters}
    roots: list[complex] = []
    for name in present:
        if isinstance(slider := scene.knobs[name], Slider):
            for end in (slider.low, slider.high):
                with suppress(PolylabError):  # a coefficient may be infinite there, or the polynomial zero
                    roots += root_array(p.subs(**present | {name: end})).tolist()
    reach = zoom * np.abs(root_array(scene.now(p))).max(initial=0) if roots else 0
    return [root for root in roots if abs(root) <= reach]


class Motion(Scene):
    """The roots of a polynomial, and the motion that they stand for."""

    def show(self, p: Poly, region: Any, machine: str | None) -> None:
        self.region = as_region(region, p.variable)
        self.plane = Plane("Roots", p.variable)
        self.plane.region = self.region
        self.signals = Signals("After a kick: impulse response of 1/p", is_discrete(p))
        self.plots = [self.plane, self.signals]
        self.mount(machine, ["y"])

    def report(self, p: Poly, lines: list[Phrase]) -> Report:
        roots = locate(p, self.region)
        self.plane.roots(roots)
        if p.variable == "d" and not p._at(0):
            lines = [*lines, say("No motion is shown: with a root at $d = 0$, $1/p$ is not causal.")]
        else:
            motion = self.signals.impulse(fraction_of(p.denominator, p).numeric())
            self.drive(self.signals, None, {"y": motion})
            if self.signals.limits is None and RootCount.of(roots, self.region).is_stable:
                peak = max(np.nanmax(np.abs(line.imag)) for line in self.signals.marks.lines.values())
                self.signals.interest = [1.2j * peak, -0.8j * peak]  # room for a motion that is less damped
        return stability_report(roots, self.region, [*in_both_forms(name_of(p), p, roots), *lines])


class Coefficients(Motion):
    title = "Coefficient sliders and roots"

    def __init__(self, p: Any, sliders: Sliders = None, region: Any = None, machine: str | None = None) -> None:
        super().__init__()
        (self.p,) = self.read(as_polys, sliders, {"p": p})
        self.slide_parameters([self.p], sliders)
        if not self.sliding:
            coefficient_sliders(self, fixed_polynomial(self, self.p, real=True))
        self.show(self.p, region, machine)

    def draw(self) -> Report:
        p = self.now(self.p) if self.sliding else from_sliders(self, self.p)
        if self.plane.limits is None:
            self.plane.interest = reachable(self, self.p)
        lost = self.p.degree - p.degree
        note = say(
            "The degree has dropped to {}: {} gone to infinity.", p.degree, counted(lost, "root has", "roots have")
        )
        return self.report(p, [note] if lost else [])


def coefficient_sliders(scene: Scene, p: Poly) -> None:
    for power in range(p.degree, -1, -1):
        scene.knob(f"p{power}", Slider.around(symbol(f"p{power}"), p._at(power)), p._at(power))


def from_sliders(scene: Scene, model: Poly) -> Poly:
    return model._like([scene.values[f"p{power}"] for power in range(model.degree + 1)])


class Roots(Motion):
    title = "Roots to drag"

    def __init__(self, p: Any, region: Any = None, machine: str | None = None) -> None:
        super().__init__()
        self.roots = RootSet(fixed_polynomial(self, p))
        self.show(self.roots.polynomial, region, machine)

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        self.roots.drag(plot, handle, point, by_key)

    def draw(self) -> Report:
        self.plane.handles = self.roots.handles()
        return self.report(self.roots.polynomial, [])


class ThreeViews(Scene):
    title = "Coefficients, values and roots"

    def __init__(self, p: Any) -> None:
        super().__init__()
        self.model = fixed_polynomial(self, p, real=True)
        coefficient_sliders(self, self.model)
        self.roots = RootSet(self.model)
        reach = snap(max(abs(root) for root in self.roots.points) or 1.0, 0.01)
        gap = (reach * 2 / self.model.degree).floor() or 1 if reach >= 1 else reach or fmpq(1, 100)
        first = snap(float(np.mean(self.roots.points).real / float(gap)) - self.model.degree / 2, 1.0) * gap
        self.nodes = [first + n * gap for n in range(self.model.degree + 1)]
        name = self.model.variable
        self.graph = Plot(
            "Values",
            symbol_axis(name),
            Axis(say("$p({})$", symbol(name)), f"p({name})"),
            {"point": "value to drag", "zero": "real root"},
        )
        self.plane = Plane("Roots", name, {"zero": "root to drag"})
        self.plane.region = None
        self.plots = [self.graph, self.plane]

    def set(self, name: str, value: Any) -> None:
        super().set(name, value)
        self.roots = RootSet(from_sliders(self, self.model))

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        if plot is self.plane:
            self.roots.drag(plot, handle, point, by_key)
        else:
            heights = [self.roots.polynomial._value_at(node) for node in self.nodes]
            heights[handle] = snap(point.imag, plot.grid[1])
            self.roots = RootSet(interpolate(self.nodes, heights, self.model.variable))
        self.values |= {f"p{power}": self.roots.polynomial._at(power) for power in range(self.model.degree + 1)}

    def draw(self) -> Report:
        p = self.roots.polynomial
        heights = [p._value_at(node) for node in self.nodes]
        where = points([float(node) for node in self.nodes], [to_float(height) for height in heights])
        roots = locate(p, HalfPlane())
        crossings = [root.value.real for root in roots if not root.value.imag]
        margin, shown = 0.3 * float(self.nodes[1] - self.nodes[0]), [*where.real, *crossings]
        left, right, *_ = self.graph.limits or (min(shown) - margin, max(shown) + margin)
        across = np.linspace(left, right, 200)
        self.graph.add("curve", points(across, p(across)))
        self.graph.add("point", where)
        self.graph.handles = [Handle(point, f"value at {node}") for point, node in zip(where, self.nodes, strict=True)]
        self.graph.add("zero", crossings)
        self.plane.spots("zero", [root[:2] for root in roots])
        self.plane.handles = self.roots.handles()
        real = sum(root.multiplicity for root in roots if not root.value.imag)
        values = [say("$p({}) = {}$", constant(node), p(constant(node))) for node in self.nodes]
        return Report(
            say(
                "degree {}: {} and {}",
                p.degree,
                counted(real, "real root"),
                counted((p.degree - real) // 2, "complex pair"),
            ),
            lines=[
                say("Coefficients: ${} = {}$", name_of(p), p),
                say("Values: {}", joined(list(values), ",  ")),
                say("Roots: {}", listed(roots)),
                *factored(name_of(p), p, roots),
            ],
        )


class Regions(Scene):
    title = "Stability regions"
    _REGIONS = {
        "Hurwitz": HalfPlane(),
        "Schur": Disc(),
        "delay d": OutsideDisc(),
        "fast": HalfPlane("-1/2"),
        "damped": Sector("1/2"),
        "fast and damped": HalfPlane("-1/2") & Sector("1/2"),
    }

    def __init__(self, p: Any, region: Any = None) -> None:
        super().__init__()
        self.roots = RootSet(fixed_polynomial(self, p))
        start = as_region(region, self.roots.polynomial.variable)
        self.regions = self._REGIONS if start in self._REGIONS.values() else {"yours": start, **self._REGIONS}
        self.knob(
            "region", Options("region", tuple(self.regions)), next(k for k, v in self.regions.items() if v == start)
        )
        self.plane = Plane(
            "Roots",
            self.roots.polynomial.variable,
            {"inside": "inside", "boundary": "on the edge", "outside": "outside"},
        )
        self.plots = [self.plane]

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        self.roots.drag(plot, handle, point, by_key)

    def draw(self) -> Report:
        p, region = self.roots.polynomial, self.regions[self.values["region"]]
        self.plane.region = region
        self.plane.interest = [1, -1, 1j]
        self.plane.handles = self.roots.handles()
        self.plane.roots(roots := locate(p, region))
        return stability_report(roots, region, in_both_forms(name_of(p), p, roots))
