"""Every decision that a number is zero is made here, so that each can be shown, and a close one warned of."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from polylab.algebra.kernels.approximate import DOUBT, ROUND_OFF, Array, tolerance
from polylab.errors import NumericalWarning, warn
from polylab.notation.phrase import say
from polylab.notation.printing import Printed, decimal
from polylab.notation.table import Displayed, stacked
from polylab.numeric.identities import is_decision
from polylab.steps.claim import Claim
from polylab.steps.log import SILENT, Log

_SHOWN = 6
_DOUBT_BELOW = 100
"""Less than above the threshold, as what was computed from the data carries more round-off than the data."""


def rough(number: float) -> Printed:
    """Two digits; and for round-off, which differs between machines, none."""
    if number < ROUND_OFF:
        return Printed("<2e-14", r"{<}2 \cdot 10^{-14}")
    return Printed(f"{number:.2g}", decimal(float(number), 2).latex)


@dataclass(frozen=True, repr=False)
class Decision(Displayed):
    """Relative singular `values`, largest first. Those above the `threshold` count."""

    values: tuple[float, ...]
    threshold: float

    @property
    def rank(self) -> int:
        return sum(value > self.threshold for value in self.values)

    def _printed(self) -> Printed:
        kept, dropped = list(map(rough, self.values[: self.rank])), list(map(rough, self.values[self.rank :]))
        dots = [Printed("…", r"\dots")]
        lines = {
            "kept": dots * (len(kept) > _SHOWN) + kept[-_SHOWN:],
            "threshold": [Printed(f"{self.threshold:.2g}", decimal(self.threshold, 2).latex)],
            "dropped": dropped[:_SHOWN] + dots * (len(dropped) > _SHOWN),
        }
        return stacked(
            [
                Printed(
                    f"{name}: {', '.join(x.text for x in xs)}", rf"\text{{{name}: }}" + r",\ ".join(x.latex for x in xs)
                )
                for name, xs in lines.items()
                if xs
            ]
        )


class Judge:
    """It warns at most once, and never if it is `quiet`."""

    def __init__(self, tol: float | None = None, log: Log = SILENT, *, quiet: bool = False) -> None:
        self.tol = tolerance(tol)
        self.log = log
        self.has_doubted = False
        self._quiet = quiet

    def doubt(self, message: str) -> None:
        is_first = not self.has_doubted
        self.has_doubted = True
        if is_first and not self._quiet:
            warn(f"{message} Set tol=, or use .exact() if the numbers are meant exactly.", NumericalWarning)

    def count(self, values: Array, question: str, size: float = 1.0, *, of: Array | None = None) -> int:
        """How many of these singular values are not zero, beside a matrix of this size.

        If they are all those `of` a matrix, pass it: the step is then checked against it.
        """
        relative = np.asarray(values) / (size or 1.0)
        rank = int(np.count_nonzero(relative > self.tol))
        kept, dropped = relative[rank - 1] if rank else np.inf, relative[rank] if rank < len(relative) else 0.0
        room = self.tol ** (-1 / 3)
        close = kept < self.tol * min(DOUBT, room) or dropped > max(self.tol / min(_DOUBT_BELOW, room), ROUND_OFF)
        if self.log:
            reason = "It is a close call." if close else "There is a clear gap at the threshold."
            decision = Decision(tuple(relative.tolist()), self.tol)
            matrix = None if of is None else of.copy()
            claim = Claim(is_decision, np.array(values), size or 1.0, matrix, self.tol, rank)
            self.log.step(say("{}: rank {} of {}.", question, rank, len(relative)), say(reason), decision, check=claim)
        if close:
            gap = f"from {kept:.1e} to {dropped:.1e}" if rank else f"down to {dropped:.1e}"
            self.doubt(
                f"{question} is a close call: the gap in its singular values is {gap}, and the tolerance is "
                f"{self.tol:.1e}."
            )
        return rank

    def record(
        self, values: list[float], question: str, threshold: float | None = None, *, is_clear: bool = False
    ) -> None:
        """Show decisions that were made elsewhere, each on a relative size that counts if it is above the threshold.

        What counts there is known not to be noise. So only a size that was dropped can make it a close call.
        """
        threshold = threshold or self.tol
        decision = Decision(tuple(sorted(values, reverse=True)), threshold)
        dropped = max(decision.values[decision.rank :], default=0.0)
        room = min(_DOUBT_BELOW, threshold ** (-1 / 3))
        is_close = not is_clear and dropped > max(threshold / room, ROUND_OFF)
        if self.log and values:
            self.log.step(
                say(
                    "{}: of {} numbers that decide it, {} count as zero.",
                    question,
                    len(values),
                    len(values) - decision.rank,
                ),
                say(
                    "Each is measured by the relative change of the data that would make it zero. {}",
                    "It is a close call." if is_close else "There is a clear gap at the threshold.",
                ),
                decision,
                check=Claim(is_decision, np.array(decision.values), 1.0, None, threshold, decision.rank),
            )
        if is_close:
            self.doubt(
                f"{question} is a close call: it turns on a relative change of {dropped:.1e} in the data, and the "
                f"tolerance is {threshold:.1e}."
            )

    def rank(self, matrix: Array, question: str, size: float = 1.0) -> int:
        return self.count(np.linalg.svd(matrix, compute_uv=False), question, size, of=matrix) if matrix.size else 0

    def check(self, error: float, what: str) -> None:
        """For an identity that ought to hold."""
        if not error <= max(100 * self.tol, 1e-8):
            self.doubt(f"{what} holds only to a relative {error:.1e}.")

    def cleaned(self, cube: Array) -> Array:
        """With zero for coefficients that are only noise beside the largest of their column."""
        floor = np.abs(cube).max(axis=(0, 1), initial=0) * min(self.tol / 10, 1e-9)
        if np.iscomplexobj(cube):
            return np.where(np.abs(cube.real) > floor, cube.real, 0) + 1j * np.where(
                np.abs(cube.imag) > floor, cube.imag, 0
            )
        return np.where(np.abs(cube) > floor, cube, 0)
