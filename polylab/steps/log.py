"""Where an algorithm writes its steps. A plain call is given `SILENT`, which keeps nothing."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from polylab.algebra.poly import Poly, constant
from polylab.algebra.scalars import Gaussian, Parametric, Scalar
from polylab.errors import LimitExceeded
from polylab.notation.phrase import Phrase, printed, say
from polylab.steps.claim import Claim
from polylab.steps.plan import Plan
from polylab.steps.trace import Step, Trace

MAX_STEPS = 400
CHARACTERS_PER_STEP = 1_000
"""On average. Coefficients that swell make a trace unreadable long before its steps run out."""


class TooLong(LimitExceeded):
    """The trace has outgrown what anyone would read."""


class Log:
    """A log is false if it records nothing, so `if log:` guards work that only the reader needs."""

    def __init__(self, max_steps: int = MAX_STEPS, parent: Log | None = None, tol: float | None = None) -> None:
        self.heading = say("")
        self.steps: list[Step] = []
        self.max_steps = max_steps
        self._root: Log = parent._root if parent else self
        self._tol = tol
        self._count = self._characters = 0
        self._assumed: list[Poly] = []
        self._pending: list[Poly] = []

    def __bool__(self) -> bool:
        return self.max_steps > 0

    def title(self, heading: Phrase) -> None:
        """Say what is being computed. The first title stands."""
        if self and not self.heading:
            self.heading = heading

    def assume_nonzero(self, scalar: Scalar) -> None:
        """The next step relies on this. Each factor that depends on parameters is stated once."""
        if not self:
            return
        if isinstance(scalar, Gaussian):
            scalar = scalar * scalar.conjugate()
        for factor in map(constant, scalar.factors() if isinstance(scalar, Parametric) else []):
            if factor not in self._root._assumed:
                self._root._assumed.append(factor)
                self._root._pending.append(factor)

    def step(self, action: Phrase, reason: Phrase, state: Any, **details: Any) -> None:
        """Record a step; `details` are the other fields of `Step`, and `check` among them is its `Claim`."""
        if not self:
            return
        root = self._root
        root._count += 1
        root._characters += len(printed(state).text)
        if root._count > self.max_steps:
            raise TooLong(f"it has more than {self.max_steps} steps")
        if root._characters > self.max_steps * CHARACTERS_PER_STEP:
            raise TooLong(f"its first {root._count} steps already fill {root._characters:,} characters")
        if isinstance(details.get("check"), Claim):
            details["check"].tol = root._tol
        self.steps.append(Step(action, reason, state, assumptions=tuple(root._pending), **details))
        root._pending.clear()

    def part(self) -> Log:
        """A log for a smaller algorithm. Pass its `trace()` as `parts` to the step that sums it up."""
        return Log(self.max_steps, self) if self else self

    def trace(self, result: Any = None, obstacle: str | None = None, check: Claim | None = None) -> Trace:
        """The steps so far. `check` holds the result against the input."""
        steps = tuple(self.steps)
        if check is not None:
            check.tol = self._root._tol
        return Trace(self.heading, steps, result, obstacle, _plan=Plan.of(steps, result, obstacle, check))

    @contextmanager
    def nested(self, action: Phrase, reason: Phrase) -> Iterator[Log]:
        """Run a smaller algorithm as one step, whose state and claim are the last of its own."""
        inner = self.part()
        try:
            yield inner
        finally:
            if self and inner.steps and self._root._count <= self.max_steps:
                last = inner.steps[-1]
                self.steps.append(Step(action, reason, last.state, parts=inner.trace(), check=last.check))


SILENT = Log(max_steps=0)
