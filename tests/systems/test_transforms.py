"""Partial fractions, their closed-form responses, and series."""

import subprocess
import sys
import warnings
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, signal

import polylab as pl
from polylab import d, s, z
from polylab.notation.mathml import sentence
from polylab.panels.markup import state_html
from polylab.systems.transforms import expansion, partial_fractions
from tests.design.plants import arrays, random_model
from tests.strategies import integers

TIMES = np.array([0, 0.1, 0.7, 1.5, 3])
SAMPLES = np.arange(12)


@st.composite
def fractions(draw, variable):
    """With rational poles and complex pairs, repeated ones too, and with a numerator of any degree."""
    x = pl.Poly(variable)
    linear = st.builds(lambda root: 2 * x - root, st.integers(-3, 3))
    pairs = st.builds(lambda sigma, square: (2 * x - sigma) ** 2 + square, st.integers(-2, 2), st.integers(1, 5))
    a = x**0
    for factor, power in draw(st.lists(st.tuples(linear | pairs, st.integers(1, 3)), min_size=1, max_size=2)):
        a *= factor**power
    b = draw(st.lists(integers, min_size=1, max_size=a.degree + 2))
    return pl.Poly.from_coefficients(b, variable=variable) / a


def total(found):
    return sum((term.fraction for term in found.terms), found.polynomial)


def by_formula(response, times, **values):
    """The printed formula, as sympy reads it. Dirac's impulses count as zero."""
    text = (
        str(response).splitlines()[0].replace("δ[", "pulse(").replace("]", ")").replace("δ", "dirac").replace("'", "")
    )
    time = sympy.Symbol("k" if response.is_discrete else "t")
    names = {
        "pulse": lambda k: sympy.KroneckerDelta(k, 0),
        "dirac": lambda t: 0,
        "i": sympy.I,
        "zeta": sympy.Symbol("zeta"),
    }
    formula = sympy.sympify(text, names).subs(values)
    return np.array([complex(formula.subs(time, sympy.Rational(str(t)))) for t in times])


def descending(p):
    return np.array(p.numeric().coefficients[::-1] or [0.0])


@pytest.mark.parametrize(
    ("transform", "formula"),
    [
        ("(s + 3)/((s + 1)(s + 2))", "2*exp(-t) - exp(-2*t)"),
        ("(s^3 + 5s^2 + 9s + 7)/((s + 1)(s + 2))", "2*δ(t) + δ'(t) + 2*exp(-t) - exp(-2*t)"),
        ("(2s + 12)/(s^2 + 2s + 5)", "2*exp(-t)*cos(2*t) + 5*exp(-t)*sin(2*t)"),
        ("(s^2 + 2s + 3)/(s + 1)^3", "(t^2 + 1)*exp(-t)"),
        ("10z/((z - 1)(z - 0.2))", "25/2 - 25/2*(1/5)^k"),
        ("(2z^3 + z)/((z - 2)^2 (z - 1))", "(9/2*k - 1)*2^k + 3"),
        ("(z + 2)/((z - 2) z^2)", "-1/2*δ[k] - δ[k - 1] - δ[k - 2] + 1/2*2^k"),
        ("1/(1 - d)^2", "k + 1"),
        ("z/(z^2 + 1)", "sin(1/2*pi*k)"),
    ],
)
def test_worked_examples(transform, formula):
    trace = pl.explain(partial_fractions, transform)
    assert str(trace.result.response) == formula
    assert trace.verify()


@settings(max_examples=25)
@given(fractions("s"))
def test_in_s_against_sympy_and_the_matrix_exponential(h):
    trace = pl.explain(partial_fractions, h)
    found = trace.result
    theirs = sympy.Add.make_args(sympy.apart(h.to_sympy()))
    assert {term.fraction for term in found.terms} == {
        pl.PolyFraction(part, variable="s") for part in theirs if not part.is_polynomial()
    }
    assert total(found) == h
    A, B, C, _ = signal.tf2ss([1], descending(h.denominator))
    C = np.pad(descending(h.numerator % h.denominator), (len(A), 0))[-len(A) :] / descending(h.denominator)[0]
    expected = [(C @ linalg.expm(A * t) @ B).item() for t in TIMES]
    assert np.allclose(found.response(TIMES), expected)
    assert np.allclose(by_formula(found.response, TIMES), expected)
    assert trace.verify()


@settings(max_examples=30)
@given(st.sampled_from("zd").flatmap(fractions))
def test_in_discrete_time_the_formula_gives_the_series(h):
    trace, series = pl.explain(partial_fractions, h), pl.explain(expansion, h, 12)
    expected = np.array(series.result.coefficients, dtype=float)
    samples = SAMPLES + series.result.start
    assert total(trace.result) == h
    assert np.allclose(trace.result.response(samples), expected, rtol=1e-11, atol=0)
    assert np.allclose(by_formula(trace.result.response, samples[samples >= 0][:6]), expected[samples >= 0][:6])
    assert trace.verify()
    assert series.verify()


@settings(max_examples=40)
@given(st.sampled_from("szd").flatmap(fractions))
def test_floats_find_the_repeated_poles_again(h):
    h = h.coprime()
    exact = partial_fractions(h)
    trace = pl.explain(partial_fractions, h._map(lambda p: p * 0.7))
    times = TIMES if h.variable == "s" else SAMPLES
    expected = exact.response(times)
    assert np.allclose(trace.result.response(times), expected, atol=1e-8 * np.abs(expected).max())
    assert len({term.factor for term in trace.result.terms}) == len({term.factor for term in exact.terms})
    assert trace.verify()


def test_complex_residues_against_scipy():
    h = pl.PolyFraction("(s^4 + 2i s + 1)/((s + 1 + i)^2 (s^2 + 2s + 5))")
    trace = pl.explain(partial_fractions, h, over="complex")
    residues, poles, direct = signal.residue(descending(h.numerator), descending(h.denominator))
    ours = sorted(
        ((complex(term.numerator.coefficients[0]), term.poles[0]) for term in trace.result.terms),
        key=lambda x: abs(x[0]),
    )
    theirs = sorted(zip(residues, poles, strict=True), key=lambda x: abs(x[0]))
    assert np.allclose(ours, theirs)
    assert trace.result.polynomial == direct.item() == 1
    assert np.allclose(by_formula(trace.result.response, TIMES), trace.result.response(TIMES))
    assert trace.verify()
    assert partial_fractions("1/(s^2 + 1)", "complex").response(TIMES).dtype == float


def test_irrational_poles_give_floats_unless_a_pair_stays_together():
    assert partial_fractions("1/(s^2 + s + 1)").terms[0].numerator.is_exact
    with pytest.warns(pl.InexactWarning, match="irrational"):
        trace = pl.explain(partial_fractions, "z/(z^2 - z - 1)")
    assert np.allclose(trace.result.response([0, 1, 10, 50]), [0, 1, 55, 12586269025], rtol=1e-13)
    assert trace.verify()
    with pytest.warns(pl.InexactWarning):
        found = partial_fractions("1/(s (s^3 + s + 1)^2)")
    assert np.allclose(found.response(TIMES), pl.step_response("1/(s^3 + s + 1)^2", TIMES).output)
    assert np.allclose(by_formula(found.response, TIMES), found.response(TIMES), atol=1e-4)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("w^2/(s (s^2 + 2 zeta w s + w^2))", {"w": 2, "zeta": "1/3"}),
        ("1/(m s^2 + c s + g)^2", {"m": 2, "c": 1, "g": 3}),
        ("1/(s^2 - g/m)", {"g": 8, "m": 2}),
        ("c/((s + a)^2 (s + b))", {"a": 1, "b": 3, "c": 2}),
        ("z/((z - a)^2 (z^2 + b z + c))", {"a": "1/2", "b": -1, "c": 2}),
        ("1/(1 - 2 a d + (a^2 + b^2) d^2)", {"a": -1, "b": -2}),
    ],
)
def test_parameters(text, values):
    h = pl.PolyFraction(text, parameters=list(values))
    trace = pl.explain(partial_fractions, h)
    times = TIMES if h.variable == "s" else SAMPLES[:5]
    numbers = {name: sympy.Rational(value) for name, value in values.items()}
    assert total(trace.result) == h
    assert np.allclose(
        by_formula(trace.result.response, times, **numbers), partial_fractions(h.subs(values)).response(times)
    )
    assert trace.verify()
    assert pl.explain(expansion, h, 5).verify()
    with pytest.raises(pl.InputError, match="subs"):
        trace.result.response(1)


def test_parameters_keep_their_names_and_their_caveats():
    k, a = pl.parameters("k a")
    assert partial_fractions("[1/(s + a), k/s]").fraction.parameters == ("a", "k")
    assert str(partial_fractions(k * z / (z - a)).response).startswith("k*a^n")
    assert "This assumes a - k ≠ 0" in repr(pl.explain(partial_fractions, 1 / ((s + a) * (s + k))))
    with pytest.raises(pl.InputError, match="no rational function"):
        partial_fractions(1 / (s**3 + k))


@pytest.mark.parametrize("gap", [1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-14])
@pytest.mark.parametrize("count", [2, 3, 5])
def test_clustered_poles_have_the_right_response_and_right_terms_or_a_warning(gap, count):
    h = 1 / pl.Poly.from_roots([-1 - n * gap for n in range(count)])
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = partial_fractions(h)
    assert np.allclose(found.response(TIMES), pl.impulse_response(h, TIMES).output, rtol=1e-8, atol=1e-14)
    assert {warning.category for warning in caught} <= {pl.NumericalWarning}
    terms = sum(term.numerator(1j) / term.factor(1j) ** term.power for term in found.terms)
    assert caught or (np.isclose(terms, h(1j), rtol=1e-6) and found.verify())


def test_terms_that_cancel_do_not_spoil_the_values():
    found = partial_fractions(1 / ((s + 1) * (s + 1 + Fraction(1, 10**30))))
    assert np.allclose(found.response(TIMES), TIMES * np.exp(-TIMES), rtol=1e-13, atol=0)
    with pytest.warns(pl.NumericalWarning, match="large terms cancel"):
        late = partial_fractions(1 / (z**30 * (z - 0.1)))
    assert np.allclose(late.response(np.arange(28, 34)), [0, 0, 0, 1, 0.1, 0.01], rtol=1e-13, atol=0)


def test_a_sampled_integrator_is_no_cause_for_a_warning():
    sampled = pl.sample("1/(s (s + 1))", 0.1, delay=0.25)
    trace = pl.explain(partial_fractions, sampled)
    assert np.allclose(trace.result.response(SAMPLES), pl.impulse_response(sampled, SAMPLES).output)
    assert trace.verify()


def test_stiff_and_badly_scaled_poles():
    for poles in ([-1e-6, -1, -1e6], [-1e9, -2e9, -3e9], [-1e-9, -2e-9, 0]):
        h = 1 / pl.Poly.from_roots(poles)
        times = 1 / np.abs([pole for pole in poles if pole])
        trace = pl.explain(partial_fractions, h)
        expected = sum(np.exp(p * times) / np.prod([p - q for q in poles if q != p]) for p in poles)
        assert np.allclose(trace.result.response(times), expected, rtol=1e-8, atol=0)
        assert trace.verify()


def test_a_model_in_floats_has_residue_matrices_of_rank_one():
    model = random_model(4, 6, 2, 3)
    A, B, C = arrays(model)
    trace = pl.explain(partial_fractions, model, "complex")
    assert [np.linalg.matrix_rank(np.asarray(term.numerator), 1e-10) for term in trace.result.terms] == [1] * 6
    assert trace.verify()
    response = partial_fractions(model).response
    assert np.allclose(response(TIMES), [C @ linalg.expm(A * t) @ B for t in TIMES])
    assert np.allclose(response(0), C @ B)
    series = pl.explain(expansion, model, 5)
    assert np.allclose(
        [np.asarray(M) for M in series.result[1:]], [C @ np.linalg.matrix_power(A, n) @ B for n in range(4)]
    )
    assert series.verify()


def test_a_model_keeps_a_repeated_pole_and_drops_a_hidden_one():
    T = np.random.default_rng(1).standard_normal((3, 3))
    A = T @ np.array([[-0.3, 1, 0], [0, -0.3, 0], [0, 0, 2]]) @ np.linalg.inv(T)
    found = partial_fractions(pl.StateSpace(A, T[:, 1:2], np.array([[1.0, 1, 1]]) @ np.linalg.inv(T)))
    assert [term.power for term in found.terms] == [2, 1]
    assert np.allclose(found.response(TIMES), (1 + TIMES) * np.exp(-0.3 * TIMES))


@pytest.mark.parametrize("text", ["(s + 2)/(s (s^2 + 3s + 5))", "1/(s^2 (s + 1))", "1/s^3", "z/((z - 1)^2 (z - 1/2))"])
def test_integrators_of_a_model_in_other_coordinates(text):
    T = np.random.default_rng(2).standard_normal((3, 3))
    trace = pl.explain(partial_fractions, pl.change_coordinates(pl.realize(text).numeric(), T))
    assert np.allclose(trace.result.response(SAMPLES), partial_fractions(text).response(SAMPLES))
    assert trace.verify()


def test_every_description_gives_the_same_terms():
    G = pl.RationalMatrix("[1/(s + 1), s/(s + 1)^2; 1/(s^2 + 4), 2]")
    for system in (G, pl.realize(G), pl.left_fraction(G), pl.right_fraction(G)):
        found = partial_fractions(system)
        assert total(found) == G
        assert found[0, 1].response == found.response[0, 1] == partial_fractions(G[0, 1]).response
        assert expansion(system, 4).coefficients == expansion(G, 4).coefficients
    assert [term.power for term in partial_fractions(G.numeric()).terms] == [1, 2, 1]


@pytest.mark.parametrize("x", [0, 2.5, "s^3", "z", "0/(z - 1)", 0.0 / (d + 1), pl.PolyMatrix.zeros(0, 2), "[0, d]"])
def test_nothing_to_expand(x):
    trace = pl.explain(partial_fractions, x)
    assert trace.result.terms == ()
    assert trace.verify()
    assert all(pl.explain(expansion, x, terms).verify() for terms in (0, 1, 5))


def test_series_against_sympy_and_scipy():
    w = sympy.Symbol("w")
    h = pl.PolyFraction("(s^4 + 2)/(3s^2 + s + 1)")
    found = expansion(h, 6)
    theirs = sympy.series(h.to_sympy().subs("s", 1 / w), w, 0, 4).removeO()
    assert (found.start, list(found)) == (-2, [theirs.coeff(w, power) for power in range(-2, 4)])
    assert np.allclose(
        expansion((1 + 0.3 * d) / (2 - d + 0.4 * d**2), 300), signal.lfilter([1, 0.3], [2, -1, 0.4], np.eye(300)[0])
    )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: expansion("1/s", -1), "whole number"),
        (lambda: expansion("1/s", 2.5), "whole number"),
        (lambda: expansion("1/s", 10**6), "at most"),
        (lambda: partial_fractions("1/s", "rationals"), "over"),
        (lambda: partial_fractions("1/z").response(0.5), "counts samples"),
        (lambda: partial_fractions("1/s").response(1j), "real"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(pl.PolylabError, match=cause):
        call()


def test_every_step_can_be_shown_in_a_page():
    for x in ("(s^5 + 1)/((s + 1)^2 (s^2 + s + 1))", "z^3/((z^2 + z + 3)(z + 1/2)^2)", "[1/(1 - d), 1/d]"):
        for _, step, heading in [*pl.explain(partial_fractions, x).walk(), *pl.explain(expansion, x, 3).walk()]:
            assert "\\" not in sentence(heading) + sentence(step.phrase) + state_html(step.state)


def test_neither_sympy_nor_scipy_is_needed():
    program = (
        "import sys, polylab as pl; from polylab.systems.transforms import expansion, partial_fractions\n"
        "for x in ('1/(s^3 + s + 1)', '1/(z + i)^2', pl.PolyFraction('1/(s^2 + a)', parameters='a'), "
        "pl.realize('1/(s^2 + 2)').numeric()):\n"
        "    for trace in (pl.explain(partial_fractions, x), pl.explain(expansion, x, 3)):\n"
        "        assert repr(trace) and trace.verify()\n"
        "print({'sympy', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout.strip() == b"set()"
