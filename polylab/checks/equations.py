"""Divisors and multiples of matrices, null spaces, and linear equations."""

from __future__ import annotations

from polylab.algebra.convert import as_polys
from polylab.algebra.matrices import PolyMatrix, as_matrix, as_poly_matrices, as_poly_matrix, forms
from polylab.algebra.matrices.polynomial import beside, turned
from polylab.checks.registry import checks
from polylab.identities.basic import concerns, is_verdict
from polylab.identities.matrix.determinants import rank_of
from polylab.identities.matrix.equations import has_no_idle_terms, is_bilateral_solution, is_vectorized
from polylab.identities.matrix.inverses import has_cleared_rows
from polylab.identities.scalar.divisibility import gcd_degree
from polylab.identities.tolerance import asked
from polylab.results.matrix.divisors import CommonDivisor, MatrixDivision, lines_of
from polylab.results.matrix.equations import (
    BilateralSolution,
    MatrixSolution,
    NullSpace,
    PairSolution,
    RationalSolution,
)
from polylab.solvers.identities import has_prime_rows, have_same_span
from polylab.solvers.matrix import divisors, equations


def _read(**given: object) -> dict[str, PolyMatrix]:
    return dict(zip(given, as_poly_matrices(given), strict=True))


def _is_divisor(result: CommonDivisor, A: object, B: object, side: str) -> bool:
    if not concerns({**_read(A=A, B=B), "side": side}, result):
        return False
    return not result.A.is_exact or forms.is_hermite(turned(result.divisor, lines_of(side)))


@checks(divisors.gcld)
def gcld(result: CommonDivisor, A: object, B: object) -> bool:
    return _is_divisor(result, A, B, "left")


@checks(divisors.gcrd)
def gcrd(result: CommonDivisor, A: object, B: object) -> bool:
    return _is_divisor(result, A, B, "right")


def _is_multiple(result: PolyMatrix, A: object, B: object, by: str) -> bool:
    """The common multiples are the products `A V` with `A V + B W = 0`, and these columns are a basis of them."""
    first, second = (turned(M, by) for M in _read(A=A, B=B).values())
    M = turned(result, by)
    V = equations.null_space(beside(first, second), tol=asked()).basis[: first.shape[1], :]
    canonical = forms.is_hermite(M) if M.is_exact else forms.is_popov(M)
    return canonical and rank_of(M) == M.shape[1] and have_same_span(first @ V, M)


@checks(divisors.lcrm)
def lcrm(result: PolyMatrix, A: object, B: object) -> bool:
    return _is_multiple(result, A, B, "columns")


@checks(divisors.lclm)
def lclm(result: PolyMatrix, A: object, B: object) -> bool:
    return _is_multiple(result, A, B, "rows")


@checks(divisors.is_prime)
def is_prime(result: bool, A: object, side: str) -> bool:
    return is_verdict(has_prime_rows(turned(as_poly_matrix(A), lines_of(side))), result)


@checks(divisors.are_coprime)
def are_coprime(result: bool, a: object, b: object, side: str | None) -> bool:
    if side is None:
        return is_verdict(gcd_degree(*as_polys({"a": a, "b": b})) == 0, result)
    pair = beside(*(turned(M, lines_of(side)) for M in _read(A=a, B=b).values()))
    return is_verdict(has_prime_rows(pair), result)


@checks(divisors.left_divide)
def left_divide(result: MatrixDivision, N: object, D: object) -> bool:
    return concerns({**_read(N=N, D=D), "side": "left"}, result)


@checks(divisors.right_divide)
def right_divide(result: MatrixDivision, N: object, D: object) -> bool:
    return concerns({**_read(N=N, D=D), "side": "right"}, result)


@checks(equations.null_space)
def null_space(result: NullSpace, A: object, side: str) -> bool:
    by = "columns" if side == "right" else "rows"
    if not has_cleared_rows(as_matrix(A), by, turned(result._cleared, by)) or not concerns({"side": side}, result):
        return False
    return not result._cleared.is_exact or forms.is_popov(result._columns)


def _has_least_degrees(Z: PolyMatrix, least: PolyMatrix, method: str | None) -> bool:
    """`least` is from the fast method. Comparing coefficients finds only the least degree of the whole."""
    if method is not None and not Z.is_exact:
        return True  # elimination in floats leaves round-off in the place of the highest terms
    return Z.degree == least.degree if method == "sylvester" else Z.column_degrees == least.column_degrees


@checks(equations.solve_axb)
def solve_axb(result: MatrixSolution, A: object, B: object, method: str | None) -> bool:
    if not concerns({**_read(_A=A, _B=B), "_by": "columns"}, result) or not has_no_idle_terms(result._A, result.X):
        return False
    return _has_least_degrees(result.X, equations.solve_axb(A, B, tol=asked()).X, method)


def _solves_pair(result: PairSolution, given: dict[str, PolyMatrix], by: str, minimal: str, method: str | None) -> bool:
    A, B, C = (turned(M, by) for M in given.values())
    cut = A.shape[1]
    if not concerns({"_A": beside(A, B), "_B": C, "_by": by, "_cut": cut}, result) or not has_no_idle_terms(
        result._A, result._Z
    ):
        return False
    short = {"x": slice(cut), "y": slice(cut, None), "both": slice(None)}[minimal]
    least = equations.solve_axbyc(A, B, C, minimal, tol=asked())._Z
    return _has_least_degrees(result._Z[short, :], least[short, :], method)


@checks(equations.solve_axbyc)
def solve_axbyc(result: PairSolution, A: object, B: object, C: object, minimal: str, method: str | None) -> bool:
    return _solves_pair(result, _read(A=A, B=B, C=C), "columns", minimal, method)


@checks(equations.solve_xaybc)
def solve_xaybc(result: PairSolution, A: object, B: object, C: object, minimal: str, method: str | None) -> bool:
    return _solves_pair(result, _read(A=A, B=B, C=C), "rows", minimal, method)


@checks(equations.solve_axybc)
def solve_axybc(result: BilateralSolution, A: object, B: object, C: object, method: str | None) -> bool:
    first, second, target = _read(A=A, B=B, C=C).values()
    if not is_bilateral_solution(first, second, target, result.X, result.Y) or not result.verify():
        return False
    if not is_vectorized(first, second, target, result._A, result._B):
        return False
    return _has_least_degrees(result._Z, equations.solve_axybc(A, B, C, tol=asked())._Z, method)


@checks(equations.solve_rational)
def solve_rational(result: RationalSolution, A: object, B: object) -> bool:
    return concerns(_read(A=A, B=B), result) and forms.is_popov(result.D) and has_no_idle_terms(result.A, result.K)
