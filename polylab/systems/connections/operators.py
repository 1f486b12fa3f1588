"""What `+`, `*`, `/`, `**` and indexing mean when an operand is a `System`."""

from __future__ import annotations

import numpy as np

from polylab.algebra.convert import as_fraction, is_sympy
from polylab.algebra.foreign import adopt
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import Matrix, PolyMatrix, as_matrix
from polylab.algebra.period import timed_like
from polylab.algebra.poly import as_operand, whole_exponent
from polylab.errors import DivisionByZero, InputError, LimitExceeded, WrongType
from polylab.notation.names import Vocabulary
from polylab.systems.connections.joining import inverse, parallel, series, shape_text
from polylab.systems.connections.kinds import Block, as_model, over_its_modes, repeated, shape_of
from polylab.systems.equations import StateSpace, SystemMatrix
from polylab.systems.fractions import MatrixFraction, System

HIGHEST_POWER = 100


def operand(other: object, beside: System) -> Block | None:
    """The other side of an operator as a system; `None` if it is of a kind that must handle the operator."""
    other = adopt(other)
    if isinstance(other, np.ndarray) and other.ndim == 0:
        other = other.item()
    if isinstance(other, PolyFraction | Matrix | System):
        return other
    if isinstance(other, np.ndarray | list) or getattr(other, "is_Matrix", False):
        return as_matrix(other, name="the other operand")
    if is_sympy(other):
        return as_fraction(other, Vocabulary(beside.variable), "the other operand")
    poly = as_operand(other, beside)
    return None if poly is None else fraction_of(poly, poly.denominator)


def add(left: Block, right: Block) -> Block:
    """As for matrices, only the scalar 0 can be added to a system of any shape."""
    for scalar, other in ((left, right), (right, left)):
        if isinstance(scalar, PolyFraction) and shape_of(other) != (1, 1):
            if not scalar:
                return timed_like(other, left, right)
            raise WrongType(
                f"a scalar cannot be added to a {shape_text(other)} system: multiply it by PolyMatrix.identity(n) first"
            )
    return parallel(left, right)


def multiply(left: Block, right: Block) -> Block:
    """`right` acts first. A system with one input and one output acts on each channel of the other."""
    if shape_of(left) == (1, 1):
        return _scaled(right, left, prefers_outputs=True)
    if shape_of(right) == (1, 1):
        return _scaled(left, right, prefers_outputs=False)
    return compose(left, right)


def compose(left: Block, right: Block) -> Block:
    """The product whose shapes must fit."""
    return series(right, left)


def _scaled(system: Block, scalar: Block, prefers_outputs: bool) -> Block:
    """A scalar commutes, so it goes to the side that needs fewer copies, which would only add hidden modes."""
    outputs, inputs = shape_of(system)
    at_outputs = prefers_outputs if outputs == inputs else outputs < inputs
    if at_outputs:
        return series(system, repeated(scalar, outputs, system))
    return series(repeated(scalar, inputs, system), system)


def subtract(left: Block, right: Block) -> Block:
    return add(left, -right)


def divide(left: Block, right: Block) -> Block:
    if shape_of(right) != (1, 1):
        raise WrongType(f"dividing by a {shape_text(right)} system needs a side: write G**-1 * H, or H * G**-1")
    if isinstance(right, System):
        return multiply(left, power(right, -1))
    h = over_its_modes(right)
    if not h:
        raise DivisionByZero("cannot divide a system by zero")
    # Nothing cancels in the divisor either.
    return multiply(left, fraction_of(h.denominator, h.numerator, h.dt))


def power(x: System, exponent: object) -> System:
    count = whole_exponent(exponent)
    outputs, inputs = shape_of(x)
    if outputs != inputs:
        raise InputError(f"only a square system has a power; this one is {shape_text(x)}")
    if abs(count) > HIGHEST_POWER:
        raise LimitExceeded(f"a system can be put in series with itself at most {HIGHEST_POWER} times")
    if count == 0:
        return _identity_like(x)
    base = x if count > 0 else inverse(x)
    result = base
    for _ in range(abs(count) - 1):
        result = base @ result
    return result


def _identity_like(x: System) -> System:
    unit = PolyMatrix.identity(shape_of(x)[0])._map(lambda p: p._in(x.variable))
    unit = unit if x.is_exact else unit.numeric()
    if isinstance(x, MatrixFraction):
        return timed_like(x._of(unit, unit), x)
    return timed_like(as_model(unit) if isinstance(x, StateSpace) else SystemMatrix(unit, unit, unit), x)


def select(x: System, key: object) -> System:
    """Some outputs and some inputs, with all the modes."""
    if not isinstance(key, tuple) or len(key) != 2:
        raise WrongType("a system takes two indices, an output and an input, as in G[0, 1] or G[:, 0]")
    outputs, inputs = shape_of(x)
    pattern = PolyMatrix.zeros(outputs, inputs)
    rows = list(pattern._indices(key[0], 0))
    columns = list(pattern._indices(key[1], 1))
    if rows != list(range(outputs)):
        x = PolyMatrix.identity(outputs)[rows, :] @ x
    if columns != list(range(inputs)):
        x = x @ PolyMatrix.identity(inputs)[:, columns]
    return x
