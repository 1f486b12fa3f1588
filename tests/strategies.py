"""Random values for property tests, and comparisons that tests share."""

from fractions import Fraction

import numpy as np
import sympy
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

import polylab as pl

S = sympy.Symbol("s")
K = pl.parameters("k")
I = pl.Poly("i")

integers = st.integers(-4, 4)
rationals = st.builds(Fraction, st.integers(-9, 9), st.integers(1, 4))
gaussians = st.builds(lambda a, b: a + b * I, integers, integers)
parametric = st.builds(lambda a, b: a + b * K, integers, st.integers(-1, 1))


def polys(coefficients=rationals, degree=4, variable="s"):
    lists = st.lists(coefficients, max_size=degree + 1)
    return lists.map(lambda numbers: pl.Poly.from_coefficients(numbers, variable=variable))


def in_any_field(build):
    """`build(coefficients)` over the rationals, the Gaussian rationals or the functions of a parameter."""
    return st.sampled_from([rationals, integers, gaussians, parametric]).flatmap(build)


def pairs(coefficients):
    """Two polynomials with a planted common factor."""
    parts = st.tuples(polys(coefficients, 3), polys(coefficients, 3), polys(coefficients, 2))
    return parts.map(lambda p: (p[0] * (p[2] or 1), p[1] * (p[2] or 1)))


def matrices(rows, columns, coefficients=integers, degree=2):
    entries = st.lists(polys(coefficients, degree), min_size=rows * columns, max_size=rows * columns)
    return entries.map(lambda flat: pl.PolyMatrix(np.array(flat, dtype=object).reshape(rows, columns)))


def same(ours, theirs):
    """Whether a value equals a sympy expression or matrix."""
    difference = ours.to_sympy() - theirs
    return all(sympy.cancel(entry) == 0 for entry in (difference if difference.is_Matrix else [difference]))


def close(p, q, tol=1e-8):
    """Whether two polynomials have one degree and nearly the same coefficients."""
    a, b = (np.array(pl.Poly(x).numeric().coefficients) for x in (p, q))
    return a.shape == b.shape and np.allclose(a, b, rtol=tol, atol=tol * np.abs(b).max(initial=0))


def same_points(found, expected, tol=1e-8):
    """Whether two lists hold the same complex numbers, in any order."""
    found, expected = np.asarray(found, dtype=complex), np.asarray(expected, dtype=complex)
    distances = np.abs(found[:, None] - expected) / (1 + np.abs(expected))
    return len(found) == len(expected) and bool(np.all(distances[linear_sum_assignment(distances)] <= tol))


@st.composite
def unimodular(draw, size, coefficients=integers, steps=3):
    lines = pl.PolyMatrix.identity(size).tolist()
    for _ in range(steps if size > 1 else 0):
        i, j = draw(st.permutations(range(size)))[:2]
        multiplier = draw(polys(coefficients, 1))
        lines[j], lines[i] = [x + multiplier * y for x, y in zip(lines[i], lines[j], strict=True)], lines[j]
    return pl.PolyMatrix(lines)


@st.composite
def planted(draw, coefficients=integers, largest=3, rows=None):
    """`U · diag · V` of any shape and rank, with its invariant factors, which often repeat."""
    rows = draw(st.integers(0, largest)) if rows is None else rows
    columns = draw(st.integers(0, largest))
    factors = [pl.Poly(1)]
    for _ in range(max(min(rows, columns) - draw(st.sampled_from([0, 0, 1, 2])), 0)):
        factors.append(factors[-1] * draw(st.sampled_from([1, 1, pl.s, pl.s + 1, pl.s**2 + 1])))
    rank = len(factors) - 1
    middle = pl.PolyMatrix.diagonal([*factors[1:], pl.PolyMatrix.zeros(rows - rank, columns - rank)])
    return draw(unimodular(rows, coefficients)) @ middle @ draw(unimodular(columns, coefficients)), factors[1:]


def planted_in_any_field(rows=None):
    """Smaller where parameters make the arithmetic slow."""
    return st.one_of(planted(rows=rows), planted(gaussians, rows=rows), planted(parametric, 2, rows=rows))


def any_matrix(rows=None):
    sizes = st.tuples(st.integers(0, 3) if rows is None else st.just(rows), st.integers(0, 3))
    return planted_in_any_field(rows).map(lambda pair: pair[0]) | sizes.flatmap(lambda shape: matrices(*shape))


def nonsingular(size, degree=2):
    return matrices(size, size, degree=degree).filter(lambda D: D.det())


def traced(function, *args, **options):
    """The result of a trace that verifies, and has words for every step."""
    trace = pl.explain(function, *args, max_steps=4000, **options)
    assert trace.verify()
    assert all(step.action and step.reason for _, step, _ in trace.walk())
    assert trace.to_markdown()
    return trace.result


fractions = st.tuples(st.integers(0, 2), st.integers(0, 2)).flatmap(
    lambda shape: st.builds(pl.RightFraction, matrices(*shape), nonsingular(shape[1]))
)


@st.composite
def models(draw):
    """Sparse, so that many are not minimal."""
    order, inputs, outputs = draw(st.integers(0, 3)), draw(st.integers(1, 2)), draw(st.integers(1, 2))
    shapes = (order, order), (order, inputs), (outputs, order), (outputs, inputs)
    return pl.StateSpace(*(draw(matrices(*shape, degree=0)) for shape in shapes))
