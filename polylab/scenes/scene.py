"""A scene, its knobs, and the report that it makes of each position."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeVar

from flint import fmpq

from polylab.algebra.convert import as_real
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.scalars import to_float
from polylab.algebra.value import Value
from polylab.errors import InexactWarning, InputError, NumericalWarning, PolylabError
from polylab.machines import find_machine
from polylab.notation.decimals import decimal_text
from polylab.notation.names import check_name
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import Printed, parameter
from polylab.plots.plot import Limits, Plot, Points
from polylab.plots.signals import Signals
from polylab.plots.stage import Stage
from polylab.plots.style import CURVES
from polylab.results.stability import RootCount
from polylab.scenes.reading import Convert, Sliders, read
from polylab.systems.responses import forward

V = TypeVar("V", bound=Value)

GOOD, EDGE, BAD, PLAIN = "good", "edge", "bad", "plain"


@dataclass(frozen=True)
class Slider:
    """A knob whose value is an exact rational. A typed value may lie off its steps and beyond its ends."""

    label: Printed
    low: fmpq
    high: fmpq
    step: fmpq

    @classmethod
    def between(cls, label: Printed, low: Any, high: Any, step: Any = None) -> Slider:
        """By default there are from 20 to 200 steps, each a power of ten."""
        low, high = as_real(low, f"the low end of {label.text}"), as_real(high, f"the high end of {label.text}")
        if not low < high:
            raise InputError(f"the slider {label.text} runs from {low} to {high}; the first must be the smaller")
        step = power_of_ten((high - low) / fmpq(2001, 100)) if step is None else as_real(step, "the step")
        if not 0 < step <= high - low or (high - low) / step > 10**6:
            raise InputError(f"the step of the slider {label.text} must be positive, and from 1 to a million must fit")
        return cls(label, low, high, step)

    @classmethod
    def around(cls, label: Printed, value: fmpq) -> Slider:
        """A range that holds the value, twice the value, and zero with something beyond it."""
        unit = power_of_ten(abs(value)) if value else fmpq(1)
        reach = max(int((2 * abs(value) / unit).ceil()), 3) * unit
        near = (reach / unit / 2).ceil() * unit
        return cls.between(label, *((-near, reach) if value > 0 else (-reach, near if value else reach)))

    @property
    def ticks(self) -> int:
        return int(((self.high - self.low) / self.step).floor())

    def at(self, tick: int) -> fmpq:
        return self.low + tick * self.step

    def nearest_tick(self, value: fmpq) -> int:
        return min(max(int(((value - self.low) / self.step + fmpq(1, 2)).floor()), 0), self.ticks)


@dataclass(frozen=True)
class Options:
    """A knob that picks one of some words."""

    label: str
    options: tuple[str, ...]


@dataclass(frozen=True)
class Entry:
    """A knob whose value is typed text."""

    label: Printed


@dataclass(frozen=True)
class Cells:
    """A knob whose value is the entries of a matrix: a tuple of rows of typed text."""

    largest: int = 6


Knob = Slider | Options | Entry | Cells


def power_of_ten(bound: fmpq) -> fmpq:
    """The largest that is not above a positive bound."""
    power = fmpq(10) ** (len(str(bound.p)) - len(str(bound.q)))
    return power if power <= bound else power / 10


def snap(number: float, step: float) -> fmpq:
    """The multiple of a round step that is nearest."""
    return round(number / step) * fmpq(*Decimal(f"{step:.3g}").as_integer_ratio())


@dataclass(frozen=True)
class Report:
    """A verdict in words, its tone, and the lines that go with it: phrases, or values to set as formulas."""

    verdict: Phrase
    tone: str = PLAIN
    lines: Sequence[Any] = field(default_factory=tuple)


def tone_of(count: RootCount) -> str:
    return GOOD if count.is_stable else BAD if count.outside else EDGE


def short(number: Any) -> str:
    """A scalar in a sentence, to four digits."""
    return f"{to_float(number):.4g}"


def readable(value: fmpq) -> str:
    """A slider's value as a decimal, whole if it has up to 15 digits."""
    return decimal_text(int(value.p), int(value.q), whole_digits=15)


def channels(letter: str, count: int) -> list[str]:
    """The names of a machine's signals: `y` alone, or `y1`, `y2`, …"""
    return [f"{letter}{n + 1}" for n in range(count)] if count > 1 else [letter]


class Scene:
    """A subclass declares knobs and plots in `__init__`, and writes `draw`."""

    title: str
    prefers_fractions = False
    """Whether exact fractions are the point, so that it starts with them and not with decimals."""

    def __init__(self) -> None:
        self.knobs: dict[str, Knob] = {}
        self.values: dict[str, Any] = {}
        self.plots: list[Plot] = []
        self.stage: Stage | None = None
        self.sliding: list[str] = []
        """The knobs that are parameters of the scene's values."""
        self.notes: list[Phrase] = []
        """The lines that end every report, such as how the text was read."""

    def read(self, convert: Convert[V], sliders: Sliders, named: Mapping[str, object]) -> list[V]:
        """The scene's arguments as exact values. A parameter need not be among the `sliders`."""
        values, lines = read(convert, sliders, named)
        self.notes += lines
        return values

    def note_undrawn(self, noun: str, count: int) -> None:
        """Only three signals are told apart by their colour and their dashes."""
        if count > len(CURVES):
            self.notes.append(say("Of the {} {}s, the first {} are drawn.", count, noun, len(CURVES)))

    def knob(self, name: str, knob: Knob, start: Any) -> None:
        self.knobs[name], self.values[name] = knob, start

    def slide_parameters(self, values: Sequence[Value], sliders: Sliders) -> None:
        """A slider for each parameter. One that `sliders` does not mention runs from 0 to 10."""
        given = {check_name(name): limits for name, limits in (sliders or {}).items()}
        present = sorted({name for value in values for name in value.parameters})
        if unused := [name for name in given if name not in present]:
            raise InputError(f"there is a slider for {unused[0]}, but no such parameter occurs")
        self.sliding = list(dict.fromkeys([*given, *present]))
        for name in self.sliding:
            limits = given.get(name, (0, 10, 1))
            if not isinstance(limits, list | tuple) or not 2 <= len(limits) <= 4:
                raise InputError(f"the slider {name} needs (low, high), (low, high, start) or (low, high, start, step)")
            slider = Slider.between(parameter(name), limits[0], limits[1], *limits[3:])
            start = as_real(limits[2], f"the start of {name}") if len(limits) > 2 else slider.at(slider.ticks // 2)
            self.knob(name, slider, start)

    def now(self, value: V) -> V:
        """With the sliders' values for its parameters."""
        if not self.sliding or not value.parameters:
            return value
        return value.subs(**{name: self.values[name] for name in value.parameters})

    def set(self, name: str, value: Any) -> None:
        """The reader has turned a knob."""
        self.values[name] = value

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        """The reader has moved a handle."""

    def look(self, plot: Plot, window: Limits) -> None:
        """The reader has panned or zoomed. Plots in time keep one span."""
        plot.look(window)
        for other in self.plots:
            if other is not plot and other.kind == plot.kind == "time":
                other.look(other.view._replace(left=window.left, right=window.right))

    def mount(self, machine: str | None, offered: Sequence[str], plant: RationalMatrix | None = None) -> None:
        """Show this machine, if one is named, and move it by the signals on offer. A `plant` gives its inner ones."""
        if machine is not None:
            found = find_machine(machine)
            inner = channels("x", found.inner(plant).shape[0]) if found.inner and plant is not None else []
            self.stage = Stage(found, [*offered, *inner])

    def inner_transfer(self, plant: RationalMatrix) -> RationalMatrix | None:
        """From the plant's inputs to the machine's inner signals, if it has any."""
        return self.stage.machine.inner(plant) if self.stage and self.stage.machine.inner else None

    @staticmethod
    def unseen(respond: Callable[[PolyFraction], Points], column: Sequence[PolyFraction]) -> dict[str, Points | None]:
        """The inner signals, from their transforms."""
        return {
            name: respond(entry.numeric()) if forward(entry).relative_degree >= 0 else None
            for name, entry in zip(channels("x", len(column)), column, strict=True)
        }

    def drive(self, plot: Signals, unit: float | None, curves: Mapping[str, Points | None]) -> None:
        """Move the machine, if there is one. See `Stage.drive`."""
        if self.stage is not None:
            self.stage.drive(plot, unit, curves)

    def clear(self) -> None:
        for plot in self.plots:
            plot.clear()
        if self.stage is not None:
            self.stage.clear()

    def draw(self) -> Report:
        """Put marks on the plots for the present values."""
        raise NotImplementedError

    def render(self) -> Report:
        """One frame. A position that has no answer gives a sentence and no old marks; a warning becomes a line."""
        self.clear()
        with warnings.catch_warnings(record=True) as caught:
            for category in (InexactWarning, NumericalWarning):
                warnings.simplefilter("always", category)
            try:
                report = self.draw()
            except PolylabError as error:
                self.clear()
                return Report(say("Nothing to show: {}.", error.reason), EDGE, self.notes)
        notes = dict.fromkeys(str(w.message) for w in caught if w.category in (InexactWarning, NumericalWarning))
        return Report(report.verdict, report.tone, [*report.lines, *(say("{}", note) for note in notes), *self.notes])

    def settings(self) -> str:
        """The sliders' values in words."""
        sliders = {name: knob for name, knob in self.knobs.items() if isinstance(knob, Slider)}
        return ",  ".join(f"{knob.label.text} = {readable(self.values[name])}" for name, knob in sliders.items())
