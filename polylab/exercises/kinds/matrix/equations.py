"""Problems about divisors, fractions, null spaces and equations of matrices."""

from __future__ import annotations

import re
from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.matrices import PolyMatrix, as_matrix
from polylab.algebra.matrices.forms import is_reduced
from polylab.algebra.matrices.polynomial import turned
from polylab.errors import NoSolution
from polylab.exercises.differences import roots_of, where_unequal
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.matrix.answers import MatrixProblem, misshapen
from polylab.exercises.readers import matrix
from polylab.exercises.spelling.families import family_spelling
from polylab.exercises.spelling.matrices import denominator_and_numerator
from polylab.exercises.spelling.signals import left_fraction_spelling, right_fraction_spelling, signals_in
from polylab.exercises.spelling.text import Spelling, key, split
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import symbol
from polylab.results.matrix.divisors import lines_of
from polylab.solvers.matrix.divisors import SIDES, gcld, gcrd, is_prime
from polylab.solvers.matrix.equations import null_space, solve_axbyc, solve_axybc, solve_xaybc
from polylab.solvers.matrix.exact_engine import Engine
from polylab.solvers.structure import zero_polynomial
from polylab.systems.conversion import left_fraction, right_fraction
from polylab.systems.fractions import LeftFraction, RightFraction, transfer


def _divides(G: PolyMatrix, M: PolyMatrix) -> bool:
    return G.shape[0] == M.shape[0] and Engine().solve(G, M) is not None


class MatrixGcd(MatrixProblem, kind="matrix_gcd"):
    """Any greatest common divisor of `A` and `B` on this `side`, with independent columns (rows)."""

    def __init__(self, A: Any, B: Any, side: str = "left", **symbols: str) -> None:
        super().__init__(**symbols)
        check_choice(side, "side", SIDES)
        self.found = (gcld if side == "left" else gcrd)(self.given_matrix(A, "A"), self.given_matrix(B, "B"))
        self.shapes = {"": self.found.divisor.shape}

    @property
    def solution(self) -> str:
        return str(self.found.divisor)

    def judge(self, *answer: Any) -> Feedback:
        found, by = self.found, lines_of(self.found.side)
        if feedback := misshapen(answer[0], found.divisor.shape):
            return feedback
        given, greatest = turned(answer[0], by), turned(found.divisor, by)
        if _divides(given, greatest):
            if _divides(greatest, given):
                return correct()
            is_square = given.shape[0] == given.shape[1]
            verdict = wrong if is_square and given.det().degree <= 0 else almost
            remark = say(" Its determinant, ${}$, can have a higher degree.", given.det()) if is_square else ""
            return verdict(
                "not the greatest", "That is a common {} divisor, but not the greatest.{}", found.side, remark
            )
        failed = {
            name: M for name, M in (("first", found.A), ("second", found.B)) if not _divides(given, turned(M, by))
        }
        name, M = next(iter(failed.items()))
        remark = self._quotient(answer[0], name, M)
        if len(failed) == 1:
            return wrong("divides only one", "It is not a {} divisor of the {} matrix. {}", found.side, name, remark)
        return wrong("", "It is a {} divisor of neither. {} Did you work on {}?", found.side, remark, by)

    def _quotient(self, G: PolyMatrix, name: str, M: PolyMatrix) -> Phrase:
        """Why `G` does not divide `M`."""
        if G.shape[0] != G.shape[1] or not G.det():
            return say("It has rank {}, and no polynomial multiple of it is the {} matrix.", G.rank(), name)
        quotient = G.inverse() @ M if self.found.side == "left" else M @ G.inverse()
        return say("Dividing the {} matrix by it gives ${}$, which is not polynomial.", name, quotient)


class MatrixEquation(MatrixProblem, kind="matrix_equation"):
    """Any solution of the `equation` "axbyc", "xaybc" or "axybc", or "none". `minimal` asks for the least degree."""

    parts = {"X": matrix, "Y": matrix}
    example = "X = […]; Y = […]   (or: none)"
    _SOLVERS = {"axbyc": solve_axbyc, "xaybc": solve_xaybc, "axybc": solve_axybc}

    def __init__(
        self, A: Any, B: Any, C: Any, equation: str = "axbyc", minimal: str | None = None, **symbols: str
    ) -> None:
        super().__init__(**symbols)
        check_choice(equation, "equation", self._SOLVERS)
        check_choice(minimal, "minimal", (None,) if equation == "axybc" else (None, "x", "y"))
        self.A, self.B, self.C = (self.given_matrix(M, name) for M, name in zip((A, B, C), "ABC", strict=True))
        self.equation, self.minimal = equation, minimal
        height, width = self.C.shape
        self.shapes = {
            "X": (self.A.shape[1], width) if equation[0] == "a" else (height, self.A.shape[0]),
            "Y": (self.B.shape[1], width) if equation[2] == "b" else (height, self.B.shape[0]),
        }
        self.found: Any = None
        try:
            self.found = self._SOLVERS[equation](self.A, self.B, self.C, *([minimal] if minimal else []))  # type: ignore[operator]
        except NoSolution as error:
            self.obstacle = error.reason

    @property
    def solution(self) -> str:
        return self.written(*self.found) if self.found else "none"

    def respell(self, text: str) -> Spelling | None:
        return family_spelling(self, text) or super().respell(text)

    def judge_none(self) -> Feedback:
        if self.found:
            return wrong("none, though there is one", "There is one. Write the equation out, entry by entry.")
        return correct("Indeed: {}.", self.obstacle)

    def _terms(self, X: PolyMatrix, Y: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
        first = self.A @ X if self.equation[0] == "a" else X @ self.A
        second = self.B @ Y if self.equation[2] == "b" else Y @ self.B
        return first, second

    def judge(self, *answer: Any) -> Feedback:
        for given, (name, shape) in zip(answer, self.shapes.items(), strict=True):
            feedback = misshapen(given, shape, name)
            if feedback:
                return feedback
        first, second = self._terms(*answer)
        if first + second == self.C:
            index = self.minimal == "y"
            if self.minimal and answer[index].degree > tuple(self.found)[index].degree:
                return almost(
                    "not minimal",
                    "That is a solution, but its ${}$ has degree {}, and another has a lower degree.",
                    symbol(self.minimal.upper()),
                    answer[index].degree,
                )
            return correct()
        miss = say(
            "With these, the left side is ${}$, which differs from the right side{}.",
            first + second,
            where_unequal(first + second, self.C),
        )
        if not self.found:
            return wrong("a solution, though there is none", "{} Can anything solve it?", miss)
        if answer[0].shape == answer[1].shape and sum(self._terms(*answer[::-1])) == self.C:
            return almost("exchanged", "$X$ and $Y$ are exchanged.")
        if self.C in (first - second, second - first):
            return almost("the sign", "One of the two has the wrong sign. {}", miss)
        return wrong("", "{}", miss)


class FractionOf(MatrixProblem, kind="matrix_fraction"):
    """Any fraction of `G` on this `side`; by default it must be `coprime`, and on request `reduced`."""

    parts = {"D": matrix, "N": matrix}
    example = "D = […]; N = […]"

    def __init__(self, G: Any, side: str = "left", coprime: bool = True, reduced: bool = False, **symbols: str) -> None:
        super().__init__(**symbols)
        check_choice(side, "side", SIDES)
        self.G, self.side = as_matrix(G, self.vocabulary, "G").exact(), side
        self.coprime, self.reduced = coprime, reduced
        self.found: Any = (left_fraction if side == "left" else right_fraction)(self.G)
        self.shapes = {"D": self.found.D.shape, "N": self.G.shape}

    @property
    def solution(self) -> str:
        return self.written(self.found.D, self.found.N)

    def respell(self, text: str) -> Spelling | None:
        """Also as equations between signals, and as one product or quotient."""
        # `Y(s)/U(s) = …` is a label.
        is_quotient = re.match(r"[yY](\(\w\))?\s*/\s*[uU](\(\w\))?\s*=", text)
        signals = set() if is_quotient else set(signals_in(text))
        if self.side == "right" and signals & {"x", "xi"}:
            return right_fraction_spelling(text, self.G.shape, self.vocabulary)
        if "y" in signals and (self.side == "left" or self.G.shape == (1, 1)):
            return left_fraction_spelling(text, self.G.shape, self.vocabulary)
        *labels, value = split(text, "=")
        if len(labels) <= 1 and not any(key(label) in ("d", "n") for label in labels):
            parts = denominator_and_numerator(value, self.side, self.shapes["D"] == (1, 1))
            if parts:
                return Spelling(self.written(*parts))
        return super().respell(text)

    def judge(self, *answer: Any) -> Feedback:
        D, N = answer
        if feedback := misshapen(D, self.found.D.shape, "D") or misshapen(N, self.G.shape, "N"):
            return feedback
        if not D.det():
            return wrong("singular", "$D$ is singular: its rank is only {}, so it has no inverse.", D.rank())
        left, right = (D.shape[0] == N.shape[0] and D @ self.G == N), (D.shape[0] == N.shape[1] and self.G @ D == N)
        F = LeftFraction(D, N) if self.side == "left" else RightFraction(N, D)
        wanted = "the transfer function" if self.G.shape == (1, 1) else "the transfer matrix"
        if not (left if self.side == "left" else right):
            if left or right:
                return almost("the other side", "That is a fraction of the other side.")
            if transfer(F) == -self.G:
                return almost("the sign", "That gives minus {}.", wanted)
            product = "D^{-1} N" if self.side == "left" else "N D^{-1}"
            return wrong(
                "",
                f"With these, ${product} = {{}}$, which differs from {{}}{{}}.",
                transfer(F),
                wanted,
                where_unequal(transfer(F), self.G),
            )
        if self.coprime and F.order > self.found.order:
            return almost(
                "not coprime",
                r"It equals {}, but is not coprime: $\det D = {}$, and its degree can be lower.",
                wanted,
                D.det(),
            )
        if self.reduced and not is_reduced(F._parts[0]):
            return almost(
                "not reduced",
                "It equals {}, but $D$ is not {}-reduced: its leading coefficients, ${}$, are dependent.",
                wanted,
                F._by[:-1],
                D.leading_coefficients(F._by),
            )
        return correct()


class NullBasis(MatrixProblem, kind="null_space"):
    """Any minimal basis of the right null space of `A`, or "none"."""

    def __init__(self, A: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.A = as_matrix(A, self.vocabulary, "A").exact()
        self.basis = null_space(self.A).basis
        self.shapes = {"": self.basis.shape}

    @property
    def solution(self) -> str:
        return str(self.basis) if self.basis else "none"

    def judge_none(self) -> Feedback:
        if self.basis:
            return wrong("none, though there is one", "There is one, as the {} columns are dependent.", self.A.shape[1])
        return correct()

    def judge(self, *answer: Any) -> Feedback:
        (given,) = answer
        if feedback := misshapen(given, self.basis.shape):
            return feedback
        if product := self.A @ given:
            return wrong("", "The matrix times yours is ${}$, and not zero.", product)
        if given.rank() < given.shape[1]:
            return wrong("dependent", "The columns of a basis are independent, but yours have rank {}.", given.rank())
        if sum(given.column_degrees) == sum(self.basis.column_degrees):
            return correct()
        if not is_prime(given, "right"):
            return almost(
                "not prime",
                "It lies in the null space, but has a zero, which can be divided out: it loses rank at {}.",
                roots_of(zero_polynomial(given)),
            )
        return almost(
            "not reduced",
            "It is a basis, but column operations can lower its degrees, {}: "
            "its leading coefficients, ${}$, are dependent.",
            str(given.column_degrees),
            given.leading_coefficients("columns"),
        )
