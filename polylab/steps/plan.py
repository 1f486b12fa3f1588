"""What ties the steps of a trace to its input: which claim is to be met at each place, and which by the result.

A step from another trace brings its own claim along, and meets it. So a trace keeps its claims apart from its steps.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from polylab.steps.facts import Facts

if TYPE_CHECKING:
    from polylab.steps.trace import Step, Trace

Check = Callable[[object], bool]


def _wording(step: Step) -> tuple[object, ...]:
    """All that a step says about its state. The state itself is left to the claim."""
    names = tuple(step.state) if isinstance(step.state, Facts) else None
    return step.action, step.reason, step.operation, step.assumptions, step.transforms, step.question, names


def _is_consistent(result: object) -> bool:
    return not hasattr(result, "verify") or bool(result.verify())


@dataclass(frozen=True, eq=False)
class Place:
    """One place in a trace: the claim that is made there, the words that make it, and the plan of its parts."""

    check: Check | None
    wording: tuple[object, ...]
    parts: Plan | None

    @classmethod
    def of(cls, step: Step) -> Place:
        return cls(step.check, _wording(step), None if step.parts is None else step.parts._plan)

    def is_filled_by(self, step: Step) -> bool:
        if _wording(step) != self.wording:
            return False
        return self.parts is None or (step.parts is not None and self.parts.is_followed_by(step.parts))

    def is_met_by(self, step: Step) -> bool:
        # A check that was put on the step afterwards counts too.
        checks = [self.check] if step.check is self.check else [self.check, step.check]
        if not all(check(step.state) for check in checks if check is not None):
            return False
        if step.parts is None:
            return True
        return step.parts.verify() if self.parts is None else self.parts.is_met_by(step.parts)


@dataclass(frozen=True, eq=False)
class Plan:
    """The places of a trace, and its end: a result that meets `outcome`, or else none and perhaps an `obstacle`."""

    places: tuple[Place, ...]
    outcome: Check | None
    obstacle: str | None

    @classmethod
    def of(cls, steps: tuple[Step, ...], result: object, obstacle: str | None, outcome: Check | None = None) -> Plan:
        """Without an `outcome` there is no input to hold a result against, and it can only be asked to check itself."""
        if outcome is None and result is not None:
            outcome = _is_consistent
        return cls(tuple(map(Place.of, steps)), outcome, obstacle)

    def is_followed_by(self, trace: Trace) -> bool:
        """Whether it has these steps, in these words, and this kind of end. Nothing is computed yet."""
        if len(trace.steps) != len(self.places) or trace.obstacle != self.obstacle:
            return False
        if (trace.result is None) != (self.outcome is None):
            return False
        return all(place.is_filled_by(step) for place, step in zip(self.places, trace.steps, strict=True))

    def is_met_by(self, trace: Trace) -> bool:
        """Whether the states and the result meet the claims. An obstacle is proved by the step that meets it."""
        if not all(place.is_met_by(step) for place, step in zip(self.places, trace.steps, strict=True)):
            return False
        return trace._operations_follow() and (self.outcome is None or self.outcome(trace.result))
