"""The results of division, the extended gcd, factorization and the Diophantine equation."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from polylab.algebra import cancellation
from polylab.algebra.cancellation import add_product, agree, holds
from polylab.algebra.convert import as_poly, vocabulary_around
from polylab.algebra.kernels.approximate import envelope, sylvester_values
from polylab.algebra.poly import Poly, constant
from polylab.identities.basic import is_monic
from polylab.identities.scalar.divisibility import gcd_degree, is_gcd
from polylab.identities.tolerance import accepted, checking
from polylab.notation import printing
from polylab.notation.phrase import formula, printed
from polylab.notation.printing import Printed
from polylab.results.base import Result, named, words


@dataclass(frozen=True, repr=False)
class ExtendedGcd(Result):
    """`a·p + b·q = g` and `a·v + b·w = 0`, where `g` is the monic gcd and `a·v` the monic lcm."""

    a: Poly
    b: Poly
    g: Poly
    p: Poly
    q: Poly
    v: Poly
    w: Poly

    def __iter__(self) -> Iterator[Poly]:
        return iter((self.g, self.p, self.q, self.v, self.w))

    @property
    def lcm(self) -> Poly:
        """The least common multiple, `a·v = -b·w`."""
        return self.a * self.v

    @property
    def residual(self) -> float:
        """The relative error in the two identities; 0 for exact input."""
        first = cancellation.residual([(self.a, self.p), (self.b, self.q)], self.g)
        return max(first, cancellation.residual([(self.a, self.v), (self.b, self.w)], constant(0)))

    def verify(self) -> bool:
        """Whether both identities hold and `[p q; v w]` is unimodular, which makes the monic `g` the gcd."""
        determinant = cancellation.sum_of_products([(self.p, self.w), (-self.q, self.v)], accepted())
        return self.residual <= accepted() and determinant.degree == 0 and is_monic(self.g)

    def _lines(self) -> list[Printed]:
        return [formula(r"a p + b q = g,\quad a v + b w = 0"), *named(g=self.g, p=self.p, q=self.q, v=self.v, w=self.w)]


@dataclass(frozen=True, repr=False)
class ApproximateGcd(Result):
    """`a ≈ gcd·a_bar` and `b ≈ gcd·b_bar`. `singular_values` are the Sylvester matrix's, scaled and relative."""

    a: Poly
    b: Poly
    gcd: Poly
    a_bar: Poly
    b_bar: Poly
    singular_values: tuple[float, ...]
    _tol: float

    @property
    def residual(self) -> float:
        """The backward error: the largest relative change of a coefficient that makes both products exact."""
        errors = [0.0]
        for p, cofactor in ((self.a, self.a_bar), (self.b, self.b_bar)):
            if difference := self.gcd * cofactor - p:
                errors.append(float(max(abs(difference._array()) / envelope(p._array())[: difference.degree + 1])))
        return max(errors)

    def verify(self) -> bool:
        """Whether the backward error is within the tolerance, as it is for no divisor of higher degree."""
        with checking(self._tol):
            values = sylvester_values(self.a._array(), self.b._array())
            if len(values) != len(self.singular_values) or not np.allclose(values, self.singular_values, 1e-9, 1e-15):
                return False
            greatest = is_monic(self.gcd) and self.gcd.degree == gcd_degree(self.a, self.b)
            return greatest and self.residual <= 2 * self._tol + 1e-13

    def _lines(self) -> list[Printed]:
        cofactors = formula(r"\bar a = {},\quad \bar b = {}", self.a_bar, self.b_bar)
        return [formula(r"a \approx g \bar a,\quad b \approx g \bar b"), *named(g=self.gcd), cofactors]


@dataclass(frozen=True, repr=False)
class DiophantineSolution(Result):
    """A solution `x, y` of `a·x + b·y = c`. It unpacks as `x, y`.

    `gcd` is monic, `a = gcd·a_bar` and `b = gcd·b_bar`.
    """

    a: Poly
    b: Poly
    c: Poly
    x: Poly
    y: Poly
    gcd: Poly
    a_bar: Poly
    b_bar: Poly

    def general(self, t: Any) -> tuple[Poly, Poly]:
        """The solution `x - b_bar·t, y + a_bar·t`. Unless `a` and `b` are both zero, every solution is one of these."""
        t = as_poly(t, vocabulary_around([self.a, self.b, self.c, t]), "t")
        return add_product(self.x, -self.b_bar, t), add_product(self.y, self.a_bar, t)

    @property
    def coincide(self) -> bool:
        """Whether the solutions of minimum degree in `x` and in `y` are the same one."""
        return not self.a or not self.b or self.c.degree < self.a.degree + self.b_bar.degree

    @property
    def residual(self) -> float:
        """The relative error in the equation; 0 for exact input."""
        return cancellation.residual([(self.a, self.x), (self.b, self.y)], self.c)

    def verify(self) -> bool:
        """Whether `x, y` solves the equation, so does every member of the family, and the family leaves none out."""
        pairs = (self.a_bar, self.a), (self.b_bar, self.b)
        if not all(holds([(self.gcd, part)], whole, accepted()) for part, whole in pairs) or self.residual > accepted():
            return False
        # In floats, which divisor is the greatest depends on a `tol` that only the trace knows.
        return is_gcd(self.a, self.b, self.gcd) if self.a.is_exact else is_monic(self.gcd)

    def __iter__(self) -> Iterator[Poly]:
        return iter((self.x, self.y))

    def _lines(self) -> list[Printed]:
        lines = [formula("a x + b y = c"), *named(x=self.x, y=self.y)]
        if not self.gcd:
            return [*lines, words("every pair x, y is a solution")]
        family = []
        for name, step, minus in (("x", self.b_bar, True), ("y", self.a_bar, False)):
            term = printing.product([step._printed(), Printed("t", "t", negative=minus)])
            family.append(printing.total([Printed(name, name), term] if step else [Printed(name, name)]))
        return [*lines, formula(r"\text{all solutions: }{},\quad {}", *family)]


def _is_prime_factor(factor: Poly) -> bool:
    if factor.degree < 1 or not is_monic(factor):
        return False
    return not factor._is_rational() or [count for _, count in factor._raw.factor()[1]] == [1]


@dataclass(frozen=True, repr=False)
class Factorization(Result):
    """`polynomial` is `constant` times the monic `factors`, each given with its multiplicity."""

    polynomial: Poly
    constant: Any
    factors: tuple[tuple[Poly, int], ...]

    def verify(self) -> bool:
        """Whether the factors are monic, multiply back to the polynomial, and if rational are irreducible."""
        if not all(count > 0 and _is_prime_factor(factor) for factor, count in self.factors):
            return False
        product = self.polynomial._like([self.polynomial._lead])
        for factor, multiplicity in self.factors:
            product *= factor**multiplicity
        return product._lead == (product * 0 + self.constant)._lead and agree(product, self.polynomial)

    def _lines(self) -> list[Printed]:
        powers = [printing.power(printed(factor), multiplicity) for factor, multiplicity in self.factors]
        product = printing.product([constant(self.polynomial._lead)._printed(), *powers])
        return [formula("{} = {}", self.polynomial, product)]
