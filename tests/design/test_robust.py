import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import polylab as pl
from polylab import s
from tests.strategies import K, integers, polys

REGIONS = [None, "schur", "d", pl.HalfPlane(-1), pl.Disc(2, -2), pl.Sector("1/2") & pl.HalfPlane("-1/4")]


@pytest.mark.parametrize(
    ("p", "text"),
    [
        ("s^3 + 5s^2 + 4s + k", "0 < k < 20"),
        ("1/(s (s + 1)(s + 4))", "0 < k < 20"),
        ("k s^2 + s + 1", "0 ≤ k\nthe degree drops at k = 0"),
        ("k s^3 + k s^2 + s + 2", "k = 0\nthe degree drops at k = 0"),
        ("s^2 + k^2 s + 1", "k < 0\n0 < k"),
        ("s + 1/k", "0 < k"),
        ("s + k^2 + 1", "stable for every k"),
        ("s^2 + k", "never stable"),
        ("1 + k d", "-1 < k < 1\nthe degree drops at k = 0"),
        (
            "(2 - k^2) s + 1",
            "-1.41421… ≤ k ≤ 1.41421…\nthe degree drops at k = -1.41421…\nthe degree drops at k = 1.41421…",
        ),
        ("s + k + i", "0 < k"),
    ],
)
def test_worked_intervals(p, text):
    result = pl.stable_intervals(p)
    assert repr(result) == text
    assert result.verify()
    assert pl.explain(pl.stable_intervals, p).verify()


def test_the_ends_are_exact():
    assert pl.stable_intervals("s^3 + k s^2 + k s + 2").intervals == ((sympy.sqrt(2), math.inf),)
    assert pl.stable_intervals("s^3 + 5s^2 + 4s + k").intervals == ((0, 20),)
    assert pl.stable_intervals(0.5 / (s - 1)).intervals == ((2.0, math.inf),)
    for p in ("s + 1", "s + a + b", "k/s"):
        with pytest.raises(pl.InputError, match="one parameter"):
            pl.stable_intervals(p)


def sampled_verdict(p, region):
    """By numpy's roots; `None` if one is too near the boundary."""
    region = pl.algebra.regions.as_region(region, p.variable)
    roots = np.roots(p.numeric().coefficients[::-1]) if p else [np.nan]
    verdicts = {all(root + nudge in region for root in roots) for nudge in (1e-4, -1e-4, 1e-4j, -1e-4j)}
    return verdicts.pop() if len(verdicts) == 1 else None


@given(polys(integers, 3), polys(integers, 3), polys(st.integers(-1, 1), 1), st.sampled_from(REGIONS))
def test_intervals_against_dense_sampling(p0, p1, p2, region):
    p = (s + 2) ** 2 + p0 + K * p1 + K**2 * p2
    assume(p.parameters)
    result = pl.stable_intervals(p, region)
    assert result.verify()
    intervals = [(float(low), float(high)) for low, high in result.intervals]
    for k in (Fraction(n, 7) + Fraction(1, 1009) for n in range(-56, 57)):
        assert sampled_verdict(p.subs(k=k), region) in (None, any(low < k < high for low, high in intervals))


bounds = st.tuples(st.integers(0, 9), st.integers(0, 3))


@given(st.lists(bounds, min_size=1, max_size=5))
def test_kharitonov_against_every_corner_and_a_grid(coefficients):
    lower, upper = (pl.Poly.from_coefficients([low + width * end for low, width in coefficients]) for end in (0, 1))
    family = pl.kharitonov(lower, upper)
    grid = itertools.product(*({low, low + Fraction(width, 50), low + width} for low, width in coefficients))
    members = [pl.Poly.from_coefficients(point) for point in grid]
    assert family.is_stable == all(p and pl.is_stable(p) for p in members)
    assert family.verify()
    corners, values = family.value_set(1.5), np.array([complex(p(1.5j)) for p in members])
    assert np.allclose([f(part(corners)) - f(part(values)) for f in (min, max) for part in (np.real, np.imag)], 0)
    assert not family.is_stable or family.excludes_zero(1.5)
    assert pl.explain(pl.kharitonov, lower, upper).verify()
    assert not family.is_stable or pl.kharitonov(lower.numeric(), upper).is_stable


@pytest.mark.parametrize("seed", range(30))
def test_the_edge_theorem_against_dense_sampling(seed):
    rng, region = np.random.default_rng(seed), [None, "schur", pl.HalfPlane(-1)][seed % 3]

    def vertex():
        x, y = rng.integers(1, 4) / 10, rng.integers(1, 9, 2) / 10
        pairs = [x - 1 / 2 + 1j * y[0], 1 / 2 - 3 * x + 1j * y[1] / 2] if region == "schur" else -1.1 + 9j * y - x
        return pl.Poly.from_roots([*pairs, *np.conj(pairs)]).exact()

    vertices = [vertex() for _ in range(3)]
    family = pl.polytope(vertices, region=region)
    weights = [(Fraction(i, 20), Fraction(j, 20)) for i in range(21) for j in range(21 - i)]
    members = (vertices[0] * u + vertices[1] * v + vertices[2] * (1 - u - v) for u, v in weights)
    assert family.verify()
    assert family.is_stable == (False not in {sampled_verdict(p, region) for p in members})


def test_special_families():
    box = pl.polytope("m s^2 + c s + k", {"m": (0, 1), "c": (1, 2), "k": (1, 2)})
    assert (box.is_stable, box.loses_degree, len(box.polynomials)) == (True, True, 8)
    assert pl.polytope(["s + 1"]).is_stable
    assert not pl.polytope(["s + 1", "-s - 1"]).is_stable
    assert not pl.polytope(["z", 1]).is_stable
    assert not pl.kharitonov(-1, 1).is_stable
    assert not pl.kharitonov("-s^2 + s + 1", "s^2 + s + 1").is_stable
    touching = pl.polytope("s^3 + k s^2 + k s + 2k - 1", {"k": ("3/4", 2)})
    assert (touching.counterexample, touching.excludes_zero(1)) == (s**3 + s**2 + s + 1, False)
    assert pl.explain(pl.polytope, "s + a + b", {"a": (1, 2), "b": (0, 1)}).verify()
    for call, cause in [
        (lambda: pl.polytope("s + a b", {"a": (1, 2), "b": (1, 2)}), "not affine"),
        (lambda: pl.polytope("s + a", {"b": (1, 2)}), "both"),
        (lambda: pl.polytope([]), "list of polynomials"),
        (lambda: pl.polytope(["s^2 + s + 1", 1]), "more than one"),
        (lambda: pl.kharitonov("z", "z + 1"), "false in z"),
        (lambda: pl.kharitonov("s + 2", "s + 1"), "power 0"),
    ]:
        with pytest.raises(pl.InputError, match=cause):
            call()
