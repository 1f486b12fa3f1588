"""One position of a scene, whole, as the page draws it."""

from __future__ import annotations

from typing import NamedTuple

from polylab.notation import mathml
from polylab.notation.diagram import Diagram
from polylab.notation.phrase import Phrase, printed, say
from polylab.notation.table import Table
from polylab.panels.knobs import knob_frame
from polylab.panels.markup import flattened, in_decimals, phrase_in_decimals, state_html, verdict_html
from polylab.plots.wire import Json, plot_frame, stage_frame
from polylab.scenes.scene import EDGE, Report, Scene


class Drawn(NamedTuple):
    report: Report
    frame: Json
    failure: Exception | None = None


def encode_report(report: Report) -> Json:
    """In decimals, and exactly if that is any different."""
    verdict = flattened(report.verdict)
    lines = [
        flattened(line) if isinstance(line, Phrase) else line if isinstance(line, Table | Diagram) else printed(line)
        for line in report.lines
    ]
    exact = [mathml.sentence(verdict), *map(state_html, lines)]
    rewritten = [phrase_in_decimals(verdict), *map(in_decimals, lines)]
    decimal = [
        html if new == old else mathml.sentence(new) if old is verdict and isinstance(new, Phrase) else state_html(new)
        for html, old, new in zip(exact, [verdict, *lines], rewritten, strict=True)
    ]

    def text(parts: list[str]) -> Json:
        return {"verdict": verdict_html(report.tone, f"<b>{parts[0]}</b>"), "lines": parts[1:]}

    return {"decimal": text(decimal), "exact": None if exact == decimal else text(exact)}


def encode_marks(scene: Scene) -> Json:
    return {
        "knobs": {name: knob_frame(knob, scene.values[name]) for name, knob in scene.knobs.items()},
        "plots": list(map(plot_frame, scene.plots)),
        "stage": stage_frame(scene.stage) if scene.stage else None,
    }


def _encode(scene: Scene, report: Report) -> Json:
    return encode_marks(scene) | encode_report(report)


def draw(scene: Scene) -> Drawn:
    """A failure leaves a sentence and no old picture."""
    try:
        report = scene.render()
        return Drawn(report, _encode(scene, report))
    except Exception as error:  # a traceback would go to a log that no student reads
        scene.clear()
        report = Report(say("This position could not be drawn ({}: {}).", type(error).__name__, str(error)), EDGE)
        return Drawn(report, _encode(scene, report), error)
