"""Reads the input of `response`, and cuts one that is given in time into pieces that can be integrated exactly."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from polylab.algebra.convert import is_sympy, require_numbers
from polylab.algebra.evaluation import as_points, is_array
from polylab.algebra.foreign import adopt
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.matrices import RationalMatrix, as_matrix, as_value
from polylab.algebra.period import DISCRETE_VARIABLES, shared_period
from polylab.algebra.value import Value
from polylab.errors import InputError, NumericalWarning, ParseError, WrongType, warn
from polylab.notation.printing import counted
from polylab.numeric.motion import Drive
from polylab.systems.connections.kinds import Block, shape_of
from polylab.systems.responses.times import forward, is_discrete

X = TypeVar("X")
Function: TypeAlias = Callable[[float], object]
Input: TypeAlias = PolyFraction | Array | Function
"""For one input of the system: a transform in `s` or `z`, samples, or a function of time."""

_NAMED = {
    "impulse": ("1", "1"),
    "step": ("1/s", "z/(z - 1)"),
    "ramp": ("1/s^2", "z/(z - 1)^2"),
}
"""The transforms in continuous and in discrete time."""
_FORMS = 'a number, an array of samples, a function of time such as np.sin, or a transform such as "1/(s^2 + 1)"'

_DEGREE = 8
_NODES = (1 - np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)) / 2
"""Chebyshev's points on [0, 1], with the ends, so that no jump can hide between two pieces."""
_TO_POWERS = np.linalg.inv(np.vander(_NODES, increasing=True))
_TO_CHEBYSHEV = np.linalg.inv(np.polynomial.chebyshev.chebvander(2 * _NODES - 1, _DEGREE))
_FITTED = 1e-10
"""The last Chebyshev coefficients of a piece, relative to the largest input."""
_FEWEST_PIECES, _MOST_PIECES, _MOST_HALVINGS = 300, 100_000, 36


def read_inputs(given: object, system: Block, times: int | None) -> list[Input]:
    """One for each input of the system. `times` is the number of times, if a list of them was given."""
    count = shape_of(system)[1]
    given = _adopted(given)
    if isinstance(given, Value) or (isinstance(given, str) and given.strip().lower() not in _NAMED):
        transforms = _transforms(given, system)
        if len(transforms) != count and not any(transforms):
            return [transforms[0]] * count
        return [*_one_for_each(transforms, count)]
    if callable(given):
        return _components(given, count)
    if isinstance(given, list | tuple) and any(isinstance(x, str | Value) or callable(x) for x in given):
        return [_single(x, system) for x in _one_for_each(list(given), count)]
    if isinstance(given, str) or not is_array(given) or getattr(given, "ndim", 1) == 0:
        single = _single(given, system)
        if isinstance(single, PolyFraction) and not single:
            return [single] * count
        return _one_for_each([single], count)
    return _from_numbers(given, system, times)


def _adopted(given: object) -> object:
    """An expression of sympy's in a variable is a transform, as its text would be."""
    given = adopt(given)
    if isinstance(given, list | tuple) and any(map(is_sympy, given)):
        return [_adopted(item) for item in given]
    return as_value(given, name="the input") if is_sympy(given) and getattr(given, "free_symbols", None) else given


def _one_for_each(items: list[X], count: int) -> list[X]:
    if len(items) != count:
        raise InputError(
            f"the system has {counted(count, 'input')}, but {counted(len(items), 'signal')} came: give one for each"
        )
    return items


def _single(given: object, system: Block) -> Input:
    if isinstance(given, str) and given.strip().lower() in _NAMED:
        return PolyFraction(_NAMED[given.strip().lower()][is_discrete(system)])
    if isinstance(given, str | Value):
        return _one_for_each(_transforms(given, system), 1)[0]
    if callable(given):
        return given
    values = _numbers(given)
    if values.ndim > 1:
        raise InputError("the samples of one input are a flat list")
    if values.ndim:
        return values
    # An integer height stays exact.
    height = given if isinstance(given, int) and not isinstance(given, bool) else values.item()
    return PolyFraction(_NAMED["step"][is_discrete(system)]) * height


def _transforms(given: object, system: Block) -> list[PolyFraction]:
    try:
        U = RationalMatrix(given if isinstance(given, Value) else as_matrix(given, name="the input"))
    except ParseError as error:
        reason = f"{error.reason}. Text is the transform of the input; for a signal in time pass a function"
        raise ParseError(reason, error.text, error.position) from None
    require_numbers(U, "the input")
    shared_period(system, U)
    if min(U.shape) > 1:
        raise InputError("the transform of the input is one column, with an entry for each input")
    fitting = DISCRETE_VARIABLES if is_discrete(system) else (system.variable,)
    if U.variable not in fitting and any(p.degree > 0 for p in U._polys()):
        raise InputError(
            f"the transform of the input is in {U.variable}, but the system is in {system.variable}; "
            "for a signal in time pass a function, as in lambda t: t"
        )
    return [forward(h) for row in U.tolist() for h in row]


def _numbers(given: object) -> Array:
    try:
        values = as_points(given)
    except (TypeError, ValueError):
        raise WrongType(f"the input must be {_FORMS}; for several inputs, one for each") from None
    if not np.isfinite(values).all():
        raise InputError("the input must be finite")
    return values


def _from_numbers(given: object, system: Block, times: int | None) -> list[Input]:
    """Samples with a row for each time, or the height of a step for each input."""
    count = shape_of(system)[1]
    if isinstance(given, list | tuple) and len({is_array(x) for x in given}) > 1:
        return [_single(x, system) for x in _one_for_each(list(given), count)]
    values = _numbers(given)
    if values.ndim == 1 and count > 1 and len(values) == count:
        return [_single(height, system) for height in values]
    table = values[:, None] if values.ndim == 1 else values
    # python-control has a row for each input. That is taken too, where the shape leaves no doubt.
    if table.ndim == 2 and table.shape[1] != count == table.shape[0] and times in (None, table.shape[1]):
        table = table.T
    if table.ndim != 2 or table.shape[1] != count or not len(table):
        raise InputError(
            f"the samples need a row for each time and {counted(count, 'column')}; they have the shape {values.shape}"
        )
    return list(table.T)


def _components(function: Function, count: int) -> list[Input]:
    if count == 1:
        return [function]

    def component(index: int) -> Function:
        def value_at(time: float) -> object:
            values = np.ravel(_numbers(function(time)))
            if len(values) != count:
                raise InputError(
                    f"the system has {count} inputs, but the function gives {counted(len(values), 'number')}"
                )
            return values[index]

        return value_at

    return [component(index) for index in range(count)]


def values_at(function: Function, times: Array) -> Array:
    values = _numbers([function(time) for time in times.ravel().tolist()])
    if values.size != times.size:
        raise InputError("a function for one input must give one number at each time")
    return values.reshape(times.shape)


class Pieces(NamedTuple):
    drive: Drive
    places: Array
    """For each time that was asked for, the number of steps before it."""
    values: Array
    """The input at those times."""


def of_samples(samples: Array, times: Array, discrete: bool) -> Pieces:
    """The input runs straight from one sample to the next, or in discrete time is just the samples."""
    steps = np.diff(times)
    if discrete and (steps != 1).any():
        raise InputError("samples of the input need consecutive times, as in range(len(input))")
    if (steps < 0).any():
        raise InputError("samples of the input need times that do not decrease")
    powers = [samples[:-1]] if discrete else [samples[:-1], np.diff(samples)]
    return Pieces(Drive(steps, np.stack(powers, axis=1)), np.arange(len(times)), samples)


def of_function(function: Function, times: Array, start: float, discrete: bool) -> Pieces:
    """From `start`. In continuous time each step is halved until a polynomial fits the function on it."""
    if discrete:
        every = np.arange(int(start), times.max() + 1)
        whole = of_samples(values_at(function, every), every, discrete)
        places = times - int(start)
        return Pieces(whole.drive, places, whole.values[places])
    knots = np.union1d([start], times)
    lefts, steps, fits = _fitted(function, *_subdivided(knots))
    order = np.argsort(lefts, kind="stable")
    drive = Drive(steps[order], fits[order] @ _TO_POWERS.T)
    return Pieces(drive, np.searchsorted(lefts[order], times), values_at(function, times))


def _subdivided(knots: Array) -> tuple[Array, Array]:
    """The starts and lengths of steps so short that a few times far apart do not miss what happens between them."""
    gaps = np.diff(knots)
    parts = np.maximum(np.round(gaps / (gaps.sum() or 1) * _FEWEST_PIECES), 1).astype(int)
    steps = np.repeat(gaps / parts, parts)
    within = np.arange(parts.sum()) - np.repeat(np.cumsum(parts) - parts, parts)
    return np.repeat(knots[:-1], parts) + within * steps, steps


def _fitted(function: Function, lefts: Array, steps: Array) -> tuple[Array, Array, Array]:
    """The starts and lengths of the final pieces, and the function at the nodes of each."""
    done: list[tuple[Array, Array, Array]] = []
    size = 0.0
    added = 0
    for halvings in range(_MOST_HALVINGS + 1):
        values = values_at(function, lefts[:, None] + steps[:, None] * _NODES)
        size = max(size, float(np.abs(values).max(initial=0)))
        misfits = np.abs(values @ _TO_CHEBYSHEV[-2:].T).sum(axis=1)
        # A piece that holds a jump never fits, but after all the halvings it is too short to matter.
        is_rough = (misfits > _FITTED * size) & (halvings < _MOST_HALVINGS)
        added += int(is_rough.sum())
        if added > _MOST_PIECES:
            warn("The input changes too often to be followed. Take a shorter time, or give samples.", NumericalWarning)
            is_rough[:] = False
        done.append((lefts[~is_rough], steps[~is_rough], values[~is_rough]))
        if not is_rough.any():
            break
        halves = steps[is_rough] / 2
        lefts = np.concatenate([lefts[is_rough], lefts[is_rough] + halves])
        steps = np.concatenate([halves, halves])
    lefts, steps, values = (np.concatenate(parts) for parts in zip(*done, strict=True))
    return lefts, steps, values
