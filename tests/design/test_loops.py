from fractions import Fraction

import control
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import polylab as pl
from polylab import d, s, z
from tests.design.plants import plants, random_model
from tests.strategies import integers, matrices


@pytest.mark.parametrize(
    ("plant", "controller", "stable"),
    [
        ("1/(s - 1)", "(s - 1)/(s + 1)", False),
        ("(s - 1)/(s + 1)^2", "1/(s - 1)", False),
        ("(s - 1)/(s^2 - 1)", 1, False),
        (pl.StateSpace("[1, 0; 0, -1]", "[0; 1]", "[1, 1]"), 1, False),
        ("1/(s + 1)", "(s + 1)/s", True),
        ("s/(s + 1)", -1, False),
        ("1/(s + 1)", "s", False),
        (1, -1, False),
        (0, 0, True),
        ("d/(1 - 2d)", 2, True),
        ("d/(1 - 2d)", "1/d", False),
        ("[1/(s - 1), 0; 0, 1/s]", 2, True),
        ("[1/(s - 1), 1/s; 0, 1/s]", "[(s - 1)/(s + 1), 0; 0, 1]", False),
        ("[1, 0; 0, s/(s + 1)]", "[1, 0; 0, -1]", False),
        (pl.RightFraction("[s - 1, 1]", "[s^2 - 1, 0; 0, s + 1]"), "[1; 1]", False),
    ],
)
def test_internal_stability(plant, controller, stable):
    assert pl.is_internally_stable(plant, controller) is stable
    assert pl.explain(pl.is_internally_stable, plant, controller).result is stable


@given(plants(), plants(strictly=False))
def test_internal_stability_is_that_of_the_four(plant, controller):
    loop = pl.loop_functions(plant, controller)
    assert loop.verify()
    assert pl.is_internally_stable(plant, controller) == all(map(pl.is_stable, loop))


@given(st.sampled_from("sz").flatmap(plants), integers, integers)
def test_the_family_has_only_stabilizing_controllers_and_all_of_them(plant, first, second):
    x = pl.Poly(plant.variable)
    family, W = pl.stabilizing_controllers(plant), (first * x + second) / (2 * x + 1)
    assert family.verify()
    assert pl.is_internally_stable(plant, K := family.controller(W))
    assert family.parameter(K) == W
    other = pl.place(plant, (3 * x + 1) ** 6)
    assert pl.is_stable(family.parameter(other))
    assert family.controller(family.parameter(other)) == other
    assert pl.explain(pl.stabilizing_controllers, plant).verify()


@given(st.data(), st.sampled_from([(2, 2), (1, 2), (2, 1)]))
def test_the_family_of_a_matrix(data, shape):
    sizes = ((2, 2), (2, shape[1]), (shape[0], 2), shape[::-1])
    A, B, C, W = (data.draw(matrices(*size, integers, 0)) for size in sizes)
    plant, W = pl.transfer(pl.StateSpace(A, B, C)), W * s / (s + 3)
    family = pl.stabilizing_controllers(plant)
    assert pl.is_internally_stable(plant, K := family.controller(W))
    assert family.parameter(K) == W
    assert pl.loop_functions(plant, K).verify()
    assert family.controller(0) == family.central


@pytest.mark.filterwarnings("ignore:The degree of the greatest common divisor is a close call")
@pytest.mark.parametrize(
    "plant",
    [pl.RationalMatrix("[1.3/(s - 0.7), 1/(s + 2); 0, 0.9/s]").numeric(), 1.3 / (s**2 - 9.81), d / (1 - 1.7 * d)],
)
def test_the_family_in_floats_and_in_delays(plant):
    W = 0.25 / (pl.Poly(plant.variable) + 2)
    family = pl.stabilizing_controllers(plant)
    assert pl.is_internally_stable(plant, K := family.controller(W))
    assert np.allclose(np.diag(np.atleast_2d(family.parameter(K)(0.3))), W(0.3), rtol=1e-4)


def test_what_the_family_refuses():
    family = pl.stabilizing_controllers("1/(s - 1)", 2)
    for call, cause in [
        (lambda: family.controller("1/(s - 3)"), "pole at 3"),
        (lambda: family.controller(1), "improper"),
        (lambda: family.controller("[1, 2]"), "W must be 1×1"),
        (lambda: family.parameter(0), "does not stabilize"),
        (lambda: pl.stabilizing_controllers("1/s", -1), "must stabilize"),
        (lambda: pl.stabilizing_controllers("s/s^2"), "unstable common factor"),
    ]:
        with pytest.raises(pl.PolylabError, match=cause):
            call()


@given(st.sampled_from("sz").flatmap(plants), st.sampled_from([Fraction(n, 100) for n in (37, 130, 770)]))
def test_margins_against_a_dense_sweep(plant, gain):
    found = pl.margins(plant, gain)
    assert found.verify()
    with np.errstate(all="ignore"):
        values = found.response(np.linspace(0, np.pi, 40_000) if plant.variable == "z" else np.logspace(-5, 5, 40_000))
    assert found.modulus - 1e-9 <= np.nanmin(np.abs(1 + values)) <= found.modulus + 2e-2
    if found.is_stable:
        low, high = next(ends for ends in pl.stable_intervals(plant).intervals if ends[0] < gain < ends[1])
        assert np.allclose(np.array(found.gain_range) * float(gain), [max(float(low), 0), float(high)])
    assert pl.explain(pl.margins, plant, gain).verify()


@pytest.mark.parametrize("seed", range(10))
def test_margins_against_python_control(seed):
    loop = pl.transfer(random_model(seed, 4))[0, 0] * 3
    found, (gain, phase, modulus, *_) = pl.margins(loop), control.stability_margins(pl.to_control(loop))
    assert np.allclose([found.gain, found.phase], [gain, phase])
    assert found.modulus <= modulus + 1e-9


def test_margins_keep_the_sampling_time():
    found = pl.margins(plant := pl.sample("10/(s^2 + 2s)", 0.1))
    gain, phase, *frequencies = control.margin(pl.to_control(plant))
    assert np.allclose(
        [found.gain, found.phase, found.phase_crossover, found.gain_crossover], [gain, phase, *frequencies]
    )


@pytest.mark.parametrize("loop", [0, 2, "s", "1/s^2", "1/(s^2 + 1)", "d/(1 - d)", "1/(z + 1)"])
def test_pictures_of_odd_loops(loop):
    assert (repr(pl.bode(loop)), repr(pl.nyquist(loop))) == ("Bode plot", "Nyquist plot")


@given(st.sampled_from("sz").flatmap(lambda x: plants(x, strictly=False)))
def test_simulation_is_the_sum_of_the_four(plant):
    x = pl.Poly(plant.variable)
    assume(plant.denominator.degree < 3)
    K = pl.place(plant, (2 * x + 1) ** 4)
    run, loop = pl.simulate(plant, K, 6, reference=3, disturbance=2, noise=lambda t: 1), pl.loop_functions(plant, K)
    for signal, system in [
        (run.output, loop.complementary + loop.load),
        (run.control, loop.effort - loop.complementary),
    ]:
        assert np.allclose(signal, 2 * pl.step_response(system, run.time).output, rtol=1e-6, atol=1e-6)


def test_simulation_of_two_degrees_of_freedom_and_of_noise():
    design = pl.rst(plant := "10/(s^2 + 2s)", "(s + 4)^2", "(s + 8)^2", fixed="s")
    run = pl.simulate(plant, design)
    assert np.allclose(run.output, control.step_response(pl.to_control(design.response), run.time).outputs)
    noisy = pl.simulate("1/z", "1/2", 50_000, reference=0, noise=0.1)
    assert np.isclose(noisy.output.std(), 0.1 * pl.h2_norm("1/(2z + 1)"), rtol=0.02)
    assert repr(pl.plot(run)) == "Output; Control signal"
    assert np.allclose(pl.simulate(d / (1 - d), "1/2", 3).output, pl.simulate(1 / (z - 1), "1/2", 3).output)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (("1/s", "1/z"), {}, "needs its period"),
        (("s/(s + 1)", -1), {}, "ill-posed"),
        (("1/s", "s"), {}, "controller is improper"),
        (("1/s", 1, -1), {}, "positive"),
        (("1/s", 1), {"reference": [1, 2]}, "reference needs"),
        (("[1/s, 1]", 1), {}, "must be 2×1"),
    ],
)
def test_a_simulation_that_cannot_run(arguments, options, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.simulate(*arguments, **options)


@pytest.mark.parametrize("controller", ["3", "(2s + 1)/(4s + 5)", "(s^2 + 3)/(2s^2 + s + 7)", "1/(s^2 + s + 1)"])
def test_fractions_in_floats_are_simulated_as_exact_ones_are(controller):
    plant, exact = pl.PolyFraction("(s + 2)/(3s^2 + 2s + 1)"), pl.PolyFraction(controller)
    expected = pl.simulate(plant, exact, 5)
    run = pl.simulate(plant.numeric(), exact.numeric(), 5)
    assert run.output == pytest.approx(expected.output, abs=1e-10)
    assert run.control == pytest.approx(expected.control, abs=1e-10)
