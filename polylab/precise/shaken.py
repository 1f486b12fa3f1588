"""A quantity as the stored numbers give it, beside the same quantity from copies of them that are slightly shaken."""

from __future__ import annotations

import operator
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from flint import fmpq, fmpq_mat, fmpq_poly

T = TypeVar("T")
U = TypeVar("U")
R = TypeVar("R")

SHAKE = 2.0**-64
"""The typical relative change of an entry. It is far below round-off, so that its effect is linear."""
_COPIES = 2
"""One shaken copy may leave a quantity unmoved by chance. That two do is too rare to matter."""


@dataclass(frozen=True)
class Shaken(Generic[T]):
    """The first copy comes from the stored numbers. Arithmetic acts on each copy by itself."""

    copies: tuple[T, ...]

    @property
    def stored(self) -> T:
        return self.copies[0]

    def map(self, function: Callable[[T], R]) -> Shaken[R]:
        return Shaken(tuple(function(copy) for copy in self.copies))

    def join(self, other: Shaken[U], function: Callable[[T, U], R]) -> Shaken[R]:
        return Shaken(tuple(function(*pair) for pair in zip(self.copies, other.copies, strict=True)))

    def __add__(self, other: Shaken[T]) -> Shaken[T]:
        return self.join(other, operator.add)

    def __sub__(self, other: Shaken[T]) -> Shaken[T]:
        return self.join(other, operator.sub)

    def __mul__(self, other: Shaken[T]) -> Shaken[T]:
        return self.join(other, operator.mul)


def steady(value: T) -> Shaken[T]:
    """A value that does not depend on the data."""
    return Shaken((value,) * (_COPIES + 1))


def gathered(values: Iterable[Shaken[T]]) -> Shaken[list[T]]:
    """A list of quantities as one quantity that is a list."""
    listed = list(values)
    return Shaken(tuple([value.copies[n] for value in listed] for n in range(_COPIES + 1)))


class Shaker:
    """Changes each number in proportion to its own size. So a zero stays zero, and units make no difference."""

    def __init__(self, seed: int = 0) -> None:
        # A fixed seed, so that the same question always gets the same answer.
        self._random = random.Random(seed)

    def copies(self, stored: T, shake: Callable[[T], T]) -> Shaken[T]:
        return Shaken((stored, *(shake(stored) for _ in range(_COPIES))))

    def number(self, x: fmpq) -> fmpq:
        """The change is a multiple of `SHAKE / 1024`, which keeps the number short."""
        if not x:
            return x
        return x * fmpq(2**74 + self._random.randint(-1800, 1800), 2**74)

    def poly(self, p: fmpq_poly) -> fmpq_poly:
        return fmpq_poly([self.number(c) for c in p.coeffs()])

    def rows(self, matrix: list[list[fmpq_poly]]) -> list[list[fmpq_poly]]:
        return [[self.poly(p) for p in row] for row in matrix]

    def matrix(self, M: fmpq_mat) -> fmpq_mat:
        return fmpq_mat(M.nrows(), M.ncols(), [self.number(x) for x in M.entries()])


def generic_matrix(height: int, width: int, source: random.Random) -> fmpq_mat:
    """Entries of a size near 1 that bear no relation to the data."""
    entries = [fmpq(source.choice((-1, 1)) * source.randint(2**15, 2**17), 2**16) for _ in range(height * width)]
    return fmpq_mat(height, width, entries)
