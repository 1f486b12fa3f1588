"""What every function of matrices is built from. All is for columns."""

from __future__ import annotations

from polylab.algebra.kernels.elimination import row_echelon
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.determinants import rank_profile
from polylab.algebra.matrices.forms import is_popov
from polylab.algebra.matrices.polynomial import beside, nonzero_columns
from polylab.algebra.matrices.sylvester import block_rows
from polylab.algebra.poly import Poly
from polylab.exact import equations as exact_equations
from polylab.exact import forms as exact_forms
from polylab.exact import interleaved, smith
from polylab.steps.log import SILENT, Log

_SMALL = 12
"""Up to this degree of the minors, the transforms of a Smith form come from Hermite forms, and are easier to read."""


class Engine:
    """The methods for exact coefficients. A form comes without its zero columns."""

    def __init__(self, log: Log = SILENT, tol: float | None = None) -> None:
        self.log, self.tol = log, tol

    def reduced(self, A: PolyMatrix) -> PolyMatrix:
        return self.popov(A)

    def popov(self, A: PolyMatrix) -> PolyMatrix:
        return exact_forms.popov(A)

    def hermite(self, A: PolyMatrix) -> PolyMatrix:
        return exact_forms.hermite(A)

    def divisor(self, A: PolyMatrix) -> PolyMatrix:
        """Independent columns that span what those of `A` do."""
        return self.hermite(A)

    def null_basis(self, A: PolyMatrix) -> PolyMatrix:
        return exact_equations.null_basis(A)

    def solve(self, A: PolyMatrix, B: PolyMatrix) -> PolyMatrix | None:
        """The solution of `A X = B` whose columns have the least degrees."""
        return exact_equations.solve(A, B)

    def independent_columns(self, A: PolyMatrix) -> list[int]:
        return row_echelon(A._coefficient(0))[1] if A.degree <= 0 else rank_profile(A)[1]

    def zero_polynomial(self, A: PolyMatrix) -> Poly:
        return exact_forms.compressed(A).det().monic()._in(A._variable)

    def orders_at_infinity(self, A: PolyMatrix) -> list[int]:
        """Each further block of the Toeplitz matrix of the highest coefficients adds the number of orders so far."""
        rank, degree = A.rank(), A.degree
        mirrored = A._map(lambda p: p._like([p._at(degree - n) for n in range(degree + 1)]))
        orders, before, k = list[int](), 0, 0
        while len(orders) < rank:
            now = len(row_echelon(block_rows(mirrored, k, k + 1))[1])
            orders, before, k = orders + [k - degree] * (now - before - len(orders)), now, k + 1
        return orders

    def invariant_factors(self, A: PolyMatrix) -> list[Poly]:
        return exact_forms.invariant_factors(A)

    def _smith_stages(self, A: PolyMatrix) -> list[tuple[str, PolyMatrix]]:
        return exact_forms.smith_stages(A)

    def smith_transforms(self, A: PolyMatrix, S: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
        # With no zeros, the first Hermite form is nearly the end, and nothing has the time to swell.
        if A._is_rational() and S.degree > 0 and min(A.shape) * A.degree > _SMALL:
            return smith.transforms(A)
        left, right = (PolyMatrix.identity(size) for size in A.shape)
        for by, after in self._smith_stages(A):
            if by == "columns":
                right = right @ self.transform(A, after)
            else:
                left = self.transform(A.T, after.T).T @ left
            A = after
        return left, right

    def divide(self, A: PolyMatrix, B: PolyMatrix) -> PolyMatrix:
        """As `solve`, where a solution is known to exist."""
        X = self.solve(A, B)
        assert X is not None
        return X

    def transform(self, A: PolyMatrix, form: PolyMatrix) -> PolyMatrix:
        """The unimodular `U` with `A U = form`: what gives the form's columns, beside what gives zero."""
        if form == A:
            return PolyMatrix.identity(A.shape[1])
        if A._is_rational() and A.shape == (nonzero_columns(form).shape[1],) * 2 and is_popov(form):
            return interleaved.popov_transform(A)
        return beside(self.divide(A, nonzero_columns(form)), self.null_basis(A))

    def invert(self, U: PolyMatrix) -> PolyMatrix:
        return self.divide(U, PolyMatrix.identity(U.shape[0]))
