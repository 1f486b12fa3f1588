"""A plot in the browser, with handles to drag."""

from __future__ import annotations

import anywidget
import traitlets

from polylab.plots import style
from polylab.plots.canvas import Canvas
from polylab.plots.landscape import Map, Surface
from polylab.plots.plot import Plot
from polylab.widgets.frame import asset


class LivePicture(anywidget.AnyWidget):
    """Places are shares of the picture's width and height, from its top left corner."""

    _esm = asset("picture.js")
    size = traitlets.List([round(inches * style.DPI) for inches in style.SIZE]).tag(sync=True)
    area = traitlets.List(
        [style.BOX[0], 1 - style.BOX[1] - style.BOX[3], style.BOX[0] + style.BOX[2], 1 - style.BOX[1]]
    ).tag(sync=True)
    description = traitlets.Unicode().tag(sync=True)
    clickable = traitlets.Bool().tag(sync=True)
    backdrop = traitlets.Bytes().tag(sync=True)
    frame = traitlets.Bytes().tag(sync=True)
    corner = traitlets.List([0, 0]).tag(sync=True)
    handles: traitlets.List[list[float | str]] = traitlets.List().tag(sync=True)
    steps = traitlets.List([0.0, 0.0]).tag(sync=True)
    """How far an arrow key moves a handle."""
    pointer: traitlets.List[float] = traitlets.List().tag(sync=True, echo_update=False)
    """From the browser: the handle, its new place, whether a key moved it, and a serial number."""
    answered = traitlets.Float().tag(sync=True)
    """The serial number last dealt with. It makes a handle spring back even if its root did not move."""

    def __init__(self, plot: Plot) -> None:
        super().__init__(description=plot.title, clickable=plot.clickable)
        self.on_msg(lambda _, content, buffers: self.set_state({"pointer": content["pointer"]}))
        self.canvas = Canvas(plot)
        self._true_colour = isinstance(plot, Map | Surface)
        if self._true_colour:
            self.add_class("pl-true-colour")

    def open(self) -> None:
        """The browser hears of a picture only with its images in it.

        Just after a kernel starts, JupyterLab can lose an update, and a picture that was sent empty would stay so.
        """
        if self.frame:
            super().open()

    def update(self) -> None:
        """Send what has changed, in one message."""
        plot = self.canvas.plot
        new_backdrop, moved = self.canvas.update()
        with self.hold_sync():
            if new_backdrop:
                self.backdrop = self.canvas.backdrop.png()
                origin, next_point = plot.to_fraction(0j), plot.to_fraction(complex(*plot.grid))
                self.steps = [abs(b - a) for a, b in zip(origin, next_point, strict=True)]
            if moved:
                self.frame = self.canvas.opaque_frame() if self._true_colour else self.canvas.moving.png()
                self.corner = list(self.canvas.moving[1:])
            self.handles = [[*map(float, plot.to_fraction(point)), label] for point, label in plot.handles]
            self.answered = self.pointer[-1] if self.pointer else 0.0
        self.open()
