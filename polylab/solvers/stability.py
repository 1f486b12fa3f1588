"""Stability in any region, and the tables of Routh and Jury."""

from __future__ import annotations

from dataclasses import dataclass
from functools import singledispatch
from typing import Any

from polylab.algebra.convert import as_fraction, as_poly, require_numbers, vocabulary_around
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import tolerance
from polylab.algebra.matrices import PolyMatrix, as_value
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Disc, HalfPlane, Region, as_region
from polylab.algebra.value import Value
from polylab.errors import DivisionByZero, InputError, NumericalWarning, warn
from polylab.identities.basic import restates
from polylab.identities.scalar.tables import is_jury_table, is_routh_table
from polylab.notation.phrase import formula, printed, say
from polylab.notation.printing import Printed
from polylab.notation.tokens import scan
from polylab.numeric.roots import BOUNDARY_TOLERANCE, warn_near_boundary
from polylab.results.base import Result, words
from polylab.results.stability import BOUNDARY, Root, RootCount
from polylab.solvers.arguments import public
from polylab.solvers.explain import explainable
from polylab.solvers.scalar.roots import locate
from polylab.solvers.structure import pole_polynomial_of, poles_of, zero_polynomial_of
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.textbook.scalar import jury as jury_table
from polylab.textbook.scalar import routh as routh_table
from polylab.textbook.scalar.regions import tabulate
from polylab.textbook.scalar.tables import Tabulated


def judged(x: object) -> Value:
    """The value whose stability is asked for.

    Text such as `1 - 2q^-1` is a polynomial, as in the books that use q, and stands for its roots in `z`. With `z^-1`
    it is the transfer function of a filter.
    """
    value = as_value(x, name="x")
    if not isinstance(x, str) or not isinstance(value, PolyFraction) or value.variable != "z":
        return value
    in_delays = as_fraction(x, vocabulary_around([x], are_polynomials=True))
    if in_delays.variable != "d" or in_delays.denominator.degree > 0:
        return value
    if any(token.kind == "name" and token.text.endswith("q") for token in scan(x)):
        return value.numerator
    if not value.parameters and not RootCount.of(locate(value.numerator, Disc(), quiet=True), Disc()).is_stable:
        warn(
            "This was read as a filter, whose poles are at 0. As a polynomial in z^-1 it is not stable: "
            "for that reading, pass Poly(text).",
            UserWarning,
        )
    return value


def characteristic(x: Any, tol: float | None = None) -> Poly:
    """The polynomial that decides: a polynomial itself, a polynomial matrix's zeros, anything else's poles."""
    is_bare = not isinstance(x, Value)
    is_text = isinstance(x, str)
    x = judged(x)
    if isinstance(x, Poly):
        return x
    if is_text and isinstance(x, PolyMatrix) and x.degree == 0 and 1 == x.shape[0] < x.shape[1]:
        raise InputError("a row of numbers has no zeros to test: for coefficients there is Poly.from_coefficients")
    if is_bare and isinstance(x, PolyMatrix) and x.degree == 0 and x.shape[0] == x.shape[1] > 1:
        raise InputError("a constant matrix has no zeros to test: for a state matrix A, pass sI - A or a StateSpace")
    return (zero_polynomial_of if isinstance(x, PolyMatrix) else pole_polynomial_of)(x, SILENT, tol)._in(x.variable)


@singledispatch
def located_poles_of(x: Value, region: Region, tol: float) -> tuple[list[Root], list[Root]] | None:
    """The poles whose place is certain, and those that a change of `tol` in the data can carry to the boundary.

    A kind of value registers here if in floats it can tell that without a polynomial. The others give `None`.
    """
    return None


def counted(found: tuple[list[Root], list[Root]], region: Region, tol: float, *, verdict_only: bool) -> RootCount:
    """A doubtful root counts as on the boundary. That needs no warning if only a verdict is asked, and is certain."""
    certain, doubtful = found
    is_settled = verdict_only and not RootCount.of(certain, region).is_stable
    if doubtful and not is_settled:
        warn_near_boundary(doubtful[0].value, tol)
    return RootCount.of([*certain, *(root._replace(place=BOUNDARY) for root in doubtful)], region)


def _count_on_model(x: object, region: object, tol: float | None, *, verdict_only: bool = False) -> RootCount | None:
    if not isinstance(x, Value):
        return None
    within = as_region(region, x.variable)
    reach = BOUNDARY_TOLERANCE if tol is None else tolerance(tol)
    found = located_poles_of(x, within, reach)
    return None if found is None else counted(found, within, reach, verdict_only=verdict_only)


@public
def count_roots(x: Any, region: Any = None, *, tol: float | None = None) -> RootCount:
    """How many roots of a polynomial, or poles of anything else, lie inside the region, on its boundary and outside.

    `region` and `tol` are as for `is_stable`.

    >>> count_roots("(s^2 + 1)(s - 1)(s + 2)")
    unstable: 1 root in the right half-plane and 2 roots on the imaginary axis
    """
    if (count := _count_on_model(x, region, tol)) is not None:
        return count
    p = characteristic(x, tol)
    region = as_region(region, p.variable)
    return RootCount.of(locate(p, region, tol), region)


def _is_count_of(x: Value, region: Region, tol: float | None, shown: RootCount) -> bool:
    """The poles, found by themselves, lie where the count says. One on the boundary may be on either side."""
    found = poles_of(x, SILENT, None)
    inside = sum(pole in region for pole in found)
    has_all = shown.region == region and shown.inside + shown.boundary + shown.outside == len(found)
    return (
        has_all and shown.inside <= inside <= shown.inside + shown.boundary and shown == count_roots(x, region, tol=tol)
    )


@explainable
def is_stable(log: Log, x: Any, region: Any = None, *, tol: float | None = None) -> bool:
    """Whether all roots of a polynomial, or all poles of a fraction in lowest terms, lie in an open region.

    By default that is the left half-plane for `s`, the inside of the unit circle for `z` and its outside for `d`.
    `region` may also be "hurwitz", "schur", "d" or a `Region`. For exact input the verdict is exact. In floats, a root
    that a relative change of `tol` (default 1e-13) in the data can carry to the boundary counts as on it,
    with a `NumericalWarning`. The zero polynomial is not stable.

    >>> is_stable("(s^2 + 1)(s + 1)"), is_stable("s^2 + 1e-30 s + 1"), is_stable("z - 1/2"), is_stable("d - 1/2")
    (False, True, True, False)
    """
    if (count := _count_on_model(x, region, tol, verdict_only=True)) is not None:
        log.title(say("Are all poles of ${}$ {}?", x, count.region._where()))
        log.step(
            say("Find the poles from the stored numbers. It is {}.", count.describe("pole")),
            say("A table would start from rounded coefficients, which can have other roots."),
            count,
            check=Claim(_is_count_of, x, count.region, tol),
        )
        return count.is_stable
    p = characteristic(x, tol)
    region = as_region(region, p.variable)
    if not p:
        log.step(
            say("It is not stable."),
            say("Every number is a root of the zero polynomial."),
            Facts(p=p),
            check=Claim(restates, p),
        )
        return False
    require_numbers(p.monic(), "the verdict (routh and jury give the conditions)")
    if log:
        log.title(say("Are all roots of ${}$ {}?", p, region._where()))
        for part in region.parts:
            tabulate(log, p, part)
    count = count_roots(p, region, tol=tol)
    if region not in (HalfPlane(), Disc()):
        log.step(
            say("So the polynomial that we began with is {}.", "stable" if count.is_stable else "not stable"),
            say("The change of variable keeps the verdict."),
            Facts(p=p),
            check=Claim(restates, p),
        )
    return count.is_stable


@dataclass(frozen=True, repr=False)
class StabilityTable(Result):
    """Routh's or Jury's table of a polynomial.

    `count` says where the roots are. If that depends on parameters it is `None`, and the polynomial is stable
    exactly where every expression in `conditions` is positive; with no conditions, it never is.
    """

    polynomial: Poly
    count: RootCount | None
    _tabulated: Tabulated
    _region: Region

    @property
    def rows(self) -> tuple[tuple[Any, ...], ...]:
        """The row of each degree, from the highest down."""
        return tuple(tuple(entry.leading_coefficient for entry in row) for row in self._tabulated.rows)

    @property
    def first_column(self) -> tuple[Any, ...]:
        """The first entry of each row."""
        return tuple(row[0] for row in self.rows)

    @property
    def conditions(self) -> tuple[Any, ...]:
        """With parameters: sympy expressions that must all be positive."""
        return tuple(condition.to_sympy() for condition in self._tabulated.conditions)

    def verify(self) -> bool:
        """Whether the rows follow from the polynomial, and the count agrees with the roots themselves.

        With parameters, the count or the conditions are tested at sample values.
        """
        # In floats, which entries are zero depends on a `tol` that only the trace knows.
        if self.polynomial.is_exact and not self._has_true_rows(None):
            return False
        p = self.polynomial.monic()
        names = self.polynomial.parameters
        samples = [{name: f"{n * (2 * i + 3) % 23 - 5}/7" for i, name in enumerate(names)} for n in range(23)]
        if self.count is None:
            return bool(p.parameters) and all(map(self._holds_at, samples))
        # A count that is free of the parameters holds for all their values but a few, so an odd one will do.
        p = p.subs(**{name: f"{1009 + 12 * i}/997" for i, name in enumerate(p.parameters)})
        return self.count == RootCount.of(locate(p, self._region, quiet=True), self._region)

    def _has_true_rows(self, tol: float | None) -> bool:
        """The table is complete, and follows from the polynomial."""
        table = self._tabulated.table
        degree = self.polynomial.degree * (1 if self.polynomial.is_real else 2)
        identity, stride = (is_routh_table, 1) if self._region == HalfPlane() else (is_jury_table, 2)
        claim = Claim(identity, self.polynomial, tol, stride * degree + 1, True)
        claim.tol = tol
        return self._tabulated.rows == table.rows[::stride] and claim(table)

    def _holds_at(self, values: dict[str, str]) -> bool:
        try:
            p = self.polynomial.subs(**values)
            tests = [condition.subs(**values).leading_coefficient > 0 for condition in self._tabulated.conditions]
        except DivisionByZero:
            return True
        return p.degree < self.polynomial.degree or is_stable(p, self._region) == (bool(tests) and all(tests))

    def _reading(self) -> list[Printed]:
        """The table shows only the coefficients, and not the variable."""
        names = super()._reading()
        lines = [formula("p = {}", self.polynomial), *names] if names else []
        if self._region == HalfPlane() and self.polynomial.variable in ("z", "d"):
            lines.append(words("this table judges the left half-plane; for a sampled system use jury"))
        return lines

    def _lines(self) -> list[Printed]:
        table, conditions = printed(self._tabulated.table), self._tabulated.conditions
        if self.count is not None:
            return [table, words(self.count.describe())]
        if not conditions:
            return [table, words("not stable for any values of the parameters")]
        template = r",\quad ".join(["{} > 0"] * len(conditions))
        return [table, formula(r"\text{stable if and only if }" + template, *conditions)]


def _table(p: Poly, tabulated: Tabulated, region: Region) -> StabilityTable:
    count = None if tabulated.counts is None else RootCount(region, *tabulated.counts)
    if not p.is_exact and count != (true := count_roots(p, region)):
        warn(f"Round-off misled the table: by its roots, the polynomial is {true}. Use .exact().", NumericalWarning)
    return StabilityTable(p, count, tabulated, region)


@explainable
def routh(log: Log, p: Any, *, tol: float | None = None) -> StabilityTable:
    """Routh's table, which counts the roots on each side of the imaginary axis, and on it, without finding them.

    In floats, an entry that cancels to below `tol` (default 1e-10) of its terms is zero.

    >>> routh("s^3 + 5s^2 + 4s + 30").first_column
    (1, 5, -2, 30)
    >>> routh("s^3 + 5s^2 + 4s + K").conditions
    (4 - K/5, K)
    """
    p = as_poly(p, name="p")
    return _table(p, routh_table.routh(log, p, tol), HalfPlane())


@explainable
def jury(log: Log, p: Any, *, tol: float | None = None) -> StabilityTable:
    """Jury's table, which counts the roots inside the unit circle, on it and outside it. `tol` is as for `routh`.

    >>> jury("z^2 - z + 1/2").count
    stable: both roots lie in the unit disc
    """
    p = jury_polynomial(p)
    return _table(p, jury_table.jury(log, p, tol), Disc())


def jury_polynomial(given: object) -> Poly:
    """Of text in powers of `z^-1`, the roots that are meant are those in `z`, and not their reciprocals."""
    p = as_poly(given, name="p")
    if isinstance(given, str) and p.variable == "d":
        return as_fraction(given).numerator
    return p
