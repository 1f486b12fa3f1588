import itertools

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import Poly, s
from tests.strategies import S, close, gaussians, in_any_field, integers, pairs, polys, same

METHODS = [None, "reductions", "sylvester", "interpolation"]


def equations(coefficients):
    return st.tuples(pairs(coefficients), polys(coefficients, 2), polys(coefficients, 3)).map(
        lambda t: (*t[0], t[0][0] * t[1] + t[0][1] * t[2])
    )


@pytest.mark.parametrize("floats", [False, True])
@pytest.mark.parametrize("method", METHODS)
class TestExamples:
    def solve(self, a, b, c, floats, **options):
        return pl.diophantine(Poly(a).numeric() if floats else a, b, c, **options)

    def test_scilab_unsolvable(self, method, floats):
        with pytest.raises(pl.NoSolution, match=r"gcd\(a, b\) = s\^2 does not divide c"):
            self.solve("s^3", "s^2", "s", floats, method=method)

    def test_scilab_common_factor(self, method, floats):
        for minimal, (x, y) in {"y": ("-s^2 + 2s - 1", "0"), "x": ("0", "s - 1")}.items():
            found = self.solve("s + 1", "1 - s^2", "-s^3 + s^2 + s - 1", floats, method=method, minimal=minimal)
            assert close(found.x, x)
            assert close(found.y, y)

    def test_a_common_factor_moves_the_coincidence_bound(self, method, floats):
        for minimal, (x, y) in {"x": ("-2", "s"), "y": ("s", "0")}.items():
            found = self.solve("s(s+1)", "(s+1)(s+2)", "s^2(s+1)", floats, method=method, minimal=minimal)
            assert close(found.x, x)
            assert close(found.y, y)
            assert not found.coincide

    def test_zero_and_constant_input(self, method, floats):
        for a, b, c, minimal in itertools.product(*[["0", "2", "s + 1"]] * 2, ["0", "3", "s^2 - 1"], "xy"):
            g = pl.gcd(a, b)
            if Poly(c) % g if g else Poly(c):
                with pytest.raises(pl.NoSolution):
                    self.solve(a, b, c, floats, method=method, minimal=minimal)
                continue
            found = self.solve(a, b, c, floats, method=method, minimal=minimal)
            assert found.verify()
            assert all(map(close, found, pl.diophantine(a, b, c, minimal)))
            assert found.x.is_exact != floats


@given(in_any_field(equations), st.sampled_from("xy"), polys(degree=1))
def test_every_method_gives_the_one_minimal_solution(equation, minimal, t):
    a, b, c = equation
    found = pl.diophantine(a, b, c, minimal)
    assert a * found.x + b * found.y == c
    x, y = found.general(t)
    assert a * x + b * y == c
    if a and b:
        assert found.y.degree < found.a_bar.degree if minimal == "y" else found.x.degree < found.b_bar.degree
    assert all(tuple(pl.diophantine(a, b, c, minimal, method)) == tuple(found) for method in METHODS)
    assert found.coincide == (tuple(pl.diophantine(a, b, c, "x")) == tuple(pl.diophantine(a, b, c, "y")))


@given(equations(integers), polys(integers, 2), polys(integers, 2))
def test_the_family_holds_every_solution(equation, x, y):
    a, b, _ = equation
    if a:
        found = pl.diophantine(a, b, a * x + b * y)
        assert found.general((y - found.y) // found.a_bar) == (x, y)


@given(pairs(integers), polys(integers), st.sampled_from(METHODS))
def test_solvability_and_solution_agree_with_sympy(pair, c, method):
    a, b = pair
    if a and b:
        _, q, g = sympy.gcdex(a.to_sympy(), b.to_sympy(), S)
        quotient, remainder = sympy.div(c.to_sympy(), g, S)
        if remainder != 0:
            with pytest.raises(pl.NoSolution, match="does not divide"):
                pl.diophantine(a, b, c, method=method)
        else:
            y = sympy.rem(q * quotient, sympy.quo(a.to_sympy(), g, S), S)
            assert same(pl.diophantine(a, b, c, method=method).y, y)


@given(st.sampled_from([integers, gaussians]).flatmap(equations), st.sampled_from("xy"))
def test_floats_find_the_exact_solution(equation, minimal):
    a, b, c = (p(s / 3) / 7 for p in equation)
    found = pl.diophantine(a.numeric(), b, c, minimal)
    assert found.residual < 1e-10
    assert all(map(close, found, pl.diophantine(a, b, c, minimal)))


def test_floats_report_no_solution():
    with pytest.raises(pl.NoSolution):
        pl.diophantine((s + 0.1) * (s + 2), (s + 0.1) * (s + 0.3), 1)


def test_bezout():
    found = pl.bezout("s^2 + 1", "s^3")
    assert found.verify()
    assert found.coincide
    with pytest.raises(pl.NoSolution, match=r"s \+ 1"):
        pl.bezout("s + 1", "s^2 - 1")


def test_a_solution_shows_its_identity():
    assert (
        str(pl.diophantine("s", "s + 1", 1)) == "a x + b y = c\nx = -1\ny = 1\nall solutions: x - (s + 1)*t,  y + s*t"
    )
