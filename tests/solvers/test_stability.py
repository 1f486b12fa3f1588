from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import polylab as pl
from polylab import Disc, HalfPlane, OutsideDisc, Poly, Sector, d, s, z
from tests.strategies import K, gaussians, integers, polys

halves = st.integers(-4, 4).map(lambda n: Fraction(n, 2))
points = st.tuples(halves, halves) | st.sampled_from([(Fraction(-3, 5), Fraction(4, 5)), (0, 1), (-1, 0), (0, 0)])
MARGINS = {
    HalfPlane(): lambda x, y: -x,
    HalfPlane("-1/2"): lambda x, y: -x - Fraction(1, 2),
    Disc(): lambda x, y: 1 - x * x - y * y,
    Disc("3/2", -1): lambda x, y: Fraction(9, 4) - (x + 1) ** 2 - y * y,
    OutsideDisc(): lambda x, y: x * x + y * y - 1,
    Sector("3/5"): lambda x, y: -4 * x - 3 * abs(y),
    Sector("3/5") & Disc(2) & HalfPlane("-1/2"): lambda x, y: min(-4 * x - 3 * abs(y), 4 - x * x - y * y, -2 * x - 1),
}


def triple(count):
    return count.inside, count.boundary, count.outside


def planted(roots, real):
    roots = roots + [(x, -y) for x, y in roots if y and real]
    return roots, reduce(lambda p, root: p * (s - root[0] - root[1] * Poly("i")), roots, Poly(-2))


@settings(max_examples=200)
@given(st.lists(points, max_size=4), st.booleans(), st.sampled_from(list(MARGINS)))
def test_planted_roots_are_counted_exactly(roots, real, region):
    roots, p = planted(roots, real)
    margins = [MARGINS[region](*root) for root in roots]
    expected = (sum(m > 0 for m in margins), margins.count(0), sum(m < 0 for m in margins))
    assert triple(pl.count_roots(p, region)) == expected
    assert pl.is_stable(p, region) == (expected[0] == len(roots))
    trace = pl.explain(pl.is_stable, p, region)
    assert trace.verify()
    verdicts = [step.text for step in trace if step.text.startswith(("The polynomial is", "It is"))]
    assert all(text.startswith("The polynomial is stable") for text in verdicts) == trace.result


@settings(max_examples=300)
@given(
    st.lists(points, max_size=4).map(lambda roots: planted(roots, True)[1])
    | polys(st.integers(-1, 1), 9).filter(bool)
    | polys(gaussians, 3).filter(bool)
)
def test_the_tables_count_right_in_every_singular_case(p):
    assert pl.routh(p).count == pl.count_roots(p, "hurwitz")
    assert pl.jury(p).count == pl.count_roots(p, "schur")


@given(polys(integers, 6).filter(bool))
def test_counts_agree_with_sympy(p):
    factors = sympy.Poly(p.to_sympy(), sympy.Symbol("s")).sqf_list()[1]
    reals = [sympy.re(root) for factor, n in factors for root in factor.nroots(30, maxsteps=200) * n]
    expected = (
        sum(bool(x < -1e-20) for x in reals),
        sum(bool(abs(x) <= 1e-20) for x in reals),
        sum(bool(x > 1e-20) for x in reals),
    )
    assert triple(pl.count_roots(p)) == expected


def test_exact_verdicts():
    assert not pl.is_stable("(s^2+1)(s+1)")
    assert pl.is_stable("s^2 + 1e-30 s + 1")
    assert pl.is_stable("s^2 + 1e-300 s + 1")
    assert not pl.is_stable("s^2 - 1e-300 s + 1")
    assert triple(pl.count_roots("s^2 + s + 1", Sector("1/2"))) == (0, 2, 0)
    assert triple(pl.count_roots("z^10 + z^9 - z^7 - z^6 - z^5 - z^4 - z^3 + z + 1")) == (1, 8, 1)  # Lehmer's


def test_the_variable_sets_the_region():
    assert [pl.is_stable(x + Fraction(1, 2)) for x in (s, z, d)] == [True, True, False]
    assert [pl.is_stable(x + 2) for x in (s, z, d)] == [True, False, True]
    assert pl.is_stable(s - 2, "d")
    assert pl.is_stable(5)
    assert not pl.is_stable(0)


def test_a_fraction_is_judged_in_lowest_terms():
    assert pl.is_stable((s - 1) / (s**2 - 1))
    assert not pl.is_stable(1 / d)
    assert pl.is_stable((z - 2) / (z * (z - 2)))


@pytest.mark.parametrize(
    ("text", "column", "counts", "phrase"),
    [
        ("s^3 + 5s^2 + 4s + 30", (1, 5, -2, 30), (1, 0, 2), "2 changes of sign"),
        ("s^3 + s^2 + s + 1", (1, 1, 2, 1), (1, 2, 0), "row of zeros"),
        ("s^4 + s^3 + 2s^2 + 2s + 3", (1, 1, -3, 3, 3), (2, 0, 2), "starts with zero"),
    ],
)
def test_routh_tables(text, column, counts, phrase):
    table = pl.routh(text)
    assert (table.first_column, triple(table.count), table.verify()) == (column, counts, True)
    assert phrase in str(pl.explain(pl.routh, text))


def test_jury_table():
    table = pl.jury("2z^2 - 2z + 1")
    assert table.rows == ((2, -2, 1), (Fraction(3, 2), -1), (Fraction(5, 6),))
    assert "derivative" in str(pl.explain(pl.jury, "z^2 + z + 1"))
    assert "onto itself" in str(pl.explain(pl.jury, "z^2 + z - 1"))


def test_conditions_on_parameters():
    table = pl.routh(s**3 + 5 * s**2 + 4 * s + K)
    k = sympy.Symbol("k")
    assert sympy.And(*(c > 0 for c in table.conditions)).as_set() == sympy.Interval.open(0, 20)
    assert sympy.And(*(c > 0 for c in pl.jury(z**2 - z + K).conditions)).subs(k, sympy.Rational(1, 2))
    assert pl.routh(s**2 + K).conditions == pl.routh(s**2 - s + K).conditions == ()
    assert pl.routh(K * (s + 1)).count.is_stable


@given(polys(st.builds(lambda a, b: a + b * K, st.integers(0, 5), st.integers(-1, 1)), 3).filter(bool))
def test_conditions_agree_with_the_roots_at_sample_values(p):
    assert pl.routh(p).verify()
    assert pl.jury(p).verify()


@given(st.lists(st.tuples(halves, halves), max_size=3), st.sampled_from(list(MARGINS)))
def test_floats_agree_away_from_the_boundary(roots, region):
    _, p = planted([(x + Fraction(1, 7), y) for x, y in roots], True)
    assert pl.count_roots(p.numeric(), region) == pl.count_roots(p, region)
    assert pl.routh(p.numeric()).count == pl.routh(p).count
    assert pl.jury(p.numeric()).count == pl.jury(p).count


def test_floats_warn_at_the_boundary():
    with pytest.warns(pl.NumericalWarning, match=r"exact\(\)"):
        assert not pl.is_stable((s**2 + 0.3) * (s + 0.1))
    assert triple(pl.count_roots(s * (s + 1.0))) == (1, 1, 0)
    assert pl.is_stable(Poly.from_roots(-np.logspace(-5, 5, 6)))
    assert pl.is_stable((z - 0.99) ** 5)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: pl.is_stable(s + K), "routh"),
        (lambda: pl.is_stable(s, "left"), "region must be"),
        (lambda: pl.routh(0), "zero polynomial"),
        (lambda: Disc(0), "positive"),
        (lambda: Sector(1), "between 0 and 1"),
        (lambda: HalfPlane("i"), "real"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.PolylabError, match=message):
        action()


@pytest.mark.parametrize(
    "p",
    [
        "(s + 1)^2 (1e999 s + 1) + 29",
        "s ((s + 1)^2 (1e999 s + 1) - 29)",
        "(s^2 + 1)^2 (s + 2) + 1e-400",
        "(s^2 + 1)^2 - 1e-600",
        "(s + 1)^7 + 1e-900",
        "s^30 - 2(1e20 s - 1)^2",
        "(s - i)^2 (s + 3) + 1e-500",
    ],
)
def test_tight_clusters_are_told_apart_in_bounded_memory(p):
    count = pl.count_roots(p)
    assert count.inside + count.boundary + count.outside == pl.Poly(p).degree
    assert count == pl.routh(p).count


def test_each_region_is_put_into_plain_words():
    assert str(pl.count_roots("d + 2")) == "stable: the only root lies outside the unit circle"
    assert str(pl.explain(pl.is_stable, "d + 2").heading) == "Are all roots of d + 2 outside the unit circle?"
    assert str(pl.count_roots("d + 2", pl.OutsideDisc(3))) == "unstable: 1 root inside the circle of radius 3 about 0"
    both = pl.HalfPlane(-1) & pl.Disc(3)
    assert "Re < -1 and in the disc" in str(pl.count_roots("s + 2", both))
    assert "Re < -1 or outside the disc" in str(pl.count_roots("s + 4", both))


@pytest.mark.parametrize(
    ("p", "axis"), [("s^4 + s^3 - s^2 - s + 1", "no roots"), ("(s^4 + s^3 - s^2 - s + 1)(s^2 + 2)", "2 roots")]
)
def test_a_row_of_zeros_after_a_repair_claims_no_mirrored_roots(p, axis):
    trace = pl.explain(pl.routh, p)
    assert "mirror" not in str(trace) and "symmetric" not in str(trace)
    assert trace[-1].text.endswith(f"the signs leave {axis} on the axis.")
    assert trace.verify()
