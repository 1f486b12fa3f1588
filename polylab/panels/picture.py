"""A still picture, drawn by the page as the plots of a widget are."""

from __future__ import annotations

from polylab.panels.parts import Panel
from polylab.plots import wire
from polylab.plots.picture import Bundle, Picture
from polylab.plots.plot import Plot
from polylab.plots.wire import Json


class PicturePanel(Panel):
    kind = "picture"

    def __init__(self, picture: Picture) -> None:
        super().__init__([], "explorer")
        self._picture = picture
        plots = [plot for plot in picture.plots if isinstance(plot, Plot)]
        self._state: Json = {
            "title": picture.description,
            "plots": list(map(wire.plot_setup, plots)),
            "frames": list(map(wire.plot_frame, plots)),
            "looks": wire.styles()["marks"],
        }

    def state(self) -> Json:
        return self._state

    def __repr__(self) -> str:
        return self._picture.description

    def still(self) -> Bundle:
        return self._picture._repr_mimebundle_()
