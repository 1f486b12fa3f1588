"""Greatest common divisors of matrices, three tests for primeness, and division with a remainder."""

from __future__ import annotations

from itertools import combinations
from math import comb

from polylab.algebra.divisors import cofactors
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import from_numbers, stacked, turned
from polylab.algebra.matrices.sylvester import block_rows
from polylab.algebra.poly import constant, monomial
from polylab.errors import LimitExceeded
from polylab.identities.matrix.equations import has_sylvester_rank, is_partial_division
from polylab.identities.matrix.inverses import are_largest_minors, is_gcd_of_all
from polylab.identities.matrix.operations import has_pivots, is_above_identity
from polylab.notation.phrase import say
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.worksheet import Worksheet
from polylab.textbook.matrix.constants import solve_constant
from polylab.textbook.matrix.reduction import column_reduce
from polylab.textbook.matrix.triangular import normalize, staircase

_MOST_MINORS = 2_000


def compress(log: Log, M: PolyMatrix, by: str, tol: float | None) -> tuple[PolyMatrix, PolyMatrix, Worksheet]:
    """Take `[M; I]` to `[G 0; U]` with `G` in Hermite form. Returns `G` and `U`, as for columns, and the worksheet."""
    height, width = M.shape
    work = Worksheet(turned(stacked(M, PolyMatrix.identity(width)), by), log, by, tol, divider=height)
    work.note(
        say("Write the data {} an identity matrix.", "above" if by == "columns" else "beside"),
        say("The identity undergoes the same {} operations, and so records them.", work.line),
        is_above_identity,
        M,
        by,
    )
    normalize(work, pivots := staircase(work, height))
    done = turned(work.matrix, by)
    return done[:height, : len(pivots)], done[height:, :], work


def prime_by_triangle(log: Log, M: PolyMatrix, by: str, tol: float | None) -> bool:
    """Here and below, `M` is the matrix that must have full row rank everywhere."""
    work = Worksheet(turned(M, by), log, by, tol)
    work.note(say("Make it triangular by {} operations.", work.line), say("The triangle is the greatest divisor."))
    pivots = staircase(work, work.height)
    prime = len(pivots) == work.height and all(work[k, k].degree == 0 for k in pivots)
    reason = (
        "Its diagonal holds only constants that are not zero"
        if prime
        else "Not all its diagonal is a non-zero constant"
    )
    work.note(
        say("The divisor is {}.", "unimodular" if prime else "not unimodular"),
        say("{}.", reason),
        has_pivots,
        pivots,
        by,
    )
    return prime


def prime_by_rank(log: Log, M: PolyMatrix, by: str, tol: float | None) -> bool:
    height, width = M.shape
    if comb(width, height) > _MOST_MINORS:
        raise LimitExceeded(f"the rank test needs {comb(width, height):,} minors: leave out method=")
    minors = [M[:, list(columns)].det(tol=tol) for columns in combinations(range(width), height)]
    log.step(
        say("Compute all minors of size {}.", height),
        say("The rank falls below {} at just those points where all of them vanish.", height),
        PolyMatrix._of([[minor] for minor in minors], 1),
        check=Claim(are_largest_minors, M),
    )
    common = constant(0)
    for minor in minors:
        common = cofactors(common, minor, tol).gcd
    reason = (
        "It has no root, so the rank is full everywhere." if common.degree == 0 else "Where it is zero, rank is lost."
    )
    log.step(
        say("Take their greatest common divisor."),
        say("{}", reason),
        Facts(g=common),
        check=Claim(is_gcd_of_all, minors),
    )
    return common.degree == 0


def prime_by_sylvester(log: Log, M: PolyMatrix, by: str, tol: float | None) -> bool:
    """A row-reduced `M` is prime just if vectors of high enough degree reach all that its row degrees allow."""
    work = Worksheet(turned(M, by), log, by, tol).other_side
    work.note(say("First make it {}-reduced.", work.line), say("That does not change the rank at any point."))
    column_reduce(work)
    M = turned(work.matrix, by)
    degrees = [max(k, 0) for k in M.row_degrees]
    degree = max(sum(degrees) - 1, 0)
    rows = block_rows(M, degree, max(degrees, default=0) + degree + 1)
    # Each row stands for one power in one row of the product. Beyond its degree, a row of `M` has nothing to give.
    places = [
        (power, i)
        for power in range(len(rows) // max(len(degrees), 1))
        for i, k in enumerate(degrees)
        if power <= k + degree
    ]
    kept = [rows[power * len(degrees) + i] for power, i in places]
    sylvester = from_numbers(kept, M.shape[1] * (degree + 1))
    rank = sylvester.rank(tol=tol)
    log.step(
        say(
            "Form the block Sylvester matrix for multipliers of degree {}. Its rank is {}, out of {}.",
            degree,
            rank,
            len(kept),
        ),
        say("With a common zero, every product would meet one linear condition there. Without, the rank is full."),
        turned(sylvester, by),
        check=Claim(has_sylvester_rank, M, degree, places, rank, by),
    )
    return rank == len(kept)


def long_division(log: Log, N: PolyMatrix, D: PolyMatrix, by: str, tol: float | None) -> PolyMatrix:
    """The quotient in `N = D Q + R`, for a row-reduced `D`. `by` is "rows" if the reader sees the transposes."""
    degrees, leading = D.row_degrees, D.leading_coefficients("rows")
    Q, R = PolyMatrix.zeros(*N.shape), N
    highest = max((n - k for n, k in zip(N.row_degrees, degrees, strict=True)), default=-1)
    for excess in range(highest, -1, -1):
        tops = from_numbers(
            ([x._at(k + excess) for x in row] for row, k in zip(R._rows, degrees, strict=True)), N.shape[1]
        )
        if not tops:
            continue
        term = solve_constant(leading, tops, tol, log) * monomial(1, excess, D._variable or N._variable)
        Q, R = Q + term, R - D @ term
        log.step(
            say("Add ${}$ to the quotient.", turned(term, by)),
            say("Its product with $D$ has the same highest terms as the remainder, so they cancel."),
            Facts(Q=turned(Q, by), R=turned(R, by)),
            check=Claim(is_partial_division, N, D, excess, by),
        )
    return Q
