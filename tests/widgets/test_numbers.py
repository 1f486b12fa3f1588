"""Numbers as the reader sees them."""

import html
import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab.notation import mathml
from polylab.notation.decimals import decimal_text
from polylab.notation.phrase import formula
from tests.widgets.controls import click, enter, explorer, reading, shown, slide, turn

W = pl.widgets


@given(st.integers(-(10**30), 10**30), st.integers(1, 10**30))
def test_a_decimal_is_right_to_four_digits(top, bottom):
    exact = Fraction(top, bottom)
    assert abs(Fraction(decimal_text(top, bottom)) - exact) <= abs(exact) / 2000


def test_decimals_are_shown_and_the_fractions_are_kept():
    widget = W.synthesis("1/(s (s + 1)(s + 4))", "(s + w)^5", {"w": (2, 8)})
    turn(widget, "w", "13/2")
    assert "<mn>7801</mn>" in shown(widget)
    assert "124821" not in shown(widget)
    assert "<mn>124821</mn>" in shown(widget, exact=True)
    turn(widget, "w", "0.368")
    assert (reading(widget, "w")["decimal"], reading(widget, "w")["exact"]) == ("0.368", "46/125")


def test_an_answer_in_decimals_is_read_back_in_decimals(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    box = pl.exercise("00-first-answer")
    enter(box, "your answer", "s + 0.368")
    click(box, "Check")
    assert "<mn>0.368</mn>" in shown(box)
    assert "<mn>125</mn>" not in shown(box)


@pytest.mark.parametrize(
    "make",
    [
        lambda: W.sampling_period("10/(s (s + 2))"),
        lambda: W.sampling_period("1/(s^2 + 1)"),
        lambda: W.lq_weight("1/(s^2 + 4)"),
        lambda: W.lqg_weights("1/s^2"),
        lambda: W.coefficients("(s^2 + 2)(s^2 + k)"),
        lambda: W.coefficients("z^4 + k z^2 + 1", {"k": (-2, 2)}),
        lambda: W.modes("[s^2 + k, -4; -4, s^2 + 5]"),
        lambda: W.rank_map("[s^2 + k, -4; -4, s^2 + 5]"),
        lambda: W.mobius("s^2 + 2", "(1 + s)/(1 - s)"),
        lambda: W.value_set(pl.kharitonov("s^2 + s + 1", "s^2 + 2s + 2")),
    ],
)
def test_no_round_off_is_shown(make):
    widget = make()
    panel = explorer(widget)
    for _ in slide(panel, 11):
        readings = [line for plot in panel.drawn.frame["plots"] for spot in plot["spots"] for line in spot[4]]
        assert not re.search(
            r"\de[-−][1-9]\d|<mo[^>]*>−</mo><mn>[1-9]\d</mn></mrow></msup>", shown(widget) + str(readings)
        )


@given(st.lists(st.fractions(-1000, 1000, max_denominator=50), max_size=5))
def test_a_formula_from_a_pattern_is_what_the_converter_gives(coefficients):
    latex = pl.Poly.from_coefficients(coefficients)._printed().signed().latex
    assert re.sub("</?mrow>", "", mathml.inline(latex)) == re.sub(
        "</?mrow>", "", f"<math>{mathml._converted(latex)}</math>"
    )


def test_a_long_formula_can_break_after_its_outermost_signs_only():
    fraction = pl.PolyFraction("(s^2 + 1)/(s^3 + 2s + 1)")
    page = mathml.to_html(formula(r"G = {},\quad p = {}", fraction, pl.Poly("s^2 - 7s + 1")))
    pieces = [html.unescape(re.sub("<.*?>", "", piece)).strip() for piece in page.split("</math>")[:-1]]
    assert pieces == ["G=", "s2+1s3+2s+1,", "p=", "s2−", "7s+", "1"]


def test_a_small_change_to_a_round_number_is_not_rounded_away():
    assert decimal_text(2100000001, 10**7) == "210.0000001"
    assert decimal_text(2123456701, 10**7) == "212.3"
