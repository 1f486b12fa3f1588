"""Problems about realizations, factors and compensators."""

from __future__ import annotations

import re
from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.matrices import RationalMatrix
from polylab.errors import InputError, NoSolution
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.matrix.answers import MatrixProblem, matrix, misshapen, rational_matrix
from polylab.exercises.kinds.scalar.stability import region_from
from polylab.notation.phrase import Phrase, joined, say
from polylab.notation.printing import counted, symbol
from polylab.solvers.stability import is_stable
from polylab.solvers.structure import is_causal, is_proper, zero_polynomial
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import transfer
from polylab.systems.polynomial.factors import factorize
from polylab.systems.polynomial.matching import match_model
from polylab.systems.realizations.realize import FORMS, minimal_realization, realize


class RealizationOf(MatrixProblem, kind="realization"):
    """Any `A, B, C` for the system `of`, with `D` if it has a direct term. It must be `minimal`, or in this `form`."""

    def __init__(self, of: Any, form: str | None = None, minimal: bool = True, **symbols: str) -> None:
        super().__init__(**symbols)
        check_choice(form, "form", (None, *FORMS))
        system = self.given_system(of, "of")
        self.G, self.form, self.minimal = transfer(system), form, minimal
        self.model = realize(system, form) if form else minimal_realization(system)
        self.parts = dict.fromkeys("ABCD" if self.model.D else "ABC", matrix)
        self.example = "; ".join(f"{name} = […]" for name in self.parts)

    @property
    def solution(self) -> str:
        return self.written(*map(self.model._matrix, self.parts))

    def read(self, text: str) -> list[Any]:
        """`D` may be given even where it is zero, and a plain 0 then fits any shape."""
        answer = self.read_parts(text, dict.fromkeys("ABCD", matrix) if re.search(r"\b[Dd]\s*=", text) else self.parts)
        return [*answer[:3], *(D or D.zeros(*self.G.shape) for D in answer[3:])]

    def echo(self, answer: list[Any]) -> Phrase:
        return joined([say("${} = {}$", symbol(name), M) for name, M in zip("ABCD", answer, strict=False)], ", ")

    def judge(self, *answer: Any) -> Feedback:
        order, (outputs, inputs) = answer[0].shape[0], self.G.shape
        shapes = (order, order), (order, inputs), (outputs, order), (outputs, inputs)
        for given, shape, name in zip(answer, shapes, "ABCD", strict=False):
            if feedback := misshapen(given, shape, name):
                return feedback
        try:
            system = StateSpace(*answer, variable=self.G.variable)
        except InputError as error:
            return wrong("the shapes", "That is no state-space model: {}.", str(error))
        if (G := transfer(system)) != self.G:
            if (
                system.shape == (1, 1)
                and transfer(system._with(A=system.A, B=system.B, C=system.C[:, ::-1], D=system.D)) == self.G
            ):
                return almost("C reversed", "The entries of $C$ are in the opposite order.")
            if transfer(system._with(A=system.A.T, B=system.B, C=system.C, D=system.D)) == self.G:
                return almost("A transposed", "$A$ is transposed.")
            return wrong("", "Its transfer function is ${}$.", G)
        if self.form and system != self.model:
            return almost("another form", "That is a realization, but not the {} form.", self.form)
        if not self.form and self.minimal and system.order > self.model.order:
            return almost(
                "not minimal",
                "That is a realization, but it can be done with fewer than {}.",
                counted(system.order, "state"),
            )
        return correct()


class Factors(MatrixProblem, kind="factors"):
    """Any `L` and `R` with `L R = matrix`, where `L` has just the zeros that lie in `region`."""

    parts = {"L": matrix, "R": matrix}
    example = "L = […]; R = […]"

    def __init__(self, matrix: Any, region: Any = None, **symbols: str) -> None:
        super().__init__(**symbols)
        self.A = self.given_matrix(matrix, "matrix")
        self.found = factorize(self.A, region_from(region, self.A.variable))

    @property
    def solution(self) -> str:
        return self.written(*self.found)

    def judge(self, *answer: Any) -> Feedback:
        L, R = answer
        if feedback := misshapen(L, self.found.left.shape, "L") or misshapen(R, self.found.right.shape, "R"):
            return feedback
        if self.A != L @ R:
            if R.shape[1] == L.shape[0] and self.A == R @ L:
                return almost("exchanged", "The product in the other order is right.")
            return wrong("", "Their product is ${}$.", L @ R)
        if zero_polynomial(L) != zero_polynomial(self.found.left):
            return almost(
                "the zeros", "The product is right, but the zeros of $L$ are those of ${}$.", zero_polynomial(L)
            )
        return correct()


class Compensator(MatrixProblem, kind="model_matching"):
    """Any stable and proper `K` with `G K = H`, or "none"."""

    parts = {"": rational_matrix}
    example = "K, such as [1/(s + 1); 2]   (or: none)"

    def __init__(self, G: Any, H: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.G, self.H = transfer(self.given_system(G, "G")), transfer(self.given_system(H, "H"))
        self.K: RationalMatrix | None = None
        try:
            self.K = match_model(self.G, self.H)
        except NoSolution as error:
            self.obstacle = error.reason

    @property
    def solution(self) -> str:
        return "none" if self.K is None else str(self.K)

    def judge_none(self) -> Feedback:
        return correct("Indeed, {}.", self.obstacle) if self.K is None else super().judge_none()

    def judge(self, *answer: Any) -> Feedback:
        (K,) = answer
        if feedback := misshapen(K, (self.G.shape[1], self.H.shape[1])):
            return feedback
        if self.H != self.G @ K:
            if self.H == -self.G @ K:
                return almost("the sign", "Check the sign.")
            return wrong("", "With it, $G K = {}$.", self.G @ K)
        if not is_stable(RationalMatrix(K)):
            return almost("unstable", "It gives $G K = H$, but it is not stable.")
        if not (is_causal(K) if K.variable == "d" else is_proper(K)):
            return almost("improper", "It gives $G K = H$, but it is not proper.")
        return correct()
