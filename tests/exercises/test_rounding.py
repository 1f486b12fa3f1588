"""Rounded answers, tolerances, and irrational numbers."""

import re
import warnings
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab.coursework.assignment import load
from polylab.exercises.bank import KINDS, find, make_problem, wording_of
from polylab.exercises.feedback import correct, wrong
from polylab.exercises.nearness import simplest_between
from polylab.exercises.problem import Problem, number
from tests.exercises.corpus import NAMES, case

DIGITS = "right to the digits that you typed"
NUMBER = r"(?<![\w^./])(\d+)(?:/(\d+))?(?![\d^])"


@pytest.mark.parametrize(
    ("name", "right", "not_right"),
    [
        ("19-sample-a-lag", "4/(z-0.3333)", "4/(z-0.3334)"),
        ("19-sample-a-lag", "4/(z-0,33)", "4/(z-0.330)"),
        ("19-sample-a-lag", "1/(0.25z - 0.0833)", "1/(0.25z - 0.0840)"),
        ("19-deadbeat-by-hand", "q = 0.333, p = 1 + 0.667d", "q = 0.333, p = 1 + 0.666d"),
        ("07-bezout", "x = 0.13, y = 0.38 - 0.13s", "x = 0.14, y = 0.38 - 0.13s"),
        ("03-oscillator-note", "A = 29, w = 1.7e-1", "A = 29, w = 1.70e-1"),
        ("10-gains", "X = 1, Y = [7, 0.33*51]", "X = 1, Y = [7, 17.1]"),
        ("06-cancel", "0.33s/(s/3 - 1/3)", "0.35s/(s/3 - 1/3)"),
    ],
)
def test_the_typed_digits_decide(name, right, not_right):
    feedback = find(name).check(right)
    assert (feedback.verdict, DIGITS in feedback.message) == ("almost", True)
    feedback = find(name).check(not_right)
    assert feedback.verdict != "correct" and DIGITS not in feedback.message


@pytest.mark.parametrize(
    ("fields", "text"),
    [
        ({"kind": "roots", "of": "(3s + 1)(49s^2 + 4)"}, "-0.33, ±0.29i"),
        ({"kind": "roots", "of": "(3s - 1)(3s - 2)"}, "0.33 0.67"),
        ({"kind": "gcd", "a": "(3s + 1) s", "b": "9s^2 - 1"}, "s + 0.333"),
        ({"kind": "real_factors", "p": "9s^2 - 1"}, "(s + 0.33)(s - 0.33)"),
        ({"kind": "value", "answer": "1/15"}, "0.07"),
        ({"kind": "value", "answer": "123/997"}, "0.12"),
        ({"kind": "matrix", "answer": "[1/3, s; 0, 2/7]"}, "[0.33 s; 0 0.286]"),
        ({"kind": "null_space", "A": "[3, s]"}, "[0.33s; -1]"),
        ({"kind": "workbench", "goal": "reduced", "matrix": "[s, 3; s, 3]"}, "c1 -= 0.33s*c2"),
    ],
)
def test_rounding_in_other_kinds(fields, text):
    assert DIGITS in make_problem(fields).check(text).message


def nudged(text, factor):
    """With its last number that is neither zero nor an exponent multiplied."""
    last = [found for found in re.finditer(NUMBER, text) if int(found[1])][-1:]
    return [f"{text[: found.start()]}({found[0]}*{factor}){text[found.end() :]}" for found in last]


@pytest.mark.parametrize("name", NAMES)
def test_an_irrational_nudge_is_no_more_right_than_a_rational_one(name):
    problem = case(name).problem
    pairs = zip(nudged(problem.solution, "(1 + 1e-30 pi)"), nudged(problem.solution, "(1 + 3e-30)"), strict=True)
    with warnings.catch_warnings(action="error"):
        for irrational, rational in pairs:
            assert problem.check(irrational).verdict != "correct" or problem.check(rational).verdict == "correct"


@given(st.fractions(-50, 50, max_denominator=999).filter(bool), st.integers(-30, 30))
def test_the_tolerance_is_relative_and_sharp(answer, thousandths):
    problem = make_problem({"kind": "value", "answer": answer, "tolerance": "2%"})
    feedback = problem.check(str(answer * (1 + Fraction(thousandths, 1000))))
    assert (feedback.verdict == "correct") == (abs(thousandths) <= 20)


@given(st.fractions(-9, 9, max_denominator=60), st.fractions(0, 1, max_denominator=200))
def test_the_simplest_fraction(low, width):
    found = simplest_between(low, low + width)
    assert low <= found <= low + width
    assert not any(-(-low * bottom // 1) <= (low + width) * bottom for bottom in range(1, found.denominator))


@pytest.mark.parametrize(
    ("fields", "within", "beyond"),
    [
        ({"kind": "value", "answer": "4/(z - 1/3)", "variable": "z"}, "12.05/(3z - 1)", "4.04/(0.99z - 0.33)"),
        ({"kind": "value", "answer": "s^2 + 1"}, "s^2 + 1.01", "s^2 + 0.001s + 1"),
        ({"kind": "value", "answer": "sqrt(2)"}, "1.41", "1.43"),
        ({"kind": "value", "answer": {"L": "1/3", "U": 2}, "interval": "L < k < U"}, "0.333<k<2", "0.333<=k<2"),
        ({"kind": "roots", "of": "s^2 + s + 1"}, "-0.5 ± 0.87i", "-0.5 ± 0.9i"),
        ({"kind": "gcd", "a": "(3s + 1) s", "b": "9s^2 - 1"}, "2s + 0.67", "2s + 0.7"),
        ({"kind": "diophantine", "a": "3s", "b": "s + 3"}, "x = -0.111, y = 0.333", "x = -0.1, y = 0.333"),
        ({"kind": "matrix", "answer": "[1/3, s]"}, "[0.333, s]", "[0.3, s]"),
        ({"kind": "tune", "p": "s + 1 - k", "witness": {"k": "0.999"}}, "0.5", "1.001"),
    ],
)
def test_within_a_tolerance(fields, within, beyond):
    problem = make_problem({**fields, "tolerance": 0.01})
    assert problem.check(within).verdict == "correct"
    assert problem.check(beyond).verdict != "correct"


def test_too_few_digits_for_the_tolerance():
    feedback = make_problem({"kind": "value", "answer": "1/3", "tolerance": 0.001}).check("0.33")
    assert DIGITS in feedback.message and "within 0.1%" in feedback.message


def test_an_irrational_answer_can_be_given_exactly():
    with warnings.catch_warnings(action="error"):
        assert make_problem({"kind": "value", "answer": "sqrt(8)"}).check("2 sqrt(2)").verdict == "correct"
        roots = make_problem({"kind": "roots", "of": "s^2 - 2"})
        assert [roots.check(text).verdict for text in ("±sqrt(2)", "±1.41", "±2")] == ["correct", "almost", "wrong"]


@pytest.mark.parametrize("tolerance", [-0.1, 1, "5", "much", True, float("nan"), [0.1], 1e-20])
def test_a_tolerance_is_validated(tolerance):
    with pytest.raises(pl.InputError, match="tolerance is relative"):
        make_problem({"kind": "value", "answer": 1, "tolerance": tolerance})


def test_an_assignment_and_each_problem_may_have_a_tolerance_that_leaves_the_variants_alone(tmp_path):
    def variants(top, own):
        problems = [f'kind = "lq_weight"\n{own}', f'kind = "value"\nstatement = "?"\nanswer = "1/3"\n{own}']
        (tmp_path / "quiz.toml").write_text(f"seed = 1\n{top}\n" + "".join(f"[[problems]]\n{x}\n" for x in problems))
        assignment = load(tmp_path / "quiz.toml")
        return [assignment.variant(entry, "A") for entry in assignment.entries]

    def passes(variant):
        return variant.exercise.check(f"1.005 ({variant.exercise.problem.solution})").verdict == "correct"

    editions = [("", ""), ("tolerance = 0.01", ""), ("", 'tolerance = "1%"'), ("tolerance = 0.01", "tolerance = 0")]
    found = [variants(*edition) for edition in editions]
    assert [list(map(passes, each)) for each in found] == [[False] * 2, [True] * 2, [True] * 2, [False] * 2]
    assert len({tuple(variant.fingerprint for variant in each) for each in found}) == 1
    with pytest.raises(pl.InputError, match="problem 1: tolerance"):
        variants("", "tolerance = 2")


def test_a_plugin_keeps_a_field_of_its_own_by_that_name(monkeypatch):
    class Near(Problem):
        parts = {"": number}
        solution = "1"

        def __init__(self, tolerance):
            super().__init__()
            self.tolerance = tolerance

        def judge(self, x):
            return correct() if abs(x(0) - 1) <= self.tolerance else wrong("", "Too far.")

    monkeypatch.setitem(KINDS, "near", Near)
    problem = make_problem({"kind": "near", "tolerance": 5})
    assert [problem.check(text).verdict for text in ("6", "x = 3 + 3 = 6", "7")] == ["correct", "correct", "wrong"]
    assert "tolerance" not in wording_of("near")
