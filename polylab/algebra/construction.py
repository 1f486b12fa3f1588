"""A polynomial from its roots, or from its values."""

from __future__ import annotations

from collections.abc import Sequence

from polylab.algebra import budget, scalars
from polylab.algebra.poly import Poly, constant, from_scalars
from polylab.algebra.scalars import Scalar
from polylab.errors import InputError


def with_roots(roots: Sequence[Scalar], variable: str | None) -> Poly:
    """The monic polynomial with these roots. Conjugates are multiplied first, so that floats stay real."""
    budget.weigh_roots(roots)
    left = list(roots)
    result = constant(1.0 if any(map(scalars.is_float, left)) else 1, variable)
    while left:
        root = left.pop()
        if isinstance(root, complex) and left:
            partner = min(left, key=lambda other: abs(other - root.conjugate()))
            if abs(partner - root.conjugate()) <= 1e-15 * abs(root):
                left.remove(partner)
                result *= from_scalars([root.real**2 + root.imag**2, -2 * root.real, 1], variable)
                continue
        result *= from_scalars([-root, 1], variable)
    return result


def interpolate(points: Sequence[Scalar], values: Sequence[Scalar], variable: str | None) -> Poly:
    """By Newton's divided differences. In floats, one that is only round-off is zero, so the degree is right."""
    differences = list(values)
    noise = [abs(value) * 1e-15 if scalars.is_float(value) else 0 for value in values]
    for order in range(1, len(points)):
        for index in range(len(points) - 1, order - 1, -1):
            if not (distance := points[index] - points[index - order]):
                raise InputError(f"the point {constant(points[index])} is given twice")
            differences[index] = (differences[index] - differences[index - 1]) / distance
            if scalars.is_float(distance):
                noise[index] = (noise[index] + noise[index - 1]) / abs(distance)
    result = constant(0, variable)
    for point, difference, floor in reversed(list(zip(points, differences, noise, strict=True))):
        negligible = floor and not result and abs(difference) <= floor
        result = result * from_scalars([-point, 1], variable) + (0.0 if negligible else difference)
    return result
