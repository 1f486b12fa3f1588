"""The cost of a frame of each plotting widget, against `ipywidgets.interact` drawing the same figure.

Both sides start at a change of a control's value and end with the encoded image, and both do the same mathematics.
`interact` builds the figure and shows it through the inline backend, as its users do, at the same size and resolution.
"""

from __future__ import annotations

import contextlib
import copy
import io
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import ipywidgets
import matplotlib.pyplot as plt
from IPython.core.interactiveshell import InteractiveShell
from IPython.core.pylabtools import select_figure_formats

import polylab as pl
from benchmarks.timing import median_time, print_table, verdict
from polylab.plots import style

TARGET = 8
W = pl.widgets
DISH = "1/(s (s + 1)(s + 4))"
MOTOR = "10/(s (s + 2))"
TANKS = "[2.6/(1 + 62s), 1.5/((1 + 23s)(1 + 62s)); 1.4/((1 + 30s)(1 + 90s)), 2.8/(1 + 90s)]"
WIDGETS: dict[str, Callable[[], Any]] = {
    "coefficients": lambda: W.coefficients("s^3 + 5s^2 + 4s + k", {"k": (0, 30)}),
    "roots": lambda: W.roots("(s + 3)(s^2 + 2s + 5)"),
    "three_views": lambda: W.three_views("s^3 + s^2 - 3s - 1"),
    "regions": lambda: W.regions("(s + 3/2)(s^2 + s + 1)"),
    "magnitude": lambda: W.magnitude("s^3 + 5s^2 + 6s + A", {"A": (0, 50)}),
    "stable_set": lambda: W.stable_set("s^3 + 3s^2 + a s + b"),
    "feedback_loop, gain": lambda: W.feedback_loop(DISH, gain=(0, 30)),
    "feedback_loop, coefficient": lambda: W.feedback_loop(DISH, "(s + a)/(s + 10)"),
    "synthesis": lambda: W.synthesis(DISH, "(s + w)^5", {"w": (2, 8)}),
    "properness": lambda: W.properness("(s + 1)/(T s + 1)", {"T": (0, 1)}),
    "hidden_mode": lambda: W.hidden_mode("(s - c)/((s + 1)(s^2 - 4))", {"c": (-3, 3)}),
    "solution_family": lambda: W.solution_family("s^2 - 9", "s + 5", "(s + 1)(s + 7)^2"),
    "minimal_solution": lambda: W.minimal_solution("s^2 - 9", "s + v", "(s + 1)(s + 7)^2", {"v": (4, 8)}),
    "matrix_editor": lambda: W.matrix_editor("[s^2 + k, -4; -4, s^2 + 5]"),
    "rank_map": lambda: W.rank_map("[s^2 + k, -4; -4, s^2 + 5]"),
    "matrix_fraction": lambda: W.matrix_fraction(pl.LeftFraction("[s + 1, 1; 0, s + a]", "[1; 1]", parameters="a")),
    "zero_map": lambda: W.zero_map(pl.StateSpace("[-1, 0; 0, -2]", "[1; b]", "[1, 1]", parameters="b")),
    "blocking": lambda: W.blocking("[1/(s + 1), 2/(s + 1)^2; 2/(s + 1)^2, 1/(s + 1)]"),
    "model_matching": lambda: W.model_matching("(c + s)/(s + 1)^2", "(1 - s)/(s + 2)^2"),
    "mobius": lambda: W.mobius("(s + 3)(s - 1)", "1/(s + 1)"),
    "zero_picker": lambda: W.zero_picker("[(s - 1)(s + 2), 0; s, s^2 + 2s + 2]"),
    "pole_placement": lambda: W.pole_placement(MOTOR, "(s^2 + 6s + 18)(s + 6)"),
    "youla": lambda: W.youla(MOTOR, "k/(s + 4)"),
    "sampling_period": lambda: W.sampling_period(MOTOR),
    "lq_weight": lambda: W.lq_weight(MOTOR),
    "lqg_weights": lambda: W.lqg_weights(MOTOR),
    "value_set": lambda: W.value_set(pl.kharitonov("s^3 + 4s^2 + 3s + 1", "s^3 + 5s^2 + 4s + 9")),
    "multivariable_loop": lambda: W.multivariable_loop(TANKS, "(s + w)^8", {"w": ("0.01", "0.1")}, fixed="s"),
    "two_runs": lambda: W.two_runs(pl.gcd, "(s + 10)(s^9 + s^8/3 + 1)", "(s + 10)(s^9 + s^8/7 - 6/7)"),
    "singular_values": lambda: W.singular_values("(s + 1)(s + 2)(s + 3)(s + 6)", "(s + 1.0000001)(s + 2.001)(s + 8)"),
}


def last_slider(widget: Any) -> str | None:
    """Of those with a position for each of the 19 frames that are timed: beyond its end, a slider draws nothing."""
    sliders = {name: control for name, control in widget._controls.items() if hasattr(control, "slider")}
    names = [name for name, control in sliders.items() if control.knob.ticks >= 19 and name != "(turn)"]
    return names[-1] if names else None


def our_frame(widget: Any, step: int) -> None:
    if name := last_slider(widget):
        widget._controls[name].slider.value = 1 + step % 19
    else:
        widget._pictures[0].pointer = [len(widget._pictures[0].handles) - 1, 0.3 + step % 19 / 50, 0.3, False, step]
    assert widget._failure is None


def interact_on(widget: Any) -> Any:
    """An `interact` that redraws the widget's own plots, with a slider of as many steps."""
    scene, name = copy.deepcopy(widget._start), last_slider(widget)

    def redraw(step: int) -> None:
        if name:
            scene.set(name, scene.knobs[name].at(step))
        elif scene.plots[0].handles:
            plot = scene.plots[0]
            scene.drag(plot, len(plot.handles) - 1, plot.from_fraction(0.3 + step % 19 / 50, 0.3), False)
        scene.render()
        count = len(scene.plots)
        _, panels = plt.subplots(1, count, figsize=(style.SIZE[0] * count, style.SIZE[1]), dpi=style.DPI, squeeze=False)
        for plot, axes in zip(scene.plots, panels[0], strict=True):
            plot.settle()
            plot.attach(axes)
            plot.move()
        plt.show()

    slider = ipywidgets.IntSlider(max=scene.knobs[name].ticks if name else 100)
    return ipywidgets.interactive(redraw, step=slider)


def rows() -> Iterator[list[str]]:
    shell = InteractiveShell.instance()
    plt.switch_backend("module://matplotlib_inline.backend_inline")
    select_figure_formats(shell, {"png"}, bbox_inches="tight")
    shown: list[Any] = []
    shell.display_pub.publish = lambda data, *_, **__: shown.append("image/png" in data)
    for name, make in WIDGETS.items():
        widget = make()
        ours = theirs = float("inf")
        with contextlib.redirect_stdout(io.StringIO()):
            slider = interact_on(widget).children[0]
            for start in (1, 20, 39):  # in turns, so that both meet the same load
                shown.clear()
                theirs = min(theirs, median_time(partial(setattr, slider, "value", n) for n in range(2, 19, 4)))
                assert shown.count(True) == 5
                ours = min(ours, median_time(partial(our_frame, widget, start + n) for n in range(19)))
        goal = verdict(f"{TARGET}×", theirs >= TARGET * ours)
        yield [f"`{name}`", f"{1e3 * ours:.1f}", f"{1e3 * theirs:.0f}", f"{theirs / ours:.1f}×", goal]


def main() -> None:
    print_table(["Widget", "Frame (ms)", "`interact` (ms)", "Ratio", "Target"], rows())


if __name__ == "__main__":
    main()
