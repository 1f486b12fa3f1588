"""The routines that stand in for scipy's, against scipy's."""

import numpy as np
import pytest
import scipy.linalg
from scipy.cluster.hierarchy import linkage
from scipy.optimize import linear_sum_assignment

from polylab.numeric.exponential import balance, expm
from polylab.numeric.pairing import merges, pairings


@pytest.mark.parametrize("seed", range(40))
def test_the_exponential(seed):
    draw = np.random.default_rng(seed)
    order = draw.integers(1, 9)
    A = draw.normal(size=(order, order)) * 10 ** draw.uniform(-8, 1.5) * (1j if seed % 4 == 0 else 1)
    wanted = scipy.linalg.expm(A)
    assert np.abs(expm(A) - wanted).max() <= 1e-11 * np.abs(wanted).max()


def test_the_exponential_of_special_matrices():
    assert expm(np.zeros((0, 0))).shape == (0, 0)
    assert (expm(np.zeros((2, 2))) == np.eye(2)).all()
    assert expm(np.array([[0, 1e30], [0, 0]])) == pytest.approx(np.array([[1, 1e30], [0, 1]]), rel=1e-14)
    far_from_normal = expm(np.array([[1, 1e8], [0, -1]]))
    assert far_from_normal == pytest.approx(np.array([[np.e, 1e8 * np.sinh(1)], [0, 1 / np.e]]), rel=1e-14)
    assert np.isnan(expm(np.array([[np.inf]]))).all()


def test_balancing_undoes_a_change_of_units():
    draw = np.random.default_rng(0)
    units = 10 ** draw.uniform(-30, 30, 6)
    A = draw.uniform(1, 2, (6, 6)) * units / units[:, None]
    level, scales = balance(A)
    assert np.abs(level).max() < 100
    assert (level * scales[:, None] / scales == A).all()


@pytest.mark.parametrize("count", range(9))
def test_pairings_are_the_cheapest(count):
    costs = np.random.default_rng(count).integers(0, 6, (30, count, count)).astype(float)
    for cost, columns in zip(costs, pairings(costs), strict=True):
        assert sorted(columns) == list(range(count))
        assert cost[np.arange(count), columns].sum() == cost[linear_sum_assignment(cost)].sum()


@pytest.mark.parametrize("count", [2, 3, 8, 30])
def test_single_linkage(count):
    places = np.random.default_rng(count).normal(size=(count, 2))
    assert merges(places @ [1, 1j]) == [(int(first), int(second)) for first, second, *_ in linkage(places)]
