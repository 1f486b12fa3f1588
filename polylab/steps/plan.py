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

    def admits(self, step: Step) -> bool:
        if _wording(step) != self.wording:
            return False
        if self.check is not None and not self.check(step.state):
            return False
        if step.check is not None and step.check is not self.check and not step.check(step.state):
            return False
        if self.parts is None:
            return step.parts is None or step.parts.verify()
        return step.parts is not None and self.parts.admits(step.parts)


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

    def admits(self, trace: Trace) -> bool:
        if len(trace.steps) != len(self.places) or trace.obstacle != self.obstacle:
            return False
        # An obstacle is proved by the claim of the step that meets it.
        ends_well = trace.result is None if self.outcome is None else self.outcome(trace.result)
        pairs = zip(self.places, trace.steps, strict=True)
        return ends_well and all(place.admits(step) for place, step in pairs) and trace._operations_follow()
