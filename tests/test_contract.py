"""Odd but reasonable ways to call the public API."""

from fractions import Fraction

import numpy as np
import pytest
import sympy

import polylab as pl
from polylab import LeftFraction, Poly, PolyMatrix, RationalMatrix, RightFraction, StateSpace, SystemMatrix, s, z

k = pl.parameters("k")
A = PolyMatrix("[s + 1, s^2; 3, 4]")
G = RationalMatrix("[1/(s + 1), 2/(s + 2); 0, 1/s]")


@pytest.mark.parametrize(
    "system",
    [
        LeftFraction(s + k, 1),
        RightFraction(k, "p + 1", variable="p"),
        StateSpace(k, 1, 1, variable="z"),
        SystemMatrix("p + m", k, 1, variable="p", parameters="m"),
    ],
    ids=repr,
)
def test_a_system_prints_as_the_call_that_makes_it(system):
    assert eval(repr(system)) == system


def test_subs_takes_a_dictionary():
    assert (k * s).subs({k: 2}) == (k * s).subs({"k": 2}) == (k * s).subs({sympy.Symbol("k"): 2}) == 2 * s


def test_both_of_numpys_polynomials_keep_their_meaning():
    assert Poly(np.poly1d([1, 2, 3])) == Poly(np.polynomial.Polynomial([3, 2, 1])) == s**2 + 2 * s + 3
    assert Poly(np.poly1d([1, 2]), variable="z") == z + 2


def test_a_constant_is_a_number():
    assert s ** Fraction(2) == s ** sympy.Integer(2) == s ** Poly(2) == s ** np.int64(2) == s * s
    assert Poly(-1) in pl.HalfPlane()


def test_python_protocols():
    assert +A == A
    assert A[[False, True], :] == A[np.array([False, True]), :] == A[1, :]
    assert f"{s + 1:>7}" == "  s + 1"
    g, p, q, v, w = pl.extended_gcd(s, s + 1)
    assert (s * p + (s + 1) * q, s * v + (s + 1) * w) == (g, 0)


@pytest.mark.parametrize("describe", [pl.left_fraction, pl.right_fraction, pl.realize])
def test_a_system_stands_for_its_transfer_matrix(describe):
    assert RationalMatrix(describe(G)) == G
    assert RationalMatrix(2 * describe(G) @ G) == 2 * G @ G
    assert pl.smith_mcmillan(describe(G)).form == pl.smith_mcmillan(G).form


@pytest.mark.parametrize("wrap", [list, np.array])
@pytest.mark.parametrize("zero", [None, 0, np.int64(0), "0"])
def test_flat_lists_and_a_plain_zero_in_state_space(wrap, zero):
    model = StateSpace(wrap([[0, 1], [-2, -3]]), wrap([0, 1]), wrap([[1, 0], [0, 1]]), zero)
    assert model == StateSpace("[0, 1; -2, -3]", "[0; 1]", "[1, 0; 0, 1]")
    assert StateSpace(-1, wrap([1, 2]), 1).shape == (1, 2)


def test_a_variable_names_its_region():
    assert not pl.is_stable(s + 2, z)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: A / A, r"A\.inverse\(\) @ B"),
        (lambda: 1 / A, "needs a side"),
        (lambda: pl.left_fraction(G) + 1, "identity"),
        (lambda: 2 / pl.realize(G), "needs a side"),
        (lambda: pl.root_locus(pl.realize(G)), r"G\[i, j\]"),
        (lambda: (k * s).subs(k), "keywords or a dictionary"),
        (lambda: pl.is_stable(np.eye(2)), "state matrix"),
        (lambda: pl.gcd(s, s, s), r"gcd\(a, b, method, tol\): too many"),
        (lambda: pl.explain(pl.gcd, s), "missing a required argument: 'b'"),
        (lambda: StateSpace("[0, 1; 0, 0]", "[0, 1]", "[1, 0]"), "B must be 2×1"),
        (lambda: pl.solve_xaybc(A, A, "[1, 2, 3]"), "A, B and C must"),
    ],
)
def test_the_error_says_what_to_do(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()


def test_a_transfer_matrix_shows_at_full_size():
    assert G._repr_latex_().count(r"\displaystyle \frac") == 3


def test_an_error_in_a_notebook_takes_the_colour_of_the_theme():
    assert pl.NoSolution("none")._render_traceback_() == ["\x1b[1mNoSolution\x1b[0m: none"]


def test_the_transform_of_floats_is_in_floats():
    result = pl.hermite(np.eye(2))
    assert not result.transform.is_exact
    assert not result.inverse.is_exact


def test_the_null_space_step_shows_the_vectors_that_it_speaks_of():
    trace = pl.explain(pl.null_space, "[s, s + 1, 1]")
    step = next(step for step in trace if "span the null space" in step.text)
    assert pl.PolyMatrix("[s, s + 1, 1]") @ step.state == pl.PolyMatrix("[0, 0]")
    assert trace.verify()
