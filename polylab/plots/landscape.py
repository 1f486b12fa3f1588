"""A positive function over the complex plane: as a map in bands of colour, and as a surface."""

from __future__ import annotations

import numpy as np

from polylab.plots.plane import Plane
from polylab.plots.plot import Axis, Facets, Field, Heights, Limits, Plot, points


class Map(Plane):
    """The logarithm of the function, between levels that the first frame sets. Dark is small."""

    follows = False

    def __init__(self, title: str, variable: str, caption: str) -> None:
        super().__init__(title, variable, {"white point": caption})
        self.region = None
        self.levels: tuple[float, float] | None = None

    def refit(self) -> None:
        super().refit()
        self.levels = None

    def look(self, window: Limits) -> None:
        super().look(window)
        self.levels = None

    def heights(self, values: Heights) -> Heights:
        """Values as heights from 0 to 1."""
        logarithms = np.log10(np.clip(np.nan_to_num(values, nan=np.inf), 1e-300, 1e300))
        if self.levels is None:
            top = float(logarithms.max())
            self.levels = min(float(np.percentile(logarithms, 0.5)), top - 0.5), top
        low, high = self.levels
        return np.clip((logarithms - low) / (high - low), 0, 1)

    def paint(self, values: Heights) -> None:
        """`values` belong to the points of a mesh of the view."""
        self.marks.ground = Field("bands", self.view, self.heights(values))
        self.add("axis", [1j * self.view.bottom, 1j * self.view.top])


class Surface(Plot):
    """Heights from 0 to 1 over a square, seen from above at an angle. Far facets are painted first."""

    kind = "picture"
    follows = False

    def __init__(self, title: str) -> None:
        super().__init__(title, Axis(), Axis())

    def choose_limits(self) -> Limits:
        return Limits(-1.7, 1.7, -0.9, 1.85)

    def relief(self, heights: Heights, turn: float) -> None:
        """`turn` is the viewer's bearing, in degrees."""
        rotation = np.exp(-1j * np.radians(turn))
        line = np.linspace(-1, 1, len(heights))
        floor = (line + 1j * line[:, None]) * rotation
        corners = points(floor.real, 0.5 * floor.imag + 1.1 * heights)
        from_afar = np.s_[:: -1 if rotation.real > 0 else 1, :: -1 if rotation.imag > 0 else 1]
        levels = heights[from_afar]
        self.marks.facets = Facets(corners[from_afar], (levels[1:, 1:] + levels[:-1, :-1]) / 2)
        for name, edge in (("Re", 1), ("Im", 1j)):
            side = max((-1j * edge, 1j * edge), key=lambda side: -(side * rotation).imag)  # the edge nearer the viewer
            start, end, label = ((side * 1.05 + edge * t) * rotation for t in (-1, 1, 1.2))
            self.add("locus", [complex(p.real, 0.5 * p.imag) for p in (start, end)])
            self.marks.labels.append((complex(label.real, 0.5 * label.imag), name))
