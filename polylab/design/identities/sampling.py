"""Sampling. The exponentials are FLINT's, in more bits than floats have, of the numbers as they are stored."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np
from flint import acb, acb_mat, ctx, fmpq

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.balls import ball
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.polynomial import from_numbers
from polylab.algebra.poly import Poly, constant, from_scalars, generator, monomial
from polylab.algebra.stored import as_stored
from polylab.algebra.value import Value
from polylab.identities.basic import combines_to, is_monic, is_near, matrices_agree, multiplies_to
from polylab.identities.systems.transfer import is_substitution
from polylab.identities.tolerance import accepted, loose
from polylab.systems.equations import StateSpace

_BITS = 600


def balls(M: PolyMatrix) -> acb_mat:
    """Of a constant matrix."""
    return acb_mat(*M.shape, [ball(entry._at(0)) for entry in as_stored(M)._polys()])


def _rounded(number: acb) -> complex:
    return complex(number.mid())


def observer_model(h: PolyFraction) -> tuple[PolyMatrix, PolyMatrix, PolyMatrix, PolyMatrix]:
    """`A, B, C, D` of a proper fraction, exactly. The designs themselves use the controller form."""
    a = as_stored(h.denominator)
    direct, b = divmod(as_stored(h.numerator) * (1 / a._lead), a.monic())
    order = a.degree
    rows = ([-a.monic()._at(i) if j == order - 1 else int(i == j + 1) for j in range(order)] for i in range(order))
    B = from_numbers(([b._at(i)] for i in range(order)), 1)
    C = from_numbers([[int(j == order - 1) for j in range(order)]], order)
    return from_numbers(rows, order), B, C, from_numbers([[direct._at(0)]], 1)


def _with_held_input(A: PolyMatrix, B: PolyMatrix) -> PolyMatrix:
    """The state matrix when the input is a further state, which stays constant."""
    return PolyMatrix.block([[A, B], [PolyMatrix.zeros(B.shape[1], sum(B.shape))]])


def _step_response(h: PolyFraction, period: Poly, count: int) -> list[Poly]:
    A, B, C, D = observer_model(h)
    order = A.shape[0]
    if not (A**order):
        # Integrators alone: the series of the exponential ends, so the values are exact, even with parameters.
        markov = [D[0, 0], *((C @ A**k @ B)[0, 0] for k in range(order))]
        return [
            sum(
                (m * (as_stored(period) * n) ** k * fmpq(1, math.factorial(k)) for k, m in enumerate(markov)),
                constant(0),
            )
            for n in range(count)
        ]
    with ctx.workprec(_BITS):
        jump = balls(_with_held_input(A, B) * as_stored(period)).exp()
        output = balls(PolyMatrix.block([[C, D]]))
        state = acb_mat([[0]] * order + [[1]])
        values = []
        for _ in range(count):
            values.append(constant(_rounded((output * state)[0, 0])))
            state = jump * state
    return values


def has_sampled_poles(h: PolyFraction, period: Poly, a: Poly) -> bool:
    """`a` is the characteristic polynomial of `exp(A T)`."""
    A = observer_model(h)[0]
    if not (A ** A.shape[0]):
        return is_near((generator("z") - 1) ** A.shape[0], a, accepted())
    with ctx.workprec(_BITS):
        coefficients = balls(A * as_stored(period)).exp().charpoly().coeffs()
    return is_near(from_scalars(map(_rounded, coefficients), "z"), a, accepted())


def _series(values: list[Poly]) -> Poly:
    """With the first value at the highest power."""
    return sum((value * monomial(1, n, "z") for n, value in enumerate(reversed(values))), constant(0))


def is_step_response(h: PolyFraction, period: Poly, *values: Poly) -> bool:
    """These are its first values at the sampling instants, one more than the order."""
    expected = _step_response(h, period, h.denominator.degree + 1)
    constants = len(values) == len(expected) and all(value.degree <= 0 for value in values)
    return constants and is_near(_series(expected), _series(list(values)), accepted())


def is_held(h: PolyFraction, period: Poly, b: Poly, a: Poly) -> bool:
    """`b/a` has the sampled poles, and its step response starts as that of `h` does, which fixes `b`."""
    order = h.denominator.degree
    steps = _step_response(h, period, order + 1)
    pulses = _series([now - before for before, now in pairwise([constant(0), *steps])])
    expected = a * pulses // monomial(1, order, "z")
    if not has_sampled_poles(h, period, a):
        return False
    difference = expected - b
    if not difference or difference.is_exact:
        return not difference
    # The numerator is a small difference of larger terms, in which the rounding of `a` and of the steps shows.
    terms = np.abs(a._array()).sum() * np.abs(_series(steps)._array()).max(initial=0)
    return bool(np.abs(difference._array()).max() <= accepted() * np.abs(b._array()).max(initial=0) + 1e-13 * terms)


def is_trapezoidal(h: PolyFraction, period: Poly, G: PolyFraction) -> bool:
    """`G(z) = h(2(z - 1)/(T(z + 1)))`, with nothing cancelled."""
    z = generator("z")
    if G.denominator.degree > max(p.degree for p in h._polys()) or not is_monic(G.denominator):
        return False
    return is_substitution(h, fraction_of(2 * (z - 1), period * (z + 1)), G)


def is_sampled_fraction(h: PolyFraction, period: Poly, method: str, found: PolyFraction) -> bool:
    if method == "tustin":
        return is_trapezoidal(h, period, found)
    return is_held(h, period, found.numerator, found.denominator)


def is_sampled_matrix(G: RationalMatrix, period: Poly, method: str, found: RationalMatrix) -> bool:
    places = [(i, j) for i in range(G.shape[0]) for j in range(G.shape[1])]
    return found.shape == G.shape and all(is_sampled_fraction(G[at], period, method, found[at]) for at in places)


def _is_exponential(M: PolyMatrix, top_rows: PolyMatrix) -> bool:
    """These are the first rows of `exp M`."""
    size, count = M.shape[0], top_rows.shape[0]
    if M.is_exact and top_rows.is_exact:
        series = sum((M**k * fmpq(1, math.factorial(k)) for k in range(size)), M * 0)
        return not (M**size) and series[:count, :] == top_rows
    with ctx.workprec(_BITS // 3):
        expected = np.array([_rounded(entry) for entry in balls(M).exp().entries()]).reshape(size, size)[:count]
    sizes = np.abs(expected)
    neighbours = np.sqrt(sizes.max(axis=1, initial=0, keepdims=True) * sizes.max(axis=0, initial=0, keepdims=True))
    error = np.abs(np.asarray(top_rows) - expected)
    return bool((error <= loose() * sizes + accepted() / 10 * neighbours + 1e-14).all())


def is_sampled_model(model: StateSpace, period: Poly, method: str, dt: float | None, found: Value) -> bool:
    if not isinstance(found, StateSpace) or found.is_descriptor or (found.variable, found.dt) != ("z", dt):
        return False
    if (found.order, found.shape) != (model.order, model.shape):
        return False
    if method == "zoh":
        if not (matrices_agree(model.C, found.C) and matrices_agree(model.D, found.D)):
            return False
        moved = PolyMatrix.block([[found.A, found.B]])
        return not model.order or _is_exponential(_with_held_input(model.A, model.B) * period, moved)
    half = period * fmpq(1, 2)
    identity = PolyMatrix.identity(model.order)
    behind = identity - model.A * half
    return (
        multiplies_to(behind, found.A, identity + model.A * half)
        and multiplies_to(behind, found.B, model.B * period)
        and multiplies_to(behind.T, found.C.T, model.C.T)
        and combines_to(model.C * fmpq(1, 2), found.B, model.D, PolyMatrix.identity(model.shape[1]), found.D)
    )
