import control
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import d, s, z
from tests.strategies import K, integers, polys, same_points

proper = st.builds(lambda b, a: b / (s**3 + a), polys(integers, 3).filter(bool), polys(integers, 2))


def to_control(g, dt=0):
    return control.tf(*(list(p.numeric().coefficients[::-1]) for p in (g.numerator, g.denominator)), dt)


def test_the_closed_loop_keeps_a_cancelled_pole():
    assert pl.closed_loop("1/(s-1)", "(s-1)/(s+1)") == (s - 1) * (s + 2)
    assert pl.feedback("1/(s-1)", "(s-1)/(s+1)") == 1 / (s + 2)
    assert pl.closed_loop(1 / s, K) == s + K


@given(proper, proper)
def test_closed_loop_agrees_with_python_control(plant, controller):
    if c := pl.closed_loop(plant, controller):
        theirs = control.feedback(to_control(plant) * to_control(controller)).den[0][0]
        assert np.allclose(c.numeric().coefficients[::-1], theirs)


@given(proper)
def test_responses_agree_with_python_control(g):
    times = np.linspace(0, 2, 21)
    assert np.allclose(pl.step_response(g, times).output, control.step_response(to_control(g), times).outputs)
    assert np.allclose(
        pl.step_response(g.numeric(), times[[0, 3, 20]]).output, pl.step_response(g, times).output[[0, 3, 20]]
    )
    for ours, theirs in ((pl.step_response, control.step_response), (pl.impulse_response, control.impulse_response)):
        assert np.allclose(ours(g(z), 8).output, theirs(to_control(g, 1), np.arange(9)).outputs)


def test_closed_forms():
    time, output = pl.impulse_response((s + 3) / (s + 1))
    assert np.allclose(output, 2 * np.exp(-time))
    assert pl.impulse_response((s + 3) / (s + 1)).dirac == 1
    time, output = pl.step_response("1e12/(s + 1e6)^2")
    assert np.allclose(output, 1 - (1 + 1e6 * time) * np.exp(-1e6 * time))
    assert pl.impulse_response(d + 2 * d**2, 3).output.tolist() == [0, 1, 2, 0]
    assert pl.step_response(2, 1).output == pytest.approx(2)
    assert not pl.step_response(0).output.any()


@given(proper)
def test_the_locus_holds_the_roots(g):
    locus = pl.root_locus(g, [0, 0.37, 2.9, 41.3])
    for gain, row in zip(locus.gains, locus.branches, strict=True):
        assert same_points(row, pl.zeros((g.denominator + g.numerator * float(gain)).exact()), 1e-4)


def test_branches_do_not_swap_on_a_coarse_grid():
    g = (s + 3) / (s * (s + 1) * (s**2 + 4 * s + 20))
    fine = pl.root_locus(g, np.linspace(0, 300, 3001)).branches
    coarse = pl.root_locus(g, [0, 150, 300]).branches
    assert np.abs(np.diff(fine, axis=0)).max() < 0.3
    assert np.allclose(np.abs(coarse), np.abs(fine[::1500]))
    assert np.allclose(coarse[:, :2], fine[::1500, :2])


def test_a_branch_passes_through_a_hidden_mode_and_through_infinity():
    branches = pl.root_locus("(s + 2)/((s + 1)(s + 2))", [0, 1, 2]).branches
    assert np.allclose(branches, [[-1, -2], [-2, -2], [-3, -2]])
    assert np.allclose(pl.root_locus("(1 - s)/(s + 1)", [0, 1, 3]).branches[:, 0], [-1, np.inf, 2])


def test_default_gains_reach_the_zeros():
    locus = pl.root_locus("(s + 2)/(s (s + 1)(s + 5))")
    assert locus.gains[0] == 0
    assert np.abs(locus.branches[-1] + 2).min() < 0.01
    assert pl.root_locus(3).branches.shape[1] == 0


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: pl.step_response(s), "improper"),
        (lambda: pl.step_response(1 / d), "not causal"),
        (lambda: pl.step_response(1 / z, 2.5), "whole numbers"),
        (lambda: pl.step_response(1 / s, -1), "not negative"),
        (lambda: pl.step_response(K / s), "subs"),
        (lambda: pl.root_locus(1 / s, [1j]), "real"),
        (lambda: pl.feedback(1 / s, -s), "not defined"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.PolylabError, match=message):
        action()
