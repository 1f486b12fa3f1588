"""Factoring a polynomial matrix by where its zeros lie: Pernebo's FACTRI and RASPFA."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from polylab.algebra.convert import alike
from polylab.algebra.matrices import PolyMatrix, as_poly_matrix, as_value
from polylab.algebra.matrices.forms import diagonal, is_echelon
from polylab.algebra.matrices.residuals import mismatch
from polylab.algebra.poly import Poly
from polylab.identities.basic import concerns, multiplies_to
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed
from polylab.results.base import Result, named
from polylab.solvers.explain import explainable, run
from polylab.solvers.matrix.float_engine import FloatEngine
from polylab.solvers.matrix.forms import echelon
from polylab.solvers.scalar.diophantine import minimal_solution
from polylab.solvers.structure import zero_polynomial
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.polynomial.identities import is_drawn_out, is_inner_triangle
from polylab.systems.polynomial.selection import Selection, as_selection, split


@dataclass(frozen=True, repr=False)
class MatrixFactors(Result):
    """`matrix == left * right`, with the chosen zeros in `left` and the others in `right`. It unpacks as those two."""

    matrix: Any
    left: Any
    right: Any

    def __iter__(self) -> Any:
        return iter((self.left, self.right))

    @property
    def residual(self) -> float:
        """The relative error in the product; 0 if the factors are exact."""
        return mismatch(PolyMatrix(self.left), PolyMatrix(self.right), PolyMatrix(self.matrix))

    def verify(self) -> bool:
        """Whether the factors multiply to the matrix."""
        return multiplies_to(PolyMatrix(self.left), PolyMatrix(self.right), PolyMatrix(self.matrix))

    def _lines(self) -> list[Printed]:
        return [formula("A = L R"), *named(L=self.left, R=self.right)]


def factor_triangle(log: Log, T: PolyMatrix, selection: Selection) -> tuple[PolyMatrix, PolyMatrix]:
    """From the last column back, the unwanted factor of each diagonal entry is drawn out to the right."""
    size, parts = T.shape[0], [split(entry, selection) for entry in diagonal(T)]
    T, *flat = alike(T, *(p for pair in parts for p in pair))
    left, right = T.tolist(), PolyMatrix.identity(size).tolist()
    for k in reversed(range(size)):
        wanted, rest = flat[2 * k : 2 * k + 2]
        if rest == 1:
            continue
        for j in range(k + 1, size):
            x, left[j][k] = minimal_solution(left[j][j], rest, left[j][k], "x")
            right[j] = [a + x * b for a, b in zip(right[j], right[k], strict=True)]
            for i in range(j + 1, size):
                left[i][k] -= x * left[i][j]
        left[k][k], right[k] = wanted, [rest * entry for entry in right[k]]
        log.step(
            say("Draw ${}$ out of column {}, to the right.", rest, k + 1),
            say(
                "It is coprime to the diagonal further down, so multiples of the later columns make it divide its "
                "column."
            )
            if k + 1 < size
            else say("It is the part of the last entry whose zeros are not chosen."),
            Facts(L=PolyMatrix._of(left, size), R=PolyMatrix._of(right, size)),
            check=Claim(is_drawn_out, T, k, wanted),
        )
    return PolyMatrix._of(left, size), PolyMatrix._of(right, size)


def _is_triangle(A: PolyMatrix) -> bool:
    return A.shape[0] == A.shape[1] and all(diagonal(A)) and is_echelon(A)


def factor_matrix(log: Log, A: PolyMatrix, selection: Selection, tol: float | None) -> tuple[PolyMatrix, PolyMatrix]:
    """Operations give `A = M T N`, with `T` a triangle and no zeros in `M` or `N`."""
    if not A.is_exact:
        return FloatEngine(log, tol).factors(A, selection)
    M, T, N = PolyMatrix.identity(A.shape[0]), A, PolyMatrix.identity(A.shape[1])
    while not _is_triangle(T):
        by = "rows" if is_echelon(T) and all(k >= 0 for k in T.column_degrees) else "columns"
        action = say("Keep the {} that are not zero, and set the inverse of the transform aside.", by)
        found = run(log, action, say("What is set aside has no zeros."), echelon, T, by, tol=tol)
        if by == "rows":
            M, T = M @ found.inverse[:, : found.rank], found.form[: found.rank, :]
        else:
            T, N = found.form[:, : found.rank], found.inverse[: found.rank, :] @ N
    log.step(
        say("The zeros are those of this diagonal."),
        say("It is a triangle of full rank."),
        Facts(T=T),
        check=Claim(is_inner_triangle, A, M, N),
    )
    left, right = factor_triangle(log, T, selection)
    return M @ left, right @ N


@explainable
def factorize(log: Log, A: Any, region: Any = None, *, tol: float | None = None) -> MatrixFactors:
    """`A` as `left * right`, with the zeros that lie in `region` in `left`, which has as many columns as the rank.

    `region` is as for `is_stable`, or a predicate of a complex number, or a list of zeros; for a real matrix,
    conjugates go together. If a factor cannot be cut over the rationals, the result is in floats, with an
    `InexactWarning`.

    >>> tuple(factorize("[s + 1, 0; 1, s - 2]")), tuple(factorize("s^2 - 1", [1]))
    (([s + 1, 0; 1, 1], [1, 0; 0, s - 2]), (s - 1, s + 1))
    """
    given = as_value(A, name="A")
    A = as_poly_matrix(given, name="A")
    log.title(say("Factor $A = {}$ by its zeros.", given))
    selection = as_selection(region, lambda: zero_polynomial(A, tol=tol), A.variable, A.is_real)
    left, right = factor_matrix(log, A, selection, tol)
    result = (
        MatrixFactors(given, left[0, 0], right[0, 0])
        if isinstance(given, Poly) and given
        else MatrixFactors(A, left, right)
    )
    log.step(
        say("These are the factors."),
        say("The chosen zeros are in $L$, and the others in $R$."),
        result,
        check=Claim(concerns, {"matrix": given if isinstance(given, Poly) and given else A}),
    )
    return result
