"""The start of a power series in `1/s`, `1/z` or `d`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly, from_scalars, public
from polylab.algebra.scalars import print_scalar
from polylab.identities.signals import SMALL, is_series_of
from polylab.identities.tolerance import checking
from polylab.notation import printing
from polylab.notation.phrase import formula, printed
from polylab.notation.printing import Printed
from polylab.notation.table import Displayed
from polylab.results.base import Result


def small_power(variable: str, power: int) -> Printed:
    """Of `d`, or of the reciprocal of another variable."""
    return printing.power(printing.symbol(variable), power if variable == "d" else -power)


@dataclass(frozen=True, repr=False)
class Ascending(Displayed):
    """`w^start` times a polynomial in `w`, shown from its lowest power, with `w` as `1/s`, `1/z` or `d`."""

    polynomial: Poly
    _start: int
    _variable: str

    def _terms(self) -> list[Printed]:
        powers = enumerate(self.polynomial._scalars, self._start)
        return [printing.product([print_scalar(c), small_power(self._variable, power)]) for power, c in powers if c]

    def _printed(self) -> Printed:
        return printing.total(self._terms())


@dataclass(frozen=True, repr=False)
class Expansion(Result):
    """The first terms of the series of `system`. Iterating or indexing gives the coefficients."""

    system: PolyFraction | RationalMatrix
    start: int
    """The power of `1/s`, `1/z` or `d` in the first term: 0, unless the system is improper or not causal."""
    _matrices: tuple[PolyMatrix, ...]

    @property
    def coefficients(self) -> tuple[Any, ...]:
        """Numbers, or constant matrices. With `start` at 0, they are the Markov parameters `D, C B, C A B, …`."""
        if isinstance(self.system, RationalMatrix):
            return self._matrices
        return tuple(public(M[0, 0]._at(0)) for M in self._matrices)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.coefficients)

    def __len__(self) -> int:
        return len(self._matrices)

    def __getitem__(self, index: int | slice) -> Any:
        return self.coefficients[index]

    def _entry(self, i: int, j: int) -> Poly:
        return from_scalars((M[i, j]._at(0) for M in self._matrices), SMALL)

    def verify(self) -> bool:
        """Whether the series times the denominator starts as the numerator does, in each entry."""
        G = RationalMatrix(self.system)
        places = [(i, j) for i in range(G.shape[0]) for j in range(G.shape[1])]
        with checking(None):
            return all(is_series_of(G[at], self.start, self._entry(*at), len(self)) for at in places)

    def _lines(self) -> list[Printed]:
        variable = self.system.variable
        if isinstance(self.system, PolyFraction):
            terms = Ascending(self._entry(0, 0), self.start, variable)._terms()
        else:
            powers = enumerate(self._matrices, self.start)
            terms = [printing.product([printed(M), small_power(variable, power)]) for power, M in powers if M]
        rest = formula("O({})", small_power(variable, self.start + len(self)))
        return [formula("{} = {}", self.system, printing.total([*terms, rest]))]
