"""A determinant of integer polynomials as one determinant of integers, by Kronecker's substitution.

At a power of two that is above twice each coefficient, the digits of a polynomial's value are its coefficients.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from flint import fmpz, fmpz_mat, fmpz_poly

_LARGEST = 10**9
"""The size cubed times the bits of the result. FLINT cannot be interrupted, and more may take it over a second."""


def determinant(rows: Sequence[Sequence[fmpz_poly]]) -> fmpz_poly | None:
    """`None` if it is too large for one call."""
    # No coefficient exceeds the largest value on the unit circle, which Hadamard's inequality bounds.
    squared_bound = prod(sum(sum(map(abs, entry.coeffs())) ** 2 for entry in row) for row in rows)
    digit_bytes = (squared_bound.bit_length() + 1) // 16 + 1
    digits = 1 + sum(max(0, *(entry.degree() for entry in row)) for row in rows)
    if len(rows) ** 3 * digits * 8 * digit_bytes > _LARGEST:
        return None
    point = fmpz(1) << 8 * digit_bytes
    value = fmpz_mat([[entry(point) for entry in row] for row in rows]).det()
    return _unpacked(int(value), digits, digit_bytes)


def _unpacked(value: int, digits: int, digit_bytes: int) -> fmpz_poly:
    """Half the base is added to each digit, so that none is negative and borrows from the next."""
    half = 1 << 8 * digit_bytes - 1
    raised = value + int.from_bytes(half.to_bytes(digit_bytes, "little") * digits, "little")
    data = raised.to_bytes(digits * digit_bytes, "little")
    return fmpz_poly(
        [
            int.from_bytes(data[start : start + digit_bytes], "little") - half
            for start in range(0, len(data), digit_bytes)
        ]
    )
