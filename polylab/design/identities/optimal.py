"""Spectral factors, and the LQ and LQG controllers. `p*` is `p(-s)`, or `p(1/z)` times a power of `z`."""

from __future__ import annotations

from flint import arb, fmpq

from polylab.algebra.cancellation import holds
from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import fraction_of
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.regions import HalfPlane, OutsideDisc, Region, as_region
from polylab.algebra.scalars import to_float
from polylab.algebra.stored import as_stored
from polylab.design.identities.energy import energy, is_close, total
from polylab.identities.basic import ONE, agrees, identical, is_monic, sums_to
from polylab.identities.matrix.determinants import is_determinant
from polylab.identities.tolerance import asked, loose
from polylab.results.stability import BOUNDARY, INSIDE, OUTSIDE
from polylab.solvers.scalar.roots import locate
from polylab.systems.equations import StateSpace


def _star(p: Poly, degree: int | None) -> Poly:
    """By substitution. `degree` is the power of `z`, or `None` in continuous time."""
    x = generator(p.variable)
    if degree is None:
        return homogeneous(p.conjugate(), -x, ONE, max(p.degree, 0))
    return homogeneous(p.conjugate(), ONE, x, degree)


def _span(p: Poly, region: Region) -> int | None:
    """The power of `z` with which `p` may be its own mirror image."""
    if isinstance(region, HalfPlane):
        return None
    return p.degree + next(power for power, c in enumerate(p._scalars) if c)


def is_own_mirror(given: Poly, region: Region, p: Poly) -> bool:
    return agrees(given, p) and agrees(_star(p, _span(p, region)), p)


def _has_no_root_outside(f: Poly, region: Region, boundary: bool) -> bool:
    places = {root.place for root in locate(f, region, asked(), quiet=True)}
    # Rounding a factor to floats may bring a root within round-off of the boundary.
    return places <= {INSIDE} if f.is_exact and not boundary else OUTSIDE not in places


def _mirror_of_factor(f: Poly, region: Region) -> Poly:
    return _star(f, None if isinstance(region, HalfPlane) else f.degree)


def is_stable_half(p: Poly, region: Region, boundary: bool, half: Poly) -> bool:
    """`half` is monic and stable, and `half half*` is a constant times `p`."""
    mirrored = _mirror_of_factor(half, region)
    product = half * mirrored
    if not is_monic(half) or product.degree != p.degree:
        return False
    if not half.is_exact:
        p = p.numeric()
    # The middle coefficient is a sum of squares in `z`, so it is the one that round-off cannot spoil.
    place = product.degree if isinstance(region, HalfPlane) else half.degree
    scaled = p * (product._at(place) / p._at(place))
    return holds([(half, mirrored)], scaled, loose()) and _has_no_root_outside(half, region, boundary)


def is_spectral_factor(p: Poly, region: Region, boundary: bool, f: Poly) -> bool:
    """`f f* = p` with `f` stable. Its leading coefficient is positive, or in `d` its constant one."""
    first = to_float(f._at(0) if isinstance(region, OutsideDisc) else f._lead)
    if first.real < 0 or not (isinstance(region, OutsideDisc) or abs(first.imag) <= loose() * first.real):
        return False
    return holds([(f, _mirror_of_factor(f, region))], p, loose()) and _has_no_root_outside(f, region, boundary)


def has_no_factor(given: Poly, region: Region, boundary: bool, p: Poly) -> bool:
    """`p` is not its own mirror image, or on the boundary it is negative, changes sign, or has a forbidden zero."""
    if not identical(given, p):
        return False
    span = _span(p, region)
    if (span or 0) % 2 or not holds([(_star(p, span), ONE)], p):
        return True
    on_edge = [root for root in locate(p, region, asked(), quiet=True) if root.place == BOUNDARY]
    if any(root.multiplicity % 2 or not boundary for root in on_edge):
        return True
    # It keeps one sign, which is that of its limit along the axis, or of its mean over the circle.
    mean = p._lead * (-1) ** (p.degree // 2) if span is None else p._at(span // 2)
    return to_float(mean).real <= 0


def splits_spectrum(b: Poly, other: Poly, a: Poly, discrete: bool, x: Poly, y: Poly) -> bool:
    """`a* x + a y = b other*` with `deg x < deg a`."""
    degree = a.degree if discrete else None
    return x.degree < a.degree and sums_to([(_star(a, degree), x), (a, y)], b * _star(other, degree))


def _weighted_terms(a: Poly, b: Poly, weight: Poly) -> list[tuple[Poly, Poly]]:
    degree = a.degree if a.variable == "z" else None
    return [(a * weight, _star(a, degree)), (b, _star(b._in(a.variable), degree))]


def is_weighted_spectrum(a: Poly, b: Poly, weight: Poly, p: Poly) -> bool:
    """`p = weight·a a* + b b*`."""
    return sums_to(_weighted_terms(a, b, weight), p)


def is_optimal_polynomial(a: Poly, b: Poly, weight: Poly, f: Poly) -> bool:
    """`f` is the monic and stable factor of `weight·a a* + b b*`."""
    p = sum(
        (first * second for first, second in _weighted_terms(as_stored(a), as_stored(b), as_stored(weight))),
        constant(0),
    )
    return f.degree == a.degree and is_stable_half(p, as_region(None, a.variable), False, f)


def is_optimal_feedback(a: Poly, b: Poly, weight: Poly, model: StateSpace | None, f: Poly, K: PolyMatrix) -> bool:
    """`u = -K x` gives the loop the polynomial `f`: on the model, or with none on the controller form of `b/a`."""
    if K.shape != (1, a.degree) or K.degree > 0 or not is_optimal_polynomial(a, b, weight, f):
        return False
    if model is None:
        x = generator(a.variable)
        return sums_to([(a, ONE), *((K[0, j], x ** (a.degree - 1 - j)) for j in range(a.degree))], f)
    # The determinant of this is that of `sI - A + B K`, and no large gain has been added to a small entry of `A`.
    pencil, B = model._blocks[:2]
    return is_determinant(PolyMatrix.block([[pencil, -B], [K, PolyMatrix.identity(1)]]), f)


def is_strictly_proper_solution(a: Poly, b: Poly, c: Poly, p: Poly, q: Poly) -> bool:
    return q.degree < a.degree and sums_to([(a, p), (b, q)], c)


def lqg_cost(a: Poly, b: Poly, weight: Poly, noise: Poly, p: Poly, q: Poly) -> arb:
    """The weighted energies from the disturbance and from the noise, to the output and to the control signal."""
    a, b, weight, noise, p, q = map(as_stored, (a, b, weight, noise, p, q))
    c = a * p + b * q
    discrete = a.variable == "z"
    terms = [(b * p, ONE), (b * q, weight + noise), (a * q, weight * noise)]
    return total([energy(fraction_of(top, c), discrete) * arb(factor._at(0)) for top, factor in terms])


def _blur(a: Poly, b: Poly, weight: Poly, noise: Poly, p: Poly, q: Poly) -> float:
    """How much the cost depends on the rounding of these polynomials. After fast sampling, that is much."""
    if p.is_exact:
        return 0.0
    cost = lqg_cost(a, b, weight, noise, p, q)
    nudged = [
        x._like([c * (1 + fmpq((-1) ** n, 2**52)) for n, c in enumerate(x._scalars)]) for x in map(as_stored, (a, p, q))
    ]
    return 100 * float(abs(lqg_cost(nudged[0], b, weight, noise, nudged[1], nudged[2]) - cost).mid())


def uses_present_sample(a: Poly, b: Poly, c: Poly, weight: Poly, noise: Poly, p: Poly, q: Poly) -> bool:
    """Among the proper solutions of `a p + b q = c` this is the best: the cost is the same at equal steps from it."""
    if q.degree > a.degree or not sums_to([(a, p), (b, q)], c):
        return False
    exact = p.is_exact and q.is_exact
    a, b, p, q = map(as_stored, (a, b, p, q))
    stride = constant(max(map(abs, q._scalars), default=fmpq(1)))
    above, below = (lqg_cost(a, b, weight, noise, p - b * t, q + a * t) for t in (stride, -stride))
    blur = 0.0 if exact else _blur(a, b, weight, noise, (p - b * stride).numeric(), (q + a * stride).numeric())
    return bool(abs(above - below).mid() <= ((1e-40 if exact else loose()) * above + blur).mid())


def is_lqg_optimum(
    a: Poly, b: Poly, c: Poly, weight: Poly, noise: Poly, present: bool, p: Poly, q: Poly, J: Poly
) -> bool:
    """`q/p` is the best controller with the polynomial `c`, and `J` its cost. It may use the `present` sample."""
    if not (
        uses_present_sample(a, b, c, weight, noise, p, q) if present else is_strictly_proper_solution(a, b, c, p, q)
    ):
        return False
    return is_close(lqg_cost(a, b, weight, noise, p, q), J, _blur(a, b, weight, noise, p, q))
