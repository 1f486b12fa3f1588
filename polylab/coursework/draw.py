"""Random choices that are the same on every machine and in every release, and the kinds of problem that use them.

A released generator must never change what it draws: saved homework would then belong to other problems. Give a new
version a new name.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.symbols import s
from polylab.errors import InputError

T = TypeVar("T")
Generator = Callable[["Draw", int], dict[str, Any]]
GENERATORS: dict[str, Generator] = {}


class Draw:
    """Each choice is SHA-256 of the key and a counter."""

    def __init__(self, *key: str) -> None:
        self._key, self._count = json.dumps(key).encode(), 0

    def integer(self, low: int, high: int) -> int:
        """From `low` to `high`, both included."""
        self._count += 1
        if self._count > 10**5:
            raise InputError("a generator keeps drawing, and finds no problem that it accepts")
        return low + int.from_bytes(hashlib.sha256(b"%s %d" % (self._key, self._count)).digest()) % (high - low + 1)

    def choice(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]

    def nonzero(self, size: int = 3) -> int:
        return self.integer(1, size) * self.choice((1, -1))

    def distinct(self, count: int, low: int = -4, high: int = 3) -> list[int]:
        left = list(range(low, high + 1))
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(count)]

    def factors(self, count: int, low: int = -4, high: int = 3) -> list[Poly]:
        """Different factors `s - r`."""
        return [s - root for root in self.distinct(count, low, high)]

    def polynomial(self, degree: int, size: int = 3, monic: bool = False) -> Poly:
        lower = [self.integer(-size, size) for _ in range(degree)]
        return Poly.from_coefficients([*lower, 1 if monic else self.nonzero(size)])

    def matrix(self, rows: int, columns: int, degree: int, size: int = 2) -> PolyMatrix:
        return PolyMatrix([[self.polynomial(degree, size) for _ in range(columns)] for _ in range(rows)])

    def unimodular(self, size: int, degrees: Sequence[int]) -> PolyMatrix:
        """A column operation with a multiplier of each of these degrees, each on another column than the last."""
        columns, target = PolyMatrix.identity(size).tolist(), self.integer(0, size - 1)
        for degree in degrees:
            source, target = target, (target + self.integer(1, size - 1)) % size
            multiplier = self.nonzero(2) * s**degree
            columns[target] = [x + multiplier * y for x, y in zip(columns[target], columns[source], strict=True)]
        return PolyMatrix(columns).T


def problem_kind(name: str) -> Callable[[Generator], Generator]:
    """Register a kind of homework problem, which an assignment can then name.

    The function gets a source of choices and the difficulty, 1 to 3. It returns the fields of an exercise.

    >>> @problem_kind("square")
    ... def square(draw, difficulty):
    ...     p = draw.polynomial(difficulty)
    ...     return {"statement": f"Square ${p.to_latex()}$.", "kind": "value", "answer": p**2, "expanded": True}
    """

    def register(generator: Generator) -> Generator:
        known = GENERATORS.get(key := name.strip().casefold())
        if known is not None and known.__module__.startswith(f"{__package__}.generators"):
            raise InputError(f"the course has a kind {name!r} already: choose another name")
        GENERATORS[key] = generator
        return generator

    return register


def task(template: str, kind: str, shown: dict[str, Any] | None = None, /, **fields: Any) -> dict[str, Any]:
    """An exercise whose statement has `<name>` for a field, or for a further value that is `shown`."""
    for name, value in {**fields, **(shown or {})}.items():
        if f"<{name}>" not in template:
            continue
        template = template.replace(f"<{name}>", value.to_latex() if hasattr(value, "to_latex") else str(value))
    return {"statement": template, "kind": kind, **fields}
