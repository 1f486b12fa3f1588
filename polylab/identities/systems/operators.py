"""A value in another operator."""

from __future__ import annotations

from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.polynomial import stacked
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.value import Value
from polylab.identities.basic import ONE, agrees, identical, sums_to
from polylab.identities.matrix.determinants import rank_of
from polylab.identities.matrix.minors import minors_gcd
from polylab.identities.systems.fractions import as_right, reciprocal
from polylab.identities.systems.transfer import is_substitution


def is_same_kind(x: Value, variable: str, found: Value) -> bool:
    """`found` has the class and the shape of `x`, and is in this variable."""
    if not isinstance(x, type(found)) or getattr(x, "shape", None) != getattr(found, "shape", None):
        return False
    return all(p.degree <= 0 or p.variable == variable for p in found._polys())


def is_shifted(x: Value, a: Poly, b: Poly, variable: str, found: Value) -> bool:
    """Putting `a s + b` for the new variable gives back each polynomial of `x`."""
    new = generator(x.variable) * a + b
    pairs = zip(x._polys(), found._polys(), strict=True)
    return is_same_kind(x, variable, found) and all(
        sums_to([(constant(c), new**n) for n, c in enumerate(shifted._scalars)], old) for old, shifted in pairs
    )


def _is_mirrored(p: Poly, degree: int, variable: str, found: Poly) -> bool:
    return agrees(homogeneous(p._in(variable), ONE, generator(variable), max(degree, 0)), found)


def _fractions(x: Value) -> list[PolyFraction]:
    return [x] if isinstance(x, PolyFraction) else [entry for row in RationalMatrix(x)._rows for entry in row]


def _both_parts(F: Value) -> PolyMatrix:
    return stacked(*(as_right(F._side, part) for part in (F.D, F.N)))  # type: ignore[attr-defined]


def _keeps_hidden_modes(old: PolyMatrix, new: PolyMatrix) -> bool:
    """Of a denominator stacked on a numerator: each hidden mode has gone to its reciprocal, and none to the origin."""
    size = old.shape[1]
    if rank_of(new._map(lambda p: p._like([p._at(0)]))) < size:
        return False
    return not old.is_exact or identical(
        minors_gcd(old, size).reversed().monic()._in(new.variable), minors_gcd(new, size)
    )


def is_inverted(x: Value, degree: int | None, variable: str, found: Value) -> bool:
    """`found` is `x` at the reciprocal of the variable. A polynomial is multiplied by the power `degree`."""
    if not is_same_kind(x, variable, found):
        return False
    if isinstance(x, Poly | PolyMatrix):
        pairs = zip(x._polys(), found._polys(), strict=True)
        return all(_is_mirrored(old, x.degree if degree is None else degree, variable, new) for old, new in pairs)
    if isinstance(x, PolyFraction | RationalMatrix):
        return all(
            _is_mirrored(part, max(p.degree for p in old._polys()), variable, mirrored)
            for old, new in zip(_fractions(x), _fractions(found), strict=True)
            for part, mirrored in zip(old._polys(), new._polys(), strict=True)
        )
    return is_substitution(x, reciprocal(variable), found) and _keeps_hidden_modes(_both_parts(x), _both_parts(found))
