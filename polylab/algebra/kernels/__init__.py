"""Arithmetic on bare coefficients, which the methods of the values need. Nothing here knows a `Poly`."""
