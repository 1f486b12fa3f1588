"""The frequency response of any system, on frequencies that miss no corner and no resonance."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from polylab.algebra.convert import require_numbers
from polylab.algebra.evaluation import as_points
from polylab.algebra.kernels.approximate import Array
from polylab.errors import InputError
from polylab.systems.connections.kinds import Block, shape_of
from polylab.systems.fractions import System, transfer
from polylab.systems.responses.channels import channels_of
from polylab.systems.responses.times import is_discrete

_POINTS = 400
_HALVINGS, _MOST_POINTS = 7, 4000
_BEND = 0.2
"""A step over which the logarithm of a value changes by more than this is halved."""


def rates_at(roots: Array, period: float | None) -> Array:
    """The roots as they would lie in `s`, without those at the origin. A continuous system has no `period`."""
    roots = roots.astype(complex)
    if period is None:
        return roots[np.abs(roots) > 1e-13 * np.abs(roots).max(initial=0)]
    rates = np.log(roots[roots != 0])
    return rates[np.abs(rates) > 1e-6] / period


def span_of(corners: Array, period: float | None) -> tuple[float, float]:
    """The logarithms of the ends of a sweep. A sampled system ends at half its sampling frequency."""
    corners = corners[np.isfinite(corners) & (corners > 0)]
    low, high = np.log10([corners.min(), corners.max()]) if corners.size else (0, 0)
    if period is None:
        return np.floor(low - 1), np.ceil(high + 0.7)
    top = np.log10(np.pi / period)
    return np.floor(min(low if corners.size else top - 1, top) - 1), top


def sweep_over(span: tuple[float, float], rates: Array) -> Array:
    """Frequencies that lie close where a root is lightly damped."""
    even = np.logspace(*span, _POINTS)
    widths = np.maximum(np.abs(rates.real), 1e-4 * np.abs(rates))[:, None] * np.tan(np.linspace(-1.5, 1.5, 30))
    near = (rates.imag[:, None] + widths)[rates.imag > 3 * np.abs(rates.real)].ravel()
    return np.unique(np.concatenate([even, near[(near > even[0]) & (near < even[-1])]]))


def read_frequencies(given: object) -> Array:
    """Rising frequencies. Just two are the ends of a sweep."""
    frequencies = as_points(given)
    is_valid = frequencies.ndim == 1 and not np.iscomplexobj(frequencies) and np.isfinite(frequencies).all()
    if not is_valid or len(np.unique(frequencies)) < 2 or (frequencies <= 0).any():
        raise InputError("frequencies must be a pair (lowest, highest) or a list of them, all positive")
    return np.unique(frequencies)


class Spectrum:
    """Frequencies are in radians per unit of time, or per sample for a system in `z` or `d` that has no `dt`."""

    def __init__(self, system: Block) -> None:
        require_numbers(system, "the frequency response")
        self.shape = shape_of(system)
        if 0 in self.shape:
            raise InputError("the system has no input or no output, so there is nothing to draw")
        self.period = (system.dt or 1) if is_discrete(system) else None
        self._system = transfer(system) if isinstance(system, System) and system.is_exact else system
        channels = [channel for row in channels_of(self._system, is_discrete(system)) for channel in row]
        self.rates = rates_at(np.concatenate([roots for x in channels for roots in (x.modes, x.zeros)]), self.period)

    @property
    def span(self) -> tuple[float, float]:
        return span_of(np.abs(self.rates), self.period)

    def values(self, frequencies: Array) -> Array:
        """With the axes frequency, output and input."""
        points = 1j * frequencies if self.period is None else np.exp(1j * frequencies * self.period)
        with np.errstate(all="ignore"):
            found = self._system(1 / points if self._system.variable == "d" else points)
        return np.reshape(found, (len(frequencies), *self.shape))

    def singular_values(self, frequencies: Array) -> Array:
        """With the axes frequency and rank, the largest first. At a pole they are NaN."""
        values = self.values(frequencies)
        is_finite = np.isfinite(values).all(axis=(1, 2))
        found = np.full((len(values), min(self.shape)), np.nan)
        found[is_finite] = np.linalg.svd(values[is_finite], compute_uv=False)
        # What is this far below the largest is only the round-off of a zero.
        return np.where(found < 1e-14 * found[:, :1], 0, found)

    def swept(self, span: tuple[float, float], *, singular: bool) -> Array:
        """The frequencies of a sweep, with more of them wherever the values or the singular values change fast."""
        top = span[1] if self.period is None else min(span[1], np.log10(np.pi / self.period))
        if top <= span[0]:
            raise InputError(f"a system with this period has frequencies only up to {10**top:.4g}")
        measure = self.singular_values if singular else self.values
        frequencies = sweep_over((span[0], top), self.rates)
        values = measure(frequencies).reshape(len(frequencies), -1)
        for _ in range(_HALVINGS):
            with np.errstate(all="ignore"):
                changes = np.abs(np.log(values[1:] / values[:-1]))
            steep = np.flatnonzero((np.isfinite(changes) & (changes > _BEND)).any(axis=1))
            if not steep.size or len(frequencies) + steep.size > _MOST_POINTS:
                break
            middles = np.sqrt(frequencies[steep] * frequencies[steep + 1])
            frequencies = np.insert(frequencies, steep + 1, middles)
            values = np.insert(values, steep + 1, measure(middles).reshape(len(middles), -1), axis=0)
        return frequencies


def frequencies_for(spectra: Sequence[Spectrum], given: object, *, singular: bool = False) -> list[Array]:
    """Those of each system, over one span. `given` is the argument `frequencies`."""
    if given is None:
        lows, highs = zip(*(spectrum.span for spectrum in spectra), strict=True)
        span = min(lows), max(highs)
    else:
        asked = read_frequencies(given)
        if len(asked) > 2:
            return [asked] * len(spectra)
        span = tuple(np.log10(asked))
    return [spectrum.swept(span, singular=singular) for spectrum in spectra]
