"""Problems about divisors, fractions, null spaces and equations of matrices."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.matrices import PolyMatrix, as_matrix
from polylab.algebra.matrices.forms import is_reduced
from polylab.algebra.matrices.polynomial import turned
from polylab.errors import NoSolution
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.matrix.answers import MatrixProblem, matrix, misshapen
from polylab.results.matrix.divisors import lines_of
from polylab.solvers.matrix.divisors import SIDES, gcld, gcrd, is_prime
from polylab.solvers.matrix.equations import null_space, solve_axbyc, solve_axybc, solve_xaybc
from polylab.solvers.matrix.exact_engine import Engine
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
            verdict = almost if given.shape[0] != given.shape[1] or given.det().degree > 0 else wrong
            return verdict("not the greatest", "That is a common {} divisor, but not the greatest.", found.side)
        for name, M in (("B", found.A), ("A", found.B)):
            if _divides(given, turned(M, by)):
                return wrong("divides only one", f"It is not a {{}} divisor of ${name}$.", found.side)
        return wrong("", "It is a {} divisor of neither. Did you work on {}?", found.side, by)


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
        self.found: Any = None
        try:
            self.found = self._SOLVERS[equation](self.A, self.B, self.C, *([minimal] if minimal else []))  # type: ignore[operator]
        except NoSolution as error:
            self.obstacle = error.reason

    @property
    def solution(self) -> str:
        return self.written(*self.found) if self.found else "none"

    def judge_none(self) -> Feedback:
        return super().judge_none() if self.found else correct("Indeed: {}.", self.obstacle)

    def _terms(self, X: PolyMatrix, Y: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
        return self.A @ X if self.equation[0] == "a" else X @ self.A, self.B @ Y if self.equation[
            2
        ] == "b" else Y @ self.B

    def judge(self, *answer: Any) -> Feedback:
        if not self.found:
            return wrong("a solution, though there is none", "That does not solve it. Can anything?")
        for name, given, ours in zip("XY", answer, self.found, strict=True):
            if feedback := misshapen(given, ours.shape, name):
                return feedback
        first, second = self._terms(*answer)
        if first + second == self.C:
            index = self.minimal == "y"
            if self.minimal and answer[index].degree > tuple(self.found)[index].degree:
                return almost(
                    "not minimal", f"That is a solution, but another has a lower degree of ${self.minimal.upper()}$."
                )
            return correct()
        if answer[0].shape == answer[1].shape and sum(self._terms(*answer[::-1])) == self.C:
            return almost("exchanged", "$X$ and $Y$ are exchanged.")
        if self.C in (first - second, second - first):
            return almost("the sign", "One of the two has the wrong sign.")
        return wrong("", "With these, the left side is ${}$.", first + second)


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

    @property
    def solution(self) -> str:
        return self.written(self.found.D, self.found.N)

    def judge(self, *answer: Any) -> Feedback:
        D, N = answer
        if feedback := misshapen(D, self.found.D.shape, "D") or misshapen(N, self.G.shape, "N"):
            return feedback
        if not D.det():
            return wrong("singular", "$D$ is singular, so it has no inverse.")
        left, right = (D.shape[0] == N.shape[0] and D @ self.G == N), (D.shape[0] == N.shape[1] and self.G @ D == N)
        F = LeftFraction(D, N) if self.side == "left" else RightFraction(N, D)
        if not (left if self.side == "left" else right):
            if left or right:
                return almost("the other side", "That is a fraction of the other side.")
            if transfer(F) == -self.G:
                return almost("the sign", "That gives $-G$.")
            return wrong("", "That fraction is ${}$.", transfer(F))
        if self.coprime and F.order > self.found.order:
            return almost(
                "not coprime", r"It equals $G$, but is not coprime: $\det D$ can have a lower degree than {}.", F.order
            )
        if self.reduced and not is_reduced(F._parts[0]):
            return almost("not reduced", "It equals $G$, but $D$ is not {}-reduced.", F._by[:-1])
        return correct()


class NullBasis(MatrixProblem, kind="null_space"):
    """Any minimal basis of the right null space of `A`, or "none"."""

    def __init__(self, A: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.A = as_matrix(A, self.vocabulary, "A").exact()
        self.basis = null_space(self.A).basis

    @property
    def solution(self) -> str:
        return str(self.basis) if self.basis else "none"

    def judge_none(self) -> Feedback:
        return super().judge_none() if self.basis else correct()

    def judge(self, *answer: Any) -> Feedback:
        (given,) = answer
        if feedback := misshapen(given, self.basis.shape):
            return feedback
        if product := self.A @ given:
            return wrong("", "$A$ times it is ${}$.", product)
        if given.rank() < given.shape[1]:
            return wrong("dependent", "The columns of a basis are independent.")
        if sum(given.column_degrees) == sum(self.basis.column_degrees):
            return correct()
        if not is_prime(given, "right"):
            return almost("not prime", "It lies in the null space, but has a zero, which can be divided out.")
        return almost("not reduced", "It is a basis, but column operations can lower its degrees.")
