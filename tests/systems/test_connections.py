"""Sums, products and loops of every kind of system."""

import itertools
import operator

import control
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import polylab as pl
from polylab import LeftFraction, PolyMatrix, RationalMatrix, RightFraction, StateSpace, SystemMatrix, s, z
from polylab.systems.ecosystem import tf
from polylab.systems.equations import as_equations

G = RationalMatrix("[1/(s + 1), s/(s + 2); 0, 3/(s - 1)]")
H = RationalMatrix("[2, 1/s; (3s - 1)/(s + 3), 1]")
POINT = 0.4 + 1.3j
KINDS = {
    "matrix": lambda x: x,
    "float matrix": lambda x: x.numeric(),
    "left": pl.left_fraction,
    "right": pl.right_fraction,
    "float right": lambda x: pl.right_fraction(x).numeric(),
    "model": pl.realize,
    "float model": lambda x: pl.realize(x).numeric(),
    "equations": as_equations,
    "descriptor": lambda x: with_algebraic_output(pl.realize(x)),
    "float descriptor": lambda x: with_algebraic_output(pl.realize(x)).numeric(),
}


def with_algebraic_output(model):
    outputs, zeros = model.shape[0], PolyMatrix.zeros
    unit = PolyMatrix.identity(outputs)
    A = PolyMatrix.block([[model.A, zeros(model.order, outputs)], [model.C, -unit]])
    C = PolyMatrix.block([[zeros(outputs, model.order), unit]])
    E = PolyMatrix.diagonal([model.E, zeros(outputs, outputs)])
    return StateSpace(A, PolyMatrix.block([[model.B], [model.D]]), C, E=E, variable=model.variable)


def at(x):
    return np.atleast_2d(x(POINT))


def modes(x):
    return pl.pole_polynomial(as_equations(x))


def random_model(random, outputs, inputs, order=3, dt=0):
    shapes = (order, order), (order, inputs), (outputs, order), (outputs, inputs)
    return control.ss(*(random.standard_normal(shape) for shape in shapes), dt)


def same_matrices(ours, theirs):
    return all(np.allclose(np.asarray(getattr(ours, name)), getattr(theirs, name)) for name in "ABCD")


@pytest.mark.parametrize(("first", "second"), list(itertools.combinations_with_replacement(KINDS, 2)))
def test_every_pair_of_kinds(first, second):
    x, y = KINDS[first](G), KINDS[second](H)
    g, h = at(G), at(H)
    results = [
        (x - y, g - h),
        (x * y, g @ h),
        (pl.feedback(x, y), np.linalg.solve(np.eye(2) + g @ h, g @ h)),
        (pl.feedback(x, sensor=y, sign=1), np.linalg.solve(np.eye(2) - g @ h, g)),
    ]
    for found, expected in results:
        assert np.allclose(at(found), expected)
        assert found.is_exact == (x.is_exact and y.is_exact)
        assert isinstance(found, StateSpace) == (isinstance(x, StateSpace) or isinstance(y, StateSpace))


@pytest.mark.parametrize("kind", KINDS)
def test_scalars_arrays_and_powers(kind):
    x, g = KINDS[kind](G), at(G)
    M = np.array([[1, 2], [3, 5]])
    lag = 1 / (s + 4)
    results = [
        *((2 * x, 2 * g), (x * np.float64(0.5), g / 2), (x / 4, g / 4), (-x, -g), (+x, g), (sum([x, x]), 2 * g)),
        *((s * x, POINT * g), (x * lag, g * lag(POINT)), (x / lag, g / lag(POINT)), (lag * x, g * lag(POINT))),
        *((M @ x, M @ g), (x @ M, g @ M), (M - x, M - g), (x + PolyMatrix("[s, 0; 0, s]"), g + POINT * np.eye(2))),
        *((x**2, g @ g), (x**0, np.eye(2)), (x**-1, np.linalg.inv(g)), (x[0, 1], g[0, 1]), (x[:, [1]], g[:, [1]])),
        (pl.feedback(x, lag), np.linalg.solve(np.eye(2) / lag(POINT) + g, g)),
    ]
    for number, (found, expected) in enumerate(results):
        assert np.allclose(at(found), expected), number
        assert isinstance(found, StateSpace) == isinstance(x, StateSpace)


@given(st.integers(0, 10**6), st.integers(1, 3), st.integers(1, 3), st.sampled_from([0, 0.1]), st.sampled_from([-1, 1]))
def test_models_in_floats_have_the_matrices_of_python_control(seed, outputs, inputs, dt, sign):
    random = np.random.default_rng(seed)
    P, Q = (random_model(random, outputs, inputs, dt=dt) for _ in range(2))
    K, F = random_model(random, inputs, 2, dt=dt), random_model(random, 2, outputs, dt=dt)
    p, q, k, f = map(pl.from_control, (P, Q, K, F))
    closed = pl.feedback(p, k, sensor=f, sign=sign)
    assert same_matrices(p + q, P + Q)
    assert same_matrices(p @ k, P * K)
    assert same_matrices(closed, control.feedback(P * K, F, sign))
    assert closed.dt == (dt or None)


@pytest.mark.parametrize("seed", range(3))
def test_a_loop_of_transfer_matrices_in_floats_keeps_its_digits(seed):
    random = np.random.default_rng(seed)
    P, K = random_model(random, 2, 3, order=4), random_model(random, 3, 2, order=2)
    closed = pl.feedback(pl.transfer(pl.from_control(P)), pl.transfer(pl.from_control(K)))
    assert at(closed) == pytest.approx(control.feedback(P * K, np.eye(2))(POINT), rel=1e-9)
    assert closed[0, 0].denominator.degree == 6


def test_a_large_stiff_model_never_meets_a_polynomial():
    rates = np.logspace(-3, 5, 150)
    plant = StateSpace(np.diag(-rates), rates[:, None], np.ones((1, 150)) / 150)
    closed = pl.feedback(plant, "(2s + 1)/s")
    loop = (rates / (POINT + rates)).mean() * (2 + 1 / POINT)
    assert closed.order == 151
    assert at(closed) == pytest.approx(loop / (1 + loop), rel=1e-12)


@pytest.mark.parametrize("first", ["left", "right", "model", "equations", "descriptor"])
@pytest.mark.parametrize("second", ["matrix", "left", "right", "model"])
def test_no_mode_is_lost_or_added(first, second):
    plant, controller = RationalMatrix("[1/(s - 1), 0; 0, 1/s]"), RationalMatrix("[(s - 1)/(s + 1), 0; 0, 2]")
    x, y = KINDS[first](plant), KINDS[second](controller)
    assert modes(x * y) == modes(y * x) == modes(x + y) == s * (s - 1) * (s + 1)
    assert modes(x - x) == (s * (s - 1)) ** 2
    assert modes(pl.feedback(x, y)) == pl.closed_loop(x, y) == (s - 1) * (s + 2) ** 2
    assert modes(pl.feedback(y, sensor=x)) == pl.closed_loop(plant, controller) == (s - 1) * (s + 2) ** 2


def test_modes_that_an_operand_hides_stay():
    hiding = pl.PolyFraction("s - 3", "(s - 3)(s + 1)")
    model = StateSpace("[-1, 0; 0, 3]", "[1; 0]", "[1, 1]")
    assert modes(pl.realize(1 / s) * hiding) == s * (s - 3) * (s + 1)
    assert pl.closed_loop(model) == pl.closed_loop(hiding) == modes(pl.feedback(model)) == (s - 3) * (s + 2)
    assert modes(LeftFraction("[s, 0; 0, s]", "[1; 1]") * 2) == s**2
    assert pl.closed_loop(model.numeric(), "1/(2s)") == (s - 3) * (2 * s**2 + 2 * s + 1)
    assert modes(1 / model) == s - 3
    assert hiding * 1 == 1 / (s + 1)
    assert (hiding * 1).denominator == s + 1


def test_a_fraction_that_meets_only_polynomials_stays_one():
    left, right = pl.left_fraction(G), pl.right_fraction(G)
    M = PolyMatrix("[1, s; 0, 2]")
    assert {type(x) for x in (-left, 3 * left, left @ M, left + M, left**-1, pl.feedback(left, M))} == {LeftFraction}
    assert {type(x) for x in (right * s, M @ right, M - right, right**0, pl.feedback(right, 2))} == {RightFraction}
    assert type(left * right) is type(M @ left) is SystemMatrix


def test_a_scalar_goes_to_the_narrow_side():
    tall = pl.realize("[1/s; 2/s; 3/s]")
    assert ((1 / (s + 1)) * tall).order == (tall.dual * pl.realize("1/(s + 1)")).order == 2


@pytest.mark.parametrize("convert", [lambda x: x, lambda x: x.numeric()])
def test_an_ideal_pid_controller_gives_a_proper_model(convert):
    pid = (s**2 + 3 * s + 2) / s
    for plant in (1 / (s**2 + 4), 1 / (s - 5), (s + 7) / (s - 5)):
        model = convert(pl.realize(plant))
        for options in ({"controller": pid}, {"sensor": pid}):
            closed, expected = pl.feedback(model, **options), pl.feedback(plant, **options)
            assert (closed.order, closed.is_descriptor) == (expected.denominator.degree, False)
            assert closed.D.degree <= 0
            assert at(closed) == pytest.approx(expected(POINT))


def test_wide_and_tall_loops():
    plant, controller = RationalMatrix("[1/(s - 1), 1/s^2]"), RationalMatrix("[16/(s + 5); (-5s - 1)/(s + 5)]")
    loop = (plant @ controller)[0, 0]
    assert pl.closed_loop(plant, controller) == pl.closed_loop(controller, plant) == (s + 1) ** 4
    assert pl.feedback(plant, controller)[0, 0] == loop / (1 + loop)
    assert np.allclose(pl.closed_loop(plant.numeric(), controller).coefficients, [1, 4, 6, 4, 1])
    assert pl.feedback(pl.realize(plant), sensor=controller).shape == (1, 2)


def test_parameters_and_the_delay_operator():
    k = pl.parameters("k")
    assert pl.feedback(StateSpace(1, 1, 1, 1), k).A[0, 0] == 1 / (k + 1)
    assert pl.closed_loop("[1/s, 0; 0, 1/(s - 1)]", k) == (s + k) * (s - 1 + k)
    delayed = pl.PolyFraction("d/(1 + d)")
    assert pl.transfer(pl.feedback(pl.realize(delayed), -1))[0, 0] == pl.feedback(delayed, -1)


def test_systems_of_other_libraries_are_operands():
    model, lag = pl.realize(1 / (s + 1)), 2 / (s + 3)
    for theirs in (control.tf(2, [1, 3]), control.ss(-3, 1, 2, 0), signal.lti([2], [1, 3])):
        for ours in (model, 1 / (s + 1), RationalMatrix(1 / (s + 1))):
            for action in (operator.add, operator.sub, operator.mul):
                assert at(action(ours, theirs)) == pytest.approx(action(1 / (s + 1), lag)(POINT))
                assert at(action(theirs, ours)) == pytest.approx(action(lag, 1 / (s + 1))(POINT))
            assert at(pl.feedback(ours, theirs)) == pytest.approx(pl.feedback(1 / (s + 1), lag)(POINT))
    assert lag * np.eye(2, dtype=int) == np.eye(2, dtype=int) * lag == RationalMatrix.diagonal([lag, lag])


@pytest.mark.parametrize("kind", KINDS)
def test_the_period_is_kept_and_compared(kind):
    plain = KINDS[kind](G(z))
    x, other = (pl.systems.ecosystem.with_sampling_time(plain, dt) for dt in (0.1, 0.2))
    results = [x + plain, plain * x, -x, x / 2, x**-1, x**0, x[0, :], pl.feedback(x), plain * tf(2, 1, 0.1)]
    assert [(y.variable, y.dt) for y in results] == [("z", 0.1)] * len(results)
    for action in (operator.add, operator.mul, pl.feedback, pl.closed_loop):
        with pytest.raises(pl.InputError, match="sampling periods"):
            action(x, other)


@pytest.mark.parametrize("kind", KINDS)
def test_an_ill_posed_loop(kind):
    plant = KINDS[kind](RationalMatrix("[-1, 1/s; 0, 1/s]"))
    with pytest.raises(pl.InputError, match="not well posed"):
        pl.feedback(plant)
    assert not pl.closed_loop(plant)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pl.feedback(StateSpace(-1.0, 1, 1, 1 / 49), -49), "direct terms"),
        (lambda: pl.feedback(StateSpace(-1, 1, 1, 1), sign=1), "direct terms"),
        (lambda: pl.feedback("[1/s, 1]"), "controller must be 2×1"),
        (lambda: pl.feedback(G, G, sensor="[1, 2]"), "times the sensor"),
        (lambda: pl.feedback(G, sign=0), "sign is -1"),
        (lambda: pl.feedback(pl.realize(G), "1/z"), "sample the continuous"),
        (lambda: pl.realize(G) + 1, "scalar cannot be added"),
        (lambda: pl.realize(G) + pl.realize("[1/s, 1]"), "2×2 and a 1×2"),
        (lambda: pl.realize(G) * pl.realize("[1/s, 1]"), "2 inputs and the second 1 output"),
        (lambda: 1 / pl.realize(G), "needs a side"),
        (lambda: pl.realize(G) / 0, "by zero"),
        (lambda: pl.realize("[1/s, 1]") ** 2, "square"),
        (lambda: pl.realize("[1/s, 1/s; 1, 1]") ** -1, "no inverse"),
        (lambda: pl.realize(G)[2, 0], "no row"),
        (lambda: pl.realize(G)[0], "two indices"),
    ],
)
def test_errors(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()
