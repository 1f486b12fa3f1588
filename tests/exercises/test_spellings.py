"""Every way to write an answer gets the verdict of its plain form, and none lets a wrong answer pass."""

import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polylab.errors import InputError
from polylab.exercises.bank import KINDS, find, make_exercise, make_problem
from tests.exercises.corpus import NAMES, answers, case, plain, spellings
from tests.exercises.oracle import Oracle

# What the statement, the hints or the worked solution of an exercise write as its answer, and what students write.
RIGHT = {
    "00-first-answer": ["(s + 1)(s + 4) = s^2 + 5s + 4", "p(s) = s^2+5s+4 = (s+1)(s+4)", "s^2 + 5s + 4 = 0"],
    "00-slow-door": ["2 < c < 5", "c ∈ [3, 4]", "c = pi"],
    "00-read-the-roots": ["option (b)", "Answer: B"],
    "00-divide": ["$q = s + 2$ and $r = -2$.", "s + 2, remainder -2", "quotient: s + 2, remainder: -2"],
    "01-closed-loop": ["a p + b q = s^3 + 7s^2 + 6s - 2"],
    "01-tune-the-lead": [r"\alpha = 1.2, \beta = 12, k = 50"],
    "01-place-by-hand": ["p_0 = 3, q_1 = 3 and q_0 = 1", r"C(s) = \frac{3s + 1}{s + 3}", "u' + 3u = -3y' - y"],
    "01-balance-the-stick": ["p_0 = 6, q_1 = 13 and q_0 = 14"],
    "02-interpolate": ["p_0 = 1, p_1 = 2, p_2 = 3"],
    "02-real-factors": ["s^4 - 16 = (s^2 - 4)(s^2 + 4) = (s - 2)(s + 2)(s^2 + 4)"],
    "02-reversed": [r"1/(-1 \pm 3i) = -0.1 \mp 0.3i", "s_{1,2} = -0.1 ± j0.3", "s1,2 = -0.1 ± 0.3j"],
    "03-buffered": ["T > 12.42", "0 < T < 0.08 or T > 13", "T ∈ (0, 0.08) ∪ (13, ∞)"],
    "04-zero-divisors": [r"7 \cdot 13 = 0", r"91 = 7 \cdot 13"],
    "04-turntable": ["7^-1 ≡ 7 (mod 16)", "7 pulses"],
    "04-pumps": ["x = -2 + 5t, y = 6 - 14t", "(x, y) = (-2, 6)"],
    "05-routh": ["1 left, 4 on the axis, none on the right", "LHP: 1, jw: 4, RHP: 0"],
    "05-jury": ["0 < k < 1"],
    "06-cancel": [r"\frac{s^3 + 3s^2 + 2s}{s^3 + 2s^2 - s - 2} = \frac{s}{s - 1}"],
    "06-float-the-ball": ["p = 8 and k = 25"],
    "07-bezout": ["x = 1/a(-3) = 1/8, y = (3 - s)/8"],
    "07-any-solution": ["x = 4 + (s + 2)t, y = 2 - 3s - (s^2 + s)t"],
    "07-slow-bicycle": ["x = 1 and y = 7", "k > 5"],
    "08-gcrd": [r"[\,1,\ -1\,] and [\,0,\ s^2 + 1\,]"],
    "08-divide": ["q_2 = 1, r_2 = -1, q_1 = s, r_1 = -1"],
    "09-any-fraction": [r"D = \operatorname{diag}(s^2 + s,\ s + 1), N = [s + 1, s; 0, s]"],
    "09-cancel": ["(s + 1)y_1 = u and y_1 - y_2 = 0", "[s+1, 0; 1, -1][y1; y2] = [1; 0] u"],
    "09-null-space": ["(s, -1, 0) and (0, s, -1)", "span{[s; -1; 0], [0; s; -1]}"],
    "09-convert": [r"y_1 = (s + 2)\xi, y_2 = \xi, u = (s + 1)(s + 2)\xi", "[s + 2; 1]/((s + 1)(s + 2))"],
    "10-solve": ["x_1 = 0, x_2 = s + 2, y = -2s"],
    "10-gains": ["X=1, Y=(7,17)", "X = I, Y = 7, 17"],
    "11-smith": ["s and s^2(s + 1)"],
    "12-transfer": ["Y(s)/U(s) = (s + 5)/((s + 1)(s + 3))", "y'' + 4y' + 3y = u' + 5u"],
    "13-block-order": ["12 states", "n = 3 * 4 = 12"],
    "13-minimal": ["A = -1, B = (1, 2), C = (1, 2)", "x' = -x + u1 + 2u2, y1 = x, y2 = 2x"],
    "13-back": ["s(s + 1)y = u_1 + (s + 1)u_2", "s(s + 1) y = [1, s + 1] u"],
    "14-eliminate": [
        "(s^2+5s+6)y=2u",
        r"$(s^2 + 5s + 6)\,y = 2u$.",
        "y'' + 5y' + 6y = 2u",
        "ÿ + 5ẏ = 2u - 6y",
        r"\ddot y + 5\dot{y} + 6y - 2u = 0",
        r"\frac{d^2y}{dt^2} + 5 dy/dt + 6y(t) = 2u(t)",
        "(s + 2)(s + 3)Y(s) = 2U(s)",
        "y = 2/(s^2 + 5s + 6) u",
        "y/u = 2/(s^2 + 5s + 6)",
    ],
    "14-jump": ["i = (4/5, -2/5)", "i_1(0+) = 0.8, i_2(0+) = -0.4"],
    "14-model": [r"\dot x_1 = x_2 + u, \dot x_2 = -4x_1 - x_2 + 3u, x_1 = y"],
    "15-smith-mcmillan": ["1/(s^2 + s) and (s + 1)/s"],
    "16-factor": ["[1, 0; -1, s + 1][s - 1, 0; 1, 1]"],
    "16-match": ["K = H/G = -(s + 2)^2/(s + 1)^2"],
    "16-two-inputs": ["K = (1, 2)", "k_1 = 1, k_2 = 2"],
    "18-balance-the-pendulum": ["p = s + 12, and q = 57s + 172"],
    "18-integral-action": ["Kp = 5/2, Ki = 9/2", "Kp = 2.5, Ti = 5/9"],
    "18-find-the-parameter": ["W = (3s + 1 - 2s)/(s + 1)^2 = 1/(s + 1)"],
    "19-sample-a-lag": ["4d/(1 - d/3)", "G(z^-1) = 4z^-1/(1 - z^-1/3)", "y(k+1) = y(k)/3 + 4u(k)"],
    "19-deadbeat-by-hand": ["z/(3z + 2)", "1/(3 + 2z^-1)", r"q = 1/3, p = 1 + \frac{2}{3} d"],
    "19-track-a-step": [r"p = 1 - d, q = \frac{3}{2} - \frac{1}{2} d"],
    "20-a-norm": ["||G||_2^2 = 9", "x = y = 9"],
    "20-lqg-by-hand": ["p=s+5,q=6"],
    "21-an-interval": ["2<k<14", "k>2 and k<14", "14 > k > 2", "(2, 14)", "k ∈ (2,14)", "k in ]2; 14[", "|k - 8| < 6"],
    "21-the-worst-corner": ["K_3 = 2s^3 + 3s^2 + 2s + 4"],
    "21-how-wide": ["r = 2", "r < 2"],
    "21-find-the-gap": [r"2 \leq k \leq 3", "k ∈ [2, 3]"],
    "22-solve-by-division": ["X=I, Y=[3 -2;-2 5]", "X = I_2, Y = -[-3 2; 2 -5]"],
    "22-the-valves": ["v < 1/2", "0 < v < 0.5", "(-∞, 1/2)"],
    "22-hold-both": ["(1/s)*[-1,2;2,-1]", "X = sI, Y = [-1 2; 2 -1]", "Kp = 0, Ki = [-1 2; 2 -1]"],
}
# Each looks like a right answer, and says something else.
NOT_RIGHT = {
    "00-first-answer": ["(s + 1)(s + 3) = s^2 + 5s + 4", "s^2 + 5s + 4 = 1", "(s + 1)(s + 4) = 0"],
    "00-slow-door": ["2 ≤ c < 5", "c > 2", "1 < c < 5", "4 < c < 3", "sqrt(2)^2", "2 < c < 5 or c > 9"],
    "00-best-screw": ["2c = 6", "-c = 6", "c^2 = 6", "c/k = 6", "c + c = 6", "5 = 6", "c > 6", "5 or 6", "6.4 ≈ 6"],
    "02-second-mount": ["-1 ± 5i (twice)", "-1 ± 4i = -1 ± 5i"],
    "03-buffered": ["T > 12.4", "T < 0.08", "T > (25 + sqrt(609))/4 - 1e-30"],
    "03-oscillator-note": ["29 < k < 1/6", "A = 29, w = 1/5 = 1/6", "A = 29, w = 1/5 ≈ 0.2 ≈ 1/6"],
    "04-turntable": ["7 (mod 15)"],
    "04-pumps": ["x = -2 + 5t, y = 6 + 14t", "x = -2 + t(t - 1), y = 6", "x = -2 + 5t/2, y = 6 - 7t"],
    "05-routh": ["1 right, 4 on the axis, 0 left", "1 not left, 4 on the axis, 0 right"],
    "06-cancel": ["s/(s + 1) = (s^2 + s)/(s^2 - 1)", "(s^2 - 1) y = (s^2 + s) u"],
    "07-slow-bicycle": ["k > 4", "k ≥ 5"],
    "09-any-fraction": ["y1 = u1/s + u2/(s + 1), y2 = s u2/(s + 1)", "[1/s, 1/(s + 1); 0, s/(s + 1)]"],
    "10-gains": ["X = 1, Y = (17, 7)", "X = 1, Y = [7; 17]", "X = 1, Y = I"],
    "11-reduce": ["c1 -= (s + 1 + 1e-30 pi)*c2", "c1 -= (s + sqrt(2)^2/2)*c2"],
    "14-eliminate": [
        "(s^2 + 5s + 6)u = 2y",
        "(s^2 + 5s + 6)y + 2u = 0",
        "(s^2 + 5s + 6)y = 2u + 1",
        "(s^2 + 5s + 6)y^2 = 2u",
        "y = 2(s + 1)u/((s + 1)(s + 2)(s + 3))",
        "u/y = 2/(s^2 + 5s + 6)",
    ],
    "14-model": ["x1' = x2, x2' = -4x1 - x2 + u' + 4u, y = x1"],
    "19-a-bad-period": ["1 + 1e-30 pi", "1 + 1e-400 pi", "sqrt(2)^2/2 + 1e-400 sqrt(2)", "1 + 1e-30 pi = 1"],
    "19-deadbeat-by-hand": ["1/(3 + 2z)", "q = 3 + 2d, p = 1"],
    "20-lqg-by-hand": ["q = s + 5, p = 6", "p/q = 6/(s + 5)", "q = 6, p = s + 5, q = 7"],
    "21-an-interval": ["2 ≤ k < 14", "k ∈ [2, 14]", "(2, 14]", "k > 2", "(2, ∞)", "k > 2 or k < 14", "2 > k > 14"],
    "21-find-the-gap": ["2 < k < 3", "k < 2 or k > 3", "k ∈ (2, 3)"],
    "22-solve-by-division": ["X = 2, Y = [3 -2; -2 5]", "X = 2I, Y = [3 -2; -2 5]", "X = I_3, Y = [3 -2; -2 5]"],
    "22-the-valves": ["v ≤ 1/2", "v > 1/2", "1/4 < v < 1/2"],
    "22-hold-both": ["X = s(s - 1)I, Y = (s - 1)[-1 2; 2 -1]"],
}


@pytest.mark.parametrize("name", RIGHT)
def test_right_answers_as_on_a_blackboard(name):
    exercise = find(name)
    assert {text: exercise.check(text).verdict for text in RIGHT[name]} == dict.fromkeys(RIGHT[name], "correct")
    assert all(exercise.problem.preview(text).is_readable for text in RIGHT[name])


@pytest.mark.parametrize("name", NOT_RIGHT)
def test_look_alikes_do_not_pass(name):
    exercise = find(name)
    assert [text for text in NOT_RIGHT[name] if exercise.check(text).verdict == "correct"] == []


@pytest.mark.parametrize("name", NAMES)
def test_each_spelling_gets_the_plain_verdict_and_only_valid_answers_pass(name):
    found = case(name)
    for answer in answers(found, 2):
        verdict = found.exercise.check(plain(found, answer)).verdict
        for rule, text in spellings(found, answer):
            assert found.exercise.check(text).verdict == verdict, (rule, text)
        if verdict == "correct":
            assert Oracle(found.fields).is_valid(answer), answer


def test_the_corpus_has_every_kind_and_the_oracle_can_say_no():
    cases = {case(name).kind: case(name) for name in NAMES}
    assert set(cases) == {kind for kind, problem in KINDS.items() if problem.__module__.startswith("polylab.")}
    for found in cases.values():
        refused = [x for x in answers(found, 8) if found.exercise.check(plain(found, x)).verdict == "wrong"]
        assert not any(Oracle(found.fields).is_valid(answer) for answer in refused[:1]), found.name


def test_a_list_of_the_two_ends_stays_right_and_is_told_that_it_is_no_interval():
    assert find("21-an-interval").check("(2, 14)").message == ""
    for name, text in (("21-an-interval", "[2, 14]"), ("21-find-the-gap", "(2, 3)")):
        feedback = find(name).check(text)
        assert feedback.verdict == "correct" and "list of the two ends" in feedback.message


@pytest.mark.parametrize("seed", range(3))
def test_an_upper_bound_in_homework(seed):
    problem = case("kharitonov", seed).problem
    texts = [text.replace("U", problem.solution) for text in ("c < U", "1 ≤ c < U", "c ≤ U", "c > U", "c < 1 + U")]
    assert [problem.check(text).verdict == "correct" for text in texts] == [True, True, False, False, False]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"interval": "a < k < b"}, "interval must have"),
        ({"forms": "k/p"}, "list of texts"),
        ({"forms": ["k/(s + 1)"]}, "two unknowns"),
        ({"forms": ["k/(s + p"]}, "cannot be read"),
        ({"name": "a b"}, "name must be"),
    ],
)
def test_a_faulty_field_is_reported_to_the_author(fields, words):
    with pytest.raises(InputError, match=words):
        make_problem({"kind": "value", "answer": 1, **fields})


def test_a_row_from_a_spreadsheet_keeps_its_decimal_commas():
    assert make_problem({"kind": "matrix", "answer": "[1/2, 1]"}).check("0,5\t1").verdict == "correct"


def test_a_slip_is_known_in_any_spelling():
    assert find("05-jury").check("|k| < 1").slip == "answered a = -1; b = 1"
    assert find("19-sample-a-lag").check("6d/(1 - d/3)").slip == "answered 6/(z - 1/3)"


def test_an_interval_is_found_in_the_statement_or_stated():
    fields = {"kind": "value", "answer": {"m": 1, "M": 2}}
    inferred = make_exercise("x", {**fields, "statement": r"It works for $m < \alpha \leq M$."})
    stated = make_problem({**fields, "interval": "m < alpha <= M"})
    for checker in (inferred, stated):
        assert [checker.check(text).verdict for text in ("1 < α ≤ 2", "1 < α < 2")] == ["correct", "almost"]
    assert make_problem(fields).check("1 < k ≤ 2").verdict == "unreadable"


PIECES = ["x", "y", "u", "k", "q", "p", "s", "z", "d", "t", "I", "X", "Y", "0", "1", "2.5", "0.33", "pi", "sqrt(2)"]
PIECES += [*"=<>≤≈∈∞±∓:,;()[]{}|'^*/+-_ ", " and ", " or ", "^-1", "[1, 2]", "[1; s]", "(1, 2)", r"\dot ", "1e300"]


@settings(max_examples=300)
@given(st.sampled_from(NAMES), st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_no_text_makes_a_checker_or_a_preview_raise_or_warn(name, text):
    problem = case(name).problem
    with warnings.catch_warnings(action="error"):
        feedback = problem.check(text)
        assert feedback.message or feedback.verdict == "correct"
        assert str(problem.preview(text).phrase) or not text.strip()
