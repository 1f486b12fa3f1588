"""Division, common divisors and multiples of polynomials, and the equation `a x + b y = c`."""

from __future__ import annotations

from polylab.algebra.convert import as_polys
from polylab.algebra.kernels.approximate import tolerance
from polylab.algebra.poly import Poly
from polylab.checks.registry import checks
from polylab.identities.basic import concerns, is_monic
from polylab.identities.scalar.divisibility import is_bezout_table, is_division, is_gcd, is_lcm
from polylab.identities.scalar.equations import is_general_solution
from polylab.identities.tolerance import asked
from polylab.results.scalar import ApproximateGcd, DiophantineSolution, ExtendedGcd
from polylab.solvers.scalar import diophantine, divisibility


def _pair(a: object, b: object) -> tuple[Poly, Poly]:
    first, second = as_polys({"a": a, "b": b})
    return first, second


@checks(divmod)
def division(result: tuple[Poly, Poly], a: object, b: object) -> bool:
    return is_division(*_pair(a, b), *result)


@checks(divisibility.gcd)
def gcd(result: Poly, a: object, b: object) -> bool:
    return is_gcd(*_pair(a, b), result)


@checks(divisibility.lcm)
def lcm(result: Poly, a: object, b: object) -> bool:
    return is_lcm(*_pair(a, b), result)


@checks(divisibility.approximate_gcd)
def approximate_gcd(result: ApproximateGcd, a: object, b: object) -> bool:
    first, second = _pair(a, b)
    return concerns({"a": first.numeric(), "b": second.numeric(), "_tol": tolerance(asked())}, result)


@checks(divisibility.extended_gcd)
def extended_gcd(result: ExtendedGcd, a: object, b: object) -> bool:
    first, second = _pair(a, b)
    return (
        concerns({"a": first, "b": second}, result) and is_bezout_table(first, second, *result) and is_monic(result.lcm)
    )


@checks(diophantine.diophantine)
def solution(result: DiophantineSolution, a: object, b: object, c: object, minimal: str) -> bool:
    given = dict(zip("abc", as_polys({"a": a, "b": b, "c": c}), strict=True))
    if not concerns(given, result):
        return False
    return is_general_solution(result.a, result.b, result.c, minimal, result.x, result.y, result.a_bar, result.b_bar)


@checks(diophantine.bezout)
def bezout(result: DiophantineSolution, a: object, b: object) -> bool:
    return solution(result, a, b, 1, "y")
