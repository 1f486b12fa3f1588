"""How much typed input may ask for. docs/limits.md lists these for users."""

LENGTH = 100_000
"""Characters in one text."""

NESTING = 60
"""Brackets, fractions and exponents inside one another."""

DEGREE = 1_000
"""Degree of a polynomial, in the variable or in the parameters."""

DIGITS = 4_000
"""Decimal digits of a numerator or denominator, typed or computed."""

ENTRIES = 10_000
"""Entries of a matrix."""

WORK = 300_000
"""Products of terms needed to multiply out one text. FLINT's products of rational polynomials are charged less."""
