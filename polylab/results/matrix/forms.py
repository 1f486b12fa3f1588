"""A matrix brought to a form. Transforms are computed when they are first asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, forms
from polylab.algebra.matrices.determinants import rank_profile
from polylab.algebra.matrices.polynomial import turned
from polylab.algebra.matrices.rational import over
from polylab.algebra.matrices.residuals import ACCEPTED, mismatch
from polylab.algebra.poly import Poly
from polylab.notation.phrase import formula
from polylab.notation.printing import Printed
from polylab.results.base import Result, named


@dataclass(frozen=True, repr=False)
class Form(Result):
    """`matrix @ transform == form`, or by rows `transform @ matrix == form`, with `transform` unimodular."""

    matrix: PolyMatrix
    form: PolyMatrix
    by: str
    _kind: str
    _transform: Callable[[], PolyMatrix] = field(compare=False)
    _invert: Callable[[PolyMatrix], PolyMatrix] = field(compare=False)

    @cached_property
    def transform(self) -> PolyMatrix:
        """The unimodular matrix that the operations amount to."""
        return self._transform() if self.form.is_exact else self._transform().numeric()

    @cached_property
    def inverse(self) -> PolyMatrix:
        """The inverse of `transform`, which is a polynomial matrix too."""
        return self._invert(self.transform)

    @property
    def rank(self) -> int:
        """The number of the form's columns, or rows, that are not zero."""
        return sum(degree >= 0 for degree in turned(self.form, self.by).column_degrees)

    @property
    def residual(self) -> float:
        """The relative error in the identity; 0 for exact input."""
        return mismatch(*(turned(M, self.by) for M in (self.matrix, self.transform, self.form)))

    def verify(self) -> bool:
        """Whether the identity holds, the transform is unimodular, and the form is of its kind."""
        undone = mismatch(self.transform, self.inverse, PolyMatrix.identity(self.transform.shape[0]))
        return max(self.residual, undone) <= ACCEPTED and forms.CHECKS[self._kind](turned(self.form, self.by))

    def _lines(self) -> list[Printed]:
        return [formula("A U = F" if self.by == "columns" else "U A = F"), *named(F=self.form, U=self.transform)]


@dataclass(frozen=True, repr=False)
class SmithForm(Result):
    """`left @ matrix @ right == form`, with `left` and `right` unimodular."""

    matrix: PolyMatrix
    form: PolyMatrix
    _transforms: Callable[[], tuple[PolyMatrix, PolyMatrix]] = field(compare=False)

    @cached_property
    def _both(self) -> tuple[PolyMatrix, PolyMatrix]:
        return self._transforms()

    @property
    def left(self) -> PolyMatrix:
        """What the row operations amount to."""
        return self._both[0]

    @property
    def right(self) -> PolyMatrix:
        """What the column operations amount to."""
        return self._both[1]

    @property
    def invariant_factors(self) -> tuple[Poly, ...]:
        """The entries of the diagonal that are not zero. They are monic, and each divides the next."""
        return tuple(entry for entry in forms.diagonal(self.form) if entry)

    @property
    def residual(self) -> float:
        """The relative error in the identity; 0 for exact input."""
        return mismatch(self.left @ self.matrix, self.right, self.form)

    def verify(self) -> bool:
        """Whether the identity holds, both transforms are unimodular, and the form is a Smith form."""
        return self.residual <= ACCEPTED and forms.is_smith(self.form, ACCEPTED) and self._are_unimodular()

    def _are_unimodular(self) -> bool:
        """Given that the identity holds. Exact transforms can be too large for their determinants to be computed.

        Take a largest minor of `A` that is not zero, and border `A` with unit vectors for the other rows and columns.
        Transforming that matrix shows that `det L · minor · det R` is, but for its sign, the product of the invariant
        factors and of one minor of each null basis. So the degrees tell whether `det L · det R` is a constant.
        """
        if not all(M.is_exact for M in (self.matrix, *self._both)):
            return all(U.det(tol=ACCEPTED).degree == 0 for U in self._both)
        height, width = self.matrix.shape
        rows, columns = rank_profile(self.matrix)
        rank = len(rows)
        if rank != len(self.invariant_factors) or (self.left.shape, self.right.shape) != ((height,) * 2, (width,) * 2):
            return False
        left_minor = self.left[rank:, [i for i in range(height) if i not in rows]].det()
        right_minor = self.right[[j for j in range(width) if j not in columns], rank:].det()
        factors = [*self.invariant_factors, left_minor, right_minor]
        return all(factors) and sum(factor.degree for factor in factors) == self.matrix[rows, columns].det().degree

    def _lines(self) -> list[Printed]:
        return [formula("L A R = S"), *named(S=self.form, L=self.left, R=self.right)]


@dataclass(frozen=True, repr=False)
class SmithMcMillanForm(Result):
    """`left @ matrix @ right == form`. Along its diagonal, each numerator divides the next, and each denominator the
    one before.
    """

    matrix: RationalMatrix
    form: RationalMatrix
    _numerator: SmithForm

    @property
    def left(self) -> PolyMatrix:
        """What the row operations amount to."""
        return self._numerator.left

    @property
    def right(self) -> PolyMatrix:
        """What the column operations amount to."""
        return self._numerator.right

    @property
    def invariant_factors(self) -> tuple[PolyFraction, ...]:
        """The entries of the diagonal that are not zero, in lowest terms, with both parts monic."""
        return tuple(self.form[k, k] for k in range(len(self._numerator.invariant_factors)))

    @property
    def residual(self) -> float:
        """The relative error in the identity, multiplied by the common denominator; 0 for exact input."""
        return self._numerator.residual

    def verify(self) -> bool:
        """Whether the identity holds, and both transforms are unimodular."""
        if not self._numerator.verify():
            return False
        if not self.form.is_exact:
            return True
        # The identity is that of the numerator, divided by the common denominator.
        common, numerator = self.matrix._over_one_denominator()
        return numerator == self._numerator.matrix and self.form == over(self._numerator.form, common)

    def _lines(self) -> list[Printed]:
        return [formula("L G R = M"), *named(M=self.form, L=self.left, R=self.right)]
