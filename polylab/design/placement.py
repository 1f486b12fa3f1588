"""Pole placement by `a·p + b·q = c`, with one degree of freedom or two."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from polylab.algebra.cancellation import residual
from polylab.algebra.convert import alike
from polylab.algebra.divisors import cofactors, divide_exactly
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly
from polylab.algebra.stored import as_stored
from polylab.algebra.value import Value
from polylab.design.identities.placement import (
    blocks_reference,
    cannot_be_built,
    has_fixed_factor_moved,
    has_improper_feedforward,
    hides_unwanted_mode,
    is_beyond_zero_plant,
    is_rst,
    places_poles,
)
from polylab.design.models import is_scalar_model, log_unrounded, unrounded
from polylab.design.multivariable import Placer
from polylab.design.plants import (
    as_generator,
    as_scalar_system,
    as_systems,
    refuse,
    require_buildable,
    require_stabilizable,
)
from polylab.design.precision import warn_unless_stable, with_factors_of
from polylab.design.targets import as_target, as_unrounded_target, whole_model_and_observer, whole_target
from polylab.identities.scalar.divisibility import does_not_divide
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed
from polylab.results.base import Result, named
from polylab.solvers.explain import explainable, run
from polylab.solvers.scalar.diophantine import diophantine
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems.equations import StateSpace

Plant = PolyFraction | StateSpace


def _without_hidden(log: Log, plant: Value, hidden: Poly, c: Poly, proof: Claim, tol: float | None) -> Poly:
    """The roots of `c` that are left to place."""
    rest = divide_exactly(c, hidden, tol)
    if rest is None:
        require_stabilizable(log, plant, hidden, tol)
        reason = say("the plant has the common factor ${}$, which no controller moves: put it into $c$", hidden)
        raise refuse(log, reason, proof, g=hidden, c=c)
    return rest


def solve_loop(log: Log, plant: PolyFraction, c: Poly, fixed: Poly, tol: float | None) -> tuple[Poly, Poly]:
    """`p`, which has the factor `fixed`, and `q` of the least degree."""
    require_buildable(plant, "plant", tol)
    a, b, c, fixed = alike(plant.denominator, plant.numerator, c, fixed)
    hidden = cofactors(a, b, tol).gcd
    rest = _without_hidden(log, plant, hidden, c, Claim(does_not_divide, a, b, c), tol)
    if not b and divide_exactly(rest, fixed, tol) is None:
        raise refuse(
            log,
            say("the plant is zero, so feedback changes nothing"),
            Claim(is_beyond_zero_plant, plant, c, fixed),
            c=c,
        )
    if divide_exactly(c, common := cofactors(a * fixed, b, tol).gcd, tol) is None:
        reason = say("the plant's zeros would cancel the fixed factor ${}$, which then stays in $c$", common // hidden)
        raise refuse(log, reason, Claim(does_not_divide, a * fixed, b, c), g=common, c=c)
    if fixed.degree > 0:
        log.step(
            say("Move the fixed factor ${}$ from $p$ to $a$.", fixed),
            say("Then any solution has it in the controller's denominator."),
            Facts(a=a * fixed, b=b, c=c),
            check=Claim(has_fixed_factor_moved, plant, c, fixed),
        )
    x, q = run(
        log,
        say("Solve the equation with $q$ of the least degree."),
        say("If any solution is a proper controller, this one is."),
        diophantine,
        a * fixed,
        b,
        c,
        tol=tol,
    )
    if plant.variable == "d":
        if not x._at(0) and b._at(0):
            x, q = x - b, q + a * fixed
        if not (x * fixed)._at(0) or not (c // hidden)._at(0):
            raise refuse(
                log,
                say("a root at $d = 0$ in $c$, or in the fixed factor, is not causal"),
                Claim(cannot_be_built, plant, c, fixed),
                p=x * fixed,
                q=q,
            )
        return x * fixed, q
    p = x * fixed
    if not p or q.degree > p.degree or a.degree + p.degree != c.degree:
        enough = 2 * a.degree - common.degree + fixed.degree - (b.degree < a.degree)
        reason = say("no proper controller gives this $c$ of degree {}: give it degree {}", c.degree, enough)
        raise refuse(log, reason, Claim(cannot_be_built, plant, c, fixed), p=p, q=q)
    return p, q


class Placed(NamedTuple):
    plant: PolyFraction
    p: Poly
    q: Poly


def _solve_on_model(
    log: Log, model: StateSpace, c: Poly, fixed: Poly, tol: float | None
) -> tuple[PolyFraction, Placed]:
    """The unrounded plant, and all in floats. `c` is exact."""
    b, a, hidden = plant = unrounded(model, tol)
    log_unrounded(log, model, plant)
    if hidden.degree > 0:
        rounded = hidden.numeric(), c.numeric()
        c = (
            as_stored(_without_hidden(log, model, *rounded, Claim(hides_unwanted_mode, model, rounded[1]), tol))
            * hidden
        )
    fixed = as_stored(fixed)
    exact = fraction_of(with_factors_of(b, fixed) * hidden, a * hidden)
    p, q = solve_loop(SILENT, exact, c, fixed, tol)
    return exact, Placed(exact.numeric(), p.numeric(), q.numeric())


def _beside_floats(given: object, plant: Plant, targets: Iterable[Poly], tol: float | None) -> Plant:
    """Floats among the targets round an exact model's matrices, and not the coefficients that were read from it."""
    if isinstance(given, StateSpace) and plant.is_exact and not all(target.is_exact for target in targets):
        return as_scalar_system(given.numeric(), "placement", tol)
    return plant


def _solve(log: Log, plant: Plant, c: Poly, wanted: Poly, fixed: Poly, tol: float | None) -> Placed:
    """`wanted` is `c` with no rounding. Where floats take part, the loop is tested against it."""
    if isinstance(plant, StateSpace):
        true_plant, placed = _solve_on_model(log, plant, wanted, fixed, tol)
    else:
        true_plant = plant
        placed = Placed(plant, *solve_loop(log, plant, c, fixed, tol))
    if not (placed.p.is_exact and placed.q.is_exact):
        warn_unless_stable([(true_plant.denominator, placed.p), (true_plant.numerator, placed.q)], wanted)
    return placed


@explainable
def place(log: Log, plant: Any, c: Any, *, fixed: Any = 1, tol: float | None = None) -> Any:
    """The proper controller `q/p` of least degree with `a·p + b·q = c` for the plant `b/a`, in negative feedback.

    `c` is a polynomial or a list of roots. `p` gets the factor `fixed`: `s` gives integral action, and `s² + ω²`
    rejects a sinusoid. `NoSolution` names a common factor that is in the way, or the degree that `c` needs.

    A plant `N D⁻¹` with several inputs or outputs gets a `LeftFraction` `X⁻¹Y` with `X D + Y N = C`. Then `c` is the
    matrix `C`, or its determinant, or the roots of that. `D` is that of `right_fraction`, unless a `RightFraction`
    is given. A `C` with a row for each output, and not for each input, is that of the dual equation.

    For a determinant, the controller's order can be as low as the controllability or the observability index less
    one, whichever is smaller. Below that, `NoSolution` says whether there is no controller or only none was found.
    The controller has `fixed` once for each input, or once for each output if those are fewer.

    >>> place("1/(s^2 + s)", [-2, -2, -2])
    (7*s + 8)/(s + 5)
    >>> place("1/(s + 1)", "(s + 2)^2", fixed="s")
    (3*s + 4)/s
    >>> import polylab as pl
    >>> pl.transfer(place("[1/(s - 1), 1/s^2]", "(s + 1)^4"))
    [16/(s + 5); (-5*s - 1)/(s + 5)]
    """
    (system,) = as_systems({"plant": plant}, tol, keep_models=True)
    fixed = as_target(fixed, system, "fixed")
    c = whole_target(c, system, fixed)
    if not isinstance(system, PolyFraction) and not is_scalar_model(system):
        return timed_like(Placer(log, system, fixed, tol).solve(log, c)[0], plant)
    wanted = as_unrounded_target(c, system)
    c = as_target(c, system)
    log.title(say("Give the loop around ${}$ the polynomial $c = {}$.", system, c))
    system, p, q = _solve(log, _beside_floats(plant, system, (c, fixed), tol), c, wanted, fixed, tol)
    log.step(
        say("The controller is $q/p$."),
        say("It is causal, as $p(0)$ is not zero.")
        if system.variable == "d"
        else say("It is proper, as $q$ has no higher degree than $p$."),
        Facts(p=p, q=q),
        check=Claim(places_poles, system, c, fixed),
    )
    return timed_like(fraction_of(q, p), plant)


@dataclass(frozen=True, repr=False)
class RST(Result):
    """The control law `R u = T r - S y`, for which `a R + b S` is `model · observer`."""

    R: Poly
    S: Poly
    T: Poly
    plant: PolyFraction
    model: Poly
    observer: Poly
    dt: float | None = None

    @property
    def feedback(self) -> PolyFraction:
        """`S/R`, which alone decides stability and the response to disturbances."""
        return timed_like(fraction_of(self.S, self.R), self)

    @property
    def feedforward(self) -> PolyFraction:
        """`T/R`. It shares its states with `feedback`, and must not be built apart from it."""
        return timed_like(fraction_of(self.T, self.R), self)

    @property
    def response(self) -> PolyFraction:
        """From the reference to the output. The observer polynomial has cancelled."""
        return timed_like(fraction_of(self.plant.numerator * (self.T // self.observer), self.model), self)

    @property
    def residual(self) -> float:
        """The relative error in the equation; 0 for exact input."""
        return residual([(self.plant.denominator, self.R), (self.plant.numerator, self.S)], self.model * self.observer)

    def verify(self) -> bool:
        """Whether the loop has the wanted polynomial, and the observer polynomial divides `T`."""
        return self.residual <= 1e-8 and divide_exactly(self.T, self.observer) is not None

    def _lines(self) -> list[Printed]:
        return [formula("R u = T r - S y"), *named(R=self.R, S=self.S, T=self.T)]


@explainable
def rst(
    log: Log,
    plant: Any,
    model: Any,
    observer: Any = 1,
    *,
    fixed: Any = 1,
    reference: Any = "step",
    tol: float | None = None,
) -> RST:
    """The controller `R u = T r - S y` with two degrees of freedom. The reference excites only the roots of `model`.

    The loop's polynomial is `model · observer`; each is a polynomial or a list of roots. `fixed` is as for `place`.
    The output follows the `reference` without lasting error: "step", "ramp", a transform, or its denominator.

    >>> design = rst("1/(s^2 + s)", "(s + 2)^2", "s + 5")
    >>> design.feedback, design.response
    ((16*s + 20)/(s + 8), 4/(s^2 + 4*s + 4))
    """
    system = as_scalar_system(plant, "rst", tol)
    model, observer = whole_model_and_observer(model, observer, system, fixed)
    wanted = as_unrounded_target(model, system, "model"), as_unrounded_target(observer, system, "observer")
    given = {"model": model, "observer": observer, "fixed": fixed}
    given["reference"] = as_generator(reference, system.variable, tol)
    targets = [as_target(x, system, name) for name, x in given.items()]
    system, model, observer, fixed, reference = alike(_beside_floats(plant, system, targets, tol), *targets)
    log.title(say("Design $R u = T r - S y$ for ${}$.", system))
    with log.nested(
        say("Place the roots of the model and of the observer."), say("The loop's polynomial is $a R + b S$.")
    ) as part:
        system, R, S = _solve(part, system, model * observer, wanted[0] * wanted[1], fixed, tol)
    problem = system, model, observer, fixed, reference
    if divide_exactly(model, common := cofactors(reference, system.numerator, tol).gcd, tol) is None:
        raise refuse(
            log,
            say("the plant's zeros block the reference: $b$ has the factor ${}$", common),
            Claim(blocks_reference, *problem),
            R=R,
            S=S,
        )
    t = diophantine(reference, system.numerator, model, tol=tol).y
    T = t * observer
    if system.variable != "d" and T.degree > R.degree:
        raise refuse(
            log,
            say("$T$ has a higher degree than $R$: give the model a higher degree"),
            Claim(has_improper_feedforward, *problem, S),
            R=R,
            T=T,
        )
    log.step(
        say("Take $T$ as the observer polynomial times $t = {}$.", t),
        say("Then the response is $b t$ over the model, and 1 less that has the factor ${}$.", reference),
        Facts(R=R, S=S, T=T),
        check=Claim(is_rst, *problem),
    )
    return RST(R, S, T, system, model, observer, getattr(plant, "dt", None))
