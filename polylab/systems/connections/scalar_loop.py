"""A closed loop of equations with one input and one output, which also serves as its transfer function.

`feedback` has promised a `PolyFraction` for every scalar loop. A model must keep its states, so it answers as both.
"""

from __future__ import annotations

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly
from polylab.systems.connections.kinds import over_its_modes
from polylab.systems.equations import Equations, StateSpace, SystemMatrix


class _AlsoFraction(Equations):
    __slots__ = ()

    @property
    def numerator(self) -> Poly:
        """Of the transfer function, with the hidden modes."""
        return over_its_modes(self).numerator

    @property
    def denominator(self) -> Poly:
        """The characteristic polynomial."""
        return over_its_modes(self).denominator

    @property
    def relative_degree(self) -> int:
        """The degree of the denominator less that of the numerator."""
        return self.coprime().relative_degree

    def coprime(self, *, tol: float | None = None) -> PolyFraction:
        """The transfer function in lowest terms."""
        return self._scalar().coprime(tol=tol)

    def to_sympy(self) -> object:
        """The transfer function in sympy."""
        return self._scalar().to_sympy()

    def __call__(self, point: object) -> object:
        """As for a fraction: a number, and not a 1×1 matrix."""
        if self.is_exact or isinstance(point, str | Poly | PolyFraction):
            return self._scalar()(point)
        return super().__call__(point)[..., 0, 0][()]

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) if isinstance(other, Equations) else self._scalar() == other

    __hash__ = Equations.__hash__


class ScalarModel(_AlsoFraction, StateSpace):
    """A `StateSpace` that also has what a `PolyFraction` has."""

    __slots__ = ()


class ScalarEquations(_AlsoFraction, SystemMatrix):
    """A `SystemMatrix` that also has what a `PolyFraction` has."""

    __slots__ = ()


def also_as_fraction(x: Equations) -> Equations:
    both = object.__new__(ScalarModel if isinstance(x, StateSpace) else ScalarEquations)
    state = x.__getstate__()
    assert isinstance(state, tuple)
    both._set(**state[1])
    return both
