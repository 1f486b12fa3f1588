"""numpy's polynomials as ours, and ours kept out of numpy's functions for coefficients."""

from __future__ import annotations

from types import FrameType
from typing import NamedTuple, cast

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.notation.names import STANDARD_VARIABLES, check_name


class NumpyPolynomial(NamedTuple):
    coefficients: Array
    """Of the powers of the variable itself, lowest first."""
    variable: str | None
    """`None` for numpy's default `x`, which nobody chose."""


def read_numpy(value: object) -> NumpyPolynomial | None:
    """A `poly1d`, a `Polynomial`, or a series in another basis such as `Chebyshev`. Anything else gives `None`."""
    if isinstance(value, np.poly1d):
        return NumpyPolynomial(value.coefficients[::-1], _variable(value.variable))
    if not hasattr(value, "mapparms"):  # which every series has; numpy does not export their common base
        return None
    series = cast("np.polynomial.Polynomial", value)
    # The coefficients belong to a basis, and to a variable that maps `domain` to `window`. Converting them rounds.
    if not isinstance(series, np.polynomial.Polynomial) or not np.array_equal(series.domain, series.window):
        series = series.convert(kind=np.polynomial.Polynomial)
    return NumpyPolynomial(series.coef, _variable(series.symbol))


def _variable(symbol: str) -> str | None:
    if symbol == "x":
        return None
    return symbol.lower() if symbol.lower() in STANDARD_VARIABLES else check_name(symbol)


def wants_coefficients(frame: FrameType) -> bool:
    """Whether this code, which is making an array of one of our values, takes it for a list of coefficients.

    `poly1d * s` never reaches our reflected operator: numpy wraps `s` in an array, and makes it the one coefficient of
    a constant. So do the operators of `Polynomial`, and functions such as `polyadd`. Other arrays of values are sound,
    and only the caller tells the two apart.
    """
    function = frame.f_code.co_qualname.partition(".")[0]  # a comprehension may have a frame of its own
    if function == "as_series":
        return _module(frame) == "numpy.polynomial.polyutils"
    return function == "atleast_1d" and _module(frame.f_back) == np.poly1d.__init__.__module__


def _module(frame: FrameType | None) -> str | None:
    return None if frame is None else frame.f_globals.get("__name__")
