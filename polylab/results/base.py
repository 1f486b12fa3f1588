"""What every result can do."""

from __future__ import annotations

import math

from polylab.algebra.value import Value
from polylab.notation.phrase import formula
from polylab.notation.printing import Printed, parameter
from polylab.notation.table import Displayed, stacked


class Result(Displayed):
    """Shows as its defining identity above its parts."""

    def verify(self) -> bool:
        """Whether the defining identity holds: exactly, or in floats to a relative 1e-8."""
        raise NotImplementedError

    def _lines(self) -> list[Printed]:
        raise NotImplementedError

    def _parameters(self) -> list[str]:
        """Those of its parts, the input among them."""
        parts = [part for held in vars(self).values() for part in (held if isinstance(held, tuple) else [held])]
        return sorted({name for part in parts if isinstance(part, Value) for name in part.parameters})

    def _reading(self) -> list[Printed]:
        """The line that names the parameters, so that a typo which was read as one is seen."""
        names = self._parameters()
        if not names:
            return []
        noun = "parameter" if len(names) == 1 else "parameters"
        return [formula(rf"\text{{with the {noun} }}" + ", ".join(["{}"] * len(names)), *map(parameter, names))]

    def _printed(self) -> Printed:
        """A result in floats ends with its residual, rounded up to a power of ten from 1e-12."""
        lines = [*self._lines(), *self._reading()]
        if any(isinstance(part, Value) and not part.is_exact for part in vars(self).values()) and hasattr(
            self, "residual"
        ):
            exponent = math.ceil(math.log10(max(self.residual, 1e-12)))
            lines.append(
                Printed(
                    f"relative residual below 1e{exponent}", rf"\text{{relative residual below }} 10^{{{exponent}}}"
                )
            )
        return stacked(lines)


def named(**values: object) -> list[Printed]:
    """A line `name = value` for each."""
    return [formula(f"{name} = {{}}", value) for name, value in values.items()]


def words(text: str) -> Printed:
    """One of our own sentences as a line among formulas."""
    return Printed(text, rf"\text{{{text}}}")
