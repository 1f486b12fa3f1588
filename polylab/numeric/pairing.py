"""Pairing and grouping points by their distances, with numpy alone: the scenes must run where there is no scipy."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from polylab.algebra.kernels.approximate import Array


def _cheapest_pairing(cost: Array) -> NDArray[np.intp]:
    """The Hungarian method. Rows join one by one, each along the cheapest chain of swaps."""
    count = len(cost)
    # The last column is a stand-in, which holds the row that is joining.
    owner = np.full(count + 1, -1)
    row_prices = np.zeros(count)
    column_prices = np.zeros(count + 1)
    for joining in range(count):
        column = count
        owner[column] = joining
        slack = np.full(count, np.inf)
        came_from = np.full(count, count)
        is_visited = np.zeros(count + 1, dtype=bool)
        while owner[column] >= 0:
            is_visited[column] = True
            is_open = ~is_visited[:count]
            offers = cost[owner[column]] - row_prices[owner[column]] - column_prices[:count]
            is_better = is_open & (offers < slack)
            slack[is_better] = offers[is_better]
            came_from[is_better] = column
            column = int(np.flatnonzero(is_open)[slack[is_open].argmin()])
            least = slack[column]
            row_prices[owner[is_visited]] += least
            column_prices[is_visited] -= least
            slack[is_open] -= least
        while column != count:
            owner[column] = owner[came_from[column]]
            column = came_from[column]
    return np.argsort(owner[:count])


def pairings(costs: Array) -> NDArray[np.intp]:
    """For each square matrix of a stack, the column for each row that makes the sum of the costs least."""
    if not costs.size:
        return np.zeros(costs.shape[:2], dtype=np.intp)
    choices = costs.argmin(axis=2)
    is_contested = (np.diff(np.sort(choices, axis=1), axis=1) == 0).any(axis=1)
    for index in np.flatnonzero(is_contested):
        choices[index] = _cheapest_pairing(costs[index])
    return np.asarray(choices)


def merges(points: Array) -> list[tuple[int, int]]:
    """Single linkage: the two nearest groups are merged until one is left.

    Point `k` is group `k`, and each merge makes the group with the next number.
    """
    count = len(points)
    firsts, seconds = np.triu_indices(count, 1)
    group_of = np.arange(count)
    found: list[tuple[int, int]] = []
    for pair in np.argsort(np.abs(points[firsts] - points[seconds]), kind="stable"):
        first = int(group_of[firsts[pair]])
        second = int(group_of[seconds[pair]])
        if first != second:
            group_of[(group_of == first) | (group_of == second)] = count + len(found)
            found.append((min(first, second), max(first, second)))
            if len(found) == count - 1:
                break
    return found
