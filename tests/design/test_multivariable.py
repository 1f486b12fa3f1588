"""Pole placement for wide, tall and square plants, with controllers of the least order that linear equations give."""

import control
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import polylab as pl
from polylab import d, s, z
from tests.design.plants import random_model
from tests.strategies import integers, matrices

WIDE = pl.RationalMatrix("[1/(s - 1), 1/s^2]")
SHAPES = [(1, 2), (2, 1), (2, 2), (2, 3), (3, 2)]


def determinant(plant, K):
    F = pl.right_fraction(plant)
    return (K.D @ F.D + K.N @ F.N).det()


def loop_matrix(plant, K):
    """The state matrix of the loop, as python-control closes it."""
    return control.feedback(pl.to_control(plant, "ss"), pl.to_control(K, "ss")).A


def test_a_wide_plant_takes_the_dual_equation():
    expected = pl.RationalMatrix("[16; -5s - 1]") / (s + 5)
    for c in ("(s + 1)^4", [-1] * 4, "[(s + 1)^4]"):
        trace = pl.explain(pl.place, WIDE, c)
        assert pl.transfer(trace.result) == expected
        assert determinant(WIDE, trace.result) == (s + 1) ** 4
        assert trace.verify()
    trace = pl.explain(pl.place, WIDE.numeric(), [-1] * 4)
    assert np.allclose(trace.result(2j), expected(2j))
    assert trace.verify()


def test_a_mode_that_the_dual_controller_hides_stays_in_the_loop():
    plant = pl.RationalMatrix("[1/s^2, 1/s^4]")
    # The only controller of order 1 is a constant gain, with the mode of s + 5 hidden in it.
    c = (s**4 + s**2 + 2) * (s + 5)
    K = pl.place(plant, c)
    assert (determinant(plant, K), K.order, pl.transfer(K)) == (c, 1, pl.RationalMatrix("[1; 2]"))
    assert pl.explain(pl.place, plant.numeric(), c).verify()


def test_a_wide_plant_gets_one_integrator_for_its_one_output():
    with_integrator = pl.explain(pl.place, "[1/(s + 2), 1/(s + 3)]", (s + 1) ** 4, fixed=s)
    assert with_integrator.result.order == 2
    assert with_integrator.verify()


@settings(max_examples=40)
@given(st.data(), st.sampled_from(SHAPES), st.sampled_from([s, z]), st.booleans(), st.booleans())
def test_the_smaller_index_decides(data, shape, x, has_direct_term, has_integrator):
    A, B, C, D = (data.draw(matrices(*size, integers, 0)) for size in ((4, 4), (4, shape[1]), (shape[0], 4), shape))
    plant = pl.transfer(pl.StateSpace(A, B, C, D * has_direct_term, variable=x))
    right, left = pl.right_fraction(plant), pl.left_fraction(plant)
    assume(right.order)
    indices = max(left.D.row_degrees), max(right.D.column_degrees)
    fixed, at = (s, 0) if x == s else (z - 1, 1)
    if has_integrator:
        assume(right.N(at).rank() == min(shape))
        index = min(indices) if shape[0] == shape[1] else indices[shape[0] < shape[1]]
        order = index - 1 + min(shape)
    else:
        order = min(indices) - 1
    order += not pl.is_proper(plant, strictly=True)
    c = (3 * x + 1) ** (right.order + order)
    K = pl.place(plant, c, fixed=fixed if has_integrator else 1)
    assert (determinant(plant, K), K.order, pl.is_proper(K)) == (c, order, True)
    if has_integrator:
        assert pl.PolyMatrix(K.D(at)).rank() == shape[1] - min(shape)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("variable", "sz")
def test_a_model_in_floats_against_python_control(shape, variable):
    model = random_model(sum(shape), 5, *shape, variable)
    order = -(-5 // max(shape)) - 1
    roots = np.linspace(-2, -0.7, 5 + order) if variable == "s" else np.linspace(-0.5, 0.6, 5 + order)
    for direct in (0, 0.3):
        plant = pl.StateSpace(model.A, model.B, model.C, np.full(shape, direct), variable=variable)
        K = pl.place(plant, roots)
        assert np.allclose(np.poly(loop_matrix(plant, K)), np.poly(roots), rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("exact", [True, False])
def test_integral_action_in_each_output_of_a_wide_plant(exact):
    plant = pl.RationalMatrix("[1/(s + 1), 2/(s + 3), 1/(s - 1); 0, 1/(s + 2), 1/(s + 4)]")
    plant = plant if exact else plant.numeric()
    trace = pl.explain(pl.place, plant, [-2] * 8, fixed=s)
    loop = np.asarray(plant.numeric()(1e-7j)) @ np.asarray(trace.result.numeric()(1e-7j))
    assert np.abs(np.linalg.inv(np.eye(2) + loop)).max() < 1e-5
    assert trace.verify()


@pytest.mark.parametrize("text", ["[1/(1 - d); 2]", "[1/(1 - d), 2 + d]", "[1, d; 1/(1 - 2d), 1]"])
@pytest.mark.parametrize("exact", [True, False])
def test_in_d_a_plant_needs_no_delay(text, exact):
    plant = pl.RationalMatrix(text) if exact else pl.RationalMatrix(text).numeric()
    for c in (d**0, 2 - d):
        trace = pl.explain(pl.place, plant, c)
        assert pl.is_causal(trace.result)
        assert trace.verify()
    assert pl.is_internally_stable(plant, pl.stabilizing_controllers(plant).central)


def test_parameters():
    w = pl.parameters("w")
    for plant in (WIDE, pl.RationalMatrix("[1/s, 0; 0, 1/s^2]")):
        assert determinant(plant, pl.place(plant, (s + w) ** 4)) == (s + w) ** 4


def test_none_is_claimed_only_where_it_is_proved():
    with pytest.raises(pl.NoSolution, match=r"no proper controller gives .* give it degree 4"):
        pl.place(WIDE, "(s + 1)^3")
    plant = pl.RationalMatrix("[1/s^2, 0; 0, 1/s^2]")
    trace = pl.explain(pl.place, plant, (s + 1) ** 4)
    assert trace.verify()
    assert "was found" in trace.obstacle
    assert "There may be one" in trace.obstacle
    assert "There is no" not in repr(trace)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("variable", "szd")
def test_every_shape_has_stabilizing_controllers(shape, variable):
    model = random_model(7, 3, *shape, "s" if variable == "s" else "z")
    plant = pl.invert_operator(pl.transfer(model)) if variable == "d" else model
    family = pl.stabilizing_controllers(plant)
    assert family.verify()
    assert pl.is_internally_stable(plant, family.controller(np.ones(shape[::-1])))


def test_round_off_at_an_integrator_does_not_set_the_speed_of_the_central_controller():
    plant = pl.RightFraction(np.eye(2), pl.PolyMatrix([[s + 0.1, 0.3 * s + 0.3], [0.7, s + 2.1 + 4e-16]]))
    assert (
        np.abs(pl.zeros(pl.loop_functions(plant, pl.stabilizing_controllers(plant).central).characteristic)).min() > 0.1
    )


def test_a_family_around_a_controller_of_least_order():
    family = pl.stabilizing_controllers(WIDE, pl.place(WIDE, [-1] * 4))
    K = pl.place(WIDE, [-2] * 5)
    assert pl.transfer(family.controller(family.parameter(K))) == pl.transfer(K)


def test_equations_that_floats_cannot_solve_are_solved_on_the_stored_numbers():
    plant = pl.RightFraction("[1; s + 2]", "(s + 1)^6")
    K = pl.place(plant.numeric(), [-10.0] * 10)
    assert np.allclose(K(2j), pl.place(plant, [-10] * 10).numeric()(2j), rtol=1e-9)
