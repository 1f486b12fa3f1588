"""What every result can do."""

from __future__ import annotations

from polylab.notation.phrase import formula
from polylab.notation.printing import Printed
from polylab.notation.table import Displayed, stacked


class Result(Displayed):
    """Shows as its defining identity above its parts."""

    def verify(self) -> bool:
        """Whether the defining identity holds: exactly, or in floats to a relative 1e-8."""
        raise NotImplementedError

    def _lines(self) -> list[Printed]:
        raise NotImplementedError

    def _printed(self) -> Printed:
        return stacked(self._lines())


def named(**values: object) -> list[Printed]:
    """A line `name = value` for each."""
    return [formula(f"{name} = {{}}", value) for name, value in values.items()]


def words(text: str) -> Printed:
    """One of our own sentences as a line among formulas."""
    return Printed(text, rf"\text{{{text}}}")
