"""The three elementary operations, on rows or on columns. Indices start at 0; sentences count from 1."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Self

from polylab.algebra.cancellation import add_product
from polylab.algebra.kernels.approximate import ROUND_OFF
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly
from polylab.errors import InputError
from polylab.notation.phrase import Phrase, factor, say

Lines = list[list[Poly]]


@dataclass(frozen=True, repr=False)
class Operation:
    """An elementary operation. It prints as a student types it: `c2 -= s*c1`."""

    by: str = field(default="columns", kw_only=True)

    @property
    def line(self) -> str:
        """The word for what it acts on: row or column."""
        return self.by[:-1]

    @property
    def changed(self) -> tuple[int, ...]:
        """The rows or columns that it changes."""
        raise NotImplementedError

    def act(self, lines: Lines) -> None:
        """Change a list of rows or columns in place."""
        raise NotImplementedError

    def inverse(self) -> Operation:
        """The operation that undoes this one."""
        raise NotImplementedError

    def describe(self) -> Phrase:
        """The operation as a sentence."""
        raise NotImplementedError

    def counterpart(self) -> Operation:
        """The operation on the other side that does to `U⁻¹` what this one does to `U`."""
        return self.inverse()._mirrored()

    def apply(self, matrix: PolyMatrix) -> PolyMatrix:
        """The matrix after the operation."""
        if self.by == "columns":
            return replace(self, by="rows").apply(matrix.T).T
        lines = matrix.tolist()
        self.act(lines)
        return PolyMatrix._of(lines, matrix.shape[1])

    def _mirrored(self) -> Self:
        """The same elementary matrix, read as an operation on the other side."""
        return replace(self, by="rows" if self.by == "columns" else "columns")

    def _name(self, index: int) -> str:
        return f"{self.by[0]}{index + 1}"


@dataclass(frozen=True, repr=False)
class Swap(Operation):
    first: int
    second: int

    @property
    def changed(self) -> tuple[int, ...]:
        return self.first, self.second

    def act(self, lines: Lines) -> None:
        lines[self.first], lines[self.second] = lines[self.second], lines[self.first]

    def inverse(self) -> Operation:
        return self

    def describe(self) -> Phrase:
        return say("Exchange {} {} and {}.", self.by, self.first + 1, self.second + 1)

    def __repr__(self) -> str:
        return f"{self._name(self.first)} <-> {self._name(self.second)}"


@dataclass(frozen=True, repr=False)
class Scale(Operation):
    target: int
    factor: Poly

    def __post_init__(self) -> None:
        if not self.factor:
            raise InputError(f"multiplying a {self.line} by 0 wipes it out, and that cannot be undone")
        if self.factor.degree > 0:
            raise InputError(
                f"multiplying a {self.line} by {self.factor} is not unimodular: it multiplies the determinant by "
                f"{self.factor}, and undoing it would take a division. Only a non-zero constant is allowed"
            )

    @property
    def changed(self) -> tuple[int, ...]:
        return (self.target,)

    def act(self, lines: Lines) -> None:
        lines[self.target] = [_snapped(entry * self.factor) for entry in lines[self.target]]

    def inverse(self) -> Operation:
        return replace(self, factor=1 // self.factor)

    def describe(self) -> Phrase:
        return say("Multiply {} {} by ${}$.", self.line, self.target + 1, self.factor)

    def __repr__(self) -> str:
        return f"{self._name(self.target)} *= {self.factor}"


def _snapped(poly: Poly) -> Poly:
    """In floats `x·(1/x)` may miss 1 by a rounding, and a pivot that was made monic should be so."""
    return poly.monic() if poly and not poly._is_exact() and abs(poly._lead - 1) < 1e-15 else poly


@dataclass(frozen=True, repr=False)
class AddMultiple(Operation):
    target: int
    source: int
    multiplier: Poly
    tol: float = field(default=ROUND_OFF, kw_only=True, compare=False)
    """In floats, a coefficient that cancels to below this share of its terms is zero."""

    def __post_init__(self) -> None:
        if self.target == self.source:
            raise InputError(f"a {self.line} can only be given a multiple of another {self.line}, not of itself")

    @property
    def changed(self) -> tuple[int, ...]:
        return (self.target,)

    def act(self, lines: Lines) -> None:
        pairs = zip(lines[self.target], lines[self.source], strict=True)
        lines[self.target] = [add_product(x, self.multiplier, y, self.tol) if y else x for x, y in pairs]

    def inverse(self) -> Operation:
        return replace(self, multiplier=-self.multiplier)

    def _mirrored(self) -> Self:
        return replace(super()._mirrored(), target=self.source, source=self.target)

    @property
    def subtracts(self) -> bool:
        """Whether it reads better as a subtraction."""
        return str(self.multiplier).startswith("-")

    @property
    def size(self) -> Poly:
        """The multiplier without that sign."""
        return -self.multiplier if self.subtracts else self.multiplier

    def describe(self) -> Phrase:
        verb, preposition = ("Subtract", "from") if self.subtracts else ("Add", "to")
        times = say("") if self.size == 1 else say("${}$ times ", factor(self.size))
        source, target = f"{self.line} {self.source + 1}", f"{self.line} {self.target + 1}"
        return say("{} {}{} {} {}.", verb, times, source, preposition, target)

    def __repr__(self) -> str:
        times = "" if self.size == 1 else f"{factor(self.size).text}*"
        return f"{self._name(self.target)} {'-=' if self.subtracts else '+='} {times}{self._name(self.source)}"
