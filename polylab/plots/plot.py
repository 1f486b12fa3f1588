"""One plot: a fixed backdrop, and marks that move over it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from polylab.plots import style


class Limits(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float


class Handle(NamedTuple):
    """A point that the reader can drag. `label` is for screen readers."""

    point: complex
    label: str


@dataclass
class Marks:
    """What moves. A point `x, y` is the complex number `x + iy`, and NaN breaks a line."""

    lines: dict[str, Any] = field(default_factory=dict)
    labels: list[tuple[complex, str]] = field(default_factory=list)
    extra: Any = None
    """An array for a kind of plot that draws more than lines."""

    def fingerprint(self) -> tuple[Any, ...]:
        lines = [(name, points.tobytes()) for name, points in self.lines.items()]
        return lines, list(self.labels), None if self.extra is None else self.extra.tobytes()


def points(x: Any, y: Any) -> Any:
    """Coordinates as complex numbers. Unlike `x + 1j*y`, this is safe for infinite values."""
    x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
    return np.stack([x, y], axis=-1).view(complex)[..., 0]


def separated(curves: Any) -> Any:
    """The rows of an array as one line with breaks between them."""
    curves = np.atleast_2d(np.asarray(curves, dtype=complex))
    return np.hstack([curves, np.full((len(curves), 1), np.nan)]).ravel()


class Plot:
    """The limits are chosen from the first marks and then stay, so that the axes do not jump."""

    clickable = False
    """Whether the handles are clicked, and not dragged."""

    def __init__(self, title: str, x: str = "", y: str = "", legend: Mapping[str, str] | None = None) -> None:
        self.title, self.x, self.y, self.legend = title, x, y, dict(legend or {})
        self.limits: Limits | None = None
        self.marks = Marks()
        self.handles: list[Handle] = []
        self.interest: list[complex] = []
        """Further points that the limits should take in."""
        self.stale = True
        """Whether the backdrop must be drawn again."""
        self._lines: dict[str, Line2D] = {}
        self._texts: list[Text] = []

    def clear(self) -> None:
        self.marks, self.handles, self.interest = Marks(), [], []

    def refit(self) -> None:
        """Choose the limits anew at the next frame."""
        self.limits, self.stale = None, True

    def add(self, mark: str, where: Any) -> None:
        """Put marks of one of the kinds in `style.MARKS` at these points."""
        where = np.asarray(where, dtype=complex).ravel()
        if mark in self.marks.lines:
            where = np.concatenate([self.marks.lines[mark], [np.nan], where])
        self.marks.lines[mark] = where

    @property
    def view(self) -> Limits:
        """The limits, chosen now if they were not yet."""
        if self.limits is None:
            self.limits = self.choose_limits()
        return self.limits

    def choose_limits(self) -> Limits:
        every = np.concatenate([np.array(self.interest, dtype=complex), *self.marks.lines.values()])
        every = every[np.isfinite(every) & (np.abs(every) < 1e100)]
        if not every.size:
            return Limits(0, 1, -1, 1)
        left, right = every.real.min(), every.real.max()
        bottom, top = min(every.imag.min(), 0), max(every.imag.max(), 0)
        margin = 0.25 * (top - bottom) or 1
        return Limits(left, right if right > left else left + 1, bottom - margin, top + margin)

    @property
    def grid(self) -> tuple[float, float]:
        """The round steps, across and up, to which a dragged point snaps."""
        view = self.view
        return _round_step(view.right - view.left), _round_step(view.top - view.bottom)

    def settle(self) -> None:
        """Turn what waited for the limits into marks."""

    def attach(self, axes: Axes) -> None:
        """Draw the backdrop on fresh axes."""
        view = self.view
        self.axes, self._lines, self._texts, self.stale = axes, {}, [], False
        self.backdrop(axes)
        axes.set(xlim=view[:2], ylim=view[2:], autoscale_on=False)
        axes.set_title(self.title, fontsize=10, color=style.INK, loc="left", pad=4, parse_math=False)
        if self.legend:
            keys = [Line2D([], [], label=label, **style.MARKS[mark]) for mark, label in self.legend.items()]
            for key in keys:
                key.set_markersize(min(key.get_markersize(), 10))
            options = {
                "frameon": False,
                "handlelength": 1.5,
                "handletextpad": 0.3,
                "columnspacing": 0.9,
                "markerscale": 0.75,
            }
            columns = len(keys) if sum(len(label) + 6 for label in self.legend.values()) < 62 else 3
            axes.legend(
                handles=keys,
                loc="upper center",
                bbox_to_anchor=(0.46, -0.15),
                ncols=columns,
                fontsize=7.5,
                labelspacing=0.2,
                **options,
            )

    def backdrop(self, axes: Axes) -> None:
        axes.grid(color=style.PALE, linewidth=0.6)
        axes.set_axisbelow(True)
        axes.axhline(0, color=style.GREY, linewidth=0.7, zorder=1)
        axes.tick_params(labelsize=8, length=2, pad=2, colors=style.INK)
        axes.set_xlabel(self.x, fontsize=8.5, labelpad=1, parse_math=False)
        axes.set_ylabel(self.y, fontsize=8.5, labelpad=1, parse_math=False)
        axes.ticklabel_format(scilimits=(-2, 4))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
            axis.get_offset_text().set_fontsize(7)
        axes.yaxis.get_offset_text().set(horizontalalignment="right", x=-0.02)
        axes.spines[:].set_color(style.GREY)

    def move(self) -> list[Any]:
        """Bring the artists up to date with the marks, and return those to draw."""
        for artist in [*self._lines.values(), *self._texts]:
            artist.set_visible(False)
        view = self.view
        reach = 1e3 * max(view.right - view.left, view.top - view.bottom)
        shown: list[Any] = []
        for mark in style.MARKS:
            if (where := self.marks.lines.get(mark)) is not None and where.size:
                if mark not in self._lines:
                    self._lines[mark] = self.axes.add_line(Line2D([], [], **style.MARKS[mark]))
                x, y = (
                    np.clip(where.real, view.left - reach, view.right + reach),
                    np.clip(where.imag, view.bottom - reach, view.top + reach),
                )
                self._lines[mark].set_data(x, y)
                shown.append(self._lines[mark])
        for index, (point, label) in enumerate(self.marks.labels):
            if index == len(self._texts):
                self._texts.append(
                    self.axes.text(0, 0, "", fontsize=8, color=style.INK, ha="center", va="center", parse_math=False)
                )
            self._texts[index].set(position=(point.real, point.imag), text=label)
            shown.append(self._texts[index])
        for artist in shown:
            artist.set_visible(True)
        return shown

    def to_fraction(self, point: complex) -> tuple[float, float]:
        """Where a point lies in the picture, from its top left corner, as shares of its width and height."""
        view, (left, bottom, width, height) = self.view, style.BOX
        across = (point.real - view.left) / (view.right - view.left)
        up = (point.imag - view.bottom) / (view.top - view.bottom)
        return left + width * across, 1 - bottom - height * up

    def from_fraction(self, x: float, y: float) -> complex:
        """The point at a place in the picture, kept within the axes."""
        view, (left, bottom, width, height) = self.view, style.BOX
        across, up = np.clip([(x - left) / width, (1 - bottom - y) / height], 0, 1)
        return complex(view.left + across * (view.right - view.left), view.bottom + up * (view.top - view.bottom))


def _round_step(span: float) -> float:
    power = 10.0 ** np.floor(np.log10(span / 40))
    return float(power * (5 if span / 40 >= 5 * power else 1))
