"""The widget that shows a scene: its knobs, its plots, and its verdict."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets as ui

from polylab.errors import ParseError, PolylabError
from polylab.notation import mathml
from polylab.notation.phrase import Phrase, printed, say
from polylab.plots.still import Picture
from polylab.scenes.scene import EDGE, Report, Scene
from polylab.widgets.frame import Frame, button, row, state_html, verdict_html, written
from polylab.widgets.knobs import control_for
from polylab.widgets.picture import LivePicture


class Explorer(Frame):
    """Controls, pictures and a verdict. `verdict` is the sentence that it shows."""

    def __init__(self, scene: Scene) -> None:
        self._start, self._scene = copy.deepcopy(scene), scene
        self._quiet = False
        self._failure: Exception | None = None
        self._pictures = [LivePicture(plot) for plot in scene.plots]
        for picture in self._pictures:
            picture.observe(partial(self._drag, picture), "pointer")
        self._text = ui.HTML(self._draw())  # the slow part comes before the controls: see LivePicture.open
        self._controls = {name: control_for(knob, partial(self._turn, name)) for name, knob in scene.knobs.items()}
        self._show_values()
        buttons = [button("Reset", self._reset, "Go back to the start")]
        if scene.plots:
            buttons.insert(0, button("Fit view", self._fit, "Choose the axes anew for what is shown now"))
        knobs = row(*(control.box for control in self._controls.values()), ui.HBox(buttons))
        super().__init__([knobs, row(*self._pictures), self._text], "explorer")

    @property
    def verdict(self) -> str:
        return str(self._report.verdict)

    @contextmanager
    def _silently(self) -> Iterator[None]:
        self._quiet = True
        try:
            yield
        finally:
            self._quiet = False

    def _turn(self, name: str, read: Callable[[], Any]) -> None:
        if not self._quiet:
            self._refresh(lambda: self._scene.set(name, read()))

    def _drag(self, picture: LivePicture, change: Any) -> None:
        handle, x, y, by_key, _ = change.new
        plot = picture.canvas.plot
        if 0 <= handle < len(plot.handles):
            self._refresh(lambda: self._scene.drag(plot, int(handle), plot.from_fraction(x, y), bool(by_key)))

    def _fit(self) -> None:
        for plot in self._scene.plots:
            plot.refit()
        self._refresh()

    def _reset(self) -> None:
        self._scene = copy.deepcopy(self._start)
        for picture, plot in zip(self._pictures, self._scene.plots, strict=True):
            picture.canvas.plot = plot
        self._refresh()

    def _refresh(self, change: Callable[[], None] = lambda: None) -> None:
        self._text.value = self._draw(change)
        self._show_values()

    def _draw(self, change: Callable[[], None] = lambda: None) -> str:
        """Make the change, draw one frame and give its text. A failure leaves a sentence and no old picture."""
        refusal = ""
        try:
            try:
                change()
            except PolylabError as error:
                reason = error.reason if isinstance(error, ParseError) else str(error)
                refusal = verdict_html(EDGE, mathml.sentence(say("That value was not taken: {}.", reason)))
            self._report = self._scene.render()
            for picture in self._pictures:
                picture.update()
        except Exception as error:  # a callback's traceback would go to a log that no student reads
            self._failure = error
            self._report = Report(
                say("This position could not be drawn ({}: {}).", type(error).__name__, str(error)), EDGE
            )
            for picture in self._pictures:
                picture.canvas.plot.clear()
                picture.update()
        verdict = verdict_html(self._report.tone, f"<b>{mathml.sentence(self._report.verdict)}</b>")
        return refusal + verdict + "".join(map(state_html, self._report.lines))

    def _show_values(self) -> None:
        with self._silently():
            for name, control in self._controls.items():
                control.show(self._scene.values[name])

    def __repr__(self) -> str:
        return f"{self._scene.title}: {self.verdict}"

    def still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        settings, report = self._scene.settings(), self._report
        if not self._pictures:
            heading = say("{}{}: {}", self._scene.title, f" ({settings})" if settings else "", report.verdict)
            return written([heading, *report.lines]) | {"text/plain": repr(self)}, {}
        lines = [str(line) if isinstance(line, Phrase) else printed(line).text for line in report.lines]
        caption = [f"{settings}:  {self.verdict}" if settings else self.verdict, *lines]
        return Picture([picture.canvas for picture in self._pictures], repr(self), caption)._repr_mimebundle_()
