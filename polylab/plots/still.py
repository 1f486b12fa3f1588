"""Pictures that do not move: `plot`, and what a widget leaves behind in a saved notebook."""

from __future__ import annotations

import base64
import io
import itertools
import textwrap
from collections.abc import Sequence
from functools import singledispatch
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFont

from polylab.algebra.convert import described
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import as_value
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Region, as_region
from polylab.algebra.value import Value
from polylab.design.simulation import Simulation
from polylab.errors import WrongType
from polylab.plots import style
from polylab.plots.canvas import Canvas
from polylab.plots.plane import Plane, margins
from polylab.plots.plot import Plot, points, separated
from polylab.plots.signals import Signals
from polylab.solvers.scalar.roots import locate, located, root_array
from polylab.solvers.structure import pole_polynomial, zero_polynomial
from polylab.systems.loop import RootLocus
from polylab.systems.responses import Response

FRACTION_LEGEND = {
    "inside": "stable pole",
    "boundary": "pole on the edge",
    "outside": "unstable pole",
    "zero": "zero",
    "hidden": "hidden mode",
}


class Picture:
    """Plots side by side, with a caption. It shows in a notebook; `save` writes a PNG file."""

    def __init__(self, canvases: Sequence[Canvas], description: str, caption: Sequence[str] = ()) -> None:
        self.description = description
        images = [canvas.picture() for canvas in canvases]
        width, height = sum(image.width for image in images), images[0].height
        lines = [line for text in caption for line in textwrap.wrap(text, width // 10, max_lines=3, placeholder=" …")]
        self.image = Image.new("RGB", (width, height + 25 * len(lines) + 10 * bool(lines)), "white")
        for index, image in enumerate(images):
            self.image.paste(image, (index * image.width, 0))
        font = ImageFont.truetype(font_manager.findfont("DejaVu Sans"), 17)
        for index, line in enumerate(lines):
            ImageDraw.Draw(self.image).text((16, height + 2 + 25 * index), line, style.INK, font)

    def png(self) -> bytes:
        stream = io.BytesIO()
        self.image.quantize(255, dither=Image.Dither.NONE).save(stream, "png")
        return stream.getvalue()

    def save(self, path: str | Path) -> None:
        """Write the picture to a PNG file."""
        Path(path).write_bytes(self.png())

    def __repr__(self) -> str:
        return self.description

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"text/plain": self.description, "image/png": base64.b64encode(self.png()).decode()}
        return data, {"image/png": {"width": round(self.image.width * 100 / style.DPI)}}


def pole_zero_map(plane: Plane, fraction: PolyFraction, region: Region) -> None:
    hidden, top, bottom = cofactors(fraction.numerator, fraction.denominator)
    plane.roots(locate(bottom, region, quiet=True))
    plane.spots("zero", located(top) if top else [])
    plane.spots("hidden", located(hidden))


def draw_locus(plane: Plane, locus: RootLocus) -> None:
    """The branches, with the open loop's poles and zeros."""
    plane.spots("open pole", located(locus.loop.denominator))
    plane.spots("zero", located(locus.loop.numerator) if locus.loop else [])
    plane.add("locus", plane.branches(locus.branches))


@singledispatch
def plot_of(x: Any, region: Any) -> Plot | list[Plot]:
    raise WrongType(f"cannot plot {described(x)}: give a polynomial, a system, a response or a root locus")


@plot_of.register
def _(x: Poly, region: Any) -> Plot:
    plane = Plane("Roots", region := as_region(region, x.variable))
    plane.roots(locate(x, region))
    return plane


@plot_of.register
def _(x: PolyFraction, region: Any) -> Plot:
    plane = Plane("Poles and zeros", region := as_region(region, x.variable), FRACTION_LEGEND)
    pole_zero_map(plane, x, region)
    return plane


def structure_map(plane: Plane, x: Any, region: Region) -> None:
    """The poles and zeros of a matrix or a system."""
    plane.roots(locate(pole_polynomial(x), region, quiet=True))
    plane.spots("zero", located(zero_polynomial(x)))


@plot_of.register
def _(x: Value, region: Any) -> Plot:
    legend = {mark: label for mark, label in FRACTION_LEGEND.items() if mark != "hidden"}
    plane = Plane("Poles and zeros", region := as_region(region, x.variable), legend)
    structure_map(plane, x, region)
    return plane


@plot_of.register
def _(x: Response, region: Any) -> Plot:
    signals = Signals(f"{x.kind.capitalize()} response", x.is_discrete)
    signals.response(x)
    return signals


@plot_of.register
def _(x: RootLocus, region: Any) -> Plot:
    legend = {"open pole": "open-loop pole", "zero": "zero", "locus": "closed-loop roots"}
    plane = Plane("Root locus", region := as_region(region, x.loop.variable), legend)
    plane.interest = _crossings(x, region)
    draw_locus(plane, x)
    return plane


@plot_of.register
def _(x: Simulation, region: Any) -> list[Plot]:
    plots: list[Plot] = []
    for title, letter, channels in (("Output", "y", x.output), ("Control signal", "u", x.control)):
        rows = list(zip(itertools.cycle(("curve", "second curve", "third curve")), np.atleast_2d(channels)))
        legend = {mark: f"{letter}{n}" for n, (mark, _) in enumerate(rows, 1)} if 1 < len(rows) <= 3 else {}
        signals = Signals(title, x.is_discrete, legend | ({"guide": "reference"} if letter == "y" else {}))
        for mark, row in rows:
            signals.response(Response(x.time, row, "", x.is_discrete), mark)
        plots.append(signals)
    plots[0].add("guide", separated(points(x.time, x.reference)))
    return plots


def _crossings(locus: RootLocus, region: Region) -> list[complex]:
    """Where branches enter or leave the region, unless that is far from the poles at which they start."""
    near = np.abs(locus.branches) <= 3 * np.abs(root_array(locus.loop.denominator)).max(initial=0)
    inside = margins(region, np.where(near, locus.branches, 0)) > 0
    return list(locus.branches[1:][near[1:] & near[:-1] & (inside[1:] != inside[:-1])])


def plot(*values: Any, region: Any = None) -> Picture:
    """Side by side: the roots of a polynomial, a system's poles and zeros, a response, a simulation, a root locus.

    >>> import polylab as pl
    >>> plot("(s + 2)/(s^2 + s + 1)", pl.step_response("1/(s^2 + s + 1)"))
    Poles and zeros; Step response
    """
    if not values:
        raise WrongType("give at least one value to plot")
    readable = [x if isinstance(x, Value) or type(x) in plot_of.registry else as_value(x) for x in values]
    made = [plot_of(x, region) for x in readable]
    canvases = [Canvas(each) for plots in made for each in (plots if isinstance(plots, list) else [plots])]
    for canvas in canvases:
        canvas.update()
    return Picture(canvases, "; ".join(canvas.plot.title for canvas in canvases))
