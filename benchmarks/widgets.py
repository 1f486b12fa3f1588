"""An example of every widget that shows a scene, a way to move it, and an `interact` that does the same work."""

from __future__ import annotations

import copy
from collections.abc import Callable

import ipywidgets
from IPython.display import display

import polylab as pl
from polylab.panels.markup import written
from polylab.plots import drawing
from polylab.scenes.scene import Scene, Slider
from polylab.widgets.explorer import Explorer

W = pl.widgets
DISH = "1/(s (s + 1)(s + 4))"
MOTOR = "10/(s (s + 2))"
TANKS = "[2.6/(1 + 62s), 1.5/((1 + 23s)(1 + 62s)); 1.4/((1 + 30s)(1 + 90s)), 2.8/(1 + 90s)]"
WIDGETS: dict[str, Callable[[], Explorer]] = {
    "coefficients": lambda: W.coefficients("s^3 + 5s^2 + 4s + k", {"k": (0, 30)}),
    "roots": lambda: W.roots("(s + 3)(s^2 + 2s + 5)"),
    "three_views": lambda: W.three_views("s^3 + s^2 - 3s - 1"),
    "regions": lambda: W.regions("(s + 3/2)(s^2 + s + 1)"),
    "magnitude": lambda: W.magnitude("s^3 + 5s^2 + 6s + A", {"A": (0, 50)}),
    "stable_set": lambda: W.stable_set("s^3 + 3s^2 + a s + b"),
    "feedback_loop, gain": lambda: W.feedback_loop(DISH, gain=(0, 30), machine="dish"),
    "feedback_loop, coefficient": lambda: W.feedback_loop(DISH, "(s + a)/(s + 10)"),
    "synthesis": lambda: W.synthesis(DISH, "(s + w)^5", {"w": (2, 8)}, machine="dish"),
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
    "sampling_period": lambda: W.sampling_period(MOTOR, machine="motor"),
    "lq_weight": lambda: W.lq_weight(MOTOR),
    "lqg_weights": lambda: W.lqg_weights(MOTOR),
    "value_set": lambda: W.value_set(pl.kharitonov("s^3 + 4s^2 + 3s + 1", "s^3 + 5s^2 + 4s + 9")),
    "multivariable_loop": lambda: W.multivariable_loop(TANKS, "(s + w)^8", {"w": ("0.01", "0.1")}, fixed="s"),
    "two_runs": lambda: W.two_runs(pl.gcd, "(s + 10)(s^9 + s^8/3 + 1)", "(s + 10)(s^9 + s^8/7 - 6/7)"),
    "singular_values": lambda: W.singular_values("(s + 1)(s + 2)(s + 3)(s + 6)", "(s + 1.0000001)(s + 2.001)(s + 8)"),
    "motion": lambda: W.motion("(c s + 2)/(s^2 + c s + 2)", {"c": (0, 6)}, input="reference", machine="car"),
    "modes": lambda: W.modes("[s^2 + k, -4; -4, s^2 + 5]", {"k": (4, 9)}, machine="carts"),
    "residues": lambda: W.residues(8),
    "euclid": lambda: W.euclid((84, 30), ("s^4 + 2s^3 + s^2 + s + 1", "s^3 + 3s^2 + 3s + 1")),
    "sylvester": lambda: W.sylvester("s^2 - 9", "s + v", "(s + 1)(s + 7)^2"),
    "degree_map": lambda: W.degree_map("[s + 1, M*s; M*s, 4s + 1]"),
    "block_sylvester": lambda: W.block_sylvester("[1, s, 0; 0, 1, s; k*s, 0, 1]", "[0; 0; 1]"),
    "realization": lambda: W.realization("(s + c)/(s^2 + 3s + 2)"),
    "state_space": lambda: W.state_space("(s + 1)/(T s^2 + s + 1)", {"T": (1, 3)}),
}


def longest_slider(scene: Scene) -> tuple[str, Slider] | None:
    sliders = [(name, knob) for name, knob in scene.knobs.items() if isinstance(knob, Slider) and name != "(turn)"]
    return max(reversed(sliders), key=lambda pair: pair[1].ticks, default=None)


def move(scene: Scene, share: float) -> None:
    """Take the longest slider to this share of its way, or if there is none, a handle across the plot."""
    if found := longest_slider(scene):
        name, slider = found
        scene.set(name, slider.at(round(share * slider.ticks)))
    else:
        plot = scene.plots[0]
        left, right, _, top = plot.view
        scene.drag(plot, len(plot.handles) - 1, complex(left + (0.2 + share / 3) * (right - left), top / 3), False)


def interact_on(widget: Explorer) -> ipywidgets.interactive:
    """It builds a figure of the same plots and shows it through the inline backend, as its users do."""
    import matplotlib.pyplot as plt

    scene = copy.deepcopy(widget._panel.scene)

    def redraw(step: int) -> None:
        move(scene, step / 100)
        report = scene.render()
        count = len(scene.plots)
        if not count:
            display(written([report.verdict, *report.lines])[0], raw=True)
            return
        _, panels = plt.subplots(1, count, figsize=(drawing.SIZE[0] * count, drawing.SIZE[1]), squeeze=False)
        for plot, axes in zip(scene.plots, panels[0], strict=True):
            drawing.draw_plot(axes, plot)
        plt.show()

    return ipywidgets.interactive(redraw, step=ipywidgets.IntSlider(50, max=100))
