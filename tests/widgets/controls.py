"""Finding and moving a widget's controls without a browser. Each move is what the page would send."""

from polylab.panels.explorer import ExplorerPanel
from polylab.panels.parts import Button, Choice, Html, Steps, TextBox, Tick
from polylab.scenes.scene import Cells, Options, Slider

HOSTILE = ("0", "-1", "1e9", "1e-9", "1e300", "i", "1/0", "<b>", "")


def inside(widget, kind):
    return [part for part in getattr(widget, "_panel", widget).walk() if isinstance(part, kind)]


def explorer(widget):
    return inside(widget, ExplorerPanel)[0]


def click(widget, label):
    if label in ("Reset", "Fit view"):
        explorer(widget).receive({"do": label.split()[0].lower()})
    else:
        next(button for button in inside(widget, Button) if button.label == label).receive(None)


def control(widget, label):
    return next(part for part in inside(widget, TextBox | Choice | Tick | Steps) if part.label == label)


def enter(widget, label, value):
    control(widget, label).receive(value)


def _knob_name(panel, label):
    labels = {name: getattr(knob, "label", name) for name, knob in panel.scene.knobs.items()}
    return next(name for name, own in labels.items() if getattr(own, "text", own) == label)


def turn(widget, label, value):
    """A whole number is a slider's step, and a text is typed or chosen."""
    panel = explorer(widget)
    panel.receive({"do": "turn", "knob": _knob_name(panel, label), "value": value})


def reading(widget, label):
    """What a knob shows."""
    panel = explorer(widget)
    return panel.drawn.frame["knobs"][_knob_name(panel, label)]


def shown(widget, *, exact=False):
    """All the HTML that it shows."""
    texts = [part.value for part in inside(widget, Html)]
    for panel in inside(widget, ExplorerPanel):
        frame = panel.drawn.frame
        text = (frame["exact"] if exact or panel.scene.prefers_fractions else None) or frame["decimal"]
        texts += [panel.state()["refusal"], text["verdict"], *text["lines"]]
    return "".join(texts)


def drag(widget, handle, point, plot=0, by_key=False):
    place = [complex(point).real, complex(point).imag]
    explorer(widget).receive({"do": "drag", "plot": plot, "handle": handle, "point": place, "byKey": by_key})


def slide(panel, positions):
    """Move each slider of a scene through its range, leaving it at either end in turn."""
    sliders = {name: knob for name, knob in panel.scene.knobs.items() if isinstance(knob, Slider)}
    for number, (name, slider) in enumerate(sliders.items()):
        ticks = sorted({round(slider.ticks * n / (positions - 1)) for n in range(positions)})
        for tick in ticks if number % 2 else ticks[::-1]:
            panel.receive({"do": "turn", "knob": name, "value": tick})
            yield


def _typed_values(knob, start):
    if isinstance(knob, Options):
        return knob.options
    if isinstance(knob, Cells):
        rows = [list(row) for row in start]
        return [*([[text, *rows[0][1:]], *rows[1:]] for text in HOSTILE), [rows[0]], [["s"], ["0"], ["1"]], rows]
    return [*HOSTILE, str(start)]


def _sweep_scene(panel, positions):
    yield from slide(panel, positions)
    for name, knob in panel.scene.knobs.items():
        for value in _typed_values(knob, panel.scene.values[name]):
            panel.receive({"do": "turn", "knob": name, "value": value})
            yield
    for index, plot in enumerate(panel.scene.plots):
        left, right, bottom, top = plot.view
        places = [complex(left, bottom), (left + right) / 2, 0.4j * bottom, 0, complex(right, top), 0]
        for handle in range(len(plot.handles)):
            for place in places:
                drag(panel, handle, place, index)
                yield
        for window in ([left / 50, right / 50, bottom / 50, top / 50], [-3 * right - 9, -3 * right - 8, -1e6, 1e6]):
            panel.receive({"do": "look", "plot": index, "window": window})
            yield
    for how in ("fit", "reset"):
        panel.receive({"do": how})
        yield


def sweep(widget, positions=7):
    """Move each control through its range, and yield after each move."""
    for panel in inside(widget, ExplorerPanel):
        yield from _sweep_scene(panel, positions)
    for box in inside(widget, TextBox):
        for text in (*HOSTILE, box.value):
            box.receive(text)
            yield
    for choice in inside(widget, Choice):
        for option in choice.options:
            choice.receive(option)
            yield
    for button in inside(widget, Button):
        button.receive(None)
        yield
