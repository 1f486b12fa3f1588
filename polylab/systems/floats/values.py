"""The values of a system in floats, from its own equations, and its transfer matrix before any rounding."""

from __future__ import annotations

import numpy as np

from polylab.algebra.fraction import fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.sampling import values_at
from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.poly import from_flint
from polylab.algebra.stored import as_stored
from polylab.errors import NumericalWarning, warn
from polylab.numeric import staircase
from polylab.numeric.judge import Judge
from polylab.systems.equations import Equations, as_equations, in_floats
from polylab.systems.floats.fractions import lowest_terms
from polylab.systems.floats.reading import MOST_STATES, Described, arrays_of, has_constant_direct_term, is_precise
from polylab.systems.floats.structure import minimal_part
from polylab.systems.fractions import MatrixFraction, transfer

_EPSILON = float(np.finfo(float).eps)
_RIGHT = 1e-9
_ENTRIES_AT_ONCE = 10**6


def unrounded_transfer(x: Equations | Described, tol: float | None = None) -> RationalMatrix:
    """The transfer matrix in lowest terms, in rational numbers with several times the digits of a float.

    A model that cannot be read so gives that of its stored numbers, and any other description its rounded one.
    """
    if is_precise(x):
        judge = Judge(tol, quiet=True)
        entries, _ = lowest_terms(minimal_part(x, judge).split.part, x.variable, judge)
        fractions = [fraction_of(from_flint(N[0][0], x.variable), from_flint(a, x.variable)) for N, a in entries]
        outputs, inputs = x.shape
        return RationalMatrix._of((fractions[i * inputs : (i + 1) * inputs] for i in range(outputs)), inputs)
    return transfer(as_stored(x)) if in_floats(x) else as_stored(transfer(x, tol=tol))


def _cubes(x: Equations) -> list[Array]:
    """The coefficients of `T, U, V, W`, indexed by power, row and column."""
    if not (in_floats(x) and has_constant_direct_term(x)):
        return [block._cube() for block in x._blocks]
    A, B, C = staircase.balanced(arrays_of(x))
    return [np.stack([-A, np.eye(len(A))]), B[None], C[None], x._array("D")[None]]


def _inverses(T: Array) -> Array:
    """With NaN for a matrix that is singular."""
    try:
        return np.linalg.inv(T)
    except np.linalg.LinAlgError:
        return np.full(T.shape, np.nan) if len(T) == 1 else np.concatenate([_inverses(M[None]) for M in T])


def _solved(cubes: list[Array], points: Array) -> tuple[Array, Array, Array]:
    """`V T⁻¹ U + W` at each point, a bound on the error of each entry, and whether `T` is singular to round-off."""
    T, U, V, W = (values_at(cube, points) for cube in cubes)
    size_T, size_U, size_V, size_W = (values_at(np.abs(cube), np.abs(points)) for cube in cubes)
    inverse = _inverses(T)
    inner = inverse @ U
    inner += inverse @ (U - T @ inner)
    # The residual and the round-off in forming it reach the output through V T⁻¹.
    residual = np.abs(U - T @ inner) + _EPSILON * (size_T @ np.abs(inner) + size_U)
    errors = np.abs(V @ inverse) @ residual + _EPSILON * (size_V @ np.abs(inner) + size_W)
    sensitivity = (np.abs(inverse).mT * size_T).sum(axis=(1, 2))
    return V @ inner + W, errors, ~(sensitivity * _EPSILON < 0.01)


def values(system: Equations | MatrixFraction, points: Array) -> Array:
    """The transfer matrix at each of a flat array of points. One at which floats do not suffice gets more bits."""
    x = as_equations(system)
    cubes = _cubes(x)
    size = cubes[0].shape[1]
    batches = np.array_split(points, 1 + len(points) * size**2 // _ENTRIES_AT_ONCE)
    with np.errstate(all="ignore"):
        solved = [_solved(cubes, batch) for batch in batches]
        found, errors, is_singular = (np.concatenate(parts) for parts in zip(*solved, strict=True))
        is_unsure = ~(errors <= _RIGHT * np.abs(found)).all(axis=(1, 2)) & ~is_singular
    if size > MOST_STATES:
        if is_singular.any() or not (errors.max(axis=(1, 2)) <= 1e-6 * np.abs(found).max(axis=(1, 2))).all():
            warn("Round-off may decide a value of this model, which is too large for more bits.", NumericalWarning)
        return np.where(np.isnan(found), np.inf, found)
    if is_unsure.any():
        found[is_unsure] = transfer(as_stored(x))(points[is_unsure])
    if is_singular.any():
        # A mode lies at the point. Whether it is a pole or a hidden one is a question of structure.
        found[is_singular] = unrounded_transfer(system)(points[is_singular])
    return found
