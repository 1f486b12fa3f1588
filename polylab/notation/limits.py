"""How much typed input, and then arithmetic, may ask for. docs/limits.md lists these for users."""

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

RESULT_BITS = 10**9
"""The result of one operation. FLINT needs several times as much while it works."""

SECONDS = 10
"""The time of one operation, as estimated from the sizes of its operands. No clock is read."""

SLOW_DEGREE = 10_000
"""A power whose coefficients are not rational has a degree below this."""

PARAMETERS = 200
"""Parameters in one coefficient. The time to add one more grows with the cube of their number."""

MATRIX_ENTRIES = 10**7
"""Entries of a matrix that is computed."""

DECIMAL_EXPONENT = 10**6
"""The exponent of a `Decimal`, which becomes that many digits."""
