"""What a user may pass to the functions of design, and the sampling time on its way through them."""

import control
import numpy as np
import pytest

import polylab as pl
from polylab import d, s, z
from tests.design.plants import TANKS

MOTOR = 10 / (s * (s + 2))


def test_the_period_reaches_python_control():
    plant = pl.from_control(control.c2d(pl.to_control(MOTOR), 0.1))
    family = pl.stabilizing_controllers(plant)
    for x in (family.central, family.controller("1/z"), *pl.loop_functions(plant, 1)):
        assert pl.to_control(x).dt == 0.1


def test_a_sampled_matrix_controller_runs_the_continuous_plant():
    K = pl.place(sampled := pl.sample(TANKS, 20.0), [0.5] * 8, fixed=z - 1)
    assert pl.to_control(K).dt == pl.stabilizing_controllers(sampled, K).central.dt == 20
    assert np.allclose(pl.simulate(TANKS, K, 2000, reference=[1, 2]).output[:, -1], [1, 2])
    assert pl.transfer(K) == pl.transfer(pl.LeftFraction(K.D, K.N)) and K.T.shape == K.exact().shape == (2, 2)


@pytest.mark.parametrize(
    "function", [pl.margins, pl.is_internally_stable, pl.loop_functions, pl.simulate, pl.stabilizing_controllers]
)
def test_two_periods_are_not_mixed(function):
    with pytest.raises(pl.InputError, match=r"periods 0\.1 and 0\.5"):
        function(pl.sample(MOTOR, 0.1), pl.sample("1/(s + 1)", 0.5))


def test_roots_from_a_formula():
    K = pl.place(MOTOR, np.exp(1j * np.pi * np.array([2, 3, 4]) / 3))
    assert K.is_real and pl.closed_loop(MOTOR, K.exact()) == (s + 1) * (s**2 + s + 1)
    assert pl.place(MOTOR, range(-3, 0)) == pl.place(MOTOR, [-1, -2, -3])


@pytest.mark.parametrize("ramp", ["ramp", 1 / (1 - d) ** 2, z / (z - 1) ** 2, (z - 1) ** 2, (1 - d) ** 2, [1, 1]])
def test_rst_and_deadbeat_read_a_reference_alike(ramp):
    plant = (z + 1) / (z - 1) ** 2
    assert pl.deadbeat(plant, ramp, slower=np.int64(1)) == pl.deadbeat(plant, "ramp", slower=1)
    assert (1 - pl.rst(plant, z**3, reference=ramp).response).numerator % (z - 1) ** 2 == 0


def test_the_observer_of_a_plant_in_d_is_in_d():
    plant = d**2 / (1 - 2 * d) ** 2
    with pytest.warns(pl.InexactWarning):
        design = pl.lq(plant)
    for observer, roots in ((1, 2), ([2], 3), (1 - d / 2, 3)):
        c = pl.closed_loop(plant, design.with_observer(observer))
        assert pl.is_stable(c) and np.sum(np.abs(pl.zeros(c)) < 1e3) == roots


def test_a_family_is_as_true_as_its_verdict():
    assert pl.kharitonov("s + 1", "s + 2") and not pl.kharitonov("s - 1", "s + 2")
    assert not pl.polytope("s + k", {"k": np.array([-1, 1])})


def test_intervals_in_floats_are_printed_as_floats():
    assert repr(pl.stable_intervals(1 / (z - np.exp(-1)))) == "-0.632121 < k < 1.36788"
    assert repr(pl.stable_intervals("s^2 + k1 s + 1")) == "0 < k1"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pl.sample(pl.StateSpace([[1.0]], [[1]], [[1]]), 1e6), "range of floats"),
        (lambda: pl.rst(MOTOR, [-1] * 3, reference=1), "lasting signal"),
        (lambda: pl.simulate(MOTOR, 1, reference=1 / (s + 1)), "function of time"),
        (lambda: pl.simulate(MOTOR, 1, reference=lambda t: None), "function of time"),
        (lambda: pl.simulate(MOTOR, 1, disturbance=lambda t: "gust"), "function of time"),
        (lambda: pl.simulate(MOTOR, 1, noise=1, seed=-1), "seed"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()


def test_systems_of_other_libraries_are_taken_as_they_are():
    assert pl.place(control.tf(1, [1, 1]), [-3]) == 2
    assert pl.sample(pl.to_scipy(MOTOR), 1).exact() == pl.sample(pl.PolyFraction(MOTOR).numeric(), 1).exact()


@pytest.mark.parametrize("plant", ["(q^-1 + 0.5q^-2)/(1 - 1.5q^-1 + 0.7q^-2)", pl.sample(MOTOR, 0.5)], ids=str)
def test_a_design_in_the_backward_shift(plant):
    z = pl.z
    controller = pl.place(plant, "1 - 0.5q^-1", fixed="1 - q^-1")
    assert controller == pl.place(plant, z**3 * (z - pl.Poly("1/2")), fixed=z - 1)
    design = pl.rst(plant, "1 - 0.5q^-1")
    assert (design.model, design.observer) == (z * (z - 0.5), z)
    assert pl.explain(pl.place, plant, "1 - 0.5q^-1").verify()
    assert pl.explain(pl.rst, plant, "1 - 0.5q^-1", "1 - 0.2q^-1").verify()


@pytest.mark.parametrize("text", ["K/(s (s + 1)(s + 4))", "s^3 + 5s^2 + 4s + K = 0"])
def test_a_loop_may_be_written_with_its_gain(text):
    assert pl.root_locus(text).loop == pl.PolyFraction("1/(s (s + 1)(s + 4))")
    assert pl.explain(pl.root_locus, text).verify()


@pytest.mark.parametrize("text", ["1/(s + a)", "(s + a)/s^2", "K^2/s", "K/(s + a)", "1/(K s)"])
def test_any_other_parameter_is_no_gain(text):
    with pytest.raises(pl.ParseError, match="needs a value"):
        pl.root_locus(text)


@pytest.mark.parametrize("text", ["-1, -2 ± 3i", "-1 -2+3i -2-3i"])
def test_roots_may_be_typed(text):
    assert pl.closed_loop("1/s^2", pl.place("1/s^2", text)) == pl.Poly("(s + 1)(s^2 + 4s + 13)")
    assert pl.explain(pl.place, "1/s^2", text).verify()
    assert pl.rst("1/s^2", "-1 ± i", [-3]).model == pl.Poly("s^2 + 2s + 2")


def test_a_sampled_integrator_needs_a_positive_gain():
    found = pl.stable_intervals(pl.sample("1/(s (s + 1))", 1.0))
    assert str(found) == "0 < k < 2.39221" and 0 not in found
    assert pl.explain(pl.stable_intervals, pl.sample("1/(s (s + 1))", 1.0)).verify()


@pytest.mark.filterwarnings("ignore::polylab.InexactWarning")
def test_an_end_of_many_digits_is_shown_as_a_decimal():
    assert str(pl.stable_intervals("s^3 + √2 s^2 + s + K")) == "0 < K < 1.41421…"


def test_the_period_reaches_a_compensator_and_an_input():
    G = pl.tf(1, [1, 0], 0.1)
    assert pl.match_model(G, "1/z^2").dt == 0.1
    instants = np.arange(5) * 0.1
    assert pl.response(G, np.sin, instants).output[1:] == pytest.approx(np.sin(instants[:-1]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pl.sample(pl.tf([1, 0, (100 * np.pi) ** 2], [1, 100, 1e5]), 0.02, "matched"), "sampling frequency"),
        (lambda: pl.sample("2 + 1/s + 3s", 0.1, "matched"), "backward_diff"),
        (lambda: pl.is_stable("[1 -2 3 4]"), "from_coefficients"),
        (lambda: pl.step_response("K/(s + 1)"), "needs a value"),
        (lambda: pl.widgets.feedback_loop(pl.tf(1, [1, 0], 0.1), pl.tf(1, [1, 0], 0.2)), "sampling periods"),
        (lambda: pl.widgets.feedback_loop("[1/s; 1/s^2]"), "one input and one output"),
    ],
)
def test_what_would_mislead_is_refused(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()
