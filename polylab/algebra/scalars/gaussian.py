"""Exact complex scalars: pairs of real exact ones."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flint import fmpq

from polylab.algebra.scalars.element import FieldElement
from polylab.algebra.scalars.parametric import Parametric


def gaussian(real: Any, imag: Any) -> Any:
    """`real + imag·i`, which is just `real` if `imag` is zero."""
    return Gaussian(real, imag) if imag else real


@dataclass(frozen=True, slots=True)
class Gaussian(FieldElement):
    """Each part is rational or depends on parameters, and `imag` is not zero."""

    real: Any
    imag: Any

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Gaussian):
            return gaussian(self.real + other.real, self.imag + other.imag)
        if isinstance(other, int | fmpq | Parametric):
            return Gaussian(self.real + other, self.imag)
        return NotImplemented

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Gaussian):
            a, b, c, d = self.real, self.imag, other.real, other.imag
            return gaussian(a * c - b * d, a * d + b * c)
        if isinstance(other, int | fmpq | Parametric):
            return gaussian(self.real * other, self.imag * other)
        return NotImplemented

    def inverse(self) -> Gaussian:
        norm = self.real * self.real + self.imag * self.imag
        return Gaussian(self.real / norm, -self.imag / norm)

    def conjugate(self) -> Gaussian:
        return Gaussian(self.real, -self.imag)


IMAGINARY = Gaussian(fmpq(0), fmpq(1))
