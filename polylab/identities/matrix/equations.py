"""Division of matrices, and linear equations. The givens are as for columns; with "rows" the state is transposed."""

from __future__ import annotations

import random

from polylab.algebra.matrices import PolyMatrix, forms
from polylab.algebra.matrices.polynomial import beside, from_numbers, turned
from polylab.algebra.poly import generator, monomial
from polylab.algebra.value import shared_variable
from polylab.identities.basic import ONE, combines_to, identical, multiplies_to, sums_to
from polylab.identities.matrix.determinants import rank_of
from polylab.identities.matrix.minors import minors_gcd
from polylab.identities.tolerance import asked


def annuls(A: PolyMatrix, V: PolyMatrix) -> bool:
    return multiplies_to(A, V, PolyMatrix.zeros(A.shape[0], V.shape[1]))


def spans_null_space(A: PolyMatrix, V: PolyMatrix) -> bool:
    """The columns are annulled, independent, and as many as the nullity.

    Exact ones are independent at every point too, so that each polynomial solution is a polynomial combination.
    """
    count = V.shape[1]
    if not annuls(A, V) or not count == rank_of(V) == A.shape[1] - rank_of(A):
        return False
    return not V.is_exact or minors_gcd(V, count).degree == 0


def is_null_part(A: PolyMatrix, U: PolyMatrix, by: str, V: PolyMatrix) -> bool:
    """`V` is the last columns of the transform `U`, and spans the null space."""
    V = turned(V, by)
    return identical(U[:, U.shape[1] - V.shape[1] :], V) and spans_null_space(A, V)


def has_no_idle_terms(A: PolyMatrix, X: PolyMatrix) -> bool:
    """What multiplies a zero column of `A` could be anything, and is zero in a solution of least degree."""
    return not X[[j for j, degree in enumerate(A.column_degrees) if degree < 0], :]


def is_difference_pair(A: PolyMatrix, B: PolyMatrix, M: PolyMatrix) -> bool:
    """`M = [A, -B]`."""
    return identical((A, B), (M[:, : A.shape[1]], -M[:, A.shape[1] :]))


def is_solution(A: PolyMatrix, B: PolyMatrix, by: str, X: PolyMatrix) -> bool:
    """`A X = B`."""
    return multiplies_to(A, turned(X, by), B) and has_no_idle_terms(A, turned(X, by))


def is_pair_solution(A: PolyMatrix, B: PolyMatrix, C: PolyMatrix, by: str, X: PolyMatrix, Y: PolyMatrix) -> bool:
    """`A X + B Y = C`, or with "rows" `X A + Y B = C`. Here the givens too are as the reader sees them."""
    A, X, B, Y, C = (turned(M, by) for M in (A, X, B, Y, C))
    return combines_to(A, X, B, Y, C) and has_no_idle_terms(A, X) and has_no_idle_terms(B, Y)


def is_bilateral_solution(A: PolyMatrix, B: PolyMatrix, C: PolyMatrix, X: PolyMatrix, Y: PolyMatrix) -> bool:
    """`A X + Y B = C`."""
    return combines_to(A, X, Y, B, C) and has_no_idle_terms(A, X) and has_no_idle_terms(B.T, Y.T)


def _stacked_columns(*matrices: PolyMatrix) -> PolyMatrix:
    return PolyMatrix._of([[entry] for M in matrices for entry in M.T._polys()], 1)


def is_vectorized(A: PolyMatrix, B: PolyMatrix, C: PolyMatrix, M: PolyMatrix, c: PolyMatrix) -> bool:
    """`c` is `C` in one column, and `M` does to `X` and `Y`, drawn at random, what `A X + Y B` does."""
    draw = random.Random(0).randint
    shapes = (A.shape[1], C.shape[1]), (C.shape[0], B.shape[0])
    X, Y = (from_numbers(([draw(100, 999) for _ in range(n)] for _ in range(m)), n) for m, n in shapes)
    return identical(_stacked_columns(C), c) and multiplies_to(
        M, _stacked_columns(X, Y), _stacked_columns(A @ X + Y @ B)
    )


def _spelled(S: PolyMatrix, places: list[tuple[int, int]], height: int, variable: str | None) -> PolyMatrix:
    """The polynomial matrix whose coefficients the rows of `S` are: each of one power, in one row."""
    columns = [[monomial(int(i == row), power, variable) for i in range(height)] for power, row in places]
    if S.degree > 0:
        raise ValueError("coefficients are constants")
    return PolyMatrix._of(columns, height).T @ S


def is_block_sylvester(A: PolyMatrix, degree: int, places: list[tuple[int, int]], S: PolyMatrix) -> bool:
    """The rows of `S` are coefficients of `[A, sA, s²A, …]`, and none that is not zero is left out."""
    shifted = beside(*(A * monomial(1, shift, A.variable) for shift in range(degree + 1)))
    return identical(shifted, _spelled(S, places, A.shape[0], A.variable))


def has_sylvester_rank(
    A: PolyMatrix, degree: int, places: list[tuple[int, int]], rank: int, by: str, S: PolyMatrix
) -> bool:
    return is_block_sylvester(A, degree, places, turned(S, by)) and rank_of(S) == rank


def compares_coefficients(A: PolyMatrix, B: PolyMatrix, degree: int, by: str, S: PolyMatrix, c: PolyMatrix) -> bool:
    """`S z = c` is `A X = B` power by power, for an `X` of this degree."""
    S, c = turned(S, by), turned(c, by)
    height = A.shape[0]
    places = [divmod(n, height) for n in range(S.shape[0])]
    variable = shared_variable([*A._polys(), *B._polys()])
    return is_block_sylvester(A, degree, places, S) and identical(B, _spelled(c, places, height, variable))


def _is_sum(N: PolyMatrix, D: PolyMatrix, Q: PolyMatrix, R: PolyMatrix) -> bool:
    """`N = D Q + R`."""
    return combines_to(D, Q, PolyMatrix.identity(N.shape[0]), R, N)


def is_partial_division(N: PolyMatrix, D: PolyMatrix, excess: int, by: str, Q: PolyMatrix, R: PolyMatrix) -> bool:
    """`N = D Q + R`, where the rows of `R` exceed those of `D` by less than `excess`, but for round-off."""
    Q, R = turned(Q, by), turned(R, by)
    lowered = all(left < k + excess for left, k in zip(R.row_degrees, D.row_degrees, strict=True))
    return _is_sum(N, D, Q, R) and (lowered or not R.is_exact)


def is_matrix_division(N: PolyMatrix, D: PolyMatrix, by: str, Q: PolyMatrix, R: PolyMatrix) -> bool:
    """`N = D Q + R` with `D⁻¹R` strictly proper."""
    Q, R = turned(Q, by), turned(R, by)
    adjugate = D.adjugate(tol=asked())
    order = D.det(tol=asked()).degree
    # `D⁻¹R` is this product over the determinant, so it must be the same without its terms from that degree up.
    lower_terms = (adjugate @ R)._map(lambda entry: entry._like(entry._scalars[:order]))
    return _is_sum(N, D, Q, R) and multiplies_to(adjugate, R, lower_terms)


def is_pencil_division(P: PolyMatrix, A: PolyMatrix, variable: str, power: int, Q: PolyMatrix, R: PolyMatrix) -> bool:
    """`(sI - A) Q + R`, with `R` constant, is what `P` has from this power up, over that power."""
    s = generator(variable)
    pencil = PolyMatrix.identity(A.shape[0]) * s - A
    if R.degree > 0 or not P.shape == Q.shape == R.shape:
        return False
    # Horner's rule gets each entry right by itself, however small it is beside the others.
    places = [(i, j) for i in range(P.shape[0]) for j in range(P.shape[1])]
    return all(
        sums_to([*zip(pencil._rows[i], Q.T._rows[j], strict=True), (R[i, j], ONE)], P[i, j] // s**power)
        for i, j in places
    )


def is_constant_inverse(T: PolyMatrix, inverse: PolyMatrix) -> bool:
    return multiplies_to(T, inverse, PolyMatrix.identity(T.shape[0]))


def are_rational_solutions(A: PolyMatrix, B: PolyMatrix, K: PolyMatrix, D: PolyMatrix, H: PolyMatrix) -> bool:
    """All solutions of `A X = B` are `K D⁻¹ + H T`, as `[D 0; K H]` spans the null space of `[B, -A]`."""
    basis = PolyMatrix.block([[D, PolyMatrix.zeros(D.shape[0], H.shape[1])], [K, H]])
    return D.shape[0] == D.shape[1] == rank_of(D) and spans_null_space(beside(B, -A), basis)


def are_least_rational_solutions(A: PolyMatrix, B: PolyMatrix, K: PolyMatrix, D: PolyMatrix, H: PolyMatrix) -> bool:
    return forms.is_popov(D) and has_no_idle_terms(A, K) and are_rational_solutions(A, B, K, D, H)
