"""Pole placement by `a·p + b·q = c`, with one degree of freedom or two."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from polylab.algebra.cancellation import residual
from polylab.algebra.convert import alike, as_numbers
from polylab.algebra.divisors import cofactors, divide_exactly
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import Poly
from polylab.algebra.scalars import to_float
from polylab.design.identities.placement import (
    blocks_reference,
    cannot_be_built,
    has_fixed_factor_moved,
    has_improper_feedforward,
    is_beyond_zero_plant,
    is_rst,
    places_poles,
)
from polylab.design.multivariable import Placer
from polylab.design.plants import (
    as_generator,
    as_scalar_plant,
    as_systems,
    as_target,
    is_list,
    refuse,
    require_buildable,
    require_stabilizable,
    sampled_like,
)
from polylab.design.precision import as_stored, warn_unless_stable
from polylab.identities.scalar.divisibility import does_not_divide
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed
from polylab.results.base import Result, named
from polylab.solvers.explain import explainable, run
from polylab.solvers.scalar.diophantine import diophantine
from polylab.solvers.stability import is_stable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log


def solve_loop(log: Log, plant: PolyFraction, c: Poly, fixed: Poly, tol: float | None) -> tuple[Poly, Poly]:
    """`p`, which has the factor `fixed`, and `q` of the least degree."""
    require_buildable(plant, "plant", tol)
    a, b, c, fixed = alike(plant.denominator, plant.numerator, c, fixed)
    hidden = cofactors(a, b, tol).gcd
    if (rest := divide_exactly(c, hidden, tol)) is None:
        require_stabilizable(log, plant, hidden, tol)
        reason = say("the plant has the common factor ${}$, which no controller moves: put it into $c$", hidden)
        raise refuse(log, reason, Claim(does_not_divide, a, b, c), g=hidden, c=c)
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


def _check_rounding(plant: PolyFraction, p: Poly, q: Poly, *targets: Any) -> None:
    """Warn if stable roots were asked for, and the floats of `p` and `q` do not give them."""

    def is_wanted_stable(c: Any) -> bool:
        if not is_list(c):
            return (c := as_stored(as_target(c, plant))).is_exact and is_stable(c)
        roots = [to_float(root) for root in as_numbers(c, "roots")]
        return all({"z": abs(root) < 1, "d": abs(root) > 1}.get(plant.variable, root.real < 0) for root in roots)

    if not (p.is_exact and q.is_exact) and all(map(is_wanted_stable, targets)):
        warn_unless_stable([(plant.denominator, p), (plant.numerator, q)])


@explainable
def place(log: Log, plant: Any, c: Any, *, fixed: Any = 1, tol: float | None = None) -> Any:
    """The proper controller `q/p` of least degree with `a·p + b·q = c` for the plant `b/a`, in negative feedback.

    `c` is a polynomial or a list of roots. `p` gets the factor `fixed`: `s` gives integral action, and `s² + ω²`
    rejects a sinusoid. `NoSolution` names a common factor that is in the way, or the degree that `c` needs.

    A plant `N D⁻¹` with several inputs or outputs gets a `LeftFraction` `X⁻¹Y` with `X D + Y N = C`. Then `c` is the
    matrix `C`, or its determinant, or the roots of that. `D` is that of `right_fraction`, unless a `RightFraction`
    is given.

    >>> place("1/(s^2 + s)", [-2, -2, -2])
    (7*s + 8)/(s + 5)
    >>> place("1/(s + 1)", "(s + 2)^2", fixed="s")
    (3*s + 4)/s
    """
    (system,) = as_systems({"plant": plant}, tol)
    fixed = as_target(fixed, system, "fixed")
    if not isinstance(system, PolyFraction):
        return sampled_like(Placer(log, system, fixed, tol).solve(log, c)[0], plant)
    wanted, c = c, as_target(c, system)
    log.title(say("Give the loop around ${}$ the polynomial $c = {}$.", system, c))
    p, q = solve_loop(log, system, c, fixed, tol)
    _check_rounding(system, p, q, wanted)
    log.step(
        say("The controller is $q/p$."),
        say("It is causal, as $p(0)$ is not zero.")
        if system.variable == "d"
        else say("It is proper, as $q$ has no higher degree than $p$."),
        Facts(p=p, q=q),
        check=Claim(places_poles, system, c, fixed),
    )
    return sampled_like(fraction_of(q, p), plant)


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
        return sampled_like(fraction_of(self.S, self.R), self)

    @property
    def feedforward(self) -> PolyFraction:
        """`T/R`. It shares its states with `feedback`, and must not be built apart from it."""
        return sampled_like(fraction_of(self.T, self.R), self)

    @property
    def response(self) -> PolyFraction:
        """From the reference to the output. The observer polynomial has cancelled."""
        return sampled_like(fraction_of(self.plant.numerator * (self.T // self.observer), self.model), self)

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
    system = as_scalar_plant(plant, "rst", tol)
    given = {"model": model, "observer": observer, "fixed": fixed}
    given["reference"] = as_generator(reference, system.variable, tol)
    system, model, observer, fixed, reference = alike(system, *(as_target(x, system, n) for n, x in given.items()))
    log.title(say("Design $R u = T r - S y$ for ${}$.", system))
    with log.nested(
        say("Place the roots of the model and of the observer."), say("The loop's polynomial is $a R + b S$.")
    ) as part:
        R, S = solve_loop(part, system, model * observer, fixed, tol)
    _check_rounding(system, R, S, given["model"], given["observer"])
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
