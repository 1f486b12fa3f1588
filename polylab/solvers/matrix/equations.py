"""Null spaces, and linear equations in polynomial matrices."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from polylab.algebra.convert import check_choice
from polylab.algebra.matrices import PolyMatrix, as_matrix, as_poly_matrices
from polylab.algebra.matrices.convert import require_same
from polylab.algebra.matrices.forms import normal_form
from polylab.algebra.matrices.polynomial import beside, kronecker, nonzero_columns, stacked, turned
from polylab.algebra.matrices.residuals import is_product
from polylab.errors import NoSolution
from polylab.identities.matrix.equations import (
    are_least_rational_solutions,
    is_bilateral_solution,
    is_difference_pair,
    is_null_part,
    is_pair_solution,
    is_solution,
    is_vectorized,
)
from polylab.identities.matrix.inverses import has_cleared_rows
from polylab.notation.phrase import Phrase, joined, say
from polylab.results.later import Later
from polylab.results.matrix.equations import (
    BilateralSolution,
    MatrixSolution,
    NullSpace,
    PairSolution,
    RationalSolution,
)
from polylab.solvers.explain import explainable
from polylab.solvers.identities import are_not_equivalent, has_no_solution, is_no_divisor, raises_rank
from polylab.solvers.matrix.divisors import SIDES, other
from polylab.solvers.matrix.engine import by_hand, engine_for, warn_misled
from polylab.solvers.matrix.exact_engine import Engine
from polylab.solvers.matrix.forms import METHODS, compress, form_of, popov
from polylab.solvers.matrix.rank import cleared
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.textbook.matrix import equations

_METHODS = (None, "operations", "sylvester")
_MINIMAL = ("y", "x", "both")


def kernel(log: Log, M: PolyMatrix, by: str, method: str | None = None, tol: float | None = None) -> PolyMatrix:
    """A minimal basis of the right null space of `M`. With "rows", the reader sees the transposes."""
    if not by_hand(log, method, M):
        return engine_for(M, tol, log).null_basis(M)
    form, U = form_of(part := log.part(), compress, M, by, method="operations", tol=tol)
    spanning = U[:, nonzero_columns(form).shape[1] :]
    log.step(
        say("The {} of the transform that give the zero {} span the null space.", by, by),
        say("As part of a unimodular matrix, they are independent at every point."),
        turned(spanning, by),
        parts=part.trace(),
        check=Claim(is_null_part, M, U, by),
    )
    with log.nested(say("This is a minimal basis."), say("It is reduced, so no degree can be lowered.")) as part:
        return form_of(part, popov, spanning, by, method="operations", tol=tol)[0] if spanning else spanning


@explainable
def null_space(
    log: Log, A: Any, side: str = "right", *, method: str | None = None, tol: float | None = None
) -> NullSpace:
    """A polynomial basis of least degrees for the null space of a polynomial or rational matrix.

    For exact input it is the one in Popov form. `method` and `tol` are as for `column_reduce`.

    >>> null_space("[s^2, s; s, 1]").basis, null_space("[1/s; 1/(s + 1)]", "left").basis
    ([-1; s], [-s, s + 1])
    """
    check_choice(side, "side", SIDES)
    check_choice(method, "method", METHODS)
    A = as_matrix(A, name="A")
    by = "columns" if side == "right" else "rows"
    log.title(say("The {} null space of $A = {}$.", side, A))
    M = cleared(SILENT, turned(A, by), tol)[1]
    if not isinstance(A, PolyMatrix):
        action = say("Multiply each {} by its least common denominator.", other(by)[:-1])
        log.step(
            action, say("That does not change the null space."), turned(M, by), check=Claim(has_cleared_rows, A, by)
        )
    return NullSpace(turned(kernel(log, M, by, method, tol), by), side, M)


def _lowered(engine: Engine, Z: PolyMatrix, basis: PolyMatrix, rows: slice) -> PolyMatrix:
    """The member of the family `Z + basis·T` with the least degrees in these rows, and then in the others."""
    form = engine.popov(basis[rows, :])
    moved, rank = basis @ engine.transform(basis[rows, :], form), form.shape[1]
    quotient = normal_form(Z[rows, :], form)[0]
    Z = beside(Z, moved[:, :rank]) @ stacked(PolyMatrix.identity(Z.shape[1]), -quotient)
    return normal_form(Z, engine.popov(moved[:, rank:]))[1]


def _solve(
    log: Log, A: PolyMatrix, B: PolyMatrix, by: str, short: slice | None, method: str | None, tol: float | None
) -> tuple[PolyMatrix, Callable[[], PolyMatrix]] | None:
    """`Z` with `A Z = B`, of least degrees in the rows `short` or in all; and a function for the null space."""
    check_choice(method, "method", _METHODS)
    engine = engine_for(A, tol)
    basis = Later(engine.null_basis, A)
    if method == "sylvester":
        Z = equations.by_sylvester(log, A, B, by, tol)
    elif by_hand(log, method, A):
        Z = equations.by_operations(log, A, B, by, tol)
        if Z is not None and basis():
            Z = normal_form(Z, engine.popov(basis()))[1]
    else:
        Z = engine_for(A, tol, log).solve(A, B)
    if Z is not None and short is not None and basis():
        Z = _lowered(engine, Z, basis(), short)
    if method is not None and not A.is_exact:
        if Z is None and engine.solve(A, B) is not None:
            warn_misled("it found no solution, and the stable method finds one")
        elif Z is not None and not is_product(A, Z, B):
            warn_misled("what it found does not solve the equation")
    return None if Z is None else (Z, basis)


def _conclude(log: Log, free: bool, claim: Claim, **parts: PolyMatrix) -> None:
    reason = (
        "Multiples of the null space's basis were taken off, to leave the least degrees."
        if free
        else "There is no other."
    )
    log.step(say("This is the solution."), say(reason), Facts(**parts), check=claim)


def _give_up(log: Log, reason: Phrase, state: Facts, proof: Claim) -> NoReturn:
    log.step(say("There is no solution."), say("The obstacle: {}.", reason), state, check=proof)
    raise NoSolution(str(reason))


def _not_in_range(A: PolyMatrix, B: PolyMatrix, tol: float | None) -> bool:
    return beside(A, B).rank(tol=tol) > A.rank(tol=tol)


_RANK = say("$B$ raises the rank of $A$, so not even a rational $X$ gives $A X = B$")


@explainable
def solve_axb(log: Log, A: Any, B: Any, *, method: str | None = None, tol: float | None = None) -> MatrixSolution:
    """The polynomial `X` with `A X = B` whose columns have the least degrees, and all other solutions.

    `NoSolution` is raised if there is none; `solve_rational` allows fractions. `method` may be "operations" or
    "sylvester" for that textbook method. In floats, `tol` (default 1e-10) is the relative residual that is accepted.

    >>> solution = solve_axb("[s, s + 1]", "[s^2]")
    >>> solution.X, solution.general(1)
    ([s; 0], [-1; s])
    """
    A, B = as_poly_matrices({"A": A, "B": B})
    require_same("rows", A=A, B=B)
    log.title(say("Solve $A X = B$, where $A = {}$ and $B = {}$.", A, B))
    if (found := _solve(log, A, B, "columns", None, method, tol)) is None:
        reason = say("$A$ is not a left divisor of $B$; there are rational solutions, which solve_rational gives")
        _give_up(log, _RANK if _not_in_range(A, B, tol) else reason, Facts(A=A, B=B), Claim(has_no_solution, A, B))
    if log:
        _conclude(log, bool(found[1]()), Claim(is_solution, A, B, "columns"), X=found[0])
    return MatrixSolution(A, B, found[0], "columns", found[1])


def _solve_pair(
    log: Log, given: dict[str, Any], by: str, minimal: str, method: str | None, tol: float | None
) -> PairSolution:
    check_choice(minimal, "minimal", _MINIMAL)
    A, B, C = as_poly_matrices(given)
    require_same(other(by), A=A, B=B, C=C)
    equation, side = ("$A X + B Y = C$", "left") if by == "columns" else ("$X A + Y B = C$", "right")
    log.title(say(f"Solve {equation}, where $A = {{}}$, $B = {{}}$ and $C = {{}}$.", A, B, C))
    pair, target, cut = beside(turned(A, by), turned(B, by)), turned(C, by), turned(A, by).shape[1]
    short = {"x": slice(cut), "y": slice(cut, None)}.get(minimal)
    if (found := _solve(log, pair, target, by, short, method, tol)) is None:
        G = turned(engine_for(pair, tol).divisor(pair), by)
        reason = say("the greatest common {} divisor of $A$ and $B$, ${}$, is not a {} divisor of $C$", side, G, side)
        _give_up(log, reason, Facts(G=G, C=C), Claim(is_no_divisor, pair, target, by))
    result = PairSolution(pair, target, found[0], by, found[1], cut)
    if log:
        _conclude(log, bool(found[1]()), Claim(is_pair_solution, A, B, C, by), X=result.X, Y=result.Y)
    return result


@explainable
def solve_axbyc(
    log: Log, A: Any, B: Any, C: Any, minimal: str = "y", *, method: str | None = None, tol: float | None = None
) -> PairSolution:
    """Polynomial `X, Y` with `A X + B Y = C`. There are some exactly if `gcld(A, B)` is a left divisor of `C`.

    The columns of `Y` get the least degrees; with `minimal="x"` those of `X`, and with "both" those of the two stacked.
    `method` and `tol` are as for `solve_axb`.

    >>> tuple(solve_axbyc("[s, 1; 0, s]", "[0; 1]", "[s^2; 1]"))
    ([s; 0], [1])
    """
    return _solve_pair(log, {"A": A, "B": B, "C": C}, "columns", minimal, method, tol)


@explainable
def solve_xaybc(
    log: Log, A: Any, B: Any, C: Any, minimal: str = "y", *, method: str | None = None, tol: float | None = None
) -> PairSolution:
    """Polynomial `X, Y` with `X A + Y B = C`: the transpose of `solve_axbyc`, with rows of least degree.

    >>> tuple(solve_xaybc("[s, 0; 1, s]", "[0, 1]", "[s^2, 1]"))
    ([s, 0], [1])
    """
    return _solve_pair(log, {"A": A, "B": B, "C": C}, "rows", minimal, method, tol)


@explainable
def solve_axybc(
    log: Log, A: Any, B: Any, C: Any, *, method: str | None = None, tol: float | None = None
) -> BilateralSolution:
    """Polynomial `X, Y` of least degree with `A X + Y B = C`, by the Kronecker product.

    There are some exactly if `[A 0; 0 B]` and `[A C; 0 B]` are equivalent.

    >>> tuple(solve_axybc("[s]", "[s + 1, 0; 0, s + 2]", "[1, 2]"))
    ([-1, -1], [1, 1])
    """
    A, B, C = as_poly_matrices({"A": A, "B": B, "C": C})
    require_same("rows", A=A, C=C)
    require_same("columns", B=B, C=C)
    log.title(say("Solve $A X + Y B = C$, where $A = {}$, $B = {}$ and $C = {}$.", A, B, C))
    height, width = C.shape
    M = beside(kronecker(PolyMatrix.identity(width), A), kronecker(B.T, PolyMatrix.identity(height)))
    c = PolyMatrix._of([[entry] for entry in C.T._polys()], 1)
    log.step(
        say("Stack the columns of $X$ and $Y$ into one vector $z$, and those of $C$ into $c$."),
        say("The equation is linear in the entries, so it becomes $M z = c$, with Kronecker products in $M$."),
        Facts(M=M, c=c),
        check=Claim(is_vectorized, A, B, C),
    )
    if (found := _solve(log, M, c, "columns", None, method, tol)) is None:
        zero = PolyMatrix.zeros(B.shape[0], A.shape[1])
        apart, coupled = PolyMatrix.diagonal([A, B]), PolyMatrix.block([[A, C], [zero, B]])
        factors = [joined(list(engine_for(M, tol).invariant_factors(N)), ", ") or "none" for N in (apart, coupled)]
        reason = say(
            "[A 0; 0 B] and [A C; 0 B] are not equivalent: their invariant factors are ({}) and ({})", *factors
        )
        _give_up(log, reason, Facts(M_1=apart, M_2=coupled), Claim(are_not_equivalent, A, B, C))
    shapes = (A.shape[1], width), (height, B.shape[0])
    result = BilateralSolution(M, c, found[0], "columns", found[1], 0, shapes)
    if log:
        _conclude(log, bool(found[1]()), Claim(is_bilateral_solution, A, B, C), X=result.X, Y=result.Y)
    return result


@explainable
def solve_rational(log: Log, A: Any, B: Any, *, tol: float | None = None) -> RationalSolution:
    """All solutions of `A X = B`: polynomial ones if there are any, else rational ones. This is Pernebo's POMEQ.

    >>> solution = solve_rational("[s, s^2]", "[1]")
    >>> solution.is_polynomial, solution.X
    (False, [1/s; 0])
    """
    A, B = as_poly_matrices({"A": A, "B": B})
    require_same("rows", A=A, B=B)
    log.title(say("Solve $A X = B$ in rational matrices, where $A = {}$ and $B = {}$.", A, B))
    count, M = B.shape[1], beside(B, -A)
    reason = say("With $X = K D^{-1}$ the equation is $B D - A K = 0$.")
    log.step(say("Look for the null space of $[B, -A]$."), reason, M, check=Claim(is_difference_pair, B, A))
    if _not_in_range(A, B, tol):
        _give_up(log, _RANK, Facts(A=A, B=B), Claim(raises_rank, A, B))
    basis = kernel(log, M, "columns", tol=tol)
    action = say("This takes the upper block of the basis to $[D, 0]$, and the lower one to $[K, H]$.")
    with log.nested(action, say("Every denominator of a solution is a right multiple of this $D$.")) as part:
        form, U = form_of(part, popov, basis[:count, :], "columns", tol=tol)
    H = engine_for(A, tol).null_basis(A)
    K = normal_form(basis[count:, :] @ U[:, :count], engine_for(A, tol).popov(H))[1]
    result = RationalSolution(A, B, K, form[:, :count], H)
    outcome = (
        "As $D = I$, there are polynomial ones."
        if result.is_polynomial
        else "As $D$ is not unimodular, none is polynomial."
    )
    log.step(
        say("The solutions are $K D^{-1} + H T$."),
        say(outcome),
        Facts(K=K, D=result.D, H=H),
        check=Claim(are_least_rational_solutions, A, B),
    )
    return result
