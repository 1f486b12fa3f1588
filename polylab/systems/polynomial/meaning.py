"""A state-space model together with what its states mean."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.matrices.residuals import mismatch
from polylab.algebra.poly import constant, monomial
from polylab.identities.basic import multiplies_to
from polylab.identities.matrix.determinants import have_proportional_determinants
from polylab.identities.systems.states import obeys_equations
from polylab.notation import printing
from polylab.notation.phrase import formula
from polylab.notation.printing import Printed
from polylab.notation.table import Displayed
from polylab.results.base import Result
from polylab.solvers.matrix.equations import null_space
from polylab.systems.equations import Equations, StateSpace
from polylab.systems.realizations.display import side_by_side


def primed(name: str, order: int) -> Printed:
    """A prime stands for the operator: a derivative, or a shift forward."""
    base = printing.symbol(name)
    primes = r"\prime" * order
    return Printed(base.text + "'" * order, f"{base.latex}^{{{primes}}}") if order else base


@dataclass(frozen=True, repr=False)
class Candidate(Displayed):
    """The signal `weights·z - L u`, which is free of the input's jumps: it equals `K x`."""

    weights: PolyMatrix
    K: PolyMatrix
    L: PolyMatrix
    _signals: tuple[Printed, ...]

    def _printed(self) -> Printed:
        inputs = self.L.shape[1]
        terms = [(entry._lead, signal) for entry, signal in zip(self.weights._rows[0], self._signals, strict=True)]
        for j, entry in enumerate(self.L._rows[0]):
            terms += [(-c, primed("u" if inputs == 1 else f"u{j + 1}", n)) for n, c in enumerate(entry._scalars)]
        return printing.total([printing.product([constant(c)._printed(), signal]) for c, signal in terms if c])


@dataclass(frozen=True, repr=False)
class StateSpaceConversion(Result):
    """`system` has the same motions as the equations that it came from, and `z = K x + L u`.

    `z` holds each inner variable and its derivatives below its column's degree in `T`; `signals` lists them as pairs
    of an index and an order.
    """

    system: StateSpace
    K: PolyMatrix
    L: PolyMatrix
    signals: tuple[tuple[int, int], ...]
    _weights: PolyMatrix
    """A left inverse of `K`: each row gives one state."""
    _names: tuple[str, ...]
    _source: Equations

    def _candidate(self, weights: PolyMatrix) -> Candidate:
        shown = tuple(primed(self._names[index], order) for index, order in self.signals)
        return Candidate(weights, weights @ self.K, weights @ self.L, shown)

    @property
    def states(self) -> tuple[Candidate, ...]:
        """Each state, in the inner variables and the input."""
        return tuple(self._candidate(self._weights[[k], :]) for k in range(self.system.order))

    @cached_property
    def candidates(self) -> tuple[Candidate, ...]:
        """What may serve as a state: each entry of `z`, then combinations that need fewer derivatives of the input."""
        rows = PolyMatrix.identity(len(self.signals))
        for degree in range(self.L.degree, -1, -1):
            lifted = rows @ self.L
            if top := [i for i, k in enumerate(lifted.row_degrees) if k == degree]:
                rows = stacked(
                    rows, null_space(lifted[top, :].leading_coefficients("rows"), "left").basis @ rows[top, :]
                )
        return tuple(self._candidate(rows[[i], :]) for i in range(rows.shape[0]))

    @property
    def residual(self) -> float:
        """The relative error with which the model's forced motions obey the equations; 0 for exact input."""
        T, U, V, W = self._source._blocks
        pencil, B, C, D = self.system._blocks
        motions = null_space(beside(pencil, -B)).basis
        x, u = motions[: self.system.order, :], motions[self.system.order :, :]
        z = self.K @ x + self.L @ u
        inner = z[[n for n, (_, order) in enumerate(self.signals) if not order], :]
        shifts = [[monomial(int(i == j), n, T._variable) for j in range(T.shape[0])] for i, n in self.signals]
        left = PolyMatrix.block(
            [[T, -U], [V, W], [PolyMatrix._of(shifts, T.shape[0]), PolyMatrix.zeros(*self.L.shape)]]
        )
        return mismatch(left, stacked(inner, u), stacked(PolyMatrix.zeros(T.shape[0], u.shape[1]), C @ x + D @ u, z))

    def verify(self) -> bool:
        """Whether all motions obey the equations, the poles are the same, and each state is what it is called."""
        source, model = self._source, self.system
        if (model.variable, model.dt) != (source.variable, getattr(source, "dt", None)) or model.is_descriptor:
            return False
        return (
            obeys_equations(source, model, self.signals, self.K, self.L)
            and have_proportional_determinants(source._blocks[0], model._blocks[0])
            and multiplies_to(self._weights, self.K, PolyMatrix.identity(model.order))
        )

    def _lines(self) -> list[Printed]:
        states: list[Any] = [formula("x_{{}} = {}", k, state) for k, state in enumerate(self.states, 1)]
        z = printing.matrix([[primed(self._names[index], order)] for index, order in self.signals], 1)
        meaning = [formula(r",\quad ".join(["{}"] * len(states)), *states)] if states else []
        return [side_by_side(self.system, {}), *meaning, formula("{} = {} x + {} u", z, self.K, self.L)]
