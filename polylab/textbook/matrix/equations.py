"""Two ways to solve `A X = B` in polynomials. With `by="rows"` the reader sees the transposes, `X A = B`."""

from __future__ import annotations

from polylab.algebra.divisors import divide_exactly
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import from_numbers, stacked, turned
from polylab.algebra.matrices.residuals import is_product
from polylab.algebra.matrices.sylvester import augmented_rows, degree_bound, unstacked
from polylab.identities.matrix.equations import compares_coefficients, is_solution
from polylab.identities.matrix.operations import is_compression
from polylab.notation.phrase import say
from polylab.notation.printing import counted
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.textbook.matrix.constants import solve_constant
from polylab.textbook.matrix.divisors import compress


def substitute_forward(G: PolyMatrix, B: PolyMatrix, tol: float | None) -> PolyMatrix | None:
    """`Z` with `G Z = B`, for `G` in echelon form without zero columns."""
    Z = PolyMatrix.zeros(0, B.shape[1])
    for k, column in enumerate(G.T._rows):
        row = next(i for i, entry in enumerate(column) if entry)
        rest = B[[row], :] - G[[row], :k] @ Z
        line = [divide_exactly(entry, column[row], tol) for entry in rest._rows[0]]
        if any(entry is None for entry in line):
            return None
        Z = stacked(Z, PolyMatrix._of([line], B.shape[1]))
    return Z if is_product(G, Z, B) else None


def by_operations(log: Log, A: PolyMatrix, B: PolyMatrix, by: str, tol: float | None) -> PolyMatrix | None:
    G, U, _ = compress(log, A, by, tol)
    rank, side = G.shape[1], "left" if by == "columns" else "right"
    log.step(
        say("Read off the greatest {} divisor $G$ of the data, and the {} $P$ that give it.", side, by),
        say("The other {} of the record, $V$, give zero: they are a basis of the null space.", by),
        Facts(G=turned(G, by), P=turned(U[:, :rank], by), V=turned(U[:, rank:], by)),
        check=Claim(is_compression, A, U, by),
    )
    if (Z := substitute_forward(G, B, tol)) is None:
        return None
    log.step(
        say("Divide the right side by $G$ from the {}, which gives $Z$.", side),
        say("As $G$ is triangular, the entries come one by one. The product of $P$ and $Z$ is then a solution."),
        Facts(Z=turned(Z, by)),
        check=Claim(is_solution, G, B, by),
    )
    return U[:, :rank] @ Z


def sylvester_system(A: PolyMatrix, B: PolyMatrix, degree: int) -> tuple[PolyMatrix, PolyMatrix]:
    """The block Sylvester matrix for an unknown of this degree, and the stacked coefficients of `B`."""
    size = A.shape[1] * (degree + 1)
    both = from_numbers(augmented_rows(A, B, degree), size + B.shape[1])
    return both[:, :size], both[:, size:]


def by_sylvester(log: Log, A: PolyMatrix, B: PolyMatrix, by: str, tol: float | None) -> PolyMatrix | None:
    """Try each degree in turn, up to one that is known to be enough."""
    bound = degree_bound(A, B, A.rank(tol=tol))
    for degree in range(bound + 1):
        S, target = sylvester_system(A, B, degree)
        found = solve_constant(S, target, tol, log)
        if found is not None:
            outcome = "They can be solved."
        elif degree < bound:
            outcome = "They contradict each other, so the degree must rise."
        else:
            outcome = "They contradict each other, and if there were a solution, one of this degree would exist."
        log.step(
            say("Try degree {}, and compare coefficients, lowest power first.", degree),
            say(
                "Each {} of the unknown gives {} with the matrix $S$ and its part of $c$. {}",
                by[:-1],
                counted(S.shape[0], "linear equation"),
                outcome,
            ),
            Facts(S=turned(S, by), c=turned(target, by)),
            check=Claim(compares_coefficients, A, B, degree, by),
        )
        if found is not None:
            vectors = [[entry._at(0) for entry in column] for column in found.T._rows]
            return unstacked(vectors, A.shape[1], A._variable or B._variable)
    return None
