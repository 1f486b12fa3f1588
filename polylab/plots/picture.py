"""A picture that does not move: what `plot` gives, and what a widget leaves behind in a saved notebook."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from polylab.errors import LimitExceeded
from polylab.plots.plot import Plot
from polylab.plots.stage import Stage

if TYPE_CHECKING:
    from PIL.Image import Image

Bundle = tuple[dict[str, object], dict[str, object]]
"""What a notebook shows: data by their MIME types, and metadata."""


_MOST_CHANNELS = 36


class Grid(list[Plot]):
    """Plots that belong in rows of this many `columns`."""

    def __init__(self, plots: Iterable[Plot], columns: int) -> None:
        super().__init__(plots)
        self.columns = columns


def require_room(channels: int) -> None:
    if channels > _MOST_CHANNELS:
        raise LimitExceeded(
            f"a picture has room for {_MOST_CHANNELS} channels, not {channels}: pick some, as in G[:3, :3]"
        )


class Picture:
    """Plots side by side, with a caption. It shows in a notebook; `save` writes a PNG file."""

    def __init__(self, plots: Sequence[Plot | Stage], description: str, caption: Sequence[str] = ()) -> None:
        self.description = description
        self.plots = plots
        self._caption = caption

    @cached_property
    def image(self) -> Image:
        """As an image of Pillow's."""
        # It is drawn, and matplotlib loaded, only once somebody looks.
        from polylab.plots.drawing import image_of

        return image_of(self.plots, self._caption, self.plots.columns if isinstance(self.plots, Grid) else None)

    def png(self) -> bytes:
        from PIL.Image import Dither

        stream = io.BytesIO()
        self.image.quantize(255, dither=Dither.NONE).save(stream, "png")
        return stream.getvalue()

    def save(self, path: str | Path) -> None:
        """Write the picture to a PNG file."""
        Path(path).write_bytes(self.png())

    def __repr__(self) -> str:
        return self.description

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> Bundle:
        from polylab.plots.drawing import DPI

        data: dict[str, object] = {"text/plain": self.description, "image/png": base64.b64encode(self.png()).decode()}
        return data, {"image/png": {"width": round(self.image.width * 100 / DPI)}}
