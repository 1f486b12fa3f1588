"""Controllers, loops, sampling, norms and families. A plant that is a model is checked as that model."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations

from polylab.algebra.convert import alike, as_fraction, as_number, as_polys, vocabulary_around
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import as_poly_matrix, as_value
from polylab.algebra.period import shared_period
from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import HalfPlane, OutsideDisc, as_region
from polylab.algebra.scalars import parameter
from polylab.algebra.stored import as_meant
from polylab.algebra.value import Value
from polylab.checks.registry import checks
from polylab.checks.structure import orders_at_infinity
from polylab.design import deadbeat, loops, margins, placement, youla
from polylab.design.identities.energy import energy, has_infinite_energy, is_close, model_energy, total
from polylab.design.identities.families import are_corners, passes_table
from polylab.design.identities.loops import has_modes, loop_equations
from polylab.design.identities.margins import are_margins
from polylab.design.identities.optimal import is_lqg_optimum, is_spectral_factor
from polylab.design.identities.placement import (
    follows_reference,
    has_least_degree,
    is_deadbeat,
    is_family_around,
    is_matrix_controller,
    is_placing_controller,
    places_poles,
)
from polylab.design.multivariable import visible_fraction
from polylab.design.optimal import norm, quadratic, spectral
from polylab.design.plants import as_generator, as_systems
from polylab.design.robust import families, intervals
from polylab.design.targets import as_target, is_list, whole_model_and_observer, whole_target
from polylab.identities.basic import agrees, concerns, identical, is_verdict
from polylab.identities.scalar.divisibility import gcd_degree
from polylab.identities.systems.fractions import reciprocal
from polylab.identities.systems.transfer import exact_transfer, is_substitution, same_transfer
from polylab.identities.tolerance import asked
from polylab.steps.log import SILENT
from polylab.systems.equations import Equations, StateSpace
from polylab.systems.fractions import LeftFraction, RightFraction, transfer
from polylab.systems.responses import forward, is_discrete


def _as_given(plant: object, read: Value) -> Value:
    """A model itself, rather than the fraction that the design made of it."""
    return plant if isinstance(plant, Equations) else read


def _as_fraction(plant: object) -> PolyFraction:
    """A scalar plant with its hidden modes."""
    (system,) = as_systems({"plant": plant}, asked())
    return system


def _has_period(result: object, *systems: object) -> bool:
    return getattr(result, "dt", None) == shared_period(*systems)


@checks(loops.loop_functions)
def loop_functions(result: loops.LoopFunctions, plant: object, controller: object) -> bool:
    G, K = loops.as_loop(plant, controller, asked())
    if not all(_has_period(function, plant, controller) for function in result):
        return False
    return concerns({"_plant": G, "_controller": K}, result) and has_modes(
        _as_given(plant, G), K, result.characteristic
    )


@checks(loops.is_internally_stable)
def is_internally_stable(result: bool, plant: object, controller: object) -> bool:
    G, K = loops.as_loop(plant, controller, asked())
    if not G.is_exact:
        return is_verdict(loops.is_internally_stable(plant, controller, tol=asked()), result)
    loop = loop_equations(G, K)
    variable = loop.T.variable
    if not passes_table(loop.T.det()._in(variable), as_region(None, variable)):
        return is_verdict(False, result)
    return is_verdict(variable == "d" or min(orders_at_infinity(exact_transfer(loop)), default=0) >= 0, result)


@checks(margins.margins)
def loop_margins(result: margins.Margins, plant: object, controller: object) -> bool:
    G, K = loops.as_loop(plant, controller)
    return are_margins(G, K, shared_period(plant, controller), result)


def _places_matrix(K: LeftFraction, system: Value, c: object, fixed: Poly) -> bool:
    if is_list(c) and not any(map(is_list, c)):  # type: ignore[call-overload]
        c = as_target(c, system)
    target = as_value(c, vocabulary_around([system]))
    visible, hidden = visible_fraction(SILENT, system, asked())
    if isinstance(target, Poly):
        return is_placing_controller(visible, target // hidden, fixed, K) and has_modes(system, K, target)
    C = as_poly_matrix(target)
    if C.shape[0] != visible.shape[1]:
        return is_placing_controller(visible, C.det(tol=asked()), fixed, K)
    return is_matrix_controller(system if isinstance(system, RightFraction) else visible, C, fixed, K)


@checks(placement.place)
def place(result: PolyFraction | LeftFraction, plant: object, c: object, fixed: object) -> bool:
    (system,) = as_systems({"plant": plant}, asked())
    factor = as_target(fixed, system)
    c = whole_target(c, system, fixed)
    if not _has_period(result, plant):
        return False
    if isinstance(result, LeftFraction):
        return not isinstance(system, PolyFraction) and _places_matrix(result, system, c, factor)
    p, q = result.denominator, result.numerator
    if isinstance(plant, Equations) and not plant.is_exact:
        return has_least_degree(system, factor, p, q) and has_modes(plant, result, as_target(c, system))
    return isinstance(result, PolyFraction) and places_poles(system, as_target(c, system), factor, p, q)


@checks(placement.rst)
def rst(
    result: placement.RST, plant: object, model: object, observer: object, fixed: object, reference: object
) -> bool:
    system = _as_fraction(plant)
    signal = as_generator(reference, system.variable, asked())
    model, observer = whole_model_and_observer(model, observer, system, fixed)
    system, model, observer, fixed, signal = alike(
        system, *(as_target(x, system) for x in (model, observer, fixed)), signal
    )
    if not concerns({"model": model, "observer": observer}, result) or not _has_period(result, plant):
        return False
    if isinstance(plant, Equations) and not result.plant.is_exact:
        loop = result.model * result.observer
        # The design has rounded the plant in its own way, so that fraction and the loop are held against the model.
        if not same_transfer(plant, result.plant) or not has_modes(plant, result.feedback, loop):
            return False
        system = result.plant
    elif not identical(system, result.plant):
        return False
    if not places_poles(system, result.model * result.observer, as_target(fixed, system), result.R, result.S):
        return False
    return follows_reference(system, result.model, result.observer, signal, result.T)


@checks(deadbeat.deadbeat)
def deadbeat_controller(result: PolyFraction, plant: object, reference: object, slower: int, cancel: bool) -> bool:
    system = _as_fraction(plant)
    signal = constant(1) if reference is None else as_generator(reference, "d", asked())
    return _has_period(result, plant) and is_deadbeat(
        system, signal, slower, cancel, result.denominator, result.numerator
    )


@checks(youla.stabilizing_controllers)
def stabilizing_controllers(result: youla.StabilizingControllers, plant: object, controller: object) -> bool:
    (system,) = as_systems({"plant": plant}, asked())
    if controller is None:
        central = youla.stabilizing_controllers(plant, tol=asked()).central
    else:
        central = loops.as_loop(plant, controller, asked())[1]
    return is_family_around(_as_given(plant, system), central, shared_period(plant, controller), result)


@checks(norm.h2_norm)
def h2_norm(result: float, x: object) -> bool:
    if not isinstance(result, float) or not result >= 0:
        return False
    if isinstance(x, StateSpace) and not x.is_descriptor and x.variable != "d" and x.D.degree <= 0:
        square = model_energy(x.A, x.B, x.C, x.D, is_discrete(x))
        # Where all modes are hidden, the norm is 0 and the stored numbers leave mere round-off.
        if square.is_finite() and 0 < result < math.inf:
            return is_close(square, constant(result**2))
    # A mode that is not stable may be hidden, so the entries in lowest terms decide.
    G = transfer(x, tol=asked())
    entries = [forward(h) for row in G.tolist() for h in row]
    if any(has_infinite_energy(h, is_discrete(G)) for h in entries):
        return result == math.inf
    return math.isfinite(result) and is_close(total([energy(h, is_discrete(G)) for h in entries]), constant(result**2))


@checks(spectral.spectral_factor)
def spectral_factor(result: Poly, p: object, region: object, boundary: bool) -> bool:
    given = as_fraction(p)
    where = as_region(region, given.variable)
    target = (given.numerator // given.denominator._lead)._in(given.variable)
    if not isinstance(where, HalfPlane) and (given.denominator.degree > 0 or isinstance(where, OutsideDisc)):
        # A power of the variable only moves the middle coefficient, and no stable factor in `d` can hold it.
        lowest = next(power for power, c in enumerate(target._scalars) if c)
        target = target._like(target._scalars[lowest:])
    return is_spectral_factor(target, where, boundary, result)


def _is_plant_of_design(plant: object, a: Poly, b: Poly) -> bool:
    """`b/a` is the plant in lowest terms, and in `z` if that is in `d`."""
    system = _as_fraction(plant)
    given = _as_given(plant, system)
    if a.is_exact and gcd_degree(a, b) > 0:
        return False
    if system.variable == "d":
        return is_substitution(given, reciprocal("z"), fraction_of(b, a))
    return same_transfer(given, fraction_of(b, a))


def _is_weight(given: object, found: Poly) -> bool:
    return agrees(constant(as_number(given, "weight")), found)


@checks(quadratic.lq)
def lq(result: quadratic.LinearQuadratic, plant: object, weight: object) -> bool:
    model = plant if isinstance(plant, StateSpace) and plant.order else None
    variable = _as_fraction(plant).variable
    if not (_is_plant_of_design(plant, result._a, result._b) and _is_weight(weight, result._weight)):
        return False
    return _has_period(result, plant) and concerns({"_model": model, "_variable": variable}, result)


@checks(quadratic.lqg)
def lqg(result: quadratic.LinearQuadraticGaussian, plant: object, weight: object, noise: object, delay: bool) -> bool:
    a, b = result._plant.denominator, result._plant.numerator
    if not (_is_plant_of_design(plant, a, b) and all(map(_is_weight, (weight, noise), result._weights))):
        return False
    variable = _as_fraction(plant).variable
    if result.controller.variable != variable or not _has_period(result.controller, plant):
        return False
    present = variable in ("z", "d") and not delay and bool(b)
    c = result.regulator * result.observer
    return result.verify() and is_lqg_optimum(a, b, c, *result._weights, present, *result._solution, Poly(result.cost))


@checks(families.kharitonov)
def kharitonov(result: families.Family, lower: object, upper: object) -> bool:
    bounds = as_polys({"lower": lower, "upper": upper})
    return are_corners(*bounds, *result.polynomials) and concerns({"region": HalfPlane(), "_edges": None}, result)


@checks(families.polytope)
def polytope(result: families.Family, p: Sequence[object], bounds: object, region: object) -> bool:
    vertices, edges = (p, list(combinations(range(len(p)), 2))) if bounds is None else families._box(p, bounds)
    members = tuple(families._members({f"vertex {n}": vertex for n, vertex in enumerate(vertices)}))
    where = as_region(region, members[0].variable)
    return concerns({"polynomials": members, "region": where, "_edges": tuple(edges)}, result)


@checks(intervals.stable_intervals)
def stable_intervals(result: intervals.StableIntervals, p: object, region: object) -> bool:
    given = intervals.varied(p)
    b, a = as_meant(given.numerator), as_meant(given.denominator)
    family = b // a if given.parameters else a + b * constant(parameter("k"))
    name = (*family.parameters, "k")[0]
    fields = {"parameter": name, "region": as_region(region, given.variable), "_exact": given.is_exact}
    return identical(family, result.polynomial) and concerns(fields, result)
