"""From a polynomial to its roots or values, and back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any

from polylab.algebra.construction import interpolate, with_roots
from polylab.algebra.convert import as_numbers, check_choice
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, constant
from polylab.algebra.scalars import conjugate, to_exact
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.values import proportional
from polylab.exercises.problem import Problem, numbers
from polylab.solvers.scalar.factors import factor
from polylab.solvers.structure import pole_polynomial, zero_polynomial
from polylab.systems.fractions import transfer
from polylab.systems.polynomial.parts import decoupling

_POLYNOMIALS: dict[str, Callable[[Any], Poly]] = {
    "zeros": zero_polynomial,
    "poles": pole_polynomial,
    "transmission": lambda x: zero_polynomial(transfer(x)),
    "input decoupling": lambda x: decoupling(x).input,
    "output decoupling": lambda x: decoupling(x).output,
}


class Roots(Problem, kind="roots"):
    """The poles of the system `of`, or its zeros of the kind `which`, with multiplicity. They must be rational."""

    parts = {"": numbers}
    example = "numbers with commas between them, such as -1, -2 ± 3i   (or: none)"

    def __init__(self, of: Any, which: str = "zeros", **symbols: str) -> None:
        super().__init__(**symbols)
        check_choice(which, "which", ("hidden", *_POLYNOMIALS))
        value, self.which = self.given_system(of, "of"), which
        self.hidden = (
            cofactors(value.numerator, value.denominator).gcd if isinstance(value, PolyFraction) else constant(1)
        )
        self.p = self.hidden if which == "hidden" else _POLYNOMIALS[which](value)

    @property
    def solution(self) -> str:
        pieces = factor(self.p, "complex").factors
        return ", ".join(str(-constant(piece._at(0))) for piece, count in pieces for _ in range(count)) or "none"

    def judge_none(self) -> Feedback:
        return correct() if self.p.degree == 0 else super().judge_none()

    def judge(self, *answer: Any) -> Feedback:
        roots = [root._at(0) for root in answer[0]]
        if len(roots) > self.p.degree + self.hidden.degree + 2:
            return wrong("too many", "There are not that many.")
        given = with_roots(roots, self.p.variable)
        if proportional(given, self.p):
            return correct()
        if proportional(with_roots([-root for root in roots], self.p.variable), self.p):
            return almost("the sign", "The signs are wrong: the factor $s + 1$ has the root $-1$.")
        for root in roots:
            if self.p._value_at(root):
                if self.which != "hidden" and not self.hidden._value_at(root):
                    return almost("not cancelled", "${}$ cancels between numerator and denominator.", constant(root))
                return wrong("", "${}$ is not one of them.", constant(root))
        if (given ** max(self.p.degree, 1)) % self.p:
            return almost("one is missing", "Those are right, but there are more.")
        return almost("the multiplicity", "Those are the places. List each as often as its multiplicity.")


class WithRoots(Problem, kind="with_roots"):
    """Any real polynomial of least degree that has these `roots`."""

    def __init__(self, roots: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.roots = [to_exact(root) for root in as_numbers(roots, "roots")]
        every = Counter(self.roots) | Counter(map(conjugate, self.roots))
        self.p = with_roots(list(every.elements()), self.vocabulary.variable)

    @property
    def solution(self) -> str:
        return str(self.p)

    def judge(self, *answer: Any) -> Feedback:
        (given,) = answer
        if not given:
            return wrong("zero", "The zero polynomial does not count.")
        if proportional(given, self.p(-self.p._like([0, 1]))) and not proportional(given, self.p):
            return almost("the sign", "The signs are wrong: the root $-1$ belongs to the factor $s + 1$.")
        for root in self.roots:
            if given._value_at(root):
                return wrong("", "It is not zero at ${}$.", constant(root))
        if not given.is_real:
            return almost("complex", "The coefficients are not real: a complex root needs its conjugate beside it.")
        if given % self.p:
            return almost("the multiplicity", "A repeated root needs a repeated factor.")
        return (
            correct()
            if proportional(given, self.p)
            else almost("the degree", "It has the roots, but a lower degree will do.")
        )


class Interpolation(Problem, kind="interpolation"):
    """The polynomial of least degree with these `values` at these `points`; with `degree`, any of just that degree."""

    def __init__(self, points: Any, values: Any, degree: int | None = None, **symbols: str) -> None:
        super().__init__(**symbols)
        self.points, self.values = ([to_exact(x) for x in as_numbers(given, "numbers")] for given in (points, values))
        self.p: Poly = interpolate(self.points, self.values, self.vocabulary.variable)
        if degree is not None:
            self.p += with_roots(self.points + [0] * (degree - len(self.points)), self.vocabulary.variable)

    @property
    def solution(self) -> str:
        return str(self.p)

    def judge(self, *answer: Any) -> Feedback:
        (given,) = answer
        for point, value in zip(self.points, self.values, strict=True):
            if (found := given._value_at(point)) != value:
                return wrong("", "At ${}$ it is ${}$, not ${}$.", *map(constant, (point, found, value)))
        if given.degree != self.p.degree:
            return almost("the degree", "It passes through the points, but its degree should be {}.", self.p.degree)
        return correct()
