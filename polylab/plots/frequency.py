"""Plots against frequency: Bode's and Nyquist's, with a loop's margins marked, and the singular values."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from polylab.algebra.evaluation import is_array
from polylab.algebra.kernels.approximate import Array
from polylab.design.margins import Margins, margins
from polylab.design.placement import RST
from polylab.errors import InputError
from polylab.plots.picture import Grid, Picture, require_room
from polylab.plots.plane import BarePlane
from polylab.plots.plot import Limits, Plot, named, points
from polylab.plots.signals import DECIBELS, FREQUENCY
from polylab.plots.spectrum import Spectrum, frequencies_for, rates_at, read_frequencies, span_of, sweep_over
from polylab.plots.style import MANY_CURVES
from polylab.solvers.arguments import public
from polylab.solvers.scalar.roots import root_array
from polylab.systems.connections.kinds import Block, as_block, as_blocks, shape_of
from polylab.systems.connections.operators import multiply
from polylab.systems.responses import is_discrete


def sweep(found: Margins, frequencies: object = None) -> Array:
    """Frequencies that span the corners and the crossovers, and lie close where a root is lightly damped."""
    loop = found._true_loop
    period = (found.dt or 1) if is_discrete(loop) else None
    roots = [root_array(p) if found._unrounded else np.roots(p._array()[::-1]) for p in loop._polys() if p]
    rates = rates_at(np.concatenate(roots), period)
    if frequencies is None:
        return sweep_over(span_of(np.abs([*rates, found.gain_crossover, found.phase_crossover]), period), rates)
    asked = read_frequencies(frequencies)
    return asked if len(asked) > 2 else sweep_over(tuple(np.log10(asked)), rates)


def _crossings(found: Margins) -> list[tuple[str, float]]:
    pairs = [("boundary", found.gain_crossover), ("zero", found.phase_crossover)]
    return [(mark, frequency) for mark, frequency in pairs if math.isfinite(frequency)]


class Nyquist(BarePlane):
    def __init__(self) -> None:
        legend = {"curve": "loop", "open pole": "−1", "boundary": "gain 1", "zero": "phase −180°"}
        super().__init__("Nyquist plot", "L", legend)

    def choose_limits(self) -> Limits:
        self.interest += [-2.2 + 0j, 0.3 + 0j]
        return super().choose_limits()

    def loop(self, found: Margins) -> None:
        with np.errstate(all="ignore"):
            curve = self.branches(found.response(sweep(found))[:, None])
        self.add("curve", curve)
        self.add("locus", curve.conj())
        self.add("guide", np.exp(1j * np.linspace(0, 2 * np.pi, 80)))
        self.add("open pole", [-1])
        for mark, frequency in _crossings(found):
            self.add(mark, found.response(frequency))


class _GainPlot(Plot):
    """Decibels against frequency. The dip at a zero on the boundary has no bottom, so it may leave the view."""

    def __init__(self, title: str, legend: Mapping[str, str] | None = None) -> None:
        super().__init__(title, FREQUENCY, DECIBELS, legend)

    def extent(self) -> Limits | None:
        extent = super().extent()
        curves = [line[np.isfinite(line)] for mark, line in self.marks.lines.items() if mark in MANY_CURVES]
        if extent is None or not curves:
            return extent
        # Points crowd in a dip, so its width is judged on equal steps.
        across = np.linspace(extent.left, extent.right, 200)
        pieces = [piece for curve in curves for piece in np.split(curve, 1 + np.flatnonzero(np.diff(curve.real) < 0))]
        floor = min(np.percentile(np.interp(across, x.real, x.imag, right=0), 2) for x in pieces)
        return extent._replace(bottom=max(extent.bottom, floor - 30))


def _picture(plots: list[Plot], description: str, found: Margins) -> Picture:
    return Picture(plots, description, [line.text for line in found._lines()])


@public
def nyquist(plant: Any, controller: Any = 1) -> Picture:
    """The Nyquist plot of a scalar loop near -1, with its margins. Negative frequencies are grey.

    >>> nyquist("1/(s (s + 1)(s + 4))", 10)
    Nyquist plot
    """
    plane, found = Nyquist(), margins(plant, controller)
    plane.loop(found)
    return _picture([plane], plane.title, found)


@public
def bode(plant: object, controller: object = 1, *, frequencies: object = None) -> Picture:
    """The gain and the phase against frequency. A scalar loop is shown with its margins.

    Parameters
    ----------
    plant : system, or a list or a dictionary of systems
        A matrix system gets a gain and a phase plot for each entry. Up to six systems of one shape share their plots,
        continuous and sampled ones alike, and the keys of a dictionary name them.
    controller : system, optional
        What is drawn is the open loop, `plant * controller`.
    frequencies : pair or array, optional
        The lowest and the highest, or all of them. They are in radians per unit of time, or per sample for a sampled
        system that has no `dt`. By default they span the poles and zeros, up to `π/dt` for a sampled system.

    Returns
    -------
    Picture

    Raises
    ------
    InputError
        If a system has parameters, or the shapes differ.

    See Also
    --------
    sigma : The singular values, which tell the gain of a matrix system in each direction.
    nyquist, margins : The same loop, seen from -1.

    Examples
    --------
    >>> bode("1/(s (s + 1)(s + 4))", 10)
    Bode plot
    >>> len(bode({"slow": "[1/(s + 1), 1/s]", "fast": "[10/(s + 10), 5/s]"}).plots)
    4
    """
    systems = _named_systems(plant)
    first = next(iter(systems.values()))
    if not _is_collection(plant) and shape_of(first) == (1, 1) and first.is_real:
        return _bode_with_margins(margins(plant, controller), frequencies)
    spectra = [Spectrum(_open_loop(system, controller)) for system in systems.values()]
    if len({spectrum.shape for spectrum in spectra}) > 1:
        shapes = ", ".join("{}×{}".format(*spectrum.shape) for spectrum in spectra)
        raise InputError(f"systems in one Bode plot must have one shape, but they are {shapes}")
    outputs, inputs = spectra[0].shape
    require_room(outputs * inputs)
    sweeps = frequencies_for(spectra, frequencies)
    values = [spectrum.values(own) for spectrum, own in zip(spectra, sweeps, strict=True)]
    legend = dict(zip(MANY_CURVES, systems, strict=False)) if _is_collection(plant) else {}

    def entry(i: int, j: int) -> tuple[Plot, Plot]:
        name = f": u{j + 1} to y{i + 1}" if (outputs, inputs) != (1, 1) else ""
        gain, phase = _gain_and_phase(name, legend)
        for mark, own, table in zip(MANY_CURVES, sweeps, values, strict=False):
            _draw_entry(gain, phase, mark, own, table[:, i, j])
        for plot in (gain, phase):
            _note_if_empty(plot, np.concatenate(sweeps))
        return gain, phase

    entries = [[entry(i, j) for j in range(inputs)] for i in range(outputs)]
    if inputs == 1:
        return Picture(Grid([plot for (pair,) in entries for plot in pair], columns=2), "Bode plot")
    # Each phase stands below its gain.
    plots = [pair[part] for row in entries for part in (0, 1) for pair in row]
    return Picture(Grid(plots, columns=inputs), "Bode plot")


@public
def sigma(system: object, *, frequencies: object = None) -> Picture:
    """The singular values against frequency: the gain of a matrix system in its strongest and weakest directions.

    Parameters
    ----------
    system : system, or a list or a dictionary of systems
        Up to six share the plot, and may differ in shape.
    frequencies : pair or array, optional
        As for `bode`.

    Returns
    -------
    Picture
        Its caption gives the peak among the frequencies drawn. A singular value that is always 0 is left out.

    Raises
    ------
    InputError
        If a system has parameters.

    See Also
    --------
    bode : The gain and the phase of each entry.

    Examples
    --------
    >>> sigma("[1/(s + 1), 1/(s + 2); 0, 10/(s^2 + s + 10)]")
    Singular values
    """
    systems = _named_systems(system)
    spectra = [Spectrum(each) for each in systems.values()]
    sweeps = frequencies_for(spectra, frequencies, singular=True)
    plot = _GainPlot("Singular values")
    caption = []
    for own_mark, name, spectrum, own in zip(MANY_CURVES, systems, spectra, sweeps, strict=False):
        values = spectrum.singular_values(own)
        curves = [curve for curve in values.T if (curve > 0).any()]
        for rank, curve in enumerate(curves):
            # The singular values of a single system are told apart, as far as there are marks for them.
            is_named = not _is_collection(system) and len(curves) <= len(MANY_CURVES)
            mark = MANY_CURVES[rank] if is_named else own_mark
            plot.add(mark, points(np.log10(own), _decibels(curve)))
            if is_named or _is_collection(system):
                plot.legend[mark] = f"σ{rank + 1}" if is_named else name
        if curves:
            best = np.nanargmax(curves[0])
            owner = f"{name}: " if _is_collection(system) else ""
            caption.append(f"{owner}largest gain {curves[0][best]:.4g}, at ω = {own[best]:.3g}")
    _note_if_empty(plot, np.concatenate(sweeps))
    return Picture([plot], plot.title, caption)


def _is_collection(given: object) -> bool:
    """A list of rows is one matrix."""
    return isinstance(given, Mapping) or (isinstance(given, list | tuple) and not any(map(is_array, given)))


def _named_systems(given: object) -> dict[str, Block]:
    if isinstance(given, Mapping):
        labelled = {str(name): system for name, system in given.items()}
    elif isinstance(given, list | tuple) and _is_collection(given):
        labelled = {f"system {number}": system for number, system in enumerate(given, 1)}
    else:
        labelled = {"system": given}
    if not 1 <= len(labelled) <= len(MANY_CURVES):
        raise InputError(f"a plot takes from 1 to {len(MANY_CURVES)} systems; got {len(labelled)}")
    return {name: as_block(system, name) for name, system in labelled.items()}


def _open_loop(plant: Block, controller: object) -> Block:
    if isinstance(controller, int) and controller == 1:
        return plant
    controller = controller.feedback if isinstance(controller, RST) else controller
    return multiply(*as_blocks({"plant": plant, "controller": controller}))


def _gain_and_phase(name: str, legend: Mapping[str, str]) -> tuple[Plot, Plot]:
    return _GainPlot(f"Gain{name}", legend), Plot(f"Phase{name}", FREQUENCY, named("degrees"), legend)


def _decibels(values: Array) -> Array:
    """With a gap where the value is 0, or only the round-off of 0 at a zero on the boundary."""
    sizes = np.abs(values)
    neighbours = np.maximum(np.append(sizes[1:], 0), np.append(0, sizes[:-1]))
    return 20 * np.log10(np.where(sizes > 1e-8 * neighbours, sizes, np.nan))


def _degrees(exponents: Array, values: Array) -> Array:
    """The phase, without jumps of a whole turn, and starting near -90° for each integrator."""
    degrees = np.degrees(np.unwrap(np.angle(values)))
    slope = np.log10(np.abs(values[1] / values[0])) / (exponents[1] - exponents[0]) if len(values) > 1 else 0
    # Below all corners the slope is a whole number. Elsewhere it says nothing of the turns.
    highest = 135 + (90 * round(slope) if abs(slope - round(slope)) < 0.1 else 0)
    return degrees - 360 * np.ceil((degrees[0] - highest) / 360)


def _draw_entry(gain: Plot, phase: Plot, mark: str, frequencies: Array, values: Array) -> None:
    heights = _decibels(values)
    shown = np.isfinite(heights)
    if shown.any():
        exponents = np.log10(frequencies[shown])
        gain.add(mark, points(exponents, heights[shown]))
        phase.add(mark, points(exponents, _degrees(exponents, values[shown])))
        # A flat curve must not be magnified until its round-off shows.
        gain.interest += [complex(exponents[0], -5), complex(exponents[0], 5)]
        phase.interest += [complex(exponents[0], -10), complex(exponents[0], 10)]


def _note_if_empty(plot: Plot, frequencies: Array) -> None:
    if not plot.marks.lines:
        low, high = np.log10([frequencies.min(), frequencies.max()])
        plot.limits = Limits(low, high, -1, 1)
        plot.marks.labels.append((complex((low + high) / 2, 0.2), "no gain at any frequency"))


def _bode_with_margins(found: Margins, given: object) -> Picture:
    frequencies = sweep(found, given)
    gain, phase = _gain_and_phase("", {"boundary": "gain 1", "zero": "phase −180°"})
    with np.errstate(all="ignore"):
        _draw_entry(gain, phase, "curve", frequencies, found.response(frequencies))
    for plot in (gain, phase):
        _note_if_empty(plot, frequencies)
        curve = plot.marks.lines.get("curve")
        for mark, frequency in _crossings(found):
            if curve is not None and frequencies[0] <= frequency <= frequencies[-1] * (1 + 1e-9):
                where = np.log10(frequency)
                plot.add(mark, points(where, np.interp(where, curve.real, curve.imag)))
    phase.add("guide", points(np.log10(frequencies[[0, -1]]), -180))
    return _picture([gain, phase], "Bode plot", found)
