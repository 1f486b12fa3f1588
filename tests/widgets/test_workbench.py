import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab.exercises.bench import GOALS, Bench
from tests.strategies import K, any_matrix
from tests.widgets.controls import click, enter, shown, sweep

A = pl.PolyMatrix("[s^3 + s, s; s^2 + s + 1, 1]")


@pytest.mark.parametrize(
    ("text", "script"),
    [
        ("c2 -= s*c1", "c2 -= s*c1"),
        ("C2 = C2 − (s+1)C1", "c2 -= (s + 1)*c1"),
        ("c₂ ← c₂ + 2sc₁", "c2 += 2*s*c1"),
        ("col 1 += col 2 * s^2", "c1 += s^2*c2"),
        ("swap r1 and r2", "r1 <-> r2"),
        ("R2 ↔ R1; c1 /= -2", "r1 <-> r2; c1 *= -1/2"),
        ("r1 = 3r1 - r2/2, r2 *= 0,5", "r1 *= 3; r1 -= 1/2*r2; r2 *= 1/2"),
    ],
)
def test_typed_operations(text, script):
    bench, again = Bench(A, "smith"), Bench(A, "smith")
    bench.do(text)
    again.do(script)
    assert bench.script == script
    assert bench.matrix == again.matrix == bench.transform("rows") @ A @ bench.transform("columns")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c1 *= s", "not unimodular.*determinant"),
        ("c1 += s*c1", "not unimodular"),
        ("c1 /= s", "not a polynomial"),
        ("c1 -= c2/s", "not a polynomial"),
        ("c1 = c2", "wipes it out"),
        ("c1 += 1", "polynomial times one column"),
        ("c1 += c2^2", "polynomial times one column"),
        ("c1 -= r2", "cannot be mixed"),
        ("c3 *= 2", "from 1 to 2"),
        ("c1 <-> c1", "two different"),
        ("c1 *= 2; r1 <-> r2", "only column operations"),
        ("c1 += s^500 c2", "degree 60"),
        ("import os", "such as"),
    ],
)
def test_a_refused_operation_says_why_and_changes_nothing(text, message):
    bench = Bench(A, "hermite")
    with pytest.raises(pl.PolylabError, match=message):
        bench.do(text)
    assert bench.matrix == A


@given(any_matrix().filter(lambda M: all(M.shape)), st.sampled_from(list(GOALS)), st.booleans())
def test_hints_lead_to_the_goal_from_wherever_the_student_is(M, goal, by_rows):
    bench = Bench(M, goal, "rows" if by_rows and goal != "gcld" else None)
    if M.shape[bench.by == "columns"] > 1:
        bench.do("{0}1 += (s + 2) {0}2; {0}2 *= -3".format(bench.by[0]))
    for _ in range(200):
        if hint := bench.hint():
            bench.do(str(hint.operation))
    assert bench.is_done
    assert bench.trace().verify()
    if goal in ("hermite", "popov"):
        assert bench.matrix == getattr(pl, goal)(M, bench.by).form


def test_clicking_undoing_and_asking():
    widget = pl.widgets.workbench(A, "reduced")
    click(widget, "Next step?")
    assert "leading coefficient matrix" in shown(widget)
    assert "<code>" not in shown(widget)
    click(widget, "Next step?")
    assert "<code>c1 -= s^2*c2</code>" in shown(widget)
    enter(widget, "multiplier", "s^2")
    click(widget, "Apply")
    assert "Goal met" in shown(widget)
    assert [str(step.operation) for step in widget.trace if step.operation] == ["c1 -= s^2*c2"]
    click(widget, "Undo")
    assert (widget.matrix, widget.is_done) == (A, False)
    click(widget, "Redo")
    enter(widget, "operation", "c1 *= <b>")
    click(widget, "Apply")
    assert "Refused" in shown(widget)
    assert widget.is_done


@pytest.mark.parametrize("goal", GOALS)
def test_every_control(goal):
    widget = pl.widgets.workbench(pl.PolyMatrix([[pl.s + K], [K]]), goal)
    for _ in sweep(widget):
        assert widget.trace.verify()


def test_as_an_exercise_the_work_comes_back(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.toml").write_text(f'[a]\nstatement = ""\nkind = "workbench"\ngoal = "reduced"\nmatrix = "{A}"')
    box = pl.exercise("a", file="mine.toml")
    enter(box, "operation", "c1 -= s^2 c2")
    click(box, "Apply")
    again = pl.exercise("a", file="mine.toml")
    assert 'data-verdict="correct"' in shown(again)
    click(again, "Undo")
    assert 'data-verdict="correct"' not in shown(pl.exercise("a", file="mine.toml"))
