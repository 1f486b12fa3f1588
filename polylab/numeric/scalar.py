"""The gcd and the Diophantine equation in floating point, by the Sylvester matrix."""

from __future__ import annotations

import numpy as np

from polylab.algebra.divisors import cofactors
from polylab.algebra.kernels import approximate
from polylab.algebra.kernels.approximate import ROUND_OFF, convolution_matrix
from polylab.algebra.poly import Poly
from polylab.identities.scalar.divisibility import is_gcd
from polylab.notation.phrase import say
from polylab.numeric.identities import is_sylvester_decision
from polylab.numeric.judge import Decision, rough
from polylab.results.scalar import ApproximateGcd
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log


def solve_coprime(a: Poly, b: Poly, c: Poly) -> tuple[Poly, Poly]:
    """The solution of `a·x + b·y = c` with `deg y < deg a`, for coprime `a` and `b` with `a` not zero."""
    if not b or not c or a.degree == 0:
        return c // a, c * 0
    scale = approximate.root_scale(a._array(), b._array())
    first, second, target = (approximate.rescaled(p._array(), scale) for p in (a, b, c))
    count = max(b.degree, c.degree - a.degree + 1)
    size = count + a.degree
    matrix = np.zeros((size, size), dtype=np.result_type(first, second, target))
    matrix[:, :count] = convolution_matrix(first, count)[:size]
    matrix[: a.degree + b.degree, count:] = convolution_matrix(second, a.degree)
    target = np.pad(target, (0, size - len(target)))
    inverse = np.linalg.inv(matrix)
    solution = np.linalg.solve(matrix, target)
    for _ in range(2):  # refinement makes each equation's residual small beside its own terms
        solution += np.linalg.solve(matrix, target - matrix @ solution)
    terms = np.abs(matrix) @ np.abs(solution) + np.abs(target)
    cleaned = np.where(np.abs(solution) <= ROUND_OFF * (np.abs(inverse) @ terms), 0, solution)
    if np.all(np.abs(matrix @ cleaned - target) <= 100 * ROUND_OFF * approximate.envelope(terms)):
        solution = cleaned  # a coefficient below its own error bound is noise, and would raise the degree
    x, y = (c._like(approximate.rescaled(part, 1 / scale).tolist()) for part in np.split(solution, [count]))
    return x, y


def approximate_gcd(log: Log, a: Poly, b: Poly, tol: float | None) -> ApproximateGcd:
    tol = approximate.tolerance(tol)
    values = tuple(approximate.sylvester_values(a._array(), b._array()).tolist())
    log.step(
        say("Scale the variable, and take the singular values of the Sylvester matrix."),
        say("Each common root makes one of them zero, so the small ones bound the degree of the gcd."),
        Decision(values, tol),
        check=Claim(is_sylvester_decision, a, b, tol),
    )
    result = ApproximateGcd(a, b, *cofactors(a, b, tol), values, tol)
    log.step(
        say("Fit a divisor and two cofactors by least squares. The highest degree that fits is {}.", result.gcd.degree),
        say(
            "The backward error, ${}$, is the relative change of the coefficients that makes it exact.",
            rough(result.residual) if log else 0,
        ),
        Facts(g=a._like([complex(f"{c:.12g}") for c in result.gcd._scalars])),
        check=Claim(is_gcd, a, b),
    )
    return result
