from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import Poly, PolyMatrix, s
from polylab.notation.phrase import say
from polylab.steps.facts import Facts
from polylab.steps.operations import AddMultiple, Scale, Swap
from polylab.steps.worksheet import accumulated
from tests.strategies import K, in_any_field, matrices, pairs, polys

A, B, C = "(s + 1)(s^2 + 2)", "(s + 1)(s + 3)", "(s + 1)^2"
CALLS = [
    (divmod, {}),
    (pl.lcm, {}),
    *((f, {"method": method}) for f in (pl.gcd, pl.extended_gcd) for method in (None, "sylvester")),
    *((pl.diophantine, {"c": C, "method": method}) for method in ("reductions", "sylvester", "interpolation")),
]


def test_the_lectures_three_row_operations():
    start = PolyMatrix("[1, s; 2, s^2]")
    assert Scale(0, Poly(3), by="rows").apply(start) == PolyMatrix("[3, 3s; 2, s^2]")
    assert Swap(0, 1, by="rows").apply(start) == PolyMatrix("[2, s^2; 1, s]")
    assert AddMultiple(0, 1, s, by="rows").apply(start) == PolyMatrix("[1 + 2s, s + s^3; 2, s^2]")


@given(matrices(3, 3), polys(), st.sampled_from(["rows", "columns"]))
def test_operations_accumulate_to_a_transform_and_its_inverse(matrix, p, by):
    operations = [AddMultiple(0, 2, p, by=by), Swap(0, 1, by=by), Scale(1, Poly(3), by=by), AddMultiple(2, 1, s, by=by)]
    U, inverse = accumulated(operations, 3, by), accumulated(operations, 3, by, inverse=True)
    after = matrix
    for operation in operations:
        after = operation.apply(after)
    assert after == (U @ matrix if by == "rows" else matrix @ U)
    assert U @ inverse == PolyMatrix.identity(3)


@pytest.mark.parametrize("floats", [False, True])
@pytest.mark.parametrize(("function", "options"), CALLS)
def test_every_step_says_what_and_why(function, options, floats):
    a, b = Poly(A).numeric() / 3 if floats else Poly(A), Poly(B)
    trace = pl.explain(function, a, b, **options)
    assert trace.verify()
    assert floats or trace.result == function(a, b, **options)
    for number, step, _ in trace.walk():
        assert step.action
        assert step.reason
        assert step.text in str(trace)
        assert f"({number}) " in trace.to_latex()
        assert f"**Step {number}.**" in trace.to_markdown()
        assert "\\" not in step.text


@given(in_any_field(pairs), st.sampled_from(CALLS))
def test_traces_verify_in_every_field(pair, call):
    function, options = call
    if function is not divmod or pair[1]:
        assert pl.explain(function, *pair, **options).verify()


def test_verify_catches_a_wrong_step():
    trace = pl.explain(pl.diophantine, A, B, C)
    for index, step in enumerate(trace):
        if isinstance(step.state, PolyMatrix):
            wrong = step.state * 2
        elif "x" in step.state:
            wrong = Facts(**{**step.state, "x": step.state["x"] + 1})
        else:
            continue
        assert not replace(trace, steps=(*trace[:index], replace(step, state=wrong), *trace[index + 1 :])).verify()


def test_the_accumulated_matrix_takes_the_start_to_each_state():
    trace = pl.explain(pl.gcd, A, B)
    moves = [step for step in trace if step.operation]
    assert len(moves) >= 3
    assert all(step.transforms["U"] @ trace[0].state == step.state for step in moves)


@pytest.mark.parametrize("method", ["reductions", "sylvester", "interpolation"])
def test_an_unsolvable_equation_ends_at_the_obstacle(method):
    trace = pl.explain(pl.diophantine, A, B, "s", method=method)
    assert trace.result is None
    assert trace.obstacle == "gcd(a, b) = s + 1 does not divide c"
    assert trace.obstacle in trace[-1].text
    assert trace.verify()


def test_a_composite_algorithm_nests_its_parts():
    nested = [step.parts for step in pl.explain(pl.diophantine, A, B, C) if step.parts]
    assert str(nested[0].heading) == "Divide s^2 + 2*s + 1 by s + 1."


def test_an_assumption_is_stated_once_at_the_step_that_makes_it():
    trace = pl.explain(pl.gcd, s**2 - 1, K * s + 1)
    assert [step.assumptions for step in trace if step.assumptions] == [(K,), (K - 1, K + 1)]
    assert "assumes k ≠ 0" in trace[1].text


def test_a_trace_too_long_to_read_says_so():
    with pytest.raises(pl.LimitExceeded, match=r"too long to read.*Call divmod"):
        pl.explain(divmod, s**30, s + 1, max_steps=10)


def test_text_stays_text():
    phrase = say("{} is ${}$", r"<b>$\input{x}_", s)
    assert phrase.to_latex() == r"\textless{}b\textgreater{}\$\textbackslash{}input\{x\}\_ is $s$"
    assert "<" not in phrase.to_markdown()
    assert phrase.to_markdown().count("$") == 2


def test_explain_errors():
    with pytest.raises(pl.InputError, match=r"there is one for .*diophantine"):
        pl.explain(print, 1)
    with pytest.raises(pl.InputError, match="function first"):
        pl.explain(pl.gcd(A, B))
