"""Stability in any region, by a change of variable that leads to Routh's or to Jury's table."""

from __future__ import annotations

from polylab.algebra.poly import Poly
from polylab.algebra.regions import Circular, HalfPlane, OutsideDisc, Region, Sector
from polylab.algebra.scalars import ONE, ZERO, Scalar, as_scalar
from polylab.identities.scalar.tables import has_root_at_origin, is_reversed, is_standardized, is_turned_both_ways
from polylab.notation.phrase import say
from polylab.notation.printing import symbol
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.textbook.scalar.jury import jury
from polylab.textbook.scalar.routh import routh
from polylab.textbook.scalar.tables import Tabulated, made_real


def along_ray(p: Poly, trace: Scalar, norm: Scalar) -> tuple[Poly, Poly]:
    """`A, B` with `p(r·u) = A(r) + B(r)·u`, where `u` is a complex root of `u² - trace·u + norm`."""
    first, second, x, y = [], [], ONE, ZERO
    for coefficient in p._scalars:
        first.append(p._like([coefficient]) * x)
        second.append(p._like([coefficient]) * y)
        x, y = -norm * y, x + trace * y
    return p._like([c._at(0) for c in first]), p._like([c._at(0) for c in second])


def standardizing_map(p: Poly, region: Region) -> Poly:
    """The `t` for which `p(t)` has the imaginary axis or the unit circle where `p` has the region's boundary."""
    if isinstance(region, Circular):
        return p._like([as_scalar(region.center), as_scalar(region.radius)])._in(p.variable)
    return p._like([as_scalar(region.boundary) if isinstance(region, HalfPlane) else 0, 1])._in(p.variable)


def tabulate(log: Log, p: Poly, region: Region, tol: float | None = None) -> Tabulated | None:
    """The table that decides whether the roots of `p` are in a simple region; `None` if it is plain that one is not."""
    log.title(say("Are all roots of ${}$ {}?", p, region._where()))
    if isinstance(region, Sector):
        norm = 1 / (1 - as_scalar(region.damping) ** 2)  # type: ignore[operator]
        first, second = along_ray(made_real(log, p)[0], 2, norm)
        turned = first * first + 2 * first * second + norm * second * second
        log.step(
            say("Turn the roots about the origin, once each way, and multiply the two polynomials."),
            say(
                "Each turn lays an edge of the sector on the imaginary axis, so the product is Hurwitz stable "
                "exactly if all roots were in the sector."
            ),
            Facts(p=turned),
            check=Claim(is_turned_both_ways, p, region),
        )
        return routh(log, turned, tol)
    if str(change := standardizing_map(p, region).exact()) != p.variable:
        moved = p(change)
        target = "unit circle" if isinstance(region, Circular) else "imaginary axis"
        log.step(
            say("Put ${}$ for ${}$.", change, symbol(p.variable)),
            say("This takes the region's boundary to the {}.", target),
            Facts(p=moved),
            check=Claim(is_standardized, p, region),
        )
        p = moved
    if isinstance(region, OutsideDisc):
        if not p._at(0):
            log.step(
                say("It is unstable."),
                say("The constant term is zero, so the centre of the circle is a root."),
                Facts(p=p),
                check=Claim(has_root_at_origin, p),
            )
            return None
        log.assume_nonzero(p._at(0))
        reverse = p.reversed()
        log.step(
            say("Reverse the coefficients."),
            say("Each root becomes its reciprocal, so outside the unit circle becomes inside."),
            Facts(p=reverse),
            check=Claim(is_reversed, p),
        )
        p = reverse
    return jury(log, p, tol) if isinstance(region, Circular) else routh(log, p, tol)
