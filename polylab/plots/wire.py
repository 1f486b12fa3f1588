"""Plots as the JSON that the page draws. `page/types.d.ts` describes it from the other side.

A `setup` holds what never changes, and a `frame` what one position of the knobs shows.
"""

from __future__ import annotations

import math
from base64 import b64encode
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from polylab.algebra.regions import Circular, Disc, HalfPlane, Region, Sector
from polylab.machines.shapes import Amount, Circle, Number, Outline, Shape, Words
from polylab.notation import mathml
from polylab.plots import style
from polylab.plots.plot import Axis, Facets, Field, Plot, Points
from polylab.plots.stage import LEAD_IN, Stage

Json = dict[str, object]
_LARGEST = 1e30


class Packed(str):
    """Floats of 32 bits in base 64."""


def _packed(numbers: NDArray[np.float64]) -> Packed:
    bounded = np.minimum(np.maximum(numbers, -_LARGEST), _LARGEST)
    return Packed(b64encode(bounded.astype("<f4").tobytes()).decode())


def _line(line: Points, units: Sequence[float] = (1, 1)) -> list[str]:
    """The two coordinates go apart, so that curves over the same times can share them."""
    return [_packed(line.real / units[0]), _packed(line.imag / units[1])]


def _pair(point: complex) -> list[float]:
    """JSON has no infinity."""
    return [max(min(float(part), 1e300), -1e300) if part == part else 0.0 for part in (point.real, point.imag)]


def _unit(*ends: float) -> float:
    """A factor that keeps the numbers of a badly scaled plot within the range of short floats."""
    exponent = math.frexp(max(map(abs, ends)))[1]
    return 2.0 ** (32 * round(exponent / 32))


def _region(region: Region | None) -> list[Json]:
    parts: list[Json] = []
    for part in region.parts if region else ():
        if isinstance(part, HalfPlane):
            parts.append({"kind": "left", "at": float(part.boundary)})
        elif isinstance(part, Circular):
            kind = "disc" if isinstance(part, Disc) else "outside"
            parts.append({"kind": kind, "at": float(part.center), "radius": float(part.radius)})
        elif isinstance(part, Sector):
            parts.append({"kind": "sector", "edge": _pair(part._edge)})
    return parts


def _field(field: Field) -> Json:
    heights = field.heights
    if field.kind == "sign":
        heights = heights / (np.abs(heights).max() or 1)
    return {"kind": field.kind, "limits": list(field.limits), "count": len(heights), "heights": _packed(heights)}


def _facets(facets: Facets) -> Json:
    return {"count": len(facets.corners), "corners": _line(facets.corners), "heights": _packed(facets.heights)}


def _axis(axis: Axis) -> Json:
    return {"label": mathml.sentence(axis.label), "name": axis.name, "scale": axis.scale}


def styles() -> Json:
    """Of marks and of machines."""
    tables = {"marks": style.MARKS, "paints": style.PAINTS}
    return {key: {name: look._asdict() for name, look in table.items()} for key, table in tables.items()}


def plot_setup(plot: Plot) -> Json:
    return {
        "kind": plot.kind,
        "title": plot.title,
        "x": _axis(plot.x),
        "y": _axis(plot.y),
        "legend": plot.legend,
        "clickable": plot.clickable,
        "aspect": style.ASPECT,
    }


def plot_frame(plot: Plot) -> Json:
    marks = plot.marks
    needs = plot.needs()
    home = plot.view
    units = [_unit(*home[:2], *needs[:2]), _unit(*home[2:], *needs[2:])]
    with np.errstate(over="ignore"):
        lines = {mark: _line(line, units) for mark, line in marks.lines.items()}
    return {
        "home": list(home),
        "needs": list(needs),
        "grid": list(plot.grid),
        "units": units,
        "lines": lines,
        "spots": [[x.mark, *_pair(x.value), x.multiplicity, plot.reading(x)] for x in marks.spots],
        "labels": [[*_pair(point), text] for point, text in marks.labels],
        "handles": [[*_pair(point), label] for point, label in plot.handles],
        "region": _region(plot.region),
        "ground": None if marks.ground is None else _field(marks.ground),
        "facets": None if marks.facets is None else _facets(marks.facets),
    }


def _amount(number: Number) -> object:
    if isinstance(number, Amount):
        return {"rest": round(number.rest, 3), "gains": number.gains}
    return round(number, 3)


def _shape(shape: Shape) -> Json:
    if isinstance(shape, Outline):
        corners = [[_amount(x), _amount(y)] for x, y in shape.corners]
        return {"kind": "outline", "corners": corners, "closed": shape.is_closed, "paint": shape.paint}
    place = {"x": _amount(shape.x), "y": _amount(shape.y)}
    if isinstance(shape, Circle):
        return {"kind": "circle", **place, "radius": shape.radius, "paint": shape.paint}
    if isinstance(shape, Words):
        return {"kind": "words", **place, "text": shape.text}
    return {"kind": "placed", **place, "turn": _amount(shape.turn), "shapes": list(map(_shape, shape.shapes))}


def stage_setup(stage: Stage) -> Json:
    machine = stage.machine
    return {"title": machine.title, "description": machine.description, "shapes": list(map(_shape, stage.shapes))}


def stage_frame(stage: Stage) -> Json | None:
    """Times are shares of the whole run."""
    if not stage.signals:
        return None
    signals = {name: _line(curve, (stage.end, 1)) for name, curve in stage.signals.items()}
    mishap = stage.mishap and [stage.mishap[0] / stage.end, stage.mishap[1]]
    return {"start": -LEAD_IN, "end": stage.end, "signals": signals, "mishap": mishap}
