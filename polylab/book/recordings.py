"""What a widget shows before Python has loaded: each step of a trace, and each position of an only slider.

`page/recording.js` plays them. They are made by working the real panel, so the page needs none of its logic.
"""

from __future__ import annotations

import itertools
import json
from base64 import b64decode
from collections.abc import Sequence

import numpy as np

from polylab.book.parcel import parcel
from polylab.panels.explorer import ExplorerPanel
from polylab.panels.frames import draw
from polylab.panels.knobs import read_knob
from polylab.panels.parts import Panel, Part, Steps, Tick
from polylab.panels.player import PlayerPanel
from polylab.plots.wire import Packed
from polylab.scenes.scene import Slider

_MOST_TICKS = 1000
_DROPPED_BITS = 10
"""Of a float's 23. The error is then under a ten-thousandth of the number."""


def record(panel: Panel) -> bytes | None:
    """It leaves the panel in some other position."""
    if isinstance(panel, PlayerPanel):
        return _record_player(panel)
    if isinstance(panel, ExplorerPanel):
        sliders = [(name, knob) for name, knob in panel.scene.knobs.items() if isinstance(knob, Slider)]
        if len(sliders) == 1 and sliders[0][1].ticks <= _MOST_TICKS:
            return _record_slider(panel, *sliders[0])
    return None


class _Curves:
    """Lines of floats, each kept once, and in a form that compresses well."""

    def __init__(self) -> None:
        self._places: dict[str, dict[str, list[int]]] = {}
        self.body = bytearray()

    def take_from(self, item: object) -> object:
        """The same, with a place in `body` for each line."""
        if isinstance(item, Packed):
            if item not in self._places:
                self._places[item] = {"packedAt": self._add(item)}
            return self._places[item]
        if isinstance(item, dict):
            return {key: self.take_from(value) for key, value in item.items()}
        return list(map(self.take_from, item)) if isinstance(item, list) else item

    def _add(self, packed: str) -> list[int]:
        """Its start, its length and the bits that were dropped."""
        numbers = np.frombuffer(b64decode(packed), "<f4")
        finite = numbers[np.isfinite(numbers)]
        low, high = np.percentile(finite, [10, 90]) if finite.size else (0, 0)
        # Numbers that lie close together, far from zero, need all their digits.
        dropped = _DROPPED_BITS if high - low > 0.2 * max(abs(low), abs(high)) else 0
        # As integers, the floats of a smooth curve are smooth too, so their second differences are small.
        rounded = (numbers.view("<u4") + ((1 << dropped) >> 1)) >> dropped
        bends = np.diff(rounded.astype(np.int64), 2, prepend=[0, 0]).astype("<i4")
        # The sign goes to the lowest bit. The high bytes are then zero, and they are stored side by side.
        folded = (bends << 1) ^ (bends >> 31)
        start = len(self.body)
        self.body += folded.view(np.uint8).reshape(-1, 4).T.tobytes()
        return [start, len(numbers), dropped]


def _record_slider(panel: ExplorerPanel, name: str, knob: Slider) -> bytes:
    curves = _Curves()
    frames = []
    for tick in range(knob.ticks + 1):
        panel.scene.set(name, read_knob(knob, tick))
        frames.append(curves.take_from(draw(panel.scene).frame))
    return parcel({"kind": "slider", "knob": name, "frames": frames}, bytes(curves.body), level=9)


def _choices(setting: Steps | Tick) -> Sequence[int]:
    if isinstance(setting, Steps):
        return range(setting.last + 1)
    return (False, True) if setting.visible else (setting.value,)


def _record_player(panel: PlayerPanel) -> bytes:
    """A position is named by the values of the settings. It lists its parts' states, and where each button leads."""
    states: dict[str, int] = {}

    def go(position: Sequence[int]) -> None:
        for setting, value in zip(panel.settings, position, strict=True):
            if setting.value != value:
                setting.receive(value)

    def here() -> str:
        return ",".join(str(int(setting.value)) for setting in panel.settings)

    def state_number(part: Part) -> int:
        return states.setdefault(json.dumps(part.state() | {"visible": part.visible}), len(states))

    positions = {}
    for position in itertools.product(*map(_choices, panel.settings)):
        go(position)
        name = here()
        parts = list(map(state_number, panel.walk()))
        moves = {}
        for button in panel.moves:
            button.receive(None)
            moves[button.id] = here()
            go(position)
        positions[name] = {"parts": parts, "moves": moves}
    settings = [setting.id for setting in panel.settings]
    header = {"kind": "player", "settings": settings, "positions": positions, "states": list(map(json.loads, states))}
    return parcel(header, level=9)
