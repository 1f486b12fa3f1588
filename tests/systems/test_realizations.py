import xml.dom.minidom

import control
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import RightFraction, StateSpace, s
from polylab.notation import mathml
from polylab.systems.realizations.realize import FORMS
from tests.strategies import I, K, fractions, matrices, models, nonsingular, same, same_points, traced, unimodular


@given(fractions, st.sampled_from(FORMS), st.booleans(), st.booleans())
def test_every_realization_gives_back_its_transfer_matrix(F, form, left, descriptor):
    F = F.T if left else F
    system = pl.realize(F, form, descriptor=descriptor)
    assert pl.transfer(system) == pl.transfer(F)
    assert pl.transfer(traced(pl.realize, F, form, descriptor=descriptor)) == pl.transfer(F)
    assert system.D.degree <= 0 or not descriptor
    assert (pl.is_observable if "observer" in form else pl.is_controllable)(system)
    if not descriptor and form == ("observer" if left else "controller"):
        assert system.order == F.order
    assert pl.transfer(pl.to_state_space(system).system) == pl.transfer(F)


@given(fractions, st.data())
def test_canonical_realizations_depend_only_on_the_transfer_matrix(F, data):
    U = data.draw(unimodular(F.shape[1])) @ data.draw(nonsingular(F.shape[1], 1))
    for form in ("popov", "hermite"):
        system = pl.realize(F, form)
        assert system == pl.realize(RightFraction(F.N @ U, F.D @ U), form) == pl.realize(pl.left_fraction(F), form)
        assert pl.is_controllable(system) and pl.is_observable(system)
    assert traced(pl.mcmillan_degree, F) == pl.mcmillan_degree(F) == system.order + pl.poles_at_infinity(F)
    assert traced(pl.structure_at_infinity, F) == pl.structure_at_infinity(F)


@given(models())
def test_from_state_space(system):
    G, minimal = traced(pl.transfer, system), pl.minimal_realization(system)
    if system.order:
        pencil = (pl.PolyMatrix.identity(system.order) * s - system.A).to_sympy()
        assert same(G, system.C.to_sympy() * pencil.inv() * system.B.to_sympy() + system.D.to_sympy())
    assert traced(pl.left_fraction, system) == G == traced(pl.right_fraction, system)
    assert pl.controllability_indices(minimal) == pl.right_fraction(system).D.column_degrees
    assert traced(pl.observability_indices, minimal) == pl.left_fraction(system).D.row_degrees
    assert (traced(pl.is_controllable, system) and pl.is_observable(system)) == (minimal.order == system.order)
    assert sum(pl.controllability_indices(system)) == system.order - pl.decoupling(system).input.degree


@given(models().filter(lambda system: system.order))
def test_against_python_control(system):
    theirs = pl.to_control(system)
    assert sum(pl.controllability_indices(system)) == np.linalg.matrix_rank(control.ctrb(theirs.A, theirs.B))
    assert same_points(pl.poles(system), theirs.poles(), 1e-3)
    assert np.allclose(pl.to_control(pl.transfer(system), "ss")(0.3 + 7j), theirs(0.3 + 7j))
    assert pl.minimal_realization(system).order == theirs.minreal(1e-9).nstates
    assert same_points(pl.zeros(system), theirs.zeros(), 1e-3)


@given(models(), st.data())
def test_coordinates_and_division(system, data):
    T = data.draw(nonsingular(system.order, 0))
    changed = traced(pl.change_coordinates, system, T)
    assert (pl.transfer(changed), changed.B) == (pl.transfer(system), T @ system.B)
    P = data.draw(matrices(system.order, 2, degree=3))
    found = pl.divide_by_pencil(P, system.A)
    assert tuple(found) == tuple(pl.left_divide(P, found.D))


def test_parameters_complex_numbers_and_discrete_time():
    G = pl.RationalMatrix([[K / (pl.z + I), pl.z / (pl.z + K)]])
    for form in FORMS:
        assert pl.transfer(traced(pl.realize, G, form)) == G
    assert pl.realize("3", "observer").order == 0
    assert not pl.is_stable(StateSpace("[-2]", 1, 1, dt=0.1))


def test_the_trace_colours_and_draws():
    trace = pl.explain(pl.realize, "(7s + 11)/(s^2 + 3s + 5)")
    assert r"\color[RGB]{0,114,178} 3 s" in trace[0].state.to_latex()
    assert r"\color[RGB]{0,114,178} -3" in trace[-2].state.latex
    assert r"\color{#0072b2} -3" in trace.to_markdown()
    assert 'fill="#0072b2">−3<' in trace[-1].state.svg()
    picture = xml.dom.minidom.parseString(trace[-1].state.svg())
    labels = [node.firstChild.data for node in picture.getElementsByTagName("text")]
    assert sorted(label for label in labels if label != "+") == sorted(
        ["1/s", "1/s", "x₁", "x₂", "u", "y", "7", "11", "−3", "−5"]
    )


def test_a_model_is_a_value():
    system = StateSpace("[0, 1; 0, 0]", "[0; 1]", "[1, 0]", "z", "[1, 0; 0, 2]", dt=0.5)
    assert eval(repr(system)) == system == system.numeric().exact()
    assert eval(repr(system)).dt == 0.5
    assert pl.PolyMatrix("[1; 1]") == StateSpace(np.eye(2), np.ones((2, 1)), np.ones((1, 2))).exact().B


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: StateSpace("[1, 0; 0, 1]", "[1]", "[1, 0]"), "B must be 2×1.*A is 2×2, B is 1×1"),
        (lambda: StateSpace("[s]", 1, 1), "A must be constant"),
        (lambda: StateSpace(0, 1, 1, E=0), "sE - A is singular"),
        (lambda: StateSpace(np.array([[np.nan]]), np.eye(1), np.eye(1)), "NaN"),
        (lambda: StateSpace(0, 1, 1, dt=-1), "must be positive"),
        (lambda: pl.SystemMatrix("[s, s; 1, 1]", "[1; 0]", "[1, 0]"), "T is singular"),
        (lambda: pl.SystemMatrix("s", "[1; 0]", 1), "T is 1×1, U is 2×1"),
        (lambda: pl.realize("1/s", "jordan"), "'controller'"),
        (lambda: pl.change_coordinates(StateSpace(0, 1, 1), 0), "T is singular"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.PolylabError, match=message):
        action()


def test_the_transfer_trace_names_the_pencil_that_the_model_has():
    assert "C (s I - A)" in pl.explain(pl.transfer, StateSpace(1, 1, 1))[0].text
    assert "C (z E - A)" in pl.explain(pl.transfer, StateSpace(1, 1, 1, E=2, variable="z"))[0].text
    assert list(pl.explain(pl.transfer, StateSpace(1, 1, 1, variable="d"))[0].state) == ["a", "M"]


def test_a_large_model_takes_more_lines():
    assert "array" not in pl.realize("1/(s + 1)^2").to_latex()
    for order in (9, 12):
        large = pl.realize(f"1/(s + 1)^{order}")
        assert r"\\ \displaystyle {C = " in large.to_latex() or r"\\ \displaystyle {B = " in large.to_latex()
        assert r"{A = \left[\begin{smallmatrix}" in large.to_latex()
        assert "\\" not in mathml.to_html(large)


@pytest.mark.parametrize(
    ("B", "verdict"), [("[1; 1]", "So it is controllable."), ("[1; 0]", "So it is not controllable.")]
)
def test_the_trace_of_a_test_ends_with_its_verdict(B, verdict):
    trace = pl.explain(pl.is_controllable, StateSpace("[-1, 0; 0, -2]", B, "[1, 1]"))
    assert verdict in trace[-1].text
    assert "indices" not in str(trace)
