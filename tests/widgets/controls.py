"""Finding and moving a widget's controls without a browser."""

import ipywidgets as ui

from polylab.widgets.picture import LivePicture


def inside(widget, kind):
    found = [widget] if isinstance(widget, kind) else []
    return found + [each for child in getattr(widget, "children", ()) for each in inside(child, kind)]


def click(widget, label):
    next(button for button in inside(widget, ui.Button) if button.description == label).click()


def control(widget, description):
    return next(each for each in inside(widget, ui.ValueWidget) if each.description == description)


def shown(widget):
    """All the HTML that it shows, without the style sheet."""
    return "".join(each.value for each in inside(widget, ui.HTML) if not each.value.startswith("<style>"))


def drag(widget, handle, point, picture=0, by_key=False):
    live = inside(widget, LivePicture)[picture]
    live.pointer = [handle, *live.canvas.plot.to_fraction(point), by_key, live.answered + 1]


def sweep(widget, positions=7):
    """Move each control through its range, leaving it at either end in turn, and yield after each move."""
    for number, slider in enumerate(inside(widget, ui.IntSlider)):
        ticks = sorted({round(slider.max * n / (positions - 1)) for n in range(positions)})
        for tick in ticks if number % 2 else ticks[::-1]:
            slider.value = tick
            yield
    for box in inside(widget, ui.Text):
        start = box.value
        for text in ("0", "-1", "1e9", "1e-9", "1e300", "i", "1/0", "<b>", "", start):
            box.value = text
            yield
    for options in inside(widget, ui.ToggleButtons | ui.Dropdown):
        for option in options.options:
            options.value = option
            yield
    for picture in inside(widget, LivePicture):
        origin = picture.canvas.plot.to_fraction(0j)
        for handle in range(len(picture.handles)):
            for place in [(0, 0), (0.5, origin[1]), (origin[0], 0.3), origin, (1, 1), origin]:
                picture.pointer = [handle, *place, False, picture.answered + 1]
                yield
    for button in inside(widget, ui.Button):
        button.click()
        yield
