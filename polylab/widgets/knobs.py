"""The controls for a scene's knobs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import ipywidgets as ui

from polylab.algebra.convert import as_real
from polylab.errors import LimitExceeded
from polylab.notation import mathml
from polylab.scenes.scene import Entry, Knob, Options, Slider
from polylab.widgets.frame import watch

Turn = Callable[[Callable[[], Any]], None]
"""Tells the widget of a new value. It gets a function for the value, as reading typed text can fail."""


class Control:
    """`box` is what is laid out, and `show` makes it agree with the scene."""

    box: Any

    def show(self, value: Any) -> None:
        self.box.value = value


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
        self.box = ui.HBox([ui.HTML(mathml.inline(knob.label)), self.slider, self.readout]).add_class("pl-knob")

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


def control_for(knob: Knob, turn: Turn) -> Control:
    if isinstance(knob, Slider):
        return SliderControl(knob, turn)
    return OptionsControl(knob, turn) if isinstance(knob, Options) else EntryControl(knob, turn)
