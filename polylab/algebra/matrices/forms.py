"""The definitions of the forms, for columns. In each, zero columns come last."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

from polylab.algebra.cancellation import add_product
from polylab.algebra.divisors import divide_exactly
from polylab.algebra.matrices.polynomial import PolyMatrix, from_columns, nonzero_columns
from polylab.algebra.poly import Poly, constant, monomial


def pivot(column: Sequence[Poly]) -> tuple[int, int]:
    """The degree of a column, and the last row that has it. The degree of a zero column is -1."""
    return max(((entry.degree, row) for row, entry in enumerate(column)), default=(-1, 0))


def _leading_columns(A: PolyMatrix) -> list[list[Poly]] | None:
    """The columns that are not zero, if they come first."""
    columns = A.T.tolist()
    kept = [column for column in columns if any(column)]
    return kept if all(map(any, columns[: len(kept)])) else None


def _tops(columns: list[list[Poly]]) -> list[int]:
    return [next(row for row, entry in enumerate(column) if entry) for column in columns]


def _dominates(columns: list[list[Poly]], rows: list[int]) -> bool:
    """Whether each column's entry in its own row is monic, and has a higher degree than the rest of that row."""
    return all(
        column[row]._lead == 1 and all(other is column or other[row].degree < column[row].degree for other in columns)
        for column, row in zip(columns, rows, strict=True)
    )


def is_reduced(A: PolyMatrix, tol: float | None = None) -> bool:
    """Here alone the zero columns may stand anywhere."""
    kept = nonzero_columns(A)
    return kept.leading_coefficients().rank(tol=tol) == kept.shape[1]


def is_echelon(A: PolyMatrix) -> bool:
    columns = _leading_columns(A)
    return columns is not None and all(a < b for a, b in pairwise(_tops(columns)))


def is_hermite(A: PolyMatrix) -> bool:
    columns = _leading_columns(A) or []
    return is_echelon(A) and _dominates(columns, _tops(columns))


def is_popov(A: PolyMatrix) -> bool:
    if (columns := _leading_columns(A)) is None:
        return False
    pivots = list(map(pivot, columns))
    return pivots == sorted(pivots) and _dominates(columns, [row for _, row in pivots])


def diagonal(A: PolyMatrix) -> list[Poly]:
    return [A._rows[i][i] for i in range(min(A.shape))]


def is_diagonal(A: PolyMatrix) -> bool:
    return not any(entry for i, row in enumerate(A._rows) for j, entry in enumerate(row) if i != j)


def is_smith(A: PolyMatrix, tol: float | None = None) -> bool:
    entries = diagonal(A)
    chain = all(divide_exactly(b, a, tol) is not None for a, b in pairwise(entries))
    return is_diagonal(A) and all(entry._lead == 1 for entry in entries if entry) and chain


CHECKS: dict[str, Callable[[PolyMatrix], bool]] = {
    "reduced": is_reduced,
    "echelon": is_echelon,
    "Hermite": is_hermite,
    "Popov": is_popov,
}


def normal_form(B: PolyMatrix, P: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
    """`Q` and `R` with `B = P Q + R`, for `P` in Popov form without zero columns.

    In each pivot's row, `R` has a lower degree than the pivot. That makes it unique, and gives each of its columns the
    least degree that adding columns of `P` can reach.
    """
    divisors = [(column, *pivot(column)) for column in P.T._rows]
    quotients, remainders = [], []
    for rest in B.T.tolist():
        quotient = [constant(0)] * len(divisors)
        while large := [(rest[row].degree, row, j) for j, (_, k, row) in enumerate(divisors) if rest[row].degree >= k]:
            degree, row, j = max(large)
            column, k, _ = divisors[j]
            term = monomial(rest[row]._lead, degree - k, rest[row]._variable)
            quotient[j] += term
            rest = [add_product(x, -term, y, 1e-11) for x, y in zip(rest, column, strict=True)]
        quotients.append(quotient)
        remainders.append(rest)
    return from_columns(quotients, len(divisors)), from_columns(remainders, B.shape[0])
