"""The equation `a·x + b·y = c`."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import as_polys, check_choice
from polylab.algebra.divisors import cofactors, divide_exactly
from polylab.algebra.poly import Poly
from polylab.errors import NoSolution, NumericalWarning, warn
from polylab.exact import scalar as exact
from polylab.identities.scalar.divisibility import does_not_divide
from polylab.identities.scalar.equations import is_general_solution, is_lost_in_round_off
from polylab.notation.phrase import say
from polylab.numeric import scalar as numeric
from polylab.results.scalar import DiophantineSolution
from polylab.solvers.explain import TRACED, explainable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.textbook.scalar.diophantine import Equation, by_interpolation, by_reductions, by_sylvester

_METHODS = {
    None: by_reductions,
    "reductions": by_reductions,
    "sylvester": by_sylvester,
    "interpolation": by_interpolation,
}


def minimal_solution(a: Poly, b: Poly, c: Poly, minimal: str) -> tuple[Poly, Poly]:
    """For coprime `a` and `b`, or for three zeros."""
    solve = exact.solve_coprime if a.is_exact else numeric.solve_coprime
    if not a and not b:
        return c, c
    return solve(a, b, c) if a and (minimal == "y" or not b) else solve(b, a, c)[::-1]


def warn_if_gcd_differs(degree: int, a: Poly, b: Poly, tol: float | None) -> None:
    """Elimination in floats can lose a common factor, or invent one. The stable method is the judge."""
    if not a.is_exact and (a or b) and degree != (stable := cofactors(a, b, tol).gcd.degree):
        warn(
            f"Round-off misled this method: it found a gcd of degree {degree}, and the stable method finds degree "
            f"{stable}. Leave out method=, or use .exact().",
            NumericalWarning,
        )


@explainable
def diophantine(
    log: Log, a: Any, b: Any, c: Any, minimal: str = "y", method: str | None = None, *, tol: float | None = None
) -> DiophantineSolution:
    """The polynomials `x, y` with `a·x + b·y = c` that have the least degree of `y`, or with `minimal="x"` of `x`.

    There is a solution exactly if `gcd(a, b)` divides `c`; otherwise `NoSolution` is raised. `method` may be
    "reductions", "sylvester" or "interpolation" for that textbook method. `tol` is as for `gcd`.

    >>> solution = diophantine("s^2 + s", "1", "(s + 2)^3")
    >>> solution.x, solution.y, solution.general(1)
    (s + 5, 7*s + 8, (s + 4, s^2 + 8*s + 8))
    """
    check_choice(minimal, "minimal", "xy")
    check_choice(method, "method", _METHODS)
    a, b, c = as_polys({"a": a, "b": b, "c": c})
    g, a_bar, b_bar = cofactors(a, b, tol)
    c_bar = divide_exactly(c, g, tol)
    if method or (log and a.is_exact):
        solution, degree = _METHODS[method](log, Equation(a, b, c, minimal, tol))
        warn_if_gcd_differs(degree, a, b, tol)
    else:
        if log:
            log.title(Equation(a, b, c, minimal).title("in floats"))
            numeric.approximate_gcd(log, a, b, tol)
        solution = None if c_bar is None else minimal_solution(a_bar, b_bar, c_bar, minimal)
    if solution is None:
        if c_bar is None:
            reason = say(r"$\gcd(a, b) = {}$ does not divide $c$", g)
        else:
            reason = say("round-off made the equations contradict each other; leave out method=, or use .exact()")
        log.step(
            say("There is no solution."),
            say("The obstacle: {}.", reason),
            Facts(g=g, c=c),
            check=Claim(does_not_divide if c_bar is None else is_lost_in_round_off, a, b, c),
        )
        raise NoSolution(str(reason))
    result = DiophantineSolution(a, b, c, *solution, g, a_bar, b_bar)
    log.step(
        say(r"All solutions are $x - \bar b\, t$ and $y + \bar a\, t$, for any polynomial $t$.")
        if g
        else say("Every pair is a solution."),
        say(r"Here $\bar a = a/g$ and $\bar b = b/g$, so the two new terms cancel in $a x + b y$.")
        if g
        else say("Both sides are zero."),
        Facts(x=result.x, y=result.y, a_bar=a_bar, b_bar=b_bar),
        check=Claim(is_general_solution, a, b, c, minimal),
    )
    if not a.is_exact and not result.verify():
        warn(f"The equation holds only to a relative {result.residual:.1e}. Use .exact().", NumericalWarning)
    return result


@explainable
def bezout(log: Log, a: Any, b: Any, *, method: str | None = None, tol: float | None = None) -> DiophantineSolution:
    """The solution of least degree of `a·x + b·y = 1`. There is one exactly if `a` and `b` are coprime.

    >>> tuple(bezout("s^2", "s + 1"))
    (1, -s + 1)
    """
    return TRACED[diophantine](log, a, b, 1, method=method, tol=tol)
