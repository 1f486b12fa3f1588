"""Tests of a matrix: for each form, and for being unimodular or equivalent to another."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from polylab.algebra.cancellation import agree
from polylab.algebra.convert import check_choice
from polylab.algebra.matrices import PolyMatrix, as_poly_matrices, as_poly_matrix, forms
from polylab.algebra.matrices.base import shape_text
from polylab.algebra.matrices.polynomial import turned
from polylab.identities.basic import restates
from polylab.identities.matrix.determinants import is_determinant
from polylab.identities.matrix.operations import are_leading_coefficients
from polylab.notation.phrase import say
from polylab.solvers.explain import TRACED, explainable, run
from polylab.solvers.identities import are_canonical_forms
from polylab.solvers.matrix.engine import engine_for
from polylab.solvers.matrix.forms import hermite, smith
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log


def _columns(A: Any, by: str) -> PolyMatrix:
    check_choice(by, "by", ("columns", "rows"))
    return turned(as_poly_matrix(A, name="A"), by)


def _verdict(log: Log, A: PolyMatrix, by: str, name: str, test: Callable[[PolyMatrix], bool], rule: str) -> bool:
    log.title(say("Is $A = {}$ in {} form, by {}?", turned(A, by), name, by))
    found = test(A)
    log.step(
        say("It is." if found else "It is not."),
        say(rule, by[:-1]),
        turned(A, by),
        check=Claim(restates, turned(A, by)),
    )
    return found


@explainable
def is_reduced(log: Log, A: Any, by: str = "columns", *, tol: float | None = None) -> bool:
    """Whether the leading coefficients of the columns that are not zero are independent.

    >>> is_reduced("[s^2, s; s, 2]"), is_reduced("[s^2, s; s, 2]", by="rows"), is_reduced("[s, 1; s, 2]")
    (False, False, True)
    """
    M = _columns(A, by)
    log.title(say("Is $A = {}$ {}-reduced?", turned(M, by), by[:-1]))
    reduced = forms.is_reduced(M, tol)
    log.step(
        say("Take the coefficients at the degree of each {}. It is{} reduced.", by[:-1], "" if reduced else " not"),
        say("Those {} that are not zero are {}.", by, "independent" if reduced else "dependent"),
        Facts(A_h=turned(M.leading_coefficients(), by)),
        check=Claim(are_leading_coefficients, M, by),
    )
    return reduced


@explainable
def is_echelon(log: Log, A: Any, by: str = "columns") -> bool:
    """Whether each column starts further down than the one before, with the zero columns last.

    >>> is_echelon("[s, 0; 1, 0; 2, s]")
    True
    """
    rule = "Each {} must start later than the one before, and zero ones come last."
    return _verdict(log, _columns(A, by), by, "echelon", forms.is_echelon, rule)


@explainable
def is_hermite(log: Log, A: Any, by: str = "columns") -> bool:
    """Whether `A` is its own Hermite form.

    >>> is_hermite("[s, 0; 1, s]"), is_hermite("[s, 0; s, s]")
    (True, False)
    """
    rule = "In an echelon form, the first entry of each {} must be monic, and of higher degree than those beside it."
    return _verdict(log, _columns(A, by), by, "Hermite", forms.is_hermite, rule)


@explainable
def is_popov(log: Log, A: Any, by: str = "columns") -> bool:
    """Whether `A` is its own Popov form.

    >>> is_popov("[s, 1; 0, s^2]"), is_popov("[1, s; s^2, 0]")
    (True, False)
    """
    rule = "The pivot of each {} must be monic and of higher degree than those beside it, and the pivots in order."
    return _verdict(log, _columns(A, by), by, "Popov", forms.is_popov, rule)


@explainable
def is_smith(log: Log, A: Any, *, tol: float | None = None) -> bool:
    """Whether `A` is its own Smith form.

    >>> is_smith("[s, 0; 0, s^2]"), is_smith("[s, 0; 0, s + 1]")
    (True, False)
    """
    A = as_poly_matrix(A, name="A")
    log.title(say("Is $A = {}$ in Smith form?", A))
    found = forms.is_smith(A, tol)
    log.step(
        say("It is." if found else "It is not."),
        say("It must be diagonal and monic, with each entry dividing the next."),
        A,
        check=Claim(restates, A),
    )
    return found


@explainable
def is_unimodular(log: Log, A: Any, *, tol: float | None = None) -> bool:
    """Whether `A` has a polynomial inverse: whether it is square, with a constant determinant that is not zero.

    >>> is_unimodular("[1, s + 1; 0, 1]"), is_unimodular("[s, 0; 0, 1]")
    (True, False)
    """
    A = as_poly_matrix(A, name="A")
    log.title(say("Is $A = {}$ unimodular?", A))
    if A.shape[0] != A.shape[1]:
        log.step(
            say("It is not."),
            say("It is {}, and only a square matrix can be.", shape_text(A)),
            A,
            check=Claim(restates, A),
        )
        return False
    determinant = TRACED[PolyMatrix.det](log, A, tol=tol) if log else A.det(tol=tol)
    found = determinant.degree == 0
    reason = say("The determinant is{} a constant other than zero.", "" if found else " not")
    log.step(say("It is." if found else "It is not."), reason, Facts(det=determinant), check=Claim(is_determinant, A))
    return found


@explainable
def are_equivalent(log: Log, A: Any, B: Any, side: str = "both", *, tol: float | None = None) -> bool:
    """Whether `B = L A R` with unimodular `L` and `R`. With `side="left"` it is `B = L A`, with "right" `B = A R`.

    >>> are_equivalent("[s, 0; 0, 1]", "[1, 0; 0, s]"), are_equivalent("[s, 0; 0, 1]", "[1, 0; 0, s]", "right")
    (True, False)
    """
    check_choice(side, "side", ("both", "left", "right"))
    A, B = as_poly_matrices({"A": A, "B": B})
    log.title(say("Are $A = {}$ and $B = {}$ {}equivalent?", A, B, "" if side == "both" else f"{side} "))
    if A.shape != B.shape:
        log.step(say("They are not."), say("Their shapes differ."), Facts(A=A, B=B), check=Claim(restates, A, B))
        return False
    by = "rows" if side == "left" else "columns"
    if side != "both" and not (log and A.is_exact):
        engine, M, N = engine_for(A, tol, log), turned(A, by), turned(B, by)
        return engine.solve(M, N) is not None and engine.solve(N, M) is not None
    reason = say("Equivalent matrices have the same one.")
    first, second = (
        run(log, say("That is the Smith form of {}.", name), reason, smith, M, tol=tol).form
        if side == "both"
        else run(log, say("That is the Hermite form of {}.", name), reason, hermite, M, by).form
        for name, M in (("A", A), ("B", B))
    )
    same = all(agree(a, b, 1e-6) for a, b in zip(first._polys(), second._polys(), strict=True))
    reason = say("The two forms {}.", "agree" if same else "differ")
    log.step(
        say("They are." if same else "They are not."),
        reason,
        Facts(F_A=first, F_B=second),
        check=Claim(are_canonical_forms, A, B, side),
    )
    return same
