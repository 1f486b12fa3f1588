"""State-space models, and how one is made from another."""

from __future__ import annotations

from typing import Protocol

from polylab.algebra.matrices import PolyMatrix
from polylab.identities.matrix.determinants import have_proportional_determinants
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
