"""Every public function gives for another library's object what it gives for our own."""

import inspect
import warnings

import control
import numpy as np
import pytest
import sympy
from scipy import signal, sparse
from sympy.physics import control as symbolic

import polylab as pl
from polylab import s
from polylab.algebra.foreign import adopt

S = sympy.Symbol("s")
A, B, C = np.array([[0.0, 1], [-2, -3]]), np.array([[0.0], [1]]), np.array([[3.0, 1]])
SYSTEMS = {
    "control.tf": control.tf([1, 3], [1, 3, 2]),
    "control.ss": control.ss(A, B, C, 0),
    "control, sampled": control.tf([1, 0.5], [1, -1.5, 0.56], 0.1),
    "control, wide": control.tf([[[1], [2]]], [[[1, 1], [1, 3]]]),
    "scipy.lti": signal.lti([-3], [-1, -2], 1),
    "scipy.StateSpace": signal.StateSpace(A, B, C, 0, dt=0.5),
    "sympy": symbolic.TransferFunction(S + 3, S**2 + 3 * S + 2, S),
}
PAIRS = {name: (theirs, adopt(theirs)) for name, theirs in SYSTEMS.items()} | {
    "a sympy polynomial": (S**2 + 3 * S + 2, s**2 + 3 * s + 2),
    "a sympy spectrum": (S**4 + 4, s**4 + 4),
    "sympy.Poly": (sympy.Poly(S**2 + 3 * S + 2), s**2 + 3 * s + 2),
    "a sympy fraction": ((S + 3) / (S**2 + 3 * S + 2), (s + 3) / (s**2 + 3 * s + 2)),
    "a sympy matrix": (sympy.Matrix([[S + 1, 1], [0, S + 2]]), pl.PolyMatrix("[s + 1, 1; 0, s + 2]")),
    "numpy.poly1d": (np.poly1d([1.0, 3, 2]), s**2 + 3.0 * s + 2),
    "a numpy matrix": (A[:1], pl.PolyMatrix(A[:1])),
    "a sparse matrix": (sparse.csr_array(A[:1]), pl.PolyMatrix(A[:1])),
}
NOT_FOR_VALUES = {"check_setup", "exercise", "explain", "homework", "parameters", "problem_kind", "variable"}
NOT_FOR_VALUES |= {"choose_states", "pade", "polytope", "zpk"}
FUNCTIONS = [
    name
    for name in pl.__all__
    if inspect.isfunction(getattr(pl, name)) and name not in NOT_FOR_VALUES and not name.startswith("from_")
]
FURTHER = {
    "bezout": [1],
    "change_coordinates": ["[1, 1; 0, 1]"],
    "change_operator": ["1/s"],
    "divide_by_pencil": ["[2]"],
    "expansion": [3],
    "factorize": ["hurwitz"],
    "lq": [1],
    "lqg": [1, 1],
    "place": [[-0.5] * 3],
    "response": [1, 2],
    "rst": [[-0.5] * 2, [-0.5]],
    "sample": [0.1],
    "shift_operator": [1],
    "simulate": [1],
}
"""The other arguments. Every further one that is required gets the value itself."""


def outcome(name, value):
    function = getattr(pl, name)
    required = [p for p in inspect.signature(function).parameters.values() if p.default is p.empty]
    arguments = [value, *FURTHER.get(name, [value] * (len(required) - 1))]
    try:
        with warnings.catch_warnings(action="ignore"):
            result = adopt(function(*arguments))
    except pl.PolylabError:
        return None
    return repr(result), getattr(result, "dt", None), np.asarray(getattr(result, "output", [])).tolist()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_takes_what_people_hold(name):
    expected = {kind: outcome(name, ours) for kind, (_, ours) in PAIRS.items()}
    if name == "tf":  # here an array holds coefficients
        expected = {kind: found for kind, found in expected.items() if kind in SYSTEMS}
    accepted = {kind: found for kind, found in expected.items() if found is not None}
    assert accepted
    assert {kind: outcome(name, PAIRS[kind][0]) for kind in accepted} == accepted


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_polynomial_joins_their_systems(name):
    theirs, ours = PAIRS[name]
    x = pl.variable(ours.variable)
    assert pl.transfer(x * theirs) == pl.transfer(x * ours)
    assert (x * theirs).dt == ours.dt


@pytest.mark.parametrize(
    ("value", "advice"), [([1, 2, 3], r"s\^2 \+ 2\*s \+ 3 or 3\*s\^2 \+ 2\*s \+ 1"), (([1], [1, 2]), "there is tf")]
)
def test_a_bare_list_is_refused_with_its_readings(value, advice):
    with pytest.raises(pl.InputError, match=advice):
        pl.routh(value)


@pytest.mark.parametrize("convert", [lambda model: model, pl.StateSpace.numeric, lambda x: pl.SystemMatrix(*x._blocks)])
def test_a_scalar_loop_of_equations_keeps_its_modes_and_serves_as_a_fraction(convert):
    plant = convert(pl.StateSpace("[1, 0; 0, -1]", "[0; 1]", "[1, 1]"))
    loop = pl.feedback(plant, 3)
    assert isinstance(loop, type(plant)) and loop.order == 2
    assert pl.hidden_modes(loop) == pytest.approx([1])
    assert loop == 3 / (s + 4) == loop.coprime()
    assert (loop.denominator, loop.relative_degree) == ((s - 1) * (s + 4), 1)
    assert loop(2) == 0.5 and loop([0.0, 2.0]) == pytest.approx([0.75, 0.5])
