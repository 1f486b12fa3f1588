"""Reduced, triangular and canonical forms."""

from __future__ import annotations

from functools import partial
from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_matrix, as_poly_matrix, forms
from polylab.algebra.matrices.polynomial import nonzero_columns, padded, turned
from polylab.algebra.matrices.rational import over
from polylab.identities.matrix.inverses import is_divided, is_least_denominator
from polylab.notation.phrase import say
from polylab.results.later import Later
from polylab.results.matrix.forms import Form, SmithForm, SmithMcMillanForm
from polylab.solvers.explain import TRACED, explainable, run
from polylab.solvers.matrix.engine import by_hand, engine_for
from polylab.solvers.matrix.exact_engine import Engine
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.operations import Operation
from polylab.steps.worksheet import Worksheet, accumulated
from polylab.textbook.matrix import reduction, triangular

METHODS = (None, "operations")
ALGORITHMS = {
    "reduced": reduction.column_reduce,
    "echelon": triangular.echelon,
    "Hermite": triangular.hermite,
    "Popov": reduction.popov,
}
_PLANS = {
    "reduced": "While the highest terms of the {} are dependent, a degree can be lowered.",
    "echelon": "Euclid's algorithm on the {} leaves one entry in each line across.",
    "Hermite": "Euclid's algorithm on the {} makes it triangular, and division then lowers the rest.",
    "Popov": "The pivot of each of the {} is the last of its entries of highest degree. No two may be in line.",
}


def _is_done(kind: str, M: PolyMatrix, tol: float | None) -> bool:
    if kind == "echelon":
        return forms.is_echelon(M)
    return padded(nonzero_columns(M), M.shape[1]) == M and forms.is_reduced(M, tol)


def _transform(engine: Engine, M: PolyMatrix, form: PolyMatrix, by: str) -> PolyMatrix:
    return turned(engine.transform(M, form), by)


def _undone(operations: list[Operation], size: int, by: str, _: PolyMatrix) -> PolyMatrix:
    """The inverse of a transform whose operations are known."""
    return accumulated(operations, size, by, inverse=True)


def _both_sides(operations: list[Operation], shape: tuple[int, int]) -> tuple[PolyMatrix, PolyMatrix]:
    return accumulated(operations, shape[0], "rows"), accumulated(operations, shape[1], "columns")


def _form(log: Log, kind: str, given: Any, by: str, method: str | None, tol: float | None) -> Form:
    check_choice(by, "by", ("columns", "rows"))
    check_choice(method, "method", METHODS)
    A = as_poly_matrix(given, name="A")
    log.title(say("Bring $A = {}$ to {} form, by operations on its {}.", A, kind, by))
    if by_hand(log, method, A):
        work = Worksheet(A, log, by, tol)
        work.note(say("Start from $A$."), say(_PLANS[kind], by))
        ALGORITHMS[kind](work)
        record = work.operations, work.width, by
        return Form(A, work.matrix, by, kind, Later(accumulated, *record), partial(_undone, *record))
    M, engine, quiet = turned(A, by), engine_for(A, tol, log), engine_for(A, tol)
    if kind in ("reduced", "echelon") and _is_done(kind, M, tol):
        form = M
    else:
        form = padded({"reduced": engine.reduced, "Popov": engine.popov}.get(kind, engine.hermite)(M), M.shape[1])
    return Form(A, turned(form, by), by, kind, Later(_transform, quiet, M, form, by), quiet.invert)


@explainable
def column_reduce(log: Log, A: Any, *, method: str | None = None, tol: float | None = None) -> Form:
    """A form whose columns that are not zero have independent leading coefficients, and so the least degrees.

    Only the degrees are unique, so `explain` may find another form. `method="operations"` runs the textbook's
    elementary operations. In floats, `tol` (default 1e-10) is the relative size below which a rank is lost.

    >>> column_reduce("[s^3 + s, s; s^2 + s + 1, 1]", method="operations").form
    [s, s; s + 1, 1]
    """
    return _form(log, "reduced", A, "columns", method, tol)


@explainable
def row_reduce(log: Log, A: Any, *, method: str | None = None, tol: float | None = None) -> Form:
    """As `column_reduce`, by rows: `transform @ A == form`.

    >>> row_reduce("[s^2, s^3 + 1; s, s^2]").form.row_degrees
    (0, 1)
    """
    return _form(log, "reduced", A, "rows", method, tol)


@explainable
def compress(log: Log, A: Any, by: str = "columns", *, method: str | None = None, tol: float | None = None) -> Form:
    """A form `[L 0]` in which `L` has independent columns, by whichever way is cheapest. This is Pernebo's BASIC.

    >>> compress("[s, s^2; 1, s]").form
    [s, 0; 1, 0]
    """
    return _form(log, "reduced", A, by, method, tol)


@explainable
def echelon(log: Log, A: Any, by: str = "columns", *, method: str | None = None, tol: float | None = None) -> Form:
    """A lower triangular form, in which each column starts further down than the one before.

    It is not unique. `by="rows"` gives the transposed notion; `method` and `tol` are as for `column_reduce`.

    >>> echelon("[s, s + 1; 1, 0]").form
    [1, 0; -1, s + 1]
    """
    return _form(log, "echelon", A, by, method, tol)


@explainable
def hermite(log: Log, A: Any, by: str = "columns", *, method: str | None = None, tol: float | None = None) -> Form:
    """The one echelon form whose pivots are monic, and of a higher degree than the rest of their rows.

    >>> found = hermite("[s, s + 1; 1, s]")
    >>> found.form, found.transform
    ([1, 0; s - 1, s^2 - s - 1], [-1, -s - 1; 1, s])
    """
    return _form(log, "Hermite", A, by, method, tol)


@explainable
def popov(log: Log, A: Any, by: str = "columns", *, method: str | None = None, tol: float | None = None) -> Form:
    """The one column-reduced form whose pivots are monic, and of a higher degree than the rest of their rows.

    A column's pivot is the last of its entries of highest degree. Columns are sorted by degree, then by pivot.

    >>> popov("[s^3 + s, s; s^2 + s + 1, 1]").form
    [s, 0; 1, s]
    """
    return _form(log, "Popov", A, by, method, tol)


@explainable
def reverse_columns(log: Log, A: Any) -> PolyMatrix:
    """`A` with its columns in the opposite order. This is Pernebo's PERM.

    >>> reverse_columns("[1, s, s^2]")
    [s^2, s, 1]
    """
    work = Worksheet(as_poly_matrix(A, name="A"), log)
    log.title(say("Reverse the columns of $A = {}$.", work.matrix))
    work.note(say("Start from $A$."), say("The columns are exchanged in pairs, from the outside in."))
    for j in range(work.width // 2):
        work.swap(j, work.width - 1 - j, say("They are equally far from the two ends."))
    return work.matrix


@explainable
def smith(log: Log, A: Any, *, method: str | None = None, tol: float | None = None) -> SmithForm:
    """The one diagonal form, by row and column operations, whose entries are monic and each divide the next.

    >>> smith("[s, 1; 0, s]").invariant_factors, smith("[s, 0; 0, s]").invariant_factors
    ((1, s^2), (s, s))
    """
    check_choice(method, "method", METHODS)
    A = as_poly_matrix(A, name="A")
    log.title(say("Bring $A = {}$ to Smith form.", A))
    if by_hand(log, method, A):
        work = Worksheet(A, log, "columns", tol)
        work.note(
            say("Start from $A$."), say("An entry of lowest degree goes to the corner, and clears its row and column.")
        )
        triangular.smith(work)
        return SmithForm(A, work.matrix, Later(_both_sides, work.operations, A.shape))
    factors = engine_for(A, tol, log).invariant_factors(A)
    rest = PolyMatrix.zeros(*(size - len(factors) for size in A.shape))
    form = PolyMatrix.diagonal([*factors, rest])
    return SmithForm(A, form, Later(engine_for(A, tol).smith_transforms, A, form))


@explainable
def smith_mcmillan(log: Log, G: Any, *, method: str | None = None, tol: float | None = None) -> SmithMcMillanForm:
    """The Smith form of a rational matrix. Its numerators hold the zeros, and its denominators the poles.

    >>> smith_mcmillan("[1/s, 1; 0, 1/s]").invariant_factors, smith_mcmillan("[1, 1/s; 0, 1]").invariant_factors
    ((1/s, 1/s), (1/s, s))
    """
    G = RationalMatrix(as_matrix(G, name="G"))
    log.title(say("Bring $G = {}$ to Smith–McMillan form.", G))
    common, N = G._over_one_denominator(tol)
    reason = say("Here $d$ is the least common denominator of the entries.")
    log.step(say("Write $G = N/d$."), reason, Facts(d=common, N=N), check=Claim(is_least_denominator, G))
    action, reason = say("That is the Smith form of $N$."), say("The same operations make $G$ diagonal.")
    numerator = run(log, action, reason, smith, N, method=method, tol=tol)
    form = over(numerator.form, common, tol)
    reason = say("The numerators that remain hold the zeros of $G$, and the denominators its poles.")
    log.step(say("Divide by $d$, and cancel."), reason, Facts(M=form), check=Claim(is_divided, numerator.form, common))
    return SmithMcMillanForm(G, form, numerator)


def form_of(log: Log, function: Any, A: PolyMatrix, by: str, **options: Any) -> tuple[PolyMatrix, PolyMatrix]:
    """The form and transform of `A` by columns, computed on what the reader sees: with "rows", its transpose."""
    found = TRACED[function](log, turned(A, by), by, **options)
    return turned(found.form, by), turned(found.transform, by)
