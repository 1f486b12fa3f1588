"""A sampled system keeps its period through all that is computed from it."""

import copy
import pickle

import pytest

import polylab as pl
from polylab.systems.ecosystem import tf

K = pl.parameters("k")
h = tf([1, 1], [2, -1, 0], 0.1)
G = pl.RationalMatrix([[h, 1], [0, "1/z"]])
KINDS = {
    "fraction": h,
    "matrix": G,
    "left": pl.left_fraction(G),
    "right": pl.right_fraction(G),
    "model": pl.realize(G),
    "floats": pl.realize(G).numeric(),
    "descriptor": pl.realize(G * pl.z, descriptor=True),
    "equations": pl.SystemMatrix("z^2 - 1/4", "z", 1, dt=0.1),
}
ANY_KIND = {
    "numeric": lambda x: x.numeric(),
    "exact": lambda x: x.numeric().exact(),
    "subs": lambda x: x.subs(k=1),
    "pickle": lambda x: pickle.loads(pickle.dumps(x)),
    "copy": copy.deepcopy,
    "transfer": pl.transfer,
    "RationalMatrix": pl.RationalMatrix,
    "left_fraction": pl.left_fraction,
    "right_fraction": pl.right_fraction,
    "realize": pl.realize,
    "observer": lambda x: pl.realize(x, "observer"),
    "minimal_realization": pl.minimal_realization,
    "to_state_space": lambda x: pl.to_state_space(x).system,
    "controllable_part": lambda x: pl.controllable_part(x).fraction,
    "observable_part": lambda x: pl.observable_part(x).fraction,
    "python-control": lambda x: pl.from_control(pl.to_control(x, "tf")),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("action", ANY_KIND)
def test_conversions_keep_it(kind, action):
    assert ANY_KIND[action](KINDS[kind]).dt == 0.1


def test_the_algebra_of_fractions_and_matrices_keeps_it():
    F = KINDS["left"]
    computed = [
        *(h + 1, 1 - h, pl.z * h, h / 2, 1 / h, h**0, h**-2, -h, h.coprime(), (h * K).subs(k=2), pl.PolyFraction(h)),
        *(G + G, G @ G, G / h, G**0, G**-1, G.T, G[1, 0], G[:, 1], G.det(), G.adjugate(), G.inverse(), G.coprime()),
        *(pl.PolyMatrix.identity(2) * h, pl.PolyMatrix("[1, z]") @ G, pl.RationalMatrix.diagonal([1, h])),
        *(F.T, F.coprime(), F.reduced(), KINDS["model"].dual, KINDS["equations"].dual),
        *(pl.invert_operator(x) for x in (h, G, F)),
    ]
    assert [x.dt for x in computed] == [0.1] * len(computed)


def test_a_system_without_a_period_says_so():
    G = pl.RationalMatrix("[1/s, 1]")
    systems = [G, G[0, 0], pl.PolyMatrix("[s]"), pl.left_fraction(G), pl.realize(G), pl.SystemMatrix("s", 1, 1)]
    assert [x.dt for x in systems] == [None] * len(systems)


def test_it_is_dropped_where_the_operator_is_no_shift():
    assert pl.change_operator(h, "(z - 1)/(z + 1)").dt is None
    assert pl.change_operator(KINDS["left"], "(z - 1)/(z + 1)").dt is None


def test_two_periods_cannot_be_mixed():
    other = tf(1, [1, 0], 0.2)
    for action in (lambda: h + other, lambda: h / other, lambda: G * other, lambda: pl.RationalMatrix([[h, other]])):
        with pytest.raises(pl.InputError, match=r"periods 0\.1 and 0\.2"):
            action()


def test_a_description_takes_a_period_and_prints_it():
    assert repr(pl.LeftFraction("z - 1", 1, dt=0.5)) == 'LeftFraction("[z - 1]", "[1]", dt=0.5)'
    assert pl.RightFraction(1, 2, dt=0.5).variable == "z"
    with pytest.raises(pl.InputError, match="in z or d"):
        pl.SystemMatrix("s", 1, 1, dt=0.5)
