"""Every widget on plants that it was not made for, as people type them and hold them."""

import control
import numpy as np
import pytest
import sympy
from scipy import signal

import polylab as pl
from polylab import s, widgets
from polylab.algebra.matrices import as_value
from polylab.notation.inference import Argument
from tests.widgets.controls import click, enter, explorer, reading, shown, slide, turn

S = sympy.Symbol("s")
CONTINUOUS = {
    "a pendulum in floats": 1 / (s**2 - 9.81),
    "an unstable zero": "(1 - s)/(s (s + 1)^2)",
    "stiff": "1000/((s + 1000)(s + 0.01))",
    "parameters": "K/(s (Ts + 1))",
    "in p": "1/(p^2 + 3p + 2)",
    "python-control": control.tf([1, 3], [1, 2, 5, 0]),
    "a model of python-control": control.ss([[0, 1], [2, -1]], [[0], [1]], [[1, 0]], 0),
    "scipy": signal.lti([], [-1, -2 + 1j, -2 - 1j], 4),
    "sympy": (S + 1) / (S**2 - 2),
}
SCALAR = CONTINUOUS | {
    "in z": "(0.368z + 0.264)/(z^2 - 1.368z + 0.368)",
    "in d": "(d + 0.5d^2)/(1 - 1.5d + 0.7d^2)",
    "in q": "q^-2/(1 - 1.2q^-1)",
    "sampled by python-control": control.c2d(control.tf(1, [1, 1, 0]), 0.1),
}
MATRICES = {
    "wide": "[1/(s+1), 1/(s+2), 1/s; 0, 1/(s+3), 2/(s+1)]",
    "a row": "[1/(s - 1), 1/s^2]",
    "tall": "[1/(s - 1); 1/(s (s + 2)); (s + 1)/(s^2 + 4); 1/(s + 4)]",
    "a matrix in z": "[1/(z - 1), 0.5/(z - 0.5); 0, z/(z^2 - 1.2)]",
    "a matrix in d": "[d/(1 - d), d; 0, d/(1 - 2d)]",
    # The lags of Wood and Berry's distillation column, without its delays.
    "a column in floats": pl.RationalMatrix(
        "[12.8/(16.7s + 1), -18.9/(21s + 1); 6.6/(10.9s + 1), -19.4/(14.4s + 1)]"
    ).numeric(),
    "singular": "(1/s) [1, 1; 2, 2]",
    "a matrix with a parameter": "[1/(s + a), 1/s; 0, 1/(s + 2)]",
    "a matrix of sympy": sympy.Matrix([[1 / (S + 1), 1 / S], [0, 2 / (S - 1)]]),
}
PLANTS = SCALAR | MATRICES


def target(plant, times):
    """A stable polynomial whose degree is a multiple of the plant's order."""
    G = as_value(Argument(plant) if isinstance(plant, str) else plant)
    G = G.subs(dict.fromkeys(G.parameters, 1)).exact()
    order = pl.mcmillan_degree(pl.invert_operator(G) if G.variable == "d" else G)
    factor = {"z": "z - 0.2", "d": "1 - 0.2d"}.get(G.variable, f"{G.variable} + 2")
    return f"({factor})^{times * order}"


def assert_alive(widget):
    """It opens with a picture, and no position makes it fail."""
    panel = explorer(widget)
    assert panel.drawn.failure is None
    assert not panel.verdict.startswith("Nothing to show"), panel.verdict
    for _ in slide(panel, 2):
        assert panel.drawn.failure is None, panel.verdict


@pytest.mark.parametrize("name", PLANTS)
def test_the_widgets_for_any_system(name):
    plant = PLANTS[name]
    for make in ("motion", "realization", "state_space", "zero_map", "blocking", "matrix_fraction"):
        assert_alive(getattr(widgets, make)(plant))
    assert_alive(widgets.model_matching(plant, plant))
    design = widgets.multivariable_loop(plant, target(plant, 3))
    assert design.verdict.startswith("stable")
    assert_alive(design)


@pytest.mark.parametrize("name", SCALAR)
def test_the_widgets_for_a_single_loop(name):
    plant = SCALAR[name]
    for make in ("feedback_loop", "properness", "hidden_mode", "lq_weight", "lqg_weights"):
        assert_alive(getattr(widgets, make)(plant))
    for design in (
        widgets.synthesis(plant, target(plant, 2)),
        widgets.pole_placement(plant, target(plant, 2)),
        widgets.youla(plant, "k/10"),
    ):
        assert design.verdict.startswith("stable")
        assert_alive(design)
    if name in CONTINUOUS:
        assert_alive(widgets.sampling_period(plant))


@pytest.mark.parametrize(
    "p",
    [np.poly1d([1, 2.5, 3]), S**3 + 2 * S + 1, "λ^2 + 3λ + 2 = 0", "1 - 1.5q^-1 + 0.7q^-2", "s^2 + √2s + 1"],
    ids=str,
)
def test_the_widgets_for_a_polynomial(p):
    for make in ("coefficients", "roots", "three_views", "regions", "magnitude"):
        assert_alive(getattr(widgets, make)(p))
    for make in ("sylvester", "solution_family", "minimal_solution"):
        assert_alive(getattr(widgets, make)(p, 1, 1))
    assert_alive(widgets.euclid((3, 4), (p, p)))
    assert_alive(widgets.two_runs(pl.gcd, p, p))


@pytest.mark.parametrize(
    "A",
    ["sI - [0 1; -2 -3]", "[ms^2 + k, -k; -k, s^2 + k]", "[1 - q^-1, q^-2, 1]", sympy.Matrix([S, 1, S**2])],
    ids=str,
)
def test_the_widgets_for_a_polynomial_matrix(A):
    for make in ("matrix_editor", "degree_map", "rank_map"):
        assert_alive(getattr(widgets, make)(A))
    assert_alive(widgets.block_sylvester(A, A))
    assert widgets.workbench(A, "hermite").matrix == explorer(widgets.rank_map(A)).scene.A


def notes(widget):
    return [str(line) for line in explorer(widget).drawn.report.lines]


def test_a_pid_controller_gets_sliders_and_is_shown_as_it_was_read():
    loop = widgets.feedback_loop(1 / (s**2 - 9.81), "Kp + Ki/s + Kd s")
    assert notes(loop)[-1] == "Read the controller as (Kd*s^2 + Kp*s + Ki)/s, with the parameters Kd, Ki, Kp."
    assert loop.verdict.startswith("unstable")
    turn(loop, "Kp", "10.82")
    assert loop.verdict.startswith("stable")
    turn(loop, "Kp", "10.81")
    assert loop.verdict == "not stable: 2 roots on the imaginary axis"


def test_declared_parameters_need_no_line_and_an_irrational_number_gets_one():
    assert not any("Read" in line for line in notes(widgets.coefficients("s + k", {"k": (0, 1)})))
    assert notes(widgets.roots("s^2 + √2s + 1"))[-1].startswith("sqrt(2) is irrational")


def test_a_demo_takes_what_the_room_calls_out():
    demo = widgets.demo("root-locus")
    enter(demo, "controller", "Kp + Ki/s + Kd s")
    click(demo, "Show")
    assert "Not shown" not in shown(demo)
    assert reading(demo, "Ki")["exact"] == "1"


def test_a_third_parameter_changes_the_stable_set():
    chart = widgets.stable_set("s^3 + kd s^2 + (kp - 9.81)s + ki")
    scene = explorer(chart).scene
    assert chart.verdict.startswith("stable") and list(scene.sliders) == ["kd", "ki"]
    for kp in (12, 19, 5):
        turn(chart, "kp", str(kp))
        kd, ki = scene.chart.view.mesh(81).real, scene.chart.view.mesh(81).imag
        margin = np.minimum(kd * (kp - 9.81) - ki, ki)  # by Routh's table
        is_clear = np.abs(margin) > 1e-6
        assert np.array_equal((scene.chart.marks.ground.heights > 0)[is_clear], (margin > 0)[is_clear])


def test_a_rate_that_is_a_pole_resonates_unless_the_direction_avoids_it():
    wide = widgets.blocking(MATRICES["wide"])
    assert wide.verdict == "the input passes"
    turn(wide, "lambda", "0")
    assert wide.verdict == "the input passes"
    turn(wide, "v3", "1")
    assert wide.verdict == "resonance: this rate is a pole of the system"


def test_matrix_fraction_keeps_the_hidden_modes_of_any_description():
    assert widgets.matrix_fraction(MATRICES["wide"]).verdict == "coprime: 5 poles, and nothing cancels"
    assert widgets.matrix_fraction("(s - 1)/(s^2 - 1)").verdict.endswith("a hidden mode at 1")
    assert widgets.matrix_fraction(pl.StateSpace("[1, 0; 0, -1]", "[0; 1]", "[1, 1]")).verdict.endswith("mode at 1")


@pytest.mark.parametrize("period", [0.01, 0.1, 0.3, 0.7])
def test_a_sampled_integrator_is_on_the_circle(period):
    plant = control.c2d(control.tf(1, [1, 3, 2, 0]), period)
    assert widgets.motion(plant).verdict == "not stable: 1 pole on the unit circle"


def test_a_time_constant_can_be_slid_to_zero():
    for widget in (widgets.motion("1/(Ts + 1)"), widgets.blocking("1/(Ts + 1)")):
        turn(widget, "T", 0)
        assert not widget.verdict.startswith("Nothing")


def test_a_target_in_delays_goes_with_a_plant_in_z():
    for make in (widgets.synthesis, widgets.pole_placement):
        assert make("q^-2/(1 - 1.2q^-1)", "1 - 0.5q^-1").verdict == "stable: all 3 roots lie in the unit disc"


def test_matching_warns_of_a_plant_that_is_not_stable():
    widget = widgets.model_matching(1 / (s**2 - 9.81), "1/(s + 1)^2")
    assert widget.verdict.endswith("the plant keeps its mode at 3.132: stabilize it first")


def test_the_poles_to_drag_may_start_from_a_parameter():
    widget = widgets.pole_placement("1/s^2", "(s + w)^3", sliders={"w": (1, 5)})
    turn(widget, "w", "2")
    assert explorer(widget).scene.roots.polynomial == (s + 2) ** 3


def test_a_single_loop_keeps_the_hidden_modes_of_a_model():
    model = pl.StateSpace("[1, 0; 0, -1]", "[0; 1]", "[1, 1]")
    assert widgets.feedback_loop(model).verdict.startswith("unstable")
    assert widgets.hidden_mode(model).verdict.startswith("a hidden mode at 1")


def test_an_i_that_was_taken_as_imaginary_is_pointed_out():
    assert "imaginary unit" in notes(widgets.feedback_loop("1/(s + 1)", "2 + I/s"))[-1]
