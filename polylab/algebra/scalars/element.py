"""The operators that follow from addition, multiplication and the two inverses."""

from __future__ import annotations

from typing import Any

from flint import fmpq


class FieldElement:
    __slots__ = ()

    def __add__(self, other: Any) -> Any:
        raise NotImplementedError

    def __mul__(self, other: Any) -> Any:
        raise NotImplementedError

    def inverse(self) -> Any:
        raise NotImplementedError

    def __neg__(self) -> Any:
        return self * -1

    def __radd__(self, other: Any) -> Any:
        return self.__add__(other)

    def __rmul__(self, other: Any) -> Any:
        return self.__mul__(other)

    def __sub__(self, other: Any) -> Any:
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> Any:
        return self.__mul__(other.inverse() if isinstance(other, FieldElement) else 1 / fmpq(other))

    def __rtruediv__(self, other: Any) -> Any:
        return self.inverse().__mul__(other)

    def __pow__(self, exponent: int) -> Any:
        if exponent < 0:
            return self.inverse() ** -exponent
        return power(self, exponent, fmpq(1))


def power(base: Any, exponent: int, one: Any) -> Any:
    """`base` to a power that is not negative, by repeated squaring."""
    result = one
    for bit in bin(exponent)[2:]:
        result = result * result
        if bit == "1":
            result = result * base
    return result
