"""`tf` and `zpk`."""

from fractions import Fraction

import control
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import polylab as pl
from polylab import d, s, z
from polylab.systems.ecosystem import tf, zpk

lists = st.lists(st.integers(-9, 9), min_size=1, max_size=5)


def parts(h):
    return h.numerator, h.denominator


@pytest.mark.parametrize(
    "denominator",
    [[1, -3, 2], (1, -3, 2), np.array([1, -3, 2]), np.array([[1, -3, 2]]), [0, 1, -3, 2], ["1", Fraction(-3), 2],
     "[1 -3 2]", "[1, -3, 2]", "1, -3, 2", "1 -3 2", "[1; -3; 2]", "s^2 - 3s + 2", "(s - 1)(s - 2)", s**2 - 3 * s + 2],
    ids=repr,
)  # fmt: skip
def test_every_spelling_of_coefficients_is_exact_and_nothing_cancels(denominator):
    h = tf([1, -1], denominator)
    assert parts(h) == (s - 1, s**2 - 3 * s + 2)
    assert h.is_exact
    assert h.dt is None


@given(lists, lists.filter(any))
def test_coefficients_mean_what_they_do_in_python_control(top, bottom):
    assert tf(top, bottom)(0.3 + 0.7j) == pytest.approx(control.tf(top, bottom)(0.3 + 0.7j))


@given(st.lists(st.integers(-5, 5), max_size=3), st.lists(st.integers(-5, 5), max_size=3), st.integers(1, 9))
def test_roots_mean_what_they_do_in_scipy(zeros, poles, gain):
    assert zpk(zeros, poles, gain) == tf(*signal.zpk2tf(zeros, poles, gain)).exact()
    assert zpk(zeros, poles, gain).is_exact


def test_scalars_empty_lists_floats_and_parameters():
    k = pl.parameters("k")
    assert tf(2, 4) == Fraction(1, 2)
    assert tf([], [1, 1]) == 0
    assert tf(np.array(3), [1, 0]) == 3 / s
    assert not tf([0.5], [1, 1]).is_exact
    assert tf(k, [1, k]) == k / (s + k) == zpk([], [-k], k)
    assert tf("k", [1, "k"]) == tf("[k]", "[1 k]") == zpk([], "-k", "k") == k / (s + k)
    assert tf("1 -1", 1) == zpk(1, [], 1)
    assert zpk("-1 -2", [], 1) == (s + 1) * (s + 2)
    assert tf(np.poly1d([1, 2]), np.poly1d([1, 0, 0])) == (s + 2) / s**2
    assert (
        zpk("[]", "[-1 -2]", "1/2") == zpk(np.array([]), range(-2, 0), [Fraction(1, 2)]) == 1 / (2 * (s + 1) * (s + 2))
    )
    assert zpk(-3, "[-1+2i -1-2i]", 1) == zpk(-3, "-1 ± 2i", 1) == (s + 3) / (s**2 + 2 * s + 5)


def test_poles_from_a_formula_give_a_real_fraction():
    poles = np.exp(1j * np.pi * (2 * np.arange(1, 8) + 6) / 14)
    h = zpk([], poles, 1)
    assert h.is_real
    assert np.allclose(h.denominator.coefficients[::-1], signal.butter(7, 1, analog=True)[1])
    assert not zpk([], [1j], 1).is_real


def test_a_period_puts_it_in_z():
    assert (tf(1, [1, -1], 0.1), tf(1, [1, -1], 0.1).dt) == (1 / (z - 1), 0.1)
    assert (tf(2, 1, "1/4").variable, tf(2, 1, "1/4").dt) == ("z", 0.25)
    assert [(h.variable, h.dt) for h in (zpk([], 1, 1, dt) for dt in (True, -1, 0))] == [("z", None)] * 2 + [
        ("s", None)
    ]
    assert (tf("d/(1 - d)", dt=2), tf("d/(1 - d)", dt=2).dt) == (d / (1 - d), 2)
    assert tf("z", dt=0.5).dt == tf("z", 0.5).dt == 0.5
    assert tf("z", 0.5) == z


def test_nested_lists_give_a_transfer_matrix():
    tops, bottoms = [[[1], [2, 1]], [[3], [0]]], [[[1, 1], [1, 2]], [[1, 0], [1]]]
    assert np.allclose(tf(tops, bottoms)(2j), control.tf(tops, bottoms)(2j))
    assert tf([[1, [2, 0]]], [1, 1], 0.1) == pl.RationalMatrix("[1/(z + 1), 2z/(z + 1)]")
    assert tf([[1, [2, 0]]], [1, 1], 0.1).dt == 0.1
    assert tf(np.array([[0, 1], [1, 0]]), [1, 1]) == pl.RationalMatrix("[1/(s + 1); s/(s + 1)]")
    assert zpk([[[], [1]]], [[[0], [2]]], [[3, 4]]) == pl.RationalMatrix("[3/s, 4(s - 1)/(s - 2)]")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tf(1, []), "denominator"),
        (lambda: tf(1, [0, 0]), "denominator"),
        (lambda: tf([1, 2]), "needs a denominator"),
        (lambda: tf([1, None], 1), "coefficient of the numerator"),
        (lambda: tf([1, s], 1), "depends on s"),
        (lambda: tf(1, [1, np.nan]), "denominator"),
        (lambda: tf(1, "s + 1", 0.1), "in z or d"),
        (lambda: tf(1, [1, 1], -0.5), "positive"),
        (lambda: tf(tf(1, [1, 1], 0.1), dt=0.2), "cannot be mixed"),
        (lambda: tf("[1 2; 3 4]", 1), "one row"),
        (lambda: tf([[[1], [1]]], [[[1]], [[1]]]), "1×2 numerators and 2×1 denominators"),
        (lambda: tf([[[1], [1]], [[1]]], 1), "same length"),
        (lambda: zpk([], [s], 1), "each of the poles"),
        (lambda: zpk([], [], None), "gain"),
    ],
)
def test_errors(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()
