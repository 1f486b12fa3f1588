"""Values, results and errors can be pickled and copied, as `multiprocessing` and caches need."""

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest

import polylab as pl
from polylab import errors, s, z
from polylab.algebra.scalars import IMAGINARY, parameter
from polylab.notation.phrase import printed, say
from polylab.notation.table import Table
from polylab.results.later import Later
from polylab.steps.facts import Facts
from polylab.steps.operations import AddMultiple, Scale, Swap

k = pl.parameters("k")
A = pl.PolyMatrix("[s + 1, s^2; 3, s]")
B = pl.PolyMatrix("[s, 1; 1, 0]")
WIDE = pl.PolyMatrix("[s, s + 1, 1; 1, s, 0]")
G = pl.RationalMatrix("[1/(s + 1), 2/(s + 2); 0, 1/s]")
PLANT = pl.PolyFraction("1/(s^2 + s)")


def copies(x):
    return [copy.copy(x), copy.deepcopy(x), *(pickle.loads(pickle.dumps(x, protocol)) for protocol in (0, 2, 5))]


VALUES = {
    "rational": lambda: s**2 / 3 + 1,
    "float zero": lambda: 0.0 * z,
    "complex floats": lambda: s + 0.5j,
    "complex with a parameter": lambda: pl.Poly("i k s + 1/(k + 1)", parameters="k"),
    "coefficient": lambda: (s / 3).leading_coefficient,
    "parametric scalar": lambda: parameter("k") / (parameter("m") + 1),
    "complex scalar": lambda: IMAGINARY * parameter("k") + 1,
    "fraction as written": lambda: (s + 1) / (s**2 - 1),
    "matrix": lambda: A * k,
    "empty matrix": lambda: pl.PolyMatrix.zeros(0, 3),
    "rational matrix": G.numeric,
    "left fraction": lambda: pl.left_fraction(G),
    "right fraction": lambda: pl.right_fraction(G),
    "system matrix": lambda: pl.SystemMatrix(A, B, B),
    "descriptor": lambda: pl.StateSpace("[1, 0; 0, 1]", "[0; 1]", "[1, 0]", E="[0, 1; 0, 0]"),
    "sampled arrays": lambda: pl.StateSpace(np.eye(2), np.ones((2, 1)), np.ones((1, 2)), dt=0.1),
    "sampled fraction": lambda: pl.sample(PLANT, 0.5),
    "sampled matrix": lambda: pl.sample(G, 0.5),
    "region": lambda: pl.HalfPlane("-1/2") & pl.Disc(3, -1) & pl.Sector("1/2") & pl.OutsideDisc(Fraction(1, 9)),
    "phrase": lambda: say("It is ${}$, or {}.", PLANT, say("${}$", A)),
    "table": lambda: Table(((s, None), (PLANT, 2)), labels=(printed(1), printed(2))),
    "swap": lambda: Swap(0, 1, by="rows"),
    "scale": lambda: Scale(0, k),
    "add": lambda: AddMultiple(0, 1, s),
}


@pytest.mark.parametrize("name", VALUES)
def test_a_copy_of_a_value_is_the_same_value(name):
    value = VALUES[name]()
    for other in copies(value):
        assert type(other) is type(value)
        assert other == value
        assert hash(other) == hash(value)
        assert getattr(other, "dt", None) == getattr(value, "dt", None)
        assert getattr(other, "is_exact", None) == getattr(value, "is_exact", None)


def test_named_values_keep_their_order():
    for other in copies(Facts(q=s, G=G)):
        assert list(other.items()) == [("q", s), ("G", G)]


MATRIX_CALLS = [
    (pl.column_reduce, A),
    (pl.row_reduce, A),
    (pl.hermite, WIDE),
    (pl.popov, A),
    (pl.smith, WIDE),
    (pl.smith_mcmillan, G),
    (pl.gcld, A, B),
    (pl.gcrd, A, B),
    (pl.null_space, WIDE),
    (pl.solve_axb, WIDE, B),
    (pl.solve_axbyc, A, B, B),
    (pl.solve_xaybc, A, B, B),
]


@pytest.mark.parametrize("way", ["fast", "operations", "floats"])
@pytest.mark.parametrize("call", MATRIX_CALLS, ids=lambda call: call[0].__name__)
def test_a_copy_can_still_compute_its_transforms(call, way):
    function, *matrices = call
    if way == "floats":
        matrices = [M.numeric() for M in matrices]
    result = function(*matrices, method="operations" if way == "operations" else None)
    for other in copies(result):
        assert other == result
        assert other.verify()
        assert repr(other) == repr(result)


OTHER_CALLS = [
    (pl.solve_axybc, A, B, B),
    (pl.solve_rational, A, B),
    (pl.left_divide, A, B),
    (pl.extended_gcd, s**2, s + k),
    (pl.approximate_gcd, (s + 1.0) * s, s + 1.0),
    (pl.diophantine, s**2, s + 1, 1),
    (pl.factorize, s**2 - 1, "hurwitz"),
    (pl.routh, s**3 + s**2 + k * s + 1),
    (pl.jury, 2 * z**2 + 1),
    (pl.count_roots, s**2 - 1),
    (pl.stable_intervals, s**2 + (k**2 - 2) * s + 1),
    (pl.margins, PLANT),
    (pl.lq, PLANT.numeric(), 1),
    (pl.stabilizing_controllers, PLANT),
    (pl.loop_functions, PLANT, 1),
    (pl.to_state_space, pl.SystemMatrix(A, B, B)),
    (pl.decoupling, pl.SystemMatrix(A, A, B)),
    (pl.controllable_part, pl.SystemMatrix(A, A, B)),
]


@pytest.mark.parametrize("call", OTHER_CALLS, ids=lambda call: call[0].__name__)
def test_a_copy_of_a_result_shows_the_same(call):
    function, *arguments = call
    result = function(*arguments)
    for other in copies(result):
        assert repr(other) == repr(result)


def test_a_copy_of_a_response_has_the_same_samples():
    response = pl.step_response(PLANT, [0, 1, 2])
    for other in copies(response):
        assert np.array_equal(other.output, response.output)


def test_pickling_does_not_make_a_call_that_was_put_off():
    restored = pickle.loads(pickle.dumps(Later(divmod, 1, 0)))
    with pytest.raises(ZeroDivisionError):
        restored()


@pytest.mark.parametrize(
    "fail",
    [
        lambda: pl.Poly("s^2 + x"),
        lambda: s + z,
        lambda: s / 0,
        lambda: A[5, 0],
        lambda: A / A,
        lambda: pl.diophantine(s, s, 1),
        lambda: pl.Poly("s^2000"),
    ],
)
def test_a_copy_of_an_error_says_the_same(fail):
    with pytest.raises(errors.PolylabError) as caught:
        fail()
    for other in copies(caught.value):
        assert (type(other), str(other), other.reason) == (caught.type, str(caught.value), caught.value.reason)
