"""The value set of a family, swept over frequency."""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.convert import as_real, described
from polylab.algebra.regions import Circular
from polylab.design.robust.families import Family, clearance, hull
from polylab.errors import InputError, WrongType
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed, symbol
from polylab.plots.plot import Axis, Limits, Plot, points
from polylab.scenes.design.placement import rounded
from polylab.scenes.scene import BAD, EDGE, GOOD, Report, Scene, Slider, short
from polylab.solvers.scalar.roots import root_array


class Values(Plot):
    """The plane of the values. Its two scales differ, as the set moves far further along one axis."""

    def choose_limits(self) -> Limits:
        whole = super().choose_limits()
        margin = 0.08 * (whole.right - whole.left)
        return whole._replace(left=whole.left - margin, right=whole.right + margin)

    def needs(self) -> Limits:
        return self.extent() or self.view


def _outline(corners: Any) -> Any:
    return np.append(corners, corners[0])


class ValueSet(Scene):
    title = "The value set over frequency"

    def __init__(self, family: Any, frequency: Any) -> None:
        super().__init__()
        if not isinstance(family, Family):
            raise WrongType(f"give the result of kharitonov or of polytope, not {described(family)}")
        family.boundary(0)
        roots = np.concatenate([[0], *(root_array(p) for p in family.polynomials if p)])
        reach = f"{1.5 * (np.abs(roots.imag).max() or np.abs(roots).max()) or 1:.1g}"
        top = "3.14" if isinstance(family.region, Circular) else reach
        self.slider = Slider.between(symbol("omega"), 0, top if frequency is None else frequency)
        self.knob("size", Slider.between(Printed("size", r"\text{size}"), 0, 3, "1/20"), as_real(1, "size"))
        self.knob("omega", self.slider, self.slider.at(self.slider.ticks // 3))
        legend = {"curve": "at this frequency", "trail": "at others", "open pole": "zero"}
        real, imaginary = [Axis(say(rf"$\mathrm{{{part}}}\,p$"), part) for part in ("Re", "Im")]
        self.plane = Values("The values of all members", real, imaginary, legend)
        self.gap = Plot(
            "Distance of the set from zero",
            Axis(say(r"frequency $\omega$"), "ω"),
            Axis(name="distance"),
            {"point": "this frequency"},
        )
        self.plots, self.given = [self.plane, self.gap], family
        self._sized: tuple[Any, Family, Any, Any] | None = None

    def _family(self) -> tuple[Family, Any, Any]:
        """With its trail and its distances, which depend only on the size."""
        size = self.values["size"]
        if size < 0:
            raise InputError("the size must not be negative")
        if self._sized is None or self._sized[0] != size:
            family, frequencies = self.given._scaled(size), np.linspace(0, float(self.slider.high), 121)
            sets = [hull(row) for row in np.array([p(family.boundary(frequencies)) for p in family.polynomials]).T]
            trail = np.concatenate([np.append(_outline(corners), np.nan) for corners in sets[::8]])
            self._sized = size, family, trail, points(frequencies, [clearance(corners) for corners in sets])
        return self._sized[1:]

    def draw(self) -> Report:
        (family, trail, distances), frequency = self._family(), self.values["omega"]
        corners = family.value_set(frequency)
        self.plane.add("trail", trail)
        self.plane.add("curve", _outline(corners))
        if len(corners) == 1:
            self.plane.add("point", corners)
        self.plane.add("open pole", [0])
        if family._edges is None:
            view, where = self.plane.view, family.boundary(np.array([float(frequency)]))
            for number, away in enumerate((-1 - 1j, 1 + 1j, 1 - 1j, -1 + 1j)):
                offset = complex(
                    0.035 * away.real * (view.right - view.left), 0.045 * away.imag * (view.top - view.bottom)
                )
                place = family.polynomials[number](where)[0] + offset
                self.plane.marks.labels.append((place, f"K{number + 1}"))
        self.gap.add("curve", distances)
        self.gap.add("point", points(float(frequency), distance := clearance(corners)))
        member = family.counterexample
        lines = [] if member is None else [formula(r"\text{not stable: }{}", rounded(member))]
        if not family.excludes_zero(frequency):
            return Report(say("zero is in the set: a member has a root at this frequency"), BAD, lines)
        whole = "every member is stable" if family.is_stable else "not every member is stable"
        return Report(
            say("{}; here the set misses zero by {}", whole, short(distance)), GOOD if family.is_stable else EDGE, lines
        )
