"""The same examples with their numbers rounded to floats. The exact results, tested beside this, are the truth."""

import pytest

import polylab as pl
from benchmarks.reliability import is_close
from tests.literature.examples import examples
from tests.literature.test_systems import system_of
from tests.strategies import same_points


def both(function, *values):
    return function(*(x.numeric() for x in values)), function(*values)


@examples("zeros", "smith", "smith_mcmillan", "nullspace", "mfd", "hermite", "popov", "column_reduce")
def test_matrices(case):
    M = pl.PolyMatrix(case["P"]) if "P" in case else pl.RationalMatrix(case.get("G") or case["expected_G"])
    for function in (
        lambda A: A.rank(),
        pl.structure_at_infinity,
        pl.mcmillan_degree,
        lambda A: [pl.null_space(A, side).indices for side in ("left", "right")],
        lambda A: [sorted(pl.right_fraction(A).D.column_degrees), sorted(pl.left_fraction(A).D.row_degrees)],
    ):
        found, truth = both(function, M)
        assert found == truth
    assert same_points(*both(pl.zeros, M), 1e-7)
    assert same_points(*both(pl.poles, M), 1e-7)


@examples("hermite", "popov", "column_reduce", "smith")
def test_forms(case):
    P, by = pl.PolyMatrix(case["P"]), case.get("side", "column") + "s"
    for function in (lambda A: pl.hermite(A, by), lambda A: pl.popov(A, by), pl.smith):
        found, truth = both(function, P)
        assert found.verify()
        assert is_close(found.form, truth.form)


@examples("system_zeros", "minimal_realization")
def test_systems(case):
    system = system_of(case)
    for function in (pl.zeros, pl.poles, pl.transmission_zeros):
        assert same_points(*both(function, system), 1e-7)
    found, truth = both(pl.decoupling, system)
    assert all(is_close(getattr(found, name), getattr(truth, name)) for name in ("input", "output", "input_output"))
    assert pl.mcmillan_degree(system.numeric()) == pl.mcmillan_degree(system)


@examples("gcd")
def test_gcd(case):
    found = pl.approximate_gcd(*case["polys"])
    assert is_close(found.gcd, pl.Poly(case["gcd"]))
    assert found.residual < 1e-14


@examples("gcld", "diophantine")
def test_divisors_and_equations(case):
    A, B, C = (pl.PolyMatrix(case.get(name) or case.get(name.lower()) or case["B"]) for name in "ABC")
    found, truth = both(pl.gcld, A, B)
    assert found.verify()
    assert pl.are_equivalent(found.divisor, truth.divisor, "right")
    if case.get("solvable", True):
        assert all(map(is_close, *both(pl.solve_axbyc, A, B, C)))
    else:
        with pytest.raises(pl.NoSolution):
            pl.solve_axbyc(A.numeric(), B, C)
