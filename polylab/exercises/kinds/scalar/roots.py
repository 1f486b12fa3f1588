"""From a polynomial to its roots or values, and back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any

from polylab.algebra.construction import interpolate, with_roots
from polylab.algebra.convert import as_numbers, check_choice
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly, constant
from polylab.algebra.scalars import conjugate, to_exact
from polylab.errors import InputError
from polylab.exercises.boundary import has_roots_alike
from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.kinds.values import CLOSE, proportional
from polylab.exercises.nearness import is_close
from polylab.exercises.problem import Problem, numbers
from polylab.notation.phrase import Phrase, say
from polylab.solvers.scalar.factors import factor
from polylab.solvers.structure import pole_polynomial, zero_polynomial
from polylab.systems.equations import Equations, as_equations
from polylab.systems.fractions import transfer
from polylab.systems.polynomial.parts import decoupling

_POLYNOMIALS: dict[str, Callable[[Any], Poly]] = {
    "zeros": zero_polynomial,
    "poles": pole_polynomial,
    "transmission": lambda x: zero_polynomial(transfer(x)),
    "input decoupling": lambda x: decoupling(x).input,
    "output decoupling": lambda x: decoupling(x).output,
}
_DEFINITIONS = {
    "zeros": "look for a point at which it vanishes, or loses rank",
    "poles": "look for a point at which the denominator vanishes, or loses rank",
    "hidden": "numerator and denominator share a factor",
    "transmission": "look for a point at which the transfer matrix loses rank",
    "input decoupling": "T and U are not left coprime",
    "output decoupling": "T and V are not right coprime",
}


class Roots(Problem, kind="roots"):
    """The poles of the system `of`, or its zeros of the kind `which`, with multiplicity."""

    parts = {"": numbers}
    example = "numbers with commas between them, such as -1, -2 ± 3i   (or: none)"

    def __init__(self, of: Any, which: str = "zeros", **symbols: str) -> None:
        super().__init__(**symbols)
        check_choice(which, "which", ("hidden", *_POLYNOMIALS))
        self.system = self.given_system(of, "of")
        self.which = which
        is_fraction = isinstance(self.system, PolyFraction)
        self.hidden = cofactors(*self.system._polys()).gcd if is_fraction else constant(1)
        self.p = self.hidden if which == "hidden" else _POLYNOMIALS[which](self.system)
        if not self.p:
            raise InputError("every number is a root of the zero polynomial")
        pieces = factor(self.p, "complex").factors
        self.roots = [-constant(piece._at(0)) for piece, count in pieces for _ in range(count)]
        self._is_rational = all(root.is_exact for root in self.roots)

    @property
    def solution(self) -> str:
        return ", ".join(map(str, self.roots)) or "none"

    def judge_none(self) -> Feedback:
        if self.p.degree == 0:
            return correct()
        return wrong("none, though there is one", "There is at least one: {}.", _DEFINITIONS[self.which])

    def is_as_stable(self, given: list[Any], right: list[Any]) -> bool:
        return has_roots_alike(with_roots([root._at(0) for root in given[0]], self.p.variable), self.p)

    def _why_not(self, root: Poly) -> Phrase:
        """What the system does at a point that is not one of those asked for."""
        system = self.system
        point = root._at(0)
        if isinstance(system, Poly):
            return say("The polynomial whose roots are wanted is ${}$ there, and not 0.", system(root))
        if self.which == "hidden" and isinstance(system, PolyFraction):
            return say("There the numerator is ${}$, and the denominator ${}$.", *(p(root) for p in system._polys()))
        if self.which.endswith("decoupling"):
            T, U, V, _ = as_equations(system)._blocks
            is_input = self.which.startswith("input")
            both = PolyMatrix.block([[T, U]] if is_input else [[T], [V]])
            words = "$T$ beside $U$" if is_input else "$T$ above $V$"
            return say(f"There {words} is ${{}}$, which has full rank.", both(root))
        if isinstance(system, Equations) and self.which != "transmission":
            M = system._blocks[0] if self.which == "poles" else system.matrix
            return say(
                "There {} is ${}$, which has lost no rank.",
                say("$T$" if self.which == "poles" else "the system matrix"),
                M(root),
            )
        G = transfer(system)
        if not pole_polynomial(G)._value_at(point):
            return say("It is a pole.")
        value = RationalMatrix(G)._entrywise(lambda h: constant(h._value_at(point)))
        if G.shape == (1, 1):
            return say(
                "The value there is ${}$, which is {}.", value[0, 0], "finite" if self.which == "poles" else "not 0"
            )
        return say(
            "There the matrix is ${}$, which {}.", value, "is finite" if self.which == "poles" else "has lost no rank"
        )

    def judge(self, *answer: Any) -> Feedback:
        roots = [root._at(0) for root in answer[0]]
        if len(roots) > self.p.degree + self.hidden.degree + 2:
            return wrong("too many", "There are not as many as {}.", len(roots))
        if not self._is_rational and Counter(answer[0]) == Counter(root.exact() for root in self.roots):
            return correct()
        given = with_roots(roots, self.p.variable)
        if proportional(given, self.p):
            return correct()
        if proportional(with_roots([-root for root in roots], self.p.variable), self.p):
            stray = next((root for root in roots if self.p._value_at(root)), roots[0])
            needed = with_roots([stray], self.p.variable)
            return almost(
                "the sign", "The signs are wrong: a root at ${}$ would need the factor ${}$.", constant(stray), needed
            )
        for root in roots:
            if self.p._value_at(root) and not any(
                is_close([constant(root)], [x.exact()], CLOSE) for x in self.roots if not x.is_exact
            ):
                if self.which != "hidden" and not self.hidden._value_at(root):
                    return almost("not cancelled", "${}$ cancels between numerator and denominator.", constant(root))
                return wrong("", "${}$ is not one of them. {}", constant(root), self._why_not(constant(root)))
        if not self._is_rational:
            return almost(
                "irrational", "Those are near some of them. They are irrational: give all, with sqrt or to more digits."
            )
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
            missed = next((root for root in self.roots if given._value_at(root)), self.roots[0])
            needed = with_roots([missed], self.p.variable)
            return almost(
                "the sign", "The signs are wrong: the root ${}$ belongs to the factor ${}$.", constant(missed), needed
            )
        for root in self.roots:
            if given._value_at(root):
                return wrong("", "At ${}$ it is ${}$, not 0.", constant(root), constant(given._value_at(root)))
        if not given.is_real:
            return almost("complex", "The coefficients are not real: a complex root needs its conjugate beside it.")
        if given % self.p:
            return almost("the multiplicity", "A repeated root needs a repeated factor.")
        return (
            correct()
            if proportional(given, self.p)
            else almost("the degree", "It has the roots, but a degree lower than {} will do.", given.degree)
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
            return almost(
                "the degree",
                "It passes through the points, but its degree is {}, and should be {}.",
                given.degree,
                self.p.degree,
            )
        return correct()
