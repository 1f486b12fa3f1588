"""The values of one parameter for which a polynomial is stable, exactly.

A root can change sides only where a guardian vanishes: a polynomial in the parameter that is zero whenever a root is on
the boundary, and never when all are inside. So one test between each two of its real zeros decides everything.
"""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

from flint import ctx, fmpq, fmpq_poly

from polylab.algebra.convert import as_fraction, as_real, vocabulary_around
from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.multivariate import to_multivariate
from polylab.algebra.poly import Poly, constant, from_flint, public
from polylab.algebra.regions import Circular, Region, Sector, as_region
from polylab.algebra.scalars import ONE, ZERO, Parametric, as_scalar, parameter
from polylab.algebra.stored import as_meant
from polylab.design.identities.families import has_each_root_once, is_judged_member
from polylab.errors import InputError
from polylab.exact import isolation
from polylab.identities.basic import concerns
from polylab.notation import printing
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed
from polylab.precise.balls import midpoint
from polylab.results.base import Result, words
from polylab.solvers.explain import explainable
from polylab.solvers.stability import is_stable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.textbook.scalar.regions import along_ray, standardizing_map


class Point(NamedTuple):
    """The real root number `rank`, from the left, of an irreducible polynomial. It lies within the bounds."""

    polynomial: fmpq_poly
    rank: int
    low: fmpq
    high: fmpq

    def exact(self) -> Any:
        if self.polynomial.degree() == 1:
            return public(-self.polynomial[0] / self.polynomial[1])
        import sympy

        return sympy.rootof(from_flint(self.polynomial, "x").to_sympy(), self.rank)

    def printed(self, exact: bool) -> Printed:
        # A fraction of many digits comes from rounded data, and nobody can read it.
        if self.polynomial.degree() == 1 and exact and self.polynomial.numer().height_bits() < 48:
            return Poly(self.exact())._printed().signed()
        digits = f"{float((self.low + self.high) / 2):.6g}"
        mantissa, _, exponent = digits.partition("e")
        text, latex = (f"{mantissa}…", rf"{mantissa}\ldots") if exact else (mantissa, mantissa)
        if exponent:
            return Printed(f"{text}e{int(exponent)}", rf"{latex} \cdot 10^{{{int(exponent)}}}")
        return Printed(text, latex)


class Piece(NamedTuple):
    """An interval. An end that is `None` is infinite."""

    low: Point | None
    high: Point | None
    has_low: bool
    has_high: bool


def _univariate(polynomial: Any, name: str) -> fmpq_poly:
    """One of FLINT's polynomials in several variables in which at most `name` occurs."""
    names, result = polynomial.context().names(), fmpq_poly([])
    for exponents, coefficient in polynomial.terms():
        result += fmpq_poly([coefficient]).left_shift(int(exponents[names.index(name)]) if name in names else 0)
    return result


def _parts(scalar: Any, name: str) -> tuple[fmpq_poly, fmpq_poly]:
    if isinstance(scalar, Parametric):
        return _univariate(scalar.top, name), _univariate(scalar.bottom, name)
    return fmpq_poly([scalar]), fmpq_poly([1])


def guardian(p: Poly, region: Region, name: str) -> fmpq_poly:
    """The resultant of the two parts of `p` along the boundary, times its values where that meets the real axis."""
    result = fmpq_poly([1])
    for part in region.parts if p.degree > 0 else ():
        if isinstance(part, Sector):
            q, trace = p, -2 * as_scalar(part.damping)  # type: ignore[operator]
        else:
            q, trace = p(standardizing_map(p, part)), ZERO
        if isinstance(part, Circular):
            q = homogeneous(q, q._like([1, 1]), q._like([1, -1]), p.degree)
            result *= _parts(q._at(p.degree), name)[0]
        first, second = along_ray(q._in(p.variable), trace, ONE)
        even, odd = to_multivariate(first._in(p.variable), second)
        result *= _parts(q._at(0), name)[0] * _univariate(even.resultant(odd, p.variable), name)
    return result


def _real_roots(factors: list[fmpq_poly]) -> list[Point]:
    """From left to right, with bounds that do not overlap."""
    precision = 64
    while True:
        points = []
        with ctx.workprec(precision := 2 * precision):
            for each in factors:
                reals = [box.real for box in isolation.boxes(each.numer()) if box.imag == 0]
                bounds = sorted((midpoint(x.lower()), midpoint(x.upper())) for x in reals)
                points += [Point(each, rank, *pair) for rank, pair in enumerate(bounds)]
        points.sort(key=lambda point: point.low)
        if all(left.high < right.low for left, right in itertools.pairwise(points)):
            return points


def between(left: Point | None, right: Point | None) -> fmpq:
    """A simple rational number strictly between two neighbours."""
    if left is None or right is None:
        return fmpq(right.low.floor() - 1 if right else left.high.ceil() + 1 if left else 0)
    unit = fmpq(1)
    while not left.high < (middle := (((left.high + right.low) / 2) / unit + fmpq(1, 2)).floor() * unit) < right.low:
        unit /= 10
    return middle


def _stable_at(p: Poly, name: str, value: fmpq, region: Region) -> bool:
    member = p.subs(**{name: value}) if p.parameters else p
    return bool(member) and is_stable(member, region)


def _truncated(p: Poly, name: str, factor: fmpq_poly) -> Poly:
    """Without the highest terms that vanish at the roots of `factor`."""
    scalars = list(p._scalars)
    while scalars and _parts(scalars[-1], name)[0] % factor == 0:
        scalars.pop()
    return p._like(scalars)


class Cut(NamedTuple):
    """The line, cut at `points`: a sample and a verdict for each cell, and a verdict for each point."""

    points: list[Point]
    samples: list[fmpq]
    cells: list[bool]
    at_points: list[bool]
    drops: list[Point]

    def pieces(self) -> tuple[Piece, ...]:
        ends, found = [None, *self.points, None], list[Piece]()
        for index, stable in enumerate(self.cells):
            low, high = ends[index : index + 2]
            has_low = low is not None and self.at_points[index - 1]
            has_high = high is not None and self.at_points[index]
            if stable and has_low:
                found[-1] = found[-1]._replace(high=high, has_high=has_high)
            elif stable:
                found.append(Piece(low, high, False, has_high))
            elif has_high:
                found.append(Piece(high, high, True, True))
        return tuple(found)


def cut(log: Log, p: Poly, name: str, region: Region) -> Cut:
    p = p if p.is_real else p * p.conjugate()
    guard, lead = guardian(p, region, name), _parts(p._lead, name)[0]
    poles = math.prod((_parts(c, name)[1] for c in p._scalars), start=fmpq_poly([1]))
    lower = [(each, _truncated(p, name, each)) for each, _ in lead.factor()[1]]
    guards = {str(each): guardian(rest, region, name) * _parts(rest._lead, name)[0] for each, rest in lower}
    critical = reduce(lambda x, y: x * y if y else x, [guard, poles, *guards.values()], lead)
    factors = [each for each, _ in critical.factor()[1]]
    log.step(
        say("Find where a root can reach the boundary, or the degree can drop."),
        say(
            "On the boundary the real and imaginary parts of $p$ vanish together, so their resultant does. "
            "Each such value is a root of $g$."
        ),
        Facts(g=from_flint(math.prod(factors, start=fmpq_poly([1])), name)),
        check=Claim(has_each_root_once, critical, name),
    )
    points = _real_roots(factors)
    samples = [between(*pair) for pair in zip([None, *points], [*points, None], strict=True)]
    cells = []
    for sample in samples:
        cells.append(stable := _stable_at(p, name, sample, region))
        log.step(
            say(
                "At ${} = {}$ it is {}.",
                printing.parameter(name),
                constant(sample),
                "stable" if stable else "not stable",
            ),
            say("That holds as far as the next real root of $g$ on either side."),
            Facts(p=p.subs(**{name: sample}) if log and p.parameters else p),
            check=Claim(is_judged_member, p, name, sample, region, stable),
        )
    at_points, drops = [], []
    for point, sample in zip(points, samples, strict=False):
        rest = next((rest for each, rest in lower if each == point.polynomial), None)
        drops += [point] * (rest is not None)
        own = guard if rest is None else guards[str(point.polynomial)]
        safe = own * poles % point.polynomial != 0
        at_points.append(safe and _stable_at(p if rest is None else rest, name, sample, region))
    return Cut(points, samples, cells, at_points, drops)


@dataclass(frozen=True, repr=False)
class StableIntervals(Result):
    """The values of `parameter` for which `polynomial` is stable. `value in result` tests one exactly."""

    polynomial: Poly
    parameter: str
    region: Region
    _cut: Cut
    _exact: bool = True

    def _number(self, point: Point | None, infinite: float) -> Any:
        return infinite if point is None else point.exact() if self._exact else float(point.low)

    @property
    def intervals(self) -> tuple[tuple[Any, Any], ...]:
        """Pairs of ends: fractions, infinities, or sympy's exact roots. An end belongs only where the degree drops."""
        return tuple((self._number(x.low, -math.inf), self._number(x.high, math.inf)) for x in self._cut.pieces())

    @property
    def degree_drops(self) -> tuple[Any, ...]:
        """The values at which the leading coefficient vanishes, so that a root passes through infinity."""
        return tuple(self._number(point, 0) for point in self._cut.drops)

    def __contains__(self, value: Any) -> bool:
        number = as_real(value, self.parameter)
        defined = all(
            _parts(c, self.parameter)[1](number) for c in (self.polynomial * self.polynomial.conjugate())._scalars
        )
        return defined and _stable_at(self.polynomial, self.parameter, number, self.region)

    def verify(self) -> bool:
        """Whether no critical value is left out, and a direct test just beside each one, on both sides, agrees."""
        points, samples, cells = self._cut[:3]
        if cut(SILENT, self.polynomial, self.parameter, self.region) != self._cut:
            return False
        near = [(point.low + (samples[i] - point.low) / 10**6, cells[i]) for i, point in enumerate(points)]
        near += [(point.high + (samples[i] - point.high) / 10**6, cells[i]) for i, point in enumerate(points, 1)]
        return all((value in self) == stable for value, stable in [*near, (samples[-1] + 1, cells[-1])])

    def _reading(self) -> list[Printed]:
        """There is just one parameter, and the intervals name it."""
        return []

    def _lines(self) -> list[Printed]:
        name, exact, lines = printing.parameter(self.parameter), self._exact, []
        for low, high, has_low, has_high in self._cut.pieces():
            if low is None and high is None:
                lines.append(formula(r"\text{stable for every }{}", name))
            elif low is high and low is not None:
                lines.append(formula("{} = {}", name, low.printed(exact)))
            else:
                left, right = (r"\leq" if closed else "<" for closed in (has_low, has_high))
                template = f"{{}} {left} " * (low is not None) + "{}" + f" {right} {{}}" * (high is not None)
                lines.append(
                    formula(
                        template, *(x.printed(exact) if isinstance(x, Point) else x for x in (low, name, high) if x)
                    )
                )
        drops = [
            formula(r"\text{the degree drops at }{} = {}", name, point.printed(exact)) for point in self._cut.drops
        ]
        return (lines or [words("never stable")]) + drops


def varied(p: object) -> PolyFraction:
    """The argument of `stable_intervals`. With a parameter in it, text in `z^-1` stands for its roots in `z`."""
    given = as_fraction(p, name="p")
    if given.parameters and vocabulary_around([p], are_polynomials=True).variable == "d":
        is_polynomial_in_d = as_fraction(p, Vocabulary("d", given.parameters)).denominator.degree == 0
        return PolyFraction(given.numerator) if is_polynomial_in_d else given
    return given


@explainable
def stable_intervals(log: Log, p: Any, region: Any = None) -> StableIntervals:
    """The exact intervals of the one parameter in a polynomial for which all its roots lie in the region.

    In text, any other name is the parameter. For a fraction `b/a` without parameters, it is the gain `k` in
    `a + k·b`. Where the degree drops, the polynomial of lower degree is judged, and the value is reported.

    >>> stable_intervals("s^3 + 5s^2 + 4s + k")
    0 < k < 20
    >>> stable_intervals("1/(z - 1/2)").intervals
    ((-1/2, 3/2),)
    """
    given = varied(p)
    top, bottom = as_meant(given.numerator), as_meant(given.denominator)
    if not given.parameters and bottom.degree > 0:
        p = bottom + top * constant(parameter("k"))
    elif bottom.degree > 0 or len(given.parameters) != 1:
        raise InputError(f"give a polynomial with one parameter, or a fraction with none; got {given}")
    else:
        p = top * (1 / bottom._lead)
    p, name, region = p._in(given.variable), (*p.parameters, "k")[0], as_region(region, given.variable)
    log.title(say("For which ${}$ are all roots of ${}$ in {}?", printing.parameter(name), p, str(region)))
    result = StableIntervals(p, name, region, cut(log, p, name, region), given.is_exact)
    log.step(
        say("Join the stable stretches."),
        say("A value at which a root is on the boundary stays out."),
        result,
        check=Claim(concerns, {"polynomial": p, "parameter": name, "region": region, "_exact": given.is_exact}),
    )
    return result
