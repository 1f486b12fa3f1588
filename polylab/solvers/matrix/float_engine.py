"""The engine for floats: scale the matrix, run the stable method, and scale the result back."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from polylab.algebra.construction import with_roots
from polylab.algebra.kernels import sampling
from polylab.algebra.kernels.approximate import ROUND_OFF, Array
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.determinants import is_clearly_reduced
from polylab.algebra.matrices.forms import pivot
from polylab.algebra.matrices.polynomial import beside, from_cube
from polylab.algebra.matrices.residuals import mismatch
from polylab.algebra.poly import Poly
from polylab.exact.forms import smith_stages
from polylab.numeric import forms, pencils, spectra, toeplitz
from polylab.numeric.judge import Judge
from polylab.precise.roots import distinct_roots, merging_tolerance
from polylab.precise.zeros import matrix_zeros
from polylab.solvers.matrix.exact_engine import Engine
from polylab.steps.log import SILENT, Log

Zeros = list[tuple[complex, int]]
_FEW_FOR_MINORS = 60
_MOST_FOR_MINORS = 130
"""The order of the linearization, up to which the minors of the stored numbers take at most seconds."""


class Scaled:
    """`cube` holds `diag(rows) · A(scale · s) · diag(columns)`, of norm near 1."""

    def __init__(self, A: PolyMatrix) -> None:
        self.cube, self.scale, self.rows, self.columns = sampling.balance(A._cube())
        self.variable = A._variable

    def back(self, cube: Array, rows: Any = 1.0, columns: Any = 1.0) -> PolyMatrix:
        powers = self.scale ** -np.arange(len(cube), dtype=float)
        return from_cube(cube * powers[:, None, None] * np.reshape(rows, (-1, 1)) * columns, self.variable)


def from_zeros(zeros: Zeros, variable: str | None) -> Poly:
    return with_roots([z if z.imag else z.real for z, count in zeros for _ in range(count)], variable).numeric()


def _normalized(A: PolyMatrix, leading: Callable[[Any], Poly]) -> PolyMatrix:
    """With the entry of each column that `leading` picks made monic."""
    columns = [[x.monic() if x is leading(c) else x // leading(c)._lead for x in c] if any(c) else c for c in A.T._rows]
    return PolyMatrix._of(columns, A.shape[0]).T


def _top(column: Any) -> Poly:
    return next(filter(None, column))


def _pivot(column: Any) -> Poly:
    return column[pivot(column)[1]]


def _largest(column: Any) -> Poly:
    return max(column, key=lambda entry: (entry.degree, abs(entry._lead)))


def _takes_minors(cube: Array) -> bool:
    """A large matrix does not if its coefficients are mostly of one size, as singular values then see them all."""
    order = min(cube.shape[1:]) * len(cube)
    is_level = order > _FEW_FOR_MINORS and np.median(np.abs(cube[0])) > 1e-3 * np.abs(cube).max()
    return bool(np.isrealobj(cube) and cube.any() and order <= _MOST_FOR_MINORS and not is_level)


class FloatEngine(Engine):
    def __init__(self, log: Log = SILENT, tol: float | None = None) -> None:
        super().__init__(log, tol)
        self.judge = Judge(tol, log)

    def _form(
        self, A: PolyMatrix, method: Callable[[Array, Judge], Array], leading: Callable[[Any], Poly]
    ) -> PolyMatrix:
        if not A:
            return A[:, :0]
        scaled = Scaled(A)
        return _normalized(scaled.back(self.judge.cleaned(method(scaled.cube, self.judge)), 1 / scaled.rows), leading)

    def reduced(self, A: PolyMatrix) -> PolyMatrix:
        return self._form(
            A, lambda cube, judge: toeplitz.gathered(forms.reduced_columns(cube, judge), A.shape[0]), _largest
        )

    def popov(self, A: PolyMatrix) -> PolyMatrix:
        return self._form(A, forms.popov, _pivot)

    def hermite(self, A: PolyMatrix) -> PolyMatrix:
        return self._form(A, forms.hermite, _top)

    def divisor(self, A: PolyMatrix) -> PolyMatrix:
        return self.popov(A)

    def rank(self, A: PolyMatrix) -> int:
        return toeplitz.normal_rank(Scaled(A).cube, self.judge)

    def independent_columns(self, A: PolyMatrix) -> list[int]:
        return toeplitz.independent_columns(Scaled(A).cube, self.judge)

    def null_basis(self, A: PolyMatrix) -> PolyMatrix:
        if not A:
            return PolyMatrix.identity(A.shape[1]).numeric()
        scaled = Scaled(A)
        indices = toeplitz.minimal_indices(scaled.cube, toeplitz.normal_rank(scaled.cube, self.judge), self.judge)
        basis = _normalized(
            scaled.back(self.judge.cleaned(toeplitz.null_basis(scaled.cube, indices)), scaled.columns), _largest
        )
        self.judge.check(mismatch(A, basis, PolyMatrix.zeros(A.shape[0], len(indices))), "The null space")
        return basis

    def solve(self, A: PolyMatrix, B: PolyMatrix) -> PolyMatrix | None:
        """A residual can be made small by degree alone. So `B` must neither raise the rank nor remove a zero."""
        scaled = Scaled(beside(A, B)).cube
        alone, both = (toeplitz.structure(toeplitz.trimmed(cube), self.judge) for cube in (Scaled(A).cube, scaled))
        return self.divide(A, B) if (alone.rank, alone.finite) == (both.rank, both.finite) else None

    def divide(self, A: PolyMatrix, B: PolyMatrix) -> PolyMatrix:
        scaled, count = Scaled(beside(A, B)), A.shape[1]
        left, right = toeplitz.trimmed(scaled.cube[:, :, :count]), scaled.cube[:, :, count:]
        cube = toeplitz.solve(left, right, min(A.shape), self.judge)
        return scaled.back(self.judge.cleaned(cube), scaled.columns[:count], 1 / scaled.columns[count:])

    def _zeros(self, A: PolyMatrix, merging: float) -> tuple[Scaled, int, Zeros]:
        """The zeros are those of the scaled matrix. A cluster is one zero if a change of `merging` makes it so."""
        scaled = Scaled(A)
        cube = scaled.cube
        if _takes_minors(cube):
            trial = Judge(self.tol, quiet=True)
            found = toeplitz.structure(cube, trial)
            minors = matrix_zeros(cube, self.judge.tol)
            # Singular values miss what is small in a stiff matrix, and minors see the noise in a computed one.
            is_agreed = minors.polynomial.stored.degree() == found.finite
            if is_agreed or trial.has_doubted or is_clearly_reduced(A):
                self.judge.record(minors.distances, "The number of zeros", is_clear=is_agreed)
                return scaled, minors.rank, distinct_roots(minors.polynomial, merging)
            self.judge.doubt(
                f"The matrix has {minors.polynomial.stored.degree()} zeros if each coefficient is right to its own "
                f"last digits, and {found.finite} if the small ones are noise. It is taken that they are."
            )
        found = toeplitz.structure(cube, self.judge)
        values = pencils.matrix_zeros(cube, found, self.judge)
        return scaled, found.rank, spectra.clusters(values, max(merging, ROUND_OFF), A.is_real)

    def zeros(self, A: PolyMatrix, merging: float | None = None) -> Zeros:
        scaled, _, zeros = self._zeros(A, merging or merging_tolerance(self.judge.tol))
        return [(zero * scaled.scale, count) for zero, count in zeros]

    def zero_polynomial(self, A: PolyMatrix) -> Poly:
        return from_zeros(self.zeros(A), A._variable)

    def orders_at_infinity(self, A: PolyMatrix) -> list[int]:
        cube, rank = Scaled(A).cube, self.rank(A)
        return [k - A.degree for k in toeplitz.local_orders(cube[::-1], rank, self.judge, "infinity", rank * A.degree)]

    def invariant_factors(self, A: PolyMatrix) -> list[Poly]:
        scaled, rank, zeros = self._zeros(A, self.judge.tol)
        shares = [
            (
                z * scaled.scale,
                spectra.partial_multiplicities(scaled.cube, rank, z, count, self.judge, z * scaled.scale),
            )
            for z, count in zeros
        ]
        return [from_zeros([(zero, orders[k]) for zero, orders in shares], A._variable) for k in range(rank)]

    def _smith_stages(self, A: PolyMatrix) -> list[tuple[str, PolyMatrix]]:
        return smith_stages(A, self.hermite, self.tol)

    def smith_transforms(self, A: PolyMatrix, S: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
        left, right = super().smith_transforms(A, S)
        self.judge.check(mismatch(left @ A, right, S), "The identity of the Smith form")
        return left, right

    def factors(
        self, A: PolyMatrix, select: Callable[[Poly], list[tuple[complex, int, bool]]]
    ) -> tuple[PolyMatrix, PolyMatrix]:
        """`L R`, with the selected zeros in `L`."""
        L, R = A, PolyMatrix.identity(A.shape[1])
        if self.rank(A) < A.shape[1]:
            L = self.reduced(A)
            R = self.divide(L, A)
        pairs = [(z, n) for z, n in self.zeros(A, self.judge.tol) if not A.is_real or z.imag >= 0]
        factors = [
            (z, n, from_zeros([(z, 1), (z.conjugate(), bool(A.is_real and z.imag))], A._variable)) for z, n in pairs
        ]
        scaled = Scaled(L)
        unwanted = [z / scaled.scale for z, n, factor in factors if not select(factor)[0][2] for _ in range(n)]
        left, right = spectra.draw_out(scaled.cube, unwanted, self.judge)
        L = scaled.back(self.judge.cleaned(left), 1 / scaled.rows)
        R = scaled.back(self.judge.cleaned(right.mT).mT, 1.0, 1 / scaled.columns) @ R
        self.judge.check(mismatch(L, R, A), "The product of the factors")
        return L, R
