"""The widget that shows a scene: its knobs, its plots, its machine and its verdict."""

from __future__ import annotations

import copy
import json
import math
import time
import zlib
from base64 import b64encode
from collections import Counter
from typing import Literal, TypedDict, cast

from polylab.errors import InputError, ParseError, PolylabError
from polylab.notation import mathml
from polylab.notation.phrase import Phrase, printed, say
from polylab.panels.frames import draw
from polylab.panels.knobs import knob_setup, read_knob
from polylab.panels.markup import in_decimals, verdict_html, written
from polylab.panels.parts import Panel
from polylab.plots import wire
from polylab.plots.picture import Bundle, Picture
from polylab.plots.plot import FARTHEST, Limits
from polylab.plots.wire import Json
from polylab.scenes.scene import EDGE, Scene

_BATCH_SECONDS = 0.015
"""Frames are worked out ahead for so long at a time. An event waits no longer for its turn."""
STILL_NOTE = "A still picture: run this cell to bring it alive."


class Change(TypedDict, total=False):
    """What the reader did. A "turn" has a `knob` and its `value`; a "drag" and a "look" have a `plot`."""

    do: Literal["turn", "drag", "look", "fit", "reset"]
    knob: str
    value: object
    plot: int
    handle: int
    point: list[float]
    byKey: bool
    window: list[float]


class Foresight(TypedDict):
    """The page asks for the frames at these steps of one slider, the most urgent first."""

    knob: str
    ticks: list[int]


def _finite(numbers: list[float]) -> list[float]:
    if not all(isinstance(number, int | float) and abs(number) < FARTHEST for number in numbers):
        raise InputError("that lies too far out")
    return numbers


class ExplorerPanel(Panel):
    kind = "explorer"

    def __init__(self, scene: Scene) -> None:
        super().__init__([], "explorer")
        self._start = copy.deepcopy(scene)
        self.scene = scene
        self.drawn = draw(scene)
        self._refusal = ""
        self._changes = Counter[str]()
        """How often each knob was turned. All other changes count under no name."""
        self._scout: tuple[str, int, Scene] | None = None
        setup: Json = {
            "title": scene.title,
            "knobs": [knob_setup(name, knob) for name, knob in scene.knobs.items()],
            "plots": list(map(wire.plot_setup, scene.plots)),
            "stage": wire.stage_setup(scene.stage) if scene.stage else None,
            "styles": wire.styles() if scene.plots else {"marks": {}, "paints": {}},
            "prefersFractions": scene.prefers_fractions,
        }
        # As text, it costs next to nothing to send with every view.
        self._setup = json.dumps(setup, separators=(",", ":"))

    @property
    def verdict(self) -> str:
        return str(self.drawn.report.verdict)

    def _basis(self, knob: str) -> int:
        """It stays the same while only this knob is turned, and frames that were sent ahead hold as long."""
        return self._changes.total() - self._changes[knob]

    def state(self) -> Json:
        bases = {knob: self._basis(knob) for knob in self.scene.knobs}
        return {"setup": self._setup, "frame": self.drawn.frame, "bases": bases, "refusal": self._refusal}

    def receive(self, value: object) -> None:
        change = cast(Change, value)
        self._refusal = ""
        self._changes[change.get("knob", "")] += 1
        try:
            self._apply(change)
        except PolylabError as error:
            reason = error.reason if isinstance(error, ParseError) else str(error)
            self._refusal = verdict_html(EDGE, mathml.sentence(say("That value was not taken: {}.", reason)))
        self.drawn = draw(self.scene)

    def _apply(self, change: Change) -> None:
        scene = self.scene
        match change["do"]:
            case "turn":
                scene.set(change["knob"], read_knob(scene.knobs[change["knob"]], change["value"]))
            case "drag":
                plot = scene.plots[change["plot"]]
                if 0 <= change["handle"] < len(plot.handles):
                    scene.drag(plot, change["handle"], complex(*_finite(change["point"])), change["byKey"])
            case "look":
                window = Limits(*_finite(change["window"]))
                if min(window.width, window.height) > 1 / FARTHEST:
                    scene.look(scene.plots[change["plot"]], window)
            case "fit":
                for plot in scene.plots:
                    plot.refit()
            case "reset":
                self.scene = copy.deepcopy(self._start)

    def answer(self, question: object) -> Json:
        """They are drawn on a copy of the scene, and compressed together, as neighbours differ little."""
        asked = cast(Foresight, question)
        name = asked["knob"]
        basis = self._basis(name)
        if self._scout is None or self._scout[:2] != (name, basis):
            self._scout = name, basis, copy.deepcopy(self.scene)
        scout = self._scout[2]
        frames = {}
        start = time.perf_counter()
        for tick in asked["ticks"]:
            scout.set(name, read_knob(scout.knobs[name], tick))
            frames[tick] = draw(scout).frame
            if time.perf_counter() > start + _BATCH_SECONDS:
                break
        packed = zlib.compress(json.dumps(frames, separators=(",", ":")).encode(), 1)
        spent = math.ceil(1000 * (time.perf_counter() - start))
        return {"basis": basis, "frames": b64encode(packed).decode(), "milliseconds": spent}

    def __repr__(self) -> str:
        return f"{self.scene.title}: {self.verdict}"

    def still(self) -> Bundle:
        scene = self.scene
        report = self.drawn.report
        settings = scene.settings()
        lines = report.lines if scene.prefers_fractions else list(map(in_decimals, report.lines))
        if not scene.plots:
            heading = say("{}{}: {}", scene.title, f" ({settings})" if settings else "", report.verdict)
            return written([heading, *lines])[0] | {"text/plain": repr(self)}, {}
        texts = [str(line) if isinstance(line, Phrase) else printed(line).text for line in lines]
        caption = [f"{settings}:  {self.verdict}" if settings else self.verdict, *texts, STILL_NOTE]
        machine = [scene.stage] if scene.stage else []
        return Picture([*scene.plots, *machine], repr(self), caption)._repr_mimebundle_()
