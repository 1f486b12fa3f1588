"""What Routh's and Jury's tables share: how they are written down, and what they conclude."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from polylab.algebra.poly import Poly, constant
from polylab.algebra.scalars import Scalar, parameters_of
from polylab.errors import InputError
from polylab.identities.scalar.tables import is_real_multiple
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import Printed, symbol
from polylab.notation.table import Table
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.trace import Marks, Question

Counts = tuple[int, int, int]
"""Roots inside the region, on its boundary and outside it."""


@dataclass(frozen=True)
class Tabulated:
    table: Table
    rows: tuple[tuple[Poly, ...], ...]
    """The row of each degree, from the highest down."""
    counts: Counts | None
    """`None` if they depend on parameters."""
    conditions: tuple[Poly, ...]
    """With parameters: all positive exactly where the polynomial is stable. Empty if it never is."""


class Sheet:
    """A table that grows row by row. Each step checks all of it by `identity`, from the polynomial `p` down."""

    def __init__(self, log: Log, identity: Callable[..., bool], p: Poly, tol: float) -> None:
        self.log = log
        self._claim = partial(Claim, identity, p, tol)
        self.rows: list[tuple[Poly, ...]] = []
        self.labels: list[Printed] = []
        self.rules: set[int] = set()

    @property
    def table(self) -> Table:
        return Table(tuple(self.rows), tuple(self.labels), frozenset(self.rules))

    def write(self, label: Printed, entries: list[Scalar]) -> None:
        self.rows.append(tuple(map(constant, entries)))
        self.labels.append(label)

    def erase(self, count: int = 1) -> None:
        del self.rows[-count:], self.labels[-count:]

    def step(
        self, action: Phrase, reason: Phrase, lit: int = 1, *, mended: bool = False, question: Question | None = None
    ) -> None:
        """Show the table with its last `lit` rows lit, or with none lit its first column.

        A step that has `mended` the last row, as no next one could follow from it, must say so.
        """
        if not self.log:
            return
        count = len(self.rows)
        marks = Marks(rows=tuple(range(count - lit, count))) if lit else Marks(columns=(0,))
        claim = self._claim(count, mended or not lit)
        self.log.step(action, reason, self.table, marks=marks, question=question, check=claim)


def power_label(variable: str, power: int) -> Printed:
    return Printed(f"{variable}^{power}", f"{symbol(variable).latex}^{{{power}}}")


def made_real(log: Log, p: Poly) -> tuple[Poly, int]:
    """A real polynomial with the same verdict, and how many of its roots stand for one of `p`."""
    if not p:
        raise InputError("the zero polynomial has no table: every number is a root of it")
    if p.is_real:
        return p, 1
    product = p * p.conjugate()
    real = product._like([c if product.is_exact else c.real for c in product._scalars])
    log.step(
        say("Multiply by the polynomial with conjugate coefficients."),
        say("The table needs real coefficients. The new roots are mirror images of the old, so every count doubles."),
        Facts(p=real),
        check=Claim(is_real_multiple, p),
    )
    return real, 2


def conclusion(tests: list[Scalar], regular: bool) -> tuple[Poly, ...] | None:
    """The conditions for stability, from the numbers that must be positive; `None` if none has parameters."""
    open_ones = [test for test in tests if parameters_of(test)]
    if not open_ones:
        return None
    if not regular or any(test < 0 for test in tests if not parameters_of(test)):
        return ()
    return tuple(dict.fromkeys(map(constant, open_ones)))


def say_conditions(conditions: tuple[Poly, ...]) -> Phrase:
    if not conditions:
        return say("It is not stable for any values of the parameters.")
    return say("It is stable if and only if " + " and ".join(["${} > 0$"] * len(conditions)) + ".", *conditions)
