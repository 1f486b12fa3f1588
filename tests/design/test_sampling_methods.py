"""Each method of `sample`, delays, and `pade`."""

import control
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, signal

import polylab as pl
from polylab import s, z
from polylab.design.sampling import pade
from tests.design.plants import arrays, plants, random_model

POINTS = np.array([2.3j, -1.7, 0.4 + 3j])
SCIPY = ["zoh", "foh", "impulse", "bilinear", "tustin", "euler", "forward_diff", "backward_diff", "gbt"]
HOLDS = ["zoh", "foh", "impulse"]


def values(system):
    return np.reshape(system(POINTS), (len(POINTS), -1))


def simulated(model, inputs):
    """The outputs of a sampled model, with the axes time and channel."""
    A, B, C = arrays(model)
    return signal.dlsim((A, B, C, np.asarray(model.D.numeric()), 1), inputs)[1]


@pytest.mark.parametrize("method", SCIPY)
def test_a_model_has_the_matrices_that_scipy_gives(method):
    A, B, C = arrays(random_model(3, 4, 2, 3))
    D = np.arange(6.0).reshape(2, 3) * (method != "impulse")
    alpha = 0.3 if method == "gbt" else None
    trace = pl.explain(pl.sample, pl.StateSpace(A, B, C, D), 0.2, method.upper(), alpha)
    theirs = signal.cont2discrete((A, B, C, D), 0.2, method, alpha)
    for name, matrix in zip("ABCD", theirs, strict=False):
        assert np.allclose(np.asarray(getattr(trace.result, name)), matrix, rtol=1e-11, atol=1e-13)
    assert trace.verify()


@settings(max_examples=40)
@given(plants(), st.sampled_from(SCIPY))
def test_a_fraction_has_the_values_that_scipy_gives(plant, method):
    alpha = 0.7 if method == "gbt" else None
    lists = [p.numeric().coefficients[::-1] for p in (plant.numerator, plant.denominator)]
    top, bottom, _ = signal.cont2discrete(lists, 0.07, method, alpha)
    trace = pl.explain(pl.sample, plant, 0.07, method, alpha)
    assert np.allclose(trace.result(POINTS), np.polyval(top[0], POINTS) / np.polyval(bottom, POINTS))
    assert trace.verify()


@pytest.mark.parametrize("method", HOLDS)
@pytest.mark.parametrize("delays", [(0.1, 0.1), (0.0, 0.55), (0.5, 0.3)])
def test_a_delayed_model_against_integration(method, delays):
    T, count = 0.25, 9
    A, B, C = arrays(random_model(5, 3, 2, 2))
    D = np.array([[1.0, 0], [2, -1]]) * (method != "impulse")
    inputs = np.random.default_rng(0).standard_normal((count + 1, 2))
    inputs[0] = 0
    times = T * np.arange(count + 1)

    def arriving(t):
        late = [t - delay + 1e-12 for delay in delays]
        if method == "foh":
            return np.array([np.interp(late[j], times, inputs[:, j]) for j in range(2)])
        return np.array([inputs[max(int(late[j] // T), 0), j] * (method == "zoh") for j in range(2)])

    # Every event lies on this grid.
    state, expected = np.zeros(3), []
    for tick in range(5 * count):
        t = tick * T / 5
        for j, delay in enumerate(delays):
            index, rest = divmod(tick - round(5 * delay / T), 5)
            if method == "impulse" and index >= 0 and not rest:
                state = state + T * B[:, j] * inputs[index, j]
        if tick % 5 == 0:
            expected.append(C @ state + D @ arriving(t))
        span = t, t + T / 5 - 1e-11
        state = integrate.solve_ivp(lambda t, x: A @ x + B @ arriving(t), span, state, rtol=1e-10, atol=1e-12).y[:, -1]

    model = pl.StateSpace(A, B, C, D)
    trace = pl.explain(pl.sample, model, T, method, delay=delays)
    assert np.allclose(simulated(trace.result, inputs[:count]), expected, atol=1e-7)
    assert trace.verify()
    assert np.allclose(values(pl.sample(pl.transfer(model), T, method, delay=delays)), values(trace.result))


@settings(max_examples=40)
@given(plants(), st.sampled_from([*HOLDS, "matched", "tustin", "euler"]), st.sampled_from([0, 0.1, 0.3, 0.47, 0.6]))
def test_every_description_gives_the_same_system(plant, method, delay):
    delay = delay if method in HOLDS else 0.3 * round(delay / 0.3)
    traces = [
        pl.explain(pl.sample, system, 0.3, method, delay=delay)
        for system in (plant, pl.realize(plant), pl.RationalMatrix(plant))
    ]
    for trace in traces:
        assert np.allclose(values(trace.result), values(traces[0].result))
        assert trace.result.dt == 0.3
        assert trace.verify()
    assert traces[1].result.order == traces[0].result.denominator.degree


def test_the_delayed_double_integrator():
    """For a delay τ within the period h, Γ₀ = [(h - τ)²/2; h - τ] and Γ₁ = [τ (h - τ/2); τ]."""
    model = pl.sample(pl.StateSpace("[0, 1; 0, 0]", "[0; 1]", "[1, 0]"), 1, delay="1/2")
    assert (pl.PolyMatrix("[1, 1, 3/8; 0, 1, 1/2; 0, 0, 0]"), pl.PolyMatrix("[1/8; 1/2; 1]")) == (model.A, model.B)
    assert pl.sample("1/s^2", 1, delay="1/2") == (z**2 + 6 * z + 1) / (8 * z * (z - 1) ** 2)


def test_what_is_rational_stays_exact_in_every_method():
    T, k = pl.parameters("T k")
    expected = {
        ("foh", 0): T * (z + 1) / (2 * (z - 1)),
        ("impulse", 0): T * z / (z - 1),
        ("matched", 2): T / (z**2 * (z - 1)),
        ("euler", 1): T / (z * (z - 1)),
        ("backward_diff", 0): T * z / (z - 1),
        ("zoh", "1/4"): T * (3 * z + 1) / (4 * z * (z - 1)),
    }
    for (method, periods), fraction in expected.items():
        for system in (k / s, pl.realize(k / s)):
            trace = pl.explain(pl.sample, system, T, method, delay=T * pl.Poly(periods))
            assert pl.transfer(trace.result)[0, 0] == k * fraction
            assert trace.verify()


@pytest.mark.parametrize("method", ["zoh", "foh", "matched", "tustin"])
def test_static_gains_and_zero(method):
    for gain in (0, 3):
        for system in (gain, pl.realize(gain)):
            trace = pl.explain(pl.sample, system, 1, method, delay=2)
            assert pl.transfer(trace.result)[0, 0] == gain / z**2
            assert trace.verify()


def test_round_off_in_a_delay_adds_no_pole():
    assert pl.sample("1/s", 0.1, "tustin", delay=0.1 + 0.2).denominator.degree == 4
    assert pl.sample("1/s", 0.1, delay=sum([0.1] * 30)).denominator.degree == 31
    assert pl.sample("1/s", "1/10", delay=0.0).is_exact


def test_each_entry_has_its_own_delay():
    """The distillation column of Wood and Berry."""
    G = pl.RationalMatrix("[12.8/(16.7s + 1), -18.9/(21s + 1); 6.6/(10.9s + 1), -19.4/(14.4s + 1)]")
    trace = pl.explain(pl.sample, G, 2.0, delay=[[1, 3], [7, 3]])
    steps = pl.step_response(trace.result[1, 0], 8).output
    assert np.allclose(steps, 6.6 * (1 - np.exp(-np.maximum(2 * np.arange(9) - 7, 0) / 10.9)))
    assert trace.verify()


def test_matching():
    lead = pl.PolyFraction("(s + 2)(s^2 + s + 4)/((s + 10)(s^2 + 3s + 1))").numeric()
    theirs = control.sample_system(pl.to_control(lead), 0.1, "matched")
    assert np.allclose(pl.sample(lead, 0.1, "Matched")(POINTS), theirs(POINTS))
    pole = np.exp(-0.5)
    expected = 0.5 * (1 - pole) / 2 * (z + 1) / ((z - 1) * (z - pole))
    assert np.allclose(pl.sample("1/(s (s + 1))", 0.5, "matched")(POINTS), expected(POINTS))
    model = random_model(2, 3, 2, 2)
    trace = pl.explain(pl.sample, model, 0.1, "matched", delay=[0, 0.2])
    assert np.allclose(values(trace.result), values(pl.sample(pl.transfer(model), 0.1, "matched", delay=[0, 0.2])))
    assert trace.verify()


def test_a_matched_model_holds_poles_that_a_fraction_cannot():
    poles = -np.arange(1.0, 7)
    model = pl.sample(pl.StateSpace(np.diag(poles) + np.eye(6, k=1), np.eye(6)[:, -1:], np.eye(6)[:1]), 1e-4, "matched")
    assert np.allclose(np.log(pl.poles(model)) / 1e-4, poles[::-1], rtol=1e-7)


def test_prewarping_is_exact_at_its_frequency():
    plant = pl.PolyFraction("(s + 1)/(s^2 + s + 9)")
    theirs = control.sample_system(pl.to_control(plant), 0.5, "bilinear", prewarp_frequency=3)
    for system in (plant, pl.realize(plant)):
        with pytest.warns(pl.InexactWarning, match="tangent"):
            trace = pl.explain(pl.sample, system, "1/2", "prewarp", prewarp_frequency=3)
        assert np.allclose(trace.result(np.exp([1.5j])), plant(3j))
        assert np.allclose(values(trace.result).ravel(), theirs(POINTS))
        assert trace.verify()


@pytest.mark.parametrize("method", [*HOLDS, "matched"])
def test_stiff_and_complex_plants(method):
    for plant in ("1/((s + 1/1000)(s + 1)(s/100000 + 1))", "1/((s + 1 + i)(s + 2))"):
        for system in (pl.PolyFraction(plant), pl.realize(plant)):
            trace = pl.explain(pl.sample, system, 0.1, method, delay=0.2 if method == "matched" else 0.13)
            assert trace.verify()


@pytest.mark.parametrize(
    ("system", "options", "cause"),
    [
        ("1/s", {"method": "tustin", "delay": 0.5}, "whole number of periods"),
        ("1/s", {"method": "matched", "delay": "1/2"}, "pade"),
        ("1/s", {"delay": -1}, "negative"),
        ("1/s", {"delay": "i"}, "real"),
        ("1/s", {"delay": [1, 2]}, "one for each input"),
        ("1/s", {"delay": pl.parameters("L")}, "give it a value"),
        (pl.realize("[1/s; 1/s]"), {"delay": [[1], [2]]}, "transfer"),
        ("s/(s + 1)", {"method": "impulse"}, "strictly proper"),
        ("s", {"method": "euler"}, "not causal"),
        ("s", {"method": "matched"}, "improper"),
        ("1/(s - 1)", {"method": "backward_diff"}, "pole at 1"),
        ("1/s", {"method": "gbt"}, "needs alpha"),
        ("1/s", {"method": "gbt", "alpha": 2}, "between 0 and 1"),
        ("1/s", {"alpha": 0.5}, "belongs to"),
        ("1/s", {"method": "prewarp"}, "needs prewarp_frequency"),
        ("1/s", {"prewarp_frequency": 1}, "only Tustin"),
        ("1/s", {"method": "tustin", "prewarp_frequency": 4}, "Nyquist"),
    ],
)
def test_what_a_method_cannot_do_is_named(system, options, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.sample(system, 1, **options)


@pytest.mark.parametrize(("order", "degree"), [(1, 1), (2, 2), (5, 5), (12, 12), (3, 2), (4, 0)])
@pytest.mark.parametrize("delay", [0.003, 1.7, 400.0])
def test_pade_against_python_control(delay, order, degree):
    trace = pl.explain(pade, delay, order, degree)
    for ours, theirs in zip(trace.result._polys(), control.pade(delay, order, degree), strict=True):
        assert np.allclose(ours.coefficients[::-1], theirs, rtol=1e-12, atol=0)
    assert trace.verify()


def test_parameters_are_found_in_the_text_of_a_time():
    assert pade("L", 1) == pade(pl.parameters("L"), 1)
    assert pl.sample("1/s", "T", delay="T/2") == pl.parameters("T") * (z + 1) / (2 * z * (z - 1))


def test_pade_is_exact():
    L = pl.parameters("L")
    assert str(pade(L, 2)) == "(L^2*s^2 - 6*L*s + 12)/(L^2*s^2 + 6*L*s + 12)"
    assert (pade(0, 3), pade(2, 0), pade(L, 2).subs(L=0)) == (1, 1, 1)
    x = sympy.Symbol("s")
    assert sympy.series(pade("3/2", 3).to_sympy() - sympy.exp(-3 * x / 2), x, 0, 7).removeO() == 0
    assert pl.is_stable(pade("1/10", 20).denominator)
    assert all(pl.explain(pade, delay, order).verify() for delay in (0, L, "1/3") for order in (0, 3))


@pytest.mark.parametrize("arguments", [(-1, 2), ("i", 1), (1, -1), (1, 1.5), (1, 2, 3), (1, 1000), ("s", 1)])
def test_bad_pade(arguments):
    with pytest.raises(pl.PolylabError):
        pade(*arguments)
