"""Bézout coefficients, resultants and irreducible factors of exact polynomials."""

from __future__ import annotations

from itertools import permutations

from flint import fmpq_poly

from polylab.algebra.divisors import cofactors
from polylab.algebra.kernels import apart
from polylab.algebra.multivariate import from_multivariate, to_multivariate
from polylab.algebra.poly import Poly, constant, from_flint, generator
from polylab.steps.log import SILENT
from polylab.textbook.scalar import euclid
from polylab.textbook.scalar.sylvester import sylvester_matrix


def _quotients(numerators: list[fmpq_poly], divisor: fmpq_poly, modulus: fmpq_poly) -> list[fmpq_poly]:
    inverse = modulus.xgcd(divisor)[2]
    return [numerator * inverse % modulus for numerator in numerators]


def quotients_modulo(numerators: list[Poly], divisor: Poly, modulus: Poly) -> list[Poly]:
    """Each numerator times the inverse of the divisor, which is coprime to the modulus. All are rational."""
    degree = max(divisor.degree, modulus.degree)
    bits = sum(p.degree * (q._raw.numer().height_bits() + 4) for p, q in permutations((divisor, modulus))) / 2
    seconds = degree * bits**2 * (1 + len(numerators) / 10) / 5e10
    found = apart.call(seconds, _quotients, [p._raw for p in numerators], divisor._raw, modulus._raw)
    return [from_flint(raw, modulus._variable) for raw in found]


def solve_coprime(a: Poly, b: Poly, c: Poly) -> tuple[Poly, Poly]:
    """The solution of `a·x + b·y = c` with `deg y < deg a`, for coprime `a` and `b` with `a` not zero."""
    if a._is_rational() and b._is_rational():
        q = quotients_modulo([constant(1)], b, a)[0]
    else:
        q = euclid.extended_gcd(SILENT, a, b).q
    y = (q * (c % a)) % a
    return (c - b * y) // a, y


def resultant(a: Poly, b: Poly) -> Poly:
    if a._is_rational() and b._is_rational():
        return constant(a._raw.resultant(b._raw))
    return sylvester_matrix(a, b).det()


def _split_by_i(irreducible: Poly) -> list[Poly]:
    """A polynomial that is irreducible over the rationals stays whole with i, or falls into two conjugates.

    This is Trager's method. Shift it so that its product with its own conjugate has no double root. The factors of that
    product over the rationals then answer to its own factors, one for one.
    """
    # Two conjugates have the same degree.
    if irreducible.degree % 2:
        return [irreducible]
    x = generator(irreducible.variable)
    shift = Poly(0)
    while True:
        shift += Poly("i")
        shifted = irreducible(x + shift)
        factors = irreducible_factors(shifted * shifted.conjugate())
        if all(multiplicity == 1 for _, multiplicity in factors):
            break
    if len(factors) == 1:
        return [irreducible]
    first_factor, _ = factors[0]
    shifted_half = cofactors(shifted, first_factor).gcd
    half = shifted_half(x - shift)
    return [half, half.conjugate()]


def _gaussian_factors(p: Poly) -> list[tuple[Poly, int]]:
    """Each factor of `p` divides a rational factor of `p` times its conjugate."""
    found = []
    for rational, _ in irreducible_factors(p if p.is_real else p * p.conjugate()):
        for candidate in _split_by_i(rational):
            multiplicity = 0
            while not p % candidate:
                p //= candidate
                multiplicity += 1
            if multiplicity:
                found.append((candidate, multiplicity))
    return found


def irreducible_factors(p: Poly, *, gaussian: bool = False) -> list[tuple[Poly, int]]:
    """Monic factors that do not split over the field of the coefficients, to which `gaussian` adds i."""
    if (gaussian or not p.is_real) and not p.parameters:
        found = _gaussian_factors(p)
    elif gaussian or not p.is_real:
        import sympy

        numerator = sympy.numer(sympy.together(p.to_sympy()))
        options = {"variable": p.variable, "parameters": p.parameters}
        found = [(Poly(factor, **options), n) for factor, n in sympy.factor_list(numerator, gaussian=True)[1]]  # type: ignore[arg-type]
    elif p._is_rational():
        found = [(from_flint(factor, p._variable), n) for factor, n in p._raw.factor()[1]]
    else:
        found = [(from_multivariate(factor, p.variable), n) for factor, n in to_multivariate(p)[0].factor()[1]]
    return [(factor.monic(), int(multiplicity)) for factor, multiplicity in found if factor.degree > 0]
