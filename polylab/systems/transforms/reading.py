"""Any description of a system as a matrix of fractions with exact coefficients."""

from __future__ import annotations

from typing import NamedTuple

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix, RationalMatrix, as_value
from polylab.algebra.poly import Poly
from polylab.algebra.stored import as_stored
from polylab.algebra.value import Value
from polylab.systems import floats
from polylab.systems.fractions import transfer


class Transform(NamedTuple):
    given: Value
    shown: RationalMatrix
    """The entries as they are written, or the transfer matrix of a model."""
    stored: RationalMatrix
    """The same with exact coefficients. Those of a model in floats were never rounded."""

    @property
    def is_scalar(self) -> bool:
        return self.shown.shape == (1, 1)

    @property
    def is_model_in_floats(self) -> bool:
        return not self.given.is_exact and not isinstance(self.given, Poly | PolyFraction | Matrix)


def read_transform(x: object, *, cancel: bool) -> Transform:
    """With `cancel`, a model in floats loses the modes that it hides only up to round-off."""
    given = as_value(x, name="x")
    if isinstance(given, Poly | PolyFraction | Matrix):
        shown = RationalMatrix(given)
        return Transform(given, shown, as_stored(shown))
    if given.is_exact:
        return Transform(given, transfer(given), transfer(given))
    stored = floats.unrounded_transfer(given) if cancel else transfer(as_stored(given))
    return Transform(given, stored.numeric(), stored)
