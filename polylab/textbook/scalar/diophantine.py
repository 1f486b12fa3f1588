"""Three ways to solve `a·x + b·y = c`. Each gives the solution of minimum degree in `x` or in `y`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from polylab.algebra.cancellation import add_product, holds
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import beside, from_numbers
from polylab.algebra.poly import Poly, constant
from polylab.algebra.scalars import Scalar
from polylab.identities.scalar.divisibility import is_division
from polylab.identities.scalar.equations import (
    equates_coefficients,
    equates_values,
    has_contradiction,
    has_equation_in_each_row,
    is_least_solution,
    solves,
)
from polylab.notation import printing
from polylab.notation.phrase import Phrase, formula, joined, say
from polylab.notation.printing import Printed
from polylab.notation.table import Displayed
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.trace import Question
from polylab.steps.worksheet import Worksheet
from polylab.textbook.elimination import gauss
from polylab.textbook.scalar.division import long_division
from polylab.textbook.scalar.euclid import extended_gcd


class Unknown(NamedTuple):
    """The coefficient of one power in `x` or in `y`."""

    name: str
    power: int

    def _printed(self) -> Printed:
        return printing.symbol(f"{self.name}{self.power}")


class Attempt(NamedTuple):
    """What a method found: a solution or `None`, and the degree that the gcd seemed to have."""

    solution: tuple[Poly, Poly] | None
    gcd_degree: int


@dataclass(frozen=True)
class Equation:
    a: Poly
    b: Poly
    c: Poly
    minimal: str
    tol: float | None = None

    @property
    def short(self) -> str:
        """The unknown whose degree is kept low. If `a` is zero, `y` is fixed, and it is `x` that can be chosen."""
        return "x" if not self.a else "y" if not self.b else self.minimal

    def multiplier(self, name: str) -> Poly:
        return self.a if name == "x" else self.b

    def unknowns(self) -> list[Unknown]:
        """Enough coefficients to hold the minimum-degree solution, if there is any: x0, y0, x1, y1, …"""
        other = "x" if self.short == "y" else "y"
        limiting = self.multiplier(other)
        counts = {
            self.short: limiting.degree,
            other: max(self.multiplier(self.short).degree, self.c.degree - limiting.degree + 1) if limiting else 0,
        }
        return [Unknown(name, n) for n in range(max(counts.values())) for name in "xy" if n < counts[name]]

    @property
    def size(self) -> int:
        """How many coefficients the two sides have."""
        return 1 + max(0, self.c.degree, *(self.multiplier(name).degree + power for name, power in self.unknowns()))

    @property
    def given(self) -> tuple[Poly, Poly, Poly]:
        return self.a, self.b, self.c

    def title(self, method: str) -> Phrase:
        return say("Solve $a x + b y = c$ {}, where $a = {}$, $b = {}$ and $c = {}$.", method, self.a, self.b, self.c)


def by_reductions(log: Log, equation: Equation) -> Attempt:
    log.title(equation.title("by polynomial reductions"))
    found = extended_gcd(log, equation.a, equation.b, equation.tol, monic_lcm=False)
    if not found.g:
        return Attempt(None if equation.c else (equation.c, equation.c), -1)
    c_bar = equation.c
    if found.g.degree > 0:
        part = log.part()
        c_bar, remainder = long_division(part, equation.c, found.g)
        log.assume_nonzero(remainder._lead)
        log.step(
            say("Divide $c$ by $g$."),
            say("The left side is a multiple of $g$ whatever $x$ and $y$ are, so $c$ must be one too."),
            Facts(c_bar=c_bar, r=remainder),
            parts=part.trace(),
            check=Claim(is_division, equation.c, found.g),
        )
        if not holds([(found.g, c_bar)], equation.c, equation.tol or 1e-10):
            return Attempt(None, found.g.degree)
    x, y = c_bar * found.p, c_bar * found.q
    log.step(
        say(r"Take $x = \bar c\, p$ and $y = \bar c\, q$, where $\bar c = c/g = {}$.", c_bar),
        say(r"Multiplying $a p + b q = g$ by $\bar c$ gives $a x + b y = c$."),
        Facts(x=x, y=y),
        question=Question(say("Next comes a first solution. What is its $x$?"), x),
        check=Claim(solves, *equation.given),
    )
    name, value, letter, modulus = ("y", y, "w", found.w) if equation.short == "y" else ("x", x, "v", found.v)
    if value.degree >= modulus.degree:
        part = log.part()
        t = -long_division(part, value, modulus)[0]
        x, y = add_product(x, found.v, t), add_product(y, found.w, t)
        log.step(
            say("Move to $x + v t$, $y + w t$ with $t = {}$.", t),
            say(f"Every $t$ gives a solution. This one leaves the remainder of ${name}$ on division by ${letter}$."),
            Facts(x=x, y=y),
            parts=part.trace(),
            check=Claim(is_least_solution, *equation.given, equation.minimal),
        )
    return Attempt((x, y), found.g.degree)


@dataclass(frozen=True, repr=False)
class LinearSystem(Displayed):
    """`unknowns · matrix = target`, with the unknowns in a row."""

    unknowns: tuple[Unknown, ...]
    matrix: PolyMatrix
    target: PolyMatrix

    def _printed(self) -> Printed:
        row = printing.matrix([[unknown._printed() for unknown in self.unknowns]], len(self.unknowns))
        return formula("{} {} = {}", row, self.matrix, self.target)


def sylvester_system(equation: Equation) -> LinearSystem:
    """One column for each power of the variable."""
    unknowns, powers = equation.unknowns(), range(equation.size)
    rows = ([equation.multiplier(name)._at(n - shift) for n in powers] for name, shift in unknowns)
    target = from_numbers([[equation.c._at(n) for n in powers]], len(powers))
    return LinearSystem(tuple(unknowns), from_numbers(rows, len(powers)), target)


def by_sylvester(log: Log, equation: Equation) -> Attempt:
    log.title(equation.title("by the Sylvester matrix"))
    system = sylvester_system(equation)
    log.assume_nonzero((equation.a._lead or 1) * (equation.b._lead or 1))
    log.step(
        say("Equate the coefficients of each power, lowest first."),
        say("Each row of the matrix is $a$ or $b$, shifted. {}", _why_enough(equation)),
        system,
        check=Claim(equates_coefficients, *equation.given, system.unknowns),
    )
    return _solve(log, equation, system)


def by_interpolation(log: Log, equation: Equation) -> Attempt:
    log.title(equation.title("by interpolation"))
    unknowns = equation.unknowns()
    points = [equation.c._like([(n + 1) // 2 * (-1) ** (n + 1)])._at(0) for n in range(equation.size)]
    rows = ([equation.multiplier(name)._value_at(point) * point**power for point in points] for name, power in unknowns)
    target = from_numbers([[equation.c._value_at(point) for point in points]], len(points))
    system = LinearSystem(tuple(unknowns), from_numbers(rows, len(points)), target)
    log.assume_nonzero((equation.a._lead or 1) * (equation.b._lead or 1))
    log.step(
        say("Evaluate the equation at {}: one column for each point.", joined([constant(p) for p in points], ", ")),
        say(
            "Both sides have degree at most {}, so they are equal if they agree there. {}",
            len(points) - 1,
            _why_enough(equation),
        ),
        system,
        check=Claim(equates_values, *equation.given, system.unknowns, points),
    )
    return _solve(log, equation, system)


def _why_enough(equation: Equation) -> Phrase:
    if not equation.a or not equation.b:
        return say("If there is any solution, there is one with these unknowns.")
    bound = r"\deg y < \deg a" if equation.short == "y" else r"\deg x < \deg b"
    return say(f"These unknowns are enough: if there is any solution, there is one with ${bound}$.")


def _solve(log: Log, equation: Equation, system: LinearSystem) -> Attempt:
    """Gauss-Jordan elimination.

    The short unknown's coefficients go last, so that its highest ones are the free ones.
    """
    order = sorted(range(len(system.unknowns)), key=lambda i: (system.unknowns[i].name == equation.short, i))
    unknowns = [system.unknowns[i] for i in order]
    count = len(unknowns)
    work = Worksheet(beside(system.matrix[order, :].T, system.target.T), log, "rows", equation.tol, divider=count)
    work.note(
        say("Write one equation per row, for elimination."),
        say("The columns belong to {}; the right side follows.", joined(list(unknowns), ", ") or "no unknown"),
        has_equation_in_each_row,
        system,
        order,
    )
    pivots = gauss(work, count)
    free = [unknown for column, unknown in enumerate(unknowns) if column not in pivots]
    if conflicts := work.nonzero_columns(count, start=len(pivots)):
        log.assume_nonzero(work[count, conflicts[0]]._lead)
        work.note(
            say("Row {} says $0 = {}$.", conflicts[0] + 1, work[count, conflicts[0]]),
            say("The equations contradict each other."),
            has_contradiction,
            conflicts[0],
        )
        return Attempt(None, len(free))
    values: dict[Unknown, Scalar] = {unknowns[column]: work[count, row]._at(0) for row, column in enumerate(pivots)}
    x, y = (equation.c._like([values.get(Unknown(name, n), 0) for n in range(count)]) for name in "xy")
    log.step(
        say("Read the coefficients from the last column."),
        say("There is no pivot for {}, which we set to zero to keep the degree low.", joined(list(free), ", "))
        if free
        else say("Every unknown has a pivot, so no other solution has these degrees."),
        Facts(x=x, y=y),
        question=Question(say("The system is solved. What is the polynomial $x$?"), x),
        check=Claim(is_least_solution, *equation.given, equation.minimal),
    )
    return Attempt((x, y), len(free))
