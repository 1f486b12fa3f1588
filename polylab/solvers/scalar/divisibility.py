"""Division, greatest common divisors and resultants."""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.convert import as_polys, check_choice
from polylab.algebra.divisors import cofactors
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly
from polylab.errors import NumericalWarning, warn
from polylab.exact import scalar as exact
from polylab.identities.scalar.divisibility import is_bezout_table, is_lcm
from polylab.notation.phrase import say
from polylab.numeric import scalar as numeric
from polylab.results.scalar import ApproximateGcd, ExtendedGcd
from polylab.solvers.arguments import public
from polylab.solvers.explain import TRACED, explainable
from polylab.solvers.scalar.diophantine import minimal_solution, warn_if_gcd_differs
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.textbook.scalar import diophantine, euclid, sylvester
from polylab.textbook.scalar.division import long_division

_METHODS = (None, "euclid", "sylvester")

TRACED[divmod] = lambda log, a, b: long_division(log, *as_polys({"the dividend": a, "the divisor": b}))


@explainable
def gcd(log: Log, a: Any, b: Any, *, method: str | None = None, tol: float | None = None) -> Poly:
    """The monic polynomial of highest degree that divides both `a` and `b`; zero if both are.

    `method` may be "euclid" or "sylvester" for that textbook method; by default the best one is used. In floats the
    result is the gcd of polynomials within a relative `tol` (default 1e-10) of the given ones.

    >>> gcd("s^2 - 1", "2s^2 + 6s + 4")
    s + 1
    """
    check_choice(method, "method", _METHODS)
    a, b = as_polys({"a": a, "b": b})
    if not (log or method):
        return cofactors(a, b, tol).gcd
    if not (a.is_exact or method):
        return TRACED[approximate_gcd](log, a, b, tol=tol).gcd
    g = (sylvester if method == "sylvester" else euclid).gcd(log, a, b, tol)
    warn_if_gcd_differs(g.degree, a, b, tol)
    return g


@explainable
def approximate_gcd(log: Log, a: Any, b: Any, *, tol: float | None = None) -> ApproximateGcd:
    """The gcd in floats, with its cofactors, its backward error `residual`, and the singular values that decided.

    >>> found = approximate_gcd("(s + 1)(s + 2)", "(s + 1.0000001)(s + 3)", tol=1e-4)
    >>> found.gcd.degree, 1e-8 < found.residual < 1e-7
    (1, True)
    """
    a, b = (p.numeric() for p in as_polys({"a": a, "b": b}))
    log.title(say("The greatest common divisor of ${}$ and ${}$, in floats.", a, b))
    return numeric.approximate_gcd(log, a, b, tol)


@explainable
def lcm(log: Log, a: Any, b: Any, *, tol: float | None = None) -> Poly:
    """The monic polynomial of lowest degree that both `a` and `b` divide; zero if either is.

    >>> lcm("s^2 - 1", "s^2 + 3s + 2")
    s^3 + 2*s^2 - s - 2
    """
    a, b = as_polys({"a": a, "b": b})
    if not log:
        return (a * cofactors(a, b, tol).second).monic()
    log.title(say("The least common multiple of $a = {}$ and $b = {}$.", a, b))
    multiple = TRACED[extended_gcd](log, a, b, tol=tol).lcm
    reason = say("It is a multiple of $a$, and equals $-b w$. It is the least because $v$ and $w$ are coprime.")
    log.step(say("The lcm is $l = a v$."), reason, Facts(l=multiple), check=Claim(is_lcm, a, b))
    return multiple


@explainable
def extended_gcd(log: Log, a: Any, b: Any, *, method: str | None = None, tol: float | None = None) -> ExtendedGcd:
    """The gcd `g`, with coprime `p, q` and `v, w` for which `a·p + b·q = g` and `a·v + b·w = 0`.

    `a·v` is the monic lcm. `method` and `tol` are as for `gcd`.

    >>> found = extended_gcd("s^2 - 1", "s^2 + 3s + 2")
    >>> found.g, found.p, found.q, found.v, found.w
    (s + 1, -1/3, 1/3, s + 2, -s + 1)
    """
    check_choice(method, "method", _METHODS)
    a, b = as_polys({"a": a, "b": b})
    if method == "euclid" or (log and a.is_exact and not method) or not (a or b):
        result = euclid.extended_gcd(log, a, b, tol)
        warn_if_gcd_differs(result.g.degree, a, b, tol)
        return result
    g, a_bar, b_bar = cofactors(a, b, tol)
    if log and not method:
        TRACED[approximate_gcd](log, a, b, tol=tol)
    if method:
        with log.nested(say("That is the gcd $g$."), say("Next, $a p + b q = g$ is solved for $p$ and $q$.")) as part:
            log.title(
                say("The gcd of $a = {}$ and $b = {}$ with its Bézout coefficients, by Sylvester matrices.", a, b)
            )
            warn_if_gcd_differs(sylvester.gcd(part, a, b, tol).degree, a, b, tol)
        solution = diophantine.by_sylvester(log, diophantine.Equation(a, b, g, "y", tol)).solution
    p, q = solution if method and solution else minimal_solution(a_bar, b_bar, g._like([1]), "y")
    lead = euclid.normalizer(a, b_bar, -a_bar)
    result = ExtendedGcd(a, b, g, p, q, b_bar // lead, -a_bar // lead)
    log.step(
        say("That solution is $p, q$. For $v, w$ take a constant times $b/g, -a/g$."),
        say("Then $a v + b w = 0$."),
        Facts(g=g, p=p, q=q, v=result.v, w=result.w),
        check=Claim(is_bezout_table, a, b),
    )
    if not a.is_exact and not result.verify():
        warn(f"The Bézout identity holds only to a relative {result.residual:.1e}. Use .exact().", NumericalWarning)
    return result


@public
def sylvester_matrix(a: Any, b: Any) -> PolyMatrix:
    """The square matrix of `deg b` shifted rows of `a` above `deg a` shifted rows of `b`, highest power first.

    >>> sylvester_matrix("s^2 + 3s + 2", "s + 5")
    [1, 3, 2; 1, 5, 0; 0, 1, 5]
    """
    return sylvester.sylvester_matrix(*as_polys({"a": a, "b": b}))


@public
def resultant(a: Any, b: Any) -> Any:
    """The determinant of the Sylvester matrix. It is zero exactly if `a` and `b` share a root, or one is zero.

    >>> resultant("s^2 + 3s + 2", "s + 5")
    12
    """
    a, b = as_polys({"a": a, "b": b})
    if not a or not b:
        return (a * b).leading_coefficient
    if a.is_exact:
        return exact.resultant(a, b).leading_coefficient
    return np.linalg.det(np.asarray(sylvester.sylvester_matrix(a, b))).item()
