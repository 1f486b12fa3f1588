"""Brings the systems of a connection to one kind of description, with their hidden modes, and builds the result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from polylab.algebra.convert import is_polynomial, vocabulary_around
from polylab.algebra.foreign import adopt
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix, as_matrix, as_value
from polylab.algebra.period import shared_period, timed_like
from polylab.algebra.poly import Poly, generator
from polylab.errors import InputError
from polylab.steps.log import SILENT
from polylab.systems.connections.formulas import Quadruple, diagonal, side_by_side
from polylab.systems.equations import Equations, StateSpace, SystemMatrix, as_equations
from polylab.systems.floats.reading import has_constant_direct_term
from polylab.systems.fractions import LeftFraction, System
from polylab.systems.polynomial.states import to_state_space
from polylab.systems.realizations.coordinates import divide_by_pencil
from polylab.systems.realizations.realize import as_descriptor, minimal_realization, realize

Block: TypeAlias = PolyFraction | Matrix | System
"""Any system. A number or a polynomial is held as a fraction."""


def as_blocks(named: Mapping[str, object]) -> list[Block]:
    """Several arguments, by name, each as it is described. Text may use the names that the others have."""
    given = {name: adopt(x) for name, x in named.items()}
    shared_period(*given.values())
    # The entries of a large model in floats need not be read, unless there is text.
    has_text = any(isinstance(x, str | list | tuple) for x in given.values())
    vocabulary = vocabulary_around(x for x in given.values() if has_text or not isinstance(x, StateSpace))
    return [as_block(as_value(x, vocabulary, name), name) for name, x in given.items()]


def as_block(x: object, name: str) -> Block:
    """One argument as it is described."""
    value = as_value(adopt(x), name=name)
    return fraction_of(value, value.denominator) if isinstance(value, Poly) else value


def shape_of(x: Block) -> tuple[int, int]:
    return (1, 1) if isinstance(x, PolyFraction) else x.shape


def variable_of(systems: Sequence[Block]) -> str:
    """The variable that they share. A plain gain goes with any."""
    names = list(dict.fromkeys(x.variable for x in systems if not _is_gain(x)))
    if len(names) > 1:
        hint = ": sample the continuous system first" if "s" in names and {"z", "d"} & set(names) else ""
        raise InputError(f"the variables {names[0]} and {names[1]} cannot be mixed{hint}")
    names += [x.variable for x in systems if x.variable != "s"]
    return names[0] if names else "s"


def _is_gain(x: Block) -> bool:
    return x._is_static if isinstance(x, System) else all(p.degree <= 0 for p in x._polys())


def as_polynomial(x: Block) -> PolyMatrix | None:
    """The polynomial matrix that it is written as, if it has no modes at all."""
    if isinstance(x, System):
        return None
    G = as_matrix(x)
    if isinstance(G, RationalMatrix) and not all(is_polynomial(h) for row in G.tolist() for h in row):
        return None
    return PolyMatrix(G)


def as_model(x: Block) -> StateSpace:
    """A state-space model with the same modes. A transfer matrix has no hidden ones, unless it is a single entry."""
    if isinstance(x, StateSpace):
        return x
    if (direct := as_polynomial(x)) is not None:
        outputs, inputs = direct.shape
        empty = PolyMatrix.zeros
        return timed_like(StateSpace(empty(0, 0), empty(0, inputs), empty(outputs, 0), direct), x)
    if isinstance(x, SystemMatrix):
        return to_state_space(x).system
    if isinstance(x, Matrix) and x.shape != (1, 1):
        return minimal_realization(x)
    return realize(x, "observer" if isinstance(x, LeftFraction) else "controller")


def over_its_modes(x: Block) -> PolyFraction:
    """A scalar system as a fraction whose denominator has all its modes, the hidden ones too."""
    if not isinstance(x, Equations):
        return x if isinstance(x, PolyFraction) else PolyFraction(x)
    # The determinant of the system matrix is that of `T` times the transfer function.
    modes = x._blocks[0].det()
    return fraction_of(x.matrix.det() // modes._lead, modes.monic(), x.dt)


def repeated(x: Block, count: int, partner: Block) -> Block:
    """A copy of a scalar system for each of `count` channels, to be joined to `partner`."""
    if count == 1:
        return x
    if isinstance(x, Equations):
        joint = Joint([x] * count)
        return joint.result(side_by_side(joint.parts))
    h = x if isinstance(x, PolyFraction) else RationalMatrix(x)[0, 0]
    unit = PolyMatrix.identity(count)
    if isinstance(x, System) or (isinstance(partner, System) and not is_polynomial(h)):
        return timed_like(LeftFraction(unit * h.denominator, unit * h.numerator), x)
    return RationalMatrix.diagonal([h] * count)


class Joint:
    """The systems of one connection as equations of one kind: in state space if any of them is, else system matrices.

    The inner variables of the result are those of the `parts`, in their order.
    """

    def __init__(self, systems: Sequence[Block]) -> None:
        self._systems = systems
        self.variable = variable_of(systems)
        shared_period(*systems)
        self.in_state_space = any(isinstance(x, StateSpace) for x in systems)
        self.is_descriptor = any(isinstance(x, StateSpace) and x.is_descriptor for x in systems)
        self._models = [self._model(x) for x in systems] if self.in_state_space else []
        self.parts: list[Quadruple[Any]]
        if not self.in_state_space:
            self.parts = [_of_equations(x) for x in systems]
        elif _fit_arrays(self._models):
            self.parts = [Quadruple(*map(x._array, "ABCD")) for x in map(_in_floats, self._models)]
        else:
            self.parts = [Quadruple(x.A, x.B, x.C, x.D) for x in self._models]

    def _model(self, x: Block) -> StateSpace:
        """Beside an `E`, the polynomial part of a system needs states of its own."""
        return as_descriptor(SILENT, as_model(x), None) if self.is_descriptor else as_model(x)

    def equations(self, joined: Quadruple[Any]) -> SystemMatrix:
        """The system matrix with these equations. Any beyond those of the parts are algebraic."""
        A, B, C, D = joined
        T = -PolyMatrix(A)
        if self.in_state_space:
            T = T + self._E(A.shape[0]) * generator(self.variable)
        return timed_like(SystemMatrix(T, B, C, D, variable=self.variable), *self._systems)

    def _E(self, size: int) -> PolyMatrix:
        algebraic = size - sum(x.order for x in self._models)
        return diagonal([*(x.E for x in self._models), PolyMatrix.zeros(algebraic, algebraic)])

    def result(self, joined: Quadruple[Any]) -> Equations:
        """The system with these equations, of the kind that the parts have."""
        if not self.in_state_space:
            return self.equations(joined)
        A, B, C, D = joined
        E = None
        if self.is_descriptor:
            E = self._E(A.shape[0])
        elif not isinstance(A, np.ndarray):
            A, B, C, D = _without_derivatives(joined)
        return timed_like(StateSpace(A, B, C, D, E, variable=self.variable), *self._systems)


def _fit_arrays(models: Sequence[StateSpace]) -> bool:
    """Whether the connection is in floats, with constant matrices only."""
    exact = [x for x in models if x.is_exact]
    is_numeric = len(exact) < len(models) and not any(x.parameters for x in exact)
    return is_numeric and all(map(has_constant_direct_term, models))


def _in_floats(model: StateSpace) -> StateSpace:
    return model.numeric() if model.is_exact else model


def _of_equations(x: Block) -> Quadruple[PolyMatrix]:
    if (direct := as_polynomial(x)) is not None:
        outputs, inputs = direct.shape
        return Quadruple(PolyMatrix.zeros(0, 0), PolyMatrix.zeros(0, inputs), PolyMatrix.zeros(outputs, 0), direct)
    T, U, V, W = as_equations(x)._blocks
    return Quadruple(-T, U, V, W)


def _without_derivatives(system: Quadruple[PolyMatrix]) -> Quadruple[PolyMatrix]:
    """The same motions with constant `B` and `C`. An improper part leaves polynomials there, which belong in `D`."""
    A, B, C, D = system
    if B.degree > 0:
        # (sI - A)⁻¹ B(s) is the quotient plus (sI - A)⁻¹ times the remainder.
        quotient, B = divide_by_pencil(B, A)
        D = _plus_product(D, C, quotient)
    if C.degree > 0:
        quotient, remainder = divide_by_pencil(C.T, A.T)
        C = remainder.T
        D = _plus_product(D, quotient.T, B)
    return Quadruple(A, B, C, D)


def _plus_product(D: PolyMatrix, left: PolyMatrix, right: PolyMatrix) -> PolyMatrix:
    """`D + left @ right` as one product, in which terms that cancel in floats leave no round-off behind."""
    return PolyMatrix.block([[D, left]]) @ PolyMatrix.block([[PolyMatrix.identity(D.shape[1])], [right]])
