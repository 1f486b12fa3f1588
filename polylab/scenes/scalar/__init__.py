"""The scenes of single polynomials and fractions."""
