"""A plant or a controller that is a state-space model in floats, read without rounding its coefficients."""

from __future__ import annotations

from typing import NamedTuple, TypeGuard

from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import Poly, from_flint
from polylab.algebra.stored import as_stored
from polylab.algebra.value import Value
from polylab.design.identities.placement import is_rounded_plant
from polylab.notation.phrase import say
from polylab.numeric.judge import Judge
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems import floats
from polylab.systems.equations import StateSpace
from polylab.systems.floats.fractions import lowest_terms
from polylab.systems.floats.structure import minimal_part


def is_scalar_model(x: object) -> TypeGuard[StateSpace]:
    """Whether it is a model in floats with one input and one output, which `unrounded` can read."""
    return isinstance(x, StateSpace) and x.shape == (1, 1) and floats.is_precise(x)


class Unrounded(NamedTuple):
    """A model's transfer function `b/a` in lowest terms and its `hidden` modes, in long rational numbers."""

    b: Poly
    a: Poly
    hidden: Poly

    @property
    def fraction(self) -> PolyFraction:
        """With the hidden modes as a common factor."""
        return fraction_of(self.b * self.hidden, self.a * self.hidden)


def unrounded(model: StateSpace, tol: float | None = None) -> Unrounded:
    judge = Judge(tol)
    split = minimal_part(model, judge).split
    (entry,), _ = lowest_terms(split.part, model.variable, judge)
    b, a, hidden = (
        from_flint(p, model.variable) for p in (entry.numerators[0][0], entry.denominator, split.hidden.stored)
    )
    return Unrounded(b, a, hidden)


def unrounded_fraction(x: Value) -> PolyFraction:
    """A scalar model or a fraction, as an exact fraction that keeps the hidden modes."""
    if is_scalar_model(x):
        return unrounded(x).fraction
    assert isinstance(x, PolyFraction)
    return as_stored(x)


def log_unrounded(log: Log, model: StateSpace, plant: Unrounded) -> None:
    if log:
        log.step(
            say("Find the transfer function $b/a$ of the model from its stored numbers, in many bits."),
            say("Rounded coefficients can have quite other roots, so the work goes on in those bits."),
            Facts(a=plant.a.numeric(), b=plant.b.numeric()),
            check=Claim(is_rounded_plant, model),
        )
