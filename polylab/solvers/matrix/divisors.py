"""Common divisors and multiples of matrices, primeness, and division with a remainder."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.matrices import PolyMatrix, as_poly_matrices, as_poly_matrix, as_value
from polylab.algebra.matrices.base import Matrix
from polylab.algebra.matrices.convert import require_nonsingular, require_same
from polylab.algebra.matrices.determinants import cramer
from polylab.algebra.matrices.forms import is_reduced
from polylab.algebra.matrices.polynomial import beside, nonzero_columns, turned
from polylab.errors import InputError
from polylab.identities.matrix.equations import is_matrix_division
from polylab.identities.matrix.operations import is_bezout_compression
from polylab.identities.tolerance import checking
from polylab.notation.layout import Passage, looks_like_matrix
from polylab.notation.phrase import say
from polylab.results.later import Later
from polylab.results.matrix.divisors import CommonDivisor, MatrixDivision, lines_of
from polylab.solvers.explain import TRACED, explainable, run
from polylab.solvers.identities import have_same_span
from polylab.solvers.matrix.engine import by_hand, engine_for, warn_misled
from polylab.solvers.matrix.forms import METHODS, compress, form_of, hermite
from polylab.solvers.scalar.divisibility import gcd
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.operations import Operation
from polylab.steps.worksheet import accumulated
from polylab.textbook.matrix import divisors

SIDES = ("left", "right")
_TESTS = {
    "rank": divisors.prime_by_rank,
    "sylvester": divisors.prime_by_sylvester,
    "triangular": divisors.prime_by_triangle,
}


def other(by: str) -> str:
    return "rows" if by == "columns" else "columns"


def _pair(A: Any, B: Any, side: str) -> tuple[PolyMatrix, PolyMatrix, PolyMatrix]:
    """Both, and the two side by side as for a left divisor."""
    by = lines_of(side)
    A, B = as_poly_matrices({"A": A, "B": B})
    require_same(other(by), A=A, B=B)
    return A, B, beside(turned(A, by), turned(B, by))


def _cofactors_from(operations: list[Operation], width: int, by: str, rank: int) -> PolyMatrix:
    """Undoing the operations takes `[G 0]` back to the pair, so the cofactors are the first rows of the inverse."""
    return turned(accumulated(operations, width, by, inverse=True), by)[:rank, :]


def _is_confirmed(pair: PolyMatrix, G: PolyMatrix, tol: float | None) -> bool:
    with checking(tol):
        return have_same_span(pair, G)


def _common_divisor(log: Log, A: Any, B: Any, side: str, method: str | None, tol: float | None) -> CommonDivisor:
    check_choice(method, "method", METHODS)
    A, B, pair = _pair(A, B, side)
    by = lines_of(side)
    log.title(say("The greatest common {} divisor of $A = {}$ and $B = {}$.", side, A, B))
    if not by_hand(log, method, pair):
        engine, G = engine_for(pair, tol), engine_for(pair, tol, log).divisor(pair)
        return CommonDivisor(A, B, turned(G, by), side, Later(engine.transform, pair, G), Later(engine.divide, G, pair))
    G, U, work = divisors.compress(log, pair, by, tol)
    if not pair.is_exact and not _is_confirmed(pair, G, tol):
        warn_misled("the stable method finds another divisor")
    cofactors = Later(_cofactors_from, work.operations, work.width, by, G.shape[1])
    result = CommonDivisor(A, B, turned(G, by), side, Later(PolyMatrix, U), cofactors)
    identity = "$A P + B Q = G$ and $A V + B W = 0$" if side == "left" else "$P A + Q B = G$ and $V A + W B = 0$"
    log.step(
        say(f"Read off $G$, with {identity}."),
        say("Undoing the operations shows that $G$ divides both. Whatever divides both divides their combination $G$."),
        Facts(G=result.divisor, P=result.P, Q=result.Q, V=result.V, W=result.W),
        check=Claim(is_bezout_compression, pair, U, turned(A, by).shape[1], by),
    )
    return result


@explainable
def gcld(log: Log, A: Any, B: Any, *, method: str | None = None, tol: float | None = None) -> CommonDivisor:
    """A greatest common left divisor of two matrices with the same number of rows, with cofactors and Bézout matrices.

    For exact input it is the one in Hermite form. `method` and `tol` are as for `column_reduce`.

    >>> found = gcld("[s^2, 0; 0, s^2]", "[1; s + 1]")
    >>> found.divisor, found.B_bar
    ([1, 0; s + 1, s^2], [1; 0])
    """
    return _common_divisor(log, A, B, "left", method, tol)


@explainable
def gcrd(log: Log, A: Any, B: Any, *, method: str | None = None, tol: float | None = None) -> CommonDivisor:
    """A greatest common right divisor of two matrices with the same number of columns. See `gcld`.

    >>> gcrd("[s, 0; 0, s]", "[1, 1]").divisor
    [1, 1; 0, s]
    """
    return _common_divisor(log, A, B, "right", method, tol)


def _common_multiple(log: Log, A: Any, B: Any, side: str, tol: float | None) -> PolyMatrix:
    """`side` is that of the divisor."""
    A, B, pair = _pair(A, B, side)
    by, M = lines_of(side), turned(A, lines_of(side))
    log.title(say("The least common {} multiple of $A = {}$ and $B = {}$.", SIDES[side == "left"], A, B))
    if not (log and pair.is_exact):
        engine = engine_for(pair, tol, log)
        return turned(engine.divisor(M @ engine.null_basis(pair)[: M.shape[1], :]), by)
    action = say("The product of $A$ and $V$ is minus that of $B$ and $W$, so it is a common multiple.")
    reason = say("It is the least, as $V$ and $W$ span all solutions.")
    found = run(log, action, reason, gcld if side == "left" else gcrd, A, B)
    action, reason = say("This is the multiple in Hermite form."), say("It is fixed only up to such operations.")
    multiple = run(log, action, reason, hermite, turned(M @ turned(found.V, by), by), by).form
    return turned(nonzero_columns(turned(multiple, by)), by)


@explainable
def lcrm(log: Log, A: Any, B: Any, *, tol: float | None = None) -> PolyMatrix:
    """A least common right multiple `A V = -B W`, with independent columns; for exact input, in Hermite form.

    >>> lcrm("[s, 0; 0, 1]", "[1, 0; 0, s]")
    [s, 0; 0, s]
    """
    return _common_multiple(log, A, B, "left", tol)


@explainable
def lclm(log: Log, A: Any, B: Any, *, tol: float | None = None) -> PolyMatrix:
    """A least common left multiple `V A = -W B`. See `lcrm`.

    >>> lclm("[s, 0; 0, 1]", "[s, 1; 0, 1]")
    [s, 0; 0, 1]
    """
    return _common_multiple(log, A, B, "right", tol)


def _is_prime(log: Log, M: PolyMatrix, by: str, method: str | None, tol: float | None) -> bool:
    check_choice(method, "method", (None, *_TESTS))
    if by_hand(log, method, M):
        return _TESTS[method or "triangular"](log, M, by, tol)
    return M.rank(tol=tol) == M.shape[0] and engine_for(M, tol, log).zero_polynomial(M).degree == 0


@explainable
def is_prime(log: Log, A: Any, side: str = "left", *, method: str | None = None, tol: float | None = None) -> bool:
    """Whether every square left divisor of `A` is unimodular: whether its rows are independent at every point.

    With `side="right"`, its columns. `method` may be "rank", "sylvester" or "triangular" for that textbook test.

    >>> is_prime("[s, s + 1]"), is_prime("[s, s^2]"), is_prime("[s, s + 1]", "right")
    (True, False, False)
    """
    check_choice(side, "side", SIDES)
    A = as_poly_matrix(A, name="A")
    log.title(say("Is $A = {}$ {} prime?", A, side))
    return _is_prime(log, turned(A, lines_of(side)), lines_of(side), method, tol)


@explainable
def are_coprime(
    log: Log, a: Any, b: Any, side: str | None = None, *, method: str | None = None, tol: float | None = None
) -> bool:
    """Whether the only common divisors are constants or, of matrices, unimodular.

    Matrices need a `side`, "left" or "right". `method` is as for `is_prime`.

    >>> are_coprime("s + 1", "s^2 - 1"), are_coprime("[s, 0; 0, 1]", "[1, 0; 0, s]", "left")
    (False, True)
    """
    check_choice(side, "side", (None, *SIDES))
    if side is None and method is None and not any(map(_is_matrix, (a, b))):
        return bool(TRACED[gcd](log, a, b, tol=tol).degree == 0)
    if side is None and any(map(_is_matrix, (a, b))):
        raise InputError('matrices are coprime on one side or the other: pass side="left" or side="right"')
    A, B, pair = _pair(a, b, side or "left")
    log.title(say("Are $A = {}$ and $B = {}$ {} coprime?", A, B, side or "left"))
    return _is_prime(log, pair, lines_of(side or "left"), method, tol)


def _is_matrix(value: Any) -> bool:
    if isinstance(value, str):
        return looks_like_matrix(Passage.of(value))
    return isinstance(as_value(value), Matrix)


def _divide(log: Log, N: Any, D: Any, side: str, tol: float | None) -> MatrixDivision:
    by = lines_of(side)
    N, D = as_poly_matrices({"N": N, "D": D})
    require_nonsingular(D, "the divisor D", tol)
    require_same(other(by), N=N, D=D)
    log.title(say("Divide $N = {}$ by $D = {}$ from the {}.", N, D, side))
    top, bottom = turned(N, by), turned(D, by)
    if N.is_exact and not log:
        determinant, scaled = cramer(bottom, top)  # type: ignore[misc]
        Q = scaled._map(lambda entry: entry // determinant)
    elif is_reduced(bottom.T, tol):
        Q = divisors.long_division(log, top, bottom, by, tol)
    else:
        action = say("Divide by this {}-reduced matrix, after the same operations on $N$.", other(by)[:-1])
        with log.nested(action, say("The quotient is the same, and the highest terms can now be solved for.")) as part:
            reduced, U = form_of(part, compress, bottom.T, other(by), tol=tol)
        Q = divisors.long_division(log, U.T @ top, reduced.T, by, tol)
    R = beside(top, bottom) @ beside(PolyMatrix.identity(top.shape[1]), -Q.T).T
    result = MatrixDivision(N, D, turned(Q, by), turned(R, by), side)
    reason = say("The remainder over $D$ is strictly proper, so the quotient is the polynomial part of the fraction.")
    log.step(
        say("The division is complete."),
        reason,
        Facts(Q=result.quotient, R=result.remainder),
        check=Claim(is_matrix_division, top, bottom, by),
    )
    return result


@explainable
def left_divide(log: Log, N: Any, D: Any, *, tol: float | None = None) -> MatrixDivision:
    """The one pair with `N = D Q + R` and `D⁻¹R` strictly proper. `D` is non-singular, and need not be reduced.

    >>> tuple(left_divide("[s^2; s]", "[s, 1; 0, s + 1]"))
    ([s; 1], [-1; -1])
    """
    return _divide(log, N, D, "left", tol)


@explainable
def right_divide(log: Log, N: Any, D: Any, *, tol: float | None = None) -> MatrixDivision:
    """The one pair with `N = Q D + R` and `R D⁻¹` strictly proper.

    >>> tuple(right_divide("[s^2, s]", "[s, 0; 1, s + 1]"))
    ([s, 1], [-1, -1])
    """
    return _divide(log, N, D, "right", tol)
