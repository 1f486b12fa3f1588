"""An answer is taken for what it says: no label, chain, tolerance or calculation earns a mark that it should not."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from polylab.errors import InputError
from polylab.exercises.bank import find, make_problem
from tests.exercises.corpus import case

WORK = "Now work it out"
CASES = [
    # Equations between signals.
    ("20-lqg-by-hand", "(s+5)y=6u", "wrong", ""),
    ("20-lqg-by-hand", "(s+5)u=-6y", "correct", ""),
    ("20-lqg-by-hand", "u=-6/(s+5) y", "correct", ""),
    ("20-lqg-by-hand", "u'+5u=-6y", "correct", ""),
    ("01-place-by-hand", "(s+3)u=(3s+1)(r-y)", "correct", ""),
    ("01-place-by-hand", "(s+3)u=(3s+1)(y-r)", "wrong", ""),
    ("01-place-by-hand", "(s+3)u=(3s+1)(r+y)", "unreadable", "r - y"),
    ("19-sample-a-lag", "dy/dt=y/3+4u", "unreadable", "no derivatives"),
    ("19-sample-a-lag", "y'=y/3+4u", "unreadable", "no derivatives"),
    ("19-deadbeat-by-hand", "3u'+2u=e'", "unreadable", "no derivatives"),
    ("19-sample-a-lag", "y_{k+1}=y_k/3+4u_k", "correct", ""),
    ("19-deadbeat-by-hand", "3u_k+2u_{k-1}=e_k", "correct", ""),
    # Labels and units.
    ("20-a-norm", "||G||=9", "unreadable", "not what is asked for"),
    ("20-a-norm", "‖H‖₂² = 36/4 = 9", "correct", ""),
    ("00-best-screw", "sqrt(c) = 12/2 = 6", "unreadable", "not what is asked for"),
    ("00-best-screw", "|c| = 6", "unreadable", ""),
    ("00-first-answer", "det(sI-A)=s^2+5s+4", "correct", ""),
    ("03-oscillator-note", "A=29, ω²=1/6", "correct", ""),
    ("03-oscillator-note", "A=29, ω=1/6", "unreadable", ""),
    ("19-a-bad-period", "T=1 s", "correct", ""),
    ("19-a-bad-period", "T=1 ms", "unreadable", ""),
    ("00-best-screw", "6 s", "wrong", "depends on s"),
    ("14-jump", "i_1=0.8 A, i_2=-0.4 A", "correct", ""),
    # Chains, equations and alternatives.
    ("17-tolerance", "4.0=3.96", "almost", "≈"),
    ("17-tolerance", "3.96=4.0", "almost", "≈"),
    ("17-tolerance", "3.96≈4", "correct", ""),
    ("17-tolerance", "3.96≈5", "wrong", "two sides differ"),
    ("19-sample-a-lag", "4/(z-1/3)=4/(z-0.3)", "almost", "≈"),
    ("19-sample-a-lag", "4/(z-1/3)≈4/(z-0.3)", "correct", ""),
    ("06-cancel", "s/(s-1)=(s^3+3s^2+2s)/(s^3+2s^2-s-2)", "correct", ""),
    ("17-multiple-root", "≈1e-4", "correct", ""),
    ("00-slow-door", "c=3 or c=4", "correct", ""),
    ("00-slow-door", "c=3 or c=9", "wrong", "Take c=9"),
    ("20-a-first-order-plant", "s+5=0", "unreadable", "give the number"),
    ("02-reversed", "10s^2+2s+1=0", "unreadable", "give the roots"),
    ("00-first-answer", "s^2+5s=-4", "unreadable", "one side"),
    # Calculations with matrices.
    ("09-any-fraction", "D=s(s+1)I,N=s(s+1)[1/s,1/(s+1);0,s/(s+1)]", "almost", WORK),
    ("09-any-fraction", "s(s+1)y=s(s+1)[1/s,1/(s+1);0,s/(s+1)]u", "wrong", "Clear the denominators"),
    ("22-solve-by-division", "X=I,Y=((s+3)I-[s,-1;2,s])[1,-1;0,1]", "almost", WORK),
    ("22-solve-by-division", "X=I,Y=[[3,1;-2,3]*[1,-1;0,1]]", "almost", WORK),
    ("22-solve-by-division", "X=I,Y=[0 -2; -2 2] + 3I", "almost", WORK),
    ("22-solve-by-division", "X=I,Y=[3,1;-2,3][1,-1;0,1]=[3,-2;-2,5]", "correct", ""),
    ("08-divide", "Q=[s;1],R=[s^2;s^2]-[s,1;0,s^2+1][s;1]", "almost", WORK),
    ("08-divide", "Q=[s^2;s]/s,R=[-1;-1]", "almost", WORK),
    ("08-divide", "Q=[s,1]',R=-[1;1]", "correct", ""),
    ("22-hold-both", "(1/s)*[-1,2;2,-1]", "correct", ""),
    ("22-hold-both", "[0,1;1,0] + [0,1;1,0]/s", "correct", ""),
    ("22-hold-both", "(1/s)[1,2;2,1]^-1", "unreadable", "work it out"),
    ("12-transfer", "[1,1](sI-[-1,0;2,-3])^-1[1;0]", "unreadable", "work it out"),
    ("09-any-fraction", "D=s(s+1),N=[s+1,s;0,s^2]", "correct", ""),
    ("22-solve-by-division", "X=1,Y=[3,-2;-2,5]", "correct", ""),
    ("22-solve-by-division", "X=2,Y=[3,-2;-2,5]", "wrong", "the left side"),
    # Irrational numbers.
    ("19-a-bad-period", "2π/(2π)", "correct", ""),
    ("19-a-bad-period", "T=π/π", "correct", ""),
    ("19-a-bad-period", "sqrt(2) sqrt(3)/sqrt(6)", "correct", ""),
    ("20-factor", "(s+1.5+i√3/2)(s+1.5-i√3/2)", "correct", ""),
    ("05-positive-but-unstable", "(s^2+√3s+1)(s^2+7)", "almost", "on the boundary"),
    ("05-positive-but-unstable", "(s^2+√2s+1)(s^2+3)", "almost", "on the boundary"),
    ("03-oscillator-note", "A=29, w=1/sqrt(6)", "almost", "square of the frequency, the factor s^2 + 0.4082 "),
    ("19-a-bad-period", "π", "wrong", "T = 3.142,"),
    ("20-factor", "s^2+√3s+3", "wrong", "3.000*s^2"),
    ("21-how-wide", "5-√7", "wrong", "- 0.3542,"),
    ("17-multiple-root", "1e-16", "wrong", "1e-64"),
    # More spellings.
    ("02-real-factors", "(s±2)(s^2+4)", "correct", ""),
    ("00-first-answer", "λ^2+5λ+4", "correct", ""),
    ("00-first-answer", "λ^2+5s+4", "unreadable", ""),
    ("02-interpolate", "p(x)=3x²+2x+1", "correct", ""),
    ("00-divide", "s+2-2/(s+3)", "correct", ""),
    ("00-divide", "s+2-2/(s+4)", "unreadable", ""),
    ("00-divide", "No, q=s+2, r=-2", "correct", ""),
    ("00-divide", "Yes, q=s+2, r=-2", "almost", "remainder is zero"),
    ("04-turntable", "7+16k", "correct", ""),
    ("04-turntable", "7+8k", "unreadable", ""),
    ("07-coincide", "deg c≤4", "correct", ""),
    ("07-coincide", "deg c<5", "correct", ""),
    ("07-coincide", "deg c<4", "wrong", ""),
    ("21-an-interval", "(L,U)≈(2,14)", "correct", ""),
    ("00-best-screw", "c=≈6", "correct", ""),
    ("21-an-interval", "0<k-2<12", "correct", ""),
    ("21-an-interval", "0<k+2<12", "wrong", ""),
    ("21-an-interval", "6<2k+2<30", "correct", ""),
    # The words of the feedback.
    ("22-the-valves", "1", "wrong", "no zero at all"),
    ("15-smith-mcmillan", "diag(1/s,1)", "wrong", "Yours has 1/s"),
    ("10-gains", "X=1,Y=[1,1]", "wrong", "the left side"),
    ("08-gcrd", "[s,0;0,s]", "wrong", "the first matrix"),
    ("14-eliminate", "(s+1)y=u", "wrong", "the transfer function"),
    ("06-find-the-hidden", "-2", "almost", "at -2 would need the factor s + 2"),
    ("15-direction", "1/2,3/2", "almost", "the factor s - 1/2"),
    ("13-mcmillan", "3", "wrong", "rank of its residue"),
    ("18-find-the-parameter", "1", "wrong", "no controller"),
    ("16-factor", "L=I,R=[s-1,0;2,s+1]", "almost", "has no zero"),
    ("18-reject-a-hum", "100", "almost", "needs the factor s^2 + 4"),
    ("21-how-wide", "2i", "wrong", "not real"),
]


@pytest.mark.parametrize(("name", "text", "verdict", "words"), CASES)
def test_the_verdict_and_its_words(name, text, verdict, words):
    exercise = find(name)
    feedback = exercise.check(text)
    assert feedback.verdict == verdict
    assert words in feedback.message
    assert exercise.problem.preview(text).is_readable == (verdict != "unreadable")


@pytest.mark.parametrize(
    ("fields", "text", "verdict"),
    [
        ({"kind": "gcd", "a": "s^2", "b": "s^2 + s"}, "s=0", "correct"),
        ({"kind": "gcd", "a": "s^2 - 1", "b": "s^2 + s"}, "s=-1", "unreadable"),
        ({"kind": "count_roots", "p": "(s^2 - 1)(s^2 - 4)"}, "2 left, 2 right", "correct"),
        ({"kind": "count_roots", "p": "(s^2 - 1)(s^2 + 4)"}, "1 left, 1 right", "wrong"),
        ({"kind": "diophantine", "a": "s", "b": "s^2"}, "no solution, gcd s does not divide c", "correct"),
        ({"kind": "diophantine", "a": "s", "b": "s^2"}, "no solution, or else x = 1, y = 0", "unreadable"),
        ({"kind": "diophantine", "a": "s", "b": "s + 1"}, "no solution, gcd s does not divide c", "wrong"),
        ({"kind": "tune", "p": "s + k", "witness": {"k": 1}, "parameters": "k"}, "2", "correct"),
        # These have always been right, and stored homework is graded again.
        ({"kind": "gcd", "a": "s", "b": "s + 1"}, "s=1", "correct"),
        ({"kind": "real_factors", "p": "(s^2 - 4)(s^2 + 4)^2"}, "(s±2)(s^2+4)", "correct"),
        ({"kind": "value", "answer": 9}, "sqrt(x)=9", "correct"),
    ],
)
def test_in_problems_like_those_of_homework(fields, text, verdict):
    assert make_problem(fields).check(text).verdict == verdict


def test_the_controller_of_a_youla_parameter_is_read_as_one():
    problem = case("youla").problem
    q, p = problem.expected[0].numerator, problem.expected[0].denominator
    assert problem.check(f"({p}) u = -({q}) y").verdict == "correct"
    assert problem.check(f"({p}) y = ({q}) u").verdict != "correct"


@pytest.mark.parametrize(
    ("fields", "within", "across"),
    [
        ({"kind": "roots", "of": "s^2 + 0.02s + 100"}, "-0.01±10i", "0.01±10i"),
        ({"kind": "roots", "of": "s^2 + 0.02s + 100"}, "-0.01±10.05i", "±10i"),
        ({"kind": "roots", "of": "z - 0.998", "variable": "z"}, "0.995", "1.002"),
        ({"kind": "controller", "plant": "1/(s - 1)", "c": "s + 0.005", "witness": "1.005"}, "1.004", "0.996"),
        ({"kind": "value", "answer": "1/(z - 0.998)", "variable": "z"}, "1/(z - 0.995)", "1/(z - 1)"),
        ({"kind": "value", "answer": "s^3 + s^2 + s + 0.998"}, "s^3 + s^2 + s + 0.995", "s^3 + s^2 + s + 1.002"),
    ],
)
def test_no_tolerance_crosses_the_boundary_of_stability(fields, within, across):
    problem = make_problem({**fields, "tolerance": 0.01})
    assert problem.check(within).verdict == "correct"
    assert problem.check(across).verdict != "correct"


def test_a_root_on_the_boundary_may_be_rounded():
    problem = make_problem({"kind": "value", "answer": "(z - 1)(z - 1/3)", "variable": "z", "tolerance": 0.01})
    assert [problem.check(f"z^2 - {x} z + 0.333").verdict for x in ("1.33", "1.334")] == ["correct"] * 2


@pytest.mark.parametrize(("answer", "text"), [(100, "100.5"), ({"a": 1, "b": 100}, "a = 1, b = 100.5")])
def test_just_outside_the_tolerance_it_is_named(answer, text):
    message = make_problem({"kind": "value", "answer": answer, "tolerance": 0.001}).check(text).message
    assert "within 0.1%" in message and "exact" not in message


@given(st.integers(2, 99), st.integers(-9, 9), st.sampled_from([0, Fraction(1, 10**40)]))
def test_roots_that_cancel_are_exact_and_no_others(n, a, error):
    problem = make_problem({"kind": "value", "answer": a * a - n})
    feedback = problem.check(f"({a} + √{n})({a} - sqrt({n})) + ({error}) √101")
    assert (feedback.verdict == "correct") == (error == 0)


def test_neither_the_preview_nor_the_echo_hides_or_does_any_work():
    assert str(find("00-slow-door").problem.preview("c=3 or c=4").phrase) == "c = 3 or c = 4"
    assert str(find("00-best-screw").problem.preview("5 = 6").phrase) == "5 = 6"
    assert "[-1; -1]" not in find("08-divide").check("Q=[s;1],R=[s^2;s^2]-[s,1;0,s^2+1][s;1]").reading


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"kind": "value", "answer": 1, "labels": {"||G||": "y"}}, "labels must"),
        ({"kind": "value", "answer": 1, "unit": 3}, "unit must"),
        ({"kind": "tune", "p": "s + k + m", "witness": {"k": 1}, "parameters": "k m"}, "witness needs"),
    ],
)
def test_a_faulty_field_is_reported(fields, words):
    with pytest.raises(InputError, match=words):
        make_problem(fields)
