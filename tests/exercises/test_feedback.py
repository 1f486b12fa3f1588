"""What is said of a wrong answer is true, is about that answer, and does not give the right one away."""

import re

import pytest
import sympy as sp

import polylab as pl
from polylab.exercises.bank import course_tables, find, make_problem
from polylab.notation.printing import Printed
from tests.exercises.corpus import NAMES, answers, case, plain
from tests.exercises.oracle import Oracle, equal, matrix, to_sympy

# These say what to put in, and claim nothing.
SUBSTITUTIONS = {"v = x + Y u"}


def symbols_of(found, answer):
    """What each name in a formula stands for: the exercise's own data, and the student's."""
    fields, oracle = found.fields, Oracle(found.fields)
    names = {name: oracle.given(name) for name in fields.keys() & set("abcABCGH")}
    parts = [part or fields.get("name", "answer") for part in found.problem.parts]
    names |= dict(zip(parts, to_sympy(answer, oracle.variable), strict=True))
    own = names.get("answer")
    if found.kind == "controller":
        names["b"], names["a"] = oracle.as_written(fields["plant"])
        names["q"], names["p"] = oracle.as_written(answer[0])
    if found.kind == "matrix_controller":
        names |= {"G": oracle.given("plant"), "I": sp.eye(2)}
    if found.kind.startswith(("matrix", "model")):
        names = {name: matrix(value) for name, value in names.items()}
    names |= {"spectral_factor": {"f": own}, "matrix_gcd": {"G": own}}.get(found.kind, {})
    names.setdefault("K", own)
    s = sp.Symbol("s")
    if found.name == "youla":
        gain, pole = map(int, re.search(r"gain \$(\d+)\$ .*?s - (\d+)", fields["statement"]).groups())
        names["W"] = (names["K"] - gain) / (s - pole + names["K"])
    if found.name == "20-lqg-by-hand":
        top, bottom = sp.fraction(sp.cancel(names["K"]))
        names["q"], names["p"] = (part / sp.LC(bottom, s) for part in (top, bottom))
    givens = {
        "08-divide": {"D": sp.Matrix([[s, 1], [0, s**2 + 1]]), "N": sp.Matrix([s**2, s**2])},
        "18-find-the-parameter": {"q0": 2, "p0": 1, "a": s - 1, "b": 1},
    }
    return names | givens.get(found.name, {})


def evaluate(formula, names, x):
    """By sympy, from the plain text of a formula."""
    formula = formula.replace("_", "").replace("⁻¹", "^(-1)").replace("ρ", "rho")
    formula = re.sub(r"det (\w)", r"det(\1)", formula)
    formula = re.sub(r"\b([pfG])\(", r"at(\1,", formula)
    formula = re.sub(r"(?<=[\w)\]]) +(?=[\w(\[])", "*", formula.strip())
    formula = re.sub(r"\[([^\[\]]*)\]", lambda found: f"Matrix([[{found[1].replace(';', '], [')}]])", formula)
    functions = {"at": lambda value, point: sp.sympify(value).subs(x, point), "i": sp.I}
    return sp.parse_expr(formula.replace("^", "**"), {**functions, **names})


def false_equations(found, answer, feedback):
    names = symbols_of(found, answer)
    x = sp.Symbol(found.problem.vocabulary.variable)
    equations = [piece.text for piece in feedback.phrase.pieces() if isinstance(piece, Printed) and " = " in piece.text]
    for equation in set(equations) - SUBSTITUTIONS:
        left, right = (evaluate(side, names, x) for side in equation.split(" = "))
        # "At k = 3" names a point: one of the variable, or one that the student gave.
        if isinstance(left, sp.Symbol) and (left == x or right in to_sympy(answer, x.name)):
            continue
        if not equal(left, right):
            yield equation


@pytest.mark.parametrize("name", NAMES)
def test_every_printed_equation_is_true_and_the_answer_stays_hidden(name):
    found = case(name)
    solution = found.problem.solution
    for answer in answers(found, 3, seed=1):
        feedback = found.problem.check(plain(found, answer))
        if found.kind == "controller":
            # In text, a constant denominator goes into the numerator.
            answer = found.problem.read(plain(found, answer))
        assert list(false_equations(found, answer, feedback)) == [], feedback
        if feedback.verdict == "wrong":
            # It has a number or a formula of the student's, or names the slip.
            assert feedback.slip or re.search(r"\d", feedback.message) or len(list(feedback.phrase.pieces())) > 1
        if feedback.verdict != "correct" and len(solution) > 8 and solution not in plain(found, answer):
            assert not re.search(rf"(?<![-+*/] )(?<![*(/\d-]){re.escape(solution)}[.,]( |$)", feedback.message)


def test_a_false_equation_would_be_noticed():
    found = case("20-factor-in-z")
    feedback = found.problem.check("3z + 1")
    assert "f(z) f(1/z) = 3*z + 10 + 3*z^-1" in feedback.message
    assert not list(false_equations(found, [pl.Poly("3z + 1")], feedback))
    assert list(false_equations(found, [pl.Poly("3z + 2")], feedback))


@pytest.mark.parametrize("text", ["3 - 1/z", "3 - d", "3z^2 - z"])
def test_a_spectral_factor_is_a_polynomial_of_least_degree(text):
    feedback = find("20-factor-in-z").check(text)
    assert feedback.verdict == "almost"
    assert "polynomial" in feedback.message and "least degree" in feedback.message


@pytest.mark.parametrize(
    ("answer", "text", "words"),
    [
        (5, "7", "7 is too large"),
        (5, "5 + 3i", "is not real"),
        ("s^2 + 1", "s^3", "degree is 3, which is too high"),
        ("s^2 + 3s + 2", "s^2 + 4s + 3", "a root at -3, which the right answer lacks"),
        ("1/(s + 1)", "1/(s + 2)", "a pole at -2, which the right answer lacks"),
        ("1/(s + 1)", "1/(s + 1)^2", "a pole at -1 more often than it should"),
        ("1/(s + 1)", "1/(s^2 + s + 1)", "poles at about -0.5 ± 0.866i"),
        ("1/(s^2 + s)", "1/s", "poles (0) are right, but it needs 1 more"),
        ("1/(s + 1)", "(s - 4)/(s + 1)", "a zero at 4"),
        ("1/(s + 1)", "3/(s + 1)", "at s = 0 its value is 3, which is too large"),
        ("2/s", "1/s", "at s = 1 its value is 1, which is too small"),
    ],
)
def test_what_can_be_computed_of_a_wrong_value(answer, text, words):
    assert words in make_problem({"kind": "value", "answer": answer}).check(text).message


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("00-first-answer", "s^2 + 4s + 3", "p(-4) = 3"),
        ("03-special-value", "7", "by s + 2 leaves -4"),
        ("05-lcm", "s^3 + s", "the division leaves -2*s^2"),
        ("05-routh", "0, 2, 3", "the number on the right is even, and not 3"),
        ("06-cancel", "s/(s + 1)", "at s = 2 yours is 2/3, and the given fraction is 2"),
        ("06-build-a-fraction", "(s^2 + 4)/(s + 1)^3", "value at 0 is 4"),
        ("06-find-the-hidden", "-3", "the numerator is 0, and the denominator -65"),
        ("08-zeros", "1", "[1, 0, 3; 0, 3, -3], which has lost no rank"),
        ("11-hermite", "[1, 0; 0, s]", "yours is s"),
        ("11-smith", "diag(s^2, s^2 + s)", "s^2 does not divide s^2 + s"),
        ("15-decoupling", "-1", "[0, 0, -2; 0, 1, 1], which has full rank"),
        ("19-sample-a-lag", "5/(z - 1/3)", "G(1) = 15/2"),
        ("21-an-interval", "2 < k < 20", "At k = 20 the roots are"),
        ("22-hold-both", "I/4", "errors [20/21, -8/21; -8/21, 20/21]"),
    ],
)
def test_the_failed_property_in_the_students_numbers(name, text, words):
    assert words in find(name).check(text).message


def test_every_single_value_of_the_course_states_a_property():
    tables = course_tables().items()
    assert [name for name, table in tables if table["kind"] in ("value", "matrix") and "properties" not in table] == []


def with_property(**table):
    return make_problem({"kind": "value", "answer": 2, "name": "k", "properties": [table]})


def test_a_property_explains_and_never_decides():
    problem = with_property(holds="k^2 = 4", says="Its square is `k^2`, and $2 `k` = `2k`$.")
    assert problem.check("-3").message == "Its square is 9, and 2 (-3) = -6."
    assert problem.check("-2").verdict == "almost"
    assert with_property(holds="4/k = 2", says="`4/k`").check("0").message == "0 is too small."


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"holds": "k = 3", "says": ""}, "does not hold for the answer"),
        ({"holds": "m = 2", "says": ""}, "unknown name 'm'"),
        ({"holds": "rem(k) = 0", "says": ""}, "does not take 1"),
        ({"holds": "k s > 0", "says": ""}, "compares numbers"),
        ({"says": "`k"}, "needs its partner"),
        ({"holds": "k = 2"}, "`says`"),
        ({"says": "`__import__('os').getcwd()`"}, "property 1"),
    ],
)
def test_a_faulty_property_is_reported_to_the_author(table, words):
    with pytest.raises(pl.InputError, match=words):
        with_property(**table)
