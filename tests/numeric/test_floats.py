"""Small matrices of any shape and rank, real and complex, and larger systems against slycot."""

import control
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from benchmarks.reliability import is_close
from polylab import s
from polylab.numeric.judge import Decision
from tests.strategies import fractions, gaussians, matrices, models, nonsingular, planted, same_points

small = st.tuples(st.integers(0, 3), st.integers(0, 3)).flatmap(lambda shape: matrices(*shape))
thirds = (st.one_of(planted(), planted(gaussians, 2)).map(lambda case: case[0]) | small).map(
    lambda A: A * pl.Poly("1/3")
)
pytestmark = pytest.mark.filterwarnings("ignore::polylab.InexactWarning")


def right_or_flagged(test):
    """A warning excuses a wrong result, in no more than one case in ten."""

    def run(strategy):
        counts = {"all": 0, "flagged": 0}

        @given(strategy)
        def each(value):
            counts["all"] += 1
            try:
                test(value)
            except pl.NumericalWarning:
                counts["flagged"] += 1

        each()
        assert counts["flagged"] <= counts["all"] / 10

    return run


def forms(A):
    for function in (pl.popov, pl.hermite):
        found = function(A.numeric())
        assert is_close(found.form, function(A).form)
        assert found.verify()
    assert pl.column_reduce(A.numeric()).verify()
    assert pl.null_space(A.numeric()).indices == pl.null_space(A).indices


def zeros(A):
    assert same_points(pl.zeros(A.numeric()), pl.zeros(A), 1e-6)
    assert is_close(pl.smith(A.numeric()).form, pl.smith(A).form)
    found = pl.factorize(A.numeric(), pl.HalfPlane("-1/7"))
    assert found.verify()
    assert is_close(pl.zero_polynomial(found.left), pl.zero_polynomial(pl.factorize(A, pl.HalfPlane("-1/7")).left))


def equations(A):
    B = A @ A.T * (s + 1)
    assert pl.solve_axb(A.numeric(), B).X.degree == pl.solve_axb(A, B).X.degree
    assert pl.gcld(A.numeric(), B).verify()
    assert pl.solve_axbyc(A.numeric(), B, A * s).verify()
    assert (
        pl.solve_rational(A.numeric() * (s - 2), B).D.det().degree == pl.solve_rational(A * (s - 2), B).D.det().degree
    )
    assert pl.is_prime(A.numeric()) == pl.is_prime(A)


def division(pair):
    assert all(map(is_close, pl.left_divide(pair[0].numeric() / 3, pair[1]), pl.left_divide(pair[0] / 3, pair[1])))


def systems(x):
    point, rounded = 0.37 + 2.9j, x.numeric()
    for other in (
        pl.left_fraction(rounded),
        pl.right_fraction(rounded),
        pl.realize(rounded, "observer"),
        pl.to_state_space(rounded).system,
    ):
        assert np.allclose(other(point), x(point))
    assert pl.minimal_realization(rounded).order == pl.minimal_realization(x).order
    assert pl.mcmillan_degree(rounded) == pl.mcmillan_degree(x)
    assert is_close(pl.decoupling(rounded).output, pl.decoupling(x).output)
    assert same_points(pl.zeros(rounded), pl.zeros(x), 1e-6)
    assert pl.controllability_indices(rounded) == pl.controllability_indices(x)


@pytest.mark.parametrize(
    ("test", "strategy"),
    [
        (forms, thirds),
        (zeros, thirds),
        (equations, thirds),
        (systems, models()),
        (systems, fractions),
        (division, st.tuples(matrices(2, 2, degree=4), nonsingular(2))),
    ],
    ids=["forms", "zeros", "equations", "models", "fractions", "division"],
)
def test_floats_agree_with_the_exact_engine(test, strategy):
    right_or_flagged(test)(strategy)


@pytest.mark.parametrize(
    ("order", "hidden", "inputs", "outputs"), [(12, 3, 2, 2), (20, 5, 3, 4), (40, 0, 1, 1), (60, 8, 4, 4)]
)
def test_against_slycot(order, hidden, inputs, outputs):
    random = np.random.default_rng(order)
    A, B, C = (random.normal(size=shape) for shape in ((order, order), (order, inputs), (outputs, order)))
    A[:hidden, hidden:] = B[:hidden] = 0
    Q = np.linalg.qr(random.normal(size=(order, order)))[0]
    theirs = control.ss(Q @ A @ Q.T, Q @ B, C @ Q.T, np.zeros((outputs, inputs)))
    ours = pl.from_control(theirs)
    assert pl.minimal_realization(ours).order == theirs.minreal(1e-9).nstates == order - hidden
    assert same_points(pl.zeros(ours), theirs.zeros(), 1e-7)
    assert np.allclose(pl.minimal_realization(ours)(9j), theirs(9j))


def test_a_close_call_gives_the_gap_and_the_advice():
    A = pl.PolyMatrix([[s + 1, s + 1], [s + 2, s + 2 + 1e-9]])
    with pytest.warns(pl.NumericalWarning, match=r"gap in its singular values is from .*\.exact\(\)"):
        pl.null_space(A)
    assert pl.null_space(A, tol=1e-6).indices == (0,)


def test_a_residual_that_falls_with_the_degree_is_no_solution():
    with pytest.raises(pl.NoSolution):
        pl.solve_axb(pl.PolyMatrix([[(s - 30.1) * (s**3 + 20), (s - 30.1) * (s**2 - 9 * s)]]), 1)


@pytest.mark.parametrize(
    "function",
    [
        pl.zeros,
        pl.popov,
        pl.hermite,
        pl.smith,
        pl.null_space,
        pl.PolyMatrix.det,
        pl.PolyMatrix.rank,
        pl.mcmillan_degree,
    ],
)
def test_explain_shows_each_decision(function):
    trace = pl.explain(function, pl.PolyMatrix("[s^2 - 1, s + 1; s^2 + s, s^2 + 2s + 1]").numeric() / 3)
    decisions = [step.state for _, step, _ in trace.walk() if isinstance(step.state, Decision)]
    assert decisions and all(decision.threshold == 1e-10 for decision in decisions)
    assert "threshold: 1e-10" in str(trace)


def test_a_result_shows_its_residual():
    assert "residual below 1e-12" in str(pl.popov(pl.PolyMatrix([[s, 0.1], [s**2, s]])))
    assert "residual" not in str(pl.popov("[s, 1; s^2, s]"))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: pl.solve_axb([[1]], [[float("nan")]]), "in B, a coefficient is NaN"),
        (lambda: pl.StateSpace(np.eye(1), np.array([[np.inf]]), np.eye(1)), "in B, a coefficient is infinity"),
        (lambda: pl.gcd(s, float("inf")), "in b, .*infinity"),
        (lambda: pl.popov([[1.0]], tol=float("nan")), "tol"),
    ],
)
def test_nan_and_infinity_are_refused_by_name(action, message):
    with pytest.raises(pl.InputError, match=message):
        action()


def test_round_off_in_a_leading_coefficient_leaves_a_transform_unimodular():
    A = pl.PolyMatrix("[s^2 + s, 4s^2 + 4s; 2s^2 + 2s, 8s^2 + 9s + 1]") * pl.Poly("1/3")
    assert pl.gcld(A.numeric(), A @ A.T * (s + 1)).verify()
