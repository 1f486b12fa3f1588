import control
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import polylab as pl
from polylab import d, s, z
from tests.design.plants import CROSSED_TANKS, TANKS, plants, random_model
from tests.literature.examples import examples
from tests.strategies import close, integers, matrices


def poles_there(plant, controller):
    loop = control.feedback(pl.to_control(plant, "ss"), pl.to_control(controller, "ss"))
    return pl.Poly.from_coefficients(np.poly(loop.A).real, descending=True, variable=plant.variable)


@examples("pole_placement")
def test_published(case):
    plant = pl.PolyFraction(case["plant_num"], case["plant_den"])
    for convert in (pl.PolyFraction.exact, pl.PolyFraction.numeric):
        K = pl.place(convert(plant), case["closed_loop"], fixed=case["fixed_den_factor"])
        assert K.is_exact == convert(plant).is_exact
        assert close(K.numerator, pl.Poly(case["controller_num"]))
        assert close(K.denominator, pl.Poly(case["controller_den"]))


@given(plants(strictly=False), st.sampled_from([s**0, s, s**2 + 4]), st.integers(0, 7))
def test_a_proper_controller_or_the_degree_that_gives_one(plant, fixed, degree):
    assume(pl.are_coprime(plant.numerator, fixed))
    try:
        K = pl.place(plant, (s + 5) ** degree, fixed=fixed)
    except pl.NoSolution as error:
        enough = int(error.reason.split()[-1])
        K = pl.place(plant, (s + 5) ** enough, fixed=fixed)
        refused, degree = degree, enough
    else:
        refused = -1
    assert refused < degree
    assert pl.closed_loop(plant, K) == (s + 5) ** degree
    assert not K.denominator % fixed
    assert pl.is_proper(K)
    assert pl.is_internally_stable(plant, K)
    floats = pl.place(plant.numeric(), [-5] * degree, fixed=fixed)
    assert close(floats.numerator, K.numerator, 1e-7)
    trace = pl.explain(pl.place, plant, (s + 5) ** degree, fixed=fixed)
    assert trace.verify()
    assert trace.result == K


@pytest.mark.parametrize(
    ("plant", "c", "fixed", "cause"),
    [
        ("(s - 1)/(s^2 - 1)", "(s + 2)^3", 1, "unstable common factor s - 1"),
        ((s - 1.0) / (s**2 - 1), "(s + 2)^3", 1, "unstable common factor"),
        (pl.StateSpace("[1, 0; 0, -1]", "[0; 1]", "[1, 1]"), "(s + 2)^3", 1, "unstable common factor s - 1"),
        ("(s + 1)/(s^2 - 1)", "(s + 2)^3", 1, "put it into c"),
        ("s/(s^2 - 1)", "(s + 2)^4", "s", "cancel the fixed factor s"),
        ("1/s^2", "(s + 1)^2", 1, "give it degree 3"),
        (0, "s + 1", "s", "plant is zero"),
        ("d/(1 - d)", "d", 1, "not causal"),
        ("[1/s, 0; 0, 1/s^2]", "(s + 1)^2", 1, "give it degree 4"),
        ("[1/s, 1/(s + 1)]", "[(s + 1)^3, 0; 0, (s + 1)^3]", "s", "fewer outputs"),
        ("[s/(s + 2), s/(s + 1)]", "(s + 1)^6", "s", "cancels the fixed factor"),
        (pl.StateSpace("[1, 0; 0, -1]", "[0, 0; 1, 1]", "[1, 1]"), "(s + 2)^3", 1, "unstable common factor s - 1"),
    ],
)
def test_the_obstacle_is_named(plant, c, fixed, cause):
    with pytest.raises(pl.NoSolution, match=cause):
        pl.place(plant, c, fixed=fixed)
    assert cause in pl.explain(pl.place, plant, c, fixed=fixed).obstacle


@pytest.mark.parametrize(
    ("plant", "c", "cause"),
    [("s", "s + 1", "improper"), ("1/s", ["-1 + i"], "conjugate"), ("1/s", 0, "zero"), ("1/s", "z", "z")],
)
def test_bad_input(plant, c, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.place(plant, c)


def test_parameters_delays_and_a_static_plant():
    w = pl.parameters("w")
    assert pl.place(1 / s**2, (s + w) ** 3) == (3 * w**2 * s + w**3) / (s + 3 * w)
    assert pl.closed_loop(plant := (1 + d) / (1 - d), K := pl.place(plant, 1 + d)) == 1 + d
    assert pl.is_causal(K)
    assert pl.place(2, "s + 1", fixed="s") == 1 / (2 * s)


@given(plants(), st.sampled_from([s, s**2, s**2 + 1]))
def test_two_degrees_of_freedom(plant, reference):
    assume(pl.are_coprime(plant.numerator, reference))
    order = plant.denominator.degree
    design = pl.rst(plant, (s + 5) ** (order + 1), (s + 7) ** (order - 1), reference=reference)
    assert design.verify()
    assert design.response == plant * design.feedforward / (1 + plant * design.feedback)
    assert not (1 - design.response).numerator % reference
    assert pl.explain(pl.rst, plant, design.model, design.observer).verify()


@pytest.mark.parametrize("text", [TANKS, CROSSED_TANKS])
@pytest.mark.parametrize("exact", [True, False])
def test_the_quadruple_tank(text, exact):
    plant, c = pl.RationalMatrix(text), (s + pl.Poly("0.05")) ** 4 * (s + pl.Poly("0.1")) ** 4
    K = pl.place(plant if exact else plant.numeric(), c, fixed=s)
    assert (K.order, K.is_exact, pl.is_proper(K)) == (4, exact, True)
    assert np.allclose(poles_there(plant, K).coefficients, c.numeric().coefficients, rtol=1e-6, atol=0)
    assert np.allclose(pl.simulate(plant, K, 2000, reference=[1, 2]).output[:, -1], [1, 2])
    assert pl.explain(pl.place, plant if exact else plant.numeric(), c, fixed=s).verify()


@given(st.data(), st.sampled_from([(2, 2), (1, 2), (2, 1), (3, 2)]), st.booleans())
def test_matrices_get_any_determinant(data, shape, direct):
    A, B, C, D = (data.draw(matrices(*size, integers, 0)) for size in ((3, 3), (3, shape[1]), (shape[0], 3), shape))
    plant = pl.transfer(pl.StateSpace(A, B, C, D * direct))
    degree = pl.mcmillan_degree(plant) + 3 * shape[1]
    c = s**degree + s + 1 if degree % 2 else (s**2 + s + 1) ** (degree // 2)
    K = pl.place(plant, c)
    assert pl.is_proper(K)
    assert not c % pl.loop_functions(plant, K).characteristic
    F = pl.right_fraction(plant)
    assert (K.D @ F.D + K.N @ F.N).det() == c


@pytest.mark.parametrize("seed", range(6))
def test_exported_poles(seed):
    plant = random_model(seed, 3, 1 + seed % 2, 1 + seed % 2, "z")
    roots = [0.1, 0.2, 0.3 + 0.1j, 0.3 - 0.1j, -0.2]
    assert close(poles_there(plant, pl.place(plant, roots)), pl.Poly.from_roots(roots, variable=z), 1e-7)


def test_a_matrix_design_that_rounding_destroys_warns():
    plant = pl.RightFraction(pl.PolyMatrix.identity(2), pl.PolyMatrix.diagonal([(s + 1.1) ** 3, s + 1.3]))
    with pytest.warns(pl.NumericalWarning) as caught:  # the equation's residual is reported too
        pl.place(plant, pl.PolyMatrix.diagonal([(s + 1e-5) ** 5, (s + 1) ** 3]))
    assert "made this loop unstable" in str(caught[-1].message)
