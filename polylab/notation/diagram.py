"""The integrator diagram of a state-space model, as SVG.

The integrators stand in a row. Every other connection is a gain on a tap, which joins a horizontal lane: inputs and
outputs above the row, feedback below.
"""

from __future__ import annotations

import base64
import html
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from polylab.notation.phrase import ink
from polylab.notation.printing import Printed
from polylab.notation.table import Displayed

LARGEST = 12
_LANE, _FIRST = 40, 62
_SMALLEST = 0.7
"""How far a narrow page may shrink the picture before it must scroll."""
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Gain(NamedTuple):
    text: str
    colour: int | None = None

    @property
    def width(self) -> int:
        return 14 if self.text == "1" else 8 * len(self.text) + 18


Gains = Mapping[tuple[int, int], Gain]
"""The entries of a matrix that are not zero."""


class _Tap(NamedTuple):
    """A vertical wire between a lane and a state: `into` its sum, or out of its integrator."""

    lane: int
    state: int
    into: bool
    gain: Gain


@dataclass(frozen=True, repr=False)
class Diagram(Displayed):
    """Where there can be no picture, it shows as its `equations`."""

    order: int
    A: Gains
    B: Gains
    C: Gains
    D: Gains
    operator: str
    equations: Printed

    def _printed(self) -> Printed:
        return self.equations

    def to_markdown(self) -> str:
        return f"![Integrator diagram](data:image/svg+xml;base64,{base64.b64encode(self.svg().encode()).decode()})"

    def _chain(self) -> tuple[list[int], set[tuple[int, int]]]:
        """The states from left to right, and the entries of `A` that are plain wires between neighbours."""
        options = []
        for states in (list(range(self.order)), list(reversed(range(self.order)))):
            pairs = zip(states[1:], states, strict=False)
            options.append((states, {pair for pair in pairs if pair in self.A and self.A[pair].text == "1"}))
        return max(options, key=lambda option: len(option[1]))

    def _taps(self, wires: set[tuple[int, int]]) -> tuple[list[_Tap], list[int], list[int]]:
        """Lanes above the row are negative. Also returns the inputs and the outputs that are in use."""
        inputs = sorted({j for _, j in (*self.B, *self.D)})
        outputs = sorted({i for i, _ in (*self.C, *self.D)})
        taps = [_Tap(-1 - inputs.index(j), i, True, gain) for (i, j), gain in self.B.items()]
        taps += [_Tap(-1 - len(inputs) - outputs.index(i), j, False, gain) for (i, j), gain in self.C.items()]
        feedback = {place: gain for place, gain in self.A.items() if place not in wires}
        targets, sources = (sorted({place[axis] for place in feedback}) for axis in (0, 1))
        gathers = len(targets) <= len(sources)
        for lane, owner in enumerate(targets if gathers else sources, 1):
            taps.append(_Tap(lane, owner, gathers, Gain("1")))
            taps += [
                _Tap(lane, place[gathers], not gathers, g)
                for place, g in feedback.items()
                if place[not gathers] == owner
            ]
        return taps, inputs, outputs

    def svg(self) -> str:
        states, wires = self._chain()
        taps, inputs, outputs = self._taps(wires)
        drawing, x, last = _Drawing(), 50.0, 0.0
        for before, state in zip([-1, *states], states, strict=False):
            own = [tap for tap in taps if tap.state == state]
            into, _ = _slots([tap for tap in own if tap.into], x)
            centre = max([x + 16, *(place for _, place in into)])
            out, x = _slots([tap for tap in own if not tap.into], centre + 78)
            x = max(x, centre + 100)
            if (state, before) in wires:
                drawing.wire([(last, 0), (centre - 9, 0)])
            last = max([centre + 84, *(place for _, place in out)])
            drawing.cell(centre, last, self.operator, _name("x", state, self.order))
            for tap, place in into + out:
                drawing.tap(tap, place, centre)
        for (i, j), gain in self.D.items():
            drawing.direct(x + gain.width / 2, -1 - inputs.index(j), -1 - len(inputs) - outputs.index(i), gain)
            x += gain.width
        names = [_name("u", j, max(inputs) + 1) for j in inputs] + [_name("y", i, max(outputs) + 1) for i in outputs]
        return drawing.finish(names, len(inputs), x + 24)


def _name(letter: str, index: int, count: int) -> str:
    return letter + (str(index + 1).translate(_SUBSCRIPTS) if count > 1 else "")


def _slots(taps: list[_Tap], start: float) -> tuple[list[tuple[_Tap, float]], float]:
    """A place for each tap, side by side above the row and below it, and where they end."""
    ends, placed = {True: start, False: start}, []
    for tap in taps:
        placed.append((tap, ends[tap.lane > 0] + tap.gain.width / 2))
        ends[tap.lane > 0] += tap.gain.width
    return placed, max(ends.values())


def _height(lane: int) -> int:
    return (_FIRST + _LANE * (abs(lane) - 1)) * (1 if lane > 0 else -1)


class _Drawing:
    def __init__(self) -> None:
        self.wires: list[str] = []
        self.shapes: list[str] = []
        self.joints: dict[int, list[tuple[float, bool]]] = {}
        """For each lane: the places where a tap meets it, and whether the tap feeds it."""

    def wire(self, points: list[tuple[float, float]], arrow: bool = True) -> None:
        self.wires.append(f'<path d="M{" ".join(f"{x:g} {y:g}" for x, y in points)}"/>')
        if arrow:
            tip, direction = complex(*points[-1]), complex(*points[-1]) - complex(*points[-2])
            corners = [tip, *(tip - direction / abs(direction) * complex(8, side) for side in (3, -3))]
            self.shapes.append(f'<path d="M{" ".join(f"{c.real:.1f} {c.imag:.1f}" for c in corners)}z"/>')

    def label(self, x: float, y: float, text: str, ink: str = "#222") -> None:
        self.shapes.append(f'<text x="{x:g}" y="{y + 4.5:g}" fill="{ink}">{html.escape(text.replace("-", "−"))}</text>')

    def box(self, x: float, y: float, width: float, height: float, text: str, ink: str, fill: str) -> None:
        place = f'x="{x - width / 2:g}" y="{y - height / 2:g}" width="{width:g}" height="{height:g}"'
        self.shapes.append(f'<rect {place} rx="4" fill="{fill}" stroke="{ink}"/>')
        self.label(x, y, text, ink)

    def plus(self, x: float, y: float, radius: int) -> None:
        self.shapes.append(f'<circle cx="{x:g}" cy="{y:g}" r="{radius}" fill="white" stroke="#222"/>')
        self.label(x, y, "+")

    def dot(self, x: float, y: float) -> None:
        self.shapes.append(f'<circle cx="{x:g}" cy="{y:g}" r="2.5"/>')

    def gain(self, x: float, y: float, gain: Gain) -> None:
        if gain.text != "1":
            self.box(x, y, gain.width - 8, 19, gain.text, "#222" if gain.colour is None else ink(gain.colour), "white")

    def cell(self, centre: float, end: float, operator: str, name: str) -> None:
        self.wire([(centre, 0), (centre + 25, 0)])
        self.wire([(centre + 50, 0), (end, 0)], arrow=False)
        self.plus(centre, 0, 9)
        self.box(centre + 42, 0, 34, 30, operator, "#222", "#e3f0fa")
        self.label(centre + 72, -11, name)

    def tap(self, tap: _Tap, x: float, centre: float) -> None:
        y, side = _height(tap.lane), 1 if tap.lane > 0 else -1
        if tap.into:
            corner = complex(x - centre, 24 * side)
            tip = corner / abs(corner) * 9
            self.wire([(x, y), (x, 24 * side), (round(centre + tip.real, 1), round(tip.imag, 1))])
        else:
            self.wire([(x, 0), (x, y)], arrow=False)
            self.dot(x, 0)
        self.gain(x, y - 21 * side, tap.gain)
        self.joints.setdefault(tap.lane, []).append((x, not tap.into))

    def direct(self, x: float, source: int, target: int, gain: Gain) -> None:
        self.wire([(x, _height(source)), (x, _height(target))], arrow=False)
        self.gain(x, _height(target) + 21, gain)
        self.joints.setdefault(source, []).append((x, False))
        self.joints.setdefault(target, []).append((x, True))

    def finish(self, names: list[str], inputs: int, right: float) -> str:
        for lane, joints in self.joints.items():
            y, places = _height(lane), [x for x, _ in joints]
            is_input, is_output = -inputs <= lane < 0, lane < -inputs
            start, end = 32 if is_input else min(places), right if is_output else max(places)
            self.wire([(start, y), (end, y)], arrow=is_output)
            if lane < 0:
                self.label(18 if is_input else right + 14, y, names[-1 - lane])
            sources = [x for x, feeds in joints if feeds]
            for x, feeds in joints:
                if not start < x < end:
                    continue
                if len(sources) > 1 and (feeds or min(sources) < x < max(sources)):
                    self.plus(x, y, 6)
                else:
                    self.dot(x, y)
        top, bottom = _height(min([-1, *self.joints])) - 16, max([8, *map(_height, self.joints)]) + 16
        size = f'width="{right + 32:g}" height="{bottom - top}"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 {top} {right + 32:g} {bottom - top}" '
            f'style="min-width:{_SMALLEST * (right + 32):.0f}px" '
            'role="img" font-family="sans-serif" font-size="13" text-anchor="middle"><title>Integrator diagram</title>'
            f'<rect y="{top}" {size} rx="6" fill="white"/><g fill="none" stroke="#222">{"".join(self.wires)}</g>'
            f'<g fill="#222">{"".join(self.shapes)}</g></svg>'
        )
