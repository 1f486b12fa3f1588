"""The Sylvester matrix of two polynomials: its determinant tests them for a common root, and its rows hold the gcd."""

from __future__ import annotations

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import from_numbers
from polylab.algebra.poly import Poly
from polylab.identities.scalar.divisibility import is_gcd
from polylab.identities.scalar.equations import is_sylvester_matrix
from polylab.notation.phrase import say
from polylab.notation.printing import counted
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.worksheet import Worksheet
from polylab.textbook.elimination import gauss


def sylvester_matrix(a: Poly, b: Poly) -> PolyMatrix:
    """`deg b` shifted copies of `a` above `deg a` shifted copies of `b`, highest power first."""
    m, n = max(a.degree, 0), max(b.degree, 0)
    shifts = [(a, shift) for shift in reversed(range(n))] + [(b, shift) for shift in reversed(range(m))]
    return from_numbers(([p._at(power - shift) for power in reversed(range(m + n))] for p, shift in shifts), m + n)


def gcd(log: Log, a: Poly, b: Poly, tol: float | None = None) -> Poly:
    """Combinations of the rows are polynomials `a·x + b·y`, and the one of lowest degree is the gcd."""
    log.title(say("The greatest common divisor of $a = {}$ and $b = {}$, by the Sylvester matrix.", a, b))
    if min(a.degree, b.degree) <= 0:
        g = a._like([1]) if a and b else (a or b).monic()
        reason = "A non-zero constant has no divisors but constants." if a and b else "Every polynomial divides zero."
        log.step(say("No matrix is needed: the gcd is ${}$.", g), say(reason), Facts(g=g), check=Claim(is_gcd, a, b))
        return g
    log.assume_nonzero(a._lead * b._lead)
    work = Worksheet(sylvester_matrix(a, b), log, "rows", tol)
    work.note(
        say(
            "Write {} of $a$ and {} of $b$, highest power first.",
            *(counted(p.degree, "shifted copy", "shifted copies") for p in (b, a)),
        ),
        say("Every combination of the rows holds the coefficients of some $a x + b y$, a multiple of the gcd."),
        is_sylvester_matrix,
        a,
        b,
    )
    rank = len(gauss(work, work.height, reduced=False))
    g = a._like([work[column, rank - 1]._at(0) for column in reversed(range(work.height))])
    log.step(
        say("The last row that is not zero holds the gcd, ${}$.", g),
        say(
            "It is the combination of lowest degree. The rank is {} out of {}, and what is missing is the degree "
            "of the gcd.",
            rank,
            work.height,
        ),
        Facts(g=g),
        check=Claim(is_gcd, a, b),
    )
    return g
