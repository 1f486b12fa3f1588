import control
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import polylab as pl
from polylab import d, s, z
from tests.design.plants import plants, random_model

POINTS = np.array([2.3j, -1.7, 0.4 + 3j])


@given(plants(strictly=False), st.sampled_from([0.05, 0.3]), st.sampled_from(["zoh", "tustin"]))
def test_sampling_against_python_control(plant, period, method):
    theirs = control.sample_system(pl.to_control(plant), period, method)
    for system in (plant, pl.realize(plant), pl.RationalMatrix([[plant]])):
        ours = pl.sample(system, period, method)
        assert (ours.dt, ours.variable, pl.to_control(ours).dt) == (period, "z", period)
        assert np.allclose(np.ravel(ours(POINTS) if system is plant else pl.transfer(ours)(POINTS)), theirs(POINTS))
    assert pl.explain(pl.sample, plant, period, method).verify()


def test_a_model_keeps_its_states():
    model = random_model(1, 3, 2, 2)
    ours, theirs = pl.sample(model, 0.2), control.sample_system(pl.to_control(model), 0.2)
    assert np.allclose(np.hstack([ours.A, ours.B]), np.hstack([theirs.A, theirs.B]))


def test_what_is_rational_stays_exact():
    T = pl.parameters("T")
    assert pl.sample(1 / s**2, T) == T**2 * (z + 1) / (2 * (z - 1) ** 2)
    assert pl.transfer(pl.sample(pl.realize(1 / s**3), "1/2"))[0, 0] == pl.sample(1 / s**3, "1/2")
    assert pl.sample(s, T, "tustin") == 2 * (z - 1) / (T * (z + 1))
    assert (pl.sample(0, 1), pl.sample(3, 1), pl.sample(3.0, 1)) == (0, 3, 3)
    with pytest.warns(pl.InexactWarning, match="exponentials"):
        assert not pl.sample("1/(s + 1)", 1).is_exact


def test_fast_sampling_keeps_its_zeros():
    """They tend to the roots of the Euler-Frobenius polynomial."""
    with pytest.warns(pl.NumericalWarning, match="poles crowd"):
        numerator = pl.sample("1/(s + 1)^5", 1e-7).numerator.monic()
    assert np.allclose(numerator.coefficients, [1, 26, 66, 26, 1], rtol=1e-5)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("1/z", 1), "sampled already"),
        (("1/s", 0), "positive"),
        (("s", 1), "improper"),
        (("1/(s - 2)", 1, "tustin"), "2/T"),
        (("1/(s - 1)", 1e4), "range of floats"),
        (("1/s", 1, "simpson"), "method"),
    ],
)
def test_bad_sampling(arguments, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.sample(*arguments)


def ends(h):
    return pl.invert_operator(h, variable="d").coprime().denominator.degree == 0


@given(plants("z"), st.sampled_from([None, "step", "ramp", z**2 / (z**2 + 1)]))
def test_deadbeat_ends_and_slower_is_gentler(plant, reference):
    signal = {None: 1, "step": z / (z - 1), "ramp": z / (z - 1) ** 2}.get(reference, reference)
    assume(pl.are_coprime(plant.numerator, pl.PolyFraction(signal).denominator))
    energies = []
    for slower in range(3):
        K = pl.deadbeat(plant, reference, slower=slower)
        loop = pl.loop_functions(plant, K)
        assert pl.is_internally_stable(plant, K)
        assert all(map(ends, [*loop, loop.sensitivity * signal]))
        energies.append(pl.h2_norm(loop.effort))
    assert energies == sorted(energies, reverse=True)
    assert pl.invert_operator(pl.deadbeat(pl.invert_operator(plant), reference, slower=2), variable="z") == K
    assert np.allclose(pl.deadbeat(plant.numeric(), reference, slower=2)(POINTS), K(POINTS), rtol=1e-5)
    assert pl.explain(pl.deadbeat, plant, reference, slower=1).verify()


def test_slower_is_the_least_in_its_family():
    plant = d * (1 + d) / (1 - d) ** 2
    K = pl.deadbeat(plant, slower=2)
    family, least = pl.stabilizing_controllers(plant, K), pl.h2_norm(pl.loop_functions(plant, K).effort)
    for W in (d / 100, -d / 100, "1/100", "-1/100"):
        assert pl.h2_norm(pl.loop_functions(plant, family.controller(W)).effort) > least


def test_a_cancelled_zero_rings_between_the_samples():
    sampled = pl.sample(motor := "10/(s^2 + 2s)", 0.5)
    calm, ringing = (pl.simulate(motor, pl.deadbeat(sampled, "step", cancel=cancel), 4) for cancel in (False, True))
    assert np.allclose(calm.output[calm.time >= 1.5], 1)
    assert np.allclose(ringing.output[20::20], 1)
    assert np.abs(ringing.output[20:] - 1).max() > 0.3
    pieces = control.forced_response(pl.to_control(motor), calm.time[:21], np.full(21, calm.control[0]))
    assert np.allclose(calm.output[:21], pieces.outputs)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("1/s",), "sample it first"),
        (("(z - 1)/z^2", "step"), "fixed factor"),
        (("(z - 2)/(z^2 - 2z)",), "unstable common factor"),
        (("1/z", "1/z"), "lasting signal"),
    ],
)
def test_no_deadbeat(arguments, cause):
    with pytest.raises(pl.PolylabError, match=cause):
        pl.deadbeat(*arguments)
