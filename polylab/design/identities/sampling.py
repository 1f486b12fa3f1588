"""Sampling. The exponentials are FLINT's, in more bits than floats have, of the numbers as they are stored."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import TYPE_CHECKING, TypeGuard

import numpy as np
from flint import acb, acb_mat, ctx, fmpq

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.balls import ball
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.matrices.polynomial import from_numbers
from polylab.algebra.poly import Poly, constant, from_scalars, generator, monomial
from polylab.algebra.scalars import to_float
from polylab.algebra.stored import as_stored
from polylab.algebra.value import Value
from polylab.identities.basic import combines_to, is_monic, is_near, matrices_agree, multiplies_to, sums_to
from polylab.identities.systems.transfer import exact_transfer, is_substitution
from polylab.identities.tolerance import accepted, loose
from polylab.solvers.scalar.roots import root_array
from polylab.systems.equations import StateSpace

if TYPE_CHECKING:
    from polylab.design.sampling.request import Delay, Rule

_BITS = 600
_POWERS = {"impulse": 0, "zoh": 1, "foh": 2}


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


def _responses(
    matrices: tuple[PolyMatrix, ...], power: int, period: Poly, advance: Poly, count: int
) -> list[list[Poly]]:
    """The outputs of a model `A, B, C, D` with one input `1/s^power`, at the times `k·period + advance`."""
    A, B, C, D = matrices
    for _ in range(power):
        # An integrator before the input, whose state an impulse sets to 1.
        A, C = _with_held_input(A, B), PolyMatrix.block([[C, D]])
        B, D = from_numbers([[0]] * B.shape[0] + [[1]], 1), D * 0
    order = A.shape[0]
    step, start = as_stored(period), as_stored(advance)
    if not order or (A.is_exact and not (A**order)):
        # Integrators alone: the series of the exponential ends, so the values are exact, even with parameters.
        terms = [C @ A**k @ B * fmpq(1, math.factorial(k)) for k in range(order)]
        values = (sum((M * (step * n + start) ** k for k, M in enumerate(terms)), D * 0) for n in range(count))
        return [list(value._polys()) for value in values]
    with ctx.workprec(_BITS):
        jump = balls(as_stored(A) * step).exp()
        state = balls(as_stored(A) * start).exp() * balls(B)
        output = balls(C)
        found = []
        for _ in range(count):
            found.append([constant(_rounded(entry)) for entry in (output * state).entries()])
            state = jump * state
    return found


def _samples(h: PolyFraction, power: int, period: Poly, advance: Poly) -> list[Poly]:
    """As many as the sampled numerator has coefficients."""
    count = h.denominator.degree + max(power, 1)
    return [value for (value,) in _responses(observer_model(h), power, period, advance, count)]


def _sampled_roots(p: Poly, period: Poly) -> Poly:
    """The characteristic polynomial of `exp(A T)`, for an `A` that has `p` as its own."""
    A = observer_model(fraction_of(p * 0, p))[0]
    if not p.degree or not (A**p.degree):
        return (generator("z") - 1) ** p.degree
    with ctx.workprec(_BITS):
        coefficients = balls(A * as_stored(period)).exp().charpoly().coeffs()
    return from_scalars(map(_rounded, coefficients), "z")


def has_sampled_poles(h: PolyFraction, period: Poly, a: Poly) -> bool:
    return is_near(_sampled_roots(h.denominator, period), a, accepted())


def _series(values: list[Poly]) -> Poly:
    """With the first value at the highest power."""
    return sum((value * monomial(1, n, "z") for n, value in enumerate(reversed(values))), constant(0))


def is_sampled_response(h: PolyFraction, power: int, period: Poly, advance: Poly, *values: Poly) -> bool:
    """These are the first samples of its response to `1/s^power`."""
    expected = _samples(h, power, period, advance)
    constants = len(values) == len(expected) and all(value.degree <= 0 for value in values)
    return constants and is_near(_series(expected), _series(list(values)), accepted())


def is_held(h: PolyFraction, power: int, period: Poly, advance: Poly, b: Poly, a: Poly) -> bool:
    """`b/a` has the sampled poles, and its response to `1/s^power` starts as that of `h` does, which fixes `b`."""
    if not has_sampled_poles(h, period, a):
        return False
    scale = as_stored(period) if power == 0 else constant(1) // as_stored(period) ** (power - 1)
    samples = [value * scale for value in _samples(h, power, period, advance)]
    pulses = samples
    for _ in range(power):
        pulses = [now - before for before, now in pairwise([constant(0), *pulses])]
    difference = a * _series(pulses) // monomial(1, a.degree, "z") - b
    if not difference or difference.is_exact:
        return not difference
    # The numerator is a small difference of larger terms, in which the rounding of `a` and of the samples shows.
    terms = np.abs(a._array()).sum() * np.abs(_series(samples)._array()).max(initial=0)
    return bool(np.abs(difference._array()).max() <= accepted() * np.abs(b._array()).max(initial=0) + 1e-13 * terms)


def is_substituted(h: PolyFraction, rule: Rule, G: PolyFraction) -> bool:
    """`G(z) = h((z - 1)/(T (α z + 1 - α)))`, with nothing cancelled."""
    z = generator("z")
    if G.denominator.degree > max(p.degree for p in h._polys()) or not is_monic(G.denominator):
        return False
    return is_substitution(h, fraction_of(z - 1, rule.step * (1 + (z - 1) * rule.alpha)), G)


def has_matched_zeros(h: PolyFraction, period: Poly, b: Poly) -> bool:
    """`b` is monic, with the sampled zeros of `h`, and with -1 for each of its zeros at infinity but one."""
    if not h:
        return not b
    at_infinity = (generator("z") + 1) ** max(h.relative_degree - 1, 0)
    return is_near(_sampled_roots(h.numerator, period) * at_infinity, b, accepted())


def _matched_gain(h: PolyFraction, period: Poly) -> Poly:
    """The leading coefficient with which the matched system has the gain of `h` at low frequencies."""
    b, a = h.numerator, h.denominator
    if not b:
        return b
    gain = constant(b._lead / a._lead / 2 ** max(h.relative_degree - 1, 0)) * period**h.relative_degree
    for p, exponent in ((a, 1), (b, -1)):
        for root in root_array(p):
            if root:
                x = root * to_float(period._at(0))
                gain *= complex(np.expm1(x) / x) ** exponent
    return gain


def is_matched(h: PolyFraction, period: Poly, b: Poly, a: Poly) -> bool:
    has_roots = has_sampled_poles(h, period, a) and has_matched_zeros(h, period, b.monic())
    return has_roots and is_near(_matched_gain(h, period), constant(b._lead), loose())


def is_delayed(G: PolyFraction, periods: int, found: PolyFraction) -> bool:
    shifted = G.denominator * monomial(1, periods, "z")
    return is_monic(found.denominator) and sums_to([(found.numerator, shifted)], G.numerator * found.denominator)


def is_sampled_fraction(h: PolyFraction, rule: Rule, delay: Delay, found: PolyFraction) -> bool:
    # One factor z cancels from a delayed impulse response.
    whole = delay.whole if found else 0
    cancelled = int(rule.method == "impulse" and whole > 0)
    b = found.numerator * monomial(1, cancelled, "z")
    a, rest = divmod(found.denominator, monomial(1, whole - cancelled, "z"))
    if rest:
        return False
    if rule.method in _POWERS:
        return is_held(h, _POWERS[rule.method], rule.period, delay.advance, b, a)
    if rule.method == "matched":
        return is_matched(h, rule.period, b, a)
    return is_substituted(h, rule, fraction_of(b, a))


def is_sampled_matrix(G: RationalMatrix, rule: Rule, delays: list[list[Delay]], found: RationalMatrix) -> bool:
    if found.shape != G.shape:
        return False
    places = [(i, j) for i in range(G.shape[0]) for j in range(G.shape[1])]
    return all(is_sampled_fraction(G[i, j], rule, delays[i][j], found[i, j]) for i, j in places)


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


def _is_model_in_z(found: Value, shape: tuple[int, int], dt: float | None) -> TypeGuard[StateSpace]:
    if not isinstance(found, StateSpace) or found.is_descriptor:
        return False
    return (found.variable, found.dt, found.shape) == ("z", dt, shape)


def _outputs(model: StateSpace, channel: int, inputs: list[Poly]) -> list[list[Poly]]:
    """Of a sampled model that starts at rest, and gets these values at one input."""
    B, D = model.B[:, channel : channel + 1], model.D[:, channel : channel + 1]
    state = B * 0
    found = []
    for value in inputs:
        found.append(list((model.C @ state + D * value)._polys()))
        state = model.A @ state + B * value
    return found


def _signals_agree(expected: list[list[Poly]], found: list[list[Poly]]) -> bool:
    """Each is a list of the outputs at one time after another."""
    pairs = zip(zip(*expected, strict=True), zip(*found, strict=True), strict=True)
    return all(is_near(_series(list(first)), _series(list(second)), loose()) for first, second in pairs)


def _keeps_response(model: StateSpace, rule: Rule, channel: int, delay: Delay, found: StateSpace) -> bool:
    """The samples of an impulse, a step or a ramp give the samples of the delayed response, for long enough."""
    power = _POWERS[rule.method]
    T = rule.period
    count = found.order + model.order + 2
    if power == 0:
        inputs = [constant(int(k == 0)) // T for k in range(count + delay.whole)]
    else:
        inputs = [(T * k) ** (power - 1) for k in range(count + delay.whole)]
    column = slice(channel, channel + 1)
    matrices = as_stored(model.A), as_stored(model.B[:, column]), as_stored(model.C), as_stored(model.D[:, column])
    silence = [[constant(0)] * model.shape[0]] * delay.whole
    return _signals_agree(
        silence + _responses(matrices, power, T, delay.advance, count), _outputs(found, channel, inputs)
    )


def is_held_model(model: StateSpace, rule: Rule, delays: list[Delay], found: Value) -> bool:
    """It moves freely as the model does, and has its response at the sampling instants."""
    order = model.order
    if not _is_model_in_z(found, model.shape, rule.dt) or not matrices_agree(model.C, found.C[:, :order]):
        return False
    if found.order > order + sum(delay.whole for delay in delays):
        return False
    if rule.method == "zoh" and not any(delay.whole for delay in delays):
        moved = PolyMatrix.block([[found.A, found.B]])
        is_moved = not order or _is_exponential(_with_held_input(model.A, model.B) * rule.period, moved)
        return is_moved and matrices_agree(model.D, found.D)
    if order and not _is_exponential(model.A * rule.period, found.A[:order, :order]):
        return False
    return all(_keeps_response(model, rule, j, delay, found) for j, delay in enumerate(delays))


def is_substituted_model(model: StateSpace, rule: Rule, found: Value) -> bool:
    if not _is_model_in_z(found, model.shape, rule.dt) or found.order != model.order:
        return False
    implicit = rule.step * rule.alpha
    identity = PolyMatrix.identity(model.order)
    behind = identity - model.A * implicit
    return (
        multiplies_to(behind, found.A, identity + model.A * (rule.step - implicit))
        and multiplies_to(behind, found.B, model.B * rule.step)
        and multiplies_to(behind.T, found.C.T, model.C.T)
        and combines_to(model.C * rule.alpha, found.B, model.D, PolyMatrix.identity(model.shape[1]), found.D)
    )


def _matched_values(h: PolyFraction, period: Poly, offsets: Array) -> Array:
    """At the points `z = 1 + offsets`, from the roots of `h`."""
    if not h:
        return 0 * offsets
    T = to_float(period._at(0))
    above, below = (np.prod(offsets[:, None] - np.expm1(root_array(p) * T), axis=1) for p in h._polys())
    at_infinity = (2 + offsets) ** max(h.relative_degree - 1, 0)
    return np.asarray(to_float(_matched_gain(h, period)._at(0)) * above * at_infinity / below)


def is_matched_model(G: RationalMatrix, rule: Rule, found: Value) -> bool:
    """Each entry of its transfer matrix is that of `G`, matched."""
    if not _is_model_in_z(found, G.shape, rule.dt):
        return False
    places = [(i, j) for i in range(G.shape[0]) for j in range(G.shape[1])]
    if found.is_exact:
        H = exact_transfer(found)
        return all(is_matched(G[at].coprime(), rule.period, *H[at].coprime()._polys()) for at in places)
    offsets = np.logspace(-4, 1, 6) * np.exp(0.93j)
    values = found(1 + offsets)
    expected = {at: _matched_values(G[at], rule.period, offsets) for at in places}
    return all(np.allclose(values[:, i, j], expected[i, j], rtol=loose(), atol=0) for i, j in places)


def is_delayed_model(model: StateSpace, lags: list[int], found: Value) -> bool:
    """Its response to a pulse at each input is that of the model, so many samples later."""
    if not _is_model_in_z(found, model.shape, model.dt) or found.order != model.order + sum(lags):
        return False
    pulse = [constant(int(k == 0)) for k in range(found.order + model.order + max(lags) + 1)]
    return all(
        _signals_agree(_outputs(model, j, ([constant(0)] * lag + pulse)[: len(pulse)]), _outputs(found, j, pulse))
        for j, lag in enumerate(lags)
    )
