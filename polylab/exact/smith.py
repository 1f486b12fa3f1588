"""The Smith form of a matrix with rational coefficients, and its transforms, from minors.

Elementary operations take a gcd of entries that earlier gcds have swollen, so their digits multiply from stage to
stage. Here every gcd and modular inverse is one of minors of the data.

The product of the first `k` invariant factors is the gcd of all minors of size `k`. After the rows and the columns are
mixed by constants, the leading minor of each size nearly always holds every zero of the matrix just as often as that
gcd does. The constants are drawn at random, but the outcome is checked, so the result is certain.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import count, groupby, pairwise
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_poly

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.determinants import cramer
from polylab.algebra.matrices.polynomial import beside, from_numbers, stacked
from polylab.algebra.poly import Poly, constant, from_flint
from polylab.exact.equations import null_basis, solve
from polylab.exact.scalar import quotients_modulo, solve_coprime


class Mixture(NamedTuple):
    """The leading minors of `rows @ A @ columns` tell the invariant `factors`. Both are constant and non-singular."""

    rows: PolyMatrix
    columns: PolyMatrix
    factors: list[Poly]


def invariant_factors(A: PolyMatrix) -> list[Poly]:
    return _telling_mixture(A).factors


def _mixers(size: int, seed: int) -> Iterator[PolyMatrix]:
    """Constant matrices that add multiples of the later rows to each row, from an ever wider range."""
    draw = random.Random(seed)
    for attempt in count():
        rows = [
            [fmpq(draw.randint(1, 256 << attempt) if j > i else int(j == i)) for j in range(size)] for i in range(size)
        ]
        yield from_numbers(rows, size)


def _telling_mixture(A: PolyMatrix) -> Mixture:
    height, width = A.shape
    for rows, columns in zip(_mixers(height, seed=0), _mixers(width, seed=1), strict=True):
        divisors = _determinantal_divisors(_in_integers(rows @ A @ columns.T))
        if divisors is not None:
            factors = [from_flint(after // before, A._variable).monic() for before, after in pairwise(divisors)]
            return Mixture(rows, columns.T, factors)
    raise AssertionError("the mixtures never end")


def _in_integers(A: PolyMatrix) -> list[list[fmpz_poly]]:
    """Each row times a constant, which changes no invariant factor."""
    rows = []
    for row in A._rows:
        scale = reduce(fmpz.lcm, (entry._raw.denom() for entry in row), fmpz(1))
        rows.append([(entry._raw * scale).numer() for entry in row])
    return rows


def _gcd(polys: Iterable[fmpz_poly]) -> fmpz_poly:
    """With no common factor in its coefficients; zero if all are zero."""
    result = fmpz_poly([])
    for poly in polys:
        result = result.gcd(poly)
        if result.degree() == 0:
            break
    return result // result.content() if result else result


def _determinantal_divisors(block: list[list[fmpz_poly]]) -> list[fmpz_poly] | None:
    """The gcd of the minors of each size from 0 to the rank, or `None` if the leading minors do not tell them."""
    one = fmpz_poly([1])
    pivots, gcds = [one], [one]
    # Bareiss's elimination. After k stages, the block holds the minors of size k + 1 that contain the leading one of
    # size k.
    while common := _gcd(entry for row in block for entry in row):
        (pivot, *top), *rest = block
        if not pivot:
            return None
        block = [[(pivot * x - first * y) / pivots[-1] for x, y in zip(row, top, strict=True)] for first, *row in rest]
        pivots.append(pivot)
        gcds.append(common)
    # Every zero of the matrix is a root of the last gcd. At such a root, a block vanishes just as often as all minors
    # of its size do, provided that each pivot before it vanished no more often than its own block.
    zeros = gcds[-1]
    divisors = [_gcd([common, zeros]) for common in gcds]
    for pivot, divisor in zip(pivots[:-1], divisors[:-1], strict=True):
        if _gcd([pivot / divisor, zeros]).degree() > 0:
            return None
    return divisors


def transforms(A: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
    """Unimodular `L` and `R` for which `L A R` is the Smith form. `A` is not zero."""
    height, width = A.shape
    if height < width:
        L, R = transforms(A.T)
        return R.T, L.T
    if A.rank() == width:
        return _transforms_of_independent_columns(A)
    # The rows of `space` span all polynomial rows that annul the null space, so it has a polynomial right inverse.
    null = null_basis(A)
    space = null_basis(null.T).T
    inverse = solve(space, PolyMatrix.identity(space.shape[0]))
    assert inverse is not None
    L, R = _transforms_of_independent_columns(A @ inverse)
    return L, beside(inverse @ R, null)


def _transforms_of_independent_columns(A: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
    """With `V` such that `A V = B S`, the matrix `B` has no zeros. `L` is a left inverse of it above a null basis."""
    rows, columns, factors = _telling_mixture(A)
    mixed = A @ columns
    selection = rows[: len(factors), :]
    V = _dividing_transform(selection @ mixed, factors)
    inverse = _left_inverse(mixed, V, factors, selection)
    return stacked(inverse, null_basis(_without_row_divisors(A.T)).T), columns @ V


def _dividing_transform(T: PolyMatrix, factors: list[Poly]) -> PolyMatrix:
    """A unit upper triangular `V` that makes each column of `T V` a multiple of its invariant factor.

    A column less the right combination of those before it leaves the next block of the elimination, over its pivot.
    That combination is rational, but its denominator has no zero of the matrix, so it can be taken modulo the factor.
    """
    V = PolyMatrix.identity(len(factors)).tolist()
    start = 0
    for factor, equal in groupby(factors):
        end = start + len(list(equal))
        if start > 0:
            minor, numerators = _solved(T[:start, :start], T[:start, start:end], _product(factors[:start]))
            weights = iter(quotients_modulo(list(numerators._polys()), -minor, factor // factors[0]))
            for row in V[:start]:
                row[start:end] = [next(weights) for _ in range(start, end)]
        start = end
    return PolyMatrix._of(V, len(factors))


def _product(factors: list[Poly]) -> Poly:
    return prod(factors, start=constant(1))


def _solved(T: PolyMatrix, B: PolyMatrix, divisor: Poly) -> tuple[Poly, PolyMatrix]:
    """`det T` and `adj(T) B` for a non-singular `T`, both without a `divisor` that they are known to have."""
    solution = cramer(T, B)
    assert solution is not None
    determinant, numerators = solution
    return determinant // divisor, numerators._map(lambda entry: entry // divisor)


def _left_inverse(A: PolyMatrix, V: PolyMatrix, factors: list[Poly], selection: PolyMatrix) -> PolyMatrix:
    """A polynomial `Y` with `Y B = I`, where `B = A V S⁻¹`.

    For constant rows `P`, the matrix `adj(P B) P` is a left inverse times `det(P B)`. Two such determinants that are
    coprime combine to 1.
    """
    first, first_inverse = _scaled_left_inverse(A, V, factors, selection)
    if first.degree == 0:
        return first_inverse._map(lambda entry: entry // first)
    zero_polynomial = _product(factors)
    for mixer in _mixers(A.shape[0], seed=2):
        other = mixer[: len(factors), :]
        if ((other @ A).det() // zero_polynomial)._raw.gcd(first._raw).is_one():
            break
    second, second_inverse = _scaled_left_inverse(A, V, factors, other)
    x, y = solve_coprime(first, second, constant(1))
    return first_inverse * x + second_inverse * y


def _scaled_left_inverse(A: PolyMatrix, V: PolyMatrix, factors: list[Poly], P: PolyMatrix) -> tuple[Poly, PolyMatrix]:
    """`det(P B)` and `adj(P B) P`. The second is `S V⁻¹ adj(P A) P / det S`, which needs only minors of the data."""
    size, last = len(factors), factors[-1]
    determinant, adjugate = _solved(P @ A, P, _product(factors[:-1]))
    # Back substitution multiplies by V⁻¹: the rows below row i are final.
    below = adjugate[size:, :]
    for i in reversed(range(size)):
        below = stacked(adjugate[[i], :] - V[[i], i + 1 :] @ below, below)
    rows = ([entry // (last // factor) for entry in row] for row, factor in zip(below._rows, factors, strict=True))
    return determinant // last, PolyMatrix._of(rows, P.shape[1])


def _without_row_divisors(A: PolyMatrix) -> PolyMatrix:
    """It has the same null space and lower degrees. No row is zero."""
    rows = []
    for row in _in_integers(A):
        common = _gcd(row)
        rows.append([from_flint(entry / common, A._variable) for entry in row])
    return PolyMatrix._of(rows, A.shape[1])
