"""Factoring a polynomial over the rational, the real or the complex numbers."""

from __future__ import annotations

from typing import Any

from polylab.algebra.construction import with_roots
from polylab.algebra.convert import as_poly, check_choice, require_numbers
from polylab.algebra.poly import Poly
from polylab.algebra.scalars import is_real, to_float
from polylab.errors import InexactWarning, InputError, warn
from polylab.exact.scalar import irreducible_factors
from polylab.results.scalar import Factorization
from polylab.solvers.arguments import public
from polylab.solvers.scalar.roots import located


@public
def factor(p: Any, over: str | None = None, *, tol: float | None = None) -> Factorization:
    """`p` as a constant times powers of monic factors that do not split further.

    `over` is "rationals" (the default for exact `p`), "reals" (linear and quadratic factors; the default for real
    floats) or "complex". A factor with irrational coefficients comes in floats, with an `InexactWarning`. In floats,
    roots that a relative change of `tol` (default 2e-14) would merge count as one repeated root.

    >>> factor("2s^4 + 4s^3 + 4s^2 + 4s + 2")
    2*s^4 + 4*s^3 + 4*s^2 + 4*s + 2 = 2*(s + 1)^2*(s^2 + 1)
    >>> factor("s^2 + 1", over="complex").factors
    ((s - i, 1), (s + i, 1))
    """
    check_choice(over, "over", (None, "rationals", "reals", "complex"))
    p = as_poly(p, name="p")
    over = over or ("rationals" if p.is_exact else "reals" if p.is_real else "complex")
    if over == "reals" and not p.is_real:
        raise InputError(f"{p} has complex coefficients, so it has no factors over the reals")
    if over == "rationals" and not p.is_exact:
        raise InputError("floats cannot be factored over the rationals: use .exact() first, or over='reals'")
    if p.degree <= 0:
        factors = []
    elif not p.is_exact:
        factors = _from_roots(p, over, tol)
    else:
        factors = irreducible_factors(p, gaussian=over == "complex")
        if over != "rationals":
            factors = [(piece, multiplicity) for whole, multiplicity in factors for piece in _split(whole, over)]
    return Factorization(p, p.leading_coefficient, tuple(sorted(factors, key=lambda pair: _order(pair[0]))))


def _order(factor: Poly) -> tuple[Any, ...]:
    if factor.parameters:
        return factor.degree, 1, str(factor)
    numbers = [(c, c * 0) if is_real(c) else (c.real, c.imag) for c in factor._scalars[::-1]]
    return factor.degree, 0, [to_float(part) for number in numbers for part in number]


def _split(irreducible: Poly, over: str) -> list[Poly]:
    if irreducible.degree == 1:
        return [irreducible]
    require_numbers(irreducible, f"how {irreducible} factors")
    pieces = [piece for piece, _ in _from_roots(irreducible, over, None)]
    if len(pieces) == 1:
        return [irreducible]
    warn(f"The factors of {irreducible} have irrational coefficients, so they are in floating point.", InexactWarning)
    return pieces


def _from_roots(p: Poly, over: str, tol: float | None) -> list[tuple[Poly, int]]:
    factors = []
    for root, multiplicity in located(p, tol):
        if over == "complex" or not root.imag:
            factors.append((with_roots([root], p.variable), multiplicity))
        elif root.imag > 0:
            factors.append((with_roots([root, root.conjugate()], p.variable), multiplicity))
    return factors
