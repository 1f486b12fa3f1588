import copy
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import Poly, s, z
from tests.strategies import K, S, close, in_any_field, polys, rationals, same

triples = in_any_field(lambda c: st.tuples(polys(c), polys(c), polys(c)))


@given(triples)
def test_ring_axioms(triple):
    a, b, c = triple
    assert (a + b) * c == a * c + b * c
    assert (a * b) * c == a * (b * c)
    assert a - a == 0
    assert (a * b).degree == (a.degree + b.degree if a and b else -1)


@given(triples)
def test_arithmetic_and_division_agree_with_sympy(triple):
    a, b, c = triple
    assert same(a * b - c, a.to_sympy() * b.to_sympy() - c.to_sympy())
    assert Poly(a.to_sympy(), variable="s") == a
    if b:
        quotient, remainder = divmod(a, b)
        assert a == b * quotient + remainder
        assert remainder.degree < b.degree
        assert same(quotient, sympy.quo(a.to_sympy(), b.to_sympy(), S))


@given(polys(), polys())
def test_floats_follow_the_exact_result(a, b):
    assert not (a.numeric() * b).is_exact
    assert close(a.numeric() * b, a * b)
    assert a.numeric().exact() == a
    if b:
        assert close(a.numeric() // b, a // b)


@given(st.lists(st.tuples(rationals, rationals), max_size=5, unique_by=lambda pair: pair[0]))
def test_from_values(pairs):
    p = Poly.from_values([x for x, _ in pairs], [y for _, y in pairs])
    assert p.degree < len(pairs)
    assert [p(x) for x, _ in pairs] == [y for _, y in pairs]


def test_three_representations():
    p = 2 * s**3 + 6 * s**2 + 14 * s + 10
    assert Poly.from_coefficients([10, 14, 6, 2]) == Poly.from_coefficients([2, 6, 14, 10], descending=True) == p
    assert Poly.from_roots("-1, -1 ± 2i", leading=2) == p
    assert Poly.from_roots(pl.zeros(p), leading=2).is_real
    assert Poly.from_values(range(6), map(p, range(6))) == p
    assert close(Poly.from_values([0.1 * n for n in range(6)], p(0.1 * np.arange(6))), p)
    assert Poly.from_roots([]) == 1
    assert Poly.from_roots([1j]).coefficients == (-1j, 1)


@pytest.mark.parametrize(
    ("number", "meant"),
    [(0.1, "1/10"), (1 / 3, "1/3"), (0.1 + 0.2, "3/10"), (1e-30, "1e-30"), (22 / 7, "22/7"), (-2.5e20, "-2.5e20"),
     (0.123456789012, "0.123456789012"), (np.pi, "3.141592653589793"), (0.5 - 1j / 3, "1/2 - i/3")],
)  # fmt: skip
def test_exact_gives_what_a_person_meant(number, meant):
    assert Poly(number).exact().is_exact
    assert Poly(number).exact() == Poly(meant)


def test_evaluation():
    p = s**2 + 1
    assert p(Fraction(1, 2)) == Fraction(5, 4)
    assert isinstance(p(2), Fraction)
    assert isinstance(p(2.0), float)
    assert p("i") == 0
    assert p(z + 1) == z**2 + 2 * z + 2
    assert p(1 / s) == (s**2 + 1) / s**2
    assert np.allclose(p(1j * np.array([[0, 1], [2, 3]])), [[1, 0], [-3, -8]])
    assert Poly(0)(np.ones(3)).tolist() == [0, 0, 0]
    assert (K * s)(2) == 2 * sympy.Symbol("k")


def test_parameters():
    m, k = pl.parameters("m k")
    p = m * s**2 + k
    assert p.parameters == ("k", "m")
    assert p.subs(m=2, k="1/2") == Poly("2s^2 + 1/2")
    assert p.subs(k=m).monic() == s**2 + 1
    assert p.subs(k=m).monic().parameters == ()
    assert not p.subs(m=1, k=0.5).is_exact
    assert isinstance(k / m * s, Poly)
    assert p.subs(m=0).degree == 0


def test_constants_go_with_any_variable():
    assert (Poly(2) * z).variable == "z"
    assert (s - s + z).variable == "z"


def test_numpy_and_sympy_operands():
    assert np.float64(2) * s == 2.0 * s
    assert (np.int64(2) * s).is_exact
    assert sympy.Rational(1, 2) * s == s / 2
    assert isinstance(sympy.Rational(1, 2) * s, Poly)
    assert s * sympy.I == Poly("i s")
    assert Poly(sympy.Symbol("x") ** 2).variable == "x"
    with pytest.warns(pl.InexactWarning, match="irrational"):
        assert not Poly(S - sympy.sqrt(2)).is_exact


@pytest.mark.parametrize("value", [s + 1, 0.5 * z, Poly(0.0), K * s + Poly("i"), 1 / (s + K), pl.PolyMatrix([[s, K]])])
def test_values_are_immutable_hashable_and_copyable(value):
    assert pickle.loads(pickle.dumps(value)) == copy.deepcopy(value) == value
    assert copy.deepcopy(value).is_exact == value.is_exact
    assert hash(value * 1) == hash(value)
    with pytest.raises(AttributeError):
        value.anything = 1


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: s ^ 2, r"s\*\*2"),
        (lambda: 3 * s ^ 2 + 1, r"s\*\*2"),
        (lambda: s + z, "s and z"),
        (lambda: s * float("nan"), "NaN"),
        (lambda: Poly.from_coefficients([1, np.inf]), "infinity"),
        (lambda: K.numeric(), "parameter k"),
        (lambda: divmod(s, 0), "zero polynomial"),
        (lambda: s**0.5, "integer"),
        (lambda: s ** (10**10), "too large"),
        (lambda: Poly([1, 2]), "from_coefficients"),
        (lambda: Poly(None), "None"),
        (lambda: Poly("1/z"), "variable d"),
        (lambda: Poly(sympy.sin(S)), "not a polynomial"),
        (lambda: Poly.from_values([1, 1], [2, 3]), "twice"),
        (lambda: Poly.from_values([1], [2, 3]), "1 points but 2 values"),
        (lambda: Poly.from_roots([s]), "must be a number"),
        (lambda: s.subs(s=1), "is the variable"),
        (lambda: (1 / K * s).subs(k=0), "denominator k"),
        (lambda: pl.parameters("s") * s, "both"),
        (lambda: pl.variable("<b>"), "cannot name"),
        (lambda: pl.parameters("i"), "imaginary"),
        (lambda: Poly("1e400").numeric(), "too large"),
    ],
)
def test_errors_name_the_cause(action, message):
    with pytest.raises(pl.PolylabError, match=message):
        action()


def test_functions_are_loaded_on_first_use_and_all_together():
    code = (
        "import sys, polylab as pl; G = pl.RationalMatrix('[(s + 1)/s]'); assert 'polylab.solvers' not in sys.modules; "
        "print(pl.zero_polynomial(G), pl.explain(divmod, 's', 's').result); from polylab import *"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "s + 1 (1, 0)\n"


@pytest.mark.parametrize("module", ["widgets", "plots.still", "exercises.problem", "coursework.grading", "systems"])
def test_each_way_in_registers_every_kind_of_value(module):
    code = (
        f"import polylab.{module}; from polylab.solvers import structure as m; "
        "kinds = lambda: [set(f.registry) for f in vars(m).values() if hasattr(f, 'registry')]; "
        "before = kinds(); from polylab import *; assert before == kinds()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_import_is_light():
    code = "import sys, polylab as pl; pl.diophantine('s', 's+1', 1); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "flint" in loaded
    assert not {"sympy", "scipy", "matplotlib", "ipywidgets"} & set(loaded)
