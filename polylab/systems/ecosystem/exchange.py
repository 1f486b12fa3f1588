"""What the conversions share: the two forms that other libraries know, and their time base."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from polylab.algebra.convert import check_choice, require_numbers
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.matrices import Matrix, RationalMatrix
from polylab.algebra.period import DISCRETE_VARIABLES, with_sampling_time
from polylab.algebra.poly import Poly
from polylab.errors import InputError
from polylab.systems.equations import Equations, StateSpace
from polylab.systems.fractions import as_system, transfer
from polylab.systems.polynomial.operators import invert_operator
from polylab.systems.polynomial.states import to_state_space
from polylab.systems.realizations.realize import minimal_realization
from polylab.systems.timebase import TimeBase, as_time_base, require_time_base

Model: TypeAlias = PolyFraction | RationalMatrix | StateSpace


def is_static(x: Model) -> bool:
    """Whether it is written as a plain gain, with no state and no power of the variable."""
    if isinstance(x, StateSpace) and x.order > 0:
        return False
    return all(poly.degree <= 0 for poly in x._polys())


def outgoing(given: object, form: str | None, dt: object) -> tuple[RationalMatrix | StateSpace, TimeBase]:
    """A transfer matrix or a plain state-space model, never in `d`, and its time base."""
    check_choice(form, "form", (None, "tf", "ss"))
    x = as_system(given)
    variable = x.variable
    form = form or ("ss" if isinstance(x, Equations) else "tf")
    if variable == "d":
        x = invert_operator(RationalMatrix(x) if isinstance(x, Matrix) else transfer(x))
    if form == "tf":
        x = RationalMatrix(x) if isinstance(x, Matrix) else transfer(x)
    elif not isinstance(x, StateSpace) or x.is_descriptor:
        x = to_state_space(x).system if isinstance(x, Equations) else minimal_realization(x)
    if form == "ss" and x.D.degree > 0:
        raise InputError('the system is improper, so it has no state-space model there: pass form="tf"')
    return x, _time_base(as_time_base(dt), getattr(given, "dt", None), variable, is_static(x))


def _time_base(asked: TimeBase, known: float | None, variable: str, static: bool) -> TimeBase:
    """From the `dt` that the caller gave, the one that the system knows, and its variable."""
    if asked is None or (asked is True and known):
        asked = known
    if asked is not None:
        if not static:
            require_time_base(asked, variable)
        return asked
    if variable in DISCRETE_VARIABLES:
        return True
    # A gain must combine with systems of either kind, as a constant goes with any variable.
    return None if static else 0


def highest_first(poly: Poly) -> Array:
    require_numbers(poly, "the conversion")
    return poly._array()[::-1] if poly else np.zeros(1)


def arrays_of(x: StateSpace) -> list[Array]:
    """`A, B, C, D`. They are copies, as the other library's models can be changed."""
    require_numbers(x, "the conversion")
    return [x._array(name).copy() for name in "ABCD"]


def variable_of(dt: TimeBase) -> str:
    return "z" if dt else "s"


def in_floats(numbers: ArrayLike) -> Array:
    """The other libraries compute in floats even where they hold integers."""
    return np.asarray(numbers) * 1.0


def fraction_from(top: ArrayLike, bottom: ArrayLike, dt: TimeBase) -> PolyFraction:
    """From coefficients with the highest power first."""
    variable = variable_of(dt)
    numerator = Poly.from_coefficients(in_floats(top), descending=True, variable=variable)
    denominator = Poly.from_coefficients(in_floats(bottom), descending=True, variable=variable)
    return fraction_of(numerator, denominator)


def _remembered(dt: TimeBase, x: Model) -> float | None:
    """What the variable does not tell: a sampling time, or the 0 of a gain that is only for continuous time."""
    if dt is True or (dt == 0 and not is_static(x)):
        return None
    return dt


def incoming_fractions(rows: Sequence[Sequence[PolyFraction]], dt: TimeBase) -> Model:
    G = RationalMatrix(rows)
    return with_sampling_time(G[0, 0] if G.shape == (1, 1) else G, _remembered(dt, G))


def incoming_model(matrices: Iterable[ArrayLike], dt: TimeBase) -> StateSpace:
    A, B, C, D = map(in_floats, matrices)
    model = StateSpace(A, B, C, D, dt=dt)
    model._set(dt=_remembered(dt, model))
    return model
