"""The canonical forms of an exact matrix, for columns and without the zero ones. No transform is carried along."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from polylab.algebra.divisors import divide_exactly
from polylab.algebra.kernels.elimination import row_echelon
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.determinants import cramer, rank_profile
from polylab.algebra.matrices.forms import diagonal, is_diagonal, pivot
from polylab.algebra.matrices.polynomial import from_columns, padded
from polylab.algebra.poly import Poly, constant, from_scalars, monomial
from polylab.algebra.scalars import ONE, Scalar
from polylab.exact import interleaved, smith
from polylab.exact.equations import solve
from polylab.exact.scalar import quotients_modulo

Column = list[Poly]


def _less(column: Column, multiplier: Poly, other: Column) -> Column:
    return [x - multiplier * y if y else x for x, y in zip(column, other, strict=True)]


def weak_popov(A: PolyMatrix) -> dict[int, Column]:
    """Columns with the same span, by their pivots' rows, which differ. The method is Mulders and Storjohann's."""
    placed: dict[int, Column] = {}
    for column in sorted(A.T.tolist(), key=pivot):
        while (found := pivot(column))[0] >= 0:
            degree, row = found
            if (lead := column[row]._lead) != 1:  # monic pivots keep the fractions short
                inverse = constant(1 / lead)
                column = [entry * inverse for entry in column]
            if row not in placed:
                placed[row] = column
                break
            if placed[row][row].degree > degree:
                placed[row], column = column, placed[row]
            column = _less(column, column[row] // placed[row][row], placed[row])
    return placed


def popov(A: PolyMatrix) -> PolyMatrix:
    return interleaved.popov(A) if A._is_rational() else _popov_over_any_field(A)


def _popov_over_any_field(A: PolyMatrix) -> PolyMatrix:
    done: dict[int, Column] = {}
    for row, column in sorted(weak_popov(A).items(), key=lambda item: pivot(item[1])):
        while large := [(column[i].degree, i) for i, other in done.items() if column[i].degree >= other[i].degree]:
            i = max(large)[1]
            column = _less(column, column[i] // done[i][i], done[i])
        done[row] = column
    return from_columns(list(done.values()), A.shape[0])


def hermite(A: PolyMatrix) -> PolyMatrix:
    if A.shape[0] == A.shape[1] and (found := _hermite_from_adjugate(A)) is not None:
        return found
    P = popov(A)
    if P.shape[0] > P.shape[1]:
        square = P[rank_profile(P.T)[1], :]
        return P @ solve(square, hermite(square))
    if A.shape[0] < A.shape[1] and (found := _hermite_from_adjugate(P)) is not None:
        return found
    return _hermite_from_popov(P)


def _hermite_from_adjugate(A: PolyMatrix) -> PolyMatrix | None:
    """The form of a square rational matrix if all its pivots but the last are 1, as is usual; else perhaps `None`.

    A row `w` of the adjugate has `w A = 0` modulo the determinant. If its last entry is coprime to the determinant,
    the vectors `v` with `w v = 0` have just the codimension of the span of `A`, and so are that span.
    """
    size = A.shape[0]
    if not size or not A._is_rational():
        return None
    identity = PolyMatrix.identity(size)
    for mixture in (identity[:, [-1]], from_columns([[constant(3**i) for i in range(size)]], size)):
        if (solved := cramer(A.T, mixture)) is None:
            return None
        modulus, (*others, last) = solved[0].monic(), solved[1].T._rows[0]
        if last._raw.gcd(modulus._raw).is_one():
            bottom = [*quotients_modulo(others, -last, modulus), modulus]
            return PolyMatrix._of([*identity._rows[:-1], bottom], size)
    return None


def _powers(P: dict[int, Column], row: int, count: int) -> list[list[Scalar]]:
    """The coefficients of the unit vector `row` times 1, s, s², …, each reduced modulo the columns of `P`."""
    shift = monomial(1, 1, P[row][row]._variable)
    vector = [constant(int(i == row)) for i in range(len(P))]
    found = []
    for _ in range(count):
        for i, column in P.items():
            if excess := vector[i]._at(column[i].degree):
                vector = _less(vector, constant(excess), column)
        found.append([vector[i]._at(power) for i, column in P.items() for power in range(column[i].degree)])
        vector = [entry * shift for entry in vector]
    return found


def _hermite_from_popov(P: PolyMatrix) -> PolyMatrix:
    """Modulo a non-singular `P`, vectors form a space of dimension `deg det P`. From the last row up, the first power
    of the variable times a unit vector that depends on those before it gives a column of the Hermite form.

    The last row usually takes the whole dimension. A row whose powers are all independent is given more of them.
    """
    size, dimension = P.shape[0], sum(P.column_degrees)
    by_row = {pivot(column)[1]: column for column in P.T.tolist()}
    counts = {row: dimension + 1 if row == size - 1 else 1 for row in reversed(range(size))}
    while True:
        places = [(row, power) for row, count in counts.items() for power in range(count)]
        vectors = [vector for row, count in counts.items() for vector in _powers(by_row, row, count)]
        reduced, pivots = row_echelon(list(zip(*vectors, strict=True)))
        degrees = Counter(places[index][0] for index in pivots)
        if all(degrees[row] < count for row, count in counts.items()):
            break
        counts = {row: degrees[row] + 1 if degrees[row] < count else 3 * count for row, count in counts.items()}
    columns: list[Column] = []
    for row in range(size):
        relation = places.index((row, degrees[row]))
        entries: list[list[Scalar]] = [[] for _ in range(size)]
        for index, line in zip(pivots, reduced, strict=True):
            entries[places[index][0]].append(-line[relation])
        entries[row].append(ONE)
        columns.append([from_scalars(entry, P._variable) for entry in entries])
    return from_columns(columns, size)


def smith_stages(
    A: PolyMatrix, hermite: Callable[[PolyMatrix], PolyMatrix] = hermite, tol: float | None = None
) -> list[tuple[str, PolyMatrix]]:
    """Matrices from `A` to its Smith form, each made from the last by operations on "columns" or on "rows"."""
    height, width = A.shape
    stages: list[tuple[str, PolyMatrix]] = []
    while A.is_exact or len(stages) < 12 * height:
        stages.append(("columns", A := padded(hermite(A), width)))
        stages.append(("rows", A := padded(hermite(A.T), height).T))
        if is_diagonal(A):
            entries = [entry for entry in diagonal(A) if entry]
            if (
                i := next((i for i, (a, b) in enumerate(pairwise(entries)) if divide_exactly(b, a, tol) is None), None)
            ) is None:
                return stages
            rows = A.tolist()
            rows[i][i + 1] = entries[i + 1]
            stages.append(("rows", A := PolyMatrix._of(rows, width)))
    return stages


def compressed(A: PolyMatrix) -> PolyMatrix:
    """A non-singular matrix with the same invariant factors."""
    for _ in range(2):
        if A.rank() < A.shape[1]:
            A = interleaved.weak_popov(A) if A._is_rational() else from_columns([*weak_popov(A).values()], A.shape[0])
        A = A.T
    return A


def invariant_factors(A: PolyMatrix) -> list[Poly]:
    if not A._is_rational():
        return diagonal(smith_stages(compressed(A))[-1][1])
    height, width = A.shape
    if height == width > 0:
        determinant = A.det().monic()
        if determinant and determinant._raw.gcd(determinant._raw.derivative()).is_one():
            return [*[determinant.denominator] * (height - 1), determinant]  # a shared root would be a repeated one
    return smith.invariant_factors(A)
