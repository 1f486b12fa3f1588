"""Variables and parameters that nobody declared."""

import pickle

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import Poly, PolyFraction, PolyMatrix, d, s, z
from polylab.algebra.matrices import as_value
from polylab.notation.inference import Argument


def passed(text):
    """The value that a function gets for this text."""
    return as_value(Argument(text))


@pytest.mark.parametrize(
    ("text", "variable", "parameters", "spelt_out"),
    [
        ("s^3 + 5s^2 + 4s + K", "s", "K", "s^3 + 5*s^2 + 4*s + K"),
        ("z^3 + z^2 + kz - 0.5", "z", "k", "z^3 + z^2 + k*z - 1/2"),
        ("s^3 + kd s^2 + (kp - 9.81)s + ki", "s", "kd ki kp", "s^3 + kd*s^2 + (kp - 981/100)*s + ki"),
        ("Kp + Ki/s + Kd s", "s", "Kd Ki Kp", "Kp + Ki/s + Kd*s"),
        ("Kp(1 + 1/(Tis) + Tds)", "s", "Kp Td Ti", "Kp*(1 + 1/(Ti*s) + Td*s)"),
        ("K_ps + K_{i}", "s", "K_i K_p", "K_p*s + K_i"),
        ("P + I/s + D s", "s", "D I P", "P + I/s + D*s"),
        ("K/(Ts + 1)", "s", "K T", "K/(T*s + 1)"),
        ("Ts z/(z - 1)", "z", "Ts", "Ts*z/(z - 1)"),
        ("1/(1 + sRC)", "s", "RC", "1/(1 + s*RC)"),
        ("RCs + R + C", "s", "C R", "R*C*s + R + C"),
        ("ms^2 + ds + k", "s", "d k m", "m*s^2 + d*s + k"),
        ("s^2 + d s + 1", "s", "d", "s^2 + d*s + 1"),
        ("(s + z)/(s + p)", "s", "p z", "(s + z)/(s + p)"),
        ("s^2 + 2ζω_ns + ω_n^2", "s", "omega_n zeta", "s^2 + 2*zeta*omega_n*s + omega_n^2"),
        (r"s^2 + 2\zeta\omega_n s + \omega_{n}^2", "s", "omega_n zeta", "s^2 + 2*zeta*omega_n*s + omega_n^2"),
        ("taus + psi", "s", "psi tau", "tau*s + psi"),
        ("k s + ki", "s", "k ki", "k*s + ki"),
        ("k1k2 + k1s", "s", "k1 k2", "k1*k2 + k1*s"),
        ("s + jω", "s", "omega", "s + i*omega"),
        ("gain/s", "s", "gain", "gain/s"),
        ("s^2 + e s + 1/e", "s", "e", "s^2 + e*s + 1/e"),
        ("p(k) = s^2 + k", "s", "k", "s^2 + k"),
        ("s^3 + K = 0", "s", "K", "s^3 + K"),
        ("x^2 + px + q", "x", "p q", "x^2 + p*x + q"),
        ("ax^2 + bx + c", "x", "a b c", "a*x^2 + b*x + c"),
        ("p^2 + Tp + 1", "p", "T", "p^2 + T*p + 1"),
        ("s^2 + p s + q", "s", "p q", "s^2 + p*s + q"),
        ("z^2 + pz + q", "z", "p q", "z^2 + p*z + q"),
        ("q^2 + aq + b", "z", "a b", "z^2 + a*z + b"),
        ("1 + ad + bd^2", "d", "a b", "1 + a*d + b*d^2"),
    ],
)
def test_what_is_found_is_what_a_lecturer_means(text, variable, parameters, spelt_out):
    value = passed(text)
    assert (value.variable, value.parameters) == (variable, tuple(parameters.split()))
    assert value == PolyFraction(spelt_out, variable=variable, parameters=parameters)


@pytest.mark.parametrize(
    ("text", "fragments"),
    [
        ("s2 + k", ["s^2", "2*s"]),
        ("s^3 + ks2", ["ks^2", "2*ks"]),
        ("mass s^2 + 1", ["a parameter", "mas*s"]),
        ("G(s)/(1 + G(s))", ["a function of s", "G*s"]),
        ("sqr(2) s", ["unknown function 'sqr'"]),
        ("sin(k s)", ["'sin' takes a number"]),
        ("s + z", ["s and z"]),
        ("z + d", ["negative powers"]),
        ("x + p", ["x or p", "f(x) ="]),
        ("1/Ts", ["(1/T)*s", "1/(T*s)"]),
        ("s + nan", ["finite"]),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_readings(text, fragments):
    with pytest.raises(pl.ParseError) as caught:
        passed(text)
    assert all(fragment in caught.value.reason for fragment in fragments), caught.value.reason


NAMES = ["a", "b", "k", "K", "T", "Kp", "kd", "ki", "k1", "a_0", "tau", "ω", "p", "x"]


@given(st.lists(st.sampled_from(NAMES), min_size=1, max_size=4), st.sampled_from("sz"), st.sampled_from(["", " ", "*"]))
def test_found_parameters_agree_with_sympy(names, variable, joint):
    text = " + ".join(f"{name}{joint}{variable}^{power}" for power, name in enumerate(names, 1))
    symbols = [sympy.Symbol(name.replace("ω", "omega")) for name in names]
    assert passed(text).to_sympy() == sum(c * sympy.Symbol(variable) ** n for n, c in enumerate(symbols, 1))


def test_the_tables_show_how_they_read_the_text():
    table = pl.routh("s^3 + 5s^2 + 4s + K")
    assert table.conditions == (4 - sympy.Symbol("K") / 5, sympy.Symbol("K"))
    assert str(table).endswith("p = s^3 + 5*s^2 + 4*s + K\nwith the parameter K")
    assert str(pl.routh("s^3 + 5a^2 + 4s + K")).endswith("with the parameters K, a")
    assert str(pl.stable_intervals("z^3 + z^2 + kz - 0.5")) == "-1/2 < k < 1/4"


@pytest.mark.parametrize(
    ("function", "texts", "names"),
    [
        (pl.routh, ["s^2 + Ks + 1"], "K"),
        (pl.jury, ["z^2 + az + b"], "a b"),
        (pl.diophantine, ["s^2 + as", "b", "(s + w)^3"], "a b w"),
        (pl.place, ["b/(s + a)", "s + w"], "a b w"),
        (pl.gcd, ["s^2 - a^2", "s + a"], "a"),
    ],
)
def test_a_call_and_its_trace_are_as_with_declared_parameters(function, texts, names):
    values = [PolyFraction(text, variable=passed(texts[0]).variable, parameters=names) for text in texts]
    assert str(function(*texts)) == str(function(*values))
    trace = pickle.loads(pickle.dumps(pl.explain(function, *texts)))
    assert trace.verify() and str(trace.result) == str(function(*values))


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: pl.gcd("s^2 - 1", "s + l"), "'l': the result would not show it"),
        (lambda: pl.are_coprime("s^2 - 1", "a + 1"), "'a': the result would not show it"),
        (lambda: pl.is_proper("s^2/(a^2 + 1)"), "'a': the result would not show it"),
        (lambda: pl.mcmillan_degree([["1/(s + a)", "1/s"]]), "'a': the result would not show it"),
        (lambda: pl.poles("1/(s + k)"), "'k': it needs a value"),
        (lambda: pl.is_stable("s^2 + ks + 1"), "'k': it needs a value.*routh"),
        (lambda: pl.step_response("1/s", "T"), "unknown name 'T'"),
        (lambda: Poly("s^2 + k"), "unknown name 'k'"),
        (lambda: PolyMatrix("[s, k]"), "unknown name 'k'"),
    ],
)
def test_a_typo_never_becomes_a_parameter_unseen(call, reason):
    with pytest.raises(pl.ParseError, match=reason):
        call()


def test_an_error_tells_what_was_taken_for_a_parameter():
    with pytest.raises(pl.NoSolution) as caught:
        pl.diophantine("s^2 - 1", "s + 1", "s + l")
    assert caught.value._render_traceback_()[-1] == "The text was read with the parameter l."


@pytest.mark.parametrize(("letter", "name"), [("x", "x"), ("λ", "lambda"), ("p", "p"), (r"\lambda", "lambda")])
def test_a_lone_letter_is_the_variable(letter, name):
    x = pl.variable(name)
    p = Poly(f"{letter}^2 + 3{letter} + 2")
    assert p == x**2 + 3 * x + 2 == Poly(str(p))
    assert pl.gcd(f"{letter}^2 - 1", f"{letter} + 1") == x + 1
    assert pl.diophantine(f"{letter} + 1", "1", f"{letter}^2").x == x - 1
    assert PolyMatrix(f"{letter} I - [0, 1; -2, -3]").det() == p
    with pytest.raises(pl.InputError):
        pl.gcd("s + 1", f"{letter} + 1")


def test_q_is_the_forward_shift_unless_it_is_declared():
    assert Poly("q^2 - 1.5q + 0.7") == Poly("z^2 - 1.5z + 0.7")
    assert pl.is_stable("q^2 - 1.5q + 0.7")
    assert pl.gcd(z - 1, "q^2 - 1") == z - 1
    assert Poly("q^2", variable="q").variable == Poly("p(q) = q^2").variable == "q"
    assert Poly("z + q", parameters="q").parameters == ("q",)
    assert str(pl.stable_intervals("z^2 + q")) == "-1 < q < 1"
    with pytest.raises(pl.ParseError, match="z or a parameter"):
        Poly("z + q")


@pytest.mark.parametrize("delay", ["z^-1", "q^-1", "q⁻¹", "z^{-1}", "q^(-1)"])
def test_negative_powers_of_the_shift_go_with_d(delay):
    assert Poly(f"1 - 2{delay}") == Poly(f"A({delay}) = 1 - 2{delay}") == 1 - 2 * d
    assert PolyFraction(f"{delay}/(1 - d)") == d / (1 - d)
    assert PolyMatrix([[f"1 - {delay}", "1"]]) == PolyMatrix([[1 - d, 1]])
    assert pl.gcd(1 - d**2, f"1 - {delay}") == d - 1
    assert tuple(pl.diophantine(f"1 - {delay}", delay, 1)) == (1, 1)
    assert str(pl.stable_intervals(f"1 - k {delay}")) == "-1 < k < 1"
    # A fraction by itself is in z.
    assert PolyFraction(f"{delay}/(1 - 2{delay})") == 1 / (z - 2)


def test_jury_judges_the_roots_in_z_of_text_in_its_reciprocal():
    assert pl.jury("1 - 0.5z^-1").count.is_stable
    assert not pl.jury("1 - 2q^-1").count.is_stable
    assert pl.explain(pl.jury, "1 - 0.5z^-1").verify()


def test_a_float_beside_a_parameter_is_the_decimal_that_it_prints_as():
    k, m = pl.parameters("k m")
    assert k / (s**2 - 9.81) == PolyFraction("k/(s^2 - 9.81)", parameters="k")
    assert (0.1 + 0.2) * k == Poly("0.30000000000000004 k", parameters="k")
    assert Poly.from_coefficients([0.1, k]) == k * s + Poly("0.1")
    assert PolyMatrix([[k, 0.1 * s]]) == PolyMatrix("[k, 0.1s]", parameters="k")
    assert pl.StateSpace([[0, 1.0], [-k, -0.2]], [0, 1], [1.5, 0]).is_exact
    assert (k * s / 3 + m).subs(k=0.1) == s / 30 + m
    assert not (k * s + m).subs(k=0.1, m=1).is_exact
    assert (k * s)(0.1) == sympy.Symbol("k") / 10
    assert pl.closed_loop(1 / (s**2 - 9.81), k) == s**2 + k - Poly("9.81")


def test_a_name_of_two_letters_is_not_set_like_a_product():
    p = passed("Kd s^2 + (kp - 9.81) s + ωn")
    assert p.to_latex() == r"K_{d} s^{2} + \left(k_{p} - \frac{981}{100}\right) s + \omega_{n}"
    assert Poly(p.to_latex(), parameters=p.parameters) == p


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Is^2 + bs + k", "I b k"),
        ("(I + m l^2) s^2 - m g l", "I g l m"),
        ("sI - [0, 1; -k, -c]", "c k"),
        ("s + 2*I", ""),
        ("K(Ts + 1)/(αTs + 1)", "K T alpha"),
        ("(Ts + 1)/(aTs + 1)", "T a"),
        ("s^2 + 2ζw_ns + w_n^2", "w_n zeta"),
        ("Kp (s + z)/(s + p)", "Kp p z"),
    ],
)
def test_letters_that_run_together(text, names):
    assert passed(text).parameters == tuple(names.split())


def test_a_function_takes_a_label_in_q_for_the_shift():
    assert not pl.is_stable("H(q) = 1/(q + 2)")
    assert str(pl.stable_intervals("A(q) = q^2 + kq + 0.5")) == "-3/2 < k < 3/2"


def test_the_verdict_on_a_polynomial_in_delays():
    assert not pl.is_stable("1 - 2.5q^-1 + q^-2") and pl.is_stable("1 - 0.5q^-1")
    assert pl.explain(pl.is_stable, "1 - 2.5q^-1 + q^-2").verify()
    assert pl.is_stable("(1 - 2q^-1)/(1 - 0.5q^-1)")
    with pytest.warns(UserWarning, match="read as a filter"):
        assert pl.is_stable("1 - 2z^-1")


def test_the_characteristic_equation_of_a_loop():
    text = "1 + K/(s (s + 1)(s + 2)) = 0"
    assert str(pl.stable_intervals(text)) == "0 < K < 6"
    assert pl.routh(text).polynomial == pl.closed_loop("K/(s (s + 1)(s + 2))")
    assert pl.root_locus(text).loop == 1 / (s * (s + 1) * (s + 2))
