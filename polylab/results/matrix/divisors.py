"""The results of dividing matrices, and of finding their common divisors."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import beside, padded, turned
from polylab.algebra.matrices.residuals import mismatch
from polylab.identities.matrix.determinants import is_unimodular, rank_of
from polylab.identities.matrix.equations import is_matrix_division
from polylab.identities.tolerance import accepted
from polylab.notation.phrase import formula
from polylab.notation.printing import Printed
from polylab.results.base import Result, named


def lines_of(side: str) -> str:
    """The operations that find a divisor on this side."""
    return "columns" if side == "left" else "rows"


@dataclass(frozen=True, repr=False)
class CommonDivisor(Result):
    """On the left: `A = divisor @ A_bar`, `B = divisor @ B_bar`, `A P + B Q = divisor` and `A V + B W = 0`.

    On the right, every product is the other way round. The divisor has as many columns (rows) as the rank of the pair.
    """

    A: PolyMatrix
    B: PolyMatrix
    divisor: PolyMatrix
    side: str
    _find_transform: Callable[[], PolyMatrix] = field(compare=False)
    _find_cofactors: Callable[[], PolyMatrix] = field(compare=False)
    """Both as for a left divisor."""

    @cached_property
    def _transform(self) -> PolyMatrix:
        return self._find_transform()

    @cached_property
    def _cofactors(self) -> PolyMatrix:
        return self._find_cofactors()

    def _turned(self, matrix: PolyMatrix) -> PolyMatrix:
        return turned(matrix, lines_of(self.side))

    def _part(self, matrix: PolyMatrix, block: int, null: bool = False) -> PolyMatrix:
        cut, rank = self._turned(self.A).shape[1], self._turned(self.divisor).shape[1]
        return matrix[slice(cut, None) if block else slice(cut), slice(rank, None) if null else slice(rank)]

    @property
    def A_bar(self) -> PolyMatrix:
        """What is left of `A` when the divisor is taken out."""
        return self._turned(self._part(self._cofactors.T, 0).T)

    @property
    def B_bar(self) -> PolyMatrix:
        """What is left of `B` when the divisor is taken out."""
        return self._turned(self._part(self._cofactors.T, 1).T)

    @property
    def P(self) -> PolyMatrix:
        """The multiplier of `A` in the Bézout identity."""
        return self._turned(self._part(self._transform, 0))

    @property
    def Q(self) -> PolyMatrix:
        """The multiplier of `B` in the Bézout identity."""
        return self._turned(self._part(self._transform, 1))

    @property
    def V(self) -> PolyMatrix:
        """The multiplier of `A` in the least common multiple."""
        return self._turned(self._part(self._transform, 0, null=True))

    @property
    def W(self) -> PolyMatrix:
        """Minus the multiplier of `B` in the least common multiple."""
        return self._turned(self._part(self._transform, 1, null=True))

    @property
    def residual(self) -> float:
        """The largest relative error in the identities; 0 for exact input."""
        pair, divisor = beside(self._turned(self.A), self._turned(self.B)), self._turned(self.divisor)
        return max(
            mismatch(divisor, self._cofactors, pair), mismatch(pair, self._transform, padded(divisor, pair.shape[1]))
        )

    def verify(self) -> bool:
        """Whether it divides both and is a combination of both, which makes it the greatest."""
        divisor = self._turned(self.divisor)
        return self.residual <= accepted() and rank_of(divisor) == divisor.shape[1] and is_unimodular(self._transform)

    def _lines(self) -> list[Printed]:
        left = r"A = G \bar A,\quad B = G \bar B,\quad A P + B Q = G,\quad A V + B W = 0"
        right = r"A = \bar A G,\quad B = \bar B G,\quad P A + Q B = G,\quad V A + W B = 0"
        return [
            formula(left if self.side == "left" else right),
            *named(G=self.divisor),
            formula(r"\bar A = {},\quad \bar B = {}", self.A_bar, self.B_bar),
            formula(r"P = {},\quad Q = {}", self.P, self.Q),
            formula(r"V = {},\quad W = {}", self.V, self.W),
        ]


@dataclass(frozen=True, repr=False)
class MatrixDivision(Result):
    """`N = D Q + R` with `D⁻¹R` strictly proper; on the right, `N = Q D + R`. It unpacks as `quotient, remainder`."""

    N: PolyMatrix
    D: PolyMatrix
    quotient: PolyMatrix
    remainder: PolyMatrix
    side: str

    def __iter__(self) -> Iterator[PolyMatrix]:
        return iter((self.quotient, self.remainder))

    @property
    def residual(self) -> float:
        """The relative error in the identity; 0 for exact input."""
        N, D, Q, R = (turned(M, lines_of(self.side)) for M in (self.N, self.D, *self))
        return mismatch(beside(D, PolyMatrix.identity(D.shape[0])), beside(Q.T, R.T).T, N)

    def verify(self) -> bool:
        """Whether the identity holds, and the remainder over `D` is strictly proper."""
        by = lines_of(self.side)
        return is_matrix_division(turned(self.N, by), turned(self.D, by), by, self.quotient, self.remainder)

    def _lines(self) -> list[Printed]:
        identity = "N = D Q + R" if self.side == "left" else "N = Q D + R"
        return [formula(identity), *named(Q=self.quotient, R=self.remainder)]
