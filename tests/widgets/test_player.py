import re

import pytest

import polylab as pl
from polylab import s
from polylab.notation import mathml
from polylab.panels.parts import CopyButton
from tests.strategies import K
from tests.widgets.controls import click, control, enter, inside, shown

TRACES = [
    lambda: pl.explain(pl.diophantine, "s^2 - 1", "(s + 1)(s + 3)", "(s + 1)^3"),
    lambda: pl.explain(pl.diophantine, "s", "s^2", 1, method="sylvester"),
    lambda: pl.explain(pl.diophantine, 0, 0, 0, method="interpolation"),
    lambda: pl.explain(pl.gcd, s**2 - 1, K * s + pl.Poly("i")),
    lambda: pl.explain(pl.jury, "z^3 + z^2 - 1"),
    lambda: pl.explain(divmod, 0.3 * s**2, 7 * s + 1),
]


@pytest.mark.parametrize("make", TRACES)
def test_every_step_shows_and_every_prediction_can_be_made(make):
    trace = make()
    steps = [step for _, step, _ in trace.walk()]
    player = pl.widgets.player(trace, predict=True)
    enter(player, "Show the unimodular matrix", True)
    for index, step in enumerate(steps[1:], 1):
        if step.question:
            enter(player, "your prediction", "s^9")
            click(player, "Check")
            assert control(player, "step").value == index - 1
            enter(player, "your prediction", str(step.question.answer))
            click(player, "Check")
        else:
            click(player, "Next")
        assert control(player, "step").value == index
        assert mathml.sentence(step.reason) in shown(player)
        assert "\\" not in shown(player)
    click(player, "Next")
    click(player, "Back")
    assert control(player, "step").value == len(steps) - 2
    click(player, "First")
    assert control(player, "step").value == 0


def test_the_changed_row_is_lit_and_the_matrix_comes_on_request():
    trace = pl.explain(pl.extended_gcd, "s^2", "s + 1")
    player = pl.widgets.player(trace)
    click(player, "Next")
    first, second = shown(player).split("<mtr>")[1:]
    assert (first.count("pl-lit"), second.count("pl-lit")) == (3, 0)
    assert "r1 -= (s - 1)*r2" in shown(player)
    assert "<mi>U</mi>" not in shown(player)
    enter(player, "Show the unimodular matrix", True)
    assert "<mi>U</mi>" in shown(player)
    assert inside(player, CopyButton)[0].text == trace.to_latex()


@pytest.mark.parametrize(
    "text",
    [
        r"$\text{<img src=x onerror=alert(1)>}$",
        "<script>x</script>",
        r"$\href{javascript:x}{y}$",
        "![a](b) [c](javascript:x)",
        r"$\frac{<img}$",
    ],
)
def test_text_stays_text_in_html(text):
    html = mathml.from_markdown(text)
    assert not any(tag in html for tag in ("<img", "<script", 'href="javascript'))


def test_a_nested_trace_counts_all_its_steps():
    trace = pl.explain(pl.is_proper, pl.RightFraction("[s^2, 0]", "[s^3 + s, s; s^2 + s + 1, 1]"))
    assert f"Step 1.1 (1 of {len(list(trace.walk()))})" in shown(pl.widgets.player(trace))


def test_a_step_stands_beside_the_one_before_with_what_changed_ringed():
    player = pl.widgets.player(pl.explain(pl.hermite, "[s, s^2; 1, 1]"), beside=True)
    assert "Before" not in shown(player)
    click(player, "Next")
    before, after = shown(player).split("Before")[1].split("After")
    assert before.count("pl-changed") == after.count("pl-changed") == 2
    enter(player, "Beside the step before", False)
    assert "Before" not in shown(player)


def test_a_colour_can_be_followed_from_the_denominator_into_the_state_matrix():
    player = pl.widgets.player(pl.explain(pl.realize, pl.RightFraction("[1, s]", "[s^2 + 7, 1; 0, s^2 + 3s]")))
    views = []
    for index in range(control(player, "step").last + 1):
        enter(player, "step", index)
        views.append(re.sub("</?mrow>", "", shown(player)))
    assert any(
        "<msub><mi>D</mi><mi>l</mi></msub>" in view.partition("Before")[2]
        and "<mi>A</mi>" in view.partition("After")[2]
        for view in views
    )
