"""Reading plants and controllers so that no hidden mode is lost, and what every design asks of a plant."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import alike, as_fraction, vocabulary_around
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import Matrix, RationalMatrix, as_value
from polylab.algebra.poly import Poly
from polylab.algebra.regions import as_region
from polylab.algebra.value import Value
from polylab.design.identities.placement import hides_unstable_mode, is_visible_part
from polylab.design.models import is_scalar_model, log_unrounded, unrounded
from polylab.design.targets import as_target, is_list
from polylab.errors import InputError, NoSolution
from polylab.notation.phrase import say
from polylab.notation.printing import complex_number
from polylab.results.stability import INSIDE
from polylab.solvers.scalar.roots import locate
from polylab.solvers.structure import is_causal, is_proper
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import transfer
from polylab.systems.hidden import hidden_factor
from polylab.systems.polynomial.operators import invert_operator


def as_systems(named: dict[str, Any], tol: float | None = None, *, keep_models: bool = False) -> list[Any]:
    """Each as it is described, in one variable. One with a single input and output becomes a `PolyFraction`.

    With `keep_models`, a state-space model that is in floats, or meets them, stays a model.
    """
    vocabulary = vocabulary_around(named.values())
    values = [
        x if isinstance(x, Value) and not isinstance(x, Poly) else as_value(x, vocabulary, name)
        for name, x in named.items()
    ]
    if keep_models and not all(x.is_exact for x in values):
        values = [x.numeric() if x.is_exact and isinstance(x, StateSpace) else x for x in values]

    def read(x: Value) -> Value:
        stays = getattr(x, "shape", (1, 1)) != (1, 1) or (keep_models and is_scalar_model(x))
        return x if stays else _scalar(x, tol)

    return alike(*map(read, values))


def _scalar(x: Value, tol: float | None) -> PolyFraction:
    if isinstance(x, Poly | PolyFraction):
        return fraction_of(x.numerator, x.denominator)
    if isinstance(x, Matrix):
        return RationalMatrix(x)[0, 0]
    h = transfer(x, tol=tol)[0, 0]
    hidden = hidden_factor(x, h.denominator, tol)
    return fraction_of(h.numerator * hidden, h.denominator * hidden)


def as_scalar_system(plant: Any, task: str, tol: float | None = None) -> PolyFraction | StateSpace:
    """A plant with one input and one output. A model in floats stays a model."""
    (system,) = as_systems({"plant": plant}, tol, keep_models=True)
    if not isinstance(system, PolyFraction) and not is_scalar_model(system):
        raise InputError(f"{task} is for a plant with one input and one output; this one has the shape {system.shape}")
    return system


def as_scalar_plant(plant: Any, task: str, tol: float | None = None) -> PolyFraction:
    return _scalar(as_scalar_system(plant, task, tol), tol)


def unit(variable: str) -> Poly:
    """The variable itself."""
    return Poly.from_coefficients([0, 1], variable=variable)


def integrator(variable: str) -> Poly:
    """The denominator of a step."""
    return Poly.from_coefficients({"z": [-1, 1], "d": [1, -1]}.get(variable, [0, 1]), variable=variable)


def can_be_built(x: Any, tol: float | None = None) -> bool:
    return is_causal(x, tol=tol) if x.variable == "d" else is_proper(x, tol=tol)


def require_buildable(x: Any, name: str, tol: float | None = None) -> None:
    if not can_be_built(x, tol):
        raise InputError(f"the {name} is {'not causal' if x.variable in ('z', 'd') else 'improper'}")


def bad_root(p: Poly, tol: float | None = None) -> str | None:
    """One root outside the stable region, as text. With parameters there is no telling."""
    roots = [] if p.parameters else locate(p, as_region(None, p.variable), tol)
    return next((complex_number(root.value) for root in reversed(roots) if root.place != INSIDE), None)


def refuse(log: Log, reason: Any, proof: Claim, **facts: Any) -> NoSolution:
    """The last step of a design that cannot be done, and the error to raise. The `facts` must meet the `proof`."""
    log.step(say("There is no such controller."), say("The obstacle: {}.", reason), Facts(**facts), check=proof)
    return NoSolution(str(reason))


def require_stabilizable(log: Log, plant: Value, hidden: Poly, tol: float | None) -> None:
    if (root := bad_root(hidden, tol)) is not None:
        reason = say(
            "the plant has the unstable common factor ${}$, and no controller can move that hidden mode at {}",
            hidden,
            root,
        )
        raise refuse(log, reason, Claim(hides_unstable_mode, plant), g=hidden)


def visible_part(log: Log, plant: PolyFraction, tol: float | None) -> tuple[Poly, Poly]:
    """Coprime `a` and `b` of a proper plant whose hidden modes are stable. `a` is monic, or in `d` starts with 1."""
    require_buildable(plant, "plant", tol)
    hidden, b, a = cofactors(plant.numerator, plant.denominator, tol)
    require_stabilizable(log, plant, hidden, tol)
    scale = 1 / (a._at(0) if plant.variable == "d" else a._lead)
    a, b = (a * scale)._in(plant.variable), (b * scale)._in(plant.variable)
    if hidden.degree > 0:
        log.step(
            say("Cancel the common factor ${}$.", hidden),
            say("No controller moves its roots."),
            Facts(a=a, b=b),
            check=Claim(is_visible_part, plant),
        )
    return a, b


def visible_model(log: Log, model: StateSpace, tol: float | None) -> tuple[Poly, Poly]:
    """As `visible_part`, in rational numbers with many digits."""
    plant = unrounded(model, tol)
    log_unrounded(log, model, plant)
    require_buildable(fraction_of(plant.b, plant.a), "plant")
    require_stabilizable(log, model, plant.hidden.numeric(), tol)
    scale = 1 / plant.a._at(0) if model.variable == "d" else 1
    return plant.a * scale, plant.b * scale


def as_generator(reference: Any, variable: str, tol: float | None) -> Poly:
    """The denominator of a lasting signal, from "step", "ramp", the signal's transform, or that denominator itself."""
    if isinstance(reference, str) and (power := {"step": 1, "ramp": 2}.get(reference.strip().lower())):
        return integrator(variable) ** power
    signal = as_target(reference, unit(variable)) if is_list(reference) else reference
    signal = as_fraction(signal, name="reference").coprime(tol=tol)
    signal = signal if signal.denominator.degree > 0 or not signal else 1 / signal
    if {signal.variable, variable} == {"z", "d"}:
        signal = invert_operator(signal).coprime(tol=tol)
    if signal.denominator.degree < 1 or signal.variable != variable:
        example = f"1/({integrator(variable) ** 2})".replace("(s^2)", "s^2")
        raise InputError(f'reference is "step", "ramp", or the transform of a lasting signal, such as {example}')
    return signal.denominator
