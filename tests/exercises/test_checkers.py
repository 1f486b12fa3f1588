import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab.exercises.bank import course_tables, find, make_problem
from polylab.exercises.feedback import Verdict
from tests.strategies import integers, pairs, polys, rationals

PAIR = {"a": "(s + 1)^2 (s + 2)", "b": "(s + 1)(s + 2)(s + 3)"}
EQUATION = {"kind": "diophantine", "a": "s^2", "b": "s + 1", "c": "s^3 + 2"}
BALL = {"kind": "controller", "plant": "1/(s^2 - 4)", "witness": "25(s + 2)/(s + 8)"}
UNREDUCED = {"matrix": "[s^3 + s, s; s^2 + s + 1, 1]"}
MATRIX_PAIR = {"A": "[s^2, 0; 0, s^2]", "B": "[1; s + 1]"}
CASES = [
    (
        {"kind": "realization", "of": "(s + 3)/(s^2 + 3s + 2)"},
        {
            "A = [-1 0; 0 -2]; B = [1; 1]; C = [2 -1]": "correct",
            "A = [-3 -2; 1 0], B = [1; 0], C = [3 1]": "almost: opposite order",
            "A = [-1 0 0; 0 -2 0; 0 0 1]; B = [1; 1; 0]; C = [2 -1 5]": "almost: fewer",
            "A = 1; B = [1; 1]; C = 1": "wrong: B must be",
        },
    ),
    (
        {"kind": "factors", "matrix": "[s + 1, 0; 1, s - 2]"},
        {
            "L = [s + 1, 0; 0, 1]; R = [1, 0; 1, s - 2]": "correct",
            "L = [1, 0; 0, 1]; R = [s + 1, 0; 1, s - 2]": "almost: zeros",
        },
    ),
    (
        {"kind": "model_matching", "G": "[(s - 1)/(s + 1), 1/(s + 1)]", "H": 1},
        {
            "[1; 2]": "correct",
            "[(s + 1)/(s - 1); 0]": "almost: not stable",
            "[0; s + 1]": "almost: not proper",
            "none": "wrong",
        },
    ),
    (
        {"kind": "workbench", "goal": "popov", **UNREDUCED},
        {
            "c1 -= s^2 c2; c1 -= c2; c1 <-> c2": "correct",
            "c1 -= s^2 c2": "almost: reduced",
            "c1 *= 2": "wrong: dependent",
            "c1 *= s": "unreadable: not unimodular",
            "r1 <-> r2": "unreadable: only column",
            "c0 += c1": "unreadable: numbered from 1",
            "none": "wrong",
        },
    ),
    (
        {"kind": "form", "goal": "reduced", **UNREDUCED},
        {
            "[s s; s+1 1]": "correct",
            "[0, 2s; -s, 2]": "correct",
            "[s, 0; 0, s]": "wrong: No operations",
            "[1, 2]": "wrong: 2×2",
            "[1/s, 0; 0, 1]": "wrong: polynomial",
        },
    ),
    (
        {"kind": "form", "goal": "smith", "matrix": "[s, 0; 0, s + 1]"},
        {"[1, 0; 0, s^2 + s]": "correct", "[s + 1, 0; 0, s]": "almost: diagonal"},
    ),
    (
        {"kind": "matrix", "answer": "[1, s; 0, 2]"},
        {
            "[[1, s], [0, 2]]": "correct",
            "[1, 0; s, 2]": "almost: transpose",
            "[1, s; 0, 3]": "almost: (2, 2)",
            "s": "wrong: 1×1",
        },
    ),
    (
        {"kind": "unimodular", "rows": "[s, s + 1]"},
        {"[s, s + 1; 2, 2]": "correct", "[s, s + 1; 0, 1]": "wrong: determinant", "none": "wrong"},
    ),
    (
        {"kind": "matrix_gcd", **MATRIX_PAIR},
        {
            "[0, 1; s^2, s + 1]": "correct",
            "[1, 0; 1, s]": "almost: not the greatest",
            "[s, 0; 0, s]": "wrong: divisor of the second matrix",
        },
    ),
    (
        {"kind": "matrix_equation", **MATRIX_PAIR, "C": "[1; 0]"},
        {"none": "correct: left divisor", "X = [1; 0]; Y = 1": "wrong"},
    ),
    (
        {"kind": "matrix_equation", **MATRIX_PAIR, "C": "[s^2 + 1; s + 1]", "minimal": "y"},
        {
            "X = [1; 0], Y = 1": "correct",
            "X = [0; -s-1]; Y = s^2 + 1": "almost: lower degree",
            "X = [1; 0]; Y = -1": "almost: sign",
            "X = 1; Y = 1": "wrong: X must be 2×1",
        },
    ),
    (
        {"kind": "matrix_fraction", "G": "[1/s; 1/s]", "reduced": True},
        {
            "D = [s, 0; 1, -1]; N = [1; 0]": "correct",
            "D = [s, 0; 0, s]; N = [1; 1]": "almost: not coprime",
            "D = [s, 0; s + 1, -1]; N = [1; 1]": "almost: not row-reduced",
            "D = [s, 0; s, 0]; N = [1; 1]": "wrong: singular",
        },
    ),
    (
        {"kind": "null_space", "A": "[1, s, s^2]"},
        {
            "[s, 0; -1, s; 0, -1]": "correct",
            "[s, s^2; -1, 0; 0, -1]": "almost: lower",
            "[s^2, 0; -s, s; 0, -1]": "almost: zero",
            "[0, 0; 0, 0; 0, 0]": "wrong: independent",
        },
    ),
    (
        {"kind": "gcd", **PAIR},
        {
            "  ": "unanswered",
            "s +": "unreadable",
            "w + 1": "unreadable",
            "(s+1)^100": "unreadable: too costly",
            "gcd = -3(s + 1)(s + 2)": "correct",
            "s + 1": "almost: a common divisor, but not the greatest",
            "1": "wrong",
            "(s+1)^2": "wrong: only one",
            "(s+1)^2(s+2)(s+3)": "wrong: common multiple",
            "0": "wrong",
            "1/s": "wrong: fraction",
            "none": "wrong",
        },
    ),
    (
        {"kind": "lcm", **PAIR},
        {"2(s+1)^2(s+2)(s+3)": "correct", "(s+1)^3(s+2)^2(s+3)": "almost: not the least", "0": "wrong"},
    ),
    (
        {"kind": "division", "a": "s^2 + 1", "b": "s + 1"},
        {
            "r = 2, q = s - 1": "correct",
            "(s - 1, 2)": "correct",
            "Q(s) = s - 1 and R(s) = 2,0": "correct",
            "q = s; r = 1 - s": "almost: can still be divided",
            "2; s - 1": "almost: exchanged",
            "q = s - 1": "unreadable: r is missing",
            "s - 1": "unreadable: 2 values",
            "q = 1, q = 2": "unreadable: twice",
            "q = 1, x = 2": "unreadable: not asked",
        },
    ),
    (
        EQUATION,
        {
            "x = s + 2, y = 2 - 2s": "correct",
            "x = 1; y = s^2 - 2s + 2": "correct",
            "x = 2 - 2s, y = s + 2": "almost: x and y are exchanged",
            "x = s + 2, y = 2s - 2": "almost: sign",
            "1, 1 - s": "almost: gcd",
            "x = (s^3+2)/s^2, y = 0": "wrong: fraction",
            "No solution.": "wrong: There is a solution",
            "1, 1": "wrong: s^2 + s + 1",
        },
    ),
    (
        {**EQUATION, "minimal": "y"},
        {
            "s + 2, 2 - 2s": "correct",
            "1, s^2 - 2s + 2": "almost: minimal in x",
            "-s, 2s^2 - 2s + 2": "almost: lower degree",
        },
    ),
    ({**EQUATION, "b": "s"}, {"none": "correct: s does not divide", "s, 0": "wrong: share a factor"}),
    (
        {"kind": "extended_gcd", "a": "s^2", "b": "s + 1"},
        {"2, 2, 2 - 2s": "correct", "1, 1 - s, 1": "almost: exchanged", "2, 1, 1 - s": "almost: scale"},
    ),
    (
        {"kind": "closed_loop", "plant": "1/(s - 1)", "controller": "(s - 1)/(s + 1)"},
        {
            "2s^2 + 2s - 4": "correct",
            "(s - 1)(s + 2)": "almost: multiply out",
            "s + 2": "almost: cancelled",
            "s^2 - s": "almost: positive feedback",
        },
    ),
    (
        BALL,
        {
            "(30s + 70)/(s + 9)": "correct",
            "9(s - 2)/(s + 3)": "wrong: cancels",
            "s + 5": "almost: improper",
            "5": "wrong: imaginary axis",
            "4 - s^2": "wrong: cancel",
        },
    ),
    (
        {**BALL, "integral": True, "order": 2},
        {"25(s + 2)/(s + 8)": "almost: no integrator", "(s + 2)(43s + 8)/(s (s + 8))": "correct"},
    ),
    (
        {"kind": "roots", "of": "(s + 1)^2 (s^2 + 4)(s - 3)/(s - 3)"},
        {
            "-1, -1, ±2i": "correct",
            "{2j; -1; -2j; -1,0}": "correct",
            "s = -1 or s = +/-2i": "almost: multiplicity",
            "1, 1, ±2i": "almost: sign",
            "-1": "almost: more",
            "3": "almost: cancels",
            "5": "wrong",
            "s": "wrong: number",
        },
    ),
    (
        {"kind": "with_roots", "roots": ["-1 + i"]},
        {"3s^2 + 6s + 6": "correct", "s + 1 - i": "almost: conjugate", "s^2 - 2s + 2": "almost: sign", "0": "wrong"},
    ),
    (
        {"kind": "coprime_form", "of": "s^2 (s + 1)/(s^2 (s + 2))"},
        {"(2s + 2)/(2s + 4)": "correct", "s(s + 1)/(s(s + 2))": "almost: common factor", "(s+2)/(s+1)": "almost"},
    ),
    (
        {"kind": "real_factors", "p": "s^3 + s"},
        {"s^2 + 1, 2s": "correct", "s, s ± i": "almost: complex", "s^3 + s": "wrong: splits"},
    ),
    (
        {"kind": "count_roots", "p": "(s^2 + 1)(s + 1)"},
        {"1, 2, 0": "correct", "3, 0, 0": "almost: boundary", "1, 1, 0": "wrong: add up", "1/2, 1, 1": "wrong: whole"},
    ),
    (
        {"kind": "tune", "p": "s^3 + 5s^2 + 4s + k", "witness": {"k": 1}},
        {"k = 19.999": "correct", "20": "almost: boundary", "21": "wrong", "k": "wrong"},
    ),
    (
        {"kind": "value", "answer": "1/3"},
        {"2/6": "correct", "0.333": "almost: exact", "-1/3": "almost: sign", "3": "wrong"},
    ),
    (
        {"kind": "choice", "options": [{"text": "", "correct": True}] * 2 + [{"text": "", "why": "Because $x$."}]},
        {"(B) and (a)": "correct", "a": "almost", "c": "wrong: Because x.", "d": "unreadable"},
    ),
    (
        {"kind": "integer_equation", "a": 84, "b": 30, "c": 6},
        {"4, -11": "correct", "3, -1": "almost: exchanged", "none": "wrong"},
    ),
    ({"kind": "modular_inverse", "a": 7, "n": 16}, {"23": "correct", "9": "almost", "none": "wrong"}),
]


@pytest.mark.parametrize(
    ("fields", "text", "expected"),
    [(fields, *case) for fields, cases in CASES for case in cases.items()],
    ids=lambda x: x["kind"] if isinstance(x, dict) else x,
)
def test_verdicts_and_slips(fields, text, expected):
    feedback = make_problem(fields).check(text)
    verdict, _, fragment = expected.partition(": ")
    assert feedback.verdict == verdict, feedback
    assert fragment in feedback.message
    assert bool(feedback.reading) == (verdict not in ("unanswered", "unreadable"))


@given(pairs(integers).filter(all), polys(), polys(degree=2), rationals.filter(bool))
def test_every_valid_answer_passes_and_altered_ones_fail(pair, x, t, factor):
    a, b = pair
    assert make_problem({"kind": "gcd", "a": a, "b": b}).check(str(pl.gcd(a, b) * factor)).verdict == "correct"
    solution = pl.diophantine(a, b, a * x + b)
    fields = {"kind": "diophantine", "a": a, "b": b, "c": solution.c}
    x, y = solution.general(t)
    assert make_problem(fields).check(f"x = {x}, y = {y}").verdict == "correct"
    assert make_problem(fields).check(f"x = {x + 1}, y = {y}").verdict != "correct"
    assert make_problem({**fields, "minimal": "y"}).check(f"{x}, {y}").verdict == ("almost" if t else "correct")


@pytest.mark.parametrize("name", course_tables())
def test_each_exercise_of_the_course(name):
    exercise = find(name)
    assert exercise.title
    assert exercise.hints
    assert len(exercise.solution) > 40
    assert exercise.check(exercise.problem.solution).verdict == "correct"
    assert all(exercise.check(slip).slip == f"answered {slip}" for slip, _ in exercise.slips)
    for text in ("0", "none", "s", "-97", "i, i", "0, 0", "0, 0, 0", "1/s", "k = 0", "[1 2]", ";", "x =", "a", "1e999"):
        assert exercise.check(text).message or exercise.check(text).verdict == "correct"


@given(st.sampled_from(sorted(course_tables())), st.text("sxyqri0129+-*/^=,;()[] ±", max_size=12))
def test_no_text_makes_a_checker_raise(name, text):
    assert find(name).check(text).verdict in set(Verdict)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("00-slow-door", "1", "wrong: has 2 roots outside the half-plane Re < -1"),
        ("00-slow-door", "2 < c < 5", "correct: Every value"),
        ("01-which-polynomial", "abd", "correct"),
        ("01-which-polynomial", "bad", "unreadable"),
        ("01-place-by-hand", "q/p = (3s+1)/(s+3)", "correct"),
        ("01-place-by-hand", "p = s+3, q = 3s+1", "correct"),
        ("01-place-by-hand", "q = 1, p = 0", "unreadable: zero"),
        ("02-real-factors", "(s-2)(s+2)(s^2+4)", "correct"),
        ("02-real-factors", "-(2-s)(s+2)(s^2+4)", "correct"),
        ("02-real-factors", "(s^2-4)(s^2+4)", "almost: s^2 - 4 splits"),
        ("02-real-factors", "(s-2)^2 (s^2+4)", "wrong: multiply to"),
        ("02-real-factors", "(s^5 - 16s)/s", "wrong: splits"),
        ("02-second-mount", "s = -1 +- 5j", "correct"),
        ("02-second-mount", "array([-1.-5.j, -1.+5.j])", "correct"),
        ("02-second-mount", "[-1.-5.j -1.+5.j]", "correct"),
        ("02-second-mount", "-1 +5i", "almost: more"),
        ("03-oscillator-note", "A = 29, w = 0.1667", "almost: exact numbers"),
        ("05-routh", "1 4 0", "correct"),
        ("05-fast-oven", "Kp=1, Ki=1", "correct"),
        ("07-minimal", "x = s - 0.333, y = 0.333", "almost: exact numbers"),
        ("08-divide", "Q = (s, 1), R = [-1 -1]'", "correct"),
        ("09-convert", "N = [s+2; 1], D = (s + 1) (s + 2)", "correct"),
        ("10-gains", "X = 1, Y = [7; 17]", "wrong: semicolons"),
        ("10-other-side", "X = I, Y = 0", "wrong: the left side is [s, 0; 0, 1]"),
        ("11-smith", "diag(s, s^2 (s + 1))", "correct"),
        ("12-minimal", "A = [-2 -2; 1 0]; B = [1 0]; C = [1 -1]", "wrong: B must be 2×1"),
        ("13-minimal", "A = -1, B = [1, 2], C = [1; 2], D = 0", "correct"),
        ("13-minimal", "A = -1, B = [1, 2], C = [1; 2], D = diag(1, 1)", "wrong: transfer function"),
        ("14-jump", "0, 0", "wrong: None of"),
        ("15-direction", "-0.5 -1.5", "correct"),
        ("16-match", "(s+2)^2/(s+1)^2", "almost: sign"),
        ("16-two-inputs", "(1,2)", "correct"),
    ],
)
def test_answers_as_students_type_them(name, text, expected):
    feedback = find(name).check(text)
    verdict, _, fragment = expected.partition(": ")
    assert feedback.verdict == verdict, feedback
    assert fragment in feedback.message


def test_the_box_does_not_multiply_out_what_the_student_should():
    assert find("00-first-answer").check("(s + 1)(s + 4)").reading == "(s + 1)(s + 4)"
