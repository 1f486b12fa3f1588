"""Stiff, badly scaled and fast sampled models in floats. Each test holds a right value that is known by other means."""

import control
import numpy as np
import pytest
from scipy import linalg, signal

import polylab as pl
from benchmarks.floats import model as dense_model
from benchmarks.models import model
from benchmarks.questions import Case
from polylab import Poly, RationalMatrix, StateSpace, s, z
from polylab.algebra.stored import as_stored
from polylab.exact import realization
from tests.strategies import same_points

SIX_LAGS = 720 / Poly.from_roots([-1.0, -2, -3, -4, -5, -6])


def tape_drive(feedback):
    A = [[0, 0.4, 0, 0], [0, 0, 0.345, 0], [0, -524000, -465000, 262000], [feedback, 0, 0, -1e6]]
    return StateSpace(A, [0, 0, 0, 1e6], [[1, 0, 0, 0], [0, 1, 0, 0]])


def rotated(A, B, C, seed=0, **options):
    Q = np.linalg.qr(np.random.default_rng(seed).normal(size=np.shape(A)))[0]
    return StateSpace(Q.T @ A @ Q, Q.T @ B, C @ Q, **options)


def as_descriptor(x):
    E = np.diag(np.linspace(0.3, 7, x.order))
    return StateSpace(E @ np.asarray(x.A), E @ np.asarray(x.B), x.C, E=E)


DESCRIPTIONS = {
    "model": lambda x: x,
    "transposed": lambda x: x.dual,
    "descriptor": as_descriptor,
    "equations": lambda x: pl.SystemMatrix(s * pl.PolyMatrix.identity(x.order) - x.A, x.B, x.C),
    "left fraction": pl.left_fraction,
    "right fraction": pl.right_fraction,
    "transfer matrix": pl.transfer,
}


@pytest.mark.parametrize("describe", DESCRIPTIONS.values(), ids=DESCRIPTIONS)
def test_slow_poles_beside_fast_ones_stay_apart(describe):
    unstable = describe(tape_drive(5e5))
    assert pl.poles(unstable)[-1] == pytest.approx(0.0825, abs=1e-4)
    assert not pl.is_stable(unstable)
    assert pl.count_roots(unstable).outside == 1
    assert pl.poles(describe(tape_drive(0)))[-2:] == pytest.approx([-0.38877, 0], abs=1e-5)


def test_the_zeros_of_a_stiff_pencil_stay_apart():
    pencil = s * pl.PolyMatrix.identity(4) - tape_drive(5e5).A
    assert pl.zeros(pencil) == pytest.approx(pl.zeros(pencil.exact()), rel=1e-12)
    assert pencil.det().coefficients == pytest.approx(pencil.exact().det().numeric().coefficients, rel=1e-14)


def test_roots_are_merged_only_if_round_off_can_have_split_them():
    jordan = np.eye(4, k=1) - 0.7 * np.eye(4)
    assert pl.poles(rotated(jordan, np.ones((4, 1)), np.ones((1, 4)))) == pytest.approx([-0.7] * 4, rel=1e-14)
    close = pl.poles(rotated(np.diag([-1, -1 - 1e-9]), np.ones((2, 1)), np.ones((1, 2))))
    assert close[1] - close[0] == pytest.approx(1e-9, rel=1e-5)


def test_crowded_roots_of_a_polynomial_are_those_of_its_stored_numbers():
    p = Poly.from_roots(1 - 1e-3 * np.arange(1, 6), variable="z")
    assert pl.zeros(p) == pytest.approx(pl.zeros(as_stored(p)), abs=1e-15)


def test_a_verdict_is_certain_or_warns():
    assert pl.count_roots(StateSpace([[0, 1.0], [-2, 0]], [0, 1], [1, 0])).boundary == 2
    assert pl.is_stable(StateSpace([[0, 1.0], [-2, -1e-11]], [0, 1], [1, 0]))
    integrator = np.diag([0, -1.0, -2]), np.ones((3, 1)), np.ones((1, 3))
    with pytest.warns(pl.NumericalWarning, match="within round-off of the boundary"):
        assert not pl.is_stable(rotated(*integrator))
    assert not pl.is_stable(rotated(np.diag([0, -1.0, 2]), *integrator[1:]))
    with pytest.warns(pl.NumericalWarning, match="within round-off of the boundary"):
        assert not pl.is_stable(StateSpace([[-1, -1e-17], [1, 0]], [1, 0], [0, 1]))


@pytest.mark.parametrize("period", [1e-3, 1e-5])
def test_fast_sampling_keeps_the_model(period):
    sampled = pl.sample(pl.realize(SIX_LAGS), period)
    samples = round(20 / period)
    step = pl.step_response(sampled, [samples // 10, samples]).output
    assert step == pytest.approx([(1 - np.exp(-2)) ** 6, 1], rel=1e-7)
    assert pl.is_stable(sampled)
    assert sampled(1.0).item() == pytest.approx(1, rel=1e-9)
    assert pl.h2_norm(sampled) == pytest.approx(pl.h2_norm(SIX_LAGS) * period**0.5, rel=1e-5)
    assert pl.margins(sampled, 2).gain == pytest.approx(pl.margins(SIX_LAGS, 2).gain, rel=1e-2)
    assert pl.is_internally_stable(sampled, 2) and not pl.is_internally_stable(sampled, 20)
    with pytest.warns(pl.NumericalWarning, match="cannot hold this system"):
        pl.transfer(sampled)


def test_the_zeros_of_fast_sampling_are_those_of_the_euler_frobenius_polynomial():
    zeros = pl.zeros(pl.sample(pl.realize(SIX_LAGS), 1e-6))
    assert same_points(zeros, np.roots([1, 57, 302, 302, 57, 1]), 1e-4)


@pytest.mark.parametrize("method", ["zoh", "tustin"])
def test_sampling_a_stiff_model_keeps_its_slow_modes(method):
    slow = pl.poles(tape_drive(5e5))[-1].real
    wanted = np.exp(slow) if method == "zoh" else (2 + slow) / (2 - slow)
    assert pl.poles(pl.sample(tape_drive(5e5), 1, method))[-1] == pytest.approx(wanted, rel=1e-13)


def test_a_column_of_multiples_has_no_zeros():
    a = Poly.from_roots([-0.013, -4.7, -31 + 870j, -31 - 870j, -197.3, -9 + 1310j, -9 - 1310j, -2600.0])
    for G in (RationalMatrix([[1 / a, 2 / a]]), RationalMatrix([[1 / a], [2 / a]])):
        assert len(pl.zeros(G)) == 0
        assert pl.mcmillan_degree(G) == 8
    assert pl.zeros(RationalMatrix([[(s + 7e12) / a, (0.3 * s + 2.1e12) / a]])) == pytest.approx([-7e12])


def test_stray_entries_invent_no_zeros_and_no_states():
    lags = pl.realize(1 / (s + 1.0) ** 3)
    assert len(pl.zeros(StateSpace(lags.A, lags.B, [2e-17, -1e-16, 1], 1e-18))) == 0
    assert pl.minimal_realization(StateSpace(np.diag([-1.0, -2]), [1, 1e-17], [1, 1])).order == 1
    # The same small entry is only a unit, if the output makes up for it.
    assert pl.minimal_realization(StateSpace(np.diag([-1.0, -2]), [1, 1e-17], [1, 1e17])).order == 2
    assert pl.transfer(StateSpace([[-2.0, 0], [1e16, -1]], [1e-16, 0], [0, 1])).exact() == RationalMatrix(
        "1/((s + 1)(s + 2))"
    )


def test_a_coarse_tolerance_drops_a_weak_mode():
    weak = StateSpace(np.diag([-1.0, -2]), [1, 1e-7], [1, 1])
    assert [pl.minimal_realization(weak, tol=tol).order for tol in (None, 1e-5)] == [2, 1]


def test_a_near_cancellation_is_kept_dropped_or_doubted():
    def order(gap):
        return pl.minimal_realization(pl.realize((s + 1 + gap) / ((s + 1.0) * (s + 2.3)))).order

    assert (order(1e-8), order(1e-15)) == (2, 1)
    with pytest.warns(pl.NumericalWarning, match="The least order is a close call"):
        order(3e-11)


def test_sensitive_roots_that_lie_apart_do_not_cancel():
    h = Poly.from_roots(-np.arange(1.5, 16)) / Poly.from_roots(-np.arange(1.0, 17))
    with pytest.warns(pl.NumericalWarning, match="but were kept"):
        assert pl.minimal_realization(pl.realize(h)).order == 16


def test_a_minimal_realization_keeps_states_of_the_model():
    A = [[-1.0, 3e7, 0], [0, -2, 0], [5, 0, -3]]
    assert pl.minimal_realization(StateSpace(A, [0, 1e-9, 0], [1, 0, 0])) == StateSpace(
        [[-1.0, 3e7], [0, -2]], [0, 1e-9], [1, 0]
    )


@pytest.mark.parametrize("hidden", [0.0, 3.0, -1e5])
def test_a_hidden_mode_takes_no_part(hidden):
    x = rotated(np.diag([-1.0, hidden]), np.array([[1.0], [0]]), np.ones((1, 2)))
    assert x(hidden).item() == pytest.approx(1 / (hidden + 1), rel=1e-6)
    assert pl.step_response(x, 40).output[-1] == pytest.approx(1, rel=1e-9)
    assert pl.h2_norm(x) == pytest.approx(0.5**0.5, rel=1e-9)
    assert pl.zeros(pl.decoupling(x).input) == pytest.approx([hidden], abs=1e-9)


def test_values_at_a_pole_and_on_a_grid():
    x = pl.realize(1 / (s * (s + 1.0)))
    assert np.isinf(x(0.0)).all()
    grid = np.array([[1, 2j], [3, 4]])
    assert x(grid)[..., 0, 0] == pytest.approx(1 / (grid * (grid + 1)))


def test_a_fraction_is_evaluated_however_its_terms_cancel():
    assert (1 / (z - 1) ** 12)(1 + 2.0**-10) == 2.0**120
    assert (s**60 / (s + 1) ** 60)(np.array([1e9])) == pytest.approx([1 - 6e-8], rel=1e-14)


def test_the_response_of_an_exact_fraction_with_crowded_poles():
    lag = Poly("1/1000") / (z - Poly("999/1000"))
    wanted = np.ones(20_001)
    for _ in range(7):
        wanted = signal.lfilter([0, 1e-3], [1, -0.999], wanted)
    assert pl.step_response(lag**7, 20_000).output == pytest.approx(wanted, abs=1e-11)


def test_a_stiff_response_keeps_its_slow_mode():
    x = rotated(np.diag([-(2.0**-10), -(2.0**20)]), np.ones((2, 1)), np.ones((1, 2)))
    times = np.array([0, 1e-7, 300, 2000])
    poles = pl.poles(x).real
    assert pl.impulse_response(x, times).output == pytest.approx(np.exp(np.outer(times, poles)).sum(axis=1), rel=1e-12)


def test_the_longest_response_is_as_documented():
    assert pl.step_response("1/(z - 1/2)", [10**7]).output == pytest.approx([2])
    with pytest.raises(pl.LimitExceeded, match="10,000,000"):
        pl.step_response("1/(z - 1/2)", 10**7 + 1)


def test_the_default_time_follows_the_unit_of_time():
    assert pl.step_response(1e-10 / (s + 1e-10)).output[-1] == pytest.approx(1, abs=0.01)


def heat(size):
    A = (np.eye(size, k=1) + np.eye(size, k=-1) - 2 * np.eye(size)) * (size + 1) ** 2
    return A, np.eye(size)[:, :1] * (size + 1) ** 2, np.eye(size)[-1:]


@pytest.mark.parametrize("size", [40, 200])
def test_a_long_chain(size):
    x = StateSpace(*heat(size))
    wanted = -4 * (size + 1) ** 2 * np.sin(np.pi * np.arange(size, 0, -1) / (2 * size + 2)) ** 2
    assert pl.poles(x) == pytest.approx(wanted, rel=1e-10)
    assert pl.is_stable(x)
    assert pl.minimal_realization(x).order == size
    assert x(0.0).item() == pytest.approx(1 / (size + 1))
    assert pl.step_response(x, 3).output[-1] == pytest.approx(1 / (size + 1))


@pytest.mark.parametrize(("ports", "hidden"), [(4, 20), (3, 0), (1, 6)])
def test_a_large_dense_model(ports, hidden):
    states = 100 if ports > 1 else 36
    x = StateSpace(*dense_model(5, states, hidden=hidden, ports=ports))
    least = pl.minimal_realization(x)
    assert least.order == states - hidden
    assert least(0.3j) == pytest.approx(x(0.3j), rel=1e-7)


@pytest.mark.parametrize("seed", range(3))
def test_the_norm_agrees_with_lyapunov(seed):
    x = model("lightly damped", f"norm {seed}", stable=True).numeric()
    A, B, C = (np.asarray(M) for M in (x.A, x.B, x.C))
    A, (scales, _) = linalg.matrix_balance(A, permute=False, separate=True)
    B, C = B / scales[:, None], C * scales
    gramian = linalg.solve_continuous_lyapunov(A, -B @ B.T)
    assert pl.h2_norm(x) == pytest.approx(np.trace(C @ gramian @ C.T) ** 0.5, rel=1e-5)


@pytest.mark.parametrize("family", ["stiff", "badly scaled", "long chain"])
def test_the_structure_at_infinity_of_a_hard_model(family):
    x = model(family, "infinity")
    assert pl.structure_at_infinity(x.numeric()) == pl.structure_at_infinity(x)


@pytest.mark.parametrize("seed", range(6))
def test_a_realization_by_python_control(seed):
    draw = np.random.default_rng(seed)
    zeros, poles = -draw.uniform(0.5, 9, seed % 3), -draw.uniform(0.5, 9, 5)
    x = pl.from_control(control.ss(control.zpk(zeros, poles, 3.0)))
    assert same_points(pl.zeros(x), zeros, 1e-8)
    assert same_points(pl.poles(x), poles, 1e-8)


@pytest.mark.parametrize("design", [pl.deadbeat, lambda x: pl.deadbeat(x, "step"), lambda x: pl.place(x, [0.5] * 5)])
def test_a_design_on_a_model_is_that_on_its_fraction(design):
    plant = (s + 3.0) / (s * (s + 1) * (s + 2))
    on_model, on_fraction = (design(pl.sample(x, 0.4)) for x in (pl.realize(plant), plant))
    assert on_model.denominator.degree == on_fraction.denominator.degree
    assert on_model(0.3j) == pytest.approx(on_fraction(0.3j), rel=1e-9)


def test_a_design_names_the_hidden_mode_of_a_model():
    def plant(mode):
        return rotated(np.diag([1.0, mode]), np.array([[1.0], [0]]), np.ones((1, 2)))

    assert pl.place(plant(-5), [-5, -2])(1j) == pytest.approx(3)
    with pytest.raises(pl.NoSolution, match="put it into"):
        pl.place(plant(-5), [-4, -2])
    with pytest.raises(pl.NoSolution, match="hidden mode at 5"):
        pl.lqg(plant(5))


def test_a_controller_that_floats_cannot_hold_is_not_given_in_silence():
    plant = pl.sample(pl.realize(SIX_LAGS), 1e-4)
    for design in (pl.lqg, lambda x: pl.place(x, [0.9995] * 11), lambda x: pl.lq(x).with_observer([0.999] * 5)):
        with pytest.warns(pl.NumericalWarning, match="Rounding to floats"):
            design(plant)


def test_crowded_coefficients_warn():
    crowded = (z - 0.9985) * (z - 0.9965) / Poly.from_roots(1 - 1e-3 * np.arange(1, 7), variable="z")
    with pytest.warns(pl.NumericalWarning, match="so close together that it may be none"):
        crowded.coprime()
    with pytest.warns(pl.NumericalWarning, match="decide these margins"):
        pl.margins(6e-12 / Poly.from_roots(1 - 1e-3 * np.arange(1, 5), variable="z"), 3)


@pytest.mark.parametrize("family", ["stiff", "lightly damped", "fast sampled"])
@pytest.mark.parametrize("seed", range(4))
def test_the_exact_fraction_modulo_a_prime_is_the_textbooks(family, seed):
    x = model(family, f"popov {seed}")
    equations = pl.SystemMatrix(*x._blocks)
    for function in (pl.left_fraction, pl.right_fraction):
        assert function(x).D == function(equations).D
        assert function(x).N == function(equations).N
    assert pl.transfer(x) == pl.transfer(equations)


def test_an_unlucky_prime_is_noticed():
    prime = next(realization._primes())
    x = StateSpace([[-1, 0], [0, -2]], [1, prime], [1, 1])
    assert pl.PolyMatrix([[(s + 1) * (s + 2)]]) == pl.right_fraction(x).D


def test_a_fraction_whose_popov_form_cancels_keeps_its_values():
    case = Case(model("stiff", "0 left fraction stiff 5"))
    popov = pl.left_fraction(case.exact).numeric()
    assert not case.has_values(popov)
    assert case.has_values(pl.left_fraction(case.rounded))
