import warnings

import control
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import linalg

import polylab as pl
from polylab import d, s, z
from tests.design.plants import arrays, random_model
from tests.literature.examples import examples
from tests.strategies import I, close, integers, polys


@examples("spectral_factor")
def test_published(case):
    p, expected = pl.Poly(case["p"]), pl.Poly(case["factor"]) * float(case.get("gain_squared", 1)) ** 0.5
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        f = pl.spectral_factor(p)
    assert f.is_exact == (not caught) == ("gain_squared" not in case)
    assert close(f, expected, 1e-13)
    assert close(pl.spectral_factor(p.numeric()), expected, 1e-12)


@pytest.mark.filterwarnings("ignore::polylab.InexactWarning")
@given(st.sampled_from("szd").flatmap(lambda x: polys(integers, 5, x)))
def test_any_product_with_its_mirror_image(g):
    assume(g.degree > 0 and not pl.count_roots(g).boundary)
    x = pl.Poly(g.variable)

    def product(f):
        return f * f(-x) if g.variable == "s" else f * f(1 / x)

    for p in (product(g), product(g).numeric()):
        f = pl.spectral_factor(p)
        assert pl.is_stable(f)
        assert np.isclose(product(f)(0.7j), product(g)(0.7j), rtol=1e-9)
    assert pl.explain(pl.spectral_factor, product(g)).verify()


@pytest.mark.parametrize(
    ("p", "options", "f"),
    [
        (4, {}, 2),
        (z * (2 * z**2 + 5 * z + 2), {}, 2 * z**2 + z),
        (2 * s**2 + 5 * s + 2, {"region": "schur"}, 2 * s + 1),
        ((s + 1 + I) * (-s + 1 - I), {}, s + 1 + I),
        ((s**2 + 1) ** 2 * (1 - s**2), {"boundary": True}, (s**2 + 1) * (s + 1)),
        (-(s**2), {"boundary": True}, s),
        (-((d - 1) ** 2), {"boundary": True}, 1 - d),
    ],
)
def test_special_factors(p, options, f):
    assert pl.spectral_factor(p, **options) == f
    assert close(pl.spectral_factor(pl.Poly(p).numeric(), **options), pl.Poly(f), 1e-7)


@pytest.mark.parametrize(
    ("p", "cause"),
    [
        ("(s^2 + 1)^2", "zero -?i on the boundary"),
        ("s^2 + 1", "changes sign"),
        ("s^2 - 1", "negative"),
        ("s + 1", "mirror"),
        ("z + 1", "mirror"),
        ("z^2 + 3z + 2", "mirror"),
        ("0", "not zero"),
        ("1/s", "polynomial"),
    ],
)
def test_no_factor(p, cause):
    for given_as in (pl.PolyFraction(p), pl.PolyFraction(p).numeric()):
        with pytest.raises(pl.PolylabError, match=cause):
            pl.spectral_factor(given_as)


def riccati(A, B, Q, R, discrete):
    """The solution and the gain."""
    P = (linalg.solve_discrete_are if discrete else linalg.solve_continuous_are)(A, B, Q, R * np.eye(1))
    return P, (B.T @ P @ A / (R + B.T @ P @ B) if discrete else B.T @ P / R)


def agrees(ours, theirs):
    return np.abs(np.ravel(ours) - np.ravel(theirs)).max() <= 1e-8 * np.abs(theirs).max()


@pytest.mark.parametrize("variable", "sz")
@pytest.mark.parametrize("seed", range(40))
def test_lq_and_lqg_against_riccati(seed, variable):
    model, discrete = random_model(seed, 1 + seed % 5, variable=variable), variable == "z"
    (A, B, C), (weight, noise) = arrays(model), 10 ** np.random.default_rng(seed).uniform(-2, 1, 2)
    (X, K), (P, L) = riccati(A, B, C.T @ C, weight, discrete), riccati(A.T, C.T, B @ B.T, noise, discrete)
    design = pl.lq(model, weight)
    assert design.verify()
    assert agrees(np.asarray(design.gain), K)
    points, design = np.array([0.3j, 1 + 2j, -7]), pl.lqg(model, weight, noise, delay=True)
    assert design.verify()
    assert agrees(design.controller(points), control.ss(A - B @ K - L.T @ C, L.T, K, 0)(points))
    price = weight + B.T @ X @ B if discrete else weight
    assert agrees(design.cost, B.T @ X @ B + price * K @ P @ K.T)
    if discrete:
        M = P @ C.T / (noise + C @ P @ C.T)
        F, G = A - B @ K, np.eye(len(A)) - M @ C
        assert agrees(pl.lqg(model, weight, noise).controller(points), control.ss(F @ G, F @ M, K @ G, K @ M)(points))


def test_optimal_control_of_special_plants():
    assert pl.lq("4/(s - 3)").polynomial == s + 5
    assert pl.lq("4(s + 1)/((s - 3)(s + 1))").gain == pl.PolyMatrix("[8]")
    assert pl.lq(3).gain.shape == (1, 0)
    assert pl.lq("1/z^2").polynomial == z**2
    late = pl.lqg(d**2 / (1 - 2.0 * d))
    assert late.controller.variable == "d"
    assert pl.is_internally_stable(d**2 / (1 - 2 * d), late.controller)
    assert late.cost < pl.lqg(d**2 / (1 - 2.0 * d), delay=True).cost
    with pytest.warns(pl.InexactWarning):
        assert pl.explain(pl.lqg, "1/s^2").verify()
    for call, cause in [
        (lambda: pl.lq("1/s", 0), "weight must be"),
        (lambda: pl.lq("s/s^2"), "unstable common factor"),
        (lambda: pl.lqg("s/(s + 1)"), "strictly proper"),
        (lambda: pl.lq("[1/s, 1]"), "one input"),
    ]:
        with pytest.raises(pl.PolylabError, match=cause):
            call()


@pytest.mark.parametrize("variable", "sz")
@pytest.mark.parametrize("seed", range(8))
def test_the_norm_against_lyapunov(seed, variable):
    A, B, C = arrays(random_model(seed, 4, 1 + seed % 2, 1 + seed % 3))
    A = A / 3 if variable == "z" else A - 2.5 * np.eye(4)
    P = linalg.solve_discrete_lyapunov(A, B @ B.T) if variable == "z" else linalg.solve_continuous_lyapunov(A, -B @ B.T)
    assert agrees(pl.h2_norm(pl.StateSpace(A, B, C, variable=variable)) ** 2, np.trace(C @ P @ C.T))


def test_special_norms():
    assert [pl.h2_norm(x) for x in (0, "3 + 4d", "2/(s + 2 + i)", "1/(s - 1)", 1, "z", "1/d")] == [
        0,
        5,
        1,
        *[np.inf] * 4,
    ]
    assert pl.explain(pl.h2_norm, "1/(s^2 + 3s + 2)")[-1].state["J"] == pl.Poly("1/12")
