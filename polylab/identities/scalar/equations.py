"""Long division on paper, the Sylvester matrix, and the equation `a x + b y = c`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly, constant, monomial
from polylab.algebra.scalars import Scalar
from polylab.algebra.value import shared_variable
from polylab.identities.basic import ONE, agrees, identical, sums_to
from polylab.identities.scalar.divisibility import gcd_degree, is_gcd
from polylab.notation.table import Table

Unknowns = tuple[tuple[str, int], ...]
"""Each is the coefficient of a power in "x" or in "y"."""


class LinearSystem(Protocol):
    """`unknowns · matrix = target`."""

    @property
    def unknowns(self) -> Unknowns: ...
    @property
    def matrix(self) -> PolyMatrix: ...
    @property
    def target(self) -> PolyMatrix: ...


def _added_up(row: Sequence[Poly | None]) -> Poly:
    """A row of a division, in which each cell holds the term of its column's power."""
    terms = [(power, cell) for power, cell in enumerate(reversed(row)) if cell]
    if any(cell != monomial(cell._lead, power, cell._variable) for power, cell in terms):
        raise ValueError("a term stands in the wrong column")
    return sum((cell for _, cell in terms), constant(0))


def is_division_layout(a: Poly, b: Poly, rounds: int, table: Table) -> bool:
    """Under `a`, each round has a term times `b`, and then what that leaves, which has a lower degree."""
    rows = [_added_up(row) for row in table.rows]
    if len(rows) != 2 * rounds + 1 or not agrees(a, rows[0]):
        return False
    for before, product, left in zip(rows[::2], rows[1::2], rows[2::2], strict=False):
        term = monomial(before._lead / b._lead, before.degree - b.degree, before._variable)
        if not (sums_to([(term, b)], product) and sums_to([(product, ONE), (left, ONE)], before)):
            return False
        if left.degree >= before.degree:
            return False
    return True


def holds_gcd(a: Poly, b: Poly, column: PolyMatrix) -> bool:
    """The column is the gcd above zero."""
    return is_gcd(a, b, column[0, 0]) and not column[1, 0]


def holds_combinations(a: Poly, b: Poly, M: PolyMatrix) -> bool:
    """Each row `[r, x, y]` has `r = a x + b y`."""
    return all(sums_to([(a, x), (b, y)], r) for r, x, y in M._rows)


def _spells(row: Sequence[Poly], p: Poly) -> bool:
    """The row holds the coefficients of `p`, lowest power first."""
    powers = [monomial(1, power, p._variable) for power in range(len(row))]
    return all(entry.degree <= 0 for entry in row) and sums_to(zip(row, powers, strict=True), p)


def is_sylvester_matrix(a: Poly, b: Poly, M: PolyMatrix) -> bool:
    """Its rows spell `a` times each power below the degree of `b`, and then the other way round."""
    variable = shared_variable((a, b))
    pairs = (a, b.degree), (b, a.degree)
    products = [p * monomial(1, shift, variable) for p, count in pairs for shift in reversed(range(count))]
    return all(_spells(row[::-1], product) for row, product in zip(M._rows, products, strict=True))


def _terms(a: Poly, b: Poly, c: Poly, unknowns: Unknowns) -> list[Poly]:
    """What each unknown multiplies, and last the right side."""
    variable = shared_variable((a, b, c))
    return [*((a if name == "x" else b) * monomial(1, power, variable) for name, power in unknowns), c]


def equates_coefficients(a: Poly, b: Poly, c: Poly, unknowns: Unknowns, system: LinearSystem) -> bool:
    """Each row spells the polynomial that its unknown multiplies, and the target spells `c`."""
    rows = [*system.matrix._rows, *system.target._rows]
    pairs = zip(rows, _terms(a, b, c, unknowns), strict=True)
    return system.unknowns == unknowns and all(_spells(row, term) for row, term in pairs)


def equates_values(a: Poly, b: Poly, c: Poly, unknowns: Unknowns, points: list[Scalar], system: LinearSystem) -> bool:
    """As `equates_coefficients`, with values at more points than the degree of either side."""
    terms = _terms(a, b, c, unknowns)
    if system.unknowns != unknowns or len(set(points)) <= max(term.degree for term in terms):
        return False
    rows = [*system.matrix._rows, *system.target._rows]
    for row, term in zip(rows, terms, strict=True):
        for entry, point in zip(row, points, strict=True):
            if not sums_to([(constant(x), constant(point**n)) for n, x in enumerate(term._scalars)], entry):
                return False
    return True


def has_equation_in_each_row(system: LinearSystem, order: list[int], M: PolyMatrix) -> bool:
    """Its columns belong to the unknowns in this order, and the last is the right side."""
    return identical((system.matrix[order, :], system.target), (M[:, :-1].T, M[:, -1:].T))


def has_contradiction(row: int, M: PolyMatrix) -> bool:
    """This row says that zero is a number other than zero."""
    return not M[[row], :-1] and bool(M[row, -1])


def solves(a: Poly, b: Poly, c: Poly, x: Poly, y: Poly) -> bool:
    """`a x + b y = c`. What multiplies zero could be anything, and is taken to be zero."""
    return sums_to([(a, x), (b, y)], c) and bool(a or not x) and bool(b or not y)


def is_least_solution(a: Poly, b: Poly, c: Poly, minimal: str, x: Poly, y: Poly) -> bool:
    """Other solutions differ in `y` by multiples of `a` over the gcd, so one of lower degree is the least."""
    short, modulus = (y, a) if minimal == "y" else (x, b)
    return solves(a, b, c, x, y) and (not a or not b or short.degree < modulus.degree - gcd_degree(a, b))


def are_cofactors(a: Poly, b: Poly, a_bar: Poly, b_bar: Poly) -> bool:
    """They are `a` and `b` over their monic gcd."""
    if not a and not b:
        return not a_bar and not b_bar
    whole, part = (a, a_bar) if a else (b, b_bar)
    proportional = sums_to([(a, b_bar), (-b, a_bar)], constant(0))
    return (
        proportional
        and part.degree == whole.degree - gcd_degree(a, b)
        and agrees(*(constant(p._lead) for p in (whole, part)))
    )


def is_general_solution(a: Poly, b: Poly, c: Poly, minimal: str, x: Poly, y: Poly, a_bar: Poly, b_bar: Poly) -> bool:
    return is_least_solution(a, b, c, minimal, x, y) and are_cofactors(a, b, a_bar, b_bar)


def is_lost_in_round_off(a: Poly, b: Poly, given: Poly, g: Poly, c: Poly) -> bool:
    """Only in floats can a method fail on an equation that has a solution."""
    return not c.is_exact and identical(given, c) and is_gcd(a, b, g)
