"""What the pattern of a model's zero entries settles by itself, with no round-off."""

from __future__ import annotations

import numpy as np

from polylab.algebra.kernels.approximate import Array


def reached_states(A: Array, B: Array) -> Array:
    """For each state, whether a chain of entries leads to it from an input."""
    links = A != 0
    reached = (B != 0).any(axis=1)
    newest = reached
    while newest.any() and not reached.all():
        newest = links[:, newest].any(axis=1) & ~reached
        reached = reached | newest
    return np.asarray(reached)


def connected_states(A: Array, B: Array, C: Array) -> Array:
    """The states that lie on a way from an input to an output. The others take no part in the transfer matrix."""
    return np.flatnonzero(reached_states(A, B) & reached_states(A.T, C.T))


def diagonal_blocks(A: Array) -> list[Array]:
    """The sets of states that feed back on one another. Each eigenvalue of `A` belongs to one of these blocks."""
    leads_to = (A != 0) | np.eye(len(A), dtype=bool)
    while not leads_to.all():
        paths = leads_to.astype(np.float32)
        longer = paths @ paths > 0
        if (longer == leads_to).all():
            break
        leads_to = longer
    first_in_block = np.array([row.argmax() for row in leads_to & leads_to.T], dtype=int)
    return [np.flatnonzero(first_in_block == first) for first in np.unique(first_in_block)]
