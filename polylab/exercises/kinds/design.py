"""Spectral factors, and controllers for several channels."""

from __future__ import annotations

from typing import Any

from polylab.algebra.matrices import RationalMatrix
from polylab.design.loops import is_internally_stable, loop_functions
from polylab.design.optimal.spectral import mirror, spectral_factor
from polylab.design.plants import can_be_built, integrator
from polylab.errors import InputError
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.matrix.answers import MatrixProblem, misshapen, rational_matrix
from polylab.exercises.kinds.values import proportional
from polylab.exercises.problem import Problem
from polylab.systems.fractions import transfer
from polylab.systems.responses import is_discrete


class SpectralFactor(Problem, kind="spectral_factor"):
    """The stable `f` with `f f* = p`, with either sign."""

    def __init__(self, p: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.f = spectral_factor(self.given_fraction(p, "p"))
        if not self.f.is_exact:
            raise InputError("the spectral factor must be rational, so that it can be typed")

    @property
    def solution(self) -> str:
        return str(self.f)

    def judge(self, *answer: Any) -> Feedback:
        (f,) = answer
        if f in (self.f, -self.f):
            return correct()
        if proportional(f, self.f):
            return almost("the gain", "The roots are right. Now compare one coefficient, to find the gain.")
        theirs, ours = (x * mirror(x, x.degree if is_discrete(self.f) else None) for x in (f, self.f))
        if theirs == ours:
            return almost("not stable", "The product is right, but this factor is not stable.")
        return wrong("", "With it, $f f^* = {}$.", theirs)


class MatrixController(MatrixProblem, kind="matrix_controller"):
    """Any proper `K` that stabilizes `plant` internally; with `integral`, one that leaves no error after steps."""

    parts = {"": rational_matrix}
    example = "K, such as [1 + 1/s, 0; 0, 2]"

    def __init__(self, plant: Any, witness: Any, integral: bool = False, **symbols: str) -> None:
        super().__init__(**symbols)
        self.plant, self.witness = (transfer(self.given_system(x, "plant")) for x in (plant, witness))
        self.integral = integral

    @property
    def solution(self) -> str:
        return str(self.witness)

    def judge(self, *answer: Any) -> Feedback:
        K = RationalMatrix(answer[0])
        if feedback := misshapen(K, self.plant.shape[::-1]):
            return feedback
        if not K.is_real or not can_be_built(K):
            return wrong("improper", "A controller is proper, and has real coefficients.")
        if not (RationalMatrix.identity(K.shape[1]) + self.plant @ K).det():
            return wrong("ill-posed", "With it, $I + G K$ is singular.")
        loop = loop_functions(self.plant, K)
        if not is_internally_stable(self.plant, K):
            return wrong("unstable", "The loop is not internally stable. Its polynomial is ${}$.", loop.characteristic)
        step, entries = integrator(self.plant.variable), RationalMatrix(loop.sensitivity).tolist()
        if self.integral and any(h.numerator % step for row in entries for h in row):
            return almost("no integrator", "The loop is stable, but a step leaves an error.")
        return correct("The loop's polynomial is ${}$.", loop.characteristic)
