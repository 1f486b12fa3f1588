"""Determinants, ranks and forms of matrices, and the tests of them.

A verdict on floats turns on the tolerance, which only the stable method can apply. So there it is asked again.
"""

from __future__ import annotations

from collections.abc import Callable

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix, as_matrix, as_poly_matrices, as_poly_matrix
from polylab.algebra.matrices import forms as definitions
from polylab.algebra.matrices.polynomial import nonzero_columns, padded, turned
from polylab.algebra.poly import Poly
from polylab.algebra.stored import as_stored
from polylab.checks.registry import checks
from polylab.identities.basic import identical, is_count, is_verdict, multiplies_to
from polylab.identities.matrix.determinants import is_unimodular, rank_of
from polylab.identities.matrix.inverses import (
    is_any_adjugate,
    is_any_determinant,
    is_divided,
    is_inverse,
    is_least_denominator,
)
from polylab.identities.matrix.minors import minors_degree, smith_factors
from polylab.identities.matrix.operations import are_first_independent, has_reduced_form, has_smith_form, tops
from polylab.identities.tolerance import asked
from polylab.results.matrix.forms import Form, SmithForm, SmithMcMillanForm
from polylab.solvers.identities import have_same_span, is_smith_form_of
from polylab.solvers.matrix import forms, properties, rank
from polylab.steps.log import SILENT


@checks(PolyMatrix.det, RationalMatrix.det)
def determinant(result: Poly | PolyFraction, G: object) -> bool:
    return is_any_determinant(as_matrix(G), result)


@checks(PolyMatrix.adjugate, RationalMatrix.adjugate)
def adjugate(result: Matrix, G: object) -> bool:
    return is_any_adjugate(as_matrix(G), result)


@checks(PolyMatrix.inverse, RationalMatrix.inverse)
def inverse(result: RationalMatrix, G: object) -> bool:
    return is_inverse(as_matrix(G), result)


@checks(PolyMatrix.rank, RationalMatrix.rank)
def normal_rank(result: int, A: object) -> bool:
    return is_count(as_matrix(A).rank(tol=asked()), result)


@checks(rank.independent_columns)
def independent_columns(result: tuple[int, ...], A: object) -> bool:
    return isinstance(result, tuple) and are_first_independent(
        rank.cleared(SILENT, as_matrix(A), asked())[1], list(result)
    )


def _is_form(result: Form, A: object, by: str, kind: str) -> bool:
    """`A U = F` with `U` unimodular and `F` of this kind, with its zero columns last."""
    given = as_poly_matrix(A)
    if not identical((given, by, kind), (result.matrix, result.by, result._kind)):
        return False
    F = turned(result.form, by)
    has_kind = has_reduced_form("columns", F) if kind == "reduced" else definitions.CHECKS[kind](F)
    if not has_kind or padded(nonzero_columns(F), F.shape[1]) != F:
        return False
    return multiplies_to(turned(given, by), turned(result.transform, by), F) and is_unimodular(result.transform)


@checks(forms.column_reduce)
def column_reduce(result: Form, A: object) -> bool:
    return _is_form(result, A, "columns", "reduced")


@checks(forms.row_reduce)
def row_reduce(result: Form, A: object) -> bool:
    return _is_form(result, A, "rows", "reduced")


@checks(forms.compress)
def compress(result: Form, A: object, by: str) -> bool:
    return _is_form(result, A, by, "reduced")


@checks(forms.echelon)
def echelon(result: Form, A: object, by: str) -> bool:
    return _is_form(result, A, by, "echelon")


@checks(forms.hermite)
def hermite(result: Form, A: object, by: str) -> bool:
    return _is_form(result, A, by, "Hermite")


@checks(forms.popov)
def popov(result: Form, A: object, by: str) -> bool:
    return _is_form(result, A, by, "Popov")


@checks(forms.reverse_columns)
def reverse_columns(result: PolyMatrix, A: object) -> bool:
    return identical(as_poly_matrix(A)[:, ::-1], result)


@checks(forms.smith)
def smith(result: SmithForm, A: object) -> bool:
    given = as_poly_matrix(A)
    if not identical(given, result.matrix) or not has_smith_form(result.form):
        return False
    return multiplies_to(result.left @ given, result.right, result.form) and all(map(is_unimodular, result._both))


@checks(forms.smith_mcmillan)
def smith_mcmillan(result: SmithMcMillanForm, G: object) -> bool:
    given = RationalMatrix(as_matrix(G))
    d = given._over_one_denominator(asked())[0]
    numerator = result._numerator
    if not identical(given, result.matrix) or not is_least_denominator(given, d, numerator.matrix):
        return False
    return smith(numerator, numerator.matrix) and is_divided(numerator.form, d, result.form)


@checks(properties.is_reduced)
def is_reduced(result: bool, A: object, by: str) -> bool:
    """Columns are reduced just if their largest minors reach the sum of their degrees."""
    M = nonzero_columns(turned(as_poly_matrix(A), by))
    if not M.is_exact:
        return is_verdict(has_reduced_form("columns", M), result)
    count = M.shape[1]
    return is_verdict(count == rank_of(M) and minors_degree(M, count) == sum(M.column_degrees), result)


@checks(properties.is_echelon)
def is_echelon(result: bool, A: object, by: str) -> bool:
    """All echelon forms of a matrix have their columns start in the rows in which those of its Hermite form do."""
    M = as_stored(turned(as_poly_matrix(A), by))
    starts = tops(forms.hermite(M).form)
    return is_verdict(tops(M[:, : len(starts)]) == tops(M) == starts, result)


def _is_own_form(form: Callable[[PolyMatrix, str], Form], A: object, by: str) -> bool:
    M = as_stored(as_poly_matrix(A))
    return form(M, by).form == M


@checks(properties.is_hermite)
def is_hermite(result: bool, A: object, by: str) -> bool:
    return is_verdict(_is_own_form(forms.hermite, A, by), result)


@checks(properties.is_popov)
def is_popov(result: bool, A: object, by: str) -> bool:
    return is_verdict(_is_own_form(forms.popov, A, by), result)


@checks(properties.is_smith)
def is_smith(result: bool, A: object) -> bool:
    M = as_poly_matrix(A)
    return is_verdict(is_smith_form_of(M, M) if M.is_exact else definitions.is_smith(M, asked()), result)


@checks(properties.is_unimodular)
def unimodular(result: bool, A: object) -> bool:
    M = as_poly_matrix(A)
    return is_verdict(M.shape[0] == M.shape[1] and M.det(tol=asked()).degree == 0, result)


@checks(properties.are_equivalent)
def are_equivalent(result: bool, A: object, B: object, side: str) -> bool:
    first, second = as_poly_matrices({"A": A, "B": B})
    if first.shape != second.shape:
        return is_verdict(False, result)
    if not first.is_exact:
        return is_verdict(properties.are_equivalent(first, second, side, tol=asked()), result)
    if side == "both":
        return is_verdict(smith_factors(first) == smith_factors(second), result)
    by = "rows" if side == "left" else "columns"
    return is_verdict(have_same_span(turned(first, by), turned(second, by)), result)
