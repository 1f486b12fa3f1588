"""A scene's knobs for the page: what each is, what it now shows, and the value for what the reader did to it."""

from __future__ import annotations

from flint import fmpq

from polylab.algebra.convert import as_real
from polylab.errors import InputError, LimitExceeded
from polylab.notation import mathml
from polylab.plots.wire import Json
from polylab.scenes.scene import Cells, Knob, Options, Slider, readable

Texts = tuple[tuple[str, ...], ...]


def knob_setup(name: str, knob: Knob) -> Json:
    if isinstance(knob, Cells):
        return {"name": name, "kind": "cells", "largest": knob.largest}
    if isinstance(knob, Options):
        return {"name": name, "kind": "options", "label": knob.label, "options": knob.options}
    labels: Json = {"name": name, "label": knob.label.text, "formula": mathml.inline(knob.label)}
    return labels | ({"kind": "slider", "ticks": knob.ticks} if isinstance(knob, Slider) else {"kind": "entry"})


def knob_frame(knob: Knob, value: object) -> object:
    if isinstance(knob, Slider) and isinstance(value, fmpq | int):
        number = fmpq(value)
        return {"tick": knob.nearest_tick(number), "decimal": readable(number), "exact": str(number)}
    return value


def _texts(given: object, largest: int) -> Texts:
    rows = [row for row in given if isinstance(row, list)] if isinstance(given, list) else []
    if not (rows and 1 <= len(rows[0]) <= largest >= len(rows) and len(set(map(len, rows))) == 1):
        raise InputError(f"the matrix needs from 1 to {largest} rows and columns")
    return tuple(tuple(map(str, row)) for row in rows)


def read_knob(knob: Knob, given: object) -> fmpq | str | Texts:
    """A slider counts whole steps, so its values are exact. The box beside it takes any typed value."""
    if isinstance(knob, Slider):
        if isinstance(given, int):
            return knob.at(min(max(given, 0), knob.ticks))
        number: fmpq = as_real(str(given), knob.label.text)
        if number.height_bits() > 200:
            raise LimitExceeded("a slider takes numbers of up to 60 digits")
        return number
    if isinstance(knob, Cells):
        return _texts(given, knob.largest)
    if isinstance(knob, Options) and given not in knob.options:
        raise InputError(f"{knob.label} cannot be {given}")
    return str(given)
