import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import LeftFraction, RightFraction
from tests.strategies import I, K, fractions, nonsingular, same, traced, unimodular


@given(fractions, st.data())
def test_every_way_leads_to_one_coprime_fraction(F, data):
    R = data.draw(nonsingular(F.shape[1], 1))
    inflated, G = RightFraction(F.N @ R, F.D @ R), pl.transfer(F)
    assert traced(pl.transfer, inflated) == G
    assert same(G @ F.D, F.N.to_sympy())
    for function in (pl.left_fraction, pl.right_fraction):
        found = function(G)
        assert found == G
        assert found.is_coprime()
        assert found.order == pl.pole_polynomial(G).degree == traced(inflated.coprime).order
        for other in (
            function(inflated),
            traced(function, inflated),
            traced(function, G),
            function(pl.left_fraction(F)),
        ):
            assert (other.D, other.N) == (found.D, found.N)
    assert pl.is_reduced(pl.left_fraction(F).D, "rows")
    assert traced(pl.zero_polynomial, inflated) == pl.zero_polynomial(G)


@given(fractions, st.booleans(), st.data())
def test_properness_where_the_denominator_is_not_reduced(F, strictly, data):
    U = data.draw(unimodular(F.shape[1]))
    scrambled = RightFraction(F.N @ U, F.D @ U)
    expected = all(not x or x.relative_degree >= strictly for row in pl.transfer(F).tolist() for x in row)
    for x in (scrambled, scrambled.T, pl.transfer(F)):
        assert pl.is_proper(x, strictly=strictly) == traced(pl.is_proper, x, strictly=strictly) == expected
    assert (scrambled.reduced().order, scrambled.T.reduced()) == (F.order, F.T)


def test_a_fraction_is_a_value():
    F = LeftFraction([[pl.s + K, I], [0, pl.s]], "[0; 1]")
    assert pl.right_fraction(F) == F == pickle.loads(pickle.dumps(F))
    plain = F.subs(k=1)
    assert eval(repr(plain)).D == plain.D
    assert np.allclose(plain.numeric()(2.0), [[-1j / 6], [0.5]])
    assert not pl.is_stable(plain)
    with pytest.raises(pl.InputError, match="singular"):
        LeftFraction(K, 1).subs(k=0)
