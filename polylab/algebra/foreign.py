"""Systems of python-control, scipy.signal and sympy, recognized without importing those libraries."""

from __future__ import annotations

import importlib
from functools import lru_cache
from typing import TypeVar

from polylab.algebra.value import Value

T = TypeVar("T")

_CONVERTERS = {
    ("control.", "LTI"): "from_control",
    ("scipy.signal.", "LinearTimeInvariant"): "from_scipy",
    ("sympy.physics.control.", "LinearTimeInvariant"): "from_sympy_control",
}
"""By the package and the name of the class that a library's systems derive from."""


@lru_cache(maxsize=256)
def _converter_for(kind: type) -> str | None:
    for (package, name), converter in _CONVERTERS.items():
        if any(base.__name__ == name and base.__module__.startswith(package) for base in kind.__mro__):
            return converter
    return None


def adopt(x: T) -> T | Value:
    """Our value for a system of another library, and anything else unchanged."""
    converter = _converter_for(type(x))  # type: ignore[arg-type]
    if converter is None:
        return x
    # The converters build systems, which lie above the values that ask for them here.
    adopted: Value = getattr(importlib.import_module("polylab.systems.ecosystem"), converter)(x)
    return adopted
