import contextlib
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import polylab as pl
from polylab import Poly, PolyFraction, PolyMatrix, d, s, z
from tests.strategies import in_any_field, matrices, polys


@pytest.mark.parametrize(
    "text",
    [
        "s^2+3s+2",
        "s**2 + 3*s + 2",
        "s² + 3s + 2",
        "2 + 3 s + s^2",
        "(s+1)(s+2)",
        "p(s) = S^2+3S+2;",
        r"$s^{2}+3\cdot s+2$",
        r"\[ \left(s+1\right)\,\left(s+2\right) \]",
        r"\frac{2s^2}{2} + \dfrac62 s + 2",
        "𝑠² + 3⋅𝑠 − (−2)",
        "s^2\u00a0+\u20093×s – -2",
        "\ufeffs.^2 + 3.*s + 2.\r\n",
        "s^2 +\n3s\n+ 2",
        "s^2 + 3,0s + 20e-1",
        "s^2 + 3{,}0 s + 2",
        "ｓ^２＋３ｓ＋２",
        "〖(s+1)〗^2 + s + 1",
        "[(s + 1) + 1](s + 1)",
        "½(2s² + 6s + 4)",
        "ans =\n\n  s^2 + 3 s + 2\n",
        "(s + 1 + i)(s + 1 - j) + s",
        "(s^3 + 3s^2 + 2s)/s",
    ],
)
def test_one_polynomial_as_people_write_it(text):
    assert Poly(text) == s**2 + 3 * s + 2
    assert Poly(text).is_exact


@pytest.mark.parametrize(
    "text",
    [
        "[1+s, s^2; 3, 4]",
        "[1+s s^2; 3 4]",
        "[1 + s  s^2\n 3 4]",
        "[[1+s, s^2], [3, 4]]",
        "[[1+s s^2]\n [3 4]]",
        "[s + 1   s^2]\n[3   4]",
        "1+s, s^2\n3, 4",
        "1 + s\ts^2\r\n3,0\t4\r\n",
        r"\begin{bmatrix} 1+s & s^2 \\ 3 & 4 \end{bmatrix}",
        r"A(s) = \left(\begin{array}{cc} 1+s & s s \\[2pt] 3,0 & 4 \\ \end{array}\right).",
        "\\begin{pmatrix}\n1+s & s^2 \\\\\n3 & 4\n\\end{pmatrix}",
        "Matrix([[s + 1, s**2], [3, 4]])",
        "[■(1+s&s^2@3&4)]",
        "A = [1+s, s^2; 3, 4];",
    ],
)
def test_one_matrix_as_people_write_it(text):
    assert PolyMatrix(text) == PolyMatrix([[1 + s, s**2], [3, 4]])


def test_spaces_separate_entries_as_in_matlab():
    assert PolyMatrix("[1 -s]").shape == (1, 2)
    assert PolyMatrix("[1 - s]").shape == (1, 1)
    assert PolyMatrix("[2 s, 3]") == PolyMatrix([[2 * s, 3]])


def test_text_is_exact():
    assert Poly("0.1s").coefficients == (0, Fraction(1, 10))
    assert Poly("1e-30").coefficients == (Fraction(1, 10**30),)
    assert Poly("0,125") == Fraction(1, 8)


def test_precedence():
    assert Poly("-s^2") == -(s**2)
    assert Poly("2^3^2") == 512
    assert Poly("1/2*s") == s / 2
    assert Poly("s^2(s+1)") == s**3 + s**2
    assert PolyFraction("1 + z⁻¹") == (z + 1) / z


def test_fraction_as_matlab_prints_it():
    assert PolyFraction("   s + 1\n -------------\n s^2 + 3 s + 2").denominator == s**2 + 3 * s + 2


def test_names():
    m, k1, omega = pl.parameters("m k1 ω")
    assert Poly("ms^2 + k_1 s + k₁ + \\omega + k_{1}s", parameters="m k1 omega") == m * s**2 + 2 * k1 * s + k1 + omega
    assert Poly("p(x) = x^2").variable == "x"
    assert Poly("d s", variable="s", parameters="d").parameters == ("d",)
    assert Poly("1 - D") == 1 - d


@pytest.mark.parametrize(
    ("text", "fragments", "position"),
    [
        ("1/2s", ["(1/2)*s", "1/(2*s)"], 3),
        ("1/(s+1)(s+2)", ["(1/(s+1))*(s+2)", "1/((s+1)*(s+2))"], 7),
        ("s2 + 1", ["s^2", "2*s"], 0),
        ("(s+1)2", ["(s+1)^2", "(s+1)*2"], 5),
        ("1,000s", ["1000", "1.000"], 1),
        ("1½", ["1*½", "1 + ½"], 1),
        ("s^2 + k", ["unknown name 'k'"], 6),
        ("sin(s)", ["'sin'"], 0),
        ("s + z", ["s and z"], 4),
        ("(s + 1", ["never closed"], 0),
        ("s + 1)", ["closes nothing"], 5),
        ("s +", ["ends"], 3),
        ("s + * 2", ["term was expected"], 4),
        ("s^0.5", ["whole number"], 1),
        ("s^s", ["whole number"], 1),
        ("s/(1-1)", ["divides by zero"], 1),
        ("s^2 + 1 = 0", ["equation"], 8),
        ("1 2", ["operator is missing"], 2),
        ("s+1\ns+2", ["starts another"], 4),
        ("[1 -3]", ["from_coefficients"], 0),
        ("nan", ["finite"], 0),
        ("s # 1", ["'#'"], 2),
        (r"\sqrt{s}", [r"\sqrt"], 0),
        ("__import__('os')", ["'_'"], 0),
    ],
)
def test_errors_point_at_the_place(text, fragments, position):
    with pytest.raises(pl.ParseError) as caught:
        PolyFraction(text)
    assert all(fragment in str(caught.value) for fragment in fragments), str(caught.value)
    assert caught.value.position == position
    assert str(caught.value).endswith("^")


@pytest.mark.parametrize(
    ("text", "fragment"), [("[1, 2; 3]", "row 2 has 1 entry"), ("[1,,2]", "empty"), ("", "nothing")]
)
def test_matrix_errors(text, fragment):
    with pytest.raises(pl.ParseError, match=fragment):
        PolyMatrix(text)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9",
        "(s+1)^999999",
        "(s+1)^1001",
        "1e999999999",
        "((9^999)^999)^999",
        "(" * 500 + "s" + ")" * 500,
        "s^" * 500 + "1",
        "s+" * 60_000 + "1",
        "9" * 5000,
        "(a+b+c+e+s)^900",
        "(s+i)^999 (s+2i)^999",
        "+".join(["(s+3)^1000"] * 3000),
        "+".join(f"1/(a+b^{n}+c)" for n in range(200)),
        "+".join(f"1/(s+i)^{n}" for n in range(60)),
    ],
    ids=lambda text: text[:20],
)
def test_limits(text):
    with pytest.raises(pl.LimitExceeded):
        PolyFraction(text, parameters="a b c e")


def test_the_limits_are_far_above_coursework():
    assert Poly("(s+1)^1000").degree == 1000
    assert Poly("(s+a+b)^20", parameters="a b").degree == 20
    assert Poly(str((s + 7) ** 200)) == (s + 7) ** 200


@given(in_any_field(polys), in_any_field(polys))
def test_text_and_latex_parse_back(p, q):
    values = [p, p.monic(), p / (q or 1), PolyMatrix([[p], [-q]]), PolyMatrix([[p, q.monic()]]) / (s + 1)]
    for value in values:
        for text in (str(value), value.to_latex()):
            assert type(value)(text, parameters="k") == value


@given(st.lists(st.floats(-1e30, 1e30) | st.complex_numbers(max_magnitude=1e9), max_size=4))
def test_floats_parse_back(numbers):
    p = Poly.from_coefficients(numbers)
    assert Poly(str(p)).numeric().coefficients == p.coefficients


@given(st.integers(0, 2).flatmap(lambda r: st.integers(0, 2).flatmap(lambda c: matrices(r, c))))
def test_matrices_of_every_shape_parse_back(A):
    assert PolyMatrix(str(A)) == A


PIECES = [
    *"s12k+-*/^()[]{},;= .\n\t&±²½ie$",
    r"\frac",
    r"\\",
    r"\begin{bmatrix}",
    r"\end{bmatrix}",
    "\n---\n",
    "p(",
    "■",
    *["√", "pi", "exp(", "j", "q", "x", "I", "eye(2)", "[1, 2]", "[1; s]", "'"],
]


@pytest.mark.filterwarnings("ignore::polylab.InexactWarning")
@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=6))
def test_any_text_gives_a_value_that_parses_back_or_one_of_our_errors(text):
    for kind in (PolyFraction, pl.RationalMatrix):
        value = None
        with contextlib.suppress(pl.PolylabError):
            value = kind(text, parameters="k")
        if value is not None:
            again = kind(str(value), variable=value.variable, parameters="k")
            assert (again if value.is_exact else again.numeric()) == value


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("(1, s)", [[1], [s]]),
        ("(1, s)^T", [[1], [s]]),
        ("[1 s]'", [[1], [s]]),
        ("[1, s; 2, 3]^{T}", [[1, 2], [s, 3]]),
        ("(1, s; 2, 3)", [[1, s], [2, 3]]),
        ("diag(s (s + 1), 2)", [[s**2 + s, 0], [0, 2]]),
        ("D = diag([s 2])", [[s, 0], [0, 2]]),
        ("diag(s)", [[s]]),
    ],
)
def test_columns_diagonals_and_transposes(text, rows):
    assert PolyMatrix(text) == PolyMatrix(rows)


@pytest.mark.parametrize("text", ["diag()", "diag(1,,2)", "s'", "(s + 1)'", "(1,,2)", f"diag({'1,' * 200}1)"])
def test_what_is_none_of_those(text):
    with pytest.raises(pl.PolylabError):
        PolyMatrix(text)


@pytest.mark.parametrize(
    ("text", "roots"),
    [
        ("-1 -2", [-1, -2]),
        ("-1 - 2", [-3]),
        ("-1 -2i", ["-1 - 2i"]),
        ("2 (1 + i)", ["2 + 2i"]),
        ("i -i", ["i", "-i"]),
        ("[-4.+0.j -1. +2.j]", [-4, "-1 + 2i"]),
        ("-1+-i", ["-1 + i", "-1 - i"]),
        ("-1 + -i", ["-1 - i"]),
    ],
)
def test_lists_without_commas(text, roots):
    assert Poly.from_roots(text) == Poly.from_roots(roots)
