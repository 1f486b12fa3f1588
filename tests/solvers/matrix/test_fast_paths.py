"""The methods for rational coefficients against those for any field, on matrices larger than the other tests'."""

import os
import signal
import subprocess
import sys
import time

import pytest
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import s
from polylab.algebra.kernels import apart, kronecker
from polylab.algebra.kernels.elimination import fraction_free
from polylab.algebra.matrices.determinants import cramer
from polylab.exact import forms, interleaved
from tests.strategies import integers, matrices, planted, polys, rationals, unimodular

sparse = st.sampled_from([0, 0, 0, 1, -1])
extreme = st.sampled_from([0, 127, -128, 255, 256, -(2**64), 2**64 - 1, 10**40])
kinds = st.sampled_from([integers, rationals, sparse, extreme])
sizes = st.integers(0, 5)
squares = st.tuples(sizes, kinds).flatmap(lambda t: matrices(t[0], *t))
shapes = st.tuples(sizes, sizes, kinds).flatmap(lambda t: matrices(*t))
structured = st.sampled_from([integers, rationals]).flatmap(lambda kind: planted(kind, 5)).map(lambda pair: pair[0])


@given(
    st.integers(1, 5).flatmap(
        lambda n: st.lists(
            st.lists(st.lists(integers | extreme, max_size=4), min_size=n, max_size=n), min_size=n, max_size=n
        )
    )
)
def test_a_packed_determinant_is_that_of_elimination(lists):
    rows = [[fmpz_poly(entry) for entry in row] for row in lists]
    found = fraction_free(rows, fmpz_poly([1]), len(rows))
    assert kronecker.determinant(rows) == found.minor * found.sign * (len(found.pivot_columns) == len(rows))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_packed_determinant_that_reaches_its_bound(sign):
    for value in (sign * (2**bits + offset) for bits in range(34) for offset in (-1, 0, 1)):
        assert pl.PolyMatrix.diagonal([value * s, s, 1, s**2]).det() == value * s**4


@given(squares)
def test_a_determinant_that_is_too_large_to_pack_is_the_same(A):
    packed = A.det()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kronecker, "_LARGEST", 0)
        assert A.det() == packed


@given(squares, st.data())
def test_cramers_rule_with_fractions_on_the_right(A, data):
    B = data.draw(matrices(A.shape[0], 2, rationals))
    if (solved := cramer(A, B)) is None:
        assert not A.det()
    else:
        assert solved[0] == A.det()
        assert A @ solved[1] == B * A.det()


@given(shapes | structured)
def test_interleaved_columns_give_the_same_popov_form(A):
    expected = forms._popov_over_any_field(A)
    assert interleaved.popov(A) == expected
    assert forms._popov_over_any_field(weak := interleaved.weak_popov(A)) == expected
    assert weak.column_degrees == expected.column_degrees


@given(
    st.integers(0, 5).flatmap(lambda n: st.tuples(kinds.flatmap(lambda k: matrices(n, n, k)), unimodular(n, steps=6)))
)
def test_the_transform_that_rides_along_is_the_only_one(pair):
    for A in (pair[0], pair[1], pair[0] @ pair[1]):
        if A.det():
            assert A @ interleaved.popov_transform(A) == forms._popov_over_any_field(A)


@given(st.lists(st.integers(0, 11), min_size=1, max_size=4), st.data())
def test_a_planted_hermite_form_with_pivots_of_any_degrees(degrees, data):
    lower = [[data.draw(polys(rationals, k - 1)) for _ in range(i + 1)] for i, k in enumerate(degrees)]
    rows = [
        [*row[:-1], row[-1] + s**k, *[0] * (len(degrees) - len(row))] for row, k in zip(lower, degrees, strict=True)
    ]
    H = pl.PolyMatrix(rows)
    A = H @ data.draw(unimodular(len(degrees)))
    assert forms.hermite(A) == forms._hermite_from_popov(forms.popov(A)) == H


@given(squares | shapes | structured)
def test_the_hermite_form_is_the_same_without_the_adjugate(A):
    found = forms.hermite(A)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(forms, "_hermite_from_adjugate", lambda _: None)
        assert forms.hermite(A) == found


@pytest.mark.parametrize(
    ("text", "applies"),
    [
        ("[s, s + 1; 1, s]", True),
        ("[1, 0; s, 1]", True),
        ("[z^2/3]", True),
        ("[0, 1; s, 0]", True),  # the last row of the adjugate fails, and a mixture of rows serves
        ("[s, 0; 0, 1]", False),
        ("[s, 0; 0, s]", False),
        ("[s, s; 1, 1]", False),
    ],
)
def test_where_the_adjugate_gives_the_hermite_form(text, applies):
    expected = pl.hermite(text, method="operations").form
    assert forms._hermite_from_adjugate(pl.PolyMatrix(text)) == (expected if applies else None)


CALLS = [
    lambda: pl.null_space("[s^2/3, s + 1, 2; 1, s, s - 1/2]").basis,
    lambda: pl.hermite("[z/2, z + 1; 1, z]").form,
    lambda: pl.diophantine("s^2/3 + 1", "s + 2", "s^3").y,
    lambda: pl.zeros("s^3 + i s + 1").tolist(),
    lambda: pl.is_stable("s^3 + 2s^2 + 2s + 1", pl.Sector(0.25)),
]


@pytest.mark.parametrize("call", CALLS)
def test_a_call_made_apart_gives_the_same(call, monkeypatch):
    expected, run, outcomes = call(), subprocess.run, []
    monkeypatch.setattr(apart, "LONG", 0)
    monkeypatch.setattr(
        subprocess, "run", lambda *args, **options: outcomes.append(run(*args, **options)) or outcomes[-1]
    )
    assert call() == expected
    assert {done.returncode for done in outcomes} == {0}


def test_a_call_made_apart_raises_its_error_here():
    with pytest.raises(pl.PolylabError, match="zero polynomial"):
        apart.call(apart.LONG, divmod, s, 0 * s)


def test_a_call_is_made_here_if_no_process_can_start(monkeypatch, tmp_path):
    assert apart.call(apart.LONG, os.getpid) != os.getpid()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert apart.call(apart.LONG, os.getpid) == os.getpid()


@pytest.mark.skipif(os.name != "posix", reason="uses a timer signal")
def test_an_interrupt_leaves_no_process_behind(monkeypatch):
    started, communicate = [], subprocess.Popen.communicate

    def interrupted(process, *args, **options):
        started.append(process)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        return communicate(process, *args, **options)

    monkeypatch.setattr(subprocess.Popen, "communicate", interrupted)
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            apart.call(apart.LONG, time.sleep, 600)
    finally:
        signal.signal(signal.SIGALRM, before)
    assert started[0].wait(60) == -signal.SIGKILL
