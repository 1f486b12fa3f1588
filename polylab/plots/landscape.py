"""A positive function over the complex plane: as a map in bands of colour, and as a surface."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from PIL import Image

from polylab.plots import style
from polylab.plots.plane import Plane
from polylab.plots.plot import Limits, Plot

_BANDS = 14
_PALETTE = colormaps["viridis"](np.linspace(0, 1, _BANDS), bytes=True)


class Map(Plane):
    """The logarithm of the function, between levels that the first frame sets. Dark is small."""

    def __init__(self, title: str, caption: str) -> None:
        super().__init__(title, None, {"white point": caption})
        self.levels: tuple[float, float] | None = None

    def refit(self) -> None:
        super().refit()
        self.levels = None

    def heights(self, values: Any) -> Any:
        """Values as heights from 0 to 1."""
        logarithms = np.log10(np.clip(values, 1e-300, 1e300))
        if self.levels is None:
            top = float(logarithms.max())
            self.levels = min(float(np.percentile(logarithms, 0.5)), top - 0.5), top
        return np.clip((logarithms - self.levels[0]) / (self.levels[1] - self.levels[0]), 0, 1)

    def paint(self, values: Any) -> None:
        """`values` belong to the points of a `mesh`."""
        self.marks.extra = self.heights(values)
        self.add("axis", [1j * self.view.bottom, 1j * self.view.top])

    def backdrop(self, axes: Axes) -> None:
        super().backdrop(axes)
        self._image: _Pixels | None = None

    def move(self) -> list[Any]:
        if self._image is not None:
            self._image.set_visible(self.marks.extra is not None)
        if self.marks.extra is None:
            return super().move()
        box = self.axes.bbox
        smooth = Image.fromarray((self.marks.extra[::-1] * (_BANDS - 0.01)).astype(np.float32))
        bands = np.asarray(smooth.resize((round(box.width), round(box.height)), Image.Resampling.BILINEAR)).astype(
            np.intp
        )
        pixels = _PALETTE.view(np.uint32)[bands, 0].view(np.uint8).reshape(*bands.shape, 4)
        if self._image is None:
            self._image = _Pixels(self.axes)
            self.axes.add_artist(self._image)
        self._image.pixels = pixels
        return [self._image, *super().move()]


class _Pixels(Artist):
    """Ready pixels that fill the axes. Unlike matplotlib's images they are not resampled at every frame."""

    zorder = 1.8
    pixels: Any

    def __init__(self, axes: Axes) -> None:
        super().__init__()
        self._box = axes.bbox

    def draw(self, renderer: Any) -> None:
        if self.get_visible():
            renderer.draw_image(renderer.new_gc(), round(self._box.x0), round(self._box.y0), self.pixels[::-1])


class Surface(Plot):
    """Heights from 0 to 1 over a square, seen from above at an angle. Far facets are painted first."""

    def __init__(self, title: str) -> None:
        super().__init__(title)

    def choose_limits(self) -> Limits:
        return Limits(-1.5, 1.5, -0.85, 1.85)

    def backdrop(self, axes: Axes) -> None:
        axes.set_axis_off()
        self._mesh: QuadMesh | None = None

    def relief(self, heights: Any, turn: float) -> None:
        """`turn` is the viewer's bearing, in degrees."""
        rotation = np.exp(-1j * np.radians(turn))
        line = np.linspace(-1, 1, len(heights))
        floor = (line + 1j * line[:, None]) * rotation
        grid = np.stack([floor.real, 0.5 * floor.imag + 1.1 * heights, heights], axis=-1)
        self.marks.extra = np.ascontiguousarray(
            grid[:: -1 if rotation.real > 0 else 1, :: -1 if rotation.imag > 0 else 1]
        )
        for name, edge in (("Re", 1), ("Im", 1j)):
            side = max((-1j * edge, 1j * edge), key=lambda side: -(side * rotation).imag)  # the edge nearer the viewer
            start, end, label = ((side * 1.05 + edge * t) * rotation for t in (-1, 1, 1.2))
            self.add("locus", [complex(p.real, 0.5 * p.imag) for p in (start, end)])
            self.marks.labels.append((complex(label.real, 0.5 * label.imag), name))

    def move(self) -> list[Any]:
        if self._mesh is not None:
            self._mesh.remove()
            self._mesh = None
        if (grid := self.marks.extra) is None:
            return super().move()
        shades = colormaps["viridis"]((grid[1:, 1:, 2] + grid[:-1, :-1, 2]).ravel() / 2)
        self._mesh = QuadMesh(grid[..., :2], facecolors=shades, edgecolors=style.INK + "40", linewidths=0.3, zorder=3)
        self.axes.add_collection(self._mesh, autolim=False)
        return [*super().move(), self._mesh]
