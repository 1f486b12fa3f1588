"""Problems about realizations, factors and compensators."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.matrices import RationalMatrix
from polylab.design.plants import can_be_built
from polylab.errors import InputError, NoSolution
from polylab.exercises.differences import first_wrong_entry, its_roots, where_unequal
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.matrix.answers import MatrixProblem, misshapen
from polylab.exercises.kinds.scalar.stability import region_from
from polylab.exercises.readers import PartReader, matrix, rational_matrix
from polylab.exercises.spelling.matrices import Shape, takes_any_size, two_factors
from polylab.exercises.spelling.signals import model_spelling, signals_in
from polylab.exercises.spelling.text import Spelling, key, split
from polylab.notation.layout import Passage
from polylab.notation.phrase import Phrase, joined, say
from polylab.notation.printing import counted, symbol
from polylab.solvers.stability import count_roots, is_stable
from polylab.solvers.structure import zero_polynomial
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import transfer
from polylab.systems.polynomial.factors import factorize
from polylab.systems.polynomial.matching import match_model
from polylab.systems.realizations.coordinates import is_controllable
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
        self.shapes = self._shapes(self.model.order)

    @property
    def solution(self) -> str:
        return self.written(*map(self.model._matrix, self.parts))

    def _shapes(self, order: int) -> dict[str, Shape]:
        outputs, inputs = self.G.shape
        return {"A": (order, order), "B": (order, inputs), "C": (outputs, order), "D": (outputs, inputs)}

    def shapes_of(self, texts: Mapping[str, str]) -> Mapping[str, Shape]:
        """The order is the student's own: that of the first matrix that says how large it is."""
        outputs, inputs = self.G.shape
        for name in "ABC":
            if not takes_any_size(texts[name]):
                height, width = rational_matrix(Passage.of(texts[name]), self.vocabulary).shape
                other = {"A": height, "B": inputs, "C": outputs}[name]
                return self._shapes(max(height * width // max(other, 1), 1))
        return self._shapes(inputs if "I" in texts["B"] else outputs)

    def parts_in(self, text: str) -> Mapping[str, PartReader]:
        """`D` may be given even where it is zero."""
        return dict.fromkeys("ABCD", matrix) if re.search(r"\b[Dd]\s*=", text) else self.parts

    def respell(self, text: str) -> Spelling | None:
        """Also as state equations."""
        if {"x", "y"} <= set(signals_in(text)):
            return model_spelling(text, self.G.shape, self.vocabulary)
        return super().respell(text)

    def echo(self, answer: list[Any]) -> Phrase:
        return joined([say("${} = {}$", symbol(name), M) for name, M in zip("ABCD", answer, strict=False)], ", ")

    def judge(self, *answer: Any) -> Feedback:
        # A zero D fits, whatever its shape.
        answer = (*answer[:3], *(D or D.zeros(*self.G.shape) for D in answer[3:]))
        for given, (name, shape) in zip(answer, self._shapes(answer[0].shape[0]).items(), strict=False):
            feedback = misshapen(given, shape, name)
            if feedback:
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
            if G.shape == (1, 1):
                return wrong("", "Its transfer function is ${}$. {}", G[0, 0], first_wrong_entry(G, self.G))
            return wrong("", "Its transfer function is ${}$, which is wrong{}.", G, where_unequal(G, self.G))
        if self.form and system != self.model:
            name = next(name for name in "ABCD" if system._matrix(name) != self.model._matrix(name))
            return almost(
                "another form",
                "That is a realization, but not the {} form: look again at ${}$.",
                self.form,
                symbol(name),
            )
        if not self.form and self.minimal and system.order > self.model.order:
            return almost(
                "not minimal",
                "That is a realization, but it is not {}, so it can be done with fewer than {}.",
                "observable" if is_controllable(system) else "controllable",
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
        self.shapes = {"L": self.found.left.shape, "R": self.found.right.shape}

    @property
    def solution(self) -> str:
        return self.written(*self.found)

    def respell(self, text: str) -> Spelling | None:
        """Also as the product itself."""
        *labels, value = split(text, "=")
        is_whole = len(labels) <= 1 and not any(key(label) in ("l", "r") for label in labels)
        both = two_factors(value) if is_whole else None
        return Spelling(self.written(*both)) if both else super().respell(text)

    def judge(self, *answer: Any) -> Feedback:
        L, R = answer
        if feedback := misshapen(L, self.found.left.shape, "L") or misshapen(R, self.found.right.shape, "R"):
            return feedback
        if self.A != L @ R:
            if R.shape[1] == L.shape[0] and self.A == R @ L:
                return almost("exchanged", "The product in the other order is right.")
            return wrong("", "With these, $L R = {}$, which is wrong{}.", L @ R, where_unequal(L @ R, self.A))
        if zero_polynomial(L) != zero_polynomial(self.found.left):
            return almost(
                "the zeros",
                "The product is right, but the zeros are not parted as asked: your $L$ has {}.",
                its_roots(zero_polynomial(L), "zero"),
            )
        return correct()


class Compensator(MatrixProblem, kind="model_matching"):
    """Any stable and proper `K` with `G K = H`, or "none"."""

    parts = {"": rational_matrix}
    example = "K, such as [1/(s + 1); 2]   (or: none)"

    def __init__(self, G: Any, H: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.G, self.H = transfer(self.given_system(G, "G")), transfer(self.given_system(H, "H"))
        self.shapes = {"": (self.G.shape[1], self.H.shape[1])}
        self.K: RationalMatrix | None = None
        try:
            self.K = match_model(self.G, self.H)
        except NoSolution as error:
            self.obstacle = error.reason

    @property
    def solution(self) -> str:
        return "none" if self.K is None else str(self.K)

    def judge_none(self) -> Feedback:
        if self.K is None:
            return correct("Indeed, {}.", self.obstacle)
        return wrong("none, though there is one", "There is one: $H$ keeps every bad zero of $G$, at infinity too.")

    def judge(self, *answer: Any) -> Feedback:
        (K,) = answer
        feedback = misshapen(K, self.shapes[""])
        if feedback:
            return feedback
        product = self.G @ K
        if product != self.H:
            if product == -self.H:
                return almost("the sign", "Check the sign: with it, $G K = -H$.")
            shown = product[0, 0] if product.shape == (1, 1) else product
            return wrong("", "With it, $G K = {}$, which differs from $H${}.", shown, where_unequal(product, self.H))
        entries = [h for row in RationalMatrix(K).tolist() for h in row]
        for h in entries:
            if not is_stable(h):
                poles = count_roots(h.coprime().denominator).misplaced("pole")
                return almost("unstable", "It gives $G K = H$, but it is not stable: ${}$ has {}.", h, poles)
        for h in entries:
            if not can_be_built(h):
                return almost("improper", "It gives $G K = H$, but it is not proper, as ${}$ is not.", h)
        return correct()
