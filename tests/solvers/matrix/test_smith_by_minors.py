"""The Smith form from minors, against its definition and against elementary operations."""

import random
from dataclasses import replace
from functools import reduce
from itertools import chain, combinations, pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy.polys.matrices import DomainMatrix

import polylab as pl
from benchmarks.matrices import process
from polylab import PolyMatrix, s
from polylab.algebra.matrices.forms import diagonal
from polylab.exact import forms, smith
from polylab.results.later import Later
from tests.strategies import integers, matrices, planted, rationals

sparse = st.sampled_from([0, 0, 0, 1, -1])
sizes = st.integers(1, 4)
shapes = st.tuples(sizes, sizes, st.sampled_from([integers, rationals, sparse])).flatmap(lambda t: matrices(*t))
structured = st.sampled_from([integers, rationals]).flatmap(lambda kind: planted(kind, 5)).map(lambda pair: pair[0])


@given(shapes | structured)
def test_the_form_is_that_of_elementary_operations_and_the_transforms_give_it(A):
    expected = forms.smith_stages(A)[-1][1]
    assert smith.invariant_factors(A) == [entry for entry in diagonal(expected) if entry]
    if A:
        L, R = smith.transforms(A)
        assert expected == L @ A @ R
        assert L.det().degree == R.det().degree == 0


def test_a_mixture_that_does_not_tell_is_drawn_again(monkeypatch):
    mixers = smith._mixers
    monkeypatch.setattr(smith, "_mixers", lambda size, seed: chain([PolyMatrix.identity(size)], mixers(size, seed)))
    # Unmixed, the first pivot of one is zero, and that of the other has a root that not all entries have.
    for A in (PolyMatrix("[0, s; s + 1, 0]"), PolyMatrix("[s, 0; 0, s + 1; 0, 0]")):
        L, R = smith.transforms(A)
        assert diagonal(L @ A @ R) == smith.invariant_factors(A) == [1, s**2 + s]


def determinantal_divisors(N):
    """By the definition, in sympy."""
    M = DomainMatrix.from_Matrix(N.to_sympy())
    for size in range(1, min(N.shape) + 1):
        places = product(*(combinations(range(count), size) for count in N.shape))
        common = reduce(M.domain.gcd, (M.extract(list(rows), list(columns)).det() for rows, columns in places))
        if common:
            yield pl.Poly(M.domain.to_sympy(common)).monic()


@pytest.mark.parametrize("model", [(3, 3, 6, None), (3, 4, 6, 2), (4, 3, 5, 3), (3, 3, 3, None)], ids=str)
def test_a_process_model_has_the_form_that_its_minors_give(model):
    G = process(random.Random(1), *model)
    common, N = G._over_one_denominator()
    divisors = [pl.Poly(1), *determinantal_divisors(N)]
    expected = tuple((after // before) / common for before, after in pairwise(divisors))
    assert pl.smith_mcmillan(G).invariant_factors == expected


@pytest.mark.parametrize("lags", [None, 3])
@pytest.mark.parametrize("model", [(4, 4, 9), (4, 4, 5), (3, 5, 8), (5, 3, 8), (5, 5, 9)], ids=str)
def test_process_models_of_any_pattern(model, lags):
    for seed in range(3):
        G = process(random.Random(seed), *model, lags)
        found = pl.smith_mcmillan(G)
        assert found.verify()
        assert len(found.invariant_factors) == G.rank()
        assert sum(h.denominator.degree for h in found.invariant_factors) == pl.minimal_realization(G).order


@pytest.mark.parametrize(
    ("matrix", "left", "right", "form"),
    [
        ("[1, 0; 0, s]", "[1, 0; 0, s]", "[1, 0; 0, 1]", "[1, 0; 0, s^2]"),
        ("[1, 0; 0, s]", "[1, 0; 0, 1]", "[1, 0; 0, 0]", "[1, 0; 0, 0]"),
        ("[s, s + 1]", "[1]", "[1, s + 1; 0, -s]", "[s, 0]"),
        ("[s, s + 1]", "[1]", "[-1, s^2 + s; 1, -s^2]", "[1, 0]"),
        ("[s, s + 1]", "[1]", "[-1, 0; 1, 0]", "[1, 0]"),
        ("[1, s; s, s^2]", "[1, 0; -s^2, s]", "[1, -s; 0, 1]", "[1, 0; 0, 0]"),
        ("[0]", "[s]", "[1]", "[0]"),
    ],
)
def test_verify_refuses_transforms_that_fit_but_are_not_unimodular(matrix, left, right, form):
    A, L, R, S = map(PolyMatrix, (matrix, left, right, form))
    wrong = replace(pl.smith(A), form=S, _transforms=Later(tuple, (L, R)))
    assert wrong.residual == 0
    assert not wrong.verify()


def test_verify_ties_the_rational_form_to_its_matrix():
    found = pl.smith_mcmillan("[1/s, 1; 0, 1/(s + 1)]")
    assert not replace(found, form=found.form / s).verify()
    assert not replace(found, matrix=found.matrix.T).verify()
