"""Popov forms of rational matrices, with each column held as one FLINT polynomial.

In a column of height `m`, the coefficient of `s^k` in row `i` stands at the power `k·m + i`. The leading term is then
the pivot's, and an operation on a whole column is one call.
"""

from __future__ import annotations

from flint import fmpq_poly, fmpz, fmpz_poly

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import from_flint


def _columns(A: PolyMatrix) -> list[fmpq_poly]:
    height = A.shape[0]
    return [
        sum(
            (
                fmpq_poly(entry._raw.numer().inflate(height), entry._raw.denom()).left_shift(row)
                for row, entry in enumerate(column)
            ),
            fmpq_poly([]),
        )
        for column in A.T._rows
    ]


def _matrix(columns: list[fmpq_poly], height: int, variable: str | None) -> PolyMatrix:
    parts: list[tuple[list[fmpz], fmpz]] = [(column.numer().coeffs(), column.denom()) for column in columns]
    rows = (
        [from_flint(fmpq_poly(fmpz_poly(numbers[row::height]), common), variable) for numbers, common in parts]
        for row in range(height)
    )
    return PolyMatrix._raw(rows, len(columns))


def _weak_popov(columns: list[fmpq_poly], height: int) -> list[fmpq_poly]:
    """By Mulders and Storjohann's method. The columns come out monic, and sorted by their pivots."""
    placed: dict[int, fmpq_poly] = {}
    for column in sorted(columns, key=len):
        while column:
            row = column.degree() % height
            if row not in placed or len(placed[row]) > len(column):
                column, placed[row] = placed.get(row, fmpq_poly([])), column / column.leading_coefficient()
            else:
                column -= placed[row].left_shift(len(column) - len(placed[row])) * column.leading_coefficient()
    return sorted(placed.values(), key=len)


def _popov(columns: list[fmpq_poly], height: int) -> list[fmpq_poly]:
    done: dict[int, fmpq_poly] = {}
    for column in _weak_popov(columns, height):
        lowest = min((other.degree() for other in done.values()), default=column.degree())
        for place in reversed(range(lowest, column.degree())):
            other = done.get(place % height)
            if other is not None and place >= other.degree() and (excess := column[place]):
                column -= other.left_shift(place - other.degree()) * excess
        done[column.degree() % height] = column
    return list(done.values())


def weak_popov(A: PolyMatrix) -> PolyMatrix:
    return _matrix(_weak_popov(_columns(A), A.shape[0]), A.shape[0], A._variable)


def popov(A: PolyMatrix) -> PolyMatrix:
    return _matrix(_popov(_columns(A), A.shape[0]), A.shape[0], A._variable)


def popov_transform(A: PolyMatrix) -> PolyMatrix:
    """For a non-singular matrix. The identity rides along in the low powers, with the room that Cramer's rule asks."""
    size = A.shape[0]
    room = size * (size * A.degree + 1)
    columns = [column.left_shift(room) + fmpq_poly([1]).left_shift(j) for j, column in enumerate(_columns(A))]
    return _matrix([column.truncate(room) for column in _popov(columns, size)], size, A._variable)
