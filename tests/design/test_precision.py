"""Fast sampling and badly scaled plants: the result is right, or there is a warning."""

import numpy as np
import pytest
from scipy import linalg

import polylab as pl
from polylab import s, z
from polylab.algebra.stored import as_stored
from tests.design.plants import arrays

FAST = [
    ("10/(s^2 + 2s)", 1e-4),
    ("1/(s + 1)^3", 1e-3),
    ("1/((s + 1)(s + 2)(s + 3)(s + 4))", 1e-2),
    ("1/(s + 1)^6", 0.1),
]
BADLY_SCALED = [1e9 / (s**2 + 1e3 * s + 1e9), 1e12 / ((s**2 + 1e3 * s + 4e12) * (1e-7 * s + 1))]


def stabilizes(plant, controller):
    return pl.is_stable(pl.closed_loop(as_stored(plant), as_stored(controller)))


@pytest.mark.parametrize(("text", "period"), FAST)
def test_lq_after_fast_sampling_agrees_with_riccati(text, period):
    model = pl.sample(pl.realize(text), period)
    A, B, C = arrays(model)
    P = linalg.solve_discrete_are(A, B, C.T @ C, np.eye(1))
    expected = np.linalg.solve(1 + B.T @ P @ B, B.T @ P @ A)
    assert np.abs(np.asarray(pl.lq(model).gain) - expected).max() < 1e-6 * np.abs(expected).max()


@pytest.mark.parametrize(("text", "period"), FAST)
def test_lqg_after_fast_sampling_tends_to_the_continuous_design(text, period):
    plant = pl.PolyFraction(text).numeric()
    design = pl.lqg(sampled := pl.sample(plant, period))
    assert stabilizes(sampled, design.controller)
    assert design.cost / period == pytest.approx(pl.lqg(plant).cost, rel=1e-3)


@pytest.mark.parametrize(("text", "period"), FAST[1:])
def test_the_norm_after_fast_sampling(text, period):
    A, B, C = arrays(model := pl.sample(pl.realize(text), period))
    expected = np.sqrt((C @ linalg.solve_discrete_lyapunov(A, B @ B.T) @ C.T).item())
    assert pl.h2_norm(model) == pytest.approx(expected, rel=1e-10)
    assert pl.h2_norm(pl.sample(text, period)) == pytest.approx(expected, rel=1e-5)


def test_a_small_lq_gain_keeps_its_digits():
    assert np.asarray(pl.lq(1e-10 / (s + 1)).gain).item() == pytest.approx(0.5e-20, rel=1e-12, abs=0)


def test_roots_that_floats_cannot_hold_are_not_lost_in_silence():
    plant, root = pl.sample("1/(s + 1)^6", 0.02), np.exp(-0.04)
    with pytest.warns(pl.NumericalWarning, match="made this loop unstable"):
        assert not stabilizes(plant, pl.place(plant, [root] * 11))
    with pytest.warns(pl.NumericalWarning, match="made this loop unstable"):
        pl.rst(plant, [root] * 6, [root] * 5)
    assert pl.place(1 / (s + 1.0), [2]) == -3


@pytest.mark.parametrize("method", ["zoh", "tustin"])
def test_a_period_that_is_too_short_for_floats(method):
    with pytest.warns(pl.NumericalWarning, match="poles crowd"):
        pl.sample("1/(s + 1)^6", 1e-3, method)


def test_a_zero_that_is_only_near_the_circle_is_not_said_to_be_on_it():
    with pytest.raises(pl.NoSolution, match="round-off could carry"):
        pl.spectral_factor((z - 0.99) ** 4 * (1 - 0.99 * z) ** 4)


@pytest.mark.parametrize("plant", BADLY_SCALED)
def test_the_central_controller_of_a_badly_scaled_plant(plant):
    family = pl.stabilizing_controllers(plant)
    assert family.verify() and stabilizes(plant, family.central)


@pytest.mark.parametrize("plant", BADLY_SCALED)
def test_a_badly_scaled_simulation_does_not_depend_on_the_states(plant):
    speed = np.abs(pl.poles(plant)).min()
    K = pl.place(plant, [-1.5 * speed] * (2 * plant.denominator.degree), fixed=s)
    first, second = (pl.simulate(x, K, 10 / speed).output for x in (plant, pl.realize(plant, "observer")))
    assert np.abs(first - second).max() < 1e-9


def test_a_near_cancellation_does_not_cloud_the_margins():
    plant = 1 / (s**2 - 9.0)
    assert pl.margins(plant, pl.lqg(plant, 100, 100).controller).is_stable


def test_a_signal_that_is_too_fast_for_the_steps():
    with pytest.warns(pl.NumericalWarning, match="reference changes too fast"):
        pl.simulate("1/(s + 1)", 1, 100, reference=lambda t: np.sin(50 * t))
    run = pl.simulate("1/(s + 1)", 1, 4, reference=lambda t: np.sin(50 * t))
    assert run.output[-100:].max() == pytest.approx(1 / np.hypot(50, 2), rel=0.03)


@pytest.mark.parametrize(("x", "pole", "roots", "rest"), [(s, 1, [-1, -2, -3], 0), (z, 2, [0, 0, "1/2"], 1)])
@pytest.mark.parametrize("digits", [1, 2, 3, 7, 8, 9])
def test_a_simulation_is_right_or_warns(x, pole, roots, rest, digits):
    plant = (x - pole - pl.Poly(f"1e-{digits}")) / ((x - pole) * (x + 2))
    controller = pl.place(plant, roots)
    T = pl.loop_functions(plant, controller).complementary
    assert pl.step_response(T, 30).output[-1] == pytest.approx(float(T(rest)), rel=1e-5)
    if digits <= 3:
        assert pl.simulate(plant, controller, 30).output[-1] == pytest.approx(float(T(rest)), rel=1e-5)
    else:
        with pytest.warns(pl.NumericalWarning, match="large gains cancel"):
            pl.simulate(plant, controller, 30)
