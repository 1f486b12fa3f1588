"""Problems for chapters 08 to 11."""

from __future__ import annotations

from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.forms import is_echelon, is_reduced
from polylab.algebra.matrices.polynomial import beside
from polylab.coursework.draw import Draw, problem_kind, task
from polylab.coursework.generators.polynomials import Fields

_SCRAMBLES = {1: (1,), 2: (0, 1), 3: (1, 1)}
_BENCH = " Give the operations, such as `c2 -= s*c1`."


def triangle(draw: Draw) -> PolyMatrix:
    """In Hermite form, and column-reduced, with two different zeros."""
    first, second = draw.factors(2, -3, 2)
    return PolyMatrix([[first, 0], [draw.nonzero(2), second]])


def scrambled(draw: Draw, A: PolyMatrix, difficulty: int) -> PolyMatrix:
    """By column operations, until it is neither reduced nor triangular."""
    while True:
        M = A @ draw.unimodular(A.shape[1], (*_SCRAMBLES[difficulty], 0)[: difficulty + 1])
        if not is_reduced(M) and not is_echelon(M):
            return M


@problem_kind("unimodular")
def _unimodular(draw: Draw, difficulty: int) -> Fields:
    divisor = draw.polynomial(1, monic=True)
    row = PolyMatrix([[divisor, divisor * draw.polynomial(min(difficulty, 2), 2) + draw.nonzero(2)]])
    return task("Find a unimodular matrix whose first row is $<rows>$.", "unimodular", rows=row)


@problem_kind("matrix_zeros")
def _matrix_zeros(draw: Draw, difficulty: int) -> Fields:
    A = triangle(draw) @ (
        draw.unimodular(2, (0, 0)) if difficulty == 1 else draw.unimodular(3, (0, 0, difficulty - 2))[:2, :]
    )
    return task("List the zeros of $<of>$.", "roots", of=A)


def _wide(draw: Draw, difficulty: int) -> PolyMatrix:
    """2×3, with a gcld that has one zero, and no zero column."""
    G = PolyMatrix([[1, 0], [draw.nonzero(2), draw.factors(1, -3, 2)[0]]])
    while True:
        M = G @ draw.unimodular(3, (0, 1, 0, 0, 1)[: difficulty + 2])[:2, :]
        if min(M.column_degrees) >= 0 and M.degree <= 3:
            return M


@problem_kind("gcld_by_hand")
def _gcld_by_hand(draw: Draw, difficulty: int) -> Fields:
    text = "Bring $<matrix>$ to the form $[G, 0]$, which shows a greatest left divisor $G$." + _BENCH
    return task(text, "workbench", matrix=_wide(draw, difficulty), goal="gcld")


@problem_kind("gcrd")
def _gcrd(draw: Draw, difficulty: int) -> Fields:
    M = _wide(draw, difficulty).T
    return task(
        "Find a greatest common right divisor of $<A>$ and $<B>$.", "matrix_gcd", A=M[:2, :], B=M[2:, :], side="right"
    )


@problem_kind("left_fraction")
def _left_fraction(draw: Draw, difficulty: int) -> Fields:
    first, second = draw.factors(2, -4, 1)
    column = [[draw.nonzero() / first], [draw.nonzero() / (first * second if difficulty > 1 else first)]]
    G = [[*row, draw.nonzero() / second if n else 0] for n, row in enumerate(column)] if difficulty == 3 else column
    return task("Find a coprime left fraction $D^{-1} N$ of $<G>$.", "matrix_fraction", G=RationalMatrix(G))


@problem_kind("null_space")
def _null_space(draw: Draw, difficulty: int) -> Fields:
    A = PolyMatrix([[1, 0, draw.polynomial(1, 2)], [0, 1, draw.polynomial(min(difficulty, 2), 2)]])
    A = (draw.unimodular(2, (0,)) if difficulty < 3 else triangle(draw)) @ A @ draw.unimodular(3, (0,))
    return task("Find a minimal basis of the right null space of $<A>$.", "null_space", A=A)


@problem_kind("matrix_equation")
def _matrix_equation(draw: Draw, difficulty: int) -> Fields:
    A, B = triangle(draw), PolyMatrix([[1], [0]])
    C = beside(A, B) @ draw.matrix(3, 1 + (difficulty == 3), difficulty > 1)
    return task("Solve $A X + B Y = C$ for $A = <A>$, $B = <B>$ and $C = <C>$.", "matrix_equation", A=A, B=B, C=C)


@problem_kind("reduce_by_hand")
def _reduce_by_hand(draw: Draw, difficulty: int) -> Fields:
    A = scrambled(draw, triangle(draw), difficulty)
    return task("Make $<matrix>$ column-reduced." + _BENCH, "workbench", matrix=A, goal="reduced")


@problem_kind("hermite_by_hand")
def _hermite_by_hand(draw: Draw, difficulty: int) -> Fields:
    A = scrambled(draw, triangle(draw), difficulty)
    return task("Bring $<matrix>$ to Hermite form by columns." + _BENCH, "workbench", matrix=A, goal="hermite")


@problem_kind("popov")
def _popov(draw: Draw, difficulty: int) -> Fields:
    A = scrambled(draw, triangle(draw).T, difficulty)
    return task("Find the Popov form, by columns, of $<matrix>$.", "form", matrix=A, goal="popov")


@problem_kind("smith")
def _smith(draw: Draw, difficulty: int) -> Fields:
    first, second = draw.factors(2, -2, 2)
    diagonal = [[1, first * second], [first, first * second], [first, first**2]][difficulty - 1]
    A = draw.unimodular(2, (0,)) @ PolyMatrix.diagonal(diagonal) @ draw.unimodular(2, (0, 0))
    return task("Find the Smith form of $<matrix>$.", "form", matrix=A, goal="smith")
