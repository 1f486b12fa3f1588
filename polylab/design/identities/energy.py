"""Squared H2 norms by the Gramian of a model, in many bits. The designs find them by a polynomial equation."""

from __future__ import annotations

from flint import acb_mat, arb, ctx

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.balls import ball
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.stored import as_stored
from polylab.design.identities.loops import has_stable_roots
from polylab.design.identities.sampling import balls, observer_model
from polylab.identities.basic import identical
from polylab.identities.tolerance import loose
from polylab.systems.responses import forward, is_discrete

_BITS = 500
_DOUBLINGS = 400
"""Enough for a pole that lies within 1e-100 of the boundary."""


def _adjoint(M: acb_mat) -> acb_mat:
    return M.transpose().conjugate()


def _squared_size(M: acb_mat) -> arb:
    return sum((abs(entry) ** 2 for entry in M.entries()), arb(0)).mid()


def model_energy(A: PolyMatrix, B: PolyMatrix, C: PolyMatrix, D: PolyMatrix, discrete: bool) -> arb:
    """The energy of the impulse response. It is infinite unless `A` is stable, and in continuous time `D` zero."""
    if D and not discrete:
        return arb("inf")
    with ctx.workprec(_BITS):
        step, push, output = balls(A), balls(B), balls(C)
        gramian = push * _adjoint(push)
        if not discrete and A.shape[0]:
            # Cayley's transform gives a sampled model with the same Gramian.
            identity = balls(PolyMatrix.identity(A.shape[0]))
            resolvent = (identity - step).solve(identity, nonstop=True, algorithm="approx")
            step = (identity + step) * resolvent
            gramian = 2 * resolvent * gramian * _adjoint(resolvent)
        # Each round doubles the number of terms in the sum of `Aᵏ B Bᴴ Aᴴᵏ`.
        for _ in range(_DOUBLINGS):
            size = _squared_size(step)
            if size < 1e-120:
                return ((output * gramian * _adjoint(output)).trace().real + _squared_size(balls(D))).mid()
            if not size < 1e200:
                break
            gramian = (gramian + step * gramian * _adjoint(step)).mid()
            step = (step * step).mid()
    return arb("inf")


def energy(h: PolyFraction, discrete: bool) -> arb:
    """Of a fraction in `s` or `z`, as it is written."""
    if not h:
        return arb(0)
    if h.relative_degree < 0:
        return arb("inf")
    return model_energy(*observer_model(h), discrete)


def total(energies: list[arb]) -> arb:
    with ctx.workprec(_BITS):
        return sum(energies, arb(0))


def is_close(expected: arb, J: Poly, slack: float = 0.0) -> bool:
    """An exact `J` must have forty digits right."""
    if J.degree > 0 or not expected.is_finite():
        return False
    with ctx.workprec(_BITS):
        error = abs(ball(as_stored(J)._at(0)) - expected).mid()
        return bool(error <= ((1e-40 if J.is_exact else loose()) * abs(expected) + slack).mid())


def is_energy(b: Poly, a: Poly, discrete: bool, J: Poly) -> bool:
    return is_close(energy(fraction_of(b, a), discrete), J)


def is_total_energy(G: RationalMatrix, J: Poly) -> bool:
    return is_close(total([energy(forward(h), is_discrete(G)) for row in G._rows for h in row]), J)


def has_infinite_energy(h: PolyFraction, discrete: bool) -> bool:
    """In floats, a pole within round-off of the boundary counts as on it."""
    return bool(h) and (h.relative_degree < (0 if discrete else 1) or not has_stable_roots(h.denominator))


def is_infinite(h: PolyFraction, discrete: bool, shown: PolyFraction) -> bool:
    return identical(h if shown.is_exact else h.numeric(), shown) and has_infinite_energy(h, discrete)


def has_infinite_entry(G: RationalMatrix, shown: RationalMatrix) -> bool:
    return identical(G, shown) and any(has_infinite_energy(forward(h), is_discrete(G)) for row in G._rows for h in row)
