"""Rank, determinant, inverse and zeros, read from a triangular form."""

from __future__ import annotations

from math import prod

from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.forms import diagonal, is_echelon
from polylab.algebra.matrices.rational import over
from polylab.algebra.poly import Poly, constant
from polylab.errors import DivisionByZero
from polylab.identities.matrix.determinants import has_rank_drops, is_determinant
from polylab.identities.matrix.inverses import are_minors, is_adjugate, is_inverse
from polylab.identities.matrix.operations import has_pivots
from polylab.notation.phrase import say
from polylab.notation.printing import counted
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.operations import Swap
from polylab.steps.worksheet import Worksheet
from polylab.textbook.matrix.triangular import staircase


def independent_columns(log: Log, A: PolyMatrix, tol: float | None = None) -> list[int]:
    log.title(say("The rank of $A = {}$, and its first independent columns.", A))
    work = Worksheet(A, log, "rows", tol)
    work.note(say("Bring it to echelon form by rows."), say("Row operations keep every dependence between columns."))
    pivots = staircase(work, work.height)
    where = ", ".join(str(j + 1) for j in pivots) or "none"
    work.note(
        say("The rank is {}. The columns with a pivot are: {}.", len(pivots), where),
        say("They are independent, and each other column is a rational combination of those before it."),
        has_pivots,
        pivots,
        "rows",
    )
    return pivots


def determinant(log: Log, A: PolyMatrix, tol: float | None = None) -> Poly:
    A._require_square("a determinant")
    log.title(say("The determinant of $A = {}$.", A))
    work = Worksheet(A, log, "columns", tol)
    work.note(
        say("Make it triangular."),
        say("Adding a multiple of one column to another keeps the determinant, and an exchange changes its sign."),
    )
    staircase(work, work.height)
    swaps = sum(isinstance(operation, Swap) for operation in work.operations)
    result = prod(diagonal(work.matrix), start=constant((-1) ** swaps))
    reason = say("The sign is {}, after {}.", "changed" if swaps % 2 else "kept", counted(swaps, "exchange"))
    log.step(say("Multiply the entries on the diagonal."), reason, Facts(det=result), check=Claim(is_determinant, A))
    return result


def adjugate(log: Log, A: PolyMatrix, tol: float | None = None) -> PolyMatrix:
    A._require_square("an adjugate")
    log.title(say("The adjugate of $A = {}$.", A))
    size = A.shape[0]
    others = [[k for k in range(size) if k != i] for i in range(size)]
    minors = PolyMatrix._of(([A[rows, columns].det(tol=tol) for columns in others] for rows in others), size)
    reason = say("Entry $(i, j)$ is the determinant of $A$ without row $i$ and column $j$.")
    log.step(say("Compute the minors."), reason, minors, check=Claim(are_minors, A))
    result = PolyMatrix._of(([(-1) ** (i + j) * minors[j, i] for j in range(size)] for i in range(size)), size)
    log.step(
        say("Change signs as on a chessboard, and transpose."),
        say("By Laplace's expansion, $A$ times this matrix is the determinant times $I$."),
        result,
        check=Claim(is_adjugate, A),
    )
    return result


def inverse(log: Log, A: PolyMatrix, tol: float | None = None) -> RationalMatrix:
    A._require_square("an inverse")
    log.title(say("The inverse of $A = {}$.", A))
    with log.nested(say("That is the determinant."), say("It must not be zero.")) as part:
        if not (bottom := determinant(part, A, tol)):
            raise DivisionByZero("the matrix is singular: its determinant is zero, so it has no inverse")
    with log.nested(say("That is the adjugate."), say("It is the inverse but for a scalar factor.")) as part:
        result = over(adjugate(part, A, tol), bottom, tol)
    log.step(
        say("Divide by the determinant."),
        say("Each entry is then put in lowest terms."),
        Facts(A_inverse=result),
        check=Claim(is_inverse, A),
    )
    return result


def zero_polynomial(log: Log, A: PolyMatrix, tol: float | None = None) -> Poly:
    """Pernebo's INVZER."""
    log.title(say("The zeros of $A = {}$.", A))
    work = Worksheet(A, log, "columns", tol)
    work.note(say("Bring it to echelon form by columns."), say("Elementary operations keep the rank at every point."))
    if (rank := len(staircase(work, work.height))) < work.height:
        work.note(
            say("Now do the same by rows."),
            say("There are more rows than pivots, so a pivot may vanish and yet the rank stay."),
            is_echelon,
        )
        staircase(work.other_side, rank)
    result = prod(diagonal(work.matrix)[:rank], start=constant(1, A._variable)).monic()
    log.step(
        say("Multiply the entries on the diagonal, and make the product monic."),
        say("What is not zero is now a triangular square, whose rank drops just at the roots of this polynomial."),
        Facts(p=result),
        check=Claim(has_rank_drops, A),
    )
    return result
