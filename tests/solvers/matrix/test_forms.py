from math import prod

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy.matrices.normalforms import invariant_factors

import polylab as pl
from polylab import s
from polylab.steps.worksheet import Worksheet
from tests.strategies import K, S, any_matrix, matrices, planted, planted_in_any_field, traced, unimodular

sides = st.sampled_from(["columns", "rows"])


@pytest.mark.parametrize(("function", "check"), [(pl.hermite, pl.is_hermite), (pl.popov, pl.is_popov)])
@given(any_matrix(), sides, st.data())
def test_canonical_forms_agree_both_ways_and_for_equivalent_matrices(function, check, A, by, data):
    fast = function(A, by)
    assert fast.verify()
    assert check(fast.form, by)
    assert fast.rank == A.rank()
    assert traced(function, A, by).form == fast.form
    U = data.draw(unimodular(A.shape[by == "columns"]))
    other = A @ U if by == "columns" else U @ A
    assert function(other, by).form == fast.form
    assert pl.are_equivalent(A, other, "right" if by == "columns" else "left")


@given(any_matrix(), sides)
def test_reduced_and_echelon_forms(A, by):
    reduce = pl.column_reduce if by == "columns" else pl.row_reduce
    results = [reduce(A), traced(reduce, A), pl.compress(A, by), pl.popov(A, by)]
    assert all(found.verify() and pl.is_reduced(found.form, by) for found in results)
    assert len({tuple(sorted(getattr(found.form, f"{by[:-1]}_degrees"))) for found in results}) == 1
    assert all(
        found.verify() and pl.is_echelon(found.form, by) for found in (pl.echelon(A, by), traced(pl.echelon, A, by))
    )


@given(planted_in_any_field())
def test_planted_invariant_factors_and_zeros(case):
    A, factors = case
    for found in (pl.smith(A), traced(pl.smith, A)):
        assert list(found.invariant_factors) == factors
        assert found.verify()
    assert pl.zero_polynomial(A) == traced(pl.zero_polynomial, A) == prod(factors)
    assert pl.is_unimodular(A) == traced(pl.is_unimodular, A) == (A.shape == (len(factors),) * 2 and prod(factors) == 1)


@given(st.tuples(st.integers(1, 3), st.integers(1, 3)).flatmap(lambda shape: matrices(*shape, degree=1)))
def test_smith_against_sympy(A):
    theirs = invariant_factors((A * s).to_sympy(), domain=sympy.QQ[S])
    assert list(pl.smith(A * s).invariant_factors) == [pl.Poly(p).monic() for p in theirs if p]


@given(planted(), st.sampled_from([s, s * (s + 1), (s**2 + 1) ** 2]))
def test_smith_mcmillan(case, denominator):
    A, factors = case
    G = pl.RationalMatrix(A) / denominator
    for found in (pl.smith_mcmillan(G), traced(pl.smith_mcmillan, G)):
        assert found.verify()
        assert list(found.invariant_factors) == [factor / denominator for factor in factors]
    assert pl.pole_polynomial(G) == pl.right_fraction(G).D.det().monic()


@given(any_matrix())
def test_traces_of_the_methods(A):
    assert traced(A.rank) == A.rank()
    assert traced(pl.independent_columns, A) == pl.independent_columns(A)
    assert traced(pl.reverse_columns, A) == A[:, ::-1]
    square = A[: min(A.shape), : min(A.shape)]
    for M in (square, pl.RationalMatrix(square) / (s + 1)):
        assert (traced(M.det), traced(M.adjugate)) == (M.det(), M.adjugate())
        assert not M.det() or traced(M.inverse) == M.inverse()


def test_plain_calls_run_no_elementary_operation(monkeypatch):
    monkeypatch.delattr(Worksheet, "apply")
    A, B = pl.PolyMatrix("[s^2, s + 1, 1; s^3, s^2, 2s]"), pl.PolyMatrix("[s^2, s^3; 1, s + 1]")
    for function in (pl.column_reduce, pl.echelon, pl.hermite, pl.popov, pl.smith, pl.smith_mcmillan, pl.null_space):
        assert function(A).verify()
    for function in (pl.gcld, pl.solve_axb, pl.solve_rational, pl.left_divide):
        assert function(A, B if function is pl.left_divide else A).verify()
    assert pl.left_fraction(pl.RightFraction(A.T, B)).is_coprime()


def test_a_transform_is_computed_only_on_request():
    found = pl.hermite("[s, 1; 2, s]")
    assert "transform" not in vars(found)
    assert found.transform @ found.inverse == pl.PolyMatrix.identity(2)


def test_assumptions_are_stated():
    for function in (pl.hermite, pl.popov, pl.smith):
        trace = pl.explain(function, pl.PolyMatrix([[s, s + K], [s, s]]))
        assert K in [value for step in trace for value in step.assumptions]


@pytest.mark.parametrize(
    ("check", "text"),
    [
        (pl.is_echelon, "[0, 1; 1, 0]"),
        (pl.is_echelon, "[0, 1]"),
        (pl.is_hermite, "[2s]"),
        (pl.is_popov, "[s, 0; 0, 1]"),
        (pl.is_popov, "[s, s; 0, s]"),
        (pl.is_smith, "[0, 0; 0, 1]"),
        (pl.is_smith, "[1, 1]"),
        (pl.is_reduced, "[s, 1]"),
    ],
)
def test_what_is_not_in_a_form(check, text):
    assert check(text) is traced(check, text) is False


def test_a_long_trace_offers_the_plain_call():
    A = pl.PolyMatrix(
        [[(s + i) ** 3 * j + (s - j) ** 2 + s * (i * j % 5) * (i - j) ** 4 for i in range(7)] for j in range(7)]
    )
    with pytest.raises(pl.LimitExceeded, match=r"too long to read.*hermite\(…\) itself"):
        pl.explain(pl.hermite, A + pl.PolyMatrix.identity(7) * s**4)
