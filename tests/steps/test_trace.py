import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import Poly, PolyMatrix, s
from polylab.files.course import PAGE
from polylab.notation import mathml
from polylab.notation.phrase import COLOURS, coloured, say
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


def test_steps_are_numbered_in_the_order_of_reading():
    trace = pl.explain(pl.decoupling, pl.SystemMatrix("[s^2, s; 0, s + 1]", "[s; 1]", "[1, 0]"))
    deep = pl.explain(pl.match_model, "(s + 3)/(s + 1)^2", "1/(s + 2)")
    for each in (trace, deep):
        numbers = [tuple(map(int, n.split("."))) for n in re.findall(r"\*\*Step ([\d.]+)\.\*\*", each.to_markdown())]
        assert numbers == sorted(set(numbers))
        assert all(number[:-1] in numbers for number in numbers if len(number) > 1)
    assert max(map(len, numbers)) > 2
    assert f"\n1. {trace[0].parts.heading}\n1.1. " in str(trace)


def test_a_step_shows_the_matrix_that_it_speaks_of():
    F = pl.RightFraction("[s^2, 1]", "[s^3 + s, s; s^2 + s + 1, 1]")
    (step,) = [step for step in pl.explain(pl.is_proper, F) if "to the numerator" in step.text]
    assert step.state["N"] == PolyMatrix("[0, 1]")
    assert pl.RightFraction(**step.state) == F
    coils = pl.SystemMatrix("[s + 1, 2s; 2s, 4s + 1]", "[1; 0]", "[0, 1]")
    (step,) = [step for step in pl.explain(pl.to_state_space, coils) if "to Q" in step.text]
    assert step.state["Q"] == PolyMatrix("[1; -2]")
    (step,) = [
        step for step in pl.explain(pl.structure_matrix, "[1/(s + 2), 1]", inputs=1) if "keep those" in step.text
    ]
    assert step.state["N"].shape == (1, 1)


@pytest.mark.parametrize(("name", "ink"), COLOURS.items())
def test_each_colour_is_legible_and_the_same_everywhere(name, ink):
    linear = [((channel / 255 + 0.055) / 1.055) ** 2.4 for channel in bytes.fromhex(ink[1:])]
    light = 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05
    assert min(1.05 / light, light / 0.056) >= 3  # the contrasts with white, and with JupyterLab's dark ground
    assert f".pl-{name} {{\n  --pl-hue: {ink.lower()};\n}}" in (PAGE / "styles/math.css").read_text(encoding="utf-8")
    assert f'class="pl-{name}"' in mathml.inline(coloured(s, list(COLOURS).index(name)))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex")
def test_a_coloured_trace_passes_pdflatex(tmp_path):
    body = pl.explain(pl.realize, "(s^4 + 2s^3 + 3s^2 + 4s + 5)/(s + 1)^6").to_latex()
    preamble = r"\documentclass{article}\usepackage{amsmath,xcolor}"
    (tmp_path / "trace.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}", encoding="utf-8")
    run = subprocess.run(["pdflatex", "-interaction=batchmode", "trace.tex"], cwd=tmp_path, timeout=120, check=False)
    assert run.returncode == 0
