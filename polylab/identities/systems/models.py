"""State-space models, and how one is made from another."""

from __future__ import annotations

from typing import Protocol

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import turned
from polylab.identities.basic import identical, matrices_agree, multiplies_to
from polylab.identities.matrix.determinants import have_proportional_determinants
from polylab.identities.matrix.operations import are_first_independent
from polylab.identities.systems.transfer import same_transfer
from polylab.identities.systems.values import Blocks


class Model(Protocol):
    """A `StateSpace`, which lies in a higher layer."""

    dt: float | None

    @property
    def A(self) -> PolyMatrix: ...
    @property
    def B(self) -> PolyMatrix: ...
    @property
    def C(self) -> PolyMatrix: ...
    @property
    def D(self) -> PolyMatrix: ...
    @property
    def E(self) -> PolyMatrix: ...
    @property
    def variable(self) -> str: ...
    @property
    def _blocks(self) -> tuple[PolyMatrix, ...]: ...


def is_same_system(given: Model, found: Model) -> bool:
    """The transfer matrix, the finite modes and the period are the same."""
    first, second = Blocks(*given._blocks), Blocks(*found._blocks)
    return given.dt == found.dt and same_transfer(first, second) and have_proportional_determinants(first.T, second.T)


def is_descriptor_form(given: Model, found: Model) -> bool:
    """The same system, with a constant direct term."""
    return found.D.degree <= 0 and is_same_system(given, found)


def has_new_coordinates(given: Model, T: PolyMatrix, found: Model) -> bool:
    """With the state `T x`: the new `A T` is the old `T A`, and so for `E`; `B` is `T B`, and `C T` the old `C`."""
    if (given.variable, given.dt) != (found.variable, found.dt) or not matrices_agree(given.D, found.D):
        return False
    return (
        multiplies_to(found.A, T, T @ given.A)
        and multiplies_to(found.E, T, T @ given.E)
        and multiplies_to(T, given.B, found.B)
        and multiplies_to(found.C, T, given.C)
    )


def is_krylov_matrix(model: Model, by: str, M: PolyMatrix) -> bool:
    """Its first block is `B`, and each further one is `A` times the one before, with a block for each state."""
    M = turned(M, by)
    order, inputs = model.B.shape
    width = max(order, 1) * inputs
    if M.shape != (order, width) or not identical(model.B, M[:, :inputs]):
        return False
    return multiplies_to(model.A, M[:, : width - inputs], M[:, inputs:])


def is_first_basis(krylov: PolyMatrix, kept: list[int], by: str, M: PolyMatrix) -> bool:
    """`M` holds the columns that are independent of those before them."""
    return identical(krylov[:, kept], turned(M, by)) and are_first_independent(krylov, kept)
