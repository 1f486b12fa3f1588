"""Spectral factors, and controllers for several channels."""

from __future__ import annotations

from typing import Any

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix
from polylab.algebra.scalars import print_scalar
from polylab.design.loops import is_internally_stable, loop_functions
from polylab.design.optimal.spectral import spectral_factor
from polylab.design.plants import can_be_built, integrator, unit
from polylab.errors import InputError
from polylab.exercises.differences import value_at
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.matrix.answers import MatrixProblem, misshapen
from polylab.exercises.kinds.values import proportional
from polylab.exercises.problem import Problem
from polylab.exercises.readers import fraction, rational_matrix
from polylab.exercises.spelling.chains import chains
from polylab.exercises.spelling.matrices import fitted
from polylab.exercises.spelling.text import Spelling, key
from polylab.exercises.spelling.typeset import typeset_matrix
from polylab.notation import printing
from polylab.notation.layout import Passage
from polylab.notation.phrase import formula, printed, say
from polylab.notation.printing import Printed, symbol
from polylab.solvers.matrix.divisors import gcld
from polylab.solvers.stability import count_roots, is_stable
from polylab.systems.fractions import transfer


def _mirror_product(f: PolyFraction, variable: str) -> tuple[PolyFraction, Printed]:
    """`f(s) f(-s)`, or in discrete time `f(z) f(1/z)`, and that equation as a formula."""
    x = unit(variable)
    is_sampled = variable in ("z", "d")
    product = (f * f(1 / x if is_sampled else -x)).coprime()
    shown = printed(product)
    shift = product.denominator.degree
    if is_sampled and product.denominator == x**shift:
        # With negative powers, the symmetry of the coefficients shows.
        powers = reversed(list(enumerate(product.numerator._scalars, -shift)))
        terms = [printing.product([print_scalar(c), printing.power(symbol(variable), n)]) for n, c in powers if c]
        shown = printing.total(terms)
    template = "f({}) f(1/{}) = {}" if is_sampled else "f({}) f(-{}) = {}"
    return product, formula(template, symbol(variable), symbol(variable), shown)


class SpectralFactor(Problem, kind="spectral_factor"):
    """The stable polynomial `f` of least degree with `f f* = p`, with either sign."""

    parts = {"": fraction}
    example = "a stable polynomial of least degree"

    def __init__(self, p: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.f = spectral_factor(self.given_fraction(p, "p"))
        if not self.f.is_exact:
            raise InputError("the spectral factor must be rational, so that it can be typed")

    @property
    def solution(self) -> str:
        return str(self.f)

    def judge(self, *answer: Any) -> Feedback:
        given = PolyFraction(answer[0]).coprime()
        if given in (self.f, -self.f):
            return correct()
        variable = self.vocabulary.variable or "s"
        product, equation = _mirror_product(given, variable)
        has_the_product = product == _mirror_product(PolyFraction(self.f), variable)[0]
        f = given.numerator
        if given.denominator.degree > 0:
            wanted = say("But $f$ must be a polynomial in {}, of least degree, and yours is a fraction.", variable)
            if has_the_product:
                return almost("a fraction for a polynomial", "The product is right. {}", wanted)
            return wrong("a fraction for a polynomial", "With it, ${}$. {}", equation, wanted)
        if proportional(f, self.f):
            return almost(
                "the gain", "The roots are right, but ${}$. Compare one coefficient, to find the gain.", equation
            )
        if not has_the_product:
            return wrong("", "With it, ${}$, which is not the product asked for.", equation)
        count = count_roots(f)
        if not count.is_stable and f.degree == self.f.degree:
            return almost(
                "not stable", "The product is right, but this factor is not stable: it has {}.", count.misplaced()
            )
        return almost(
            "the degree",
            "The product is right, but $f$ must be the stable polynomial of least degree, and yours has degree {}.",
            f.degree,
        )


class MatrixController(MatrixProblem, kind="matrix_controller"):
    """Any proper `K` that stabilizes `plant` internally; with `integral`, one that leaves no error after steps."""

    parts = {"": rational_matrix}
    example = "K, such as [1 + 1/s, 0; 0, 2]"
    may_add = True

    def __init__(self, plant: Any, witness: Any, integral: bool = False, **symbols: str) -> None:
        super().__init__(**symbols)
        self.plant, self.witness = (transfer(self.given_system(x, "plant")) for x in (plant, witness))
        self.integral = integral
        self.is_open = not integral
        self.shapes = {"": self.plant.shape[::-1]}

    @property
    def solution(self) -> str:
        return str(self.witness)

    def respell(self, text: str) -> Spelling | None:
        """Also in parts: `X = …, Y = …` for `X^-1 Y`, and `Kp = …, Ki = …` for `Kp + Ki/s`."""
        found = {key(chain[0]): chain[-1].removeprefix("≈").strip() for chain in chains(text) if len(chain) == 2}
        inputs, outputs = self.shapes[""]
        if set(found) == {"x", "y"}:
            shapes = {"X": (inputs, inputs), "Y": (inputs, outputs)}
            texts = {
                name: self.times_identity(fitted(found[name.lower()], shape), shape) for name, shape in shapes.items()
            }
            X, Y = (rational_matrix(Passage.of(part), self.vocabulary) for part in texts.values())
            shown = say(
                "$X^{-1} Y$ with $X = {}$, $Y = {}$", *(typeset_matrix(x, self.vocabulary) for x in texts.values())
            )
            flaw = misshapen(X, shapes["X"], "X") or misshapen(Y, shapes["Y"], "Y")
            if flaw:
                return Spelling("", shown, flaw)
            return Spelling(str(X.inverse() @ Y), shown, self._hidden_mode(X, Y))
        if len(found) > 1 and set(found) <= {"kp", "ki", "kd"} and self.plant.variable == "s":
            weights = {"kp": "", "ki": "/s", "kd": "*s"}
            shape = self.shapes[""]
            terms = [
                f"({self.times_identity(fitted(value, shape), shape)}){weights[name]}" for name, value in found.items()
            ]
            return Spelling(" + ".join(terms))
        return super().respell(text)

    def is_as_stable(self, given: list[Any], right: list[Any]) -> bool:
        """It is the roots of the loop that count."""
        K = RationalMatrix(given[0])
        is_well_posed = bool((RationalMatrix.identity(K.shape[1]) + self.plant @ K).det())
        return is_well_posed and is_internally_stable(self.plant, K)

    @staticmethod
    def _hidden_mode(X: Matrix, Y: Matrix) -> Feedback | None:
        """What `X^-1 Y` no longer shows, although it would be a root of the loop."""
        if not isinstance(X, PolyMatrix) or not isinstance(Y, PolyMatrix):
            return wrong("a fraction for a polynomial", "$X$ and $Y$ must be polynomial.")
        shared = gcld(X, Y).divisor.det()
        if is_stable(shared):
            return None
        return wrong(
            "a bad cancellation",
            "$X$ and $Y$ share a left factor with the determinant ${}$, which is not stable.",
            shared,
        )

    def judge(self, *answer: Any) -> Feedback:
        K = RationalMatrix(answer[0])
        if feedback := misshapen(K, self.plant.shape[::-1]):
            return feedback
        if not K.is_real or not can_be_built(K):
            culprit = next(h for row in K.tolist() for h in row if not h.is_real or not can_be_built(h))
            return wrong(
                "improper", "A controller is proper and has real coefficients, but yours has the entry ${}$.", culprit
            )
        difference = RationalMatrix.identity(K.shape[1]) + self.plant @ K
        if not difference.det():
            return wrong("ill-posed", "With it, $I + G K = {}$, which is singular.", difference)
        loop = loop_functions(self.plant, K)
        if not is_internally_stable(self.plant, K):
            count = count_roots(loop.characteristic)
            fault = "a root at infinity" if count.is_stable else count.misplaced()
            return wrong(
                "unstable",
                "The loop is not internally stable. Its polynomial is ${}$, and it has {}.",
                loop.characteristic,
                fault,
            )
        step, entries = integrator(self.plant.variable), RationalMatrix(loop.sensitivity).tolist()
        if self.integral and any(h.numerator % step for row in entries for h in row):
            at_rest = 1 if self.plant.variable in ("z", "d") else 0
            errors = RationalMatrix(loop.sensitivity)._entrywise(lambda h: value_at(h, at_rest))
            return almost(
                "no integrator", "The loop is stable, but unit steps leave the errors ${}$, a column for each.", errors
            )
        return correct("The loop's polynomial is ${}$.", loop.characteristic)
