"""The H2 norm by one polynomial equation."""

from __future__ import annotations

import math
from typing import Any

from polylab.algebra.convert import alike, require_numbers
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import as_region
from polylab.algebra.scalars import to_float
from polylab.algebra.stored import as_stored
from polylab.design.identities.energy import has_infinite_entry, is_energy, is_infinite, is_total_energy
from polylab.design.identities.optimal import splits_spectrum
from polylab.design.optimal.spectral import mirror
from polylab.design.plants import bad_root
from polylab.notation.phrase import say
from polylab.numeric.judge import Judge
from polylab.results.stability import INSIDE
from polylab.solvers.explain import explainable
from polylab.solvers.scalar.diophantine import minimal_solution
from polylab.solvers.scalar.roots import locate
from polylab.solvers.stability import count_roots
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems import floats
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import as_system, transfer
from polylab.systems.responses import forward, is_discrete


def inner_product(log: Log, b: Poly, other: Poly, a: Poly, discrete: bool, exact: bool = True) -> Any:
    """The integral, or the sum, of the product of the impulse responses of `b/a` and `other/a`, for a stable `a`."""
    degree = a.degree if discrete else None
    reflected = mirror(a, degree)
    y, x = minimal_solution(a, reflected, b * mirror(other, degree), "y")
    log.step(
        say(r"Solve $a^* x + a y = b b^*$ with $\deg x < \deg a$."),
        say("This splits $G G^*$ into $x/a$, which is stable, and $y/a^*$, which is not."),
        Facts(x=x, y=y) if exact else Facts(x=x.numeric(), y=y.numeric()),
        check=Claim(splits_spectrum, b, other, a, discrete),
    )
    return y._at(0) / reflected._at(0) if discrete else x._at(a.degree - 1) / a._lead


def _square(log: Log, h: PolyFraction, discrete: bool, exact: bool, tol: float | None) -> Any:
    """`None` if it is infinite. Unless `exact`, the log gets floats."""
    if not h:
        return h.numerator._at(0)
    root = bad_root(h.denominator, tol)
    if root is not None or h.relative_degree < (0 if discrete else 1):
        cause = say("The pole at {} is not stable.", root) if root else say("The gain does not fall off fast enough.")
        log.step(
            say("The norm is infinite."),
            cause,
            Facts(G=h if exact else h.numeric()),
            check=Claim(is_infinite, h, discrete),
        )
        return None
    b, a = alike(as_stored(h.numerator), as_stored(h.denominator))
    square = inner_product(log, b, b, a, discrete, exact)
    square = square if exact else to_float(square)
    log.step(
        say("The squared norm is $y/a^*$ at 0.") if discrete else say("The squared norm is the limit of $s x/a$."),
        say("That is the integral of the two parts along the boundary, divided by $2 \\pi$."),
        Facts(J=constant(square)),
        check=Claim(is_energy, b, a, discrete),
    )
    return square


def _is_stable_as_written(G: RationalMatrix) -> bool:
    """Then nothing needs to cancel, which in floats would take decisions."""
    region = as_region(None, G.variable)
    denominators = {h.denominator for row in G.tolist() for h in row}
    return all(root.place == INSIDE for a in denominators for root in locate(a, region, quiet=True))


def _entries(x: Any, tol: float | None) -> tuple[RationalMatrix, RationalMatrix]:
    """The transfer matrix as it is shown, and as it is worked on: for a system in floats, without rounding."""
    system = as_system(x)
    if isinstance(system, RationalMatrix) and not system.is_exact and _is_stable_as_written(system):
        return system, system
    if not floats.is_precise(system):
        G = transfer(system, tol=tol)
        return G, G
    entries = floats.unrounded_transfer(system, tol)
    return entries.numeric(), entries


def _has_pole_on_boundary(x: Any, tol: float | None) -> bool:
    """In many bits, round-off moves such a pole to one side. This warns if that may have happened."""
    system = as_system(x)
    visible = floats.minimal(system, Judge(tol, quiet=True)) if isinstance(system, StateSpace) else system
    return count_roots(visible).boundary > 0


@explainable
def h2_norm(log: Log, x: Any, *, tol: float | None = None) -> float:
    """The root of the energy in the impulse response; also the output's standard deviation under unit white noise.

    It is infinite for an unstable system, and in `s` for one that is not strictly proper. The trace has the exact
    square.

    >>> h2_norm("2/(s + 2)"), h2_norm("3 + 4/z"), h2_norm("1/s")
    (1.0, 5.0, inf)
    """
    G, entries = _entries(x, tol)
    require_numbers(G, "the norm")
    scalar = G.shape == (1, 1)
    log.title(say("Find the H2 norm of ${}$.", G[0, 0] if scalar else G))
    exact, part = G.is_exact, log if scalar else SILENT
    if entries is not G and _has_pole_on_boundary(x, tol):
        log.step(
            say("The norm is infinite."),
            say("A pole lies on the boundary."),
            Facts(G=G),
            check=Claim(has_infinite_entry, G),
        )
        return math.inf
    squares = [_square(part, forward(h), is_discrete(G), exact, tol) for row in entries.tolist() for h in row]
    if any(square is None for square in squares):
        if not scalar:
            log.step(
                say("The norm is infinite."),
                say("That of one entry is."),
                Facts(G=G),
                check=Claim(has_infinite_entry, G),
            )
        return math.inf
    total = sum((constant(square) for square in squares), constant(0))
    if not scalar:
        log.step(
            say("Add the squared norms of the entries."),
            say("Their energies add up."),
            Facts(J=total),
            check=Claim(is_total_energy, entries),
        )
    return math.sqrt(max(to_float(total._at(0)).real, 0))
