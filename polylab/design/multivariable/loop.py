"""The fraction `N D⁻¹` of a plant, and its loop with a controller `X⁻¹Y`."""

from __future__ import annotations

from typing import Any

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.poly import Poly
from polylab.design.identities.placement import (
    is_visible_fraction,
)
from polylab.design.plants import can_be_built, require_buildable
from polylab.errors import InputError
from polylab.notation.phrase import say
from polylab.solvers.matrix.properties import is_reduced
from polylab.solvers.structure import is_proper
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.conversion import left_fraction, right_fraction
from polylab.systems.fractions import LeftFraction, RightFraction
from polylab.systems.hidden import hidden_factor


def visible_fraction(log: Log, plant: Any, tol: float | None) -> tuple[RightFraction, Poly]:
    """A coprime and reduced right fraction of a proper plant, and the polynomial of its hidden modes."""
    require_buildable(plant, "plant", tol)
    if 0 in plant.shape:
        raise InputError("the plant needs an input and an output")
    ready = isinstance(plant, RightFraction) and is_reduced(plant.D, tol=tol) and plant.is_coprime(tol=tol)
    F = plant if ready else right_fraction(plant, tol=tol)
    hidden = hidden_factor(plant, F.D.det(tol=tol), tol)
    log.step(
        say("Write the plant as a coprime fraction $N D^{-1}$ with $D$ column-reduced."),
        say("The degrees of its columns are {}.", ", ".join(map(str, F.D.column_degrees))),
        Facts(N=F.N, D=F.D),
        check=Claim(is_visible_fraction, plant),
    )
    return F, hidden


def least_row_degree(F: RightFraction, tol: float | None) -> int:
    """The degree of the controller's rows that always suffices: the largest observability index, less one."""
    return max(*left_fraction(F, tol=tol).D.row_degrees, 0) - (F.order > 0 and is_proper(F, strictly=True, tol=tol))


def combined(A: PolyMatrix, X: PolyMatrix, B: PolyMatrix, Y: PolyMatrix) -> PolyMatrix:
    """`A X + B Y` as one product, in which terms that cancel in floats leave no round-off behind."""
    return beside(A, B) @ stacked(X, Y)


def is_well_posed(F: RightFraction, K: LeftFraction, tol: float | None) -> bool:
    """Whether the input sensitivity `D C⁻¹ X` is finite at infinity, or in `d` at 0."""
    C = combined(K.D, F.D, K.N, F.N)
    if not (det := C.det(tol=tol)):
        return False
    return bool(det._at(0)) if F.variable == "d" else det.degree == F.order + K.order


def is_usable(F: RightFraction, X: PolyMatrix, Y: PolyMatrix, tol: float | None) -> bool:
    """Whether `X⁻¹Y` can be built, and makes a loop that is well posed."""
    if not X.det(tol=tol):
        return False
    K = LeftFraction(X, Y)
    return can_be_built(K, tol) and is_well_posed(F, K, tol)
