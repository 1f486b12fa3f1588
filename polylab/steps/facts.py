"""The state of an algorithm that works on named values rather than on one matrix."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from polylab.notation.phrase import formula
from polylab.notation.printing import Printed
from polylab.notation.table import Displayed, stacked


class Facts(Displayed, Mapping[str, Any]):
    """Values by name: `state["q"]`. A name such as `c_bar` shows with a bar, and `U_inverse` as an inverse."""

    def __init__(self, **values: Any) -> None:
        self._values = values

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def lines(self) -> list[Printed]:
        return [formula(f"{_latex(name)} = {{}}", value) for name, value in self._values.items()]

    def _printed(self) -> Printed:
        return stacked(self.lines())


def _latex(name: str) -> str:
    stem, _, suffix = name.partition("_")
    if not suffix:
        return r"\det" if stem == "det" else stem
    return {"bar": rf"\bar {stem}", "inverse": f"{stem}^{{-1}}"}.get(suffix, f"{stem}_{{{suffix}}}")
