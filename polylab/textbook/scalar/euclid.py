"""Euclid's algorithm, written as row operations, for polynomials; and the same for integers."""

from __future__ import annotations

from collections.abc import Iterator

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly, constant
from polylab.identities.scalar.divisibility import is_bezout_table
from polylab.identities.scalar.equations import holds_combinations, holds_gcd
from polylab.notation.phrase import say
from polylab.results.scalar import ExtendedGcd
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.operations import Scale
from polylab.steps.worksheet import Worksheet
from polylab.textbook.elimination import clear_row


def _reduce(work: Worksheet) -> Poly:
    if clear_row(work, 0, 0):
        work.make_monic(0, 0, say("A gcd is fixed only up to a constant factor, and we take the monic one."))
    return work[0, 0]


def gcd(log: Log, a: Poly, b: Poly, tol: float | None = None) -> Poly:
    """Take remainders until one of the two is zero; the other is the gcd."""
    log.title(say("The greatest common divisor of ${}$ and ${}$, by Euclid's algorithm.", a, b))
    work = Worksheet(PolyMatrix([[a], [b]]), log, "rows", tol)
    work.note(
        say("Write one polynomial above the other."),
        say("Subtracting a multiple of one from the other changes none of their common divisors."),
    )
    g = _reduce(work)
    work.note(
        say("The gcd is ${}$.", g), say("The common divisors of $g$ and $0$ are the divisors of $g$."), holds_gcd, a, b
    )
    return g


def extended_gcd(log: Log, a: Poly, b: Poly, tol: float | None = None, *, monic_lcm: bool = True) -> ExtendedGcd:
    """Row operations take `[a 1 0; b 0 1]` to `[g p q; 0 v w]`."""
    log.title(say("The gcd of $a = {}$ and $b = {}$, with its Bézout coefficients.", a, b))
    work = Worksheet(PolyMatrix([[a, 1, 0], [b, 0, 1]]), log, "rows", tol, divider=1)
    work.note(
        say("Write $a$ and $b$ beside an identity matrix."),
        say("A row $[r, x, y]$ says that $r = a x + b y$, and row operations keep that true."),
        holds_combinations,
        a,
        b,
    )
    _reduce(work)
    if monic_lcm and (lead := normalizer(a, work[1, 1], work[2, 1])) != 1:
        work.apply(Scale(1, 1 // lead, by="rows"), say("This makes the least common multiple $a v$ monic."))
    (g, p, q), (_, v, w) = work.matrix.tolist()
    log.step(
        say("Read off the rows $[g, p, q]$ and $[0, v, w]$."),
        say("They say $a p + b q = g$ and $a v + b w = 0$."),
        Facts(g=g, p=p, q=q, v=v, w=w),
        check=Claim(is_bezout_table, a, b),
    )
    return ExtendedGcd(a, b, g, p, q, v, w)


def normalizer(a: Poly, v: Poly, w: Poly) -> Poly:
    """What to divide `v, w` by so that `a·v` is monic; if that is zero, so that the one that is not zero is 1."""
    return constant(((a * v) or v or w)._lead)


def divisions(a: int | Poly, b: int | Poly) -> Iterator[tuple[int | Poly, ...]]:
    """The lines `dividend, divisor, quotient, remainder` of Euclid's algorithm, in any ring that divides with
    remainder."""
    while b:
        quotient, remainder = divmod(a, b)
        yield a, b, quotient, remainder
        a, b = b, remainder
