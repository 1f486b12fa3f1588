import pytest

import polylab as pl
from polylab.solvers.structure import orders_at_infinity
from tests.literature.examples import examples
from tests.strategies import same_points

both_ways = pytest.mark.parametrize("method", [None, "operations"])


def rows(M):
    return sorted(str(row) for row in pl.PolyMatrix(M).tolist() if any(row))


@examples("zeros", "smith", "smith_mcmillan", "nullspace", "mfd")
def test_structure(case):
    M = pl.PolyMatrix(case["P"]) if "P" in case else pl.RationalMatrix(case.get("G") or case["expected_G"])
    orders = orders_at_infinity(M, None)
    found = {
        "rank": M.rank(),
        "zero_polynomial": pl.zero_polynomial(M),
        "pole_polynomial": pl.pole_polynomial(M),
        "infinite_zero_orders": [n for n in orders if n > 0],
        "infinite_pole_orders": sorted(-n for n in orders if n < 0),
        "right_minimal_indices": list(pl.null_space(M).indices),
        "left_minimal_indices": list(pl.null_space(M, "left").indices),
        "mcmillan_degree": pl.pole_polynomial(M).degree + pl.poles_at_infinity(M),
        "right_denominator_column_degrees": list(pl.right_fraction(M).D.column_degrees),
        "left_denominator_row_degrees": list(pl.left_fraction(M).D.row_degrees),
    }
    for name in found.keys() & case.keys():
        assert found[name] == (pl.Poly(case[name]) if name.endswith("polynomial") else case[name]), name
    if factors := case.get("invariant_factors") or case.get("smith_mcmillan"):
        form = pl.smith(M) if "P" in case else pl.smith_mcmillan(M)
        assert form.verify()
        assert list(form.invariant_factors) == list(map(pl.PolyFraction, factors))
    if "finite_zeros" in case:
        assert same_points(pl.zeros(M), [pl.Poly(zero)(0.0) for zero in case["finite_zeros"]], 1e-14)
    assert pl.transfer(pl.left_fraction(M)) == pl.RationalMatrix(case.get("expected_G", M))


@both_ways
@examples("hermite", "popov")
def test_canonical_forms(case, method):
    name, by = "hermite" if "hermite" in case else "popov", case["side"] + "s"
    found = getattr(pl, name)(case["P"], by, method=method)
    assert found.verify()
    assert rows(found.form) == rows(case[name])


@both_ways
@examples("column_reduce")
def test_column_reduction(case, method):
    found = pl.column_reduce(case["P"], method=method)
    assert found.verify()
    assert sorted(found.form.column_degrees) == case["column_degrees"]
    assert found.form.det().monic() == pl.Poly(case["determinant"]).monic()


@both_ways
@examples("gcld")
def test_common_divisor(case, method):
    assert pl.are_equivalent(pl.gcld(case["A"], case["B"], method=method).divisor, case["divisor"], "right")


@pytest.mark.parametrize("method", [None, "operations", "sylvester"])
@examples("diophantine")
def test_equations(case, method):
    data = [case.get(name) or case[name.lower()] for name in "ABC"]
    for minimal in "xy":
        if case["solvable"]:
            solution = pl.solve_axbyc(*data, minimal, method=method)
            assert list(solution) == list(map(pl.PolyMatrix, case[f"min_degree_{minimal}"]))
        else:
            with pytest.raises(pl.NoSolution, match="not a left divisor of C"):
                pl.solve_axbyc(*data, minimal, method=method)


D = pl.PolyMatrix("[-s^3 - 2s^2 + 1, -(s + 1)^2; (s + 2)^2 (s + 1), 0]")


@both_ways
def test_henrion_and_sebek_forms(method):
    hermite, popov = pl.hermite(D, method=method), pl.popov(D, method=method)
    assert hermite.form == pl.PolyMatrix("[s + 1, 0; (s + 2)^2 (s + 1), (s + 2)^2 (s + 1)^2]")
    assert hermite.transform == pl.PolyMatrix("[1, s + 1; -s, -s^2 - s + 1]")
    assert popov.form == pl.PolyMatrix("[(s + 1)^2, s + 1; 0, (s + 2)^2 (s + 1)]")
    assert popov.transform == pl.PolyMatrix("[0, 1; -1, -s]")


def test_henrion_and_sebek_fractions():
    right = pl.RightFraction("[-s^2, -s; 0, -s]", D)
    printed = pl.LeftFraction("[s^3 + 2s^2 - 1, s + 1; -5s^2 - 13s - 8, (s + 1)(s + 4)]", "[s^2, 0; -4s, s]")
    assert printed == right
    assert pl.are_equivalent(pl.left_fraction(right).D, printed.D, "left")
    unreduced = "[s^3 + s, s; s^2 + s + 1, 1]"
    assert pl.column_reduce(unreduced, method="operations").transform == pl.PolyMatrix("[1, 0; -s^2, 1]")
    assert pl.is_proper(pl.RightFraction("[2s^2 + 1, 2]", unreduced), strictly=True)
    assert not pl.is_proper(pl.RightFraction("[s^2, 0]", unreduced))
    network = pl.LeftFraction("[1, -L s; C s, 1 + R C s]", "[0; C*s]", parameters="R L C")
    expected = pl.RationalMatrix("[L*C*s^2; C*s]", parameters="L C") / network.D.det()
    assert pl.transfer(pl.right_fraction(network)) == expected
