"""Pole placement, for the plant `b/a` or `N D⁻¹`, and what stands in its way."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from polylab.algebra.divisors import cofactors
from polylab.algebra.evaluation import homogeneous
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix, PolyMatrix, forms
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.regions import OutsideDisc
from polylab.algebra.scalars import conjugate, to_float
from polylab.algebra.value import Value
from polylab.design.identities.loops import has_stable_roots, is_loop_matrix, loop_equations
from polylab.identities.basic import ONE, agrees, combines_to, divides, identical, is_monic, sums_to
from polylab.identities.matrix.determinants import has_roots_of_determinant, is_determinant
from polylab.identities.scalar.divisibility import gcd_degree, is_gcd, is_same_fraction
from polylab.identities.systems.fractions import blocks_of
from polylab.identities.systems.transfer import same_transfer
from polylab.identities.tolerance import accepted, asked, loose
from polylab.results.stability import INSIDE
from polylab.solvers.identities import is_least_fraction, rank_drops
from polylab.solvers.scalar.roots import locate
from polylab.solvers.structure import is_causal, is_proper
from polylab.systems.conversion import right_fraction
from polylab.systems.fractions import LeftFraction, RightFraction, transfer

if TYPE_CHECKING:
    from polylab.design.youla import StabilizingControllers


def is_realizable(x: Value) -> bool:
    """Proper, or in `d` causal."""
    return is_causal(x, tol=asked()) if x.variable == "d" else is_proper(x, tol=asked())


def is_hidden_factor(plant: Value, g: Poly) -> bool:
    """`g` is monic, and with the poles of the transfer matrix it makes up the modes of the plant."""
    if isinstance(plant, PolyFraction):
        return is_gcd(plant.numerator, plant.denominator, g)
    if isinstance(plant, Matrix):
        return identical(ONE, g)
    visible = right_fraction(plant, tol=asked()).D.det(tol=asked())
    return is_monic(g) and has_roots_of_determinant(blocks_of(plant).T, visible * g)


def hides_unstable_mode(plant: Value, g: Poly) -> bool:
    return is_hidden_factor(plant, g) and not has_stable_roots(g)


def hides_unwanted_mode(plant: Value, wanted: Poly, g: Poly, c: Poly) -> bool:
    return identical(wanted, c) and is_hidden_factor(plant, g) and gcd_degree(g, c) != g.degree


def is_visible_part(plant: PolyFraction, a: Poly, b: Poly) -> bool:
    """`b/a` is the plant in lowest terms. `a` is monic, or in `d` starts with 1."""
    first = a._at(0) if plant.variable == "d" else a._lead
    return is_same_fraction(plant, b, a) and gcd_degree(a, b) == 0 and agrees(ONE, constant(first))


def is_beyond_zero_plant(plant: PolyFraction, wanted: Poly, fixed: Poly, c: Poly) -> bool:
    """With `b = 0` the loop's polynomial is `a p`, so it has the factors `a` and `fixed`."""
    forced = plant.denominator * fixed
    return identical(wanted, c) and not plant and gcd_degree(forced, c) != forced.degree


def has_fixed_factor_moved(plant: PolyFraction, wanted: Poly, fixed: Poly, a: Poly, b: Poly, c: Poly) -> bool:
    return sums_to([(plant.denominator, fixed)], a) and agrees(plant.numerator, b) and agrees(wanted, c)


def solves_loop(plant: PolyFraction, c: Poly, fixed: Poly, p: Poly, q: Poly) -> bool:
    """`a p + b q = c`, with `fixed` in `p` and with `q` of the least degree."""
    return sums_to([(plant.denominator, p), (plant.numerator, q)], c) and has_least_degree(plant, fixed, p, q)


def has_least_degree(plant: PolyFraction, fixed: Poly, p: Poly, q: Poly) -> bool:
    """`fixed` divides `p`, and no other such solution has a `q` of lower degree."""
    a = plant.denominator * fixed
    bound = a.degree - gcd_degree(a, plant.numerator)
    if plant.variable == "d" and plant.numerator._at(0):
        # Without a delay in the plant, the solution after the least may be needed to make `p(0)` other than zero.
        bound = a.degree + 1
    return divides(fixed, p) and q.degree < bound


def _is_usable(plant: PolyFraction, c: Poly, p: Poly, q: Poly) -> bool:
    if plant.variable == "d":
        hidden = cofactors(plant.denominator, plant.numerator, asked()).gcd
        return bool(p._at(0)) and bool((c // hidden)._at(0))
    return bool(p) and q.degree <= p.degree and plant.denominator.degree + p.degree == c.degree


def places_poles(plant: PolyFraction, c: Poly, fixed: Poly, p: Poly, q: Poly) -> bool:
    return solves_loop(plant, c, fixed, p, q) and _is_usable(plant, c, p, q)


def cannot_be_built(plant: PolyFraction, c: Poly, fixed: Poly, p: Poly, q: Poly) -> bool:
    """The solution of least degree is no proper controller, or no causal one."""
    return solves_loop(plant, c, fixed, p, q) and not _is_usable(plant, c, p, q)


def follows_reference(plant: PolyFraction, model: Poly, observer: Poly, reference: Poly, T: Poly) -> bool:
    """`T = observer·t`, where the reference's denominator divides `model - b t` and `t` has the least degree."""
    t = T // observer
    bound = reference.degree - gcd_degree(reference, plant.numerator)
    if t.degree >= bound or not sums_to([(observer, t)], T):
        return False
    quotient = (model - plant.numerator * t) // reference
    return sums_to([(reference, quotient), (plant.numerator, t)], model)


def is_rst(
    plant: PolyFraction, model: Poly, observer: Poly, fixed: Poly, reference: Poly, R: Poly, S: Poly, T: Poly
) -> bool:
    return places_poles(plant, model * observer, fixed, R, S) and follows_reference(
        plant, model, observer, reference, T
    )


def blocks_reference(
    plant: PolyFraction, model: Poly, observer: Poly, fixed: Poly, reference: Poly, R: Poly, S: Poly
) -> bool:
    """The plant's zeros cancel a factor of the reference that the model lacks."""
    common = cofactors(reference, plant.numerator, asked()).gcd
    return places_poles(plant, model * observer, fixed, R, S) and gcd_degree(common, model) != common.degree


def has_improper_feedforward(
    plant: PolyFraction, model: Poly, observer: Poly, fixed: Poly, reference: Poly, S: Poly, R: Poly, T: Poly
) -> bool:
    return is_rst(plant, model, observer, fixed, reference, R, S, T) and T.degree > R.degree


def is_in_delay(old_a: Poly, old_b: Poly, a: Poly, b: Poly) -> bool:
    """Both are the old ones at `1/d`, times `d` to the degree of the old `a`."""
    d = generator("d")
    return all(agrees(homogeneous(old._in("d"), ONE, d, old_a.degree), new) for old, new in ((old_a, a), (old_b, b)))


def _is_stable_part(p: Poly, stable: Poly) -> bool:
    """In `d`. A root that is on the circle but for round-off may have gone either way."""
    if not p:
        return stable.degree == 0
    if not divides(stable, p):
        return False
    kept = locate(stable, OutsideDisc(), quiet=True)
    left = locate(p // stable, OutsideDisc(), quiet=True)
    if p.is_exact and stable.is_exact:
        return all(root.place == INSIDE for root in kept) and all(root.place != INSIDE for root in left)
    margin = loose() ** 0.5
    return all(abs(root.value) > 1 - margin for root in kept) and all(abs(root.value) < 1 + margin for root in left)


def is_unstable_rest(old_a: Poly, old_b: Poly, a_good: Poly, b_good: Poly, a: Poly, b: Poly) -> bool:
    """Each of `a` and `b` is the old one without its stable factor."""
    triples = (old_a, a_good, a), (old_b, b_good, b)
    return all(sums_to([(good, rest)], old) and _is_stable_part(old, good) for old, good, rest in triples)


def _is_orthogonal(x: Poly, y: Poly, shift: int) -> bool:
    terms = [(constant(c), constant(conjugate(y._at(n - shift)))) for n, c in enumerate(x._scalars)]
    product = sum((first * second for first, second in terms), constant(0))
    if not product or product.is_exact:
        return not product
    sizes = [sum(abs(to_float(c)) ** 2 for c in p._scalars) ** 0.5 for p in (x, y)]
    return bool(abs(product._lead) <= loose() * sizes[0] * sizes[1])


def ends_in_fewest_steps(a: Poly, b: Poly, reference: Poly, slower: int, cancel: bool, p: Poly, q: Poly) -> bool:
    """In `d`: the loop keeps only what was cancelled, the error ends, and any further steps have the least effort."""
    stable = a * p + b * q if cancel else constant(a._at(0) * p._at(0) + b._at(0) * q._at(0))
    if cancel:
        stable = _without_noise(stable)
        if not _is_stable_part(a * b if b else a, stable):
            return False
    fixed = cofactors(reference, a, asked()).first
    if not stable or not sums_to([(a, p), (b, q)], stable) or not divides(fixed, p):
        return False
    # As in `has_least_degree`, a plant without a delay may need the solution after the least.
    if q.degree >= (a * fixed).degree + max(slower, bool(b._at(0))):
        return False
    # At the least sum of squares, `a q` is orthogonal to each direction in which the family can move it.
    return all(_is_orthogonal(a * q, a * a * fixed, shift) for shift in range(slower))


def _without_noise(p: Poly) -> Poly:
    """Without the highest coefficients, where they are what round-off left of a cancellation."""
    if p.is_exact:
        return p
    floor = 1e-3 * loose() * max(map(abs, p._scalars), default=0)
    degree = max((n for n, c in enumerate(p._scalars) if abs(c) > floor), default=-1)
    return p._like(p._scalars[: degree + 1])


def is_gentlest(a: Poly, b: Poly, reference: Poly, slower: int, p: Poly, q: Poly) -> bool:
    return sums_to([(a, p), (b, q)], ONE) and ends_in_fewest_steps(a, b, reference, slower, False, p, q)


def is_deadbeat(plant: PolyFraction, reference: Poly, slower: int, cancel: bool, p: Poly, q: Poly) -> bool:
    """`q/p` is in the plant's variable. Written in `d`, `p` starts with 1."""
    _, b, a = cofactors(plant.numerator, plant.denominator, asked())
    if plant.variable == "z":
        d = generator("d")
        if p.variable != "z" and p.degree > 0:
            return False
        a, b = (homogeneous(x._in("d"), ONE, d, a.degree) for x in (a, b))
        p, q = (homogeneous(x._in("d"), ONE, d, max(p.degree, q.degree)) for x in (p, q))
    return agrees(ONE, constant(p._at(0))) and ends_in_fewest_steps(a, b, reference, slower, cancel, p, q)


def is_visible_fraction(plant: Value, N: PolyMatrix, D: PolyMatrix) -> bool:
    return is_least_fraction(plant, "right", D, N)


def has_too_few_roots(F: RightFraction, hidden: Poly, wanted: Poly, c: Poly) -> bool:
    return identical(wanted, c) and c.degree - hidden.degree < F.order


def is_target_matrix(c: Poly, degrees: list[int], C: PolyMatrix) -> bool:
    """`det C = c`, and `C` has these column degrees. It is diagonal, or else it is like a companion matrix."""
    size = len(degrees)
    below = [C[i, j] == -int(i == j + 1) for i in range(1, size) for j in range(size) if i != j]
    return list(C.column_degrees) == degrees and is_determinant(C, c) and (forms.is_diagonal(C) or all(below))


def is_immovable(F: RightFraction, fixed: Poly, g: Poly) -> bool:
    """At the roots of `g`, `X D + Y N` loses rank whatever the controller with the factor `fixed` is."""
    return g.degree > 0 and agrees(rank_drops(stacked(F.D * fixed, F.N)), g)


def _is_proper_loop(F: RightFraction, X: PolyMatrix, Y: PolyMatrix) -> bool:
    if not X.det(tol=asked()):
        return False
    K = LeftFraction(X, Y)
    modes = loop_equations(F, K).T.det(tol=asked())
    well_posed = bool(modes._at(0)) if F.variable == "d" else modes.degree == F.order + K.order
    return well_posed and is_realizable(K)


def is_improper_solution(F: RightFraction, C: PolyMatrix, X: PolyMatrix, Y: PolyMatrix) -> bool:
    return combines_to(X, F.D, Y, F.N, C) and not _is_proper_loop(F, X, Y)


def is_matrix_controller(F: RightFraction, C: PolyMatrix, fixed: Poly, K: LeftFraction) -> bool:
    """`X D + Y N = C`, with `fixed` in `X`, for a controller `X⁻¹Y` that can be built."""
    has_factor = all(divides(fixed, entry) for entry in K.D._polys())
    return isinstance(K, LeftFraction) and is_loop_matrix(F, K, C) and has_factor and is_realizable(K)


def is_proper_solution(F: RightFraction, C: PolyMatrix, X: PolyMatrix, Y: PolyMatrix) -> bool:
    return combines_to(X, F.D, Y, F.N, C) and _is_proper_loop(F, X, Y)


def has_root_at_origin(wanted: Poly, c: Poly) -> bool:
    return identical(wanted, c) and not c._at(0)


def _has_low_frequency_determinant(F: RightFraction, c: Poly, X: PolyMatrix, Y: PolyMatrix) -> bool:
    """Large gains excuse much round-off in values, but in the constant term only as much as its own terms have."""
    left, right = (M._cube()[0] for M in (beside(X, Y), stacked(F.D, F.N)))
    # Hadamard's bound, for entries in which no terms cancel.
    terms = np.prod(np.linalg.norm(np.abs(left) @ np.abs(right), axis=1))
    slack = loose() * terms + accepted() * np.abs(c._array()[:2]).max()
    return bool(abs(np.linalg.det(left @ right) - c._at(0)) <= slack)


def has_loop_determinant(F: RightFraction, c: Poly, X: PolyMatrix, Y: PolyMatrix) -> bool:
    """`det(X D + Y N) = c`. It is that of a larger matrix, which needs no products that would cancel in floats."""
    outputs, inputs = F.shape
    blocks = [[X @ F.D, -Y], [F.N, PolyMatrix.identity(outputs)]]
    if X.shape != (inputs, inputs) or not is_determinant(PolyMatrix.block(blocks), c):
        return False
    return c.is_exact or _has_low_frequency_determinant(F, c, X, Y)


def has_fixed_factor(K: LeftFraction, fixed: Poly) -> bool:
    """The controller has the modes of `fixed` once for each input of the plant, or once for each of fewer outputs."""
    inputs, outputs = K.shape
    if all(divides(fixed, entry) for entry in K.D._polys()):
        return True
    if inputs <= outputs:
        return False
    # The right denominator has a row for each output of the plant.
    right = right_fraction(K, tol=asked()).D
    if K.is_exact:
        return all(divides(fixed, entry) for entry in right._polys())
    sizes = [np.abs(entry._array()).max(initial=0) for entry in right._polys()]
    return all(np.abs((entry % fixed)._array()).max(initial=0) <= loose() * max(sizes) for entry in right._polys())


def is_placing_controller(F: RightFraction, c: Poly, fixed: Poly, K: LeftFraction) -> bool:
    if not isinstance(K, LeftFraction) or not has_loop_determinant(F, c, K.D, K.N):
        return False
    return has_fixed_factor(K, fixed) and is_realizable(K)


def is_single_input_plant(F: RightFraction, lower_rows: PolyMatrix, N: PolyMatrix, D: PolyMatrix) -> bool:
    """Each entry is the determinant of the lower rows of `C`, with the first row of `D` or a row of `N` above them."""
    before, after = stacked(F.D[:1, :], F.N), stacked(D, N)
    if after.shape != (before.shape[0], 1):
        return False
    return all(is_determinant(stacked(before[i : i + 1, :], lower_rows), after[i, 0]) for i in range(after.shape[0]))


def is_dual_plant(F: RightFraction, N: PolyMatrix, D: PolyMatrix) -> bool:
    return is_least_fraction(F.T, "right", D, N)


def is_dual_controller(F: RightFraction, dual: LeftFraction, c: Poly, X: PolyMatrix, Y: PolyMatrix) -> bool:
    return same_transfer(dual.T, LeftFraction(X, Y)) and has_loop_determinant(F, c, X, Y)


def is_family_around(plant: Value, central: Value, dt: float | None, family: StabilizingControllers) -> bool:
    return (
        same_transfer(plant, family._plant)
        and same_transfer(central, family._central)
        and family.dt == dt
        and family.verify()
    )


def is_rounded_plant(model: Value, a: Poly, b: Poly) -> bool:
    """`b/a` is the model's transfer function, with `a` monic."""
    h = transfer(model, tol=asked())[0, 0]
    return agrees(h.denominator, a) and agrees(h.numerator, b)
