"""A scene in a notebook."""

from __future__ import annotations

from polylab.panels.explorer import ExplorerPanel
from polylab.scenes.scene import Scene
from polylab.widgets.frame import Frame


class Explorer(Frame[ExplorerPanel]):
    """Controls, pictures and a verdict. `verdict` is the sentence that it shows."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(ExplorerPanel(scene))

    @property
    def verdict(self) -> str:
        return self._panel.verdict
