"""A fraction, or a matrix of them, as a polynomial and a sum of simple terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from flint import fmpq

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.rational import over
from polylab.algebra.poly import Poly, constant
from polylab.algebra.scalars import ONE, Parametric, Scalar
from polylab.algebra.scalars.parametric import quotient
from polylab.algebra.stored import as_stored
from polylab.identities.signals import in_z, sum_error
from polylab.identities.tolerance import loose
from polylab.notation import printing
from polylab.notation.phrase import formula, printed
from polylab.notation.printing import Printed
from polylab.notation.table import Displayed
from polylab.results.base import Result, words
from polylab.results.signals.closed_form import ClosedForm, ClosedFormMatrix
from polylab.results.signals.formulas import equation, over_one_factor
from polylab.results.signals.series import Ascending

Numerator = TypeVar("Numerator", Poly, PolyMatrix)
_SAME_FACTOR = 1e-12


def _written(p: Poly) -> Printed:
    """In `d`, the tables write the lowest power first."""
    return Ascending(p, 0, "d")._printed() if p.variable == "d" else p._printed()


def _power_of(factor: Poly, power: int) -> Printed:
    return printing.power(_written(factor), power)


def _common_denominator(p: Poly) -> Poly:
    """Of the real, exact coefficients."""
    common: Scalar = ONE
    for c in p._scalars if p.is_exact and p.is_real else ():
        scaled = c * common
        common *= quotient(scaled.bottom, scaled.bottom**0) if isinstance(scaled, Parametric) else fmpq(scaled.q)
    return constant(common)


def _over(numerator: Poly, factors: Sequence[tuple[Poly, int]]) -> Printed:
    """With no fractions above the line."""
    common = _common_denominator(numerator)
    above = _written(numerator * common)
    below = printing.product([common._printed(), *(_power_of(factor, power) for factor, power in factors)])
    is_one_power = common == 1 and len(factors) == 1 and factors[0][1] > 1
    return over_one_factor(above, below) if is_one_power else printing.quotient(above, below)


@dataclass(frozen=True, repr=False)
class Factored(Displayed):
    """A fraction whose denominator is written as a product of powers."""

    numerator: Poly
    factors: tuple[tuple[Poly, int], ...]

    @property
    def denominator(self) -> Poly:
        product = constant(1)
        for factor, power in self.factors:
            product *= factor**power
        return product

    def numeric(self) -> Factored:
        return Factored(self.numerator.numeric(), tuple((factor.numeric(), power) for factor, power in self.factors))

    def _printed(self) -> Printed:
        return _over(self.numerator, self.factors) if self.factors and self.numerator else _written(self.numerator)


@dataclass(frozen=True, repr=False)
class Term(Displayed, Generic[Numerator]):
    """`numerator / factor^power`, which unpacks in that order. The factor has one root, or a pair."""

    numerator: Numerator
    factor: Poly
    power: int

    def __iter__(self) -> Iterator[Numerator | Poly | int]:
        return iter((self.numerator, self.factor, self.power))

    @property
    def fraction(self) -> PolyFraction | RationalMatrix:
        """The term as a value to compute with."""
        if isinstance(self.numerator, Poly):
            return fraction_of(self.numerator, self.factor**self.power)
        return over(self.numerator, self.factor**self.power)

    @property
    def _below(self) -> Printed:
        return _power_of(self.factor, self.power)

    @property
    def poles(self) -> Array:
        """The roots of the factor."""
        return np.sort_complex(np.roots(self.factor._array()[::-1]))

    def numeric(self) -> Term[Numerator]:
        return Term(self.numerator.numeric(), self.factor.numeric(), self.power)

    def _printed(self) -> Printed:
        if isinstance(self.numerator, Poly):
            return _over(self.numerator, [(self.factor, self.power)])
        reciprocal = _over(constant(1), [(self.factor, self.power)])
        matrix = printed(self.numerator)
        return Printed(matrix.text + reciprocal.text.removeprefix("1"), f"{matrix.latex} {reciprocal.latex}")


def stored_fraction(term: Term[Poly]) -> PolyFraction:
    """With floats as they are stored, so that forming the power rounds nothing."""
    return fraction_of(as_stored(term.numerator), as_stored(term.factor) ** term.power)


def summands(polynomial: Poly | PolyMatrix, terms: Sequence[Displayed]) -> list[Printed]:
    parts = [term._printed() for term in terms]
    return [polynomial._printed(), *parts] if polynomial or not parts else parts


def _signal_lines(response: ClosedForm | ClosedFormMatrix, entries: list[ClosedForm]) -> list[Printed]:
    if not entries:
        return []
    time = printing.symbol(entries[0]._time)
    name = formula("h[{}]" if entries[0].is_discrete else "h({})", time)
    line = equation(name, response._summands() if isinstance(response, ClosedForm) else [printed(response)])
    if any(impulse.order < 0 for entry in entries for impulse in entry.impulses):
        return [line, words("before time 0, only the pulses count")]
    return [formula(r"{} \quad ({} \geq 0)", line, time)]


@dataclass(frozen=True, repr=False)
class PartialFractions(Result):
    """`fraction` is `polynomial` plus the sum of the `terms`, and is the transform of `response`."""

    fraction: PolyFraction
    polynomial: Poly
    terms: tuple[Term[Poly], ...]
    response: ClosedForm
    _stored: PolyFraction
    """The fraction with exact coefficients. For a model in floats, they have more digits than those of `fraction`."""

    def _error(self, parts: list[PolyFraction]) -> float:
        if not self.response._is_rounded:
            return float(sum(map(in_z, parts), -in_z(self._stored)) != 0)
        poles = [pole for term in self.terms for pole in term.poles]
        if self._stored.variable == "d":
            poles = [1 / pole for pole in poles if pole]
        return sum_error(self._stored, parts, poles, self.response.is_discrete)

    @property
    def residual(self) -> float:
        """The relative error in the sum of the terms; 0 if they are exact."""
        whole = fraction_of(as_stored(self.polynomial), constant(1))
        return self._error([whole, *map(stored_fraction, self.terms)])

    def verify(self) -> bool:
        """Whether the terms add up to the fraction, and so do the transforms of the response's modes and impulses.

        In floats they must do so to a relative 1e-6.
        """
        variable = self._stored.variable
        if not self.response._suits(variable):
            return False
        # A term in z has a factor z, as in the tables.
        are_simple = all(
            term.factor.degree in (1, 2) and term.numerator.degree < term.factor.degree + (variable == "z")
            for term in self.terms
        )
        transforms = self.response._parts("z" if variable == "d" else variable)
        return are_simple and self.residual <= loose() and self._error(transforms) <= loose()

    def _lines(self) -> list[Printed]:
        total = equation(printed(self.fraction), summands(self.polynomial, self.terms))
        return [total, *_signal_lines(self.response, [self.response])]


def _is_same_factor(first: Poly, second: Poly) -> bool:
    """In floats, two entries give their common pole only to round-off."""
    if first.is_exact or first.degree != second.degree:
        return first == second
    return bool(np.allclose(first._array(), second._array(), rtol=_SAME_FACTOR, atol=0))


@dataclass(frozen=True, repr=False)
class MatrixPartialFractions(Result):
    """The partial fractions of each entry, which indexing gives. In `terms` they are gathered into residue matrices."""

    entries: tuple[tuple[PartialFractions, ...], ...]
    shape: tuple[int, int]

    def __getitem__(self, place: tuple[int, int]) -> PartialFractions:
        return self.entries[place[0]][place[1]]

    def _parameters(self) -> list[str]:
        return list(self.fraction.parameters)

    def _flat(self) -> list[PartialFractions]:
        return [entry for row in self.entries for entry in row]

    @property
    def fraction(self) -> RationalMatrix:
        """The transfer matrix."""
        return RationalMatrix._of(([entry.fraction for entry in row] for row in self.entries), self.shape[1])

    @property
    def polynomial(self) -> PolyMatrix:
        """What is left beside the terms."""
        return PolyMatrix._of(([entry.polynomial for entry in row] for row in self.entries), self.shape[1])

    @property
    def terms(self) -> tuple[Term[PolyMatrix], ...]:
        """One for each power of each factor, with a matrix for its numerator."""
        gathered: list[tuple[Poly, int, list[list[Poly]]]] = []
        for i, j in np.ndindex(self.shape):
            for term in self[i, j].terms:
                same = (rows for f, power, rows in gathered if power == term.power and _is_same_factor(f, term.factor))
                rows = next(same, None)
                if rows is None:
                    rows = PolyMatrix.zeros(*self.shape).tolist()
                    gathered.append((term.factor, term.power, rows))
                rows[i][j] += term.numerator
        return tuple(Term(PolyMatrix._of(rows, self.shape[1]), factor, power) for factor, power, rows in gathered)

    @property
    def response(self) -> ClosedFormMatrix:
        """The response of each output to an impulse at each input."""
        return ClosedFormMatrix(tuple(tuple(entry.response for entry in row) for row in self.entries), self.shape)

    @property
    def residual(self) -> float:
        """The largest among the entries."""
        return max((entry.residual for entry in self._flat()), default=0.0)

    def verify(self) -> bool:
        """Whether every entry verifies."""
        has_shape = [len(row) for row in self.entries] == [self.shape[1]] * self.shape[0]
        return has_shape and all(entry.verify() for entry in self._flat())

    def _lines(self) -> list[Printed]:
        total = equation(formula("H"), summands(self.polynomial, self.terms))
        return [total, *_signal_lines(self.response, [entry.response for entry in self._flat()])]
