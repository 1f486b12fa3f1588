"""Plots and machines drawn by matplotlib, for pictures that do not move. No other module imports it."""

from __future__ import annotations

import math
import textwrap
import threading
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib import colormaps, font_manager
from matplotlib import style as matplotlib_style
from matplotlib.axes import Axes
from matplotlib.axis import Axis as Ruler
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle as CirclePatch
from matplotlib.patches import Polygon
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import Affine2D, Transform
from PIL import Image, ImageDraw, ImageFont

from polylab.machines.shapes import HEIGHT, WIDTH, Circle, Outline, Shape, Words, value_of
from polylab.notation.printing import complex_number
from polylab.plots import style
from polylab.plots.plane import margins
from polylab.plots.plot import Axis, Field, Limits, Plot, Points, Spot
from polylab.plots.stage import Stage

SIZE = (3.8, 3.3)
"""Inches of one plot."""
DPI = 140
_BOX = (0.135, 0.215, 0.835, 0.835 * style.ASPECT * SIZE[0] / SIZE[1])
"""Where its axes stand in it: left, bottom, width, height."""
_POINTS_PER_PIXEL = 0.75
_MARKERS = {"circle": "o", "square": "s", "plus": "+", "cross": "x", "diamond": "D", "triangle": "^"}
_INK, _GREY = style.COLOURS["ink"], style.COLOURS["grey"]
_DRAWING = threading.RLock()
"""Matplotlib's fonts are shared, and Jupyter may serve widgets on another thread than cells."""


def _colour(name: str) -> str:
    return style.COLOURS.get(name, "none")


def _dashes(look: style.Style) -> str | tuple[int, tuple[float, ...]]:
    """Matplotlib measures them in line widths."""
    return (0, tuple(length / look.width for length in look.dash)) if look.dash else "-"


def _line(mark: str, where: Points, label: str = "") -> Line2D:
    look = style.MARKS[mark]
    line = Line2D(where.real, where.imag, label=label, zorder=2 + list(style.MARKS).index(mark) / 100)
    if not look.shape:
        line.set(color=_colour(look.stroke), linewidth=look.width * _POINTS_PER_PIXEL, linestyle=_dashes(look))
        return line
    line.set(linestyle="", marker=_MARKERS[look.shape], markersize=look.size * _POINTS_PER_PIXEL)
    line.set(markeredgecolor=_colour(look.stroke), markerfacecolor=_colour(look.fill))
    line.set_markeredgewidth(look.width * _POINTS_PER_PIXEL)
    return line


def _rule(ruler: Ruler, axis: Axis) -> None:
    ruler.set_label_text(axis.label.render(str, lambda formula: f"${formula.latex}$"), fontsize=8.5)
    ruler.labelpad = 1
    ruler.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=axis.scale != "linear"))
    if axis.scale == "power":
        ruler.set_major_formatter(FuncFormatter(lambda power, _: f"$10^{{{power:g}}}$"))
    ruler.get_offset_text().set_fontsize(7)


def _draw_axes(axes: Axes, plot: Plot) -> None:
    axes.grid(color=_colour("pale"), linewidth=0.6)
    axes.set_axisbelow(True)
    axes.axhline(0, color=_GREY, linewidth=0.7, zorder=1)
    if plot.kind == "plane":
        axes.axvline(0, color=_GREY, linewidth=0.7, zorder=1)
    axes.tick_params(labelsize=8, length=2, pad=2, colors=_INK)
    axes.ticklabel_format(scilimits=(-2, 4))
    _rule(axes.xaxis, plot.x)
    _rule(axes.yaxis, plot.y)
    axes.yaxis.get_offset_text().set(horizontalalignment="right", x=-0.02)
    axes.spines[:].set_color(_GREY)


def _draw_legend(axes: Axes, legend: Mapping[str, str]) -> None:
    keys = [_line(mark, np.zeros(0, dtype=complex), label) for mark, label in legend.items()]
    for key in keys:
        key.set_markersize(0.75 * min(key.get_markersize(), 10))
    columns = len(keys) if sum(len(label) + 6 for label in legend.values()) < 62 else 3
    box = axes.legend(
        handles=keys,
        labels=list(legend.values()),
        loc="upper center",
        bbox_to_anchor=(0.46, -0.15),
        ncols=columns,
        fontsize=7.5,
        frameon=False,
        labelspacing=0.2,
        handlelength=1.5,
        handletextpad=0.3,
        columnspacing=0.9,
    )
    for text in box.get_texts():
        text.set_parse_math(False)


def _draw_field(axes: Axes, field: Field) -> None:
    mesh = field.limits.mesh(len(field.heights))
    heights = field.heights
    if field.kind == "bands":
        axes.contourf(mesh.real, mesh.imag, heights, np.linspace(-1e-9, 1, 15), cmap="viridis", zorder=1.8)
        return
    if heights.max() > 0:
        axes.contourf(mesh.real, mesh.imag, heights, [0, np.inf], colors=[_colour("shade")], zorder=0)
    if heights.max() > 0 > heights.min():
        axes.contour(mesh.real, mesh.imag, heights, [0], colors=[_colour("sky")], linewidths=1.1, zorder=1.5)


def _write(axes: Axes, point: complex, text: str) -> None:
    axes.text(point.real, point.imag, text, fontsize=8, color=_INK, ha="center", va="center", parse_math=False)


def _draw_spot(axes: Axes, spot: Spot, view: Limits) -> None:
    """One that lies outside is an arrow at the edge, with its value."""
    if view.holds(spot.value):
        axes.add_line(_line(spot.mark, np.array([spot.value])))
        if spot.multiplicity > 1:
            _write(axes, spot.value + 0.045 * view.width * (1 + 1j), f"×{spot.multiplicity}")
        return
    tip = view.nearest(spot.value)
    tail = view.scaled(0.8).nearest(spot.value)
    axes.annotate(
        complex_number(spot.value, 3).replace("-", "−"),
        (tip.real, tip.imag),
        (tail.real, tail.imag),
        fontsize=7,
        ha="center",
        va="center",
        arrowprops={"arrowstyle": "->", "color": _GREY},
    )


def draw_plot(axes: Axes, plot: Plot) -> None:
    view, marks = plot.view, plot.marks
    if plot.kind == "picture":
        axes.set_axis_off()
    else:
        _draw_axes(axes, plot)
    if plot.region is not None:
        _draw_field(axes, Field("sign", view, margins(plot.region, view.mesh(240))))
    if marks.ground is not None:
        _draw_field(axes, marks.ground)
    # Agg fails on a point that lies very far outside.
    reach = view.scaled(2000)
    for mark, where in marks.lines.items():
        near = np.clip(where.real, reach.left, reach.right) + 1j * np.clip(where.imag, reach.bottom, reach.top)
        axes.add_line(_line(mark, near))
    if marks.facets is not None:
        corners = np.stack([marks.facets.corners.real, marks.facets.corners.imag], axis=-1)
        shades = colormaps["viridis"](marks.facets.heights.ravel())
        net = QuadMesh(corners, facecolors=shades, edgecolors=_INK + "40", linewidths=0.3, zorder=3)
        axes.add_collection(net, autolim=False)
    for spot in marks.spots:
        _draw_spot(axes, spot, view)
    for point, text in marks.labels:
        if view.holds(point):
            _write(axes, point, text)
    axes.set(xlim=view[:2], ylim=view[2:], autoscale_on=False)
    axes.set_title(plot.title, fontsize=10, color=_INK, loc="left", pad=4, parse_math=False)
    if plot.legend:
        _draw_legend(axes, plot.legend)


def _draw_shape(axes: Axes, shape: Shape, pose: Mapping[str, float], frame: Transform) -> None:
    patch: Polygon | CirclePatch
    if isinstance(shape, Outline):
        patch = Polygon([(value_of(x, pose), value_of(y, pose)) for x, y in shape.corners], closed=shape.is_closed)
    elif isinstance(shape, Circle):
        patch = CirclePatch((value_of(shape.x, pose), value_of(shape.y, pose)), shape.radius)
    elif isinstance(shape, Words):
        place = value_of(shape.x, pose), value_of(shape.y, pose)
        axes.text(*place, shape.text, transform=frame, fontsize=8, color=_INK, ha="center", va="center", clip_on=True)
        return
    else:
        move = Affine2D().rotate_deg(value_of(shape.turn, pose))
        move.translate(value_of(shape.x, pose), value_of(shape.y, pose))
        for part in shape.shapes:
            _draw_shape(axes, part, pose, move + frame)
        return
    look = style.PAINTS[shape.paint]
    patch.set(edgecolor=_colour(look.stroke), facecolor=_colour(look.fill), linewidth=look.width)
    patch.set(linestyle=_dashes(look), transform=frame, joinstyle="round")
    axes.add_patch(patch)


def draw_stage(axes: Axes, stage: Stage) -> None:
    axes.set_axis_off()
    axes.set(xlim=(0, WIDTH), ylim=(HEIGHT, 0), aspect="equal", autoscale_on=False)
    axes.set_title(stage.machine.title, fontsize=10, color=_INK, loc="left", pad=4, parse_math=False)
    pose = stage.pose()
    for shape in stage.shapes:
        _draw_shape(axes, shape, pose, axes.transData)


def _panel(subject: Plot | Stage) -> Image.Image:
    figure = Figure(SIZE, DPI)
    canvas = FigureCanvasAgg(figure)
    if isinstance(subject, Stage):
        draw_stage(figure.add_axes((0.08, *_BOX[1:])), subject)
    else:
        draw_plot(figure.add_axes(_BOX), subject)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def image_of(subjects: Sequence[Plot | Stage], caption: Sequence[str], columns: int | None = None) -> Image.Image:
    """In rows, with the caption below. By default they stand three abreast, or four in a square."""
    with _DRAWING, matplotlib_style.context("default"):
        panels = list(map(_panel, subjects))
    columns = columns or (2 if len(panels) == 4 else min(len(panels), 3))
    width = columns * panels[0].width
    height = math.ceil(len(panels) / columns) * panels[0].height
    lines = [line for text in caption for line in textwrap.wrap(text, width // 10, max_lines=3, placeholder=" …")]
    image = Image.new("RGB", (width, height + 25 * len(lines) + 10 * bool(lines)), "white")
    for index, panel in enumerate(panels):
        image.paste(panel, (index % columns * panel.width, index // columns * panel.height))
    font = ImageFont.truetype(font_manager.findfont("DejaVu Sans"), 17)
    for index, line in enumerate(lines):
        ImageDraw.Draw(image).text((16, height + 2 + 25 * index), line, _INK, font)
    return image
