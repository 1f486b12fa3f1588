"""Real polynomials with parameters as FLINT's polynomials in several variables, for gcds and factors."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from flint import fmpq_mpoly

from polylab.algebra.kernels.cost import weigh_gcd
from polylab.algebra.poly import Poly, from_scalars
from polylab.algebra.scalars import Parametric
from polylab.algebra.scalars.parametric import context, quotient


def to_multivariate(*polys: Poly) -> list[fmpq_mpoly]:
    """Each polynomial, times the common denominator of its coefficients, all in one ring."""
    variable = polys[0].variable
    names = {name for p in polys for c in p._scalars if isinstance(c, Parametric) for name in c.top.context().names()}
    ring = context([variable, *names])
    generator, one = ring.gen(ring.variable_to_index(variable)), ring.constant(1)
    results = []
    for poly in polys:
        parts = [c.parts_in(ring) if isinstance(c, Parametric) else (one * c, one) for c in poly._scalars]
        common, result = one, ring.constant(0)
        for _, bottom in parts:
            common *= bottom / common.gcd(bottom)
        for top, bottom in reversed(parts):
            result = result * generator + top * (common / bottom)
        results.append(result)
    for pair in combinations(results, 2):  # several are brought into one ring for the sake of their gcd
        weigh_gcd(*pair)
    return results


def from_multivariate(polynomial: fmpq_mpoly, variable: str) -> Poly:
    """The polynomial in `variable` whose other names are parameters."""
    names = polynomial.context().names()
    place = names.index(variable)
    ring = context([name for name in names if name != variable] or [variable])
    by_power: list[dict[Any, Any]] = [{} for _ in range(polynomial.degrees()[place] + 1)]
    for exponents, coefficient in polynomial.terms():
        by_power[exponents[place]][(*exponents[:place], *exponents[place + 1 :]) or (0,)] = coefficient
    return from_scalars([quotient(ring.from_dict(terms), ring.constant(1)) for terms in by_power], variable)
