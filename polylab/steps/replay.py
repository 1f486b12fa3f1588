"""The operations of an exact trace, done again in floats with multipliers computed from the rounded entries."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import turned
from polylab.algebra.poly import constant
from polylab.steps.operations import AddMultiple, Operation, Scale
from polylab.steps.trace import Step, Trace


class Pair(NamedTuple):
    step: Step
    rounded: PolyMatrix

    @property
    def misfit(self) -> tuple[int, int] | None:
        """The first entry whose degree differs between the two runs."""
        exact, (height, width) = self.step.state, self.rounded.shape
        return next(
            ((i, j) for i in range(height) for j in range(width) if exact[i, j].degree != self.rounded[i, j].degree),
            None,
        )

    @property
    def error(self) -> float:
        """The largest error of an entry, beside that entry or, if it should be zero, beside the matrix."""
        exact = self.step.state.numeric()
        largest = np.abs(exact._cube()).max(initial=0) or 1.0
        pairs = zip(exact._polys(), self.rounded._polys(), strict=True)
        return float(
            max(
                (
                    np.abs((y - x)._array()).max() / (np.abs(x._array()).max() if x else largest)
                    for x, y in pairs
                    if x != y
                ),
                default=0,
            )
        )


def _recomputed(operation: Operation, exact: PolyMatrix, rounded: PolyMatrix, tol: float) -> Operation:
    """A quotient or a reciprocal of entries is taken from the rounded ones; any other number is just rounded."""
    rows = list(zip(turned(exact, operation.by)._rows, turned(rounded, operation.by)._rows, strict=True))
    if isinstance(operation, AddMultiple):
        i, j = operation.target, operation.source
        found = (-(y[i] // y[j]) for x, y in rows if x[j] and -(x[i] // x[j]) == operation.multiplier)
        return replace(operation, multiplier=next(found, operation.multiplier.numeric()), tol=tol)
    if isinstance(operation, Scale):
        k = operation.target
        found = (constant(1 / y[k]._lead) for x, y in rows if x[k]._lead * operation.factor._lead == 1)
        return replace(operation, factor=next(found, operation.factor.numeric()))
    return operation


def replay(trace: Trace, tol: float) -> Iterator[Pair]:
    """The first run of operations in a trace, up to the step at which a degree goes wrong."""
    steps = [step for _, step, _ in trace.walk()]
    if not (start := next((n for n, step in enumerate(steps) if step.operation), 0)):
        return
    yield (pair := Pair(steps[start - 1], steps[start - 1].state.numeric()))
    for step in steps[start:]:
        if (
            pair.misfit
            or not isinstance(step.state, PolyMatrix)
            or (not step.operation and step.state != pair.step.state)
        ):
            return
        if step.operation:
            yield (
                pair := Pair(step, _recomputed(step.operation, pair.step.state, pair.rounded, tol).apply(pair.rounded))
            )
