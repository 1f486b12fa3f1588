"""Null spaces, and the solutions of matrix equations."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from polylab.algebra.convert import vocabulary_around
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_matrix, as_poly_matrix
from polylab.algebra.matrices.base import shape_text
from polylab.algebra.matrices.forms import is_reduced
from polylab.algebra.matrices.polynomial import beside, from_columns, stacked, turned
from polylab.algebra.matrices.residuals import mismatch
from polylab.errors import InputError
from polylab.identities.basic import multiplies_to
from polylab.identities.matrix.equations import are_rational_solutions, spans_null_space
from polylab.identities.tolerance import asked
from polylab.notation.phrase import formula
from polylab.notation.printing import Printed
from polylab.results.base import Result, named, words


def _annuls(A: PolyMatrix, basis: PolyMatrix) -> float:
    return mismatch(A, basis, PolyMatrix.zeros(A.shape[0], basis.shape[1]))


def _free(T: Any, shape: tuple[int, int], around: PolyMatrix, convert: Callable[..., Any] = as_poly_matrix) -> Any:
    """The free matrix of a general solution. A plain 0 stands for the zero matrix."""
    if isinstance(T, int) and not T:
        return PolyMatrix.zeros(*shape)
    matrix = convert(T, vocabulary_around([around, T]), "T")
    if matrix.shape != shape:
        unique = ", as the solution is unique" if 0 in shape else ""
        raise InputError(f"T must be {shape[0]}×{shape[1]}{unique}, but it is {shape_text(matrix)}")
    return matrix


@dataclass(frozen=True, repr=False)
class NullSpace(Result):
    """A minimal `basis`: its columns for `A @ basis == 0`, or on the left its rows for `basis @ A == 0`."""

    basis: PolyMatrix
    side: str
    _cleared: PolyMatrix
    """The matrix without denominators, as for the right side."""

    @property
    def _columns(self) -> PolyMatrix:
        return self.basis if self.side == "right" else self.basis.T

    @property
    def indices(self) -> tuple[int, ...]:
        """The minimal indices: the degrees of the basis vectors, in ascending order."""
        return self._columns.column_degrees

    @property
    def residual(self) -> float:
        """The relative error in the identity; 0 for exact input."""
        return _annuls(self._cleared, self._columns)

    def verify(self) -> bool:
        """Whether the vectors span all polynomial solutions, and have independent highest terms."""
        return spans_null_space(self._cleared, self._columns) and is_reduced(self._columns, asked())

    def _lines(self) -> list[Printed]:
        indices = words(f"minimal indices: {', '.join(map(str, self.indices)) or 'none'}")
        return [formula("A N = 0" if self.side == "right" else "N A = 0"), *named(N=self.basis), indices]


@dataclass(frozen=True, repr=False)
class _Solution(Result):
    """`_A @ _Z == _B`: every equation is held in this shape, transposed if `_by` is "rows"."""

    _A: PolyMatrix
    _B: PolyMatrix
    _Z: PolyMatrix
    _by: str
    _find_kernel: Callable[[], PolyMatrix] = field(compare=False)

    @cached_property
    def _kernel(self) -> PolyMatrix:
        return self._find_kernel()

    @property
    def free_shape(self) -> tuple[int, int]:
        """The shape of the matrix `T` that `general` takes. If it has no entries, the solution is unique."""
        count, width = self._kernel.shape[1], self._Z.shape[1]
        return (count, width) if self._by == "columns" else (width, count)

    def _member(self, T: Any) -> PolyMatrix:
        return self._Z + self._kernel @ turned(_free(T, self.free_shape, beside(self._A, self._B)), self._by)

    @property
    def residual(self) -> float:
        """The relative error in the equation; 0 for exact input."""
        return mismatch(self._A, self._Z, self._B)

    def verify(self) -> bool:
        """Whether the solution solves the equation, so does every member of the family, and it leaves none out."""
        return multiplies_to(self._A, self._Z, self._B) and spans_null_space(self._A, self._kernel)

    def _family(self, **parts: PolyMatrix) -> Printed:
        if not self._kernel:
            return words("this is the only solution")
        term = "{} T" if self._by == "columns" else "T {}"
        template = r",\quad ".join(f"{name} + {term}" for name in parts)
        return formula(r"\text{all solutions: }" + template, *parts.values())


@dataclass(frozen=True, repr=False)
class MatrixSolution(_Solution):
    """The solution `X` of `A X = B` whose columns have the least degrees."""

    @property
    def X(self) -> PolyMatrix:
        """The solution."""
        return self._Z

    def general(self, T: Any) -> PolyMatrix:
        """`X + N T`, with `N` a minimal basis of the null space. Every solution is one of these."""
        return self._member(T)

    def _lines(self) -> list[Printed]:
        return [formula("A X = B"), *named(X=self.X), self._family(X=self._kernel)]


@dataclass(frozen=True, repr=False)
class PairSolution(_Solution):
    """A solution of `A X + B Y = C` or of `X A + Y B = C`. It unpacks as `X, Y`."""

    _cut: int

    def _split(self, Z: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
        return turned(Z[: self._cut, :], self._by), turned(Z[self._cut :, :], self._by)

    @property
    def X(self) -> PolyMatrix:
        """The multiplier of `A`."""
        return self._split(self._Z)[0]

    @property
    def Y(self) -> PolyMatrix:
        """The multiplier of `B`."""
        return self._split(self._Z)[1]

    def __iter__(self) -> Iterator[PolyMatrix]:
        return iter(self._split(self._Z))

    def general(self, T: Any) -> tuple[PolyMatrix, PolyMatrix]:
        """The solution `X, Y` for a polynomial matrix `T` of `free_shape`. Every solution is one of these."""
        return self._split(self._member(T))

    def _lines(self) -> list[Printed]:
        V, W = self._split(self._kernel)
        identity = "A X + B Y = C" if self._by == "columns" else "X A + Y B = C"
        return [formula(identity), formula(r"X = {},\quad Y = {}", *self), self._family(X=V, Y=W)]


@dataclass(frozen=True, repr=False)
class BilateralSolution(PairSolution):
    """A solution of `A X + Y B = C`. It unpacks as `X, Y`, and its free `T` is a column."""

    _shapes: tuple[tuple[int, int], tuple[int, int]]

    def _split(self, Z: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
        entries = iter(row[0] for row in Z._rows)
        X, Y = (from_columns([[next(entries) for _ in range(m)] for _ in range(n)], m) for m, n in self._shapes)
        return X, Y

    def _lines(self) -> list[Printed]:
        count = self._kernel.shape[1]
        family = words(f"free polynomials in the general solution: {count}") if count else self._family()
        return [formula("A X + Y B = C"), formula(r"X = {},\quad Y = {}", *self), family]


@dataclass(frozen=True, repr=False)
class RationalSolution(Result):
    """The solutions `K D⁻¹ + H T` of `A X = B`. The denominator of every solution is a right multiple of `D`."""

    A: PolyMatrix
    B: PolyMatrix
    K: PolyMatrix
    D: PolyMatrix
    H: PolyMatrix

    @property
    def is_polynomial(self) -> bool:
        """Whether there is a polynomial solution. Then `D` is the identity, and a polynomial `T` gives all of them."""
        return self.D.degree <= 0

    @cached_property
    def X(self) -> RationalMatrix:
        """A solution with as few finite poles as there can be."""
        return self.K @ self.D.inverse()

    def general(self, T: Any) -> RationalMatrix:
        """`X + H T` for a rational matrix `T`. Every solution is one of these."""
        return self.X + self.H @ _free(T, (self.H.shape[1], self.B.shape[1]), beside(self.A, self.B), as_matrix)

    @property
    def residual(self) -> float:
        """The relative error in `A K = B D` and `A H = 0`; 0 for exact input."""
        return max(_annuls(beside(self.B, -self.A), stacked(self.D, self.K)), _annuls(self.A, self.H))

    def verify(self) -> bool:
        """Whether every member of the family solves the equation, it leaves none out, and `D` is the least."""
        return are_rational_solutions(self.A, self.B, self.K, self.D, self.H)

    def _lines(self) -> list[Printed]:
        identity = r"A X = B,\quad X = K D^{-1}" + (" + H T" if self.H else "")
        return [
            formula(identity),
            formula(r"K = {},\quad D = {}", self.K, self.D),
            *(named(H=self.H) if self.H else []),
        ]
