"""`tf` and `zpk`: transfer functions from the lists that Matlab takes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from polylab.algebra.convert import as_fraction, as_number, as_numbers, vocabulary_around
from polylab.algebra.evaluation import is_array
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import Matrix, RationalMatrix, as_matrix
from polylab.algebra.period import shared_period, with_sampling_time
from polylab.algebra.poly import Poly, constant, from_scalars
from polylab.algebra.scalars import Scalar, to_float
from polylab.algebra.value import Value
from polylab.errors import InputError, ParseError
from polylab.notation.names import Vocabulary
from polylab.solvers.arguments import public
from polylab.systems.fractions import System, as_system, transfer
from polylab.systems.timebase import TimeBase, as_time_base, period_of, require_time_base

Transfer: TypeAlias = PolyFraction | RationalMatrix
Table: TypeAlias = list[list[object]]
"""What is given for each entry of a transfer matrix, row by row."""


@public
def tf(numerator: object, denominator: object = None, dt: object = None) -> Transfer:
    """A transfer function from its coefficients, with the highest power first as in Matlab.

    Parameters
    ----------
    numerator, denominator : list, array, number, text or Poly
        The coefficients, as in `[1, 3, 2]` or "[1 3 2]", or the polynomial itself. Integers and text are exact. For a
        transfer matrix, give rows of such lists; a single list then serves every entry. Without a denominator, the
        first argument is a whole system, such as "1/(z - 1/2)". As in Matlab, `tf("z", 0.1)` is the shift itself.
    dt : float or True, optional
        The sampling period, which puts the system in `z`. True, or Matlab's -1, is discrete time with no stated period.

    Returns
    -------
    PolyFraction or RationalMatrix
        As it is written, with nothing cancelled.

    Raises
    ------
    InputError
        If a denominator is zero, or the tables of numerators and denominators differ in shape.

    See Also
    --------
    zpk : The same from zeros, poles and a gain.

    Examples
    --------
    >>> tf([1, 2], [1, 3, 2])
    (s + 2)/(s^2 + 3*s + 2)
    >>> h = tf(1, "[1 -0.5]", dt=0.1)
    >>> h, h.dt
    (1/(z - 1/2), 0.1)
    >>> tf([[[1], [2, 0]]], [[[1, 1], [1, 2]]])
    [1/(s + 1), 2*s/(s + 2)]
    """
    if isinstance(numerator, str) and numerator == "z" and isinstance(denominator, int | float) and dt is None:
        # Matlab's tf('z', T) is the shift with the period T.
        denominator, dt = None, denominator
    time_base = _time_base(dt)
    if denominator is None:
        return _timed(_whole_system(numerator), time_base)
    variable = vocabulary_around([numerator, denominator]).variable or _variable(time_base)

    def entry(top: object, bottom: object) -> PolyFraction:
        above = _polynomial(top, "numerator", variable)
        below = _polynomial(bottom, "denominator", variable)
        return fraction_of(above.numerator * below.denominator, above.denominator * below.numerator)

    tables = {"numerators": _table_of_lists(numerator), "denominators": _table_of_lists(denominator)}
    return _timed(_assembled(entry, tables), time_base)


@public
def zpk(zeros: object, poles: object, gain: object, dt: object = None) -> Transfer:
    """The transfer function `gain · (s - z₁)(s - z₂)… / ((s - p₁)(s - p₂)…)`.

    Parameters
    ----------
    zeros, poles : list, array, number or text
        Either may be empty. Integers and text, such as "-1 ± 2i", are exact, and Python's complex numbers are floats.
        For a transfer matrix, give rows of such lists.
    gain : number
        The factor in front, which is not the static gain. For a transfer matrix, it may be rows of numbers.
    dt : float or True, optional
        As for `tf`.

    Returns
    -------
    PolyFraction or RationalMatrix
        As it is written, with nothing cancelled.

    Raises
    ------
    InputError
        If a root is no number, or the tables of a transfer matrix differ in shape.

    See Also
    --------
    tf : The same from coefficients.

    Examples
    --------
    >>> zpk([], [-1, -2], 4)
    4/(s^2 + 3*s + 2)
    >>> zpk(0, "1/2 ± i/2", 3, dt=0.1)
    3*z/(z^2 - z + 1/2)
    """
    time_base = _time_base(dt)
    variable = _variable(time_base)

    def entry(above: object, below: object, factor: object) -> PolyFraction:
        top = _with_roots(above, "zeros", variable) * constant(*_numbers([factor], "the gain"))
        return fraction_of(top, _with_roots(below, "poles", variable))

    tables = {"zeros": _table_of_lists(zeros), "poles": _table_of_lists(poles), "gains": _table_of_gains(gain)}
    return _timed(_assembled(entry, tables), time_base)


def _time_base(dt: object) -> TimeBase:
    is_unstated = isinstance(dt, int | float) and dt == -1
    return True if is_unstated else as_time_base(dt)


def _variable(time_base: TimeBase) -> str:
    return "z" if time_base else "s"


def _timed(system: Transfer, time_base: TimeBase) -> Transfer:
    if time_base and all(p.degree <= 0 for p in system._polys()):
        system = system._map(lambda p: p._in("z"))
    require_time_base(time_base, system.variable)
    sampled = with_sampling_time(system, period_of(time_base))
    shared_period(system, sampled)  # which refuses to replace one period by another
    return sampled


def _whole_system(given: object) -> Transfer:
    if is_array(given) and _depth(given) == 1 and not any(isinstance(x, str | Value) for x in _items(given)):
        raise InputError("a list of coefficients needs a denominator too, as in tf([1, 2], [1, 3, 2])")
    system = as_system(given, "the system")
    G = transfer(system) if isinstance(system, System) else RationalMatrix(system)
    return G[0, 0] if G.shape == (1, 1) else G


def _items(given: object) -> list[object]:
    """The items of a list or an array. Anything else is a single item."""
    if isinstance(given, np.ndarray):
        return list(np.atleast_1d(given).tolist())
    return list(given) if isinstance(given, list | tuple | range) else [given]


def _depth(given: object) -> int:
    """How deeply lists are nested."""
    if not is_array(given) or getattr(given, "ndim", 1) == 0:
        return 0
    return 1 + max(map(_depth, _items(given)), default=0)


def _table_of_lists(given: object) -> Table:
    """One list is one entry. As in scipy, a list of lists has one for each output."""
    depth = _depth(given)
    if depth > 3:
        raise InputError("the lists are nested too deeply: a transfer matrix takes rows of lists of numbers")
    if depth == 3:
        return [_items(row) for row in _items(given)]
    return [[row] for row in _items(given)] if depth == 2 else [[given]]


def _table_of_gains(given: object) -> Table:
    if isinstance(given, Matrix) or (isinstance(given, str) and "[" in given):
        return as_matrix(given, name="the gain").tolist()
    return [_items(row) for row in _items(given)]


def _assembled(entry: Callable[..., PolyFraction], tables: dict[str, Table]) -> Transfer:
    """The matrix of `entry` applied to the tables. A table of a single item serves every entry."""
    shapes = {}
    for name, table in tables.items():
        if not table or not table[0] or any(len(row) != len(table[0]) for row in table):
            raise InputError(f"the rows of the {name} must have the same length, and cannot be empty")
        shapes[name] = (len(table), len(table[0]))
    larger = set(shapes.values()) - {(1, 1)}
    if len(larger) > 1:
        found = " and ".join(f"{rows}×{columns} {name}" for name, (rows, columns) in shapes.items())
        raise InputError(f"each entry of a transfer matrix needs its own lists, but there are {found}")
    if not larger:
        return entry(*(table[0][0] for table in tables.values()))

    def given_for(i: int, j: int) -> list[object]:
        return [table[0][0] if shapes[name] == (1, 1) else table[i][j] for name, table in tables.items()]

    outputs, inputs = larger.pop()
    return RationalMatrix([[entry(*given_for(i, j)) for j in range(inputs)] for i in range(outputs)])


def _listed(given: object, name: str) -> Sequence[object]:
    """The items of a list, or of the text of one."""
    if not isinstance(given, str | Matrix):
        return _items(given)
    if isinstance(given, str) and not given.strip("[] "):
        return []
    try:
        matrix = as_matrix(given, name=f"the {name}")
        if isinstance(given, str) and "[" not in given and all(p.degree <= 0 for p in matrix._polys()):
            # Without its brackets, the list "1 -1" would be a difference.
            matrix = as_matrix(f"[{given}]", Vocabulary(None, matrix.parameters), f"the {name}")
    except ParseError:
        # A list of roots has spellings of its own, such as "-1 ± 2i".
        if name in ("zeros", "poles"):
            return [constant(root) for root in as_numbers(given, name)]
        raise
    if min(matrix.shape) > 1:
        raise InputError(f"the {name} must be one row or one column; for a transfer matrix give nested lists")
    return [entry for row in matrix.tolist() for entry in row]


def _numbers(items: Sequence[object], name: str) -> list[Scalar]:
    """Text may name parameters, which `as_number` alone would not look for."""
    return [as_number(as_fraction(item, name=name) if isinstance(item, str) else item, name) for item in items]


def _polynomial(given: object, name: str, variable: str) -> Poly | PolyFraction:
    """From its coefficients, unless it is given as an expression in the variable."""
    items = _listed(given, name)
    if len(items) == 1:
        whole = as_fraction(items[0], name=f"the {name}")
        if any(p.degree > 0 for p in whole._polys()):
            return whole
    return from_scalars(_numbers(items, f"each coefficient of the {name}")[::-1], variable)


def _with_roots(given: object, name: str, variable: str) -> Poly:
    roots = _numbers(_listed(given, name), f"each of the {name}")
    p = Poly.from_roots([constant(root) for root in roots], variable=variable)
    if p.is_real or p.is_exact:
        return p
    # Roots from a formula are conjugate only to round-off. `sizes` bounds the terms of each coefficient.
    sizes = np.poly([-abs(to_float(root)) for root in roots])[::-1]
    coefficients = p._array()
    return p._like(coefficients.real.tolist()) if (np.abs(coefficients.imag) <= 1e-12 * sizes).all() else p
