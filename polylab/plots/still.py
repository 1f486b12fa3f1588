"""`plot`: a still picture of a value."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from functools import singledispatch
from typing import Any

import numpy as np

from polylab.algebra.convert import described
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import as_value
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Region, as_region
from polylab.algebra.value import Value
from polylab.design.simulation import Simulation
from polylab.errors import WrongType
from polylab.plots import style
from polylab.plots.maps import FRACTION_LEGEND, draw_locus, pole_zero_map
from polylab.plots.picture import Grid, Picture
from polylab.plots.plane import Plane, margins
from polylab.plots.plot import Plot, points, separated
from polylab.plots.responses import response_plots
from polylab.plots.signals import Signals
from polylab.solvers.arguments import public
from polylab.solvers.scalar.roots import locate, located, root_array
from polylab.solvers.structure import pole_polynomial, zero_polynomial
from polylab.systems.locus import RootLocus
from polylab.systems.responses import Response


def _plane(title: str, variable: str, region: Region, legend: Mapping[str, str] = style.ROOT_LEGEND) -> Plane:
    plane = Plane(title, variable, legend)
    plane.region = region
    return plane


@singledispatch
def plot_of(x: Any, region: Any) -> Plot | list[Plot]:
    raise WrongType(f"cannot plot {described(x)}: give a polynomial, a system, a response or a root locus")


@plot_of.register
def _(x: Poly, region: Any) -> Plot:
    plane = _plane("Roots", x.variable, region := as_region(region, x.variable))
    plane.roots(locate(x, region))
    return plane


@plot_of.register
def _(x: PolyFraction, region: Any) -> Plot:
    plane = _plane("Poles and zeros", x.variable, region := as_region(region, x.variable), FRACTION_LEGEND)
    pole_zero_map(plane, x, region)
    return plane


def structure_map(plane: Plane, x: Any, region: Region) -> None:
    """The poles and zeros of a matrix or a system."""
    plane.roots(locate(pole_polynomial(x), region, quiet=True))
    plane.spots("zero", located(zero_polynomial(x)))


@plot_of.register
def _(x: Value, region: Any) -> Plot:
    legend = {mark: label for mark, label in FRACTION_LEGEND.items() if mark != "hidden"}
    plane = _plane("Poles and zeros", x.variable, region := as_region(region, x.variable), legend)
    structure_map(plane, x, region)
    return plane


@plot_of.register
def _(x: Response, region: Any) -> list[Plot]:
    return response_plots(x)


@plot_of.register
def _(x: RootLocus, region: Any) -> Plot:
    legend = {"open pole": "open-loop pole", "zero": "zero", "locus": "closed-loop roots"}
    plane = _plane("Root locus", x.loop.variable, region := as_region(region, x.loop.variable), legend)
    plane.interest = _crossings(x, region)
    draw_locus(plane, x)
    return plane


@plot_of.register
def _(x: Simulation, region: Any) -> list[Plot]:
    plots: list[Plot] = []
    for title, letter, channels in (("Output", "y", x.output), ("Control signal", "u", x.control)):
        rows = list(zip(itertools.cycle(style.CURVES), np.atleast_2d(channels)))
        legend = {mark: f"{letter}{n}" for n, (mark, _) in enumerate(rows, 1)} if 1 < len(rows) <= 3 else {}
        signals = Signals(title, x.is_discrete, legend | ({"guide": "reference"} if letter == "y" else {}), letter)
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


@public
def plot(*values: Any, region: Any = None) -> Picture:
    """Side by side: the roots of a polynomial, a system's poles and zeros, a response, a simulation, a root locus.

    The response of a matrix system gets a row of plots for each output, and a column for each input.

    >>> import polylab as pl
    >>> plot("(s + 2)/(s^2 + s + 1)", pl.step_response("1/(s^2 + s + 1)"))
    Poles and zeros; Step response
    """
    if not values:
        raise WrongType("give at least one value to plot")
    if len(values) == 1 and isinstance(values[0], list | tuple) and any(isinstance(x, Response) for x in values[0]):
        values = tuple(values[0])
    readable = [x if isinstance(x, Value) or type(x) in plot_of.registry else as_value(x) for x in values]
    made = [plot_of(x, region) for x in readable]
    plots = [each for plots in made for each in (plots if isinstance(plots, list) else [plots])]
    return Picture(
        made[0] if isinstance(made[0], Grid) and len(made) == 1 else plots, "; ".join(each.title for each in plots)
    )
