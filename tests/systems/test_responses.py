"""Responses of every kind of system to every kind of input, and the figures of a step response."""

import math

import control
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, signal

import polylab as pl
from polylab import d, s, z
from polylab.systems.ecosystem import tf
from polylab.systems.equations import as_equations
from polylab.systems.responses import response, step_info

G = pl.RationalMatrix("[1/(s + 1), s/(s + 2), 0; 2/(s^2 + s + 1), 1/s, 3]")
T = np.linspace(0, 4, 41)
seeds = st.integers(0, 10**6)


def random_model(seed, dt):
    random = np.random.default_rng(seed)
    order, outputs, inputs = random.integers(1, 4), 2, random.integers(2, 4)
    shapes = (order, order), (order, inputs), (outputs, order), (outputs, inputs)
    return control.ss(*(random.integers(-4, 5, shape) / 4 for shape in shapes), dt)


@pytest.mark.parametrize("convert", [lambda x: x, lambda x: x.numeric()])
@pytest.mark.parametrize("kind", [pl.transfer, pl.left_fraction, pl.right_fraction, pl.realize, as_equations])
def test_the_axes_are_time_output_and_input(kind, convert):
    system, theirs = convert(kind(G)), pl.to_control(G, "ss")
    assert np.allclose(pl.step_response(system, T).output, np.moveaxis(control.step_response(theirs, T).outputs, 2, 0))
    impulse = pl.impulse_response(system, T)
    assert np.allclose(impulse.output[:, 0, 1], -2 * np.exp(-2 * T))
    assert np.allclose(impulse.dirac, theirs.D)
    assert np.allclose(response(system, [1, 0, 2], T).output, pl.step_response(G, T).output @ [1, 0, 2])


@settings(max_examples=25)
@given(seeds, st.sampled_from([0, 1]), st.booleans())
def test_samples_and_a_state_agree_with_python_control(seed, dt, exact):
    theirs = random_model(seed, dt)
    ours = pl.from_control(theirs).exact() if exact else pl.from_control(theirs)
    random = np.random.default_rng(seed)
    times = np.arange(12) if dt else T
    u, x0 = random.standard_normal((len(times), theirs.ninputs)), random.integers(-3, 4, theirs.nstates)
    expected = control.forced_response(theirs, times, u.T, x0).outputs.T
    assert np.allclose(response(ours, u, times, x0).output, expected)
    assert np.allclose(response(ours, u.T, times[-1], list(x0)).output, expected)


@pytest.mark.parametrize("system", [1 / (s + 1), 1.0 / (s + 1), pl.StateSpace(-1.0, 1, 1)], ids=repr)
def test_each_spelling_of_a_sine(system):
    times = np.array([0, 0.3, 7, 2, 50])
    expected = (np.exp(-times) + np.sin(times) - np.cos(times)) / 2
    for sine in (math.sin, "1/(s^2 + 1)", 1 / (s**2 + 1), [np.sin], (1 / (s**2 + 1)).to_sympy()):
        assert response(system, sine, times).output == pytest.approx(expected, abs=1e-9)
    assert response(system, "ramp", times).output == pytest.approx(times - 1 + np.exp(-times))
    assert response(system, "1", times).output == pytest.approx(np.exp(-times))
    assert response(system, 2, times).output == pytest.approx(2 - 2 * np.exp(-times))


def test_a_function_is_followed_between_the_times():
    pulse = response("1/(s + 1)", lambda t: 1.234 < t < 2, [5]).output
    assert pulse == pytest.approx(math.exp(-3) - math.exp(-3.766), abs=1e-10)
    fast = response("1/s", lambda t: math.cos(400 * t), 10)
    assert fast.output == pytest.approx(np.sin(400 * fast.time) / 400, abs=1e-9)
    mixed = response("[1/s, 1/s, 1/s]", [np.cos, "1/s", 2 * T], T).output
    assert mixed[:, 0] == pytest.approx(np.sin(T) + T + T**2)
    assert response("[1/s, 1]", lambda t: [1, t], T).output[:, 0] == pytest.approx(2 * T)


def test_a_function_that_cannot_be_followed_is_flagged():
    with pytest.warns(pl.NumericalWarning, match="too often"):
        response("1", lambda t: math.sin(1e9 * t), 1)


def test_a_smooth_input_may_be_differentiated():
    assert response(s, "1/(s^2 + 1)", T).output == pytest.approx(np.cos(T))
    assert response(s + 1, "step", T).dirac == 1


def test_the_initial_conditions_of_a_differential_equation():
    # y'' + 3y' + 2y = u' + 3u with y(0-) = 1, y'(0-) = 2 and a step.
    expected = 1.5 + 2 * np.exp(-T) - 2.5 * np.exp(-2 * T)
    h = (s + 3) / (s**2 + 3 * s + 2)
    for system in (h, h.numeric(), pl.LeftFraction(h.denominator, h.numerator)):
        assert response(system, 1, T, [1, 2]).output == pytest.approx(expected)
    assert response(pl.PolyFraction("s - 1", "s^2 - 1"), 0, T, [1, 1]).output == pytest.approx(np.exp(T))
    assert response(pl.RightFraction("s", "s^2 + 1"), 0, T, [1]).output == pytest.approx(-np.sin(T))
    coupled = pl.LeftFraction("[s, -1; 1, s]", "[0; 1]")
    assert np.allclose(response(coupled, 0, T, [0, 1]).output, np.transpose([np.sin(T), np.cos(T)]))


@settings(max_examples=25)
@given(seeds)
def test_past_outputs_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    b, a, past = random.integers(-3, 4, 4), [4, *random.integers(-3, 4, 2), 1], random.integers(-3, 4, 3)
    u = random.standard_normal(10)
    expected = signal.lfilter(b / 4, np.divide(a, 4), u, zi=signal.lfiltic(b / 4, np.divide(a, 4), past))[0]
    for system in (tf(b, a, 0.1), pl.invert_operator(tf(b, a, 0.1))):
        assert np.allclose(response(system, u, initial=past).output, expected)
        assert np.allclose(response(system, lambda k: u[k], 9, past).output, expected)


def test_sampled_systems():
    h = tf(1, [1, "-1/2"], 0.1)
    for step in (1, "step", "z/(z - 1)", 1 / (1 - d), np.ones(4), lambda k: 1):
        assert response(h, step, 3).output.tolist() == [0, 1, 1.5, 1.75]
    found = pl.step_response(h, np.arange(0, 0.35, 0.1))
    assert (found.time.tolist(), found.dt) == ([0, 1, 2, 3], 0.1)
    assert pl.step_response("[d; 1/(1 - d)]", 2).output[:, :, 0].tolist() == [[0, 1], [1, 2], [1, 3]]
    assert response(pl.RightFraction(z, z - 2), 0, 2, [1]).output.tolist() == [4, 8, 16]


def test_a_hidden_mode_shows_only_from_a_state_that_holds_it():
    for model in (
        pl.StateSpace("[-1, 0; 0, 2]", "[1; 0]", "[1, 1]"),
        pl.StateSpace(np.diag([-1.0, 2]), [1, 0], [1, 1]),
    ):
        assert response(model, 1, T).output == pytest.approx(1 - np.exp(-T))
        assert response(model, 0, T, [0, 1]).output == pytest.approx(np.exp(2 * T))


def test_a_descriptor_model():
    model = pl.StateSpace("[-2, 0; 3, -1]", "[2; 0]", "[0, 1]", E="[2, 0; 0, 0]")
    for each in (model, model.numeric()):
        assert response(each, 1, T, [2, 6]).output == pytest.approx(3 + 3 * np.exp(-T))


def test_crowded_poles_get_more_bits():
    h = 1 / (1000 * z - 999) ** 8
    expected = np.ones(20_000)
    for _ in range(8):
        expected = signal.lfilter([0, 0.001], [1, -0.999], expected)
    assert response(h, np.ones(20_000)).output == pytest.approx(expected, abs=1e-9)
    stiff = 1 / ((s / 10**9 + 1) * (s + 1) * (10**3 * s + 1))
    times = np.linspace(0, 5000, 11)
    assert response(stiff, times, times).output == pytest.approx(response(stiff, "ramp", times).output, rel=1e-8)


@pytest.mark.parametrize(
    "text",
    [
        "1/(s/1000 + 1) + 0.1/(100s + 1)",
        "100/(s^2 + 0.02s + 100)",
        "1/(50s + 1) + 900/(s^2 + 0.3s + 900)",
        "[1/(s/1000 + 1), 1/(100s + 1)^3]",
        "1e12/(s^2 + 1e4 s + 1e12)",
    ],
)
def test_default_times_show_the_whole_curve(text):
    for system in (pl.RationalMatrix(text), pl.realize(text).numeric()):
        time, output = pl.step_response(system)
        middles = pl.step_response(system, (time[:400:7] + time[1:401:7]) / 2).output
        assert np.abs(middles - (output[:400:7] + output[1:401:7]) / 2).max() < 0.005
        assert np.abs(np.diff(output, axis=0)).max() < 0.16
        assert np.allclose(output[-1], system(0.0), atol=0.01)
        assert (np.diff(time) > 0).all()


@pytest.mark.parametrize("spread", [10**4, 10**7])
def test_a_slow_mode_is_not_lost_beside_a_very_fast_one(spread):
    h = spread / ((spread * s + 1) * (s + spread))
    times = np.linspace(0, 5 * spread, 51)
    expected = 1 - (spread**2 * np.exp(-times / spread) - np.exp(-times * spread)) / (spread**2 - 1)
    for system in (h, pl.realize(h).numeric()):
        assert pl.step_response(system, times).output == pytest.approx(expected, abs=1e-9)
        assert response(system, np.ones(51), times).output == pytest.approx(expected, abs=1e-9)
        assert step_info(system).rise_time == pytest.approx(spread * math.log(9), rel=1e-7)


def test_an_end_time_gives_equal_steps_that_miss_no_swing():
    assert np.array_equal(pl.step_response("1/((s + 1)(s + 1000))", 6).time, np.linspace(0, 6, 301))
    time = pl.step_response("1/(s^2 + 10000)", 60).time
    assert np.allclose(np.diff(time), time[1])
    assert time[1] * 100 < 0.2
    with pytest.warns(pl.NumericalWarning, match="swings too fast"):
        pl.step_response("1/(s^2 + 1e8) + 1/(100s + 1)")


@pytest.mark.parametrize("damping", [0.001, 0.05, 0.5, 0.9])
@pytest.mark.parametrize("gain", [3, -2])
def test_the_figures_of_a_second_order_system(damping, gain):
    turn = math.sqrt(1 - damping**2)

    def error(t):
        return np.exp(-damping * t) * (np.cos(turn * t) + damping / turn * np.sin(turn * t))

    def when(level, start):
        return optimize.brentq(lambda t: error(t) - level, start * math.pi / turn, (start + 1) * math.pi / turn)

    last = int(math.log(50) * turn / (damping * math.pi))
    h = gain / (s**2 + 2 * damping * s + 1)
    for system in (h, h.exact(), pl.realize(h)):
        info = step_info(system)
        assert (info.final_value, info.undershoot) == (pytest.approx(gain), 0)
        assert info.overshoot == pytest.approx(math.exp(-math.pi * damping / turn), rel=1e-8)
        assert info.peak_time == pytest.approx(math.pi / turn, rel=1e-6)
        assert info.rise_time == pytest.approx(when(0.1, 0) - when(0.9, 0), rel=1e-8)
        assert info.settling_time == pytest.approx(when(0.02 * (-1) ** last, last), rel=1e-8)


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("1/(s + 1)", {"rise_time": math.log(9), "settling_time": math.log(50), "overshoot": 0, "peak_time": math.inf}),
        ("(1 - s)/(s + 1)^2", {"undershoot": 2 / math.sqrt(math.e) - 1, "overshoot": 0}),
        ("(3s + 1)/(s + 1)", {"overshoot": 2, "rise_time": 0, "peak_time": 0, "settling_time": math.log(100)}),
        ("(s + 2)/(2s + 2)", {"rise_time": math.log(5)}),
        ("s/(s + 1)^2", {"final_value": 0, "overshoot": math.nan, "peak": 1 / math.e, "peak_time": 1}),
        ("s/(s + 1)", {"settling_time": math.log(50), "rise_time": math.nan}),
        ("1/(s - 1)", {"final_value": math.nan, "settling_time": math.inf, "is_stable": False}),
        ("1/(s^2 + 1)", {"is_stable": False}),
        ("1/s", {"is_stable": False}),
        ("(s - 1)/(s^2 - 1)", {"final_value": 1}),
        ("-4", {"final_value": -4, "rise_time": 0, "settling_time": 0, "overshoot": 0, "peak": 4, "peak_time": 0}),
        ("0", {"final_value": 0, "settling_time": 0, "peak": 0}),
        ("1/(s/1000 + 1) + 0.1/(100s + 1)", {"settling_time": 100 * math.log(0.1 / 0.022), "final_value": 1.1}),
        ("(d + d^2)/2", {"settling_time": 2, "rise_time": 1, "peak_time": 2}),
        (tf(3, [2, 1], 0.5), {"overshoot": 0.5, "peak_time": 0.5, "settling_time": 3}),
    ],
    ids=str,
)
def test_the_figures_of_unusual_systems(system, expected):
    info = step_info(system)
    assert {name: getattr(info, name) for name in expected} == pytest.approx(expected, rel=1e-6, nan_ok=True)


def test_the_figures_agree_with_python_control_on_a_fine_grid():
    h = tf([-1, 5, 5], [1, 1.65, 5, 6.5, 2])
    ours = step_info(h, band=0.05, rise=(0.05, 0.95))
    options = {"SettlingTimeThreshold": 0.05, "RiseTimeLimits": (0.05, 0.95)}
    theirs = control.step_info(pl.to_control(h), np.linspace(0, 60, 30_001), **options)
    assert (ours.rise_time, ours.settling_time) == pytest.approx((theirs["RiseTime"], theirs["SettlingTime"]), abs=3e-3)
    assert (100 * ours.overshoot, 100 * ours.undershoot) == pytest.approx(
        (theirs["Overshoot"], theirs["Undershoot"]), 1e-3
    )


@pytest.mark.parametrize("share", [1 - 1e-7, 1 + 1e-7])
def test_a_swing_that_barely_leaves_the_band_counts(share):
    h = (s + 3) / ((s + 1) * (s**2 + s + 3))
    summit = step_info(h)
    info = step_info(h, band=summit.overshoot * share)
    assert (info.settling_time > summit.peak_time) == (share < 1)


def test_the_figures_of_a_matrix():
    for system in (G, pl.realize(G).numeric()):
        info = step_info(system)
        assert np.allclose(info.final_value, [[1, 0, 0], [2, np.nan, 3]], equal_nan=True)
        assert info.overshoot[1, 0] == pytest.approx(step_info(G[1, 0]).overshoot)
        assert "final value: [1, 0, 0; 2, none, 3]" in repr(info)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pl.step_response("[1/s, s]"), r"entry \[0, 1\] of the system is improper"),
        (lambda: pl.step_response(tf(1, [1, 0], 0.1), 2.5), "is the sample 25"),
        (lambda: response(G, 1, T), "has 3 inputs"),
        (lambda: response(G, np.sin, T), "function gives 1 number"),
        (lambda: response(G, np.ones((41, 2)), T), "3 columns"),
        (lambda: response(1 / s, [1, 2, 3], T), "41 times, but 3 samples"),
        (lambda: response(1 / s, [1, 2, 3]), "need their times"),
        (lambda: response(1 / s, [1, 2], [1, 0]), "do not decrease"),
        (lambda: response(1 / z, [1, 2], [0, 2]), "consecutive"),
        (lambda: response(1 / s, [1, np.nan], 1), "finite"),
        (lambda: response(1 / s, None, 1), "must be a number, an array"),
        (lambda: response(1 / s, lambda t: None, 1), "must be a number"),
        (lambda: response(1 / s, "sin(t)", 1), "pass a function"),
        (lambda: response(1 / s, "1/z", 1), "is in z"),
        (lambda: response(s, np.sin, 1), "improper"),
        (lambda: response(s, "1", 1), "derivatives of a pulse"),
        (lambda: response(G, 0, 1, [1, 2]), "no initial conditions"),
        (lambda: response(1 / s, 0, 1, [1, 2]), "of order 1"),
        (lambda: response(pl.realize(1 / s), 0, 1, [1, 2]), "1 state, but"),
        (lambda: step_info(1 / (s + 1), band=2), "between 0 and 1"),
        (lambda: step_info(1 / (s + 1), rise=(0.9, 0.1)), "two rising"),
        (lambda: step_info("1/(s + 1 + i)"), "real"),
    ],
)
def test_errors(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()
