"""Matrices of polynomial fractions."""

from __future__ import annotations

from typing import Any

from polylab.algebra.divisors import cofactors, least_common_multiple
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices.base import Matrix
from polylab.algebra.matrices.polynomial import PolyMatrix
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly, constant
from polylab.notation import printing
from polylab.notation.printing import Printed


class RationalMatrix(Matrix):
    """A matrix of polynomial fractions, such as a transfer matrix. Entries stay as written; arithmetic cancels.

    Parameters
    ----------
    value : str, rows of values or of text, numpy array or sympy matrix
    variable, parameters : str, optional
        As for `Poly`.

    Examples
    --------
    >>> G = RationalMatrix("[1/s, 1/(s + 1); 0, 1/s]")
    >>> G.det(), G.inverse()
    (1/s^2, [s, -s^2/(s + 1); 0, s])
    """

    __slots__ = ()
    _rational = True

    @classmethod
    def _entry(cls, entry: Any) -> Any:
        return entry if isinstance(entry, PolyFraction) else fraction_of(entry, entry.denominator)

    def coprime(self, *, tol: float | None = None) -> RationalMatrix:
        """With every entry in lowest terms.

        >>> RationalMatrix("[s/s^2, 1/(2s)]").coprime()
        [1/s, (1/2)/s]
        """
        return self._raw(([entry.coprime(tol=tol) for entry in row] for row in self._rows), self._width)

    def det(self, *, tol: float | None = None) -> PolyFraction:
        """The determinant, in lowest terms.

        >>> RationalMatrix("[1/s, 1; 0, s/(s + 1)]").det()
        1/(s + 1)
        """
        self._require_square("a determinant")
        denominators, numerator = self._by_rows(tol)
        product = constant(1)
        for denominator in denominators:
            product *= denominator
        return fraction_of(numerator.det(tol=tol), product, self.dt).coprime(tol=tol)

    def adjugate(self, *, tol: float | None = None) -> RationalMatrix:
        """The transposed matrix of cofactors.

        >>> RationalMatrix("[1/s, 1; 0, 2]").adjugate()
        [2, -1; 0, 1/s]
        """
        self._require_square("an adjugate")
        denominator, numerator = self._over_one_denominator(tol)
        return timed_like(over(numerator.adjugate(tol=tol), denominator ** max(self._width - 1, 0), tol), self)

    def rank(self, *, tol: float | None = None) -> int:
        """The normal rank: the rank at all but finitely many values of the variable.

        >>> RationalMatrix("[1/s, 1; 1, s]").rank()
        1
        """
        return self._by_rows(tol)[1].rank(tol=tol)

    def inverse(self, *, tol: float | None = None) -> RationalMatrix:
        """The inverse, with each entry in lowest terms.

        >>> RationalMatrix("[1/s, 1; 0, 1]").inverse()
        [s, -s; 0, 1]
        """
        self._require_square("an inverse")
        denominators, numerator = self._by_rows(tol)
        return timed_like(numerator.inverse(tol=tol) @ PolyMatrix.diagonal(denominators), self)

    def _repr_latex_(self) -> str:
        """With the fractions at full size, which a matrix would shrink."""
        cells = [[Printed("", rf"\displaystyle {entry.to_latex()}") for entry in row] for row in self._rows]
        return "${}$".format(printing.matrix(cells, self._width).latex.replace(r" \\ ", r" \\[1ex] "))

    def _by_rows(self, tol: float | None = None) -> tuple[list[Poly], PolyMatrix]:
        """The least common denominator of each row, and the rows multiplied by them."""
        rows = self.coprime(tol=tol)._rows
        denominators = [least_common_multiple((entry.denominator for entry in row), tol) for row in rows]
        cleared = ([_cleared(x, common, tol) for x in row] for row, common in zip(rows, denominators, strict=True))
        return denominators, PolyMatrix._of(cleared, self._width)

    def _over_one_denominator(self, tol: float | None = None) -> tuple[Poly, PolyMatrix]:
        """The least common denominator of all entries, and the matrix multiplied by it."""
        rows = self.coprime(tol=tol)._rows
        common = least_common_multiple((entry.denominator for row in rows for entry in row), tol)
        return common, PolyMatrix._of(([_cleared(x, common, tol) for x in row] for row in rows), self._width)

    def _times(self, other: RationalMatrix) -> RationalMatrix:
        (above, left), (below, right) = self._by_rows(), other.T._by_rows()
        rows = zip((left @ right.T)._rows, above, strict=True)
        return self._of(
            ([fraction_of(x, a * b).coprime() for x, b in zip(row, below, strict=True)] for row, a in rows),
            other._width,
        )


def _cleared(entry: PolyFraction, common: Poly, tol: float | None) -> Poly:
    if common.is_exact:
        return entry.numerator * (common // entry.denominator)
    return entry.numerator * cofactors(common, entry.denominator, tol).first


def over(numerator: PolyMatrix, denominator: Poly, tol: float | None = None) -> RationalMatrix:
    """`numerator / denominator`, with each entry in lowest terms."""
    rows = ([fraction_of(entry, denominator).coprime(tol=tol) for entry in row] for row in numerator._rows)
    return RationalMatrix._of(rows, numerator.shape[1])
