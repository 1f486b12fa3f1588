"""Routh's and Jury's tables, read back as polynomials, and the changes of variable that lead to them.

A table is checked from the polynomial down, so that no row is taken on trust.
"""

from __future__ import annotations

from flint import fmpq

from polylab.algebra.cancellation import add_product
from polylab.algebra.evaluation import homogeneous
from polylab.algebra.kernels.approximate import ROUND_OFF, tolerance
from polylab.algebra.poly import Poly, constant, generator, monomial
from polylab.algebra.regions import Circular, HalfPlane, Region, Sector
from polylab.algebra.scalars import as_scalar
from polylab.identities.basic import ONE, agrees, identical, sums_to
from polylab.notation.table import Table


def is_real_multiple(p: Poly, real: Poly) -> bool:
    """`real` is `p` times the polynomial with the conjugate coefficients."""
    return real.is_real and sums_to([(p, p.conjugate())], real)


def _made_real(p: Poly) -> Poly:
    if p.is_real:
        return p
    product = p * p.conjugate()
    return (product + product.conjugate()) * fmpq(1, 2)


def _read(row: tuple[Poly, ...], power: int, stride: int, variable: str) -> Poly:
    """The polynomial of a row that starts at this power."""
    if len(row) != power // stride + 1 or any(entry.degree > 0 for entry in row):
        raise ValueError("the row does not fit its power")
    return sum((entry * monomial(1, power - stride * n, variable) for n, entry in enumerate(row)), constant(0))


def _repaired(row: Poly, above: Poly, power: int) -> Poly:
    """What stands for a row of Routh's table that starts with zero."""
    if not row:
        return above.derivative()
    # On the imaginary axis this factor is 1 + ω^shift, which is positive.
    shift = power - row.degree
    return row * (1 + (-(generator(above.variable) ** 2)) ** (shift // 2))


def is_routh_table(p: Poly, tol: float | None, count: int, mended: bool, table: Table) -> bool:
    """It has `count` rows: the two parts of `p`, and then each the remainder of the two above it.

    A row that starts with zero has been replaced; the last one only if it is `mended`.
    """
    p = _made_real(p)
    x = generator(p.variable)
    if len(table.rows) != count:
        return False
    rows = [_read(row, p.degree - k, 2, p.variable) for k, row in enumerate(table.rows)]
    highest = (p + p(-x) * (-1) ** p.degree) * fmpq(1, 2)
    if not agrees(highest, rows[0]):
        return False
    for k in range(1, count):
        # Row k is `upper` less `quotient` times the row above. Under the first row, that is `p` less that row.
        upper, quotient = (p, ONE) if k == 1 else (rows[k - 2], rows[k - 2] // rows[k - 1])
        remainder = add_product(upper, -quotient, rows[k - 1], max(tolerance(tol), ROUND_OFF))
        if remainder.degree == p.degree - k or (k == count - 1 and not mended):
            follows = sums_to([(quotient, rows[k - 1]), (ONE, rows[k])], upper)
        else:
            follows = agrees(_repaired(remainder, rows[k - 1], p.degree - k), rows[k])
        if not follows:
            return False
    return True


def _schur_step(p: Poly, tol: float | None) -> Poly:
    """`p` less the multiple of its reverse that cancels the constant term, over the variable."""
    ratio = constant(p._at(0) / p._lead)
    return add_product(p, -ratio, p.reversed(), max(tolerance(tol), ROUND_OFF)) // generator(p.variable)


def _is_moved(p: Poly, row: Poly) -> bool:
    """`row` is `p` after the map `(z + c)/(1 + c z)` of the disc onto itself, with `c` one of 1/2, 1/3, …"""
    z = generator(p.variable)
    points = (fmpq(1, n) for n in range(2, 3 * p.degree + 4))
    return any(agrees(homogeneous(p, z + c, 1 + z * c, p.degree), row) for c in points)


def is_jury_table(p: Poly, tol: float | None, count: int, mended: bool, table: Table) -> bool:
    """It has `count` rows, in pairs of a polynomial and its reverse. Each pair is one Schur step below the last.

    A row from which no such step leads on has been moved; the last one only if it is `mended`.
    """
    expected = _made_real(p)
    pairs = [table.rows[k : k + 2] for k in range(0, len(table.rows), 2)]
    if len(table.rows) != count:
        return False
    for number, (first, *reverse) in enumerate(pairs, 1):
        row = _read(first, expected.degree, 1, p.variable)._in(p.variable)
        if reverse != ([first[::-1]] if expected.degree else []):
            return False
        is_singular = expected.degree > 0 and 0 <= _schur_step(expected, tol).degree < expected.degree - 1
        if not (_is_moved if is_singular and (mended or number < len(pairs)) else agrees)(expected, row):
            return False
        # A row that is its own reverse leaves nothing, and its derivative takes the place of that.
        expected = _schur_step(row, tol) or row.derivative()
    return True


def is_turned_both_ways(p: Poly, sector: Sector, turned: Poly) -> bool:
    """`turned(r) = p(r u) p(r ū)`, where `u = 1 + i t` and `t` is the tangent of the angle of the turn."""
    p = _made_real(p)
    damping = as_scalar(sector.damping)
    norm = 1 / (1 - damping**2)  # type: ignore[operator]
    # The sums uᵏ + ūᵏ are rational although `u` is not, and follow from u + ū = 2 and u ū = norm.
    sums = [fmpq(2), fmpq(2)]
    while len(sums) <= p.degree:
        sums.append(2 * sums[-1] - norm * sums[-2])
    terms = [monomial(c, n, p.variable) for n, c in enumerate(p._scalars)]
    products = [
        (first, second * (norm ** min(m, n) * sums[abs(m - n)] / 2))
        for m, first in enumerate(terms)
        for n, second in enumerate(terms)
    ]
    return sums_to(products, turned)


def is_standardized(p: Poly, region: Region, moved: Poly) -> bool:
    """`moved` is `p` at `center + radius·z`, or at `boundary + s`."""
    x = generator(p.variable)
    if isinstance(region, Circular):
        argument = x * region.radius + region.center
    else:
        argument = x + (region.boundary if isinstance(region, HalfPlane) else 0)
    return sums_to([(constant(c), argument**n) for n, c in enumerate(p._scalars)], moved)


def has_root_at_origin(given: Poly, p: Poly) -> bool:
    return identical(given, p) and not p._at(0)


def is_reversed(p: Poly, reverse: Poly) -> bool:
    """`reverse` is `p` at the reciprocal of the variable, times the variable to the degree."""
    return agrees(homogeneous(p, ONE, generator(p.variable), p.degree), reverse)
