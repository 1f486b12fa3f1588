"""Roots that can be dragged. Those of a real polynomial move in conjugate pairs."""

from __future__ import annotations

from flint import fmpq

from polylab.algebra.construction import with_roots
from polylab.algebra.poly import Poly
from polylab.algebra.scalars import conjugate, gaussian, to_float
from polylab.notation.printing import complex_number
from polylab.plots.plot import Handle, Plot
from polylab.scenes.scene import snap
from polylab.solvers.scalar.roots import root_array

_PULL = 3
"""Grid steps by which the pointer must leave the axis before a real root does."""


class RootSet:
    """Each root keeps its index while it is dragged. `polynomial` is the given one until the first drag."""

    def __init__(self, polynomial: Poly) -> None:
        self.polynomial = polynomial
        self.points: list[complex] = root_array(polynomial).tolist() if polynomial else []
        self.paired = polynomial.is_real
        self._exact: list[object] | None = None

    def handles(self, noun: str = "root") -> list[Handle]:
        return [Handle(point, f"{noun} at {complex_number(point)}") for point in self.points]

    def drag(self, plot: Plot, index: int, point: complex, by_key: bool) -> None:
        """A pair that is put on the real axis becomes two real roots; a real root pulled off it takes another along."""
        step = plot.grid[0]
        if self._exact is None:
            self._exact = [gaussian(snap(p.real, step / 100), snap(p.imag, step / 100)) for p in self.points]
        roots, x, y = self._exact, snap(point.real, step), snap(point.imag, step)
        others = [i for i in range(len(roots)) if i != index]
        partner = None
        if self.paired and not isinstance(roots[index], fmpq):
            partner = next(i for i in others if roots[i] == conjugate(roots[index]))
        elif self.paired and y and (by_key or abs(point.imag) > _PULL * step):
            real = [i for i in others if isinstance(roots[i], fmpq)]
            partner = min(real, key=lambda i: abs(self.points[i] - self.points[index]), default=None)
        roots[index] = x if self.paired and partner is None else gaussian(x, y)
        if partner is not None:
            roots[partner] = conjugate(roots[index])
        self.points = [complex(to_float(root)) for root in roots]
        self.polynomial = with_roots(roots, self.polynomial.variable) * self.polynomial._lead
