"""Where python-control, scipy and sympy mean something else than it seems, or compute something else."""

import control
import numpy as np
import pytest
import sympy
from scipy import signal
from sympy.physics import control as symbolic

import polylab as pl
from polylab import s, z

S, Z, K = sympy.symbols("s z k")


def tf(numerator, denominator=1, variable=S):
    return symbolic.TransferFunction(numerator, denominator, variable)


def ss(*matrices):
    return symbolic.StateSpace(*(sympy.Matrix(np.atleast_2d(M).tolist()) for M in matrices))


def parts(h):
    return h.numerator, h.denominator


def characteristic(model):
    return (s * pl.PolyMatrix.identity(model.order) - model.A).det()


@pytest.mark.parametrize(
    ("dt", "variable", "period", "exported"),
    [
        (0, "s", None, 0),
        (0.0, "s", None, 0),
        (False, "s", None, 0),
        (None, "s", None, 0),
        (True, "z", None, True),
        (np.True_, "z", None, True),
        (1, "z", 1.0, 1.0),
        ("1/4", "z", 0.25, 0.25),
    ],
)
@pytest.mark.parametrize("entry", [-1, np.array([[-1.0]])])
def test_a_model_takes_dt_as_python_control_does(entry, dt, variable, period, exported):
    model = pl.StateSpace(entry, entry, entry, dt=dt)
    assert (model.variable, model.dt) == (variable, period)
    assert repr(pl.to_control(model).dt) == repr(exported)
    assert repr(pl.to_scipy(model).dt) == repr(exported or None)


@pytest.mark.parametrize("form", ["tf", "ss"])
def test_an_export_takes_dt_as_python_control_does(form):
    assert pl.to_control("1/(s + 1)", form, dt=0).isctime(strict=True)
    assert isinstance(pl.to_scipy("1/(s + 1)", form, dt=0), signal.lti)
    assert pl.to_control("1/(z + 1)", form, dt=True).dt is True
    assert pl.to_scipy("d", form, dt=True).dt is True
    assert pl.to_control(pl.sample("1/s", 0.5), form, dt=True).dt == 0.5


@pytest.mark.parametrize("form", ["tf", "ss"])
@pytest.mark.parametrize("gain", [2, "[1, 2; 3, 4]", pl.realize(2), pl.LeftFraction(2, 4), s / s * 2], ids=repr)
def test_a_static_gain_goes_with_either_kind_of_time(gain, form):
    theirs = pl.to_control(gain, form)
    assert theirs.dt is None
    assert (theirs * control.ss(0.5, 1, 1, 0, 0.1)).dt == 0.1
    assert pl.to_control(gain, form, dt=0.1).dt == 0.1


@pytest.mark.parametrize("dt", [0, True, None, 1.0, 0.1])
@pytest.mark.parametrize("make", [lambda dt: control.tf(2, 1, dt), lambda dt: control.ss([], [], [], [[2, 3]], dt)])
def test_a_static_gain_comes_back_with_its_time_base(make, dt):
    back = pl.to_control(pl.from_control(make(dt)))
    assert repr(back.dt) == repr(dt)
    assert np.array_equal(back(1j), make(dt)(1j))


@pytest.mark.parametrize("gain", [control.tf(2, 1), control.ss([], [], [], 2)])
def test_an_imported_gain_closes_a_discrete_loop(gain):
    assert pl.closed_loop("1/(z - 2)", pl.from_control(gain)).exact() == z


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: pl.StateSpace(1, 1, 1, variable="z", dt=0), "dt=0 means continuous time"),
        (lambda: pl.StateSpace(1, 1, 1, variable="s", dt=True), "dt=True means discrete time"),
        (lambda: pl.to_control("1/z", dt=0), "dt=0 means continuous time"),
        (lambda: pl.to_scipy("1/s", dt=True), "dt=True means discrete time"),
        (lambda: pl.sample("1/s", True), "give a number"),
        (lambda: pl.to_control("1/z", dt=-1), "must be positive"),
        (lambda: pl.from_scipy(signal.ZerosPolesGain([1], [2], [3, 4])), "2 gains"),
        (lambda: pl.from_sympy_control(symbolic.Feedback(ss(0, 1, 1, 1), ss(0, 1, 1, -1))), "not well posed"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.InputError, match=message):
        action()


def test_scipy_keeps_a_small_gain_in_both_directions():
    h = pl.from_scipy(signal.ZerosPolesGain([-1e6, -2e6], [-1, -2], 1e-15))
    assert h.numerator.coefficients == pytest.approx((2e-3, 3e-9, 1e-15), rel=1e-15, abs=0)
    assert parts(pl.from_scipy(pl.to_scipy(h))) == parts(h)
    assert list(pl.to_scipy("(s + 1)/(1e20 s^2 + 1e20)").num) == [1e-20, 1e-20]


def test_roots_from_scipy():
    h = pl.from_scipy(signal.ZerosPolesGain([0.5], [0.5j, -0.5j], 2, dt=0.1))
    assert (parts(h), h.dt, h.is_real) == ((2 * z - 1, z**2 + 0.25), 0.1, True)
    column = pl.from_scipy(signal.ZerosPolesGain([[-1], [-2]], [-3], [1, 4]))
    assert column == pl.RationalMatrix("[(s + 1)/(s + 3); (4s + 8)/(s + 3)]")


@pytest.mark.parametrize("dt", [True, None, 0])
@pytest.mark.parametrize("description", [([1], [1, -2]), ([], [2], 1), (2, 1, 1, 0)])
def test_a_dlti_is_discrete_whatever_its_dt(description, dt):
    ours = pl.from_scipy(signal.dlti(*description, dt=dt))
    assert pl.transfer(ours.exact())[0, 0] == 1 / (z - 2)
    assert pl.to_scipy(ours).dt is True


def test_the_state_that_stands_in_for_none_is_no_mode():
    assert pl.from_scipy(signal.lti([2], [1]).to_ss()) == pl.realize(2.0)
    assert pl.from_sympy_control(symbolic.StateSpace(D=sympy.Matrix([2]))) == pl.realize(2)
    assert pl.from_scipy(signal.StateSpace(0, 1, 0, 2)).order == 1


@pytest.mark.parametrize("library", ["control", "scipy", "sympy_control"])
def test_a_gain_comes_back_with_no_states(library):
    back = getattr(pl, f"from_{library}")(getattr(pl, f"to_{library}")("[1, 2; 3, 4]", "ss"))
    assert (back.order, back.D) == (0, pl.PolyMatrix("[1, 2; 3, 4]"))


def test_changing_an_exported_model_leaves_ours():
    model = pl.StateSpace(np.eye(1), np.eye(1), np.eye(1))
    pl.to_scipy(model).A[0, 0] = 7
    assert model.A[0, 0] == 1


UNSTABLE = tf(1, S - 1)


@pytest.mark.parametrize(
    ("theirs", "numerator", "denominator"),
    [
        (symbolic.Feedback(UNSTABLE, tf(3)), "1", "s + 2"),
        (symbolic.Feedback(UNSTABLE, tf(3), 1), "1", "s - 4"),
        (symbolic.Feedback(UNSTABLE), "1", "s"),
        (symbolic.Feedback(UNSTABLE, tf(K, S + 2)), "s + 2", "s^2 + s + k - 2"),
        (symbolic.Feedback(symbolic.Feedback(UNSTABLE, tf(3)), tf(1, S)), "s", "s^2 + 2s + 1"),
        (symbolic.Series(symbolic.Feedback(UNSTABLE, tf(3)), tf(2, S)), "2", "s^2 + 2s"),
        (symbolic.Parallel(symbolic.Feedback(UNSTABLE, tf(3)), tf(1)), "s + 3", "s + 2"),
        (symbolic.Parallel(UNSTABLE, UNSTABLE), "2", "s - 1"),
        (symbolic.PIDController(2, 0, 3), "3s + 2", "1"),
        (symbolic.PIDController(2, 3, 0, 5), "2s + 3", "s"),
        (symbolic.PIDController(1, 1, 1, 2), "3s^2 + 3s + 1", "2s^2 + s"),
        (tf(1 + 2 / Z, 1 - 3 / Z + Z**-2, Z), "z^2 + 2z", "z^2 - 3z + 1"),
        (tf(UNSTABLE, symbolic.Parallel(tf(1), UNSTABLE)), "1", "s"),
        # A cancellation that the user made is a true hidden mode.
        (tf(S - 1, S**2 - 1), "s - 1", "s^2 - 1"),
        (symbolic.Series(tf(S - 1, S + 1), UNSTABLE), "s - 1", "s^2 - 1"),
        (symbolic.Feedback(UNSTABLE, tf(S - 1, S + 1)), "s + 1", "(s - 1)(s + 2)"),
        (symbolic.Series(symbolic.PIDController(1, 1, 1), ss([[1, 0], [0, -1]], [[0], [1]], [1, 1], 0)),
         "(s^2 + s + 1)(s - 1)", "s^3 - s"),
    ],
)  # fmt: skip
def test_a_scalar_system_of_sympy_has_the_modes_that_were_written(theirs, numerator, denominator):
    assert parts(pl.from_sympy_control(theirs)) == parts(pl.PolyFraction(numerator, denominator, parameters="k"))


def test_a_connection_of_state_space_models_has_all_their_states():
    lags = [ss(-n, 1, 1, 0) for n in (1, 2, 3)]
    chain = symbolic.Series(*lags)
    symbolic.Series(UNSTABLE, UNSTABLE)  # sympy notes the kind of the latest series in the class
    assert pl.transfer(pl.from_sympy_control(chain))[0, 0] == 1 / pl.Poly.from_roots([-1, -2, -3])
    closed = pl.from_sympy_control(symbolic.Feedback(ss(1, 1, 1, 0), tf(3)))
    assert closed == pl.StateSpace(-2, 1, 1)
    hidden = pl.from_sympy_control(symbolic.Series(ss(1, 1, 1, 0), tf(2 * S - 2, 2 * S + 6)))
    assert (characteristic(hidden), pl.transfer(hidden)[0, 0]) == ((s - 1) * (s + 3), 1 / (s + 3))


def random_model(random, outputs, inputs):
    order = int(random.integers(1, 3))
    shapes = (order, order), (order, inputs), (outputs, order), (outputs, inputs)
    return [random.integers(-3, 4, shape) * 2 for shape in shapes]  # even, so that I ± D1 D2 is never singular


@pytest.mark.parametrize("sign", [-1, 1])
@pytest.mark.parametrize("seed", range(4))
def test_state_space_connections_are_those_of_python_control(seed, sign):
    random = np.random.default_rng(seed)
    G, H, F, P = (random_model(random, *shape) for shape in [(2, 3), (3, 2), (1, 2), (2, 3)])
    loop = control.feedback(control.ss(*G), control.ss(*H), sign)
    pairs = [
        (symbolic.MIMOFeedback(ss(*G), ss(*H), sign), loop),
        (symbolic.MIMOSeries(ss(*H), ss(*G), ss(*F)), control.series(*(control.ss(*x) for x in (H, G, F)))),
        (symbolic.MIMOParallel(ss(*G), ss(*P)), control.ss(*G) + control.ss(*P)),
    ]
    for theirs, expected in pairs:
        ours = pl.from_sympy_control(theirs)
        assert np.allclose(np.asarray(ours(0.5j)), expected(0.5j))
        assert np.allclose(characteristic(ours).numeric().coefficients[::-1], np.poly(expected.A))


@pytest.mark.parametrize("sign", [-1, 1])
def test_connections_of_transfer_matrices(sign):
    G = sympy.Matrix([[1 / (S - 1), 2], [S / (S + 2), K / S]])
    H = sympy.Matrix([[3, 1 / (S + 3)], [0, 1]])
    g, h = (symbolic.TransferFunctionMatrix.from_Matrix(M, S) for M in (G, H))
    pairs = [
        (symbolic.MIMOSeries(g, h), H * G),
        (symbolic.MIMOParallel(g, symbolic.MIMOSeries(h, g)), G + G * H),
        (symbolic.MIMOFeedback(g, h, sign), (sympy.eye(2) - sign * G * H).inv() * G),
        (symbolic.MIMOSeries(g, ss(-1, [1, 2], 1, [0, 0])), sympy.Matrix([[1, 2]]) * G / (S + 1)),
    ]
    for theirs, expected in pairs:
        assert pl.transfer(pl.from_sympy_control(theirs)) == pl.RationalMatrix(expected)
