"""The controls for a scene's knobs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import anywidget
import ipywidgets as ui

from polylab.algebra.convert import as_real
from polylab.errors import LimitExceeded
from polylab.notation import mathml
from polylab.scenes.scene import Cells, Entry, Knob, Options, Slider
from polylab.widgets.frame import asset, button, row, watch

Turn = Callable[[Callable[[], Any]], None]
"""Tells the widget of a new value. It gets a function for the value, as reading typed text can fail."""


class Control:
    """`box` is what is laid out, and `show` makes it agree with the scene."""

    box: Any

    def show(self, value: Any) -> None:
        self.box.value = value


class Release(anywidget.AnyWidget):
    """Unseen beside a slider, it tells where that was let go, a round trip before the slider itself would."""

    _esm = asset("release.js")

    def __init__(self, slider: Any) -> None:
        super().__init__(layout={"display": "none"})
        self.on_msg(lambda _, content, buffers: slider.set_state({"value": content["tick"]}))


class SliderControl(Control):
    """The slider counts whole steps, so its values are exact; the box beside it takes any typed value."""

    def __init__(self, knob: Slider, turn: Turn) -> None:
        self.knob = knob
        self.slider = ui.IntSlider(max=knob.ticks, readout=False, description=knob.label.text)
        self.readout = ui.Text(continuous_update=False, description=f"value of {knob.label.text}").add_class(
            "pl-readout"
        )
        watch(self.slider, lambda tick: turn(lambda: knob.at(tick)))
        watch(self.readout, lambda text: turn(lambda: self._read(text)))
        parts = [ui.HTML(mathml.inline(knob.label)), self.slider, self.readout, Release(self.slider)]
        self.box = ui.HBox(parts).add_class("pl-knob")

    def _read(self, text: str) -> Any:
        if (number := as_real(text, self.knob.label.text)).height_bits() > 200:
            raise LimitExceeded("a slider takes numbers of up to 60 digits")
        return number

    def show(self, value: Any) -> None:
        self.slider.value, self.readout.value = self.knob.nearest_tick(value), str(value)


class OptionsControl(Control):
    def __init__(self, knob: Options, turn: Turn) -> None:
        kind = ui.ToggleButtons if len(knob.options) <= 14 else ui.Dropdown
        self.box = watch(kind(options=knob.options, description=knob.label), lambda word: turn(lambda: word))


class EntryControl(Control):
    def __init__(self, knob: Entry, turn: Turn) -> None:
        self.text = watch(
            ui.Text(continuous_update=False, description=knob.label.text), lambda text: turn(lambda: text)
        )
        self.box = ui.HBox([ui.HTML(mathml.inline(knob.label)), self.text]).add_class("pl-knob")

    def show(self, value: Any) -> None:
        self.text.value = value


class CellsControl(Control):
    """Boxes are kept while the shape stays, so that typing and tabbing are not disturbed."""

    def __init__(self, knob: Cells, turn: Turn) -> None:
        self.knob, self.turn = knob, turn
        self.cells: list[list[Any]] = []
        self.grid = ui.GridBox().add_class("pl-cells")
        changes = {"+ row": (1, 0), "− row": (-1, 0), "+ column": (0, 1), "− column": (0, -1)}
        buttons = [button(label, partial(self._resize, *change)) for label, change in changes.items()]
        self.box = ui.VBox([self.grid, row(*buttons)]).add_class("pl-whole-line")

    def _texts(self) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(cell.value for cell in line) for line in self.cells)

    def _resize(self, rows: int, columns: int) -> None:
        old = self._texts()
        height, width = (min(max(n, 1), self.knob.largest) for n in (len(old) + rows, len(old[0]) + columns))
        self.turn(lambda: tuple((*line, *"0" * width)[:width] for line in (*old, *[()] * height)[:height]))

    def show(self, value: Any) -> None:
        if list(map(len, value)) != list(map(len, self.cells)):
            self.cells = [[self._cell(i, j) for j in range(len(line))] for i, line in enumerate(value)]
            self.grid.children = [cell for line in self.cells for cell in line]
            self.grid.layout.grid_template_columns = f"repeat({len(value[0])}, minmax(4em, 12em))"
        for cells, texts in zip(self.cells, value, strict=True):
            for cell, text in zip(cells, texts, strict=True):
                cell.value = text

    def _cell(self, i: int, j: int) -> Any:
        box = ui.Text(continuous_update=False, description=f"entry {i + 1}, {j + 1}")
        return watch(box.add_class("pl-unlabelled").add_class("pl-answer"), lambda _: self.turn(self._texts))


def control_for(knob: Knob, turn: Turn) -> Control:
    if isinstance(knob, Cells):
        return CellsControl(knob, turn)
    if isinstance(knob, Slider):
        return SliderControl(knob, turn)
    return OptionsControl(knob, turn) if isinstance(knob, Options) else EntryControl(knob, turn)
