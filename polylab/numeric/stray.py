"""Entries of a model that were meant to be zero, and hold the round-off of whatever computed the model.

No entry is small by itself, since the units of the states are free. A stray one is told by three signs together: it is
round-off beside its neighbours, no entry of a middling size leads down to it, and the transfer matrix does not need it.
"""

from __future__ import annotations

import numpy as np

from polylab.algebra.kernels.approximate import DEFAULT_TOLERANCE, Array
from polylab.numeric.staircase import Model, state_scales

_ROUND_OFF = 1e-14
_MIDDLING = 1e-6


def _beside(M: Array, size: Array | float) -> Array:
    return np.asarray(np.abs(M) / np.where(size > 0, size, 1))


def _relative_sizes(model: Model, D: Array) -> list[Array]:
    speed = np.abs(model.A).max(initial=0)
    inputs = np.abs(model.B).max(axis=0, initial=0)
    outputs = np.abs(model.C).max(axis=1, initial=0)[:, None]
    gains = outputs * inputs / (speed or 1)
    return [_beside(model.A, speed), _beside(model.B, inputs), _beside(model.C, outputs), _beside(D, gains)]


def without_suspects(model: Model, D: Array, tol: float = DEFAULT_TOLERANCE) -> tuple[Model, Array] | None:
    """With zero for the entries that show the first two signs, or lie below a coarse `tol`. `None` if none does."""
    sizes = _relative_sizes(model, D)
    floor = tol if tol > DEFAULT_TOLERANCE else min(tol, _ROUND_OFF)
    every = np.concatenate([M.ravel() for M in sizes])
    every = every[every > 0]
    if not (every <= floor).any() or (tol <= DEFAULT_TOLERANCE and ((floor < every) & (every < _MIDDLING)).any()):
        return None
    A, B, C, D = (np.where(size <= floor, 0, M) for M, size in zip((*model, D), sizes, strict=True))
    return Model(A, B, C), D


def spectral_radius(A: Array) -> float:
    return float(np.abs(np.linalg.eigvals(A)).max(initial=0))


def without_stray_couplings(A: Array) -> Array | None:
    """For a state matrix by itself. Its entries are judged only if they are in the units of its eigenvalues."""
    cleaned = without_suspects(Model(A, A[:, :0], A[:0]), A[:0, :0])
    return cleaned[0].A if cleaned and spectral_radius(A) > _MIDDLING * np.abs(A).max() else None


def _values(model: Model, D: Array, points: Array) -> Array:
    pencils = points[:, None, None] * np.eye(len(model.A)) - model.A
    return np.asarray(model.C @ np.linalg.solve(pencils, model.B[None]) + D)


def without_stray_entries(model: Model, D: Array, tol: float) -> tuple[Model, Array]:
    cleaned = without_suspects(model, D, tol)
    if cleaned is None or not D.size:
        return model, D
    # A mode that only the suspects have moved off the origin is left out, but the fastest one never is.
    fastest = spectral_radius(model.A)
    speeds = np.append(np.abs(np.linalg.eigvals(cleaned[0].A)), fastest or np.abs(model.A).max(initial=0) or 1)
    speeds = speeds[speeds > 1e-13 * speeds.max()]
    points = np.geomspace(speeds.min(), speeds.max(), 5) * np.exp(1.1j)
    scales = state_scales(model)
    before = _values(model.in_units(scales), D, points)
    after = _values(cleaned[0].in_units(scales), cleaned[1], points)
    # Inputs and outputs have units too, so an entry is measured against its own row and its own column.
    peaks = np.abs(before).max(axis=0)
    size = np.minimum(peaks.max(axis=0), peaks.max(axis=1)[:, None])
    return cleaned if (np.abs(after - before) <= tol * size).all() else (model, D)
