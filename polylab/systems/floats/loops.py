"""The modes of a feedback loop in floats, from the models of its two parts."""

from __future__ import annotations

from flint import fmpq_mat, fmpq_poly

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.sampling import is_clearly_regular
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.value import Value
from polylab.exact.models import Model, block_diagonal
from polylab.numeric.judge import Judge
from polylab.precise.balls import to_array
from polylab.precise.shaken import Shaken
from polylab.systems.floats.reading import is_precise, shaken_model, shortened_model
from polylab.systems.floats.structure import minimal_part
from polylab.systems.fractions import RightFraction


def _model(x: Value, judge: Judge, seed: int) -> Shaken[Model] | None:
    """A model or a fraction keeps its hidden modes, and a transfer matrix has none. `None` unless it is proper."""
    if isinstance(x, PolyFraction):
        x = RightFraction(x.numerator, x.denominator)
    elif isinstance(x, PolyMatrix):
        x = RationalMatrix(x)
    if not is_precise(x):
        return None
    model = (
        minimal_part(x, judge, seed).split.part
        if isinstance(x, RationalMatrix)
        else shaken_model(x, judge.tol, seed).model
    )
    return None if any(p.degree() > 0 for row in model.stored.D for p in row) else model


def _direct_terms(plant: Model, controller: Model) -> tuple[fmpq_mat, fmpq_mat]:
    """The inputs `u` of plant and controller are `W y` of their outputs `y = C x + D u`. Gives `I - W D`, and `W`."""
    inputs, size = plant.inputs, plant.inputs + plant.outputs
    W = fmpq_mat(size, size)
    for j in range(inputs):
        W[j, plant.outputs + j] = 1
    for i in range(plant.outputs):
        W[inputs + i, i] = -1
    identity = fmpq_mat(size, size, [int(i == j) for i in range(size) for j in range(size)])
    return identity - W * block_diagonal([plant.direct, controller.direct]), W


def _closed(plant: Model, controller: Model) -> fmpq_poly:
    A, B, C = (block_diagonal(pair) for pair in zip(plant[:3], controller[:3], strict=True))
    feedthrough, W = _direct_terms(plant, controller)
    closed = Model(A + B * feedthrough.solve(W * C), B, C, [])
    return (shortened_model(closed) if any(plant.direct.entries()) else closed).A.charpoly()


def loop_polynomial(plant: Value, controller: Value, tol: float | None) -> Shaken[fmpq_poly] | None:
    """The polynomial of all modes in negative feedback; `None` unless both are proper and the loop is well-posed."""
    judge = Judge(tol)
    G = _model(plant, judge, seed=0)
    K = _model(controller, judge, seed=1)
    if G is None or K is None or not is_clearly_regular(to_array(_direct_terms(G.stored, K.stored)[0])):
        return None
    return G.join(K, _closed)
