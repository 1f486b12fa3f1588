"""A plot as two images: the backdrop, drawn once, and a transparent layer with what moves."""

from __future__ import annotations

import io
import threading
import zlib
from typing import Any, NamedTuple

import numpy as np
from matplotlib import style as matplotlib_style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from polylab.plots import style
from polylab.plots.plot import Plot

DRAWING = threading.RLock()
"""Matplotlib's fonts are shared, and Jupyter may serve widgets on another thread than cells."""


class Layer(NamedTuple):
    """An image, and where its top left corner belongs."""

    image: Image.Image
    left: int = 0
    top: int = 0

    def png(self) -> bytes:
        stream = io.BytesIO()
        self.image.save(stream, "png", compress_level=1, compress_type=zlib.Z_RLE)
        return stream.getvalue()


class Canvas:
    def __init__(self, plot: Plot) -> None:
        self.plot = plot
        with matplotlib_style.context("default"):
            self.figure = Figure(style.SIZE, style.DPI)
        self._agg = FigureCanvasAgg(self.figure)
        self._drawn: Any = None
        self.backdrop = self.moving = Layer(Image.new("RGBA", (1, 1)))

    def update(self) -> tuple[bool, bool]:
        """Redraw what has changed. Says whether the backdrop did, and whether the moving layer did."""
        with DRAWING:
            self.plot.settle()
            if stale := self.plot.stale:
                with matplotlib_style.context("default"):
                    self.figure.clear()
                    self.plot.attach(self.figure.add_axes(style.BOX))
                    self._agg.draw()
                self.backdrop = Layer(Image.fromarray(np.asarray(self._agg.buffer_rgba())).convert("RGB"))
            fingerprint = self.plot.marks.fingerprint()
            if moved := stale or fingerprint != self._drawn:
                self._drawn, self.moving = fingerprint, self._draw_marks()
            return stale, moved

    def _draw_marks(self) -> Layer:
        renderer = self._agg.get_renderer()
        renderer.clear()
        for artist in self.plot.move():
            artist.draw(renderer)
        pixels = np.asarray(renderer.buffer_rgba())
        inked = pixels.view(np.uint32)[..., 0] != _BLANK
        rows, columns = np.flatnonzero(inked.any(axis=1)), np.flatnonzero(inked.any(axis=0))
        if not rows.size:
            return Layer(Image.new("RGBA", (1, 1)))
        crop = pixels[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1].copy()
        return Layer(Image.fromarray(crop), int(columns[0]), int(rows[0]))

    def opaque_frame(self) -> bytes:
        """The moving layer on its part of the backdrop, as a JPEG. For a field of colour that is much the faster."""
        image, left, top = self.moving
        patch = self.backdrop.image.crop((left, top, left + image.width, top + image.height))
        patch.paste(image, mask=image)
        stream = io.BytesIO()
        patch.save(stream, "jpeg", quality=88, subsampling=0)
        return stream.getvalue()

    def picture(self) -> Image.Image:
        """Both layers as one image."""
        picture = self.backdrop.image.copy()
        picture.paste(self.moving.image, self.moving[1:], self.moving.image)
        return picture


_BLANK = np.array([255, 255, 255, 0], dtype=np.uint8).view(np.uint32)[0]
"""What the renderer clears to: transparent white."""
