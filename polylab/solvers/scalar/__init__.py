"""Functions of single polynomials and fractions."""
