"""What every function of `pl.widgets` returns: a panel, in a form that its host can show."""

from __future__ import annotations

from typing import Generic, TypeVar

from polylab.panels.parts import Panel
from polylab.plots.picture import Bundle

try:
    from polylab.widgets.jupyter import Holder

    HAS_JUPYTER = True
except ModuleNotFoundError as error:
    if error.name != "anywidget":
        raise
    HAS_JUPYTER = False

    class Holder:  # type: ignore[no-redef]
        """The book has no ipywidgets. It takes the panel out of the frame, and shows that."""

        def __init__(self, panel: Panel) -> None:
            pass

        def _live_view(self) -> dict[str, object]:
            return {}


P = TypeVar("P", bound=Panel)


class Frame(Holder, Generic[P]):
    """A widget that also leaves something to read where there is no kernel."""

    def __init__(self, panel: P) -> None:
        self._panel = panel
        super().__init__(panel)

    def still(self) -> Bundle:
        """Its data and metadata: stable plain text, and a picture or LaTeX."""
        return self._panel.still()

    def __repr__(self) -> str:
        return repr(self._panel)

    def _repr_mimebundle_(self, **options: object) -> Bundle:
        data, metadata = self.still()
        markdown = data.get("text/markdown")
        if isinstance(markdown, str) and "run this cell" not in markdown.lower():
            data["text/markdown"] = f"{markdown}\n\n*A still: run this cell to bring it alive.*"
        return data | self._live_view(), metadata
