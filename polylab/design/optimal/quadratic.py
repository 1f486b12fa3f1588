"""LQ and LQG control of a scalar plant: pole placement, with the poles given by spectral factors."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_mat

from polylab.algebra.cancellation import sum_of_products
from polylab.algebra.convert import as_number, require_numbers
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import from_numbers
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly, constant, public
from polylab.algebra.regions import as_region
from polylab.algebra.scalars import is_real, to_float
from polylab.algebra.stored import as_stored
from polylab.design.identities.optimal import (
    is_lqg_optimum,
    is_optimal_feedback,
    is_optimal_polynomial,
    is_strictly_proper_solution,
    is_weighted_spectrum,
    uses_present_sample,
)
from polylab.design.optimal.norm import inner_product
from polylab.design.optimal.spectral import log_half, mirror, stable_half
from polylab.design.placement import place
from polylab.design.plants import as_scalar_system, unit, visible_model, visible_part
from polylab.design.precision import precise_half, shortened, warn_unless_stable
from polylab.design.targets import as_target, as_unrounded_target
from polylab.errors import InputError
from polylab.identities.basic import identical
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed
from polylab.results.base import Result, named
from polylab.solvers.explain import explainable, run
from polylab.solvers.scalar.diophantine import diophantine, minimal_solution
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems.equations import StateSpace
from polylab.systems.polynomial.operators import invert_operator


def _weight(value: Any, name: str) -> Poly:
    number = as_number(value, name)
    if not is_real(number) or not to_float(number).real > 0:
        raise InputError(f"{name} must be a positive number; got {value}")
    return constant(number)


def _parts(log: Log, plant: Any, task: str, tol: float | None) -> tuple[Poly, Poly, str, bool]:
    """Coprime and rational `a` and `b`, never in `d`; the plant's own variable; and whether it is exact."""
    system = as_scalar_system(plant, task, tol)
    require_numbers(system, "the optimal controller")
    if not system.is_real:
        raise InputError(f"{task} is for a plant with real coefficients")
    log.title(say("Find the {} controller for ${}$.", task.upper(), system))
    if isinstance(system, StateSpace):
        a, b = visible_model(log, system, tol)
        if system.variable == "d":
            a, b = visible_part(SILENT, invert_operator(fraction_of(b, a)), tol)
        a, b = shortened(a), shortened(b, like=a)
    else:
        a, b = visible_part(log, invert_operator(system) if system.variable == "d" else system, tol)
    return as_stored(a), as_stored(b), system.variable, system.is_exact


def _shown(x: Any, exact: bool) -> Any:
    return x if exact else x.numeric()


def weighted(a: Poly, b: Poly, weight: Poly) -> Poly:
    """`weight · a a* + b b*`."""
    degree = a.degree if a.variable == "z" else None
    p = sum_of_products([(a * weight, mirror(a, degree)), (b, mirror(b, degree))])
    return (p + mirror(p, degree and 2 * degree))._in(a.variable) * fmpq(1, 2)


def _optimal(log: Log, a: Poly, b: Poly, weight: Poly, exact: bool, name: str) -> tuple[Poly, bool]:
    """The stable factor `f` or `g` in rational numbers, and whether it is exact."""
    symbol, purpose = (r"\rho", "the state feedback") if name == "f" else (r"\mu", "the observer")
    p, region = weighted(a, b, as_stored(weight)), as_region(None, a.variable)
    log.step(
        say(f"Form ${symbol} a a^* + b b^*$ with ${symbol} = {{}}$.", _shown(weight, exact)),
        say("Its stable roots are the best poles for {}.", purpose),
        Facts(p=_shown(p, exact)),
        check=Claim(is_weighted_spectrum, a, b, weight),
    )
    exact = exact and (half := stable_half(SILENT, p, region, name, False, None)).is_exact
    half = half if exact else precise_half(p)
    log_half(log, p, region, name, _shown(half, exact))
    return half, exact


def _own(h: PolyFraction, variable: str) -> PolyFraction:
    return invert_operator(h, variable="d") if variable == "d" else h


@dataclass(frozen=True, repr=False)
class LinearQuadratic(Result):
    """The feedback `u = -gain · x`, and the monic `polynomial` of its loop, which is in `z` for a plant in `d`."""

    polynomial: Poly
    gain: PolyMatrix
    _a: Poly
    _b: Poly
    _weight: Poly
    _variable: str
    dt: float | None
    _model: StateSpace | None = None
    """Whose states the gain is for; `None` for those of the controller form."""
    _unrounded: tuple[PolyFraction, Poly] | None = None
    """The plant and the polynomial, in rational numbers."""

    def with_observer(self, observer: Any) -> PolyFraction:
        """The feedback from the output alone whose further roots are those of `observer`, a polynomial or a list.

        That is in the plant's own variable: in `d`, the observer 1 is deadbeat.
        """
        rounded = as_target(observer, unit(self._variable), "observer")
        observer = as_unrounded_target(observer, unit(self._variable), "observer")
        if self._variable == "d":
            least = self._a.degree - (self._b.degree < self._a.degree)
            observer = invert_operator(observer._in("d"), max(observer.degree, least), variable="z")
        plant, f = self._unrounded or (as_stored(fraction_of(self._b, self._a)), as_stored(self.polynomial))
        controller = place(plant, f * observer)
        if not (self.polynomial.is_exact and rounded.is_exact):
            controller = controller.numeric()
            products = [(plant.denominator, controller.denominator), (plant.numerator, controller.numerator)]
            warn_unless_stable(products, f * observer)
        return timed_like(_own(controller, self._variable), self)

    def verify(self) -> bool:
        """Whether the polynomial is a stable factor of `weight · a a* + b b*`, and the gain gives it."""
        return is_optimal_feedback(self._a, self._b, self._weight, self._model, self.polynomial, self.gain)

    def _lines(self) -> list[Printed]:
        return [formula("u = -K x"), *named(K=self.gain, f=self.polynomial)]


def _in_states(plant: StateSpace, k: Poly) -> PolyMatrix:
    """`K` with `K adj(sI - A) B = k`: the columns are the coefficients of that vector, by Horner's rule."""
    A, B = (fmpq_mat(as_stored(M)._coefficient(0)) for M in (plant.A, plant.B))
    a = A.charpoly()
    columns = [B]
    for power in range(plant.order - 1, 0, -1):
        columns.append(A * columns[-1] + B * a[power])
    target = fmpq_mat([[k._at(power)] for power in reversed(range(plant.order))])
    gain = fmpq_mat([column.entries() for column in columns]).solve(target)
    return from_numbers([gain.entries()], plant.order)


@explainable
def lq(log: Log, plant: Any, weight: Any = 1, *, tol: float | None = None) -> LinearQuadratic:
    """The state feedback with the least integral, or sum, of `y² + weight·u²`, from every initial state.

    `.gain` is for the states of a minimal `StateSpace`, or for those of `realize` on the plant in lowest terms.
    `.with_observer(observer)` does without measuring them.

    >>> design = lq("2/s^2")
    >>> design.polynomial, design.gain, design.with_observer("s + 4")
    (s^2 + 2*s + 2, [2, 2], (5*s + 4)/(s + 6))
    """
    a, b, variable, exact = _parts(log, plant, "lq", tol)
    weight = _weight(weight, "weight")
    f, is_exact = _optimal(log, a, b, weight, exact := exact and weight.is_exact, "f")
    k = f - a
    model = plant if isinstance(plant, StateSpace) and plant.order else None
    if model is not None:
        if plant.order != a.degree or plant.is_descriptor or variable == "d":
            raise InputError("the gain needs a minimal model in s or z, without E: pass minimal_realization(plant)")
        gain = _in_states(plant, k)
    else:
        gain = from_numbers([[k._at(power) for power in reversed(range(a.degree))]], a.degree)
    f, gain = _shown(f, is_exact), _shown(gain, is_exact)
    unrounded = fraction_of(b, a), a + k
    a, b, weight = (_shown(x, exact) for x in (a, b, weight))
    log.step(
        say("Subtract $a$ from the stable factor $f$."),
        say("In controller form, the feedback $u = -K x$ adds the entries of $K$ to the coefficients of $a$."),
        Facts(f=f, K=gain),
        check=Claim(is_optimal_feedback, a, b, weight, model),
    )
    return LinearQuadratic(f, gain, a, b, weight, variable, getattr(plant, "dt", None), model, unrounded)


@dataclass(frozen=True, repr=False)
class LinearQuadraticGaussian(Result):
    """The `controller`, whose loop has the polynomial `regulator · observer`, and its `cost`.

    For a plant in `d`, the two polynomials are in `z`.
    """

    controller: PolyFraction
    regulator: Poly
    observer: Poly
    cost: Any
    _plant: PolyFraction
    _weights: tuple[Poly, Poly]
    _solution: tuple[Poly, Poly]

    def verify(self) -> bool:
        """Whether both polynomials are the stable factors, the controller gives their product, and costs `cost`."""
        a, b = self._plant.denominator, self._plant.numerator
        p, q = self._solution
        pairs = zip(self._weights, (self.regulator, self.observer), strict=True)
        if not all(is_optimal_polynomial(a, b, weight, f) for weight, f in pairs):
            return False
        if not identical(_own(fraction_of(q, p), self.controller.variable), self.controller):
            return False
        present = a.variable == "z" and q.degree == a.degree
        return is_lqg_optimum(a, b, self.regulator * self.observer, *self._weights, present, p, q, Poly(self.cost))

    def _lines(self) -> list[Printed]:
        parts = named(K=self.controller, f=self.regulator, g=self.observer, J=Poly(self.cost))
        return [formula("a p + b q = f g"), *parts]


@explainable
def lqg(
    log: Log, plant: Any, weight: Any = 1, noise: Any = 1, *, delay: bool = False, tol: float | None = None
) -> LinearQuadraticGaussian:
    """The controller with the least mean of `y² + weight·u²` under white noise: the H2 optimum.

    The plant is strictly proper. A disturbance of intensity 1 adds to its input, and one of intensity `noise` to the
    measurement. In discrete time the controller uses the present sample, or with `delay` only earlier ones.

    >>> design = lqg("2/s^2")
    >>> design.controller, design.cost
    ((4*s + 2)/(s^2 + 4*s + 8), 12)
    """
    a, b, variable, exact = _parts(log, plant, "lqg", tol)
    if b.degree >= a.degree:
        raise InputError("lqg needs a strictly proper plant, or the white disturbance would pass straight through")
    weight, noise = _weight(weight, "weight"), _weight(noise, "noise")
    exact = exact and weight.is_exact and noise.is_exact
    (f, first), (g, second) = _optimal(log, a, b, weight, exact, "f"), _optimal(log, a, b, noise, exact, "g")
    exact, weight, noise = first and second, as_stored(weight), as_stored(noise)
    action = say("Solve $a p + b q = f g$ with $q$ of the least degree.")
    reason, discrete = say("That makes the controller strictly proper."), variable in ("z", "d")
    if exact:
        p, q = run(log, action, reason, diophantine, a, b, c := f * g)
    else:
        c = shortened(f * g)
        p, q = (shortened(x, like=c) for x in minimal_solution(a, b, c, "y"))
        log.step(action, reason, Facts(p=p.numeric(), q=q.numeric()), check=Claim(is_strictly_proper_solution, a, b, c))

    def paired(first: tuple[Poly, Poly], second: tuple[Poly, Poly]) -> Poly:
        """The cost is a quadratic form in `p, q`: the weighted energies from both noises to `y` and to `u`."""
        terms = [(b, 0, 1), (b, 1, weight + noise), (a, 1, weight * noise)]
        products = (inner_product(SILENT, x * first[i], x * second[i], c, discrete) * w for x, i, w in terms)
        return sum(products, constant(0))

    present = discrete and not delay and bool(b)
    if present:
        t = constant(-paired((p, q), (-b, a))._at(0) / paired((-b, a), (-b, a))._at(0))
        t = t if exact else shortened(t, like=c)
        p, q = p - b * t, q + a * t
        log.step(
            say("Go on to $p - b t$ and $q + a t$, with $t = {}$.", _shown(t, exact)),
            say("A sampled controller may use the present measurement. The cost is a parabola in $t$, least here."),
            Facts(p=_shown(p, exact), q=_shown(q, exact)),
            check=Claim(uses_present_sample, a, b, c, weight, noise),
        )
    cost = paired((p, q), (p, q))
    if not exact:
        warn_unless_stable([(a, p.numeric()), (b, q.numeric())], c)
        a, b, f, g, p, q, weight, noise, cost = (x.numeric() for x in (a, b, f, g, p, q, weight, noise, cost))
    log.step(
        say("Add up the cost."),
        say("It is the sum of four squared H2 norms."),
        Facts(p=p, q=q, J=cost),
        check=Claim(is_lqg_optimum, a, b, c, weight, noise, present),
    )
    controller = timed_like(_own(fraction_of(q, p), variable), plant)
    return LinearQuadraticGaussian(controller, f, g, public(cost._at(0)), fraction_of(b, a), (weight, noise), (p, q))
