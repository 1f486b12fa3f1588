"""Arithmetic that would exhaust memory or not end is refused, and large but harmless arithmetic is not."""

import subprocess
import sys
from fractions import Fraction
from math import comb, prod

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import Poly, PolyMatrix, s
from polylab.algebra import budget

k, m = pl.parameters("k m")

EXPLOSIVE = [
    "(k + 1) ** 10**6",
    "(k + 1) ** -(10**6)",
    "(k + 1) ** 10**5000",
    "(2 * k) ** 10**12",
    "(k + m + 1) ** 10**4",
    "sum(many[:20]) ** 20",
    "((k + 1) / (m + 1)) ** 10**5",
    "(s + k) ** 9999",
    "(s + 1 / (k + 1)) ** 1000",
    "(s + i) ** 9999",
    "(1 + i) ** 10**12",
    "(s + 0.5) ** 10**6",
    "(s + 1) ** 10**6",
    "((s + k) / (s + 1)) ** 10**6",
    "sum(many)",
    "Poly(' + '.join(map(str, many)), parameters=many)",
    "sum(many[:20]) ** 5 * sum(many[20:40]) ** 5",
    "(s**30000 + 10**20000) * (s**30000 + s)",
    "((s + 1) ** 1000)((s + 1) ** 1000)",
    "(1 / (s + 1) ** 1000)((s + 1) ** 1000)",
    "((s + 1) ** 1000)(k + m + many[0])",
    "((s + 1) ** 1000)(2**10**7)",
    "(k * (s + 1) ** 1000)(2**10**6)",
    "(k**10**9).subs(k=3000)",
    "(k**10**9).subs(k=0.3)",
    "((k + 1) ** 2000).subs(k=m + many[0] + 1)",
    "(k**10**9 - 1) / (k - 1)",
    "(s * k**10**9 - s) / (s * k - s) + 1",
    "s**30000 // (s - 10**1000)",
    "s**30000 % (10**1000 * s - 1)",
    "s**20000 // (s - i * 10**100)",
    "Poly.from_roots(range(10**5))",
    "Poly(Decimal('1e999999999'))",
    "PolyMatrix('[s, 1; 1, s]') ** 10**6",
    "PolyMatrix('[s, 1; 1, s]') ** -(10**6)",
    "PolyMatrix('[2, 1; 1, 1]') ** 10**12",
    "PolyMatrix([[k, 1], [m, s]]) ** 10**4",
    "RationalMatrix('[1/s, 1; 1, 1/(s + 1)]') ** 10**5",
    "PolyMatrix([[s**30000 + 10**20000]]) @ PolyMatrix([[s**30000 + s]])",
    "PolyMatrix.identity(10**5)",
    "PolyMatrix.zeros(10**4, 1) @ PolyMatrix.zeros(1, 10**4)",
]

PROGRAM = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
from decimal import Decimal
from polylab import LimitExceeded, Poly, PolyMatrix, RationalMatrix, parameters, s
k, m = parameters("k m")
many = parameters(" ".join(f"k{n}" for n in range(600)))
i = Poly("i")
"""
ATTEMPT = """
try:
    {expression}
except LimitExceeded:
    print({expression!r}, flush=True)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
def test_what_would_explode_is_refused():
    """In a process of its own, as FLINT would end this one."""
    program = PROGRAM + "".join(ATTEMPT.format(expression=expression) for expression in EXPLOSIVE)
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=300)
    assert done.stdout.splitlines() == EXPLOSIVE, done.stderr


def test_large_results_are_computed():
    assert ((k + 1) ** 2000).subs(k=1) == 2**2000
    assert ((k + m + 1) ** 60).subs(k=1, m=2) == 4**60
    assert ((s + k) ** 100)(0) == (k**100).to_sympy()
    assert ((s + 1) ** 500)(s - 1) == s**500
    assert ((s + 1) ** 3000 * s**3000) // (s + 1) ** 3000 == s**3000
    assert (s**30000 + 10**20000) * 2 - 2 * s**30000 == 2 * 10**20000


def test_high_powers_that_stay_small_are_computed():
    n = 10**30
    assert Poly("i") ** (4 * n + 1) == Poly("i")
    assert (k**n).subs(k=-1) == 1
    assert PolyMatrix("[1, s; 0, 1]") ** n == PolyMatrix([[1, n * s], [0, 1]])
    assert PolyMatrix("[0, 1; 1, 0]") ** n == PolyMatrix.identity(2)
    nilpotent = PolyMatrix([[(s + 1) ** 20 * (j > i) for j in range(6)] for i in range(6)])
    assert not (nilpotent**n)
    assert ((PolyMatrix.identity(6) + nilpotent) ** n)[0, 2](0) == n + comb(n, 2)


def test_only_the_parameters_that_occur_count(monkeypatch):
    monkeypatch.setattr("polylab.notation.limits.PARAMETERS", 3)
    total = k
    for other in pl.parameters("a b c e f"):
        total = total + other - other
    assert total == k
    with pytest.raises(pl.LimitExceeded, match="more than 3 parameters"):
        sum(pl.parameters("a b c e"))


TERMS = st.lists(st.sampled_from([s, k, m, k * m, s * k**2, Poly(3), Poly(-7) * s**2]), min_size=1, max_size=4)


@given(TERMS, TERMS, st.integers(0, 6))
def test_the_estimate_bounds_the_number_of_terms(first, second, exponent):
    a, b = sum(first), sum(second)
    terms = sympy.Add.make_args(sympy.expand((a**exponent * b).to_sympy()))
    assert len(terms) <= budget._size(a).power(exponent).times(budget._size(b)).terms


FACTORS = st.lists(st.sampled_from([k, k + 1, k - m, 2 * m + 1, Poly(Fraction(-2, 3))]), max_size=3)


@given(FACTORS, FACTORS, FACTORS, FACTORS)
def test_sums_and_products_of_parameters_are_in_lowest_terms(a, b, c, d):
    a, b, c, d = (prod(factors, start=Poly(1)) for factors in (a, b, c, d))
    x, y = a // b, c // d
    for ours, theirs in [(x + y, x.to_sympy() + y.to_sympy()), (x * y, x.to_sympy() * y.to_sympy())]:
        top, bottom = sympy.fraction(sympy.cancel(theirs))
        assert ours == Poly(top, variable="s") // Poly(bottom, variable="s")
        assert sympy.gcd(*sympy.fraction(sympy.together(ours.to_sympy()))).is_number
