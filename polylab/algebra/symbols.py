"""Variables and parameters to write polynomials with."""

from __future__ import annotations

from typing import Any

from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.scalars import parameter
from polylab.errors import InputError
from polylab.notation.names import split_names

s, z, d = generator("s"), generator("z"), generator("d")


def variable(name: str) -> Poly:
    """A variable other than `s`, `z` and `d`. Its stable region is that of `s`.

    >>> p = variable("p")
    >>> (p + 1)**2
    p^2 + 2*p + 1
    """
    return generator(name)


def parameters(names: str) -> Any:
    """Real symbolic parameters: a tuple of constant polynomials, or just one for a single name.

    >>> m, k = parameters("m k")
    >>> (m * s**2 + k).monic()
    s^2 + k/m
    """
    symbols = [constant(parameter(name)) for name in split_names(names)]
    if not symbols:
        raise InputError("give at least one name, as in parameters('m k')")
    return symbols[0] if len(symbols) == 1 else tuple(symbols)
