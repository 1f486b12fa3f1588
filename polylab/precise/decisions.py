"""Whether a computed number is zero, as far as the data can tell."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from flint import acb, arb, arb_mat, arb_poly, ctx, fmpq_poly

from polylab.errors import LimitExceeded
from polylab.precise.balls import MOST_BITS, crowding
from polylab.precise.shaken import SHAKE, Shaken

R = TypeVar("R")
Ball = TypeVar("Ball", arb, acb)

LAST_DIGITS = 4e-15
"""A relative change of the data by a few roundings. What it can cancel is noise."""
AS_STORED = 1e-30
"""The tolerance at which only what is zero for the stored numbers themselves counts as zero."""


class TooFewBits(ArithmeticError):
    """The working precision is too low to go on."""


def distance_from_zero(x: Shaken[Ball]) -> float:
    """The relative change of the data that would make this number zero, to first order."""
    size = abs(x.stored.mid())
    change = max(abs(copy.mid() - x.stored.mid()).mid() for copy in x.copies[1:])
    if not size > 0:
        return 0.0
    return min(float(size / change) * SHAKE, 1.0) if change > 0 else 1.0


def coefficient(p: Shaken[arb_poly], power: int) -> Shaken[arb]:
    return p.map(lambda copy: copy[power])


def entry(M: Shaken[arb_mat], row: int, column: int) -> Shaken[arb]:
    return M.map(lambda copy: copy[row, column])


def in_balls(p: Shaken[fmpq_poly]) -> Shaken[arb_poly]:
    return p.map(arb_poly)


class Decisions:
    """Makes the decisions of one computation at one precision, and keeps the distance on which each turned."""

    def __init__(self, tol: float) -> None:
        self.tol = tol
        self.distances: list[float] = []
        self.blurred = 0
        """How many numbers were too inaccurate to show the effect of shaking."""

    def distance(self, x: Shaken[Ball]) -> float:
        if not all(copy.is_finite() for copy in x.copies):
            raise TooFewBits
        size = abs(x.stored.mid())
        error = max(copy.rad() for copy in x.copies)
        if error > size * SHAKE**2:
            self.blurred += 1
            if error > size * SHAKE:
                return 0.0
        return distance_from_zero(x)

    def clearest(self, values: Iterable[Shaken[arb]]) -> int | None:
        """The index of the number that is farthest from zero, or `None` if all of them count as zero."""
        distances = [self.distance(x) for x in values]
        farthest = max(distances, default=0.0)
        self.distances.append(farthest)
        return distances.index(farthest) if farthest > self.tol else None

    def is_zero(self, x: Shaken[arb]) -> bool:
        return self.clearest([x]) is None

    def degree(self, p: Shaken[arb_poly]) -> int:
        """The highest power whose coefficient counts; -1 if there is none."""
        powers = reversed(range(max(copy.length() for copy in p.copies)))
        return next((power for power in powers if not self.is_zero(coefficient(p, power))), -1)

    def trimmed(self, p: Shaken[arb_poly]) -> Shaken[arb_poly]:
        length = self.degree(p) + 1
        return p.map(lambda copy: copy.truncate(length))

    def is_noise(self, x: Shaken[arb]) -> bool:
        return self.distance(x) <= min(self.tol, LAST_DIGITS)

    def clean_poly(self, p: Shaken[arb_poly]) -> Shaken[arb_poly]:
        """With zero for the coefficients that are only noise."""
        noise = [self.is_noise(coefficient(p, power)) for power in range(p.stored.length())]
        return p.map(lambda copy: arb_poly([0 if is_noise else copy[k] for k, is_noise in enumerate(noise)]))

    def clean_matrix(self, M: Shaken[arb_mat]) -> Shaken[arb_mat]:
        """With zero for the entries that are only noise."""
        shape = M.stored.nrows(), M.stored.ncols()
        entries = M.map(arb_mat.entries)
        noise = [self.is_noise(Shaken(copies)) for copies in zip(*entries.copies, strict=True)]
        return entries.map(
            lambda copy: arb_mat(*shape, [0 if is_noise else x for x, is_noise in zip(copy, noise, strict=True)])
        )


def bits_for(p: Shaken[fmpq_poly]) -> int:
    """About how many bits the work on the roots of this polynomial loses."""
    return 8 * p.stored.degree() + min(crowding(p.stored), 48 * p.stored.degree())


def settle(compute: Callable[[Decisions], R], tol: float, extra_bits: int = 0) -> tuple[R, list[float]]:
    """The result of a computation in balls, and the distances behind it, at a precision that does not affect them.

    A number that is exactly zero is blurred at every precision. So the bits are doubled until that clears up no more.
    """
    precision = 384 + extra_bits
    blurred_before = None
    while precision <= MOST_BITS:
        decisions = Decisions(tol)
        try:
            with ctx.workprec(precision):
                result = compute(decisions)
            if decisions.blurred in (0, blurred_before):
                return result, decisions.distances
            blurred_before = decisions.blurred
        except (TooFewBits, ZeroDivisionError):
            blurred_before = None
        precision *= 2
    raise LimitExceeded(f"the structure of this system is not settled by {MOST_BITS:,} bits: use .exact()")
