"""The widgets in which the reader goes step by step: the player, the workbench and the choice of states."""

from __future__ import annotations

from polylab.algebra.matrices import PolyMatrix
from polylab.exercises.bench import Bench
from polylab.panels.bench import WorkbenchPanel
from polylab.panels.picker import PickerPanel
from polylab.panels.player import PlayerPanel
from polylab.solvers.arguments import taken
from polylab.steps.trace import Trace
from polylab.systems.polynomial.meaning import StateSpaceConversion
from polylab.systems.polynomial.states import to_state_space
from polylab.widgets.frame import Frame


def player(trace: Trace, *, predict: bool = False, beside: bool | None = None) -> Frame[PlayerPanel]:
    """A player for a trace. A trace at the end of a cell shows as one anyway; `predict` starts it as a quiz.

    With `beside`, each step stands beside the one before. By default it does where a colour can be followed.

    >>> import polylab as pl
    >>> print(repr(player(pl.explain(divmod, "s^2", "s + 1"), predict=True)).splitlines()[0])
    Divide s^2 by s + 1.
    """
    return Frame(PlayerPanel(trace, predict, beside))


class Workbench(Frame[WorkbenchPanel]):
    """`matrix`, `is_done` and `trace` follow the work. `apply` does what typing does."""

    @property
    def matrix(self) -> PolyMatrix:
        """The present matrix."""
        return self._panel.bench.matrix

    @property
    def is_done(self) -> bool:
        """Whether the goal is met."""
        return self._panel.bench.is_done

    @property
    def trace(self) -> Trace:
        """The work so far, to replay or to copy as LaTeX."""
        return self._panel.bench.trace()

    def apply(self, operations: str) -> None:
        """Do operations such as "c2 -= s*c1; c1 <-> c2"."""
        self._panel.apply(operations)


def workbench(matrix: object, goal: str, *, by: str | None = None) -> Workbench:
    """A matrix to take to a `goal` by elementary operations, with undo, hints and the books kept.

    The goals are "reduced", "triangular", "hermite" and "popov", by columns unless `by="rows"`; "smith"; and "gcld" or
    "gcrd", for two matrices that stand side by side or one above the other.

    >>> bench = workbench("[s^3 + s, s; s^2 + s + 1, 1]", "reduced")
    >>> bench.apply("c1 -= s^2 c2")
    >>> bench.matrix, bench.is_done, bench.trace.verify()
    ([s, s; s + 1, 1], True, True)
    """
    return Workbench(WorkbenchPanel(Bench(taken(matrix, []), goal, by)))


class StatePicker(Frame[PickerPanel]):
    """`result` is the conversion in the chosen states, or `None` while some are missing."""

    @property
    def result(self) -> StateSpaceConversion | None:
        """As from `choose_states`."""
        return self._panel.result


def state_picker(system: object, names: object = None) -> StatePicker:
    """The candidates for a system's states, to pick or combine. A pick that tells nothing new is refused.

    >>> print(state_picker("s/(s + 1)^2", "y"))
    Choose 2 states from these candidates.
    v_1 = y
    v_2 = y' - u
    """
    return StatePicker(PickerPanel(to_state_space(system, names)))
